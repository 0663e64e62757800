"""Rational functions of the index and the parameter, in lowest terms, without Singular."""

from __future__ import annotations

from functools import lru_cache, reduce
from typing import Any

from ...kernel.polynomials import content, shifted
from ...runtime.deadline import tick
from ...runtime.sagemath import QQ, ZZ, Number, Poly, PolynomialRing

_INTEGRAL = PolynomialRing(ZZ, "n")
_FACTORED_UP_TO = 400  # coefficients
_GENERIC = QQ(10007)  # a value of the parameter


def at(p: Poly, x: Number) -> Poly:
    """Return the polynomial in the index that ``p`` is at a value of the parameter."""
    return PolynomialRing(p.base_ring().base_ring(), "n")([c(x) for c in p.list()])


def size(p: Poly) -> int:
    """Return the number of coefficients."""
    return sum(c.degree() + 1 for c in p.list())


def _common_part(coefficients: list[Poly]) -> Poly:
    total = coefficients[0].parent().zero()
    for c in sorted(filter(None, coefficients), key=lambda c: c.degree()):
        if (total := total.gcd(c)).degree() == 0:
            break
    return total


def _digits(value: Any, bits: int) -> list[Any]:
    found, half = [], ZZ.one() << bits - 1
    while value:
        value, digit = (value + half).quo_rem(2 * half)
        found.append(digit - half)
    return found


def exact_quotient(p: Poly, q: Poly) -> Poly | None:
    """Return ``p / q`` if that is a polynomial."""
    rest, (*lower, lead), found = p.list(), q.list(), []
    while len(rest) > len(lower):
        c, remainder = rest.pop().quo_rem(lead)
        if remainder:
            return None
        found.append(c)
        for i, b in enumerate(lower, len(rest) - len(lower)):
            rest[i] -= c * b
    return None if any(rest) else p.parent()(found[::-1])


