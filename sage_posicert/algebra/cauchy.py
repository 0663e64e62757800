r"""
The Cauchy product, as a product of generating functions.

With `\theta = z \, d/dz`, a homogeneous recurrence is an equation `\sum_j q_j(z) \theta^j f = P(z)`
for the generating function, where the polynomial `P` comes from the first terms. So the
`\theta^k (fg)` lie in a space of finite dimension over the rational functions. Their first linear
relation is such an equation for `fg`, and gives a recurrence from past the degree of its `P`.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import count
from math import comb
from typing import Any

from ..kernel.expressions import term
from ..kernel.fields import common_field, embed, embed_polynomial, ring
from ..kernel.polynomials import past_roots, shifted, without_common_factor
from ..kernel.recurrences import Recurrence
from ..runtime.deadline import tick
from ..runtime.sagemath import Field, Number, Poly
from .closure import first_relation, normalized, sequence_of, solution

_ONE = -1  # among the keys `j` for `\theta^j f`, that of the constant function


class _Series:
    r"""The series `f = \sum_k u_{start+k} z^k`, with its equation and its derivatives."""

    def __init__(self, u: Recurrence, field: Field) -> None:
        if u.rhs:
            u = sequence_of(term(u))
        R, d = ring(field), u.order()
        # The coefficient of z^k on the left of the equation is the sum of p[i](k - i) f_{k-i}.
        p = [
            shifted(embed_polynomial(c, field), u.start + i - d)
            for i, c in enumerate(reversed(u.coefficients))
        ]
        *lower, self.lead = (R([c[j] for c in p]) for j in range(max(c.degree() for c in p) + 1))
        f = [embed(x, field) for x in u[: u.valid_from + d]]
        P = R([sum(p[i](k - i) * f[k - i] for i in range(min(k, d) + 1)) for k in range(len(f))])
        self._order = len(lower)
        self._top = {_ONE: P} | {j: -q for j, q in enumerate(lower)}
        self._rows = [{0: self.lead} if lower else self._top]

    def derivative(self, k: int) -> Mapping[int, Poly]:
        r"""Return ``lead^(k+1)`` times `\theta^k f`, in terms of 1 and the first `\theta^j f`."""
        lead, z = self.lead, self.lead.parent().gen()
        while len(self._rows) <= k:
            tick()
            last, growth = self._rows[-1], len(self._rows) * z * lead.derivative()
            row = {j: z * c.derivative() * lead - growth * c for j, c in last.items()}
            for j, c in last.items():
                if j != _ONE:
                    for i, q in (self._top if j + 1 == self._order else {j + 1: lead}).items():
                        row[i] = row.get(i, 0) + c * q
            self._rows.append(row)
        return self._rows[k]


def _product_equation(f: _Series, g: _Series, field: Field) -> tuple[list[Poly], Poly]:
    """Return the `q_j` and `P` of the product."""
    zero, rational_parts = ring(field).zero(), []

    def derivatives() -> Iterator[Mapping[Any, Poly]]:
        for k in count():
            total: dict[tuple[int, int], Poly] = {}
            for m in range(k + 1):
                weight = comb(k, m) * f.lead ** (k - m) * g.lead**m
                for i, p in f.derivative(m).items():
                    tick()
                    for j, q in g.derivative(k - m).items():
                        key = (j, i) if f is g and j < i else (i, j)
                        total[key] = total.get(key, zero) + weight * p * q
            rational_parts.append(total.pop((_ONE, _ONE), zero))
            yield total

    relation = first_relation(derivatives(), field)
    P = sum((c * p for c, p in zip(relation, rational_parts)), zero)
    q = [c * (f.lead * g.lead) ** (k + 1) for k, c in enumerate(relation)]
    *q, P = without_common_factor([*q, P])
    return q, P


def cauchy_product(u: Recurrence, v: Recurrence) -> Recurrence:
    """Return the sequence whose generating function is the product of the two."""
    field, start = common_field([u.field, v.field]), u.start + v.start
    R, f = ring(field), _Series(u, field)
    q, P = _product_equation(f, f if v is u else _Series(v, field), field)
    low, high = min(c.valuation() for c in q if c), int(max(c.degree() for c in q))
    recurrence = [shifted(R([c[high - i] for c in q]), i - start) for i in range(high - low + 1)]

    def values(a: int, b: int) -> list[Number]:
        first, second = (R([embed(x, field) for x in w[: w.start + b - start]]) for w in (u, v))
        product = first * second
        return [product[n - start] for n in range(a, b)]

    # A common factor may go only past its integer roots.
    valid_from = start + max(0, int(P.degree()) + 1 - high)
    reduced = normalized(recurrence)
    valid_from = past_roots(recurrence[-1] // reduced[-1], valid_from)
    return solution(reduced, values, start, valid_from, [u, v])
