"""
The section of a cone and the orbit in it, as coordinates for a picture. Nothing here is trusted.
"""

from __future__ import annotations

from itertools import islice, product
from math import cos, hypot, pi, sin
from typing import Any, NamedTuple

from ..kernel.fields import accurate_ball
from ..kernel.lemmas.polyhedral_cone import Cone, PolyhedralCone
from ..kernel.lemmas.quadratic_cone import QuadraticCone
from ..kernel.sources import Source
from ..kernel.systems import System
from ..runtime.sagemath import QQ, RealField, matrix, vector

Point = tuple[float, float]
_BITS = 600


class Section(NamedTuple):
    """A convex ``outline`` and the orbit by index. For order 2 both lie on the first axis."""

    outline: list[Point]
    orbit: dict[int, Point]


def _real(x: Any) -> Any:
    return RealField(_BITS)(accurate_ball(x, _BITS).mid())


def _state(u: Source, n: int) -> Any:
    return vector([_real(x) for x in (u[n] if isinstance(u, System) else u[n : n + u.order()])])


def _hull(points: list[Point]) -> list[Point]:
    def half(ordered: list[Point]) -> list[Point]:
        kept: list[Point] = []
        for x, y in ordered:
            while len(kept) > 1:
                (a, b), (c, d) = kept[-2:]
                if (c - a) * (y - b) > (d - b) * (x - a) + 1e-12:
                    break
                kept.pop()
            kept.append((x, y))
        return kept[:-1]

    return half(sorted(points)) + half(sorted(points, reverse=True))


def polyhedral_section(u: Source, proof: PolyhedralCone, indices: list[int]) -> Section:
    """Cut the cone where its coordinates add up to 1, with the orthant as a regular polygon."""
    cone, d = Cone(proof, u), u.order()
    T = matrix([[_real(x) for x in row] for row in cone.T])
    images = {n: T * _state(u, n) for n in indices}
    last = images[indices[-1]]
    side = -1 if sum(last) < 0 else 1
    units = [side * (abs(x) or max(map(abs, last)) or 1) for x in last]
    if cone.r is not None:
        units = [side * _real(x) for x in cone.v]

    def project(y: Any) -> Point:
        shares = [float(x / sum(y)) for x in y]
        turn = pi / 2 * (d > 2)
        x, z = (sum(s * f(turn + 2 * pi * i / d) for i, s in enumerate(shares)) for f in (cos, sin))
        return x, z * (d > 2)

    if cone.r is None:
        corners: Any = [[int(i == j) for j in range(d)] for i in range(d)]
    elif d <= 12:
        corners = islice(product((1, float(_real(cone.r))), repeat=d), 2**12)
    else:  # the outline comes from the corners whose high coordinates are consecutive
        high = float(_real(cone.r))
        corners = [
            [high if (j - i) % d < k else 1 for j in range(d)] for i in range(d) for k in range(d)
        ]
    scaled = {n: [x / c for x, c in zip(y, units)] for n, y in images.items()}
    return Section(
        _hull([project(c) for c in corners]),
        {n: project(y) for n, y in scaled.items() if sum(y) > 0},
    )


def quadratic_section(u: Source, proof: QuadraticCone, indices: list[int]) -> Section:
    """Cut the cone where the term is 1, in coordinates that make the section the unit ball."""
    d, orbit = u.order(), {}
    for n in indices:
        if proof.q > 1 and n < 1:
            continue
        t = RealField(_BITS)(n).nth_root(proof.q)
        t = QQ(n) if proof.q == 1 else t.exact_rational()
        S, U, y = [[_real(p(t)) for p in row] for row in proof.Q], list(_state(u, n)), []
        while len(S) > 1 and S[-1][-1] < 0:  # complete the squares from the last coordinate
            *column, pivot = S.pop()
            y.append((U.pop() + sum(a * x for a, x in zip(column, U)) / pivot) * (-pivot).sqrt())
            S = [[x - a * b / pivot for x, b in zip(row, column)] for row, a in zip(S, column)]
        if len(S) == 1 and S[0][0] > 0 and U[0]:
            z = [float(min(max(x / U[0] / S[0][0].sqrt(), -(10**9)), 10**9)) for x in y[::-1]] + [
                0.0
            ]
            stretch = hypot(*z) / (hypot(*z[:2]) or 1)  # so that inside and outside stay true
            orbit[n] = z[0] * stretch, z[1] * stretch
    circle = [(cos(pi * k / 60), sin(pi * k / 60)) for k in range(120)]
    return Section(circle if d > 2 else [(-1.0, 0.0), (1.0, 0.0)], orbit)
