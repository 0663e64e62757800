"""The sign of a weighted difference of consecutive terms."""

from __future__ import annotations

from typing import Any

from ..checks import Json, require
from ..polynomials import signs
from ..proofs import Tail, reduction
from ..reading import integer, polynomial
from ..sequences import Sequence, combination, require_equal


@reduction
def difference(node: Json, u: Sequence, part: Any) -> Tail:
    """
    u keeps its sign if w(n) = a(n) u(n+1) - b(n) u(n) never has the opposite one, and a, b > 0.
    """
    (w, first, found), N = part(node), integer(node["N"])
    a, b = polynomial(node["a"]), polynomial(node["b"])
    require_equal(w, combination(u, -b, a), "w is the difference")
    require(N >= first and signs(a, N) == signs(b, N) == {1}, "a, b > 0, and w is known from N on")
    require(u.sign(N) and -u.sign(N) not in found, "u(N) has the sign of the difference")
    return N, {u.sign(N)}
