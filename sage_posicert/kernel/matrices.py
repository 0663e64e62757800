"""Matrices as lists of rows, and exact tests for positive definiteness."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from math import isqrt
from operator import mul
from typing import Any

from ..runtime.deadline import tick
from ..runtime.sagemath import QQ, Field, Matrix, Number, RealBall, matrix
from .fields import accurate_ball, ball, embed, sign

Table = list[list[Any]]
_ZERO = QQ.zero()


@lru_cache(maxsize=256)
def _space(field: Field, rows: int, columns: int) -> Any:
    return matrix(field, rows, columns).parent()


def table(field: Field, rows: int, entries: list[Any]) -> Matrix:
    """Return Sage's matrix with these entries, row by row, sooner than ``matrix`` does."""
    return _space(field, rows, len(entries) // rows)(entries)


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
                    total[j] = x * y if total[j] is zero else total[j] + x * y
        result.append(total)
    return result


def congruent(S: Table, W: Table) -> Table:
    """Return `W^T S W` for a symmetric `S`."""
    return times(transpose(times(S, W)), W)


def lower_congruent(S: Table, W: Table) -> Table:
    """Return the lower triangle of `W^T S W` for a symmetric `S`."""
    zero, result = S[0][0] - S[0][0], []
    columns = [[(k, y) for k, y in enumerate(column) if y] for column in zip(*W)]
    for i, row in enumerate(zip(*times(S, W))):
        tick()
        products = ([row[k] * y for k, y in column] for column in columns[: i + 1])
        result.append([sum(terms[1:], terms[0]) if terms else zero for terms in products])
    return result


def evaluate_form(form: Sequence[Number], U: Sequence[Any], field: Field) -> Any:
    """Apply a linear form over ``field`` to a vector of exact numbers or of balls."""
    if isinstance(U[0], RealBall):
        precision = U[0].parent().precision()
        return sum(ball(c, precision) * x for c, x in zip(form, U))
    if field is QQ:
        return sum(map(mul, form, U), _ZERO)
    return sum(c * embed(x, field) for c, x in zip(form, U))


def is_positive(S: Table, definite: bool = False) -> bool:
    """Decide whether a symmetric matrix, given by its lower triangle, is positive semidefinite."""
    if len(S) == 1:
        return sign(S[0][0]) >= definite
    if len(S) > 3 or (len(S) > 1 and S[0][0].parent() is not QQ):
        kept = [i for i, row in enumerate(S) if row[-1]]
        if len(kept) < len(S):  # a zero on the diagonal is allowed only in a row of zeros
            zero = [i for i, row in enumerate(S) if not row[-1]]
            if definite or any(any(S[i]) or any(row[i] for row in S[i:]) for i in zero):
                return False
            return is_positive([[S[i][j] for j in kept if j <= i] for i in kept])
        for bits in (52 + 2 * len(S), 256 + 8 * len(S), 2048 + 16 * len(S)):
            near, slack = _in_integers(S, bits), len(S) << bits + 3
            if _has_factor(near, -slack):
                return True
            if not _has_factor(near, slack):
                return False
    return _exact_test(S, definite)


def _in_integers(S: Table, bits: int) -> list[list[int]]:
    """
    Return integers within 2 of `D S D`, for a diagonal `D` that brings the diagonal of `S`, which
    has no zero, to at most `4^{bits}` in size.
    """
    if S[0][0].parent() is QQ:
        sizes = [row[-1].numerator().nbits() - row[-1].denominator().nbits() for row in S]
        shifts = [bits - int(size) // 2 - 1 for size in sizes]
        return [[int(x << a + b) for x, b in zip(row, shifts)] for row, a in zip(S, shifts)]
    # The midpoints err by a small part of each entry, and one that is far above the diagonal
    # spoils a minor of size two whatever its last digits.
    near = [[accurate_ball(x, 2 * bits + 8).mid().exact_rational() for x in row] for row in S]
    return _in_integers(near, bits)


def _has_factor(S: list[list[int]], shift: int) -> bool:
    """
    Say whether Cholesky's algorithm in integers gets through `S + shift I`.

    As far as it gets, that matrix is `L L^T + E`, where no entry of `E` exceeds twice the largest
    root of a diagonal entry. If the shift outweighs `E` and the error in `S`, then success with a
    negative shift shows that `S` is definite, and failure with a positive one that it is not
    semidefinite.
    """
    L: list[list[int]] = []
    for row in S:
        new: list[int] = []
        for x, other in zip(row, L):
            new.append((x - sum(map(mul, new, other))) // other[-1])
        pivot = row[-1] + shift - sum(map(mul, new, new))
        if pivot <= 0:
            return False
        L.append([*new, isqrt(pivot)])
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
