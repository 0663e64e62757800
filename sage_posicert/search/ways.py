"""The two ways to the eventual signs of the relations in a statement: series, and closure."""

from __future__ import annotations

from collections.abc import Generator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from math import comb, lcm, prod
from typing import Any, NamedTuple

from ..algebra.closure import TooSingular, sequence_of
from ..kernel.asymptotics import Expansion, least_offsets, needed
from ..kernel.clearing import Clearing
from ..kernel.expressions import Expression
from ..kernel.fields import nth_root
from ..kernel.graphs import Graph, reached
from ..kernel.jets import Scale
from ..kernel.lemmas.cases import ByClosure, BySeries, Way
from ..kernel.lemmas.ratio_cone import RatioCone
from ..kernel.polynomials import settled_from
from ..kernel.proofs import Part, Signs
from ..kernel.records import Rejected, Unclear
from ..kernel.recurrences import Recurrence
from ..runtime.sagemath import Number
from .ratio_cones import STARTS, RatioSearch, ratio_searches, steps_to_shortest
from .tails import Goal, Obstacle, effort_of

_DEEPEST = 96  # terms of a series, among which the one that decides is sought
_FAR = 2**40


class Found(NamedTuple):
    """A way, with the signs that it should establish for each of its links."""

    way: Way
    signs: list[Signs]


Finding = Generator[int, None, Found]


class _Sketch(Expansion):
    """The series far out, where no term can be computed. They show only what cancels."""

    def drift_at_start(self, F: Any, kappa: Any) -> Any:
        return self.scale.reals(0)

    def sign_of(self, terms: Any) -> int:
        return 1


class Ways:
    """The searches about one statement, which share what is known of its sequences."""

    def __init__(self, graph: Graph, goal: Goal) -> None:
        self.graph, self.goal = graph, goal
        self._searches: dict[int, RatioSearch] = {}
        self._steps: dict[int, list[Recurrence]] = {}

    def _shortest(self, s: int) -> list[Recurrence]:
        if s not in self._steps:
            u = self.graph.sequences[s]
            steps = self._searches[s].steps if s in self._searches else steps_to_shortest(u)
            self._steps[s] = steps if steps and steps[-1].order() <= u.order() else []
        return self._steps[s]

    def by_series(self, links: Sequence[int]) -> Finding:
        """Bound the ratios, more closely and from later on, until the leading term decides."""
        graph = self.graph
        try:
            nodes = needed(graph, [graph.margin(link) for link in links])
        except Unclear as error:
            raise Obstacle(f"series need that {error.check}") from None
        offsets = least_offsets(nodes)
        for s in sorted({s for s, _ in offsets} - set(self._searches)):
            self._searches[s] = yield from ratio_searches(graph.sequences[s], self.goal)
        searches = {s: self._searches[s] for s, _ in offsets}
        q = lcm(*(search.ratio.q for search in searches.values()))
        roots = lcm(*(int(node.args[1].denominator()) for node in nodes if node.op == "pow"))
        first = max(2, *(node.first for node in nodes))
        way = BySeries(first, links, [None] * len(graph.sequences), q, 1)
        way, depth = yield from self._sketched(way, searches, offsets, roots)
        problem = ""
        for turn, offset in enumerate(STARTS):
            yield max(effort_of(offset) - 1, 0)
            N = max(first, *(-((b - searches[s].first) // a) for (s, a), b in offsets.items()), 0)
            N += offset
            self.goal.trying(f"bounds on the ratio of consecutive terms, from n = {N}")
            cones: list[RatioCone | None] = [None] * len(graph.sequences)
            try:
                frames = {}
                for s, search in searches.items():
                    K = search.feasible(-(-depth * search.ratio.q // way.q) + turn // 3)
                    start = min(a * N + b for (t, a), b in offsets.items() if t == s)
                    cones[s], frames[s] = search.candidate(K, max(start, 2))
                way = replace(way, N=N, cones=cones, depth=depth + 1 + turn // 3)
                expansions = way.expansions(graph)
                signs = [[frozenset({e.sign(graph.margin(i))}) for e in expansions] for i in links]
                if all(searches[s].holds(cones[s], frames[s]) for s in searches):  # type: ignore[arg-type]
                    return Found(way, signs)
                problem = "the bounds on the ratio hold by induction"
            except Rejected as error:
                problem = str(error).removeprefix("check failed: ")
        raise Obstacle(f"up to n = {N} there is no start from which it is seen that {problem}")

    def _sketched(
        self, way: BySeries, searches: dict[int, RatioSearch], offsets: Any, roots: int
    ) -> Generator[int, None, tuple[BySeries, int]]:
        """Return the way with the scale that its series need, and the terms that they cancel."""
        depth, graph = 3 * way.q + 1, self.graph
        while True:
            yield effort_of(4 * depth * depth // way.q**2) - 1
            self.goal.trying(f"to expand the statement to {depth} terms")
            cones = {s: x.sketch(-(-depth * x.ratio.q // way.q)) for s, x in searches.items()}
            nodes = needed(graph, way.margins(graph))
            field = replace(way, cones=list(cones.values())).field(nodes)
            scale = Scale(_FAR, way.q, depth, field, way.radicals)
            ratio = cache(lambda s, a, b, cones=cones, scale=scale: cones[s].ratio(scale, a, b))
            signs = cache(lambda s, a, b: graph.sequences[s].signs(k := a * 2 * max(way.N, searches[s].first, 300) + b, k + 1)[0] - 1)  # noqa: B023, E501  # fmt: skip
            spares, problem = [], "the two sides differ by more than any power of 1/n"
            try:
                expansion = _Sketch(graph, scale, offsets, ratio, signs)
                for node in (x for x in reached(way.margins(graph)) if x.op != "number"):
                    expansion.value(node)
                for margin in way.margins(graph):
                    spares += _spares(expansion.value(margin)[0])
            except Unclear as error:
                problem, spares = error.check, [0]
                if "power of x" in problem and way.q % (2 * roots) and way.q * roots <= 24:
                    way, depth, roots = replace(way, q=way.q * roots), depth * roots, 1
                    continue
            if (radicals := _radicals(scale, way.radicals)) is not way.radicals:
                way = replace(way, radicals=radicals)
                continue
            stuck = any(x.ratio.complete for x in searches.values()) or depth >= _DEEPEST
            if min(spares) or (any(spares) and (stuck or depth > 12 * way.q)):
                return way, depth + 1 - min(k for k in spares if k)
            if (
                stuck
                and "cancel" not in problem
                and any(x.ratio.complete for x in searches.values())
            ):
                return way, depth
            if stuck or "homogeneous" in problem:
                raise Obstacle(f"series need that {problem}")
            depth = min(2 * depth, _DEEPEST)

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
            w = replace(w, growth=None)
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


def _spares(terms: dict[Any, Any]) -> list[int]:
    """Return for each product of terms how many exact coefficients its leading series has left."""
    groups: dict[Any, list[Any]] = {}
    for monomial, f in terms.items():
        groups.setdefault(tuple(x for x in monomial if x[0][0] != "drift"), []).append(f)
    spares = []
    for group in groups.values():
        least = min(f.v for f in group)
        known = min(f.v + len(f.exact) for f in group)
        spares.append(known - least if any(f.exact for f in group if f.v == least) else 0)
    return spares


def _radicals(scale: Scale, known: Sequence[Number]) -> Sequence[Number]:
    """Return the radicals with one more that the series asked for, if that is small enough."""
    for c, k in scale.wanted:
        if k * scale.field.degree() <= 16 and len(known) < 4:
            with suppress(ValueError):
                return [*known, nth_root(c, k)]
    return known
