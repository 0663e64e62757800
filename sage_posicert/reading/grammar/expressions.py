"""Text that is one expression: a number, a coefficient or an operand."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager

from ...kernel.formulas import Formula
from ...runtime.sagemath import Number, Poly
from .forms import Evaluator
from .meanings import Meanings, plain
from .places import Places
from .syntax import Parser
from .tokens import tokenize

_MATHEMATICA = re.compile(r"\b[A-Z][A-Za-z0-9]{3,}\[|\b(?:Sum|If|Mod|Exp|Log)\[|\[\w+_\w*\s*[]?/]")


def is_mathematica(text: str) -> bool:
    """Say whether the text has a call or a pattern of Mathematica."""
    return bool(_MATHEMATICA.search(text))


@contextmanager
def within(what: str) -> Iterator[None]:
    """Say in an error what was being read."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"in {what}, {error}") from None


def parse_expression(
    text: str, variable: str | None = None, names: Collection[str] = ()
) -> tuple[Formula, Meanings]:
    """Return the formula, and what was learnt in reading it."""
    places = Places(text)
    parser = Parser(places, tokenize(text), names, [variable] if variable else [])
    meanings = Meanings(places, names)
    if is_mathematica(text):
        parser.spaces_multiply, meanings.system = True, "Mathematica"
    f = parser.expression()
    if parser.next.kind != "end":
        parser.unexpected("an operator")
    return plain(meanings(f), places), meanings


def symbols_in(text: str, what: str) -> set[str]:
    """Return the free symbols of an expression."""
    with within(what):
        return parse_expression(text)[0].symbols()


def parse_function(text: str, what: str, variable: str) -> tuple[Poly, Poly]:
    """Read a rational function of the index."""
    with within(what):
        f, meanings = parse_expression(text, variable)
        for name in f.sequences():
            raise ValueError(f"{name} is no known function")
        return Evaluator(meanings.places, variable).form(f).fraction()


def parse_number(text: str, what: str) -> Number:
    """Read a real algebraic number."""
    with within(what):
        f, meanings = parse_expression(text)
        return meanings.evaluator.number(f)
