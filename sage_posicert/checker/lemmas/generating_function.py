"""The coefficients of a series, which a formula or an equation defines, satisfy a recurrence."""

from __future__ import annotations

from itertools import count
from math import factorial, prod
from typing import Any

from ..checks import Json, Rejected, require
from ..formulas import formula, identifier
from ..laurent import Laurent, expansion_in
from ..matrices import dot
from ..polynomials import ONE, Poly, horner, n, poly, signs
from ..reading import integer, listed, number, polynomial
from ..registry import ORIGINS, lemma
from ..sequences import Sequence
from ..summation import has_operation
from ..towers import TOWER_ONE, Tower, TowerElement


def implicit_series(
    tower: Tower, E: TowerElement, k: int, head: Poly, size: int, roots: Any
) -> Any:
    """
    Return the one solution of E = 0 that shares k terms with head, and its top derivative.

    On such series, adding c x^m changes E by c I(m) x^(m+v) and higher terms. If I has no root from
    k on, then the terms follow one by one.
    """
    tower.unknown(0)
    slopes = [tower.derivative(E, {i: TOWER_ONE}, False) for i in tower.unknowns]
    near = list(map(expansion_in(tower.generators, size, 1, roots, Laurent(head, 0, k)), slopes))
    v = min(s.low - j for j, s in enumerate(near))
    indicial = sum(prod((n - i for i in range(j)), start=s[v + j]) for j, s in enumerate(near))
    require(0 not in signs(poly(indicial), k), "the first values leave at most one solution")
    m = expansion_in(tower.generators, size, 1, roots, Laurent(head, 0, size))(E).low - v
    require(m >= k, "the equation has a solution that starts so")
    for i, relation in reversed(tower.relations.items()):
        while i in tower.implicit & E.generators():
            relation, E = E, relation.remainder(E, i)
    top = tower.unknowns[-1]
    if top not in E.generators():
        raise ValueError("the equation is not algebraic in the highest derivative")
    tower.inverse(E.split(top)[-1])  # Its expansion shows that it is not zero.
    tower.relations[top] = E
    unit = tower.inverse(tower.derivative(E, {top: TOWER_ONE}, False))
    return Laurent(head, 0, m), {top: tower.derivative(E, {top: TowerElement()}) * unit * -1}


@lemma(ORIGINS)
def generating_function(origin: Json, u: Sequence) -> None:
    """
    If sum c_j(x) theta^j A is a polynomial, for theta = x d/dx, then the coefficients of A satisfy
    a recurrence beyond its degree. If u does too, they are equal once they agree past its singular
    indices.
    """
    definition, size = origin["definition"], integer(origin["precision"], 1, 2000)
    exponential = {"ordinary": False, "exponential": True}[definition["kind"]]
    name, variable = identifier(definition["name"]), identifier(definition["variable"])
    (equation,) = listed(definition["equations"])
    left, right = formula(equation["left"]), formula(equation["right"])
    constants = [formula(value["value"]) for value in listed(definition["values"])]
    if equation["holds_from"] is not None or any(has_operation(f, "term") for f in constants):
        raise Rejected("the equation of a series has no range, and its values are numbers")
    operator = [polynomial(c) for c in listed(origin["operator"])]
    rhs, roots = polynomial(origin["rhs"]), [number(c) for c in listed(origin["roots"])]

    def weight(k: int) -> int:
        return factorial(k) if exponential else 1

    tower, q, unknown, images = Tower(name, variable), 1, None, {}
    A, values = tower.value(right, {}), {}
    explicit = not tower.unknowns and left == ("term", name, ("symbol", variable))
    for value, f in zip(definition["values"], constants):
        k, c = integer(value["index"]), tower.value(f, {}).number()
        if value["name"] != name or k in values or c is None:
            raise ValueError("a first value is a number, and is given once")
        values[k] = c
    if explicit:
        q = integer(origin["ramification"], 1, 64)
    else:
        E, k = tower.value(left, {}) - A, next(k for k in count() if k not in values)
        unknown, images = implicit_series(tower, E, k, polynomial(origin["head"]), size, roots)
        A = tower.unknown(0)
    series = expansion_in(tower.generators, size, q, roots, unknown)(A)
    require(
        not any(series[q * k] * weight(k) - c for k, c in values.items()),
        "the series has the given values",
    )
    total = TOWER_ONE * -rhs
    for j, c in enumerate(operator):
        A = tower.derivative(A, images) * n if j else A
        total += A * c
    for divisors in ([], [f for kind, _, f in tower.generators if kind == "inverse"]):
        total = prod(divisors, start=total)  # They are not zero, yet may annihilate what is left.
        for i, relation in reversed(tower.relations.items()):
            total = total.remainder(relation, i)
    require(any(operator) and not total.terms, "the series satisfies the differential equation")
    top = max(c.degree for c in operator)
    d = top - min(c.valuation() for c in operator if c)
    L = [poly(horner([c[top - i] for c in operator], n + i)) for i in range(d + 1)]
    if exponential:
        L = [p * prod((n + k + 1 for k in range(i, d)), start=ONE) for i, p in enumerate(L)]
    forms, _ = u.generic(1, 0, d)
    rest = (dot(L, column) for column in zip(*(forms[i, 0] for i in range(d + 1))))
    require(not any(rest), "the recurrence divides that of the differential equation")
    end = max(u.regular, rhs.degree + 1 - top)
    while 0 in signs(L[-1], end):
        end = integer(end + 1, high=series.precision)
    require(
        not any(series[q * k] * weight(k) - u.term(k) for k in range(u.start, end + d + 1)),
        "the first terms are the coefficients of the series",
    )
