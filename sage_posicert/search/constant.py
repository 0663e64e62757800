"""
Recurrences of least order with constant coefficients, whose dominant root is repeated or not alone.

The dominant roots of highest multiplicity decide. If the positive one outweighs the others, there
is an invariant cone or a weighted sum. If not, the indices are split by their period, a prime at a
time.
"""

from __future__ import annotations

from contextlib import suppress

from ..kernel.fields import ring
from ..kernel.lemmas.homogeneous import Homogeneous
from ..kernel.recurrences import Recurrence
from ..runtime.sagemath import ZZ
from .invariant_cones import invariant_cone, weights
from .reducing import periodic, split
from .same_signs import same_signs
from .spectrum import Spectrum, period_of, short
from .sums import by_powers, sum_of_periods, sum_of_powers
from .tails import Goal, Obstacle, Search

_SHORT_PERIOD = 6  # up to this, classes are simpler than a cone
_LISTED_PERIOD = 60  # up to this, one period of terms is simply listed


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
            raise Obstacle(
                "the complex dominant roots weigh as much as the positive one, so the dominant "
                "terms can cancel: deciding such sequences is an open problem in number theory"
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
    if m == 1 and p > _LISTED_PERIOD and spectrum.is_positive:
        with suppress(Obstacle):
            return (yield from sum_of_periods(u, spectrum, goal))
    return (yield from split(u, p if p <= _SHORT_PERIOD else int(ZZ(p).prime_divisors()[-1]), goal))
