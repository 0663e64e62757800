"""A definition that must be derived, completed by the arguments that stand beside it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..kernel.definitions import Definition, Equation, Value
from ..kernel.evaluating import Undefined, alike, evaluate
from ..kernel.formulas import Formula, apply, number, symbol, term_at
from ..runtime.messages import brief
from .formulas import read_formula
from .grammar.forms import Evaluator, is_constant
from .grammar.meanings import Meanings
from .grammar.places import Places
from .numbers import read_number
from .written import Context, Pending, Written, renamed


def from_coefficients(coefficients: Sequence[Any], rhs: Any, variable: str) -> Written:
    """Return the equation with the coefficients ``[p_0, ..., p_d]`` and the right-hand side."""

    def formula(x: Any, what: str) -> Formula:
        if not isinstance(x, (list, tuple)):
            return read_formula(x, what)
        powers = (apply("pow", symbol(variable), number(k)) for k in range(len(x)))
        return apply(
            "add", number(0), *(apply("mul", read_formula(c, what), f) for c, f in zip(x, powers))
        )

    name, summands = "a" if variable == "u" else "u", []
    for i, x in enumerate(coefficients):
        p, term = formula(x, f"the coefficient p_{i}"), term_at(name, variable, i)
        if p != number(0):
            summands.append(term if p == number(1) else apply("mul", p, term))
    if not summands:
        raise ValueError("the recurrence is zero: give at least one nonzero coefficient")
    equation = Equation(apply("add", *summands[::-1]), formula(rhs, "rhs"))
    return Written(Definition("recurrence", name, variable, (equation,)), Places())


def with_constants(
    written: Written, given: Any, constants: dict[str, Formula]
) -> tuple[Written, Any]:
    """Put the constants of a statement into a definition and into the values beside it."""

    def fixed(f: Any) -> Any:
        if not isinstance(f, Formula) or not f.symbols() & set(constants):
            return f
        return Meanings(Places())(f.substituted(constants))

    def value(x: Any) -> Any:
        x = fixed(x)
        return evaluate(x, {}) if isinstance(x, Formula) and is_constant(x) else x

    old = written.definition
    equations = tuple(Equation(fixed(e.left), fixed(e.right), e.holds_from) for e in old.equations)
    written = replace(written, definition=replace(old, equations=equations))
    if isinstance(given, list):
        return written, [value(x) for x in given]
    return written, {k: value(x) for k, x in given.items()}


def _differ(f: Formula, g: Formula) -> bool:
    if is_constant(f) and is_constant(g):
        return len(set(alike([evaluate(f, {}), evaluate(g, {})]))) > 1
    return f != g


def pending(
    written: Written, given: Any, start: int | None, valid_from: int | None, context: Context | None
) -> Pending:
    """Return the definition with the values that are ``given``, by index or from ``start`` on."""
    definition = written.definition
    name, n = definition.name, definition.variable
    if isinstance(given, list):
        own = [v.index for v in definition.values if v.name == name]
        if given and start is None and min(own, default=0) != 0:
            raise ValueError(
                f"the text gives {name}({min(own)}), and a list gives more values: say with start "
                "where the list begins, or give all the values in one place"
            )
        given = dict(enumerate(given, start or 0))
    formulas = (x if isinstance(x, Formula) else number(read_number(x)) for x in given.values())
    values: dict[tuple[str, int], Value] = {}
    for v in (*definition.values, *(Value(name, k, f) for k, f in zip(given, formulas))):
        if _differ(values.setdefault((v.name, v.index), v).value, v.value):
            raise ValueError(f"{v.name}({v.index}) is given twice, with two values: keep one")
    equations = definition.equations
    if valid_from is not None:
        if definition.kind not in ("explicit", "recurrence"):
            raise ValueError("a generating function takes no valid_from: use start")
        if any(valid_from < e.holds_from for e in equations if e.holds_from is not None):
            raise ValueError(
                f"valid_from = {valid_from} is before the range in the text: leave it out"
            )
        equations = [replace(e, holds_from=valid_from) for e in equations]
    ordered = sorted(values.values(), key=lambda v: (v.name != name, v.name, v.index))
    definition = replace(definition, equations=tuple(equations), values=tuple(ordered))
    start = start if written.start is None or start is not None else written.start
    if definition.kind == "explicit":
        definition, start = _explicit(definition, start)
    elif start is None and not values and equations[0].holds_from is None:
        start = _first_given(equations[0], n)
    for f in (v.value for v in definition.values):
        if n in f.symbols():
            raise ValueError(f"an initial value cannot depend on {n}")
    return Pending(_named(definition, context.name) if context else definition, start)


def _first_given(equation: Equation, n: str) -> int | None:
    """Return 1 for ``a(n+1) = 2^n``, which says nothing of ``a(0)``."""
    left = equation.left
    if left.op != "term" or left.args[0] in equation.right.sequences():
        return None
    line = Evaluator(Places(), n).affine(left.args[1])
    return int(line[1]) if line and line[1] > 0 else None


def _explicit(definition: Definition, start: int | None) -> tuple[Definition, int | None]:
    """Keep the values before the formula holds, and compare the others with it."""
    (equation,), name, n = definition.equations, definition.name, definition.variable
    first, f = equation.holds_from, equation.right
    values = [v for v in definition.values if start is None or v.index >= start]
    if start is None:
        start = min([v.index for v in values] + ([] if first is None else [first]), default=None)
    for v in (v for v in values if equation.holds_from is None or v.index >= equation.holds_from):
        cure = f"write 'for {n} >= {v.index + 1}' if the formula holds only later"
        if f.sequences() or f.symbols() - {n}:
            raise ValueError(
                f"{name}({v.index}) is given both as a value and by the formula: {cure}"
            )
        try:
            x = number(evaluate(f, {n: v.index}))
        except Undefined:
            first = v.index + 1
            continue
        if _differ(x, v.value):
            raise ValueError(
                f"the value {name}({v.index}) contradicts the formula, which gives "
                f"{brief(x.args[0])}: check the offset (start), or {cure}"
            )
    values = [v for v in values if first is not None and v.index < first]
    if start is not None and first is not None:
        for k in set(range(start, min(first, start + len(values) + 1))) - {v.index for v in values}:
            raise ValueError(f"{name}({k}) is missing, and the formula holds from {first}: give it")
    equations = (replace(equation, holds_from=first),)
    return replace(definition, equations=equations, values=tuple(values)), start


def _named(definition: Definition, name: str) -> Definition:
    old = definition.name
    equations = (
        Equation(renamed(e.left, old, name), renamed(e.right, old, name), e.holds_from)
        for e in definition.equations
    )
    values = (replace(v, name=name) if v.name == old else v for v in definition.values)
    return replace(definition, name=name, equations=tuple(equations), values=tuple(values))
