"""
A statement unfolded into a graph of operations on terms, in which equal parts are one node.

===========================  =================================================================
``op`` and ``args``          Its value at `n`
===========================  =================================================================
``number`` x                 `x`
``index`` a, b               `a n + b`, for rationals
``term`` s, a, b             the term at `a n + b` of the sequence with the number `s`; `a > 0`
``add``, ``mul`` nodes       their sum, their product
``pow`` node, e              its power with a rational exponent
``root`` node, c, k, family  its power with the exponent `c / (n + k)`
===========================  =================================================================

Any other formula must be that of an *auxiliary* sequence, whose recurrence is proved from it,
or a shift of it that differs only in arguments `a n + b`, as `(n+1)!` does from `n!`.
"""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass
from typing import Any

from ..runtime.deadline import tick
from ..runtime.sagemath import QQ, Number
from .definitions import Definition
from .evaluating import Undefined, alike, evaluate
from .formulas import Formula, term_at
from .records import MAX_INDEX, Unclear, require
from .recurrences import Recurrence
from .statements import Statement

MAX_EXPONENT = 1000
MAX_NODES = 20_000


@dataclass(frozen=True, eq=False)
class Node:
    """An operation. From ``first`` on, it has a value exactly where its formula has, the same."""

    op: str
    args: tuple[Any, ...]
    first: int

    @property
    def parts(self) -> list[Node]:
        """The arguments that are nodes."""
        return [x for x in self.args if isinstance(x, Node)]


class Foreign(Unclear):
    """A formula is not in the table, and no auxiliary sequence stands for it."""

    def __init__(self, formula: Formula, variable: str) -> None:
        super().__init__("every formula in the statement is understood")
        self.formula, self.variable = formula, variable


def reached(nodes: Sequence[Node]) -> list[Node]:
    """Return the nodes and all below them, each after its parts."""
    order: dict[Node, None] = {}

    def visit(node: Node) -> None:
        if node not in order:
            for part in node.parts:
                visit(part)
            order[node] = None

    for node in nodes:
        visit(node)
    return list(order)


def _same(u: Recurrence, w: Recurrence) -> bool:
    def numbers(v: Recurrence) -> list[Number]:
        return [*(c for p in (*v.coefficients, v.rhs) for c in p.list()), *v.values]

    def sizes(v: Recurrence) -> list[int]:
        return [
            v.start,
            v.valid_from,
            len(v.values),
            *(p.degree() for p in (*v.coefficients, v.rhs)),
        ]

    return sizes(u) == sizes(w) and all(
        len(set(alike(pair))) == 1 for pair in zip(numbers(u), numbers(w))
    )


class Terms:
    """The exact terms of the sequences and the definitions of a statement."""

    def __init__(self, statement: Statement) -> None:
        require(statement.parameter is None, "the statement has no parameter")
        self.sequences = {u.name: u for u in statement.sequences}
        self.definitions: dict[str, Definition] = {}
        self._known: dict[tuple[str, int], Number] = {}
        for d in statement.definitions:
            e, formulas = d.equations[0], [d.equations[0].right, *(v.value for v in d.values)]
            require(
                (d.kind, len(d.equations), e.left) == ("explicit", 1, term_at(d.name, d.variable))
                and all(f.sequences() <= {*self.sequences, *self.definitions} for f in formulas)
                and len({v.index for v in d.values}) == len(d.values)
                and all(v.name == d.name and e.holds_from is not None for v in d.values)
                and all(v.index < (e.holds_from or 0) for v in d.values),
                "a definition is one formula in earlier names, with values before its range",
            )
            self.definitions[d.name] = d

    def __call__(self, name: str, i: int) -> Number:
        if name in self.sequences:
            return self.sequences[name][i]
        if name not in self.definitions:
            raise Unclear("every name in the statement is defined")
        if (name, i) not in self._known:
            if len(self._known) > 4096:
                self._known.clear()
            d = self.definitions[name]
            f, first = d.equations[0].right, d.equations[0].holds_from
            if first is not None and i < first:
                given = [v.value for v in d.values if v.index == i]
                self._known[name, i] = evaluate(given[0], {}, self)  # or IndexError: no such term
            else:
                self._known[name, i] = evaluate(f, {d.variable: i}, self)
        return self._known[name, i]


