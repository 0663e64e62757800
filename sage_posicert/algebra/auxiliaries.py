"""The sequences that stand for factorials, sums and other formulas inside a statement."""

from __future__ import annotations

from dataclasses import replace

from ..kernel.definitions import Definition, Equation
from ..kernel.evaluating import Undefined
from ..kernel.formulas import term_at
from ..kernel.graphs import Foreign, Graph
from ..kernel.records import Unclear
from ..kernel.recurrences import Recurrence
from ..kernel.statements import Statement
from .deriving import NotPFinite, derive


def graph_of(statement: Statement) -> Graph:
    """Return the graph, with a recurrence for each formula that it does not know."""
    auxiliaries: list[Recurrence] = []
    taken = {u.name for u in statement.sequences} | {d.name for d in statement.definitions}
    while True:
        try:
            return Graph(statement, auxiliaries)
        except Foreign as foreign:
            f, n = foreign.formula, foreign.variable
        operands = [replace(u, growth=None) for u in statement.sequences if u.name in f.sequences()]
        if len(operands) < len(f.sequences()):
            raise Unclear(
                "a sequence that is defined from others stands at an index a*n + b with a > 0, and "
                "in no sum, product or exponent"
            )
        name = next(f"h{k}" for k in range(1, len(taken) + 2) if f"h{k}" not in taken)
        taken.add(name)
        definition = Definition("explicit", name, n, (Equation(term_at(name, n), f),))
        try:
            auxiliaries.append(derive(definition, None, operands))
        except (NotPFinite, Undefined) as error:
            raise Unclear(
                f"each formula in the statement is P-finite or a root, but {error}"
            ) from None
