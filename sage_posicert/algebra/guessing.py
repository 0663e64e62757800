"""Guessing a recurrence from terms. What comes out is a hypothesis until something proves it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ..kernel.fields import embed, field_for, ring
from ..kernel.polynomials import integer_roots, primitive
from ..kernel.recurrences import Recurrence, failures
from ..reading.numbers import read_integer
from ..reading.values import read_values
from ..runtime.sagemath import QQ, ZZ, Field, Number, Poly, matrix
from .closure import normalized
from .modular import Array, Prime, primes, reconstruct, relations

SPARE = 4  # equations that a guess must satisfy beyond those that determine it
_MOST_PRIMES = 2000


def lift(
    modular: Callable[[Prime, int], Array],
    exact: Callable[[int], Sequence[Number]],
    field: Field,
    first: int,
    order: int,
    count: int,
) -> list[Poly] | None:
    """
    Return the relation of least degree that has this order modulo a prime, over ``field``.

    The first ``count`` terms, from the index ``first``, come from ``modular`` or ``exact``.
    """
    R, modulus, residues, shape = ring(field), ZZ.one(), [], None
    for _, prime in zip(range(_MOST_PRIMES), primes(field)):
        try:
            found = relations(modular(prime, count), first, order, prime.p, SPARE, explicit=True)
        except ZeroDivisionError:
            continue
        if not found:
            return None
        if field is not QQ:
            return _kernel(exact(count), field, first, order, len(found[0]) - 1)
        p, flat = prime.p, found[0].ravel().tolist()
        while not flat[-1]:
            flat.pop()
        if len(flat) != shape:
            modulus, residues, shape = ZZ.one(), [ZZ.zero()] * len(flat), len(flat)
        unit, inverse = pow(flat[-1], -1, p), pow(int(modulus % p), -1, p)
        residues = [x + modulus * ((y * unit - x) * inverse % p) for x, y in zip(residues, flat)]
        modulus *= p
        if numbers := reconstruct(residues[::-1], modulus):
            return primitive([R(numbers[::-1][i :: order + 1]) for i in range(order + 1)])
    return None


def _kernel(
    terms: Sequence[Number], field: Field, first: int, order: int, degree: int
) -> list[Poly] | None:
    rows = [
        [x * (first + k) ** j for x in terms[k : k + order + 1] for j in range(degree + 1)]
        for k in range(len(terms) - order)
        if any(terms[k : k + order + 1])
    ]
    size = degree + 1
    system = matrix(field, rows[: (order + 1) * size + SPARE])
    for solution in system.right_kernel_matrix().rows():
        return primitive([ring(field)(list(solution[i * size :][:size])) for i in range(order + 1)])
    return None


def guess(given: Any, start: Any) -> Recurrence:
    """Return the sequence with these terms and a recurrence of the least order that they show."""
    start, values = read_integer(start, "start"), read_values(given)
    if isinstance(values, dict):
        start = min(values, default=start)
        if max(values, default=start) - start >= max(len(values), 1):
            raise ValueError("the terms have gaps: give consecutive ones")
        values = [values[k] for k in sorted(values)]
    field = field_for(values)
    terms = [embed(x, field) for x in values]
    R = ring(field)
    if len(terms) > SPARE and not any(terms):
        return Recurrence.of([R.one()], terms, start, guessed=True)

    def modular(prime: Prime, count: int) -> Array:
        return np.array([prime(x) for x in terms[:count]], dtype=np.int64)

    for order in range(1, (len(terms) - SPARE) // 2 + 1):
        found = lift(modular, lambda count: terms[:count], field, start, order, len(terms))
        if (
            not found
            or not found[-1]
            or any(True for _ in failures(found, R(0), terms, start, start))
        ):
            continue
        # A factor common to all coefficients marks the indices at which the recurrence fails.
        reduced = normalized(found)
        first = max(failures(reduced, R(0), terms, start, start), default=start - 1) + 1
        if max(integer_roots(reduced[-1], first), default=start - 1) + order < start + len(terms):
            return Recurrence.of(reduced, terms, start, first, guessed=True)
    raise ValueError(
        f"no recurrence was found for these {len(terms)} terms: give more; order r and degree d "
        f"need (r + 1)(d + 2) + {SPARE - 2}"
    )
