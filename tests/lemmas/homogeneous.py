"""Forgeries of the lemma homogeneous."""

from forgeries import FALLING, FLIPPING, ONE, PLAIN, ZERO, I, claim, recurrence

from sage_posicert.kernel.lemmas.difference import Difference
from sage_posicert.kernel.lemmas.homogeneous import Homogeneous

FORGERIES = [
    ("the sequence is scalar", claim(FLIPPING, Homogeneous(ONE, PLAIN))),
    ("defines the same sequence", claim(FALLING, Homogeneous(ONE, PLAIN))),
]

NEAR_MISSES = {
    "w has a right-hand side": claim(
        ZERO,
        Homogeneous(recurrence([-1, 1], [0], rhs=1), Difference(1, ONE, I, I, PLAIN)),
        strict=True,
        start=1,
    ),
    "w starts too early": claim(recurrence([-1, 1], [-1], start=2), Homogeneous(ONE, PLAIN)),
    "agreement up to the order": claim(
        recurrence([1, 0, 0, 0, 0, 1], [1] * 5), Homogeneous(ONE, PLAIN)
    ),
}
