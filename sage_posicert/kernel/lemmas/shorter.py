"""The same sequence, with a shorter recurrence."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..operators import is_right_factor, same_terms
from ..proofs import PART, Proof, Reduction, Signs, is_homogeneous
from ..records import require
from ..recurrences import Recurrence


@dataclass(frozen=True, eq=False)
class Shorter(Reduction):
    """
    `u_n = w_n`, where the operator `G` of `w` is a right factor of that of `u`: `L = Q G`.

    The poles of `Q` are shifts of roots of the leading coefficient of `G`. So `w` solves `L` where
    it is regular, and it is enough to compare ``order(u)`` terms.
    """

    w: Recurrence
    proof: Proof

    tag, since = "shorter", 1
    shape = PART

    def check(self, u: Any) -> Signs:
        require_shorter(u, self.w)
        return self.proof.check(self.w)


def require_shorter(u: Any, w: Recurrence) -> None:
    """Reject unless ``w`` is a tail of ``u``, by a right factor."""
    require(is_homogeneous(u) and is_homogeneous(w), "both recurrences are homogeneous")
    require(w.start >= u.regular_from, "the long recurrence is regular where w starts")
    require(is_right_factor(w.coefficients, u.coefficients), "G is a right factor of L")
    require(
        same_terms(u, w, w.start, w.regular_from + u.order()),
        "the shorter recurrence gives the same first terms",
    )
