r"""
Linear relations with polynomial coefficients among the shifts of a sequence, modulo a prime.

The relations that hold at given points form a module over `\GF{p}[n]`. A basis of least degrees is
updated one point at a time. A row that is never corrected over the last points is taken for true.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate
from operator import mul
from typing import Any

import numpy as np

from ..kernel.recurrences import Recurrence
from ..runtime.deadline import tick
from ..runtime.sagemath import QQ, ZZ, Field, Number, Poly

Array = Any  # of int64
_PRIME_BITS = 27
_CLEAR = 22  # bits by which a reconstructed fraction is shorter than the modulus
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

    def _residues(self, f: Poly, size: int) -> list[int]:
        if f.base_ring() is QQ and f.denominator() == 1:
            return [c % self.p for c in map(int, f.padded_list(size))]
        return list(map(self, f.padded_list(size)))

    def evaluate(self, polynomials: Sequence[Poly], points: Array) -> Array:
        """Return a row of values for each point."""
        size = max(int(f.degree()) for f in polynomials) + 1
        table = np.array([self._residues(f, size) for f in polynomials], np.int64)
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
        leads = table[:, -1].tolist()
        if not all(leads):
            raise ZeroDivisionError
        # One inversion serves all the leading coefficients.
        products = list(accumulate(leads, lambda x, y: x * y % p, initial=1))
        unit = -pow(products.pop(), -1, p)
        for k in reversed(range(len(leads))):
            products[k], unit = products[k] * unit % p, unit * leads[k] % p
        table = table[:, :-1] * np.array(products, np.int64)[:, None] % p
        if 16 < d < _LAZY:
            result = np.array(terms + leads, np.int64)
            for k, row in enumerate(table):
                result[k + d] = row.dot(result[k : k + d]) % p
            return result
        for k, row in enumerate(table.tolist()):
            terms.append(sum(map(mul, terms[k:], row)) % p)
        return np.array(terms, dtype=np.int64)


@lru_cache(maxsize=64)
def _previous(p: Any) -> Any:
    return p.previous_prime()


def primes(field: Field) -> Iterator[Prime]:
    """Yield primes of degree one, downwards from `2^{27}`."""
    p = ZZ(2**_PRIME_BITS)
    while True:
        tick()
        p = _previous(p)
        if field is QQ:
            yield Prime(int(p), 0)
        elif (f := field.polynomial().monic()).denominator() % p:
            roots = (f * f.denominator()).__pari__().polrootsmod(p).lift()
            yield from (Prime(int(p), int(root)) for root in list(roots)[:1])


def relations(
    terms: Array,
    first: int,
    order: int,
    p: int,
    spare: int,
    explicit: bool = False,
    hasty: bool = False,
) -> list[Any]:
    """
    Find a basis of the relations of at most the given order that ``spare`` unused points confirm.

    Return their degrees, the least first; if ``explicit``, their coefficients by degree and shift.
    If ``hasty``, those whose degree exceeds the least by more than one may be left out.
    """
    count = len(terms) - order
    table = np.array([terms[i : i + count] for i in range(order + 1)])
    points = (np.arange(count, dtype=np.int64) + first % p) % p
    useful = table.any(axis=0)
    return order_basis(table[:, useful], points[useful], p, spare, explicit, hasty)


def order_basis(
    table: Any, points: Any, p: int, spare: int, explicit: bool = False, hasty: bool = False
) -> list[Any]:
    """Do :func:`relations` for rows of values at ``points``; if ``None``, for rows of series."""
    size, count = np.shape(table)
    # A column holds the values of a relation, and then its coefficients. Only the pivots are
    # reduced at each step.
    rest = np.zeros((count + explicit * (count + 4 * size), size), dtype=np.int64)
    rest[:count], end = np.transpose(table), count + explicit * size
    if explicit:
        rest[count:end] = np.eye(size, dtype=np.int64)
    degrees, corrected, last = [0] * size, [-1] * size, count - spare
    for k in range(count):
        if k % _LAZY == _LAZY - 1:
            rest[k:end] %= p
        if not k % 8:
            tick()
            if hasty and min(corrected) < k - size - spare and k < last:
                wrong = (rest[k:count] % p).any(axis=0).tolist()
                if not all(wrong):
                    corrected = [count if x else -1 for x in wrong]
                    break
        column, pivot, low = (rest[k] % p).tolist(), -1, count
        for i, x in enumerate(column):
            if x:
                corrected[i] = k
                if degrees[i] < low:
                    pivot, low = i, degrees[i]
        if pivot < 0:
            continue
        degrees[pivot] += 1
        if explicit and (end := max(end, count + (low + 2) * size)) > len(rest):
            rest = np.vstack([rest, np.zeros_like(rest)])
        live, unit = rest[k:end], pow(column[pivot], -1, p)
        own = live[:, pivot] % p
        live -= np.multiply.outer(own, [x * unit % p for x in column])
        if points is None:
            live[1 : count - k, pivot] = own[: count - k - 1]
        else:
            live[: count - k, pivot] = own[: count - k] * (points[k:] - points[k])
        if explicit:
            own = own[count - k :]
            moved = own * (0 if points is None else -points[k])
            moved[size:] += own[:-size]
            live[count - k :, pivot] = moved
    true = [i for i in sorted(range(size), key=degrees.__getitem__) if corrected[i] < last]
    if not explicit:
        return [degrees[i] for i in true]
    return [rest[count : count + (degrees[i] + 1) * size, i].reshape(-1, size) % p for i in true]


def reconstruct(residues: Sequence[Any], modulus: Any) -> list[Number] | None:
    """Return the rationals with these residues, if they are clearly the small ones."""
    denominator, result, modulus = 1, [], int(modulus)
    for x in residues:
        # Euclid's algorithm, up to a remainder whose product with its cofactor is small.
        a, b, s, t = modulus, int(x) * denominator % modulus, 0, 1
        while b * abs(t) << _CLEAR > modulus:
            quotient = a // b
            a, b, s, t = b, a - quotient * b, t, s - quotient * t
        if not b and abs(t) > 1:
            return None
        denominator *= abs(t)
        result.append(ZZ(b if t > 0 else -b) / ZZ(denominator))
    return result
