"""A result as LaTeX: one line for a notebook, or a theorem with its proof."""

from __future__ import annotations

import re
import textwrap
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import singledispatch
from typing import Any

from ..kernel.claims import Claim
from ..kernel.fields import sign
from ..kernel.recurrences import Recurrence
from ..kernel.results import Open, Refutation
from ..kernel.sources import Source
from ..kernel.systems import System
from .inequalities import Summand, sequence_names, sides
from .letters import one_text
from .notation import LATEX
from .origins import bound_names, defined
from .page import Page, term
from .states import state_names
from .story import BY_IDENTITY, Story, definition
from .values import value

_LISTED = 6  # terms before the induction that are written out
_PREAMBLE = r"""\documentclass{article}
\usepackage{amsmath, amssymb, amsthm}
\newtheorem*{theorem}{Theorem}
\begin{document}
"""


def _side(claim: Claim, summands: Sequence[Summand], at: int | None = None) -> str:
    names, n = sequence_names(claim), claim.sequences[0].variable if at is None else None
    products = [
        f"{c if c != 1 else ''}"
        + " ".join(
            LATEX.term(names[k], n, offset + (at or 0)) + (f"^{e}" if e > 1 else "")
            for (k, offset), e in Counter(factors).items()
        )
        for c, factors in summands
    ]
    return " + ".join(products) or "0"


def _statement(claim: Claim) -> str:
    relation = r"\ne" if claim.kind == "nonzero" else ">" if claim.strict else r"\ge"
    greater, lesser = (_side(claim, side) for side in sides(claim.kind))
    return f"{greater} {relation} {lesser}"


def _difference(claim: Claim, at: int | None = None) -> str:
    greater, lesser = (_side(claim, side, at) for side in sides(claim.kind))
    return greater if claim.is_direct else f"{greater} - {lesser}"


def words(text: str) -> str:
    """Return text for math mode, in the commands that TeX and MathJax share."""
    symbols = {"<=": r"\le", ">=": r"\ge", "<": "<", ">": ">", "^": r"{}^\wedge"}
    pieces = re.split(r"(<=|>=|[<>^])", text)
    safe = (re.sub(r"[^A-Za-z0-9 ,.:;()+=/*'!?-]", " ", piece) for piece in pieces)
    return " ".join(symbols.get(raw) or rf"\text{{{piece}}}" for raw, piece in zip(pieces, safe))


@singledispatch
def summary(claim: Any, result: Any) -> str:
    """Return the verdict, for math mode."""
    n = LATEX.name(claim.sequences[0].variable)
    claimed = rf"{_statement(claim)} \text{{ for all }} {n} \ge {claim.start}"
    if isinstance(result, Open):
        if claim.eventually:
            claimed = rf"{_statement(claim)} \text{{ for all large }} {n}"
        lines = [rf"\text{{Undecided whether }} {claimed}:", *wrapped(result.reason)]
    elif not isinstance(result, Refutation):
        if _is_least(claim):
            claimed += rf" \text{{ (but not for }} {n} = {claim.start - 1})"
        lines = [rf"\text{{Proved: }} {claimed}, \text{{ by induction from }} {n} = {result.N}"]
    else:
        if isinstance(claim.sequences[0], System):
            failure = rf"{_statement(claim)} \text{{ fails at }} {n} = {result.index}"
        else:
            failure = f"{_difference(claim, int(result.index))} {value(result.value)}"
        if claim.eventually:
            failure += rf", \text{{ and }} {_statement(claim)} \text{{ fails infinitely often}}"
        lines = [rf"\text{{Counterexample: }} {failure}"]
    return stacked(lines + assumptions(claim.sequences, sequence_names(claim)))


def wrapped(text: str) -> list[str]:
    """Return text as lines for math mode."""
    return list(map(words, textwrap.wrap(text, 80)))


def _is_least(claim: Claim) -> bool:
    return claim.eventually and claim.start > claim.expression.start


