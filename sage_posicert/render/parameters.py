"""The range of a parameter in words, and the picture of a statement over that range."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from ..kernel.expansions import NoValue
from ..kernel.fields import accurate_ball
from ..kernel.lemmas.parametric_induction import differences, fraction, whole_range
from ..kernel.statements import Parameter, Statement
from ..reading.numbers import read_integer
from ..runtime.sagemath import QQ, Number
from . import plots
from .formulas import Writer, text_of
from .letters import one_text

_STEPS = 200  # of a curve
_REACH = 4  # the length that is drawn of an infinite range


def range_of(interval: Parameter, write: Writer = text_of) -> str:
    """Return the inequalities that bound the parameter, or else say that it is real."""
    fields = dict.fromkeys(x.parent() for x in (interval.low, interval.high) if x is not None)
    with one_text([interval.name]):
        bounds, roots = _bounds(interval, write), map(write.notation.field, fields)
        return bounds + "".join(f" ({root})" for root in roots if root)


def _bounds(interval: Parameter, write: Writer) -> str:
    x, number = write.notation.name(interval.name), write.notation.number
    above, below = ("<=" if ok else "<" for ok in (interval.low_closed, interval.high_closed))
    if interval.high is not None:
        first = "" if interval.low is None else f"{number(interval.low)} {write.relation(above)} "
        return f"{first}{x} {write.relation(below)} {number(interval.high)}"
    if interval.low is not None:
        return f"{x} {write.relation(above.replace('<', '>'))} {number(interval.low)}"
    return f"real {x}" if write is text_of else rf"{x} \in \mathbf{{R}}"


def _near(x: Number) -> Number:
    return QQ(x) if x in QQ else accurate_ball(x, 60).mid().exact_rational()


def _window(interval: Parameter, point: Number | None, options: dict[str, Any]) -> list[Number]:
    """Return the points to draw. They lie in the range, and reach past a failing ``point``."""
    low, high = (x if x is None else _near(x) for x in (interval.low, interval.high))
    seen = [x for x in (low, high, point) if x is not None] or [QQ(0)]
    reach = QQ(_REACH) / (2 if low is None and high is None else 1)
    a = QQ(options.get("xmin", min(seen) - reach if low is None else low))
    b = QQ(options.get("xmax", max(seen) + reach if high is None else high))
    a, b = a if low is None else max(a, low), b if high is None else min(b, high)
    if a > b:
        raise ValueError(f"xmin and xmax leave nothing of the range {range_of(interval)}")
    return [a + (b - a) * j / _STEPS for j in range(_STEPS + 1)]


def _curves(statement: Statement, indices: list[int], points: list[Number]) -> Any:
    """Yield for each index and relation the greater side minus the lesser, scaled to height 1."""
    e = whole_range(statement)
    for k in indices:
        with suppress(NoValue):
            for link, q in enumerate(differences(statement, e, 0, k)):
                top, bottom = fraction(q, e)
                turn = -1 if "<" in statement.relations[link] else 1
                curve = [(x, turn * _near(top(x) / bottom(x))) for x in points if bottom(x)]
                height = max((abs(y) for _, y in curve), default=0) or 1
                yield k, link, [(float(x), float(y / height)) for x, y in curve]


def plot_over_range(statement: Statement, result: Any, options: dict[str, Any]) -> Any:
    """Draw the first few cases; of a counterexample, the last few up to the failure."""
    from sage.plot.line import line2d
    from sage.plot.point import point2d

    assert statement.parameter is not None
    if (count := read_integer(options.pop("terms", 5), "terms")) < 1:
        raise ValueError(f"terms = {count} shows nothing: give a positive number")
    point = getattr(result, "point", None)
    last = statement.start + count - 1 if point is None else int(result.index)
    last = last if statement.end is None else min(last, statement.end)
    indices = list(range(max(statement.start, last - count + 1), last + 1))
    points = _window(statement.parameter, point if point is None else _near(point), options)
    n, x = plots.plain(statement.variable), plots.plain(statement.parameter.name)
    picture = line2d([(points[0], 0), (points[-1], 0)], color="black", thickness=0.6)
    for k, link, curve in _curves(statement, indices, points):
        share = (k - indices[0]) / max(len(indices) - 1, 1)
        failing = point is not None and k == last
        picture += line2d(
            curve,
            color="red" if failing else (0.7 - 0.65 * share, 0.8 - 0.55 * share, 0.9 - 0.4 * share),
            linestyle=("-", "--", ":")[link % 3],
            thickness=1.4,
            legend_label=None if link else f"{n} = {k}",
        )
    if point is not None:
        picture += point2d(
            [(_near(point), 0)], color="red", size=50, zorder=5, legend_label="fails here"
        )
    labels = [x, "greater minus lesser side, scaled to height 1"]
    picture = plots.finished(picture, options, axes_labels=labels, axes_labels_size=1.1)
    picture.set_legend_options(loc="upper left", bbox_to_anchor=(1.02, 1))
    return picture
