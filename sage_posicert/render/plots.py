"""Pictures: the signs and the growth of a sequence, and an orbit as it enters its cone."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import singledispatch
from math import ceil, floor
from typing import Any

from ..algebra.closure import sequence_of
from ..kernel.fields import accurate_ball, sign
from ..kernel.lemmas.polyhedral_cone import PolyhedralCone
from ..kernel.lemmas.quadratic_cone import QuadraticCone
from ..kernel.lemmas.same_signs import SameSigns
from ..kernel.results import Refutation
from ..kernel.sources import Source
from ..kernel.systems import System
from ..reading.numbers import read_integer
from ..runtime.features import require
from ..runtime.sagemath import QQ, matrix
from .sections import Section, polyhedral_section, quadratic_section

_BLUE, _RED, _GREY, _PALE, _GOLD = "#1f63a8", "#d1352b", "#777777", "#d5e6f7", "#e09c00"
_SIGNS = {1: ("positive", _BLUE, "o"), -1: ("negative", _RED, "v"), 0: ("zero", _GREY, "s")}
_POINTS = 240
_VIEW = 3  # times the size of the section


def sample(a: int, b: int, *special: int) -> list[int]:
    """Return at most a few hundred indices, with an odd step, so that both parities show."""
    near = (k for n in special for k in range(n - 2, n + 3) if a <= k < b)
    return sorted({*range(a, b, (b - a) // _POINTS | 1), *near})


def plain(text: str) -> str:
    """Keep matplotlib from reading a name as a formula."""
    return "".join(c for c in text if c.isascii() and c.isalnum())


def finished(picture: Any, options: dict[str, Any], **defaults: Any) -> Any:
    picture.set_legend_options(handlelength=1, shadow=False, back_color="white")
    picture._set_extra_kwds(
        {"frame": True, "axes": False, "figsize": (6.5, 4.5), **defaults, **options}
    )
    return picture


def _growth(
    u: Source, indices: Iterable[int], label: str, mark: tuple[int, str] | None, options: Any
) -> Any:
    points = [
        (sign(x), n, float(abs(accurate_ball(x, 30).mid()).log10()) if x else 0)
        for n in indices
        for x in (u[n] if isinstance(u, System) else [u[n]])
    ]
    return signed(points, plain(u.variable), label, mark, options)


def signed(
    data: Sequence[tuple[int, int, float]],
    variable: str,
    label: str,
    mark: tuple[int, str] | None,
    options: Any,
) -> Any:
    """Draw points, each given by its sign, its index and the logarithm of its size."""
    from sage.plot.line import line2d
    from sage.plot.point import point2d

    points = {s: [(n, y) for t, n, y in data if t == s] for s in _SIGNS}
    heights = [y for _, y in points[1] + points[-1]] or [0.0]
    margin = max(max(heights) - min(heights), 1) / 12
    low, high = min(heights) - margin, max(heights) + margin
    points[0] = [(n, low) for n, _ in points[0]]
    positive = options.pop("color", None) or options.pop("rgbcolor", _BLUE)
    picture = sum(
        point2d(
            points[s],
            color=positive if s > 0 else color,
            marker=marker,
            size=14 if s > 0 else 36,
            legend_label=name,
            zorder=3 - s,
        )
        for s, (name, color, marker) in _SIGNS.items()
        if points[s]
    )
    if mark:
        picture += line2d(
            [(mark[0], low), (mark[0], high)], color=_GOLD, linestyle="--", legend_label=mark[1]
        )
    return finished(
        picture,
        options,
        axes_labels=[variable, f"log10 |{label}|"],
        axes_labels_size=1.1,
    )


def _range(u: Source, given: Sequence[Any], options: dict[str, Any]) -> tuple[int, int]:
    """Return the indices to draw, from the arguments in any form that Sage's ``plot`` takes."""
    if len(given) == 1 and isinstance(given[0], range) and given[0]:
        given = given[0][0], given[0][-1]
    elif len(given) == 1 and isinstance(given[0], (tuple, list)):
        given = given[0]
    elif len(given) < 2:
        count = read_integer(given[0] if given else options.pop("terms", 60), "terms")
        if count < 1:
            raise ValueError(f"terms = {count} shows nothing: give a positive number")
        first = options.get("xmin", u.start)
        given = first, options.get("xmax", max(first, u.start) + count - 1)
    if len(given) not in (2, 3):
        raise TypeError("give the first and the last index, as in plot(u, (0, 10))")
    a, b = max(ceil(given[-2]), u.start), floor(given[-1])
    if a > b:
        raise ValueError(
            f"no term lies between {given[-2]} and {given[-1]}: the sequence starts at {u.start}"
        )
    return int(a), int(b) + 1


