"""
Quotients of polynomials in n, a parameter, and unknown terms of sequences.

Nothing is cancelled, so a quotient remembers each divisor that went into it.
"""

from __future__ import annotations

from typing import Any

from .polynomials import ONE, ZERO, Poly

Sparse = dict[Any, Poly]  # a polynomial in the parameter for each (power of n, sorted unknowns)
CONSTANT: Any = (0, ())


def sparse_sum(pairs: Any) -> Sparse:
    total: Sparse = {}
    for key, c in pairs:
        total[key] = total[key] + c if key in total else c
    return {key: c for key, c in total.items() if c}


def sparse_product(first: Sparse, second: Sparse) -> Sparse:
    return sparse_sum(
        ((i + j, tuple(sorted(u + v))), a * b)
        for (i, u), a in first.items()
        for (j, v), b in second.items()
    )


def rows_of(terms: Sparse) -> list[Poly] | None:
    """The coefficients of the powers of n, unless there are unknowns."""
    if any(unknowns for _, unknowns in terms):
        return None
    return [terms.get((i, ()), ZERO) for i in range(max(terms, default=CONSTANT)[0] + 1)]


class Divisor:
    """Polynomials that are equal make equal divisors."""

    def __init__(self, terms: Sparse) -> None:
        self.terms = terms
        self.key = frozenset((m, c.den, tuple(map(tuple, c.parts))) for m, c in terms.items())

    def __hash__(self) -> int:
        return hash(self.key)

    def __eq__(self, other: Any) -> bool:
        return bool(self.key == other.key)


def raised(terms: Sparse, powers: dict[Divisor, int]) -> Sparse:
    for d, k in powers.items():
        for _ in range(k):
            terms = sparse_product(terms, d.terms)
    return terms


class Quotient:
    """The terms over powers of the divisors. It is defined where no divisor is zero."""

    def __init__(self, terms: Sparse, divisors: dict[Divisor, int] | None = None) -> None:
        self.terms, self.divisors = {m: c for m, c in terms.items() if c}, divisors or {}

    def __add__(self, other: Quotient) -> Quotient:
        common = self.divisors | {
            d: max(k, self.divisors.get(d, 0)) for d, k in other.divisors.items()
        }
        parts = (
            raised(q.terms, {d: k - q.divisors.get(d, 0) for d, k in common.items()})
            for q in (self, other)
        )
        return Quotient(sparse_sum(pair for part in parts for pair in part.items()), common)

    def __neg__(self) -> Quotient:
        return Quotient({m: -c for m, c in self.terms.items()}, self.divisors)

    def __sub__(self, other: Quotient) -> Quotient:
        return self + -other

    def __mul__(self, other: Quotient) -> Quotient:
        both = self.divisors | {d: k + self.divisors.get(d, 0) for d, k in other.divisors.items()}
        return Quotient(sparse_product(self.terms, other.terms), both)

    def defined_with(self, other: Quotient) -> Quotient:
        return Quotient(self.terms, dict.fromkeys(other.divisors, 0) | self.divisors)

    def reciprocal(self) -> Quotient:
        """It must not be zero."""
        one, divisors = ONE, dict.fromkeys(self.divisors, 0)
        if set(self.terms) == {CONSTANT} and self.terms[CONSTANT].degree == 0:
            one = ONE / self.terms[CONSTANT]
        else:
            divisors[Divisor(self.terms)] = 1
        return Quotient(raised({CONSTANT: one}, self.divisors), divisors)

    def fraction(self) -> tuple[Poly, Poly]:
        """The numerator and the denominator of a value at one index."""
        return self.terms.get(CONSTANT, ZERO), raised({CONSTANT: ONE}, self.divisors)[CONSTANT]
