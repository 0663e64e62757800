"""What scalar and vector sequences share: indexing, signs and pickling."""

from __future__ import annotations

from functools import cached_property
from importlib import import_module
from operator import index
from typing import Any

from .._display import Typeset
from .._sage import Field, Poly
from .terms import Orbit

Rows = list[list[Poly]]


class RecurrentSequence(Typeset):
    """A sequence whose state satisfies `U_{n+1} = A(n) U_n` for ``n >= self._regular_from``."""

    _start: int
    _regular_from: int
    _field: Field
    _name: str
    _variable: str
    _guessed = False  # the recurrence came from PFiniteSequence.guess, or from one that did

    @property
    def start(self) -> int:
        """
        The first index.

        EXAMPLES::

            sage: from sage_posicert import PFiniteSequence
            sage: PFiniteSequence([2, -1], [1], start=3).start
            3
        """
        return self._start

    def base_ring(self) -> Field:
        """
        Return the field of the coefficients and the terms.

        EXAMPLES::

            sage: from sage_posicert import PFiniteSequence
            sage: PFiniteSequence([AA(2).sqrt(), -1], [1]).base_ring().degree()
            2
        """
        return self._field

    def plot(self, terms: Any = 60, **options: Any) -> Any:
        """
        Return a picture of the signs and the growth of the first terms.

        EXAMPLES::

            sage: from sage_posicert import examples
            sage: examples.legendre(1/2).plot()  # needs sage.plot
            Graphics object consisting of ... graphics primitives
        """
        return import_module("..render.plots", __package__).plot_sequence(self, terms, **options)

    def _system(self) -> tuple[Rows, Poly]:
        """Return the numerator of `A(n)` and its denominator, which has no root in use."""
        raise NotImplementedError

    def _terms(self, a: int, b: int) -> list[Any]:
        raise NotImplementedError

    def _new_orbit(self) -> Orbit:
        raise NotImplementedError

    @cached_property
    def _orbit(self) -> Orbit:
        return self._new_orbit()

    def _signs(self, a: int, b: int) -> bytes:
        """Return the sign plus 1 of each term with `a \\le n < b`; of a vector, the least."""
        return self._orbit.signs(a, b)

    def __getitem__(self, key: Any) -> Any:
        if not isinstance(key, slice):
            return self[key : index(key) + 1][0]
        if key.stop is None:
            raise ValueError("the sequence is infinite: give the end of the slice")
        a = self._start if key.start is None else index(key.start)
        if a < self._start:
            raise IndexError(f"there is no term at {a}: the sequence starts at {self._start}")
        step = 1 if key.step is None else index(key.step)
        if step < 1:
            raise ValueError("the step of a slice must be positive")
        return self._terms(a, max(a, index(key.stop)))[::step]

    def __iter__(self) -> Any:
        n = self._start
        while True:
            yield self[n]
            n += 1

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in self.__dict__.items() if key != "_orbit"}
