"""
The lemmas in ``lemmas/*.lean``, and the choice of those that a proof needs.

A blank line ends a declaration. One depends on another if it spells out its full name.
"""

from __future__ import annotations

import re
from functools import cache
from importlib.resources import files

FILES = """
    polynomials operators sequences statements linear quadratic reductions products fractions
    large coordinates samples parameters
""".split()
_COMMENT = re.compile(r"/-.*?-/|--[^\n]*", re.DOTALL)
_HEAD = re.compile(r"^(?:def|abbrev|inductive|theorem) ([\w.]+)", re.MULTILINE)
_NAME = re.compile(r"(?<![\w.])(?:Posicert\.)?([A-Za-z]\w*(?:\.[A-Za-z]\w*)?)")


@cache
def declarations() -> dict[str, str]:
    """Return the text of each declaration, after all those that it uses."""
    folder = files(__package__) / "lemmas"
    texts = ((folder / f"{name}.lean").read_text(encoding="utf-8") for name in FILES)
    blocks = (block.strip() for text in texts for block in text.split("\n\n"))
    return {head[1]: block for block in blocks if (head := _HEAD.search(block))}


def _mentions(text: str) -> set[str]:
    names = set(_NAME.findall(_COMMENT.sub("", text)))
    return names | {name.partition(".")[0] for name in names}


def needed_by(text: str) -> list[str]:
    """Return the declarations on which ``text`` depends."""
    wanted, kept = _mentions(text), []
    for name, block in reversed(declarations().items()):
        if name in wanted:
            wanted |= _mentions(block)
            kept.append(block)
    return kept[::-1]
