"""A statement as it stands in a paper, and the frame of its proof."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..runtime.sagemath import Number
from .definitions import Definition
from .formulas import Formula
from .records import Many, Nullable, Record
from .recurrences import Recurrence, require_no_hypothesis
from .results import Proved

# The signs of the left side minus the right that each relation allows.
RELATIONS = {
    "<": frozenset({-1}),
    "<=": frozenset({-1, 0}),
    ">": frozenset({1}),
    ">=": frozenset({0, 1}),
    "==": frozenset({0}),
    "!=": frozenset({-1, 1}),
}


@dataclass(frozen=True, eq=False)
class Parameter(Record):
    """A real parameter with its range. An end that is ``None`` is infinite."""

    name: str
    low: Number | None = None
    high: Number | None = None
    low_closed: bool = False
    high_closed: bool = False

    shape = {
        "name": "name",
        "low": Nullable("number"),
        "high": Nullable("number"),
        "low_closed": "boolean",
        "high_closed": "boolean",
    }


@dataclass(frozen=True, eq=False)
class Statement(Record):
    """
    For ``start <= variable <= end``, all ``sides`` are defined and stand in the ``relations``.

    The names in the sides are those of the ``sequences`` and of the ``definitions``. A definition
    is explicit, in the sequences and the definitions before it; with a ``parameter`` it may also be
    a recurrence. If ``earliest`` is given and is before ``start``, the claim is also that the
    statement does not hold at ``start - 1``.
    """

    sides: Sequence[Formula]
    relations: Sequence[str]
    variable: str
    start: int
    sequences: Sequence[Recurrence] = ()
    definitions: Sequence[Definition] = ()
    end: int | None = None
    earliest: int | None = None
    parameter: Parameter | None = None

    shape = {
        "sides": Many("formula", 20, 2),
        "relations": Many(set(RELATIONS), 19, 1),
        "variable": "name",
        "start": "index",
        "end": Nullable("index"),
        "earliest": Nullable("index"),
        "parameter": Nullable(Parameter),
        "sequences": Many(Recurrence, 100),
        "definitions": Many(Definition, 100),
    }

    def __post_init__(self) -> None:
        names = [u.name for u in self.sequences] + [d.name for d in self.definitions]
        names += [self.variable, *([self.parameter.name] if self.parameter else [])]
        if len(set(names)) < len(names):
            twice = next(name for name in names if names.count(name) > 1)
            raise ValueError(f"the name {twice} stands for two things: rename one")
        if len(self.sides) != len(self.relations) + 1:
            raise ValueError("a statement has one relation between each two sides")

    @property
    def eventually(self) -> bool:
        """Whether ``start`` is claimed to be the least index from ``earliest`` on that will do."""
        return self.earliest is not None

    @property
    def strict(self) -> bool:
        """Whether all the relations are strict inequalities."""
        return set(self.relations) <= {"<", ">"}

    @property
    def guessed(self) -> bool:
        """Whether a recurrence in the statement is a hypothesis that came from guessing."""
        return any(u.guessed for u in self.sequences)


class Argument(Record):
    """The proof of a whole statement, with its first cases, which end before ``N``."""

    N: int

    def check(self, statement: Statement) -> None:
        """Reject unless the statement holds, given that its sequences are what they claim."""
        raise NotImplementedError


@dataclass(frozen=True, eq=False)
class Theorem(Proved):
    """A statement with its proof."""

    statement: Statement
    argument: Argument

    shape = {"statement": Statement, "argument": Argument}

    def __post_init__(self) -> None:
        object.__setattr__(self, "claim", self.statement)

    @property
    def N(self) -> int:
        return self.argument.N

    def check(self) -> None:
        for u in self.statement.sequences:
            u.check_origin()
        require_no_hypothesis(self.argument)
        self.argument.check(self.statement)
