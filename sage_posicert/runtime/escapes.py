"""Users' text in messages, where a terminal must not act on it. This module does not load Sage."""

from __future__ import annotations


def escaped(text: str) -> str:
    r"""
    Return the text with an escape for each control character but the line break.

    EXAMPLES::

        sage: print(escaped("Apéry\x1b[2J"))
        Apéry\x1b[2J
    """
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)


def shortened(text: str) -> str:
    """Return the text as a part of one line."""
    text = text if len(text) <= 60 else f"{text[:28]}...{text[-28:]}"
    return escaped(text).replace("\n", " ")
