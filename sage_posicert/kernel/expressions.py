r"""
Polynomial expressions in the terms of sequences, and the proof that one equals a given sequence.

**Lemma.** Write each `e_{n+i}` as a combination of the monomials in the states of its sequences at
`n`. If `\sum q_i(n) e_{n+i}` is then identically zero, `e` satisfies that recurrence wherever those
of its sequences are regular. So `e` equals a solution `w` as soon as they agree up to that point
and on ``order(w)`` further terms.

With constant coefficients throughout, `e - w` satisfies a monic recurrence whose order is at most
the number of those monomials plus ``order(w)``, so it is enough to compare that many terms.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import comb, prod
from typing import Any, NamedTuple

from ..runtime.deadline import tick
from ..runtime.sagemath import Field, Number, Poly
from .fields import accurate_ball, common_field, embed, embed_polynomial, ring, sign
from .polynomials import shifted
from .recurrences import Recurrence
from .sources import Source
from .systems import System

Monomial = tuple[tuple[int, int], ...]  # sorted pairs (source, coordinate of its state)
Combination = dict[Monomial, Poly]
Denominator = Counter[tuple[int, int]]  # (source, j) stands for its denominator, shifted by j


class Factor(NamedTuple):
    """The term of ``sources[source]`` at ``stride*n + offset``; of a vector, one coordinate."""

    source: int
    offset: int
    coordinate: int = 0


@dataclass(frozen=True, eq=False)
class Expression:
    """
    The sum over ``terms`` of a polynomial in `n` times a product of factors.

    Each source may have its own of the ``strides``. No index before ``first`` is used.
    """

    sources: Sequence[Source]
    terms: Sequence[tuple[Poly, Sequence[Factor]]]
    stride: int = 1
    strides: Sequence[int] = ()
    first: int | None = None

    def stride_of(self, source: int) -> int:
        """Return the stride at which a source is read."""
        return self.strides[source] if self.strides else self.stride

    @cached_property
    def field(self) -> Field:
        """A field that holds the values."""
        fields = [u.field for u in self.sources] + [c.base_ring() for c, _ in self.terms]
        return common_field(fields)

    @cached_property
    def factors(self) -> list[Factor]:
        return sorted({f for _, factors in self.terms for f in factors})

    def _least(self, bound: str) -> int:
        bounds = [
            -((f.offset - getattr(self.sources[f.source], bound)) // self.stride_of(f.source))
            for f in self.factors
        ]
        return max(bounds if self.first is None else [self.first, *bounds])

    @property
    def start(self) -> int:
        """The first `n` at which all the factors exist."""
        return self._least("start")

    @property
    def regular_from(self) -> int:
        """The first `n` from which all the factors follow their recurrences."""
        return self._least("regular_from")

    def values(self, a: int, b: int) -> list[Number]:
        """Return the values for `a \\le n < b`."""
        if a >= b:
            return []
        field, columns = self.field, {}
        for f in self.factors:
            u, step = self.sources[f.source], self.stride_of(f.source)
            column = u[step * a + f.offset : step * (b - 1) + f.offset + 1 : step]
            if isinstance(u, System):
                column = [U[f.coordinate] for U in column]
            columns[f] = [embed(x, field) for x in column]
        terms = [(embed_polynomial(c, field), factors) for c, factors in self.terms]
        return [
            sum((c(n) * prod(columns[f][n - a] for f in fs) for c, fs in terms), field.zero())
            for n in range(a, b)
        ]

    def constant_order(self) -> int | None:
        """Bound the order of a recurrence with constant coefficients, if all sources have one."""
        if not all(isinstance(u, Recurrence) and u.is_constant() for u in self.sources):
            return None
        degrees: dict[tuple[int, ...], int] = {}
        for c, factors in self.terms:
            kind = tuple(sorted(f.source for f in factors))
            degrees[kind] = max(degrees.get(kind, 0), int(c.degree()))
        return sum(
            (degree + 1)
            * prod(comb(self.sources[s].order() + k - 1, k) for s, k in Counter(kind).items())
            for kind, degree in degrees.items()
        )

    def equals(self, w: Recurrence) -> bool:
        """Prove that the expression is ``w`` at every index of ``w``, or return ``False``."""
        if w.rhs or w.start < self.start:
            return False
        end = max(w.regular_from, self.regular_from) + w.order()
        field = common_field([self.field, w.field])
        order = self.constant_order()
        if order is not None and w.is_constant():
            end += order
        elif not self.satisfies(w.coefficients):
            return False
        pairs = zip(self.values(w.start, end), w[w.start : end])
        return all(embed(x, field) == embed(y, field) for x, y in pairs)

    def satisfies(self, coefficients: Sequence[Poly]) -> bool:
        """Say whether the recurrence holds identically in the states of the sources."""
        field = common_field([self.field, *(q.base_ring() for q in coefficients)])
        states = States(self, field)
        parts = [
            (embed_polynomial(q, field), *states.shift(i)) for i, q in enumerate(coefficients) if q
        ]
        return not any(states.combine(parts)[0].values())


class States:
    """The shifts of an expression, in terms of the states of its sources at the least offset."""

    def __init__(self, expression: Expression, field: Field) -> None:
        self._expression, self._field = expression, field
        self._base: dict[int, int] = {}
        for f in expression.factors:
            self._base.setdefault(f.source, f.offset)
        self._rows: dict[tuple[int, int], tuple[Iterator[Any], list[Any]]] = {}
        self._reduced: dict[Any, tuple[Combination, Denominator]] = {}

    def _at(self, p: Poly, source: int) -> Poly:
        p, stride = embed_polynomial(p, self._field), self._expression.stride_of(source)
        return p(stride * p.parent().gen() + self._base[source]) if p.degree() > 0 else p

    def _factor(self, f: Factor, i: int) -> tuple[Combination, Denominator]:
        key = f.source, f.coordinate
        if key not in self._rows:
            self._rows[key] = _shifts(self._expression.sources[f.source], f.coordinate), []
        more, rows = self._rows[key]
        k = self._expression.stride_of(f.source) * i + f.offset - self._base[f.source]
        while len(rows) <= k:
            tick()
            rows.append(next(more))
        if (key, k) not in self._reduced:
            row, shifts = rows[k]
            d = self._expression.sources[f.source].order()
            combination: Combination = {
                ((f.source, j),) if j < d else (): self._at(p, f.source)
                for j, p in enumerate(row)
                if p
            }
            self._reduced[key, k] = combination, Counter((f.source, j) for j in shifts)
        return self._reduced[key, k]

    def shift(self, i: int) -> tuple[Combination, Denominator]:
        """Return `e_{n+i}` as a fraction."""
        parts = []
        for c, factors in self._expression.terms:
            product: Combination = {(): ring(self._field).one()}
            denominator: Denominator = Counter()
            for f in factors:
                combination, extra = self._factor(f, i)
                product, denominator = _multiply(product, combination), denominator + extra
            parts.append((shifted(embed_polynomial(c, self._field), i), product, denominator))
        return self.combine(parts)

    def polynomial(self, denominator: Denominator) -> Poly:
        """Multiply a denominator out."""
        result = ring(self._field).one()
        for (source, j), power in denominator.items():
            u = self._expression.sources[source]
            p = u.coefficients[-1] if isinstance(u, Recurrence) else u.system()[1]
            result *= self._at(shifted(p, j), source) ** power
        return result

    def combine(
        self, parts: Sequence[tuple[Poly, Combination, Denominator]]
    ) -> tuple[Combination, Denominator]:
        """Return the sum of polynomials times fractions."""
        common: Denominator = Counter()
        for _, _, denominator in parts:
            common |= denominator
        total: Combination = {}
        for c, combination, denominator in parts:
            tick()
            c = c * self.polynomial(common - denominator)
            for monomial, p in combination.items():
                total[monomial] = total.get(monomial, 0) + c * p
        return total, common


def _multiply(first: Combination, second: Combination) -> Combination:
    product: Combination = {}
    for a, p in first.items():
        tick()
        for b, q in second.items():
            monomial = tuple(sorted(a + b))
            product[monomial] = product.get(monomial, 0) + p * q
    return product


def _shifts(u: Source, coordinate: int) -> Iterator[tuple[list[Poly], Sequence[int]]]:
    """
    Yield `u_{n+k}` for `k = 0, 1, ...`, as a row to apply to the state at `n`.

    With it come the `j` for which to divide by the denominator at `n + j`. The state of a scalar
    sequence ends in the constant 1.
    """
    R, d, k = ring(u.field), u.order(), 0
    if isinstance(u, System):
        row = [R(int(j == coordinate)) for j in range(d)]
        while True:
            yield row, range(k)
            moved = [shifted(p, 1) for p in row]
            row = [sum(p * A[j] for p, A in zip(moved, u.matrix)) for j in range(d)]
            k += 1
    assert isinstance(u, Recurrence)
    *lower, lead = u.coefficients
    while not d:
        yield [shifted(u.rhs, k)], [k]
        k += 1
    for k in range(d):
        row = [R(int(j == k)) for j in range(d + 1)]
        yield row, ()
    while True:
        k += 1
        *moved, last, constant = (shifted(p, 1) for p in row)
        row = [lead * p - last * c for p, c in zip([R.zero(), *moved], lower)]
        row.append(lead * constant + last * u.rhs)
        yield row, range(k - d + 1)


def linear(u: Source, coefficients: Sequence[Poly], offset: int = 0, stride: int = 1) -> Expression:
    """Return the sum of ``coefficients[i](n) * u(stride*n + offset + i)``."""
    terms = [(c, [Factor(0, offset + i)]) for i, c in enumerate(coefficients)]
    return Expression([u], terms, stride)


def term(u: Source, offset: int = 0, stride: int = 1, coordinate: int = 0) -> Expression:
    """Return ``u(stride*n + offset)``; of a vector, one coordinate."""
    return Expression([u], [(ring(u.field).one(), [Factor(0, offset, coordinate)])], stride)


class Computed(Recurrence):
    """A sequence that is known to equal an expression, from which its terms come more quickly."""

    expression: Expression

    @classmethod
    def by(cls, expression: Expression, w: Recurrence) -> Computed:
        """Return ``w``, which must be that expression."""
        self = cls(**{key: getattr(w, key) for key in w.shape})
        vars(self)["expression"] = expression
        return self

    def balls(self, a: int, b: int, bits: int) -> list[Any]:
        return [accurate_ball(x, bits) for x in self.expression.values(a, b)]

    def signs(self, a: int, b: int) -> bytes:
        return bytes(sign(x) + 1 for x in self.expression.values(a, b))
