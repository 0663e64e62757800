"""Laurent series of which finitely many terms are known: ball arithmetic for formal series."""

from __future__ import annotations

from collections.abc import Sequence

from ..runtime.deadline import tick
from ..runtime.sagemath import Number, Poly
from .records import Rejected


class NoSeries(Rejected):
    """A formula has no expansion at 0 with real algebraic coefficients."""


class Imprecise(NoSeries):
    """Too few terms of a series are known."""


class Laurent:
    """
    The series `t^{low} \\cdot digits(t) + O(t^{precision})`, whatever their further terms.

    ``digits`` has a constant term; or else it is zero, and ``low`` is the precision.
    """

    def __init__(self, digits: Poly, low: int, precision: int) -> None:
        digits = digits.truncate(max(precision - low, 0))
        zeros = int(digits.valuation()) if digits else precision - low
        self.digits, self.low, self.precision = digits.shift(-zeros), low + zeros, precision

    def require_terms(self, end: int) -> None:
        """Raise :class:`Imprecise` unless the terms before `t^{end}` are known."""
        if end > self.precision:
            raise Imprecise("too few terms of a series are known")

    def __getitem__(self, k: int) -> Number:
        self.require_terms(k + 1)
        return self.digits[k - self.low] if k >= self.low else self.digits.base_ring().zero()

    def __add__(self, other: Laurent) -> Laurent:
        low = min(self.low, other.low)
        digits = self.digits.shift(self.low - low) + other.digits.shift(other.low - low)
        return Laurent(digits, low, min(self.precision, other.precision))

    def __mul__(self, other: Laurent) -> Laurent:
        low = self.low + other.low
        known = min(self.precision - self.low, other.precision - other.low)
        product = self.digits.truncate(known) * other.digits.truncate(known)
        return Laurent(product, low, low + known)

    def derivative(self) -> Laurent:
        """Return the derivative in `t`."""
        digits = self.digits * self.low + self.digits.derivative().shift(1)
        return Laurent(digits, self.low - 1, self.precision - 1)

    def inverse(self) -> Laurent:
        """Return the reciprocal."""
        if not self.digits:
            raise Imprecise("a divisor, or the argument of a function, is zero")
        known = self.precision - self.low
        return Laurent(self.digits.inverse_series_trunc(known), -self.low, known - self.low)

    def terms_needed(self) -> int:
        """Return how many powers of a series without constant term matter to :meth:`inside`."""
        return -(-self.precision // self.low)

    def inside(self, coefficients: Sequence[Number]) -> Laurent:
        """Return `\\sum c_k f^k` for this series `f`, whose valuation must be positive."""
        f, total = self.digits.shift(self.low), self.digits.parent().zero()
        for k in reversed(range(len(coefficients))):
            tick()
            known = self.precision - k * self.low
            total = (total * f.truncate(known)).truncate(known) + coefficients[k]
        return Laurent(total, 0, self.precision)
