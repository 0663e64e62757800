"""Forgeries of the lemma shorter."""

from forgeries import FALLING, MINUS, ONE, PLAIN, TURNING, claim, settling

from sage_posicert.kernel.lemmas.shorter import Shorter

FORGERIES = [
    ("both recurrences are homogeneous", claim(FALLING, Shorter(ONE, PLAIN))),
    ("the long recurrence is regular", claim(settling(1, 1, -1), Shorter(ONE, PLAIN))),
    ("right factor", claim(TURNING, Shorter(ONE, PLAIN))),
    ("gives the same first terms", claim(MINUS, Shorter(ONE, PLAIN))),
]
