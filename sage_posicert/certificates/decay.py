r"""
Sequences that lack a geometric solution `\lambda^n` of their recurrence.

No inequality that is stable under a change of the initial values can prove these positive. The
exact input is an algebraic equation `P(z, F) = 0` of the generating function.

**Lemma.** Let `F_0` be the first `K` terms of `F`, and `c_j = z^{jK} \partial_Y^j P(z, F_0) / j!`
divided by the power of `z` in `c_1`. Let `H` be a nonzero polynomial, and
`\|\sum a_i z^i\| = \sum |a_i| R^i`. If, for some `r > 0`,

.. MATH:: \|H c_0\| + \|1 - H c_1\| r + \sum_{j \ge 2} \|H c_j\| r^j < r,

then `G \mapsto G - H \sum c_j G^j` contracts a ball, so `P` has a root `Y = F_0 + z^K G` of finite
norm. If the roots of `P` solve the differential equation of `F`, then `Y = F`. With `\lambda R \ge 1`
it follows that `u_n / \lambda^n \to 0`, and so that `u_n = \sum_k w_{n+k} / \lambda^{k+1}` for
`w_n = \lambda u_n - u_{n+1}`.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from .._deadline import tick
from .._sage import QQ, Number, Poly, PolynomialRing
from ..sequences.expressions import linear
from ..sequences.fields import ring, sign
from ..sequences.pfinite import PFiniteSequence
from ..sequences.polynomials import shifted
from .proof import Proof, Signs, is_homogeneous, require
from .reductions import OnePart


@dataclass(frozen=True, eq=False)
class Decay(OnePart):
    """`w_n` is ``root * u(n) - u(n+1)``, and ``P[j]`` is the coefficient of `Y^j`."""

    w: PFiniteSequence
    root: Number
    P: Sequence[Poly]
    K: int
    R: Number
    r: Number
    proof: Proof

    def check(self, u: Any) -> Signs:
        require(
            is_homogeneous(u)
            and all(p.base_ring() is QQ for p in (u._rhs, *self.P))
            and self.R.parent() is self.r.parent() is QQ,
            "the recurrence is homogeneous, and it and the algebraic equation are rational",
        )
        require(self.K >= u.order(), "K terms determine the sequence")
        require(self.R > 0 and sign(self.root * self.R - 1) >= 0, "the root is at least 1/R")
        norms = contraction_norms(u, self.P, self.K, self.R)
        require(
            norms and self.r > 0 and ring(QQ)(norms)(self.r) < self.r,
            "the algebraic equation has a root that converges on |z| = R",
        )
        require(solves_equation(u, self.P), "the algebraic function satisfies the recurrence")
        one = ring(self.root.parent()).one()
        require(linear(u, [self.root * one, -one]).equals(self.w), "w is the difference")
        signs = frozenset().union(*self.proof.check(self.w))
        require(not signs >= {-1, 1}, "the difference has one sign")
        return [signs]


def series(u: PFiniteSequence, K: int) -> Poly:
    """Return ``K`` terms of the generating function, which starts at the first regular index."""
    return ring(QQ)(u[u._regular_from : u._regular_from + K])


def contraction_norms(u: PFiniteSequence, P: Sequence[Poly], K: int, R: Number) -> list[Number]:
    """Return the norms in the lemma, or nothing if the `c_j` are not polynomials."""
    F, c = series(u, K), list(P)
    for i in range(len(c)):  # Taylor's expansion at F
        for j in reversed(range(i, len(c) - 1)):
            tick()
            c[j] += F * c[j + 1]
    if len(c) < 2 or not c[1].valuation() < K or c[0].valuation() < K + c[1].valuation():
        return []
    c = [p.shift((j - 1) * K - c[1].valuation()) for j, p in enumerate(c)]
    H = c[1].inverse_series_trunc(K)
    return [ring(QQ)([abs(x) for x in (H * p - int(j == 1)).list()])(R) for j, p in enumerate(c)]


def solves_equation(u: PFiniteSequence, coefficients: Sequence[Poly]) -> bool:
    r"""
    Say whether the simple roots `Y` of `P` solve the differential equation of the series of ``u``.

    With `\theta = z \, d/dz`, that is `\sum_i z^{d-i} p_i(\theta + s - i) Y = E`, where `s` is the
    first regular index and `E` comes from the first `d` terms.
    """
    R, d, s = ring(QQ), u.order(), u._regular_from
    P = PolynomialRing(R, "Y")(list(coefficients))
    z, slope = R.gen(), P.derivative()

    def in_z(f: Any) -> Any:
        return P.parent()([c.derivative() for c in f.list()])

    def theta(f: Any) -> Any:  # times the slope
        return (in_z(f) * slope - f.derivative() * in_z(P)) * z

    p = [shifted(c, s - i) for i, c in enumerate(u._coefficients)]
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
