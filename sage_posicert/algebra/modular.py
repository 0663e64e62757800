r"""
Linear relations with polynomial coefficients among the shifts of a sequence, modulo a prime.

The relations that hold at given points form a module over `\GF{p}[n]`. A basis of least degrees is
updated one point at a time. A row that is never corrected over the last points is taken for true.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ..kernel.recurrences import Recurrence
from ..runtime.deadline import tick
from ..runtime.sagemath import QQ, ZZ, Field, Number, Poly

Array = Any  # of int64; products of two residues fit


class Prime:
    """A homomorphism from a field onto the integers modulo ``p``. It may divide by zero."""

    def __init__(self, p: int, root: int) -> None:
        self.p, self._root = p, root

    def __call__(self, x: Number) -> int:
        p, total = self.p, 0
        for c in reversed(x.list()):
            bottom = int(c.denominator() % p)
            if not bottom:
                raise ZeroDivisionError
            total = (total * self._root + int(c.numerator() % p) * pow(bottom, -1, p)) % p
        return total

    def evaluate(self, f: Poly, points: Array) -> Array:
        """Return the values of a polynomial."""
        total = np.zeros_like(points)
        for c in reversed(f.list()):
            total = (total * points + self(c)) % self.p
        return total

    def unroll(self, u: Recurrence, first: int, count: int) -> Array:
        """
        Return ``count`` terms of a homogeneous sequence, from an index at which it is regular.
        """
        p, d = self.p, u.order()
        points = (np.arange(count - d, dtype=np.int64) + first % p) % p
        table = np.array([self.evaluate(f, points) for f in u.coefficients]).T
        if not table[:, -1].all():
            raise ZeroDivisionError
        terms = [self(x) for x in u[first : first + d]]
        for k, (*lower, lead) in enumerate(table.tolist()):
            terms.append(-sum(map(int.__mul__, lower, terms[k:])) * pow(lead, -1, p) % p)
        return np.array(terms, dtype=np.int64)


def primes(field: Field) -> Iterator[Prime]:
    """Yield primes of degree one, downwards from `2^{31}`."""
    p = ZZ(2**31)
    while True:
        tick()
        p = p.previous_prime()
        if field is QQ:
            yield Prime(int(p), 0)
        elif (f := field.polynomial().monic()).denominator() % p:
            roots = (f * f.denominator()).__pari__().polrootsmod(p).lift()
            yield from (Prime(int(p), int(root)) for root in list(roots)[:1])


def relations(
    terms: Array, first: int, order: int, p: int, spare: int, explicit: bool = False
) -> list[Any]:
    """
    Find a basis of the relations of at most the given order that ``spare`` unused points confirm.

    Return their degrees, the least first; if ``explicit``, their coefficients by degree and shift.
    """
    count = len(terms) - order
    table = np.array([terms[i : i + count] for i in range(order + 1)])
    points = (np.arange(count, dtype=np.int64) + first % p) % p
    useful = table.any(axis=0)
    return order_basis(table[:, useful], points[useful], p, spare, explicit)


def order_basis(table: Any, points: Any, p: int, spare: int, explicit: bool = False) -> list[Any]:
    """Do :func:`relations` for rows of values at ``points``; if ``None``, for rows of series."""
    rest = np.array(table, dtype=np.int64)
    size, count = rest.shape
    degrees, corrected = np.zeros(size, dtype=np.int64), np.full(size, -1)
    basis = np.eye(size, dtype=np.int64)[:, None, :]
    for k in range(count):
        tick()
        (rows,) = rest[:, k].nonzero()
        if not len(rows):
            continue
        corrected[rows] = k
        pivot = rows[degrees[rows].argmin()]
        factors = rest[rows, k] * pow(int(rest[pivot, k]), -1, p) % p
        row, n = rest[pivot, k:].copy(), 0 if points is None else points[k]
        rest[rows, k:] = (rest[rows, k:] - factors[:, None] * row) % p
        rest[pivot, k:] = np.roll(row, 1) if points is None else row * (points[k:] - n) % p
        degrees[pivot] += 1
        if explicit:
            if degrees[pivot] == basis.shape[1]:
                basis = np.concatenate([basis, np.zeros_like(basis[:, :1])], axis=1)
            row = basis[pivot].copy()
            basis[rows] = (basis[rows] - factors[:, None, None] * row) % p
            basis[pivot] = (np.roll(row, 1, axis=0) - n * row) % p
    true = [i for i in degrees.argsort(kind="stable") if corrected[i] < count - spare]
    return [basis[i, : degrees[i] + 1] if explicit else int(degrees[i]) for i in true]


def reconstruct(residues: Sequence[Any], modulus: Any) -> list[Number] | None:
    """Return the rationals with these residues, if they are clearly the small ones."""
    denominator, result = ZZ.one(), []
    for x in residues:
        try:
            fraction = (x * denominator % modulus).rational_reconstruction(modulus)
        except (ArithmeticError, ValueError):
            return None
        if abs(fraction.numerator()) * fraction.denominator() << 24 > modulus:
            return None
        result.append(fraction / denominator)
        denominator *= fraction.denominator()
    return result
