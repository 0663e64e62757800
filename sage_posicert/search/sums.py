r"""
Writing a sequence with constant coefficients as a sum of sequences of one sign.

With a repeated root it is `\sum_{j < m} n^j w_j` plus lesser terms, where the `w_j` have simple
roots. If the leading `w_{m-1}` keeps away from zero, a multiple of it lends its sign to each of the
others. With coprime periods, the least value of a sum is the sum of the least values.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from itertools import pairwise
from math import gcd, lcm, prod
from operator import mul

from ..algebra.closure import normalized, solution
from ..algebra.shortening import characteristic, tail_with
from ..kernel.fields import ring, sign
from ..kernel.lemmas.shorter import Shorter
from ..kernel.lemmas.weighted_sum import WeightedSum
from ..kernel.matrices import table
from ..kernel.polynomials import settled_from
from ..kernel.recurrences import Recurrence
from ..runtime.sagemath import QQ, ZZ, Number, Poly
from .invariant_cones import weights
from .spectrum import Root, Spectrum
from .tails import Goal, Obstacle, Search, Tail

_LONGEST_PERIOD = 500  # of one summand


def solution_of(u: Recurrence, chi: Poly, values: Sequence[Number]) -> Recurrence:
    """Return the solution of ``chi`` that has these values from where ``u`` is regular."""
    first, coefficients = u.regular_from, normalized([chi.parent()(c) for c in chi.list()])
    return solution(coefficients, lambda a, b: values[: b - a], first, first, [u], name="w")


def decomposition(u: Recurrence, shapes: Sequence[tuple[int, Poly]]) -> list[Recurrence]:
    """Return the `w` with `u = \\sum n^j w`, for pairs of a `j` and the polynomial of a `w`."""
    d, first = u.order(), u.regular_from
    columns: list[Number] = []  # the first terms of each solution that starts with a unit vector
    for j, chi in shapes:
        weights, back = [ZZ(first + k) ** j for k in range(d)], chi.reverse()
        series = back.inverse_series_trunc(d)
        for i in range(e := int(chi.degree())):
            terms = (back.truncate(e - i) * series).shift(i).truncate(d).padded_list(d)
            columns += map(mul, terms, weights) if j else terms
    values = (table(u.field, 1, u[first : first + d]) * ~table(u.field, d, columns)).list()
    parts = []
    for _, chi in shapes:
        parts.append(solution_of(u, chi, values))
        del values[: chi.degree()]
    return parts


def by_powers(u: Recurrence, spectrum: Spectrum, m: int) -> list[Recurrence]:
    """Return `w_0, ..., w_{m-1}`, where `w_0` includes the factors with no dominant root."""
    dominant = {root.factor for root in spectrum.top}
    chis = [prod(f for f, k in spectrum.factors if f in dominant and k > j) for j in range(m)]
    chis[0] *= prod(f**k for f, k in spectrum.factors if f not in dominant)
    return decomposition(u, list(enumerate(chis)))


def _loan(top: Recurrence, w: Recurrence, roots: Sequence[Root], j: int, m: int) -> Number:
    """Return a small `B` such that ``B * top + w`` keeps the sign of ``top`` with some margin."""
    main, sizes = weights(top, [root for root in roots if root.multiplicity == m])
    present = [root for root in roots if root.multiplicity > j]
    own, swings = weights(w, present)
    need, total = 5 * sum(swings, 0 * main) / 4 - own * main.sign(), sum(sizes)
    noise = abs(main) >> main.prec() // 3
    if abs(main) - total > noise:
        return QQ((need / (abs(main) - total if need > 0 else abs(main) + total)).floor() + 2)
    # In a tie, only what w does where the top vanishes counts, and only for a large B.
    for B in (0, *(4**k for k in range(16))):
        own, swings = weights(_combined(B, top, w), present)
        if own * main.sign() - sum(swings) > noise:
            return QQ(B)
    raise Obstacle("a lower power of n has the wrong sign where the highest vanishes")


def _combined(B: Number, top: Recurrence, w: Recurrence) -> Recurrence:
    pairs = zip(top[: w.start + w.order()], w.values)
    return solution_of(w, characteristic(w), [B * x + y for x, y in pairs])


def sum_of_powers(
    u: Recurrence, parts: Sequence[Recurrence], spectrum: Spectrum, goal: Goal
) -> Search:
    """Prove the sign of ``u`` from the ``parts`` that :func:`by_powers` gives."""
    goal.trying(f"a sum of up to {len(parts)} sequences of one sign, weighted by polynomials")
    n, first, m, top = ring(u.field).gen(), u.regular_from, len(parts), parts[-1]
    weight, summands = n ** (m - 1), []
    for j, w in enumerate(parts[:-1]):
        pairs = list(zip(top[: first + w.order()], w[: first + w.order()]))
        B = next(-y / x for x, y in pairs if x)
        if any(B * x + y for x, y in pairs):
            B = _loan(top, w, spectrum.top, j, m)
            summands.append((n**j, _combined(B, top, w)))
        weight -= B * n**j
    N = settled_from(weight, max(first, int(m > 2)))
    return (yield from summed(u, N, [(weight, top), *summands], goal))


def one_root(u: Recurrence, chi: Poly, goal: Goal) -> Search | None:
    """Return the search for a polynomial times a positive power, if ``u`` is that."""
    d, first, n = u.order(), u.regular_from, chi.parent().gen()
    root = -chi[d - 1] / (d * chi[d])
    if d < 2 or sign(root) <= 0 or chi != chi[d] * (n - root) ** d:
        return None
    values = [x / root**k for k, x in enumerate(u[first : first + d])]
    for k in range(1, d):  # Newton's interpolation
        values[k:] = [(y - x) / k for x, y in pairwise(values[k - 1 :])]
    p = n.parent().zero()
    for k in reversed(range(d)):
        p = p * (n - (first + k)) + values[k]
    p = p.monic()
    summand = p, solution_of(u, n - root, values[-1:])
    return summed(u, settled_from(p, max(first, int(d > 2))), [summand], goal)


def sum_of_periods(u: Recurrence, spectrum: Spectrum, goal: Goal) -> Search:
    """Prove that ``u`` is non-negative, if its dominant part is a sum of coprime periods."""
    groups: dict[int, set[Poly]] = {}
    for root in (root for root in spectrum.top if root.turns):
        period = root.period or _LONGEST_PERIOD + 1
        shared = [p for p in groups if gcd(p, period) > 1]
        factors = {root.factor}.union(*map(groups.pop, shared))
        groups[lcm(period, *shared)] = factors
    f = spectrum.dominant.factor if spectrum.dominant else None
    if f is None or f.degree() > 1 or len(groups) < 2 or max(groups) > _LONGEST_PERIOD:
        raise Obstacle("the dominant part is no sum of short coprime periods")
    goal.trying(f"a sum of sequences with the periods {sorted(groups)}")
    z, first, ratio = f.parent().gen(), u.regular_from, -f[0] / f[1]
    chis = [prod(factors) for factors in groups.values()]
    rest, *parts = decomposition(u, [(0, chi) for chi in (spectrum.chi // prod(chis), *chis)])
    summands, lent = [], 0
    for p, w in zip(groups, parts):
        values = [x / ratio**k for k, x in enumerate(w[first : first + p])]
        low = reduce(lambda x, y: y if sign(x - y) > 0 else x, values)
        lifted = [(x - low) * ratio**k for k, x in enumerate(values)]
        summands.append((z**0, solution_of(u, z**p - ratio**p, lifted)))
        lent += low
    values = [x + lent * ratio**k for k, x in enumerate(rest[first : first + rest.order()])]
    summands.append((z**0, solution_of(u, characteristic(rest), values)))
    tail = yield from summed(u, first, summands, replace(goal, sharp=False))
    if not goal.accepts(tail.signs):
        raise Obstacle("all the summands can vanish")
    return tail


def summed(
    u: Recurrence, N: int, summands: Sequence[tuple[Poly, Recurrence]], goal: Goal
) -> Search:
    """Prove the sign of each summand. The weights are positive from ``N`` on."""
    proved, each = [], []
    for _, w in summands:
        tail = yield from goal.prove(w, goal)
        N = max(N, tail.proof.N)
        proved.append((w, tail.proof))
        each.append(tail.possible)
    signs = frozenset().union(*each) - (set() if all(0 in s for s in each) else {0})
    if signs >= {-1, 1}:
        raise Obstacle("the parts of the sequence could not be given one sign")
    return from_regular(u, Tail(WeightedSum(N, [g for g, _ in summands], proved), [signs]))


def from_regular(u: Recurrence, tail: Tail) -> Tail:
    """Turn a proof about ``u`` without its irregular first terms into one about ``u``."""
    if u.start == u.regular_from:
        return tail
    w = tail_with(u, u.coefficients, u.regular_from)
    return tail.under(lambda proof: Shorter(w, proof))
