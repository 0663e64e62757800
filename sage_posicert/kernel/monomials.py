"""Polynomials in quantities that have no series, with series as their coefficients."""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from typing import Any

from .jets import Jet

Monomial = tuple[tuple[Any, Any], ...]  # sorted pairs of a quantity and a nonzero exponent
Terms = dict[Monomial, Jet]  # never empty


def joined(first: Monomial, second: Monomial, e: Any = 1) -> Monomial:
    """Return the first times a power of the second."""
    exponents = dict(first)
    for quantity, k in second:
        exponents[quantity] = exponents.get(quantity, 0) + e * k
    return tuple(sorted((quantity, k) for quantity, k in exponents.items() if k))


def collected(terms: Iterable[tuple[Monomial, Jet]]) -> Terms:
    """Return the sum of some terms."""
    total: Terms = {}
    for monomial, f in terms:
        total[monomial] = total[monomial] + f if monomial in total else f
    return total


def plus(*summands: Terms) -> Terms:
    """Return a sum."""
    return collected(term for summand in summands for term in summand.items())


def times(*factors: Terms | None) -> Terms | None:
    """Return a product, where ``None`` stands for 1."""
    given = [factor for factor in factors if factor is not None]
    return reduce(product, given) if given else None


def product(first: Terms, second: Terms) -> Terms:
    """Return the product of two."""
    return collected((joined(a, b), f * g) for a, f in first.items() for b, g in second.items())


def raised(base: Terms, k: int) -> Terms:
    """Return a power with the exponent `k \\ge 1`."""
    if k == 1:
        return base
    square = product(half := raised(base, k // 2), half)
    return product(square, base) if k % 2 else square
