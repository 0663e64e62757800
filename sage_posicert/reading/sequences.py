"""The door: users' input becomes exact data, or an error that names the cause."""

from __future__ import annotations

import re
from typing import Any

from ..kernel.fields import embed, embed_polynomial, field_for
from ..kernel.polynomials import integer_roots, shifted
from ..kernel.recurrences import Recurrence, failures
from ..kernel.systems import System
from ..runtime.messages import span
from ..runtime.sagemath import Number, Poly
from .foreign import read_object
from .functions import index_name, over_one_denominator, read_function, relation_of
from .numbers import read_integer
from .relation import Relation, add_value, unroll
from .symbolic import read_equation
from .text.statements import parse_recurrence
from .values import listed, read_values

from sage.structure.element import Expression, Matrix, Vector

MAX_GAP = 10_000  # terms that are computed between values given by index
_NAME = re.compile(r"[A-Za-z][A-Za-z0-9]*")


def read_sequence(
    recurrence: Any, initial_values: Any, start: Any, valid_from: Any, rhs: Any
) -> Recurrence:
    """Return the sequence that the arguments of ``PFiniteSequence`` define."""
    start = None if start is None else read_integer(start, "start")
    valid_from = None if valid_from is None else read_integer(valid_from, "valid_from")
    relation = _read_relation(recurrence, initial_values, start, rhs)
    given = read_values(initial_values, relation.name)
    if valid_from is None:
        valid_from = relation.holds_from
    elif relation.holds_from is not None and valid_from < relation.holds_from:
        raise ValueError(
            f"valid_from = {valid_from}, but the recurrence is stated for {relation.variable} >= "
            f"{relation.holds_from}: leave valid_from out"
        )
    if isinstance(given, list) and not relation.values:
        if start is None and not given and valid_from is not None:
            start = valid_from + relation.offset  # order 0 needs no values
        start, values, known = start or 0, given, None
    else:
        known = _merge(relation, given, start)
        start = min(known, default=start or 0)

    # From here on n is the index of the lowest term.
    offset = relation.offset
    *coefficients, rhs, denominator = (
        shifted(p, -offset) for p in (*relation.coefficients, relation.rhs, relation.denominator)
    )
    while len(coefficients) > 1 and not coefficients[-1]:
        coefficients.pop()
    first = start if valid_from is None else valid_from + offset
    if first < start:
        raise ValueError(
            f"at {relation.variable} = {valid_from} the recurrence uses {relation.name}({first}), "
            f"but the sequence starts at {start}: let it hold from {relation.variable} = "
            f"{start - offset} (valid_from), or give the earlier values and their start"
        )
    poles = integer_roots(denominator, first)
    if known is not None:
        values = _fill(relation, coefficients, rhs, known, start, poles[-1] + 1 if poles else first)
    if denominator.degree() > 0:
        coefficients, rhs = _cancel(coefficients, rhs, denominator)
    if poles:
        first = _pass_poles(relation, coefficients, rhs, values, start, first, poles)
    name, variable = _names(relation.name, relation.variable)
    return Recurrence.of(
        coefficients,
        values,
        start,
        first,
        rhs,
        offset,
        name=name,
        variable=variable,
        guessed=relation.guessed,
    )


def _names(name: str, variable: str) -> tuple[str, str]:
    """Return the user's names, as far as they can be printed and read again."""
    variable = variable if _NAME.fullmatch(variable) else "n"
    if name == variable or not _NAME.fullmatch(name):
        name = "a" if variable == "u" else "u"
    return name, variable


def _read_relation(recurrence: Any, initial_values: Any, start: int | None, rhs: Any) -> Relation:
    if isinstance(recurrence, Vector) or hasattr(recurrence, "__array_interface__"):
        recurrence = list(recurrence) if hasattr(recurrence, "__len__") else recurrence
    if isinstance(recurrence, (list, tuple)):
        if len(recurrence) != 1 or not hasattr(recurrence[0], "annihilator_of_composition"):
            return relation_of(recurrence, rhs)
        (recurrence,) = recurrence  # the list of telescopers that ore_algebra returns
    if isinstance(recurrence, str):
        relation = parse_recurrence(recurrence)
    elif isinstance(recurrence, Expression):
        relation = read_equation(recurrence)
    else:
        return read_object(recurrence, initial_values, start, rhs)
    if read_function(rhs, "rhs", relation.variable)[0]:
        raise ValueError("an equation has its own right-hand side: write rhs into it")
    return relation


