"""Polynomials in n over Q(alpha), and their signs. A number is a constant polynomial."""

from __future__ import annotations

from fractions import Fraction
from itertools import product, zip_longest
from math import gcd
from typing import Any

from .checks import require

Ints = list[int]  # a polynomial with integer coefficients, the constant first


class Field:
    """alpha is the root of the monic polynomial f that lies between low and high."""

    f: Ints = [0, 1]
    low = high = Fraction(0)


def add(a: Ints, b: Ints, c: int = 1) -> Ints:
    total = [x + c * y for x, y in zip_longest(a, b, fillvalue=0)]
    while total and not total[-1]:
        total.pop()
    return total


def horner(a: Any, x: Any) -> Any:
    total = 0
    for c in reversed(a):
        total = total * x + c
    return total


def pack(a: Ints, bits: int) -> int:
    """The value of a at 2^bits."""
    half = len(a) // 2
    return pack(a[:half], bits) + (pack(a[half:], bits) << bits * half) if half else sum(a)


def unpack(x: int, bits: int, count: int) -> Ints:
    """The digits of x in base 2^bits, each of the least absolute value."""
    if count == 1:
        return [x]
    size = bits * (count // 2)
    high = (x + (1 << size - 1)) >> size
    return unpack(x - (high << size), bits, count // 2) + unpack(high, bits, count - count // 2)


def height(a: Ints) -> int:
    return max(map(int.bit_length, a), default=0) + len(a).bit_length() + 2


def multiply(a: Ints, b: Ints) -> Ints:
    if min(len(a), len(b)) > 6:
        bits = height(a) + height(b)
        return unpack(pack(a, bits) * pack(b, bits), bits, len(a) + len(b) - 1)
    total = [0] * (len(a) + len(b) - 1) if a and b else []
    for (i, x), (j, y) in product(enumerate(a), enumerate(b)):
        total[i + j] += x * y
    return total


class Poly:
    """The sum of parts[j](n) alpha^j, over the positive integer den."""

    def __init__(self, parts: list[Ints], den: int = 1) -> None:
        self.parts = parts = [add(a, []) if a and not a[-1] else a for a in parts]
        while len(parts) >= len(Field.f) or (parts and not parts[-1]):
            top = parts.pop()
            for j, c in enumerate(Field.f[:-1] if top else (), len(parts) + 1 - len(Field.f)):
                parts[j] = add(parts[j], top, -c)
        common = gcd(den, *(x for a in parts for x in a)) if den > 1 else 1
        if common > 1:
            self.parts = [[x // common for x in a] for a in parts]
        self.den, self.degree = den // common, max(map(len, parts), default=0) - 1

    def __bool__(self) -> bool:
        return bool(self.parts)

    def __add__(self, other: Any, c: int = 1) -> Poly:
        other = poly(other)
        common = gcd(self.den, other.den)
        x, y = other.den // common, self.den // common
        mine = self.parts if x == 1 else [[x * k for k in a] for a in self.parts]
        pairs: Any = zip_longest(mine, other.parts, fillvalue=[])
        return Poly([add(a, b, c * y) for a, b in pairs], self.den * x)

    def __sub__(self, other: Any) -> Poly:
        return self.__add__(other, -1)

    def __mul__(self, other: Any) -> Poly:
        other = poly(other)
        parts: list[Ints] = [[] for _ in (*self.parts, *other.parts[1:])]
        for (i, a), (j, b) in product(enumerate(self.parts), enumerate(other.parts)):
            parts[i + j] = add(parts[i + j], multiply(a, b)) if parts[i + j] else multiply(a, b)
        return Poly(parts, self.den * other.den)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Poly:
        return self * -1

    def __pow__(self, k: int) -> Poly:
        return (self * self) ** (k // 2) * (self if k % 2 else 1) if k > 1 else [ONE, self][k]

    def __truediv__(self, x: Any) -> Poly:
        """Divide by a number."""
        x, e = poly(x), len(Field.f) - 1
        require(x, "no divisor is zero")
        if len(x.parts) == 1:
            return self * Fraction(x.den, x.parts[0][0])
        rows = [x * Poly([[]] * j + [[1]]) for j in range(e)]
        first = inverse([[Poly(y.parts[j : j + 1], y.den) for j in range(e)] for y in rows])[0]
        return self * sum(c * Poly([[]] * j + [[1]]) for j, c in enumerate(first))

    def __getitem__(self, k: int) -> Poly:
        return Poly([a[k : k + 1] for a in self.parts] if k >= 0 else [], self.den)

    def __call__(self, x: Any) -> Poly:
        if isinstance(x, int):
            return Poly([[horner(a, x)] for a in self.parts], self.den)
        return poly(horner(self.list(), x))

    def list(self) -> Any:
        return [self[k] for k in range(self.degree + 1)]

    def shift(self, k: int) -> Poly:
        """p(n + k)."""
        parts = [a[:] for a in self.parts]
        for a in parts if k else ():
            for i in range(len(a)):
                for j in reversed(range(i, len(a) - 1)):
                    a[j] += k * a[j + 1]
        return Poly(parts, self.den)

    def derivative(self) -> Poly:
        return Poly([[k * c for k, c in enumerate(a)][1:] for a in self.parts], self.den)

    def valuation(self) -> int:
        return next(k for k, c in enumerate(self.list()) if sign(c))


def poly(x: Any) -> Poly:
    return x if isinstance(x, Poly) else Poly([[x.numerator]], x.denominator)


ZERO, ONE, n = Poly([]), Poly([[1]]), Poly([[0, 1]])
Table = list[list[Poly]]


def enclose(x: Poly, bits: int) -> tuple[Fraction, Fraction]:
    """
    A centre and a radius, of at most 2^-bits times the centre, between which the number x lies.
    """
    c = [a[0] if a else 0 for a in x.parts]
    while True:
        slope = [k * abs(y) for k, y in enumerate(c)][1:]
        error = horner(slope, max(abs(Field.low), abs(Field.high))) * (Field.high - Field.low)
        centre = Fraction(horner(c, Field.low) if slope else sum(c))
        if error * 2**bits <= abs(centre):
            return centre / x.den, error / x.den
        # By Liouville's bound, a number that is still not told from 0 is 0 in disguise.
        known, e = int(1 / (Field.high - Field.low)).bit_length(), len(Field.f)
        if known > bits + e * (height(c) + e * height(Field.f)):
            raise ValueError("the polynomial of the field must be irreducible")
        below = horner(Field.f, Field.low) < 0
        for _ in range(known // 2 + 16):
            middle = (Field.low + Field.high) / 2
            if (horner(Field.f, middle) < 0) == below:
                Field.low = middle
            else:
                Field.high = middle


def sign(x: Poly) -> int:
    value = enclose(x, 1)[0] if len(x.parts) > 1 else x.parts[0][0] if x else 0
    return (value > 0) - (value < 0)


def signs(p: Poly, N: int, end: int | None = None) -> set[int]:
    """
    The signs of p at the integers from N on, and before end; by Descartes' rule and bisection.
    """
    moved = test = p.shift(N)
    if end == N + 1 or p.degree < 1:
        return {sign(moved[0])}
    if end is not None:
        scaled = [c * (end - N) ** k for k, c in enumerate(moved.list())]
        test = poly(horner(scaled[::-1], n)).shift(1)
    if sign(moved[0]) and not {sign(c) for c in test.list()} >= {-1, 1}:
        return {sign(moved[0])}
    middle = N + abs(N) + 1 if end is None else (N + end) // 2
    return signs(p, N, middle) | signs(p, middle, end)


def inverse(A: Table) -> Table:
    d = len(A)
    rows = [row + [poly(int(i == j)) for j in range(d)] for i, row in enumerate(A)]
    for i in range(d):
        rows[i:] = sorted(rows[i:], key=lambda row: not row[i])
        unit = ONE / rows[i][i]
        pivot = [x * unit for x in rows[i]]
        rows = [[x - row[i] * y for x, y in zip(row, pivot)] if row[i] else row for row in rows]
        rows[i] = pivot
    return [row[d:] for row in rows]
