"""A recurrence with non-negative coefficients."""

from __future__ import annotations

from ..checks import Json, require
from ..polynomials import ZERO, sign, signs
from ..proofs import induction
from ..sequences import Sequence


@induction
def same_signs(node: Json, u: Sequence, N: int) -> set[int]:
    """A non-negative matrix keeps a state of one sign so; strictly, if no row vanishes."""
    require(all(-1 not in signs(p * u.lead, N) for row in u.rows for p in row), "A(n) >= 0")
    found = {sign(x) for x in u.state(N)[0]}
    require(not found >= {-1, 1}, "U(N) has one sign")
    return found | {0 for row in u.rows if 0 in signs(sum(row, ZERO), N)}
