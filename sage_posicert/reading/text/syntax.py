"""
A recursive descent parser for arithmetic as it is written by hand, in LaTeX, Maple or Mathematica.

Whether ``x(n+1)`` is a term or a product depends on the name of the sequence, so no fixed grammar
will do. Nothing is evaluated here.
"""

from __future__ import annotations

import re
from typing import Any, NamedTuple, NoReturn

from .tokens import Token, located

MAX_NESTING = 100
WORDS = {"for", "if", "when", "with", "and", "all", "where", "For", "near", "is"}
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_FUNCTIONS = {"sqrt": 1, "factorial": 1, "binomial": 2, "frac": 2}


class Node(NamedTuple):
    """
    A node of a syntax tree.

    A ``number`` holds its text or value, and a ``symbol`` its name. All other kinds hold nodes:
    ``sum``, ``product``, ``minus``, ``inverse``, ``power``, ``term``, and the functions.
    """

    kind: str
    parts: Any
    position: int | None = None


class Parser:
    """Reads expressions from ``tokens``. ``name`` is the sequence, and ``variable`` its index."""

    def __init__(
        self, text: str, tokens: list[Token], name: str | None = None, variable: str | None = None
    ) -> None:
        self.text, self.name, self.variable = text, name, variable
        self.tokens = [part for token in tokens for part in self._split(token)]
        self.at = self._depth = 0

    def _split(self, token: Token) -> list[Token]:
        """Read ``na`` in ``na(n-1)`` as a product."""
        if token.kind == "name" and self.name and token.text == f"{self.variable}{self.name}":
            cut = len(token.text) - len(self.name)
            return [token._replace(text=token.text[:cut]), Token("name", self.name, token[2] + cut)]
        return [token]

    @property
    def next(self) -> Token:
        """The token that has not been read yet."""
        return self.tokens[self.at]

    def accept(self, *texts: str) -> bool:
        """Skip the next token if it is one of these."""
        found = self.next.text in texts
        self.at += found
        return found

    def fail(self, problem: str) -> NoReturn:
        """Raise an error that points at the next token."""
        raise located(self.text, self.next.position, problem)

    def expect(self, text: str) -> None:
        """Skip the next token, which must be this one."""
        if not self.accept(text):
            self.unexpected(f"'{text}'")

    def unexpected(self, wanted: str) -> NoReturn:
        """Say what should have come."""
        found = self.next.text if self.next.kind == "end" else repr(self.next.text[:20])
        self.fail(f"expected {wanted}, but found {found}")

    def expression(self) -> Node:
        """Read a sum."""
        position, parts = self.next.position, [self._product()]
        while self.next.kind in ("+", "-"):
            parts.append(self._product())
        return parts[0] if len(parts) == 1 else Node("sum", parts, position)

    def _product(self) -> Node:
        position, parts = self.next.position, [self._signed()]
        while True:
            token = self.next
            if self.accept("*"):
                parts.append(self._signed())
            elif self.accept("/"):
                parts.append(Node("inverse", [self._signed()], token.position))
            elif self._starts_factor():
                # Mathematica reads 1/2 x as x/2, and most papers read 1/2x as 1/(2x).
                if parts[-1].kind == "inverse" and not self._starts_term():
                    self.fail("a product after '/' can be read in two ways: add parentheses or '*'")
                parts.append(self._signed())
            else:
                return parts[0] if len(parts) == 1 else Node("product", parts, position)

    def _starts_term(self) -> bool:
        return self.next.kind == "name" and self.next.text == self.name

    def _starts_factor(self) -> bool:
        kinds = [token.kind for token in self.tokens[self.at : self.at + 3]]
        if kinds[1:2] in ([">"], [">="]) or (kinds[0] == "(" and kinds[2:] in ([">"], [">="])):
            return False  # a condition on the index
        return kinds[0] in ("(", "{") or (kinds[0] == "name" and self.next.text not in WORDS)

    def _signed(self) -> Node:
        self._depth += 1
        if self._depth > MAX_NESTING:
            self.fail(f"the text is nested more than {MAX_NESTING} deep")
        position = self.next.position
        if self.accept("-"):
            node = Node("minus", [self._signed()], position)
        elif self.accept("+"):
            node = self._signed()
        else:
            node = self._atom()
            if self.accept("!"):
                node = Node("factorial", [node], position)
            position = self.next.position
            if self.accept("^"):
                node = Node("power", [node, self._signed()], position)
        self._depth -= 1
        return node

    def _group(self, count: int = 1) -> list[Node]:
        if self.next.kind not in _CLOSING:
            self.unexpected("'('")
        closing = _CLOSING[self.next.kind]
        self.at += 1
        parts = [self.expression()]
        while len(parts) < count:
            self.expect(",")
            parts.append(self.expression())
        self.expect(closing)
        return parts

    def _argument(self) -> Node:
        """Read what LaTeX takes for one argument: a group or a single character."""
        token = self.next
        if token.kind in _CLOSING:
            return self._group()[0]
        if token.kind not in ("number", "name"):
            self.unexpected("'{'")
        size = len(self.variable) if self.variable and token.text.startswith(self.variable) else 1
        if rest := token.text[size:]:
            self.tokens[self.at] = Token(token.kind, rest, token.position + size)
        else:
            self.at += 1
        return Node("symbol" if token.kind == "name" else "number", token.text[:size], token[2])

    def _bracketed(self) -> Node:
        """Read a group, unless its brackets may well mean something else."""
        first, (node,) = self.at, self._group()
        opening, *inside, _ = self.tokens[first : self.at]
        words = {token.text for token in inside}
        neighbours = {self.tokens[first - 1].kind, self.next.kind}
        label = len(inside) == 1 and node.kind == "number" and not neighbours & {"*", "/", "^"}
        if self.name and opening.kind == "(" and label:
            problem = "this may be the number of an equation: remove it, or write '*'"
        elif opening.kind == "[" and words & {"/", "frac"} and self.name not in words:
            problem = "[x] may mean the floor of x, which is not rational: if not, write (x)"
        else:
            return node
        raise located(self.text, opening.position, problem)

    def _atom(self) -> Node:
        kind, word, position = self.next
        if kind in _CLOSING:
            return self._bracketed()
        if kind not in ("number", "name") or word in WORDS:
            self.unexpected("a number, a name or '('")
        self.at += 1
        if kind == "number":
            ahead = "".join(token.text for token in self.tokens[self.at : self.at + 7])
            if re.match(r"frac(\{\d+\}\{\d+\}|\d\d)", ahead):
                self.fail("this may be a mixed number: write '+' or '*' before the fraction")
            return Node("number", word, position)
        if word == self.name:
            if not self.accept("_"):
                return Node("term", self._group(), position)
            whole = self.next.kind == "number" and self.next.text.isdigit()
            return Node("term", [self._atom() if whole else self._argument()], position)
        if word == "frac":
            top, bottom = self._argument(), self._argument()
            return Node("product", [top, Node("inverse", [bottom], position)], position)
        if word == "binomial" and self.next.kind == "{":
            return Node(word, [self._argument(), self._argument()], position)
        if word == "sqrt" and self.next.kind == "[" and self.text[position] == "\\":
            degree = Node("inverse", self._group(), position)
            return Node("power", [self._argument(), degree], position)
        if word == "sqrt" and self.next.kind not in _CLOSING:
            whole = self.next.kind == "number" and self.text[position] != "\\"
            if not whole and self.next.kind != "number":
                self.unexpected("'('")
            return Node(word, [self._atom() if whole else self._argument()], position)
        if word in _FUNCTIONS:
            return Node(word, self._group(_FUNCTIONS[word]), position)
        if self.next.kind in ("_", "[") and word != self.variable:
            self.at -= 1
            self.fail(f"{word} is a second sequence or a free parameter: substitute for it")
        return Node("symbol", word, position)
