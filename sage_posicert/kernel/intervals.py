"""The signs of a polynomial in a parameter, and perhaps in the index, on the parameter's range."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from ..runtime.deadline import tick
from ..runtime.sagemath import QQ, Number, Poly
from .fields import embed, embed_polynomial, field_for, sign
from .polynomials import shifted
from .statements import Parameter

Signs = frozenset[int]
ANY, ZERO, POSITIVE = frozenset({-1, 0, 1}), frozenset({0}), frozenset({1})


def plus(first: Signs, second: Signs) -> Signs:
    """Return the signs that a sum may have."""
    pairs = list(product(first, second))
    return ANY if any(a * b < 0 for a, b in pairs) else frozenset(a or b for a, b in pairs)


def times(first: Signs, second: Signs) -> Signs:
    """Return the signs that a product may have."""
    return frozenset(a * b for a, b in product(first, second))


def between(a: Number | None, b: Number | None) -> Number:
    """Return a number between two ends, which are ``None`` if they are infinite."""
    if a is None:
        return QQ.zero() if b is None else b - 1 - sign(b) * b
    return a + 1 + sign(a) * a if b is None else (a + b) / 2


def contains(interval: Parameter, x: Number) -> bool:
    """Say whether ``x`` lies in the range. It must lie in a field that holds the ends."""
    ends = (interval.low, interval.low_closed, 1), (interval.high, interval.high_closed, -1)
    return all(
        end is None or side * sign(x - embed(end, x.parent())) + closed > 0
        for end, closed, side in ends
    )


def _variations(p: Poly, a: Number | None, b: Number | None) -> int:
    """Return Descartes' bound for the roots between ``a`` and ``b``. It is exact below 2."""
    t = p.parent().gen()
    if a is None and b is None:
        return 2 if p.degree() > 0 else 0
    if a is None or b is None:
        moved = p(b - t if a is None else a + t)
    else:
        moved = p(a + (b - a) * t).reverse()(t + 1)
    signs = [sign(c) for c in moved.list() if c]
    return sum(x != y for x, y in zip(signs, signs[1:]))


def isolate(p: Poly, interval: Parameter) -> Iterator[tuple[Number, Number, int]]:
    """
    Yield places ``a, b`` in the range with the sign of ``p`` there, so that every sign shows.

    If ``a == b`` the place is that point, and otherwise the only root of ``p`` between them.
    """
    ends = [x for x in (interval.low, interval.high) if x is not None]
    field = field_for([p[0], *ends])
    p = embed_polynomial(p, field) if field is not p.base_ring() else p
    low, high = (x if x is None else embed(x, field) for x in (interval.low, interval.high))
    for end in (low, high):
        if end is not None and contains(interval, end):
            yield end, end, sign(p(end))
    if low is not None and high is not None and sign(high - low) <= 0:
        return
    simple = p // p.gcd(p.derivative()) if _variations(p, low, high) > 1 else p
    cells = [(low, high)]
    for a, b in cells:
        tick()
        count = _variations(simple, a, b)
        if count == 1 and a is not low and b is not high and p(a) and p(b):
            yield a, b, 0
            continue
        middle = field(between(a, b))
        yield middle, middle, sign(p(middle))
        if count:
            cells += [(a, middle), (middle, b)]


def signs_on(p: Poly, interval: Parameter) -> Signs:
    """Return exactly the signs that ``p`` takes in the range."""
    found: set[int] = set()
    for _, _, s in isolate(p, interval):
        found.add(s)
        if found == ANY:
            break
    return frozenset(found)


def signs_beyond(p: Poly, N: int, interval: Parameter, generic: bool = False) -> Signs:
    r"""
    Return a set that holds the signs of `p(n, x)` for `n \ge N` and `x` in the range.

    It comes from the coefficients of `p(N + s, x)` in `s`. If ``generic``, then finitely many `x`
    are left out.
    """
    found = ZERO
    for k, c in enumerate(shifted(p, N).list()):
        if c and found != ANY:
            signs = signs_on(c, interval) - (ZERO if generic else set())
            found = plus(found, signs | ZERO if k else signs)
    return found
