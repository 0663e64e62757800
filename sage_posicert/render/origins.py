"""A sequence as the user defined it, where that was not by its recurrence."""

from __future__ import annotations

from ..kernel.recurrences import Recurrence
from .formulas import latex_of
from .page import Page


def defined(page: Page, u: Recurrence, opening: str) -> str:
    """Finish the sentence of a theorem that begins with ``opening``."""
    assert u.origin is not None
    return opening + page.show(latex_of.definition(u.origin.definition), "the definition")
