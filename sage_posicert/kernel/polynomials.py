"""The sign of a polynomial at the integers `n \\ge N`, decided exactly."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..runtime.deadline import tick
from ..runtime.sagemath import QQ, ZZ, Number, Poly
from .fields import sign


def shifted(p: Poly, k: int) -> Poly:
    """Return `p(n + k)`."""
    return p if not k or p.degree() < 1 else p(p.parent().gen() + k)


def sign_runs(p: Poly, N: int) -> Iterator[tuple[int, int]]:
    """
    Yield pairs ``(n, s)`` from ``n = N`` on: ``p`` has the sign ``s`` from ``n`` to the next pair.

    By Descartes' rule, a polynomial whose coefficients have one sign has no positive root. We
    apply it to the half-line, and by bisection to the bounded part where that fails.
    """
    N = int(N)
    end = N
    while not _one_sign(shifted(p, end)):
        end += end - N + 1
    intervals = [(N, end)] if end > N else []
    while intervals:
        tick()
        a, b = intervals.pop()
        moved = shifted(p, a)
        if b - a == 1 or _one_sign(shifted(moved((b - a) * p.parent().gen()).reverse(), 1), moved):
            yield a, sign(moved[0])
        else:
            intervals += [((a + b) // 2, b), (a, (a + b) // 2)]
    yield end, sign(p.leading_coefficient())


def _one_sign(p: Poly, at: Poly | None = None) -> bool:
    """Say whether the coefficients of ``p`` have one sign, and ``at`` (or ``p``) is not 0 at 0."""
    if not p:
        return True
    return bool((p if at is None else at)[0]) and len({sign(c) for c in p.list() if c}) == 1


def signs_from(p: Poly, N: int) -> set[int]:
    """Return the signs that ``p`` takes at the integers `n \\ge N`."""
    if p.degree() < 1:
        return {sign(p[0])}
    return {s for _, s in sign_runs(p, N)}


def settled_from(p: Poly, N: int, strict: bool = True) -> int:
    """Return the least `M \\ge N` from which ``p`` has its final sign (or is 0, if not strict)."""
    final = sign(p.leading_coefficient())
    least = int(N)
    good = True
    for n, s in sign_runs(p, N) if p.degree() > 0 else ():
        least = least if good else n
        good = s == final or not (s or strict)
    return least


def integer_roots(p: Poly, N: int) -> list[int]:
    """Return the integer roots `n \\ge N` of the nonzero polynomial ``p``, in order."""
    return [n for n, s in sign_runs(p, N) if not s] if p.degree() > 0 else []


def past_roots(p: Poly, N: int) -> int:
    """Return the least `M \\ge N` from which the nonzero polynomial ``p`` has no integer root."""
    return max(integer_roots(p, N), default=N - 1) + 1


def content(polynomials: Sequence[Poly]) -> Number:
    """Return the positive rational by which to divide to make all coordinates coprime integers."""
    numerator, denominator = ZZ.zero(), ZZ.one()
    for p in polynomials:
        if p.base_ring() is QQ:
            denominator = denominator.lcm(p.denominator())
            if numerator != 1:
                numerator = numerator.gcd(
                    p.numerator().content() if p.degree() > 0 else p[0].numerator()
                )
        else:
            for c in (c for x in p.list() for c in x.list()):
                numerator = numerator.gcd(c.numerator())
                denominator = denominator.lcm(c.denominator())
    return numerator / denominator if numerator else QQ.one()


def primitive(polynomials: Sequence[Poly]) -> list[Poly]:
    """Divide by the :func:`content`."""
    factor = ~content(polynomials)
    return list(polynomials) if factor == 1 else [p * factor for p in polynomials]


def without_common_factor(polynomials: Sequence[Poly]) -> list[Poly]:
    """Divide by the greatest common divisor, and make primitive."""
    common = polynomials[0].parent().zero()
    for p in sorted(polynomials, key=lambda p: p.degree()):
        tick()
        common = common.gcd(p) if common else p
        if common.degree() == 0:
            break
    return primitive([p // common for p in polynomials] if common.degree() > 0 else polynomials)
