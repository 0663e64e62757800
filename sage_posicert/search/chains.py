r"""
Short polyhedral proofs, on `u`, `(S - a_1) u`, `(S - a_2)(S - a_1) u`, ... with small `a_i \ge 0`.

Each of these grows by itself and the next. The last one closes the induction if the remainders of
the recurrence, divided by `z - a_1`, `z - a_2`, ... in turn, are not positive.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from ..kernel.fields import ring, sign
from ..kernel.lemmas.polyhedral_cone import PolyhedralCone
from ..kernel.matrices import evaluate_form
from ..kernel.polynomials import settled_from
from ..kernel.proofs import signs_at
from ..kernel.recurrences import Recurrence
from ..runtime.sagemath import QQ, Number, RealIntervalField, matrix
from .numerics import deflate, real, reals_of, scaled
from .spectrum import Spectrum, float_roots
from .tails import Goal, Tail, least


def _between(low: Any, high: Any, thorough: bool) -> list[Number]:
    """Return simple rationals between two numbers: an integer at the bottom, then central ones."""
    integer = low.floor() + 1
    if (integer - low) * 10**9 < integer:
        integer += 1
    places = (0.5, 0.25, 0.75, 0.1, 0.9, 0.4, 0.6) if thorough else (0.5,)
    width = (high - low) / (20 if thorough else 4)
    centres = [low + scaled(high - low, x) for x in places]
    simple = [RealIntervalField(53)(x - width, x + width).simplest_rational() for x in centres]
    return list(dict.fromkeys([QQ(integer)] * bool(integer < low + (high - low) / 2) + simple))


def _chains(chi: Sequence[Any], scale: Any, thorough: bool) -> Iterator[list[Number]]:
    """Yield the `a_i` that suit the monic limit polynomial ``chi``."""
    if all(c < 0 for c in chi[:-1]):
        yield [QQ.zero()] * (len(chi) - 2)
    if len(chi) <= 2:
        return
    roots = sorted(z.real for z in float_roots(chi, scale) if abs(z.imag) < 1e-9 and z.real > 0)
    if roots:
        below = scaled(scale, roots[-2] if len(roots) > 1 else 0)
        for a in _between(below, scaled(scale, roots[-1]), thorough):
            quotient, remainder = deflate(chi, a)
            if remainder < 0:
                for rest in islice(_chains(quotient, scale, thorough), 4 if thorough else 1):
                    yield [a, *rest]


def _invariant_from(u: Recurrence, chain: Sequence[Number]) -> int | None:
    rest: Any = list(u.coefficients)
    s, N = sign(rest[-1].leading_coefficient()), settled_from(rest[-1], u.regular_from)
    remainders = []
    for a in (*chain, 0):
        rest, remainder = deflate(rest, a)
        if remainder and sign(remainder.leading_coefficient()) == s:
            return None
        remainders.append(remainder)
    for p in remainders:
        N = settled_from(p, N, strict=False)
    return settled_from(sum(remainders), N) if any(remainders) else None


def chain_cone(
    u: Recurrence, spectrum: Spectrum, goal: Goal, terms: int, thorough: bool = False
) -> Tail | None:
    """Return a proof that starts within ``terms``; if ``thorough``, the earliest of many."""
    chi = reals_of(spectrum.chi.monic(), 53)
    best, last, R = None, u.regular_from + terms, ring(QQ)
    for chain in islice(
        _chains(chi, real(QQ(1), 53) * spectrum.radius, thorough), 40 if thorough else 2
    ):
        N = _invariant_from(u, chain)
        if N is None or N > last:
            continue
        rows = [R.one()]
        for a in chain:
            rows.append(rows[-1] * R([-a.numerator(), a.denominator()]))
        T = [row.padded_list(u.order()) for row in rows]

        def signs(n: int, T: Any = T) -> frozenset[int]:
            return frozenset(signs_at(u, n, lambda U: [evaluate_form(f, U, u.field) for f in T]))

        def entered(n: int, signs: Any = signs) -> bool:
            return goal.accepts([signs(n)])

        if not entered(N):
            if not entered(last):
                continue
            N = least(entered, N + 1, last, last - N + 1)
        best, last = Tail(PolyhedralCone(matrix(QQ, T), None, N, 1), [signs(N)]), N - 1
        if not thorough or N == u.regular_from:
            break
    return best
