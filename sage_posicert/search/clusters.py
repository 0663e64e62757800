r"""
A positive dominant root with a real neighbour so near that it would take ages to outgrow it.

No round cone holds the sequence in time. But weighted differences strip off the solutions that
belong to the neighbour, the slowest first, and what is left has one sign from the start.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, pairwise, product
from math import prod
from typing import Any

from ..algebra.shortening import tail_with
from ..kernel.fields import embed, embed_polynomial, ring, sign
from ..kernel.lemmas.difference_chain import DifferenceChain
from ..kernel.lemmas.homogeneous import Homogeneous
from ..kernel.operators import divided
from ..kernel.polynomials import positive_from, shifted
from ..kernel.records import Rejected
from ..kernel.recurrences import Recurrence
from ..kernel.sources import Source
from ..runtime.deadline import tick
from ..runtime.sagemath import QQ, Number, Poly, RealField, RealIntervalField
from .differences import forwards
from .numerics import bits_of, deflate, real, reals_of, rounded
from .roots import float_roots, isolated_roots
from .round_cones import round_cone
from .spectrum import Spectrum
from .tails import Goal, Obstacle, Search, Tail, effort_of

NEAR = 0.02  # the relative distance up to which a root is a neighbour
_BITS = 512  # of the terms, of whose differences only the last digits are left
_LONGEST = 5  # chain
_STARTS = (32, 128, 512, 2**11, 2**13, 2**15, 2**17)


def constant_cluster(u: Recurrence, spectrum: Spectrum, goal: Goal) -> Search:
    """Prove the sign of a sequence with constant coefficients from that of its differences."""
    height = max(c.height().nbits() for x in u.values for c in x.list())
    bits = 64 + 2 * (bits_of(spectrum.gap) + int(height))
    top, ratios = spectrum.value(2 * bits), []
    for f, m in spectrum.factors:
        for root in isolated_roots(f.base_ring(), f, 2 * bits):
            if not root.turns and spectrum.gap / 2 < 1 - root.size / top < NEAR:
                ratios += [(root.size, -f[0] if f.degree() == 1 else rounded(root.size, bits))] * m
    if not ratios:
        raise Obstacle("the dominant root has no real neighbour")
    left = [ratio for _, ratio in sorted(ratios, key=lambda pair: -pair[0])]

    def prove(w: Source, _: Goal) -> Search:
        assert isinstance(w, Recurrence)
        if left:
            one = ring(u.field).one()
            return forwards(w, one, left.pop() * one, replace(goal, prove=prove))
        return round_cone(w, spectrum, goal) if w.order() == u.order() else goal.prove(w, goal)

    return (yield from prove(u, goal))


def _multiplier(g: Poly) -> Poly | None:
    """Return a polynomial whose product with ``g`` has only its leading coefficient positive."""
    lower, z = reals_of(g.monic(), 53), ring(QQ).gen()
    *lesser, top = sorted(abs(float_roots(lower, 1)))
    if not lesser:
        return z**0
    radii = [rounded(max(lesser[-1], top / 64) * x, 3) for x in (1, 0.5, 1.5)]
    for j, t in product(range(3 * len(lesser) + 1), radii):
        for P in (z.parent()([t ** (j - i) for i in range(j + 1)]), (z + t) ** j):
            if all(
                sign(c) < 0 for c in (g.monic() * embed_polynomial(P, g.base_ring())).list()[:-1]
            ):
                return P
    return None


def _exponents(L: Sequence[Poly], root: Number, N: int, count: int) -> list[float]:
    """Return the real `e` for which ``root^n n^e`` solves ``L`` at ``N``, the least first."""
    reals = RealField(_BITS)
    e, total = reals["e"].gen(), reals["e"].zero()
    for k in reversed(range(len(L))):
        total = total * (e / (N + k) + 1) * real(root, _BITS) + real(L[k](N), _BITS)
        total = total.truncate(count + 3)
    found = float_roots(total.list(), 1) if total.degree() > 0 else []
    return sorted(z.real for z in found if abs(z.imag) < 1e-3 and abs(z) < N / 4)


def _weights(e: float, side: int, root: Number, N: int) -> Iterator[tuple[Poly, Poly]]:
    """Yield weights for an exponent a little to one side of ``e``; if to neither, for ``e``."""
    n, around = ring(root.parent()).gen(), RealIntervalField(53)
    if not side:
        exact = around(e - 30 / N / 64, e + 30 / N / 64).simplest_rational()
        yield from ((n + s, root * (n + s + exact)) for s in range(12) if exact.denominator() < 13)
    for k in range(-1, 5) if side else ():
        near = around(*sorted(e + side * x * 4.0**k / N for x in (1, 1.5))).simplest_rational()
        yield n, root * (n + near)


def _chains(
    L: Sequence[Poly], y: Sequence[Any], root: Number, N: int, length: int
) -> Iterator[list[tuple[Poly, Poly]]]:
    """Yield chains whose remainders have the right sign, and whose values ``y`` start positive."""
    if not length:
        yield []
        return
    for e, side in product(_exponents(L, root, N, length + 1), (0, -1, 1)):
        for a, b in _weights(e, side, root, N):
            tick()
            following = [
                real(a(n), _BITS) * then - real(b(n), _BITS) * now
                for n, (now, then) in enumerate(pairwise(y), N)
            ]
            if following[0] < 0:
                continue
            quotient, remainder = divided(L, a, b)
            if positive_from(-remainder, N, strict=False):
                for rest in _chains(quotient, following, root, N, length - 1):
                    yield [(a, b), *rest]
                break


def moving_chain(u: Recurrence, spectrum: Spectrum, goal: Goal) -> Search:
    """Prove the sign of ``u``, whose one dominant root is repeated or has a neighbour."""
    (top,) = spectrum.top
    if top.multiplicity > 1:
        below, length = spectrum, top.multiplicity - 1
    else:
        others = prod((f**m for f, m in spectrum.factors if f != top.factor), start=top.factor**0)
        if not others.degree() or not (below := Spectrum(others)).is_positive:
            raise Obstacle("the dominant root has no real neighbour")
        length = max(root.multiplicity for root in below.top)
    field, root = below.exact
    g = embed_polynomial(spectrum.chi, field).list()
    for _ in range(length):
        g, _ = deflate(g, root)
    if length > _LONGEST or (P := _multiplier(ring(field)(g))) is None:
        raise Obstacle("the lesser roots allow no chain of differences")
    s, L = (
        sign(u.coefficients[-1].leading_coefficient()),
        [0 * u.rhs] * (u.order() + 1 + P.degree()),
    )
    for (i, c), (j, p) in product(enumerate(P.list()), enumerate(u.coefficients)):
        L[i + j] += embed(s * c * P.denominator(), u.field) * shifted(p, i)
    w = tail_with(u, L, u.regular_from) if P.degree() else u
    for terms in _STARTS:
        yield effort_of(terms)
        N = max(w.regular_from, 0) + terms
        goal.trying(f"a chain of {length} weighted differences from n = {N} on")
        y = [RealField(_BITS)(x.mid()) for x in u.balls(N, N + w.order(), _BITS)]
        y = [x * y[0].sign() for x in y]
        for weights in islice(
            _chains([embed_polynomial(p, field) for p in L], y, root, N, length), 4
        ):
            proof = DifferenceChain(N, weights)
            try:
                tail = Tail(proof, proof.check(w))
            except Rejected:
                continue
            return tail if w is u else tail.under(lambda proof: Homogeneous(w, proof))
    raise Obstacle("no chain of weighted differences was found")
