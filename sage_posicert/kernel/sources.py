"""What scalar and vector sequences share: a state that a matrix carries on, terms and signs."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from operator import index
from typing import Any

from ..runtime.sagemath import Field, Number, Poly
from .orbits import Orbit
from .records import MAX_INDEX, Many, Record

Rows = list[list[Poly]]
LABELS = {"name": "name", "variable": "name", "guessed": "boolean"}
VALUES = {"start": "index", "values": Many("number", MAX_INDEX)}


class Source(Record):
    """
    A sequence whose state satisfies `U_{n+1} = A(n) U_n` for ``n >= regular_from``.

    It is ``guessed`` if its recurrence was, or that of a sequence from which it came.
    """

    values: Sequence[Number]
    start: int
    name: str
    variable: str
    guessed: bool

    @property
    def field(self) -> Field:
        """The field of the coefficients and the terms."""
        raise NotImplementedError

    @cached_property
    def regular_from(self) -> int:
        """The index from which the recurrence determines every next state."""
        return self.start

    def order(self) -> int:
        """Return the size of the state."""
        raise NotImplementedError

    def system(self) -> tuple[Rows, Poly]:
        """Return the numerator of `A(n)` and its denominator, which has no root in use."""
        raise NotImplementedError

    def terms(self, a: int, b: int) -> list[Any]:
        """Return the terms for `a \\le n < b`, which must exist."""
        raise NotImplementedError

    @cached_property
    def orbit(self) -> Orbit:
        """The states from ``regular_from`` on."""
        raise NotImplementedError

    def signs(self, a: int, b: int) -> bytes:
        """Return the sign plus 1 of each term with `a \\le n < b`; of a vector, the least."""
        return self.orbit.signs(a, b)

    def check_origin(self) -> None:
        """Reject unless the sequence is what the user defined."""

    def __getitem__(self, key: Any) -> Any:
        if not isinstance(key, slice):
            return self[key : index(key) + 1][0]
        if key.stop is None:
            raise ValueError("the sequence is infinite: give the end of the slice")
        a = self.start if key.start is None else index(key.start)
        if a < self.start:
            raise IndexError(f"there is no term at {a}: the sequence starts at {self.start}")
        step = 1 if key.step is None else index(key.step)
        if step < 1:
            raise ValueError("the step of a slice must be positive")
        return self.terms(a, max(a, index(key.stop)))[::step]

    __iter__ = None  # there is no end

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "orbit"}
