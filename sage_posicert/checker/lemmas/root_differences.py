"""The monotony of F(n)^(1/n), its log-convexity and so on, from an inequality without roots."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from math import comb
from typing import Any

from ..balls import precision
from ..checks import Json, Unclear, require
from ..graphs import Graph, Node
from ..jets import side_of
from ..points import in_balls
from ..polynomials import ZERO
from ..reading import integer, listed
from ..registry import WAYS, lemma
from .cases import Sides, check_way


def root_factors(node: Node, e: Any) -> Iterator[tuple[Node, Any]]:
    """The roots of which the node is a product, with their exponents."""
    if node.op == "root":
        yield node, e * node.args[1]
    elif node.op in ("mul", "pow") or (node.op == "add" and len(node.args) == 1):
        for part in node.parts:
            yield from root_factors(part, e * node.args[1] if node.op == "pow" else e)
    elif node.op != "number" or node.args[0] - 1:
        raise Unclear("both sides are products of roots")


@lemma(WAYS)
def root_differences(way: Json, graph: Graph, pairs: Sides) -> list[set[int]]:
    """
    Let D be the forward difference, y(n) = log F(n) / n and z(n) = n (n+1) ... (n+k) D^k y(n). Then
    D z = (n+1) ... (n+k) D^(k+1) log F. So D^k y keeps its sign at N, if that never has the other.
    """
    N, ways, margin = way["N"], listed(way["ways"]), graph.margin(*pairs[0])
    require(
        len(pairs) == 1
        and margin.first <= N
        and [inner["links"] for inner in ways] == [[0], [2]]
        and all(integer(inner["N"]) <= N for inner in ways),
        "one relation is reduced to two, from N on",
    )
    roots = [*root_factors(pairs[0][0], 1), *root_factors(pairs[0][1], -1)]
    weights: Any = Counter()
    for root, e in roots:
        weights[root.args[2]] += e
    low = min(weights, default=0)
    k = max(weights, default=0) - low
    last = weights[low + k]
    wrong = (weights[low + i] != last * (-1) ** (k - i) * comb(k, i) for i in range(k))
    if not last or k > 20 or any(wrong):
        raise Unclear("the exponents are those of a difference")
    f, variable, a, b = roots[0][0].args[3]
    F = [graph.node(f, variable, a, b + a * (low + i)) for i in range(k + 2)]
    if any(root.args[0] is not F[root.args[2] - low] for root, _ in roots):
        raise Unclear("the radicands are terms of one sequence")
    products = [
        graph.made("mul", *(graph.made("pow", F[i], comb(k + 1, i)) for i in range(top, -1, -2)))
        for top in (k + 1, k)
    ]
    sides = [*products, F[0], graph.made("number", ZERO)]
    (steps,), (positive,) = (check_way(inner, graph, sides) for inner in ways)
    require(positive == {1}, "the radicands are positive")
    with precision(1100):
        side = side_of(in_balls(graph, [margin])(N)[0])
    require((-side if last > 0 else side) not in steps, "the next difference keeps the sign at N")
    return [{side}]
