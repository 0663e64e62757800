"""The steps from a formula to a recurrence, which the origins of formulas share."""

from __future__ import annotations

from collections.abc import Sequence

from ..kernel.derivations import Derivation, Piece
from ..kernel.formulas import Formula, apply, number, symbol
from ..kernel.recurrences import Recurrence
from .formulas import latex_of
from .origins import MOST_SHOWN, names_on, renamed_on, rewritten
from .page import term
from .story import Story, definition

_HOW = {
    "sum": "By the terms that enter and leave the sum",
    "harmonic": "By the terms that enter the sum",
    "fibonacci": "By the recurrence of the Fibonacci numbers",
    "lucas": "By the recurrence of the Lucas numbers",
    **dict.fromkeys(
        ("factorial", "binomial", "pochhammer", "catalan", "product"),
        "By the quotient of consecutive terms",
    ),
}


def _tidy(f: Formula) -> Formula:
    """Return a formula of ours as one would write it, with quotients and with no idle parts."""
    args = [_tidy(x) if isinstance(x, Formula) else x for x in f.args]
    if f.op == "add":
        args = [x for x in args if x != apply("neg", number(0))] or args
    if f.op == "mul" and any(map(_is_inverse, f.args)):
        above = [_tidy(x) for x in f.args if not _is_inverse(x)] or [number(1)]
        powers = ((x.args[0], -x.args[1].args[0]) for x in f.args if _is_inverse(x))
        below = [_tidy(x if e == 1 else apply("pow", x, number(e))) for x, e in powers]
        return apply("div", *(apply("mul", *xs) if xs[1:] else xs[0] for xs in (above, below)))
    return args[0] if f.op in ("add", "mul") and len(args) == 1 else apply(f.op, *args)


def _is_inverse(f: Formula) -> bool:
    return f.op == "pow" and f.args[1].op == "number" and f.args[1].args[0] in range(-99, 0)


def preliminaries(origin: Derivation, story: Story, u: Recurrence) -> str:
    """Return the paragraphs about the operands and the cited sequences."""
    page, text = story.page, ""
    if len(origin.operands) + len(origin.cited) > MOST_SHOWN:
        return f"The recurrences of the parts of the definition are in {page.file}. "
    for w in origin.operands:
        text += story.derivation(renamed_on(page, u, w))
    for w in map(page.named, origin.cited):
        assert w.origin is not None
        d = w.origin.definition
        f = rewritten(d.equations[0].right, {}, d.variable, page.variable)
        text += rf"Put ${term(w)} = {latex_of(_tidy(f))}$ for ${page.n} \ge {w.start}$. "
        if isinstance(w.origin, Derivation) and not w.origin.cited:
            text += f"By the recurrences of its parts, it satisfies{definition(page, w)}"
        else:
            text += story.derivation(w)
    return text


def pieces(story: Story, u: Recurrence, found: Sequence[Piece]) -> str:
    """Return the recurrences of pieces of the definition of ``u``."""
    page, text, n = story.page, "", symbol(story.page.variable)
    if len(found) > MOST_SHOWN:
        return f"The recurrences of the {len(found)} pieces of the formula are in {page.file}. "
    for piece in found:
        w, f = page.named(piece.w), piece.formula
        index = n if piece.stride == 1 else apply("mul", number(piece.stride), n)
        index = apply("add", index, number(piece.offset)) if piece.offset else index
        f = rewritten(f, names_on(page, u), "", "").substituted({piece.variable: index})
        convolution = f.op == "sum" and page.variable in f.args[3].symbols() - {f.args[0]}
        how = _HOW.get(f.op, "By the rules of arithmetic")
        how = "By the product of the generating functions" if convolution else how
        text += f"{how}, ${term(w)} = {latex_of(_tidy(f))}$ satisfies{definition(page, w)}"
    return text


def on_classes(story: Story, period: int) -> str:
    """Return the words for a proof that goes by residue classes."""
    return f", in each residue class of ${story.page.n}$ modulo ${period}$" * (period > 1)
