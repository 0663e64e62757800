"""
The termwise closure properties, subsequences and partial sums.

A rational function `a/b` is the sequence of order 0 with `b(n) u_n = a(n)`. A result takes its
names from the first operand.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from math import prod
from typing import Any

from ..kernel.expressions import Expression, Factor, term
from ..kernel.fields import common_field, embed, embed_polynomial, ring
from ..kernel.operators import same_terms
from ..kernel.polynomials import integer_roots, shifted, without_common_factor
from ..kernel.recurrences import Recurrence
from ..runtime.sagemath import QQ, Number, Poly
from .closure import annihilator, solution
from .shortening import first_budget, homogeneous, minimized, shortened


def _polynomial(u: Recurrence) -> Poly | None:
    """Return the polynomial that ``u`` is defined to be, if there is one."""
    lead = u.coefficients[-1]
    if u.order() or lead.degree() or u.values:
        return None
    return u.rhs * ~lead[0]


def _evaluated(
    operands: Sequence[Recurrence], summands: Sequence[tuple[int, Sequence[int]]]
) -> Recurrence:
    """Return a sum of integers times products of operands, which are given by their positions."""
    field = common_field(u.field for u in operands)
    R = ring(field)
    total = Expression(operands, [(R(c), [Factor(i, 0) for i in fs]) for c, fs in summands])
    if any(u.order() for u in operands):
        recurrence, rhs = annihilator(_simplified(total, operands)), R.zero()
    else:
        a, b = zip(
            *([embed_polynomial(p, field) for p in (u.rhs, *u.coefficients)] for u in operands)
        )
        rhs, lead = R.zero(), R.one()
        for c, fs in summands:
            p, q = c * prod(a[i] for i in fs), prod(b[i] for i in fs)
            rhs, lead = without_common_factor([rhs * q + p * lead, lead * q])
        recurrence = [lead]
    return solution(recurrence, total.values, total.start, total.regular_from, operands, rhs)


def _simplified(total: Expression, operands: Sequence[Recurrence]) -> Expression:
    """Merge repeated operands and make polynomials coefficients, for a simpler recurrence."""
    sources = {id(u): u for u in operands if _polynomial(u) is None}
    terms = []
    for c, factors in total.terms:
        kept = []
        for u in (operands[f.source] for f in factors):
            if id(u) in sources:
                kept.append(Factor(list(sources).index(id(u)), 0))
            else:
                c *= embed_polynomial(_polynomial(u), total.field)
        terms.append((c, kept))
    return Expression(list(sources.values()), terms)


def add(u: Recurrence, v: Recurrence, sign: int = 1) -> Recurrence:
    """Return ``u + sign * v``."""
    return _evaluated([u, v], [(1, [0]), (sign, [1])])


def multiply(u: Recurrence, v: Recurrence) -> Recurrence:
    """Return the termwise product."""
    p = _polynomial(v)
    if p is not None and p.degree() == 0 and v.start <= u.start and not v.guessed:
        return scaled(u, p[0])
    return _evaluated([u, v], [(1, [0, 1])])


def negated(u: Recurrence) -> Recurrence:
    """Return ``-u``."""
    return scaled(u, -u.field.one())


def divide(u: Recurrence, v: Recurrence) -> Recurrence:
    """Return the termwise quotient, if ``v`` is rational or hypergeometric."""
    return multiply(u, reciprocal(v, max(u.start, v.start)))


def scaled(u: Recurrence, c: Number) -> Recurrence:
    """Return ``c * u``, which keeps the recurrence."""
    field = common_field([u.field, c.parent()])
    c = embed(c, field)

    def values(a: int, b: int) -> list[Number]:
        return [c * embed(x, field) for x in u[a:b]]

    rhs = c * embed_polynomial(u.rhs, field)
    return solution(u.coefficients, values, u.start, u.valid_from, [u], rhs)


def power(u: Recurrence, k: int) -> Recurrence:
    """Return the termwise power, where `0^0 = 1`."""
    if k < 0:
        return power(reciprocal(u, u.start), -k)
    if k == 0:
        one = ring(QQ).one()
        return solution([one], lambda a, b: [], u.start, u.start, [u], one)
    return u if k == 1 else _evaluated([u], [(1, [0] * k)])


def is_hypergeometric(u: Any) -> bool:
    """Say whether the recurrence shows that ``u`` is rational or hypergeometric."""
    return bool(u.order() + bool(u.rhs) <= 1)


def hypergeometric(u: Recurrence) -> Recurrence | None:
    """Return ``u`` with such a recurrence, if one is found."""
    w: Recurrence | None = u if is_hypergeometric(u) else minimized(u)
    while w and not is_hypergeometric(w):
        w = homogeneous(w) if w.rhs else shortened(w, 2 * first_budget(w))
    return w and (
        w if w is u else solution(w.coefficients, u.terms, u.start, w.valid_from, [u], w.rhs)
    )


def reciprocal(u: Recurrence, start: int) -> Recurrence:
    """Return `1/u` from ``start`` on, if ``u`` is rational or hypergeometric."""
    if (short := hypergeometric(u)) is None:
        raise ValueError(
            f"cannot divide by a sequence with this recurrence of order {u.order()}: the quotient "
            "is P-finite in general only if the divisor is rational or hypergeometric; multiply "
            "the other side by it instead"
        )
    u = short
    first = max(start, u.regular_from)
    vanishing = u.coefficients[0] if u.order() else u.rhs
    roots = integer_roots(vanishing, first) if vanishing else [first]
    zeros = [n for n, x in enumerate(u[start : first + 1], start) if not x]
    if zeros := zeros + [n + u.order() for n in roots]:
        raise ValueError(
            f"division by zero at {u.variable} = {zeros[0]}: shift the sequence past the pole"
        )

    def values(a: int, b: int) -> list[Number]:
        return [~x for x in u[a:b]]

    if u.order():
        return solution(u.coefficients[::-1], values, start, first, [u])
    return solution([u.rhs], values, start, first, [u], u.coefficients[0])


def subsequence(u: Recurrence, stride: int, offset: int) -> Recurrence:
    """Return ``u(stride*n + offset)``, from its first index that is not newly negative."""
    e = term(u, offset, stride)
    start = max(e.start, min(0, u.start // stride))
    if stride > 1 and u.order():
        return solution(annihilator(e), e.values, start, e.regular_from, [u])
    index = stride * ring(u.field).gen() + offset
    *coefficients, rhs = (index.parent()(p(index)) for p in (*u.coefficients, u.rhs))
    return solution(coefficients, e.values, start, -((offset - u.valid_from) // stride), [u], rhs)


def partial_sums(u: Recurrence) -> Recurrence:
    """Return `s_n = \\sum_{k \\le n} u_k`, by putting `s_{n+1} - s_n` for `u_{n+1}`."""
    *moved, rhs = (shifted(p, 1) for p in (*u.coefficients, u.rhs))
    coefficients = [p - q for p, q in zip([0, *moved], [*moved, 0])]

    def values(a: int, b: int) -> list[Number]:
        return list(accumulate(u[:b]))[a - u.start :]

    return solution(coefficients, values, u.start, u.valid_from - 1, [u], rhs)


def are_equal(u: Recurrence, v: Recurrence) -> bool:
    """Decide whether the two are the same sequence."""
    if u.start != v.start or not same_terms(u, v, u.start, u.start + 8):
        return False
    difference = add(u, v, -1)
    return not difference.rhs and not any(difference.values)
