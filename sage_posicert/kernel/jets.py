r"""
Functions of `n \ge N` as series in `x = n^{-1/q}`, with a bounded remainder.

A :class:`Jet` stands for `x^v (c_0 + c_1 x + \cdots)`. For each `n` the coefficients are some
numbers in its balls, so that a wide last ball is a remainder. The first few are also known exactly,
and do not depend on `n`. Only those can show that leading terms cancel.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from operator import add, mul
from typing import Any

from ..runtime.deadline import tick
from ..runtime.sagemath import QQ, ComplexBallField, Field, Number, Poly, RealBallField
from .fields import accurate_ball, embed, sign
from .records import Unclear


class Scale:
    """
    The range of the index, and the length of the series: ``depth`` exact terms, twice that and
    more in balls. A root of a number is exact if it is rational or one of the ``radicals``.
    """

    def __init__(
        self, N: int, q: int, depth: int, field: Field, radicals: Sequence[Number] = ()
    ) -> None:
        if N < 2:
            raise Unclear("series in 1/n are used from n = 2 on")
        self.N, self.q, self.depth, self.field = N, q, depth, field
        self.radicals = [embed(r, field) for r in radicals]
        self.wanted: list[tuple[Number, int]] = []  # the roots that were not exact
        self.terms = 2 * depth + 6 * q
        self.bits = 192 + 8 * depth
        self.reals, self.balls = RealBallField(self.bits), ComplexBallField(self.bits)
        self.ring = self.balls["x"]
        self.x0 = self.reals(N) ** QQ((-1, q))
        self.whole = self.balls(self.x0.union(0))
        self._indices: dict[tuple[int, int], Jet] = {}

    def ball(self, c: Number) -> Any:
        """Return a ball around an exact number."""
        return self.balls(c if c.parent() is QQ else accurate_ball(c, self.bits))

    def series(self, coefficients: Sequence[Number], v: int = 0) -> Jet:
        """Return `x^v` times the polynomial in `x` with these coefficients."""
        exact = [embed(QQ(c) if isinstance(c, int) else c, self.field) for c in coefficients]
        balls = self.ring([self.ball(c) for c in exact])
        low = next((i for i, c in enumerate(exact) if c), 0)
        exact = exact[low:] + [self.field.zero()] * self.depth
        return Jet(self, v + low, exact, balls >> low)

    def polynomial(self, p: Poly) -> Jet:
        """Return a polynomial in `n`."""
        spread = [c for x in reversed(p.list()) for c in (x, *[0] * (self.q - 1))]
        return self.series(spread, -self.q * max(0, int(p.degree())))

    def within(self, enclosure: Any, v: int = 0) -> Jet:
        """Return `x^v` times any function with values in a ball."""
        return Jet(self, v, [], self.ring(self.balls(enclosure)))

    def at(self, a: int, b: int) -> Jet:
        """Return the value of `x` at the index `a n + b`."""
        if (a, b) not in self._indices:
            index = self.series([a, *[0] * (self.q - 1), b], -self.q)
            self._indices[a, b] = index.power(QQ((-1, self.q)))
        return self._indices[a, b]

    def root(self, c: Number, k: int) -> Number | None:
        """Return the ``k``-th root of a positive number, if it is at hand."""
        if c.is_rational() and QQ(c).is_nth_power(k):
            return self.field(QQ(c).nth_root(k))
        found = next((r for r in self.radicals if r**k == c and sign(r) > 0), None)
        self.wanted += [(c, k)] * (found is None)
        return found


class Jet:
    """`x^v` times the polynomial ``balls``, whose first coefficients are ``exact``."""

    __slots__ = ("balls", "exact", "scale", "v")

    def __init__(self, scale: Scale, v: int, exact: list[Number], balls: Any) -> None:
        exact, T = exact[: scale.depth], scale.terms
        zeros = next((i for i, c in enumerate(exact) if c), len(exact))
        balls = balls >> zeros
        if balls.degree() > T:
            balls = balls.truncate(T) + (scale.ring((balls >> T)(scale.whole)) << T)
        self.scale, self.v, self.exact, self.balls = scale, v + zeros, exact[zeros:], balls

    def __add__(self, other: Jet) -> Jet:
        f, g = (self, other) if self.v <= other.v else (other, self)
        gap = g.v - f.v
        exact = f.exact[:gap] + list(map(add, f.exact[gap:], g.exact))
        return Jet(f.scale, f.v, exact, f.balls + (g.balls << gap))

    def __neg__(self) -> Jet:
        return Jet(self.scale, self.v, [-c for c in self.exact], -self.balls)

    def __sub__(self, other: Jet) -> Jet:
        return self + -other

    def __mul__(self, other: Jet) -> Jet:
        tick()
        a, b = self.exact, other.exact
        exact = [_dot(a, b[k::-1]) for k in range(min(len(a), len(b)))]
        return Jet(self.scale, self.v + other.v, exact, self.balls * other.balls)

    def range(self, v: int = 0) -> Any:
        """Return a real ball that holds the values of the function over `x^v`."""
        if self.v < v:
            raise Unclear("a series is as small as is claimed")
        p, x0 = self.balls << self.v - v, self.scale.x0
        first, *others = (
            p(self.scale.balls((x0 * k / 4).union(x0 * (k + 1) / 4))).real() for k in range(4)
        )
        for piece in others:
            first = first.union(piece)
        return first

    def sign(self) -> int:
        """Return the sign, which must be the same on the whole range."""
        return sign_of(self.range(self.v))

    def _composed(self, series: Callable[[Any, int], Any], v: int, exact: list[Number]) -> Jet:
        """Apply an analytic function to the polynomial, with the remainder of Lagrange."""
        scale, T = self.scale, self.scale.terms
        moved = self.balls(scale.ring([scale.whole, 1]))
        remainder = scale.ring(series(moved, T + 1)[T]) << T
        result = Jet(scale, v, exact, series(self.balls, T) + remainder)
        if not result.balls(scale.whole).real().is_finite():
            raise Unclear("a function of a series is bounded from N on")
        return result

    def _require_positive(self) -> None:
        if self.sign() < 0:
            raise Unclear("the series under a root or a logarithm is positive")

    def power(self, e: Number) -> Jet:
        """Return a rational power. The function has one sign, and is positive under a root."""
        f, v = self.exact, self.v * e
        if e.denominator() == 1 and self.sign() < 0:
            return -(-self).power(e) if e % 2 else (-self).power(e)
        self._require_positive()
        if v.denominator() > 1:
            raise Unclear("a root of a power of n is a power of x")
        lead = self.scale.root(f[0], int(e.denominator())) if f and e.denominator() > 1 else None
        lead = f[0] if f and e.denominator() == 1 else lead
        exact = [] if lead is None else [lead ** e.numerator()]
        inverse = ~f[0] if exact else None
        for k in range(1, len(f) if exact else 0):
            weighted = [(j * (e + 1) - k) * f[j] for j in range(1, k + 1)]
            exact.append(_dot(weighted, exact[::-1]) * inverse / k)
        exponent = self.scale.balls(e)
        return self._composed(lambda p, T: _exp(_log(p, T) * exponent, T), int(v), exact)

    def log(self) -> Jet:
        """Return the logarithm of a series that starts with 1."""
        f = self.exact
        if self.v or f[:1] != [1]:
            raise Unclear("the series under a logarithm starts with 1")
        self._require_positive()
        slopes = [f[0] - 1]  # the coefficients, each times its exponent
        for k in range(1, len(f)):
            slopes.append(k * f[k] - _dot(slopes, f[k:0:-1]))
        return self._composed(_log, 0, [c / max(k, 1) for k, c in enumerate(slopes)])

    def exp(self) -> Jet:
        """Return the exponential of a bounded function."""
        if self.v < 0:
            raise Unclear("the series in an exponent is bounded")
        scale, field = self.scale, self.scale.field
        f = ([field.zero()] * self.v + self.exact)[: scale.depth] if self.v else []
        exact = [field.one()] if f else []
        for k in range(1, len(f)):
            exact.append(_dot([j * f[j] for j in range(1, k + 1)], exact[::-1]) / k)
        return Jet(scale, 0, [], self.balls << self.v)._composed(_exp, 0, exact)

    def total(self) -> Jet:
        """Enclose the sum over `N \\le m < n` of a bounded function; by a constant if it can be."""
        scale, q = self.scale, self.scale.q
        if self.v <= q:
            return scale.within(self.range().union(0), -q)
        s = QQ((self.v - q, q))  # the sum of m^(-1-s) is less than the integral from N - 1 on
        return scale.within((self.range(self.v) * scale.reals(scale.N - 1) ** -s / s).union(0))


def sign_of(enclosure: Any) -> int:
    """Return the sign that all the numbers in a real ball have."""
    if not (enclosure > 0 or enclosure < 0):
        raise Unclear("the leading term outweighs the others from N on")
    return 1 if enclosure > 0 else -1


def _dot(a: Sequence[Number], b: Sequence[Number]) -> Number:
    first, *others = map(mul, a, b)
    return sum(others, first)


def _log(p: Any, terms: int) -> Any:
    return p._log_series(terms)


def _exp(p: Any, terms: int) -> Any:
    return p._exp_series(terms)
