"""Finding the sign of a rational function on a piece, and writing it so that the sign shows."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import Any, NamedTuple

from ...kernel.fields import accurate_ball, sign
from ...kernel.formulas import Formula, apply, number, symbol
from ...kernel.intervals import signs_beyond
from ...kernel.statements import Parameter
from ...runtime.sagemath import QQ, Number, Poly
from .rational import Rational, at, factors, size

Case = tuple[Poly, int] | None  # a polynomial and the sign that it is assumed to have
_FAR = (1, 2, 5, 16, 100, 10**4, 10**8)  # multiples of N
_NEAR = (1, 2, 3, 5, 7, 10, 14, 20, 27, 54)  # the distance from an end is 2 to minus this
_MULTIPLIERS = (2, 8, 24)


class Shown(NamedTuple):
    """A polynomial is ``sign`` times the product of ``powers``, which are plainly not negative."""

    sign: int
    unit: Number
    powers: list[tuple[Any, int]]  # of polynomials or formulas
    divisible: bool  # whether it is seen to have finitely many zeros for each index


def rounded(x: Number) -> Number:
    """Return a rational number very near ``x``."""
    return x if x.parent() is QQ else accurate_ball(x, 100).mid().exact_rational()


def sample_points(interval: Parameter) -> list[Number]:
    """Return rational points of the interval, the middle ones first and then close to the ends."""
    low, high = (x if x is None else rounded(x) for x in (interval.low, interval.high))
    shares = [QQ((3, 7))] + [s for k in _NEAR for u in [QQ((5, 7 << k))] for s in (u, 1 - u)]
    if low is None and high is None:
        return [s * u / (1 - u) for u in shares for s in (1, -1)]
    if low is None or high is None:
        return [high - u / (1 - u) if low is None else low + u / (1 - u) for u in shares]
    return [low + u * (high - low) for u in shares]


def _product(parts: list[Formula]) -> Formula:
    return number(1) if not parts else parts[0] if len(parts) == 1 else apply("mul", *parts)


def power(f: Formula, k: int) -> Formula:
    """Return a power, or the formula itself."""
    return f if k == 1 else apply("pow", f, number(k))


def times(unit: Number, *parts: Formula) -> Formula:
    """Return a product as a person writes it."""
    flat = [y for x in parts for y in (x.args if x.op == "mul" else [x]) if y != number(1)]
    if sign(unit) < 0:
        return apply("neg", times(-unit, *flat))
    return _product([number(unit)] * (unit != 1) + flat)


def total(parts: list[Formula]) -> Formula:
    """Return a sum, if possible with a first summand that has no minus sign."""
    lead = next((i for i, f in enumerate(parts) if f.op != "neg"), 0) if len(parts) < 4 else 0
    parts = parts[lead : lead + 1] + parts[:lead] + parts[lead + 1 :]
    return number(0) if not parts else parts[0] if len(parts) == 1 else apply("add", *parts)


class Weights:
    """The signs of functions for ``n >= N`` and a parameter in the ``interval``."""

    def __init__(self, interval: Parameter, N: int, variable: str) -> None:
        self.interval, self.N, self.variable = interval, N, variable
        self.points = sample_points(interval)
        indices = [N + (k - 1) * max(N, 8) for k in _FAR]
        self.samples = [(n, x) for x, n in product(self.points, indices)]
        self._shown: dict[tuple[Poly, Case], Shown | None] = {}

    def written(self, p: Poly) -> Formula:
        """Return a polynomial as a formula, by falling powers."""

        def monomial(name: str, k: int) -> list[Formula]:
            return [power(symbol(name), k)] if k else []

        parts = []
        for i, c in reversed(list(enumerate(p.list()))):
            inner = [(x, monomial(self.interval.name, j)) for j, x in enumerate(c.list()) if x][
                ::-1
            ]
            if len(inner) > 1 and i:
                parts.append(
                    times(QQ(1), self.written(p.parent()([c])), *monomial(self.variable, i))
                )
            else:
                parts += [times(x, *monomial(self.variable, i), *xs) for x, xs in inner]
        return total(parts)

    def factored(self, p: Poly, *others: Formula) -> Formula:
        """Return a polynomial in factors, times other formulas."""
        unit, powers = factors(p)
        return times(unit, *(power(self.written(f), k) for f, k in powers), *others)

    def sampled(self, p: Poly, case: Case = None) -> set[int]:
        """Return the signs but 0 that ``p`` takes at the samples."""
        found: set[int] = set()
        indices = [n for n, _ in self.samples[: len(_FAR)]]
        for x in self.points:
            q = at(p, x)
            g = q if case is None else at(case[0], x) * case[1]
            found |= {sign(q(n)) for n in indices if case is None or sign(g(n)) > 0} - {0}
            if len(found) > 1:
                break
        return found

    def _plain(self, p: Poly, exact: bool = False) -> int:
        signs = signs_beyond(p, self.N, self.interval, not exact)
        return min(signs) if len(signs) == 1 else 0

    def _gauges(self, ring: Any) -> Iterator[Poly]:
        """Yield the distances from the ends."""
        x = ring([ring.base_ring().gen()])
        for end, side in ((self.interval.low, 1), (self.interval.high, -1)):
            if end is not None and end.parent() in (QQ, ring.base_ring().base_ring()):
                yield (x - end) * side

    def _multiplied(self, p: Poly, s: int) -> Formula | None:
        """Apply Pólya's multipliers, for a sign that needs the index and the parameter together."""
        ring = p.parent()
        n, gauges = ring.gen() - self.N, list(self._gauges(ring))
        bases = [m for w in gauges for m in (1 + w + n * w, 1 + w + n * n * w)]
        bases += [1 + w + n for w in gauges if None in (self.interval.low, self.interval.high)]
        for k, m in product(_MULTIPLIERS, [*bases, 1 + n]):
            if size(p) * k < 20000 and self._plain(q := p * m**k) == s:
                return apply("div", self.written(q * s), power(self.written(m), k))
        return None

    def _in_case(self, p: Poly, g: Poly, side: int) -> tuple[int, Formula] | None:
        """Expand ``p`` in powers of ``side * g``, which is not negative, and of a second gauge."""
        ring, assumed = p.parent(), self.written(g)
        assumed = assumed if side > 0 else apply("neg", assumed)
        g = g * side
        if p in (g, -g):
            return 2 if p == g else -2, assumed
        d = max(c.degree() for c in g.list())
        degree = max(c.degree() for c in p.list())
        parts = [ring([c[j] for c in g.list()]) for j in range(d + 1)]
        if not d or any(parts[1:-1]):
            return None
        # With y = x^d, we have g = a + b y, and p is a polynomial in y over the lower powers of x.
        x, (a, b) = ring([ring.base_ring().gen()]), (parts[0], parts[-1])
        rows = [ring([c.list()[j : j + d] for c in p.list()]) for j in range(0, degree + 1, d)]
        ends = [w[0].roots(multiplicities=False)[0] ** d for w in self._gauges(ring)]
        for u, v in [(ring(1), ring(0)), *((ring(-e), ring(1)) for e in [*ends, 0])]:
            w, scale = u + v * x**d, b * u - a * v  # scale = b w - v g, and scale y = u g - a w
            if not (turn := self._plain(w)) or not scale or not (s := self._plain(scale)):
                continue
            G, m = ring["G"].gen(), len(rows) - 1
            one, y = (b * turn - v * G) * s, (u * G - a * turn) * s
            weights = G.parent().sum(r * y**j * one ** (m - j) for j, r in enumerate(rows)).list()
            signs = {self._plain(c) for c in weights if c}
            if len(signs) == 1 and (found := signs.pop()):
                terms = [
                    times(
                        QQ(1),
                        self.written(c * found),
                        *[power(assumed, i)] * (i > 0),
                        *[power(self.written(w * turn), m - i)] * (i < m and w != 1),
                    )
                    for i, c in enumerate(weights)
                    if c
                ]
                below = power(self.written(scale * s), m) if m else number(1)
                return found * (1 if weights[0] else 2), apply("div", total(terms), below)
        return None

    def _show(self, p: Poly, case: Case) -> Shown | None:
        if len(self.sampled(p, case)) > 1:
            return None
        unit, powers = factors(p)
        s, found, divisible = sign(unit), [], True
        for f, k in powers:
            if own := self._plain(f):
                found.append((f * own ** (k % 2), k))
            elif k % 2 == 0:
                own, divisible = 1, divisible and f.degree() == 0
                found.append((f, k))
            elif case is None and (own := self._plain(p)):
                return Shown(own, QQ(1), [(p * own, 1)], True)
            elif case and (expansion := self._in_case(f, *case)):
                own, divisible = sign(QQ(expansion[0])), divisible and abs(expansion[0]) == 1
                found.append((expansion[1], k))
            elif len(seen := self.sampled(f)) == 1 and (q := self._multiplied(f, own := min(seen))):
                found.append((q, k))
            else:
                return None
            s *= own**k
        return Shown(s, unit * sign(unit), found, divisible)

    def _both(self, w: Rational, case: Case) -> list[Shown] | None:
        both = []
        for p in (w.bottom, w.top):
            if (p, case) not in self._shown:
                self._shown[p, case] = self._show(p, case)
            if (shown := self._shown[p, case]) is None:
                return None
            both.append(shown)
        return both if both[0].divisible else None

    def doubted(self, w: Rational) -> bool:
        """Say whether the function is negative at one of a few samples."""
        try:
            return any(sign(w(n, x)) < 0 for n, x in self.samples[:36:5])
        except ZeroDivisionError:
            return False

    def sign(self, w: Rational, case: Case = None) -> int:
        """Return the sign that the function is shown to have almost everywhere, or else 0."""
        both = self._both(w, case) if w else None
        return both[0].sign * both[1].sign if both else 0

    def nonnegative(self, w: Rational, case: Case = None) -> bool:
        """Say whether the function is shown not to be negative."""
        return not w or (not (case is None and self.doubted(w)) and self.sign(w, case) > 0)

    def positive(self, w: Rational) -> bool:
        """Say whether the function is shown to be defined and positive everywhere."""
        both = self._both(w, None) if w and self.nonnegative(w) else None
        parts = [f for shown in both or () for f, _ in shown.powers]
        return bool(both) and all(
            not isinstance(f, Formula) and self._plain(f, True) for f in parts
        )

    def formula(self, w: Rational, case: Case = None) -> Formula:
        """Return a function that is not negative, in a form that shows it."""
        both = self._both(w, case)
        assert both is not None
        unit = both[1].unit / both[0].unit
        units = (unit.denominator(), unit.numerator()) if unit.parent() is QQ else (QQ(1), unit)
        bottom, top = (
            times(
                x,
                *(power(f if isinstance(f, Formula) else self.written(f), k) for f, k in s.powers),
            )
            for x, s in zip(units, both)
        )
        return top if bottom == number(1) else apply("div", top, bottom)
