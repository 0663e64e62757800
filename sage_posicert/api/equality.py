"""When two records hold the same data, though in other containers or other fields."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from typing import Any

from ..kernel.fields import embed, field_for
from ..runtime.sagemath import QQ, RealBall

from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.element import Element, Matrix, Vector


def _is_number(x: Any) -> bool:
    return isinstance(x, Element) and isinstance(x.parent(), NumberField)


def same_data(a: Any, b: Any) -> bool:
    """Say whether two records, or two of their parts, are equal entry by entry."""
    if a is b:
        return True
    if is_dataclass(a) or is_dataclass(b):
        return type(a) is type(b) and all(
            same_data(getattr(a, f.name), getattr(b, f.name)) for f in fields(a) if f.compare
        )
    if isinstance(a, Mapping) and isinstance(b, Mapping):
        return a.keys() == b.keys() and all(same_data(x, b[key]) for key, x in a.items())
    if isinstance(a, Polynomial) and isinstance(b, Polynomial):
        return same_data(a.list(), b.list())
    if all(isinstance(x, (list, tuple, Vector, Matrix)) for x in (a, b)):
        a, b = list(a), list(b)
        return len(a) == len(b) and all(map(same_data, a, b))
    if isinstance(a, RealBall) and isinstance(b, RealBall):
        return bool(a.identical(b))
    if _is_number(a) and _is_number(b) and QQ not in (a.parent(), b.parent()):
        field = field_for([a, b])
        return bool(embed(a, field) == embed(b, field))
    return bool(a == b)
