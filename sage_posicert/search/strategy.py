"""The default strategy: which route suits which recurrence, the cheapest first."""

from __future__ import annotations

from fractions import Fraction

from ..algebra.shortening import cheaply_shortened
from ..kernel.recurrences import Recurrence
from ..kernel.sources import Source
from ..kernel.systems import System
from ..runtime.sagemath import ZZ, Poly
from .chains import chain_cone
from .clusters import NEAR, constant_cluster, moving_chain
from .constant import degenerate
from .geometric import without_geometric
from .narrow_cones import narrow_cone
from .ratio_cones import smaller_than_generic
from .reducing import factorizations, homogenize, rescale, separate, shorten, sparsity, split
from .round_cones import round_cone
from .same_signs import same_signs, zero_tail
from .spectrum import Spectrum, newton_polygon, period_of
from .summands import by_summands
from .sums import one_root
from .systems import system_cone
from .tails import Goal, Obstacle, Search, Tail, after, later, race

_CHAIN_ORDER = 4  # beyond this a chain is seldom found, and is not short
_CHAIN_TERMS = 24
_LONG_ORDER = 7  # beyond this a shorter recurrence is likely, and is sought before a cone


def search(u: Source, goal: Goal) -> Search:
    """Prove the eventual signs of any sequence."""
    if not isinstance(u, Recurrence) or u.is_constant() or u.order() < 2:
        return (yield from generic(u, goal))
    reasons: list[Obstacle] = []
    smaller = _until_replaced(smaller_than_generic(u, goal, reasons), u, goal)
    if u is not goal.root and u is not goal.replaced.get(goal.root):
        smaller = after(smaller, 4)  # a class of indices may follow one root, unlike the whole
    try:
        tail: Tail = yield from race(generic(u, goal), smaller)
    except Obstacle as obstacle:
        raise next(iter(reasons), obstacle) from None
    return tail


def _until_replaced(route: Search, u: Recurrence, goal: Goal) -> Search:
    """Leave a route to the shorter recurrence once there is one, unless ``u`` knows its growth."""
    try:
        while u not in goal.replaced:
            yield next(route)
    except StopIteration as end:
        tail: Tail = end.value
        return tail
    raise Obstacle("a shorter recurrence has taken over")


def _shortened(u: Recurrence, w: Recurrence, goal: Goal) -> Search:
    if u.origin is None and u.growth is None:
        goal.replaced.update({old: w for old, new in goal.replaced.items() if new is u} | {u: w})
    return shorten(w, goal)


def generic(u: Source, goal: Goal) -> Search:
    """Prove the eventual signs without a bound on growth."""
    if tail := by_summands(u, goal):
        return tail
    if isinstance(u, Recurrence) and u.rhs:
        return (yield from homogenize(u, goal))
    if tail := zero_tail(u) or same_signs(u, goal):
        return tail
    if isinstance(u, System):
        tail = yield from race(later(separate(u, goal), 2), system_cone(u, goal))
        return tail
    assert isinstance(u, Recurrence)
    if found := cheaply_shortened(u):
        return (yield from _shortened(u, found, goal))
    slope, chi = newton_polygon(u.coefficients)
    if u.is_constant():
        return (yield from one_root(u, chi, goal) or _by_growth(u, slope, chi, goal))
    if slope and slope.denominator == 1 and u.order() > 1:
        direct = rescale(u, int(slope), goal)
    else:
        direct = _by_growth(u, slope, chi, goal)
    if u.order() > _LONG_ORDER and u not in goal.shortest:
        direct = after(direct, 3)
    outcome = yield from race(direct, factorizations(u, goal))
    return outcome if isinstance(outcome, Tail) else (yield from _shortened(u, outcome, goal))


def _by_growth(u: Recurrence, slope: Fraction, chi: Poly, goal: Goal) -> Search:
    if u.order() == 1:
        return (yield from split(u, 2, goal))
    if (p := sparsity(u)) > 1 and not u.is_constant():
        return (yield from split(u, p, goal))
    if slope:
        yield 2
        return (yield from split(u, slope.denominator, goal))
    spectrum = Spectrum(chi)
    if spectrum.is_simple and spectrum.is_positive:
        if u.order() <= _CHAIN_ORDER and (tail := chain_cone(u, spectrum, goal, _CHAIN_TERMS)):
            return tail
        routes = [round_cone(u, spectrum, goal)]
        if spectrum.gap < NEAR:
            cluster = constant_cluster if u.is_constant() else moving_chain
            routes.append(later(cluster(u, spectrum, goal), 2))
            if spectrum.gap < NEAR / 100:
                routes[0] = later(routes[0], 4)
        if not u.is_constant():
            routes.append(later(without_geometric(u, spectrum, goal), 4))
        tail = yield from race(*routes)
        return tail
    if u.is_constant():
        return (yield from degenerate(u, spectrum, goal))
    yield 2
    routes = [narrow_cone(u, spectrum, goal)] if spectrum.is_positive else []
    if (p := period_of(spectrum.top)) > 1:
        routes.insert(0, later(split(u, int(ZZ(p).prime_divisors()[0]), goal), 3))
        if len(routes) > 1 and u.order() <= _CHAIN_ORDER and spectrum.top[0].factor.degree() > 1:
            routes[1] = after(routes[1], 6)  # the classes may need no number field
    if spectrum.is_positive and len(spectrum.top) == 1:
        routes.append(later(moving_chain(u, spectrum, goal), 6))
    if not routes:
        raise Obstacle(
            f"no dominant root is real ({spectrum.describe()}), so the sequence changes sign "
            "infinitely often unless its initial values are not generic"
        )
    tail = yield from race(*routes)
    return tail
