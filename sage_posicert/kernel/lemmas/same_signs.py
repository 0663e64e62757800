"""Induction on a recurrence with non-negative coefficients."""

from __future__ import annotations

from dataclasses import dataclass

from ..polynomials import signs_from
from ..proofs import Proof, Signs, require_induction, signs_at
from ..records import require
from ..sources import Source


@dataclass(frozen=True, eq=False)
class SameSigns(Proof):
    """
    If `A(n) \\ge 0` for `n \\ge N` and the coordinates of `U_N` have one sign, then they keep it.

    They stay nonzero if they start so and no row of `A(n)` vanishes.
    """

    N: int

    tag, since = "same-signs", 1
    shape = {"N": "index"}

    def check(self, u: Source) -> Signs:
        N = self.N
        require_induction(u, N)
        rows, denominator = u.system()
        require(
            all(-1 not in signs_from(p * denominator, N) for row in rows for p in row if p),
            "the recurrence has non-negative coefficients from N on",
        )
        signs = set(signs_at(u, N, lambda U: U))
        require(not signs >= {-1, 1}, "the coordinates of U(N) have one sign")
        if any(0 in signs_from(sum(row), N) for row in rows):
            signs.add(0)
        return [frozenset(signs)]
