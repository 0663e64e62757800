"""What the ways to the signs of the relations in a statement share, and the way by closure."""

from __future__ import annotations

from collections.abc import Generator, Sequence
from dataclasses import replace
from math import comb, prod
from typing import NamedTuple

from ..algebra.closure import TooSingular, sequence_of
from ..kernel.clearing import Clearing
from ..kernel.expressions import Expression
from ..kernel.graphs import Graph, reached
from ..kernel.lemmas.cases import ByClosure, Way
from ..kernel.polynomials import settled_from
from ..kernel.proofs import Part, Signs
from ..kernel.records import Rejected, Unclear
from ..kernel.recurrences import Recurrence
from .ratio_cones import RatioSearch, ratio_searches, steps_to_shortest
from .tails import Goal, Obstacle


class Found(NamedTuple):
    """A way, with the signs that it should establish for each of its links."""

    way: Way
    signs: list[Signs]


Finding = Generator[int, None, Found]


class Ways:
    """The searches about one statement, which share what is known of its sequences."""

    def __init__(self, graph: Graph, goal: Goal) -> None:
        self.graph, self.goal = graph, goal
        self.searches: dict[int, RatioSearch] = {}
        self._steps: dict[int, list[Recurrence]] = {}

    def _shortest(self, s: int) -> list[Recurrence]:
        if s not in self._steps:
            u = self.graph.sequences[s]
            steps = self.searches[s].steps if s in self.searches else steps_to_shortest(u)
            self._steps[s] = steps if steps and steps[-1].order() <= u.order() else []
        return self._steps[s]

    def ratios(self, s: int) -> Generator[int, None, RatioSearch]:
        """Return the search for bounds on the ratio of a sequence."""
        if s not in self.searches:
            self.searches[s] = yield from ratio_searches(self.graph.sequences[s], self.goal)
        return self.searches[s]

    def size(self, links: Sequence[int]) -> int | None:
        """Return the order that closure is likely to give, or ``None`` if it does not apply."""
        margins = [self.graph.margin(link) for link in links]
        try:
            clearing = Clearing(margins)
        except Unclear:
            return None
        kinds = {
            tuple(leaf[:2] for leaf in leaves)
            for margin in margins
            for leaves in clearing.fractions[margin][0]
        }
        orders = {}
        for s in {s for kind in kinds for s, _ in kind}:
            w = (self._shortest(s) or [self.graph.sequences[s]])[-1]
            orders[s] = w.order() + bool(w.rhs)
        return sum(
            prod(comb(orders[x[0]] + kind.count(x) - 1, kind.count(x)) for x in set(kind))
            for kind in kinds
        )

    def by_closure(self, links: Sequence[int], goal: Goal) -> Finding:
        """Find a recurrence for each numerator and divisor, and hand it to the search for signs."""
        graph, margins = self.graph, [self.graph.margin(link) for link in links]
        used = {node.args[0] for node in reached(margins) if node.op == "term"}
        steps = [self._shortest(s) if s in used else [] for s in range(len(graph.sequences))]
        sequences = [(chain or [u])[-1] for u, chain in zip(graph.sequences, steps)]
        clearing, parts = Clearing(margins), list[Part]()
        N = max(clearing.first, graph.statement.start)
        wanted = [(dict(key), True) for key in clearing.divisors]
        wanted += [(clearing.fractions[margin][0], goal.sharp) for margin in margins]
        for p, sharp in wanted:
            e = clearing.expression(p, sequences)
            if not isinstance(e, Expression):
                N = settled_from(e, N)
                continue
            goal.trying("to find a recurrence for the difference of the two sides")
            try:
                w = sequence_of(e, tail=True)
            except TooSingular as error:
                raise Obstacle(str(error)) from None
            inner = replace(goal, sharp=sharp, root=w)
            search = inner.prove(w, inner)
            try:
                while True:
                    effort, goal.status = next(search), inner.status
                    yield effort
            except StopIteration as end:
                parts.append((w, end.value.proof))
            N = max(N, w.start, parts[-1][1].N)
        way = ByClosure(N, links, steps, parts)
        try:
            return Found(way, way.check(graph))
        except Rejected as error:
            raise Obstacle(f"closure needs that {str(error).partition(': ')[2]}") from None
