r"""
A bound `u_n = O(\mu^n)` from an algebraic equation for the generating function.

The lemma wants polynomials with `a \ell + b S \approx 1` on the unit disc, where `S` is the
derivative of the equation at the series. We take `b = (1 - a \ell)/S` on the circle, by the FFT,
and the least `a` for which that has no negative powers. It is 0 if `S` has no zero in the disc.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from math import frexp
from typing import Any

import numpy as np

from ..algebra.equations import SIZES, algebraic_equation
from ..kernel.algebraic import hensel_valuation
from ..kernel.fields import ring
from ..kernel.lemmas.contraction import (
    POWERS,
    Contraction,
    around,
    norm,
    over_factorials,
    rounded_terms,
)
from ..kernel.polynomials import signs_from
from ..kernel.records import MAX_DEGREE
from ..kernel.recurrences import Recurrence
from ..runtime.deadline import tick
from ..runtime.sagemath import QQ, ZZ, Number, Poly

_MOST_TERMS = 4000
_BITS = 48  # of the coefficients of a and b


@lru_cache(maxsize=8)
def _scaled(u: Recurrence, kappa: int) -> Recurrence:
    return over_factorials(u, kappa)


@lru_cache(maxsize=8)
def _equation(u: Recurrence) -> tuple[list[Poly], int] | None:
    return next(filter(None, (algebraic_equation(u, *size) for size in SIZES)), None)


def _floats(f: Poly, scale: Number = 1) -> Any:
    return np.array([float(c) for c in (f * scale).list()] or [0.0])


def _exact(coefficients: Any) -> Poly:
    """Round to a polynomial whose coefficients have one power of two as their denominator."""
    unit = ZZ(2) ** (_BITS - frexp(abs(coefficients).max())[1])
    return ring(QQ)([round(x * float(unit)) for x in coefficients]) / unit


def _limit(u: Recurrence, mu: Number, terms: int) -> tuple[Poly, Poly] | None:
    """Return the centres and the radii of the scaled coefficients of the recurrence, after T."""
    lead, first = u.coefficients[-1], u.regular_from + terms - u.order()
    centres, radii = [], []
    for k, p in enumerate(reversed(u.coefficients)):
        if p.degree() > lead.degree():
            return None
        p /= mu**k
        samples = [p(n) / lead(n) for n in (first, first + terms, first + 3 * terms)]
        samples.append(p[lead.degree()] / lead.leading_coefficient())
        centre = QQ(((max(samples) + min(samples)) * 2**31).round()) / 2**32
        radius = QQ((max(abs(x - centre) for x in samples) * 2**32).ceil()) / 2**32
        while -1 in signs_from((radius * lead) ** 2 - (p - centre * lead) ** 2, first):
            radius = 2 * radius + QQ((1, 2**32))
        centres.append(centre)
        radii.append(radius)
    return ring(QQ)(centres), ring(QQ)(radii)


def _bezout(S: Any, limit: Any, length: int) -> tuple[Any, Any] | None:
    """Return `a` and `b`, in floats; ``limit`` is ``None`` if there is no `\\ell`."""
    size = 1 << (4 * max(len(S), length)).bit_length()
    values = np.fft.fft(S, size)
    if not abs(values).min() > 1e-14 * abs(values).max():
        return None
    zeros = -round(np.angle(np.roll(values, -1) / values).sum() / (2 * np.pi))
    b, a = np.fft.ifft(1 / values).real, np.zeros(1)
    if zeros:
        if limit is None or not 0 < zeros <= 64:
            return None
        ratio = np.fft.ifft(np.fft.fft(limit, size) / values).real
        rows = -1 - np.arange(zeros)
        system = ratio[rows[:, None] - np.arange(2 * zeros + 4)]
        a = np.linalg.lstsq(system, b[rows], rcond=1e-13)[0]
        b -= np.fft.ifft(np.fft.fft(ratio) * np.fft.fft(a, size)).real
    return a, b[:length]


def _attempt(
    u: Recurrence, mu: Number, P: Sequence[Poly], K: int, terms: int
) -> Contraction | None:
    v, zero = hensel_valuation(u, P, K) or 0, ring(QQ).zero()
    bits = 64 + max(0, -_size(max(map(abs, u[u.regular_from : u.regular_from + K]))))
    T, error = rounded_terms(u, mu, terms, bits), QQ((terms, 2**bits))
    C = around(P, mu, T)
    scale = ZZ(2) ** -_size(norm(C[1]))
    limit, slack = _limit(u, mu, terms) or (zero, zero)
    S = _floats(C[1].shift(-v), scale)
    if not (found := _bezout(S, _floats(limit) if limit else None, min(2 * terms, MAX_DEGREE))):
        return None
    a, b = _exact(found[0]), _exact(found[1]) * scale
    if not a:
        limit = slack = zero
    # The tail of b may go, as far as it changes the product with S by little.
    kept = (np.cumsum(abs(found[1][::-1])) * abs(S).sum() > 0.02).sum()
    b, rest = b.truncate(int(kept)), 1 - a * limit
    last = norm(T.shift(u.order() - terms)) + error
    norms = [norm(b * c - rest.shift(v) * int(j == 1)) for j, c in enumerate(C)]
    fixed = norm(rest) * error + norm(a) * (norm(slack) + norm(limit)) * last
    rate = norm(a) * norm(slack)
    if rate + norms[1] >= 1:
        return None
    y = ZZ(2) ** _size((fixed + norms[0] + error) / (1 - rate - norms[1])) / QQ(8)
    for radius in (y * k for k in (6, 8, 12, 16, 24, 32, 48)):
        image = fixed + rate * radius + sum(c * (radius + error) ** j for j, c in enumerate(norms))
        if image < radius:
            return Contraction(mu, tuple(P), K, terms, bits, a, b, limit, slack, radius)
    return None


def _size(x: Number) -> int:
    """Return about the binary logarithm."""
    return int(x.numerator().nbits() - x.denominator().nbits())


def _falls(u: Recurrence, mu: Number, terms: int) -> bool:
    """Say whether the scaled terms fall from the middle of the first ``terms`` to their end."""
    width = 2 * u.order() + 2
    middle, end = (u.regular_from + k for k in (terms // 2, terms))
    early, late = (max(map(abs, u[n : n + width])) for n in (middle, end))
    return bool(late <= early * mu ** (end - middle))


def bound(u: Recurrence, mu: Number, kappa: Number = 0) -> Contraction | None:
    r"""
    Return a proof that `u_n = O(n!^\kappa \mu^n)` for a rational ``mu``, or else ``None``.

    It needs a rational, homogeneous recurrence, and `u_n / n!^\kappa` must have an algebraic
    generating function.
    """
    mu = QQ(mu)
    if kappa not in POWERS or u.field is not QQ or u.rhs or mu <= 0:
        return None
    u = _scaled(u, int(kappa))
    if not any(_falls(u, mu, k) for k in (200, 2000)):
        return None
    if not (equation := _equation(u)):
        return None
    P, K = equation
    terms = max(K, 12)
    while terms <= _MOST_TERMS:
        tick()
        if _falls(u, mu, terms) and (found := _attempt(u, mu, P, K, terms)):
            return replace(found, kappa=QQ(kappa))
        terms += terms // 2
    return None
