"""Operators and sequences of Sage and of ore_algebra, which is never imported here."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from math import comb, prod
from typing import Any

from ..kernel.fields import embed, embed_polynomial, field_for
from ..kernel.formulas import apply
from ..kernel.polynomials import past_roots
from ..kernel.recurrences import failures
from ..runtime.messages import brief
from ..runtime.sagemath import QQ, Poly
from .functions import relation_of
from .numbers import read_real
from .relation import Relation, unroll
from .trees import Indexed, is_symbolic, is_sympy, tree
from .values import read_values

from sage.rings.polynomial.ore_polynomial_element import OrePolynomial
from sage.structure.element import Vector

MAX_HELD = 100_000  # terms that are asked of an object


def _kinds(x: Any) -> set[str]:
    return {kind.__name__ for kind in type(x).__mro__}


def unwrapped(x: Any, initial_values: Any, start: int | None) -> tuple[Any, Any, int | None]:
    """Return the recurrence, the values and the start, with containers opened."""
    if isinstance(x, Vector) or hasattr(x, "__array_interface__"):
        x = list(x) if hasattr(x, "__len__") else x
    if isinstance(x, (list, tuple)) and len(x) == 1 and "OreOperator" in _kinds(x[0]):
        (x,) = x  # the list of telescopers that ore_algebra returns
    kinds, parts = _kinds(x), list(x) if isinstance(x, (list, tuple)) else [x]
    if isinstance(initial_values, Mapping) and all(map(is_symbolic, [*parts, *initial_values])):
        terms = [tree(key, "an index") for key in initial_values]  # as in {u(0): 1, v(0): 2}
        if len({f.args[0] for f in terms}) > 1 and all(f.op == "call" for f in terms):
            values = (tree(y, "an initial value") for y in initial_values.values())
            return (
                [*parts, *(apply("relation", ("=",), *pair) for pair in zip(terms, values))],
                None,
                start,
            )
    if is_sympy(x) and "Lambda" in kinds and len(x.variables) == 1:
        return Indexed(x.expr, str(x.variables[0])), initial_values, start
    if is_sympy(x) and "FormalPowerSeries" in kinds:
        raise TypeError("give the function of this series as text, after 'G.f.:'")
    if not is_sympy(x) or "SeqBase" not in kinds:
        return x, initial_values, start
    if initial_values is not None:
        raise ValueError("this sequence brings its own values: give no initial values")
    if not (x.start.is_Integer and x.stop.is_infinite):
        raise ValueError("the sequence must have a first index and no last one: use (n, 0, oo)")
    if start not in (None, x.start) and ("SeqFormula" not in kinds or start < x.start):
        raise ValueError(f"start = {start}, but the sequence starts at {x.start}: leave start out")
    first = int(x.start) if start is None else start
    if "RecursiveSeq" in kinds:
        return x.recurrence, list(x.initial), first
    if "SeqPer" in kinds:
        return [-1, *[0] * (len(x.periodical) - 1), 1], list(x.periodical), first
    if "SeqFormula" not in kinds:
        raise TypeError(f"{type(x).__name__} is not read: give a SeqFormula or a RecursiveSeq")
    return Indexed(x.formula, str(x.variables[0])), None, first


def coefficients_of(x: Any) -> tuple[list[Any], str | None] | None:
    """Return the coefficients of a list or of an operator in the shift, and its index if known."""
    if isinstance(x, (list, tuple)):
        return list(x), None
    if isinstance(x, OrePolynomial):
        return x.list() or [0], _shifted_variable(x.parent())
    if "OreOperator" not in _kinds(x):
        return None
    algebra, coefficients = x.parent(), list(x) or [0]
    if algebra.ngens() != 1:
        raise ValueError(
            f"the operator lies in an algebra with {algebra.ngens()} generators: convert it to the "
            "one with the shift in the index alone"
        )
    if (n := algebra.is_S()) is not False:
        return coefficients, str(n)
    if (n := algebra.is_F()) is False:
        return None
    shifts = [
        sum((-1) ** (k - i) * comb(k, i) * c for k, c in enumerate(coefficients) if k >= i)
        for i in range(len(coefficients))
    ]
    return shifts, str(n)


def read_object(x: Any, initial_values: Any, start: int | None, rhs: Any) -> Relation:
    """Return the recurrence of an operator, or of a sequence together with its values."""
    kinds = _kinds(x)
    if isinstance(x, OrePolynomial) or "OreOperator" in kinds:
        relation = _operator(x, initial_values, start, rhs)
    elif "CFiniteSequence" in kinds and "DFiniteSequence" not in kinds:
        return _c_finite(x, rhs)
    elif "BinaryRecurrenceSequence" in kinds:
        return _with_terms(relation_of([-x.c, -x.b, 1], rhs, "n"), lambda _: [x.u0, x.u1], 2)
    elif "UnivariateDFiniteFunction" in kinds:  # of ore_algebra, which holds its coefficients
        return read_object(x.initial_conditions(), initial_values, start, rhs)
    elif "UnivariateDFiniteSequence" in kinds:
        held = int(max(x.initial_conditions(), default=0)) + 1
        return _with_terms(_operator(x.ann(), None, None, rhs), x.expand, held)
    elif "DFiniteSequence" in kinds:  # of rec_sequences
        held = x.initial_values()
        held = int(max(held, default=0)) + 1 if isinstance(held, dict) else len(held)
        return _with_terms(relation_of(x.coefficients(), rhs), lambda k: x[0:k], held)
    elif inspect.isroutine(x):
        raise TypeError(
            "a function of Python does not show its recurrence: give its formula as text, or its "
            "terms to PFiniteSequence.guess"
        )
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


def _with_terms(relation: Relation, expand: Callable[[int], Any], held: int) -> Relation:
    """
    Add the terms of an object, which holds values below the index ``held``.

    Those may be free: the recurrence is claimed only past the last that breaks it.
    """
    if relation.rhs:
        raise ValueError("this sequence is complete: give no rhs with it")
    d = len(relation.coefficients) - 1
    end = max(held, past_roots(relation.coefficients[-1], 0) + d)
    if end > MAX_HELD:
        raise ValueError(f"the sequence needs more than the limit of {MAX_HELD} initial values")
    terms = list(expand(end))[:end]
    start = max((k + 1 for k, y in enumerate(terms) if y is None), default=0)  # past its poles
    if start:
        terms = list(expand(max(end, start + d)))[start : max(end, start + d)]
    values = [read_real(y, "a term") for y in terms]
    field = field_for([relation.rhs[0], *values])
    rhs, *coefficients = (
        embed_polynomial(p, field) for p in (relation.rhs, *relation.coefficients)
    )
    wrong = failures(coefficients, rhs, [embed(y, field) for y in values], start, start)
    relation.holds_from = max(wrong, default=start - 1) + 1
    relation.values = dict(enumerate(values, start))
    return relation


def _shifted_variable(algebra: Any) -> str:
    """Return the one generator that the twist of a Sage Ore ring raises by 1."""
    base, twist = algebra.base_ring(), algebra.twisting_morphism()
    generators: list[Any] = []
    ring = base
    while ring.base_ring() is not ring:
        generators, ring = [*generators, *map(base, ring.gens())], ring.base_ring()
    moved = [g for g in generators if twist(g) != g] if twist is not None else []
    if len(moved) != 1 or algebra.twisting_derivation() or twist(moved[0]) != moved[0] + 1:
        raise ValueError(
            "the twist of the Ore ring is not the shift n -> n + 1, with all else fixed: build the "
            "ring as OrePolynomialRing(R, R.hom([n + 1]), 'S')"
        )
    return str(moved[0])


def _operator(L: Any, initial_values: Any, start: int | None, rhs: Any) -> Relation:
    if shift := coefficients_of(L):
        return relation_of(shift[0], rhs, shift[1])
    algebra, coefficients = L.parent(), list(L) or [0]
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
