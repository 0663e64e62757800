"""The proof that a generating function satisfies an algebraic equation."""

from __future__ import annotations

from itertools import zip_longest
from typing import Any

from .checks import require
from .matrices import dot
from .polynomials import ONE, ZERO, Poly, horner, n, poly, sign
from .sequences import Sequence


def require_algebraic(u: Sequence, P: list[Poly], K: int) -> int:
    """
    Require P(z, F) = 0 for F = u(s) + u(s+1) z + ..., where s = u.regular; P[j] goes with Y^j.

    By Hensel's lemma a simple root of P starts with K terms of F. It is F if it solves the equation
    sum z^(d-i) p_i(theta + s - i) Y = E that the recurrence gives, with theta = z d/dz.
    Return the valuation of dP/dY at F.
    """

    def mul(a: list[Poly], b: list[Poly]) -> list[Poly]:
        return [
            dot(a, ([ZERO] * len(a) + b + [ZERO] * len(a))[k + len(a) :: -1])
            for k in range(len(a + b) - 1)
        ]

    def minus(a: list[Poly], b: list[Poly], c: Any = 1) -> list[Poly]:
        return [x - y * c for x, y in zip_longest(a, b, fillvalue=ZERO)]

    def in_y(a: list[Poly]) -> list[Poly]:
        return [c * j for j, c in enumerate(a)][1:]

    def theta(a: list[Poly]) -> list[Poly]:  # times the slope
        in_z, of_P = ([n * c.derivative() for c in f] for f in (a, P))
        return minus(mul(in_z, slope), mul(in_y(a), of_P))

    s, d, slope = u.regular, u.d, in_y(P)
    terms = [u.term(s + k) for k in range(K)]
    value, derivative = (poly(horner(f, poly(horner(terms, n)))) for f in (P, slope))
    require(not u.rhs and derivative and derivative.valuation() < K, "the root of P is simple")
    require(not value or value.valuation() >= K + derivative.valuation(), "P has a root like F")
    p = [c.shift(s - i) for i, c in enumerate(u.L)]
    E = sum((c(k) * terms[k] * n ** (d - i + k) for i, c in enumerate(p) for k in range(i)), ZERO)
    total, power = [-E], [ZERO, ONE]  # numerators over slope^(2j)
    for j in range(max(c.degree for c in p) + 1):
        if j:
            total = mul(mul(total, slope), slope)
            power = minus(mul(theta(power), slope), mul(power, theta(slope)), 2 * j - 2)
        total = minus(total, power, -poly(horner([c[j] for c in reversed(p)], n)))
    while not sign(P[-1][P[-1].degree]):
        P = P[:-1]
    while len(total) >= len(P):
        top = total.pop()
        total = minus([c * P[-1] for c in total], [ZERO] * (len(total) + 1 - len(P)) + P[:-1], top)
    require(not any(total), "the roots of P satisfy the recurrence")
    return derivative.valuation()
