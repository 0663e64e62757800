"""How a derivation says that a definition is beyond it, or has no value."""

from __future__ import annotations

from ..kernel.evaluating import Undefined


class NotPFinite(ValueError):
    """A definition is outside the class for which a recurrence can be derived."""


class NoRow(Undefined):
    """A sum has no value at the index ``row``."""

    def __init__(self, message: str, row: int = 0) -> None:
        super().__init__(message)
        self.row = row


def undefined(error: Undefined, what: str, variable: str, index: int) -> Undefined:
    """Return the error with the index at which it arose."""
    trouble = "a pole" if str(error) == "division by zero" else "no value"
    return Undefined(f"{what} has {trouble} at {variable} = {index}: {error}")
