r"""
The Cauchy product, as a product of generating functions.

The first linear relation among the `\theta^k (fg)` of :mod:`..kernel.convolutions` is an equation
`\sum_j q_j(z) \theta^j (fg) = P(z)`, which gives a recurrence from past the degree of `P`.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import Any

from ..kernel.convolutions import ONE, Convolution
from ..kernel.fields import ring
from ..kernel.polynomials import past_roots, shifted, without_common_factor
from ..kernel.recurrences import Recurrence
from ..runtime.sagemath import Poly
from .closure import first_relation, normalized, solution


def _equation(product: Convolution) -> tuple[list[Poly], Poly]:
    """Return the `q_j` and `P`."""
    rational_parts = []

    def derivatives() -> Iterator[Mapping[Any, Poly]]:
        for k in count():
            total = product.derivative(k)
            rational_parts.append(total.pop((ONE, ONE)))
            yield total

    relation = first_relation(derivatives(), product.field)
    P = sum(c * p for c, p in zip(relation, rational_parts))
    q = [c * product.lead ** (k + 1) for k, c in enumerate(relation)]
    *q, P = without_common_factor([*q, P])
    return q, P


def convolved(product: Convolution, sources: Sequence[Recurrence]) -> Recurrence:
    """Return the sums with the recurrence that the equation gives, common factor and all."""
    R, start, (q, P) = ring(product.field), product.start, _equation(product)
    low, high = min(c.valuation() for c in q if c), int(max(c.degree() for c in q))
    recurrence = [shifted(R([c[high - i] for c in q]), i - start) for i in range(high - low + 1)]
    valid_from = start + max(0, int(P.degree()) + 1 - high)
    return solution(recurrence, product.values, start, valid_from, sources)


def reduced(w: Recurrence) -> Recurrence:
    """Return ``w`` with no common factor in its recurrence, past the integer roots of that."""
    L = normalized(w.coefficients)
    return solution(L, w.terms, w.start, past_roots(w.coefficients[-1] // L[-1], w.valid_from), [w])


def cauchy_product(u: Recurrence, v: Recurrence) -> Recurrence:
    """Return the sequence whose generating function is the product of the two."""
    return reduced(convolved(Convolution(u, u.start, v, v.start, u.field), [u, v]))
