r"""
Quadratic cones that narrow with `n`, for a dominant root that is repeated or not alone.

In the coordinates of :mod:`.narrow_frames` one direction outgrows the others by a factor
`1 + O(n^{-k})` a step. At a few indices we take the cone around it that a Lyapunov equation gives,
and interpolate in `n^{-1/q}`. The leading terms must cancel exactly, so they are made exactly
invariant under the limiting rotation.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ..kernel.fields import ring
from ..kernel.lemmas.quadratic_cone import Form, QuadraticCone
from ..kernel.recurrences import Recurrence
from ..runtime.sagemath import QQ, ZZ, Matrix, Number, Poly, matrix
from .differences import forwards
from .entry import finish
from .narrow_frames import Blocks, NarrowFrame
from .numerics import interpolation, real, reals_of, rounded
from .spectrum import Spectrum, float_roots
from .tails import FARTHEST, Goal, Obstacle, Search, effort_of

_WIDTH = 0.8  # the share of the dominant solution that the others on the circle may reach
_SAMPLES = (1, 3 / 4, 3 / 8, 1 / 8, 1 / 64)  # of the first value of 1/t, for the test in doubles
_TINY = 2.0**-22  # the value of n^-k that stands for the limit


class _Shape(NamedTuple):
    """The step at one index, its top eigenvalue and the next modulus, each less the identity."""

    drift: Any
    forms: Any
    top: float
    second: float


def narrow_cone(u: Recurrence, spectrum: Spectrum, goal: Goal) -> Search:
    """Prove the eventual sign of a sequence that has a positive root on its dominant circle."""
    goal.trying(f"a narrowing cone of order {u.order()}")
    blocks = Blocks(u, spectrum)
    a, q = blocks.rate.numerator, blocks.rate.denominator
    if (exponent := _repeated_exponent(blocks)) is not None:
        n = ring(blocks.field).gen()  # the difference has one logarithm less
        return (yield from forwards(u, n, blocks.root * (n + exponent), goal, FARTHEST))
    far = QQ(round(_TINY ** (-1 / a))) ** q
    frames = cache(lambda extra: _focused(blocks, extra, far))
    limit = _shape(frames(1), far)
    if limit is None or limit.top - limit.second < _TINY / 1000:
        raise Obstacle(
            f"among the solutions for the dominant roots ({spectrum.describe()}), none is positive "
            "and outgrows all the others by a power of n or more"
        )
    terms = 12
    while terms < FARTHEST:
        t = ZZ(max(u.regular_from, 0) + terms).nth_root(q, truncate_mode=True)[0] + 1
        N = int(t**q)
        for extra, degree in ((1, a), (2, a + 2)):
            yield effort_of(terms) + 1 + extra
            goal.trying(f"a narrowing cone of order {u.order()} from n = {N} on")
            if fit := _fit(frames(extra), t, degree):
                form = Form(_cone(frames(extra), N, *fit), u)
                if form.is_invariant(N):
                    goal.trying(f"to see the sequence enter a narrowing cone, from n = {N} on")
                    return (yield from finish(form, N, spectrum.value(53), goal))
        terms *= 2
    raise Obstacle(f"no narrowing cone was found that is invariant within {FARTHEST} terms")


def _repeated_exponent(blocks: Blocks) -> Number | None:
    """Return the largest exponent of `n` at the dominant root, if it brings a logarithm."""
    if blocks.rate < 1 or blocks.blocks[0][1] == 1:
        return None
    factors = blocks.exponents().factor()

    def reach(f: Poly) -> float:
        return float(float_roots(reals_of(f, 53), 1).real.max())

    f, k = max(factors, key=lambda pair: reach(pair[0]))
    return -f[0] / f[1] if k > 1 and f.degree() == 1 else None


def _shape(frame: NarrowFrame, n: Number) -> _Shape | None:
    try:
        drift, forms = frame.step(n)
    except (ZeroDivisionError, ValueError):
        return None
    if not (np.isfinite(drift).all() and np.isfinite(forms).all()):
        return None
    spans = frame.spans[: len(frame.blocks.blocks)]
    own, *others = (np.linalg.eigvals(drift[span, span]).tolist() for span in spans)
    own = sorted(own, key=_excess)
    top = own.pop()
    second = max(_excess(z) for values in (own, *others) for z in values)
    return None if top.imag or top.real <= second else _Shape(drift, forms, top.real, second)


def _excess(z: complex) -> float:
    """Return `|1 + z| - 1`, without cancellation."""
    return (2 * z.real + abs(z) ** 2) / (abs(1 + z) + 1)


def _congruence(D: Any) -> Any:
    """Return the matrix of `P \\mapsto (1 + D)^T P (1 + D) - P`."""
    e = len(D)
    left, one = D.T[:, None, :, None], np.eye(e)
    table = left * (D.T + one)[None, :, None, :] + one[:, None, :, None] * D.T[None, :, None, :]
    return table.reshape(e * e, e * e)


def _gramian(D: Any, form: Any) -> Any:
    """Return the sum over `j` of the squares of the forms ``form @ (1 + D)^j``."""
    P = np.linalg.solve(-_congruence(D), np.outer(form, form).ravel()).reshape(D.shape)
    return (P + P.T) / 2


def _form(frame: NarrowFrame, shape: _Shape, loss: float) -> Any:
    """
    Return the Lorentz form, on which `u_n` is within a margin of its dominant part.

    The other parts shrink by ``1 - loss`` a step against the dominant one.
    """
    own, e, a = frame.spans[0], frame.blocks.size, shape.forms[0]
    block, excess = shape.drift[own, own], shape.top - loss * (1 + shape.top)
    left, _, right = np.linalg.svd(block - shape.top * np.eye(len(block)))
    v = right[-1] / (a[own] @ right[-1])
    row = np.zeros(len(a))
    row[own] = left[:, -1] / (left[:, -1] @ v)
    lesser, P = a - row, np.zeros_like(shape.drift)
    for span in frame.spans[: len(frame.blocks.blocks)]:
        D = shape.drift[span, span] - excess * np.eye(span.stop - span.start)
        if span is own:
            D -= 2 * (shape.top - excess) * np.outer(v, row[own])
        P[span, span] = _gramian(D / (1 + excess), lesser[span])
    reach = lesser[:e] @ np.linalg.solve((P / P.max() + np.outer(row, row))[:e, :e], lesser[:e])
    P *= reach / P.max() / _WIDTH**2
    P[e:, e:] = np.eye(len(a) - e) * (a[e:] @ a[e:]) * 2 / (1 - _WIDTH**2)
    return np.outer(row, row) - P


def _lead(G: Any, nodes: Sequence[tuple[float, float, Any, float]]) -> Any:
    r"""
    Return what to add to the coefficients ``G`` to make up for the motion of the cone.

    A node is `x`, the logarithm of the factor on it at a step, the drift, and `\tau - 1`. There the
    moving cone then has the slack of the frozen one, however thin it is.
    """
    size, rows, errors = G[0].size, [], []
    for x, pace, drift, tau in nodes:
        K, one = _congruence(drift), np.eye(size)
        moves = [(x**j, np.expm1(j * pace)) for j in range(len(G))]
        rows.append(np.hstack([c * ((1 + m) * K + (m - tau) * one) for c, m in moves[1:]]))
        errors.append((K + one) @ sum(c * m * part.ravel() for (c, m), part in zip(moves, G)))
    return np.linalg.solve(np.vstack(rows), -np.hstack(errors)).reshape(G[1:].shape)


def _at(coefficients: Any, x: float) -> Any:
    return sum(c * x**j for j, c in enumerate(coefficients))


def _focused(blocks: Blocks, extra: int, far: Number) -> NarrowFrame:
    frame = NarrowFrame(blocks, extra)
    for _ in range(2 if blocks.blocks[0][1] > 3 else 0):
        if shape := _shape(frame, far):
            with suppress(np.linalg.LinAlgError):
                frame.focus(_form(frame, shape, 0.6 * (shape.top - shape.second)))
    return frame


def _fit(frame: NarrowFrame, t: Any, degree: int) -> tuple[list[Matrix], Poly, Poly] | None:
    r"""Return the form, `\tau` and `\sigma` by powers of `1/t`, if they work in doubles."""
    blocks, own = frame.blocks, frame.spans[0]
    a, q = blocks.rate.numerator, blocks.rate.denominator
    nodes, solve = interpolation(degree)
    xs = [max(x / t, ~QQ(round(_TINY ** (-1 / a)))) for x in nodes]
    shapes: list[Any] = []
    for x in reversed(xs):
        if (shape := _shape(frame, x**-q)) is None:
            return None
        shapes.insert(0, shape)
    small = [float(x) ** a for x in xs]
    gap = 0.6 * min((s.top - s.second) / (1 + s.top) / x for s, x in zip(shapes, small))
    taus = [s.top * (2 + s.top) / x - gap * (1 + s.top) ** 2 for s, x in zip(shapes, small)]
    weights = np.array([[float(c) for c in row] for row in solve])
    try:
        forms = [_form(frame, s, gap * x) for s, x in zip(shapes, small)]
        G, tau = (np.tensordot(weights, np.array(values), 1) for values in (forms, taus))
        motion = [
            (float(x * t), -np.log1p(float(x) ** q) / q, s.drift[own, own], rate * float(x) ** a)
            for x, s, rate in zip(xs, shapes, taus)
        ]
        led = G.copy()
        led[1:, own, own] += _lead(G[:, own, own], motion[1:])
    except np.linalg.LinAlgError:
        return None
    sample = cache(lambda x: _shape(frame, (t / rounded(float(x))) ** q))

    def works(G: Any, sigma: Any, x: float) -> bool:
        if (shape := sample(x)) is None:
            return False
        now, then = _at(G, x), _at(G, x * (1 + (x / float(t)) ** q) ** (-1 / q))
        M, product = shape.drift + np.eye(len(now)), np.outer(*shape.forms)
        step = M.T @ then @ M - (1 + _at(tau, x) * (x / float(t)) ** a) * now
        return _is_definite(step) and _is_definite(_at(sigma, x) * (product + product.T) / 2 - now)

    for form in (G, led):
        with suppress(np.linalg.LinAlgError):
            pairs = zip((s.forms for s in shapes), map(float, nodes))
            sigma = weights @ [2 / (f[0] @ np.linalg.solve(_at(form, x), f[1])) for f, x in pairs]
            if all(works(form, sigma, x) for x in _SAMPLES):
                parts = [_exact(frame, part, j < a) * t**j for j, part in enumerate(form)]
                rate, margin = (
                    ring(QQ)([rounded(float(c), 24) * t**j for j, c in enumerate(p)])
                    for p in (tau, sigma)
                )
                return parts, 1 + rate.shift(a), margin
    return None


def _is_definite(S: Any) -> bool:
    if not np.isfinite(S).all() or S.diagonal().min() <= 0:
        return False
    scale = np.sqrt(S.diagonal())
    return bool(np.linalg.eigvalsh(S / np.outer(scale, scale))[0] > 0)


def _exact(frame: NarrowFrame, G: Any, invariant: bool) -> Matrix:
    """Round a symmetric matrix; if ``invariant``, to one that the limiting rotation preserves."""
    G = (G + G.T) / 2
    result = matrix(frame.blocks.field, [[rounded(float(x), 36) for x in row] for row in G])
    for (g, m), span in zip(frame.blocks.blocks, frame.spans) if invariant else ():
        if g.degree() > 1:
            basis = _invariant_forms(g, m)
            floats = np.array([[float(real(x, 53)) for x in form.list()] for form in basis])
            weights = np.linalg.lstsq(floats.T, G[span, span].ravel(), rcond=None)[0]
            result[span, span] = sum(rounded(float(c), 36) * f for c, f in zip(weights, basis))
    return result if frame.lens is None else frame.lens.transpose() * result * frame.lens


def _invariant_forms(g: Poly, m: int) -> list[Matrix]:
    """
    Return forms that span those invariant under ``m`` copies of the companion matrix of ``g``.
    """
    field, e = g.base_ring(), int(g.degree())
    rotation = matrix(
        field, [[int(j == i) for j in range(e)] for i in range(1, e)] + [(-g).list()[:e]]
    )
    system = rotation.tensor_product(rotation) - 1
    forms = []
    for solution in system.left_kernel().basis():
        for i in range(m):
            for j in range(i + 1):
                form = matrix(field, m * e, m * e)
                form[i * e : i * e + e, j * e : j * e + e] = matrix(field, e, e, list(solution))
                forms.append(form + form.transpose())
    return forms


def _cone(frame: NarrowFrame, N: int, G: Sequence[Matrix], tau: Poly, sigma: Poly) -> QuadraticCone:
    """Carry the form back to the terms of the sequence, and clear the powers of `t`."""
    blocks, d = frame.blocks, len(frame.grades)
    field, root, q, R = blocks.field, blocks.root, blocks.rate.denominator, ring(blocks.field)
    order, highest = q * (len(frame.parts) - 1), max(frame.grades)
    scales = matrix.diagonal([root**-j for j in range(d)]).dense_matrix()
    T: dict[int, Matrix] = {}  # by the power of t
    for k, part in enumerate(frame.parts):
        for i, (row, grade) in enumerate(zip(part * scales, frame.grades)):
            block: Any = T.setdefault(order - q * k + grade, matrix(field, d, d))
            block[i] = row
    degree = -(-(len(G) - 1) // q) * q
    halves: dict[int, Matrix] = {}
    for j, part in enumerate(G):
        for k, right in T.items():
            halves[degree - j + k] = halves.get(degree - j + k, 0) + part * right
    Q = [matrix(field, d, d) for _ in range(max(halves) + max(T) + 1)]
    for j, half in halves.items():
        for k, left in T.items():
            Q[j + k] += left.transpose() * half
    lower = [[R([part[i, j] for part in Q]) for j in range(i + 1)] for i in range(d)]
    inverse = frame.inverse_parts()[::-1]
    t = R.gen()
    W = [
        [
            R([part[i, j] for part in inverse])(t**q) * root**i * t ** (highest - grade)
            for j, grade in enumerate(frame.grades)
        ]
        for i in range(d)
    ]
    power = 2 * order + degree
    growth = R(tau.reverse().list()) * root**2 * (t**q + 1) ** (power // q)
    margin = R(sigma.reverse().list()) / root * t ** (power - sigma.degree())
    return QuadraticCone(
        N, lower, (growth, t ** (tau.degree() + power)), [(margin, R.one())], W, q, 1 + 2 * (q > 1)
    )
