"""Induction on a chain of weighted differences."""

from __future__ import annotations

from itertools import pairwise

from ...kernel.claims import Claim
from ...kernel.fields import embed_polynomial, sign
from ...kernel.lemmas.difference_chain import DifferenceChain
from ...kernel.polynomials import shifted, without_common_factor
from ...kernel.recurrences import Recurrence
from ...kernel.sources import Source
from ..notation import LATEX
from ..page import relation, term
from ..states import why_nonnegative
from ..story import Story, explain, method


@method.register
def _method(proof: DifferenceChain, u: Source, claim: Claim | None) -> str:
    return f"by induction from {u.variable} = {proof.N} on a chain of weighted differences"


@explain.register
def _explain(proof: DifferenceChain, story: Story, u: Recurrence) -> str:
    page, N, field = story.page, proof.N, proof.field_with(u)
    chain = [u, *(page.named(u) for _ in proof.weights)]
    weights = [[embed_polynomial(p, field) for p in pair] for pair in proof.weights]
    definitions = [
        f"{term(w)} = {page.sum([a, -b], [term(v, 1), term(v)])}"
        for (v, w), (a, b) in zip(pairwise(chain), weights)
    ]
    remainders, quotient = proof.division(u)
    for j, (a, _) in enumerate(weights):  # each division has scaled the earlier remainders
        for k in range(u.order() - j):
            remainders[:j] = [r * shifted(a, k) for r in remainders[:j]]
    *lower, lead = without_common_factor([*remainders, *quotient])
    s, last, e = sign(lead.leading_coefficient()), chain[-1], len(quotient) - 1
    earlier = [*map(term, chain[:-1]), *(term(last, i) for i in range(e))]
    step = f"{page.sum([s * lead], [term(last, e)])} = {page.sum([-s * p for p in lower], earlier)}"
    firsts = [LATEX.term(w.name, None, N) for w in chain[:-1]]
    firsts += [LATEX.term(last.name, None, N + i) for i in range(e)]
    weak = relation(story.signs(u, proof) | {0})
    return (
        f"Put{page.show(definitions, 'the differences', field)}"
        rf"For ${page.n} \ge {N}$ the weights are positive, so each of these sequences but the "
        "last is at the next index a positive combination of itself and the next one. In terms "
        f"of them, the recurrence reads{page.show([step], 'the last step of the chain', field)}"
        rf"For ${page.n} \ge {N}$ its first coefficient is positive, and no other is negative. "
        f"{why_nonnegative(page, [s * lead, *(-s * p for p in lower)], N)} Unrolling shows that "
        f"each of{page.show([', '.join(firsts)], 'the first values')}is ${weak}$, and that the "
        f"first is not zero. Induction gives {story.result(u, proof)}."
    )
