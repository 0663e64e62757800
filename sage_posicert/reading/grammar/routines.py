"""Beyond expressions: cases, routines and loops, and Mathematica's ways to apply a function."""

from __future__ import annotations

from ...kernel.formulas import Formula
from ...runtime.sagemath import QQ
from .parity import PARITY, has_parity
from .syntax import Parser

SLOT = "n"  # the name that Mathematica's # gets


class RoutineParser(Parser):
    """Reads a routine as an ``arrow``, and a branch as a call of ``piecewise``."""

    def phrase(self) -> Formula:
        return self.continued(super().phrase())

    def continued(self, f: Formula) -> Formula:
        """Read the rest of ``f &``, ``f /@ list``, ``f // g`` or ``f select x else y``."""
        make, depth = self.places.at, self._depth
        while True:
            self._deeper()
            if self.accept("&"):
                if SLOT in f.symbols():
                    self.places.fail(f, f"a pure function cannot hold {SLOT}: use Table")
                slot = make(f, "symbol", SLOT)
                f = make(f, "arrow", slot, f.substituted({"#": slot}))
            elif self.accept("/@"):
                f = make(f, "call", "Map", f, self.expression())
            elif self.spaces_multiply and self.next.kind == "//" and self.peek(1).kind == "name":
                self.at += 2
                f = make(f, "call", self.peek(-1).text, f)
            elif self.accept("select"):
                first = self.expression()
                self.expect("else")
                f = make(f, "call", "piecewise", f, first, self.phrase())
            else:
                self._depth = depth
                return f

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
        if token.kind == "cases":
            return self._cases()
        if token.kind in ("#", "_") and self.spaces_multiply:
            return self.places.at(self.take().position, "symbol", token.kind)
        if token.kind == "#" and after.kind == "name":  # the length of a vector in PARI
            return self.places.at(self.take().position, "call", "length", super()._atom())
        if token.kind == "name" and after.kind == "@":
            self._deeper()
            self.at += 2
            f = self.places.at(token.position, "call", token.text, self._atom())
            self._depth -= 1
            return f
        if [self.peek(k).kind for k in range(4)] == ["name", "-", "-", ";"]:  # PARI's n--
            self.at += 3
            return self.places.at(
                token.position,
                "call",
                "decrement",
                self.places.at(token.position, "symbol", token.text),
            )
        if token.text == "for" and after.kind == "(":
            return self.places.at(self.take().position, "call", "for", *self.arguments())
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

    def starts_loop(self) -> bool:
        """Say whether this is ``for ... do ... od``."""
        words = [token.text for token in self.tokens[self.at : self.at + 30]]
        return words[0] == "for" and "do" in words and words[2] in ("from", "in", "to")

    def loop(self) -> Formula:
        """Read a loop of Maple or GAP as one of PARI."""
        make, position = self.places.at, self.take().position
        n = make(position, "symbol", self.take().text)
        if self.accept("in"):
            ends = self._group()
            if ends.op != "range":
                self.places.fail(ends, "give a range with steps of 1, such as [2..50]")
            low, high = ends.args
        else:
            low = self.expression() if self.accept("from") else make(n, "number", QQ.one())
            self.expect("to")
            high = self.expression()
        self.expect("do")
        body = self._returned()
        if not self.accept("od"):
            self.expect("end")
            self.accept("do")
        return make(position, "call", "for", make(n, "relation", ("=",), n, low), high, body)

    def _cases(self) -> Formula:
        """Read LaTeX's ``cases`` as a ``piecewise`` of conditions and values."""
        position, parts = self.take().position, []
        while self.next.kind != "esac":
            value = self.expression()
            while self.accept(",", ":", "if", "for", "when", "all"):
                pass
            if not self.accept("otherwise", "else"):
                parts.append(self.condition())
            parts.append(value)
            while self.accept(",", ".", ";"):
                pass
        self.take()
        return self.places.at(position, "call", "piecewise", *parts)

    def condition(self) -> Formula:
        """Read a condition, which may list values, as ``n = 0, 1`` does."""
        words = [self.peek(k).text for k in range(3)]
        if parity := next((word for word in words if word in ("even", "odd")), None):
            name = words[words[0] == parity]
            if words[:2] not in ([name, parity], [parity, name]) and words != [name, "is", parity]:
                self.fail(PARITY)
            self.at += 2 + (words[1] == "is")
            return has_parity(
                self.places.at(self.peek(-2).position, "symbol", name), parity == "odd"
            )
        if self.peek(1).text == "in" and self.peek(2).kind == "{":
            n, self.at = self.places.at(self.next.position, "symbol", self.next.text), self.at + 2
            equations = (self.places.at(x, "relation", ("=",), n, x) for x in self.arguments())
            return self.places.at(n, "or", *equations)
        f = self.phrase()
        options = [f]
        while f.op == "relation" and f.args[0] == ("=",) and self.next.kind == ",":
            if self.peek(1).kind != "number" or self.peek(2).kind not in (",", ";", ".", "end"):
                break
            self.take()
            options.append(self.places.at(f, "relation", ("=",), f.args[1], self.expression()))
        if self.next.text in ("is", "even", "odd"):
            self.fail(PARITY)
        return f if len(options) == 1 else self.places.at(f, "or", *options)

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
