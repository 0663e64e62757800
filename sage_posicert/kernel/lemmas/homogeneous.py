"""The same sequence, with no right-hand side."""

from __future__ import annotations

from dataclasses import dataclass

from ..expressions import term
from ..proofs import PART, Proof, Reduction, Signs
from ..records import require
from ..recurrences import Recurrence
from ..sources import Source


@dataclass(frozen=True, eq=False)
class Homogeneous(Reduction):
    """`u_n = w_n`, where the recurrence of `w` has no right-hand side."""

    w: Recurrence
    proof: Proof

    tag, since = "homogeneous", 1
    shape = PART

    def check(self, u: Source) -> Signs:
        require_homogenized(u, self.w)
        return self.proof.check(self.w)


def require_homogenized(u: Source, w: Recurrence) -> None:
    """Reject unless ``w`` is a tail of ``u``, with no right-hand side."""
    require(isinstance(u, Recurrence), "the sequence is scalar")
    require(term(u).equals(w), "the homogeneous recurrence defines the same sequence")
