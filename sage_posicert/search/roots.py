"""The factors of a characteristic polynomial and their roots: in doubles, and in balls."""

from __future__ import annotations

import cmath
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ..kernel.fast_polynomials import from_list
from ..kernel.fields import accurate_ball
from ..runtime.deadline import tick
from ..runtime.sagemath import QQ, ZZ, ComplexBallField, Field, Poly, RealField
from .numerics import reals_of, scaled

from sage.libs.pari import pari

_CROWDED = 256  # bits of accuracy, from which roots are taken to lie close together
_TAME = 48  # bits of coefficients, up to which the roots need no scaling


def _in_pari(f: Poly) -> Any:
    return pari.Polrev([int(c) for c in (f * f.denominator()).list()])


def factored(chi: Poly) -> list[tuple[Poly, int]]:
    """Return the monic irreducible factors, with their multiplicities."""
    if chi.degree() == 1:
        return [(chi.monic(), 1)]
    if chi.base_ring() is not QQ:
        return [(f, int(m)) for f, m in chi.factor()]
    if chi.degree() == 2 and not (chi[1] ** 2 - 4 * chi[0] * chi[2]).is_square():
        return [(chi.monic(), 1)]
    # Sage's own method spends most of a millisecond on conversions.
    factors, powers = _in_pari(chi).factor()
    return [
        (from_list(chi.parent(), [int(c) for c in f.Vecrev()]).monic(), int(m))
        for f, m in zip(factors, powers)
    ]


def roots_of_monic(lower: Sequence[float]) -> list[complex]:
    """Return the roots of the monic polynomial with these other coefficients."""
    if not all(abs(c) < 1e150 for c in lower):
        return [complex("inf")] * 2
    if len(lower) < 2:
        return [complex(-c) for c in lower]
    if len(lower) == 2:
        c, b = lower
        root = cmath.sqrt(b * b - 4 * c)
        z = -(b + root) / 2 if b > 0 else (root - b) / 2
        return [z, z.conjugate() if z.imag else c / z if z else z]
    companion = np.eye(len(lower), k=-1)
    companion[0] = [-c for c in reversed(lower)]
    return list(map(complex, np.linalg.eigvals(companion).tolist()))


def float_roots(coefficients: Sequence[Any], scale: Any) -> Any:
    """Return the roots, divided by ``scale``, of a polynomial with multiprecision coefficients."""
    power, floats = coefficients[-1], []
    for c in reversed(coefficients[:-1]):
        power *= scale
        floats.append(float(c / power))
    return np.array(roots_of_monic(floats[::-1]))


def rough_roots(factors: Sequence[Poly], height: int) -> tuple[Any, list[list[complex]]]:
    """Return a scale, and in doubles the roots over it of each monic factor."""
    one = RealField(53).one()
    if height < _TAME and factors[0].base_ring() is QQ:
        return one, [roots_of_monic(list(map(float, f.list()[:-1]))) for f in factors]
    lists = [reals_of(f, 53) for f in factors]
    scale = max(abs(c).nth_root(len(f) - i) for f in lists for i, c in enumerate(f[:-1], 1)) or one
    rough = [float_roots(f, scale).tolist() for f in lists]
    if max(map(len, lists)) > 8 and (size := max(abs(z) for roots in rough for z in roots)):
        scale = scaled(scale, size)  # the first bound can be too large by the degree
        rough = [float_roots(f, scale).tolist() for f in lists]
    return scale, rough


class Isolated(NamedTuple):
    """A root, its argument in full turns, and its modulus with bounds."""

    value: Any
    turns: float
    size: Any
    low: Any
    high: Any


@lru_cache(maxsize=256)
def isolated_roots(field: Field, f: Poly, accuracy: int) -> tuple[Isolated, ...]:
    """Return the roots of an irreducible polynomial over ``field``, to half so many bits."""
    sizes = [(z, abs(z)) for z in _balls(f, accuracy)]
    return tuple(Isolated(z.mid(), _turns(z), r.mid(), r.lower(), r.upper()) for z, r in sizes)


def _balls(f: Poly, accuracy: int) -> list[Any]:
    precision = accuracy
    while True:
        tick()
        balls = ComplexBallField(precision)
        if f.degree() == 1:
            return [balls(accurate_ball(-f[0] / f[1], precision))]
        g = f
        if f.base_ring() is QQ and accuracy > _CROWDED:
            return _by_pari(f, balls)
        if f.base_ring() is not QQ:
            g = balls["z"]([accurate_ball(c, 2 * precision) for c in f.list()])
        try:
            roots = g.roots(balls, multiplicities=False)
            if all(z.accuracy() > accuracy // 2 for z in roots):
                return list(roots)
        except ValueError:
            pass
        precision *= 2


def _by_pari(f: Poly, balls: Any) -> list[Any]:
    """Return the roots as PARI finds them, to the last bits. Arb is slow where they crowd."""
    bits, roots = balls.precision(), []
    for z in _in_pari(f).polroots(precision=bits + 64):
        parts = (x * pari(2) ** (bits + 64 - int(z.exponent())) for x in (z.real(), z.imag()))
        x, y = (ZZ(int(x.truncate(estimate=True)[0])) for x in parts)
        root = balls(x, y) >> bits + 64 - int(z.exponent())
        error = 1 + balls.base()(0).add_error(balls.base()(1) >> bits - 8)
        roots.append(root * error)
    return roots


def _turns(z: Any) -> float:
    if z.imag().contains_zero():
        return 0.5 * (z.real() < 0)
    return cmath.phase(complex((z / abs(z)).mid())) / (2 * cmath.pi)
