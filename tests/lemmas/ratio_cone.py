"""Forgeries of the lemma ratio-cone."""

from forgeries import ALTERNATING, FLIPPING, ONE, ZERO, R, claim, n, recurrence, settling
from handmade import HALF, cone, escaping, form, series, stated, theorem, with_roots

from sage_posicert.runtime.sagemath import QQ

SWINGING = with_roots(2, -1, [1, -5])
LEAVING = with_roots(1, 3, [1, "999/1000"])
BOUNDED = with_roots(1, 3, [1, 0], growth=4)
SLOW = stated("a(n+1)/a(n) > 19/10", a=with_roots(2, 1, [1, "9/5"]))
SINKING = recurrence([-1, 1], [1000], rhs=-n)

FORGERIES = [
    ("the sequence is scalar", claim(FLIPPING, cone(1))),
    ("the recurrence is homogeneous", claim(SINKING, cone(1, 10))),
    ("the forms are symmetric", claim(SWINGING, cone(2, T=2, H=form([HALF, -2000], [0, -1])))),
    ("the coordinates are independent", claim(SWINGING, cone(2, T=0))),
    ("rho solves it", claim(ALTERNATING, cone(1, 10), start=10)),
    ("outgrows the bound", claim(BOUNDED, escaping(4))),
    ("multiplies G by nu", claim(BOUNDED, escaping(4, nu=25))),
    ("the state at N lies in the cone", claim(SWINGING, cone(2, T=2))),
    ("maps the cone into itself", claim(LEAVING, cone(1, T=2))),
    ("within its bounds on the cone", theorem(SLOW, series(100, cone(2, T="1/20")))),
    # These two claims are true: we know of no false one that gets past the other checks.
    ("the relative error lies between 0 and 1", claim(ONE, cone(1, 10, C=QQ(20)))),
    ("tau is positive", claim(ONE, cone(1, 10, tau=R(-1)))),
]

# This claim is true, but the leading coefficient changes its sign after N.
UNCLEAR = [
    (
        "the relation determines the last coordinate",
        claim(recurrence([-2 * n + 41, 2 * n - 41], [1]), cone(1, 10)),
    )
]

NEAR_MISSES = {
    "the recurrence holds only later": claim(settling(*[1] * 12, -1), cone(1, 10)),
    "the term at N is zero": claim(ZERO, cone(1, 10), strict=True, start=10),
    "rho is negative": claim(ALTERNATING, cone(-1, 10), start=10),
    "rho is right only in the limit": theorem(
        stated("a(n+1)/a(n) < 1 + 1/(2*n) for n >= 100", a=recurrence([-n - 2, n + 1], [1])),
        series(100, cone(1, K=2)),
    ),
    "a step is another sequence": claim(
        SWINGING, cone(2, steps=[recurrence([-2, 1], [1], start=100)])
    ),
    "the state is in the cone only without H1": claim(
        with_roots(2, -1, [1, 2]), cone(2, T=2, H1=form([-60, 0], [0, 0]))
    ),
    "tau is positive only in the limit": claim(ONE, cone(1, 10, tau=HALF - 6 * n)),
    "the step fails only in the limit": claim(ONE, cone(1, 10, tau=QQ("101/100") - 5 * n)),
    "the step fails only near N": claim(ONE, cone(1, 10, tau=R("9/10"))),
    "G grows exactly as fast as the bound": claim(with_roots(1, 3, [1, 1], growth=2), escaping(2)),
    "G1 spoils the growth of G": claim(
        with_roots(1, 3, [1, 1], growth=1), escaping(1, G1=form([0, 0], [0, -200]))
    ),
    "nu is negative": claim(BOUNDED, escaping(4, nu=-25)),
}
