"""The search for bounds on the ratio of consecutive terms."""

from __future__ import annotations

from collections.abc import Generator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from math import gcd, lgamma, pi, sin
from typing import Any

from ..algebra.shortening import cheaply_shortened, first_budget, homogeneous, shortened
from ..kernel.fields import ring
from ..kernel.growth import Growth
from ..kernel.lemmas.assumed import Assumed
from ..kernel.lemmas.ratio_cone import Escape, Frame, RatioCone, bounding, escaping, stepping
from ..kernel.records import Rejected
from ..kernel.recurrences import Recurrence
from ..runtime.sagemath import QQ, Number, RealField
from . import series_growth, sum_growth
from .numerics import rounded
from .ratio_forms import Shape, shape_of, tilted
from .ratios import edges, followed_root, ratio_of
from .reducing import split
from .tails import Goal, Obstacle, Search, Tail, effort_of

STARTS = (8, 32, 128, 512, 2048, 8192, 2**15, 2**17)  # after the first regular index
_FAR = 2**40


def steps_to_shortest(u: Recurrence, budget: int = 1) -> list[Recurrence]:
    """Return tails of ``u``, of which the last has the shortest homogeneous recurrence found."""
    steps = [homogeneous(u)] if u.rhs else []
    while True:
        w = steps[-1] if steps else u
        found = cheaply_shortened(w)
        if not found and not w.is_constant():
            found = shortened(w, budget * first_budget(w))
        if not found:
            return steps
        steps.append(found)


def _size(balls: Sequence[Any], frame: Frame) -> Any:
    total: Any = sum((abs(x) ** 2 for x in balls), frame.scale.reals(0))
    return total.sqrtpos()


class RatioSearch:
    """The cones about one sequence, whose ratio is ``ratio``, for any `K` and `N`."""

    def __init__(self, u: Recurrence, steps: list[Recurrence]) -> None:
        self.u, self.steps, self.w = u, steps, steps[-1] if steps else u
        self.edge, self.root, f, m, self.is_generic = followed_root(self.w)
        self.ratio = ratio_of(self.w, self.edge, self.root, f, m)
        self.first = max(self.w.regular_from, 0)
        self._tilts: dict[int, tuple[RatioCone, float] | None] = {}

    @cached_property
    def _shape(self) -> tuple[Shape, Escape | None]:
        M, d, lead = self.ratio.limit(), self.w.order(), self.root.value.real()
        others = [
            root.value / lead
            for root, _, m in self.edge.roots
            for _ in range(m - (root is self.root))
        ]
        if self.is_generic:
            return shape_of(M, d, others), None
        for eagerness in (0.7, 0.9, 0.98):
            shape = shape_of(M, d, others, eagerness)
            rate = min(shape.spread, 2 ** (64 * (eagerness - 0.65))) ** (0.5 + eagerness / 2)
            nu, mu = rounded(rate * rate, 16), rounded(abs(lead) * rate**0.97, 16)
            if found := self._growth(mu):
                return shape, Escape(shape.G, nu, shape.outer, *found)
        raise Obstacle(
            f"{self.u.name} grows more slowly than its recurrence allows, and no bound on its "
            "growth can be derived, which takes a sum whose terms do not cancel or an algebraic "
            "series: give such a formula, or state a bound with growth="
        )

    def _growth(self, mu: Number) -> tuple[Growth, bool] | None:
        """Return a bound below ``mu``, and whether it is about the last recurrence."""
        kappa = QQ((self.ratio.power, self.ratio.q))
        if found := sum_growth.bound(self.u, mu, kappa):
            return found, False
        if other := series_growth.bound(self.w, mu, kappa):
            return other, True
        assumed = self.u.growth
        if assumed is None or kappa < 0:
            return None
        return (Assumed(assumed), False) if kappa > 0 or assumed <= mu else None

    @cached_property
    def s(self) -> int:
        """The order in `x` at which the recurrence leaves its limit."""
        ratio, q = self.ratio, self.ratio.q
        ratio.extend(q)
        sizes = [q * p.degree() + i * ratio.power for i, p in enumerate(self.w.coefficients) if p]
        orders = [max(sizes) - size for size in sizes] + [q]
        orders += [k for k, c in enumerate(ratio.coefficients[:q]) if c]
        return min(int(k) for k in orders if k) if gcd(*map(int, orders)) < q else q

    def _bare(self, K: int, N: int) -> RatioCone:
        (shape, escape), ratio = self._shape, self.ratio
        rho = ratio.polynomial(K + self.s + 2 * ratio.q * bool(shape.circle or escape))
        tau = ring(QQ)(shape.tau)
        C = QQ(2) ** (20 if K > self.s else -20)  # such that it does not show in the terms in h
        data = rho, C, K, self.s, shape.T, shape.H, None, tau, escape
        return RatioCone(N, self.steps, ratio.q, ratio.power, *data)

    def sketch(self, K: int) -> RatioCone:
        """Return a cone that has nothing but its series, for a look at what cancels."""
        rho, nothing = self.ratio.polynomial(K), QQ(0)
        K, q, power = min(K, len(self.ratio.coefficients)), self.ratio.q, self.ratio.power
        return RatioCone(2, self.steps, q, power, rho, QQ(1), K, 1, (), nothing, None, rho)

    def _tilted(self, K: int) -> tuple[RatioCone, float] | None:
        if K not in self._tilts:
            self._tilts[K] = None
            with suppress(Rejected):
                cone = self._bare(K, _FAR)
                self._tilts[K] = tilted(cone, Frame(cone, self.w), self._shape[0].circle)
        return self._tilts[K]

    @property
    def has_rivals(self) -> bool:
        """Whether other roots have the same modulus."""
        return bool(self._shape[0].circle)

    def feasible(self, K: int) -> int:
        """Return the largest exponent up to ``K`` at which a cone can narrow; or the least."""
        K = max(K, self.s)
        if not self.has_rivals:
            return K
        while K >= self.s and not self._tilted(K):
            K -= 1
        if K < self.s:
            raise Obstacle(
                f"other solutions of the recurrence are nearly as large as {self.u.name}"
            )
        return K

    def candidate(self, K: int, N: int) -> tuple[RatioCone, Frame]:
        """Return the narrowest cone that may hold, or raise :class:`Rejected`."""
        shape = self._shape[0]
        cone, room = (shape.circle and self._tilted(K)) or (self._bare(K, N), shape.slack)
        if cone.escape is not None:
            room = min(room, (1 - 1 / cone.escape.nu) / 32)
        frame = Frame(cone := replace(cone, N=N), self.w)
        reals, d = RealField(53), self.w.order()
        inner = frame.errors()[: d - 1 - shape.outer]
        entry = _size(inner, frame)
        column = frame.W.column(d - 1)[1:]
        pushed = [sum(frame.scale.ball(c) * x for c, x in zip(row, column)) for row in shape.T]
        push = _size([*pushed, frame.W[0, d - 1]], frame)
        push *= abs(frame.forcing) * (1 if shape.circle else frame.h0.real())
        sizes = 1.5 * reals((entry / frame.scale.x0**K).upper()), 4 * reals(push.upper()) / room
        if not max(sizes) < reals(2) ** 10000:
            raise Rejected("the state is not known")
        C = rounded(max(*map(reals, sizes), reals(2) ** -12), 3)
        # A wider cone makes the error of rho count for less, which G is the most sensitive to.
        widths = (C * 6**k for k in range(6) if cone.escape and 6**k * C * frame.scale.x0**K < 1)
        C = next((x for x in widths if frame.holds(replace(cone, C=x), escaping)), C)
        return replace(cone, C=C), frame

    def holds(self, cone: RatioCone, frame: Frame) -> bool:
        """Test a candidate."""
        tests = [stepping, bounding] + [escaping] * bool(cone.escape)
        try:
            return (
                cone.C * frame.scale.x0**cone.K < 1
                and cone.tau[0] + cone.tau[1] * frame.h0.real() > 0
                and frame.is_entered(cone)
                and all(frame.holds(cone, test) for test in tests)
            )
        except Rejected:
            return False


