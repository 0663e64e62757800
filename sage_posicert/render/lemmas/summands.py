"""A sum whose terms have one sign."""

from __future__ import annotations

from ...kernel.claims import Claim
from ...kernel.lemmas.summands import Pattern, Summands
from ...kernel.recurrences import Recurrence
from ..page import relation
from ..story import Story, established, explain, method


@method.register
def _method(proof: Summands, u: Recurrence, claim: Claim | None) -> str:
    return f"by the signs of its summands from {u.variable} = {proof.N} on"


@established.register
def _established(proof: Summands, story: Story, u: Recurrence) -> frozenset[int]:
    assert u.origin is not None
    return frozenset().union(*Pattern(u.origin.definition).signs(proof.N))


@explain.register
def _explain(proof: Summands, story: Story, u: Recurrence) -> str:
    assert u.origin is not None
    period, n = 2 * Pattern(u.origin.definition).strips.period, story.page.n
    signs = story.signs(u, proof)
    if signs in ({1}, {-1}):
        found = (
            f"every summand is ${relation(signs | {0})}$, and at least one is ${relation(signs)}$"
        )
    else:
        found = "no two summands have opposite signs"
    return (
        f"The signs can be read off the sum itself. For ${n} \\ge {proof.N}$, the signs that occur "
        f"among the summands depend only on ${n}$ modulo ${period}$, since each factor changes its "
        "sign only across a line, or with the parity of an index. "
        f"For each of these residues, {found}. Hence {story.result(u, proof)}."
    )
