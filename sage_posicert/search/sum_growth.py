r"""A bound `u_n = O(n!^\kappa \mu^n)` from the largest term of the sum that defines `u`."""

from __future__ import annotations

from ..algebra.sums import apart_from
from ..kernel.lemmas.entropy import Entropy, sums_of
from ..kernel.recurrences import Recurrence
from ..kernel.summation import NotHypergeometric
from ..runtime.sagemath import QQ, Number


def bound(u: Recurrence, mu: Number, kappa: Number = 0) -> Entropy | None:
    r"""
    Return a proof that `u_n = O(n!^\kappa \mu^n)`, for rationals, or ``None`` if none is found.

    It needs the origin of ``u``. Terms that cancel each other count in full.
    """
    if u.origin is None or mu <= 0:
        return None
    try:
        sums = sums_of(u.origin.definition)
        N = max(apart_from(strips, 0) for _, strips in sums)
    except NotHypergeometric:
        return None
    growth = Entropy(QQ(mu), N, QQ(kappa))
    return growth if growth.is_bound_of(sums) else None
