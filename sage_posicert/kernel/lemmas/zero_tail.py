"""A sequence that ends in zeros."""

from __future__ import annotations

from dataclasses import dataclass

from ..proofs import Proof, Signs, require_induction
from ..records import require
from ..sources import Source


@dataclass(frozen=True, eq=False)
class ZeroTail(Proof):
    """If `U_N = 0` then `U_n = 0` for all `n \\ge N`."""

    N: int

    tag, since = "zero-tail", 1
    shape = {"N": "index"}

    def check(self, u: Source) -> Signs:
        require_induction(u, self.N)
        require(not any(u.orbit.direction(self.N, exact=True)), "U(N) is zero")
        return [frozenset({0})]
