"""A sequence of known sign times a square."""

from __future__ import annotations

from typing import Any

from ..checks import Json, require
from ..polynomials import ONE
from ..proofs import Tail, reduction
from ..sequences import Sequence, require_equal


@reduction
def times_square(node: Json, u: Sequence, part: Any) -> Tail:
    """u = w v^2, so each term is zero or has the sign of that of w."""
    (w, N, found), v = part(node), Sequence(node["v"])
    require_equal(u, [(ONE, [(w, 0, 0), (v, 0, 0), (v, 0, 0)])], "u is w times a square")
    require(N >= u.start, "u is w times a square from N on")
    return N, found | {0}
