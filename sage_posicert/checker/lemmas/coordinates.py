"""The coordinates of a vector, each by itself."""

from __future__ import annotations

from typing import Any

from ..checks import Json, require
from ..polynomials import ONE
from ..proofs import Tail, reduction
from ..reading import listed
from ..sequences import Sequence, require_equal


@reduction
def coordinates(node: Json, u: Sequence, part: Any) -> Tail:
    """Part i is coordinate i."""
    parts = [part(data) for data in listed(node["coordinates"])]
    require(len(parts) == u.d, "there is a part for each coordinate")
    for i, (w, _, _) in enumerate(parts):
        require_equal(w, [(ONE, [(u, 0, i)])], "the part is the coordinate")
    return max(N for _, N, _ in parts), {s for _, _, found in parts for s in found}
