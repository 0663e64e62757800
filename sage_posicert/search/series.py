r"""
Splitting a recurrence along its characteristic roots, with coefficients that are series in `1/n`.

An operator is a list of polynomials in the shift: entry `k` stands to the right of `n^{-k}`.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import comb, prod

from ..kernel.fields import embed, ring
from ..runtime.deadline import tick
from ..runtime.sagemath import Number, Poly

Series = list[Poly]


def expansion(coefficients: Sequence[Poly], root: Number, terms: int) -> Series:
    """Return the operator of `u_n / root^n`, for a recurrence that tends to a limit."""
    field, degree = root.parent(), int(coefficients[-1].degree())
    unit = ~(embed(coefficients[-1].leading_coefficient(), field) * root ** (len(coefficients) - 1))
    return [
        ring(field)(
            [embed(p[degree - k], field) * root**i * unit for i, p in enumerate(coefficients)]
        )
        if k <= degree
        else ring(field).zero()
        for k in range(terms)
    ]


def product_term(A: Series, B: Series, k: int) -> Poly:
    """Return entry ``k`` of a product, from `S^i n^{-j} = n^{-j} (1 + i/n)^{-j} S^i`."""
    R = B[0].parent()
    total = R.zero()
    for a, p in enumerate(A[: k + 1]):
        tick()
        for j, q in enumerate(B[: k - a + 1]):
            rest = k - a - j
            if j or not rest:
                weight = (-1) ** rest * comb(j + rest - 1, rest) if j else 1
                total += R([weight * i**rest * c for i, c in enumerate(p.list())]) * q
    return total


def factor(L: Series, part: Poly) -> tuple[Series, Series]:
    """Return `A` and `B` with `L = A B` to the order given, where `A` tends to ``part``."""
    A, B = [part], [L[0] // part]
    if not B[0].degree():
        return L, B
    unit = part.inverse_mod(B[0])
    for k in range(1, len(L)):
        error = L[k] - product_term(A, B, k)
        B.append(error * unit % B[0])
        A.append((error - part * B[-1]) // B[0])
    return A, B


def _digits(p: Poly, g: Poly, count: int) -> list[Poly]:
    result = []
    for _ in range(count):
        p, digit = p.quo_rem(g)
        result.append(digit)
    return result


def narrowing(A: Series, g: Poly, m: int) -> Fraction:
    """Return the `k \\le 1` for which `g(S)` divides the solutions of `A \\to g^m` by `n^k`."""
    slopes = [
        Fraction(k, m - j)
        for k, p in enumerate(A[: m + 1])
        for j, digit in enumerate(_digits(p, g, m))
        if digit
    ]
    return min([Fraction(1), *slopes])


def indicial(A: Series, m: int) -> Poly:
    r"""Return the polynomial whose roots `\rho` give solutions `n^\rho` of `A \to (S - 1)^m`."""
    z = A[0].parent().gen()
    return sum(
        _digits(A[m - j], z - 1, m + 1)[j] * prod((z - i for i in range(j)), start=z**0)
        for j in range(m + 1)
    )
