"""
Functions of n >= N as series in x = n^(-1/q).

A jet is x^v times a polynomial in x. For each n its coefficients are some numbers in its balls, so
that a wide last ball is a remainder. The first few are known exactly, and do not depend on n.
"""

from __future__ import annotations

from fractions import Fraction
from functools import reduce
from itertools import zip_longest
from typing import Any

from .balls import BALL_ONE, BALL_ZERO, Ball, ball_dot, ball_horner, ball_of
from .checks import Unclear
from .evaluating import plainest, rational_root
from .matrices import dot
from .polynomials import ONE, ZERO, Poly, horner, n, poly, sign


def bits_for(depth: int) -> int:
    return 256 + 8 * depth


def side_of(x: Ball) -> int:
    if not x.side():
        raise Unclear("the leading term outweighs the others from N on")
    return x.side()


def moved_up(p: Poly, k: int, length: int) -> Poly:
    """x^k p, with its negative powers dropped, up to a length."""
    return Poly([([0] * min(k, length) + a[max(0, -k) :])[:length] for a in p.parts], p.den)


class Scale:
    """The range of n, and the lengths of the series: depth exact terms, and T + 1 balls."""

    def __init__(self, N: int, q: int, depth: int, radicals: Any = ()) -> None:
        if N < 2:
            raise Unclear("series in 1/n are used from n = 2 on")
        self.N, self.q, self.depth, self.radicals = N, q, depth, radicals
        self.T, self.x0 = 2 * depth + 6 * q, ball_of(N) ** Fraction(-1, q)
        self.whole = self.x0.hull(BALL_ZERO)
        cuts = [self.x0 * Ball(k, k, -3) for k in range(9)]
        self.pieces = [a.hull(b) for a, b in zip(cuts, cuts[1:])]
        self.indices: dict[tuple[int, int], Jet] = {}
        self.one = self.series(1)

    def series(self, p: Any, v: int = 0) -> Jet:
        """x^v times a number, or a polynomial in x."""
        p = poly(p)
        low = p.valuation() if p else 0
        p = moved_up(p, -low, p.degree + 1)
        return Jet(self, v + low, self.depth, p, [ball_of(c) for c in p.list()])

    def polynomial(self, p: Poly) -> Jet:
        """A polynomial in n."""
        return self.series(horner(p.list()[::-1], n**self.q), -self.q * max(0, p.degree))

    def within(self, x: Ball, v: int = 0) -> Jet:
        """x^v times any function with values in a ball."""
        return Jet(self, v, 0, ZERO, [x])

    def at(self, a: int, b: int) -> Jet:
        """The value of x at the index a n + b."""
        if (a, b) not in self.indices:
            self.indices[a, b] = self.polynomial(n * a + b) ** Fraction(-1, self.q)
        return self.indices[a, b]

    def root(self, c: Poly, k: int) -> Poly | None:
        """The root of order k of a positive number, if it is rational or one of the radicals."""
        near = [] if k == 1 or len(c.parts) > 1 else [poly(rational_root(plainest(c), k))]
        return next((r for r in (c, *near, *self.radicals) if not r**k - c and sign(r) > 0), None)


