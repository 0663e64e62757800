"""An inequality between roots, from one without."""

from __future__ import annotations

from dataclasses import replace
from math import comb

from ...kernel.formulas import Formula, apply, number, symbol, term_at
from ...kernel.graphs import Graph, reached
from ...kernel.lemmas.root_differences import RootDifferences, differences
from ..formulas import latex_of
from ..story import Story, explain
from .cases import written_link


@explain.register
def _explain(way: RootDifferences, story: Story, graph: Graph) -> str:
    page, (link,), (margin,) = story.page, way.links, way.margins(graph)
    inner, k, orientation = differences(graph, link)
    roots = [x for x in reached([margin]) if x.op == "root"]
    formula, variable, a, b = min((x.args[3] for x in roots), key=lambda family: abs(family[3]))
    n, low, name = page.n, min(x.args[2] for x in roots), page.letter("FGH")
    index = apply("mul", number(a), symbol(page.variable)) if a > 1 else symbol(page.variable)
    index = apply("add", index, number(b)) if b else index
    radicand = latex_of(formula.substituted({variable: index}))

    def product(top: int) -> Formula:
        pairs = (
            (term_at(name, page.variable, low + i), comb(k + 1, i)) for i in range(top, -1, -2)
        )
        return apply("mul", *(apply("pow", f, number(e)) if e > 1 else f for f, e in pairs))

    ((s,),) = way.check(graph)[0]
    sides = product(k + 1), product(k), term_at(name, page.variable, low), number(0)
    direction = ">=" if s * orientation > 0 else "<="
    inner.statement = replace(graph.statement, sides=sides, relations=(direction, "!=", ">"))
    F, (y, z) = latex_of(term_at(name, page.variable)), page.symbols("y eta", "z xi")
    rising = " ".join(f"({n}+{i})" for i in range(1, k + 1))
    steps, radicands = (explain(x, story, inner) for x in way.ways)
    return (
        rf"Put ${F} = {radicand}$ and ${y}_{{{n}}} = \log({F})/{n}$. The inequality "
        rf"${written_link(graph.statement, link)}$ is on the sign of $\Delta^{{{k}}} {y}$. With "
        rf"${z}_{{{n}}} = {n} {rising} \Delta^{{{k}}} {y}_{{{n}}}$ we have the identity"
        + page.show([rf"\Delta {z}_{{{n}}} = {rising} \Delta^{{{k + 1}}} \log {F}"], "an identity")
        + f"Ball arithmetic gives ${z}_{{{way.N + low}}} {direction[0]} 0$. "
        f"So ${z}$ keeps that sign, once we have shown ${written_link(inner.statement, 2)}$ and "
        f"${written_link(inner.statement, 0)}$.\n\n{radicands}\n\n{steps}"
    )
