"""
Users' numbers, made exact.

In every function ``what`` says what is being read, for the error message.
"""

from __future__ import annotations

import numbers
import re
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any

from ..kernel.fields import check_embedding, common_field, embed, field_for, generator
from ..runtime.messages import brief
from ..runtime.sagemath import AA, QQ, ZZ, Number, QQbar
from .grammar.expressions import parse_number

from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.number_field.number_field_base import NumberField as AnyNumberField
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.element import Element, Expression
from sage.structure.element import parent as parent_of

_FRACTION = re.compile(r"(-?[0-9]+)(?:/([1-9][0-9]*))?")


def free_parameter(name: Any, what: str) -> ValueError:
    """Return the error for a symbol that has no value."""
    return ValueError(f"{what} has the free parameter {name}: substitute a number for it")


def read_integer(x: Any, what: str = "the index") -> int:
    """Return ``x``, which must be an exact integer, as an ``int``."""
    if type(x) is int:
        return x
    try:
        value = read_number(x, what)
    except TypeError:
        raise TypeError(f"{what} must be an integer, not {brief(x)}") from None
    if value.parent() is not QQ or value.denominator() != 1:
        raise ValueError(f"{what} must be an integer, not {brief(x)}")
    return int(value)


def read_number(x: Any, what: str = "the number") -> Number:
    """Return the real number ``x`` in `\\QQ` or in a number field with a real embedding."""
    x = read_real(x, what)
    return embed(x, field_for([x])) if x.parent() is AA else x


def read_real(x: Any, what: str) -> Any:
    """Like :func:`read_number`, but leave elements of ``AA`` there, to find one field for many."""
    if type(x) is int:
        return QQ(x)
    if isinstance(x, Element) and not hasattr(x, "sage"):
        return _read_element(x, what)
    if isinstance(x, str):
        if plain := _FRACTION.fullmatch(x):
            return ZZ(plain[1], 10) / ZZ(plain[2] or "1", 10)
        return parse_number(x, what)
    if isinstance(x, Decimal) and x.is_finite():
        return read_real(str(x), what)
    if isinstance(x, (Fraction, numbers.Rational)) and not isinstance(x, bool):
        return ZZ(int(x.numerator)) / ZZ(int(x.denominator))
    if isinstance(x, numbers.Complex) and not isinstance(x, bool):
        raise _inexact(x, what)
    for conversion in ("_sage_", "sage"):  # SymPy; PARI and Sage's interfaces
        if hasattr(x, conversion) and (converted := getattr(x, conversion)()) is not x:
            return read_real(converted, what)
    raise _not_a_number(x, what)


def _inexact(x: Any, what: str) -> TypeError:
    return TypeError(
        f"{what} has the floating-point number {brief(x)}, and a proof needs exact data: give a "
        'fraction such as QQ(1)/10, or a string such as "1/10" or "0.1"'
    )


def _not_a_number(x: Any, what: str) -> TypeError:
    return TypeError(
        f"{what} is {brief(x)}, of type {type(x).__name__}: give an integer, a fraction or a real "
        "algebraic number"
    )


def _read_element(x: Any, what: str) -> Any:
    parent = x.parent()
    if parent is QQ or parent is ZZ:
        return QQ(x)
    if parent is AA:
        return x
    if parent is QQbar:
        if not x.imag().is_zero():
            raise ValueError(
                f"{what} has the value {brief(x)}, which is not real: only real sequences have "
                "signs, so take the real part or correct the value"
            )
        return x.real()
    if isinstance(x, Expression):
        return _read_symbolic(x, what)
    if isinstance(x, FractionFieldElement):
        top, bottom = (read_number(p, what) for p in (x.numerator(), x.denominator()))
        field = common_field([top.parent(), bottom.parent()])
        return embed(top, field) / embed(bottom, field)
    if isinstance(x, (Polynomial, MPolynomial)):
        if not x.is_constant():
            raise free_parameter(x.variables()[0], what)
        return read_real(x.constant_coefficient(), what)
    if isinstance(parent, AnyNumberField):
        return _read_field_element(x, what)
    if hasattr(parent, "number_field"):  # an order
        return read_real(parent.number_field()(x), what)
    if not parent.is_exact() and hasattr(parent, "precision"):
        raise _inexact(x, what)
    if QQbar.has_coerce_map_from(parent):
        return read_real(QQbar(x), what)
    raise _not_a_number(x, what)


def _read_symbolic(x: Any, what: str) -> Any:
    if x.variables():
        raise free_parameter(x.variables()[0], what)
    parts = [x]
    while parts:
        part = parts.pop()
        parts += part.operands()
        if part.is_numeric() and (
            isinstance(part.pyobject(), (float, complex)) or not part.is_exact()
        ):
            raise _inexact(part, what)
        if part.is_numeric() and isinstance(parent_of(part.pyobject()), AnyNumberField):
            check_embedding(part.pyobject().parent())
    try:
        value = x.pyobject() if x.is_numeric() else QQbar(x)
    except (TypeError, ValueError, NotImplementedError, ArithmeticError):
        raise ValueError(
            f"{what} has {brief(x)}, which is not known to be an algebraic number: give a "
            "rational number, radicals or an element of AA"
        ) from None
    return read_real(value, what)


@lru_cache(maxsize=256)
def _is_real(field: Any) -> bool:
    try:
        generator(field)
    except (TypeError, ValueError):
        return False
    return bool(field.is_absolute())


def _read_field_element(x: Any, what: str) -> Any:
    field = x.parent()
    if x.is_rational() if field.is_absolute() else x in QQ:
        return QQ(x)
    if field.coerce_embedding() is None:
        raise ValueError(
            f"{what} lies in a number field with no real embedding, where {brief(x)} has no sign: "
            "choose one, as in NumberField(f, 'a', embedding=f.roots(AA)[0][0])"
        )
    check_embedding(field)
    return x if _is_real(field) else read_real(QQbar(x), what)
