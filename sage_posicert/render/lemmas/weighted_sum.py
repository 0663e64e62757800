"""A sum of sequences of one sign."""

from __future__ import annotations

from ...kernel.claims import Claim
from ...kernel.fields import common_field, embed_polynomial
from ...kernel.lemmas.weighted_sum import WeightedSum
from ...kernel.recurrences import Recurrence
from ...kernel.sources import Source
from ..notation import LATEX
from ..page import term
from ..story import Story, definition, explain, method


@method.register
def _method(proof: WeightedSum, u: Source, claim: Claim | None) -> str:
    start = f"from {u.variable} = {proof.N} on"
    if len(proof.summands) == 1:
        return f"by factoring out a polynomial that keeps its sign {start}"
    return f"by splitting into {len(proof.summands)} summands of one sign {start}"


@explain.register
def _explain(proof: WeightedSum, story: Story, u: Recurrence) -> str:
    parts = story.named_parts(proof)
    page = story.page
    field = common_field(g.base_ring() for g in proof.weights)
    total = page.sum([embed_polynomial(g, field) for g in proof.weights], map(term, parts))
    text = "With the sequences that are defined below," + page.show(
        [f"{term(u)} = {total}"], "a sum", field
    )
    text += (
        "Indeed, the difference of the two sides satisfies a recurrence with constant "
        "coefficients, and "
        "as many of its first terms as its order are zero."
    )
    for w, (_, inner) in zip(parts, proof.summands):
        text += (
            f"\n\nDefine ${LATEX.name(w.name)}$ by{definition(page, w)}{story.explain(w, inner)}"
        )
    return text + (
        rf"{chr(10) * 2}For ${page.n} \ge {proof.N}$ no two summands have opposite signs. "
        f"So {story.result(u, proof)}."
    )
