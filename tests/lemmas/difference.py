"""Forgeries of the lemma difference."""

from forgeries import ALTERNATING, FLIPPING, MINUS, ONE, PLAIN, ZERO, I, claim, recurrence, settling

from sage_posicert.kernel.lemmas.difference import Difference
from sage_posicert.kernel.lemmas.zero_tail import ZeroTail

FORGERIES = [
    ("the sequence is scalar", claim(FLIPPING, Difference(0, ZERO, I, I, ZeroTail(0)))),
    ("w is the difference", claim(ALTERNATING, Difference(0, ONE, I, I, PLAIN))),
    ("a and b are positive", claim(ALTERNATING, Difference(0, ZERO, I, -I, ZeroTail(0)))),
    (
        "the difference is known",
        claim(settling(1, -1), Difference(0, settling(-2, 0), I, I, ZeroTail(1))),
    ),
    (
        "u(N) has the sign",
        claim(recurrence([1, -2, 1], [1, 0]), Difference(0, MINUS, I, I, PLAIN)),
    ),
]

NEAR_MISSES = {
    "a zero before a zero difference": claim(
        ZERO, Difference(0, ZERO, I, I, ZeroTail(0)), strict=True
    ),
}
