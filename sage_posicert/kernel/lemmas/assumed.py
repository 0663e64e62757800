"""A bound on growth that the user has stated as a hypothesis."""

from __future__ import annotations

from dataclasses import dataclass

from ...runtime.sagemath import QQ, Number
from ..growth import Growth
from ..records import require
from ..recurrences import Recurrence


@dataclass(frozen=True, eq=False)
class Assumed(Growth):
    """The bound is the ``growth`` of the sequence, which only a sequence in a claim may have."""

    mu: Number

    tag = "assumed"
    shape = {"mu": "number"}

    def check(self, u: Recurrence) -> None:
        require(
            u.growth is not None and self.mu.parent() is QQ and self.mu == u.growth,
            "the bound is the hypothesis in the claim",
        )
