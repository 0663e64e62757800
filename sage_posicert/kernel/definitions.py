"""How the user defined a sequence, where that was not by one recurrence with its first terms."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from .formulas import Formula
from .records import MAX_PARTS, Many, Nullable, Record

KINDS = {"explicit", "recurrence", "ordinary", "exponential"}


@dataclass(frozen=True)
class Equation(Record):
    """``left = right``; in the index, from ``holds_from`` on, or else wherever its terms exist."""

    left: Formula
    right: Formula
    holds_from: int | None = None

    shape = {"left": "formula", "right": "formula", "holds_from": Nullable("index")}


@dataclass(frozen=True)
class Value(Record):
    """``name(index) = value``. The formula is constant, but for a parameter."""

    name: str
    index: int
    value: Formula

    shape = {"name": "name", "index": "index", "value": "formula"}


@dataclass(frozen=True)
class Definition(Record):
    """
    The sequence ``name``, by one of four kinds of ``equations`` in the symbol ``variable``.

    - ``explicit``: one equation ``name(variable) = formula``. The ``values`` give the terms before
      it holds. In an origin, earlier equations of that form may define names that it uses.
    - ``recurrence``: linear equations in shifts of ``name`` and of further unknown sequences, with
      any closed forms beside them, and with initial ``values``.
    - ``ordinary``, ``exponential``: one equation in the generating function ``name(variable)``. It
      may be explicit, algebraic or differential. The ``values`` are first terms, which pick a
      solution.
    """

    kind: str
    name: str
    variable: str
    equations: Sequence[Equation]
    values: Sequence[Value] = ()

    shape = {
        "kind": KINDS,
        "name": "name",
        "variable": "name",
        "equations": Many(Equation, MAX_PARTS, 1),
        "values": Many(Value, MAX_PARTS),
    }

    @property
    def formulas(self) -> list[Formula]:
        """Both sides of each equation, and then the given values."""
        sides = [f for e in self.equations for f in (e.left, e.right)]
        return sides + [v.value for v in self.values]
