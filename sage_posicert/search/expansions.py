"""The way by series: bound the ratios, more closely and from later on, until one term decides."""

from __future__ import annotations

from collections.abc import Generator, Sequence
from contextlib import suppress
from math import lcm
from typing import Any

from ..algebra.closure import TooSingular, solution
from ..kernel.asymptotics import Expansion, least_offsets, needed
from ..kernel.expressions import Computed, linear
from ..kernel.fields import embed_polynomial, nth_root
from ..kernel.jets import Scale
from ..kernel.lemmas.cases import BySeries, Split
from ..kernel.monomials import Terms
from ..kernel.polynomials import primitive, shifted
from ..kernel.records import Rejected, Unclear
from ..kernel.recurrences import Recurrence
from ..runtime.sagemath import Number, Poly
from .ratio_cones import STARTS, RatioSearch, ratio_searches
from .tails import Obstacle, effort_of
from .ways import Finding, Found, Ways

_DEEPEST = 96  # terms of a series, among which the one that decides is sought
_FAR = 2**40


class _Hidden(Obstacle):
    """The series of the ratios cannot reach the term that decides."""


class _Sketch(Expansion):
    """The series far out, where no term can be computed. They show only what cancels."""

    def drift_at_start(self, F: Any, kappa: Any) -> Any:
        return self.scale.reals(0)

    def sign_of(self, terms: Terms) -> int:
        return 1


def by_series(ways: Ways, links: Sequence[int]) -> Finding:
    """Find the signs of some relations. Where plain series fall short, split the sequences."""
    try:
        nodes = needed(ways.graph, [ways.graph.margin(link) for link in links])
    except Unclear as error:
        raise Obstacle(f"series need that {error.check}") from None
    series = _Series(ways, links, nodes)
    for s in sorted({s for s, _ in series.offsets}):
        series.searches[s] = yield from ways.ratios(s)
    try:
        return (yield from series.found())
    except _Hidden as hidden:
        try:
            yield from series.split()
            return (yield from series.found())
        except Obstacle:
            raise hidden from None


