"""Reading a quadruple `(T, r, N, m)` that a person wrote."""

from __future__ import annotations

from typing import Any

from ..kernel.fields import embed, field_for
from ..kernel.lemmas.polyhedral_cone import PolyhedralCone
from ..kernel.sources import Source
from ..runtime.sagemath import Infinity, matrix
from .numbers import read_integer, read_number, read_real


def read_quadruple(u: Source, T: Any, r: Any, N: Any, m: Any) -> PolyhedralCone:
    """Return the proof, but for `v`. Data that are exact but wrong are left to ``verify()``."""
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
    return PolyhedralCone(T, read_number(r, "r"), N, m)
