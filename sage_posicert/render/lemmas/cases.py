"""A statement without a parameter: the way for each relation, and the first cases."""

from __future__ import annotations

from dataclasses import replace

from ...kernel.asymptotics import Expansion
from ...kernel.claims import Claim
from ...kernel.clearing import Clearing, Polynomial
from ...kernel.expressions import Expression
from ...kernel.fields import sign
from ...kernel.formulas import symbol
from ...kernel.graphs import Graph
from ...kernel.jets import Jet
from ...kernel.lemmas.cases import ByClosure, BySeries, Cases
from ...kernel.lemmas.ratio_cone import followed
from ...kernel.monomials import Monomial, Terms
from ...kernel.polynomials import signs_from
from ...kernel.statements import Statement
from ...runtime.sagemath import QQ, RealField
from ..formulas import latex_of
from ..notation import LATEX
from ..origins import keep_names
from ..page import Page, relation, term
from ..story import BY_IDENTITY, Story, definition, explain, method
from .ratio_cone import bounds, power_of, series, shortest

_MOST_TERMS = 6  # of a sum that is written out


@method.register
def _method(argument: Cases, statement: Statement, claim: Claim | None) -> str:
    n, N = statement.variable, argument.N
    if not argument.ways:
        return "by checking each case"
    kinds = {type(way) for way in argument.ways}
    cones = [c for way in argument.ways if isinstance(way, BySeries) for c in way.cones if c]
    words = ["bounds on the ratio of consecutive terms" if cones else "series"] * (
        BySeries in kinds
    )
    words += ["a recurrence for the difference"] * (ByClosure in kinds)
    words += ["differences of logarithms"] * bool(kinds - {BySeries, ByClosure})
    return f"by {' and '.join(words)}, from {n} = {N} on"


def written_link(statement: Statement, link: int) -> str:
    """Return one relation of a chain."""
    left, right = (latex_of(side) for side in statement.sides[link : link + 2])
    return f"{left} {latex_of.relation(statement.relations[link])} {right}"


def _enclosed(page: Page, f: Jet) -> str:
    """Return the leading term with a bounded remainder, or else the range of the series."""
    scale, q = f.scale, f.scale.q
    low, high = (RealField(20, rnd=way) for way in ("RNDD", "RNDU"))
    rest = (f - scale.series(f.exact[:1], f.v)).range(f.v + 1) if f.exact else None
    if (
        rest is None
        or (scale.ball(f.exact[0]) + rest * scale.whole * 51 / 50).real().contains_zero()
    ):
        a, b = low(f.range(f.v).lower()), high(f.range(f.v).upper())
        return f"[{_rounded(a)}, {_rounded(b)}] {power_of(page.n, QQ((-f.v, q)))}"
    interval = f"[{_rounded(low(rest.lower()))}, {_rounded(high(rest.upper()))}]"
    following = power_of(page.n, QQ((-f.v - 1, q)))
    return f"{series(page, f.exact[:1], f.v, q)} + {interval} {following}"


def _rounded(x: object) -> str:
    """Write a bound in decimals, rounded in the direction of its field."""
    digits, _, exponent = x.str(digits=3).partition("e")  # type: ignore[attr-defined]
    return digits.rstrip(".") + (rf" \cdot 10^{{{int(exponent)}}}" if exponent else "")


class _Quantities:
    """The names of what has no series."""

    def __init__(self, page: Page, expansion: Expansion, names: list[str]) -> None:
        self.page, self.expansion, self.names = page, expansion, names
        self.y, self.zeta = page.symbols("y eta", "zeta xi")

    def monomial(self, monomial: Monomial) -> str:
        factors = []
        for (kind, *place), e in monomial:
            if kind == "term":
                s, a = place
                b = self.expansion.offsets[s, a]
                base = f"|{LATEX.term(self.names[s], self.page.variable, b, a)}|"
            else:
                base = f"{self.y if kind == 'root' else self.zeta}_{{{place[0] + 1}}}"
            factors.append(base if e == 1 else f"{base}^{{{e}}}")
        return " ".join(factors)

    def lines(self, terms: Terms) -> list[str]:
        shown = [
            rf"{self.monomial(monomial)} \bigl({_enclosed(self.page, f)}\bigr)"
            for monomial, f in terms.items()
        ]
        return [shown[0], *(f"{{}} + {line}" for line in shown[1:])]


@explain.register
def _by_series(way: BySeries, story: Story, graph: Graph) -> str:
    page, statement, n = story.page, graph.statement, story.page.n
    given = [page.named(u, u.name) for u in graph.sequences]
    text = "".join(f"{bounds(c, story, u)}\n\n" for u, c in zip(given, way.cones) if c is not None)
    for split in way.splits:
        given.append(v := page.named(split.v))
        weighted = story.weighted(v, given[split.sequence], -split.a, split.b)
        text += f"To see what these bounds hide, put{weighted}It satisfies{definition(page, v)}"
        text += f"{BY_IDENTITY} {bounds(split.cone, story, v)}\n\n"
    expansions = way.expansions(graph)
    for link, margin in zip(way.links, way.margins(graph)):
        text += (
            rf"Now consider ${written_link(statement, link)}$ for ${n} \ge {way.N}$. We write "
            "each term as an earlier one times ratios, and expand, with intervals for what is "
            "only bounded. "
        )
        for k, expansion in enumerate(expansions):
            above, below = expansion.value(margin)
            names = _Quantities(page, expansion, [u.name for u in given])
            if not k and any(x[0] == "root" for monomial in above for x, _ in monomial):
                text += _roots(page, names)
            parity = (
                f"For {('even', 'odd')[(way.N + k) % 2]} ${n}$, the" if expansions[1:] else "The"
            )
            what = (
                "numerator of the left side minus the right"
                if below
                else "left side minus the right"
            )
            shown = len(above) <= _MOST_TERMS
            display = (
                page.show(names.lines(above), "the expansion")
                if shown
                else page.elsewhere("the data")
            )
            text += f"{parity} {what} is then" + display.replace(",$\\\\", "$\\\\")
            if len({tuple(x for x in m if x[0][0] == "term") for m in above}) > 1:
                text += (
                    "By the bounds on the ratios, the quotient of each summand by the largest "
                    f"either falls, or changes by a convergent series; so its value at ${way.N}$ "
                    "bounds it. "
                )
            text += "The sign of the denominator follows likewise. " * bool(below)
            word = "positive" if expansion.sign(margin) > 0 else "negative"
            text += rf"So the difference is {word} for all such ${n} \ge {way.N}$. "
    return text


