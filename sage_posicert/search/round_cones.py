"""
Quadratic cones around a simple positive dominant root.

The first cone is that of the limit recurrence. Where it holds only late, the frames of the
recurrence frozen at a few indices are interpolated in `1/n`, which gives a cone that moves.
"""

from __future__ import annotations

from collections.abc import Generator, Sequence
from operator import mul
from typing import Any

from ..kernel.fast_polynomials import from_list, value_at
from ..kernel.fields import ring
from ..kernel.lemmas.quadratic_cone import Form, QuadraticCone
from ..kernel.matrices import is_positive
from ..kernel.recurrences import Recurrence
from ..kernel.sources import Rows
from ..runtime.deadline import tick
from ..runtime.sagemath import QQ, ZZ, Matrix, Number, Poly, RealField
from .entry import finish
from .frames import Frame, frame, integer_matrices, lorentz
from .numerics import (
    Reals,
    bits_of,
    contraction_for,
    deflate,
    interpolation,
    inverse,
    real,
    reals_of,
    rounded,
    scaled,
)
from .spectrum import Spectrum, float_roots, refine
from .tails import FARTHEST, Goal, Obstacle, Search, effort_of, least, race

_R = ring(QQ)
_ONE = _R.one()
# The degree of a moving frame, and whether its test is made in its own coordinates, at a cost d^3.
_ATTEMPTS = (((1, False), (2, False)), ((3, True), (6, True)))


def round_cone(u: Recurrence, spectrum: Spectrum, goal: Goal) -> Search:
    """Prove the eventual sign of a sequence of order at least 2."""
    limit, precision = limit_frame(spectrum)
    searches = [_fixed(u, spectrum, limit, goal)]
    for attempts in () if u.is_constant() else _ATTEMPTS:
        searches.append(_moving(u, spectrum, limit, precision, attempts, goal))
    form, N = yield from race(*searches)
    return (yield from finish(form, N, limit.root, goal))


def _bits(spread: int, gap: Any, order: int) -> int:
    return spread + bits_of(contraction_for(gap, order) / order) + 8


def limit_frame(spectrum: Spectrum) -> tuple[Frame, int]:
    """Return the frame of the limit recurrence, and a precision that is enough for it."""
    d = int(spectrum.chi.degree())
    precision = 64 + 4 * d + 4 * bits_of(spectrum.gap)
    while precision < 2**16:
        tick()
        radius = 1 - RealField(precision)(contraction_for(spectrum.gap, d))
        chi = reals_of(spectrum.chi, precision)
        found = frame(chi, spectrum.value(precision), radius)
        if found and 3 * _bits(found.spread, spectrum.gap, d) < precision + 16:
            return found, precision
        precision *= 2
        if not found:
            spectrum = Spectrum(spectrum.chi, precision)
            if not (spectrum.is_simple and spectrum.is_positive):
                break
    raise Obstacle("the characteristic roots are too ill-conditioned for a cone")


def _fixed(
    u: Recurrence, spectrum: Spectrum, limit: Frame, goal: Goal
) -> Generator[int, None, tuple[Form, int]]:
    d, first, gap = u.order(), u.regular_from, spectrum.gap
    goal.trying(f"a quadratic cone of order {d}")
    bits = _bits(limit.spread, gap, d)
    (T,), e = integer_matrices([limit.rows], limit.root, bits)
    Q = lorentz(T, T)
    tau = rounded(limit.root**2 * (1 - limit.root.parent()(contraction_for(gap, d))), bits)
    sigma = rounded(limit.sigma) * 4**e
    rows = [[_R(QQ(Q[i, j])) for j in range(i + 1)] for i in range(d)]
    form = Form(QuadraticCone(first, rows, (_R(tau), _ONE), [(_R(sigma), _ONE)]), u)
    if not (form.is_invariant if u.is_constant() else form.signs_hold)(first):
        raise Obstacle("rounding spoilt the cone")
    if u.is_constant():
        return form, first
    low, terms = first, 8
    (S,) = form.step_matrices

    def holds_at(n: int) -> bool:
        at = ZZ(n)
        return is_positive([[value_at(p, at) for p in row] for row in S])

    while True:
        if holds_at(first + terms):
            for N in dict.fromkeys([least(holds_at, low, first + terms, 3), first + terms]):
                if form.is_invariant(N):
                    return form, N
        low, terms = first + terms + 1, 2 * terms
        if terms > FARTHEST:
            raise Obstacle(f"no cone was found that is invariant within {FARTHEST} terms")
        yield effort_of(terms) * (2 if terms > 256 else 1)


