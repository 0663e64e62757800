"""Operators and sequences of Sage and of ore_algebra, which is never imported here."""

from __future__ import annotations

from math import comb, prod
from typing import Any

from ..kernel.fields import embed, embed_polynomial, field_for
from ..kernel.recurrences import failures
from ..runtime.messages import brief
from ..runtime.sagemath import QQ, Poly
from .functions import relation_of
from .numbers import read_real
from .relation import Relation, unroll
from .values import read_values

from sage.rings.polynomial.ore_polynomial_element import OrePolynomial


def read_object(x: Any, initial_values: Any, start: int | None, rhs: Any) -> Relation:
    """Return the recurrence of an operator, or of a sequence together with its values."""
    kinds = {kind.__name__ for kind in type(x).__mro__}
    if isinstance(x, OrePolynomial):
        relation = _sage_operator(x, rhs)
    elif "OreOperator" in kinds:
        relation = _ore_operator(x, initial_values, start, rhs)
    elif "CFiniteSequence" in kinds:
        return _c_finite(x, rhs)
    elif "UnivariateDFiniteSequence" in kinds:
        relation = _ore_operator(x.ann(), None, None, rhs)
        known = {int(k): y for k, y in x.initial_conditions().items() if k >= 0 and y is not None}
        relation.values = {k: read_real(y, "a term") for k, y in known.items()}
        return relation
    else:
        raise TypeError(
            f"the recurrence is {brief(x)}, of type {type(x).__name__}: give text, an operator in "
            "the shift, a symbolic equation, or the list [p_0, ..., p_d] of its coefficients"
        )
    if len(relation.coefficients) == 1 and not relation.rhs and not relation.values:
        raise ValueError(
            f"the operator {brief(x)} has order 0, so only the zero sequence satisfies it; if it "
            "comes from guess(), give that more terms, and leave out leading zeros"
        )
    return relation


def _index_of(base: Any) -> Any:
    if not hasattr(base, "is_field") or base.base_ring() is base or base.ngens() != 1:
        return None
    return base.gen()


def _sage_operator(L: Any, rhs: Any) -> Relation:
    algebra = L.parent()
    n, twist = _index_of(algebra.base_ring()), algebra.twisting_morphism()
    if n is None or twist is None or algebra.twisting_derivation() or twist(n) != n + 1:
        raise ValueError(
            "the twist of the Ore ring is not the shift n -> n + 1: build the ring as "
            "OrePolynomialRing(R, R.hom([n + 1]), 'S')"
        )
    constants = algebra.base_ring().base_ring()
    if any(twist(algebra.base_ring()(c)) != c for c in constants.gens()):
        raise ValueError("the twist of the Ore ring is not the shift: it must fix the constants")
    return relation_of(L.list() or [0], rhs, str(n))


def _ore_operator(L: Any, initial_values: Any, start: int | None, rhs: Any) -> Relation:
    algebra = L.parent()
    if algebra.ngens() != 1:
        raise ValueError(
            f"the operator lies in an algebra with {algebra.ngens()} generators: convert it to the "
            "one with the shift in the index alone"
        )
    coefficients = list(L) or [0]
    if (n := algebra.is_S()) is not False:
        return relation_of(coefficients, rhs, str(n))
    if (n := algebra.is_F()) is not False:
        shifts = [
            sum((-1) ** (k - i) * comb(k, i) * c for k, c in enumerate(coefficients) if k >= i)
            for i in range(len(coefficients))
        ]
        return relation_of(shifts, rhs, str(n))
    for z, euler in ((algebra.is_D(), False), (algebra.is_T(), True)):
        if z is not False:
            if start or rhs != 0:
                raise ValueError(
                    "a differential operator takes the coefficients from 0 on, and no rhs"
                )
            equation = relation_of(coefficients, 0, str(z)).coefficients
            return _differential(equation, euler, initial_values)
    raise ValueError(
        "the twist of the Ore algebra is not the shift: give an operator in Sn, Fn, Dz or Tz"
    )


def _differential(equation: list[Poly], euler: bool, initial_values: Any) -> Relation:
    """Return the recurrence of the coefficients, and use that those below index 0 are zero."""
    R = equation[0].parent()
    n = R.gen()
    by_shift: dict[int, Poly] = {}
    for j, p in enumerate(equation):
        for k, c in p.dict().items():
            s = -int(k) if euler else j - int(k)
            weight = (n + s) ** j if euler else prod((n + s - i for i in range(j)), start=R.one())
            by_shift[s] = by_shift.get(s, 0) + c * weight
    if not by_shift:
        raise ValueError("the operator is zero: give a nonzero one")
    low, high = min(by_shift), max(by_shift)
    coefficients = [by_shift.get(s, R.zero()) for s in range(low, high + 1)]
    given = read_values(initial_values)
    known = dict(enumerate(given)) if isinstance(given, list) else given
    d, field = high - low, field_for([R.zero()[0], *known.values()])
    moved = [embed_polynomial(p(n - low), field) for p in coefficients]
    padded = {k: QQ.zero() for k in range(-d, 0)} | known
    terms = [embed(x, field) for x in unroll(moved, 0 * moved[0], padded, -d, d, -d)]
    for k in failures(moved, 0 * moved[0], terms, -d, -d):
        raise ValueError(f"the coefficient of z^{k + d} contradicts the differential equation")
    return Relation(coefficients, R.zero(), R.one(), low, values=dict(enumerate(terms[d:])))


def _c_finite(x: Any, rhs: Any) -> Relation:
    top, bottom = x.ogf().numerator(), x.ogf().denominator()
    start = -int(bottom.valuation())
    relation = relation_of(bottom.list()[-start:][::-1], rhs, "n")
    d = len(relation.coefficients) - 1
    relation.holds_from = start + max(0, int(top.degree()) + 1 - d)
    relation.values = {k: read_real(x[k], "a term") for k in range(start, relation.holds_from + d)}
    return relation
