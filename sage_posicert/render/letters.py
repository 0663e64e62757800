"""The letters of one proof, so that none stands for two things."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import chain, count

from ..runtime.sagemath import Field

_ROOTS = "alpha beta gamma theta xi eta zeta omega".split()


class Letters:
    """Names that are ``owned`` by a sequence or by the user, and those that are lent to a role."""

    def __init__(self) -> None:
        self.owned: set[str] = set()
        self.roots: dict[Field, str] = {}  # the generators of the fields that have been written
        self.defined: set[Field] = set()
        self._roles: dict[tuple[str, ...], str] = {}

    def fresh(self, choices: Sequence[str]) -> str:
        """Return the first of the choices that has no meaning yet, or one with a number."""
        used = {*self.owned, *self._roles.values(), *self.roots.values()}
        names = chain(choices, (f"{choices[0]}{k}" for k in count(1)))
        return next(name for name in names if name not in used)

    def for_role(self, choices: Sequence[str]) -> str:
        """Return a name for local use. Steps of one kind give the same choices, and share it."""
        role = tuple(choices)
        if role not in self._roles or self._roles[role] in self.owned:
            self._roles[role] = self.fresh(role)
        return self._roles[role]

    def root(self, field: Field) -> str:
        """Return the name of the generator of a field."""
        if field not in self.roots:
            self.roots[field] = self.fresh(_ROOTS)
        return self.roots[field]


_current: ContextVar[Letters | None] = ContextVar("letters", default=None)


def letters() -> Letters:
    """Return the letters of the proof that is being written; outside one, new letters."""
    return _current.get() or Letters()


@contextmanager
def one_text(owned: Iterable[str] = ()) -> Iterator[Letters]:
    """Let all that is written here share its letters, which are none of the ``owned`` names."""
    token = _current.set(shared := letters())
    shared.owned.update(owned)
    try:
        yield shared
    finally:
        _current.reset(token)
