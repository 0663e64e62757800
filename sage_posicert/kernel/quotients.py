"""
Quotients of polynomials in the index, a parameter, and unknown terms of sequences.

Nothing is ever cancelled, so a quotient remembers each divisor that went into it.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import reduce

from ..runtime.deadline import tick
from ..runtime.sagemath import Poly

Unknown = tuple[str, int, int]  # the term of a sequence at a n + c
Monomial = tuple[Unknown, ...]  # sorted
Terms = Mapping[Monomial, Poly]  # the coefficients are polynomials in n over those in the parameter
Divisor = frozenset[tuple[Monomial, Poly]]


def _collected(pairs: Iterable[tuple[Monomial, Poly]]) -> Terms:
    total: dict[Monomial, Poly] = {}
    for monomial, c in pairs:
        total[monomial] = total[monomial] + c if monomial in total else c
    return {monomial: c for monomial, c in total.items() if c}


def _product(first: Terms, second: Terms) -> Terms:
    tick()
    return _collected(
        (tuple(sorted(i + j)), a * b) for i, a in first.items() for j, b in second.items()
    )


def _raised(terms: Terms, powers: Mapping[Divisor, int]) -> Terms:
    return reduce(_product, (dict(d) for d, k in powers.items() for _ in range(k)), terms)


@dataclass(frozen=True, eq=False)
class Quotient:
    """``terms`` over powers of the ``divisors``. It is defined where no divisor is zero."""

    terms: Terms
    divisors: Mapping[Divisor, int] = field(default_factory=dict)

    @classmethod
    def of(cls, p: Poly, *unknowns: Unknown) -> Quotient:
        """Return a polynomial in the index and the parameter, times some unknowns."""
        return cls({unknowns: p} if p else {})

    def __add__(self, other: Quotient) -> Quotient:
        common = dict(self.divisors)
        common |= {d: max(k, common.get(d, 0)) for d, k in other.divisors.items()}
        parts = (
            _raised(q.terms, {d: k - q.divisors.get(d, 0) for d, k in common.items()})
            for q in (self, other)
        )
        return Quotient(_collected(pair for part in parts for pair in part.items()), common)

    def __neg__(self) -> Quotient:
        return Quotient({monomial: -c for monomial, c in self.terms.items()}, self.divisors)

    def __sub__(self, other: Quotient) -> Quotient:
        return self + -other

    def __mul__(self, other: Quotient) -> Quotient:
        both = dict(self.divisors)
        both |= {d: k + both.get(d, 0) for d, k in other.divisors.items()}
        return Quotient(_product(self.terms, other.terms), both)

    def defined_with(self, other: Quotient) -> Quotient:
        """Return the same value, which is undefined also where ``other`` is."""
        return Quotient(self.terms, dict.fromkeys(other.divisors, 0) | dict(self.divisors))

    def inverse(self) -> Quotient:
        """Return the reciprocal. That of zero is nowhere defined."""
        if not self.terms:
            raise ZeroDivisionError
        p = next(iter(self.terms.values()))
        one, divisors = p.parent().one(), dict.fromkeys(self.divisors, 0)
        if set(self.terms) == {()} and p.degree() == p[0].degree() == 0:
            one = p.parent()(~p[0][0])
        else:
            divisors[frozenset(self.terms.items())] = 1
        return Quotient(_raised({(): one}, self.divisors), divisors)
