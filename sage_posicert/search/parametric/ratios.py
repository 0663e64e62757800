"""
Rational functions near the ratio `u(n+1)/u(n)` of a sequence, for all values of the parameter.

An expansion in `1/n` fails near a value at which two characteristic roots meet. A rational function
that also agrees with the first few ratios stays close there, so these are offered too.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property

from ...kernel.fields import sign
from ...runtime.deadline import tick
from ...runtime.sagemath import QQ, Number, Poly
from .ledger import Ledger
from .rational import Rational, factors


class Ratios:
    """Guesses for the sequence ``name``, with ``u(n+d) = sum(c[i] * u(n+i))`` and perhaps more."""

    def __init__(self, ledger: Ledger, name: str) -> None:
        self.ledger, self.name, self.one = ledger, name, ledger.one
        self.order = d = ledger.expander.rules[name].order
        step = ledger.term((name, 1, d), 0)
        self.c = [step.get(((name, 1, i),), self.one * 0) for i in range(d)]
        self.n = Rational(ledger.expander.ring.gen())
        slopes = [-(-c.degree() // (d - i)) for i, c in enumerate(self.c) if c]
        self.slope = max(slopes, default=0)  # the ratio grows like this power of n
        self.limits = [c.coefficient(self.slope * (d - i)) for i, c in enumerate(self.c)]
        self._series: list[Rational] = []
        self._interpolants: dict[int, list[Rational]] = {}

    def monomial(self, k: int) -> Rational:
        """Return `n^k`."""
        power = Rational(self.n.top ** abs(k))
        return power if k >= 0 else ~power

    def discriminant(self) -> Rational | None:
        """Return that of the limit of a recurrence of order two."""
        if self.order != 2:
            return None
        return self.limits[1] * self.limits[1] + self.limits[0] * 4

    @cached_property
    def _characteristic(self) -> Poly:
        chi = self.monomial(self.order)
        return sum((-c * self.monomial(i) for i, c in enumerate(self.limits)), chi).top

    def meetings(self) -> list[Number]:
        """Return the rational values of the parameter at which two of three or more roots meet."""
        if (
            not 2 < self.order < 6
            or (chi := self._characteristic).base_ring().base_ring() is not QQ
        ):
            return []
        p = chi.sylvester_matrix(chi.derivative()).determinant()
        return p.roots(multiplicities=False) if p else []

    @cached_property
    def means(self) -> list[tuple[int, Rational]]:
        """The degree of each factor of the characteristic polynomial, and the mean of its roots."""
        ring, found = self.n.top.parent(), []
        for f, _ in factors(self._characteristic)[1]:
            if (d := f.degree()) > 0:
                found.append((d, Rational(ring([-f[d - 1]]), ring([d * f[d]]))))
        return found

    def roots(self) -> list[Rational]:
        """Return the characteristic roots that are rational functions, the largest first."""
        found, last = [], self.limits[-1]
        if (square := self.discriminant()) is not None:
            if (root := square.square_root()) is not None:
                found = [(last + root) / 2, (last - root) / 2]
        else:
            found = [mean for degree, mean in self.means if degree == 1]
        x = self.ledger.weights.points[0]
        with suppress(ZeroDivisionError):
            found.sort(key=lambda r: -abs(float(r(0, x))))
        return [r for r in found if r]

    def _defect(self, rho: Rational) -> Rational:
        total, running = self.one * 0, self.one
        for i, c in enumerate(self.c):
            total, running = total - c * running, running * rho.shifted(i)
        return total + running

    def series(self, terms: int) -> list[Rational]:
        """Return up to so many coefficients of the ratio, by falling powers of the index."""
        if not self._series:
            self._series = self.roots()[:1]
        if not self._series:
            return []
        root, d = self._series[0], self.order
        slope = self.one * d
        for i in reversed(range(1, d)):
            slope = slope * root - self.limits[i] * i
        while slope and len(self._series) < terms:
            defect, k = self._defect(self.truncated(len(self._series))), len(self._series)
            if defect and defect.degree() > self.slope * d - k:
                break
            self._series.append(-defect.coefficient(self.slope * d - k) / slope)
        return self._series[:terms]

    def truncated(self, terms: int) -> Rational:
        """Return the sum of the first terms of the expansion."""
        parts = (c * self.monomial(self.slope - i) for i, c in enumerate(self._series[:terms]))
        return sum(parts, self.one * 0)

    @cached_property
    def exact(self) -> list[tuple[int, Rational]]:
        """The first indices with their ratios."""
        ledger, ring = self.ledger, self.ledger.expander.ring
        start = min(ledger.expander.rules[self.name].given)
        terms = [ledger.value({((self.name, 0, start + j),): self.one}, 0) for j in range(12)]
        return [
            (k, Rational(ring([then[0] * now[1]]), ring([then[1] * now[0]])))
            for k, (now, then) in enumerate(zip(terms, terms[1:]), start)
            if now[0]
        ]

    def interpolant(self, degree: int, terms: int, skip: int = 0) -> Rational | None:
        """Return the function with a denominator of this degree that has these many terms right."""
        ring, top = self.ledger.expander.ring, degree + self.slope
        nodes = self.exact[skip : skip + max(top + degree + 1 - terms, 0)]
        series, field = self.series(terms), ring.base_ring().fraction_field()
        if top < 0 or len(series) < terms or len(nodes) + terms != top + degree + 1:
            return None
        known = [field(c.top[0]) / c.bottom[0] for c in series]
        # The unknowns are the coefficients of the numerator and then of the denominator.
        rows = [
            [-field(int(i == top - j)) for i in range(top + 1)]
            + [known[j - degree + i] if i >= degree - j else field(0) for i in range(degree + 1)]
            for j in range(terms)
        ]
        for k, r in nodes:
            value = field(r.top[0]) / r.bottom[0]
            powers = [field(k**i) for i in range(max(top, degree) + 1)]
            rows.append([-p for p in powers[: top + 1]] + [value * p for p in powers[: degree + 1]])
        for j in range(len(rows)):
            tick()
            rows[j:] = sorted(rows[j:], key=lambda row: not row[j])
            if not rows[j][j]:
                return None
            pivot = [x / rows[j][j] for x in rows[j]]
            rows = [[x - r[j] * y for x, y in zip(r, pivot)] if r[j] else r for r in rows]
            rows[j] = pivot
        solution = [-row[-1] for row in rows] + [field(1)]
        common = ring.base_ring().one()
        for x in solution:
            common = common.lcm(x.denominator())
        entries = [ring.base_ring()(x * common) for x in solution]
        return Rational(ring(entries[: top + 1]), ring(entries[top + 1 :]))

    def _mapped(self, rho: Rational | None) -> Rational:
        """Return the ratio that follows ``rho``, which may be infinite, at order two."""
        return (self.c[1] if rho is None else self.c[1] + self.c[0] / rho).shifted(-1)

    def _simple(self) -> list[Rational]:
        d, lead = self.order, self.c[-1].shifted(1 - self.order)
        unit = self.one * sign(lead(10**6, self.ledger.weights.points[0]) or self.one(0, 0))
        found = [unit, lead, lead / 2, *(r * self.monomial(self.slope) for r in self.roots())]
        found += [self.truncated(len(self.series(2)))]
        found += [r for _, r in self.exact[:2]]
        if d > 2:
            found += [lead * (d - 1) / d, lead / d]
            found += [mean * self.monomial(self.slope) for _, mean in self.means]
        return found

    def guesses(self, effort: int) -> Iterator[Rational]:
        """Yield the functions that are new at this effort."""
        found: list[Rational | None] = []
        if effort == 0:
            found += self._simple()
        elif effort == 1:
            found += [self.truncated(len(self.series(k))) for k in (3, 4)]
            found += [self._mapped(r) for r in self._simple() if r and self.order == 2]
            for r in self._simple():
                found += [r * (self.n + j) / (self.n + j + k) for j, k in ((0, 1), (1, 1), (2, -1))]
            found += [*self.interpolants(1), *self.interpolants(2)]
        return filter(None, found)

    def interpolants(self, degree: int) -> list[Rational]:
        """Return those of a degree that have about as many terms right as they have nodes."""
        if degree not in self._interpolants:
            sizes = range(degree - 1, degree + 3) if degree < 3 else range(degree, degree + 3)
            found = (self.interpolant(degree, terms, skip) for skip in (0, 1) for terms in sizes)
            self._interpolants[degree] = list(filter(None, found))
        return self._interpolants[degree]
