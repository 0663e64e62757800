"""Polynomials over a number field as tuples of FLINT polynomials, which multiply much faster."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache
from operator import mul
from typing import Any

from ..runtime.sagemath import QQ, Field, Number, Poly
from .fields import embed_polynomial, ring


def from_list(R: Any, coefficients: Sequence[Number]) -> Poly:
    """Return ``R(coefficients)``, past Sage's slow search for a conversion."""
    if R.base_ring() is QQ:
        return R.element_class(R, list(coefficients))
    return R(list(coefficients))


@lru_cache(maxsize=64)
def _top_power(field: Field) -> list[Any]:
    return list((field.gen() ** field.degree()).list())


@lru_cache(maxsize=64)
def _maker(field: Field) -> Callable[[Sequence[Number]], Number]:
    """Return the map from coordinates to elements. Sage's own is several times slower."""
    powers = [field.gen() ** j for j in range(field.degree())]
    return lambda coordinates: sum(map(mul, powers, coordinates), field.zero())


class FieldPolynomial:
    """The sum of ``parts[j]`` times the `j`-th power of the generator of ``field``."""

    __slots__ = ("field", "parts")

    def __init__(self, field: Field, parts: Sequence[Poly]) -> None:
        self.field, self.parts = field, parts

    def __bool__(self) -> bool:
        return any(self.parts)

    def __add__(self, other: FieldPolynomial) -> FieldPolynomial:
        return FieldPolynomial(self.field, [p + q for p, q in zip(self.parts, other.parts)])

    def __sub__(self, other: FieldPolynomial) -> FieldPolynomial:
        return FieldPolynomial(self.field, [p - q for p, q in zip(self.parts, other.parts)])

    def __mul__(self, other: FieldPolynomial) -> FieldPolynomial:
        e = len(self.parts)
        total = [ring(QQ).zero()] * (2 * e - 1)
        for i, p in enumerate(self.parts):
            if p:
                for j, q in enumerate(other.parts):
                    if q:
                        total[i + j] += p * q
        while len(total) > e:
            if top := total.pop():
                for j, c in enumerate(_top_power(self.field), len(total) - e):
                    if c:
                        total[j] += top * c
        return FieldPolynomial(self.field, total)

    def __call__(self, argument: Poly) -> FieldPolynomial:
        """Compose with a polynomial over `\\QQ`."""
        return FieldPolynomial(self.field, [p(argument) for p in self.parts])

    def __getitem__(self, k: int) -> Number:
        return _maker(self.field)([p[k] for p in self.parts])

    def reverse(self, degree: int) -> FieldPolynomial:
        """Return the polynomial with the coefficients up to ``degree`` in the opposite order."""
        return FieldPolynomial(self.field, [p.reverse(degree) for p in self.parts])

    def degree(self) -> int:
        """Return the degree."""
        return int(max(p.degree() for p in self.parts))

    def list(self) -> Sequence[Number]:
        """Return the coefficients, the constant first."""
        size, make = self.degree() + 1, _maker(self.field)
        return [make(c) for c in zip(*(p.padded_list(size) for p in self.parts))]


def fast(p: Poly, field: Field) -> Any:
    """Return ``p`` over ``field``, in the form that multiplies fastest."""
    if field is QQ:
        return embed_polynomial(p, QQ)
    R, e = ring(QQ), field.degree()
    if p.base_ring() is QQ:
        return FieldPolynomial(field, [embed_polynomial(p, QQ)] + [R.zero()] * (e - 1))
    coordinates = [c.list() for c in embed_polynomial(p, field).list()]
    return FieldPolynomial(field, [from_list(R, [c[j] for c in coordinates]) for j in range(e)])


def value_at(p: Any, x: Number) -> Number:
    """Return the value at a rational of what :func:`fast` has returned."""
    if isinstance(p, FieldPolynomial):
        return _maker(p.field)([part(x) for part in p.parts])
    return p(x)
