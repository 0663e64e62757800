"""The coordinates and the forms of a ratio cone, from the other roots of the recurrence."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..kernel.fields import ring
from ..kernel.lemmas.ratio_cone import Frame, RatioCone, stepping
from ..runtime.sagemath import QQ, Matrix, Number, Poly, RealField, matrix
from .numerics import bits_of, contracting_basis, inverse, real, reals_of, rounded
from .tails import Obstacle

_CIRCLE = 1e-25  # roots are known far more closely than this
_WEIGHT = QQ((3, 4))  # of t^2 in the cone


class Shape(NamedTuple):
    """
    The rows of ``T`` come in the order ``circle``, inner, ``outer``.

    The inner ones shrink by ``1 - slack`` in a step, and the outer ones grow by ``spread``.
    """

    T: list[list[Number]]
    H: Matrix
    slack: Any
    circle: int
    outer: int
    spread: Any

    @property
    def tau(self) -> Number:
        """The multiplier at infinity."""
        return QQ(1) if self.circle else 1 - rounded(self.slack * 3 / 4, 4)

    @property
    def G(self) -> Matrix:
        """The form that is positive along the solutions that are too large."""
        d, level = len(self.T) + 1, self.circle and self.circle + 1
        small = rounded(self.slack * 3 / 32, 4)
        return _diagonal([0] * level + [-small] * (d - level - self.outer) + [1] * self.outer)


def _diagonal(entries: Sequence[Any], field: Any = QQ) -> Matrix:
    return matrix(field, len(entries), len(entries), {(i, i): x for i, x in enumerate(entries)})


def _norm(entries: Sequence[Any]) -> Any:
    return sum((x * x for x in entries[1:]), entries[0] ** 2).sqrt()


def _basis(p: Sequence[Any], radius: Any) -> list[list[Any]]:
    rows = contracting_basis(p, radius) if len(p) > 1 else []
    if rows is None:
        raise Obstacle("the other roots of the recurrence are too ill-conditioned")
    return rows


def _circle_basis(p: Poly) -> tuple[list[list[Number]], Matrix]:
    """Return rows, and a form near the identity that the companion matrix of ``p`` keeps."""
    e, field = int(p.degree()), p.base_ring()
    if not p.is_squarefree():
        raise Obstacle("another root of the same modulus is multiple")
    companion = matrix.companion(p.monic(), format="bottom")
    sums = [(companion**k).trace() for k in range(e)]
    gram = matrix(field, e, e, lambda i, j: sums[abs(i - j)])
    near = np.array([[float(real(x, 53)) for x in row] for row in gram])
    rows = np.linalg.inv(np.linalg.cholesky(near))
    L = matrix(QQ, [[rounded(x, 20) for x in row] for row in rows.tolist()])
    return [list(row) for row in L], ~(L * gram * L.transpose())


def shape_of(M: Poly, d: int, others: Sequence[Any], eagerness: float = 0.8) -> Shape:
    """
    Return the shape for a recurrence of order ``d``, whose other roots are those of ``M``.

    The ``others`` are the nonzero ones among them, in multiprecision. Those that ``M`` lacks are
    infinite. The outer rows grow by the least outer root to the power ``eagerness``.
    """
    field = M.base_ring()
    if d == 1:
        return Shape([], _diagonal([_WEIGHT]), RealField(53)(1), 0, 0, None)
    sizes = [abs(z) for z in others]
    top = max([x for x in sizes if x < 1 - _CIRCLE], default=RealField(53)(0))
    slack = min(RealField(53)((1 - top) / 2), RealField(53)(3 / d), RealField(53)(0.5))
    bits = 4 * d + 2 * bits_of(slack)
    precision = 64 + 4 * bits
    R = RealField(precision)
    X = R["S"]
    circle = M.gcd(M.reverse()) if any(abs(x - 1) <= _CIRCLE for x in sizes) else M.parent()(1)
    large = [z for z in others if abs(z) > 1 + _CIRCLE]
    outer = d - 1 - int(M.degree()) + len(large)
    rest = M // circle
    factor: list[Any] = [1]
    for z in large:
        factor = [x - y / z for x, y in zip([*factor, 0], [0, *factor])]
    above = X([1, *(R(x.real()) for x in factor[1:])])
    count = int(rest.degree()) - len(large) + 1
    below = (X(reals_of(rest, R.precision())) * above.inverse_series_trunc(count)).truncate(count)
    below /= below.leading_coefficient()

    def exact(p: Any) -> Poly:
        unit = rounded(max(map(abs, p.list())), 1) / 2**bits
        return ring(field)([(c / unit).round() * unit for c in p.list()])

    rows, block = _circle_basis(circle) if circle.degree() else ([], matrix(QQ, 0, 0))
    polynomials = [ring(field)(row) * rest.monic() for row in rows]
    polynomials += [exact(X(row) * above) * circle for row in _basis(below.list(), 1 - R(slack))]
    spread: Any = None
    if outer:
        spread = min([R(abs(z)) for z in large] + [R(2) ** R(40 * eagerness - 26)]) ** R(eagerness)
        backward = [above[outer - j] for j in range(outer + 1)]
        for row in _basis(backward, 1 / spread):
            polynomials.append(exact(X([0] * (outer - len(row)) + row[::-1]) * below) * circle)
    T = [[p[j] for j in range(d - 1)] for p in polynomials]
    # Each block is scaled by its share in w_0.
    U = [[real(x, precision) for x in row] for row in T]
    U = [row + [0] if i < d - 1 - outer else [0] + row for i, row in enumerate(U)]
    W = inverse([*U, [real(M[j], precision) for j in range(d)]], precision)
    if W is None:
        raise Obstacle("the other roots of the recurrence are too ill-conditioned")
    cuts = sorted({0, len(rows), d - 1 - outer, d - 1})
    for a, b in zip(cuts, cuts[1:]):
        share = _norm(W[0][a:b]) * R(len(cuts) - 1).sqrt()
        if outer and b == d - 1:
            share += sum(_norm(W[j][a:b]) / spread**j for j in range(1, d))
        T[a:b] = [[rounded(share * 4 / 3, 3) * x for x in row] for row in T[a:b]]
    if 0 < len(rows) < d - 1:  # what the recurrence adds must not fall on the inner rows alone
        pushes = [sum(real(x, precision) * w[-1] for x, w in zip(row, W[1:])) for row in T]
        boost = max(1, rounded(_norm(pushes[len(rows) :]) / _norm(pushes[: len(rows)]), 2))
        T[: len(rows)] = [[boost * x for x in row] for row in T[: len(rows)]]
    H = _diagonal([_WEIGHT] + [-1] * (d - 1 - outer) + [0] * outer, field if rows else QQ)
    if rows:
        H[1 : 1 + len(rows), 1 : 1 + len(rows)] = -block
    return Shape(T, H, slack if count > 1 else RealField(53)(0.5), len(rows), outer, spread)


def _floats(X: Matrix) -> Any:
    return np.array([[float(x.real().mid()) for x in row] for row in X])


def tilted(cone: RatioCone, frame: Frame, circle: int) -> tuple[RatioCone, float] | None:
    """
    Return the cone with the terms in `h` that make the step definite along the roots on the
    circle, and the room that is left. There are none unless the cone narrows slowly enough.
    """
    bare = replace(cone, H1=None, tau=ring(QQ)(1))
    m = frame.matrices(bare)
    E, P, Q, H = map(_floats, (stepping(m).X1, m["P"].X0, m["Q"].X0, m["H"].X0))
    d, k = len(E), circle + 1
    # All that is in the range of F -> Q^T F Q - P^T F P can be removed.
    operator = np.kron(Q.T, Q.T) - np.kron(P.T, P.T)
    F = np.linalg.lstsq(operator, -E.reshape(-1), rcond=1e-7)[0].reshape(d, d)
    F = (F + F.T) / 2
    F[k:, k:] = 0
    left = (E + Q.T @ F @ Q - P.T @ F @ P)[:k, :k]
    high = left[0, 0] / H[0, 0]
    low = max(np.linalg.eigvals(np.linalg.solve(H[1:k, 1:k], left[1:, 1:])).real)
    if not high - low > 1e-6:
        return None
    unit = rounded((high - low) / 64, 1)

    def near(x: float) -> Number:
        return round(x / float(unit)) * unit

    H1 = matrix(QQ, [[near(x) for x in row] for row in F.tolist()])
    tau = ring(QQ)([1, near((high + low) / 2)])
    if escape := cone.escape:  # G vanishes on the circle, but for a share of the room
        escape = replace(escape, G1=_diagonal([-4 * unit] * k + [0] * (d - k)))
    return replace(cone, H1=H1 or None, tau=tau, escape=escape), float(high - low) / 2
