"""The door: users' input becomes exact data, or an error that names the cause."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Set
from itertools import islice
from typing import Any

from .._sage import Number, Poly
from .base import RecurrentSequence
from .consistency import failures, span
from .fields import embed, embed_polynomial, field_for
from .numbers import (
    brief,
    index_name,
    over_one_denominator,
    read_function,
    read_integer,
    read_real,
)
from .polynomials import integer_roots, shifted
from .relation import Relation, unroll

from sage.structure.element import Expression, Matrix, Vector

MAX_GAP = 10_000  # terms that are computed between values given by index
MAX_STREAM = 100_000  # values taken from an iterator, which may be endless
_NAME = re.compile(r"[A-Za-z][A-Za-z0-9]*")


def read_definition(
    recurrence: Any, initial_values: Any, start: Any, valid_from: Any, rhs: Any
) -> dict[str, Any]:
    """Return the arguments of ``PFiniteSequence._define``."""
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
    return {
        "coefficients": coefficients,
        "values": values,
        "start": start,
        "valid_from": first,
        "rhs": rhs,
        "name": name,
        "variable": variable,
        "guessed": relation.guessed,
        "offset": offset,
    }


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
        from .text.statements import parse_recurrence

        relation = parse_recurrence(recurrence)
    elif isinstance(recurrence, Expression):
        from .symbolic import read_equation

        relation = read_equation(recurrence)
    elif isinstance(recurrence, RecurrentSequence):
        raise TypeError("this is a sequence already: use it as it is, with no initial values")
    else:
        from .foreign import read_object

        return read_object(recurrence, initial_values, start, rhs)
    if read_function(rhs, "rhs", relation.variable)[0]:
        raise ValueError("an equation has its own right-hand side: write rhs into it")
    return relation


def relation_of(coefficients: Iterable[Any], rhs: Any, variable: str | None = None) -> Relation:
    """Read ``[p_0, ..., p_d]`` and the right-hand side."""
    functions = [*coefficients, rhs]
    if len(functions) == 1:
        raise ValueError("the recurrence is empty: give its coefficients [p_0, ..., p_d]")
    if variable is None:
        named = [f for f in functions if type(f) is not list and type(f) is not int]
        variable = index_name(named, "the recurrence")
    labels = [*(f"the coefficient p_{i}" for i in range(len(functions) - 1)), "rhs"]
    numerators, denominator = over_one_denominator(
        [read_function(f, label, variable) for f, label in zip(functions, labels)]
    )
    return Relation(numerators[:-1], numerators[-1], denominator, variable=variable)


def read_values(values: Any, name: str | None = None) -> list[Any] | dict[int, Any]:
    """Return the exact initial values: a list, or a dict if they came with their indices."""
    if values is None:
        return []
    if isinstance(values, str):
        from .text.values import parse_values

        return parse_values(values, name)
    if isinstance(values, Mapping):
        indexed: dict[int, Any] = {}
        for key, x in values.items():
            k = _read_index(key)
            add_value(indexed, k, read_real(x, f"the initial value at {k}"), name or "u")
        return indexed
    return [read_real(x, "an initial value") for x in _listed(values, "the initial values")]


def _read_index(key: Any) -> int:
    if isinstance(key, Expression) and hasattr(key.operator(), "name"):  # u(0)
        key = key.operands()[0] if len(key.operands()) == 1 else key
    return read_integer(key, "the index of an initial value")


def _listed(items: Any, what: str) -> Any:
    if isinstance(items, (list, tuple, Vector)):
        return list(items)
    ordered = isinstance(items, Iterable) and not isinstance(items, (Set, bytes, str, Mapping))
    if not ordered or isinstance(items, (RecurrentSequence, Expression)):
        raise TypeError(f"{what} must be a list, such as [1, 5], not {brief(items)}")
    listed = list(islice(items, MAX_STREAM + 1))
    if len(listed) > MAX_STREAM:
        raise ValueError(f"{what} seem to have no end: give a list of the first few")
    return listed


def add_value(known: dict[int, Any], k: int, x: Any, name: str) -> None:
    """Record that the term at ``k`` is ``x``, unless it is known to be something else."""
    if k in known:
        field = field_for([x, known[k]])
        if embed(x, field) != embed(known[k], field):
            raise ValueError(
                f"{name}({k}) is given twice, as {brief(known[k])} and as {brief(x)}: keep one"
            )
    known[k] = x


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


def read_system(A: Any, U0: Any, start: Any) -> dict[str, Any]:
    """Return the arguments of ``VectorSequence._define``."""
    listed = A.rows() if isinstance(A, Matrix) else _listed(A, "the rows of the matrix")
    rows = [_listed(row, "each row of the matrix") for row in listed]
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
    return {
        "rows": [flat[i : i + len(rows)] for i in range(0, len(flat), len(rows))],
        "denominator": denominator,
        "values": values,
        "start": read_integer(0 if start is None else start, "start"),
        "name": name,
        "variable": variable,
    }
