"""Division by a positive hypergeometric term."""

from __future__ import annotations

from ...kernel.claims import Claim
from ...kernel.lemmas.rescaled import Rescaled
from ...kernel.recurrences import Recurrence
from ...kernel.sources import Source
from ..notation import LATEX
from ..page import term
from ..story import (
    Story,
    after,
    explain,
    method,
)


@method.register
def _method(proof: Rescaled, u: Source, claim: Claim | None) -> str:
    return after("rescaling", method(proof.proof, proof.w, None))


@explain.register
def _explain(proof: Rescaled, story: Story, u: Recurrence) -> str:
    parts = story.named_parts(proof)
    page, (w,) = story.page, parts
    h, n = page.letter("hgc"), page.variable
    step = [page.sum([p], [LATEX.term(h, n, k)]) for p, k in ((proof.b, 1), (proof.a, 0))]
    return (
        f"Let ${LATEX.term(h, None, w.start)} = 1$ and ${step[0]} = {step[1]}$, so that "
        f"${LATEX.term(h, n)} > 0$. "
        f"Then ${term(w)} = {term(u)} / {LATEX.term(h, n)}$ has the sign of ${term(u)}$, and "
        "satisfies" + story.introduce(w, proof.proof)
    )
