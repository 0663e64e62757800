"""Backward summation, for a sequence that lacks its dominant solution."""

from __future__ import annotations

from ...kernel.claims import Claim
from ...kernel.fields import ring
from ...kernel.lemmas.decay import Decay
from ...kernel.polynomials import shifted
from ...kernel.recurrences import Recurrence
from ...kernel.sources import Source
from ..notation import LATEX
from ..page import term
from ..story import Story, established, explain, method


@method.register
def _method(proof: Decay, u: Source, claim: Claim | None) -> str:
    return (
        f"by backward summation from {u.variable} = {proof.N} on, with an algebraic generating "
        "function"
    )


@established.register
def _established(proof: Decay, story: Story, u: Source) -> frozenset[int]:
    return story.signs(*proof.differences[0])


@explain.register
def _explain(proof: Decay, story: Story, u: Recurrence) -> str:
    parts = story.named_parts(proof)
    page, (w, v), N, n = story.page, parts, proof.N, story.page.n
    root, p, mu = proof.data()
    z, k, R = page.letter("xtq"), page.letter("kjlm"), ring(root.parent())
    c = page.letter("cCL")
    Y, P, lam, m = page.symbols("Y F G", "p q g", "lambda rho Lambda", "mu nu kappa")
    x, j, limit_name = map(LATEX.name, (z, k, c))
    equation = LATEX.join(
        LATEX.multiple(a, f"{Y}^{{{i}}}" if i > 1 else Y, z) if i else f"({LATEX.polynomial(a, z)})"
        for i, a in reversed(list(enumerate(proof.P)))
        if a
    )
    s, first = u.regular_from, LATEX.term(u.name, k, u.regular_from)
    data = [
        rf"{lam} = {LATEX.number(root)},\quad {m} = {LATEX.number(mu)},\quad {P}({n}) = "
        rf"{LATEX.polynomial(p, page.variable)}"
    ]
    power = rf"{lam}^{{{n}{-s:+}}}" if s else rf"{lam}^{{{n}}}"
    limit = LATEX.polynomial(R(proof.limit_equation()), c)
    text = (
        rf"The series ${Y} = \sum_{{{j} \ge 0}} {first} {x}^{{{j}}}$ satisfies"
        + page.show([f"{equation} = 0"], "an algebraic equation")
        + f"Indeed, by Hensel's lemma a root of this equation shares ${proof.K}$ terms with "
        "the series, and by "
        "differentiation that root satisfies the differential equation that the recurrence "
        "gives. Let"
        + page.show(data, "the weights", root.parent())
        + f"Put{story.weighted(w, u, root * shifted(p, 1), -p)}It satisfies"
        + story.introduce(w, proof.differences[0][1])
        + f"\n\nPut{story.weighted(v, w, R(mu), -R.one())}It satisfies"
        + story.introduce(v, proof.differences[1][1])
    )
    return text + (
        rf"{chr(10) * 2}So from ${n} = {N}$ on $|{term(w, 1)}| \le {m} |{term(w)}|$, and "
        rf"${term(u)} / ({P}({n}) {power})$ is monotone. "
        rf"Its limit differs from its value at ${n} = {N}$ by at most "
        rf"$|{term(w)}| / ({P}({n})^2 {power} ({lam} - {m}))$ there. "
        r"By Abel's theorem, the limit times "
        rf"${LATEX.number(p.leading_coefficient())} \cdot {p.degree()}!$ is the limit "
        f"${limit_name}$ of "
        rf"$(1 - {lam} {x})^{{{p.degree() + 1}}} {Y}$ at ${x} = 1/{lam}$. The algebraic "
        f"equation then gives ${limit_name} = 0$ or"
        + page.show([f"{limit} = 0"], f"the equation for ${limit_name}$", root.parent())
        + "The bound leaves no root of this whose sign is opposite to that of "
        f"${LATEX.name(w.name)}$. "
        f"Summing the differences backwards from the limit gives {story.result(u, proof)}."
    )
