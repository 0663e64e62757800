"""A sum whose terms have one sign."""

from __future__ import annotations

from dataclasses import dataclass
from math import prod
from typing import Any

from ...runtime.deadline import tick
from ...runtime.sagemath import Poly
from ..definitions import Definition
from ..fields import sign
from ..hypergeometric import PLANE, Product, horner
from ..polynomials import signs_from
from ..proofs import Proof, Signs
from ..records import require
from ..recurrences import Recurrence
from ..strips import Strips
from ..summation import Summation, explicit_formula, sign_changes


class Pattern:
    r"""
    The signs of the terms of a sum. Between the lines, the sign of a power or of a value of `g`
    depends only on the parities of `n` and `k`, so the rows repeat with twice the period.
    """

    def __init__(self, definition: Definition) -> None:
        self.summation = s = Summation(explicit_formula(definition), definition.variable, True)
        lines = (sign_changes(factor) for F in s.products for factor in F.factors)
        self.strips = Strips(s, s.lines.union(*lines))
        exceptions = [value.index + 1 for value in definition.values]
        first = definition.equations[0].holds_from
        self.starts = exceptions if first is None else [first, *exceptions]

    def bernstein(self) -> list[list[Poly]]:
        """Return the polynomial of each product in the Bernstein basis of the range."""
        k = PLANE([self.summation.low.polynomial(), self.summation.high.polynomial()])
        rows = (PLANE(F.polynomial).list() for F in self.summation.products)
        sums = (
            sum(c * k**j * PLANE([1, 1]) ** (len(P) - 1 - j) for j, c in enumerate(P)) for P in rows
        )
        return [[c for c in PLANE(total).list() if c] for total in sums]

    def signs(self, N: int) -> Signs:
        """Return the signs of the nonzero terms in each row of a period; or 0 if there is none."""
        s = self.summation
        return [
            frozenset({_sign(F, n, k) for k in s.columns(n) for F in s.products} - {0} or {0})
            for n in range(N, N + 2 * self.strips.period)
        ]


def _sign(F: Product, n: int, k: int) -> int:
    tick()
    if F.is_cut(n, k):
        return 0
    value = PLANE([p(n) for p in PLANE(F.polynomial).list()])(k)[0]
    flips = sum(e * max(0, (-z.at(n, k)).ceil()) for z, e in F.gammas.items())
    flips += n * (F.bases[0] < 0) + k * (F.bases[1] < 0)
    factors = (sign(horner(q, z.at(n, k))) ** abs(e) for (q, z), e in F.factors.items())
    return sign(value) * prod(factors) * (-1 if flips % 2 else 1)


@dataclass(frozen=True, eq=False)
class Summands(Proof):
    """The sequence is a sum by its origin, and from ``N`` on no row has terms of both signs."""

    N: int

    tag = "summands"
    shape = {"N": "index"}

    def check(self, u: Any) -> Signs:
        require(isinstance(u, Recurrence) and u.origin, "the sequence is defined by a formula")
        u.check_origin()
        pattern, N = Pattern(u.origin.definition), self.N
        require(
            all(first <= N for first in (u.start, *pattern.starts))
            and pattern.strips.are_apart(N, room=2),
            "the pattern of the summands has settled at N",
        )
        found = (set().union(*(signs_from(c, N) for c in cs)) for cs in pattern.bernstein())
        require(
            all(signs in ({1}, {-1}, set()) for signs in found),
            "each polynomial in the summand has one sign on the range",
        )
        rows = pattern.signs(N)
        require(all(len(signs) == 1 for signs in rows), "the summands of a row have one sign")
        return rows
