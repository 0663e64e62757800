"""Bounds on the ratio of consecutive terms."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from ...kernel.claims import Claim
from ...kernel.fields import sign
from ...kernel.lemmas.ratio_cone import RatioCone
from ...kernel.recurrences import Recurrence
from ...kernel.sources import Source
from ...runtime.sagemath import QQ, Number
from ..notation import LATEX
from ..page import Page, term
from ..story import BY_IDENTITY, Story, after, definition, explain, method

_SHOWN = 4  # the largest order for which the matrices are printed


@method.register
def _method(proof: RatioCone, u: Source, claim: Claim | None) -> str:
    how = f"by bounds on the ratio of consecutive terms from {u.variable} = {proof.N}"
    if proof.escape is not None:
        how += " and a bound on the growth"
    if proof.steps and proof.steps[-1].order() < u.order():
        return after(f"reduction to order {proof.steps[-1].order()}", how)
    return how


def power_of(n: str, e: Number) -> str:
    """Return a power of the index."""
    return "1" if not e else n if e == 1 else f"{n}^{{{e}}}"


def monomial(c: Number, n: str, e: Number) -> str:
    """Return a number times a power of the index, as a fraction if the exponent is negative."""
    minus, c = "-" * (sign(c) < 0), c * sign(c)
    if c.is_rational():
        above, below = str(QQ(c).numerator()), str(QQ(c).denominator())
    else:
        above, below = LATEX.number(c), "1"
        above = f"({above})" if e and (" + " in above or " - " in above) else above
        if minus and not e:
            return LATEX.number(-c)
    if e > 0:
        above = power_of(n, e) if above == "1" else f"{above} {power_of(n, e)}"
    elif e < 0:
        below = power_of(n, -e) if below == "1" else f"{below} {power_of(n, -e)}"
    if below != "1" and r"\frac" in above:
        return f"{minus}{above} {power_of(n, e)}"
    return minus + (above if below == "1" else rf"\frac{{{above}}}{{{below}}}")


def series(page: Page, coefficients: Sequence[Number], v: int, q: int) -> str:
    """Return `x^v` times a polynomial in `x = n^{-1/q}`."""
    pairs = ((c, QQ((-k, q))) for k, c in enumerate(coefficients, v) if c)
    return LATEX.join(monomial(c, page.n, e) for c, e in pairs)


def shortest(story: Story, u: Recurrence, steps: Sequence[Recurrence]) -> tuple[str, Recurrence]:
    """Return the words that lead to the last recurrence, and that."""
    text = ""
    for w in (story.page.named(w, u.name) for w in steps):
        why = BY_IDENTITY
        if not u.rhs:
            why = (
                "Euclidean division shows that its operator is a right factor of the one before, "
                f"and the two solutions agree on {u.order()} consecutive terms."
            )
        another = definition(story.page, w, "another")
        text += f"The sequence ${LATEX.name(u.name)}$ also satisfies{another}{why} "
        u = w
    return text, u


def _matrix(rows: Iterable[Iterable[Any]]) -> str:
    body = r" \\ ".join(" & ".join(map(LATEX.number, row)) for row in rows)
    return rf"\begin{{pmatrix}} {body} \end{{pmatrix}}"


def _form(rows: Any) -> str:
    if not rows.is_diagonal():
        return _matrix(rows)
    return rf"\operatorname{{diag}}({', '.join(map(LATEX.number, rows.diagonal()))})"


def _escape(cone: RatioCone, story: Story, given: Recurrence, last: Recurrence, Y: str) -> str:
    escape, page = cone.escape, story.page
    if escape is None:
        return ""
    (G,), n, growth = page.symbols("G Gamma"), page.n, escape.growth
    factorial = f"{power_of(f'{n}!', growth.kappa)} " * bool(growth.kappa)
    now, then, form = G, G, _form(escape.G)
    if escape.G1 is not None:
        now, then = f"{G}_{{{n}}}", f"{G}_{{{n}+1}}"
        form += f" + {power_of(n, QQ((-cone.s, cone.q)))} {_form(escape.G1)}"
    return (
        f"The recurrence has larger solutions, but ${term(given)} = O({factorial}"
        f"({LATEX.number(growth.mu)})^{{{n}}})$. "
        f"{explain(growth, story, last if escape.last else given)} Now let"
        + page.show([f"{now} = {form}"], "a quadratic form")
        + f"For every solution, the recurrence gives ${then}({Y}_{{{n}+1}}) \\ge "
        rf"{LATEX.number(escape.nu)} \, \rho({n})^2 {now}({Y}_{{{n}}})$ for ${n} \ge {cone.N}$. A "
        f"positive ${now}({Y}_{{{n}}})$ would thus outgrow that bound, so "
        rf"${now}({Y}_{{{n}}}) \le 0$, which we use in both steps below. "
    )


def bounds(cone: RatioCone, story: Story, given: Recurrence) -> str:
    """Return the bounds on the ratio, with their proof."""
    page, (text, u) = story.page, shortest(story, given, cone.steps)
    n, N, d, q = page.n, cone.N, u.order(), cone.q
    rho, t, w, Y, T, H, tau = page.symbols(
        "rho sigma", "t s", "w z", "Y Z", "T L", "H J", "tau theta"
    )
    error = monomial(cone.C, n, QQ((-cone.K, q)))
    ratio = rf"\frac{{{term(u, 1)}}}{{{term(u)}}}"
    center = f"{rho}({n}) = {series(page, cone.rho.list(), -cone.power, q)}"
    claim = rf"\Bigl| {ratio} \Big/ {rho}({n}) - 1 \Bigr| < {error}"
    text += (
        rf"We claim that ${term(u)} \ne 0$ for ${n} \ge {N}$, and that there"
        + page.show([claim], "the bounds")
        + "Here"
        + page.show([center], "the series of the ratio", cone.rho.base_ring())
    )
    if d == 1:
        return text + "This is a bound on the rational function that the recurrence gives."
    h = power_of(n, QQ((-cone.s, q)))
    data = [f"{T} = {_matrix(cone.T)}", f"{H}_{{{n}}} = {_form(cone.H)}"]
    data[1] += "" if cone.H1 is None else f" + {h} {_form(cone.H1)}"
    multiplier = series(page, [cone.tau[0], *[QQ(0)] * (cone.s - 1), cone.tau[1]], 0, q)
    j = LATEX.name(page.letter("jik"))
    later, now = (f"{LATEX.name(u.name)}_{{{n}+{j}{one}}}" for one in ("+1", ""))
    state = [
        rf"{t} = {error} {term(u)}",
        rf"{w}_{{{j}}} = \frac{{{later} - {rho}({n}+{j}) {now}}}"
        rf"{{{rho}({n}) \cdots {rho}({n}+{j})}}",
    ]
    vector = f"{w}_0" if d == 2 else rf"({w}_0, \ldots, {w}_{{{d - 2}}})"
    forms = page.show(data, "the cone") if d <= _SHOWN else page.elsewhere("the cone")
    return (
        text
        + "To see it, put"
        + page.show([r", \qquad ".join(state)], "the errors")
        + f"The recurrence carries the vector ${Y}_{{{n}}} = ({t}, {T} {vector})$ on linearly. We "
        + f"measure it by the quadratic form ${H}_{{{n}}}$, with{forms}"
        + _escape(cone, story, given, u, Y).replace(r"\rho(", f"{rho}(")
        + rf"For ${n} \ge {N}$ and every solution, ${H}_{{{n}+1}}({Y}_{{{n}+1}}) \ge {tau} "
        rf"{rho}({n})^2 {H}_{{{n}}}({Y}_{{{n}}})$ with ${tau} = {multiplier}$, and ${t}^2 - "
        rf"{w}_0^2 \ge {H}_{{{n}}}({Y}_{{{n}}})$: the matrices of the differences are positive "
        f"semidefinite, as their series in ${power_of(n, QQ((-1, q)))}$ with bounded remainders "
        f"show. The terms at ${N}$ give ${H}_{{{N}}}({Y}_{{{N}}}) > 0$. By induction the form "
        f"stays positive, so $|{w}_0| < |{t}|$, which is the claim."
    )


@explain.register
def _explain(proof: RatioCone, story: Story, u: Recurrence) -> str:
    ending = "keeps the sign" if sign(proof.rho[0]) > 0 else "alternates from the sign"
    return (
        f"{bounds(proof, story, u)} So the sequence {ending} of its term at ${proof.N}$, and "
        f"{story.result(u, proof)}."
    )
