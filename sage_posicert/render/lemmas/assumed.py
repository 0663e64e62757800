"""A bound on growth that the user has stated as a hypothesis."""

from __future__ import annotations

from ...kernel.lemmas.assumed import Assumed
from ...kernel.recurrences import Recurrence
from ..story import Story, explain


@explain.register
def _explain(bound: Assumed, story: Story, u: Recurrence) -> str:
    return "This is the hypothesis of the theorem."
