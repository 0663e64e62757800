r"""
Short polyhedral proofs, on `u`, `(S - a_1) u`, `(S - a_2)(S - a_1) u`, ... with small `a_i \ge 0`.

Each of these grows by itself and the next. The last one closes the induction if the remainders of
the recurrence, divided by `z - a_1`, `z - a_2`, ... in turn, are not positive.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from math import ceil, floor, inf
from typing import Any

from ..kernel.fields import ring, sign
from ..kernel.lemmas.polyhedral_cone import PolyhedralCone
from ..kernel.matrices import evaluate_form, table
from ..kernel.polynomials import settled_from
from ..kernel.proofs import signs_at
from ..kernel.recurrences import Recurrence
from ..runtime.sagemath import QQ, ZZ, Number
from .numerics import deflate, reals_of
from .roots import roots_of_monic
from .spectrum import Spectrum
from .tails import Goal, Tail, least


def _simplest(low: float, high: float) -> tuple[int, int]:
    """Return the fraction of least denominator between two positive numbers."""
    if (whole := ceil(low)) <= high:
        return whole, 1
    top, bottom = _simplest(1 / (high - (whole - 1)), 1 / (low - (whole - 1)))
    return (whole - 1) * top + bottom, top


def _between(low: float, high: float, thorough: bool) -> list[Number]:
    """Return simple rationals between two numbers: an integer at the bottom, then central ones."""
    integer = floor(low * (1 + 1e-9)) + 1
    places = (0.5, 0.25, 0.75, 0.1, 0.9, 0.4, 0.6) if thorough else (0.5,)
    width = (high - low) / (20 if thorough else 4)
    centres = [low + (high - low) * x for x in places if width > 1e-14 * high + 1e-200]
    simple = [(integer, 1)] * (2 * integer < low + high)
    simple += [_simplest(x - width, x + width) for x in centres]
    return [ZZ(top) / ZZ(bottom) for top, bottom in dict.fromkeys(simple)]


def _chains(chi: Sequence[float], thorough: bool) -> Iterator[list[Number]]:
    """Yield the `a_i` that suit the monic limit polynomial ``chi``."""
    if all(c < 0 for c in chi[:-1]):
        yield [QQ.zero()] * (len(chi) - 2)
    if len(chi) <= 2:
        return
    roots = roots_of_monic(chi[:-1])
    reals = [0, *sorted(z.real for z in roots if abs(z.imag) < 1e-9 * z.real < inf)]
    for a in _between(reals[-2], reals[-1], thorough) if len(reals) > 1 else ():
        quotient, remainder = deflate(chi, float(a))
        if remainder < 0:
            for rest in islice(_chains(quotient, thorough), 4 if thorough else 1):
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
    chi = [float(c) for c in reals_of(spectrum.chi.monic(), 53)]
    best, last, R = None, u.regular_from + terms, ring(QQ)
    for chain in islice(_chains(chi, thorough), 40 if thorough else 2):
        N = _invariant_from(u, chain)
        if N is None or N > last:
            continue
        rows = [R.one()]
        for a in chain:
            rows.append(rows[-1] * (R.gen() - a) * a.denominator())
        T = [row.padded_list(u.order()) for row in rows]

        def signs(n: int, T: Any = T) -> frozenset[int]:
            return frozenset(signs_at(u, n, lambda U: [evaluate_form(f, U, u.field) for f in T]))

        def entered(n: int, signs: Any = signs) -> bool:
            return goal.accepts([signs(n)])

        if not entered(N):
            if not entered(last):
                continue
            N = least(entered, N + 1, last, last - N + 1)
        best, last = (
            Tail(
                PolyhedralCone(table(QQ, len(T), [x for row in T for x in row]), None, N, 1),
                [signs(N)],
            ),
            N - 1,
        )
        if not thorough or N == u.regular_from:
            break
    return best
