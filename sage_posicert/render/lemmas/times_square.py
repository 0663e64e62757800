"""A sequence of known sign times a square."""

from __future__ import annotations

from ...kernel.claims import Claim
from ...kernel.lemmas.times_square import TimesSquare
from ...kernel.recurrences import Recurrence
from ...kernel.sources import Source
from ..notation import LATEX
from ..page import term
from ..story import BY_IDENTITY, Story, definition, explain, method


@method.register
def _method(proof: TimesSquare, u: Source, claim: Claim | None) -> str:
    return f"by factoring out the square of a sequence of order {proof.v.order()}"


@explain.register
def _explain(proof: TimesSquare, story: Story, u: Recurrence) -> str:
    page = story.page
    v, w = page.named(proof.v), page.named(proof.w)
    return (
        f"Define ${LATEX.name(v.name)}$ by{definition(page, v)}and ${LATEX.name(w.name)}$ by"
        rf"{definition(page, w)}Then ${term(u)} = {term(w)} \cdot {term(v)}^2$. {BY_IDENTITY} "
        f"{story.explain(w, proof.proof)}\n\n"
        f"A square is not negative, so {story.result(u, proof)}."
    )
