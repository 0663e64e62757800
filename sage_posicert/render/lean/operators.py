"""Operators over the rationals, and the witnesses that Lean's checks on them need."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import zip_longest
from typing import Any

from ...kernel.fields import ring
from ...kernel.polynomials import shifted
from ...runtime.deadline import tick
from ...runtime.sagemath import QQ, ZZ, Number, Poly
from .script import LATEST, NoLeanProof, rational

R = ring(QQ)
Operator = Sequence[Poly]


def moved(p: Poly, origin: int) -> Poly:
    """Return `p(k + origin)`, over the rationals."""
    return shifted(R([rational(c) for c in p.list()]), origin)


def clearing(polynomials: Iterable[Poly]) -> Number:
    """Return the positive number that makes all the coefficients coprime integers."""
    top, bottom = ZZ.zero(), ZZ.one()
    for p in polynomials:
        for c in p.list():
            top, bottom = top.gcd(c.numerator()), bottom.lcm(c.denominator())
    return bottom / top if top else QQ.one()


def integral(polynomials: Sequence[Poly]) -> list[Poly]:
    """Return the positive multiple with coprime integer coefficients."""
    c = clearing(polynomials)
    return [c * p for p in polynomials]


def normal(L: Operator, origin: int = 0) -> list[Poly]:
    """Return the operator in `k`, with integers and an eventually positive leading coefficient."""
    L = [moved(p, origin) for p in L]
    return integral([p * L[-1].leading_coefficient() for p in L])


def is_constant(L: Operator) -> bool:
    """Say whether the coefficients are constant."""
    return all(p.degree() < 1 for p in L)


def symbol(L: Operator) -> Poly:
    """Return the characteristic polynomial of a constant operator."""
    return R([p[0] for p in L])


def of_symbol(chi: Poly) -> list[Poly]:
    """Return the constant operator with this characteristic polynomial."""
    return [R(c) for c in chi.list()]


def compose(P: Operator, G: Operator) -> list[Poly]:
    """Return the product `P G`."""
    result: list[Poly] = []
    for i, p in enumerate(P):
        tick()
        row = [R.zero()] * i + [p * shifted(g, i) for g in G]
        result = [x + y for x, y in zip_longest(result, row, fillvalue=R.zero())]
    return result


def divide(M: Operator, L: Operator) -> tuple[Poly, list[Poly]] | None:
    """Return `c` and `Q` with `c M = Q L` and `c` eventually positive, if there are any."""
    rest, c = list(M), R.one()
    Q: list[Poly] = []
    while len(rest) >= len(L):
        tick()
        k = len(rest) - len(L)
        *lower, lead = (shifted(p, k) for p in L)
        top = rest.pop()
        common = lead.gcd(top) * lead.leading_coefficient()
        a, b = lead // common, top // common
        rest = [a * p - b * g for p, g in zip(rest, [R.zero()] * k + lower)]
        c, Q = a * c, [b, *(a * q for q in Q)]
    if any(rest):
        return None
    c, *Q = integral([c, *Q])
    return c, Q


def cofactors(G: Operator, L: Operator) -> tuple[list[Poly], list[Poly]]:
    """Return `P` and `Q` with `P G = Q L`, if one divides the other or both are constant."""
    if found := divide(G, L):
        return [found[0]], found[1]
    if found := divide(L, G):
        return found[1], [found[0]]
    if not (is_constant(G) and is_constant(L)):
        raise NoLeanProof("a change of recurrence that is no division")
    g, chi = symbol(G), symbol(L)
    both = integral([chi // chi.gcd(g), g // chi.gcd(g)])
    return of_symbol(both[0]), of_symbol(both[1])


def earliest(holds: Callable[[int], Any], N: int, last: int = LATEST) -> int | None:
    """Return the least index from ``N`` to ``last`` that passes a test which then keeps passing."""
    low, high = N - 1, N
    while not holds(high):
        if high >= last:
            return None
        low, high = high, min(2 * high - N + 1, last)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high


def settled(N: int, positive: Iterable[Poly], nonnegative: Iterable[Poly] = ()) -> int:
    """Return an index from ``N`` on at which Lean's tests ``pos`` and ``nonneg`` pass."""
    for p in (*(p - 1 for p in positive), *nonnegative):

        def holds(n: int, p: Poly = p) -> bool:
            tick()
            return all(c >= 0 for c in shifted(p, n).list())

        if (found := earliest(holds, N)) is None:
            raise NoLeanProof(f"a polynomial whose sign shows only after more than {LATEST} terms")
        N = found
    return N
