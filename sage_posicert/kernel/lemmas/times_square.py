"""A sequence of known sign times a square."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..expressions import Expression, Factor
from ..fields import ring
from ..proofs import PART, Part, Proof, Signs
from ..records import require
from ..recurrences import Recurrence


@dataclass(frozen=True, eq=False)
class TimesSquare(Proof):
    """`u_n = w_n v_n^2`, so each term is zero or has the sign of `w_n`."""

    v: Recurrence
    w: Recurrence
    proof: Proof

    tag = "times-square"
    shape = {"v": Recurrence, **PART}

    def __post_init__(self) -> None:
        object.__setattr__(self, "N", self.proof.N)

    def parts(self) -> Sequence[Part]:
        return [(self.w, self.proof)]

    def check(self, u: Any) -> Signs:
        factors = [Factor(0, 0), Factor(1, 0), Factor(1, 0)]
        product = Expression([self.w, self.v], [(ring(self.w.field).one(), factors)])
        require(
            isinstance(u, Recurrence) and self.N >= u.start and product.equals(u),
            "the sequence is w times the square of v",
        )
        return [frozenset({0}).union(*self.proof.check(self.w))]
