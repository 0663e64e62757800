"""A statement without a parameter: its first cases one by one, and for each relation a way on."""

from __future__ import annotations

from functools import cache
from math import prod
from typing import Any

from ..asymptotics import Asymptotics, Sources, radicands
from ..balls import precision
from ..checks import Json, require
from ..clearing import Clearing
from ..derivations import form_vanishes
from ..forms import Form, Forms, Scope, lifted
from ..graphs import Graph, Node, reached
from ..jets import Jet, Scale, bits_for
from ..points import Points
from ..polynomials import signs
from ..proofs import check
from ..reading import integer, listed, number
from ..registry import ARGUMENTS, WAYS, lemma
from ..sequences import Sequence
from ..statements import RELATIONS
from ..unrolling import Split
from .ratio_cone import RatioBounds, followed, ratio_cone

Sides = list[tuple[Node, Node]]


@lemma(ARGUMENTS)
def cases(argument: Json, statement: Json, named: dict[str, Sequence]) -> None:
    """The statement is tested before N. Unless its range ends there, the ways take over."""
    graph, N = Graph(statement, named, argument), integer(argument["N"])
    allowed = [RELATIONS[relation] for relation in statement["relations"]]
    start, end = integer(statement["start"]), statement["end"]
    if end is None or integer(end) >= N:
        ways = listed(argument["ways"], 19)
        links = [[integer(i, 0, 18) for i in listed(way["links"], 19)] for way in ways]
        require(
            set().union(*links) == set(range(len(allowed)))
            and all(integer(way["N"]) <= N for way in ways),
            "each relation has a way from N on",
        )
        for way, own in zip(ways, links):
            found = check_way(way, graph, graph.sides)
            require(all(s <= allowed[i] for i, s in zip(own, found)), "the way gives the sign")
    points = Points(graph)

    def holds(k: int) -> bool:
        found = points.signs(k)
        return found is not None and all(s in some for s, some in zip(found, allowed))

    for k in range(start, N if end is None else min(N, end + 1)):
        require(holds(k), f"the statement holds at n = {k}")
    if statement["earliest"] is not None and integer(statement["earliest"]) < start:
        inside = end is None or start - 1 <= end
        require(inside and not holds(start - 1), "the start is the least")


def check_way(way: Json, graph: Graph, sides: list[Node]) -> list[set[int]]:
    """For each link of the way, the signs from its N on of that side minus the next."""
    links = [integer(i, 0, len(sides) - 2) for i in way["links"]]
    return list(WAYS[way["type"]](way, graph, [(sides[i], sides[i + 1]) for i in links]))


def margins_of(graph: Graph, pairs: Sides, places: Json) -> list[Node]:
    require(len(listed(places)) == len(graph.sequences), "there is a place for each sequence")
    return [graph.margin(*pair) for pair in pairs]


@lemma(WAYS)
def by_series(way: Json, graph: Graph, pairs: Sides) -> list[set[int]]:
    """The signs from bounds on the ratios; if terms alternate, for even and for odd n - N."""
    margins = margins_of(graph, pairs, way["cones"])
    N, q, depth = way["N"], integer(way["q"], 1, 24), integer(way["depth"], 1, 400)
    roots = [node for node in reached(margins) if node.op == "root"]
    nodes = reached([*margins, *(F for root in roots for F in radicands(graph, root))])
    require(all(node.first <= N for node in nodes), "all terms exist from N on")
    offsets: dict[tuple[int, int], int] = {}
    for s, a, b in (node.args for node in nodes if node.op == "term"):
        offsets[s, a] = min(b, offsets.get((s, a), b))
    sequences, cones, splits = graph.sequences[:], way["cones"][:], {}
    for split in listed(way["splits"], 300):
        s, v = integer(split["sequence"], 0, 299), len(sequences)
        require(s < len(way["cones"]) and cones[s], "a sequence that is split has a cone")
        steps = cones[s]["steps"]  # they are checked with that cone
        sequences.append(Split(split, Sequence(steps[-1]) if steps else sequences[s]))
        cones.append(split["cone"])
        if (s, 1) in offsets:
            offsets[v, 1], splits[s] = offsets[s, 1], v
    bounds = {}
    for s, (u, cone) in enumerate(zip(sequences, cones)):
        if cone is not None:
            {"ratio-cone": ratio_cone}[cone["type"]](cone, u, 0)
            bounds[s] = RatioBounds(cone)
    require(
        all(
            s in bounds and q % bounds[s].q == 0 and a * N + b >= bounds[s].N
            for (s, a), b in offsets.items()
        ),
        "the ratios are bounded, in powers of x, wherever they are used",
    )
    with precision(bits_for(depth)):
        scale = Scale(N, q, depth, [number(x) for x in listed(way["radicals"], 100)])
        known = {key: [scale.one] for key in offsets}

        def quotient(s: int, a: int, j: int) -> Jet:
            row = known[s, a]
            while len(row) <= j:
                row.append(row[-1] * bounds[s].ratio(scale, a, offsets[s, a] + len(row) - 1))
            return row[j]

        alternating = any(quotient(s, a, 1).sign() < 0 for s, a in offsets)
        require(not (alternating and roots), "no sequence alternates beside a growing root")
        sources = Sources(sequences, offsets, quotient, splits)
        classes = [Asymptotics(graph, scale, sources, N + i) for i in {0, alternating}]
        return [{series.sign(margin) for series in classes} for margin in margins]


@lemma(WAYS)
def by_closure(way: Json, graph: Graph, pairs: Sides) -> list[set[int]]:
    """Each numerator and each divisor is a polynomial in n, or one of the sequences in parts."""
    margins = margins_of(graph, pairs, way["steps"])
    N, clearing = way["N"], Clearing(margins)
    sequences = [followed(u, steps) for u, steps in zip(graph.sequences, way["steps"])]
    require(all(node.first <= N for node in margins), "all terms exist from N on")
    parts = [(Sequence(part["w"]), part["proof"]) for part in listed(way["parts"], 10**4)]

    @cache
    def signs_of(F: Form) -> set[int]:
        if F.top is not None:
            return signs(F.top, N)
        part = next((part for part in parts if is_form(F, sequences, part[0])), None)
        first, found = check(part[1], part[0], 1) if part else (N, {1})
        require(
            part and max(part[0].start, first) <= N,
            "each numerator and divisor has a recurrence, with a proof from N on",
        )
        return found

    divisors = {key: signs_of(F) for key, F in clearing.divisors.items()}
    require(all(0 not in s for s in divisors.values()), "no divisor is zero from N on")
    result = []
    for above, below in (clearing.fractions[margin] for margin in margins):
        odd = [divisors[key] for key, k in below.items() if k % 2]
        require(all(len(s) == 1 for s in odd), "each divisor of odd degree has one sign")
        result.append({prod(map(min, odd)) * s for s in signs_of(above)})
    return result


def is_form(F: Form, sequences: list[Any], w: Sequence) -> bool:
    """Whether w is F at all its indices. Three values tell most other sequences apart."""
    forms = Forms(Scope(()), w.start)
    gap = -forms.factor(w, 1, 0)
    for leaves, c in F.terms.items():
        gap += prod((forms.factor(sequences[s], a, b) for s, a, b in leaves), start=lifted(c))

    def value(k: int) -> Any:
        return sum(
            prod((sequences[s].term(a * k + b) for s, a, b in leaves), start=c(k))
            for leaves, c in F.terms.items()
        )

    if forms.first > w.start or any(value(k) - w.term(k) for k in range(w.start, w.start + 3)):
        return False
    return form_vanishes(forms, gap, [], w)
