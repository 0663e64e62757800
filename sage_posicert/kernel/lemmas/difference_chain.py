r"""
Induction on a chain of weighted differences.

**Lemma.** Let `y_0 = u` and `y_{j+1}(n) = a_j(n) y_j(n+1) - b_j(n) y_j(n)` for `j < m`, where the
weights are positive from `N` on. Dividing the recurrence by these operators in turn writes it as

.. MATH:: \sum_{i \le e} q_i(n) y_m(n+i) + \sum_{j < m} c_j(n) r_j(n) y_j(n) = 0,

with `e = d - m` and `c_j > 0`. Suppose that from `N` on `q_e` has one strict sign, which no other
`q_i` and no `r_j` has. If `u_N \ne 0`, and neither the `y_j(N)` nor `y_m(N), ..., y_m(N+e-1)` have
the opposite sign, then `u` keeps the sign of `u_N`.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from ...runtime.sagemath import Field, Poly
from ..fields import common_field, embed_polynomial
from ..matrices import evaluate_form
from ..operators import divided
from ..polynomials import signs_from
from ..proofs import Proof, Signs, require_induction, signs_at
from ..records import FRACTION, MAX_ORDER, Many, require
from ..recurrences import Recurrence


@dataclass(frozen=True, eq=False)
class DifferenceChain(Proof):
    """The ``weights`` are the pairs `(a_j, b_j)`."""

    N: int
    weights: Sequence[Sequence[Poly]]

    tag = "difference-chain"
    shape = {"N": "index", "weights": Many(FRACTION, MAX_ORDER)}

    def field_with(self, u: Recurrence) -> Field:
        """Return a field that holds the weights and the terms."""
        return common_field([u.field, *(p.base_ring() for pair in self.weights for p in pair)])

    def _over(self, field: Field) -> list[list[Poly]]:
        return [[embed_polynomial(p, field) for p in pair] for pair in self.weights]

    def division(self, u: Recurrence) -> tuple[list[Poly], list[Poly]]:
        """Return the `r_j` and the `q_i`."""
        field, remainders = self.field_with(u), []
        quotient = [embed_polynomial(p, field) for p in u.coefficients]
        for a, b in self._over(field):
            quotient, remainder = divided(quotient, a, b)
            remainders.append(remainder)
        return remainders, quotient

    def first_signs(self, u: Recurrence) -> list[int]:
        """Return the signs of the values from which the induction starts."""
        field = self.field_with(u)

        def values(y: list[Any]) -> list[Any]:
            firsts = []
            for a, b in self._over(field):
                firsts.append(y[0])
                pairs = enumerate(pairwise(y), self.N)
                y = [evaluate_form([-b(n), a(n)], pair, field) for n, pair in pairs]
            return firsts + y

        return signs_at(u, self.N, values)

    def check(self, u: Any) -> Signs:
        N = self.N
        require(
            isinstance(u, Recurrence) and 0 < len(self.weights) <= u.order(),
            "the chain is of a scalar sequence, not empty, and no longer than the order",
        )
        require_induction(u, N)
        require(
            all(signs_from(p, N) == {1} for pair in self.weights for p in pair),
            "the weights of the chain are positive",
        )
        remainders, (*lower, lead) = self.division(u)
        top = signs_from(lead, N)
        require(
            top in ({1}, {-1}) and not any(top & signs_from(p, N) for p in (*remainders, *lower)),
            "the last difference is a combination of the others with non-negative weights",
        )
        s, *others = self.first_signs(u)
        require(s and -s not in others, "the differences start with the sign of u(N)")
        return [frozenset({s})]
