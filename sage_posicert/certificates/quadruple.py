"""Reading a quadruple `(T, r, N, m)` that a person wrote, and the vector `v` that it implies."""

from __future__ import annotations

from typing import Any

from .._sage import AA, Infinity, Matrix, Number, matrix
from ..sequences.expressions import Source
from ..sequences.fields import common_field, embed, field_for, sign
from ..sequences.numbers import read_integer, read_number, read_real
from ..sequences.pfinite import PFiniteSequence
from ..sequences.vector import VectorSequence
from .polyhedral import PolyhedralCone


def limit_matrix(u: Source) -> Matrix:
    """Return the coefficient of the highest power of `n` in `A(n)`."""
    rows, denominator = u._system()
    degree = max(0, *(p.degree() for row in rows for p in row))
    entries = [[p[degree] / denominator.leading_coefficient() for p in row] for row in rows]
    return matrix(u._field, entries)


def dominant_vector(u: Source, T: Matrix) -> list[Number] | None:
    """
    Return `T e` for an eigenvector `e` of the largest real eigenvalue of the limit matrix.

    The lemma holds for any positive `v`, so nothing is trusted here.
    """
    if not u.order() or T.dimensions() != (u.order(), u.order()):
        return None
    A = limit_matrix(u)
    roots = A.charpoly().change_ring(AA).roots(multiplicities=False)
    if not roots:
        return None
    field = common_field([u._field, T.base_ring(), field_for([max(roots)])])
    A, T = (matrix(field, [[embed(x, field) for x in row] for row in M]) for M in (A, T))
    v = list(T * (A - embed(max(roots), field)).right_kernel_matrix()[0])
    return [-x for x in v] if sign(v[0]) < 0 else v


def read_quadruple(u: Any, T: Any, r: Any, N: Any, m: Any) -> PolyhedralCone:
    """Return the proof. Data that are exact but wrong are left for ``verify()`` to reject."""
    if not isinstance(u, (PFiniteSequence, VectorSequence)):
        raise TypeError(f"u must be a PFiniteSequence or a VectorSequence, not {type(u).__name__}")
    try:
        rows = [list(row) for row in T]
    except TypeError:
        raise TypeError("T must be a matrix, or a list of its rows") from None
    if not rows or any(len(row) != len(rows) for row in rows):
        raise ValueError(f"T must be a square matrix: give {u.order()} rows of {u.order()} entries")
    rows = [[read_real(x, "T") for x in row] for row in rows]
    field = field_for([x for row in rows for x in row])
    T = matrix(field, [[embed(x, field) for x in row] for row in rows])
    T.set_immutable()
    N, m = read_integer(N, "N"), read_integer(m, "m")
    if not isinstance(r, str) and r == Infinity:
        return PolyhedralCone(T, None, N, m)
    return PolyhedralCone(T, read_number(r, "r"), N, m, dominant_vector(u, T))
