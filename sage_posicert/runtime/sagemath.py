"""The parts of Sage that the package uses, loaded in an order that partial installs accept."""

from __future__ import annotations

from importlib import import_module
from importlib.util import find_spec
from typing import Any

from . import GET_SAGE

try:
    if find_spec("sage.all") is not None:
        import_module("sage.all")
    else:
        import_module("sage.all__sagemath_flint")
        import_module("sage.all__sagemath_modules")
except ModuleNotFoundError as error:
    raise ImportError(GET_SAGE) from error

from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.complex_arb import ComplexBallField
from sage.rings.infinity import Infinity
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import NumberField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBall, RealBallField
from sage.rings.real_mpfi import RealIntervalField
from sage.rings.real_mpfr import RealField
from sage.structure.sage_object import SageObject

# Sage ships no type information; these names say what a value is.
Field = Any  # QQ, or an absolute number field embedded in AA
Number = Any  # an element of a Field
Poly = Any  # a univariate polynomial over a Field
Matrix = Any  # a Sage matrix

__all__ = [
    "AA",
    "QQ",
    "ZZ",
    "ComplexBallField",
    "Field",
    "Infinity",
    "Integer",
    "Matrix",
    "Number",
    "NumberField",
    "Poly",
    "PolynomialRing",
    "QQbar",
    "RealBall",
    "RealBallField",
    "RealField",
    "RealIntervalField",
    "SageObject",
    "matrix",
    "vector",
]
