r"""
How finitely many lines cut the range of a sum, for large `n`.

The lines of one slope lie in a *strip* of bounded width, and between two strips lies a *wedge*.
When `n` grows by the ``period``, each strip moves by an integer and keeps its pattern of signs, and
the wedges only widen.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import product

from ..runtime.sagemath import ZZ, Number
from .hypergeometric import Form
from .summation import NotHypergeometric, Summation

MAX_PERIOD = 120


class Strips:
    """The ``slopes`` of the strips that meet the range, in order, and where the strips are."""

    def __init__(self, summation: Summation, lines: Iterable[Form]) -> None:
        self._heights: dict[Number, list[Number]] = {}
        self._walls = []
        for a, b, c in lines:
            if b:
                self._heights.setdefault(-a / b, []).append(-c / b)
            elif a:
                self._walls.append(-c / a)
        low, high = summation.low.a, summation.high.a
        self.slopes = sorted(s for s in self._heights if low <= s <= high)
        self._near = {low, high, *self.slopes}
        self.period = 1
        for s in self._near:
            self.period = int(ZZ(self.period).lcm(s.denominator()))
        if self.period > MAX_PERIOD:
            raise NotHypergeometric(
                f"the pattern of the sum has the period {self.period}; the limit is {MAX_PERIOD}"
            )

    def edges(self, slope: Number, n: int) -> tuple[int, int]:
        """Return the last `k` below all the lines of a slope, and the first above them."""
        heights = self._heights[slope]
        return int((slope * n + min(heights)).ceil()) - 1, int(
            (slope * n + max(heights)).floor()
        ) + 1

    def are_apart(self, N: int, room: int = 1) -> bool:
        """Say whether from ``N`` on no line is crossed and each wedge has ``room`` points."""
        pairs = [sorted(pair) for pair in product(self._near, self._heights) if pair[0] != pair[1]]
        return all(wall < N for wall in self._walls) and all(
            self.edges(s, n)[1] + room <= self.edges(t, n)[0] + 1
            for n in range(N, N + self.period)
            for s, t in pairs
        )
