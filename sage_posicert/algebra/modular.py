r"""
Linear relations with polynomial coefficients among the shifts of a sequence, modulo a prime.

The relations that hold at given points form a module over `\GF{p}[n]`. A basis of least degrees is
updated one point at a time. A row that is never corrected over the last points is taken for true.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from operator import mul
from typing import Any

import numpy as np

from ..kernel.recurrences import Recurrence
from ..runtime.deadline import tick
from ..runtime.sagemath import QQ, ZZ, Field, Number, Poly

Array = Any  # of int64
_PRIME_BITS = 27
_LAZY = 2 ** (62 - 2 * _PRIME_BITS)  # so many products of residues add up without overflow


class Prime:
    """A homomorphism from a field onto the integers modulo ``p``. It may divide by zero."""

    def __init__(self, p: int, root: int) -> None:
        self.p, self._root = p, root

    def __call__(self, x: Number) -> int:
        p, total = self.p, 0
        if x.parent() is QQ and x.is_integer():
            return int(x) % p
        for c in reversed(x.list()):
            bottom = int(c.denominator() % p)
            if not bottom:
                raise ZeroDivisionError
            total = (total * self._root + int(c.numerator() % p) * pow(bottom, -1, p)) % p
        return total

    def evaluate(self, polynomials: Sequence[Poly], points: Array) -> Array:
        """Return a row of values for each point."""
        size = max(int(f.degree()) for f in polynomials) + 1
        table = np.array([list(map(self, f.padded_list(size))) for f in polynomials], np.int64)
        total = np.zeros((len(points), len(polynomials)), np.int64)
        for column in table.T[::-1]:
            total = (total * points[:, None] + column) % self.p
        return total

    def unroll(self, u: Recurrence, first: int, count: int) -> Array:
        """
        Return ``count`` terms of a homogeneous sequence, from an index at which it is regular.
        """
        values = [self(x) for x in u[first : first + u.order()]]
        return self.solution(u.coefficients, values, first, count)

    def solution(self, L: Sequence[Poly], values: Sequence[int], first: int, count: int) -> Array:
        """Return ``count`` terms of the solution of ``L`` with these values from ``first`` on."""
        p, d, terms = self.p, len(values), list(values)
        table = self.evaluate(L, (np.arange(count - d, dtype=np.int64) + first % p) % p)
        if not table[:, -1].all():
            raise ZeroDivisionError
        for k, row in enumerate(table.tolist()):
            terms.append(-sum(map(mul, terms[k:], row)) * pow(row[-1], -1, p) % p)
        return np.array(terms, dtype=np.int64)


def primes(field: Field) -> Iterator[Prime]:
    """Yield primes of degree one, downwards from `2^{27}`."""
    p = ZZ(2**_PRIME_BITS)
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
    size, count = np.shape(table)
    # A row holds its values, and then its coefficients. Only the pivots are reduced at each step.
    rest = np.zeros((size, count + explicit * (count + 4 * size)), dtype=np.int64)
    rest[:, :count], end = table, count + explicit * size
    if explicit:
        rest[:, count:end] = np.eye(size, dtype=np.int64)
    degrees, corrected = [0] * size, [-1] * size
    for k in range(count):
        tick()
        if k % _LAZY == _LAZY - 1:
            rest[:, k:end] %= p
        column = rest[:, k] % p
        if not (rows := column.nonzero()[0].tolist()):
            continue
        for i in rows:
            corrected[i] = k
        pivot = min(rows, key=degrees.__getitem__)
        degrees[pivot] += 1
        if explicit and (end := max(end, count + (degrees[pivot] + 1) * size)) > rest.shape[1]:
            rest = np.hstack([rest, np.zeros_like(rest)])
        row = rest[pivot, k:end] % p
        rest[:, k:end] -= (column * pow(int(column[pivot]), -1, p) % p)[:, None] * row
        if points is None:
            rest[pivot, k + 1 : count] = row[: count - k - 1]
        else:
            rest[pivot, k:count] = row[: count - k] * (points[k:] - points[k])
        if explicit:
            row = row[count - k :]
            rest[pivot, count:end] = 0 if points is None else row * -points[k]
            rest[pivot, count + size : end] += row[:-size]
    true = [i for i in sorted(range(size), key=degrees.__getitem__) if corrected[i] < count - spare]
    if not explicit:
        return [degrees[i] for i in true]
    return [rest[i, count : count + (degrees[i] + 1) * size].reshape(-1, size) % p for i in true]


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
