"""
One step of a recurrence, and the product of many.

Over `\\QQ` the state is a vector of integers with one denominator, and the only gcd in a step is
with the small leading coefficient.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property, partial
from itertools import accumulate, islice, pairwise, repeat
from operator import mul
from typing import Any

from ..runtime.deadline import tick
from ..runtime.sagemath import QQ, ZZ, Matrix, Poly, PolynomialRing
from .fields import ball
from .matrices import Table, table, times
from .polynomials import primitive, shifted

State = tuple[int, list[Any], Any]  # n, a vector w, and a scale c > 0, with U_n = w / c
_ZERO, _INTEGRAL = ZZ.zero(), PolynomialRing(ZZ, "n")
_BLOCK_DEGREE = 64  # of the polynomial matrix that stands for several steps


class Step:
    """
    The map from `U_n` to `U_{n+1}`.

    The state loses its first ``len(rows)`` entries, and gains ``row . (U_n, 1) / divisor`` for each
    row: one row for a scalar recurrence, all rows for a matrix system.
    """

    def __init__(self, rows: Sequence[Sequence[Poly]], divisor: Poly) -> None:
        self.field, self.width = divisor.base_ring(), len(rows[0])
        self._rational = self.field is QQ
        self._rows, self._divisor = rows, divisor
        self._powers: dict[int, Matrix] = {}

    @cached_property
    def _flat(self) -> list[Poly]:
        return primitive([p for row in self._rows for p in row] + [self._divisor])

    @cached_property
    def _parts(self) -> tuple[list[Any], list[tuple[int, Poly]]]:
        """The constant terms, and by their places the polynomials that have others."""
        constants = [p[0].numerator() if self._rational else p[0] for p in self._flat]
        return constants, [(i, self._quick(p)) for i, p in enumerate(self._flat) if p.degree() > 0]

    def _quick(self, p: Poly) -> Poly:
        """Return a polynomial with integer coefficients in the form that evaluates fastest."""
        if not self._rational:
            return p
        return _INTEGRAL.element_class(_INTEGRAL, [c.numerator() for c in p.list()])

    def _entries(self, n: int) -> list[Any]:
        """Return the rows and then the divisor at ``n``."""
        constants, varying = self._parts
        if not varying:
            return constants
        values, at = constants.copy(), ZZ(n)
        for i, p in varying:
            values[i] = p(at)
        return values

    def __call__(self, n: int, w: list[Any], scale: Any) -> State:
        """Return the next exact state."""
        values, full, width = self._entries(n), [*w, scale], self.width
        if len(values) == width + 1:
            new = [sum(map(mul, full, values), _ZERO)]
        else:
            starts = range(0, len(values) - 1, width)
            new = [sum(map(mul, full, values[i : i + width]), _ZERO) for i in starts]
        kept, divisor = w[len(new) :], values[-1]
        if not self._rational:
            return n + 1, kept + [x / divisor for x in new], scale
        if divisor.is_one():
            return n + 1, kept + new, scale
        common = divisor
        for x in new:
            common = common.gcd(x)
        if divisor < _ZERO:
            common = -common
        if common != divisor:
            extra = divisor // common
            kept, scale = [x * extra for x in kept], scale * extra
        return n + 1, kept + [x.divide_knowing_divisible_by(common) for x in new], scale

    def in_balls(self, n: int, U: list[Any]) -> list[Any]:
        """Return balls around `U_{n+1}`, from balls around `U_n`."""
        values, balls, width = self._entries(n), U[0].parent(), self.width
        if not self._rational:
            values = [ball(c, balls.precision()) for c in values]
        new = []
        for i in range(0, len(values) - 1, width):
            products, constant = map(mul, U, values[i : i + width]), values[i + width - 1]
            total = sum(products, next(products))
            new.append((total + constant if constant else total) / values[-1])
        return U[len(new) :] + new

    @cached_property
    def _matrix(self) -> Table:
        """The polynomial matrix that carries ``(w, scale)`` one step on, up to a factor."""
        *flat, divisor = self._flat
        size, zero = self.width, divisor.parent().zero()
        rows = [flat[i : i + size] for i in range(0, len(flat), size)]
        units = [[divisor if j == i else zero for j in range(size)] for i in range(len(rows), size)]
        return [*units[:-1], *rows, units[-1]]

    @cached_property
    def _block(self) -> tuple[int, Table]:
        """A number of steps, and their product as a polynomial matrix."""
        degree = max(1, *(int(p.degree()) for p in self._flat))
        length, M = 1 << max((_BLOCK_DEGREE // degree).bit_length() - 1, 0), self._matrix
        for k in range(1, length):
            M = times([[shifted(p, k) for p in row] for row in self._matrix], M)
        return length, [list(map(self._quick, row)) for row in M]

    def _at(self, M: Table, n: int) -> Matrix:
        at = ZZ(n)
        entries = [p(at) for row in M for p in row]
        return table(ZZ if self._rational else self.field, self.width, entries)

    def product(self, a: int, b: int) -> Matrix:
        """Return by binary splitting what :attr:`_matrix` does from ``a`` to ``b > a``."""
        tick()
        count = b - a
        if count == 1:
            return self._at(self._matrix, a)
        if not self._parts[1]:
            if count in self._powers:
                return self._powers[count]
            half = self.product(0, count // 2)
            power = half * half * self.product(0, 1) if count % 2 else half * half
            return self._powers.setdefault(count, power) if count <= 1024 else power
        if count == self._block[0]:
            return self._at(self._block[1], a)
        middle = a + (1 << (count - 1).bit_length() - 1)
        return self.product(middle, b) * self.product(a, middle)

    def leap(self, n: int, w: list[Any], scale: Any, end: int) -> State:
        """Return the exact state at ``end > n``, by products that are about as long as it is."""
        count, cancelling = 256, self._rational
        while n < end:
            stop = min(end, n + count)
            M, full, size = self.product(n, stop).list(), [*w, scale], self.width
            *w, scale = (sum(map(mul, full, M[i : i + size])) for i in range(0, len(M), size))
            n, common = stop, M[-1]
            if not self._rational:
                w, scale, count = [x / scale for x in w], self.field.one(), 2 * count
                continue
            for x in w if cancelling else ():
                common = common.gcd(x % common)
            common = (common if cancelling else ZZ.one()).abs() * scale.sign()
            *w, scale = (x.divide_knowing_divisible_by(common) for x in (*w, scale))
            cancelling = 8 * common.nbits() > M[-1].nbits()
            if max(x.nbits() for x in (*w, scale)) >= max(x.nbits() for x in M) or not cancelling:
                count *= 2
        return end, w, scale

    def leap_in_balls(self, n: int, U: list[Any], end: int) -> list[Any]:
        """Return balls around the state at ``end > n``. They widen far less than step by step."""
        balls, size = U[0].parent(), self.width
        convert = balls if self._rational else partial(ball, precision=balls.precision())
        M = [convert(x) if x else balls.zero() for x in self.product(n, end).list()]
        starts = range(0, len(M) - size, size)
        return [sum(map(mul, U, M[i : i + size]), M[i + size - 1]) / M[-1] for i in starts]

    @property
    def is_plain(self) -> bool:
        """Whether the step is rational, and gives one new term."""
        return self._rational and len(self._rows) == 1

    def signs(self, a: int, b: int, U: list[Any]) -> list[int] | None:
        """
        Return for a plain step the signs plus 1 from `a` to `b`, if balls around `U_a` show them.

        This is ball arithmetic in fixed point, on Python's integers: ``centres`` and ``radii``.
        """
        balls, d = U[0].parent(), self.width - 1
        norm: Any = sum(map(abs, U))
        unit = balls(2) ** (balls.precision() - norm.upper().log2().ceil())
        scaled = [x * unit for x in (*U, balls(any(self._flat[d:-1])))]
        *centres, one = (int(x.lower().floor()) for x in scaled)
        *radii, slack = (int(x.upper().ceil() - x.lower().floor()) for x in scaled)
        *columns, constants, divisors = (_values(p, a, max(b - a - d, 0)) for p in self._flat)
        rows, sizes = zip(*columns), zip(*(map(abs, column) for column in columns))
        for row, size, c, divisor in zip(rows, sizes, constants, divisors):
            centre, rest = divmod(sum(map(mul, row, centres[-d:]), c * one), divisor)
            radius = sum(map(mul, size, radii[-d:]), abs(c) * slack + abs(rest))
            centres.append(centre)
            radii.append(-(-radius // abs(divisor)))
        pairs = zip(centres[: b - a], radii)
        signs = [2 if x > r else 0 if -x > r else -1 if r else 1 for x, r in pairs]
        return None if -1 in signs else signs


def _values(p: Poly, first: int, count: int) -> list[int]:
    """Return consecutive values of a polynomial over the integers, from its differences."""
    row, starts = [int(p(first + k)) for k in range(max(p.degree(), 0) + 1)], []
    while row:
        starts.append(row[0])
        row = [y - x for x, y in pairwise(row)]
    values: Iterable[int] = repeat(starts.pop())
    for start in reversed(starts):
        values = accumulate(values, initial=start)
    return list(islice(values, count))
