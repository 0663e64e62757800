"""Sequences given by a linear recurrence with polynomial coefficients."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .._sage import Number, Poly
from .arithmetic import Arithmetic
from .base import RecurrentSequence, Rows
from .consistency import check_values
from .fields import embed, embed_polynomial, field_for, sign
from .polynomials import past_roots, shifted
from .terms import Orbit, Step


class PFiniteSequence(Arithmetic, RecurrentSequence):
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

    EXAMPLES::

        sage: from sage_posicert import PFiniteSequence
        sage: n = polygen(QQ, 'n')
        sage: u = PFiniteSequence([-4*n - 2, n + 2], [1])
        sage: u[0:6], u[10]
        ([1, 1, 2, 5, 14, 42], 16796)
    """

    _coefficients: tuple[Poly, ...]
    _rhs: Poly
    _values: tuple[Number, ...]
    _valid_from: int

    def __init__(
        self,
        recurrence: Any,
        initial_values: Any = None,
        start: Any = None,
        valid_from: Any = None,
        rhs: Any = 0,
    ) -> None:
        from .reading import read_definition

        self._define(**read_definition(recurrence, initial_values, start, valid_from, rhs))

    @classmethod
    def _new(cls, *args: Any, **options: Any) -> PFiniteSequence:
        """Return the sequence with data that are already exact; see :meth:`_define`."""
        self = cls.__new__(cls)
        self._define(*args, **options)
        return self

    def _define(
        self,
        coefficients: Sequence[Poly],
        values: Sequence[Number],
        start: int,
        valid_from: int | None = None,
        rhs: Poly | None = None,
        name: str = "u",
        variable: str = "n",
        guessed: bool = False,
        offset: int = 0,
    ) -> None:
        """
        Check that the data define one sequence, and keep the values that are needed.

        ``offset`` is for messages only: the user wrote the lowest term as ``u(n + offset)``.
        """
        polynomials = [*coefficients, coefficients[0].parent().zero() if rhs is None else rhs]
        self._field = field = field_for([*(p[0] for p in polynomials), *values])
        *coefficients, self._rhs = (embed_polynomial(p, field) for p in polynomials)
        while coefficients and not coefficients[-1]:
            coefficients.pop()
        if not coefficients:
            raise ValueError("the recurrence is zero: give at least one nonzero coefficient")
        self._coefficients = tuple(coefficients)
        self._start = int(start)
        self._valid_from = self._start if valid_from is None else int(valid_from)
        self._name, self._variable, self._guessed = name, variable, guessed
        if self._valid_from < self._start:
            raise ValueError(
                f"valid_from = {valid_from} is before start = {start}: the recurrence would use "
                "terms that do not exist"
            )
        self._regular_from = past_roots(coefficients[-1], self._valid_from)
        values = [embed(x, field) for x in values]
        check_values(self, values, offset)
        self._values = tuple(values[: self._regular_from + self.order() - self._start])

    def order(self) -> int:
        """
        Return the order of the recurrence.

        EXAMPLES::

            sage: from sage_posicert import examples
            sage: examples.apery().order()
            2
        """
        return len(self._coefficients) - 1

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
        from .shortening import minimized

        return minimized(self)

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
        from .guessing import guess

        return guess(terms, start)

    def operator(self, algebra: Any = None) -> Any:
        """
        Return the recurrence as a Sage ``OrePolynomial``, or as an element of ``algebra``.

        That may come from ore_algebra. A right-hand side is removed by raising the order.

        EXAMPLES::

            sage: from sage_posicert import examples
            sage: examples.motzkin().operator()
            (n + 4)*Sn^2 + (-2*n - 5)*Sn - 3*n - 3
        """
        from .foreign import operator

        return operator(self, algebra)

    def __eq__(self, other: object) -> bool:
        """
        Say whether two sequences have the same indices and the same terms.

        EXAMPLES::

            sage: from sage_posicert import PFiniteSequence
            sage: PFiniteSequence([6, -5, 1], [1, 2]) == PFiniteSequence([2, -1], [1])
            True
        """
        from .operations import are_equal

        return are_equal(self, other) if isinstance(other, PFiniteSequence) else NotImplemented

    def __hash__(self) -> int:
        return hash((self._start, self._signs(self._start, self._start + 16)))

    def _is_constant(self) -> bool:
        """Say whether the recurrence is homogeneous with constant coefficients."""
        return not self._rhs and all(p.degree() < 1 for p in self._coefficients)

    def _system(self) -> tuple[Rows, Poly]:
        """Return the companion matrix. It describes the sequence only if ``rhs`` is zero."""
        *lower, lead = self._coefficients
        zero, d = lead.parent().zero(), len(lower)
        rows = [[lead if j == i else zero for j in range(d)] for i in range(1, d)]
        return [*rows, [-p for p in lower]][:d], lead

    def _new_orbit(self) -> Orbit:
        *lower, lead = self._coefficients
        n, rhs = self._regular_from, self._rhs
        if lower:
            step = Step([[*(-p for p in lower), rhs]], lead)
            return Orbit(step, n, self._values[n - self._start :], 1)
        step = Step([[lead.parent().zero(), shifted(rhs, 1)]], shifted(lead, 1))
        return Orbit(step, n, [rhs(n) / lead(n)], 1)

    def _terms(self, a: int, b: int) -> list[Number]:
        given = list(self._values[a - self._start : b - self._start])
        return given + [x for (x,) in self._orbit.values(a + len(given), b)]

    def _signs(self, a: int, b: int) -> bytes:
        given = self._values[a - self._start : max(a, b) - self._start]
        head, a = bytes(sign(x) + 1 for x in given), a + len(given)
        return head + self._orbit.signs(a, b) if a < b else head

    def _repr_(self) -> str:
        from .printing import sequence_repr

        return sequence_repr(self)

    def _latex_(self) -> str:
        from .printing import LATEX

        return LATEX.sequence(self) + r"\quad \text{(guessed)}" * self._guessed
