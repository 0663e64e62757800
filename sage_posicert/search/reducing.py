"""Strategies that hand the question on to other sequences."""

from __future__ import annotations

from collections.abc import Generator, Sequence
from math import gcd

from .._sage import QQ, Number, Poly
from ..certificates.proof import Part, Signs
from ..certificates.reductions import (
    Coordinates,
    Homogeneous,
    Rescaled,
    Residues,
    Shorter,
    rescaled_recurrence,
)
from ..sequences.closure import normalized, sequence_of, solution
from ..sequences.expressions import term
from ..sequences.fields import ring
from ..sequences.pfinite import PFiniteSequence
from ..sequences.shortening import first_budget, homogeneous, shortened, tail_with
from ..sequences.vector import VectorSequence
from .tails import Goal, Obstacle, Search, Tail


def homogenize(u: PFiniteSequence, goal: Goal) -> Search:
    """Trade the right-hand side for a higher order."""
    w = homogeneous(u)
    tail = yield from goal.prove(w, goal)
    return tail.under(lambda proof: Homogeneous(w, proof))


def shorten(w: PFiniteSequence, goal: Goal) -> Search:
    """Go on with a shorter recurrence."""
    goal.trying(f"the recurrence of order {w.order()} that the sequence also satisfies")
    tail = yield from goal.prove(w, goal)
    return tail.under(lambda proof: Shorter(w, proof))


def factorizations(u: PFiniteSequence) -> Generator[int, None, PFiniteSequence]:
    """Guess a shorter recurrence, from more and more terms."""
    count = first_budget(u)
    for effort in (1, 3, 5):
        yield effort + (count * count * u.order() > 10**8)
        if found := shortened(u, count):
            return found
        count *= 3
    raise Obstacle("no shorter recurrence was found")


def rescaling(u: PFiniteSequence, slope: int) -> tuple[PFiniteSequence, Poly, Poly]:
    """Return `u` over a power of a factorial, and the quotient of consecutive scales."""
    R, first = ring(u._field), u._regular_from
    shift = max(1 - first, 1)
    a, b = (R.gen() + shift) ** max(slope, 0), (R.gen() + shift) ** max(-slope, 0)

    def values(low: int, high: int) -> list[Number]:
        h, result = QQ.one(), []
        for n, x in enumerate(u[low:high], low):
            result.append(x / h)
            h *= a(n) / b(n)
        return result

    coefficients = normalized(rescaled_recurrence(u._coefficients, a, b))
    return solution(coefficients, values, first, first, [u], name="w"), a, b


def rescale(u: PFiniteSequence, slope: int, goal: Goal) -> Search:
    """Divide by the power of `n!` that makes the recurrence tend to a limit."""
    w, a, b = rescaling(u, slope)
    goal.trying(f"the sequence divided by n!^{slope}")
    try:
        tail = yield from goal.prove(w, goal)
    except Obstacle as obstacle:
        raise Obstacle(f"after division by n!^{slope}, {obstacle}", obstacle.oscillates) from None
    return tail.under(lambda proof: Rescaled(w, a, b, proof))


def sparsity(u: PFiniteSequence) -> int:
    """Return the largest `p` such that the recurrence links only terms in one class modulo `p`."""
    return gcd(*(i for i, c in enumerate(u._coefficients) if c))


def _residue_class(u: PFiniteSequence, p: int, j: int) -> PFiniteSequence:
    e = term(u, j, p)
    if sparsity(u) % p:
        return sequence_of(e, tail=True)
    index = p * ring(u._field).gen() + j
    coefficients = [index.parent()(c(index)) for c in u._coefficients[::p]]
    return solution(coefficients, e.values, e.regular_from, e.regular_from, [u], name="w")


def _prove_all(
    sequences: Sequence[PFiniteSequence], labels: Sequence[str], goal: Goal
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


def split(u: PFiniteSequence, p: int, goal: Goal) -> Search:
    """Treat each class of indices modulo ``p`` by itself."""
    goal.trying(f"the classes of n modulo {p}")
    classes = [_residue_class(u, p, j) for j in range(p)]
    labels = [f"the terms at {p}*n + {j}" for j in range(p)]
    parts, signs = yield from _prove_all(classes, labels, goal)
    return Tail(Residues(parts), signs)


def separate(U: VectorSequence, goal: Goal) -> Search:
    """Treat each coordinate as a scalar sequence."""
    goal.trying("a scalar recurrence for each coordinate")
    scalars = [sequence_of(term(U, coordinate=i), tail=True) for i in range(U.order())]
    labels = [f"coordinate {i}" for i in range(U.order())]
    parts, signs = yield from _prove_all(scalars, labels, goal)
    return Tail(Coordinates(parts), signs)


def periodic(u: PFiniteSequence, p: int, ratio: Number) -> PFiniteSequence:
    """Return ``u`` with the recurrence ``u(n + p) = ratio * u(n)``."""
    R = ring(u._field)
    return tail_with(u, [R(-ratio), *[R.zero()] * (p - 1), R.one()], u._regular_from)
