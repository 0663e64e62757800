"""
Refusing a formula to which the user's system gives other values than ``kernel/formulas.py`` does.

Mathematica, Maple and PARI take `\\binom{m}{k} = \\binom{m}{m-k}` for negative integers too, and
start a sum at its lower bound even if that is no integer. Maple's ``sum``, Sage and SymPy read
reversed bounds as minus the sum between them. Both readings are evaluated at the first indices,
and past every constant in a bound or a binomial, where the signs of those have settled.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..kernel.evaluating import alike, evaluate
from ..kernel.formulas import BINDERS, Formula, apply, number, symbol
from ..runtime.sagemath import QQ, Number
from .grammar.meanings import Meanings

_FIRST_INDICES = 14
_LARGEST_CONSTANT = 2000


def _plus(f: Formula, k: int) -> Formula:
    return apply("add", f, number(k))


def _minus(f: Formula, g: Formula) -> Formula:
    return apply("add", f, apply("neg", g))


def _theirs(f: Formula, op: str, meanings: Meanings) -> Formula:
    """Return a formula for the value that the system gives, as far as ``op`` goes."""
    args: list[Any] = [_theirs(x, op, meanings) if isinstance(x, Formula) else x for x in f.args]
    f = apply(f.op, *args)
    if f.op == op == "binomial":
        m, k = args
        negative = _minus(number(1), apply("binomial", k, k))
        integral = _plus(apply("floor", _minus(apply("floor", m), m)), 1)
        other = apply("binomial", m, apply("mul", negative, apply("floor", _minus(m, k))))
        return apply("add", f, apply("mul", negative, integral, other))
    if f.op in BINDERS and op == "sum":
        k, low, high, body = args
        if meanings.system and any(x.op == "div" or x.op == "number" for x in low.walk()):
            moved = body.substituted({k: apply("add", symbol(k), low)})
            f = apply(f.op, k, number(0), _minus(high, low), moved)
        if meanings.signed_sums:
            between = apply(f.op, k, _plus(high, 1), _plus(low, -1), body)
            return _minus(f, between) if f.op == "sum" else apply("div", f, between)
    return f


def _term(name: str, index: int) -> Number:
    return QQ(3 + index**2 + sum(map(ord, name))) / 7


def _value(f: Formula, point: dict[str, Number]) -> Number | None:
    try:
        return evaluate(f, point, _term)
    except ValueError:
        return None


def _indices(f: Formula, first: int) -> list[int]:
    inner = [x for g in f.walk() if g.op in ("binomial", *BINDERS) for x in g.parts[:2]]
    numbers = {x.args[0] for g in inner for x in g.walk() if x.op == "number"}
    large = sorted(int(abs(c)) for c in numbers if c.parent() is QQ and abs(c) > 4)
    later = {m * min(c, _LARGEST_CONSTANT) + 3 for c in large[-3:] for m in (1, 2)}
    return sorted({*range(first, first + _FIRST_INDICES), *(n for n in later if n > first)})


def check_conventions(
    formulas: Iterable[Formula], variable: str, first: int, meanings: Meanings
) -> None:
    """Raise if the system whose syntax was used means something else, from ``first`` on."""
    if meanings.natural_index and first < 0:
        raise ValueError("a sum that ends by itself is read only for indices from 0 on")
    system = meanings.system or "Sage or SymPy"
    causes = {
        "binomial": f"a binomial has two negative arguments, where {system} takes binomial(m, k) = "
        "binomial(m, m-k), and we take 0: give that term separately, or change the binomial",
        "sum": "the bounds of a sum or a product are reversed or no integers, which here and in "
        f"{system} mean different things: write Sum_{{k=a..b}}, which runs over the integers "
        "a <= k <= b, or start later",
    }
    checked = ["binomial"] * bool(meanings.system)
    checked += ["sum"] * bool(meanings.system or meanings.signed_sums)
    for f, op in ((f, op) for f in formulas for op in checked):
        if (theirs := _theirs(f, op, meanings)) == f:
            continue
        for n in _indices(f, first):
            point = {**dict.fromkeys(f.symbols(), QQ((5, 7))), variable: QQ(n)}
            x, y = _value(f, point), _value(theirs, point)
            if x is not None and (y is None or len(set(alike([x, y]))) > 1):
                raise ValueError(f"at {variable} = {n} {causes[op]}")
