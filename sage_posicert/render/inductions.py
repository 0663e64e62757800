"""The leaves of a proof in words: hypothesis of the induction, base case, step."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .._sage import QQ, Number, Poly
from ..certificates.orthant import SameSigns, ZeroTail
from ..certificates.polyhedral import Cone, PolyhedralCone
from ..certificates.quadratic import Form, QuadraticCone
from ..sequences.expressions import Source
from ..sequences.fields import embed, ring, sign
from ..sequences.polynomials import content, shifted, without_common_factor
from ..sequences.printing import LATEX
from ..sequences.vector import VectorSequence
from .inequalities import scale_of
from .page import Page, relation, term
from .text import is_short, leading_digits

_FEW = 16  # coordinates; beyond that the data are not even written out
_FEW_COEFFICIENTS = 1500


def value(x: Number) -> str:
    """Return ``= x`` if that is short, and else its first digits."""
    if is_short(x):
        return f"= {LATEX.number(QQ(x))}"
    digits, exponent = leading_digits(x)
    return rf"\approx {digits}" + (rf" \cdot 10^{{{exponent}}}" if exponent else "")


def _state(u: Source, n: int | None = None) -> list[str]:
    """Return the coordinates of the state at the general index, or at ``n``."""
    variable, base = (u._variable, 0) if n is None else (None, n)
    if isinstance(u, VectorSequence):
        return [f"{LATEX.term(u._name, variable, base)}^{{({i})}}" for i in range(u.order())]
    return [LATEX.term(u._name, variable, base + i) for i in range(u.order())]


def _values(u: Source, n: int) -> list[Number]:
    return list(u[n] if isinstance(u, VectorSequence) else u[n : n + u.order()])


def _span(items: Sequence[str]) -> str:
    return ", ".join(items) if len(items) <= 3 else rf"{items[0]}, \dots, {items[-1]}"


def _why_nonnegative(page: Page, polynomials: Sequence[Poly], N: int) -> str:
    n = page.n
    for k in [0] * (N >= 0) + [N]:
        if all(sign(c) >= 0 for p in polynomials for c in shifted(p, k).list()):
            if all(p.degree() < 1 for p in polynomials):
                return "No coefficient here is negative."
            variable = f"{n} {'-' if k > 0 else '+'} {abs(k)}" if k else n
            return (
                f"Expanded in powers of ${variable}$, these polynomials have no negative "
                "coefficient."
            )
    return (
        rf"Isolating their real roots shows that, at each integer ${n} \ge {N}$, no coefficient on "
        "the right has the sign opposite to that on the left."
    )


def zero_tail(page: Page, u: Source, proof: ZeroTail, signs: frozenset[int]) -> str:
    """Explain a sequence that ends in zeros."""
    if not u.order():
        return rf"This says that ${term(u)} = 0$ for ${page.n} \ge {proof.N}$."
    return (
        f"We find that ${_span(_state(u, proof.N))} = 0$. The recurrence is homogeneous and "
        "determines all later terms, so these are zero too."
    )


def same_signs(page: Page, u: Source, proof: SameSigns, signs: frozenset[int]) -> str:
    """Explain a recurrence with non-negative coefficients."""
    rows, lead = u._system()
    s, N = sign(lead.leading_coefficient()), proof.N
    why = _why_nonnegative(page, [s * p for p in (lead, *(p for row in rows for p in row))], N)
    first = [f"{name} {value(x)}" for name, x in zip(_state(u, N), _values(u, N))]
    return (
        rf"For ${page.n} \ge {N}$ the recurrence gives each new term as a combination of earlier "
        r"ones "
        f"with non-negative weights{', not all zero' * (0 not in signs)}. {why} The induction "
        "starts from"
        + page.show([r",\quad ".join(first)], "the first terms")
        + rf"So ${term(u)} {relation(signs)}$ for all ${page.n} \ge {N}$."
    )


def polyhedral(page: Page, u: Source, proof: PolyhedralCone, signs: frozenset[int]) -> str:
    """Explain the induction of Ibrahim and Salvy."""
    cone, n, N, m, d = Cone(proof, u), page.n, proof.N, proof.m, u.order()
    R, f, s = ring(cone.field), LATEX.name(page.letter("fghx")), sum(signs) or 1
    scales = [s * (scale_of(list(row)) if cone.r is None else ~x) for row, x in zip(cone.T, cone.v)]
    forms = [[x * c for x in row] for row, c in zip(cone.T, scales)]
    names = [f"{f}_{{{i}}}({n})" for i in range(d)]
    lines = [
        f"{a} = {page.sum(list(map(R, row[::-1])), _state(u)[::-1])}"
        for a, row in zip(names, forms)
    ]
    sharp = relation(frozenset(abs(x) for x in signs | {1}))
    if cone.r is None or d == 1:
        hypothesis = f"${_span(names)} {sharp}$"
    else:
        r = LATEX.number(cone.r)
        hypothesis = (
            rf"$0 \le {f}_i({n}) {'<' if 0 not in signs else chr(92) + 'le'} ({r}) {f}_j({n})$ for "
            r"all $i$ and $j$"
        )
    text = "Put" + page.show(lines, "the linear forms", cone.field)
    text += (
        rf"We show by induction{f' in steps of {m}' * (m > 1)} that {hypothesis}, for all "
        rf"${n} \ge {N}$."
    )
    base = [embed(x, cone.field) for x in _values(u, N)]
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
        text += _why_nonnegative(page, coefficients, N)
        text += " No right side vanishes identically at such an index." * (0 not in signs)
        text += " This proves the step."
    else:
        text += (
            "The hypothesis describes the cone over the box "
            f"$[1, {LATEX.number(cone.r)}]^{{{d}}}$. So "
            f"each of its inequalities at ${n}+{m}$, being linear in the ${f}_j({n})$, needs "
            "testing only "
            f"at the corners of the box. There it compares a polynomial in ${n}$ with zero, and "
            "real root "
            rf"isolation shows that it holds for all integers ${n} \ge {N}$. This proves the step."
        )
    watched = _state(u)[: d if isinstance(u, VectorSequence) else 1]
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


def quadratic(page: Page, u: Source, proof: QuadraticCone, signs: frozenset[int]) -> str:
    """Explain the induction on a quadratic cone."""
    n, N, d, q, form = page.n, proof.N, u.order(), proof.q, Form(proof, u)
    F, x = LATEX.name(page.letter("FGH")), LATEX.name(page.letter("xXZ"))
    variable = page.variable if q == 1 else page.letter("tsh")
    t, vector = LATEX.name(variable), isinstance(u, VectorSequence)
    entries = [p for row in proof.Q for p in row]
    text = (
        f"Let ${x} = ({_span([f'{x}_{{{i}}}' for i in range(d)])})$, and let ${x}'$ be the vector "
        "that one step "
    )
    text += (
        f"of the recurrence at ${n}$ makes of it, so that the state $({_span(_state(u))})$ goes to "
        "the next. "
    )
    text += f"With ${t} = {n}^{{1/{q}}}$, put" if q > 1 else "Put"
    if d > _FEW or sum(p.degree() + 1 for p in entries) > _FEW_COEFFICIENTS:
        text += page.elsewhere(
            rf"a quadratic form ${F}_{{{n}}}({x})$, and multipliers $\tau$ and $\sigma$"
        )
    else:
        unit = ~content(entries)
        lines = [
            f"{F}_{{{n}}}({x}) = "
            + _quadratic_form([[p * unit for p in row] for row in proof.Q], x, variable)
        ]
        lines.append(rf"\tau = {_fraction(*proof.tau, variable)}")
        for i, (top, bottom) in enumerate(proof.sigmas):
            lines.append(
                rf"\sigma{f'_{{{i}}}' * vector} = {_fraction(top * unit, bottom, variable)}"
            )
        text += page.show(
            lines, rf"the form ${F}_{{{n}}}$, and the multipliers $\tau$ and $\sigma$", form.field
        )
    product = rf"\sigma_i {x}_i {x}'_i" if vector else rf"\sigma {x}_0 {x}'_0"
    text += (
        rf"For ${n} \ge {N}$ the multipliers are positive, and for all real ${x}$"
        rf"\[ {F}_{{{n}+1}}({x}') - \tau {F}_{{{n}}}({x}) \ge 0, \qquad {product} - "
        rf"{F}_{{{n}}}({x}) \ge 0. \]"
        "\nTo see this, clear the positive denominators"
    )
    if q > 1:
        text += (
            f", replace each $(1 + 1/{n})^{{j/{q}}}$ by either of the sums of {proof.terms} and of "
            f"{proof.terms + 1} terms of its binomial series, between which it lies"
        )
    if proof.W is not None:
        text += f", substitute $W({t}) {x}$ for ${x}$ with the matrix $W$ in {page.file}"
    origin = form.origin(N)
    around = f"{t} {'-' if origin > 0 else '+'} {abs(origin)}" if origin else t
    text += (
        f", and expand in powers of ${around}$. Each coefficient is a positive semidefinite form, "
        "as its $LDL^T$ decomposition shows"
    )
    text += (
        "; the constant one is definite, so $W$ is invertible. " if proof.W is not None else ". "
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
        f"$({_span(_state(u, N))})$. By the first "
        rf"inequality ${F}_{{{n}}}$ is positive at the state for all ${n} \ge {N}$. By the second, "
        r"consecutive terms "
        f"then have the same strict sign{' in each coordinate' * vector}, which is the sign at "
        f"${N}$"
        + ("" if vector else f", where ${_state(u, N)[0]} {value(u[N])}$")
        + rf". So ${term(u)} {relation(signs)}$ for all ${n} \ge {N}$."
    )
