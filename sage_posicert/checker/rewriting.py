"""
Sums and products whose terms depend on the outer index, in a form that has a rule.

Wherever the new formula has a value, the old one has the same.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from .evaluating import plainest
from .formulas import Formula
from .polynomials import Poly, poly


def numeral(x: Any) -> Formula:
    return "number", poly(x)


def rational_numeral(f: Formula) -> Any:
    return None if f[0] != "number" or isinstance(x := plainest(f[1]), Poly) else x


def put(f: Any, name: str, g: Formula) -> Any:
    """Put g for a symbol. No sum or product in f may bind that, or a symbol in g."""
    if not isinstance(f, tuple) or f[0] == "number":
        return f
    return g if f == ("symbol", name) else tuple(put(x, name, g) for x in f)


def binds(f: Any) -> bool:
    return isinstance(f, tuple) and (f[0] in ("sum", "product") or any(map(binds, f[1:])))


def drift_of(f: Formula, names: tuple[str, ...]) -> Any:
    """The constant by which f grows as each of these symbols grows by 1, if that is plain."""
    if f[0] == "symbol":
        return int(f[1] in names)
    parts = [x for x in f[1:] if isinstance(x, tuple)]
    found = [drift_of(x, names) for x in parts]
    if None in found or (f[0] in ("sum", "product") and f[1] in names):
        return None
    if f[0] in ("add", "neg") or not any(found):
        return sum(found) * (-1 if f[0] == "neg" else 1)
    numbers = [x for x in map(rational_numeral, parts) if x is not None]
    return sum(found) * numbers[0] if f[0] == "mul" and len(parts) == 2 and numbers else None


def is_without(f: Any, name: str) -> bool:
    if not isinstance(f, tuple) or f[0] in ("number", "symbol"):
        return not (isinstance(f, tuple) and f[0] == "symbol" and f[1] == name)
    bound = f[0] in ("sum", "product") and f[1] == name
    return all(is_without(x, name) for x in (f[2:4] if bound else f[1:]))


def sorted_factors(f: Formula, e: int, row: str, k: str) -> Iterator[tuple[Any, Formula]]:
    """Factors of f^e, with 0, 1 or 2 for one in k, in row - k or in row alone."""
    op, *args = f
    kinds = [is_without(f, row), drift_of(f, (row, k)) == 0, is_without(f, k)]
    if any(kinds):
        yield kinds.index(True), f if e == 1 else ("pow", f, numeral(e))
    elif op in ("mul", "neg") or (op == "div" and e > 0):
        yield from [(0, numeral(1 - 2 * (e % 2)))] * (op == "neg")
        for i, x in enumerate(args):
            yield from sorted_factors(x, -e if i and op == "div" else e, row, k)
    elif op == "pow" and (p := rational_numeral(args[1]) or 0) > 0 and p % 1 == 0:
        yield from sorted_factors(args[0], e * int(p), row, k)
    elif op == "binomial":
        top, low = args
        for x, times in ((top, e), (low, -e), (("add", top, ("neg", low)), -e)):
            yield from sorted_factors(("factorial", x), times, row, k)
    else:
        yield None, f


def separated_sum(f: Formula, row: str) -> Any:
    """Write a sum as H(n) times the sum of P(k) Q(n-k). Return H and the new sum."""
    factors = list(sorted_factors(f[4], 1, row, f[1]))
    P, Q, H = (
        ("add", ("mul", *([x for kind, x in factors if kind == i] or [numeral(1)])))
        for i in range(3)
    )
    return all(kind is not None for kind, _ in factors) and (H, (*f[:4], ("mul", P, Q)))


def rising_product(f: Formula) -> Any:
    """Write a product of factors in arithmetic progression with a Pochhammer symbol."""
    _, k, low, high, body = f
    if binds(body) or not (step := drift_of(body, (k,))):
        return None
    below = "floor", ("neg", low)
    length = "add", ("floor", high), below, numeral(1)
    first = "mul", numeral(Fraction(1, step)), put(body, k, ("neg", below))
    return "mul", ("pow", numeral(step), length), ("pochhammer", first, length)
