"""
Hypergeometric terms in n and k, with rational coefficients.

g is the Gamma function, and at a pole its residue. So g(0) = g(1) = 1, and
g(z+1) = z g(z) for z != 0.
"""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from itertools import product, zip_longest
from math import prod
from typing import Any, NamedTuple

from .evaluating import plainest
from .polynomials import ONE, ZERO, Poly, horner, n, poly

Affine = tuple[Any, Any, Any]  # a n + b k + c
ALONG_N, ALONG_K, NOWHERE, ITSELF = (1, 0, 0), (0, 1, 0), (0, 0, 0), (0, 1)


class Plane:
    """A polynomial in n and k, by powers of k."""

    def __init__(self, *rows: Poly) -> None:
        self.rows = list(rows)
        while self.rows and not self.rows[-1]:
            self.rows.pop()

    def __getitem__(self, j: int) -> Poly:
        return self.rows[j] if 0 <= j < len(self.rows) else ZERO

    def __add__(self, other: Any) -> Plane:
        rows = other.rows if isinstance(other, Plane) else [poly(other)]
        return Plane(*(p + q for p, q in zip_longest(self.rows, rows, fillvalue=ZERO)))

    def __mul__(self, other: Any) -> Plane:
        rows = other.rows if isinstance(other, Plane) else [poly(other)]
        total = [ZERO] * (len(self.rows) + len(rows))
        for (i, p), (j, q) in product(enumerate(self.rows), enumerate(rows)):
            total[i + j] = total[i + j] + p * q if total[i + j] else p * q
        return Plane(*total)

    __radd__, __rmul__ = __add__, __mul__

    def differs(self, other: Plane) -> bool:
        return bool((self + other * -1).rows)


def plane_of(z: Affine, q: Any = ITSELF) -> Plane:
    """The polynomial with the coefficients q, at a form."""
    x = Plane(n * z[0] + z[2], poly(z[1]))
    return x if q is ITSELF else Plane() + horner(q, x)


def affine_at(z: Affine, row: Any, column: Any) -> Any:
    return z[0] * row + z[1] * column + z[2]


def affine_sum(z: Affine, w: Affine, times: int = 1, plus: Any = 0) -> Affine:
    return z[0] + times * w[0], z[1] + times * w[1], z[2] + times * w[2] + plus


def nudged(z: Affine, c: Any) -> Affine:
    return z[0], z[1], z[2] + c


def affine_after(z: Affine, row: Affine, column: Affine) -> Affine:
    a, b, _ = z
    return a * row[0] + b * column[0], a * row[1] + b * column[1], affine_at(z, row[2], column[2])


def exponents(first: Any, second: Any, times: int = 1) -> dict[Any, int]:
    total = {x: first.get(x, 0) + times * second.get(x, 0) for x in {**first, **second}}
    return {x: e for x, e in total.items() if e}


def multiplied_out(factors: dict[Any, int]) -> Plane:
    """The product of factors (q, z) with exponents that are not negative."""
    parts = (p for (q, z), e in factors.items() for p in [plane_of(z, q)] * e)
    return prod(sorted(parts, key=lambda p: len(p.rows)), start=Plane(ONE))


class Hyper(NamedTuple):
    """top x^n y^k times powers of factors q(z) and of values g(z); or 0 where a binomial is."""

    top: Plane
    factors: dict[Any, int] = {}
    gammas: dict[Affine, int] = {}
    x: Fraction = Fraction(1)
    y: Fraction = Fraction(1)
    zeros: frozenset[tuple[Affine, Affine]] = frozenset()

    def kind(self) -> Any:
        return frozenset(self.gammas.items()), self.x, self.y, self.zeros

    def times(self, t: Hyper) -> Hyper:
        factors, gammas = exponents(self.factors, t.factors), exponents(self.gammas, t.gammas)
        return Hyper(
            self.top * t.top, factors, gammas, self.x * t.x, self.y * t.y, self.zeros | t.zeros
        )

    def scaled(self, p: Any) -> Hyper:
        return Hyper(self.top * p, *self[1:])

    def is_cut(self, row: int, column: int) -> bool:
        values = ([affine_at(z, row, column) for z in pair] for pair in self.zeros)
        return any(j < 0 or (x % 1 == 0 and 0 <= x < j) for x, j in values)

    def after(self, row: Affine, column: Affine) -> Hyper:
        """Substitute, forget the zeros, and shift each g until its constant term is in [0, 1)."""
        a, b, unit = (self.x**i * self.y**j for i, j in zip(row, column))
        pending = [(q, affine_after(z, row, column), e) for (q, z), e in self.factors.items()]
        gammas: Counter[Affine] = Counter()
        for z, e in self.gammas.items():
            z = affine_after(z, row, column)
            steps = z[2] // 1
            gammas[z := nudged(z, -steps)] += e
            ws = (nudged(z, t) for t in range(min(0, steps), max(0, steps)))
            pending += [(ITSELF, w, e if steps > 0 else -e) for w in ws if any(w)]
        factors: Counter[Any] = Counter()
        for q, z, e in pending:
            if not (lead := z[1] or z[0]):
                unit *= Fraction(horner(q, z[2])) ** e
                continue
            if q is ITSELF and lead != 1:
                unit, z = unit * Fraction(lead) ** e, tuple(plainest(Fraction(c, lead)) for c in z)
            factors[q, z] += e
        rows = [p.shift(row[2]) for p in self.top.rows]
        if row[0] != 1:
            rows = [
                Poly([[c * row[0] ** i for i, c in enumerate(s)] for s in p.parts], p.den)
                for p in rows
            ]
        top = Plane(*rows) if column == ALONG_K else plane_of(column, rows)
        kept = {z: e for z, e in gammas.items() if e and any(z)}
        return Hyper(top * unit, exponents(factors, {}), kept, a, b)


def gathered(terms: Any) -> list[Hyper]:
    """The sums of the terms of each kind, without those that are zero."""
    kinds: dict[Any, list[Hyper]] = {}
    for t in terms:
        if t.top.rows:
            kinds.setdefault(t.kind(), []).append(t)
    sums = []
    for ts in kinds.values():
        common = {
            f: min(t.factors.get(f, 0) for t in ts) for f in {f for t in ts for f in t.factors}
        }
        tops = (t.top * multiplied_out(exponents(t.factors, common, -1)) for t in ts)
        sums.append(Hyper(sum(tops, Plane()), exponents(common, {}), *ts[0][2:]))
    return [t for t in sums if t.top.rows]
