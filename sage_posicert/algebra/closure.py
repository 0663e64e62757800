"""
A recurrence for an expression in P-finite sequences.

The shifts of an expression lie in a space of finite dimension over the rational functions, and the
first linear relation among them is its recurrence.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import count
from typing import Any

from ..kernel.expressions import Expression, Factor, States
from ..kernel.fields import common_field, embed_polynomial, ring, sign
from ..kernel.polynomials import primitive, without_common_factor
from ..kernel.recurrences import Recurrence
from ..kernel.sources import Source
from ..runtime.deadline import tick
from ..runtime.sagemath import Field, Number, Poly

MAX_KEPT = 30_000  # initial values, which all stay in memory


class TooSingular(ValueError):
    """A recurrence determines its terms only from too far on."""


def first_relation(vectors: Iterable[Mapping[Any, Poly]], field: Field) -> list[Poly]:
    """Return polynomials `c_0, ..., c_k` with `\\sum c_i v_i = 0`, for the least possible `k`."""
    R = ring(field)
    echelon: list[tuple[Any, dict[Any, Poly]]] = []
    for k, vector in enumerate(vectors):
        # The keys (True, i) record the combination of the given vectors that a row is.
        row = {(False, key): p for key, p in vector.items() if p} | {(True, k): R.one()}
        for pivot, other in echelon:
            if pivot in row:
                tick()
                a, b = without_common_factor([other[pivot], row[pivot]])
                row = {key: a * row.get(key, 0) - b * other.get(key, 0) for key in row | other}
                row = {key: p for key, p in row.items() if p}
                row = dict(zip(row, without_common_factor(list(row.values()))))
        free = [key for key in row if not key[0]]
        if not free:
            return [row.get((True, i), R.zero()) for i in range(k + 1)]
        echelon.append((min(free, key=lambda key: row[key].degree()), row))
    raise ValueError("the vectors are linearly independent")


def normalized(coefficients: Sequence[Poly]) -> list[Poly]:
    """Return the recurrence with no common factor and an eventually positive last coefficient."""
    result = without_common_factor(coefficients)
    lead = result[-1].leading_coefficient()
    if lead.is_rational() and sign(lead) > 0:
        return result
    return primitive([p * ~lead for p in result])


def constant_recurrence(terms: Sequence[Number], field: Field) -> list[Poly]:
    """
    Return the shortest recurrence with constant coefficients; twice its order in terms is enough.
    """
    R = ring(field)
    # Berlekamp and Massey's algorithm, as a half of Euclid's.
    half = len(terms) // 2
    a, b, s, t = R.gen() ** (2 * half), R(list(terms[: 2 * half])[::-1]), R.zero(), R.one()
    while b.degree() >= half:
        tick()
        quotient, rest = a.quo_rem(b)
        unit = ~rest.leading_coefficient() if rest else 1
        a, b, s, t = b, rest * unit, t, (s - quotient * t) * unit
    return normalized([R(c) for c in t.list()])


def annihilator(expression: Expression) -> list[Poly]:
    """Return a recurrence that the expression satisfies from ``expression.regular_from`` on."""
    order = expression.constant_order()
    if order is not None:
        first = expression.regular_from
        return constant_recurrence(expression.values(first, first + 2 * order), expression.field)
    states = States(expression, expression.field)
    denominators = []

    def numerators() -> Iterator[Mapping[Any, Poly]]:
        for i in count():
            combination, denominator = states.shift(i)
            denominators.append(denominator)
            yield combination

    relation = first_relation(numerators(), expression.field)
    # A common factor may go: the identity is one of rational functions, with no pole in use.
    return normalized([c * states.polynomial(d) for c, d in zip(relation, denominators)])


def common_multiple(recurrences: Iterable[Sequence[Poly]]) -> list[Poly]:
    """Return a recurrence that holds for a solution of any of these, where that is regular."""
    recurrences = list(recurrences)
    R = ring(field := common_field(L[-1].base_ring() for L in recurrences))
    different = {tuple(embed_polynomial(p, field) for p in normalized(L)): 0 for L in recurrences}
    if all(p.degree() < 1 for L in different for p in L):
        chi = R.one()
        for L in different:
            chi = chi.lcm(R([p[0] for p in L]))
        return [R(c) for c in chi.list()]
    sources = [Recurrence(L, (), 0, 0, R.zero()) for L in different]
    return annihilator(
        Expression(sources, [(R.one(), [Factor(i, 0)]) for i in range(len(sources))])
    )


def solution(
    coefficients: Sequence[Poly],
    values: Callable[[int, int], Sequence[Number]],
    start: int,
    valid_from: int,
    sources: Sequence[Source],
    rhs: Poly | None = None,
    name: str | None = None,
    tail: bool = False,
) -> Recurrence:
    """
    Return the sequence with the terms ``values(a, b)``, which satisfy the recurrence.

    It has the names of the first source, and rests on a guess if any source does. With ``tail``, it
    starts only where it is regular.
    """
    valid_from = max(start, valid_from)

    def needed(a: int, b: int) -> Sequence[Number]:
        if b - max(a, valid_from) > MAX_KEPT:
            raise TooSingular(
                f"the derived recurrence is singular at n = {b - len(coefficients)}, so it needs "
                f"more than the limit of {MAX_KEPT} initial values: start the sequence after that "
                "index"
            )
        return values(a, b)

    return Recurrence.of(
        coefficients,
        needed,
        start,
        valid_from,
        rhs,
        tail=tail,
        name=name or (sources[0].name if sources else "w"),
        variable=sources[0].variable if sources else "n",
        guessed=any(u.guessed for u in sources),
    )


def sequence_of(expression: Expression, tail: bool = False, name: str = "w") -> Recurrence:
    """Return the expression as a sequence; with ``tail``, only from where it is regular."""
    e = expression
    return solution(annihilator(e), e.values, e.start, e.regular_from, e.sources, None, name, tail)
