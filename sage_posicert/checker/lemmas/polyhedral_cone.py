"""The induction of Ibrahim and Salvy."""

from __future__ import annotations

from itertools import product

from ..checks import Json, require
from ..matrices import dot, times
from ..polynomials import ONE, ZERO, Poly, inverse, sign, signs
from ..proofs import induction
from ..reading import integer, listed, number, square
from ..sequences import Sequence


@induction
def polyhedral_cone(node: Json, u: Sequence, N: int) -> set[int]:
    """
    K is the orthant, or the cone over the box v <= x <= r v. If m states from N on lie in T^-1 K,
    which m steps map into itself and on which the terms are non-negative, then they all are. They
    are positive if the orbit starts in the interior, and no face holds the image of v.
    """
    d, m = integer(u.d, 1), integer(node["m"], 1, 1000)
    T, v, r = square(node["T"], d, number), [ONE] * d, None
    back, faces = inverse(T), T
    if node["r"] is not None:
        r, v = number(node["r"]), [number(x) for x in listed(node["v"])]
        require(len(v) == d and {sign(x) for x in (r - 1, *v)} == {1}, "r > 1 and v > 0")
        pairs = [(i, j) for i, j in product(range(d), repeat=2) if i != j]
        faces = [[r * v[i] * y - v[j] * x for x, y in zip(T[i], T[j])] for i, j in pairs] or T

    def on_cone(form: list[Poly]) -> bool:
        if r is None:
            return all(-1 not in signs(p, N) for p in form)
        ends = [
            [p * x * c for c, s in ((ONE, 1), (r, -1)) if s in signs(p, N)] or [ZERO]
            for p, x in zip(form, v)
        ]
        return all(-1 not in signs(sum(corner, ZERO), N) for corner in product(*ends))

    require(all(map(on_cone, back[: u.watched])), "the terms are non-negative on the cone")
    found = {sign(dot(face, u.state(k)[0])) for k in range(N, N + m) for face in faces}
    require(not found >= {-1, 1}, "the orbit enters the cone")
    images, den = faces, ONE
    for k in reversed(range(m)):
        images, den = (
            times(images, [[p.shift(k) for p in row] for row in u.A]),
            den * u.lead.shift(k),
        )
    images = [[p * den for p in form] for form in times(images, back)]
    require(all(map(on_cone, images)), "the step maps the cone into itself")
    return found | {0 for form in images if 0 in signs(dot(form, v), N)}
