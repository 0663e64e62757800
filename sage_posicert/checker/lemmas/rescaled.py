"""Division by a positive hypergeometric term."""

from __future__ import annotations

from math import prod
from typing import Any

from ..checks import Json, require
from ..polynomials import ONE, signs
from ..proofs import Tail, reduction
from ..reading import polynomial
from ..sequences import Sequence


@reduction
def rescaled(node: Json, u: Sequence, part: Any) -> Tail:
    """u = h w, where h starts at 1 and h(n+1) / h(n) = a(n) / b(n) > 0."""
    (w, N, found), a, b = part(node), polynomial(node["a"]), polynomial(node["b"])
    require(not (u.rhs or w.rhs) and w.start >= u.regular, "the recurrences are homogeneous")
    require(signs(a, w.start) == signs(b, w.start) == {1}, "the scale is positive")
    L = [p * prod((a if j < i else b).shift(j) for j in range(u.d)) for i, p in enumerate(u.L)]
    require(u.d == w.d and not any(p * w.lead - q * L[-1] for p, q in zip(L, w.L)), "w solves it")
    h = ONE
    for k in range(w.start, w.regular + w.d):
        require(not u.term(k) - h * w.term(k), "the first terms agree")
        h = h * a(k) / b(k)
    return N, found
