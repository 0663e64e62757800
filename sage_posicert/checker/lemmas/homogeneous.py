"""The same sequence, with no right-hand side."""

from __future__ import annotations

from typing import Any

from ..checks import Json
from ..polynomials import ONE
from ..proofs import Tail, reduction
from ..sequences import Sequence, combination, require_equal


@reduction
def homogeneous(node: Json, u: Sequence, part: Any) -> Tail:
    """u = w."""
    w, N, found = part(node)
    require_homogenized(u, w)
    return N, found


def require_homogenized(u: Sequence, w: Sequence) -> None:
    require_equal(w, combination(u, ONE), "w is the same sequence")
