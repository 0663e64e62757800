r"""
The linear relation among vectors over `\QQ[n]`, from its values at integers.

Elimination passes through determinants of a far higher degree than the relation has. Here the work
depends on the degree of the result alone.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import Any

import numpy as np

from ..kernel.fields import ring
from ..kernel.polynomials import primitive
from ..runtime.deadline import tick
from ..runtime.sagemath import QQ, Number, Poly, matrix
from .guessing import lift
from .modular import Array, Prime

_FIRST = 2053  # the first point; the singular ones are mostly small
_MOST_POINTS = 4096


def only_relation(vectors: Sequence[Mapping[Any, Poly]]) -> list[Poly] | None:
    """Return the relation, if there is just one, it has the last vector, and the points suit it."""
    zero, keys = ring(QQ).zero(), list({key: 0 for vector in vectors for key in vector})
    equations = [primitive([vector.get(key, zero) for vector in vectors]) for key in keys]
    values: list[Any] = []
    mixed: list[Number] = []  # a combination that should have the common denominator

    def products(prime: Prime, count: int) -> Array:
        steps = map(prime, mixed[: count - 1])
        return np.array(list(accumulate(steps, lambda x, y: x * y % prime.p, initial=1)))

    count, failed = 24, None
    while count <= _MOST_POINTS:
        while len(values) < count:
            tick()
            n = _FIRST + len(values)
            echelon = matrix(QQ, [[p(n) for p in row] for row in equations]).rref()
            if echelon.pivots() != tuple(range(len(vectors) - 1)):
                return None
            values.append([*(-x for x in echelon.column(-1).list()[: len(vectors) - 1]), QQ.one()])
            mixed.append(sum(x * pow(7, 3**i, 1009) for i, x in enumerate(values[-1])))
        # A rational function is the quotient of consecutive terms of its partial products.
        if quotient := lift(products, lambda _: (), QQ, _FIRST, 1, count):
            degree = max(p.degree() for p in quotient)
            scales = [quotient[1](_FIRST + t) for t in range(min(count, degree + 2))]
            columns = zip(*([x * scale for x in row] for row, scale in zip(values, scales)))
            relation = primitive([_through(column) for column in columns])
            if not any(sum(c * p for c, p in zip(relation, row)) for row in equations):
                return relation
            if quotient == failed:  # a pole cancels in the combination
                return None
            failed = quotient
        count += count // 2
    return None


def _through(values: Sequence[Number]) -> Poly:
    """Return the polynomial with these values at the points, by Newton's differences."""
    differences, total = [], ring(QQ).zero()
    while values:
        tick()
        differences.append(values[0])
        values = [y - x for x, y in zip(values, values[1:])]
    for t, difference in reversed(list(enumerate(differences))):
        total = total * ring(QQ)([-_FIRST - t, 1]) * ~QQ(t + 1) + difference
    return total
