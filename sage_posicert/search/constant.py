"""
Recurrences of least order with constant coefficients, whose dominant root is repeated or not alone.

The dominant roots of highest multiplicity decide. If the positive one outweighs the others, there
is an invariant cone or a weighted sum, and in a tie perhaps a sum of squares. Otherwise the indices
are split by their period, a prime at a time.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import combinations

from ..kernel.fields import ring
from ..kernel.lemmas.homogeneous import Homogeneous
from ..kernel.recurrences import Recurrence
from ..runtime.sagemath import ZZ
from .invariant_cones import amplitudes, invariant_cone, weights
from .reducing import periodic, split
from .same_signs import same_signs
from .spectrum import Root, Spectrum, period_of, short
from .squares import as_square, sum_of_squares
from .sums import by_powers, sum_of_periods, sum_of_powers
from .tails import Goal, Obstacle, Search, Tail

_SHORT_PERIOD = 6  # up to this, classes are simpler than a cone
_LISTED_PERIOD = 60  # up to this, one period of terms is simply listed
_TIE = "the complex dominant roots weigh as much as the positive one"


def degenerate(u: Recurrence, spectrum: Spectrum, goal: Goal) -> Search:
    """Prove the eventual signs of ``u``."""
    m = max(root.multiplicity for root in spectrum.top)
    leading = [root for root in spectrum.top if root.multiplicity == m]
    p = period_of(leading)
    if m == 1 and p <= _LISTED_PERIOD and len(leading) == u.order():
        ratio = ring(u.field).gen() ** p % spectrum.chi
        if ratio.degree() == 0 and (tail := same_signs(w := periodic(u, p, ratio[0]), goal)):
            return tail.under(lambda proof: Homogeneous(w, proof))
    if any(not root.turns for root in leading):
        parts = by_powers(u, spectrum, m) if m > 1 else [u]
        found = weights(parts[m - 1], leading)
        main, total = found.main, found.total
        margin = abs(main) - total
        if margin > abs(main) >> spectrum.precision // 3:
            if m > 1:
                return (yield from sum_of_powers(u, parts, spectrum, goal))
            if not 1 < p <= _SHORT_PERIOD:
                return (yield from invariant_cone(u, spectrum, found, goal))
        elif p == 1 and margin > -(abs(main) >> spectrum.precision // 3):
            return _accepted((yield from _tie(u, parts, spectrum, goal)), goal)
        elif p == 1 and (tail := as_square(u)):
            return _accepted(tail, goal)
        elif p == 1 and not 1 < (p := _relative_period(leading)) <= _LISTED_PERIOD:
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
    if m == 1 and p > _LISTED_PERIOD and spectrum.is_positive:
        with suppress(Obstacle):
            return (yield from sum_of_periods(u, spectrum, goal))
    return (yield from split(u, p if p <= _SHORT_PERIOD else int(ZZ(p).prime_divisors()[-1]), goal))


def _relative_period(roots: Sequence[Root]) -> int:
    """Return the least common order of those quotients of roots that are roots of unity."""
    return period_of([x._replace(turns=x.turns - y.turns) for x, y in combinations(roots, 2)])


def _accepted(tail: Tail, goal: Goal) -> Tail:
    if goal.accepts(tail.signs):
        return tail
    if -1 in tail.possible:
        raise Obstacle("squares show that in the end no term is positive", oscillates=True)
    raise Obstacle(
        "squares show that the terms are not negative, but not that none is zero: claim the "
        "inequality without strict"
    )


def _tie(u: Recurrence, parts: Sequence[Recurrence], spectrum: Spectrum, goal: Goal) -> Search:
    yield 0
    if tail := as_square(u):
        return tail
    try:
        if len(parts) > 1:
            return (yield from sum_of_powers(u, parts, spectrum, replace(goal, sharp=False)))
        return (yield from sum_of_squares(u, spectrum, goal))
    except Obstacle as obstacle:
        if len(parts) > 1 and len(spectrum.top) == 3:
            raise _at_the_dips(parts, spectrum) from None
        raise Obstacle(
            f"{_TIE}, and no sum of squares was found ({obstacle}): a proof needs bounds on linear "
            "forms in logarithms, which are not implemented"
        ) from None


def _at_the_dips(parts: Sequence[Recurrence], spectrum: Spectrum) -> Obstacle:
    r"""
    Say what is known of a tie with one complex pair, for a repeated root.

    At an angle `x` from where the leading part vanishes, the terms behave like
    `a n^2 x^2 + (b + c x) n + e`, and `n x` is bounded infinitely often.
    """
    pair = [next(r for r in spectrum.top if not r.turns), max(spectrum.top, key=lambda r: r.turns)]
    main, wave = amplitudes(parts[-1], pair)
    dip, local = -main / wave, []
    for j in (len(parts) - 2, len(parts) - 3):
        present = [r for r in pair if r.multiplicity > j >= 0]
        own, swing = amplitudes(parts[j], present) if present else (0 * main, 0 * main)
        local.append((own / main, swing * dip / abs(dip) / main))
    (b, c), (e, _) = (((own + 2 * z).real(), 2 * z.imag()) for own, z in local)
    noise = 2.0 ** -min(spectrum.precision // 3, 1000)
    if b < -noise:
        return Obstacle(f"{_TIE}, and the next terms are negative where they cancel", True)
    if b < noise and e < c * c / 2 - noise:
        return Obstacle(
            f"{_TIE}, and the signs depend on how well fractions approximate their argument: "
            "deciding such sequences is an open problem in number theory"
        )
    return Obstacle(f"{_TIE}, and no sum of squares was found")
