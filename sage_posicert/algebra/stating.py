"""From a statement as it was read to the claim of a certificate."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from ..kernel.definitions import Definition
from ..kernel.evaluating import Undefined
from ..kernel.expansions import NoExpansion, NoValue
from ..kernel.formulas import Formula
from ..kernel.graphs import Graph
from ..kernel.lemmas.parametric_induction import differences, whole_range
from ..kernel.points import Points
from ..kernel.records import MAX_INDEX, Unclear
from ..kernel.recurrences import Recurrence
from ..kernel.statements import Parameter, Statement
from ..reading.statements import Stated
from ..reading.written import Pending
from .auxiliaries import graph_of
from .deriving import NotPFinite, derive, require_no_gap

_OFFSETS = 40  # how far from its initial values a statement with a parameter may begin
_NEAR = 1000  # how many indices from 0 on, and before the graph begins, are tried for a value
_RATIONAL = {"number", "symbol", "add", "neg", "mul", "div"}


def _is_plain(f: Formula) -> bool:
    """Say whether a formula is made of the index by field operations and fixed powers."""
    if f.op == "pow":
        return not f.args[1].symbols() and _is_plain(f.args[0])
    return f.op in _RATIONAL and all(map(_is_plain, f.parts))


def _sequence(pending: Pending, known: dict[str, Recurrence]) -> Recurrence | Definition:
    """Derive a recurrence, unless the statement can use the formula as it stands."""
    d, start = pending
    names = {name for f in d.formulas for name in f.sequences()} - {d.name}
    operands = [replace(known[name], growth=None) for name in sorted(names & set(known))]
    if d.kind != "explicit":
        return derive(d, start, operands)
    (e,) = d.equations
    summed = any(f.op in ("sum", "product") and f.sequences() for f in e.right.walk())
    if (summed and names <= set(known)) or not (names or _is_plain(e.right)):
        with suppress(NotPFinite):
            return derive(d, start, operands)
    if e.holds_from is None and start is not None:
        return replace(d, equations=(replace(e, holds_from=start),))
    return d


def _varies(d: Definition, parameter: Parameter, known: dict[str, Recurrence]) -> bool:
    """Say whether a definition may depend on the parameter, itself or through other sequences."""
    own = {d.name, *(v.name for v in d.values)}
    return any(
        parameter.name in f.symbols() - {d.variable} or f.sequences() - own - set(known)
        for f in d.formulas
    )


def statement_of(stated: Stated, eventually: bool) -> Statement:
    """Return the claim. With no range, it is made from where all its terms exist, or from 0."""
    sequences: dict[str, Recurrence] = {}
    definitions: list[Definition] = []
    for name, given in stated.given.items():
        if isinstance(given, Pending):
            varies = stated.parameter and _varies(given.definition, stated.parameter, sequences)
            x = given.definition if varies else _sequence(given, sequences)
            free = stated.start is None and given.start is None and not eventually
            if free and isinstance(x, Recurrence):
                require_no_gap(x)
        if isinstance(given, Recurrence):
            sequences[name] = given
        elif isinstance(x, Recurrence):
            sequences[name] = x
        else:
            definitions.append(x)
    statement = Statement(
        stated.sides,
        stated.relations,
        stated.variable,
        stated.start or 0,
        tuple(sequences.values()),
        tuple(definitions),
        stated.end,
        None,
        stated.parameter,
    )
    if stated.start is None:
        statement = replace(statement, start=_first(statement))
    return replace(statement, earliest=statement.start) if eventually else statement


def _first_with_parameter(statement: Statement) -> int:
    """Return the least index at which the sides exist, or 0 if there is none."""
    with suppress(NoValue, NoExpansion):
        e = whole_range(statement)
        given = [k for rule in e.rules.values() for k in (*rule.given, rule.first or 0)]
        low, high = min(given, default=0) - _OFFSETS, max(given, default=0) + _OFFSETS
        for k in range(low, high):
            with suppress(NoValue):
                differences(statement, e, 0, k)
                return 0 if k == low else k
    return 0


def _first(statement: Statement) -> int:
    if statement.parameter is not None:
        return _first_with_parameter(statement)
    try:
        graph: Graph = graph_of(statement)
    except Unclear:
        return 0
    first = max(node.first for node in graph.sides)
    if first < -MAX_INDEX // 2:
        return 0
    # The graph may begin after the formulas do: n! is a shift of (n+1)! only from 1 on.
    points = Points(graph)
    earlier = sorted({*range(min(first, _NEAR)), *range(max(0, first - _NEAR), first)})
    return next((k for k in earlier if _has_value(points, k)), first)


def _has_value(points: Points, k: int) -> bool:
    try:
        with suppress(Unclear):  # too large to compute
            points.exact(k)
    except Undefined:
        return False
    return True
