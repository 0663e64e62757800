"""Sequences given by a linear recurrence with polynomial coefficients."""

from __future__ import annotations

from typing import Any

from ..algebra.deriving import derive
from ..algebra.guessing import guess
from ..algebra.operations import are_equal
from ..algebra.ore import operator
from ..algebra.shortening import minimized
from ..kernel.recurrences import Recurrence
from ..reading.sequences import read_sequence
from ..render.notation import LATEX
from .arithmetic import Arithmetic
from .running import limited
from .sequences import RecurrentSequence
from .wrappers import unwrap, wrap


class PFiniteSequence(Arithmetic):
    r"""
    The sequence with `\sum_i p_i(n) u(n+i) = \mathrm{rhs}(n)` for all ``n >= valid_from``.

    INPUT:

    - ``recurrence`` -- the list ``[p_0, ..., p_d]``, text, an operator in the shift, a symbolic
      equation, or a sequence of Sage or of ore_algebra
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

        def work() -> Recurrence:
            read: Any = read_sequence(recurrence, initial_values, start, valid_from, rhs)
            return read if isinstance(read, Recurrence) else derive(read.definition, read.start)

        self._data = limited(work, timeout, progress)

    def order(self) -> int:
        """
        Return the order of the recurrence.

        EXAMPLES::

            sage: from sage_posicert import examples
            sage: examples.apery().order()
            2
        """
        return int(self._data.order())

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
        return self._wrap(minimized(self._data))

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
        return operator(self._data, algebra)

    def __eq__(self, other: object) -> bool:
        """
        Say whether two sequences have the same indices and the same terms.

        EXAMPLES::

            sage: from sage_posicert import PFiniteSequence
            sage: PFiniteSequence([6, -5, 1], [1, 2]) == PFiniteSequence([2, -1], [1])
            True
        """
        if not isinstance(other, PFiniteSequence):
            return NotImplemented
        return are_equal(self._data, unwrap(other))

    def __hash__(self) -> int:
        return hash((self.start, self._data.signs(self.start, self.start + 16)))

    def _latex_(self) -> str:
        return LATEX.sequence(self._data) + r"\quad \text{(guessed)}" * self._data.guessed
