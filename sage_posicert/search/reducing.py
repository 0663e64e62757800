"""Strategies that hand the question on to other sequences."""

from __future__ import annotations

from collections.abc import Generator, Sequence
from math import gcd

from ..algebra.closure import normalized, sequence_of, solution
from ..algebra.shortening import first_budget, homogeneous, shortened, tail_with
from ..kernel.expressions import term
from ..kernel.fields import ring
from ..kernel.lemmas.coordinates import Coordinates
from ..kernel.lemmas.homogeneous import Homogeneous
from ..kernel.lemmas.rescaled import Rescaled, rescaled_recurrence
from ..kernel.lemmas.residues import Residues
from ..kernel.lemmas.shorter import Shorter
from ..kernel.proofs import Part, Signs
from ..kernel.recurrences import Recurrence
from ..kernel.systems import System
from ..runtime.sagemath import QQ, Number, Poly
from .tails import Goal, Obstacle, Search, Tail


def homogenize(u: Recurrence, goal: Goal) -> Search:
    """Trade the right-hand side for a higher order."""
    w = homogeneous(u)
    tail = yield from goal.prove(w, goal)
    return tail.under(lambda proof: Homogeneous(w, proof))


def shorten(w: Recurrence, goal: Goal) -> Search:
    """Go on with a shorter recurrence."""
    goal.trying(f"the recurrence of order {w.order()} that the sequence also satisfies")
    tail = yield from goal.prove(w, goal)
    return tail.under(lambda proof: Shorter(w, proof))


def factorizations(u: Recurrence, goal: Goal) -> Generator[int, None, Recurrence]:
    """Guess a shorter recurrence, from more and more terms."""
    count = first_budget(u)
    for effort in (1, 4, 6):
        large = max(0, ((count * count * u.order()).bit_length() - 24) // 2)
        yield effort + large + 3 * (u in goal.shortest)
        if found := shortened(u, count, proved=False):
            goal.shortest.add(found)
            return found
        count *= 3
    raise Obstacle("no shorter recurrence was found")


def rescaling(u: Recurrence, slope: int) -> tuple[Recurrence, Poly, Poly]:
    """Return `u` over a power of a factorial, and the quotient of consecutive scales."""
    R, first = ring(u.field), u.regular_from
    shift = max(1 - first, 1)
    a, b = (R.gen() + shift) ** max(slope, 0), (R.gen() + shift) ** max(-slope, 0)

    def values(low: int, high: int) -> list[Number]:
        h, result = QQ.one(), []
        for n, x in enumerate(u[low:high], low):
            result.append(x / h)
            h *= a(n) / b(n)
        return result

    coefficients = normalized(rescaled_recurrence(u.coefficients, a, b))
    return solution(coefficients, values, first, first, [u], name="w"), a, b


def rescale(u: Recurrence, slope: int, goal: Goal) -> Search:
    """Divide by the power of `n!` that makes the recurrence tend to a limit."""
    w, a, b = rescaling(u, slope)
    goal.shortest.add(w)  # a shorter recurrence is cheaper to find for u
    goal.trying(f"the sequence divided by n!^{slope}")
    try:
        tail = yield from goal.prove(w, goal)
    except Obstacle as obstacle:
        raise Obstacle(f"after division by n!^{slope}, {obstacle}", obstacle.oscillates) from None
    return tail.under(lambda proof: Rescaled(w, a, b, proof))


def sparsity(u: Recurrence) -> int:
    """Return the largest `p` such that the recurrence links only terms in one class modulo `p`."""
    return gcd(*(i for i, c in enumerate(u.coefficients) if c))


def _residue_class(u: Recurrence, p: int, j: int) -> Recurrence:
    e = term(u, j, p)
    if sparsity(u) % p:
        return sequence_of(e, tail=True)
    index = p * ring(u.field).gen() + j
    coefficients = [index.parent()(c(index)) for c in u.coefficients[::p]]
    return solution(coefficients, e.values, e.regular_from, e.regular_from, [u], name="w")


def _prove_all(
    sequences: Sequence[Recurrence], labels: Sequence[str], goal: Goal
) -> Generator[int, None, tuple[list[Part], Signs]]:
    parts, signs = [], []
    for w, label in zip(sequences, labels):
        try:
            tail = yield from goal.prove(w, goal)
        except Obstacle as obstacle:
            raise Obstacle(f"for {label}, {obstacle}", obstacle.oscillates) from None
        parts.append((w, tail.proof))
        signs += tail.signs
    return parts, signs


def split(u: Recurrence, p: int, goal: Goal) -> Search:
    """Treat each class of indices modulo ``p`` by itself."""
    goal.trying(f"the classes of n modulo {p}")
    classes = [_residue_class(u, p, j) for j in range(p)]
    labels = [f"the terms at {p}*n + {j}" for j in range(p)]
    parts, signs = yield from _prove_all(classes, labels, goal)
    return Tail(Residues(parts), signs)


def separate(U: System, goal: Goal) -> Search:
    """Treat each coordinate as a scalar sequence."""
    goal.trying("a scalar recurrence for each coordinate")
    scalars = [sequence_of(term(U, coordinate=i), tail=True) for i in range(U.order())]
    labels = [f"coordinate {i}" for i in range(U.order())]
    parts, signs = yield from _prove_all(scalars, labels, goal)
    return Tail(Coordinates(parts), signs)


def periodic(u: Recurrence, p: int, ratio: Number) -> Recurrence:
    """Return ``u`` with the recurrence ``u(n + p) = ratio * u(n)``."""
    R = ring(u.field)
    return tail_with(u, [R(-ratio), *[R.zero()] * (p - 1), R.one()], u.regular_from)