def _merge(relation: Relation, given: Any, start: int | None) -> dict[int, Any]:
    """Return by index the values that came with the recurrence and those given beside it."""
    known = dict(relation.values)
    if isinstance(given, list):
        if given and start is None and min(known) != 0:
            raise ValueError(
                f"the text gives {relation.name}({min(known)}), and a list gives more values: say "
                "with start where the list begins, or give all the values in one place"
            )
        given = dict(enumerate(given, start or 0))
    for k, x in given.items():
        add_value(known, k, x, relation.name)
    if known and start is not None and start != min(known):
        raise ValueError(
            f"start = {start}, but the first value given is {relation.name}({min(known)}): leave "
            f"start out, or give the values from {relation.name}({start}) on"
        )
    return known


def _fill(
    relation: Relation,
    coefficients: list[Poly],
    rhs: Poly,
    known: dict[int, Any],
    start: int,
    first: int,
) -> list[Number]:
    """Return the values as a list, with the gaps between them filled by the recurrence."""
    end = max(known, default=start - 1) + 1
    if end - start > len(known) + MAX_GAP:
        raise ValueError(
            f"more than {MAX_GAP} terms lie between the values given: leave out "
            f"{relation.name}({end - 1}), or give the terms before it"
        )
    values = unroll(coefficients, rhs, known, start, end, first)
    if start + len(values) < end:
        missing = f"{relation.name}({start + len(values)})"
        raise ValueError(f"{missing} is missing, and the recurrence does not determine it: give it")
    return values


def _cancel(coefficients: list[Poly], rhs: Poly, denominator: Poly) -> tuple[list[Poly], Poly]:
    """Remove the factors shared with the denominator: they vanish only at the poles."""
    common = denominator.monic()
    for p in (*coefficients, rhs):
        common = common.gcd(p)
    return [p // common for p in coefficients], rhs // common


def _pass_poles(
    relation: Relation,
    coefficients: list[Poly],
    rhs: Poly,
    values: list[Any],
    start: int,
    first: int,
    poles: list[int],
) -> int:
    """Return the first `n` after the poles. The terms up to there must be given, and must fit."""
    u, n, offset, d = relation.name, relation.variable, relation.offset, len(coefficients) - 1
    cure = f"give {span(u, start, poles[-1] + d)}, and valid_from = {poles[-1] + 1 - offset}"
    if start + len(values) <= poles[-1] + d:
        pole = next(k for k in poles if start + len(values) <= k + d)
        raise ValueError(f"the recurrence has a pole at {n} = {pole - offset}: {cure}")
    field = field_for([rhs[0], *values])
    rhs, *coefficients = (embed_polynomial(p, field) for p in (rhs, *coefficients))
    terms = [embed(x, field) for x in values[: poles[-1] + d - start]]
    for k in failures(coefficients, rhs, terms, start, first):
        if k not in poles:
            raise ValueError(
                f"the value {u}({k + d}) contradicts the recurrence at {n} = {k - offset}, before "
                f"its pole at {n} = {poles[-1] - offset}: check the values, or {cure}"
            )
    return poles[-1] + 1


def read_system(A: Any, U0: Any, start: Any) -> System:
    """Return the sequence that the arguments of ``VectorSequence`` define."""
    given = A.rows() if isinstance(A, Matrix) else listed(A, "the rows of the matrix")
    rows = [listed(row, "each row of the matrix") for row in given]
    if not rows or any(len(row) != len(rows) for row in rows):
        raise ValueError("the matrix must be square and not empty: give d rows of d entries")
    entries = [f for row in rows for f in row]
    variable = index_name(entries, "the matrix")
    flat, denominator = over_one_denominator(
        [read_function(f, "the matrix", variable) for f in entries]
    )
    if isinstance(U0, Matrix) and 1 in U0.dimensions():
        U0 = U0.list()
    values = read_values(U0)
    if isinstance(values, dict):
        raise TypeError("the first vector must be a list of its coordinates, such as [1, 0]")
    name, variable = _names("U", variable)
    matrix = [flat[i : i + len(rows)] for i in range(0, len(flat), len(rows))]
    start = read_integer(0 if start is None else start, "start")
    return System.of(matrix, denominator, values, start, name=name, variable=variable)
