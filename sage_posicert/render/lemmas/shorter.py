"""The same sequence, with a shorter recurrence."""

from __future__ import annotations

from ...kernel.claims import Claim
from ...kernel.lemmas.shorter import Shorter
from ...kernel.recurrences import Recurrence
from ...kernel.sources import Source
from ..notation import LATEX
from ..story import (
    Story,
    after,
    explain,
    method,
    restated,
)


@method.register
def _method(proof: Shorter, u: Source, claim: Claim | None) -> str:
    return after(f"reduction to order {proof.w.order()}", method(proof.proof, proof.w, claim))


@explain.register
def _explain(proof: Shorter, story: Story, u: Recurrence) -> str:
    why = (
        "Indeed, Euclidean division shows that this operator is a right factor of the one above. "
        f"So its solution solves that one too, and it agrees with ${LATEX.name(u.name)}$ on "
        f"{u.order()} consecutive terms."
    )
    return restated(story, u, proof, why)
