"""The race of the ways to the signs of one relation."""

from __future__ import annotations

from dataclasses import replace

from ..kernel.graphs import reached
from ..kernel.lemmas.root_differences import BITS, RootDifferences, differences
from ..kernel.points import columns
from ..kernel.records import Unclear
from ..kernel.statements import RELATIONS
from ..runtime.deadline import tick
from .expansions import by_series
from .ratio_cones import STARTS
from .tails import Goal, Obstacle, effort_of, later, logger, race
from .ways import Finding, Found, Ways


def find(ways: Ways, link: int, relation: str, closure: bool = True) -> Finding:
    """Closure goes first where it is cheap, or where series cannot tell."""
    graph = ways.graph
    nodes = reached([graph.margin(link)])
    routes = [_guarded(by_series(ways, [link]))]
    if any(node.op == "root" for node in nodes):
        routes.append(later(_by_differences(ways, link), 2))
    elif closure and (size := ways.size([link])) is not None:
        used = [graph.sequences[x.args[0]] for x in nodes if x.op == "term"]
        constant = all(p.degree() < 1 for u in used for p in u.coefficients)
        cost = 0 if size <= 2 or (constant and size <= 100) else 3 if size <= 12 else 6
        goal = replace(ways.goal, sharp=0 not in RELATIONS[relation] or relation == "==")
        route = _guarded(_reported(ways.by_closure([link], goal), goal, ways.goal))
        first = not cost or relation == "=="
        routes = [route, later(routes[0], 3)] if first else [routes[0], later(route, cost)]
    found: Found = yield from race(*routes)
    return found


def _guarded(search: Finding) -> Finding:
    """Give up where floating point breaks down."""
    try:
        return (yield from search)
    except (ArithmeticError, ValueError) as error:
        logger.warning("the search broke down", exc_info=True)
        raise Obstacle(f"the problem is too ill-conditioned for the search ({error})") from None


def _reported(search: Finding, inner: Goal, outer: Goal) -> Finding:
    try:
        while True:
            outer.status = "to find and to settle a recurrence for the difference of the two sides"
            effort, outer.status = next(search), inner.status
            yield effort
    except StopIteration as end:
        found: Found = end.value
        return found


def _by_differences(ways: Ways, link: int) -> Finding:
    """Reduce an inequality between roots to one without."""
    try:
        graph, _, orientation = differences(ways.graph, link)
    except Unclear as error:
        raise Obstacle(error.check) from None
    inner, margin = Ways(graph, ways.goal), ways.graph.margin(link)
    inner.searches = ways.searches
    radicands = yield from find(inner, 2, ">")
    steps = yield from find(inner, 0, ">=")
    first = max(margin.first, radicands.way.N, steps.way.N)
    taken = frozenset().union(*steps.signs[0])
    for N in (first + offset for offset in (0, *STARTS[:-1])):
        yield effort_of(N)
        tick()
        x = columns(ways.graph, [margin], N, N + 1, BITS)[0][0]
        s = 1 if x > 0 else -1 if x < 0 else 0
        if s and -s * orientation not in taken and set(radicands.signs[0]) == {frozenset({1})}:
            return Found(RootDifferences(N, [link], [steps.way, radicands.way]), [[frozenset({s})]])
    raise Obstacle("the differences of the logarithms do not keep the sign")
