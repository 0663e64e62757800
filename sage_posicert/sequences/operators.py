"""Recurrence operators as lists of polynomials `[p_0, ..., p_d]`, standing for `\\sum p_i(n) S^i`."""

from __future__ import annotations

from collections.abc import Sequence

from .._deadline import tick
from .._sage import Poly
from .fields import common_field, embed, embed_polynomial, ring
from .pfinite import PFiniteSequence
from .polynomials import shifted


def is_left_multiple(c: Poly, L: Sequence[Poly], Q: Sequence[Poly], G: Sequence[Poly]) -> bool:
    """Say whether `c L = Q G`."""
    field = common_field(p.base_ring() for p in (c, *L, *Q, *G))
    (c,), L, Q, G = ([embed_polynomial(p, field) for p in ps] for ps in ([c], L, Q, G))
    rest = [c * p for p in L] + [ring(field).zero()] * (len(Q) + len(G))
    for i, q in enumerate(Q):
        tick()
        for j, g in enumerate(G if q else ()):
            rest[i + j] -= q * shifted(g, i)
    return not any(rest)


def same_terms(u: PFiniteSequence, w: PFiniteSequence, a: int, b: int) -> bool:
    """Say whether `u_n = w_n` for `a \\le n < b`."""
    field = common_field([u._field, w._field])
    return all(embed(x, field) == embed(y, field) for x, y in zip(u[a:b], w[a:b]))
