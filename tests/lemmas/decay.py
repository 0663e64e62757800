"""Forgeries of the lemma decay."""

from forgeries import ONE, I, R, claim, geometric, n, recurrence, settling

from sage_posicert.algebra.operations import negated
from sage_posicert.algebra.shortening import characteristic
from sage_posicert.kernel.lemmas.decay import Decay
from sage_posicert.kernel.lemmas.same_signs import SameSigns
from sage_posicert.runtime.sagemath import QQ


def decay(u, w, v, P=None, mu="3/2", p=1, first=0):
    """Return a proof with lambda = 2, by default with the true equation of a rational series."""
    bottom = characteristic(u).reverse()
    top = (bottom * R(u[u.regular_from : u.regular_from + u.order()])).truncate(u.order())
    parts = [(w, SameSigns(first)), (v, SameSigns(first))]
    return claim(u, Decay(0, QQ(2), R(p), QQ(mu), P or [-top, bottom], 4, parts[: 1 + bool(v)]))


HALF = geometric("1/2")
LATE = recurrence([2, -3, 1], ["999/1000", "998/1000"])  # 1 - 2^n/1000
OVERTAKEN = recurrence([6, -5, 1], [9, 17])  # 10*2^n - 3^n

FORGERIES = [
    ("there are two differences", decay(LATE, ONE, None)),
    ("a root of P starts like", decay(LATE, ONE, HALF, [I, 0 * I])),
    (
        "a root of P starts like",
        decay(
            recurrence([2 * n + 4, -3 * n - 6, n + 2], LATE[0:2]),
            ONE,
            HALF,
            [QQ(1999) / 2000 * (2 * n - 1), (n - 1) * (2 * n - 1)],
        ),
    ),
    ("the roots of P satisfy", decay(LATE, ONE, HALF, [-R(LATE[0:4]), I, 0 * I])),
    ("the roots of P satisfy", decay(LATE, ONE, HALF, [-R(LATE[0:4]), I])),
    ("0 < mu < lambda", decay(LATE, ONE, geometric(2), mu=3)),
    ("p is positive", decay(negated(LATE), ONE, HALF, p=-1)),
    ("w is the difference", decay(recurrence([9, -6, 1], [5, 12]), ONE, HALF)),
    ("v is the difference of w", decay(OVERTAKEN, geometric(1, 3), HALF)),
    (
        "the differences are known",
        decay(settling(1, -1, 1), settling(3, -3, 1), settling("15/2", "-11/2", "1/2"), first=2),
    ),
    ("both differences have one sign", decay(OVERTAKEN, geometric(1, 3), geometric("-3/2", 3))),
    ("the limit does not have the opposite sign", decay(LATE, ONE, HALF)),
]
