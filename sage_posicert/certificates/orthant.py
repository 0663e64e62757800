"""The two inductions that need no change of coordinates."""

from __future__ import annotations

from dataclasses import dataclass

from ..sequences.expressions import Source
from ..sequences.polynomials import signs_from
from .proof import Proof, Signs, require, require_induction, signs_at


@dataclass(frozen=True, eq=False)
class ZeroTail(Proof):
    """If `U_N = 0` then `U_n = 0` for all `n \\ge N`."""

    N: int

    def check(self, u: Source) -> Signs:
        require_induction(u, self.N)
        require(not any(u._orbit.direction(self.N, exact=True)), "U(N) is zero")
        return [frozenset({0})]


@dataclass(frozen=True, eq=False)
class SameSigns(Proof):
    """
    If `A(n) \\ge 0` for `n \\ge N` and the coordinates of `U_N` have one sign, then they keep it.

    They stay nonzero if they start so and no row of `A(n)` vanishes.
    """

    N: int

    def check(self, u: Source) -> Signs:
        N = self.N
        require_induction(u, N)
        rows, denominator = u._system()
        require(
            all(-1 not in signs_from(p * denominator, N) for row in rows for p in row if p),
            "the recurrence has non-negative coefficients from N on",
        )
        signs = set(signs_at(u, N, lambda U: U))
        require(not signs >= {-1, 1}, "the coordinates of U(N) have one sign")
        if any(0 in signs_from(sum(row), N) for row in rows):
            signs.add(0)
        return [frozenset(signs)]
