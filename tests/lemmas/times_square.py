"""Forgeries of the lemma times-square."""

from forgeries import ALTERNATING, MINUS, ONE, PLAIN, I, claim, recurrence

from sage_posicert.kernel.lemmas.difference import Difference
from sage_posicert.kernel.lemmas.times_square import TimesSquare

FORGERIES = [("is w times the square", claim(ALTERNATING, TimesSquare(ALTERNATING, ONE, PLAIN)))]

NEAR_MISSES = {
    "a square that vanishes": claim(
        recurrence([-1, 3, -3, 1], [25, 16, 9]),
        TimesSquare(recurrence([1, -2, 1], [5, 4]), ONE, PLAIN),
        strict=True,
    ),
    "a square with a negative factor": claim(MINUS, TimesSquare(ONE, MINUS, PLAIN)),
    "a square before the sequence starts": claim(
        recurrence([1, -2, 1], [1, -1, 0], valid_from=1),
        Difference(0, recurrence([-1, 1], [1], start=1), I, I, TimesSquare(ONE, ONE, PLAIN)),
    ),
}
