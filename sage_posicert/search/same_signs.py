"""
The proofs that need no cone: a state of zeros, or a recurrence with non-negative coefficients.
"""

from __future__ import annotations

from ..kernel.fields import sign
from ..kernel.lemmas.same_signs import SameSigns
from ..kernel.lemmas.zero_tail import ZeroTail
from ..kernel.polynomials import integer_roots, settled_from
from ..kernel.proofs import signs_at
from ..kernel.recurrences import Recurrence
from ..kernel.sources import Source
from .tails import Goal, Tail

_SOON = 1000  # terms; a proof that starts later is left to the cones, which may start sooner


def zero_tail(u: Source) -> Tail | None:
    """Prove that the sequence ends in zeros. It can reach them only where `A(n)` is singular."""
    N = u.regular_from
    if isinstance(u, Recurrence):
        if not u.order():
            return Tail(ZeroTail(N), [frozenset({0})])
        roots = integer_roots(u.coefficients[0], N) if u.coefficients[0] else []
        ends = [N, *(n + 1 for n in roots if n < N + _SOON or u.order() == 1)]
    else:
        ends = [N + u.order()]
    for N in ends:
        if not any(u.orbit.direction(N, exact=True)):
            return Tail(ZeroTail(N), [frozenset({0})])
    return None


def same_signs(u: Source, goal: Goal) -> Tail | None:
    """Prove the sign of a sequence whose recurrence has non-negative coefficients in the end."""
    if isinstance(u, Recurrence):
        *lower, lead = u.coefficients
        rows = [[-p for p in lower]]
    else:
        rows, lead = u.system()
    entries, s = [p for row in rows for p in row if p], sign(lead.leading_coefficient())
    if any(sign(p.leading_coefficient()) != s for p in entries):
        return None
    first = N = u.regular_from
    for p in entries:
        N = settled_from(p, N, strict=False)
    for p in (lead, *map(sum, rows)):
        N = settled_from(p, N)
    if N > first + _SOON and u.order() > 1:
        return None
    for n in (N, N + 1, N + 2, N + u.order(), N + 4 * u.order() + 8):
        signs = frozenset(signs_at(u, n, lambda U: U)) | ({0} if not all(map(any, rows)) else set())
        if goal.accepts([signs]):
            return Tail(SameSigns(n), [signs])
    return None
