"""A statement at single indices: in balls where they tell, and else exactly."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import reduce

from .balls import Ball, ball_of, precision
from .checks import Unclear
from .evaluating import Undefined
from .graphs import Graph, Node, reached
from .unrolling import term_ball


def in_balls(graph: Graph, nodes: list[Node]) -> Callable[[int], list[Ball]]:
    """A function for the values of the nodes. It raises Unclear unless it shows that they exist."""
    order = reached(nodes)
    numbers = {node: ball_of(node.args[0]) for node in order if node.op == "number"}
    steps = [(node, node.op, node.args) for node in order if node not in numbers]

    def at(k: int) -> list[Ball]:
        table = dict(numbers)
        for node, op, args in steps:
            if op == "index":
                table[node] = ball_of(args[0] * k + args[1])
            elif op == "term":
                table[node] = term_ball(graph.sequences[args[0]], args[1] * k + args[2])
            elif op in ("pow", "root"):
                table[node] = table[args[0]] ** (
                    args[1] if op == "pow" else args[1] / (k + args[2])
                )
            else:
                step = Ball.__add__ if op == "add" else Ball.__mul__
                table[node] = reduce(step, [table[x] for x in args])
        return [table[node] for node in nodes]

    return at


class Points:
    """The signs of the margins, at one index after another."""

    def __init__(self, graph: Graph) -> None:
        self.graph, self.bits = graph, 192
        self.first = max(node.first for node in graph.margins)
        self.programs: dict[int, Callable[[int], list[Ball]]] = {}

    def rough(self, k: int, bits: int) -> list[int] | None:
        with precision(bits), suppress(Unclear):
            if bits not in self.programs:
                self.programs[bits] = in_balls(self.graph, self.graph.margins)
            values = self.programs[bits](k)
            if all(x.side() or not x for x in values):
                return [x.side() for x in values]
        return None

    def signs(self, k: int) -> list[int] | None:
        """None, if a side has no value."""
        for bits in (self.bits, 3 * self.bits) if k >= self.first else ():
            if found := self.rough(k, bits):
                self.bits = bits if all(found) else self.bits
                return found
        try:
            return self.graph.exact.signs(k)
        except Undefined:
            return None
