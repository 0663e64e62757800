"""
Shorter recurrences for the same sequence, guessed and then proved.

The recurrence `G` of least order is a right factor of the given `L`. A solution of `G` then solves
`L` past the singular points, so it is the sequence as soon as ``order(L)`` terms agree.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from ..kernel.fast_polynomials import from_list
from ..kernel.fields import ring
from ..kernel.operators import is_right_factor, same_terms
from ..kernel.polynomials import integer_roots, shifted, without_common_factor
from ..kernel.recurrences import Recurrence, failures
from ..runtime.sagemath import Poly
from .closure import normalized, solution
from .guessing import SPARE, lift
from .modular import primes, relations

_FARTHEST = 1000  # a singular index beyond this many terms is not waited for
_MOST_TERMS = 20_000


def tail_with(u: Recurrence, coefficients: Sequence[Poly], first: int) -> Recurrence:
    """
    Return the solution of a recurrence that starts like ``u``, at ``first`` or past its poles.
    """
    return solution(coefficients, u.terms, first, first, [u], tail=True)


def without_rhs(u: Recurrence) -> list[Poly]:
    """Return a homogeneous recurrence that holds wherever that of ``u`` does."""
    L, rhs = list(u.coefficients), u.rhs
    constant = all(p.degree() < 1 for p in L)
    a, b = (1, 1) if constant else without_common_factor([rhs, shifted(rhs, 1)])
    for _ in range(rhs.degree() + 1 if constant else 1):
        L = [a * p - b * q for p, q in zip([0, *(shifted(p, 1) for p in L)], [*L, 0])]
    return L


def homogeneous(u: Recurrence) -> Recurrence:
    """Return a tail of ``u`` with a recurrence that has no right-hand side."""
    return tail_with(u, normalized(without_rhs(u)), u.regular_from)


def characteristic(u: Recurrence) -> Poly:
    """Return the characteristic polynomial of a recurrence with constant coefficients."""
    return from_list(ring(u.field), [p[0] for p in u.coefficients])


def numerator(u: Recurrence, first: int) -> Poly:
    r"""
    Return `\chi(z) \sum_k u_{first+k} z^{-k-1}`, a polynomial if the coefficients are constant.
    """
    d = u.order()
    product = characteristic(u) * from_list(ring(u.field), u[first : first + d][::-1])
    return from_list(product.parent(), product.list()[d:])


def cheaply_shortened(u: Recurrence) -> Recurrence | None:
    """Return a tail with no common factor; with constant coefficients, of the least order."""
    R, first = ring(u.field), u.regular_from
    if not u.is_constant():
        G = without_common_factor(u.coefficients)
        low = next(i for i, p in enumerate(G) if p)
        if not low and G[-1].degree() == u.coefficients[-1].degree():
            return None
        return tail_with(u, [shifted(p, -low) for p in G[low:]], first + low)
    chi = characteristic(u)
    least = chi // chi.gcd(numerator(u, first))
    low = int(least.valuation())
    if least.degree() - low == u.order():
        return None
    return tail_with(u, normalized([R(c) for c in least.list()[low:]]), first + low)


def first_budget(u: Recurrence) -> int:
    """Return a number of terms that shows most of the shorter recurrences."""
    return u.order() * (max(int(p.degree()) for p in u.coefficients) + 3) + 4 * SPARE


def _seems_right_factor(G: Sequence[Poly], u: Recurrence) -> bool:
    """Say whether some solution of ``G``, modulo a prime and far out, solves that of ``u``."""
    first, d = 10**6 + 3, u.order()
    for prime in primes(u.field):
        with suppress(ZeroDivisionError):
            values = [pow(7, 3**k, prime.p) for k in range(1, len(G))]
            terms = prime.solution(G, values, first, d + SPARE)
            again = prime.solution(u.coefficients, terms[:d].tolist(), first, d + SPARE)
            return bool((terms == again).all())
    return False


def shortened(u: Recurrence, count: int, proved: bool = True) -> Recurrence | None:
    """
    Return a tail of lower order, if about ``count`` terms of a homogeneous ``u`` show one.

    A caller whose result will be verified need not have it ``proved``.
    """
    first, order = u.regular_from, u.order() - 1
    trailing = next(p for p in u.coefficients if p)
    first = max([first, *(n + 1 for n in integer_roots(trailing, first) if n < first + _FARTHEST)])

    def degrees(order: int, count: int) -> list[int]:
        for prime in primes(u.field):
            with suppress(ZeroDivisionError):
                head = prime.unroll(u, first, count + u.order())[: count + order]
                return relations(head, first, order, prime.p, SPARE, hasty=True)
        return []

    if order < 1 or not (found := degrees(order, count)):
        return None
    # Each relation beyond the first lowers the order by one. The degree rises to at most the sum
    # of theirs, so if no such relation shows, few terms have shown them by chance.
    while len(found) > 1:
        order -= len(found) - 1
        enough = min((order + 1) * (sum(found) + 2) + 4 * SPARE, _MOST_TERMS)
        count = min(2 * count, enough)
        while order < 1 or not (found := degrees(order, count)):
            if order < 1 or count == enough:
                return None
            count = min(2 * count, enough)
    needed = (order + 1) * (found[0] + 1) + 2 * SPARE
    for terms in dict.fromkeys([min(needed, count), 2 * count]):
        if G := _lifted(u, first, order, terms + order):
            break
    if not (G and G[-1] and _seems_right_factor(G := normalized(G), u)):
        return None
    if proved and not is_right_factor(G, u.coefficients):
        return None
    w = tail_with(u, G, first)
    return w if same_terms(u, w, w.start, w.start + u.order()) else None


def _lifted(u: Recurrence, first: int, order: int, count: int) -> list[Poly] | None:
    return lift(
        lambda prime, k: prime.unroll(u, first, max(k, u.order() + 1)),
        lambda k: u[first : first + k],
        u.field,
        first,
        order,
        count,
    )


def minimized(u: Recurrence) -> Recurrence:
    """Return ``u`` with the shortest recurrence that is found."""
    w = homogeneous(u) if u.rhs else u
    while True:
        found = cheaply_shortened(w)
        if not found and not w.is_constant():
            found = shortened(w, first_budget(w)) or shortened(w, 4 * first_budget(w))
        if not found:
            break
        w = found
    if w is u or w.order() > u.order() or (u.rhs and w.order() == u.order()):
        return u
    head = u[: w.start + w.order()]
    wrong = failures(w.coefficients, w.rhs, head, u.start, u.start)
    return solution(w.coefficients, u.terms, u.start, max(wrong, default=u.start - 1) + 1, [u])
