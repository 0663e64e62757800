"""The classes of the index, each by itself."""

from __future__ import annotations

from ...kernel.claims import Claim
from ...kernel.lemmas.residues import Residues
from ...kernel.recurrences import Recurrence
from ...kernel.sources import Source
from ..page import term
from ..story import Story, classes, explain, method


@method.register
def _method(proof: Residues, u: Source, claim: Claim | None) -> str:
    n, p = u.variable, len(proof.classes)
    return f"by induction from {n} = {proof.N} on each class of {n} modulo {p}"


@explain.register
def _explain(proof: Residues, story: Story, u: Recurrence) -> str:
    p = len(proof.classes)
    opening = f"We treat each class of indices modulo ${p}$ by itself."
    return opening + classes(story, u, proof, [term(u, j, p) for j in range(p)])
