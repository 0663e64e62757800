"""
Sequences as values: the operators and methods for the closure properties.

The work is done by modules that build a ``PFiniteSequence``, so they are imported on use.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, cast

from .base import RecurrentSequence

if TYPE_CHECKING:
    from .pfinite import PFiniteSequence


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

    @property
    def _scalar(self) -> PFiniteSequence:
        return cast("PFiniteSequence", self)

    def _operand(self, other: Any) -> PFiniteSequence:
        from .operands import as_sequence

        return as_sequence(other, self._start, self._variable)

    def __add__(self, other: Any) -> PFiniteSequence:
        from .operations import add

        return add(self._scalar, self._operand(other))

    __radd__ = __add__

    def __sub__(self, other: Any) -> PFiniteSequence:
        from .operations import add

        return add(self._scalar, self._operand(other), -1)

    def __rsub__(self, other: Any) -> PFiniteSequence:
        return -(self - other)

    def __pos__(self) -> PFiniteSequence:
        return self._scalar

    def __neg__(self) -> PFiniteSequence:
        from .operations import scaled

        return scaled(self._scalar, -self._field.one())

    def __mul__(self, other: Any) -> PFiniteSequence:
        from .operations import multiply

        return multiply(self._scalar, self._operand(other))

    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> PFiniteSequence:
        from .operations import multiply, reciprocal

        divisor = self._operand(other)
        return multiply(self._scalar, reciprocal(divisor, max(self._start, divisor._start)))

    def __rtruediv__(self, other: Any) -> PFiniteSequence:
        return self**-1 * other

    def __pow__(self, exponent: Any) -> PFiniteSequence:
        from .numbers import read_integer
        from .operations import power

        return power(self._scalar, int(read_integer(exponent, "the exponent")))

    def shift(self, k: Any = 1) -> PFiniteSequence:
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
        from .numbers import read_integer
        from .operations import subsequence

        return subsequence(self._scalar, 1, int(read_integer(k, "the shift")))

    def subsequence(self, l: Any, q: Any = 0) -> PFiniteSequence:  # noqa: E741
        """
        Return the sequence of the `u(ln + q)`, for integers `l > 0` and `q`.

        It starts with the first of these terms that exists, but gains no negative index.

        EXAMPLES::

            sage: from sage_posicert import examples
            sage: examples.fibonacci().subsequence(2, 1)[0:5]
            [1, 2, 5, 13, 34]
        """
        from .numbers import read_integer
        from .operations import subsequence

        stride, offset = int(read_integer(l, "l")), int(read_integer(q, "q"))
        if stride < 1:
            raise ValueError(f"l = {stride} gives no subsequence: give an integer l >= 1")
        return subsequence(self._scalar, stride, offset)

    def partial_sums(self) -> PFiniteSequence:
        """
        Return the sequence of the sums ``u(start) + ... + u(n)``.

        EXAMPLES::

            sage: from sage_posicert import examples
            sage: examples.fibonacci().partial_sums()[0:7]
            [0, 1, 2, 4, 7, 12, 20]
        """
        from .operations import partial_sums

        return partial_sums(self._scalar)

    def cauchy_product(self, other: Any) -> PFiniteSequence:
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
        from .cauchy import cauchy_product

        return cauchy_product(self._scalar, self._operand(other))
