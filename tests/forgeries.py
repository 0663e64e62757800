"""False claims, each with a proof that only one check of the verifier stops."""

from sage_posicert import Counterexample, PFiniteSequence, VectorSequence
from sage_posicert._sage import QQ, matrix
from sage_posicert.certificates.claims import Claim
from sage_posicert.certificates.decay import Decay
from sage_posicert.certificates.orthant import SameSigns, ZeroTail
from sage_posicert.certificates.polyhedral import PolyhedralCone
from sage_posicert.certificates.quadratic import QuadraticCone
from sage_posicert.certificates.reductions import (
    Coordinates,
    Difference,
    Homogeneous,
    Rescaled,
    Residues,
    Shorter,
    WeightedSum,
)
from sage_posicert.certificates.results import certificate
from sage_posicert.sequences.fields import ring
from sage_posicert.sequences.shortening import characteristic

R = ring(QQ)
n, I = R.gen(), R.one()  # noqa: E741


def geometric(first, ratio=1):
    return PFiniteSequence([-QQ(ratio), 1], [QQ(first)])


def settling(*values):
    """Return the sequence that repeats its last value."""
    return PFiniteSequence([-1, 1], values, valid_from=len(values) - 1)


ONE, MINUS, ZERO, ALTERNATING = geometric(1), geometric(-1), geometric(0), geometric(1, -1)
TURNING = PFiniteSequence([1, -1, 1], [1, 1])
CROSSING = PFiniteSequence([-1, -1, 1], [1, -1])  # its next term is 0
FALLING = PFiniteSequence([-1, 1], [1], rhs=-n)
FLIPPING = VectorSequence([[1, 0], [0, -1]], [1, 1])
PLAIN = SameSigns(0)


def claim(u, proof, kind="positive", strict=False, start=None, eventually=False, derived=None):
    first = Claim.everywhere(kind, [u], strict).start if start is None else start
    return certificate(Claim(kind, [u], strict, first, eventually), proof, derived)


def polyhedral(T, r=None, v=None, m=1):
    return PolyhedralCone(matrix(QQ, T), r and QQ(r), 0, m, v and [QQ(x) for x in v])


def quadratic(Q, sigma=1, **options):
    return QuadraticCone(0, [[R(x) for x in row] for row in Q], (I, I), [(R(sigma), I)], **options)


def decay(u, w, v, P=None, mu="3/2", p=1, first=0):
    """Return a proof with lambda = 2, by default with the true equation of a rational series."""
    bottom = characteristic(u).reverse()
    top = (bottom * R(u[u._regular_from : u._regular_from + u.order()])).truncate(u.order())
    parts = [(w, SameSigns(first)), (v, SameSigns(first))]
    return claim(u, Decay(0, QQ(2), R(p), QQ(mu), P or [-top, bottom], 4, parts[: 1 + bool(v)]))


def counterexample(u, index, value=None, start=0, eventually=False):
    result = Counterexample(Claim("positive", [u], False, start, eventually), index)
    result.value = result.value if value is None else value
    return result


HALF = geometric("1/2")
LATE = PFiniteSequence([2, -3, 1], ["999/1000", "998/1000"])  # 1 - 2^n/1000
OVERTAKEN = PFiniteSequence([6, -5, 1], [9, 17])  # 10*2^n - 3^n

