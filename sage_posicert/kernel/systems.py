"""Sequences of vectors given by a first-order matrix recurrence."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..runtime.sagemath import Field, Number, Poly, vector
from .fields import embed, embed_polynomial, field_for
from .orbits import Orbit, Step
from .polynomials import integer_roots
from .records import Square
from .sources import LABELS, VALUES, Rows, Source


@dataclass(frozen=True, eq=False)
class System(Source):
    """The vectors with ``U(n+1) = matrix(n) U(n) / denominator(n)``. Make one with :meth:`of`."""

    matrix: Rows
    denominator: Poly
    values: Sequence[Number]
    start: int
    name: str = "U"
    variable: str = "n"
    guessed: bool = False

    tag, since = "vector", 1
    shape = {**LABELS, "matrix": Square("polynomial"), "denominator": "polynomial", **VALUES}

    @classmethod
    def of(
        cls, matrix: Rows, denominator: Poly, values: Sequence[Number], start: int, **labels: Any
    ) -> System:
        """Check that the data define one sequence."""
        d = len(matrix)
        if not d or any(len(row) != d for row in matrix):
            raise ValueError("the matrix must be square and not empty")
        if len(values) != d:
            raise ValueError(f"the first vector has {len(values)} coordinates: give {d}")
        if not denominator:
            raise ValueError("the denominator of the matrix is zero")
        field = field_for([denominator[0], *(p[0] for row in matrix for p in row), *values])
        rows = [[embed_polynomial(p, field) for p in row] for row in matrix]
        values = tuple(embed(x, field) for x in values)
        U = cls(rows, embed_polynomial(denominator, field), values, int(start), **labels)
        if poles := integer_roots(U.denominator, U.start):
            raise ValueError(
                f"the matrix has a pole at {U.variable} = {poles[0]}: give the vector at start = "
                f"{poles[-1] + 1}"
            )
        return U

    @classmethod
    def load(cls, **fields: Any) -> System:
        return cls.of(**fields)

    @property
    def field(self) -> Field:
        return self.denominator.base_ring()

    def order(self) -> int:
        return len(self.matrix)

    def system(self) -> tuple[Rows, Poly]:
        return self.matrix, self.denominator

    @cached_property
    def orbit(self) -> Orbit:
        zero = self.denominator.parent().zero()
        step = Step([[*row, zero] for row in self.matrix], self.denominator)
        return Orbit(step, self.start, self.values, self.order())

    def terms(self, a: int, b: int) -> list[Any]:
        return [vector(self.field, values) for values in self.orbit.values(a, b)]
