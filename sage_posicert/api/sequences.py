"""What scalar and vector sequences share. Each wraps a record of the kernel."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import count, islice
from typing import Any, cast

from ..kernel.claims import Claim
from ..kernel.recurrences import Recurrence
from ..kernel.results import Disproved, Open
from ..reading.numbers import read_integer
from ..render.origins import described
from ..render.plots import plot_sequence
from ..runtime.sagemath import Field
from ..search.deciding import Attempt
from .running import decide
from .wrappers import Wrapper, unwrap

_FIRST_LOOK = 200  # terms with which ``in`` compares, before it tries a proof
_MEMBERSHIP = 5.0  # seconds for that proof


class RecurrentSequence(Wrapper):
    """A sequence that can be indexed and drawn."""

    @property
    def _source(self) -> Any:
        """The record, which need not have its origin."""
        return self._data

    @property
    def start(self) -> int:
        """
        The first index.

        EXAMPLES::

            sage: from sage_posicert import PFiniteSequence
            sage: PFiniteSequence([2, -1], [1], start=3).start
            3
        """
        return self._source.start

    def base_ring(self) -> Field:
        """
        Return the field of the coefficients and the terms.

        EXAMPLES::

            sage: from sage_posicert import PFiniteSequence
            sage: PFiniteSequence([AA(2).sqrt(), -1], [1]).base_ring().degree()
            2
        """
        return self._source.field

    def plot(self, *indices: Any, **options: Any) -> Any:
        """
        Return a picture of the signs and the growth of the terms.

        Give a number of ``terms`` (default: 60), or the first and the last index as for Sage's
        ``plot``.

        EXAMPLES::

            sage: from sage_posicert import examples
            sage: examples.legendre(1/2).plot()  # needs sage.plot
            Graphics object consisting of ... graphics primitives
            sage: plot(examples.fibonacci(), (0, 10))  # needs sage.plot
            Graphics object consisting of ... graphics primitives
        """
        return plot_sequence(self._source, *indices, **options)

    def __getitem__(self, key: Any) -> Any:
        return self._source[key]

    def __call__(self, n: Any) -> Any:
        """
        Return a term: ``u(n)`` is ``u[n]``.

        EXAMPLES::

            sage: from sage_posicert import examples
            sage: examples.apery()(3)
            1445
        """
        return self[read_integer(n, "the index")]

    def __contains__(self, x: Any) -> bool:
        """
        Say whether ``x`` is a term. A "no" is proved; with no proof, a ``ValueError`` is raised.

        EXAMPLES::

            sage: from sage_posicert import examples
            sage: 8 in examples.fibonacci(), 6 in examples.fibonacci()
            (True, False)
        """
        if isinstance(self._source, Recurrence):
            if x in islice(self, _FIRST_LOOK):
                return True
            claim = Claim.everywhere("nonzero", [unwrap(cast(Any, self) - x)], False)
            outcome = decide(claim, partial(Attempt, algorithm=None), _MEMBERSHIP, False)
            if not isinstance(outcome, Open):
                return isinstance(outcome, Disproved)
        elif any(list(term) == list(x) for term in islice(self, _FIRST_LOOK)):
            return True
        raise ValueError(
            "it is not known whether that is a term: look in a slice such as u[0:1000], or give "
            "prove_nonzero more time"
        )

    def __length_hint__(self) -> int:
        """Stop ``list`` and ``tuple``, which ask this first. They would ignore a ``TypeError``."""
        raise ValueError(
            f"the sequence is infinite: take a slice such as u[{self.start}:{self.start + 10}]"
        )

    def __iter__(self) -> Iterator[Any]:
        return (self[n] for n in count(self.start))

    def _repr_(self) -> str:
        return described(self._data)
