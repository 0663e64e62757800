"""Forgeries of the lemma same-signs."""

from forgeries import ALTERNATING, CROSSING, FALLING, PLAIN, ZERO, claim, n, recurrence, settling

FORGERIES = [
    ("the recurrence is homogeneous", claim(FALLING, PLAIN)),
    ("determines every term", claim(settling(1, -1, 1), PLAIN)),
    ("non-negative coefficients", claim(ALTERNATING, PLAIN)),
    ("coordinates of U(N) have one sign", claim(CROSSING, PLAIN, "nonzero")),
]

NEAR_MISSES = {
    "a zero state is not strict": claim(ZERO, PLAIN, strict=True),
    "a row that vanishes": claim(recurrence([-((n - 5) ** 2), 1], [1]), PLAIN, strict=True),
    "one negative coefficient, far out": claim(recurrence([1 - 2 * (n - 999) ** 2, 1], [1]), PLAIN),
}
