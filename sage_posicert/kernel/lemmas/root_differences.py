r"""
The monotony of `F_n^{1/n}`, its log-convexity and so on, from an inequality without roots.

**Lemma.** Let `y_n = \log(F_n) / n` and `z_n = n (n+1) \cdots (n+k) \Delta^k y_n`. Then

.. MATH::

    z_{n+1} - z_n = (n+1) \cdots (n+k) \Delta^{k+1} \log F_n.

So `\Delta^k y_n` keeps its sign at `N`, if `\Delta^{k+1} \log F_n` never has the other.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import comb

from ...runtime.sagemath import QQ, Number
from ..graphs import Graph, Node
from ..jets import sign_of
from ..points import columns
from ..proofs import Signs
from ..records import Many, Unclear, require
from .cases import LINKS, Way

_MOST_ORDER = 20
BITS = 1024


def _roots(node: Node, e: Number) -> Iterator[tuple[Node, Number]]:
    """Yield the roots of which the node is a product, with their exponents."""
    if node.op == "root":
        yield node, e * node.args[1]
    elif node.op in ("mul", "pow") or (node.op == "add" and len(node.args) == 1):
        for part in node.parts:
            yield from _roots(part, e * node.args[1] if node.op == "pow" else e)
    elif node.op != "number" or node.args[0] != 1:
        raise Unclear("both sides are products of roots")


def differences(graph: Graph, link: int) -> tuple[Graph, int, int]:
    r"""
    Return a graph, `k`, and the sign by which `\Delta^k y` is the sign of the margin.

    The sides of the graph are the two products in `\Delta^{k+1} \log F`, then `F` and zero.
    """
    roots = [*_roots(graph.sides[link], QQ(1)), *_roots(graph.sides[link + 1], QQ(-1))]
    weights: dict[int, Number] = defaultdict(QQ.zero)
    for root, e in roots:
        weights[root.args[2]] += e
    low = min(weights, default=0)
    k = max(weights, default=0) - low
    last = weights[low + k]
    if not (last and k <= _MOST_ORDER) or any(
        weights[low + i] != last * (-1) ** (k - i) * comb(k, i) for i in range(k)
    ):
        raise Unclear("the exponents are those of a difference")
    formula, variable, a, b = roots[0][0].args[3]
    F = [graph.node(formula, variable, a, b + a * (low + i)) for i in range(k + 2)]
    if any(root.args[0] is not F[root.args[2] - low] for root, _ in roots):
        raise Unclear("the radicands are terms of one sequence")
    products = (
        graph.product([(F[i], comb(k + 1, i)) for i in range(top, -1, -2)]) for top in (k + 1, k)
    )
    return graph.with_sides([*products, F[0], None]), k, int(last.sign())


@dataclass(frozen=True, eq=False)
class RootDifferences(Way):
    """The two ``ways`` are about the first and the last relation in :func:`differences`."""

    N: int
    links: Sequence[int]
    ways: Sequence[Way]

    tag = "root-differences"
    shape = {"N": "index", "links": LINKS, "ways": Many(Way, 2, 2)}

    def check(self, graph: Graph) -> list[Signs]:
        margins, N = self.margins(graph), self.N
        require(
            len(margins) == 1
            and margins[0].first <= N
            and [list(way.links) for way in self.ways] == [[0], [2]]
            and all(way.N <= N for way in self.ways),
            "one relation is reduced to two, from N on",
        )
        inner, _, orientation = differences(graph, self.links[0])
        (steps,), (radicands,) = (way.check(inner) for way in self.ways)
        require(all(signs == {1} for signs in radicands), "the radicands are positive")
        s = sign_of(columns(graph, margins, N, N + 1, BITS)[0][0])
        require(
            all(-s * orientation not in signs for signs in steps),
            "the next difference of the logarithms keeps the sign at N",
        )
        return [[frozenset({s})]]
