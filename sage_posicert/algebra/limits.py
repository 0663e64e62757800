"""The limit of a recurrence for large `n`, and its dominant eigenvector."""

from __future__ import annotations

from ..kernel.fields import common_field, embed, field_for, sign
from ..kernel.sources import Source
from ..runtime.sagemath import AA, Matrix, Number, matrix


def limit_matrix(u: Source) -> Matrix:
    """Return the coefficient of the highest power of `n` in `A(n)`."""
    rows, denominator = u.system()
    degree = max(0, *(p.degree() for row in rows for p in row))
    entries = [[p[degree] / denominator.leading_coefficient() for p in row] for row in rows]
    return matrix(u.field, entries)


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
    field = common_field([u.field, T.base_ring(), field_for([max(roots)])])
    A, T = (matrix(field, [[embed(x, field) for x in row] for row in M]) for M in (A, T))
    v = list(T * (A - embed(max(roots), field)).right_kernel_matrix()[0])
    return [-x for x in v] if sign(v[0]) < 0 else v