# The message of the check, and the forgery.
CERTIFICATES = [
    ("the recurrence is homogeneous", claim(FALLING, PLAIN)),
    ("determines every term", claim(settling(1, -1, 1), PLAIN)),
    ("U(N) is zero", claim(ALTERNATING, ZeroTail(0))),
    ("non-negative coefficients", claim(ALTERNATING, PLAIN)),
    ("coordinates of U(N) have one sign", claim(CROSSING, PLAIN, "nonzero")),
    ("m is positive", claim(ALTERNATING, polyhedral([[1]], m=0))),
    ("T is a square matrix", claim(TURNING, polyhedral([[1]]))),
    ("T is invertible", claim(MINUS, polyhedral([[0]]))),
    ("there is a dominant eigenvector", claim(TURNING, polyhedral([[1, 0], [0, 1]], 2))),
    (
        "r > 1",
        claim(PFiniteSequence([0, -1, 1], [-1, -1]), polyhedral([[1, 0], [0, 1]], 1, [1, 1])),
    ),
    ("v is positive", claim(geometric(-1, -1), polyhedral([[-1]], 2, [-1]))),
    ("the terms are non-negative on the cone", claim(MINUS, polyhedral([[-1]]))),
    ("lie in the cone", claim(CROSSING, polyhedral([[1, 0], [0, 1]]), "nonzero")),
    ("maps the cone into itself", claim(ALTERNATING, polyhedral([[1]]))),
    ("Q and W have size", claim(TURNING, quadratic([[1], [0, 0]], W=[]))),
    ("one sigma for each coordinate", claim(FLIPPING, quadratic([[1], [0, 0]]))),
    ("the binomial series", claim(ALTERNATING, quadratic([[1]], q=0))),
    ("tau and sigma are positive", claim(ALTERNATING, quadratic([[1]], -1))),
    ("U(N) lies in the cone", claim(ALTERNATING, quadratic([[-1]]))),
    ("maps the cone into itself", claim(TURNING, quadratic([[0], [1, 0]], 2))),
    ("consecutive terms have one sign", claim(ALTERNATING, quadratic([[1]]))),
    ("the sequence is scalar", claim(FLIPPING, Homogeneous(ONE, PLAIN))),
    ("defines the same sequence", claim(FALLING, Homogeneous(ONE, PLAIN))),
    ("both recurrences are homogeneous", claim(FALLING, Shorter(ONE, PLAIN))),
    ("the long recurrence is regular", claim(settling(1, 1, -1), Shorter(ONE, PLAIN))),
    ("right factor", claim(TURNING, Shorter(ONE, PLAIN))),
    ("gives the same first terms", claim(MINUS, Shorter(ONE, PLAIN))),
    ("both recurrences are homogeneous", claim(FALLING, Rescaled(ONE, I, I, PLAIN))),
    ("the first recurrence is regular", claim(settling(1, 1, -1), Rescaled(ONE, I, I, PLAIN))),
    ("the scale is positive", claim(ALTERNATING, Rescaled(ONE, -I, I, PLAIN))),
    ("satisfies the rescaled recurrence", claim(ALTERNATING, Rescaled(ONE, I, I, PLAIN))),
    ("starts with the rescaled terms", claim(MINUS, Rescaled(ONE, I, I, PLAIN))),
    ("there are classes", claim(MINUS, Residues([]))),
    ("is the subsequence", claim(ALTERNATING, Residues([(ONE, PLAIN), (ONE, PLAIN)]))),
    ("one part for each coordinate", claim(FLIPPING, Coordinates([(ONE, PLAIN)]))),
    ("is the coordinate", claim(FLIPPING, Coordinates([(ONE, PLAIN), (ONE, PLAIN)]))),
    ("the sequence is scalar", claim(FLIPPING, Difference(0, ZERO, I, I, ZeroTail(0)))),
    ("w is the difference", claim(ALTERNATING, Difference(0, ONE, I, I, PLAIN))),
    ("a and b are positive", claim(ALTERNATING, Difference(0, ZERO, I, -I, ZeroTail(0)))),
    (
        "the difference is known",
        claim(settling(1, -1), Difference(0, settling(-2, 0), I, I, ZeroTail(1))),
    ),
    (
        "u(N) has the sign",
        claim(PFiniteSequence([1, -2, 1], [1, 0]), Difference(0, MINUS, I, I, PLAIN)),
    ),
    ("each summand has one weight", claim(MINUS, WeightedSum(0, [], [(ONE, PLAIN)]))),
    ("have constant coefficients", claim(FLIPPING, WeightedSum(0, [I], [(ONE, PLAIN)]))),
    ("is the weighted sum", claim(ALTERNATING, WeightedSum(0, [I], [(ONE, PLAIN)]))),
    (
        "the summands are known",
        claim(settling(-1, 1), WeightedSum(0, [I], [(settling(-1, 1), SameSigns(1))])),
    ),
    (
        "the summands have one sign",
        claim(ZERO, WeightedSum(0, [I, -I], [(ONE, PLAIN)] * 2), "nonzero"),
    ),
    ("there are two differences", decay(LATE, ONE, None)),
    ("a root of P starts like", decay(LATE, ONE, HALF, [I, 0 * I])),
    (
        "a root of P starts like",
        decay(
            PFiniteSequence([2 * n + 4, -3 * n - 6, n + 2], LATE[0:2]),
            ONE,
            HALF,
            [QQ(1999) / 2000 * (2 * n - 1), (n - 1) * (2 * n - 1)],
        ),
    ),
    ("the roots of P satisfy", decay(LATE, ONE, HALF, [-R(LATE[0:4]), I, 0 * I])),
    ("the roots of P satisfy", decay(LATE, ONE, HALF, [-R(LATE[0:4]), I])),
    ("0 < mu < lambda", decay(LATE, ONE, geometric(2), mu=3)),
    ("p is positive", decay(-LATE, ONE, HALF, p=-1)),
    ("w is the difference", decay(PFiniteSequence([9, -6, 1], [5, 12]), ONE, HALF)),
    ("v is the difference of w", decay(OVERTAKEN, geometric(1, 3), HALF)),
    (
        "the differences are known",
        decay(settling(1, -1, 1), settling(3, -3, 1), settling("15/2", "-11/2", "1/2"), first=2),
    ),
    ("both differences have one sign", decay(OVERTAKEN, geometric(1, 3), geometric("-3/2", 3))),
    ("the limit does not have the opposite sign", decay(LATE, ONE, HALF)),
    ("terms that exist", claim(ONE, PLAIN, start=-1)),
    ("the derived recurrence", claim(geometric(1, "1/2"), PLAIN, "increasing", derived=ONE)),
    ("gives the claimed sign", claim(MINUS, PLAIN)),
    ("the claim holds before N", claim(settling(-1, 1), SameSigns(1))),
    ("the start is the least", claim(ONE, PLAIN, start=3, eventually=True)),
]

