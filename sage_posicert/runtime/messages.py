"""Pieces of the messages that users read."""

from __future__ import annotations

from typing import Any

from .escapes import shortened
from .sagemath import ZZ

HYPOTHESIS = "(the recurrence is a hypothesis: it was guessed from terms)"


def brief(x: Any) -> str:
    """Return ``x`` as text that is short enough for a message."""
    return shortened(str(ZZ(x) if type(x) is int else x))


def span(name: str, a: int, b: int) -> str:
    """Return the text ``u(a), ..., u(b)``."""
    if b - a > 1:
        return f"{name}({a}), ..., {name}({b})"
    return ", ".join(f"{name}({k})" for k in range(a, b + 1))
