"""The door: users' input becomes exact data, or an error that names the cause."""

from __future__ import annotations

import re
from functools import partial
from typing import Any

from ..kernel.fields import embed, embed_polynomial, field_for
from ..kernel.formulas import Formula, apply
from ..kernel.polynomials import integer_roots, shifted
from ..kernel.records import MAX_DEGREE, MAX_ORDER
from ..kernel.recurrences import Recurrence, failures
from ..kernel.systems import System
from ..runtime.messages import span
from ..runtime.sagemath import Number, Poly
from .alternatives import read_text
from .foreign import coefficients_of, read_object, unwrapped
from .formulas import is_equation, read_formula
from .functions import index_name, names_in, over_one_denominator, read_function, relation_of
from .grammar.forms import Evaluator, is_constant, is_rational
from .numbers import read_integer
from .pending import from_coefficients, pending, with_constants
from .relation import Relation, add_value, unroll
from .trees import Indexed, is_function, is_symbolic
from .values import listed, read_values
from .written import Context, Pending, Written

from sage.structure.element import Matrix

__all__ = ["Pending", "finished", "read_sequence", "read_system"]

MAX_GAP = 10_000  # terms that are computed between values given by index
_NAME = re.compile(r"[A-Za-z][A-Za-z0-9]*")


def read_sequence(
    recurrence: Any,
    initial_values: Any,
    start: Any,
    valid_from: Any,
    rhs: Any,
    context: Context | None = None,
) -> Recurrence | Pending:
    """Return the sequence that the arguments of ``PFiniteSequence`` define, or what to derive."""
    start = None if start is None else read_integer(start, "start")
    valid_from = None if valid_from is None else read_integer(valid_from, "valid_from")
    recurrence, initial_values, start = unwrapped(recurrence, initial_values, start)
    if operator := coefficients_of(recurrence):
        coefficients, variable = operator
        if written := _beyond_rational(coefficients, variable, rhs, initial_values, context):
            return finished(written, initial_values, start, valid_from, context)
    if _is_written(recurrence):
        if read_formula(rhs, "rhs").args != (0,):
            raise ValueError("an equation has its own right-hand side: write rhs into it")
        finish = partial(
            finished, values=initial_values, start=start, valid_from=valid_from, context=context
        )
        return read_text(recurrence, start, initial_values is not None, context, finish)
    if isinstance(recurrence, (list, tuple)):
        relation = relation_of(recurrence, rhs)
    else:
        relation = read_object(recurrence, initial_values, start, rhs)
    relation.name = context.name if context else relation.name
    return _recurrence(relation, read_values(initial_values, relation.name), start, valid_from)


def _is_written(x: Any) -> bool:
    """Say whether this is text, an expression, or a list of equations."""
    if isinstance(x, (list, tuple)):
        return any(type(part) not in (list, int) and is_equation(part) for part in x)
    return isinstance(x, (str, Indexed)) or is_symbolic(x) or is_function(x)


def _beyond_rational(
    coefficients: list[Any], variable: str | None, rhs: Any, values: Any, context: Context | None
) -> Written | None:
    """Return the equation of a list of coefficients, if it has a closed form or a parameter."""
    closed = (isinstance(rhs, str) or is_symbolic(rhs)) and not is_rational(
        read_formula(rhs, "rhs")
    )
    if not (closed or context) or _is_written(coefficients):
        return None
    index, others = names_in([*coefficients, rhs], "the recurrence")
    if context and (variable or "n") != index and (variable or index == "x"):
        index, others = variable or "n", [index]  # in a statement, x is the parameter
    if others and not context:
        index_name([*coefficients, rhs], "the recurrence")
    given = read_values(values, None, bool(context))
    varying = any(
        isinstance(x, Formula) for x in (given if isinstance(given, list) else given.values())
    )
    return from_coefficients(coefficients, rhs, index) if closed or others or varying else None


def finished(
    written: Written,
    values: Any,
    start: int | None,
    valid_from: int | None,
    context: Context | None,
) -> Recurrence | Pending:
    """Return a definition with its initial values: as a recurrence, if it is one as it stands."""
    definition = written.definition
    evaluator, name = Evaluator(written.places, definition.variable), definition.name
    given = read_values(values, name, bool(context))
    if written.listed:
        own = [evaluator.number(f, "an initial value") for f in written.listed]
        if given and not (isinstance(given, list) and given[: len(own)] == own):
            raise ValueError("the text lists initial values, and others are given: keep one list")
        given = given or own
    if context and context.constants:
        written, given = with_constants(written, given, context.constants)
        definition = written.definition
    equation, *others = definition.equations
    f = written.places.at(equation.left, "add", equation.left, apply("neg", equation.right))
    plain = (
        definition.kind in ("explicit", "recurrence")
        and not others
        and (f.sequences(), f.symbols()) == ({name}, {definition.variable})
        and all(is_constant(v.value) for v in definition.values)
        and not any(
            isinstance(x, Formula) for x in (given if isinstance(given, list) else given.values())
        )
        and is_rational(f)
    )
    relation = evaluator.form(f).relation(name, definition.variable) if plain else None
    unplaced = start is None and written.start is None and not (given or definition.values)
    if relation is None or (
        definition.kind == "explicit" and unplaced and relation.denominator.degree()
    ):
        return pending(written, given, start, valid_from, context)
    relation.holds_from, relation.guessed = equation.holds_from, written.guessed
    for v in definition.values:
        add_value(relation.values, v.index, evaluator.number(v.value, "an initial value"), name)
    relation.name = context.name if context else name
    if written.start is None or written.start <= min(relation.values, default=written.start):
        return _recurrence(
            relation, given, start if written.start is None else written.start, valid_from
        )
    u, first = _recurrence(relation, given, None, valid_from), written.start
    labels: dict[str, Any] = {"name": u.name, "variable": u.variable}
    return Recurrence.of(u.coefficients, u.terms, first, max(first, u.valid_from), u.rhs, **labels)


def _recurrence(
    relation: Relation, given: Any, start: int | None, valid_from: int | None
) -> Recurrence:
    if len(relation.coefficients) > MAX_ORDER + 1:
        raise ValueError(f"the order is above the limit of {MAX_ORDER}")
    if max(p.degree() for p in (*relation.coefficients, relation.rhs)) > MAX_DEGREE:
        raise ValueError(f"the degree is above the limit of {MAX_DEGREE}")
    # A range in a text may begin where the terms do not exist yet. That is harmless if their
    # indices are sure: they are stated, or there is a value to spare.
    placed = start is not None or relation.values or not isinstance(given, list)
    generous = valid_from is None and (placed or len(given) >= len(relation.coefficients))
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
    first = max(first, start) if generous else first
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
