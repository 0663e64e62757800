"""Sequences of vectors given by a first-order matrix recurrence."""

from __future__ import annotations

from functools import partial
from operator import length_hint
from typing import Any

from ..kernel.fields import common_field, embed_polynomial
from ..kernel.records import MAX_DEGREE, MAX_ORDER
from ..reading.sequences import read_system
from ..render.notation import LATEX
from .equality import same_data
from .running import limited
from .sequences import RecurrentSequence
from .wrappers import unwrap


class VectorSequence(RecurrentSequence):
    r"""
    The sequence of vectors with `U(n+1) = A(n) U(n)`. Claims are about every coordinate.

    INPUT:

    - ``A`` -- a square matrix, or a list of rows, of rational functions in the index
    - ``U0`` -- the first vector
    - ``start`` -- its index (default: 0)
    - ``timeout``, ``progress`` -- as for :class:`~sage_posicert.PFiniteSequence`

    EXAMPLES::

        sage: from sage_posicert import VectorSequence
        sage: n = polygen(QQ, 'n')
        sage: U = VectorSequence(matrix([[2, 1/(n + 1)], [1, 1]]), [1, 0])
        sage: U[0:3]
        [(1, 0), (2, 1), (9/2, 3)]
    """

    def __init__(
        self, A: Any, U0: Any, start: Any = 0, *, timeout: Any = 60, progress: bool = True
    ) -> None:
        if max(length_hint(A), length_hint(U0), getattr(A, "nrows", int)()) > MAX_ORDER:
            raise ValueError(f"the order is above the limit of {MAX_ORDER}")
        self._data = U = limited(partial(read_system, A, U0, start), timeout, progress)
        if max(p.degree() for row in ([U.denominator], *U.matrix) for p in row) > MAX_DEGREE:
            raise ValueError(f"the degree is above the limit of {MAX_DEGREE}")

    def order(self) -> int:
        """
        Return the number of coordinates.

        EXAMPLES::

            sage: from sage_posicert import VectorSequence
            sage: VectorSequence([[2, 1], [1, 1]], [1, 0]).order()
            2
        """
        return int(self._data.order())

    def __eq__(self, other: object) -> bool:
        """
        Say whether the matrices, the first vectors and their indices are equal.

        EXAMPLES::

            sage: from sage_posicert import VectorSequence
            sage: VectorSequence([["(2*n + 2)/(n + 1)"]], [1]) == VectorSequence([[2]], [1])
            True
        """
        if not isinstance(other, VectorSequence):
            return NotImplemented
        U, V = self._data, unwrap(other)
        if U.start != V.start or not same_data(U.values, V.values):
            return False
        field = common_field([U.field, V.field])
        (a, *A), (b, *B) = (
            [embed_polynomial(p, field) for row in ([W.denominator], *W.matrix) for p in row]
            for W in (U, V)
        )
        return all(p * b == q * a for p, q in zip(A, B))

    def __hash__(self) -> int:
        return hash((self.start, self._data.signs(self.start, self.start + 16)))

    def _latex_(self) -> str:
        return LATEX.system(self._data)
