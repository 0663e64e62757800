"""Intervals with binary ends, rounded outwards: arithmetic, log, exp and rational powers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import lru_cache
from math import isqrt
from typing import Any

from .checks import Unclear
from .polynomials import Field, Poly, enclose, height, horner


class Ball:
    """The real numbers from lo 2^e to hi 2^e. The ends keep Ball.bits bits."""

    __slots__ = ("e", "hi", "lo")
    bits = 128
    lo: int
    hi: int
    e: int

    def __init__(self, lo: int, hi: int, e: int = 0) -> None:
        excess = (hi if hi > -lo else lo).bit_length() - Ball.bits
        if excess > 0:
            lo, hi, e = lo >> excess, -(-hi >> excess), e + excess
        self.lo, self.hi, self.e = lo, hi, e

    def __bool__(self) -> bool:
        """Whether it holds a number other than 0."""
        return bool(self.lo or self.hi)

    def side(self) -> int:
        """The sign of all its numbers, or 0 if it holds 0."""
        return (self.lo > 0) - (self.hi < 0)

    def size(self) -> int:
        """Its numbers are less than 2 to this power."""
        return self.e + max(self.hi, -self.lo).bit_length()

    def is_sharp(self, bits: int) -> bool:
        return (self.hi - self.lo) << bits <= abs(self.lo)

    def ends(self, e: int) -> tuple[int, int]:
        """A lower and an upper bound, in units of 2^e."""
        k = self.e - e if self else 0
        return (self.lo << k, self.hi << k) if k >= 0 else (self.lo >> -k, -(-self.hi >> -k))

    def aligned(self, other: Ball) -> tuple[int, int, int, int, int]:
        e = min(self.e, other.e)
        if abs(self.e - other.e) > Ball.bits:
            e = max([e, *(x.size() - Ball.bits - 2 for x in (self, other) if x)])
        return *self.ends(e), *other.ends(e), e

    def hull(self, other: Ball) -> Ball:
        a, b, c, d, e = self.aligned(other)
        return Ball(min(a, c), max(b, d), e)

    def __add__(self, other: Ball) -> Ball:
        a, b, c, d, e = self.aligned(other)
        return Ball(a + c, b + d, e)

    def __neg__(self) -> Ball:
        return Ball(-self.hi, -self.lo, self.e)

    def __sub__(self, other: Ball) -> Ball:
        a, b, c, d, e = self.aligned(other)
        return Ball(a - d, b - c, e)

    def __mul__(self, other: Ball) -> Ball:
        return Ball(*ends_of_product(self, other))

    def __truediv__(self, other: Ball) -> Ball:
        if other.hi < 0:
            return -self / -other
        if other.lo <= 0:
            raise Unclear("a divisor is not zero")
        k = max(0, Ball.bits + other.size() - other.e - self.size() + self.e)
        lo = (self.lo << k) // (other.hi if self.lo > 0 else other.lo)
        hi = -((-self.hi << k) // (other.lo if self.hi > 0 else other.hi))
        return Ball(lo, hi, self.e - other.e - k)

    def __pow__(self, y: Fraction | int) -> Ball:
        p, q = y.numerator, y.denominator
        if q > 1 and not self and p > 0:
            return self
        if q == 2 and self.lo > 0:
            e = self.size() // 2 - Ball.bits
            lo, hi = self.ends(2 * e)
            return Ball(isqrt(lo), isqrt(hi - 1) + 1, e) ** p
        if q > 1:
            return (self.log() * ball_of(y)).exp()
        if p < 2:
            return self if p == 1 else (BALL_ONE / self) ** -p if p else BALL_ONE
        half = (self * self) ** (p // 2)
        return half * self if p % 2 else half

    def log(self) -> Ball:
        if self.lo <= 0:
            raise Unclear("a number under a root or a logarithm is positive")
        low = binary_log(self.lo, self.e, Ball.bits)
        if self.is_sharp(32):
            return low + Ball(0, self.hi - self.lo) / Ball(self.lo, self.lo)
        return low.hull(binary_log(self.hi, self.e, Ball.bits))

    def exp(self) -> Ball:
        if not self or self.size() > 1000:
            if self:
                raise Unclear("an exponent is less than 2^1000")
            return BALL_ONE
        halvings = max(0, self.size() + isqrt(Ball.bits))
        p = Ball.bits + halvings + 16
        lo, hi = self.ends(halvings - p)
        with precision(p):
            y = Ball(near_exp(lo, p)[0], near_exp(hi, p)[1], -p)
            for _ in range(halvings):
                y *= y
        return Ball(y.lo, y.hi, y.e)


BALL_ZERO, BALL_ONE = Ball(0, 0), Ball(1, 1)


@contextmanager
def precision(bits: int) -> Iterator[None]:
    before, Ball.bits = Ball.bits, bits
    try:
        yield
    finally:
        Ball.bits = before


def ends_of_product(x: Ball, y: Ball) -> tuple[int, int, int]:
    a, b, c, d = x.lo, x.hi, y.lo, y.hi
    if c >= 0:
        return a * (c if a >= 0 else d), b * (d if b >= 0 else c), x.e + y.e
    if d <= 0:
        return b * (c if b >= 0 else d), a * (d if a >= 0 else c), x.e + y.e
    return min(a * d, b * c), max(a * c, b * d), x.e + y.e


def ball_dot(xs: Iterable[Ball], ys: Iterable[Ball]) -> Ball:
    terms = [ends_of_product(x, y) for x, y in zip(xs, ys) if (x.lo or x.hi) and (y.lo or y.hi)]
    if not terms:
        return BALL_ZERO
    unit = max([e + (b if b > -a else a).bit_length() for a, b, e in terms]) - Ball.bits - 8
    unit, lo, hi = max(unit, min([e for _, _, e in terms])), 0, 0
    for a, b, e in terms:
        if e >= unit:
            lo, hi = lo + (a << e - unit), hi + (b << e - unit)
        else:
            lo, hi = lo + (a >> unit - e), hi - (-b >> unit - e)
    return Ball(lo, hi, unit)


def ball_horner(p: list[Ball], x: Ball) -> Ball:
    total = BALL_ZERO
    for c in reversed(p):
        total = total * x + c
    return total


def near_exp(x: int, p: int) -> tuple[int, int]:
    """Bounds on exp, for |x| <= 1/2, all in units of 2^-p. Each term is off by less than 2."""
    total, term, k = 0, 1 << p, 0
    while term:
        total += -term if x < 0 and k % 2 else term
        k += 1
        term = (term * abs(x) >> p) // k
    return total - 2 * k - 4, total + 2 * k + 4


@lru_cache(maxsize=64)
def binary_log(m: int, e: int, bits: int) -> Ball:
    """
    log(m 2^e), from that of y in [1, 2]. In units of 2^-p, its repeated square root is off by
    less than 2, so z = (y - 1)/(y + 1) is too, and each term of atanh z by less than 3.
    """
    roots, length = isqrt(bits) // 2 + 1, m.bit_length() - 1
    p = bits + roots + 16
    twos = 0 if (m, e) == (2, 0) else length + e
    y = (m << p) >> twos - e
    for _ in range(roots):
        y = isqrt(y << p)
    z = ((y - (1 << p)) << p) // (y + (1 << p))
    total, k, square = 0, 1, z * z >> p
    while z:
        total, z, k = total + z // k, z * square >> p, k + 2
    rest = Ball(total, total + 2 * k + 4, roots + 1 - p)
    return rest + binary_log(2, 0, bits) * Ball(twos, twos) if twos else rest


@lru_cache(maxsize=32)
def alpha_ball(f: tuple[int, ...], low: Fraction, high: Fraction, bits: int) -> Ball:
    """The root of f between low and high. Newton's steps guess, and changes of sign decide."""
    slope, below, p = [k * c for k, c in enumerate(f)][1:], horner(f, low) < 0, 8

    def at(g: Any, m: int) -> int:
        return int(horner([c << p * (len(g) - 1 - k) for k, c in enumerate(g)], m))

    while True:
        p = 2 * int(1 / (high - low)).bit_length() + 8
        m = round((low + high) * 2 ** (p - 1))
        if high - low <= Fraction(1, 2**bits):
            with precision(bits):
                return ball_of(low).hull(ball_of(high))
        guess, step = m - at(f, m) // (at(slope, m) or 1), 1 << p // 4
        for k in (guess - step, guess + step, m):
            if low < (x := Fraction(k, 2**p)) < high:
                low, high = (x, high) if (at(f, k) < 0) == below else (low, x)


def ball_of(x: Poly | Fraction | int) -> Ball:
    """An exact number, with nearly all the bits."""
    if not isinstance(x, Poly):
        top, bottom = x.numerator, x.denominator
        return Ball(top, top) / Ball(bottom, bottom) if bottom > 1 else Ball(top, top)
    c, bits, e = [a[0] if a else 0 for a in x.parts], Ball.bits, len(Field.f)
    y, work = Ball(sum(c), sum(c)), 1 << (bits + 32).bit_length()
    while len(c) > 1:
        alpha = alpha_ball(tuple(Field.f), Field.low, Field.high, work)
        with precision(work):
            y = ball_horner([Ball(k, k) for k in c], alpha)
        if y.is_sharp(bits):
            break
        if (work := 2 * work) > 4 * (bits + e * (height(c) + e * height(Field.f))):
            enclose(x, bits)  # it refuses a 0 in disguise
    return y / Ball(x.den, x.den) if x.den > 1 else Ball(y.lo, y.hi, y.e)
