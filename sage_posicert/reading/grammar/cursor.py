"""A position in a list of tokens."""

from __future__ import annotations

from collections.abc import Collection
from typing import NoReturn

from .bounds import DOTS
from .names import resolved
from .places import Places, located
from .tokens import Token


class Cursor:
    """Steps through ``tokens``. The caller may know some of the names beforehand."""

    def __init__(
        self,
        places: Places,
        tokens: list[Token],
        sequences: Collection[str] = (),
        variables: Collection[str] = (),
    ) -> None:
        self.places, self.at = places, 0
        self.tokens, self.variables = resolved(tokens, sequences, variables)

    @property
    def next(self) -> Token:
        """The token that has not been read yet."""
        return self.peek(0)

    def peek(self, steps: int) -> Token:
        """Return a token near the next one."""
        return self.tokens[min(self.at + steps, len(self.tokens) - 1)]

    def take(self) -> Token:
        """Read one token."""
        if self.next.kind == "end":
            self.unexpected("more")
        self.at += 1
        return self.tokens[self.at - 1]

    def accept(self, *texts: str) -> bool:
        """Skip the next token if it is one of these."""
        found = self.next.text in texts
        self.at += found
        return found

    def fail(self, problem: str) -> NoReturn:
        """Raise an error that points at the next token."""
        raise located(self.places.text, self.next.position, problem)

    def expect(self, text: str) -> None:
        """Skip the next token, which must be this one."""
        if not self.accept(text):
            self.unexpected(f"'{text}'")

    def unexpected(self, wanted: str) -> NoReturn:
        """Say what should have come."""
        if self.next.kind == "...":
            self.fail(DOTS)
        if self.next.kind == "~":
            self.fail("an asymptotic formula does not define the terms: give an exact one")
        found = self.next.text if self.next.kind in ("end", "esac") else ascii(self.next.text[:20])
        self.fail(f"expected {wanted}, but found {found}")

    def is_command(self, token: Token) -> bool:
        """Say whether the token is a command of LaTeX."""
        return self.places.text[token.position : token.position + 1] == "\\"
