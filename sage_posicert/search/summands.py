"""A sum whose terms have one sign needs no induction."""

from __future__ import annotations

from ..algebra.sums import apart_from
from ..kernel.fields import sign
from ..kernel.lemmas.summands import Pattern, Summands
from ..kernel.polynomials import settled_from
from ..kernel.recurrences import Recurrence
from ..kernel.sources import Source
from ..kernel.summation import NotHypergeometric
from .tails import Goal, Tail

_FARTHEST = 2000  # the rows that are read off have about so many terms


def by_summands(u: Source, goal: Goal) -> Tail | None:
    """Return the signs of a sequence that is defined by a sum, if its summands show them."""
    if not isinstance(u, Recurrence) or u.origin is None:
        return None
    try:
        pattern = Pattern(u.origin.definition)
        N = max([u.start, *pattern.starts])
        for coefficients in pattern.bernstein():
            if len({sign(c.leading_coefficient()) for c in coefficients}) > 1:
                return None
            N = max([N, *(settled_from(c, N) for c in coefficients)])
        N = apart_from(pattern.strips, N, room=2)
    except NotHypergeometric:
        return None
    if N > u.start + _FARTHEST:
        return None
    signs = pattern.signs(N)
    return Tail(Summands(N), signs) if all(len(s) == 1 for s in signs) else None
