"""The picture of a statement: by how much each of its relations holds."""

from __future__ import annotations

from typing import Any

from ..kernel.graphs import Graph
from ..kernel.points import columns
from ..kernel.results import Disproved
from ..kernel.statements import Statement
from ..runtime.features import require
from . import plots
from .parameters import plot_over_range

_BITS = 1024


@plots.plot_result.register
def _plot_statement(statement: Statement, result: Any, /, **options: Any) -> Any:
    """Draw each side minus the next, relative to the sizes of the two, with its sign."""
    require("sage.plot", "plot()")
    if statement.parameter is not None:
        return plot_over_range(statement, result, options)
    failed, n = isinstance(result, Disproved), plots.plain(statement.variable)
    graph = Graph(statement, (result if failed else result.argument).auxiliaries)
    k = int(result.index if failed else result.N)
    first = max(statement.start, *(node.first for node in graph.sides))
    end = k + max(24, (k - first) // 5)
    points = []
    for i in plots.sample(first, end if statement.end is None else statement.end + 1, k):
        sides = [x for (x,) in columns(graph, graph.sides, i, i + 1, _BITS)]
        for x in ((x - y) / (abs(x) + abs(y)) for x, y in zip(sides, sides[1:])):
            s = 1 if x > 0 else -1 if x < 0 else 0
            points.append((s, i, float(abs(x.mid()).log10()) if s else 0))
    mark = k, f"fails at {n} = {k}" if failed else f"N = {k}"
    return plots.signed(points, n, "relative difference of two sides", mark, options)
