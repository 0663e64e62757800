"""The statements of one-line programs: Maple's ``proc`` and ``if``, and Python's ``def``."""

from __future__ import annotations

from ...kernel.formulas import Formula
from .syntax import Parser


class RoutineParser(Parser):
    """Reads a routine as an ``arrow``, and a branch as a call of ``piecewise``."""

    def body(self) -> Formula:
        """Read an expression, or Python's ``x if c else y``."""
        position, f = self.next.position, self.phrase()
        return self.branched(position, f)

    def branched(self, position: int, f: Formula) -> Formula:
        """Read the rest of ``f if c else y``, if that is what follows."""
        before = self.at
        ahead = [token.text for token in self.tokens[self.at : self.at + 16]]
        if ahead[0] == "if" and "else" in ahead:
            self.take()
            condition = self.phrase()
            if self.accept("else") and "=" not in [self.peek(k).kind for k in (1, 4)]:
                self._deeper()
                rest = self.body()
                self._depth -= 1
                return self.places.at(position, "call", "piecewise", condition, f, rest)
        self.at = before
        return f

    def _atom(self) -> Formula:
        token, after = self.next, self.peek(1)
        if token.kind == "'" and after.kind == "name":  # PARI's 'x
            self.take()
        elif token.kind == '"':  # a string, as in print1(a(n), ", ")
            self.take()
            while not self.accept('"'):
                self.take() if self.next.kind != "end" else self.unexpected("'\"'")
            return self.places.at(token.position, "list")
        elif token.text == "proc" and after.kind == "(":
            return self._procedure()
        elif token.text == "lambda" and self.peek(2).kind == ":":
            self.at += 3
            name = self.places.at(after.position, "symbol", after.text)
            return self.places.at(token.position, "arrow", name, self.body())
        elif token.text == "if" and self.starts_branch():
            return self._branches()
        return super()._atom()

    def starts_branch(self) -> bool:
        """Say whether this is Maple's ``if ... then ... fi``."""
        words = [token.text for token in self.tokens[self.at : self.at + 2000]]
        return words[0] == "if" and "then" in words[:30] and ("fi" in words or "end" in words)

    def _skip(self) -> None:
        while self.accept(";", ":"):
            pass

    def _returned(self) -> Formula:
        self._skip()
        self.accept("return", "RETURN")
        f = self.phrase()
        self._skip()
        return f

    def _branches(self) -> Formula:
        self._deeper()
        position, parts = self.take().position, []
        while True:
            parts.append(self.phrase())
            self.expect("then")
            returns = self.next.text.lower() == "return"
            parts.append(self._returned())
            if not self.accept("elif"):
                break
        if self.accept("else"):
            parts.append(self._returned())
        if not self.accept("fi"):
            self.expect("end")
            self.accept("if")
        if len(parts) % 2 == 0 and returns:
            parts.append(self._returned())
        self._depth -= 1
        return self.places.at(position, "call", "piecewise", *parts)

    def _procedure(self) -> Formula:
        position, names = self.take().position, self._group()
        self._skip()
        while self.accept("option", "options", "local"):
            while self.next.kind in ("name", ","):
                self.take()
            self._skip()
        f = self._returned()
        self.expect("end")
        self.accept("proc")
        return self.places.at(position, "arrow", names, f)

    def definition(self) -> Formula:
        """Read Python's ``def a(n): return ...``, with any ``if c: return ...`` before."""
        position = self.take().position
        left = self.places.at(self.next.position, "call", self.take().text, *self.arguments())
        parts = []
        self.expect(":")
        while True:
            self._skip()
            if not self.accept("if", "elif"):
                break
            parts.append(self.phrase())
            self.expect(":")
            self.expect("return")
            parts.append(self.expression())
        self.accept("else")
        self._skip()
        self.expect("return")
        last = self.body()
        right = self.places.at(position, "call", "piecewise", *parts, last) if parts else last
        return self.places.at(position, "relation", ("=",), left, right)
