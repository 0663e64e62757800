"""
A statement as a graph of operations, in which equal parts are one node. The values at n are:

    number x                  x
    index a, b                a n + b, for rationals
    term s, a, b              the term at a n + b of the sequence with the number s, for a > 0
    add, mul nodes            their sum, their product
    pow node, e               its power with a rational exponent
    root node, c, k, family   its power with the exponent c / (n + k)

Any other formula must be that of an auxiliary sequence, or a shift of it such as (n+1)! of n!.
"""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from .checks import LIMIT, Json, Unclear, require
from .evaluating import plainest
from .expansions import Tree, free_symbols, sequences_in, term_tree, tree_of
from .polynomials import ONE, Poly
from .reading import integer, listed, number
from .sequences import Sequence, given
from .surds import FIELD_OPERATIONS, ExactTerms, exact_key


class Node:
    """From first on, it has a value exactly where its formula has one, and the same."""

    def __init__(self, op: str, args: Any, first: int) -> None:
        self.op, self.args = op, args
        self.parts = [x for x in args if isinstance(x, Node)]
        self.first: int = max([first, *(x.first for x in self.parts)])


def reached(nodes: list[Node]) -> list[Node]:
    """The nodes and all below them, each after its parts."""
    order: dict[Node, None] = {}

    def visit(node: Node) -> None:
        if node not in order:
            for part in node.parts:
                visit(part)
            order[node] = None

    for node in nodes:
        visit(node)
    return list(order)


def is_same_sequence(u: Sequence, w: Sequence) -> bool:
    def key(v: Sequence) -> Any:
        values = (v.term(k) for k in range(v.start, v.regular + v.d))
        return v.start, v.regular, v.d, [exact_key(p) for p in (*v.L, v.rhs, *values)]

    return bool(key(u) == key(w))