class Jet:
    """x^v times the polynomial balls, whose first known coefficients are those of exact."""

    def __init__(self, scale: Scale, v: int, known: int, exact: Poly, balls: list[Ball]) -> None:
        known, T = min(known, scale.depth), scale.T
        zeros = min([known, *(next(i for i, c in enumerate(a) if c) for a in exact.parts if a)])
        self.scale, self.v, self.known = scale, v + zeros, known - zeros
        self.exact, self.balls = moved_up(exact, -zeros, self.known), balls[zeros:]
        if len(self.balls) > T + 1:
            self.balls[T:] = [ball_horner(self.balls[T:], scale.whole)]

    def over(self, v: int) -> list[Ball]:
        """The balls of the function over x^v."""
        if self.v < v:
            raise Unclear("a series is as small as is claimed")
        T, gap = self.scale.T, self.v - v
        if gap > 2 * T:
            rest = self.scale.x0 ** (gap - T) * ball_horner(self.balls, self.scale.whole)
            return [BALL_ZERO] * T + [rest.hull(BALL_ZERO)]
        return [BALL_ZERO] * gap + self.balls

    def __add__(self, other: Jet) -> Jet:
        f, g = (self, other) if self.v <= other.v else (other, self)
        known = min(f.known, g.known + g.v - f.v)
        balls = [a + b for a, b in zip_longest(f.balls, g.over(f.v), fillvalue=BALL_ZERO)]
        return Jet(f.scale, f.v, known, f.exact + moved_up(g.exact, g.v - f.v, known), balls)

    def __neg__(self) -> Jet:
        return Jet(self.scale, self.v, self.known, -self.exact, [-c for c in self.balls])

    def __sub__(self, other: Jet) -> Jet:
        return self + -other

    def __mul__(self, other: Jet) -> Jet:
        (a, b), known = sorted((self.balls, other.balls), key=len), min(self.known, other.known)
        exact = moved_up(self.exact, 0, known) * moved_up(other.exact, 0, known)
        balls = [
            ball_dot(a[k::-1], b[max(0, k + 1 - len(a)) : k + 1])
            for k in range(len(a) + len(b) - 1 if a else 0)
        ]
        return Jet(self.scale, self.v + other.v, known, exact, balls)

    def range(self, v: int = 0) -> Ball:
        """A ball that holds the function over x^v; and so its polynomial, from 0 to x0."""
        return reduce(Ball.hull, (ball_horner(self.over(v), x) for x in self.scale.pieces))

    def sign(self) -> int:
        return side_of(self.range(self.v))

    def composed(self, series: Any, v: int, exact: list[Poly]) -> Jet:
        """Apply an analytic function to the polynomial, with the remainder of Lagrange."""
        scale, moved = self.scale, self.balls[:]
        for i in range(len(moved)):
            for j in reversed(range(i, len(moved) - 1)):
                moved[j] += moved[j + 1] * scale.whole
        balls = [*series(self.balls, scale.T), series(moved, scale.T + 1)[-1]]
        return Jet(scale, v, len(exact), poly(horner(exact, n)), balls)

    def __pow__(self, e: Fraction | int) -> Jet:
        """The function has one sign, and is positive under a root."""
        p, q = e.numerator, e.denominator
        if self.sign() < 0:
            if q > 1:
                raise Unclear("the series under a root is positive")
            return -((-self) ** e) if p % 2 else (-self) ** e
        if self.v % q:
            raise Unclear("a root of a power of n is a power of x")
        exact: list[Poly] = []
        if self.known and (lead := self.scale.root(self.exact[0], q)):
            unit = ONE / self.exact[0]
            f = (self.exact * unit).list()
            exact = [(lead if p >= 0 else unit if q == 1 else ONE / lead) ** abs(p)]
            for k in range(1, self.known):
                weighted = [c * (j * (p + q) - k * q) for j, c in enumerate(f[1 : k + 1], 1)]
                exact.append(dot(weighted, exact[::-1]) * Fraction(1, k * q))
        return self.composed(lambda f, T: series_power(f, e, T), self.v * p // q, exact)

    def log(self) -> Jet:
        if self.v or self.exact[0] - 1 or self.sign() < 0:
            raise Unclear("the series under a logarithm starts with 1")
        f, slopes = [self.exact[k] for k in range(self.known)], [ZERO]
        for k in range(1, self.known):
            slopes.append(f[k] * k - dot(slopes, f[k:0:-1]))
        return self.composed(series_log, 0, [c / max(k, 1) for k, c in enumerate(slopes)])

    def exp(self) -> Jet:
        scale, bounded = self.scale, Jet(self.scale, 0, 0, ZERO, self.over(0))
        slopes, exact = moved_up(self.exact, self.v, scale.depth).derivative().list(), [ONE]
        for k in range(1, min(self.v + self.known, scale.depth)):
            exact.append(dot(slopes, exact[::-1]) / k)
        return bounded.composed(series_exp, 0, exact if self.v else [])

    def total(self) -> Jet:
        """Enclose the sum over N <= m < n of a bounded function; by a constant if it can be."""
        scale, s = self.scale, Fraction(self.v, self.scale.q) - 1
        if s <= 0:
            return scale.within(self.range().hull(BALL_ZERO), -scale.q)
        integral = ball_of(scale.N - 1) ** -s / ball_of(s)  # of m^(-1-s), from N - 1 on
        return scale.within((self.range(self.v) * integral).hull(BALL_ZERO))


def series_power(f: list[Ball], e: Fraction | int, length: int) -> list[Ball]:
    """g = f^e, from f g' = e f' g."""
    p, q = e.numerator, e.denominator
    g, rest = [f[0] ** e], [c / f[0] for c in f[1:]]
    for k in range(1, length):
        weights = (Ball(c, c) for j in range(1, k + 1) for c in [j * (p + q) - k * q])
        g.append(ball_dot(map(Ball.__mul__, rest, weights), reversed(g)) / ball_of(k * q))
    return g


def series_log(f: list[Ball], length: int) -> list[Ball]:
    """g = log f, from f g' = f'."""
    rest, slopes = [c / f[0] for c in f[1:]] + [BALL_ZERO] * length, list[Ball]()
    for k in range(1, length):
        slopes.append(rest[k - 1] * ball_of(k) - ball_dot(rest, reversed(slopes)))
    return [f[0].log(), *(c / ball_of(k) for k, c in enumerate(slopes, 1))]


def series_exp(f: list[Ball], length: int) -> list[Ball]:
    """g = exp f, from g' = f' g."""
    g, slopes = [f[0].exp() if f else BALL_ONE], [c * ball_of(k) for k, c in enumerate(f)][1:]
    for k in range(1, length):
        g.append(ball_dot(slopes, reversed(g)) / ball_of(k))
    return g
