"""Matrices as lists of rows, and the test for positive definiteness."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from .polynomials import ZERO, Poly, Table, enclose, sign


def times(A: Table, B: Table) -> Table:
    return [[dot(row, column) for column in zip(*B)] for row in A]


def dot(a: Any, b: Any) -> Poly:
    return sum((x * y for x, y in zip(a, b) if x and y), ZERO)


def congruent(S: Table, W: Table) -> Table:
    return times([list(column) for column in zip(*W)], times(S, W))


def is_positive(S: Table, definite: bool) -> bool:
    """Whether a symmetric matrix of numbers is positive semidefinite, or definite."""
    kept = [i for i, row in enumerate(S) if definite or any(row)]
    S = [[S[i][j] for j in kept] for i in kept]
    for bits in (64, 256, 1024) if all(sign(row[i]) > 0 for i, row in enumerate(S)) else ():
        # Scale the diagonal to about 2^bits, round, and subtract more than the rounding can add.
        sizes = [enclose(row[i], 1)[0] for i, row in enumerate(S)]
        logs = [(x.numerator.bit_length() - x.denominator.bit_length()) // 2 for x in sizes]
        M: list[Any] = []
        error = 0
        for i, row in enumerate(S):
            scales = [Fraction(2) ** (bits - logs[i] - log) for log in logs[: i + 1]]
            balls = [[y * s for y in enclose(x, bits + 4)] for x, s in zip(row, scales)]
            M.append([round(centre) for centre, _ in balls])
            error = max(error, *(int(radius) + 2 for _, radius in balls))
        for line in M:
            line[-1] -= error * len(M)
        previous = 1
        while M and M[-1][-1] > 0:  # Bareiss: the pivots are the principal minors
            *last, pivot = M.pop()
            M = [
                [(x * pivot - a * b) // previous for x, b in zip(r, last)] for r, a in zip(M, last)
            ]
            previous = pivot
        if not M:
            return True
    while S:
        *column, corner = S.pop()
        if sign(corner) < 0 or (not sign(corner) and (definite or any(column))):
            return False
        ratios = [x / corner for x in column] if corner else column
        S = [[x - a * b for x, b in zip(row, column)] for row, a in zip(S, ratios)]
    return True
