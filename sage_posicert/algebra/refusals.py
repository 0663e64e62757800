"""How a derivation says that a definition is beyond it, or has no value."""

from __future__ import annotations

from ..kernel.evaluating import Undefined


class NotPFinite(ValueError):
    """A definition is outside the class for which a recurrence can be derived."""


def undefined(error: Undefined, what: str, variable: str, index: int) -> Undefined:
    """Return the error with the index at which it arose."""
    trouble = "a pole" if str(error) == "division by zero" else "no value"
    return Undefined(f"{what} has {trouble} at {variable} = {index}: {error}")
