"""
Unrolling a recurrence: exact terms, and signs.

Over `\\QQ` the state is a vector of integers with one denominator, and the only gcd is with the
small leading coefficient. Where those integers grow much faster than the terms, signs come from
balls instead. Only a few states are kept, at geometrically spaced indices.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from operator import mul
from typing import Any

from ..runtime.deadline import tick
from ..runtime.sagemath import QQ, ZZ, Number, Poly, RealBall
from .fields import ball, sign
from .polynomials import primitive

State = tuple[int, list[Any], Any]  # n, a vector w, and a scale c > 0, with U_n = w / c
_ZERO, _ONE = ZZ.zero(), ZZ.one()
_SPARE_BITS = 512  # balls keep this accuracy, so that forms in the state can be evaluated


class Step:
    """
    The map from `U_n` to `U_{n+1}`.

    The state loses its first ``len(rows)`` entries, and gains ``row . (U_n, 1) / divisor`` for each
    row: one row for a scalar recurrence, all rows for a matrix system.
    """

    def __init__(self, rows: Sequence[Sequence[Poly]], divisor: Poly) -> None:
        self.field = divisor.base_ring()
        self.width = len(rows[0])
        flat = primitive([p for row in rows for p in row] + [divisor])
        self.constants = [p[0] for p in flat]
        self.varying = [(i, p) for i, p in enumerate(flat) if p.degree() > 0]
        if self.field is QQ:
            self.constants = [c.numerator() for c in self.constants]
            self.varying = [(i, p.numerator()) for i, p in self.varying]

    def __call__(self, n: int, w: list[Any], scale: Any, precision: int) -> State:
        values = self.constants
        if self.varying:
            values, at = list(values), ZZ(n)
            for i, p in self.varying:
                values[i] = p(at)
        if precision and self.field is not QQ:
            values = [ball(c, precision) for c in values]
        divisor, full, width = values[-1], [*w, scale], self.width
        new = [
            sum(map(mul, full, values[i : i + width]), _ZERO)
            for i in range(0, len(values) - 1, width)
        ]
        kept = w[len(new) :]
        if precision or self.field is not QQ:
            return n + 1, kept + [x / divisor for x in new], scale
        if divisor == 1:
            return n + 1, kept + new, scale
        common = divisor
        for x in new:
            common = common.gcd(x % common)
        if divisor < 0:
            common = -common
        if (extra := divisor // common) != 1:
            kept, scale = [x * extra for x in kept], scale * extra
        return n + 1, kept + [x.divide_knowing_divisible_by(common) for x in new], scale


class _Walk:
    """The states from a first one on: exact, or balls of the given precision."""

    def __init__(self, step: Step, first: State, precision: int = 0) -> None:
        n, w, scale = first
        if precision:
            first = n, [ball(x, precision) for x in w], ball(scale, precision)
        self.step, self.precision, self.first = step, precision, n
        self.kept = [first]
        self.cursor = first

    def states(self, n: int) -> Iterator[State]:
        state = max((s for s in (*self.kept, self.cursor) if s[0] <= n), key=lambda s: s[0])
        while True:
            if state[0] >= n:
                self.cursor = state
                yield state
            if not state[0] % 8:
                tick()
            state = self.step(*state, self.precision)
            last = self.kept[-1][0]
            if state[0] >= last + max(16, (last - self.first) // 3):
                self.kept.append(state)


class Orbit:
    """The states `U_n` from ``first`` on, with the least sign among the ``watched`` coordinates."""

    def __init__(self, step: Step, first: int, values: Sequence[Number], watched: int) -> None:
        scale = step.field.one()
        if step.field is QQ:
            scale = _ONE
            for x in values:
                scale = scale.lcm(x.denominator())
            values = [ZZ(x * scale) for x in values]
        self._exact = self._walk = _Walk(step, (first, list(values), scale))
        self._first, self._watched = first, watched
        self._signs = bytearray()  # sign + 1
        self._balls_may_pay = True

    def values(self, a: int, b: int) -> Iterator[list[Number]]:
        """Yield the watched coordinates of `U_n` for `a \\le n < b`."""
        for _, (_, w, scale) in zip(range(a, b), self._exact.states(a)):
            yield [x / scale for x in w[: self._watched]]

    def direction(self, n: int, exact: bool = False) -> list[Any]:
        """Return a positive multiple of `U_n`; its entries may be balls unless ``exact``."""
        if not exact and n > self._first + 256:
            self.signs(n, n + 1)
        walk = self._exact if exact or n < self._walk.first else self._walk
        return next(walk.states(n))[1]

    def signs(self, a: int, b: int) -> bytes:
        """Return one byte, the sign plus 1, for each `a \\le n < b`."""
        while self._first + len(self._signs) < b:
            self._scan(b)
        return bytes(self._signs[a - self._first : max(a, b) - self._first])

    def _scan(self, stop: int) -> None:
        walk = self._walk
        for n, w, scale in walk.states(self._first + len(self._signs)):
            watched = w[: self._watched]
            if walk.precision and any(x.accuracy() < _SPARE_BITS for x in watched):
                self._sharpen(n)
                return
            least = min(
                int(x.mid().sign()) if isinstance(x, RealBall) else sign(x) for x in watched
            )
            self._signs[n - self._first : n - self._first + 1] = (least + 1,)
            if n + 1 >= stop:
                return
            if self._balls_may_pay and not walk.precision and not n % 64:
                bits = _size([*w, scale])
                if bits > 8192 and bits > 12 * (n - self._first):
                    self._bits_per_step = bits / (n - self._first + 1)
                    self._walk = _Walk(walk.step, (n, w, scale), 4 * _SPARE_BITS)
                    return

    def _sharpen(self, n: int) -> None:
        """Triple the precision, or go back to exact numbers once they are as short."""
        walk = self._walk
        if 3 * walk.precision < self._bits_per_step * (n - self._first):
            self._walk = _Walk(walk.step, next(self._exact.states(walk.first)), 3 * walk.precision)
        else:
            self._balls_may_pay = False
            self._walk = self._exact


def _size(numbers: Sequence[Number]) -> int:
    """
    Return the bits that the longest number takes; field elements count for their slow arithmetic.
    """
    if numbers[0].parent() is ZZ:
        return int(max(x.nbits() for x in numbers))
    return int(
        16 * max(c.numerator().nbits() + c.denominator().nbits() for x in numbers for c in x.list())
    )
