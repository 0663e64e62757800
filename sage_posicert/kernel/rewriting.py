r"""
Sums and products whose terms depend on the outer index, in a form that has a rule.

Wherever the new formula has a value, the old one has the same.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator

from ..runtime.sagemath import QQ, ZZ, Number
from .formulas import BINDERS, Formula, apply, number

_ONE = number(1)


def _rational(f: Formula) -> Number | None:
    return QQ(f.args[0]) if f.op == "number" and f.args[0].is_rational() else None


def drift(f: Formula, names: Collection[str]) -> Number | None:
    """Return the constant by which ``f`` grows as each of these symbols grows by 1, if plain."""
    if f.op == "symbol":
        return QQ(int(f.args[0] in names))
    found: list[Number] = [drift(x, names) for x in f.parts]
    if any(x is None for x in found) or (f.op in BINDERS and f.args[0] in names):
        return None
    if f.op in ("add", "neg") or not any(found):
        return sum(found, QQ.zero()) * (-1 if f.op == "neg" else 1)
    numbers = [x for x in map(_rational, f.parts) if x is not None]
    if f.op == "mul" and len(f.args) == 2 and numbers:
        return sum(found) * numbers[0]
    return None


def _minus(x: Formula, y: Formula) -> Formula:
    return apply("add", x, apply("neg", y))


def _factors(f: Formula, e: int, n: str, k: str) -> Iterator[tuple[int | None, Formula]]:
    """Yield factors of `f^e`, with 0, 1 or 2 for one in `k`, in `n - k` or in `n` alone."""
    kinds = [n not in f.symbols(), drift(f, (n, k)) == 0, k not in f.symbols()]
    if any(kinds):
        yield kinds.index(True), f if e == 1 else apply("pow", f, number(e))
    elif f.op in ("mul", "neg") or (f.op == "div" and e > 0):  # no divisor may become a factor
        yield from [(0, number(1 - 2 * (e % 2)))] * (f.op == "neg")
        for i, x in enumerate(f.args):
            yield from _factors(x, -e if i and f.op == "div" else e, n, k)
    elif f.op == "pow" and (p := _rational(f.args[1]) or 0) > 0 and p in ZZ:
        yield from _factors(f.args[0], e * int(p), n, k)
    elif f.op == "binomial":
        for x, power in ((f.args[0], e), (f.args[1], -e), (_minus(*f.args), -e)):
            yield from _factors(apply("factorial", x), power, n, k)
    else:
        yield None, f


def separated(f: Formula, n: str) -> tuple[Formula, Formula] | None:
    r"""Write a sum as `H(n) \sum_k P(k) Q(n-k)`. Return `H` and the new sum."""
    k, low, high, body = f.args
    factors = list(_factors(body, 1, n, k))
    if any(kind is None for kind, _ in factors):
        return None
    # A sum of one summand is no part of the user's formula, so P and Q are mistaken for none.
    P, Q, H = (
        apply("add", apply("mul", *([x for kind, x in factors if kind == i] or [_ONE])))
        for i in range(3)
    )
    return H, apply("sum", k, low, high, apply("mul", P, Q))


def rising(f: Formula) -> Formula | None:
    """Write a product of factors in arithmetic progression with a Pochhammer symbol."""
    k, low, high, body = f.args
    if any(g.op in BINDERS for g in body.walk()) or not (step := drift(body, (k,))):
        return None
    below = apply("floor", apply("neg", low))
    length = apply("add", apply("floor", high), below, _ONE)
    first = apply("mul", number(~step), body.substituted({k: apply("neg", below)}))
    return apply("mul", apply("pow", number(step), length), apply("pochhammer", first, length))
