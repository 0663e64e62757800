"""The recurrence of a sum, from Zeilberger's certificate and the boundary terms."""

from __future__ import annotations

from ...algebra.writing import product_formula
from ...kernel.formulas import apply, number
from ...kernel.hypergeometric import COLUMN, PLANE, ROW, Product, added
from ...kernel.lemmas.telescoping import Telescoping
from ...kernel.polynomials import without_common_factor
from ...kernel.recurrences import Recurrence
from ...runtime.sagemath import Poly
from ..formulas import latex_of
from ..notation import LATEX
from ..page import Page, term
from ..story import Story, definition, explain

_LONGEST = 400  # monomials in a certificate that is worth setting


@explain.register
def _explain(origin: Telescoping, story: Story, u: Recurrence) -> str:
    page, telescope = story.page, origin.telescope
    n, N, L, A = page.n, origin.N, without_common_factor(telescope.L), origin.annihilator
    own = telescope.summation.index  # the page keeps that letter free
    index = page.letter("kjl") if own == page.variable else own
    k, F, G, R, b = LATEX.name(index), *map(page.letter, ("FT", "GV", "RS", "bcd"))
    several = len(telescope.pairs) != 1
    text = f"Let ${F}({n}, {k})$ be the summand of ${term(u)}$"
    text += ", or any one of its hypergeometric terms" * several
    shifts = [f"{F}({n}{f'+{i}' * bool(i)}, {k})" for i in range(len(L))]
    identity = f"{page.sum(L[::-1], shifts[::-1])} = {G}({n}, {k}+1) - {G}({n}, {k})"
    text += f". Zeilberger's algorithm gives{page.show([identity], 'the telescoping identity')}"
    divisor = telescope.L[-1] // L[-1]
    if any(G.polynomial for _, G in telescope.pairs):
        text += rf"Here ${G} = {R}\,{F}$, with{_certificate(page, origin, divisor, index, F, R)}"
    else:
        text += f"Here ${G} = 0$. "
    text += (
        f"Divided by ${F}({n}, {k})$, this is an identity of rational functions. For "
        f"${n} \\ge {N}$ it holds at every ${k}$ but for a bounded number, near the ends of the "
        f"range and where an argument changes sign. We sum it over the other ${k}$, and add those "
        "terms one by one. "
    )
    left = page.sum(L[::-1], [term(u, i) for i in range(len(L))][::-1])
    boundary = telescope.boundary(N)
    if any(boundary):
        classes = _boundary(page, boundary, divisor, b)
        text += f"This gives{page.show([f'{left} = {b}_{{{n}}}', *classes], 'the boundary terms')}"
        weights = without_common_factor(
            [a * divisor(divisor.parent().gen() + i) for i, a in enumerate(A)]
        )
        moved = [LATEX.term(b, page.variable, i) for i in range(len(A))]
        line = f"{page.sum(weights[::-1], moved[::-1])} = 0"
        text += f"These boundary terms satisfy{page.show([line], 'their recurrence')}"
    else:
        text += "All the boundary terms cancel. "
    order = len(A) + len(L) - 2
    text += f"So the sum satisfies a recurrence of order {order} for ${n} \\ge {N}$. "
    if u.order() < order:
        text += "Euclidean division shows that the one below is a right factor of it. "
    return text + (
        f"Comparing the terms before ${n} = {N + max(order, telescope.strips.period)}$, which are "
        f"computed by adding up, we find{definition(page, u)}"
    )


def _certificate(page: Page, origin: Telescoping, divisor: Poly, k: str, F: str, R: str) -> str:
    """Display `G/F` for each term."""
    pairs, n, lines = origin.telescope.pairs, page.variable, []
    if sum(p.degree() + 1 for _, G in pairs for p in PLANE(G.polynomial).list()) > _LONGEST:
        return page.elsewhere("the certificate")
    for T, G in pairs:
        factors = added(G.factors, T.factors, -1)
        quotient = Product(G.polynomial, factors).after(ROW, COLUMN)
        others = [divisor, T.polynomial]
        line = f"{R} = {latex_of(product_formula(quotient, n, k, others))}"
        if len(pairs) > 1:
            line += rf" \text{{ for }} {F} = {latex_of(product_formula(T, n, k))}"
        lines.append(line)
    return page.show(lines, "the certificate")


def _boundary(page: Page, boundary: list[list[Product]], divisor: Poly, b: str) -> list[str]:
    """Return the equations that give the boundary terms in each class."""
    p = len(boundary)
    m = page.variable if p == 1 else page.letter("mij")
    lines = []
    for r, terms in enumerate(boundary):
        below = [divisor(divisor.parent()([r, p]))]
        parts = [product_formula(t, m, m, below) for t in terms] or [number(0)]
        lines.append(f"{LATEX.term(b, m, r, p)} = {latex_of(apply('add', *parts))}")
    return lines
