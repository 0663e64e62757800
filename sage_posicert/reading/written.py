"""A definition as it was read, before it is known whether its recurrence must be derived."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..kernel.definitions import Definition
from ..kernel.formulas import Formula
from .grammar.places import Places

Families = dict[tuple[str, tuple[Formula, ...]], str]


class Pending(NamedTuple):
    """A definition whose recurrence must be derived. With no ``start``, the default holds."""

    definition: Definition
    start: int | None


@dataclass
class Written:
    """The terms before ``start`` serve only to compute later ones. Values may be ``listed``."""

    definition: Definition
    places: Places
    start: int | None = None
    guessed: bool = False
    listed: list[Formula] = field(default_factory=list)


@dataclass
class Context:
    """What a definition in a statement may use: a parameter, other sequences and constants."""

    name: str
    others: Collection[str]
    constants: dict[str, Any]
    families: Families
    passed: set[str] = field(default_factory=set)  # the x of P(n, x)


def renamed(f: Formula, old: str, new: str) -> Formula:
    """Return the formula with another name for a sequence."""
    if old == new or old not in f.sequences():
        return f
    args = [renamed(x, old, new) if isinstance(x, Formula) else x for x in f.args]
    return Formula(f.op, (new, args[1]) if f.op == "term" and args[0] == old else tuple(args))
