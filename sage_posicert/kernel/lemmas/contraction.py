r"""
The growth of a sequence whose generating function satisfies an algebraic equation `P(z, F) = 0`.

Scale `z` by `\mu`, write `F = T + H` with the first terms `T`, and let `\|f\|` be the sum of the
absolute coefficients. Let `v` be the valuation of `\partial_Y P(z, F)`. For any polynomials `a`,
`b` and `\ell`,

.. MATH:: z^v H = z^v (1 - a \ell) H - b P(z, T + H) + z^v a \ell H.

**Lemma.** If the right side has a norm below `y` whenever `\|H\| \le y`, then `\|H\| \le y`, by
induction on its terms. So `u_n = O(\mu^n)`. For `O(n!^\kappa \mu^n)`, all this is about
`u_n / n!^\kappa`.

The part that is linear in `H` is small if `a \ell + b z^{-v} \partial_Y P` is close to 1. Where `F`
crosses another branch, `\partial_Y P` vanishes; there `\ell H` serves, which the recurrence makes
small if `\ell` is close to its limit.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ...runtime.deadline import tick
from ...runtime.sagemath import QQ, ZZ, Number, Poly
from ..algebraic import hensel_valuation, solves_equation
from ..fields import ring
from ..growth import Growth
from ..polynomials import signs_from
from ..records import Many, require
from ..recurrences import Recurrence
from .rescaled import rescaled_recurrence

MAX_TERMS = 10**4
POWERS = range(-20, 21)


def over_factorials(u: Recurrence, kappa: Number) -> Recurrence:
    r"""Return a tail of `u_n / n!^\kappa`, for a homogeneous recurrence."""
    if not kappa:
        return u
    step, s, kappa = ring(QQ)([1, 1]), max(u.regular_from, 0), int(QQ(kappa))
    L = rescaled_recurrence(u.coefficients, step ** max(kappa, 0), step ** max(-kappa, 0))
    values = [u[m] / ZZ(m).factorial() ** kappa for m in range(s, s + u.order())]
    return Recurrence.of(L, values, s)


def norm(f: Poly) -> Number:
    """Return the sum of the absolute values of the coefficients."""
    return sum(map(abs, f.numerator().list())) / QQ(f.denominator())


def rounded_terms(u: Recurrence, mu: Number, terms: int, bits: int) -> Poly:
    """Return the first terms of the scaled generating function, rounded down to ``bits`` bits."""
    scale, digits = QQ(2**bits), []
    for x in u[u.regular_from : u.regular_from + terms]:
        digits.append((x * scale).floor())
        scale /= mu
    return ring(QQ)(digits) / 2**bits


def around(P: Sequence[Poly], mu: Number, T: Poly) -> list[Poly]:
    """Return the coefficients of the powers of `H` in `P(z / \\mu, T + H)`."""
    C = [c(T.parent().gen() / mu) + 0 * T for c in P]
    for i in range(len(C)):
        for j in reversed(range(i, len(C) - 1)):
            tick()
            C[j] += C[j + 1] * T
    return C


@dataclass(frozen=True, eq=False)
class Contraction(Growth):
    r"""
    ``K`` terms prove the equation, and `T` has ``terms`` terms, which are rounded to ``bits`` bits.

    ``limit`` is `\ell`. After `T`, the scaled recurrence differs from it by at most ``slack``.
    """

    mu: Number
    P: Sequence[Poly]
    K: int
    terms: int
    bits: int
    a: Poly
    b: Poly
    limit: Poly
    slack: Poly
    y: Number
    kappa: Number = QQ(0)

    tag = "contraction"
    shape = {
        "mu": "number",
        "P": Many("polynomial", 33, 2),
        "K": range(1, MAX_TERMS + 1),
        "terms": range(1, MAX_TERMS + 1),
        "bits": range(1, 4097),
        **dict.fromkeys(("a", "b", "limit", "slack"), "polynomial"),
        "y": "number",
        "kappa": "number",
    }

    def check(self, u: Any) -> None:
        polynomials = (*self.P, self.a, self.b, self.limit, self.slack)
        require(
            isinstance(u, Recurrence)
            and not u.rhs
            and u.field is QQ
            and all(x.is_rational() for p in polynomials for x in p.list())
            and all(x.is_rational() and QQ(x) > 0 for x in (self.mu, self.y))
            and self.kappa in POWERS
            and u.order() <= self.K <= self.terms,
            "the recurrence is homogeneous, all is rational, mu and y are positive, and T is long",
        )
        *P, a, b, limit, slack = (ring(QQ)([QQ(x) for x in p.list()]) for p in polynomials)
        mu, y, d, u = QQ(self.mu), QQ(self.y), u.order(), over_factorials(u, self.kappa)
        limit, v = limit.truncate(d + 1), hensel_valuation(u, P, self.K)
        require(v is not None and solves_equation(u, P), "the generating function is a root of P")
        lead, first = u.coefficients[-1], u.regular_from + self.terms - d
        require(
            not a
            or all(
                -1
                not in signs_from(
                    (slack[k] * lead) ** 2 - (p / mu**k - limit[k] * lead) ** 2, first
                )
                for k, p in enumerate(reversed(u.coefficients))
            ),
            "the recurrence stays near its limit",
        )
        T, error = rounded_terms(u, mu, self.terms, self.bits), QQ((self.terms, 2**self.bits))
        C, rest = [b * c for c in around(P, mu, T)], 1 - a * limit
        C[1] -= rest.shift(v or 0)
        last = norm(T.shift(d - self.terms)) + error
        image = sum(norm(c) * (y + error) ** j for j, c in enumerate(C)) + norm(rest) * error
        image += norm(a) * (norm(slack) * (y + last) + norm(limit) * last)
        require(image < y, "the equation keeps the tail of the series in a ball")