COUNTEREXAMPLES = [
    ("the index is in the claim", counterexample(settling(-1, 1), 0, start=-1)),
    ("the value is that of the term", counterexample(MINUS, 0, QQ(-2))),
    ("the value is that of the term", counterexample(FLIPPING, 1, 2 * FLIPPING[1])),
    ("the claim fails at the index", counterexample(ONE, 2)),
    ("the claim holds before the index", counterexample(MINUS, 2)),
    ("fails infinitely often", counterexample(settling(-1, 1), 0, eventually=True)),
]

# Each of these meets all of one check but a detail.
NEAR_MISSES = {
    "a zero state is not strict": claim(ZERO, PLAIN, strict=True),
    "a row that vanishes": claim(PFiniteSequence([-((n - 5) ** 2), 1], [1]), PLAIN, strict=True),
    "a face holds the image": claim(
        PFiniteSequence([-((n - 5) ** 2), 1], [1]), polyhedral([[1]]), strict=True
    ),
    "a start on a face": claim(
        PFiniteSequence([-1, 0, 1], [1, 0]), polyhedral([[1, 0], [0, 1]]), strict=True
    ),
    "one negative coefficient, far out": claim(
        PFiniteSequence([1 - 2 * (n - 999) ** 2, 1], [1]), PLAIN
    ),
    "a negative denominator": claim(PFiniteSequence([-1, 2 * n - 7], [1]), polyhedral([[1]])),
    "only the first of m states": claim(ALTERNATING, polyhedral([[1]], m=2)),
    "a singular W": claim(ALTERNATING, quadratic([[1]], W=[[0 * I]])),
    "the boundary of the cone": claim(ALTERNATING, quadratic([[0]], 0)),
    "w has a right-hand side": claim(
        ZERO,
        Homogeneous(PFiniteSequence([-1, 1], [0], rhs=1), Difference(1, ONE, I, I, PLAIN)),
        strict=True,
        start=1,
    ),
    "w starts too early": claim(PFiniteSequence([-1, 1], [-1], start=2), Homogeneous(ONE, PLAIN)),
    "agreement up to the order": claim(
        PFiniteSequence([1, 0, 0, 0, 0, 1], [1] * 5), Homogeneous(ONE, PLAIN)
    ),
    "a weight that vanishes": claim(
        PFiniteSequence([-1, 3, -3, 1], [25, 16, 9]),
        WeightedSum(0, [(n - 5) ** 2], [(ONE, PLAIN)]),
        strict=True,
    ),
    "a zero before a zero difference": claim(
        ZERO, Difference(0, ZERO, I, I, ZeroTail(0)), strict=True
    ),
}
