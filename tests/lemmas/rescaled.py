"""Forgeries of the lemma rescaled."""

from forgeries import ALTERNATING, FALLING, MINUS, ONE, PLAIN, I, claim, settling

from sage_posicert.kernel.lemmas.rescaled import Rescaled

FORGERIES = [
    ("both recurrences are homogeneous", claim(FALLING, Rescaled(ONE, I, I, PLAIN))),
    ("the first recurrence is regular", claim(settling(1, 1, -1), Rescaled(ONE, I, I, PLAIN))),
    ("the scale is positive", claim(ALTERNATING, Rescaled(ONE, -I, I, PLAIN))),
    ("satisfies the rescaled recurrence", claim(ALTERNATING, Rescaled(ONE, I, I, PLAIN))),
    ("starts with the rescaled terms", claim(MINUS, Rescaled(ONE, I, I, PLAIN))),
]
