r"""
Constant coefficients, and simple roots on the dominant circle that weigh less than the positive
one.

With `u_n / \lambda^n = c + \sum c_k \omega_k^n + o(1)`, the form `c^2 - \sum w_k |c_k|^2` does not
change at all. It must be exact, so the `w_k` are not rounded directly: the invariant forms of the
polynomial `g` with the roots `\omega_k` are its Bezoutians with polynomials of opposite symmetry.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..algebra.shortening import characteristic, numerator
from ..kernel.fields import ring
from ..kernel.lemmas.quadratic_cone import Form, QuadraticCone
from ..kernel.recurrences import Recurrence
from ..runtime.sagemath import QQ, Poly, RealField, matrix
from .entry import finish
from .numerics import (
    bits_of,
    contracting_basis,
    contraction_for,
    coordinates,
    deflate,
    inverse,
    real,
    reals_of,
    rounded,
)
from .spectrum import Root, Spectrum
from .tails import Goal, Obstacle, Search


def evaluate(p: Poly, z: Any) -> Any:
    """Return the value of an exact polynomial at a complex number."""
    return deflate(reals_of(p, z.prec()) or [0 * z], z)[1]


def amplitudes(u: Recurrence, roots: Sequence[Root]) -> list[Any]:
    """
    Return the coefficients of the powers of simple roots in ``u``, at its first regular index.
    """
    top, slope = numerator(u, u.regular_from), characteristic(u).derivative()
    return [evaluate(top, root.value) / evaluate(slope, root.value) for root in roots]


class Weights(NamedTuple):
    """The coefficient of the positive root, and the sizes of those of the others."""

    main: Any
    sizes: list[Any]

    @property
    def total(self) -> Any:
        """The sum of the sizes."""
        return sum(self.sizes)


def weights(u: Recurrence, roots: Sequence[Root]) -> Weights:
    """Weigh the powers of simple roots in ``u``."""
    pairs = list(zip(roots, amplitudes(u, roots)))
    main = sum(c.real() for root, c in pairs if not root.turns)
    return Weights(main, [abs(c) for root, c in pairs if root.turns])


def _bezoutian(g: Poly, first_row: Sequence[Any], bits: int) -> Any:
    """Return an exactly invariant form for the roots of ``g`` with about this first row."""
    e, precision = g.degree(), first_row[0].prec()
    reals = [real(c, precision) for c in g.padded_list(e + 1)]
    constant = first_row[0] / (2 * reals[0])
    f = [(x - constant * c) / reals[0] for x, c in zip([*first_row, 0], reals)]
    f = [rounded(x, bits) for x in f]
    f = [(f[i] - g[0] * f[e - i]) / 2 for i in range(e + 1)]
    P = [[g[i] * f[j] + f[i] * g[j] for j in range(e)] for i in range(e)]
    for i in range(1, e):
        P[i][1:] = [x + y for x, y in zip(P[i][1:], P[i - 1])]
    return matrix(g.base_ring(), P)


def _cone(u: Recurrence, spectrum: Spectrum, found: Weights, bits: int) -> QuadraticCone | None:
    field, root = spectrum.exact
    R, d, precision = ring(field), u.order(), spectrum.precision
    z, circle = R.gen(), spectrum.circle
    g, h = circle // (z - 1), spectrum.normalized // circle
    others = [r for r in spectrum.top if r.turns]
    if g.degree() != len(others):
        return None
    main = found.main
    sizes = [size + (abs(main) - found.total) / (4 * len(others)) for size in found.sizes]
    width = (1 + sum(sizes) / abs(main)) / 2
    first_row: list[Any] = [0] * g.degree()
    for r, size in zip(others, sizes):
        omega = r.value / spectrum.radius
        mode, _ = deflate(reals_of(g, precision), omega)
        norm = abs(deflate(mode, omega)[1] * (omega - 1) * evaluate(h, omega))
        weight = sum(sizes) / size / (width * norm) ** 2 * (0 * omega + mode[0]).conjugate()
        first_row = [x + (weight * c).real() for x, c in zip(first_row, mode)]

    def rows(polynomials: Sequence[Poly]) -> Any:
        return matrix(field, [p(z / root).padded_list(d) for p in polynomials])

    top = rows([g * h / (g * h)(1)])
    modes = rows([z**i * (z - 1) * h for i in range(g.degree())])
    Q = top.transpose() * top - modes.transpose() * _bezoutian(g, first_row, bits) * modes
    if h.degree():
        radius = 1 - RealField(precision)(contraction_for(spectrum.gap, d))
        basis = contracting_basis(reals_of(h, precision), radius)
        if basis is None:
            return None
        part = coordinates(reals_of(circle.inverse_mod(h), precision), basis)
        scale = (2 * sum(x * x for x in part) / (1 - width**2)).sqrt()
        rest = rows([R([rounded(scale * c, bits) for c in phi]) * circle for phi in basis])
        Q -= rest.transpose() * rest
    dual = inverse([[real(x, precision) for x in row] for row in Q], precision)
    if dual is None or not dual[0][1] > 0:
        return None
    one, lower = ring(QQ).one(), [[R(Q[i, j]) for j in range(i + 1)] for i in range(d)]
    sigma = rounded(2 / dual[0][1], bits) * one
    return QuadraticCone(u.regular_from, lower, (R(root**2), one), [(sigma, one)])


def invariant_cone(u: Recurrence, spectrum: Spectrum, found: Weights, goal: Goal) -> Search:
    """Prove the sign of a sequence whose positive root outweighs the rest of its circle."""
    goal.trying(f"an exactly invariant quadratic cone of order {u.order()}")
    main, total = found.main, found.total
    bits = 16 + u.order() // 2 + 2 * int(-(1 - total / abs(main)).log2()) + bits_of(spectrum.gap)
    for effort in range(5):
        if 3 * bits > spectrum.precision:
            spectrum = Spectrum(spectrum.chi, 3 * bits)
            found = weights(u, spectrum.top)
        if proof := _cone(u, spectrum, found, bits):
            form = Form(proof, u)
            if form.is_invariant(proof.N):
                return (yield from finish(form, proof.N, None, goal))
        bits *= 2
        yield effort
    raise Obstacle("the roots on the dominant circle are too ill-conditioned for a cone")
