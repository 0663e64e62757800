"""Multiprecision tools for shaping cones. Polynomials are lists, the constant first."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from math import cos, pi
from typing import Any

from ..kernel.fields import accurate_ball
from ..runtime.sagemath import QQ, ZZ, ComplexBallField, Number, Poly, RealField, matrix

Reals = list[Any]


def real(x: Number, precision: int) -> Any:
    """Return an exact or floating-point number as a floating-point number."""
    field = x.parent()
    plain = field is QQ or field is ZZ or not field.is_exact()
    return RealField(precision)(x if plain else accurate_ball(x, precision).mid())


def reals_of(p: Poly, precision: int) -> Reals:
    """Return the coefficients of an exact polynomial as floating-point numbers."""
    if p.base_ring() is QQ:
        return list(map(RealField(precision), p.list()))
    return [real(c, precision) for c in p.list()]


def scaled(x: Any, factor: float) -> Any:
    """Multiply by a double. Sage itself would return a double."""
    return x * x.parent()(float(factor))


def rounded(x: Any, bits: int = 12) -> Number:
    """Return a rational with so many leading bits of ``x``."""
    return RealField(bits)(x).exact_rational()


def deflate(p: Sequence[Any], a: Any) -> tuple[Reals, Any]:
    """Return the quotient and the remainder of ``p`` by `z - a`."""
    quotient = [p[-1]]
    for c in reversed(p[:-1]):
        quotient.append(c + a * quotient[-1])
    return quotient[-2::-1], quotient[-1]


def contraction_for(gap: Any, order: int) -> Any:
    """Return 1 minus the radius for the other roots. A small radius is costly at a high order."""
    doubles = RealField(53)
    return min(scaled(doubles(gap), 0.6), doubles(6 / order))


def bits_of(x: Any) -> int:
    """Return about `-\\log_2 x`, for a positive number that may be too small for a double."""
    return max(0, -int(RealField(53)(x).sign_mantissa_exponent()[2]) - 53)


def contracting_basis(b: Sequence[Any], radius: Any) -> list[Reals] | None:
    r"""
    Return polynomials `\phi_j` of degrees `j < \deg b` that measure the solutions of `b(S) z = 0`.

    The norm of the vector of the `\phi_j(S) z` shrinks by ``radius`` at each step. They are the
    Szegő polynomials of the Schur-Cohn test, which fails unless all roots lie within the radius.
    """
    e = len(b) - 1
    phi = [c * radius ** (j - e) / b[-1] for j, c in enumerate(b)]
    powers = [radius**-j for j in range(e)]
    weight, rows = phi[-1], []
    while len(phi) > 1:
        k = phi[0]
        loss = 1 - k * k
        if not loss > 0:
            return None
        phi = [(x - k * y) / loss for x, y in zip(phi[1:], phi[-2::-1])]
        weight *= loss.sqrt()
        rows.append([x * weight * power for x, power in zip(phi, powers)])
    return rows[::-1]


def coordinates(p: Sequence[Any], basis: Sequence[Reals]) -> Reals:
    """Expand ``p`` in a basis of polynomials of the degrees 0, 1, ..."""
    rest, result = list(p) + [0] * (len(basis) - len(p)), []
    for row in reversed(basis):
        c = rest.pop() / row[-1]
        rest = [x - c * y for x, y in zip(rest, row)]
        result.append(c)
    return result[::-1]


def inverse(rows: Sequence[Sequence[Any]], precision: int) -> list[Reals] | None:
    """Return the inverse of a real matrix, unless the precision is too low for it."""
    try:
        result = ~matrix(ComplexBallField(precision), rows)
    except ZeroDivisionError:
        return None
    flat, d = [z.real().mid() for z in result.list()], len(rows)
    return [flat[i : i + d] for i in range(0, d * d, d)]


@lru_cache(maxsize=32)
def interpolation(degree: int) -> tuple[list[Number], Any]:
    """Return Chebyshev's extreme points on `[0, 1]`, and the map from values to coefficients."""
    nodes = [QQ((round(128 * (1 - cos(pi * j / max(degree, 1)))), 256)) for j in range(degree + 1)]
    return nodes, ~matrix(QQ, [[x**j for j in range(degree + 1)] for x in nodes])