def gcd(p: Poly, q: Poly) -> Poly:
    """Return a greatest common divisor, from the values at a huge value of the parameter."""
    tick()
    ring = p.parent()
    common = ring([_common_part(p.list() + q.list())])
    if min(p.degree(), q.degree()) < 1 or at(p, _GENERIC).gcd(at(q, _GENERIC)).degree() < 1:
        return common if p and q else p + q
    if ring.base_ring().base_ring() is QQ:
        p, q = (f * ~content(f.list()) for f in (p, q))
        height = max(abs(x.numerator()) for f in (p, q) for c in f.list() for x in c.list())
        for bits in (2 * height.nbits() + 32, 8 * height.nbits() + 256):
            a, b = (_INTEGRAL(at(f, QQ(1 << bits))) for f in (p, q))
            parts = [ring.base_ring()(_digits(c, bits)) for c in a.gcd(b).list()]
            extra = _common_part(parts)
            g = ring([c // extra for c in parts])
            if exact_quotient(p, g) is not None and exact_quotient(q, g) is not None:
                return g * common
    return p.gcd(q)


def normal(p: Poly) -> tuple[Number, Poly]:
    """Write ``p`` as a number times a polynomial that all its multiples share."""
    unit = p.leading_coefficient().leading_coefficient()
    unit *= content((p * ~unit).list())
    return unit, p * ~unit


@lru_cache(maxsize=4096)
def _factors(ring: Any, p: Poly) -> tuple[tuple[Poly, int], ...]:
    inner = ring.base_ring()
    common = _common_part(p.list())
    if inner.base_ring() is not QQ:
        parts = [(ring([common]), 1), (ring([c // common for c in p.list()]), 1)]
        return tuple((f, k) for f, k in parts if size(f) > 1 or f.degree() > 0)
    found = [(ring([f]), k) for f, k in common.factor()]
    p = ring([c // common for c in p.list()])
    width = max(c.degree() for c in p.list()) + 1
    alone = _common_part([inner([c[j] for c in p.list()]) for j in range(width)])
    found += [(ring(f.list()), k) for f, k in alone.factor()]  # the factors in the index alone
    p = exact_quotient(p, ring(alone.list()))
    if p.degree() > 1 and size(p) <= _FACTORED_UP_TO and not at(p, _GENERIC).is_irreducible():
        x, y = (PolynomialRing(QQ, name).gen().__pari__() for name in "xy")
        whole: Any = sum(c.__pari__().subst(x, y) * x**i for i, c in enumerate(p.list()))
        for f, k in zip(*whole.factor()):
            rows = (f.polcoef(i, x) for i in range(int(f.poldegree(x)) + 1))
            found.append((ring([inner([QQ(c) for c in row.Vecrev()]) for row in rows]), int(k)))
    elif p.degree() > 0:
        found.append((p, 1))
    return tuple(found)


def factors(p: Poly) -> tuple[Number, list[tuple[Poly, int]]]:
    """Return a unit and powers whose product is ``p``. They are irreducible if that is cheap."""
    found = [(normal(f)[1], k) for f, k in _factors(p.parent(), p)]
    unit = p.leading_coefficient().leading_coefficient()
    for f, k in found:
        unit /= f.leading_coefficient().leading_coefficient() ** k
    return unit, sorted(found, key=lambda pair: (pair[0].degree() == 0, size(pair[0])))


def square_root(p: Poly) -> Poly | None:
    """Return a polynomial whose square is ``p``, if one is found."""
    if not p:
        return p
    if not at(p, _GENERIC).is_square():
        return None
    unit, powers = factors(p)
    if any(k % 2 for _, k in powers) or not unit.is_square():
        return None
    return reduce(lambda a, b: a * b, (f ** (k // 2) for f, k in powers), p.parent()(unit.sqrt()))


class Rational:
    """``top / bottom``, polynomials in the index over those in the parameter."""

    __slots__ = ("_hash", "_sections", "bottom", "top")

    def __init__(self, top: Poly, bottom: Poly | None = None, reduced: bool = False) -> None:
        if bottom is None or (bottom and not top):
            bottom = top.parent().one()
        elif not bottom:
            raise ZeroDivisionError
        elif not bottom.is_one():
            top, bottom = (top, bottom) if reduced else _cancelled(top, bottom)
            unit, bottom = normal(bottom)
            top *= ~unit
        self.top, self.bottom = top, bottom
        self._sections: dict[Number, tuple[Poly, Poly]] = {}
        self._hash: int | None = None

    def _like(self, x: Any) -> Rational:
        return x if isinstance(x, Rational) else Rational(self.top.parent()(x))

    def __bool__(self) -> bool:
        return bool(self.top)

    def __eq__(self, other: object) -> bool:
        other = self._like(other)
        return bool(self.top == other.top and self.bottom == other.bottom)

    def __hash__(self) -> int:
        if self._hash is None:
            self._hash = hash((self.top, self.bottom))
        return self._hash

    def __repr__(self) -> str:
        return f"({self.top})/({self.bottom})"

    def __neg__(self) -> Rational:
        return Rational(-self.top, self.bottom, True)

    def __add__(self, other: Any) -> Rational:
        other = self._like(other)
        if self.bottom == other.bottom:
            return Rational(self.top + other.top, self.bottom)
        a, b = _cancelled(self.bottom, other.bottom)
        return Rational(self.top * b + other.top * a, self.bottom * b, a is self.bottom)

    def __sub__(self, other: Any) -> Rational:
        return self + -self._like(other)

    def __mul__(self, other: Any) -> Rational:
        other = self._like(other)
        (a, d), (c, b) = _cancelled(self.top, other.bottom), _cancelled(other.top, self.bottom)
        return Rational(a * c, b * d, True)

    __radd__, __rmul__ = __add__, __mul__

    def __invert__(self) -> Rational:
        return Rational(self.bottom, self.top, True)

    def __truediv__(self, other: Any) -> Rational:
        return self * ~self._like(other)

    def __call__(self, n: int, x: Number) -> Number:
        if x not in self._sections:
            self._sections[x] = at(self.top, x), at(self.bottom, x)
        top, bottom = self._sections[x]
        return top(n) / bottom(n)

    def size(self) -> int:
        """Return the number of coefficients."""
        return size(self.top) + size(self.bottom)

    def shifted(self, c: int, a: int = 1) -> Rational:
        """Return the function at the index `a n + c`."""
        if a == 1:
            return Rational(shifted(self.top, c), shifted(self.bottom, c), True)
        index = self.top.parent()([c, a])
        top, bottom = (index.parent()(p(index)) for p in (self.top, self.bottom))
        return Rational(top, bottom, True)

    def at(self, x: Number | None) -> Rational:
        """Return the function of the index at a value of the parameter, or else at infinity."""
        ring, both = self.top.parent(), (self.top, self.bottom)
        degree = max(c.degree() for p in both for c in p.list())
        top, bottom = (ring([c[degree] if x is None else c(x) for c in p.list()]) for p in both)
        return Rational(top, bottom)

    def degree(self) -> int:
        """Return the degree in the index."""
        return int(self.top.degree() - self.bottom.degree())

    def coefficient(self, k: int) -> Rational:
        """Return the limit of the function over `n^k`, given that it is finite."""
        ring = self.top.parent()
        top = ring([self.top.leading_coefficient()] if self.degree() == k else [])
        return Rational(top, ring([self.bottom.leading_coefficient()]))

    def square_root(self) -> Rational | None:
        """Return a rational function whose square this is, if one is found."""
        root = square_root(self.top * self.bottom)
        return None if root is None else Rational(root, self.bottom)


def _cancelled(p: Poly, q: Poly) -> tuple[Poly, Poly]:
    if not p or any(f.degree() == 0 == f[0].degree() for f in (p, q)):
        return p, q
    g = gcd(p, q)
    return (
        (p, q) if g.degree() == 0 == g[0].degree() else (exact_quotient(p, g), exact_quotient(q, g))
    )
