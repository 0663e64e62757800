"""The coordinates of a vector, each by itself."""

from __future__ import annotations

from ...kernel.claims import Claim
from ...kernel.lemmas.coordinates import Coordinates
from ...kernel.sources import Source
from ..states import state_names
from ..story import Story, classes, explain, method


@method.register
def _method(proof: Coordinates, u: Source, claim: Claim | None) -> str:
    return f"by induction from {u.variable} = {proof.N} on each coordinate"


@explain.register
def _explain(proof: Coordinates, story: Story, u: Source) -> str:
    return "We treat each coordinate by itself." + classes(story, u, proof, state_names(u))
