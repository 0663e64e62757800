"""The sign of a weighted difference of consecutive terms."""

from __future__ import annotations

from ...kernel.claims import Claim
from ...kernel.lemmas.difference import Difference
from ...kernel.recurrences import Recurrence
from ...kernel.sources import Source
from ..notation import LATEX
from ..page import term
from ..story import Story, established, explain, method
from ..values import value


@method.register
def _method(proof: Difference, u: Source, claim: Claim | None) -> str:
    return (
        f"by induction from {u.variable} = {proof.N} on the sign of a weighted difference of "
        "consecutive terms"
    )


@established.register
def _established(proof: Difference, story: Story, u: Source) -> frozenset[int]:
    return frozenset({u.signs(proof.N, proof.N + 1)[0] - 1})


@explain.register
def _explain(proof: Difference, story: Story, u: Recurrence) -> str:
    parts = story.named_parts(proof)
    (w,), N = parts, proof.N
    return (
        f"Put{story.weighted(w, u, -proof.b, proof.a)}It "
        f"satisfies{story.introduce(w, proof.proof)}\n\n"
        rf"For ${story.page.n} \ge {N}$ this makes ${term(u, 1)}$ a combination of ${term(u)}$ "
        rf"and ${term(w)}$ with "
        f"positive weights. As ${LATEX.term(u.name, None, N)} {value(u[N])}$, "
        f"induction gives {story.result(u, proof)}."
    )
