r"""
Recurrences of least order with constant coefficients, whose dominant root is not alone or not
simple.

The sequence is `\sum_{j < m} n^j w_j` plus lesser terms, where the `w_j` have simple roots. If the
leading `w_{m-1}` keeps away from zero, then a multiple of it lends its sign to each of the others.
If not, the indices are split by the period of `w_{m-1}`, a prime at a time.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

from .._sage import QQ, ZZ, Number, Poly, matrix, vector
from ..certificates.reductions import Homogeneous, Shorter, WeightedSum
from ..sequences.closure import normalized, solution
from ..sequences.fields import ring
from ..sequences.pfinite import PFiniteSequence
from ..sequences.polynomials import settled_from
from ..sequences.shortening import tail_with
from .invariant_cones import invariant_cone, weights
from .reducing import periodic, split
from .same_signs import same_signs
from .spectrum import Root, Spectrum, period_of, short
from .tails import Goal, Obstacle, Search, Tail

_SHORT_PERIOD = 6  # up to this, classes are simpler than a cone
_LISTED_PERIOD = 60  # up to this, one period of terms is simply listed


def degenerate(u: PFiniteSequence, spectrum: Spectrum, goal: Goal) -> Search:
    """Prove the eventual signs of ``u``."""
    m = max(root.multiplicity for root in spectrum.top)
    leading = [root for root in spectrum.top if root.multiplicity == m]
    p = period_of(leading)
    if m == 1 and p <= _LISTED_PERIOD and len(leading) == u.order():
        ratio = ring(u._field).gen() ** p % spectrum.chi
        if ratio.degree() == 0 and (tail := same_signs(w := periodic(u, p, ratio[0]), goal)):
            return tail.under(lambda proof: Homogeneous(w, proof))
    if any(not root.turns for root in leading):
        parts = _parts(u, spectrum, m) if m > 1 else [u]
        main, total = weights(parts[m - 1], leading)
        margin = abs(main) - total
        if margin > abs(main) >> spectrum.precision // 3:
            if m > 1:
                return (yield from _weighted_sum(u, parts, spectrum, goal))
            if not 1 < p <= _SHORT_PERIOD:
                return (yield from invariant_cone(u, spectrum, goal))
        elif p == 1 and margin > -(abs(main) >> spectrum.precision // 3):
            raise Obstacle(
                "the complex dominant roots weigh as much as the positive one, so the dominant "
                "terms "
                "can cancel: deciding such sequences is an open problem in number theory"
            )
        elif p == 1:
            raise Obstacle(
                "the complex dominant roots outweigh the positive one, by "
                f"{short(total / abs(main))}"
                " to 1: unless their arguments are related, there are negative terms",
                oscillates=True,
            )
    elif p == 1:
        raise Obstacle(
            "no positive root is among the dominant ones of highest multiplicity, so the sequence "
            f"changes sign infinitely often (dominant roots: {spectrum.describe()})",
            oscillates=True,
        )
    yield 0
    return (yield from split(u, p if p <= _SHORT_PERIOD else int(ZZ(p).prime_divisors()[-1]), goal))


def _solution(u: PFiniteSequence, chi: Poly, values: Sequence[Number]) -> PFiniteSequence:
    first, coefficients = u._regular_from, normalized([chi.parent()(c) for c in chi.list()])
    return solution(coefficients, lambda a, b: values[: b - a], first, first, [u], name="w")


def _parts(u: PFiniteSequence, spectrum: Spectrum, m: int) -> list[PFiniteSequence]:
    """Return `w_0, ..., w_{m-1}`, where `w_0` includes the factors with no dominant root."""
    R, d, first = ring(u._field), u.order(), u._regular_from
    dominant = {root.factor for root in spectrum.top}
    chis = [
        prod((f for f, k in spectrum.factors if f in dominant and k > j), start=R.one())
        for j in range(m)
    ]
    chis[0] *= prod(f**k for f, k in spectrum.factors if f not in dominant)
    rows: list[list[Number]] = [[] for _ in range(d)]
    for j, chi in enumerate(chis):
        power = R.one()
        for k, row in enumerate(rows):
            row += (power * (first + k) ** j).padded_list(chi.degree())
            power = power.shift(1) % chi
    values = list(matrix(u._field, rows).solve_right(vector(u._field, u[first : first + d])))
    parts = []
    for chi in chis:
        parts.append(_solution(u, chi, values))
        del values[: chi.degree()]
    return parts


def _loan(
    top: PFiniteSequence, w: PFiniteSequence, roots: Sequence[Root], j: int, m: int
) -> Number:
    """Return a small `B` such that ``B * top + w`` keeps the sign of ``top`` with some margin."""
    main, total = weights(top, [root for root in roots if root.multiplicity == m])
    own, swing = weights(w, [root for root in roots if root.multiplicity > j])
    need = 5 * swing / 4 - own * main.sign()
    return QQ((need / (abs(main) - total if need > 0 else abs(main) + total)).floor() + 2)


def _weighted_sum(
    u: PFiniteSequence, parts: Sequence[PFiniteSequence], spectrum: Spectrum, goal: Goal
) -> Search:
    goal.trying(f"a sum of up to {len(parts)} sequences of one sign, weighted by polynomials")
    n, first, m, top = ring(u._field).gen(), u._regular_from, len(parts), parts[-1]
    weight, summands = n ** (m - 1), []
    for j, w in enumerate(parts[:-1]):
        pairs = list(zip(top[: first + w.order()], w[: first + w.order()]))
        B = next(-y / x for x, y in pairs if x)
        if any(B * x + y for x, y in pairs):
            B = _loan(top, w, spectrum.top, j, m)
            chi = n.parent()([p[0] for p in w._coefficients])
            summands.append((n**j, _solution(u, chi, [B * x + y for x, y in pairs])))
        weight -= B * n**j
    summands.insert(0, (weight, top))
    N, proved = settled_from(weight, max(first, int(m > 2))), []
    signs: set[int] = set()
    for _, w in summands:
        tail = yield from goal.prove(w, goal)
        N, signs = max(N, tail.proof.N), signs.union(*tail.signs)
        proved.append((w, tail.proof))
    if signs >= {-1, 1}:
        raise Obstacle("the parts of the sequence could not be given one sign")
    result = Tail(WeightedSum(N, [g for g, _ in summands], proved), [frozenset(signs)])
    if u._start == first:
        return result
    w = tail_with(u, u._coefficients, first)
    return result.under(lambda proof: Shorter(w, proof))
