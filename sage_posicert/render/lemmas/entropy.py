"""The growth of a sum of hypergeometric terms, from its largest term."""

from __future__ import annotations

from ...kernel.fields import ring
from ...kernel.hypergeometric import Product
from ...kernel.lemmas.entropy import Entropy, sums_of, support
from ...kernel.recurrences import Recurrence
from ...runtime.sagemath import QQ, Number
from ..notation import LATEX
from ..story import Story, explain


def _exponents(F: Product, t: str) -> tuple[str, str]:
    """Return `D` and `\\psi` in the variable ``t``."""
    line = ring(QQ)
    weights: dict[tuple[Number, Number], int] = {}
    for z, e in F.gammas.items():
        weights[z.a, z.b] = weights.get((z.a, z.b), 0) + e
    logarithms = [(line(c), line(abs(x))) for c, x in zip(([1], [0, 1]), F.bases)]
    logarithms += [(e * line(list(form)), line(list(form))) for form, e in weights.items()]
    psi = (
        LATEX.multiple(c, rf"\log \lvert {LATEX.polynomial(x, t)} \rvert", t)
        for c, x in logarithms
        if c and x**2 != 1
    )
    D = sum((e * line(list(form)) for form, e in weights.items()), line(0))
    return LATEX.polynomial(D, t), LATEX.join(psi)


@explain.register
def _explain(bound: Entropy, story: Story, u: Recurrence) -> str:
    assert u.origin is not None
    page, n = story.page, story.page.n
    t = page.letter("tsr")
    D, psi = page.symbols("D E", "psi chi")
    lines = []
    for s, strips in sums_of(u.origin.definition):
        for F in s.products:
            if ends := [x for pair in support(F, s, strips, bound.N) for x in pair]:
                power, rate = _exponents(F, t)
                low, high = LATEX.number(min(ends)), LATEX.number(max(ends))
                lines.append(
                    rf"{D} = {power},\quad {psi} = {rate} \quad ({low} \le {t} \le {high})"
                )
    if not lines:
        return f"Indeed, every summand is zero for large ${n}$."
    kappa = LATEX.number(bound.kappa)
    return (
        rf"Indeed, by Stirling's formula, the summand with the index ${t} {n}$ is at most a power "
        rf"of ${n}$ times ${n}!^{{{D}}} \exp({n} {psi})$ in absolute value, where"
        + (", for its several terms," if len(lines) > 1 else "")
        + page.show(lines, "the sizes of the summands")
        + rf"Wherever no binomial coefficient makes it zero, ${D} \le {kappa}$; and if ${D} = "
        rf"{kappa}$, then ${psi} < \log({LATEX.number(bound.mu)})$, as tangents and chords show."
    )
