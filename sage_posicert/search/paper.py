r"""
The algorithm of Ibrahim and Salvy: the hypotheses, and a search for `(T, r, N, m)`.

Chains come first, being short. Otherwise `T` puts a regular simplex into a frame in which the
recurrence contracts, and `m` is large enough for the contraction to carry the corners of the cone
inside its faces. A finite `r` cuts the corners off, which lowers `m` at a high order.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator
from dataclasses import replace
from math import ceil, log, sqrt
from typing import Any

from ..algebra.limits import dominant_vector, limit_matrix
from ..algebra.shortening import cheaply_shortened
from ..kernel.fields import ring, sign
from ..kernel.lemmas.polyhedral_cone import Cone, PolyhedralCone
from ..kernel.polynomials import settled_from
from ..kernel.recurrences import Recurrence
from ..kernel.sources import Source
from ..kernel.systems import System
from ..runtime.sagemath import QQ, RealField, matrix
from .chains import chain_cone
from .entry import wait
from .frames import integer_matrices
from .numerics import bits_of, contraction_for, scaled
from .reducing import factorizations, homogenize, rescale, shorten
from .round_cones import limit_frame
from .same_signs import zero_tail
from .spectrum import Spectrum, newton_polygon
from .systems import system_frame
from .tails import FARTHEST, Goal, Obstacle, Search, Tail, effort_of, race

_CHAIN_ORDER = 8


def search(u: Source, goal: Goal) -> Search:
    """Prove the eventual sign with a polyhedral cone, after the reductions of the paper."""
    if isinstance(u, Recurrence) and u.rhs:
        return (yield from homogenize(u, goal))
    if tail := zero_tail(u):
        return tail
    if isinstance(u, System):
        chi = ring(u.field)(limit_matrix(u).charpoly().list())
        return (yield from _cone(u, _hypotheses(chi), goal))
    assert isinstance(u, Recurrence)
    if not u.coefficients[0] and (found := cheaply_shortened(u)):
        return (yield from shorten(found, goal))
    slope, chi = newton_polygon(u.coefficients)
    if slope.denominator > 1:
        raise Obstacle(
            f"the growth is like n!^({slope}), so no rescaling gives a unique dominant root"
        )
    if slope:
        return (yield from rescale(u, int(slope), goal))
    outcome = yield from race(_cone(u, _hypotheses(chi), goal), factorizations(u, goal))
    return outcome if isinstance(outcome, Tail) else (yield from shorten(outcome, goal))


def _hypotheses(chi: Any) -> Spectrum:
    """Decide exactly that one root is dominant and simple, or say what fails."""
    if chi.valuation() == chi.degree():
        raise Obstacle("the limit matrix is nilpotent, so it has no dominant eigenvalue")
    spectrum = Spectrum.rigorous(chi)
    if len(spectrum.top) > 1:
        raise Obstacle(
            f"there is no unique dominant root: {spectrum.describe()} share the top modulus"
        )
    if not spectrum.is_simple:
        raise Obstacle(
            f"the dominant root {spectrum.describe()} is not simple: it has multiplicity "
            f"{spectrum.top[0].multiplicity}"
        )
    return spectrum


def _cone(u: Source, spectrum: Spectrum, goal: Goal) -> Search:
    goal.trying(f"a polyhedral cone of order {u.order()}")
    if not spectrum.is_positive:
        raise Obstacle(
            f"the dominant root {spectrum.describe()} is negative, so generic solutions change "
            "sign",
            oscillates=True,
        )
    if isinstance(u, Recurrence) and u.order() <= _CHAIN_ORDER:
        for terms in (64, 4096):
            if tail := chain_cone(u, spectrum, goal, terms, thorough=True):
                return tail
            yield 2
    searches = [_complete(u, proof, spectrum, goal) for proof in _candidates(u, spectrum)]
    tail = yield from race(*searches)
    return tail


def _candidates(u: Source, spectrum: Spectrum) -> Iterator[PolyhedralCone]:
    d, first = u.order(), u.regular_from
    if isinstance(u, System):
        yield PolyhedralCone(matrix.identity(QQ, d), None, first, 1)
    if d == 1:
        yield PolyhedralCone(matrix(QQ, [[1]]), None, first, 1)
        return
    if isinstance(u, System):
        reals = RealField(53)
        rows = [[reals(float(x)) for x in row] for row in system_frame(limit_matrix(u), spectrum)]
        root, bits = reals.one(), 40
    else:
        frame, _ = limit_frame(spectrum)
        rows, root, bits = frame.rows, frame.root, frame.spread + 12 + bits_of(spectrum.gap)
    # The rows of Helmert's matrix without its first column: a regular simplex of radius 1.
    corners = [
        [
            (1 if i < j else -j if i == j else 0) * sqrt(d / (d - 1) / j / (j + 1))
            for j in range(1, d)
        ]
        for i in range(d)
    ]
    for r, reach, roundness in ((None, d - 1, d - 1), (QQ(2), sqrt(d) / 2, sqrt(2 * d))):
        faces = [
            [
                top + sum(scaled(x, reach * c) for c, x in zip(corner, rest))
                for top, *rest in zip(*rows)
            ]
            for corner in corners
        ]
        (T,), _ = integer_matrices([faces], root, bits)
        T = T.change_ring(QQ)
        enough = ceil(
            log(1.5 * roundness) / -log(1 - max(float(contraction_for(spectrum.gap, d)), 1e-3))
        )
        for m in sorted({1, (enough + 2) // 3, enough}):
            yield PolyhedralCone(T, r, first, m)


def _invariant_from(cone: Cone, N: int) -> int | None:
    images = cone.images_of_faces()
    for p in (p for form in images for p in form) if cone.r is not None else ():
        N = settled_from(p, N, strict=False)
    for form in images:
        for p in (*cone.least_values(form, N), cone.at_centre(form)):
            if p and sign(p.leading_coefficient()) < 0:
                return None
            N = settled_from(p, N)
    return N


def _complete(
    u: Source, proof: PolyhedralCone, spectrum: Spectrum, goal: Goal
) -> Generator[int, None, Tail]:
    """Find the `N` for a cone, if there is one."""
    yield effort_of(32 * proof.m * (1 if proof.r is None else 4 * spectrum.chi.degree()))
    goal.trying(f"a polyhedral cone of order {u.order()} with r = {proof.r or 'oo'}, m = {proof.m}")
    if proof.r is not None:
        proof = replace(proof, v=dominant_vector(u, proof.T))
        if proof.v is None or any(sign(x) <= 0 for x in proof.v):
            raise Obstacle("rounding spoilt the cone")
    cone = Cone(proof, u) if proof.T.is_invertible() else None
    N = _invariant_from(cone, proof.N) if cone and cone.terms_are_nonnegative() else None
    if cone is None or N is None or N > proof.N + FARTHEST:
        raise Obstacle("no polyhedral cone was found on which the terms are non-negative")

    def signs(n: int) -> frozenset[int]:
        return frozenset(s for k in range(n, n + proof.m) for s in cone.signs_of_faces(k))

    yield effort_of(N - proof.N)
    N = yield from wait(u, lambda n: goal.accepts([signs(n)]), N, spectrum.value(53), goal)
    return Tail(replace(proof, N=N), [signs(N)])
