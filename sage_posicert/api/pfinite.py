"""Sequences given by a linear recurrence with polynomial coefficients."""

from __future__ import annotations

from functools import partial
from typing import Any

from ..algebra.deriving import derive, require_no_gap
from ..algebra.guessing import guess
from ..algebra.operations import are_equal
from ..algebra.ore import operator
from ..algebra.recording import FIRST
from ..algebra.shortening import minimized
from ..kernel.recurrences import Recurrence
from ..reading.sequences import read_sequence
from ..render.notation import LATEX
from .arithmetic import Arithmetic
from .running import limited
from .sequences import RecurrentSequence
from .wrappers import wrap


class PFiniteSequence(Arithmetic):
    r"""
    The sequence with `\sum_i p_i(n) u(n+i) = \mathrm{rhs}(n)` for all ``n >= valid_from``.

    INPUT:

    - ``recurrence`` -- the list ``[p_0, ..., p_d]``, text, an operator in the shift, a symbolic
      equation, or a sequence of Sage or of ore_algebra; or a sum, a generating function, a closed
      form or a system of recurrences, from which the recurrence is derived with a proof
    - ``initial_values`` -- ``u(start), u(start + 1), ...``; values beyond those that are needed
      are checked against the recurrence
    - ``start`` -- the first index (default: 0, or the first that comes with a value)
    - ``valid_from`` -- the first `n` at which the recurrence holds (default: ``start``)
    - ``rhs`` -- the right-hand side (default: 0)
    - ``timeout`` -- seconds for reading and deriving, or ``None``
    - ``progress`` -- show a progress bar after two seconds

    EXAMPLES::

        sage: from sage_posicert import PFiniteSequence
        sage: n = polygen(QQ, 'n')
        sage: u = PFiniteSequence([-4*n - 2, n + 2], [1])
        sage: u[0:6], u[10]
        ([1, 1, 2, 5, 14, 42], 16796)
        sage: PFiniteSequence("a(n) = Sum_{k=0..n} binomial(n,k)^3")[0:5]
        [1, 2, 10, 56, 346]
    """

    def __init__(
        self,
        recurrence: Any,
        initial_values: Any = None,
        start: Any = None,
        valid_from: Any = None,
        rhs: Any = 0,
        *,
        timeout: Any = 60,
        progress: bool = True,
    ) -> None:
        if isinstance(recurrence, RecurrentSequence):
            raise TypeError("this is a sequence already: use it as it is, with no initial values")
        work = partial(recurrence_of, recurrence, initial_values, start, valid_from, rhs)
        brief = _is_small(recurrence) and _is_small(
            [initial_values, [rhs] if type(rhs) is int else rhs]
        )
        self._data = limited(work, timeout, progress, brief=brief)

    def order(self) -> int:
        """
        Return the order of the recurrence.

        EXAMPLES::

            sage: from sage_posicert import examples
            sage: examples.apery().order()
            2
        """
        return int(self._source.order())

    def minimized(self) -> PFiniteSequence:
        """
        Return the same sequence, with the shortest recurrence that guessing finds.

        The new recurrence is proved, not only guessed. One of lower order and very high degree can
        be missed.

        EXAMPLES::

            sage: from sage_posicert import PFiniteSequence
            sage: u = PFiniteSequence([6, -5, 1], [1, 2])
            sage: u.minimized().order(), u.minimized()[0:4]
            (1, [1, 2, 4, 8])
        """
        w = minimized(self._source)
        return self if w is self._source else self._made(w, FIRST)

    @staticmethod
    def guess(terms: Any, start: Any = 0) -> PFiniteSequence:
        """
        Return the sequence with a recurrence that is guessed from its first terms.

        The recurrence is a hypothesis, and every result about the sequence says so. Order `r` and
        degree `d` need `(r + 1)(d + 2) + 2` terms.

        EXAMPLES::

            sage: from sage_posicert import PFiniteSequence
            sage: PFiniteSequence.guess([binomial(2*k, k) for k in range(12)])
            Sequence with (n + 1)*u(n+1) = 2*(2*n + 1)*u(n) for n >= 0, u(0) = 1
            (the recurrence is a hypothesis: it was guessed from terms)
        """
        return wrap(PFiniteSequence, guess(terms, start))

    def operator(self, algebra: Any = None) -> Any:
        """
        Return the recurrence as a Sage ``OrePolynomial``, or as an element of ``algebra``.

        That may come from ore_algebra. A right-hand side is removed by raising the order.

        EXAMPLES::

            sage: from sage_posicert import examples
            sage: examples.motzkin().operator()
            (n + 4)*Sn^2 + (-2*n - 5)*Sn - 3*n - 3
        """
        return operator(self._source, algebra)

    def __eq__(self, other: object) -> bool:
        """
        Say whether two sequences have the same indices and the same terms.

        A number or an expression in the index is compared with every term.

        EXAMPLES::

            sage: from sage_posicert import PFiniteSequence
            sage: PFiniteSequence([6, -5, 1], [1, 2]) == PFiniteSequence([2, -1], [1])
            True
            sage: u = PFiniteSequence("n!")
            sage: u - u == 0
            True
        """
        try:
            v = None if isinstance(other, str) else self._operand(other)
        except (TypeError, ValueError):
            v = None
        return NotImplemented if v is None else are_equal(self._source, v.value)

    def __hash__(self) -> int:
        return hash((self.start, self._source.signs(self.start, self.start + 16)))

    def _latex_(self) -> str:
        return LATEX.sequence(self._source) + r"\quad \text{(guessed)}" * self._source.guessed


def _is_small(rows: Any) -> bool:
    """Say whether ``rows`` is a short list of short lists of short integers of Python."""
    return (
        type(rows) is list
        and len(rows) < 100
        and all(type(row) is list and len(row) < 100 for row in rows)
        and all(type(x) is int and x.bit_length() < 1000 for row in rows for x in row)
    )


def recurrence_of(*arguments: Any, past_poles: bool = False) -> Recurrence:
    """Read the arguments of ``PFiniteSequence``, and derive the recurrence if there is need."""
    read = read_sequence(*arguments)
    if isinstance(read, Recurrence):
        return read
    u = derive(*read)
    if read.start is None and not past_poles:
        require_no_gap(u)
    return u
