"""The classes of the index, each by itself."""

from __future__ import annotations

from typing import Any

from ..checks import Json
from ..polynomials import ONE
from ..proofs import Tail, reduction
from ..reading import listed
from ..sequences import Sequence, require_equal


@reduction
def residues(node: Json, u: Sequence, part: Any) -> Tail:
    """Class j of p is u(p n + j)."""
    parts = [part(data) for data in listed(node["classes"])]
    for j, (w, _, _) in enumerate(parts):
        require_equal(w, [(ONE, [(u, j, 0)])], "the class is the subsequence", len(parts))
    N = max(len(parts) * N + j for j, (_, N, _) in enumerate(parts))
    return N, {s for _, _, found in parts for s in found}