class Graph:
    """The nodes of the sides of a statement. The auxiliaries are numbered after its sequences."""

    def __init__(self, statement: Statement, auxiliaries: Sequence[Recurrence] = ()) -> None:
        self.statement, self.terms = statement, Terms(statement)
        self.auxiliaries, self.sequences = auxiliaries, [*statement.sequences, *auxiliaries]
        self._numbers = {u.name: s for s, u in enumerate(statement.sequences)}
        self._formulas: dict[tuple[Formula, str], int] = {}
        for s, u in enumerate(auxiliaries, len(statement.sequences)):
            require(u.origin is not None, "an auxiliary sequence has a formula")
            assert u.origin is not None
            d, named = u.origin.definition, self.terms.sequences
            e = d.equations[0]
            require(
                (d.kind, len(d.equations), e.left) == ("explicit", 1, term_at(d.name, d.variable))
                and not d.values
                and e.holds_from is None
                and e.right.sequences() <= {w.name for w in u.origin.operands} - {d.name}
                and all(w.name in named and _same(w, named[w.name]) for w in u.origin.operands),
                "an auxiliary sequence is one formula in the sequences of the statement",
            )
            self._formulas[e.right, d.variable] = s
        self._nodes: dict[Any, Node] = {}
        self._unfolded: dict[tuple[str, int, int], Node] = {}
        self.sides = [self.node(f, statement.variable, 1, 0) for f in statement.sides]

    def check_auxiliaries(self) -> None:
        """Reject unless each auxiliary sequence is its formula."""
        for u in self.auxiliaries:
            u.check_origin()

    def margin(self, link: int) -> Node:
        """Return a side minus the next."""
        return self._made("add", self.sides[link], self._negated(self.sides[link + 1]))

    def product(self, factors: Sequence[tuple[Node, int]]) -> Node:
        """Return a product of powers."""
        return self._made("mul", *(self._made("pow", node, QQ(k)) for node, k in factors))

    def with_sides(self, sides: Sequence[Node | None]) -> Graph:
        """Return the graph with other sides, where ``None`` stands for zero."""
        graph = copy(self)
        graph.sides = [side or self._made("number", QQ(0)) for side in sides]
        return graph

    def _made(self, op: str, *args: Any, first: int = -MAX_INDEX) -> Node:
        first = max([first, *(x.first for x in args if isinstance(x, Node))])
        key = op, args, first, args[0].parent() if op == "number" else None
        if key not in self._nodes:
            if len(self._nodes) > MAX_NODES:
                raise Unclear(f"the statement unfolds into at most {MAX_NODES} operations")
            self._nodes[key] = Node(op, args, first)
        return self._nodes[key]

    def _negated(self, node: Node) -> Node:
        return self._made("mul", self._made("number", QQ(-1)), node)

    def _term(self, s: int, a: int, b: int) -> Node:
        return self._made("term", s, a, b, first=-((b - self.sequences[s].start) // a))

    def _constant(self, f: Formula) -> Number:
        try:
            return evaluate(f, {}, self.terms)
        except Undefined as error:
            raise Unclear(f"a constant has a value ({error})") from None

    def _affine(self, f: Formula, variable: str) -> tuple[Number, Number] | None:
        """Return rationals `a` and `b`, if ``f`` is plainly `a n + b`."""
        if not f.symbols():
            return (QQ(0), x) if (x := self._constant(f)).parent() is QQ else None
        if f.op == "symbol":
            return (QQ(1), QQ(0)) if f.args[0] == variable else None
        parts = [self._affine(x, variable) for x in f.parts if f.op in ("add", "neg", "mul", "div")]
        pairs = [pair for pair in parts if pair is not None]
        if not pairs or len(pairs) < len(parts):
            return None
        a, b = pairs[0]
        for c, d in pairs[1:]:
            if f.op == "add":
                a, b = a + c, b + d
            elif f.op == "mul" and not a * c:
                a, b = a * d + b * c, b * d
            elif f.op == "div" and d and not c:
                a, b = a / d, b / d
            else:
                return None
        return (-a, -b) if f.op == "neg" else (a, b)

    def _reciprocal(self, f: Formula, variable: str) -> tuple[Number, Number, Number] | None:
        """Return `c`, `a` and `b`, if ``f`` is plainly `c / (a n + b)` with `a \\ne 0`."""
        if f.op == "neg" and (found := self._reciprocal(f.args[0], variable)):
            return -found[0], found[1], found[2]
        above, below = (
            (self._affine(x, variable) for x in f.parts) if f.op == "div" else (None,) * 2
        )
        return (above[1], *below) if above and below and below[0] and not above[0] else None

    def node(self, f: Formula, variable: str, a: int, b: int) -> Node:
        """Return ``f`` where its variable is `a n + b`, for `a > 0`."""
        tick()
        if not f.symbols():
            return self._made("number", self._constant(f))
        if (s := self._formulas.get((f, variable))) is not None:
            return self._term(s, a, b)
        if (index := self._affine(f, variable)) and index[0]:
            return self._made("index", index[0] * a, index[0] * b + index[1])
        if f.op in ("add", "mul", "neg", "div"):
            x, *others = (self.node(part, variable, a, b) for part in f.parts)
            if f.op == "div":
                return self._made("mul", x, self._made("pow", others[0], QQ(-1)))
            return self._negated(x) if f.op == "neg" else self._made(f.op, x, *others)
        if f.op == "term" and (index := self._affine(f.args[1], variable)):
            if index[0] > 0 and all(c.denominator() == 1 for c in index):
                return self._named(f.args[0], int(index[0] * a), int(index[0] * b + index[1]))
        if f.op == "pow" and not f.args[1].symbols():
            e = self._constant(f.args[1])
            if e.parent() is QQ and e.height() <= MAX_EXPONENT:
                return self._made("pow", self.node(f.args[0], variable, a, b), e)
        elif f.op == "pow" and (exponent := self._reciprocal(f.args[1], variable)):
            c, slope = exponent[0], exponent[1] * a
            if (k := (exponent[1] * b + exponent[2]) / slope).denominator() == 1:
                # The family is the radicand as a sequence in n + k, which all its shifts share.
                family = f.args[0], variable, a, b - a * int(k)
                radicand = self.node(f.args[0], variable, a, b)
                return self._made("root", radicand, c / slope, int(k), family, first=1 - int(k))
        for (g, other), s in self._formulas.items():
            if (k := self._shift(f, variable, g, other)) is not None:
                return self._term(s, a, b + k)
        raise Foreign(f, variable)

    def _shift(self, f: Formula, variable: str, g: Formula, other: str) -> int | None:
        """Return `k`, if ``f`` at `n` is ``g`` at `n + k`: one function of the same numbers."""
        if f.op != g.op or not len(f.args) == len(f.parts) == len(g.args):
            return None
        shifts = set()
        for x, y in zip(f.parts, g.parts):
            mine, theirs = self._affine(x, variable), self._affine(y, other)
            if mine and theirs and mine[0] == theirs[0] != 0:
                shifts.add((mine[1] - theirs[1]) / mine[0])
            elif x.symbols() or x != y:
                return None
        return int(k) if len(shifts) == 1 and (k := shifts.pop()).denominator() == 1 else None

    def _named(self, name: str, a: int, b: int) -> Node:
        if name in self._numbers:
            return self._term(self._numbers[name], a, b)
        if name not in self.terms.definitions:
            raise Unclear("every name in the statement is defined")
        if (name, a, b) not in self._unfolded:
            d = self.terms.definitions[name]
            node = self.node(d.equations[0].right, d.variable, a, b)
            if (first := d.equations[0].holds_from) is not None:
                node = self._made("add", node, first=-((b - first) // a))
            self._unfolded[name, a, b] = node
        return self._unfolded[name, a, b]
