r"""
The series `\rho(n) = x^{-p} (\lambda + c_1 x + \cdots)`, `x = n^{-1/q}`, of the ratio of two terms.

The first term is a root on an edge of the Newton polygon, which the sequence itself picks. Each
further one makes the lowest term of the residual vanish, as in Newton's method for curves.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import inf, log
from operator import mul
from typing import Any

from ..kernel.fields import common_field, embed, embed_polynomial, field_of, real_field, ring
from ..kernel.recurrences import Recurrence
from ..runtime.deadline import tick
from ..runtime.sagemath import AA, QQ, Field, Number, Poly, PolynomialRing
from .numerics import real
from .roots import factored, isolated_roots
from .spectrum import newton_polygon
from .tails import Obstacle

_FAR = 256  # terms after the first, where the ratio is looked at
_NEAR = 0.08  # the error in the logarithm up to which a root is believed


@dataclass
class Edge:
    r"""The solutions like `n!^\kappa \lambda^n`, with that slope and `\chi(\lambda) = 0`."""

    slope: Fraction
    chi: Poly

    @cached_property
    def roots(self) -> list[tuple[Any, Poly, int]]:
        """The nonzero roots, the largest first, each with its factor and multiplicity."""
        found = [
            (root, f, m)
            for f, m in factored(self.chi)
            if f[0]
            for root in isolated_roots(f.base_ring(), f, 128)
        ]
        return sorted(found, key=lambda item: -item[0].size)


def edges(u: Recurrence) -> Iterator[Edge]:
    """Yield the edges of the Newton polygon, the steepest first."""
    coefficients = u.coefficients
    while any(coefficients[:-1]):
        slope, chi = newton_polygon(coefficients)
        yield Edge(slope, chi)
        coefficients = coefficients[: int(chi.valuation()) + 1]


def exact_root(f: Poly, near: Any) -> tuple[Field, Number]:
    """Return a field with the real root of the irreducible ``f`` that is nearest to a number."""
    field = f.base_ring()
    if f.degree() == 1:
        return field, -f[0] / f[1]
    roots = (f if field is QQ else f.change_ring(AA)).roots(AA, multiplicities=False)
    root = min(roots, key=lambda x: abs(near.parent()(x) - near))
    if field is QQ and f.degree() > 2:
        field = real_field(f, root)
        return field, field.gen()
    field = common_field([field, field_of(root)])
    return field, embed(root, field)


def _observed(u: Recurrence, far: int) -> tuple[int, int, float, float] | None:
    """Return an index `n`, the sign of the ratio, and its logarithms at `n` and at `2n`."""
    n = max(u.regular_from, 0) + far
    count, logarithms, signs = 2 * u.order() + 4, [], set()
    for k in (n, 2 * n):
        terms = u.balls(k, k + count + 1, 30)
        if any(x.contains_zero() for x in terms):
            return None
        ratios = [y / x for x, y in zip(terms, terms[1:])]
        signs |= {1 if r > 0 else -1 for r in ratios}
        sizes = [float(abs(r).log().mid()) for r in ratios]
        logarithms.append(sizes[0])
    bends = (abs(a - 2 * b + c) for a, b, c in zip(sizes, sizes[1:], sizes[2:]))
    if len(signs) > 1 or max(bends) > 0.02:
        return None
    return n, signs.pop(), logarithms[0], logarithms[1]


def followed_root(u: Recurrence) -> tuple[Edge, Any, Poly, int, bool]:
    """Return the root that the ratio follows, with its edge, and whether no root is larger."""
    found = list(edges(u))
    for far in (_FAR // 4, _FAR, 8 * _FAR):
        if not found or not (seen := _observed(u, far)):
            continue
        n, sign, first, second = seen
        scored = []
        for edge in found:
            slope = float(edge.slope)
            limit = 2 * (second - slope * log(2 * n)) - (first - slope * log(n))
            drift = abs(second - first - slope * log(2))
            for root, f, m in edge.roots:
                if root.turns == (0 if sign > 0 else 0.5):
                    top = edge is found[0] and not root.high < edge.roots[0][0].low
                    error = abs(limit - float(root.size.log())) + drift * (not top)
                    scored.append((error, edge, root, f, m, top))
        scored.sort(key=lambda item: item[0])
        errors = [item[0] for item in scored] + [inf, inf]
        if errors[0] < _NEAR and errors[1] > 8 * errors[0] and (scored[0][-1] or far >= _FAR):
            return scored[0][1:]
        if far > _FAR and errors[0] < 0.7:
            return scored[0][1:]
    raise Obstacle(f"the ratio of consecutive terms of {u.name} does not follow one real root")


def _times(a: Sequence[Number], b: Sequence[Number], length: int) -> list[Number]:
    return [sum(map(mul, a, b[k::-1])) for k in range(length)]


class Ratio:
    """The series for one ``q``. It is ``complete`` once it is known that there is no next term."""

    def __init__(self, u: Recurrence, slope: Fraction, lead: Number, m: int, q: int) -> None:
        self.u, self.q, self.power = u, q, int(slope * q)
        self.field, self.coefficients, self.multiplicity = lead.parent(), [lead], m
        self.complete = False
        self._order = 0  # of the last term of the residual that was made to vanish
        self._linear: Number | None = None  # the slope of the residual in a term, if it is fixed
        self._binomials: dict[tuple[int, int, int], list[Number]] = {}
        self.is_multiple = m > 1
        self._top = max(q * p.degree() + i * self.power for i, p in enumerate(u.coefficients) if p)

    def _binomial(self, j: int, k: int, length: int) -> list[Number]:
        """Return the coefficients of `(1 + j/n)^{(p-k)/q}`, in powers of `1/n`."""
        if (j, k, length) not in self._binomials:
            e, series = QQ((self.power - k, self.q)), [QQ(1)]
            for i in range((length - k - 1) // self.q):
                series.append(series[-1] * (e - i) * j / (i + 1))
            self._binomials[j, k, length] = series
        return self._binomials[j, k, length]

    def _residual(self, coefficients: Sequence[Number], length: int) -> list[Number]:
        """Return the recurrence at the product of these ratios, by Horner's rule."""
        q, zero = self.q, self.field.zero()
        total = [zero] * length
        for j, p in reversed(list(enumerate(self.u.coefficients))):
            tick()
            if any(total):
                moved = [zero] * length
                for k, c in enumerate(coefficients[:length]):
                    for i, b in enumerate(self._binomial(j, k, length) if c else ()):
                        moved[k + q * i] += c * b
                total = _times(total, moved, length)
            for i, c in enumerate(p.list()):
                if 0 <= (k := self._top - q * i - j * self.power) < length:
                    total[k] += embed(c, self.field)
        return total

    def extend(self, count: int) -> None:
        """Find ``count`` terms, if there are so many."""
        while len(self.coefficients) < count and not self.complete:
            if self._linear is not None:
                k = len(self.coefficients)
                residual = self._residual([*self.coefficients, self.field.zero()], k + 1)
                self.coefficients.append(-residual[k] * self._linear)
            else:
                self._branch()

    def _branch(self) -> None:
        """Find the next term, from the lowest term of the residual as a polynomial in it."""
        m, field = self.multiplicity, self.field
        length = self._order + m + 1
        samples = [self._residual([*self.coefficients, field(c)], length) for c in range(m + 1)]
        order = next((k for k in range(length) if any(row[k] for row in samples)), None)
        if order is None:  # any term will do: the solutions differ by a power of n from here on
            self._order += 1
            self.coefficients.append(field.zero())
            return
        points = [(field(c), row[order]) for c, row in enumerate(samples)]
        lowest = ring(field).lagrange_polynomial(points)
        if lowest.degree() == 1 and not self.is_multiple:
            self._linear = ~lowest[1]
        reals = [
            (root.value.real(), f, k)
            for f, k in (factored(lowest) if lowest.degree() > 1 else [])
            for root in isolated_roots(field, f, 128)
            if root.turns in (0, 0.5)
        ]
        if lowest.degree() == 1:
            c, self.multiplicity = -lowest[0] / lowest[1], 1
        elif reals:
            s = real(self.coefficients[0], 53).sign()
            near, f, self.multiplicity = max(reals, key=lambda item: s * item[0])
            self.field, c = exact_root(f, near)
            self.coefficients = [embed(x, self.field) for x in self.coefficients]
        else:
            self.complete = True
            return
        self._order = order
        self.coefficients.append(c)

    def is_finite(self) -> bool:
        """Say whether the series has ended, or seems to go on with zeros."""
        return self.complete or not any(self.coefficients[len(self.coefficients) // 2 :])

    def polynomial(self, count: int) -> Poly:
        """Return the first terms as a polynomial in `x`."""
        self.extend(count)
        return ring(self.field)(self.coefficients[:count])

    def limit(self) -> Poly:
        r"""Return `\sum_j m_j(\infty) S^j`, whose roots are the others on the edge over this."""
        q, lead = self.q, self.coefficients[0]
        edge = [
            embed(p.leading_coefficient(), self.field) * lead**i
            if p and q * p.degree() + i * self.power == self._top
            else 0
            for i, p in enumerate(self.u.coefficients)
        ]
        R = PolynomialRing(self.field, "S")
        return embed_polynomial(R(edge) // R([-1, 1]), self.field)


def ratio_of(u: Recurrence, edge: Edge, root: Any, f: Poly, m: int) -> Ratio:
    """Return the series that starts with this root, in the least power of `n` that parts it."""
    _, lead = exact_root(f, root.value.real())
    for k in range(1, min(m, 4) + 1):
        ratio = Ratio(u, edge.slope, lead, m, k * edge.slope.denominator)
        while ratio.multiplicity > 1 and not ratio.complete and len(ratio.coefficients) <= ratio.q:
            ratio.extend(len(ratio.coefficients) + 1)
        if ratio.multiplicity == 1 and ratio.q <= 12:
            return ratio
    raise Obstacle(
        f"the ratio of consecutive terms of {u.name} has no series: its root is multiple, and "
        "the solutions that belong to it oscillate or differ by logarithms"
    )
