"""The growth of a sequence whose generating function is algebraic."""

from __future__ import annotations

from fractions import Fraction
from math import factorial, prod

from ..algebraic import require_algebraic
from ..checks import Json, require
from ..evaluating import plainest
from ..laurent import sliced
from ..polynomials import ONE, Poly, n, poly, signs
from ..reading import integer, listed, number, polynomial
from ..registry import GROWTHS, lemma
from ..sequences import Sequence


def coefficient_sum(f: Poly) -> Fraction:
    return Fraction(sum(abs(c) for part in f.parts for c in part), f.den)


def over_factorials(u: Sequence, kappa: int) -> Sequence:
    """A tail of u(n) / n!^kappa, for a rational recurrence."""

    def written(p: Poly) -> list[str]:
        return [str(Fraction(c, p.den)) for part in p.parts for c in part] or ["0"]

    s, steps = max(u.regular, 0), [(n + j + 1) ** abs(kappa) for j in range(u.d)]
    L = [prod(steps[:i] if kappa > 0 else steps[i:], start=p) for i, p in enumerate(u.L)]
    values = (u.term(m) / Fraction(factorial(m)) ** kappa for m in range(s, s + u.d))
    data = {"type": "scalar", "start": s, "valid_from": s, "rhs": written(u.rhs)}
    return Sequence(
        data | {"coefficients": [*map(written, L)], "values": [written(x)[0] for x in values]}
    )


@lemma(GROWTHS)
def contraction(bound: Json, u: Sequence) -> None:
    """
    Scale z by mu and write the generating function as T + H, with its first terms T. Then z^v H =
    z^v (1 - a l) H - b P(z, T + H) + z^v a l H, where the recurrence bounds l H. If that keeps the
    sum of the absolute coefficients of H below y, then so it is, by induction on the terms.
    All this is about u(n) / n!^kappa.
    """
    P = [polynomial(c) for c in listed(bound["P"])]
    a, b, limit, slack = (polynomial(bound[key]) for key in ("a", "b", "limit", "slack"))
    mu, radius = number(bound["mu"]), number(bound["y"])
    K, bits = integer(bound["K"], max(u.d, 1), 10**4), integer(bound["bits"], 1, 4096)
    terms, limit = integer(bound["terms"], K, 10**4), sliced(limit, 0, u.d + 1)
    data = (*P, a, b, limit, slack, mu, radius, *u.L, *u.values, u.rhs)
    if u.vector or any(len(p.parts) > 1 for p in data) or signs(mu, 0) | signs(radius, 0) != {1}:
        raise ValueError("the sequence is scalar, all is rational, and mu and y are positive")
    if kappa := integer(plainest(number(bound["kappa"])), -20, 20):
        u = over_factorials(u, kappa)
    v, first = require_algebraic(u, P, K), u.regular + terms - u.d
    gaps = (
        (slack[k] * u.lead) ** 2 - (p / mu**k - limit[k] * u.lead) ** 2
        for k, p in enumerate(reversed(u.L))
    )
    require(
        not a or all(-1 not in signs(gap, first) for gap in gaps),
        "the recurrence stays near its limit",
    )
    digits, top, bottom = [], 2**bits, 1
    for k in range(terms):
        x = u.term(u.regular + k)
        digits.append(x.parts[0][0] * top // (x.den * bottom) if x else 0)
        top, bottom = top * mu.den, bottom * mu.parts[0][0]
    T, error = Poly([digits], 2**bits), Fraction(terms, 2**bits)
    C, rest, y = [poly(c(n / mu)) for c in P], ONE - a * limit, coefficient_sum(radius)
    for i in range(len(C)):
        for j in reversed(range(i, len(C) - 1)):
            C[j] += C[j + 1] * T
    C = [b * c - rest * n**v * int(j == 1) for j, c in enumerate(C)]
    last = coefficient_sum(sliced(T, terms - u.d, terms)) + error
    image = sum(coefficient_sum(c) * (y + error) ** j for j, c in enumerate(C))
    leak = coefficient_sum(slack) * (y + last) + coefficient_sum(limit) * last
    image += coefficient_sum(rest) * error + coefficient_sum(a) * leak
    require(image < y, "the equation keeps the tail of the series in a ball")
