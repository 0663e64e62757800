"""Sequences of vectors given by a first-order matrix recurrence."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .._sage import Number, Poly, vector
from .base import RecurrentSequence, Rows
from .fields import embed, embed_polynomial, field_for
from .polynomials import integer_roots
from .terms import Orbit, Step


class VectorSequence(RecurrentSequence):
    r"""
    The sequence of vectors with `U(n+1) = A(n) U(n)`. Claims are about every coordinate.

    INPUT:

    - ``A`` -- a square matrix, or a list of rows, of rational functions in the index
    - ``U0`` -- the first vector
    - ``start`` -- its index (default: 0)

    EXAMPLES::

        sage: from sage_posicert import VectorSequence
        sage: n = polygen(QQ, 'n')
        sage: U = VectorSequence(matrix([[2, 1/(n + 1)], [1, 1]]), [1, 0])
        sage: U[0:3]
        [(1, 0), (2, 1), (9/2, 3)]
    """

    def __init__(self, A: Any, U0: Any, start: Any = 0) -> None:
        from .reading import read_system

        self._define(**read_system(A, U0, start))

    @classmethod
    def _new(cls, *args: Any, **options: Any) -> VectorSequence:
        """Return the sequence with data that are already exact; see :meth:`_define`."""
        self = cls.__new__(cls)
        self._define(*args, **options)
        return self

    def _define(
        self,
        rows: Rows,
        denominator: Poly,
        values: Sequence[Number],
        start: int,
        name: str = "U",
        variable: str = "n",
    ) -> None:
        """Check that ``A = rows / denominator`` and the first vector define one sequence."""
        d = len(rows)
        if not d or any(len(row) != d for row in rows):
            raise ValueError("the matrix must be square and not empty")
        if len(values) != d:
            raise ValueError(f"the first vector has {len(values)} coordinates: give {d}")
        if not denominator:
            raise ValueError("the denominator of the matrix is zero")
        entries = [p[0] for row in rows for p in row]
        self._field = field = field_for([denominator[0], *entries, *values])
        self._rows = [[embed_polynomial(p, field) for p in row] for row in rows]
        self._denominator = embed_polynomial(denominator, field)
        self._values = tuple(embed(x, field) for x in values)
        self._start = self._regular_from = int(start)
        self._name, self._variable = name, variable
        if poles := integer_roots(self._denominator, self._start):
            raise ValueError(
                f"the matrix has a pole at {variable} = {poles[0]}: give the vector at start = "
                f"{poles[-1] + 1}"
            )

    def order(self) -> int:
        """
        Return the number of coordinates.

        EXAMPLES::

            sage: from sage_posicert import VectorSequence
            sage: VectorSequence([[2, 1], [1, 1]], [1, 0]).order()
            2
        """
        return len(self._rows)

    def _system(self) -> tuple[Rows, Poly]:
        return self._rows, self._denominator

    def _new_orbit(self) -> Orbit:
        zero = self._denominator.parent().zero()
        step = Step([[*row, zero] for row in self._rows], self._denominator)
        return Orbit(step, self._start, self._values, self.order())

    def _terms(self, a: int, b: int) -> list[Any]:
        return [vector(self._field, values) for values in self._orbit.values(a, b)]

    def _repr_(self) -> str:
        from .printing import TEXT

        return f"Sequence of vectors with {TEXT.system(self)}"

    def _latex_(self) -> str:
        from .printing import LATEX

        return LATEX.system(self)
