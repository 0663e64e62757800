"""
Proofs with rational data and the plainest lemmas, which are those that Lean can check.

The default strategy goes first. Where it ends in another lemma, slower routes are tried instead.
"""

from __future__ import annotations

from ..kernel.lemmas.difference import Difference
from ..kernel.lemmas.homogeneous import Homogeneous
from ..kernel.lemmas.polyhedral_cone import PolyhedralCone
from ..kernel.lemmas.quadratic_cone import QuadraticCone
from ..kernel.lemmas.rescaled import Rescaled
from ..kernel.lemmas.residues import Residues
from ..kernel.lemmas.same_signs import SameSigns
from ..kernel.lemmas.shorter import Shorter
from ..kernel.lemmas.weighted_sum import WeightedSum
from ..kernel.lemmas.zero_tail import ZeroTail
from ..kernel.proofs import Proof
from ..kernel.recurrences import Recurrence
from ..kernel.sources import Source
from ..runtime.sagemath import QQ, ZZ
from . import strategy
from .reducing import split
from .round_cones import round_cone
from .spectrum import Spectrum, newton_polygon, period_of
from .tails import Goal, Obstacle, Search

_PLAIN = (Difference, Homogeneous, Rescaled, Residues, SameSigns, Shorter, WeightedSum, ZeroTail)
_HOPELESS = 6  # an effort that goes with an induction which starts too late for Lean


def _is_elementary(node: Proof) -> bool:
    if isinstance(node, QuadraticCone):
        return node.q == 1 and all(c.is_rational() for row in node.Q for p in row for c in p.list())
    if isinstance(node, PolyhedralCone):
        return node.r is None and node.m == 1
    return isinstance(node, _PLAIN)


def _bounded(route: Search) -> Search:
    try:
        while (effort := next(route)) < _HOPELESS:
            yield effort
    except StopIteration as end:
        return end.value
    raise Obstacle("the induction would start too late")


def search(u: Source, goal: Goal) -> Search:
    """Prove the eventual signs of a sequence. ``goal.prove`` must be this function."""
    if not isinstance(u, Recurrence) or u.field is not QQ:
        raise Obstacle("the sequence is not rational")
    tail = yield from strategy.generic(u, goal)
    if _is_elementary(tail.proof):
        return tail
    slope, chi = newton_polygon(u.coefficients)
    if not slope and not u.rhs:
        spectrum = Spectrum(chi)
        if spectrum.is_simple and spectrum.is_positive:
            return (yield from _bounded(round_cone(u, spectrum, goal)))
        if (p := period_of(spectrum.top)) > 1:
            return (yield from _bounded(split(u, int(ZZ(p).prime_divisors()[-1]), goal)))
    raise Obstacle("no cone with rational data was found")
