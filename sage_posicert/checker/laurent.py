"""Laurent series of which finitely many terms are known, and those of the generators of a tower."""

from __future__ import annotations

from fractions import Fraction
from math import prod
from typing import Any

from .checks import Rejected
from .polynomials import ONE, ZERO, Poly, poly, sign
from .towers import TowerElement


def sliced(p: Poly, first: int, end: int) -> Poly:
    """The terms of p from the degree first, which may be negative, and before end, moved to 0."""
    parts = [[0] * -first + a[max(first, 0) : max(end, 0)] for a in p.parts]
    return Poly(parts, p.den)


class Laurent:
    """t^low digits(t) + O(t^precision), where digits has a constant term or is zero."""

    def __init__(self, digits: Poly, low: int, precision: int) -> None:
        size = precision - low
        zeros = min([size, *(next(k for k, c in enumerate(a) if c) for a in digits.parts if a)])
        self.digits, self.low, self.precision = sliced(digits, zeros, size), low + zeros, precision
        self.known = size - zeros

    def __getitem__(self, k: int) -> Poly:
        if k >= self.precision:
            raise Rejected("enough terms of a series are known")
        return self.digits[k - self.low]

    def __add__(self, other: Laurent) -> Laurent:
        low, end = min(self.low, other.low), min(self.precision, other.precision)
        a, b = (sliced(f.digits, low - f.low, end - f.low) for f in (self, other))
        return Laurent(a + b, low, end)

    def __mul__(self, other: Laurent) -> Laurent:
        low, known = self.low + other.low, min(self.known, other.known)
        return Laurent(self.digits * other.digits, low, low + known)

    def derivative(self) -> Laurent:
        digits = self.digits * self.low + sliced(self.digits.derivative(), -1, self.known)
        return Laurent(digits, self.low - 1, self.precision - 1)

    def inverse(self) -> Laurent:
        g, size = ONE / self[self.low], 1
        while size < self.known:  # Newton's iteration
            size = min(2 * size, self.known)
            g = sliced(g * 2 - g * sliced(sliced(self.digits, 0, size) * g, 0, size), 0, size)
        return Laurent(g, -self.low, self.known - self.low)

    def inside(self, a: Any, b: Any, weight: Any = lambda k: 1) -> Laurent:
        """The hypergeometric series of this one, with its term k multiplied by weight(k)."""
        if self.low < 1:
            raise Rejected("the argument of a series vanishes at 0")
        f, total = sliced(self.digits, -self.low, self.known), ZERO
        for k in reversed(range(-(-self.precision // self.low))):
            ratio = prod((c + k for c in a), start=ONE) / prod((c + k for c in b), start=k + 1)
            size = self.precision - k * self.low
            total = sliced(total * ratio * sliced(f, 0, size), 0, size) + weight(k)
        return Laurent(total, 0, self.precision)

    def root(self, q: int, roots: list[Poly]) -> Laurent:
        lead = self[self.low]
        fitting = [c for c in (ONE, *roots) if not c**q - lead and sign(c) > 0]
        if self.low % q or not fitting:
            raise Rejected("a root is a series, and its first coefficient is given")
        unit = Laurent(ONE - self.digits / lead, 0, self.known).inside([poly(Fraction(-1, q))], [])
        return Laurent(unit.digits * fitting[0], self.low // q, self.low // q + self.known)


def expansion_in(generators: Any, size: int, q: int, roots: list[Poly], unknown: Any) -> Any:
    """Expand all the generators in x^(1/q), and return the function that expands an element."""
    powers: dict[tuple[int, ...], Laurent] = {(): Laurent(ONE, 0, size)}

    def expand(f: TowerElement) -> Laurent:
        terms = []
        for a, p in f.terms:
            for k, i in enumerate(a):
                if a[: k + 1] not in powers:
                    powers[a[: k + 1]] = powers[a[:k]] * powers[i,]
            spread = Poly([[y for c in cs for y in (c, *[0] * (q - 1))] for cs in p.parts], p.den)
            terms.append(Laurent(spread, 0, q * p.valuation() + size) * powers[a])
        return sum(terms[1:], terms[0]) if terms else Laurent(ZERO, 0, size)

    for i, (kind, data, argument) in enumerate(generators):
        f = expand(argument)
        if kind == "unknown":
            y, unknown = unknown, unknown.derivative()
        elif kind == "inverse":
            y = f.inverse()
        elif kind == "root":
            y = f.root(data, roots)
        elif kind == "log":  # log(1 - g) is the sum of -g^k / k
            g = f * Laurent(-ONE, 0, size) + powers[()]
            y = g.inside([ONE], [], lambda k: k and Fraction(-1, k))
        else:
            a, b, j = data or ([], [], 0)
            y = f.inside(a, b, lambda k, j=j: k**j)
        powers[i,] = y
    return expand