def _roots(page: Page, names: _Quantities) -> str:
    n, y, zeta = page.n, names.y, names.zeta
    F, kappa = page.symbols("F Phi", "kappa chi")
    now, then, last = (f"{F}_{{{n}{shift}}}" for shift in ("", "+1", "+2"))
    return (
        f"For each sequence ${F}$ under a root, in their order, let ${y} = {now}^{{1/{n}}}$ and "
        rf"${zeta} = {n} \log ({then}/{now}) - \log {now} - {kappa} {n}$. Then ${zeta}$ grows in "
        rf"one step by $({n}+1) \log ({last} {now} / {then}^2) - {kappa}$, where ${kappa}$ is "
        "chosen to make that tend to zero. The bounds on the ratios enclose these steps, and so "
        f"${zeta}$, from its first value on. "
    )


def _polynomial(page: Page, p: Polynomial, names: list[str]) -> str:
    def product(leaves: tuple[tuple[int, int, int], ...]) -> str:
        powers = (
            LATEX.term(names[s], page.variable, b, a) + (f"^{{{k}}}" if k > 1 else "")
            for (s, a, b), k in {leaf: leaves.count(leaf) for leaf in leaves}.items()
        )
        return " ".join(powers)

    terms = (
        LATEX.multiple(c, product(x), page.variable) if x else LATEX.polynomial(c, page.variable)
        for x, c in p.items()
    )
    return LATEX.join(terms)


@explain.register
def _by_closure(way: ByClosure, story: Story, graph: Graph) -> str:
    page, names = story.page, [u.name for u in graph.sequences]
    pairs = list(zip(graph.sequences, way.steps))
    text = "".join(shortest(story, page.named(u, u.name), steps)[0] for u, steps in pairs)
    sequences = [followed(u, steps) for u, steps in pairs]
    clearing = Clearing(margins := way.margins(graph))

    def signs(p: Polynomial) -> str:
        e, written = clearing.expression(p, sequences), _polynomial(page, p, names)
        if not isinstance(e, Expression):
            sign = relation(frozenset(signs_from(e, way.N)))
            return rf"${written} {sign}$ for ${page.n} \ge {way.N}$. "
        w, proof = way.part(e)
        w = page.named(w)
        return (
            f"the sequence{page.show([f'{term(w)} = {written}'], 'a polynomial in the terms')}"
            f"It satisfies{story.introduce(w, proof)}\n\n"
        )

    seen = set()
    for key in clearing.divisors:
        (leaves, c), constant = key[0], not key[1:] and not key[0][0]
        if not key[1:] and leaves and leaves[0][0] in seen:
            w, proof = way.part(clearing.expression(dict(key), sequences))
            written = f"{_polynomial(page, dict(key), names)} {relation(story.signs(w, proof))}"
            text += rf"Likewise ${written}$ for ${page.n} \ge {proof.N}$. "
        elif not (constant and c.degree() < 1 and sign(c[0]) > 0):
            seen |= set() if key[1:] else {leaf[0] for leaf in leaves}
            text += ("Among the divisors, " if constant else "One divisor is ") + signs(dict(key))
    for link, margin in zip(way.links, margins):
        above, below = clearing.fractions[margin]
        text += f"In ${written_link(graph.statement, link)}$, the left side minus the right"
        text += ", times its divisors," * bool(below)
        text += f" is {'such that ' * (set(above) <= {()})}{signs(above)}"
    return text


@explain.register
def _explain(argument: Cases, story: Story, statement: Statement) -> str:
    page, text, auxiliaries = story.page, "", []
    for u in argument.auxiliaries:
        assert u.origin is not None
        d = u.origin.definition
        name = page.named(u).name
        formula = d.equations[0].right.substituted({d.variable: symbol(page.variable)})
        named = page.named(u, name)
        keep_names(page, named)
        text += f"Put ${term(named)} = {latex_of(formula)}$. {story.derivation(named)}"
        auxiliaries.append(replace(u, name=name))
    graph = Graph(statement, auxiliaries)
    text += "\n\n".join(explain(way, story, graph) for way in argument.ways)
    last = argument.N - 1 if statement.end is None else min(argument.N - 1, statement.end)
    if last >= statement.start:
        text += (
            "\n\n"
            rf"For ${statement.start} \le {page.n} \le {last}$ the statement is "
            "checked by computing both sides, exactly or in ball arithmetic."
        )
    if statement.earliest is not None and statement.earliest < statement.start:
        text += f" In the same way it is seen not to hold at ${page.n} = {statement.start - 1}$."
    return text
