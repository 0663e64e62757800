"""A statement with its ranges, and the sequences that it is about."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from math import inf
from typing import Any, NamedTuple

from ..kernel.evaluating import alike
from ..kernel.fields import sign
from ..kernel.formulas import Formula, apply
from ..kernel.recurrences import Recurrence
from ..kernel.statements import Parameter
from ..runtime.messages import brief
from .conventions import check_conventions
from .definitions import INDEX_NAMES
from .families import drop_parameter, family
from .formulas import clauses_of, is_equation, read_formula
from .grammar.clauses import DOMAINS
from .grammar.conditions import EVERYWHERE, FLIPPED, meet, spans_of
from .grammar.expressions import within
from .grammar.forms import Evaluator, is_constant
from .grammar.meanings import Meanings, is_call, plain
from .grammar.places import Places
from .grammar.remarks import NATURAL
from .grammar.vocabulary import GOLDEN, INFINITY
from .sequences import finished, read_sequence
from .trees import is_symbolic
from .written import Context, Pending, Written

_NAME = re.compile(r"[A-Za-z][A-Za-z0-9]*")
_ARGUMENTS = ("recurrence", "initial_values", "start", "valid_from", "rhs")


class Stated(NamedTuple):
    """A statement as it was read. Each of the ``given`` sequences uses only those before it."""

    sides: tuple[Formula, ...]
    relations: tuple[str, ...]
    variable: str
    start: int | None
    end: int | None
    parameter: Parameter | None
    given: dict[str, Recurrence | Pending]


def read_statement(statement: Any, sequences: Mapping[str, Any]) -> Stated:
    """
    Read text, a symbolic relation, or a list of a relation and its conditions.

    A value in ``sequences`` is a ``Recurrence``, a first argument of ``PFiniteSequence``, or a
    tuple or a dictionary of its arguments. A number whose name has no index is a constant.
    """
    parts = statement if isinstance(statement, (list, tuple)) else [statement]
    if not parts or not all(isinstance(x, str) or is_equation(x) for x in parts):
        raise TypeError(f"the statement is {brief(statement)}: give text or a symbolic relation")
    for name in sequences:
        if not _NAME.fullmatch(name):
            raise ValueError(f"the name {brief(ascii(name))} must be of letters and digits alone")
    constants = {name: f for name, x in sequences.items() if (f := _constant(x, name))}
    text = clauses_of(statement, "the statement", set(sequences) - set(constants), labels=False)
    meanings, passed = text.meanings, drop_parameter(text, set(sequences) - set(constants))
    chain, conditions = _chain([clause.formula for clause in text.clauses], text, meanings)
    called = {f.args[0] for f in chain.walk() if f.op == "call"}
    constants = {name: f for name, f in constants.items() if name not in called}
    meanings.sequences.update(called & set(sequences))
    variable = _variable(chain, conditions, set(constants))
    for f in list(conditions):
        if (fixed := _fixed(f)) and fixed[0] != variable:
            constants[fixed[0]] = meanings(fixed[1])
            conditions.remove(f)
    meanings.macros.update({name: ((), f) for name, f in constants.items()})
    sides = tuple(plain(meanings(side), meanings.places) for side in chain.args[1:])
    relations = tuple("==" if sign == "=" else sign for sign in chain.args[0])

    given = {}
    for name in (name for name in sequences if name not in constants):
        others = set(sequences) - set(constants) - {name}
        with within(f"the sequence {name}"):
            given[name] = _sequence(
                sequences[name], Context(name, others, constants, meanings.families, passed)
            )
    for (kind, arguments), name in meanings.families.items():
        polynomials = Written(family(kind, arguments, name, variable), Places())
        given[name] = finished(polynomials, None, None, None, Context(name, (), {}, {}))
    for f in (f for side in sides for f in side.walk() if f.op == "term"):
        if f.args[0] not in given:
            meanings.places.fail(f, f"{f.args[0]} is not defined: give it as {f.args[0]}=...")

    on_index = [f for f in conditions if variable in f.symbols()]
    start, end = _range(on_index, variable, meanings)
    check_conventions(sides, variable, start or 0, meanings)
    free = _parameter_name(sides, given, variable, passed - set(constants))
    if free and passed - {free}:
        raise ValueError(
            f"the sequences are taken at {min(passed - {free})}, but the parameter is {free}"
        )
    parameter = _parameter(free, [f for f in conditions if f not in on_index], meanings)
    return Stated(sides, relations, variable, start, end, parameter, _ordered(given))


def _constant(x: Any, name: str) -> Formula | None:
    if isinstance(x, (Recurrence, list, tuple, Mapping)) or is_equation(x):
        return None
    try:
        f = read_formula(x, name)
    except (TypeError, ValueError):
        return None
    return f if is_constant(f) else None


def _chain(formulas: list[Formula], text: Any, meanings: Meanings) -> tuple[Formula, list[Formula]]:
    """Return the one clause that is the claim, and the others."""
    claims = [c.formula for c in text.clauses if not c.conditional and c.formula.op == "relation"]
    for f in formulas:
        if f.op == "natural":
            meanings.places.fail(f, NATURAL)
        if f.op not in ("relation", "or", *DOMAINS):
            meanings.places.fail(f, "expected a relation, with one of < <= > >= == !=")
    if not claims:
        raise ValueError("the statement has no claim: give one such as 'a(n) > 0 for n >= 1'")
    chain = next((f for f in claims if not _is_bound(f)), claims[0])
    return chain, [f for f in formulas if f is not chain]


def _is_bound(f: Formula) -> bool:
    varying = [_unbarred(x) for x in f.args[1:] if x.symbols() - INFINITY]
    return len(varying) == 1 and varying[0].op == "symbol"


def _unbarred(f: Formula) -> Formula:
    return f.args[1] if is_call(f, "abs") and len(f.args) == 2 else f


def _fixed(f: Formula) -> tuple[str, Formula] | None:
    """Read ``a = 1/2``."""
    f = f.args[0] if f.op == "or" and len(f.args) == 1 else f
    if f.op == "relation" and f.args[0] == ("=",) and f.args[1].op == "symbol":
        return None if f.args[2].symbols() - GOLDEN else (f.args[1].args[0], f.args[2])
    return None


def _variable(chain: Formula, conditions: list[Formula], constants: set[str]) -> str:
    meanings = Meanings(Places())
    calls = [f for f in chain.walk() if f.op == "call" and len(f.args) > 1]
    try:
        free = meanings(chain).symbols()
        terms = [f for f in meanings(chain).walk() if f.op == "term"]
        inside = {s for f in terms for s in f.args[1].symbols() & free}
    except ValueError:  # it is raised again, with its place
        free, inside = chain.symbols(), {s for f in calls for s in f.args[1].symbols()}
    names = (inside or free.union(*(f.symbols() for f in conditions))) - constants
    return next((s for s in (*INDEX_NAMES, *sorted(inside)) if s in names), "n")


def _sequence(x: Any, context: Context) -> Recurrence | Pending:
    if isinstance(x, Recurrence):
        return x if x.name == context.name else replace(x, name=context.name)
    arguments = {"recurrence": x}
    if isinstance(x, Mapping):
        first = [key for key in ("recurrence", "coefficients", "formula") if key in x]
        if len(first) != 1:
            raise ValueError("a row needs one of the keys recurrence, coefficients and formula")
        arguments = {key: x[key] for key in _ARGUMENTS if key in x} | {"recurrence": x[first[0]]}
    elif isinstance(x, tuple) and not (len(x) > 1 and is_symbolic(x[1]) and is_equation(x[1])):
        if not 0 < len(x) <= len(_ARGUMENTS):
            raise ValueError(f"a tuple holds the arguments {', '.join(_ARGUMENTS)}")
        arguments = dict(zip(_ARGUMENTS, x))
    recurrence, values, start, valid_from = (arguments.get(key) for key in _ARGUMENTS[:4])
    return read_sequence(recurrence, values, start, valid_from, arguments.get("rhs", 0), context)


def _formulas(u: Recurrence | Pending) -> list[Formula]:
    return [] if isinstance(u, Recurrence) else u.definition.formulas


def _ordered(given: dict[str, Recurrence | Pending]) -> dict[str, Recurrence | Pending]:
    needs = {}
    for name, u in given.items():
        own = {v.name for v in u.definition.values} if isinstance(u, Pending) else set()
        needs[name] = {s for f in _formulas(u) for s in f.sequences()} & set(given) - own - {name}
    ordered: dict[str, Recurrence | Pending] = {}
    while needs:
        ready = [name for name in needs if needs[name] <= set(ordered)]
        if not ready:
            raise ValueError(
                f"the definitions of {' and '.join(needs)} go round in a circle: give coupled "
                "recurrences in one text"
            )
        ordered |= {name: given[name] for name in ready}
        needs = {name: needs[name] for name in needs if name not in ready}
    return ordered


def _range(conditions: list[Formula], n: str, meanings: Meanings) -> tuple[int | None, int | None]:
    spans = EVERYWHERE
    for f in (f for f in conditions if f.op != "integer"):
        if f.op == "real":
            meanings.places.fail(f, f"{n} is the index, so it is an integer")
        if f.op == "relation" and not _is_bound(f) and any(x.op == "call" for x in f.walk()):
            meanings.places.fail(f, "this is a second claim: prove one chain at a time")
        if f.op == "relation" and _infinity(f.args[-1]) > 0 and f.args[0][-1] in ("<", "<="):
            f = meanings.places.at(f, "relation", f.args[0][:-1], *f.args[1:-1])
        if len(f.args) != 2 or f.op != "relation":
            spans = meet(spans, spans_of(meanings(f), Evaluator(meanings.places, n)))
    if len(spans) != 1:
        meanings.places.fail(
            conditions[-1], f"the range of {n} must be one interval, and not empty"
        )
    low, high = spans[0]
    for f in (f for f in conditions if f.op == "integer" and low == -inf):
        meanings.places.fail(f, f"a claim needs a first index: write 'for {n} >= 0'")
    return None if low == -inf else low, None if high == inf else high


def _infinity(f: Formula) -> int:
    if f.op == "neg":
        return -_infinity(f.args[0])
    return int(f.op == "symbol" and f.args[0] in INFINITY)


def _parameter_name(
    sides: tuple[Formula, ...],
    given: dict[str, Recurrence | Pending],
    variable: str,
    passed: set[str],
) -> str | None:
    names = {s for f in sides for s in f.symbols()} - {variable} | passed
    for u in given.values():
        if isinstance(u, Pending):
            names |= {s for f in _formulas(u) for s in f.symbols()} - {u.definition.variable}
    for name in names & set(given):
        raise ValueError(f"{name} is a sequence, so it needs an index: write {name}({variable})")
    if len(names) > 1:
        *others, last = sorted(names)
        raise ValueError(
            f"there can be one parameter, but there are {', '.join(others)} and {last}: fix all "
            f"but one, as in 'for {variable} >= 0, {others[0]} = 1/2'"
        )
    return min(names, default=None)


def _parameter(name: str | None, conditions: list[Formula], meanings: Meanings) -> Parameter | None:
    ends: dict[int, tuple[Any, bool]] = {}  # by the side: -1 is the lower end
    for f in conditions:
        if f.symbols() - INFINITY != {name}:
            meanings.places.fail(f, "this condition is on neither the index nor the parameter")
        if f.op == "real":
            continue
        if f.op == "integer":
            meanings.places.fail(f, f"only the index is an integer: {name} ranges over an interval")
        if f.op != "relation" or not _is_bound(f) or {"=", "!="} & set(f.args[0]):
            meanings.places.fail(
                f, f"the range of {name} must be an interval, as in 0 < {name} <= 1"
            )
        for relation, x, bound in zip(f.args[0], f.args[1:], f.args[2:]):
            if name not in x.symbols():
                relation, x, bound = FLIPPED[relation], bound, x
            side = 1 if relation[0] == "<" else -1
            if (
                name not in x.symbols()
                or (x.op != "symbol" and side < 0)
                or _infinity(bound) == -side
            ):
                meanings.places.fail(f, f"the range of {name} must be one interval")
            if not _infinity(bound):
                for s, end in [(side, bound), (-1, apply("neg", bound))][: 1 + (x.op != "symbol")]:
                    value = meanings.evaluator.number(meanings(end), "the end of a range")
                    _tighten(ends, s, value, relation[-1] == "=")
    if name is None:
        return None
    (low, low_closed), (high, high_closed) = (ends.get(s, (None, False)) for s in (-1, 1))
    if len(ends) == 2 and _compared(high, low) < (0 if low_closed and high_closed else 1):
        raise ValueError(f"the range of {name} is empty")
    return Parameter(name, low, high, low_closed, high_closed)


def _compared(x: Any, y: Any) -> int:
    x, y = alike([x, y])
    return sign(x - y)


def _tighten(ends: dict[int, tuple[Any, bool]], side: int, x: Any, closed: bool) -> None:
    slack = side * _compared(ends[side][0], x) if side in ends else 1
    if slack > 0 or (slack == 0 and not closed):
        ends[side] = x, closed