class Graph:
    """The auxiliary sequences are numbered after those of the statement."""

    def __init__(self, statement: Json, named: dict[str, Sequence], argument: Json) -> None:
        self.exact, self.sequences = ExactTerms(statement, named), list(named.values())
        self.numbers = {name: s for s, name in enumerate(named)}
        self.formulas: dict[tuple[Tree, str], int] = {}
        for data in listed(argument["auxiliaries"], 200):
            require("origin" in data, "an auxiliary sequence has a formula")
            d = data["origin"]["definition"]
            e, *others = listed(d["equations"])
            operands = {w["name"]: Sequence(w) for w in data["origin"].get("operands", ())}
            f = tree_of(e["right"])
            require(
                (d["kind"], tree_of(e["left"])) == ("explicit", term_tree(d["name"], d["variable"]))
                and not (others or d["values"])
                and e["holds_from"] is None
                and sequences_in(f) <= set(operands) - {d["name"]}
                and all(k in named and is_same_sequence(w, named[k]) for k, w in operands.items()),
                "an auxiliary sequence is one formula in the sequences of the statement",
            )
            self.formulas[f, d["variable"]] = len(self.sequences)
            self.sequences.append(given(data))
        self.hints = [number(x) for x in listed(argument["constants"], 1000)]
        self.constants: dict[Tree, Any] = {}
        self.nodes: dict[Any, Node] = {}
        self.unfolded: dict[tuple[str, int, int], Node] = {}
        self.sides = [self.node(f, statement["variable"], 1, 0) for f in self.exact.sides]
        self.margins = list(map(self.margin, self.sides, self.sides[1:]))

    def margin(self, left: Node, right: Node) -> Node:
        return self.made("add", left, self.negated(right))

    def made(self, op: str, *args: Any, first: int = -LIMIT) -> Node:
        node = Node(op, args, first)
        integer(len(self.nodes), 0, 30_000)
        key = op, exact_key(args[0]) if op == "number" else args, node.first
        return self.nodes.setdefault(key, node)

    def negated(self, node: Node) -> Node:
        return self.made("mul", self.made("number", -ONE), node)

    def term(self, s: int, a: int, b: int) -> Node:
        return self.made("term", s, a, b, first=-((b - self.sequences[s].start) // a))

    def constant(self, f: Tree) -> Any:
        """The value of a formula without symbols, if it is a number of the field."""
        if f not in self.constants:
            value = None if free_symbols(f) else self.exact.constant(f, self.hints)
            self.constants[f] = plainest(value) if isinstance(value, Poly) else None
        return self.constants[f]

    def affine(self, f: Tree, variable: str) -> Any:
        """Rationals a and b, if f is plainly a n + b."""
        if not free_symbols(f):
            x = self.constant(f)
            return (Fraction(0), Fraction(x)) if isinstance(x, (int, Fraction)) else None
        if f == ("symbol", variable):
            return Fraction(1), Fraction(0)
        pairs = [self.affine(x, variable) for x in f[1:] if f[0] in FIELD_OPERATIONS]
        if not pairs or None in pairs:
            return None
        a, b = pairs[0]
        for c, d in pairs[1:]:
            if f[0] == "add":
                a, b = a + c, b + d
            elif f[0] == "mul" and not a * c:
                a, b = a * d + b * c, b * d
            elif f[0] == "div" and d and not c:
                a, b = a / d, b / d
            else:
                return None
        return (-a, -b) if f[0] == "neg" else (a, b)

    def reciprocal(self, f: Tree, variable: str) -> Any:
        """c, a and b, if f is plainly c / (a n + b) with a != 0."""
        if f[0] == "neg" and (found := self.reciprocal(f[1], variable)):
            return -found[0], *found[1:]
        top, bottom = (self.affine(x, variable) for x in f[1:]) if f[0] == "div" else (None, None)
        return (top[1], *bottom) if top and bottom and bottom[0] and not top[0] else None

    def node(self, f: Tree, variable: str, a: int, b: int) -> Node:
        """f, where its variable is a n + b, for a > 0."""
        op, *args = f
        if (x := self.constant(f)) is not None:
            return self.made("number", ONE * x)
        if (f, variable) in self.formulas:
            return self.term(self.formulas[f, variable], a, b)
        if (index := self.affine(f, variable)) and index[0]:
            return self.made("index", index[0] * a, index[0] * b + index[1])
        if op in FIELD_OPERATIONS:
            x, *others = (self.node(part, variable, a, b) for part in args)
            if op == "div":
                return self.made("mul", x, self.made("pow", others[0], -1))
            return self.negated(x) if op == "neg" else self.made(op, x, *others)
        if op == "term" and (index := self.affine(args[1], variable)):
            if index[0] > 0 and all(c.denominator == 1 for c in index):
                return self.named(args[0], int(index[0] * a), int(index[0] * b + index[1]))
        if op == "pow" and isinstance(e := self.constant(args[1]), (int, Fraction)):
            if max(abs(e.numerator), e.denominator) <= 1000:
                return self.made("pow", self.node(args[0], variable, a, b), e)
        elif op == "pow" and (found := self.reciprocal(args[1], variable)):
            c, slope = found[0], found[1] * a
            if (k := (found[1] * b + found[2]) / slope).denominator == 1:
                family = (
                    args[0],
                    variable,
                    a,
                    b - a * int(k),
                )  # the radicand, as a sequence in n + k
                radicand = self.node(args[0], variable, a, b)
                return self.made("root", radicand, c / slope, int(k), family, first=1 - int(k))
        for (g, other), s in self.formulas.items():
            if (k := self.shift(f, variable, g, other)) is not None:
                return self.term(s, a, b + k)
        raise Unclear("every formula in the statement is understood")

    def shift(self, f: Tree, variable: str, g: Tree, other: str) -> int | None:
        """k, if f at n is g at n + k, as one function of the same numbers."""
        if (f[0], len(f)) != (g[0], len(g)) or f[0] in ("symbol", "term", "sum", "product"):
            return None
        shifts = set()
        for x, y in zip(f[1:], g[1:]):
            mine, theirs = self.affine(x, variable), self.affine(y, other)
            if mine and theirs and mine[0] == theirs[0] != 0:
                shifts.add((mine[1] - theirs[1]) / mine[0])
            elif free_symbols(x) or x != y:
                return None
        return int(k) if len(shifts) == 1 and (k := shifts.pop()).denominator == 1 else None

    def named(self, name: str, a: int, b: int) -> Node:
        if name in self.numbers:
            return self.term(self.numbers[name], a, b)
        if (name, a, b) not in self.unfolded:
            f, variable, first, _ = self.exact.definition(name)
            node = self.node(f, variable, a, b)
            if first is not None:
                node = self.made("add", node, first=-((b - first) // a))
            self.unfolded[name, a, b] = node
        return self.unfolded[name, a, b]
