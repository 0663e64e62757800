"""Identities that bring common formulas into the operations of the kernel."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator
from math import prod
from typing import Any, Protocol

from ...kernel.formulas import Formula, apply, number, symbol
from ...runtime.sagemath import QQ, ZZ
from .forms import Evaluator
from .places import Places
from .vocabulary import function_named

_HALF = QQ((1, 2))
_MAX_SHIFT = 1000


class _Meanings(Protocol):
    places: Places

    @property
    def sequences(self) -> Collection[str]: ...

    def __call__(self, f: Formula) -> Formula: ...


def _factors(f: Formula, power: Any = 1) -> Iterator[tuple[Formula, Any]]:
    """Yield the factors of a product or a quotient, with their exponents."""
    exponent = f.args[1].args[0] if f.op == "pow" and f.args[1].op == "number" else None
    if f.op in ("mul", "div"):
        for i, part in enumerate(f.args):
            yield from _factors(part, -power if i and f.op == "div" else power)
    elif f.op == "neg":
        yield from [(number(-1), power), *_factors(f.args[0], power)]
    elif exponent is not None and exponent in ZZ:
        yield from _factors(f.args[0], power * exponent)
    else:
        yield f, power


def _is_call(f: Formula, function: str) -> bool:
    return f.op == "call" and len(f.args) == 2 and function_named(f.args[0]) == function


def _pi(f: Formula) -> Formula | None:
    """Return the exponent, if this is a constant power of `\\pi`."""
    base, exponent = f.args if f.op == "pow" else (f, number(1))
    base, exponent = (f.args[1], number(_HALF)) if _is_call(f, "sqrt") else (base, exponent)
    return exponent if base.args in (("Pi",), ("pi",)) and not exponent.symbols() else None


def _under_gamma(f: Formula, meanings: _Meanings) -> Formula | None:
    if f.op == "call" and f.args[0] in meanings.sequences:
        return None
    if f.op == "factorial" or _is_call(f, "factorial"):
        return apply("add", meanings(f.args[-1]), number(1))
    return meanings(f.args[1]) if _is_call(f, "gamma") else None


def without_gammas(f: Formula, meanings: _Meanings) -> Formula | None:
    r"""
    Use `\Gamma(m + r) = (r)_m \Gamma(r)` in a product, if the values at fractions then cancel.

    Here `m` is a multiple of the index, and `\sqrt\pi` counts as `\Gamma(1/2)`.
    """
    factors, left = list(_factors(f)), Counter[Any]()
    if not any(_pi(x) or _is_call(x, "gamma") for x, _ in factors):
        return None
    for i, (x, power) in enumerate(factors):
        if exponent := _pi(x):
            left[_HALF] += 2 * power * Evaluator(meanings.places).number(meanings(exponent))
            factors[i] = number(1), 0
        elif (argument := _under_gamma(x, meanings)) is not None:
            n = min(argument.symbols(), default="n")
            line = Evaluator(meanings.places, n).affine(argument)
            if line and line[0] in ZZ and line[0] >= 0 and line[1] not in ZZ:
                (a, r), whole = line, line[1].floor()
                if abs(whole) > _MAX_SHIFT:
                    return None
                base = r - whole
                steps = prod((base + j for j in range(min(whole, 0), max(whole, 0))), start=QQ(1))
                m = symbol(n) if a == 1 else apply("mul", number(a), symbol(n))
                parts = [number(steps ** whole.sign())] * bool(whole)
                parts += [apply("pochhammer", number(r), m)] * bool(a)
                left[base] += power
                factors[i] = (apply("mul", *parts), power) if parts else (x, 0)
    if not left or any(left.values()):
        return None
    top, bottom = (
        [x if abs(k) == 1 else apply("pow", x, number(abs(k))) for x, k in factors if k * sign > 0]
        for sign in (1, -1)
    )
    above, below = (apply("mul", *part) if part else number(1) for part in (top, bottom))
    return meanings.places.at(f, "div", above, below)


def natural_bounds(k: str, body: Formula, places: Places) -> tuple[Formula, Formula] | None:
    r"""
    Return bounds on `k` outside which the summand vanishes, for every `n \ge 0`.

    They come from a factor `\binom{an + b}{ck + d}` with integers `a, b \ge 0` and `c > 0`.
    """
    for x, power in _factors(body):
        if x.op != "binomial" or power <= 0 or k in x.args[0].symbols():
            continue
        top = Evaluator(places, min(x.args[0].symbols(), default=None)).affine(x.args[0])
        bottom = Evaluator(places, k).affine(x.args[1])
        if top and bottom and all(c in ZZ for c in top + bottom) and min(top) >= 0 < bottom[0]:
            c, d = bottom
            high = apply("add", x.args[0], number(-d)) if d else x.args[0]
            high = high if c == 1 else apply("floor", apply("div", high, number(c)))
            return number((-d / c).ceil()), high
    return None


def terminating_sum(
    f: Formula, upper: list[Formula], lower: list[Formula], x: Formula, places: Places
) -> Formula:
    r"""
    Return a hypergeometric series that ends for every `n \ge 0` as a sum.

    Parameters with halves of `n` are paired by `(a)_k (a + 1/2)_k = (2a)_{2k} / 4^k`.
    """
    taken = {name for part in (*upper, *lower, x) for name in part.symbols()}
    k = symbol(next(name for name in ("k", "j", "i", "k0", "k00") if name not in taken))
    n = min((name for a in (*upper, *lower) for name in a.symbols()), default=None)

    def pochhammers(parameters: list[Formula]) -> Iterator[Formula]:
        rows = [(a, Evaluator(places, n).affine(a)) for a in parameters]
        rows.sort(key=lambda row: row[1] or ())
        while rows:
            a, line = rows.pop(0)
            partners = [row for row in rows if line and row[1] == (line[0], line[1] + _HALF)]
            if line and partners and line[0] not in ZZ:
                rows.remove(partners[0])
                doubled = (apply("mul", number(2), y) for y in (a, k))
                yield apply("div", apply("pochhammer", *doubled), apply("pow", number(4), k))
            else:
                yield apply("pochhammer", a, k)

    top = apply("mul", *pochhammers(upper), apply("pow", x, k))
    body = apply("div", top, apply("mul", *pochhammers(lower), apply("factorial", k)))
    lines = [Evaluator(places, n).affine(a) for a in upper]
    for a, line in zip(upper, lines):
        if line and line[0] <= 0 and line[1] <= 0:
            last = a.args[0] if a.op == "neg" else apply("neg", a)
            if all(c in ZZ for c in line):
                return places.at(f, "sum", k.args[0], number(0), last, body)
            if all(2 * c in ZZ for c in line) and (line[0], line[1] + _HALF) in lines:
                return places.at(f, "sum", k.args[0], number(0), apply("floor", last), body)
    places.fail(f, "this hypergeometric series has no parameter such as -n that ends it")
