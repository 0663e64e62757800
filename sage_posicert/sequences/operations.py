"""
The termwise closure properties, subsequences and partial sums.

A rational function `a/b` is the sequence of order 0 with `b(n) u_n = a(n)`. A result takes its
names from the first operand.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from math import prod

from .._sage import QQ, Number, Poly
from .closure import annihilator, solution
from .expressions import Expression, Factor, term
from .fields import common_field, embed, embed_polynomial, ring
from .operators import same_terms
from .pfinite import PFiniteSequence
from .polynomials import integer_roots, shifted, without_common_factor


def _polynomial(u: PFiniteSequence) -> Poly | None:
    """Return the polynomial that ``u`` is defined to be, if there is one."""
    lead = u._coefficients[-1]
    if u.order() or lead.degree() or u._values:
        return None
    return u._rhs * ~lead[0]


def _evaluated(
    operands: Sequence[PFiniteSequence], summands: Sequence[tuple[int, Sequence[int]]]
) -> PFiniteSequence:
    """Return a sum of integers times products of operands, which are given by their positions."""
    field = common_field(u._field for u in operands)
    R = ring(field)
    total = Expression(operands, [(R(c), [Factor(i, 0) for i in fs]) for c, fs in summands])
    if any(u.order() for u in operands):
        recurrence, rhs = annihilator(_simplified(total, operands)), R.zero()
    else:
        a, b = zip(
            *([embed_polynomial(p, field) for p in (u._rhs, *u._coefficients)] for u in operands)
        )
        rhs, lead = R.zero(), R.one()
        for c, fs in summands:
            p, q = c * prod(a[i] for i in fs), prod(b[i] for i in fs)
            rhs, lead = without_common_factor([rhs * q + p * lead, lead * q])
        recurrence = [lead]
    return solution(recurrence, total.values, total.start, total.regular_from, operands, rhs)


def _simplified(total: Expression, operands: Sequence[PFiniteSequence]) -> Expression:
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


def add(u: PFiniteSequence, v: PFiniteSequence, sign: int = 1) -> PFiniteSequence:
    """Return ``u + sign * v``."""
    return _evaluated([u, v], [(1, [0]), (sign, [1])])


def multiply(u: PFiniteSequence, v: PFiniteSequence) -> PFiniteSequence:
    """Return the termwise product."""
    p = _polynomial(v)
    if p is not None and p.degree() == 0 and v._start <= u._start and not v._guessed:
        return scaled(u, p[0])
    return _evaluated([u, v], [(1, [0, 1])])


def scaled(u: PFiniteSequence, c: Number) -> PFiniteSequence:
    """Return ``c * u``, which keeps the recurrence."""
    field = common_field([u._field, c.parent()])
    c = embed(c, field)

    def values(a: int, b: int) -> list[Number]:
        return [c * embed(x, field) for x in u[a:b]]

    rhs = c * embed_polynomial(u._rhs, field)
    return solution(u._coefficients, values, u._start, u._valid_from, [u], rhs)


def power(u: PFiniteSequence, k: int) -> PFiniteSequence:
    """Return the termwise power, where `0^0 = 1`."""
    if k < 0:
        return power(reciprocal(u, u._start), -k)
    if k == 0:
        one = ring(QQ).one()
        return solution([one], lambda a, b: [], u._start, u._start, [u], one)
    return u if k == 1 else _evaluated([u], [(1, [0] * k)])


def reciprocal(u: PFiniteSequence, start: int) -> PFiniteSequence:
    """Return `1/u` from ``start`` on, if ``u`` is rational or hypergeometric."""
    if u.order() > 1 or (u.order() and u._rhs):
        raise ValueError(
            f"cannot divide by a sequence with this recurrence of order {u.order()}: the quotient "
            "is P-finite in general only if the divisor is rational or hypergeometric; multiply "
            "the other side by it instead"
        )
    first = max(start, u._regular_from)
    vanishing = u._coefficients[0] if u.order() else u._rhs
    roots = integer_roots(vanishing, first) if vanishing else [first]
    zeros = [n for n, x in enumerate(u[start : first + 1], start) if not x]
    if zeros := zeros + [n + u.order() for n in roots]:
        raise ValueError(
            f"division by zero at {u._variable} = {zeros[0]}: shift the sequence past the pole"
        )

    def values(a: int, b: int) -> list[Number]:
        return [~x for x in u[a:b]]

    if u.order():
        return solution(u._coefficients[::-1], values, start, first, [u])
    return solution([u._rhs], values, start, first, [u], u._coefficients[0])


def subsequence(u: PFiniteSequence, stride: int, offset: int) -> PFiniteSequence:
    """Return ``u(stride*n + offset)``, from its first index that is not newly negative."""
    e = term(u, offset, stride)
    start = max(e.start, min(0, u._start // stride))
    if stride > 1 and u.order():
        return solution(annihilator(e), e.values, start, e.regular_from, [u])
    index = stride * ring(u._field).gen() + offset
    *coefficients, rhs = (index.parent()(p(index)) for p in (*u._coefficients, u._rhs))
    return solution(coefficients, e.values, start, -((offset - u._valid_from) // stride), [u], rhs)


def partial_sums(u: PFiniteSequence) -> PFiniteSequence:
    """Return `s_n = \\sum_{k \\le n} u_k`, by putting `s_{n+1} - s_n` for `u_{n+1}`."""
    *moved, rhs = (shifted(p, 1) for p in (*u._coefficients, u._rhs))
    coefficients = [p - q for p, q in zip([0, *moved], [*moved, 0])]

    def values(a: int, b: int) -> list[Number]:
        return list(accumulate(u[:b]))[a - u._start :]

    return solution(coefficients, values, u._start, u._valid_from - 1, [u], rhs)


def are_equal(u: PFiniteSequence, v: PFiniteSequence) -> bool:
    """Decide whether the two are the same sequence."""
    if u._start != v._start or not same_terms(u, v, u._start, u._start + 8):
        return False
    difference = add(u, v, -1)
    return not difference._rhs and not any(difference._values)