def plot_sequence(u: Source, /, *indices: Any, **options: Any) -> Any:
    """Return the logarithms of some terms, coloured by their signs."""
    require("sage.plot", "plot()")
    return _growth(u, sample(*_range(u, indices, options)), _label(u), None, options)


def _label(u: Source) -> str:
    return f"{plain(u.name)}({plain(u.variable)})"


@singledispatch
def plot_result(claim: Any, result: Any, /, **options: Any) -> Any:
    """Return the first cone of a proof with its orbit; if there is none, the terms."""
    require("sage.plot", "plot()")
    w = claim.sequences[0] if claim.is_direct else result.derived
    w = sequence_of(claim.expression) if w is None else w
    label, n = _label(w) if claim.is_direct else "difference of the two sides", plain(w.variable)
    if isinstance(result, Refutation):
        k = int(result.index)
        end = k + max(12, (k - w.start) // 5)
        return _growth(w, sample(w.start, end, k), label, (k, f"fails at {n} = {k}"), options)
    for u, proof in result.proof.walk(w):
        if isinstance(proof, SameSigns):
            proof = PolyhedralCone(matrix.identity(QQ, u.order()), None, proof.N, 1)
        if isinstance(proof, (PolyhedralCone, QuadraticCone)) and u.order() > 1:
            first, N = u.regular_from, proof.N
            indices = sample(first, N + max(24, N - first), N)
            if isinstance(proof, PolyhedralCone):
                section = polyhedral_section(u, proof, indices)
            else:
                section = quadratic_section(u, proof, indices)
            if N in section.orbit:
                title = "" if u is w else "after the reductions of the proof"
                return _orbit(section, N, u.order(), n, title, options)
    N = int(result.N)
    return _growth(w, sample(w.start, N + max(24, N - w.start), N), label, (N, f"N = {N}"), options)


def _orbit(section: Section, N: int, order: int, n: str, title: str, options: Any) -> Any:
    from sage.plot.line import line2d
    from sage.plot.point import point2d
    from sage.plot.polygon import polygon2d

    outline, reach = (
        section.outline,
        _VIEW * max(abs(c) for point in section.outline for c in point),
    )
    orbit = {k: p for k, p in section.orbit.items() if max(map(abs, p)) <= reach}
    if order == 2:  # the section is an interval, which is drawn against the index
        low, high, a, b = outline[0][0], outline[1][0], min(section.orbit), max(section.orbit)
        outline, orbit = (
            [(a, low), (b, low), (b, high), (a, high)],
            {k: (k, p[0]) for k, p in orbit.items()},
        )
        layout: dict[str, Any] = {
            "axes_labels": [n, "position in the section"],
            "axes_labels_size": 1.1,
        }
    else:
        layout = {"aspect_ratio": 1, "ticks": [[], []]}
    picture = polygon2d(outline, color=_PALE, aspect_ratio="automatic", zorder=0)
    picture += line2d(
        [*outline, outline[0]], color=_BLUE, thickness=0.8, legend_label="section of the cone"
    )
    picture += line2d(list(orbit.values()), color=_GREY, thickness=0.4, zorder=1)
    for name, color, points in (
        (f"{n} < N", _GREY, [p for k, p in orbit.items() if k < N]),
        (f"{n} > N", _BLUE, [p for k, p in orbit.items() if k > N]),
    ):
        if points:
            picture += point2d(points, color=color, size=14, legend_label=name, zorder=2)
    picture += point2d(
        [orbit[N]], color=_GOLD, size=160, marker="*", legend_label=f"N = {N}", zorder=3
    )
    notes = [f"order {order}" + ", projected to the plane" * (order > 3), title]
    picture = finished(picture, options, title=", ".join(filter(None, notes)), **layout)
    picture.set_legend_options(loc="upper left", bbox_to_anchor=(1.02, 1))
    return picture
