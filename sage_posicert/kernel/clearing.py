"""Nodes without roots, as polynomials in terms of sequences over products of their divisors."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import reduce
from typing import Any

from ..runtime.deadline import tick
from ..runtime.sagemath import Poly
from .expressions import Expression, Factor
from .fields import common_field, embed, ring
from .graphs import Node, reached
from .records import Unclear
from .recurrences import Recurrence

Leaf = tuple[int, int, int]  # a sequence, a stride and an offset
Polynomial = dict[tuple[Leaf, ...], Poly]
Divisor = tuple[tuple[tuple[Leaf, ...], Poly], ...]  # the sorted items of a polynomial
MAX_TERMS = 5000


def _plus(first: Polynomial, second: Polynomial) -> Polynomial:
    total = {key: first.get(key, 0) + second.get(key, 0) for key in first | second}
    return {key: p for key, p in total.items() if p}


def _times(first: Polynomial, second: Polynomial) -> Polynomial:
    total: Polynomial = {}
    if len(first) * len(second) > MAX_TERMS:
        raise Unclear(f"the statement expands to at most {MAX_TERMS} terms")
    for a, p in first.items():
        tick()
        for b, q in second.items():
            key = tuple(sorted(a + b))
            total[key] = total.get(key, 0) + p * q
    return {key: p for key, p in total.items() if p}


class Clearing:
    """
    The fractions of some nodes. They have these values wherever none of the ``divisors`` is zero.

    A divisor with one term is taken apart into its coefficient and its factors.
    """

    def __init__(self, nodes: Sequence[Node]) -> None:
        order = reached(nodes)
        self._R = ring(common_field(x.args[0].parent() for x in order if x.op == "number"))
        self._one: Polynomial = {(): self._R.one()}
        self.first = max(node.first for node in nodes)
        self.divisors: dict[Divisor, None] = {}
        self.fractions: dict[Node, tuple[Polynomial, Counter[Divisor]]] = {}
        for node in order:
            self.fractions[node] = self._fraction(node)

    def _multiplied(self, p: Polynomial, divisors: Counter[Divisor]) -> Polynomial:
        return reduce(_times, map(dict, divisors.elements()), p)

    def _fraction(self, node: Node) -> tuple[Polynomial, Counter[Divisor]]:
        op, args, R = node.op, node.args, self._R
        if op == "number":
            return _plus({(): R(embed(args[0], R.base_ring()))}, {}), Counter()
        if op in ("index", "term"):
            return {(): R([args[1], args[0]])} if op == "index" else {(args,): R.one()}, Counter()
        if op == "root" or (op == "pow" and args[1].denominator() > 1):
            raise Unclear("the statement has no root")
        parts: list[Any] = [self.fractions[part] for part in node.parts]
        if op == "add":
            common = reduce(Counter.__or__, (below for _, below in parts))
            return reduce(
                _plus, (self._multiplied(p, common - below) for p, below in parts)
            ), common
        if op == "pow":
            above, below = parts[0]
            if args[1] < 0:
                above, below = self._multiplied(self._one, below), self._factors(above)
            parts = [(above, below)] * int(abs(args[1]))
        return reduce(_times, (p for p, _ in parts), self._one), sum(
            (d for _, d in parts), Counter()
        )

    def _factors(self, p: Polynomial) -> Counter[Divisor]:
        factors: list[Any] = [p]
        if len(p) == 1:
            ((leaves, c),) = p.items()
            factors = [{(): c}, *({(leaf,): self._R.one()} for leaf in leaves)]
        keys = [
            tuple(sorted(f.items(), key=lambda item: item[0])) for f in factors if f != self._one
        ]
        self.divisors |= dict.fromkeys(keys)
        return Counter(keys)

    def expression(self, p: Polynomial, sequences: Sequence[Recurrence]) -> Expression | Poly:
        """Return ``p`` in the terms of the sequences; if it has none, as a polynomial in `n`."""
        if not (sources := sorted({leaf[:2] for leaves in p for leaf in leaves})):
            return p.get((), self._R.zero())
        terms = [
            (c, [Factor(sources.index(leaf[:2]), leaf[2]) for leaf in leaves])
            for leaves, c in p.items()
        ]
        return Expression([sequences[s] for s, _ in sources], terms, 1, [a for _, a in sources])
