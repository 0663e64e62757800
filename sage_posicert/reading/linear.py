"""The shape that a recurrence must have, with a reason for each thing that lies outside."""

from __future__ import annotations

import re
from collections.abc import Collection

from ..kernel.formulas import BINDERS, Formula, apply, number, term_at
from .grammar.forms import Evaluator, is_constant
from .grammar.meanings import Meanings

MAX_SPELT_OUT = 200  # terms of a sum of fixed length
_OPERATOR = re.compile(r"S[nkm]?|N|D[xzt]?")


def check_linear(f: Formula, unknowns: Collection[str], evaluator: Evaluator) -> None:
    """Raise unless the formula is linear in shifts of the unknown sequences."""

    def has(g: Formula) -> bool:
        return any(x.op == "term" and x.args[0] in unknowns for x in g.walk())

    inner = [x for x in f.parts if has(x)]
    if f.op == "term" and f.args[0] in unknowns:
        evaluator.shift(f)
        return
    if inner and f.op in BINDERS:
        evaluator.fail(
            f,
            f"this {f.op} runs over earlier terms, so the recurrence has no fixed order: give "
            "the generating function, or subtract two consecutive equations",
        )
    what = {
        "mul": "this product of terms",
        "div": "division by a term",
        "pow": "this power of a term",
    }
    allowed = {"add": True, "neg": True, "mul": len(inner) < 2, "div": inner == f.parts[:1]}
    if inner and not allowed.get(f.op, f.op == "pow" and f.args[1] == number(1)):
        where = inner[1] if f.op == "mul" else f
        cause = what.get(f.op, "this function of a term")
        evaluator.fail(where, f"{cause} is nonlinear: the recurrence must be linear in the terms")
    for part in inner:
        check_linear(part, unknowns, evaluator)


def spelt_out(f: Formula, unknowns: Collection[str], evaluator: Evaluator) -> Formula:
    """Write out the sums over a fixed number of terms, such as ``Sum_{k=1..3} a(n-k)``."""
    if not any(x.op == "sum" and x.sequences() & set(unknowns) for x in f.walk()):
        return f
    if f.op == "sum":
        k, low, high, body = f.args
        line = evaluator.affine(apply("add", high, apply("neg", low)))
        if line is None or line[0] or line[1] not in range(MAX_SPELT_OUT):
            return f
        steps = (apply("add", low, number(j)) for j in range(int(line[1]) + 1))
        return apply("add", *(body.substituted({k: step}) for step in steps))
    args = (spelt_out(x, unknowns, evaluator) if isinstance(x, Formula) else x for x in f.args)
    return apply(f.op, *args)


def without_ratio(left: Formula, right: Formula) -> tuple[Formula, Formula]:
    """Return the sides of ``a(n+1) = f*a(n)`` for those of ``a(n+1)/a(n) = f``."""
    if left.op == "div" and all(x.op == "term" for x in left.args) and not right.sequences():
        return left.args[0], apply("mul", right, left.args[1])
    return left, right


def operator_in(f: Formula) -> str | None:
    """Return the name of the shift or the derivation, if the formula is an operator as text."""
    names = [name for name in f.symbols() if _OPERATOR.fullmatch(name)]
    return names[0] if len(names) == 1 and not f.sequences() else None


def applied(f: Formula, operator: str, variable: str, meanings: Meanings) -> Formula:
    """Return the operator applied to ``u``. It must stand to the right of its coefficients."""
    if operator not in f.symbols():
        return apply("mul", f, term_at("u", variable))
    if f.op in ("add", "neg"):
        return apply(f.op, *(applied(x, operator, variable, meanings) for x in f.args))
    if f.op == "mul" and not any(operator in x.symbols() for x in f.args[:-1]):
        return apply("mul", *f.args[:-1], applied(f.args[-1], operator, variable, meanings))
    base, exponent = f.args if f.op == "pow" else (f, number(1))
    if base.op != "symbol" or not is_constant(exponent):
        meanings.places.fail(f, f"{operator} must stand to the right of its coefficient")
    k = meanings.evaluator.integer(exponent, "the order", 50 if operator[0] == "D" else 1000)
    if operator[0] != "D":
        return term_at("u", variable, k)
    if k < 0:
        meanings.places.fail(f, "the order of a derivative cannot be negative")
    result = term_at("u", variable)
    for _ in range(k):
        result = apply("derivative", result)
    return result
