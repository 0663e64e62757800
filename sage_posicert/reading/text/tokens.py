"""Cutting text into tokens that remember where they stood."""

from __future__ import annotations

import re
from typing import NamedTuple

MAX_LENGTH = 2_000_000  # characters

_SAME = {
    **dict.fromkeys("−–—‐‑‒－", "-"),
    **dict.fromkeys(["×", "·", "⋅", "∗", r"\cdot", r"\times"], "*"),
    **dict.fromkeys(["≥", "⩾", r"\ge", r"\geq", r"\geqslant"], ">="),
    **dict.fromkeys(["==", ":="], "="),
    **dict.fromkeys([r"\frac", r"\dfrac", r"\tfrac"], "frac"),
    **dict.fromkeys([r"\sqrt", "√", "Sqrt"], "sqrt"),
    **dict.fromkeys([r"\binom", "Binomial"], "binomial"),
    **dict.fromkeys([";", r"\{", r"\}"], ","),
    "**": "^",
}
_TOKEN = re.compile(
    r"""(?P<space> \s+ | [$&\u200b\ufeff] | \\[,;:!\ \\\[\]()]
            | \\(?:left|right|[bB]igg?[lr]?|q?quad|displaystyle)(?![A-Za-z]) )
      | (?P<number> (?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+) (?:[eE][-+]?[0-9]+(?![A-Za-z(]))? )
      | (?P<raised> [⁰¹²³⁴⁵⁶⁷⁸⁹]+ )
      | \\(?:text|mbox|textrm)\{\s*(?P<word>[a-z ]+?)\s*\}
      | (?P<name> \\?[A-Za-z]+ (?:[0-9]+(?=[(\[_]))? )
      | (?P<sign> \*\* | == | := | >= | \\[{}] | . )""",
    re.VERBOSE | re.DOTALL,
)
_DIGITS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")


class Token(NamedTuple):
    """``kind`` is ``number``, ``name``, ``end``, or the operator itself."""

    kind: str
    text: str
    position: int


def located(text: str, position: int | None, problem: str) -> ValueError:
    """Return an error that points at a character."""
    if position is None:
        return ValueError(problem)
    begin = text.rfind("\n", 0, position) + 1
    line, column = text[begin:].partition("\n")[0], position - begin
    row = f"line {text.count(chr(10), 0, begin) + 1}, " if "\n" in text.strip() else ""
    cut = max(0, column - 50)
    shown = "".join(c if c.isprintable() else " " for c in line[cut : column + 25])
    return ValueError(
        f"at {row}column {column + 1}: {problem}\n  {shown}\n  {' ' * (column - cut)}^"
    )


def check_length(text: str) -> None:
    """Refuse text beyond the limit."""
    if len(text) > MAX_LENGTH:
        raise ValueError(f"the text is longer than {MAX_LENGTH} characters: give coefficient lists")


def tokenize(text: str) -> list[Token]:
    """Return the tokens, the last of which is the end."""
    check_length(text)
    tokens = []
    for match in _TOKEN.finditer(text):
        kind, at = match.lastgroup, match.start()
        word = _SAME.get(match[0], match[0])
        if kind == "space":
            continue
        if kind == "raised":
            tokens += [Token("^", "^", at), Token("number", word.translate(_DIGITS), at)]
        elif kind == "word":
            tokens += [Token("name", part, at) for part in match["word"].split()]
        elif kind == "number":
            tokens.append(Token("number", word, at))
        elif word.lstrip("\\")[:1].isalpha() and word.isascii():
            tokens.append(Token("name", word.lstrip("\\"), at))
        else:
            tokens.append(Token(word, word, at))
    return [*tokens, Token("end", "the end", len(text.rstrip()))]
