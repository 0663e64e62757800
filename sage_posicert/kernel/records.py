"""
Records: the plain values that a certificate is made of. Each declares its own JSON fields.

The ``shape`` of a record gives the shape of each field. A shape is one of these:

- ``"number"``, ``"polynomial"``, ``"formula"``, ``"index"``, ``"boolean"`` or ``"name"``;
- a ``range`` of integers, or a ``set`` of strings;
- :class:`Many`, :class:`Square`, :class:`Nullable` or :class:`Added` around another shape;
- a dictionary of shapes, for a tuple whose entries have those keys;
- a class of records. It stands for its subclasses too, which their ``tag`` tells apart.
"""

from __future__ import annotations

from typing import Any, ClassVar, NamedTuple

MAX_INDEX = 10**7  # in absolute value; below a split into p classes, a p-th of that
MAX_ORDER = 1000
MAX_DEGREE = 2000
MAX_PARTS = 10**4


class Many(NamedTuple):
    """A list whose length lies between two bounds."""

    item: Any
    most: int
    least: int = 0


class Square(NamedTuple):
    """A square matrix, as a list of rows. One of numbers is a Sage matrix."""

    item: Any


class Nullable(NamedTuple):
    """A value or ``null``."""

    item: Any


class Added(NamedTuple):
    """A key that came with version 2 of the format, and is left out where the field is ``None``."""

    item: Any


FRACTION = Many("polynomial", 2, 2)


class Record:
    """A frozen dataclass that the file can hold, from the version ``since`` of the format on."""

    __slots__ = ()
    shape: ClassVar[dict[str, Any]]
    tag: ClassVar[str | None] = None
    since: ClassVar[int] = 2

    @classmethod
    def load(cls, **fields: Any) -> Any:
        """Return the record that a file holds, or raise a ``ValueError``."""
        return cls(**fields)


def kinds_of(family: type[Record]) -> dict[str, type[Record]]:
    """Return by their tags the classes that may stand where ``family`` does."""
    found = {family.tag: family} if family.tag and "tag" in vars(family) else {}
    for subclass in family.__subclasses__():
        found |= kinds_of(subclass)
    return found


class Rejected(ValueError):
    """A check of the verifier has failed."""


class Unclear(Rejected):
    """A computation of the verifier cannot go on; ``check`` says what should have held."""

    def __init__(self, check: str) -> None:
        super().__init__(f"check failed: {check}")
        self.check = check


def require(condition: Any, check: str) -> None:
    """Reject unless ``condition`` holds; ``check`` says what should have held."""
    if not condition:
        raise Rejected(f"check failed: {check}")
