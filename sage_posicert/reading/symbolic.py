"""Sage's symbolic expressions, turned into the syntax trees that text gives."""

from __future__ import annotations

import operator
from typing import Any

from ..runtime.messages import brief
from .numbers import read_real
from .relation import Relation
from .text.forms import Evaluator, Form
from .text.statements import symbols
from .text.syntax import Node

_KINDS = {
    "add_vararg": "sum",
    "mul_vararg": "product",
    "pow": "power",
    "factorial": "factorial",
    "binomial": "binomial",
}


def tree(x: Any, what: str, terms: list[tuple[str, Node]] | None = None) -> Node:
    """Return the tree of ``x``. Unknown functions are terms, and are listed in ``terms``."""
    from sage.symbolic.function import SymbolicFunction

    head = x.operator()
    if x.is_symbol():
        return Node("symbol", str(x))
    if isinstance(head, SymbolicFunction) and terms is not None and len(x.operands()) == 1:
        terms.append((head.name(), tree(x.operands()[0], what)))
        return Node("term", [terms[-1][1]])
    if not x.variables() and (terms is None or not _has_unknown(x)):
        return Node("number", read_real(x, what))
    kind = _KINDS.get(getattr(head, "__name__", str(head)))
    if kind is None:
        raise ValueError(f"{what} has {brief(x)}, which is not a rational function of the index")
    return Node(kind, [tree(part, what, terms) for part in x.operands()])


def _has_unknown(x: Any) -> bool:
    from sage.symbolic.function import SymbolicFunction

    return isinstance(x.operator(), SymbolicFunction) or any(map(_has_unknown, x.operands()))


def symbolic_form(x: Any, what: str, variable: str) -> Form:
    """Return a rational function of the index."""
    return Evaluator("", variable).form(tree(x, what))


def read_equation(equation: Any) -> Relation:
    """Read an equation in the values of one ``function('u')``; an expression is set to zero."""
    if equation.is_relational() and equation.operator() is not operator.eq:
        raise ValueError("the recurrence is an inequality: give an equation, with ==")
    terms: list[tuple[str, Node]] = []
    left, *right = (
        tree(side, "the recurrence", terms)
        for side in (equation.operands() if equation.is_relational() else [equation])
    )
    names = sorted({name for name, _ in terms})
    indices = sorted({name for _, index in terms for name in symbols(index)})
    if len(names) != 1 or len(indices) != 1:
        raise ValueError(
            "the equation must be in one function of one index, as in u(n+1) == 2*u(n), but it has "
            f"the functions {names} and the indices {indices}"
        )
    difference = Node("sum", [left, *(Node("minus", [side]) for side in right)])
    return Evaluator("", indices[0]).form(difference).relation(names[0], indices[0])
