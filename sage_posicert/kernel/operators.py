"""
Recurrence operators as lists of polynomials `[p_0, ..., p_d]`, standing for `\\sum p_i(n) S^i`.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..runtime.deadline import tick
from ..runtime.sagemath import Poly
from .fast_polynomials import from_list
from .fields import common_field, embed, embed_polynomial, ring
from .polynomials import coprime, shifted
from .recurrences import Recurrence


def is_right_factor(G: Sequence[Poly], L: Sequence[Poly]) -> bool:
    """Say whether Euclid's division of `L` by `G` leaves no remainder."""
    field = common_field(p.base_ring() for p in (*L, *G))
    L, G = ([embed_polynomial(p, field) for p in ps] for ps in (L, G))
    if all(p.degree() < 1 for p in (*L, *G)):
        chi, factor = (from_list(ring(field), [p[0] for p in ps]) for ps in (L, G))
        return not chi % factor
    # The remainder is ``top`` above the terms of L not yet reached, which are times ``scale``.
    k = max(len(L) - len(G) + 1, 0)
    scale, top = ring(field).one(), L[k:]
    while k:
        tick()
        k -= 1
        *lower, lead = (shifted(g, k) for g in G)
        *top, last = scale * L[k], *top
        a, b = coprime([lead, last])
        unit = ~a.leading_coefficient()
        a, b = a * unit, b * unit
        scale, *top = coprime([a * scale, *(a * p - b * g for p, g in zip(top, lower))])
    return not any(top)


def divided(L: Sequence[Poly], a: Poly, b: Poly) -> tuple[list[Poly], Poly]:
    """Return `Q` and `r` with `c L = Q (a S - b) + r`, where `c` is a product of shifts of `a`."""
    rest = list(L)
    Q: list[Poly] = []
    for k in reversed(range(len(L) - 1)):
        tick()
        top, lead = rest.pop(), shifted(a, k)
        rest, Q = [lead * p for p in rest], [top, *(lead * q for q in Q)]
        rest[k] += top * shifted(b, k)
    return Q, rest[0]


def same_terms(u: Recurrence, w: Recurrence, a: int, b: int) -> bool:
    """Say whether `u_n = w_n` for `a \\le n < b`."""
    field = common_field([u.field, w.field])
    return all(embed(x, field) == embed(y, field) for x, y in zip(u[a:b], w[a:b]))