def _moving(
    u: Recurrence, spectrum: Spectrum, limit: Frame, precision: int, attempts: Any, goal: Goal
) -> Generator[int, None, tuple[Form, int]]:
    terms = 100
    while terms < FARTHEST:
        for degree, straighten in attempts:
            yield effort_of(terms) + 1 + straighten * (1 + (degree > 3) + u.order() // 12)
            N = max(u.regular_from, 0) + terms
            goal.trying(f"a quadratic cone of order {u.order()} that moves from n = {N} on")
            proof = _fit(u, spectrum, limit, precision, N, degree, straighten)
            if proof is None:
                break
            form = Form(proof, u)
            if form.is_invariant(N):
                return form, N
        terms *= 2
    raise Obstacle("no moving cone was found")


def _frozen(u: Recurrence, n: Number, near: Any) -> tuple[Reals, Any, float] | None:
    """Return the polynomial of the recurrence at ``n``, its dominant root and the gap."""
    chi = [real(p(n), near.precision()) for p in u.coefficients]
    if not chi[-1]:
        return None
    z = max(float_roots(chi, near), key=abs)
    if z.imag or not 0 < z.real < 1e9:
        return None
    root = refine(chi, scaled(near, z.real))
    gap = 1 - float(abs(float_roots(deflate(chi, root)[0], root)).max())
    return (chi, root, gap) if gap > 0 else None


def _fit(
    u: Recurrence,
    spectrum: Spectrum,
    limit: Frame,
    precision: int,
    N: int,
    degree: int,
    straighten: bool,
) -> QuadraticCone | None:
    """Return the cone whose frame is a polynomial of this degree in ``N/n``."""
    d, reals = u.order(), RealField(precision)
    nodes, solve = interpolation(degree)
    points = [(reals_of(spectrum.chi, precision), limit.root, spectrum.gap)]
    for x in nodes[1:]:
        if (point := _frozen(u, N / x, limit.root)) is None:
            return None
        points.append(point)
    gap = min(point[2] for point in points)
    contraction = reals(contraction_for(gap, d))
    frames = [found for chi, root, _ in points if (found := frame(chi, root, 1 - contraction))]
    if len(frames) < len(points):
        return None
    bits = _bits(max(f.spread for f in frames), gap, d) + 2 * degree
    weights = [[reals(c) for c in row] for row in solve]

    def fitted(tables: Sequence[Sequence[Reals]]) -> list[list[Reals]]:
        return [
            [[sum(map(mul, w, entries)) for entries in zip(*rows)] for rows in zip(*tables)]
            for w in weights
        ]

    def polynomial(values: Reals) -> Poly:
        coefficients = [rounded(sum(map(mul, w, values)), bits) for w in weights]
        return _R([c * N**j for j, c in enumerate(coefficients)][::-1])

    T, e = integer_matrices(fitted([f.rows for f in frames]), limit.root, bits)
    T = [part * N**j for j, part in enumerate(T)][::-1]
    Q = [
        sum(lorentz(T[i], T[k - i]) for i in range(max(0, k - degree), min(k, degree) + 1))
        for k in range(2 * degree + 1)
    ]
    W = None
    if straighten:
        inverses = [back for f in frames if (back := inverse(f.rows, precision))]
        if len(inverses) < len(frames):
            return None
        transposed = fitted([list(map(list, zip(*rows))) for rows in inverses])
        parts, _ = integer_matrices(transposed, ~limit.root, bits)
        W = _polynomials([part.transpose() * N**j for j, part in enumerate(parts)][::-1])
    n = _R.gen()
    tau = polynomial([f.root**2 * (1 - contraction) for f in frames]) * (n + 1) ** (2 * degree)
    sigma = polynomial([f.sigma for f in frames]) * n**degree * 4**e
    lower = [row[: i + 1] for i, row in enumerate(_polynomials(Q))]
    return QuadraticCone(N, lower, (tau, n ** (3 * degree)), [(sigma, _ONE)], W)


def _polynomials(parts: Sequence[Matrix]) -> Rows:
    """Return the matrix of polynomials with these matrices as coefficients."""
    flat, d = (
        [from_list(_R, entry) for entry in zip(*(part.list() for part in parts))],
        parts[0].ncols(),
    )
    return [flat[i : i + d] for i in range(0, d * d, d)]
