"""Objects that notebooks show as typeset mathematics."""

from __future__ import annotations

from typing import Any

from ._sage import SageObject


class Typeset(SageObject):
    """Shows ``_latex_()`` in Jupyter, under Python's kernel and under Sage's."""

    def _repr_latex_(self) -> str:
        return f"${self._latex_()}$"

    def _rich_repr_(self, display: Any, **options: Any) -> Any:
        latex = display.types.OutputLatex
        wanted = display.preferences.text is None and not display.is_in_terminal()
        return (
            latex(self._repr_latex_()) if wanted and latex in display.supported_output() else None
        )
