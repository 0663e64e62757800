"""The same sequence, with no right-hand side."""

from __future__ import annotations

from ...kernel.claims import Claim
from ...kernel.lemmas.homogeneous import Homogeneous
from ...kernel.recurrences import Recurrence
from ...kernel.sources import Source
from ..story import BY_IDENTITY, Story, explain, method, restated


@method.register
def _method(proof: Homogeneous, u: Source, claim: Claim | None) -> str:
    return method(proof.proof, proof.w, claim)


@explain.register
def _explain(proof: Homogeneous, story: Story, u: Recurrence) -> str:
    return restated(story, u, proof, BY_IDENTITY)
