"""
What a theorem says: comparisons of formulas in the terms of sequences that recurrences define.

A sequence that is given by a formula is replaced by it. Where that cannot be written in core Lean
there is no theorem, as one about a derived recurrence would not be the user's claim.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import mul
from typing import Any

from ...kernel.claims import KINDS, Claim
from ...kernel.definitions import Definition
from ...kernel.expansions import definitions_in
from ...kernel.formulas import Formula
from ...kernel.recurrences import Recurrence
from ...kernel.statements import Statement
from ...runtime.deadline import tick
from ...runtime.sagemath import QQ, ZZ, Number, Poly
from .notation import PARAMETER, Node, expanded, number, power, product, total
from .operators import R
from .script import NoLeanProof, rational

RELATIONS = {"<": "<", "<=": "≤", ">": ">", ">=": "≥", "==": "=", "!=": "≠"}
_MOST_PARTS = 2000  # of the claim, with its definitions written out
_HIGHEST_POWER = 100
_DEFINED_BY = {
    "recurrence": "a system of recurrences, or one with a closed form in it",
    "ordinary": "a generating function",
    "exponential": "a generating function",
}


@dataclass(frozen=True)
class Comparison:
    """``left`` and ``right`` stand in a ``relation``."""

    left: Node
    relation: str
    right: Node

    def ascending(self) -> Comparison:
        """Return the comparison with the lesser side first."""
        turned = {"≥": "≤", ">": "<"}.get(self.relation)
        return Comparison(self.right, turned, self.left) if turned else self


@dataclass(frozen=True)
class Conclusion:
    """
    The ``comparisons`` hold for ``start <= n <= end``. The user's index is ``n + delay``.

    A source is a sequence, or else a number that stands for its powers. Beside a parameter, a
    sequence is its definition.
    """

    sources: Sequence[Recurrence | Definition | Number]
    comparisons: Sequence[Comparison]
    start: int
    end: int | None
    delay: int


@dataclass(frozen=True)
class _Explicit:
    """A sequence that is a ``formula`` in the ``variable`` and the sequences of a ``scope``."""

    formula: Formula
    variable: str
    scope: Mapping[str, _Sequence]


_Sequence = Recurrence | Definition | _Explicit


def _explicit(d: Definition, outer: Mapping[str, _Sequence]) -> _Explicit:
    if d.kind != "explicit":
        raise NoLeanProof(f"a sequence that is defined by {_DEFINED_BY[d.kind]}")
    if d.values:
        raise NoLeanProof("a formula with exceptions at its first terms")
    scope = dict(outer)
    for equation in d.equations:
        found = scope[equation.left.args[0]] = _Explicit(equation.right, d.variable, dict(scope))
    return found


def polynomial_of(f: Formula, variable: str) -> Poly | None:
    """Return the formula as a rational polynomial in the variable, if it is written as one."""
    if f.op in ("number", "symbol"):
        x = f.args[0]
        return R(rational(x)) if f.op == "number" else R.gen() if x == variable else None
    if f.op not in ("add", "mul", "neg", "div", "pow"):
        return None
    parts: list[Any] = [polynomial_of(part, variable) for part in f.args]
    if any(p is None for p in parts):
        return None
    if f.op in ("add", "mul", "neg"):
        return sum(parts) if f.op == "add" else reduce(mul, parts) * (-1 if f.op == "neg" else 1)
    p, q = parts
    if f.op == "div":
        return p / q[0] if q.degree() == 0 else None
    return p ** ZZ(q[0]) if q.degree() < 1 and q[0] in range(_HIGHEST_POWER + 1) else None


class _Reader:
    """Writes formulas out, at the index `n` plus a shift."""

    def __init__(self, parameter: str | None) -> None:
        self.parameter = parameter
        self.sources: dict[Any, Recurrence | Definition | Number] = {}
        self.least = 0  # of the offsets of the terms
        self._count = 0

    def _source(self, key: Any, source: Recurrence | Definition | Number) -> int:
        self.sources.setdefault(key, source)
        return list(self.sources).index(key)

    def term(self, u: _Sequence, shift: int) -> Node:
        """Return ``u(n + shift)``."""
        if isinstance(u, _Explicit):
            return self.node(u.formula, u, shift)
        if isinstance(u, Definition):
            self.least = min(self.least, shift)
            return Node("term", k=shift, source=self._source(u.name, u))
        if u.growth is not None:
            raise NoLeanProof("a result that rests on a hypothesis about growth")
        if u.origin is not None:
            operands = {v.name: v for v in u.origin.operands}
            return self.term(_explicit(u.origin.definition, operands), shift)
        if u.field is not QQ:
            raise NoLeanProof("irrational numbers")
        self.least = min(self.least, shift)
        key = tuple(u.coefficients), u.rhs, tuple(u.values), u.start, u.valid_from
        return Node("term", k=shift, source=self._source(key, u))

    def node(self, f: Formula, where: _Explicit, shift: int) -> Node:
        """Return a part of the formula ``where``."""
        tick()
        self._count += 1
        if self._count > _MOST_PARTS:
            raise NoLeanProof("a claim that is so long when its definitions are written out")
        if f.op == "number":
            return number(rational(f.args[0]))
        if f.op == "symbol" and f.args[0] == self.parameter:
            return PARAMETER
        if f.op == "symbol" or (f.op == "add" and shift):
            p = polynomial_of(f, where.variable)
            if p is not None and p.denominator() == 1:
                return expanded(p(R.gen() + shift))
        if f.op == "term":
            index = polynomial_of(f.args[1], where.variable)
            if index is None or (index - R.gen()).degree() > 0 or index[0] not in ZZ:
                raise NoLeanProof("a term whose index is not n plus an integer")
            return self.term(where.scope[f.args[0]], shift + int(index[0]))
        if f.op == "pow":
            return self._power(f, where, shift)
        if f.op == "add":
            signed = [(x.op == "neg", x.args[0] if x.op == "neg" else x) for x in f.args]
            return total([(minus, self.node(x, where, shift)) for minus, x in signed])
        if f.op not in ("mul", "neg", "div"):
            raise NoLeanProof(f"a formula with {f.op}(), which core Lean does not define")
        parts = [self.node(x, where, shift) for x in f.args]
        return product(parts) if f.op == "mul" else Node(f.op, tuple(parts))

    def _power(self, f: Formula, where: _Explicit, shift: int) -> Node:
        base, exponent = (polynomial_of(x, where.variable) for x in f.args)
        if exponent is None or exponent.degree() > 1 or exponent.denominator() > 1:
            raise NoLeanProof("a root, or an exponent that is not linear in n")
        b, a = map(int, exponent(R.gen() + shift).padded_list(2))
        if not a:
            if abs(b) > _HIGHEST_POWER:
                raise NoLeanProof(f"an exponent beyond {_HIGHEST_POWER}")
            x = power(self.node(f.args[0], where, shift), abs(b))
            return x if b >= 0 else Node("div", (number(1), x))
        if base is None or base.degree() != 0:
            raise NoLeanProof("an n-th power of anything but a nonzero number")
        c, inside = base[0] ** a, b if a == 1 and b > 0 else 0
        x = Node("term", (number(c),), inside, self._source(c, c))
        return x if b == inside else product([number(base[0] ** b), x])


def _comparisons(claim: Claim | Statement, reader: _Reader, delay: int) -> list[Comparison]:
    if isinstance(claim, Statement):
        scope: dict[str, _Sequence] = {u.name: u for u in claim.sequences}
        if claim.parameter and any(u.origin for u in claim.sequences):
            raise NoLeanProof("a sequence that is derived from a formula, beside a parameter")
        for d in definitions_in(claim) if claim.parameter else claim.definitions:
            scope[d.name] = d if claim.parameter and d.kind == "recurrence" else _explicit(d, scope)
        sides = [reader.node(f, _Explicit(f, claim.variable, scope), delay) for f in claim.sides]
        links = zip(sides, claim.relations, sides[1:])
        return [Comparison(left, RELATIONS[relation], right) for left, relation, right in links]
    sequences = [u for u in claim.sequences if isinstance(u, Recurrence)]
    if len(sequences) < len(claim.sequences):
        raise NoLeanProof("a sequence of vectors")
    lesser: list[tuple[bool, Node]] = []
    greater: list[tuple[bool, Node]] = []
    for c, factors in KINDS[claim.kind]:
        nodes = [number(abs(c))] * (abs(c) > 1) + [
            power(reader.term(sequences[s], i + delay), factors.count((s, i)))
            for s, i in dict.fromkeys(factors)
        ]
        (greater if c > 0 else lesser).append((False, product(nodes)))
    if claim.kind == "nonzero":
        return [Comparison(total(greater), "≠", total(lesser))]
    return [Comparison(total(lesser), "<" if claim.strict else "≤", total(greater))]


def conclusion_of(claim: Claim | Statement) -> Conclusion:
    """Return a claim with forward shifts, and with its sequences before its powers."""
    parameter = claim.parameter.name if isinstance(claim, Statement) and claim.parameter else None
    _comparisons(claim, first := _Reader(parameter), 0)
    reader, delay = _Reader(parameter), -first.least
    reader.sources = {key: u for key, u in first.sources.items() if isinstance(u, Recurrence)}
    comparisons, end = _comparisons(claim, reader, delay), getattr(claim, "end", None)
    end = None if end is None else end - delay
    return Conclusion(list(reader.sources.values()), comparisons, claim.start - delay, end, delay)
