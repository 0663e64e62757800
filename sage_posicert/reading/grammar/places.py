"""Where in a text each formula stood, for errors that point at it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NoReturn

from ...kernel.formulas import Formula


def printable(text: str) -> str:
    """Return the text with a space for each character that a terminal would act on."""
    return "".join(c if c.isprintable() else " " for c in text)


def located(text: str, position: int | None, problem: str) -> ValueError:
    """Return an error that points at a character."""
    problem = printable(problem)
    if position is None:
        return ValueError(problem)
    begin = text.rfind("\n", 0, position) + 1
    line, column = text[begin:].partition("\n")[0], position - begin
    row = f"line {text.count(chr(10), 0, begin) + 1}, " if "\n" in text.strip() else ""
    cut = max(0, column - 50)
    shown = printable(line[cut : column + 25])
    return ValueError(
        f"at {row}column {column + 1}: {problem}\n  {shown}\n  {' ' * (column - cut)}^"
    )


class Places:
    """The positions of formulas in ``text``. Those of an object have none."""

    def __init__(self, text: str = "") -> None:
        self.text = text
        self._known: dict[int, tuple[Formula, int]] = {}  # holding the formula keeps its id

    def at(self, where: Formula | int | None, op: str, *args: Any) -> Formula:
        """Return a new formula, which stands at a position or in the place of another."""
        f = Formula(op, args)
        position = self.of(where) if isinstance(where, Formula) else where
        if position is not None:
            self._known[id(f)] = f, position
        return f

    def of(self, f: Formula) -> int | None:
        """Return the position of a formula."""
        return self._known.get(id(f), (f, None))[1]

    def rewritten(self, f: Formula, change: Callable[[Formula], Formula | None]) -> Formula:
        """Return the formula with those parts replaced for which ``change`` has another."""
        if (new := change(f)) is not None:
            return new
        args = [self.rewritten(x, change) if isinstance(x, Formula) else x for x in f.args]
        return f if all(x is y for x, y in zip(args, f.args)) else self.at(f, f.op, *args)

    def fail(self, f: Formula, problem: str) -> NoReturn:
        """Raise an error that points at the formula."""
        raise located(self.text, self.of(f), problem)
