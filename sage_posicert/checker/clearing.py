"""Nodes without roots, as polynomials in terms of sequences over products of their divisors."""

from __future__ import annotations

from collections import Counter
from functools import reduce
from typing import Any

from .checks import Unclear
from .forms import UNIT, Form, lifted
from .graphs import Node, reached
from .polynomials import ONE, n
from .reading import integer
from .surds import exact_key


def form_product(F: Form, G: Form) -> Form:
    integer(len(F.terms) * len(G.terms), 0, 5000)
    return F * G


class Clearing:
    """
    Each node is a form in factors (sequence, stride, offset) over powers of divisors, wherever none
    of those is zero. A divisor with one term is taken apart into its coefficient and its factors.
    """

    def __init__(self, nodes: list[Node]) -> None:
        self.divisors: dict[Any, Form] = {}
        self.fractions: dict[Node, tuple[Form, Counter[Any]]] = {}
        for node in reached(nodes):
            self.fractions[node] = self.fraction(node)

    def multiplied(self, F: Form, divisors: Counter[Any]) -> Form:
        return reduce(form_product, (self.divisors[key] for key in divisors.elements()), F)

    def fraction(self, node: Node) -> tuple[Form, Counter[Any]]:
        op, args, parts = node.op, node.args, [self.fractions[x] for x in node.parts]
        if op in ("number", "index"):
            return lifted(args[0] if op == "number" else n * args[0] + args[1]), Counter()
        if op == "term":
            return Form([((args,), ONE)]), Counter()
        if op == "root" or (op == "pow" and args[1].denominator > 1):
            raise Unclear("the statement has no root")
        if op == "add":
            common = reduce(Counter.__or__, (below for _, below in parts))
            tops = (self.multiplied(F, common - below) for F, below in parts)
            return reduce(Form.__add__, tops), common
        if op == "pow":
            above, below = parts[0]
            if args[1] < 0:
                above, below = self.multiplied(UNIT, below), self.factors(above)
            parts = [(above, below)] * abs(args[1])
        below = sum((divisors for _, divisors in parts), Counter[Any]())
        return reduce(form_product, (F for F, _ in parts), UNIT), below

    def factors(self, F: Form) -> Counter[Any]:
        factors, keys = [F], []
        if len(F.terms) == 1:
            ((leaves, c),) = F.terms.items()
            factors = [lifted(c), *(Form([((leaf,), ONE)]) for leaf in leaves)]
        for G in factors:
            keys.append(frozenset((leaves, exact_key(c)) for leaves, c in G.terms.items()))
            self.divisors[keys[-1]] = G
        return Counter(keys)