class _Series:
    """One search, with ``searches`` for the sequences and then for those of the ``splits``."""

    def __init__(self, ways: Ways, links: Sequence[int], nodes: Sequence[Any]) -> None:
        self.graph, self.goal, self.links, self.nodes = ways.graph, ways.goal, links, nodes
        self.offsets = least_offsets(nodes)
        self.searches: dict[int, RatioSearch] = {}
        self.splits: list[tuple[int, Poly, Poly, Recurrence]] = []

    def _way(self, N: int, cones: dict[int, Any], q: int, depth: int, radicals: Any) -> BySeries:
        count = len(self.graph.sequences)
        splits = [Split(*split, cones[v]) for v, split in enumerate(self.splits, count)]
        return BySeries(
            N, self.links, list(map(cones.get, range(count))), q, depth, radicals, splits
        )

    def found(self) -> Finding:
        """Climb through the starts."""
        q, depth, radicals = yield from self._sketched()
        searches, offsets = self.searches, self.offsets
        for search in searches.values():
            K = -(-depth * search.ratio.q // q)
            if not self.splits and (search.feasible(K) + 1) * q < depth * search.ratio.q:
                raise _Hidden(f"other solutions are nearly as large as {search.u.name}")
        regular = (-((b - searches[s].first) // a) for (s, a), b in offsets.items())
        first, problem = max(2, *regular, *(node.first for node in self.nodes)), ""
        for turn, offset in enumerate(STARTS):
            yield max(effort_of(offset) - 1, 0) + 2 * (turn > 4)
            N, cones, frames = first + offset, {}, {}
            self.goal.trying(f"bounds on the ratio of consecutive terms, from n = {N}")
            try:
                for s, search in searches.items():
                    K = search.feasible(-(-depth * search.ratio.q // q) + turn // 3)
                    start = min(a * N + b for (t, a), b in offsets.items() if t == s)
                    cones[s], frames[s] = search.candidate(K, max(start, 2))
                way = self._way(N, cones, q, depth + 1 + turn // 3, radicals)
                expansions, margins = way.expansions(self.graph), way.margins(self.graph)
                signs = [[frozenset({e.sign(x)}) for e in expansions] for x in margins]
                if all(searches[s].holds(cones[s], frames[s]) for s in searches):
                    return Found(way, signs)
                problem = "the bounds on the ratio hold by induction"
            except Rejected as error:
                problem = str(error).removeprefix("check failed: ")
        raise Obstacle(f"up to n = {N} there is no start from which it is seen that {problem}")

    def _sketched(self) -> Generator[int, None, tuple[int, int, Sequence[Number]]]:
        """Return `q`, the number of terms up to the first that stays, and the radicals."""
        graph, searches = self.graph, self.searches.values()
        q, radicals = lcm(*(x.ratio.q for x in searches)), list[Number]()
        roots = lcm(*(int(x.args[1].denominator()) for x in self.nodes if x.op == "pow"))
        depth, n = 3 * q + 1, 256 + max(0, *(x.first for x in (*searches, *self.nodes)))
        while True:
            yield effort_of(4 * depth * depth // q**2) - 1
            self.goal.trying(f"to expand the statement to {depth} terms")
            cones = {s: x.sketch(-(-depth * x.ratio.q // q)) for s, x in self.searches.items()}
            way = self._way(_FAR, cones, q, depth, radicals)
            scale, sources = way.sources(graph, self.nodes)
            expansion, spares, problem = _Sketch(graph, scale, sources, n), [], ""
            try:
                for margin in way.margins(graph):
                    spares += _spares(expansion.value(margin)[0])
            except Unclear as error:
                problem, spares = error.check, [0]
            if "power of x" in problem and 1 < roots <= 24 // q:
                q, depth, roots = q * roots, depth * roots, 1
            elif more := _radical(scale):
                radicals = radicals + more
            elif any(spares) and (all(spares) or depth > 6 * q):
                return (
                    q,
                    max(depth + 1 - min(filter(None, spares)), (q + 2) * (len(spares) > 1)),
                    radicals,
                )
            elif problem and ("outweighs" not in problem or depth > 12 * q):
                raise Obstacle(f"series need that {problem}")
            elif depth >= _DEEPEST or any(x.ratio.is_finite() for x in searches) and depth > 6 * q:
                raise _Hidden("the two sides differ by less than the series of the ratios show")
            else:
                depth = min(2 * depth, _DEEPEST)

    def split(self) -> Generator[int, None, None]:
        """Take from each sequence the first terms of the series of its ratio."""
        for s, search in list(self.searches.items()):
            w, ratio = search.w, search.ratio
            if (s, 1) not in self.offsets or ratio.q > 1 or not search.has_rivals:
                continue
            yield 2
            self.goal.trying(f"to find a recurrence for the error in the ratio of {w.name}")
            rho = ratio.polynomial(3 if ratio.is_multiple else 5)
            n, k = rho.parent().gen(), int(rho.degree()) - ratio.power
            a, b = primitive([rho.reverse() * n ** max(-k, 0), n ** max(k, 0)])
            v, count = _difference(w, a, b), len(self.graph.sequences) + len(self.splits)
            self.searches[count] = yield from ratio_searches(v, self.goal, shorten=False)
            self.offsets[count, 1] = self.offsets[s, 1]
            self.splits.append((s, a, b, v))
        if not self.splits:
            raise Obstacle("there is no sequence to split")


def _difference(u: Recurrence, a: Poly, b: Poly) -> Recurrence:
    r"""Return `v = (b S - a) u`. Division gives `Q v + R u = 0`, and so a recurrence for `v`."""
    *lower, R = (embed_polynomial(p, a.base_ring()) for p in u.coefficients)
    Q: list[Poly] = []
    scale = a.parent().one()
    for j, p in reversed(list(enumerate(lower))):
        step = shifted(b, j)
        scale *= step
        Q, R = [R, *(x * step for x in Q)], p * scale + R * shifted(a, j)
    if R:
        # From R(n) u(n) = -(Q v)(n) and v(n) = b u(n+1) - a u(n).
        now, then = a * shifted(R, 1), b * R
        moved = [0, *(then * shifted(x, 1) for x in Q)]
        Q = [x - now * y for x, y in zip(moved, [*Q, 0])]
        Q[0] += R * shifted(R, 1)
    first, e = max(u.regular_from, 1), linear(u, [-a, b])
    try:
        return Computed.by(e, solution(primitive(Q), e.values, first, first, [u], None, "v", True))
    except TooSingular as error:
        raise Obstacle(str(error)) from None


def _spares(terms: Terms) -> list[int]:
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


def _radical(scale: Scale) -> list[Number]:
    """Return one more root that the series asked for, if its field is small enough."""
    for c, k in scale.wanted:
        if k * scale.field.degree() <= 16 and len(scale.radicals) < 4:
            with suppress(ValueError):
                return [nth_root(c, k)]
    return []
