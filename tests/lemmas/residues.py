"""Forgeries of the lemma residues."""

from forgeries import ALTERNATING, MINUS, ONE, PLAIN, claim

from sage_posicert.kernel.lemmas.residues import Residues

FORGERIES = [
    ("there are classes", claim(MINUS, Residues([]))),
    ("is the subsequence", claim(ALTERNATING, Residues([(ONE, PLAIN), (ONE, PLAIN)]))),
]
