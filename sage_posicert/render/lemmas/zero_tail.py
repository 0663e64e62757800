"""A sequence that ends in zeros."""

from __future__ import annotations

from ...kernel.claims import Claim
from ...kernel.lemmas.zero_tail import ZeroTail
from ...kernel.sources import Source
from ..page import term
from ..states import span_of, state_names
from ..story import Story, explain, method


@method.register
def _method(proof: ZeroTail, u: Source, claim: Claim | None) -> str:
    return f"by vanishing from {u.variable} = {proof.N} on"


@explain.register
def _explain(proof: ZeroTail, story: Story, u: Source) -> str:
    page = story.page
    if not u.order():
        return rf"This says that ${term(u)} = 0$ for ${page.n} \ge {proof.N}$."
    return (
        f"We find that ${span_of(state_names(u, proof.N))} = 0$. The recurrence is homogeneous and "
        "determines all later terms, so these are zero too."
    )
