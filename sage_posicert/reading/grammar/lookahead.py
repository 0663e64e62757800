"""What the next tokens are: a further factor, a word, a source, or a new equation."""

from __future__ import annotations

import re

from ...kernel.formulas import BINDERS
from .cursor import Cursor
from .remarks import FILLERS
from .tokens import Token
from .vocabulary import OUTSIDE, function_named, is_word

SIGNS = ("=", "<", "<=", ">", ">=", "!=")
CLOSING = {"(": ")", "[": "]", "{": "}"}
_SYMBOL = re.compile(r"alpha|beta|lambda|mu|nu|theta|[SN][nkm]|D[xzt]|\dF\d")


class Lookahead(Cursor):
    """With ``spaces_multiply``, as in Mathematica, ``1/2 x`` is ``x/2``."""

    spaces_multiply = False
    _bars = 0  # that are open, as in |x|

    def _starts_term(self) -> bool:
        word = self.next.text
        applied = self.next.kind == "name" and self.peek(1).kind in ("(", "[", "_")
        named = function_named(word) or word in self.variables
        return applied and (not named or function_named(word) in BINDERS)

    def _starts_factor(self) -> bool:
        token, one, two = self.next, self.peek(1), self.peek(2)
        if token.gap and self._ends_bound():
            return False
        if token.kind == "name":
            bound = one.kind in (">", ">=") and token.gap and self._in_equation()
            value = token.gap and two.kind == "number" and self._is_value()
            return not (bound or value or self.is_prose(token, one))
        if token.kind == "(":
            return two.kind not in SIGNS and not self.is_prose(one, two)
        if token.kind == "number":
            after = self.peek(-1).kind in (")", "}", "!") or self.peek(-2).kind in ("^", "_")
            after = after or self.peek(-1).text in self.variables
            return self.spaces_multiply or (after and one.kind == "^")
        if token.kind == "[":
            return not self.is_source()
        return token.kind in ("{", "⌊", "⌈", "#") or (token.kind == "|" and not self._bars)

    def _ends_bound(self) -> bool:
        """Say whether "for n > 3" has just been read, so that an equation may follow at once."""
        word, _, sign, bound = (
            (self.peek(k) for k in range(-4, 0)) if self.at > 3 else [self.next] * 4
        )
        return (
            word.text.lower() in ("for", "if", "when", "all")
            and sign.kind in (">", ">=")
            and bound.kind == "number"
        )

    def is_source(self) -> bool:
        """Say whether the next bracket begins with a word, as ``[Eq (4) in ...]`` does."""
        word = self.peek(1)
        foreign = word.kind == "_" or (word.kind.isalpha() and not word.kind.isascii())
        initial = word.kind == "name" and self.peek(2).kind == "."
        return foreign or initial or self.is_prose(word, self.peek(2))

    def _in_equation(self) -> bool:
        earlier = (self.tokens[k].kind for k in range(self.at - 1, -1, -1))
        return next((kind for kind in earlier if kind in (*SIGNS, ",", ";")), None) == "="

    def _is_value(self) -> bool:
        """Say whether ``a(1) = 2`` follows an equation with only a space between."""
        steps = 3 if self.peek(1).kind == "_" else 4
        applied = self.peek(1).kind in ("(", "[", "_")
        return applied and self.peek(steps).kind == "=" and self._in_equation()

    def is_prose(self, token: Token, after: Token) -> bool:
        """Say whether the token, with another ``after`` it, is a word and not mathematics."""
        if token.kind != "name":
            return False
        word = token.text
        applied = after.kind in ("(", "[", "_", "'") and not after.gap
        if is_word(word):
            return not (applied and (function_named(word) or (word, after.kind) == ("Do", "[")))
        if len(word) > 6 and word.lower() in FILLERS and (not applied or word == "recurrence"):
            return True  # as in "with recurrence +2*a(n)"
        known = function_named(word) or word.lower() in OUTSIDE or self.is_command(token)
        operand = after.kind in ("*", "/", "^", "=", "+") or len(word) == 1 or word == "pi"
        return not (applied or known or operand or _SYMBOL.fullmatch(word))

    def _holds_summand(self) -> bool:
        """Say whether these are the braces of ``sum{k=0..n, f}``."""
        depth, dots = 0, False
        for token in self.tokens[self.at : self.at + 50] if self.next.kind == "{" else ():
            depth += (token.kind in CLOSING) - (token.kind in CLOSING.values())
            dots = dots or token.kind == ".."
            if depth == 0 or (depth == 1 and token.kind == ","):
                return depth == 1 and dots
        return False
