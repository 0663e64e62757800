"""Forgeries of the lemma zero-tail."""

from forgeries import ALTERNATING, claim

from sage_posicert.kernel.lemmas.zero_tail import ZeroTail

FORGERIES = [
    ("U(N) is zero", claim(ALTERNATING, ZeroTail(0))),
]
