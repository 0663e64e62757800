r"""
Cones at any order, from repeated differences `f_{i+1}(n) = f_i(n+1) - \rho_i(n) f_i(n)`.

Divide the operator by `S - \rho_0`, the quotient by `S - \rho_1`, and so on. If no `\rho_i` is
negative and no remainder is positive, then `f_0, \dots, f_{d-1} \ge 0` is invariant.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice, product

from ...kernel.fields import sign
from ...kernel.quotients import Unknown
from ...runtime.deadline import tick
from ...runtime.sagemath import QQ
from .forms import Form, earlier, minus
from .ledger import Ledger
from .rational import Rational
from .ratios import Ratios

_EXPONENTS = ("1", "1/2", "3/2", "2", "3")  # a factor 1 - k/n, for roots that meet at an end
_CENTRES = (1, 8, -4)
_BRANCHES = 4


class Chains:
    """The chains in the ``window`` of a sequence whose terms are not negative."""

    def __init__(self, ledger: Ledger, ratios: Ratios, window: list[Unknown]) -> None:
        self.ledger, self.ratios, self.first = ledger, ratios, window[0]
        self._samples = list(ledger.weights.samples)
        n = ratios.n
        self._dampers = [(n + b - QQ(k)) / (n + b) for k, b in product(_EXPONENTS, _CENTRES)]

    def _is_below(self, operator: list[Rational], rho: Rational) -> bool:
        """Say whether at the samples ``rho`` is not negative and its remainder not positive."""
        tick()
        for i, (n, x) in enumerate(self._samples):
            with suppress(ZeroDivisionError):
                rest = 0
                for j, p in reversed(list(enumerate(operator))):
                    rest = p(n, x) + rest * rho(n + j, x)
                if sign(rest) > 0 or sign(rho(n, x)) < 0:
                    self._samples.insert(0, self._samples.pop(i))
                    return False
        return True

    def _guesses(self, operator: list[Rational], wanted: Sequence[Rational]) -> Iterator[Rational]:
        d, ratios = len(operator) - 1, self.ratios
        mean, growth = -operator[-2] / d, ratios.monomial(ratios.slope)
        limit = mean.coefficient(ratios.slope) if mean.degree() <= ratios.slope else mean
        bases = [*wanted, self.ledger.one, limit * growth, mean, mean * d, mean * d / 2]
        bases = list(dict.fromkeys(filter(None, [*bases, *ratios.guesses(0)])))
        yield self.ledger.one * 0
        yield from (*bases, *ratios.interpolants(1))
        yield from (base * damper for damper in self._dampers for base in bases)

    def _next(
        self, operator: list[Rational], f: Form, wanted: Sequence[Rational]
    ) -> Iterator[tuple[list[Rational], Form]]:
        """Yield a quotient with the next difference, which starts out not negative."""
        for rho in self._guesses(operator, wanted):
            if self._is_below(operator, rho):
                g = minus(earlier(f, -1), f, rho.shifted(self.first[2]))
                if self.ledger.signs_at(g, self.ledger.N - 1) <= {0, 1}:
                    quotient = operator[-1:]
                    for j in reversed(range(1, len(operator) - 1)):
                        quotient.insert(0, operator[j] + quotient[0] * rho.shifted(j))
                    yield quotient, g

    def _continued(
        self, operator: list[Rational], chain: list[Form], wanted: Sequence[Rational] = ()
    ) -> Iterator[list[Form]]:
        if len(operator) == 2:
            yield from [chain] * self._is_below(operator, self.ledger.one * 0)
            return
        for quotient, g in islice(self._next(operator, chain[-1], wanted), _BRANCHES):
            yield from islice(self._continued(quotient, [*chain, g]), 1)

    def found(self, wanted: Sequence[Rational] = ()) -> list[list[Form]]:
        """Return a few chains that pass the samples, if possible with a ``wanted`` first ratio."""
        one = self.ledger.one
        operator = [*(-c for c in self.ratios.c), one]
        return list(self._continued(operator, [{(self.first,): one}], wanted))
