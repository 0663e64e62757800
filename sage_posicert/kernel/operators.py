"""
Recurrence operators as lists of polynomials `[p_0, ..., p_d]`, standing for `\\sum p_i(n) S^i`.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..runtime.deadline import tick
from ..runtime.sagemath import Poly
from .fields import common_field, embed, embed_polynomial
from .polynomials import shifted, without_common_factor
from .recurrences import Recurrence


def is_right_factor(G: Sequence[Poly], L: Sequence[Poly]) -> bool:
    """Say whether Euclid's division of `L` by `G` leaves no remainder."""
    field = common_field(p.base_ring() for p in (*L, *G))
    rest, G = ([embed_polynomial(p, field) for p in ps] for ps in (L, G))
    while len(rest) >= len(G):
        tick()
        k = len(rest) - len(G)
        *lower, lead = (shifted(g, k) for g in G)
        a, b = without_common_factor([lead, rest.pop()])
        rest = [a * p - b * g for p, g in zip(rest, [0] * k + lower)]
        if a.degree() > 0 and any(rest):
            rest = without_common_factor(rest)
    return not any(rest)


def same_terms(u: Recurrence, w: Recurrence, a: int, b: int) -> bool:
    """Say whether `u_n = w_n` for `a \\le n < b`."""
    field = common_field([u.field, w.field])
    return all(embed(x, field) == embed(y, field) for x, y in zip(u[a:b], w[a:b]))
