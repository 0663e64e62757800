"""A recurrence as an operator of Sage or of ore_algebra."""

from __future__ import annotations

from typing import Any

from ..kernel.fields import ring
from ..kernel.polynomials import primitive
from ..kernel.recurrences import Recurrence
from ..runtime.messages import brief
from .shortening import without_rhs


def operator(u: Recurrence, algebra: Any = None) -> Any:
    """Return an operator that annihilates ``u``, in Sage's Ore ring or in ``algebra``."""
    coefficients = without_rhs(u) if u.rhs else u.coefficients
    if algebra is None:
        from sage.rings.polynomial.ore_polynomial_ring import OrePolynomialRing

        R = ring(u.field).change_var(u.variable)
        algebra = OrePolynomialRing(R, R.hom([R.gen() + 1]), f"S{u.variable}")
    if not hasattr(algebra, "gen") or not hasattr(algebra, "base_ring"):
        raise TypeError(f"the algebra must be an Ore algebra, not {brief(algebra)}")
    S, base = algebra.gen(), algebra.base_ring()
    if hasattr(algebra, "is_F") and algebra.is_F() is not False:
        S += 1
    n = next((n for n in base.gens() if S * n == (n + 1) * S), None)
    if n is None:
        raise ValueError(
            "the twist of the algebra is not the shift n -> n + 1: give one in Sn or Fn"
        )
    constants = base.base_ring()
    try:
        return sum(
            algebra(base(sum(constants(c) * n**k for k, c in enumerate(p.list())))) * S**i
            for i, p in enumerate(primitive(coefficients))
        )
    except (TypeError, ValueError):
        raise ValueError(f"the coefficients lie in {u.field}: give an algebra over it") from None
