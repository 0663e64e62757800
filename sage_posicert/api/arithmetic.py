"""Sequences as values: the operators and methods for the closure properties."""

from __future__ import annotations

from typing import Any, TypeVar, cast

from ..algebra.cauchy import cauchy_product
from ..algebra.operands import as_sequence
from ..algebra.operations import add, divide, multiply, negated, partial_sums, power, subsequence
from ..kernel.recurrences import Recurrence
from ..reading.numbers import read_integer
from .sequences import RecurrentSequence
from .wrappers import unwrap

_S = TypeVar("_S", bound="Arithmetic")


class Arithmetic(RecurrentSequence):
    """
    The operations of ``PFiniteSequence``.

    They are termwise, and the result starts where both operands exist. One operand may be a
    number, or a rational function or hypergeometric term in the index.

    EXAMPLES::

        sage: from sage_posicert import examples
        sage: F, n = examples.fibonacci(), polygen(QQ, 'n')
        sage: (F.shift(1)^2 - F * F.shift(2))[0:6]
        [1, -1, 1, -1, 1, -1]
        sage: ((n + F) / (n + 1))[0:5]
        [0, 1, 1, 5/4, 7/5]
    """

    __array_ufunc__ = None  # NumPy's scalars defer to the reflected operators

    def _operand(self, other: Any) -> Recurrence:
        return operand(other, self.start, self._data.variable)

    def __add__(self: _S, other: Any) -> _S:
        return self._wrap(add(self._data, self._operand(other)))

    __radd__ = __add__

    def __sub__(self: _S, other: Any) -> _S:
        return self._wrap(add(self._data, self._operand(other), -1))

    def __rsub__(self: _S, other: Any) -> _S:
        return -(self - other)

    def __pos__(self: _S) -> _S:
        return self

    def __neg__(self: _S) -> _S:
        return self._wrap(negated(self._data))

    def __mul__(self: _S, other: Any) -> _S:
        return self._wrap(multiply(self._data, self._operand(other)))

    __rmul__ = __mul__

    def __truediv__(self: _S, other: Any) -> _S:
        return self._wrap(divide(self._data, self._operand(other)))

    def __rtruediv__(self: _S, other: Any) -> _S:
        return self**-1 * other

    def __pow__(self: _S, exponent: Any) -> _S:
        return self._wrap(power(self._data, int(read_integer(exponent, "the exponent"))))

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
        return self._wrap(subsequence(self._data, 1, int(read_integer(k, "the shift"))))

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
        return self._wrap(subsequence(self._data, stride, offset))

    def partial_sums(self: _S) -> _S:
        """
        Return the sequence of the sums ``u(start) + ... + u(n)``.

        EXAMPLES::

            sage: from sage_posicert import examples
            sage: examples.fibonacci().partial_sums()[0:7]
            [0, 1, 2, 4, 7, 12, 20]
        """
        return self._wrap(partial_sums(self._data))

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
        return self._wrap(cauchy_product(self._data, self._operand(other)))


def operand(x: Any, start: int, variable: str | None) -> Recurrence:
    """Return ``x`` as a sequence; unless it is one already, from ``start`` on."""
    if isinstance(x, Arithmetic):
        return cast(Recurrence, unwrap(x))
    if isinstance(x, (RecurrentSequence, list, tuple)):
        raise TypeError(
            "the operand must be a PFiniteSequence, a number or an expression in the index, not a "
            f"{type(x).__name__}"
        )
    return as_sequence(x, start, variable)
