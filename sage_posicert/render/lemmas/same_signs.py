"""A recurrence with non-negative coefficients."""

from __future__ import annotations

from ...kernel.claims import Claim
from ...kernel.fields import sign
from ...kernel.lemmas.same_signs import SameSigns
from ...kernel.sources import Source
from ..page import relation, term
from ..states import state_names, state_values, why_nonnegative
from ..story import Story, explain, method
from ..values import value


@method.register
def _method(proof: SameSigns, u: Source, claim: Claim | None) -> str:
    return (
        f"by induction from {u.variable} = {proof.N} on a recurrence with non-negative coefficients"
    )


@explain.register
def _explain(proof: SameSigns, story: Story, u: Source) -> str:
    page, signs = story.page, story.signs(u, proof)
    rows, lead = u.system()
    s, N = sign(lead.leading_coefficient()), proof.N
    why = why_nonnegative(page, [s * p for p in (lead, *(p for row in rows for p in row))], N)
    first = [f"{name} {value(x)}" for name, x in zip(state_names(u, N), state_values(u, N))]
    return (
        rf"For ${page.n} \ge {N}$ the recurrence gives each new term as a combination of earlier "
        r"ones "
        f"with non-negative weights{', not all zero' * (0 not in signs)}. {why} The induction "
        "starts from"
        + page.show([r",\quad ".join(first)], "the first terms")
        + rf"So ${term(u)} {relation(signs)}$ for all ${page.n} \ge {N}$."
    )
