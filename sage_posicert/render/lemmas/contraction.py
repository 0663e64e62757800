"""The growth of a sequence whose generating function is algebraic."""

from __future__ import annotations

from ...kernel.lemmas.contraction import Contraction, over_factorials
from ...kernel.recurrences import Recurrence
from ..notation import LATEX
from ..story import Story, explain
from .generating_function import combination


@explain.register
def _explain(bound: Contraction, story: Story, u: Recurrence) -> str:
    page = story.page
    Y, z, k = page.letter("YUV"), page.letter("xtq"), page.letter("kjm")
    H, b = page.letter("RWE"), LATEX.name(page.letter("bgh"))
    powers = [Y, *(f"{Y}^{{{j}}}" for j in range(2, len(bound.P)))]
    terms = [combination(bound.P[1:], powers, z), f"({LATEX.polynomial(bound.P[0], z)})"]
    s = over_factorials(u, bound.kappa).regular_from
    mu, first = LATEX.number(bound.mu), LATEX.term(u.name, k, s)
    if bound.kappa:
        first += rf" \, {f'({k} + {s})' if s else k}!^{{{-bound.kappa}}}"
    crossing = ", and add a multiple of the recurrence" if bound.a else ""
    return (
        rf"Indeed, the series ${Y} = \sum_{{{k} \ge 0}} {first} {z}^{{{k}}}$ satisfies"
        + page.show([f"{LATEX.join(terms)} = 0"], "an algebraic equation")
        + f"(By Hensel's lemma a root of it shares ${bound.K}$ terms with the series, and by "
        "differentiation that root satisfies the recurrence.) "
        rf"Write ${Y}$ as its first ${bound.terms}$ terms plus ${H}$, and let $\|{H}\| = \sum "
        rf"|{H}_{{{k}}}| ({mu})^{{-{k}}}$. Multiply the equation by the polynomial ${b}$ in "
        rf"{page.file}{crossing}. It then has the form ${H} = \Phi({H})$, where $\Phi$ maps the "
        rf"ball $\|{H}\| \le {LATEX.number(bound.y)}$ into itself. By induction on the terms, "
        rf"${H}$ lies in that ball."
    )