def ratio_searches(
    u: Recurrence, goal: Goal, shorten: bool = True
) -> Generator[int, None, RatioSearch]:
    """Return the search on the shortest recurrence, which is sought harder while there is none."""
    if not shorten:
        return RatioSearch(u, [])
    steps: list[Recurrence] = []
    failure = None
    for budget, effort in ((1, 0), (4, 2), (16, 5)):
        yield effort
        goal.trying(f"to expand the ratio of consecutive terms of {u.name}")
        more = steps_to_shortest(steps[-1] if steps else u, budget)
        if failure and not more:
            continue
        steps += more
        try:
            search = RatioSearch(u, steps)
            if budget == 1 and not search.is_generic:
                steps += steps_to_shortest(search.w, 4)
                search = RatioSearch(u, steps)
            search.feasible(1)
            return search
        except Obstacle as obstacle:
            failure = obstacle
    raise failure or Obstacle("no shorter recurrence was found")


def _lesser_period(u: Recurrence) -> int:
    """Return the period of the roots that match the size of the terms, or 1 if none is larger."""
    n = max(u.regular_from, 0) + 256
    early, late = (max(abs(x).upper() for x in u.balls(k, k + u.order(), 30)) for k in (n, 2 * n))
    found = list(edges(u))
    if not (early and late and found):
        return 1
    rate, factorials = float((late / early).log()) / n, (lgamma(2 * n) - lgamma(n)) / n
    edge, root = min(
        ((edge, root) for edge in found for root, _, _ in edge.roots),
        key=lambda x: abs(rate - x[0].slope * factorials - float(x[1].size.log())),
    )
    level = [x for x, _, _ in edge.roots if not (x.high < root.low or root.high < x.low)]
    if edge is found[0] and level[0] is edge.roots[0][0]:
        return 1
    periods = (p for p in range(1, 7) if all(abs(sin(pi * p * x.turns)) < 1e-9 for x in level))
    return next(periods, 1)


def smaller_than_generic(u: Recurrence, goal: Goal, reasons: list[Obstacle]) -> Search:
    """
    Prove the signs of a sequence that does not use the largest roots of its recurrence.

    If it is such a sequence and no cone is found, the cause is added to the ``reasons``.
    """
    yield 3
    try:
        is_generic = followed_root(homogeneous(u) if u.rhs else u)[-1]
    except Obstacle:
        if u.rhs or (p := _lesser_period(u)) == 1:
            raise
        return (yield from split(u, p, goal))
    if is_generic:
        raise Obstacle("the sequence follows the largest root of its recurrence")
    try:
        search = yield from ratio_searches(u, goal)
    except Obstacle as obstacle:
        reasons.append(obstacle)
        raise
    for offset in STARTS:
        yield 2 + effort_of(offset)
        goal.trying(f"to bound the ratio of consecutive terms from n = {search.first + offset}")
        with suppress(Rejected):
            cone, frame = search.candidate(search.feasible(2 * search.s), search.first + offset)
            if search.holds(cone, frame):
                sign = search.w.signs(cone.N, cone.N + 1)[0] - 1
                return Tail(cone, [frozenset({sign * s}) for s in {1, frame.direction}])
    raise Obstacle("no bound on the ratio of consecutive terms starts early enough")
