"""What scalar and vector sequences share. Each wraps a record of the kernel."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from typing import Any

from ..render.notation import sequence_repr
from ..render.plots import plot_sequence
from ..runtime.sagemath import Field
from .wrappers import Wrapper


class RecurrentSequence(Wrapper):
    """A sequence that can be indexed and drawn."""

    @property
    def start(self) -> int:
        """
        The first index.

        EXAMPLES::

            sage: from sage_posicert import PFiniteSequence
            sage: PFiniteSequence([2, -1], [1], start=3).start
            3
        """
        return self._data.start

    def base_ring(self) -> Field:
        """
        Return the field of the coefficients and the terms.

        EXAMPLES::

            sage: from sage_posicert import PFiniteSequence
            sage: PFiniteSequence([AA(2).sqrt(), -1], [1]).base_ring().degree()
            2
        """
        return self._data.field

    def plot(self, terms: Any = 60, **options: Any) -> Any:
        """
        Return a picture of the signs and the growth of the first terms.

        EXAMPLES::

            sage: from sage_posicert import examples
            sage: examples.legendre(1/2).plot()  # needs sage.plot
            Graphics object consisting of ... graphics primitives
        """
        return plot_sequence(self._data, terms, **options)

    def __getitem__(self, key: Any) -> Any:
        return self._data[key]

    def __iter__(self) -> Iterator[Any]:
        return (self[n] for n in count(self.start))

    def _repr_(self) -> str:
        return sequence_repr(self._data)
