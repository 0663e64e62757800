"""Cones for matrix systems whose limit has a simple positive dominant eigenvalue."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..algebra.limits import limit_matrix
from ..kernel.fields import ring
from ..kernel.lemmas.quadratic_cone import Form, QuadraticCone
from ..kernel.systems import System
from ..runtime.sagemath import QQ, Matrix, RealField, matrix
from .entry import finish
from .frames import lorentz
from .numerics import bits_of, real, rounded
from .spectrum import Spectrum
from .tails import FARTHEST, Goal, Obstacle, Search, effort_of, least


def system_frame(A: Matrix, spectrum: Spectrum) -> Any:
    """
    Return rows in which ``A`` contracts as in :mod:`.frames`, in doubles.

    Every coordinate has the sign of the dominant eigenvector's on the Lorentz cone.
    """
    root, radius = spectrum.value(53), 1 - 0.6 * float(spectrum.gap)
    M = np.array([[float(real(x, 53) / root) for x in row] for row in A])
    if not np.isfinite(M).all():
        raise Obstacle("the entries of the limit matrix differ too much in size")
    d = len(M)
    left, _, right = np.linalg.svd(M - np.eye(d))
    e, row = right[-1] * np.sign(right[-1].sum()), left[:, -1]
    if abs(e).min() < 1e-12:
        raise Obstacle("a coordinate of the dominant eigenvector vanishes")
    row = row / (row @ e)
    basis = np.linalg.svd(e[None, :])[2][1:]  # forms that vanish on the eigenvector
    B, P = basis @ M @ basis.T / radius, np.eye(d - 1)
    with np.errstate(all="ignore"):
        for _ in range(64):  # Smith's doubling for P = I + B^T P B
            P, B = P + B.T @ P @ B, B @ B
    try:
        T = np.vstack([row, np.linalg.cholesky(P).T @ basis])
        lean = np.linalg.norm(np.linalg.inv(T)[:, 1:] / e[:, None], axis=1).max()
    except np.linalg.LinAlgError:
        lean = np.nan
    if not np.isfinite(lean):
        raise Obstacle("the limit matrix is too ill-conditioned for doubles")
    T[1:] *= 1.3 * lean
    return T


def system_cone(U: System, goal: Goal) -> Search:
    """Prove the eventual signs of all the coordinates with one quadratic cone."""
    A, d, R = limit_matrix(U), U.order(), ring(QQ)
    goal.trying(f"a quadratic cone for the system of size {d}")
    if d == 1 or not (A**d):
        raise Obstacle("the limit matrix is nilpotent or of size 1")
    spectrum = Spectrum(ring(U.field)(A.charpoly().list()))
    if not (spectrum.is_simple and spectrum.is_positive):
        raise Obstacle("the limit matrix has no simple positive dominant eigenvalue")
    rows, root = system_frame(A, spectrum), spectrum.value(53)
    bits = min(10 + int(np.log2(np.linalg.cond(rows) * d)) + bits_of(spectrum.gap), 53)
    T = matrix(QQ, [[rounded(float(x), bits) for x in row] for row in rows])
    Q = lorentz(T, T)
    dual = ~Q * matrix(QQ, [[rounded(real(x, 53), 53) for x in row] for row in A]).transpose()
    # The matrix may grow like a power of n, which tau and sigma take up.
    power = max(p.degree() for row in U.matrix for p in row) - U.denominator.degree()
    up, down = R.gen() ** max(power, 0), R.gen() ** max(-power, 0)
    tau = (rounded(root**2 * (1 - RealField(53)(0.6 * spectrum.gap)), bits) * up**2, down**2)
    if not all(dual[i, i] > 0 for i in range(d)):
        raise Obstacle("rounding spoilt the cone")
    sigmas = [(rounded(2 / dual[i, i]) * down, up) for i in range(d)]
    lower = [[R(Q[i, j]) for j in range(i + 1)] for i in range(d)]
    form = Form(QuadraticCone(U.start, lower, tau, sigmas), U)

    terms = 0
    while not form.is_invariant(U.start + terms):
        terms = 2 * terms + 4
        if terms > FARTHEST:
            raise Obstacle("no invariant cone was found for the system")
        yield effort_of(terms)
    N = least(form.is_invariant, U.start, U.start + terms)
    return (yield from finish(form, N, None if power else root, goal))
