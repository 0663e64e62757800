"""Forgeries of the lemma coordinates."""

from forgeries import FLIPPING, ONE, PLAIN, claim

from sage_posicert.kernel.lemmas.coordinates import Coordinates

FORGERIES = [
    ("one part for each coordinate", claim(FLIPPING, Coordinates([(ONE, PLAIN)]))),
    ("is the coordinate", claim(FLIPPING, Coordinates([(ONE, PLAIN), (ONE, PLAIN)]))),
]
