"""Numbers, rational functions and closed forms such as ``34^n``, as sequences."""

from __future__ import annotations

from functools import reduce
from math import prod
from typing import Any

from ..kernel.fields import ring
from ..kernel.polynomials import integer_roots
from ..kernel.recurrences import Recurrence
from ..reading.functions import index_name, read_function
from ..reading.symbolic import tree
from ..reading.text.forms import MAX_EXPONENT, Evaluator
from ..reading.text.statements import parse_expression, symbols
from ..reading.text.syntax import Node
from ..runtime.sagemath import QQ, ZZ, Poly
from .operations import add, divide, multiply, negated, power, reciprocal

from sage.structure.element import Expression

_WHAT = "the operand"
_MAX_SLOPE = 100  # of the argument of a factorial


def as_sequence(x: Any, start: int, variable: str | None = None) -> Recurrence:
    """Return a number or an expression in the index as a sequence, from ``start`` on."""
    name = index_name([x], _WHAT)
    if not isinstance(x, (str, Expression)):
        return _rational(*read_function(x, _WHAT, name), start, variable or name)
    node = parse_expression(x, _WHAT) if isinstance(x, str) else tree(x, _WHAT)
    reader = _Reader(Evaluator(x if isinstance(x, str) else "", name), start, variable or name)
    return reader.sequence(node)


def _rational(top: Poly, bottom: Poly, start: int, variable: str) -> Recurrence:
    if poles := integer_roots(bottom, start):
        raise ValueError(
            f"{_WHAT} has a pole at {variable} = {poles[0]}: shift the sequence past it"
        )
    return Recurrence.of([bottom], [], start, rhs=top, name="v", variable=variable)


def _is_rational(node: Node) -> bool:
    if node.kind in ("number", "symbol"):
        return True
    special = {"power": node.parts[1:], "binomial": node.parts[1:], "factorial": node.parts}
    return not any(map(symbols, special.get(node.kind, ()))) and all(map(_is_rational, node.parts))


class _Reader:
    def __init__(self, evaluator: Evaluator, start: int, variable: str) -> None:
        self.evaluator, self.start, self.variable = evaluator, start, variable

    def sequence(self, node: Node) -> Recurrence:
        evaluator, start = self.evaluator, self.start
        if _is_rational(node) or node.kind == "sqrt":
            return _rational(*evaluator.form(node).fraction(), start, self.variable)
        if node.kind in ("sum", "product"):
            parts = map(self.sequence, node.parts)
            return reduce(add, parts) if node.kind == "sum" else reduce(multiply, parts)
        if node.kind in ("minus", "inverse"):
            inner = self.sequence(node.parts[0])
            return negated(inner) if node.kind == "minus" else reciprocal(inner, start)
        if node.kind == "factorial":
            return self._factorial(node.parts[0])
        if node.kind == "binomial":
            top, low = node.parts
            rest = Node("sum", [top, Node("minus", [low])], node.position)
            return divide(self._factorial(top), multiply(*map(self._factorial, (low, rest))))
        base, exponent = node.parts
        if not symbols(exponent):
            return power(self.sequence(base), evaluator.integer(exponent, "the exponent", 100))
        a, b = self._affine(exponent)
        ratio, first = (
            evaluator.number(
                Node("power", [base, Node("number", QQ(k))], node.position), "the base"
            )
            for k in (a, a * start + b)
        )
        R = ring(ratio.parent())
        return self._new([R(-ratio), R.one()], first)

    def _new(self, coefficients: list[Poly], first: Any) -> Recurrence:
        return Recurrence.of(coefficients, [first], self.start, name="v", variable=self.variable)

    def _affine(self, node: Node) -> tuple[Any, Any]:
        top, bottom = self.evaluator.form(node).fraction()
        if top.degree() > 1 or bottom.degree() or top.base_ring() is not QQ:
            self.evaluator.fail(node, "this must be a*n + b, with rational a and b")
        return top[1] / bottom[0], top[0] / bottom[0]

    def _factorial(self, node: Node) -> Recurrence:
        a, b = self._affine(node)
        first, n = a * self.start + b, ring(QQ).gen()
        if a not in range(_MAX_SLOPE + 1) or first not in range(MAX_EXPONENT + 1):
            self.evaluator.fail(
                node,
                f"a factorial needs non-negative integers of moderate size from n = {self.start} "
                "on",
            )
        ratio = prod((a * n + b + j for j in range(1, int(a) + 1)), start=n**0)
        return self._new([-ratio, n**0], QQ(ZZ(first).factorial()))
