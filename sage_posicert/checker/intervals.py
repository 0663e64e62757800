"""The signs of a polynomial in the parameter on an interval, by Descartes' rule and by Sturm's."""

from __future__ import annotations

from typing import Any, NamedTuple

from .checks import Json
from .polynomials import Poly, n, sign
from .reading import number

EVERY_SIGN = {-1, 0, 1}


class Interval(NamedTuple):
    """An end that is None is infinite."""

    low: Any
    high: Any
    low_closed: bool
    high_closed: bool

    def ends(self) -> list[tuple[Any, bool, int]]:
        return [(self.low, self.low_closed, -1), (self.high, self.high_closed, 1)]

    def holds(self, x: Poly) -> bool:
        return all(e is None or side * sign(e - x) + ok > 0 for e, ok, side in self.ends())

    def is_proper(self) -> bool:
        return self.low is None or self.high is None or sign(self.high - self.low) > 0


def interval_of(data: Json) -> Interval:
    if {type(data[key]) for key in ("low_closed", "high_closed")} != {bool}:
        raise ValueError("an end of an interval is closed or not")
    low, high = (None if data[key] is None else number(data[key]) for key in ("low", "high"))
    return Interval(low, high, data["low_closed"], data["high_closed"])


def sum_signs(first: set[int], second: set[int]) -> set[int]:
    if any(a * b < 0 for a in first for b in second):
        return EVERY_SIGN
    return {a or b for a in first for b in second}


def product_signs(first: set[int], second: set[int]) -> set[int]:
    return {a * b for a in first for b in second}


def changes_in(numbers: list[Poly]) -> int:
    row = [s for x in numbers if (s := sign(x))]
    return sum(a != b for a, b in zip(row, row[1:]))


def sturm(p: Poly) -> tuple[int, Poly]:
    """The number of distinct positive roots of p, which is not 0 at 0; and gcd(p, p')."""
    chain, rest = [p], p.derivative()
    while rest:
        lead = rest[rest.degree]
        chain.append(last := rest / (lead * sign(lead)))
        rest = -chain[-2]
        while rest.degree >= last.degree:
            rest -= last * (n ** (rest.degree - last.degree) * rest[rest.degree] * sign(lead))
    return changes_in([q[0] for q in chain]) - changes_in([q[q.degree] for q in chain]), chain[-1]


def turned(p: Poly) -> Poly:
    """x^d p(1/x), where d is the degree."""
    return Poly([(a + [0] * (p.degree + 1 - len(a)))[::-1] for a in p.parts], p.den)


def ray_signs(p: Poly, halvings: int = 12) -> set[int]:
    """Exactly the signs of the nonzero polynomial p at the positive numbers."""
    p = turned(turned(p))  # without its roots at 0
    changes = changes_in(p.list())
    if changes % 2 or not changes:
        return EVERY_SIGN if changes else {sign(p[0])}
    if halvings:
        found = ray_signs(p.shift(1), halvings - 1) | {sign(p(1))}
        return found if len(found) == 3 else found | ray_signs(turned(p).shift(1), halvings - 1)
    counts, rest = [], p  # of the roots of multiplicity at least 1, 2, ...
    while rest.degree > 0:
        count, rest = sturm(rest)
        counts.append(count)
    if sum(counts[::2]) > sum(counts[1::2]):
        return EVERY_SIGN
    return {sign(p[0]), 0} if counts[0] else {sign(p[0])}


def signs_in(p: Poly, interval: Interval) -> set[int]:
    """Exactly the signs of p on the interval."""
    low, high = interval.low, interval.high
    found = {sign(p(e)) for e, closed, _ in interval.ends() if closed and e is not None}
    if not interval.is_proper():
        return found if interval.holds(low) else set()
    if p.degree < 1:
        return {sign(p)}
    if low is None and high is None:
        return ray_signs(p) | ray_signs(p(-n)) | {sign(p[0])}
    if low is None or high is None:
        return found | ray_signs(p(high - n if low is None else low + n))
    return found | ray_signs(turned(p(low + (high - low) * n)).shift(1))


def signs_onward(rows: list[Poly], N: int, interval: Interval, generic: bool) -> set[int]:
    """
    The signs that the sum of rows[i](x) n^i may have for n >= N, by its coefficients in n - N.

    If generic, then finitely many x are left out.
    """
    found, rows = {0}, rows[:]
    for i in range(len(rows)):
        for j in reversed(range(i, len(rows) - 1)):
            rows[j] += rows[j + 1] * N
        if rows[i] and found != EVERY_SIGN:
            own = signs_in(rows[i], interval) - ({0} if generic else set())
            found = sum_signs(found, own | {0} if i else own)
    return found
