"""Users' rational functions of the index, made exact. ``what`` is for error messages."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from ..kernel.fields import common_field, embed, embed_polynomial, field_for, ring
from ..runtime.sagemath import QQ, ZZ, Poly
from .formulas import read_formula
from .grammar.expressions import parse_function, symbols_in, within
from .grammar.forms import Evaluator
from .grammar.places import Places
from .numbers import free_parameter, read_real
from .relation import Relation
from .trees import is_symbolic

from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial

# A symbol with another name is more likely a parameter than the index.
_INDEX_NAMES = ("n", "k", "m", "j", "i", "x")
_POLYNOMIALS = ring(QQ)
_ONE = _POLYNOMIALS.one()


def names_in(functions: Iterable[Any], what: str) -> tuple[str, list[str]]:
    """Return the name of the index, which is ``n`` by default, and those of the other symbols."""
    declared: list[str] = []
    symbols: set[str] = set()
    parts = list(functions)
    for p in parts:
        if isinstance(p, FractionFieldElement):
            parts += [p.numerator(), p.denominator()]
        elif isinstance(p, Polynomial):
            declared += p.parent().variable_names() if p.degree() > 0 else ()
            parts += p.list() if _nests(p) else ()
        elif isinstance(p, MPolynomial):
            symbols.update(map(str, p.variables()))
        elif isinstance(p, str):
            symbols.update(symbols_in(p, what))
        elif is_symbolic(p):
            symbols.update(read_formula(p, what).symbols())
    found = symbols.union(declared)
    name = [*(name for name in _INDEX_NAMES if name in found), *declared, "n"][0]
    return name, sorted(found - {name})


def _nests(p: Any) -> bool:
    return isinstance(p[0], (Polynomial, MPolynomial, FractionFieldElement))


def index_name(functions: Iterable[Any], what: str) -> str:
    """Return the name of the index in ``functions``, which may have no other symbol."""
    name, others = names_in(functions, what)
    if others:
        raise ValueError(f"{free_parameter(others[0], what)}; the index is {name}")
    return name


def read_function(
    x: Any, what: str = "the coefficient", variable: str | None = None
) -> tuple[Poly, Poly]:
    """
    Return the numerator and the denominator of ``x``, a rational function of the index.

    It may be a number, a polynomial, a fraction, a symbolic expression, text, or a list of
    coefficients with the constant first. The roots of the denominator are the points where ``x``
    is undefined as it was written, so the fraction need not be reduced. Both parts lie in
    ``ring(field)`` for one field. The index is named ``variable``, by default :func:`index_name`.
    """
    if isinstance(x, (list, tuple)):
        if all(type(c) is int for c in x):
            return _POLYNOMIALS([ZZ(c) for c in x]), _ONE
        return _polynomial(x, what)
    if variable is None:
        variable = index_name([x], what)
    if isinstance(x, str):
        return parse_function(x, what, variable)
    if is_symbolic(x):
        f = read_formula(x, what, variable)
        with within(what):
            return Evaluator(Places(), variable).form(f).fraction()
    if isinstance(x, FractionFieldElement):
        parts = [read_function(p, what, variable)[0] for p in (x.numerator(), x.denominator())]
        field = common_field(p.base_ring() for p in parts)
        return embed_polynomial(parts[0], field), embed_polynomial(parts[1], field)
    if isinstance(x, MPolynomial) and not x.is_constant():
        if others := [v for v in x.variables() if str(v) != variable]:
            raise free_parameter(others[0], what)
        x = x.univariate_polynomial()
    if isinstance(x, Polynomial) and x.parent().variable_name() == variable:
        if x.base_ring() is QQ or x.base_ring() is ZZ:
            return _POLYNOMIALS(x.list()), _ONE
        return _polynomial(x.list(), what)
    return _polynomial([x], what)


def _polynomial(coefficients: Sequence[Any], what: str) -> tuple[Poly, Poly]:
    exact = [read_real(c, what) for c in coefficients]
    field = field_for(exact)
    return ring(field)([embed(c, field) for c in exact]), ring(field).one()


def over_one_denominator(fractions: Sequence[tuple[Poly, Poly]]) -> tuple[list[Poly], Poly]:
    """Return numerators and a common denominator, which has the roots of all the denominators."""
    if all(bottom is _ONE for _, bottom in fractions):
        return [top for top, _ in fractions], _ONE
    field = common_field(top.base_ring() for top, _ in fractions)
    fractions = [(embed_polynomial(p, field), embed_polynomial(q, field)) for p, q in fractions]
    common = ring(field).one()
    for _, bottom in fractions:
        if bottom.degree() > 0:
            common *= (bottom // bottom.gcd(common)).monic()
    return [top * (common // bottom) for top, bottom in fractions], common


def relation_of(coefficients: Iterable[Any], rhs: Any, variable: str | None = None) -> Relation:
    """Read ``[p_0, ..., p_d]`` and the right-hand side."""
    functions = [*coefficients, rhs]
    if len(functions) == 1:
        raise ValueError("the recurrence is empty: give its coefficients [p_0, ..., p_d]")
    if variable is None:
        named = [f for f in functions if type(f) is not list and type(f) is not int]
        variable = index_name(named, "the recurrence")
    labels = [*(f"the coefficient p_{i}" for i in range(len(functions) - 1)), "rhs"]
    numerators, denominator = over_one_denominator(
        [read_function(f, label, variable) for f, label in zip(functions, labels)]
    )
    return Relation(numerators[:-1], numerators[-1], denominator, variable=variable)
