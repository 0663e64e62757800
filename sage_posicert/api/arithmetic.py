"""Sequences as values: the operators and methods for the closure properties."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import Any, TypeVar

from ..algebra.cauchy import cauchy_product
from ..algebra.operands import expression, own_sequence
from ..algebra.operations import add, divide, multiply, negated, partial_sums, power, subsequence
from ..algebra.recording import FIRST, INDEX, SECOND, Step, recorded
from ..kernel.formulas import Formula, apply, number, symbol
from ..kernel.recurrences import Recurrence
from ..reading.numbers import read_integer
from .running import limited
from .sequences import RecurrentSequence

_SECONDS = 60  # to derive the recurrence of an operand that is text
_K = symbol("k")
_S = TypeVar("_S", bound="Arithmetic")


class Arithmetic(RecurrentSequence):
    """
    The operations of ``PFiniteSequence``.

    They are termwise, and the result starts where both operands exist. One operand may be a
    number, a formula in the index, or whatever else defines a sequence without further arguments.
    The result remembers how it was made, and a certificate about it proves those steps too.

    EXAMPLES::

        sage: from sage_posicert import examples
        sage: F, n = examples.fibonacci(), polygen(QQ, 'n')
        sage: (F.shift(1)^2 - F * F.shift(2))[0:6]
        [1, -1, 1, -1, 1, -1]
        sage: ((n + F) / (n + 1))[0:5]
        [0, 1, 1, 5/4, 7/5]
    """

    __array_ufunc__ = None  # NumPy's scalars defer to the reflected operators

    # Either of these two is set at first, and gives the other when that is asked for.
    @cached_property
    def _step(self) -> Step:
        return Step(self._data)

    @cached_property
    def _data(self) -> Recurrence:
        return recorded(self._step)

    @property
    def _source(self) -> Recurrence:
        return self._step.value

    def __getstate__(self) -> dict[str, Any]:
        return {"_data": self._data}

    def _made(self: _S, value: Recurrence, formula: Formula, *inputs: Step) -> _S:
        """Return ``value``, which is the formula in the inputs; by default, in this sequence."""
        result: _S = type(self).__new__(type(self))
        value = replace(value, name="w" if value.variable == "u" else "u", origin=None)
        result.__dict__["_step"] = Step(value, formula, inputs or (self._step,))
        return result

    def _operand(self, other: Any) -> Step:
        def work() -> Step:
            return sequence_in(other) or expression(other, self.start, self._source.variable)

        return limited(work, _SECONDS, True) if isinstance(other, str) else work()

    def _with(self: _S, other: Any, operation: Any, formula: Formula) -> _S:
        v = self._operand(other)
        return self._made(operation(self._source, v.value), formula, self._step, v)

    def __add__(self: _S, other: Any) -> _S:
        return self._with(other, add, apply("add", FIRST, SECOND))

    def __radd__(self: _S, other: Any) -> _S:
        return self._with(other, add, apply("add", SECOND, FIRST))

    def __sub__(self: _S, other: Any) -> _S:
        f = apply("add", FIRST, apply("neg", SECOND))
        return self._with(other, lambda u, v: add(u, v, -1), f)

    def __rsub__(self: _S, other: Any) -> _S:
        f = apply("add", SECOND, apply("neg", FIRST))
        return self._with(other, lambda u, v: negated(add(u, v, -1)), f)

    def __pos__(self: _S) -> _S:
        return self

    def __neg__(self: _S) -> _S:
        return self._made(negated(self._source), apply("neg", FIRST))

    def __mul__(self: _S, other: Any) -> _S:
        return self._with(other, multiply, apply("mul", FIRST, SECOND))

    def __rmul__(self: _S, other: Any) -> _S:
        return self._with(other, multiply, apply("mul", SECOND, FIRST))

    def __truediv__(self: _S, other: Any) -> _S:
        return self._with(other, divide, apply("div", FIRST, SECOND))

    def __rtruediv__(self: _S, other: Any) -> _S:
        return self._with(other, lambda u, v: divide(v, u), apply("div", SECOND, FIRST))

    def __pow__(self: _S, exponent: Any) -> _S:
        k = int(read_integer(exponent, "the exponent"))
        return self._made(power(self._source, k), apply("pow", FIRST, number(k)))

    def _section(self: _S, stride: int, offset: int) -> _S:
        index = INDEX if stride == 1 else apply("mul", number(stride), INDEX)
        f = apply("term", "0", _plus(index, offset))
        return self._made(subsequence(self._source, stride, offset), f)

    def shift(self: _S, k: Any = 1) -> _S:
        """
        Return the sequence of the `u(n + k)`.

        It starts at ``self.start - k``, but gains no negative index: terms that would move below
        0, or below a negative ``self.start``, are dropped.

        EXAMPLES::

            sage: from sage_posicert import examples
            sage: examples.apery().shift(2)[0:3]
            [73, 1445, 33001]
            sage: v = examples.apery().shift(-2)
            sage: v.start, v[2:5]
            (2, [1, 5, 73])
        """
        return self._section(1, int(read_integer(k, "the shift")))

    def subsequence(self: _S, l: Any, q: Any = 0) -> _S:  # noqa: E741
        """
        Return the sequence of the `u(ln + q)`, for integers `l > 0` and `q`.

        It starts with the first of these terms that exists, but gains no negative index.

        EXAMPLES::

            sage: from sage_posicert import examples
            sage: examples.fibonacci().subsequence(2, 1)[0:5]
            [1, 2, 5, 13, 34]
        """
        stride, offset = int(read_integer(l, "l")), int(read_integer(q, "q"))
        if stride < 1:
            raise ValueError(f"l = {stride} gives no subsequence: give an integer l >= 1")
        return self._section(stride, offset)

    def partial_sums(self: _S) -> _S:
        """
        Return the sequence of the sums ``u(start) + ... + u(n)``.

        EXAMPLES::

            sage: from sage_posicert import examples
            sage: examples.fibonacci().partial_sums()[0:7]
            [0, 1, 2, 4, 7, 12, 20]
        """
        f = apply("sum", "k", number(self.start), INDEX, apply("term", "0", _K))
        return self._made(partial_sums(self._source), f)

    def cauchy_product(self: _S, other: Any) -> _S:
        r"""
        Return the sequence of the `\sum_k u(k) v(n - k)`, over all the terms that exist.

        Its generating function is the product of the two, so it starts at ``u.start + v.start``.

        EXAMPLES::

            sage: from sage_posicert import PFiniteSequence
            sage: central = PFiniteSequence([[-2, -4], [1, 1]], [1])
            sage: central[0:5]
            [1, 2, 6, 20, 70]
            sage: central.cauchy_product(central)[0:5]
            [1, 4, 16, 64, 256]
        """
        v, rest = self._operand(other), apply("add", INDEX, apply("neg", _K))
        body = apply("mul", apply("term", "0", _K), apply("term", "1", rest))
        f = apply("sum", "k", number(self.start), _plus(INDEX, -v.value.start), body)
        return self._made(cauchy_product(self._source, v.value), f, self._step, v)


def _plus(f: Formula, c: int) -> Formula:
    return apply("add", f, number(c)) if c else f


def sequence_in(x: Any) -> Step | None:
    """Return ``x`` as a sequence, unless it is a number or an expression in the index."""
    if isinstance(x, Arithmetic):
        return x._step
    if isinstance(x, RecurrentSequence):
        raise TypeError(
            "the operand must be a PFiniteSequence, a number or an expression in the index, not a "
            f"{type(x).__name__}"
        )
    u = own_sequence(x)
    return None if u is None else Step(u)
