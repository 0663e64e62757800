r"""
The proof that the generating function `F` of a sequence satisfies `P(z, F) = 0`.

**Lemma.** Let `F_0` be the first `K` terms of `F`. If `\partial_Y P(z, F_0)` has a valuation `v <
K` and `P(z, F_0)` has one of at least `K + v`, then by Hensel's lemma `P` has a simple root `Y =
F_0 + O(z^K)`. If the simple roots of `P` solve the differential equation of `F`, and `K` terms
determine a solution, then `Y = F`.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..runtime.deadline import tick
from ..runtime.sagemath import QQ, Poly, PolynomialRing
from .fields import ring
from .polynomials import shifted
from .recurrences import Recurrence


def series(u: Recurrence, K: int) -> Poly:
    """Return ``K`` terms of the generating function, which starts at the first regular index."""
    return ring(QQ)(u[u.regular_from : u.regular_from + K])


def hensel_valuation(u: Recurrence, P: Sequence[Poly], K: int) -> int | None:
    """Return the `v` of the lemma, if ``K`` terms meet it; ``P[j]`` is the coefficient of `Y^j`."""
    F = series(u, K)
    value = slope = F.parent().zero()
    for c in reversed(P):
        tick()
        value, slope = (value * F + c).truncate(2 * K), (slope * F + value).truncate(K)
    return int(slope.valuation()) if slope and not value.truncate(K + slope.valuation()) else None


def has_root(u: Recurrence, P: Sequence[Poly], K: int) -> bool:
    """Test the hypothesis of Hensel's lemma."""
    return hensel_valuation(u, P, K) is not None


def solves_equation(u: Recurrence, coefficients: Sequence[Poly]) -> bool:
    r"""
    Say whether the simple roots `Y` of `P` solve the differential equation of the series of ``u``.

    With `\theta = z \, d/dz`, that is `\sum_i z^{d-i} p_i(\theta + s - i) Y = E`, where `s` is the
    first regular index and `E` comes from the first `d` terms.
    """
    R, d, s = ring(QQ), u.order(), u.regular_from
    P = PolynomialRing(R, "Y")(list(coefficients))
    z, slope = R.gen(), P.derivative()

    def in_z(f: Any) -> Any:
        return P.parent()([c.derivative() for c in f.list()])

    def theta(f: Any) -> Any:  # times the slope
        return (in_z(f) * slope - f.derivative() * in_z(P)) * z

    p = [shifted(c, s - i) for i, c in enumerate(u.coefficients)]
    first = u[s : s + d]
    E = sum((c(k) * first[k] * z ** (d - i + k) for i, c in enumerate(p) for k in range(i)), R(0))
    # Both of these are numerators over slope^(2j).
    total, power = -P.parent()(E), P.parent().gen()
    for j in range(max(c.degree() for c in p) + 1):
        tick()
        if j:
            total *= slope * slope
            power = theta(power) * slope - 2 * (j - 1) * power * theta(slope)
        total += power * R([c[j] for c in reversed(p)])
    # P has no factor in z alone, or else this is merely too strict.
    while total.degree() >= P.degree():
        tick()
        quotient, rest = total.leading_coefficient().quo_rem(P.leading_coefficient())
        if rest:
            return False
        total -= (P * quotient).shift(total.degree() - P.degree())
    return not total
