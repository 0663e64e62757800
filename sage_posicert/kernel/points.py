"""A statement at single indices: in balls where they tell, and else exactly."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from operator import add, mul
from typing import Any, NamedTuple

from ..runtime.deadline import tick
from ..runtime.sagemath import QQ, Number, RealBallField
from .evaluating import Undefined, alike, evaluate
from .fields import ball, sign
from .graphs import Graph, Node, reached
from .records import Unclear
from .statements import RELATIONS

_BLOCK = 256
_MOST_BITS = 2**14


class Fault(NamedTuple):
    """At ``n`` the relation with the number ``link`` is the first to fail, or there is no value."""

    n: int
    link: int | None
    undefined: str = ""


def columns(graph: Graph, nodes: Sequence[Node], a: int, b: int, bits: int) -> list[list[Any]]:
    """
    Return for each node its values at `a \\le n < b`, from its ``first`` on, as balls.

    Where balls cannot show that a value exists, it is not a number, and has no sign.
    """
    R, order = RealBallField(bits), reached(nodes)
    nothing = R(1) / R(0)
    table: dict[Node, list[Any]] = {}
    spans: dict[tuple[int, int], tuple[int, int]] = {}
    for s, stride, offset in (node.args for node in order if node.op == "term"):
        low, high = spans.get((s, stride), (offset, offset))
        spans[s, stride] = min(low, offset), max(high, offset)
    terms = {
        (s, stride): graph.sequences[s].balls(stride * a + low, stride * (b - 1) + high + 1, bits)
        for (s, stride), (low, high) in spans.items()
    }

    def power(x: Any, e: Number) -> Any:
        if e.denominator() == 1 and (x > 0 or x < 0 or (e >= 0 and x.is_finite())):
            return x ** e.numerator()
        return x**e if x > 0 else x if x.is_zero() and e > 0 else nothing

    for node in order:
        tick()
        op, args = node.op, node.args
        if op == "number":
            column = [ball(args[0], bits)] * (b - a)
        elif op == "index":
            column = [R(args[0] * n + args[1]) for n in range(a, b)]
        elif op == "term":
            s, stride, offset = args
            column = [
                R(x) for x in terms[s, stride][offset - spans[s, stride][0] :: stride][: b - a]
            ]
        elif op == "pow":
            column = [power(x, args[1]) for x in table[args[0]]]
        elif op == "root":
            column = [power(x, args[1] / (n + args[2])) for n, x in enumerate(table[args[0]], a)]
        else:
            column = table[args[0]]
            for part in args[1:]:
                column = list(map(add if op == "add" else mul, column, table[part]))
        table[node] = column
    return [table[node] for node in nodes]


class Points:
    """The test of a statement at one index after another."""

    def __init__(self, graph: Graph) -> None:
        self.graph, self._bits = graph, 128
        self._allowed = [RELATIONS[r] for r in graph.statement.relations]
        self.margins = [graph.margin(link) for link in range(len(self._allowed))]
        self._first = max(node.first for node in self.margins)

    def exact(self, n: int) -> list[Number]:
        """Return each side minus the next, or raise :class:`Undefined`."""
        statement = self.graph.statement
        try:
            sides = [
                evaluate(f, {statement.variable: n}, self.graph.terms) for f in statement.sides
            ]
            return [x - y for x, y in map(alike, zip(sides, sides[1:]))]
        except Undefined:
            raise
        except ValueError as error:
            raise Unclear(f"the two sides can be compared at {n} ({error})") from None

    def _rough(self, a: int, b: int, bits: int) -> list[list[int] | None]:
        def signs(row: Sequence[Any]) -> list[int] | None:
            found = [1 if x > 0 else -1 if x < 0 else 0 for x in row]
            return found if all(s or x.is_zero() for s, x in zip(found, row)) else None

        return [signs(row) for row in zip(*columns(self.graph, self.margins, a, b, bits))]

    def _sharper(self, n: int) -> list[int] | None:
        bits = self._bits
        while bits < min(_MOST_BITS, 16 * self._bits):
            bits *= 4
            if found := self._rough(n, n + 1, bits)[0]:
                self._bits = min(2 * self._bits, _MOST_BITS) if all(found) else self._bits
                return found
        return None

    def faults(self, a: int, b: int) -> Iterator[Fault]:
        """Yield, in order, the indices `a \\le n < b` at which the statement does not hold."""
        while a < b:
            bits, end = self._bits, min(b, a + _BLOCK)
            rough = self._rough(a, end, bits) if a >= self._first else [None]
            for signs in rough:
                n, a = a, a + 1
                try:
                    signs = signs or (n >= self._first and self._sharper(n)) or None
                    signs = signs or [sign(x) for x in self.exact(n)]
                except Undefined as error:
                    yield Fault(n, None, str(error))
                    continue
                wrong = [i for i, s in enumerate(signs) if s not in self._allowed[i]]
                if wrong:
                    yield Fault(n, wrong[0])
                if self._bits > bits:
                    break

    def value(self, n: int, link: int) -> Any:
        """Return a side minus the next: as a ball, if it has a root whose order grows with `n`."""
        margin = self.margins[link]
        if n >= self._first and any(node.op == "root" for node in reached([margin])):
            for bits in (128, 1024, _MOST_BITS):
                if (x := columns(self.graph, [margin], n, n + 1, bits)[0][0]).accuracy() > 53:
                    return QQ(0) if x.is_zero() else RealBallField(53)(x)
        return self.exact(n)[link]