def assumptions(sequences: Sequence[Any], names: Sequence[str]) -> list[str]:
    """Return the lines of a summary that name its hypotheses."""
    lines = [words("(the recurrence is a hypothesis: it was guessed)")]
    bounds = (LATEX.growth(replace(u, name=name)) for u, name in zip(sequences, names))
    growths = [rf"\text{{(under the hypothesis that }} {bound})" for bound in bounds if bound]
    return lines * any(u.guessed for u in sequences) + growths


def stacked(lines: Sequence[str]) -> str:
    """Return formulas one below the other."""
    if len(lines) == 1:
        return lines[0]
    return r"\begin{array}{l}" + r" \\ ".join(lines) + r"\end{array}"


@summary.register(type(None))
def _summary_unread(claim: None, result: Open) -> str:
    return stacked(wrapped(f"Undecided: {result.reason}"))


def _first_terms(page: Page, claim: Claim, w: Any, N: int) -> str:
    if claim.start >= N:
        return ""
    if N - claim.start > _LISTED or isinstance(w, System):
        return (
            rf"For ${claim.start} \le {page.n} < {N}$ the claim is checked by computing each term, "
            r"in exact "
            "or in ball arithmetic."
        )
    terms = [f"{LATEX.term(w.name, None, k)} {value(w[k])}" for k in range(claim.start, N)]
    return "The claim holds before that too, as" + page.show(
        [r",\quad ".join(terms)], "the first terms"
    )


def proof(certificate: Any, standalone: bool = False, file: str = "certificate.json") -> str:
    """Return the theorem and its proof, which may refer to the certificate saved as ``file``."""
    with one_text():
        page, theorem, body = theorem_and_proof(certificate.claim, certificate, str(file))
        appendix = page.appendix()
    text = (
        f"\\begin{{theorem}}\n{theorem}\n\\end{{theorem}}\n\n"
        f"\\begin{{proof}}\\sloppy\n{body.strip()}\n\\end{{proof}}\n{appendix}"
    )
    return f"{_PREAMBLE}{text}\\end{{document}}\n" if standalone else text


def introduction(page: Page, u: Source) -> str:
    """Return the sentence of a theorem that says what ``u`` is, as the user defined it."""
    opening = rf"Let $({term(u)})_{{{page.n} \ge {u.start}}}$ be the sequence with"
    growth = LATEX.growth(u)
    growth = growth and f"Suppose that ${growth}$. (This is a hypothesis, and is not proved.) "
    if isinstance(u, Recurrence) and u.origin is not None:
        return defined(page, u, opening) + growth
    guess = (
        "(This recurrence was guessed from finitely many terms. That it holds for the sequence "
        "from which they came is a hypothesis.) "
    )
    return opening + definition(page, u) + guess * u.guessed + growth


@singledispatch
def theorem_and_proof(claim: Any, certificate: Any, file: str) -> tuple[Page, str, str]:
    """Return the page, the theorem and its proof. Other kinds of claims register their own."""
    names = sequence_names(claim)
    page = Page(claim.variable, [*names, *bound_names(claim.sequences)], file)
    given, n = [page.named(u, name) for u, name in zip(claim.sequences, names)], page.n
    theorem = "".join(introduction(page, u) for u in given)
    theorem += rf"Then ${_statement(claim)}$ for all ${n} \ge {claim.start}$"
    theorem += ", in every coordinate" * isinstance(given[0], System)
    least = _is_least(claim)
    theorem += f", but not for ${n} = {claim.start - 1}$." if least else "."
    story = Story(page)
    w, body = given[0], "".join(map(story.derivation, given))
    if not claim.is_direct:
        w = page.named(certificate.derived)
        body += (
            f"The sequence ${term(w)} = {_difference(claim)}$ "
            f"satisfies{definition(page, w)}{BY_IDENTITY}\n\n"
        )
    body += story.explain(w, certificate.proof)
    body += "\n\n" + _first_terms(page, claim, w, certificate.proof.N)
    if least:
        k = claim.start - 1
        failing, x = LATEX.term(w.name, None, k), w[k]
        if isinstance(w, System):
            i = next(i for i, y in enumerate(x) if sign(y) not in claim.allowed)
            failing, x = state_names(w, k)[i], x[i]
        body += f" It fails at ${n} = {k}$, where ${failing} {value(x)}$."
    return page, theorem, body
