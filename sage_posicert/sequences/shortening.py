"""
Shorter recurrences for the same sequence, guessed and then proved.

The recurrence `G` of least order divides the given one: `c L = Q G`. A solution of `G` then solves
`L` where `c` does not vanish, so it is the sequence as soon as ``order(L)`` terms agree.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from .._deadline import tick
from .._sage import Poly
from .closure import normalized, solution
from .consistency import failures
from .fields import ring
from .guessing import SPARE, lift
from .modular import primes, relations
from .operators import same_terms
from .pfinite import PFiniteSequence
from .polynomials import integer_roots, shifted, without_common_factor

_FARTHEST = 1000  # a singular index beyond this many terms is not waited for


class Factorization(NamedTuple):
    """A tail ``w`` of a sequence, whose operator `G` satisfies `c L = Q G`."""

    w: PFiniteSequence
    c: Poly
    Q: list[Poly]


def tail_with(u: PFiniteSequence, coefficients: Sequence[Poly], first: int) -> PFiniteSequence:
    """Return the solution of a recurrence that starts like ``u``, at ``first`` or past its poles."""
    first = max(integer_roots(coefficients[-1], first), default=first - 1) + 1
    return solution(coefficients, u._terms, first, first, [u])


def homogeneous(u: PFiniteSequence) -> PFiniteSequence:
    """Return a tail of ``u`` with a recurrence that has no right-hand side."""
    L, rhs = list(u._coefficients), u._rhs
    constant = all(p.degree() < 1 for p in L)
    a, b = (1, 1) if constant else without_common_factor([rhs, shifted(rhs, 1)])
    for _ in range(rhs.degree() + 1 if constant else 1):
        L = [a * p - b * q for p, q in zip([0, *(shifted(p, 1) for p in L)], [*L, 0])]
    return tail_with(u, normalized(L), u._regular_from)


def characteristic(u: PFiniteSequence) -> Poly:
    """Return the characteristic polynomial of a recurrence with constant coefficients."""
    return ring(u._field)([p[0] for p in u._coefficients])


def numerator(u: PFiniteSequence, first: int) -> Poly:
    r"""Return `\chi(z) \sum_k u_{first+k} z^{-k-1}`, a polynomial if the coefficients are constant."""
    d = u.order()
    return (characteristic(u) * ring(u._field)(u[first : first + d][::-1])).shift(-d)


def cheaply_shortened(u: PFiniteSequence) -> Factorization | None:
    """Remove a common factor; with constant coefficients, reach the least order."""
    R, first = ring(u._field), u._regular_from
    if not u._is_constant():
        G = without_common_factor(u._coefficients)
        low = next(i for i, p in enumerate(G) if p)
        if not low and G[-1].degree() == u._coefficients[-1].degree():
            return None
        w = tail_with(u, [shifted(p, -low) for p in G[low:]], first + low)
        return Factorization(w, R.one(), [R.zero()] * low + [u._coefficients[-1] // G[-1]])
    chi = characteristic(u)
    least = chi // chi.gcd(numerator(u, first))
    low = int(least.valuation())
    if least.degree() - low == u.order():
        return None
    w = tail_with(u, normalized([R(c) for c in least.list()[low:]]), first + low)
    return Factorization(w, R.one(), [R(c) for c in (chi // characteristic(w)).list()])


def first_budget(u: PFiniteSequence) -> int:
    """Return a number of terms that shows most of the shorter recurrences."""
    return u.order() * (max(int(p.degree()) for p in u._coefficients) + 3) + 4 * SPARE


def shortened(u: PFiniteSequence, count: int) -> Factorization | None:
    """Look for a recurrence of lower order in about ``count`` terms of a homogeneous sequence."""
    first, order = u._regular_from, u.order() - 1
    trailing = next(p for p in u._coefficients if p)
    first = max([first, *(n + 1 for n in integer_roots(trailing, first) if n < first + _FARTHEST)])
    if order < 1:
        return None
    for prime in primes(u._field):
        try:
            terms = prime.unroll(u, first, count + order)
            break
        except ZeroDivisionError:
            continue
    degrees = relations(terms, first, order, prime.p, SPARE)
    while len(degrees) > 1 and order >= len(degrees):
        # Each relation beyond the first lowers the order by one.
        order -= len(degrees) - 1
        degrees = relations(terms, first, order, prime.p, SPARE)
    if not degrees:
        return None
    if terms.all():
        count = min(count, (order + 1) * (degrees[0] + 2) + 2 * SPARE)
    G = lift(
        lambda prime, k: prime.unroll(u, first, max(k, u.order() + 1)),
        lambda k: u[first : first + k],
        u._field,
        first,
        order,
        count + order,
    )
    return _proved(u, normalized(G), first) if G and G[-1] else None


def _proved(u: PFiniteSequence, G: list[Poly], first: int) -> Factorization | None:
    """Divide the recurrence of ``u`` by ``G``, and compare the first terms."""
    rest, r, R = list(u._coefficients), len(G) - 1, ring(u._field)
    c, Q = R.one(), []
    for k in reversed(range(len(rest) - r)):
        tick()
        moved = [shifted(g, k) for g in G]
        a, b = without_common_factor([moved[-1], rest.pop()])
        rest = [a * p - b * g for p, g in zip(rest, [0] * k + moved)]
        c, Q = a * c, [b, *(a * q for q in Q)]
    if any(rest):
        return None
    w = tail_with(u, G, max(integer_roots(c, first), default=first - 1) + 1)
    return Factorization(w, c, Q) if same_terms(u, w, w._start, w._start + u.order()) else None


def minimized(u: PFiniteSequence) -> PFiniteSequence:
    """Return ``u`` with the shortest recurrence that is found."""
    w = homogeneous(u) if u._rhs else u
    while True:
        found = cheaply_shortened(w)
        if not found and not w._is_constant():
            found = shortened(w, first_budget(w)) or shortened(w, 4 * first_budget(w))
        if not found:
            break
        w = found.w
    if w is u or w.order() > u.order() or (u._rhs and w.order() == u.order()):
        return u
    head = u[: w._start + w.order()]
    wrong = failures(w._coefficients, w._rhs, head, u._start, u._start)
    return solution(w._coefficients, u._terms, u._start, max(wrong, default=u._start - 1) + 1, [u])
