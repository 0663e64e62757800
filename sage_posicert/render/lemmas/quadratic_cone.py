"""The induction on a quadratic cone."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...kernel.claims import Claim
from ...kernel.lemmas.quadratic_cone import Form, QuadraticCone
from ...kernel.polynomials import content
from ...kernel.sources import Source
from ...kernel.systems import System
from ...runtime.sagemath import QQ, Poly
from ..notation import LATEX
from ..page import relation, term
from ..states import span_of, state_names
from ..story import Story, explain, method
from ..values import value

_FEW = 16  # coordinates; beyond that the data are not even written out
_FEW_COEFFICIENTS = 1500


@method.register
def _method(proof: QuadraticCone, u: Source, claim: Claim | None) -> str:
    moves = any(p.degree() > 0 for row in proof.Q for p in row)
    return (
        f"by induction from {u.variable} = {proof.N} on a quadratic cone"
        + f" that moves with {u.variable}" * moves
    )


def _quadratic_form(lower: Sequence[Sequence[Any]], x: str, variable: str) -> str:
    return LATEX.join(
        LATEX.multiple(
            p * (1 + (i != j)), f"{x}_{{{i}}}^2" if i == j else f"{x}_{{{j}}} {x}_{{{i}}}", variable
        )
        for i, row in enumerate(lower)
        for j, p in enumerate(row)
        if p
    )


def _fraction(top: Poly, bottom: Poly, variable: str) -> str:
    if bottom.degree() == 0:
        return LATEX.polynomial(top / bottom[0], variable, True)
    return (
        f"({LATEX.polynomial(top, variable, True)}) / ({LATEX.polynomial(bottom, variable, True)})"
    )


@explain.register
def _explain(proof: QuadraticCone, story: Story, u: Source) -> str:
    page, signs = story.page, story.signs(u, proof)
    n, N, d, q, form = page.n, proof.N, u.order(), proof.q, Form(proof, u)
    F, x, tau, sigma = page.symbols("F G H", "x X Z", "tau rho phi", "sigma nu psi")
    W, each, power = page.symbols("W V M", "i p s", "j q t")
    variable = page.variable if q == 1 else page.letter("tsh")
    t, vector = LATEX.name(variable), isinstance(u, System)
    entries = [p for row in proof.Q for p in row]
    text = (
        f"Let ${x} = ({span_of([f'{x}_{{{i}}}' for i in range(d)])})$, and let ${x}'$ be the "
        f"vector that one step of the recurrence at ${n}$ makes of it, so that the state "
        f"$({span_of(state_names(u))})$ goes to the next. "
    )
    text += f"With ${t} = {n}^{{1/{q}}}$, put" if q > 1 else "Put"
    if d > _FEW or sum(p.degree() + 1 for p in entries) > _FEW_COEFFICIENTS:
        text += page.elsewhere(
            rf"a quadratic form ${F}_{{{n}}}({x})$, and multipliers ${tau}$ and ${sigma}$"
        )
    else:
        unit = ~content(entries)
        lines = [
            f"{F}_{{{n}}}({x}) = "
            + _quadratic_form([[p * unit for p in row] for row in proof.Q], x, variable)
        ]
        lines.append(rf"{tau} = {_fraction(proof.tau[0], proof.tau[1], variable)}")
        for i, (top, bottom) in enumerate(proof.sigmas):
            lines.append(
                rf"{sigma}{f'_{{{i}}}' * vector} = {_fraction(top * unit, bottom, variable)}"
            )
        text += page.show(
            lines, rf"the form ${F}_{{{n}}}$, and the multipliers ${tau}$ and ${sigma}$", form.field
        )
    product = f"{sigma} {x}_0 {x}'_0"
    if vector:
        product = f"{sigma}_{{{each}}} {x}_{{{each}}} {x}'_{{{each}}}"
    text += (
        rf"For ${n} \ge {N}$ the multipliers are positive, and for all real ${x}$"
        rf"\[ {F}_{{{n}+1}}({x}') - {tau} {F}_{{{n}}}({x}) \ge 0, \qquad {product} - "
        rf"{F}_{{{n}}}({x}) \ge 0. \]"
        "\nTo see this, clear the positive denominators"
    )
    if q > 1:
        text += (
            f", replace each $(1 + 1/{n})^{{{power}/{q}}}$ by either of the sums of "
            f"{proof.terms} and of {proof.terms + 1} terms of its binomial series, between "
            "which it lies"
        )
    if proof.W is not None:
        text += f", substitute ${W}({t}) {x}$ for ${x}$ with the matrix ${W}$ in {page.file}"
    origin = form.origin(N)
    around = f"{t} {'-' if origin > 0 else '+'} {abs(origin)}" if origin else t
    text += (
        f", and expand in powers of ${around}$. Each coefficient is a positive semidefinite form, "
        "as completing squares shows"
    )
    text += (
        f"; the constant one is definite, so ${W}$ is invertible. " if proof.W is not None else ". "
    )
    if d <= 3 and q == 1 and proof.W is None and form.field is QQ:
        forms = [
            [[p / content([y for r in S for y in r] + [0 * form.t]) for p in row] for row in S]
            for S in (*form.step_matrices, *form.sign_matrices)
        ]
        text += "Up to positive factors the left sides are" + page.show(
            [_quadratic_form(S, x, variable) for S in forms], "the forms that are semidefinite"
        )
    return text + (
        f"A computation shows that ${F}_{{{N}}}$ is positive at the state "
        f"$({span_of(state_names(u, N))})$. By the first "
        rf"inequality ${F}_{{{n}}}$ is positive at the state for all ${n} \ge {N}$. By the second, "
        r"consecutive terms "
        f"then have the same strict sign{' in each coordinate' * vector}, which is the sign at "
        f"${N}$"
        + ("" if vector else f", where ${state_names(u, N)[0]} {value(u[N])}$")
        + rf". So ${term(u)} {relation(signs)}$ for all ${n} \ge {N}$."
    )
