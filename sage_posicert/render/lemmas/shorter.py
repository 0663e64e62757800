"""The same sequence, with a shorter recurrence."""

from __future__ import annotations

from ...kernel.claims import Claim
from ...kernel.lemmas.shorter import Shorter
from ...kernel.recurrences import Recurrence
from ...kernel.sources import Source
from ..notation import LATEX
from ..page import term
from ..story import Story, after, definition, explain, method


@method.register
def _method(proof: Shorter, u: Source, claim: Claim | None) -> str:
    return after(f"reduction to order {proof.w.order()}", method(proof.proof, proof.w, claim))


@explain.register
def _explain(proof: Shorter, story: Story, u: Recurrence) -> str:
    page, (w,) = story.page, story.named_parts(proof)
    return (
        f"Define ${LATEX.name(w.name)}$ by the shorter recurrence{definition(page, w)}"
        "Euclidean division shows that its operator is a right factor of the one for "
        f"${LATEX.name(u.name)}$. So ${LATEX.name(w.name)}$ solves that recurrence too, and the "
        f"two sequences agree on {u.order()} consecutive terms. Hence ${term(u)} = {term(w)}$ for "
        rf"${page.n} \ge {max(u.start, w.start)}$, and we use the shorter recurrence for "
        f"${LATEX.name(u.name)}$.\n\n{story.explain(page.named(proof.w, u.name), proof.proof)}"
    )
