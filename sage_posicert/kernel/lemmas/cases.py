"""
A statement without a parameter: its first cases one by one, and for each relation a way on.

A way shows that from its `N` on both sides of some relations have values, and which signs their
differences take: by series, from bounds on ratios, or by closure, from a recurrence for each.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from math import prod
from typing import Any, cast

from ...runtime.sagemath import Number, Poly, RealBall
from ..asymptotics import Expansion, Sources, least_offsets, needed
from ..clearing import Clearing, Polynomial
from ..evaluating import alike
from ..expressions import Computed, Expression, linear
from ..fields import common_field, sign
from ..graphs import Graph, Node
from ..jets import Jet, Scale
from ..points import Points
from ..polynomials import signs_from
from ..proofs import PARTS, Part, Signs
from ..records import Many, Nullable, Record, require
from ..recurrences import Recurrence, require_no_hypothesis
from ..results import Disproved
from ..statements import RELATIONS, Argument, Statement
from .ratio_cone import STEPS, RatioCone, followed

_MOST = 300  # sequences
LINKS = Many(range(19), 19, 1)


class Way(Record):
    """The proof of the signs, from ``N`` on, for the relations with the numbers in ``links``."""

    N: int
    links: Sequence[int]

    def margins(self, graph: Graph) -> list[Node]:
        """Return for each link its left side minus its right."""
        require(
            all(0 <= link < len(graph.sides) - 1 for link in self.links),
            "the way is about relations of the statement",
        )
        return [graph.margin(link) for link in self.links]

    def check(self, graph: Graph) -> list[Signs]:
        """Return the signs of each margin, or raise :class:`Rejected`."""
        raise NotImplementedError


@dataclass(frozen=True, eq=False)
class Split(Record):
    """`v_n = b(n) u_{n+1} - a(n) u_n` for the sequence with that number, and a cone about `v`."""

    sequence: int
    a: Poly
    b: Poly
    v: Recurrence
    cone: RatioCone

    shape = {
        "sequence": range(_MOST),
        "a": "polynomial",
        "b": "polynomial",
        "v": Recurrence,
        "cone": RatioCone,
    }


@dataclass(frozen=True, eq=False)
class BySeries(Way):
    """The ``cones`` bound the ratios of the sequences. The other fields make the ``Scale``."""

    N: int
    links: Sequence[int]
    cones: Sequence[RatioCone | None]
    q: int
    depth: int
    radicals: Sequence[Number] = ()
    splits: Sequence[Split] = ()

    tag = "by-series"
    shape = {
        "N": "index",
        "links": LINKS,
        "q": range(1, 25),
        "depth": range(1, 401),
        "radicals": Many("number", 100),
        "cones": Many(Nullable(RatioCone), _MOST),
        "splits": Many(Split, _MOST),
    }

    def check(self, graph: Graph) -> list[Signs]:
        margins = self.margins(graph)
        require(len(self.cones) == len(graph.sequences), "there is a place for each sequence")
        for u, cone in zip(graph.sequences, self.cones):
            if cone is not None:
                cone.check(u)
        for split in self.splits:
            v = self._difference(graph, split)
            require(v.expression.equals(split.v), "v(n) is b(n) u(n+1) - a(n) u(n)")
            split.cone.check(v)
        expansions = self.expansions(graph)
        return [[frozenset({e.sign(margin)}) for e in expansions] for margin in margins]

    def _difference(self, graph: Graph, split: Split) -> Computed:
        cone = dict(enumerate(self.cones)).get(split.sequence)
        require(cone, "a sequence that is split has a cone")
        u = (cast(RatioCone, cone).steps or [graph.sequences[split.sequence]])[-1]
        return Computed.by(linear(u, [-split.a, split.b]), split.v)

    def sources(self, graph: Graph, nodes: Sequence[Node]) -> tuple[Scale, Sources]:
        """Return the scale, and the terms that the nodes use, with their ratios."""
        cones = [*self.cones, *(split.cone for split in self.splits)]
        offsets, splits = least_offsets(nodes), {}
        for v, split in enumerate(self.splits, len(self.cones)):
            if (split.sequence, 1) in offsets:
                offsets[v, 1] = offsets[split.sequence, 1]
                splits[split.sequence] = split.a, split.b, v
        bounds = {s: cone for s, cone in enumerate(cones) if cone and self.q % cone.q == 0}
        require(
            all(s in bounds and a * self.N + b >= bounds[s].N for (s, a), b in offsets.items()),
            "the ratios are bounded, in powers of x, wherever they are used",
        )
        numbers = [node.args[0] for node in nodes if node.op == "number"]
        numbers += [p[0] for split in self.splits for p in (split.a, split.b)]
        numbers += [*self.radicals, *(cone.rho[0] for cone in bounds.values())]
        field = common_field(x.parent() for x in numbers)
        scale = Scale(self.N, self.q, self.depth, field, self.radicals)

        @cache
        def ratio(s: int, a: int, b: int) -> Jet:
            return bounds[s].ratio(scale, a, b)

        sequences = [*graph.sequences, *(self._difference(graph, x) for x in self.splits)]
        return scale, Sources(sequences, offsets, ratio, splits)

    def expansions(self, graph: Graph) -> list[Expansion]:
        """Return the series; if terms alternate, for the even and for the odd `n - N`."""
        N, nodes = self.N, needed(graph, self.margins(graph))
        require(all(node.first <= N for node in nodes), "all terms exist from N on")
        scale, sources = self.sources(graph, nodes)
        alternating = any(sources.ratio(*key, b).sign() < 0 for key, b in sources.offsets.items())
        require(
            not (alternating and any(node.op == "root" for node in nodes)),
            "no sequence alternates beside a root of growing order",
        )
        return [Expansion(graph, scale, sources, n) for n in range(N, N + 1 + alternating)]


@dataclass(frozen=True, eq=False)
class ByClosure(Way):
    """
    Each numerator and each divisor is a polynomial in `n`, or one of the sequences in ``parts``.

    They are written in the recurrences to which the ``steps`` lead, one list for each sequence.
    """

    N: int
    links: Sequence[int]
    steps: Sequence[Sequence[Recurrence]]
    parts: Sequence[Part]

    tag = "by-closure"
    shape = {"N": "index", "links": LINKS, "steps": Many(STEPS, _MOST), "parts": PARTS}

    def part(self, e: Expression) -> Part:
        """Return the sequence that is ``e`` from `N` on, with its proof."""
        found = (part for part in self.parts if _starts_alike(e, part[0]) and e.equals(part[0]))
        part = next(found, None)
        require(
            part and max(part[0].start, part[1].N) <= self.N,
            "each numerator and divisor has a recurrence, with a proof from N on",
        )
        return cast(Part, part)

    def check(self, graph: Graph) -> list[Signs]:
        margins = self.margins(graph)
        require(len(self.steps) == len(graph.sequences), "there is a place for each sequence")
        sequences = [followed(u, steps) for u, steps in zip(graph.sequences, self.steps)]
        clearing = Clearing(margins)
        require(clearing.first <= self.N, "all terms exist from N on")

        def signs(p: Polynomial) -> Signs:
            e = clearing.expression(p, sequences)
            if not isinstance(e, Expression):
                return [frozenset(signs_from(e, self.N))]
            w, proof = self.part(e)
            return proof.check(w)

        divisors = {key: frozenset().union(*signs(dict(key))) for key in clearing.divisors}
        require(all(0 not in s for s in divisors.values()), "no divisor is zero from N on")
        result = []
        for above, below in (clearing.fractions[margin] for margin in margins):
            odd = [divisors[key] for key, k in below.items() if k % 2]
            require(all(len(s) == 1 for s in odd), "each divisor of odd degree has one sign")
            factor = prod(min(s) for s in odd)
            result.append([frozenset(factor * s for s in some) for some in signs(above)])
        return result


def _starts_alike(e: Expression, w: Recurrence) -> bool:
    """Tell most other sequences apart, before the dear proof that ``w`` is ``e``."""
    a, b = w.start, w.start + 3
    return a >= e.start and all(len(set(alike(pair))) == 1 for pair in zip(e.values(a, b), w[a:b]))


@dataclass(frozen=True, eq=False)
class Cases(Argument):
    """
    The statement is tested before ``N``. Unless its range ends there, the ways take over.

    The ``constants`` are the irrational values of its constant formulas, which the checker needs.
    """

    N: int
    auxiliaries: Sequence[Recurrence]
    ways: Sequence[Way]
    constants: Sequence[Number] = ()

    tag = "cases"
    shape = {
        "N": "index",
        "auxiliaries": Many(Recurrence, 200),
        "ways": Many(Way, 19),
        "constants": Many("number", 1000),
    }

    def check(self, statement: Statement) -> None:
        graph, start, end = Graph(statement, self.auxiliaries), statement.start, statement.end
        graph.check_auxiliaries()
        if end is None or end >= self.N:
            require(
                {link for way in self.ways for link in way.links}
                >= set(range(len(statement.relations)))
                and all(way.N <= self.N for way in self.ways),
                "each relation has a way from N on",
            )
            for way in self.ways:
                for link, signs in zip(way.links, way.check(graph)):
                    allowed = RELATIONS[statement.relations[link]]
                    require(all(s <= allowed for s in signs), "the way gives the claimed sign")
        points = Points(graph)
        fault = next(points.faults(start, self.N if end is None else min(self.N, end + 1)), None)
        require(not fault, f"the statement holds before N (it fails at {fault and fault.n})")
        if statement.earliest is not None and statement.earliest < start:
            inside = end is None or start - 1 <= end
            require(inside and any(points.faults(start - 1, start)), "the start is the least")


@dataclass(frozen=True, eq=False)
class Failure(Disproved):
    """
    The relation with the number ``link`` fails at ``index``, where its sides differ by ``value``.

    Against a statement for large `n`, the way ``recurring`` shows that one fails infinitely often;
    an earlier index at which a side has no value is then passed over.
    """

    claim: Statement
    index: int
    link: int
    value: Any
    auxiliaries: Sequence[Recurrence] = ()
    recurring: Way | None = None

    def check(self) -> None:
        statement, n = self.claim, self.index
        for u in statement.sequences:
            u.check_origin()
        require_no_hypothesis([self.auxiliaries, self.recurring])
        graph = Graph(statement, self.auxiliaries)
        graph.check_auxiliaries()
        points = Points(graph)
        require(statement.end is None or n <= statement.end, "the index is in the range")
        faults = points.faults(statement.start, n + 1)
        first = next((f for f in faults if not (f.undefined and statement.eventually)), None)
        require(first == (n, self.link, ""), "the statement fails at the index, and not before")
        value = points.value(n, self.link)
        if isinstance(value, RealBall) or isinstance(self.value, RealBall):
            same = isinstance(value, RealBall) and value.identical(self.value)
        else:
            x, y = alike([value, self.value])
            same = not sign(x - y)
        require(same, "the value is the difference of the sides")
        if statement.eventually:
            way = self.recurring
            found = zip(way.links, way.check(graph)) if way and statement.end is None else ()
            require(
                any(not s & RELATIONS[statement.relations[i]] for i, signs in found for s in signs),
                "the statement fails infinitely often",
            )
