"""Users' formulas, and their definitions, in whatever form they come."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from ..kernel.formulas import Formula
from .conventions import check_conventions
from .grammar.clauses import Clause, Text, parse_text
from .grammar.expressions import parse_expression, within
from .grammar.meanings import Meanings, plain
from .grammar.places import Places
from .trees import Indexed, is_symbolic, tree, unknown_functions


def read_formula(
    x: Any, what: str, variable: str | None = None, names: Collection[str] = ()
) -> Formula:
    """
    Return text, an expression of Sage or SymPy, a polynomial or a number as a formula.

    Only the sequences in ``names`` may occur. With a ``variable``, no other free symbol may.
    """
    if isinstance(x, str):
        with within(what):
            f, meanings = parse_expression(x, variable, names)
    else:
        parsed, meanings = tree(x, what), Meanings(Places(), {*names, *unknown_functions(x)})
        with within(what):
            f = plain(meanings(parsed), meanings.places)
    free = f.symbols() - {variable} if variable else set()
    with within(what):
        for part in f.walk():
            if part.op == "term" and part.args[0] not in names:
                meanings.places.fail(part, f"{part.args[0]} is no known function or sequence")
            if part.op == "symbol" and part.args[0] in free:
                problem = f"{part.args[0]} is a free parameter: substitute a number for it"
                meanings.places.fail(part, problem)
        check_conventions([f], variable or min(f.symbols(), default="n"), 0, meanings)
    return f


def is_equation(x: Any) -> bool:
    """Say whether this is an equation or an inequality, as text or symbolic."""
    if isinstance(x, str):
        return "=" in x
    if isinstance(x, Formula):
        return x.op == "relation"
    relational = getattr(x, "is_Relational", None) or getattr(x, "is_relational", False)
    return is_symbolic(x) and bool(relational() if callable(relational) else relational)


def clauses_of(x: Any, what: str, names: Collection[str] = (), labels: bool = True) -> Text:
    """Return the clauses of a text, of a symbolic expression, or of a list of those."""
    if isinstance(x, Indexed):
        return replace(clauses_of(x.expression, what, names), variable=x.variable, program=True)
    parts = list(x) if isinstance(x, (list, tuple)) else [x]
    if any(isinstance(part, str) for part in parts):
        if not all(isinstance(part, str) for part in parts):
            parts = [str(part) for part in parts]
        return parse_text("; ".join(parts), names, labels)
    declared = {name for part in parts for name in unknown_functions(part)}
    clauses = [Clause(tree(part, what), 1) for part in parts]
    return Text(Meanings(Places(), {*names, *declared}), clauses)
