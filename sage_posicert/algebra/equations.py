"""An algebraic equation for the generating function of a sequence, guessed and then proved."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from ..kernel.algebraic import has_root, solves_equation
from ..kernel.fields import ring
from ..kernel.polynomials import without_common_factor
from ..kernel.recurrences import Recurrence
from ..runtime.sagemath import QQ, ZZ, Integer, Poly, PolynomialRing
from .modular import Array, Prime, order_basis, primes, reconstruct

SIZES = ((2, 90), (4, 200), (8, 500), (12, 1200))  # degrees in Y, and terms, that are tried
_SPARE = 12
_MOST_PRIMES = 200


def _powers(u: Recurrence, prime: Prime, degree: int, count: int) -> list[list[int]]:
    """Return the first terms of the powers of the generating function, modulo a prime."""
    R = PolynomialRing(ZZ, "z")
    F, rows = R(prime.unroll(u, u.regular_from, max(count, u.order())).tolist()), [[1]]
    for _ in range(degree):
        rows.append([int(x) % prime.p for x in (R(rows[-1]) * F).truncate(count).list()])
    return [row + [0] * (count - len(row)) for row in rows]


def _relations(u: Recurrence, prime: Prime, degree: int, count: int) -> list[Array] | None:
    with suppress(ZeroDivisionError):
        return order_basis(_powers(u, prime, degree, count), None, prime.p, _SPARE, explicit=True)
    return None


def _lifted(u: Recurrence, degree: int, count: int) -> list[Poly] | None:
    """Return the one equation of this degree, from its images modulo primes."""
    modulus, residues = ZZ.one(), list[Integer]()
    for _, prime in zip(range(_MOST_PRIMES), primes(QQ)):
        if (found := _relations(u, prime, degree, count)) is None:
            continue
        if not found:
            return None
        count = min(count, found[0].size + degree + 2 * _SPARE + u.order())
        p, flat = prime.p, found[0].ravel().tolist()
        while not flat[-1]:
            flat.pop()
        if len(flat) != len(residues):
            modulus, residues = ZZ.one(), [ZZ.zero()] * len(flat)
        unit, inverse = pow(flat[-1], -1, p), pow(int(modulus % p), -1, p)
        residues = [x + modulus * ((y * unit - x) * inverse % p) for x, y in zip(residues, flat)]
        modulus *= p
        if numbers := reconstruct(residues[::-1], modulus):
            return [ring(QQ)(numbers[::-1][j :: degree + 1]) for j in range(degree + 1)]
    return None


def _terms_that_prove(u: Recurrence, P: Sequence[Poly]) -> int | None:
    sizes = (max(u.order(), 1) + 2**k - 1 for k in range(10))
    K = next((K for K in sizes if has_root(u, P, K)), None)
    return K if K and solves_equation(u, P) else None


def algebraic_equation(u: Recurrence, degree: int, count: int) -> tuple[list[Poly], int] | None:
    """
    Return an equation of at most this degree from ``count`` terms, and the terms that prove it.

    The recurrence is rational and homogeneous, and the series starts at its first regular index.
    """
    attempts = (_relations(u, prime, degree, count) for prime in primes(QQ))
    found = next(found for found in attempts if found is not None)
    while len(found) > 1 and degree > 1:
        # The multiples of the least equation by powers of Y are found too.
        degree = max(1, degree + 1 - len(found))
        attempts = (_relations(u, prime, degree, count) for prime in primes(QQ))
        found = next(found for found in attempts if found is not None)
    if not found or not (P := _lifted(u, degree, count)):
        return None
    while not P[-1]:
        P.pop()
    K = _terms_that_prove(u, P := without_common_factor(P)) if len(P) > 1 else None
    return (P, K) if K else None
