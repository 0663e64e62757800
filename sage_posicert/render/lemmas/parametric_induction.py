"""An induction for all values of a parameter."""

from __future__ import annotations

from ...kernel.formulas import Formula, apply, number, symbol, term_at
from ...kernel.lemmas.parametric_induction import Identity, ParametricInduction, Piece
from ...kernel.statements import Parameter, Statement
from ..formulas import latex_of
from ..notation import LATEX
from ..page import Page
from ..parameters import range_of
from ..story import Story, explain, method

_MOST_PIECES = 8  # the others are left to the certificate file


@method.register
def _method(argument: ParametricInduction, statement: Statement, claim: None) -> str:
    count = len(argument.pieces)
    if not any(piece.facts for piece in argument.pieces):
        return f"by isolating the real roots for each {statement.variable}"
    cases = f" in {count} cases" * (count > 1)
    return f"by induction from {statement.variable} = {argument.N} on{cases}"


def _range(interval: Parameter) -> str:
    return f"${range_of(interval, latex_of)}$"


def _summands(f: Formula) -> list[Formula]:
    return list(f.args) if f.op == "add" else [] if f == number(0) else [f]


def _identity(page: Page, left: str, identity: Identity) -> str:
    """Display an identity, with a line for each summand."""
    text = ""
    for rest, side in zip(identity.rests, (r"\ge", r"\le")):
        parts = [latex_of(x) for x in _summands(identity.margin) + _summands(rest)]
        line = f"{left} = " + (LATEX.join(parts) if parts else "0")
        if identity.split is not None:
            text += f"Where ${latex_of(identity.split)} {side} 0$:"
        text += page.show([line], "an identity")
    return text


def _heading(piece: Piece, statement: Statement) -> str:
    assert statement.parameter is not None
    x, n, f = LATEX.name(statement.parameter.name), statement.variable, piece.substitution
    if f is None:
        text = f"Consider {_range(piece.interval)}"
    else:
        text = f"Put ${x} = {latex_of(f)}$" + f" with {_range(piece.interval)}" * bool(f.symbols())
    if piece.modulus > 1:
        index = LATEX.join(
            [f"{piece.modulus}{LATEX.name(n)}", *[str(piece.residue)] * bool(piece.residue)]
        )
        text += f", and the statement at the indices ${index}$"
    return text + ". "


def _piece(page: Page, piece: Piece, statement: Statement) -> str:
    n, N = statement.variable, piece.N
    terms = {fact.name: latex_of(term_at(fact.name, n)) for fact in piece.facts}
    claims = ", ".join(f"${terms[f.name]} {latex_of.relation(f.relation)} 0$" for f in piece.facts)
    lines = [f"{terms[fact.name]} = {latex_of(fact.formula)}" for fact in piece.facts]
    text = "Let" + page.show(lines, "the auxiliary sequences")
    text += f"For ${page.n} \\ge {N}$ the recurrences give the following. "
    text += "".join(_identity(page, terms[f.name], f.identity) for f in piece.facts)
    if any(fact.relation != "==" for fact in piece.facts):
        text += "Each weight on the right is a product of factors of known sign. "
    if piece.lags:
        first = ", ".join(map(str, range(N - piece.lags, N)))
        text += f"We have {claims} for ${page.n} = {first}$, "
        text += f"and so by induction for all later ${page.n}$. "
    else:
        text += f"So {claims} for ${page.n} \\ge {N}$. "
    index = apply("add", apply("mul", number(piece.modulus), symbol(n)), number(piece.residue))
    sides = [f.substituted({n: index}) if piece.modulus > 1 else f for f in statement.sides]
    links = list(zip(sides, sides[1:], piece.conclusions))
    if piece.nonzero or piece.modulus > 1 or len(links) > 1:
        text += "The statement follows, because"
        for left, right, identity in links:
            text += _identity(page, latex_of(apply("add", left, apply("neg", right))), identity)
        return text + "No denominator is zero, by the same inequalities." * bool(piece.nonzero)
    return text + "This gives the statement."


@explain.register
def _explain(argument: ParametricInduction, story: Story, statement: Statement) -> str:
    assert statement.parameter is not None
    page, x = story.page, LATEX.name(statement.parameter.name)
    pieces = [piece for piece in argument.pieces if piece.facts]
    single = (
        f"For a single ${page.n}$, both sides are rational functions of ${x}$, and isolating real "
        "roots decides the statement."
    )
    if not pieces:
        return f"{single} That was done for each ${page.n}$ in the range."
    if argument.N > statement.start:
        single += f" That settles ${page.n} < {argument.N}$, and the start of each induction."
    paragraphs = [
        f"{single} The sign of a polynomial in ${page.n}$ and ${x}$ for ${page.n} \\ge N$ is read "
        f"from its coefficients in powers of ${page.n} - N$. A weak inequality that holds for all "
        f"but finitely many ${x}$ holds for all, by continuity."
    ]
    for piece in pieces[:_MOST_PIECES]:
        whole = len(pieces) == 1 and piece.substitution is None
        paragraphs.append(
            ("" if whole else _heading(piece, statement)) + _piece(page, piece, statement)
        )
    if len(pieces) > _MOST_PIECES:
        paragraphs.append(f"The other {len(pieces) - _MOST_PIECES} cases are in {page.file}.")
    if statement.earliest is not None and statement.earliest < statement.start:
        paragraphs.append(
            f"For ${page.n} = {statement.start - 1}$ the statement fails for some ${x}$."
        )
    return "\n\n".join(paragraphs)
