"""Matrices as lists of rows, and exact tests for positive definiteness."""

from __future__ import annotations

from collections.abc import Sequence
from operator import mul
from typing import Any

from ..runtime.deadline import tick
from ..runtime.sagemath import Field, Number, RealBall, RealBallField
from .fields import ball, embed, sign

Table = list[list[Any]]


def transpose(A: Sequence[Sequence[Any]]) -> Table:
    """Return the transpose."""
    return [list(column) for column in zip(*A)]


def times(A: Table, B: Table) -> Table:
    """Return the product, skipping zero entries."""
    zero = A[0][0] - A[0][0]
    sparse = [[(j, y) for j, y in enumerate(row) if y] for row in B]
    result = []
    for row in A:
        tick()
        total = [zero] * len(B[0])
        for x, others in zip(row, sparse):
            if x:
                for j, y in others:
                    total[j] = total[j] + x * y
        result.append(total)
    return result


def congruent(S: Table, W: Table) -> Table:
    """Return `W^T S W` for a symmetric `S`."""
    return times(transpose(times(S, W)), W)


def evaluate_form(form: Sequence[Number], U: Sequence[Any], field: Field) -> Any:
    """Apply a linear form over ``field`` to a vector of exact numbers or of balls."""
    if isinstance(U[0], RealBall):
        precision = U[0].parent().precision()
        return sum(ball(c, precision) * x for c, x in zip(form, U))
    return sum(c * embed(x, field) for c, x in zip(form, U))


def is_positive(S: Table, definite: bool = False) -> bool:
    """Decide whether a symmetric matrix, given by its lower triangle, is positive semidefinite."""
    # A row of zeros is common, and is beyond balls.
    kept = [i for i, row in enumerate(S) if any(row) or any(other[i] for other in S[i:])]
    if len(kept) < len(S):
        if definite:
            return False
        S = [[S[i][j] for j in kept if j <= i] for i in kept]
    for precision in (128 + 4 * len(S), 1024 + 16 * len(S)):
        if S and S[0][0].parent().degree() == 1:
            balls = RealBallField(precision)
            verdict = _ball_test([[balls(x) for x in row] for row in S])
        else:
            verdict = _ball_test([[ball(x, precision) for x in row] for row in S])
        if verdict is not None:
            return verdict
    return _exact_test(S, definite)


def _ball_test(S: Table) -> bool | None:
    """Read the pivots of `S = L D L^T`; return ``None`` if a ball does not tell a sign."""
    L: Table = []
    pivots: list[Any] = []
    for row in S:
        scaled: list[Any] = []  # a row of L D
        for x, other in zip(row, L):
            scaled.append(x - sum(map(mul, scaled, other)) if other else x)
        L.append([x / pivot for x, pivot in zip(scaled, pivots)])
        pivots.append(row[-1] - sum(map(mul, scaled, L[-1])) if scaled else row[-1])
        if not pivots[-1] > 0:
            return False if pivots[-1] < 0 else None
    return True


def _exact_test(S: Table, definite: bool) -> bool:
    """Take Schur complements. A zero pivot is allowed only in a row of zeros."""
    while S:
        tick()
        *column, pivot = S[-1]
        s = sign(pivot)
        if s < 0 or (not s and (definite or any(column))):
            return False
        S = S[:-1]
        if s:
            S = [[x - a * b / pivot for x, b in zip(row, column)] for row, a in zip(S, column)]
    return True
