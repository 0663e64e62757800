"""A sum of sequences of one sign."""

from __future__ import annotations

from typing import Any

from ..checks import Json, require
from ..polynomials import signs
from ..proofs import Tail, reduction
from ..reading import integer, listed, polynomial
from ..sequences import Sequence, require_equal


@reduction
def weighted_sum(node: Json, u: Sequence, part: Any) -> Tail:
    """u is a sum of polynomials times sequences, and all the products have one sign."""
    N, parts = integer(node["N"]), [part(data) for data in listed(node["summands"])]
    weights = [polynomial(g) for g in listed(node["weights"])]
    require(0 < len(weights) == len(parts), "each summand has a weight")
    if not all(w.constant for w in (u, *(w for w, _, _ in parts))):
        raise ValueError("a weighted sum needs constant coefficients")
    require_equal(u, [(g, [(w, 0, 0)]) for g, (w, _, _) in zip(weights, parts)], "u is the sum")
    require(
        N >= max(u.start, *(first for _, first, _ in parts)), "the summands are known from N on"
    )
    each = [{a * b for a in signs(g, N) for b in found} for g, (_, _, found) in zip(weights, parts)]
    found = set().union(*each)
    require(not found >= {-1, 1}, "the summands have one sign")
    return N, found if all(0 in s for s in each) else found - {0}
