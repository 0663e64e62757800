"""The bounds of sums: as they are written, as dots suggest them, and where the terms end."""

from __future__ import annotations

from ...kernel.formulas import Formula
from ...runtime.sagemath import QQ, ZZ
from .places import Places

DOTS = "dots leave terms to be guessed: write a sum or a product with its bounds"
MAX_DOTTED = 1000  # terms that dots stand for


def limits(under: Formula, top: Formula | None, places: Places) -> tuple[str, Formula, Formula]:
    """Return the index and the bounds, from what stands under and over the sign of a sum."""
    make = places.at
    if under.op == "list" and len(under.args) == 2 and top is None:  # {k=0, n}
        under, top = under.args
        if top.op in ("relation", "and"):
            places.fail(top, "a sum with a side condition is outside what can be derived")
    signs, *sides = under.args if under.op == "relation" else ((), under)
    if under.op == "symbol" and top is None:
        infinity = make(under, "symbol", "oo")
        return under.args[0], make(under, "neg", infinity), infinity
    if signs == ("=",) and sides[0].op == "symbol":
        if top is not None or sides[1].op == "range":
            low, high = sides[1].args if top is None else (sides[1], top)
            return sides[0].args[0], low, high
    if signs == (">=",) and sides[0].op == "symbol" and top is None:
        return sides[0].args[0], sides[1], make(under, "symbol", "oo")
    if len(signs) == 2 and set(signs) <= {"<", "<="} and sides[1].op == "symbol" and not top:
        low, high = (
            make(f, "add", f, make(f, "number", QQ(step))) if sign == "<" else f
            for f, sign, step in zip(sides[::2], signs, (1, -1))
        )
        return sides[1].args[0], low, high
    places.fail(under, "a sum must run over one interval, as in Sum_{k=0..n}")


def _offset(f: Formula) -> tuple[tuple[str, str | None], int] | None:
    """Return the names and the `k` in ``a(n + k)`` or ``a(k)``."""
    if f.op != "call" or len(f.args) != 2:
        return None
    index = f.args[1]
    parts = list(index.args) if index.op == "add" else [index]
    n = parts.pop(0).args[0] if parts[0].op == "symbol" else None
    k, sign = (parts[0], 1) if parts else (Formula("number", (QQ.zero(),)), 1)
    k, sign = (k.args[0], -1) if k.op == "neg" else (k, sign)
    if len(parts) > 1 or k.op != "number" or k.args[0] not in ZZ:
        return None
    return (f.args[0], n), sign * int(k.args[0])


def undotted(parts: list[Formula], places: Places) -> list[Formula]:
    """Write out ``a(n-1), ..., a(n-4)``. Other dots stay, and are refused when they matter."""
    i = next((i for i, f in enumerate(parts[1:-1], 1) if f.op == "dots"), None)
    if i is None:
        return parts
    first, last = _offset(parts[i - 1]), _offset(parts[i + 1])
    if not first or not last or first[0] != last[0] or not 0 < abs(last[1] - first[1]) < MAX_DOTTED:
        return parts
    (name, n), step = first[0], 1 if last[1] > first[1] else -1
    near = [
        (parts[j], k)
        for j, k in ((i - 2, first[1] - step), (i + 2, last[1] + step))
        if 0 <= j < len(parts)
    ]
    for f, k in near:  # the neighbours must not show another pattern
        if any(x.op == "call" and x.args[0] == name for x in f.walk()):
            if _offset(f) != (first[0], k):
                return parts
    make, where = places.at, parts[i]
    indices = [make(where, "number", QQ(k)) for k in range(first[1] + step, last[1], step)]
    if n:
        indices = [make(where, "add", make(where, "symbol", n), k) for k in indices]
    return [*parts[:i], *(make(where, "call", name, k) for k in indices), *parts[i + 1 :]]
