"""From a generating function to the recurrence of its coefficients."""

from __future__ import annotations

from collections.abc import Sequence

from ...kernel.formulas import term_at
from ...kernel.lemmas.generating_function import Series, recurrence_of
from ...kernel.polynomials import past_roots
from ...kernel.recurrences import Recurrence
from ...runtime.sagemath import Poly
from ..notation import LATEX
from ..story import Story, definition, explain


def combination(coefficients: Sequence[Poly], factors: Sequence[str], variable: str) -> str:
    """Return the sum of polynomials times factors, the last first."""
    pairs = reversed(list(zip(coefficients, factors)))
    return LATEX.join(LATEX.multiple(c, factor, variable) for c, factor in pairs if c)


def _is_explicit(origin: Series) -> bool:
    d = origin.definition
    (equation,) = d.equations
    return equation.left == term_at(d.name, d.variable) and not equation.right.sequences()


@explain.register
def _explain(origin: Series, story: Story, u: Recurrence) -> str:
    page, d = story.page, origin.definition
    x, exponential = LATEX.name(d.variable), d.kind == "exponential"
    A, k = f"{LATEX.name(d.name)}({x})", page.letter("kjm" if d.variable != "k" else "jm")
    powers = [
        A,
        rf"\theta\, {A}",
        *(rf"\theta^{{{j}}} {A}" for j in range(2, len(origin.operator))),
    ]
    left = combination(origin.operator, powers, d.variable)
    L, first = recurrence_of(origin.operator, origin.rhs, exponential)
    last = past_roots(L[-1], max(u.regular_from, first)) + len(L) - 1
    scale = f"{k}!\\, " if exponential else ""
    text = rf"Here ${LATEX.term(u.name, k, 0)} = {scale}[{x}^{{{k}}}]\, {A}$. "
    if not _is_explicit(origin):
        text += (
            f"The equation determines each further coefficient of ${A}$ from the earlier ones, so "
            "it has just one such solution. "
        )
    return text + (
        rf"With $\theta = {x}\, d/d{x}$, differentiating the definition gives"
        + page.show(
            [f"{left} = {LATEX.polynomial(origin.rhs, d.variable)}"],
            "the differential equation",
            origin.rhs.base_ring(),
        )
        + f"Comparing coefficients gives a recurrence of order ${len(L) - 1}$. It is a left "
        f"multiple of the one below, and the terms agree with the series up to the index ${last}$, "
        f"beyond which neither recurrence is singular. Hence{definition(page, u)}"
    )
