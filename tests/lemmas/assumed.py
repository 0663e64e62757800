"""Forgeries of the lemma assumed."""

from dataclasses import replace

from forgeries import claim, edited
from handmade import escaping, series, stated, theorem, with_roots

from sage_posicert.kernel.lemmas.shorter import Shorter

# These are 1, 0, -3, -12, ...; no hypothesis, a true one, and one that they break.
FREE, BOUNDED, IMPOSSIBLE = (with_roots(1, 3, [1, 0], growth=mu) for mu in (None, 4, 1))
SMUGGLED = replace(escaping(1), steps=[IMPOSSIBLE])
SMUGGLED = replace(SMUGGLED, escape=replace(SMUGGLED.escape, last=True))

FORGERIES = [
    ("the bound is the hypothesis in the claim", claim(FREE, escaping(1))),
    ("the bound is the hypothesis in the claim", claim(BOUNDED, escaping(1))),
    ("a hypothesis of its own", claim(FREE, Shorter(IMPOSSIBLE, escaping(1)))),
    ("a hypothesis of its own", theorem(stated("a(n) > 0", a=FREE), series(100, SMUGGLED))),
]


def documents():
    def lower_kappa(document, u, proof):
        proof["escape"]["growth"]["kappa"] = "-1"

    def stray_hypothesis(document, u, proof):
        proof["steps"] = [u | {"growth": "1"}]

    yield edited(claim(BOUNDED, escaping(4)), lower_kappa)
    yield edited(claim(with_roots(1, 3, [1, 1], growth=1), escaping(1)), stray_hypothesis)
