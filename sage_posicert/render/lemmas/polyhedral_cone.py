"""The induction of Ibrahim and Salvy."""

from __future__ import annotations

from collections.abc import Sequence

from ...kernel.claims import Claim
from ...kernel.fields import embed, ring, sign
from ...kernel.lemmas.polyhedral_cone import Cone, PolyhedralCone
from ...kernel.polynomials import without_common_factor
from ...kernel.sources import Source
from ...kernel.systems import System
from ...runtime.sagemath import Number
from ..inequalities import linear_forms, lower_bound, scale_of, sequence_names
from ..notation import LATEX
from ..page import relation, term
from ..states import index_text, span_of, state_names, state_values, why_nonnegative
from ..story import Story, explain, method
from ..values import is_short, value

_LONGEST_INEQUALITIES = 72  # characters; beyond that they are only counted


@method.register
def _method(proof: PolyhedralCone, u: Source, claim: Claim | None) -> str:
    steps = f" in steps of {proof.m}" if proof.m > 1 else ""
    return f"by induction from {u.variable} = {proof.N}{steps} on {_inequalities(proof, u, claim)}"


def _inequalities(proof: PolyhedralCone, u: Source, claim: Claim | None) -> str:
    """Give the inequalities of a cone if they are few, short and on the terms of the claim."""
    d = proof.T.nrows()
    count = d if proof.r is None or d == 1 else d * (d - 1)
    counted = f"{count} linear inequalit{'y' if count == 1 else 'ies'}"
    if claim is None or not 0 < count <= 4 or proof.T.dimensions() != (u.order(), u.order()):
        return counted
    if not proof.T.is_invertible() or (proof.r is not None and len(proof.v or ()) != d):
        return counted
    forms = linear_forms(Cone(proof, u))
    if not all(is_short(x) for form in forms for x in form):
        return counted
    name, n = sequence_names(claim)[0], claim.sequences[0].variable
    vector = isinstance(u, System)
    terms = [f"{name}({n})[{i}]" if vector else f"{name}({index_text(n, i)})" for i in range(d)]

    def side(form: Sequence[Number]) -> str:
        pairs = reversed([(c, x) for c, x in zip(form, terms) if sign(c) > 0])
        return " + ".join(x if c == 1 else f"{c}*{x}" for c, x in pairs) or "0"

    relation = " > " if claim.strict else " >= "
    chains = [[side(form), side([-c for c in form])] for form in forms]
    if lower_bound(forms):
        chains = [[*next(chain for chain in chains if chain[1] != "0"), "0"]]
    text = ", ".join(relation.join(chain) for chain in chains)
    return text if len(text) <= _LONGEST_INEQUALITIES else counted


@explain.register
def _explain(proof: PolyhedralCone, story: Story, u: Source) -> str:
    page, signs = story.page, story.signs(u, proof)
    cone, n, N, m, d = Cone(proof, u), page.n, proof.N, proof.m, u.order()
    R, f, s = ring(cone.field), LATEX.name(page.letter("fghx")), sum(signs) or 1
    scales = [s * (scale_of(list(row)) if cone.r is None else ~x) for row, x in zip(cone.T, cone.v)]
    forms = [[x * c for x in row] for row, c in zip(cone.T, scales)]
    names = [f"{f}_{{{i}}}({n})" for i in range(d)]
    lines = [
        f"{a} = {page.sum(list(map(R, row[::-1])), state_names(u)[::-1])}"
        for a, row in zip(names, forms)
    ]
    sharp = relation(frozenset(abs(x) for x in signs | {1}))
    one, other = page.symbols("i p s", "j q t") if cone.r is not None else ("", "")
    if cone.r is None or d == 1:
        hypothesis = f"${span_of(names)} {sharp}$"
    else:
        r = LATEX.number(cone.r)
        hypothesis = (
            rf"$0 \le {f}_{{{one}}}({n}) {'<' if 0 not in signs else chr(92) + 'le'} ({r}) "
            f"{f}_{{{other}}}({n})$ for "
            f"all ${one}$ and ${other}$"
        )
    text = "Put" + page.show(lines, "the linear forms", cone.field)
    text += (
        rf"We show by induction{f' in steps of {m}' * (m > 1)} that {hypothesis}, for all "
        rf"${n} \ge {N}$."
    )
    base = [embed(x, cone.field) for x in state_values(u, N)]
    first = [
        f"{f}_{{{i}}}({N}) {value(sum(map(lambda a, b: a * b, row, base)))}"
        for i, row in enumerate(forms)
    ]
    if m == 1:
        text += f" This holds at ${n} = {N}$, where" + page.show(
            [r",\quad ".join(first)], "the first values"
        )
    else:
        text += rf" A computation shows it for ${N} \le {n} < {N + m}$. "
    M, denominator = cone.step()
    steps, coefficients = [], []
    for i, row in enumerate(M):
        *right, left = without_common_factor(
            [p * scales[i] / c for p, c in zip(row, scales)] + [denominator]
        )
        *right, left = (p * sign(left.leading_coefficient()) for p in (*right, left))
        coefficients += [left, *right]
        steps.append(f"{page.sum([left], [f'{f}_{{{i}}}({n}+{m})'])} = {page.sum(right, names)}")
    text += "The recurrence gives" + page.show(steps, "the step", cone.field)
    if cone.r is None:
        text += why_nonnegative(page, coefficients, N)
        text += " No right side vanishes identically at such an index." * (0 not in signs)
        text += " This proves the step."
    else:
        text += (
            "The hypothesis describes the cone over the box "
            f"$[1, {LATEX.number(cone.r)}]^{{{d}}}$. So "
            f"each of its inequalities at ${n}+{m}$, being linear in the ${f}_{{{other}}}({n})$, "
            "needs testing only "
            f"at the corners of the box. There it compares a polynomial in ${n}$ with zero, and "
            "real root "
            rf"isolation shows that it holds for all integers ${n} \ge {N}$. This proves the step."
        )
    watched = state_names(u)[: d if isinstance(u, System) else 1]
    back = [
        f"{x} = {page.sum([R(a / c) for a, c in zip(row, scales)], names)}"
        for x, row in zip(watched, cone.inverse)
    ]
    if len(back) == 1 and back[0] == f"{watched[0]} = {names[0]}":
        return text + rf" In particular ${term(u)} {relation(signs)}$ for ${n} \ge {N}$."
    return (
        text
        + " Finally"
        + page.show(back, "the terms", cone.field)
        + rf"Under the hypothesis this gives ${term(u)} {relation(signs)}$, for all ${n} \ge {N}$."
    )
