"""
The proof that a monic integer polynomial f of degree d is irreducible.

Let f be square-free modulo a prime p, and let e_1, ..., e_r be the primitive idempotents modulo f
and a power P of p. For a factor g of f, the polynomial f g'/g is congruent to the sum of e_i f'
over some of the i, and its value at m is at most d (2m)^d |f| by Mahler's measure, where |f| is
the sum of the absolute values of the coefficients. If no proper, non-empty subset of the
idempotents gives so small a value, f has no factor.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import lru_cache
from itertools import count, islice
from math import isqrt

from .polynomials import Ints, add, horner, multiply

MOST_IDEMPOTENTS = 40


def reduced(a: Ints, f: Ints, P: int) -> Ints:
    """The d coefficients of a modulo f and P."""
    a = a + [0] * (len(f) - 1 - len(a))
    while len(a) >= len(f):
        top, k = a.pop() % P, len(a) + 1 - len(f)
        a[k:] = [x - top * c for x, c in zip(a[k:], f)]
    return [x % P for x in a]


def power_modulo(a: Ints, k: int, f: Ints, p: int) -> Ints:
    b = power_modulo(a, k // 2, f, p) if k > 1 else [1]
    return reduced(multiply(multiply(b, b), a if k % 2 else [1]), f, p)


def null_vectors(rows: list[Ints], p: int) -> list[Ints]:
    """A basis of the linear relations between the rows of a square matrix, modulo p."""
    d = len(rows)
    rows = [[x % p for x in row] + [int(i == j) for j in range(d)] for i, row in enumerate(rows)]
    for j in range(d):
        if pivot := next((row for row in rows if row[j]), None):
            rows.remove(pivot)
            scales = [row[j] * pow(pivot[j], -1, p) for row in rows]
            rows = [[(x - c * y) % p for x, y in zip(row, pivot)] for row, c in zip(rows, scales)]
    return [row[d:] for row in rows]


def fixed_algebras(f: Ints) -> Iterator[tuple[int, list[Ints]]]:
    """Primes modulo which f is square-free, with a basis of the b = b^p, as in Berlekamp's test."""
    for p in (p for p in count(2) if all(p % q for q in range(2, isqrt(p) + 1))):
        x, rows = power_modulo([0, 1], p, f, p), [reduced([1], f, p)]
        while len(rows) < len(f) - 1:
            rows.append(reduced(multiply(rows[-1], x), f, p))
        if not null_vectors(rows, p):
            moved = [[c - (i == j) for j, c in enumerate(row)] for i, row in enumerate(rows)]
            yield p, null_vectors(moved, p)


def idempotents(basis: list[Ints], f: Ints, p: int) -> list[Ints]:
    """Split 1 by the values of the basis: 1 - (b - c)^(p-1) is 1 where b = c, and else 0."""
    found = [[1]]
    for b, c in ((b, c) for b in basis for c in range(p)):
        if len(found) == len(basis):
            break
        other = power_modulo(add(b, [-c]), p - 1, f, p)
        if any(other[1:]):
            both = (other, add([1], other, -1))
            found = [x for e in found for y in both if any(x := reduced(multiply(e, y), f, p))]
    return found


def subset_sums(values: list[int], P: int) -> list[int]:
    sums = [0]
    for t in values:
        sums += [(s + t) % P for s in sums]
    return sorted(sums)


def excludes_factors(f: Ints, p: int, lifted: list[Ints], m: int, precision: int) -> bool:
    """Say whether only the empty subset of the idempotents modulo p gives a small value at m."""
    d, r, P = len(f) - 1, len(lifted) + 1, p
    bound = d * (2 * m) ** d * sum(map(abs, f))
    while P < bound**precision << r + 64:
        P *= P
        squares = [reduced(multiply(e, e), f, P) for e in lifted]
        lifted = [reduced(multiply(s, add([3], e, -2)), f, P) for s, e in zip(squares, lifted)]
    slope = [k * c for k, c in enumerate(f)][1:]
    values = [horner(reduced(multiply(e, slope), f, P), m) for e in lifted]
    left, right = subset_sums(values[: r // 2], P), subset_sums(values[r // 2 :], P)
    small = sum(
        bisect_right(right, centre + bound) - bisect_left(right, centre - bound)
        for s in left
        for centre in (-s, P - s, 2 * P - s)
    )
    return small == 1


@lru_cache(maxsize=8)
def is_irreducible(coefficients: tuple[int, ...]) -> bool | None:
    """For a square-free f: True is a proof, False is likely, and None is too costly."""
    f, m = list(coefficients), 2**16 + hash(coefficients) % 2**20
    p, basis = min(islice(fixed_algebras(f), 3), key=lambda pair: len(pair[1]))
    if len(basis) > MOST_IDEMPOTENTS:
        return None
    others = idempotents(basis, f, p)[1:]  # a factor or its cofactor lacks the first
    # Any m > 0 and any precision from 1 on are sound. The second try is for an f whose roots are
    # symmetric about m, or that is a product plus a multiple of a high power of p.
    return excludes_factors(f, p, others, m, 1) or excludes_factors(f, p, others, m + 1, 2)
