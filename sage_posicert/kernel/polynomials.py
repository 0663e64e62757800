"""The sign of a polynomial at the integers `n \\ge N`, decided exactly."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import gcd, lcm
from operator import methodcaller
from typing import Any

from ..runtime.deadline import tick
from ..runtime.sagemath import QQ, ZZ, Number, Poly
from .fast_polynomials import fast, from_list, value_at
from .fields import common_field, ring, sign

_R = ring(QQ)


@lru_cache(maxsize=256)
def _moved(R: Any, k: int) -> Poly:
    return R.gen() + k


def shifted(p: Poly, k: int) -> Poly:
    """Return `p(n + k)`."""
    if not k or p.degree() < 1:
        return p
    return p(_moved(p.parent(), k))


def _fast(p: Poly) -> Any:
    return fast(p, common_field([p.base_ring()]))


def _plain_sign(p: Poly, N: int) -> int:
    """Return the sign of a rational ``p`` from ``N`` on if Descartes' rule shows it, or else 0."""
    if p.parent() is not _R or not (coefficients := shifted(p, N).list()):
        return 0
    s = int(coefficients[0].sign())
    return s if s * (min if s > 0 else max)(coefficients).sign() >= 0 else 0


def sign_runs(p: Poly, N: int) -> Iterator[tuple[int, int]]:
    """
    Yield pairs ``(n, s)`` from ``n = N`` on: ``p`` has the sign ``s`` from ``n`` to the next pair.

    By Descartes' rule, a polynomial whose coefficients have one sign has no positive root. We
    apply it to the half-line, and by bisection to the bounded part where that fails.
    """
    N = end = int(N)
    f, degree = _fast(p), p.degree()
    while not _one_sign(f(_moved(_R, end))):
        tick()
        end += end - N + 1
    intervals = [(N, end)] if end > N else []
    while intervals:
        tick()
        a, b = intervals.pop()
        first = sign(value_at(f, ZZ(a)))
        if b - a == 1 or (
            first and _one_sign(f(from_list(_R, [a, b - a])).reverse(degree)(_moved(_R, 1)), first)
        ):
            yield a, first
        else:
            intervals += [((a + b) // 2, b), (a, (a + b) // 2)]
    yield end, sign(p.leading_coefficient())


def _one_sign(p: Any, s: int = 0) -> bool:
    """Say whether no coefficient has the sign opposite to ``s``, or else to a nonzero `p(0)`."""
    if not (coefficients := p.list()):
        return True
    s = s or sign(coefficients[0])
    return bool(s) and -s not in map(sign, coefficients)


def positive_from(p: Poly, N: int, strict: bool = True) -> bool:
    """Say whether `p(n) > 0`, or `p(n) \\ge 0` if not ``strict``, for all integers `n \\ge N`."""
    if not p:
        return not strict
    if sign(p.leading_coefficient()) < 0 or sign(value_at(_fast(p), ZZ(N))) < strict:
        return False
    return all(s >= strict for _, s in sign_runs(p, N))


def signs_from(p: Poly, N: int) -> set[int]:
    """Return the signs that ``p`` takes at the integers `n \\ge N`."""
    if p.degree() < 1:
        return {sign(p[0]) if p else 0}
    return {s} if (s := _plain_sign(p, N)) else {s for _, s in sign_runs(p, N)}


def settled_from(p: Poly, N: int, strict: bool = True) -> int:
    """Return the least `M \\ge N` from which ``p`` has its final sign (or is 0, if not strict)."""
    least, good = int(N), True
    runs = [] if p.degree() < 1 or _plain_sign(p, N) else list(sign_runs(p, N))
    for n, s in runs:
        least = least if good else n
        good = s == runs[-1][1] or not (s or strict)
    return least


def integer_roots(p: Poly, N: int) -> list[int]:
    """Return the integer roots `n \\ge N` of the nonzero polynomial ``p``, in order."""
    if p.degree() < 1 or _plain_sign(p, N):
        return []
    return [n for n, s in sign_runs(p, N) if not s]


def past_roots(p: Poly, N: int) -> int:
    """Return the least `M \\ge N` from which the nonzero polynomial ``p`` has no integer root."""
    return max(integer_roots(p, N), default=N - 1) + 1


def content(polynomials: Sequence[Poly]) -> Number:
    """Return the positive rational by which to divide to make all coordinates coprime integers."""
    numerator, denominator = 0, 1
    for p in polynomials:
        if p.base_ring() is QQ:
            denominator = lcm(denominator, p.denominator())
            if numerator != 1:
                numerator = gcd(numerator, *[c.numerator() for c in p.list()])
        else:
            for c in (c for x in p.list() for c in x.list()):
                numerator = gcd(numerator, c.numerator())
                denominator = lcm(denominator, c.denominator())
    return ZZ(numerator) / ZZ(denominator) if numerator else QQ.one()


def primitive(polynomials: Sequence[Poly]) -> list[Poly]:
    """Divide by the :func:`content`."""
    factor = ~content(polynomials)
    return list(polynomials) if factor.is_one() else [p * factor for p in polynomials]


def coprime(polynomials: Sequence[Poly]) -> list[Poly]:
    """Divide by the monic greatest common divisor."""
    nonzero = sorted(filter(None, polynomials), key=methodcaller("degree"))
    if not nonzero or not nonzero[0].degree():
        return list(polynomials)
    # One gcd mostly finds it, and each division that leaves a remainder corrects it.
    common = nonzero[0].gcd(sum(nonzero[2:], nonzero[min(1, len(nonzero) - 1)])).monic()
    quotients: list[Poly] = []
    while common.degree() and len(quotients) < len(polynomials):
        tick()
        quotient, remainder = polynomials[len(quotients)].quo_rem(common)
        quotients.append(quotient)
        if remainder:
            common, quotients = common.gcd(remainder).monic(), []
    return quotients if common.degree() else list(polynomials)


def without_common_factor(polynomials: Sequence[Poly]) -> list[Poly]:
    """Divide by the greatest common divisor, and make primitive."""
    return primitive(coprime(polynomials))
