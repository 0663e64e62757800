"""The base of the user's classes: a record of the kernel, which notebooks show typeset."""

from __future__ import annotations

from typing import Any, TypeVar

from ..runtime.sagemath import SageObject

_W = TypeVar("_W", bound="Wrapper")


class Wrapper(SageObject):
    """Shows ``_latex_()`` in Jupyter, under Python's kernel and under Sage's."""

    _data: Any

    @classmethod
    def _wrap(cls: type[_W], data: Any) -> _W:
        self = cls.__new__(cls)
        self._data = data
        return self

    def _repr_latex_(self) -> str:
        return f"${self._latex_()}$"

    def _rich_repr_(self, display: Any, **options: Any) -> Any:
        latex = display.types.OutputLatex
        wanted = display.preferences.text is None and not display.is_in_terminal()
        return (
            latex(self._repr_latex_()) if wanted and latex in display.supported_output() else None
        )


def wrap(kind: type[_W], data: Any) -> _W:
    """Return the user's object for a record."""
    return kind._wrap(data)


def unwrap(x: Wrapper) -> Any:
    """Return the record inside a user's object."""
    return x._data
