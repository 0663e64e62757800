"""
A recursive descent parser for mathematics by hand, in LaTeX, and in the syntax of other systems.

It makes a ``Formula``, and evaluates nothing. Besides the kernel's operations it uses these, which
``programs.py``, ``conditions.py`` and ``meanings.py`` remove:

=============================  ===========================================================
``call`` name, x, ...          ``f(x)``, ``f[x]``, ``f_x``; also ``if`` with its branches
``relation`` signs, x, y, ...  a chain such as ``0 <= k < n`` or ``a(0) = a(1) = 1``
``range`` a, b                 ``a..b``
``and``, ``or`` x, y, ...      conditions
``arrow`` x, y                 ``n -> f``
``each`` f, k, r               ``f for k in r``
``block`` x, y, ...            ``x; y`` between brackets
``bracket`` x                  ``[x]``, which is a list, a group or a floor
``part`` x, i                  ``x[[i]]``
``dots``                       ``...`` for terms that are left out
=============================  ===========================================================
"""

from __future__ import annotations

import re

from ...kernel.formulas import BINDERS, Formula
from ...runtime.deadline import tick
from ...runtime.sagemath import QQ, ZZ
from .bounds import limits, undotted
from .lookahead import CLOSING, SIGNS, Lookahead
from .places import located
from .tokens import Token
from .vocabulary import function_named, is_word

MAX_NESTING = 100
MAX_EXPONENT = 10_000
_FENCES = {"⌊": ("⌋", "floor"), "⌈": ("⌉", "ceil"), "|": ("|", "abs")}
_PREFIXES = {"sqrt", "exp", "log", "sin", "cos", "sinh", "cosh"}  # may go without brackets


class Parser(Lookahead):
    """Reads expressions."""

    _depth = 0
    _ahead: Formula | None = None

    def phrase(self) -> Formula:
        """Read anything that can be an argument."""
        position, f = self.next.position, self._joined("or", ("or", "||"))
        if self.accept("->"):
            return self.places.at(position, "arrow", f, self.phrase())
        return f

    def _joined(self, op: str, words: tuple[str, ...]) -> Formula:
        position, parts = self.next.position, []
        while True:
            parts.append(self._joined("and", ("and",)) if op == "or" else self.relation())
            if not self.accept(*words):
                return parts[0] if len(parts) == 1 else self.places.at(position, op, *parts)

    def relation(self) -> Formula:
        """Read a chain of relations, or just one side."""
        position, sides, signs = self.next.position, [self.range()], []
        while self.next.kind in SIGNS:
            bang = self.next.kind == "!=" and not self.next.gap and sides[-1].op == "symbol"
            if bang and self.peek(1).kind != "number":
                self.fail(
                    "this may be a factorial, or say 'unequal': put a space before or after '!'"
                )
            signs.append(self.take().kind)
            sides.append(self._dots() or self.range())
        if set(signs) == {"="}:
            sides = undotted(sides, self.places)
            signs = ["="] * (len(sides) - 1)
        return self.places.at(position, "relation", tuple(signs), *sides) if signs else sides[0]

    def _dots(self) -> Formula | None:
        return self.places.at(self.take().position, "dots") if self.next.kind == "..." else None

    def range(self) -> Formula:
        """Read ``a..b``, or just ``a``."""
        f, self._ahead = self._ahead or self.expression(), None
        position = self.places.of(f)
        dots = self.next.kind == ".." or (self.next.kind == "..." and not self.next.gap)
        if dots and self.peek(1).kind in ("number", "name", "(", "-", "+", "⌊", "["):
            self.take()
            return self.places.at(position, "range", f, self.expression())
        return f

    def expression(self) -> Formula:
        """Read a sum."""
        self._deeper()
        position, parts = self.next.position, [self._product()]
        while self.next.kind in ("+", "-"):
            tick()
            sign = self.take()
            part = self._dots() or self._product()
            parts.append(self.places.at(sign.position, "neg", part) if sign.kind == "-" else part)
        parts = undotted(parts, self.places)
        f = parts[0] if len(parts) == 1 else self.places.at(position, "add", *parts)
        if self.next.text == "mod" and self.peek(1).kind in ("number", "name", "("):
            where, modulus = self.take().position, self._signed()
            if len(parts) > 1 or self.next.kind in ("+", "-", "*", "/"):
                problem = "'mod' may apply to one term or to the whole: write (n mod 2)"
                raise located(self.places.text, where, problem)
            f = self.places.at(where, "mod", f, modulus)
        elif self.next.text in ("choose", "over") and self.peek(-1).kind != ",":
            word = self.take()
            op = "binomial" if word.text == "choose" else "div"
            f = self.places.at(word.position, op, f, self.expression())
        self._depth -= 1
        return f

    def _deeper(self) -> None:
        self._depth += 1
        if self._depth > MAX_NESTING:
            self.fail(f"the text is nested more than {MAX_NESTING} deep")

    def _product(self, index: str | None = None) -> Formula:
        """Read a product. That under a sign with this ``index`` ends at an independent sign."""
        position, depth, make = self.next.position, self._depth, self.places.at
        factors, divided = [self._signed()], False
        while True:
            before, token = self.at, self.next
            if token.kind in ("*", "/", "%", "\\", "//") or token.text == "div":
                if token.kind == "//" and self.spaces_multiply:
                    break
                self.take()
            elif not self._starts_factor():
                break
            elif divided and not self.spaces_multiply and not self._starts_term():
                # Mathematica reads 1/2 x as x/2, and most papers read 1/2x as 1/(2x).
                self.fail("a product after '/' can be read in two ways: add parentheses or '*'")
            sign, factor = token.text if self.at > before else "*", self._signed()
            if index and factor.op in BINDERS and index not in factor.symbols():
                self.at = before
                break
            if divided := sign != "*":
                self._deeper()
                left = factors[0] if len(factors) == 1 else make(position, "mul", *factors)
                f = make(token.position, "mod" if sign == "%" else "div", left, factor)
                factors = [f if sign in "/%" else make(f, "floor", f)]
            else:
                factors.append(factor)
        self._depth = depth
        return factors[0] if len(factors) == 1 else make(position, "mul", *factors)

    def _signed(self) -> Formula:
        position, make = self.next.position, self.places.at
        if self.next.kind in ("+", "-"):
            self._deeper()
            sign, f = self.take(), self._signed()
            self._depth -= 1
            return make(position, "neg", f) if sign.kind == "-" else f
        f = self._postfixed(self._atom())
        if self.next.kind == "^":
            self._deeper()
            where = self.take().position
            numeric = self.next.kind == "number" and not self.peek(1).gap
            if numeric and self.peek(1).text in self.variables and not f.symbols():
                self.fail("this exponent can be read in two ways: write 2^(2*n) or 2^2*n")
            exponent = self._signed()
            if f.op == "symbol" and self.next.kind == "(" and not self.next.gap:  # A^2(x)
                alone = self.peek(2).kind == ")" and self.peek(1).text not in f.args
                if f.args[0] not in self.variables or (alone and self.peek(1).kind == "name"):
                    f = make(f, "call", f.args[0], *self.arguments())
            f = make(where, "pow", f, exponent)
            self._depth -= 1
        return f

    def _postfixed(self, f: Formula) -> Formula:
        make, where = self.places.at, self.places.of(f)
        if self.accept("!"):
            twice = not self.next.gap and self.accept("!")
            return make(where, "call", "factorial2", f) if twice else make(where, "factorial", f)
        if self.next.kind == "[" and self.peek(1).kind == "[" and self.spaces_multiply:
            return make(
                where,
                "part",
                f,
                *(y for x in self.arguments() for y in (x.parts if x.op == "bracket" else [x])),
            )
        if self.next.kind == "[" and f.op == "list" and not self.next.gap:
            return make(where, "part", f, *self.arguments())
        for _ in range(MAX_NESTING):
            if not self.accept("'"):
                break
            f = make(where, "derivative", f)
        return f

    def arguments(self) -> list[Formula]:
        """Read what stands between brackets."""
        if self.next.kind not in CLOSING:
            self.unexpected("'('")
        closing, parts, bars = CLOSING[self.take().kind], [], self._bars
        self._bars = 0
        while self.next.kind != closing:
            self._ahead = self.expression()  # read here, to keep Python's stack shallow
            parts.append(self._block(closing))
            if not self.accept(","):
                break
        self.at += (self.next.kind, self.peek(1).kind) == (".", "}")
        self.expect(closing)
        self._bars = bars
        return parts

    def _block(self, closing: str) -> Formula:
        position, parts = self.next.position, [self._generator()]
        while self.accept(";") and self.next.kind not in (closing, ","):
            parts.append(self._generator())
        return parts[0] if len(parts) == 1 else self.places.at(position, "block", *parts)

    def _generator(self) -> Formula:
        """Read Python's ``f for k in r`` or Magma's ``f: k in r``, or just ``f``."""
        position, f = self.next.position, self.phrase()
        if self.next.text in ("for", ":") and self.peek(2).text == "in":
            index = self.peek(1).text
            self.at += 3
            return self.places.at(position, "each", f, index, self.range())
        return f

    def _argument(self) -> Formula:
        """Read what LaTeX takes for one argument: a group or a single character."""
        token = self.next
        if token.kind in CLOSING and self.peek(1).kind == CLOSING[token.kind]:
            self.fail("these brackets are empty")
        if token.kind in CLOSING or self.is_command(token):
            return self._group() if token.kind in CLOSING else self._atom()
        if token.kind not in ("number", "name") or token.text[0] == ".":
            self.unexpected("'{'")
        size = 1 if token.text[0] in self.variables or token.kind == "number" else len(token.text)
        if rest := token.text[size:]:
            self.tokens[self.at] = Token(token.kind, rest, token.position + size)
        else:
            self.at += 1
        if token.kind == "number":
            return self._number(token._replace(text=token.text[:size]))
        return self.places.at(token.position, "symbol", token.text[:size])

    def _group(self) -> Formula:
        position, parts = self.next.position, self.arguments()
        return parts[0] if len(parts) == 1 else self.places.at(position, "list", *parts)

    def _subscript(self) -> Formula:
        whole = self.next.kind == "number" and self.next.text.isdigit()
        return self._number(self.take()) if whole else self._argument()

    def _bracketed(self) -> Formula:
        if [self.peek(k).kind for k in range(5)] == ["[", "name", "^", "name", "]"]:
            if self.peek(1).text in "xztqy" and self.peek(5).kind not in ("end", ",", ")"):
                return self._coefficient()
        before, opening, f = self.peek(-1), self.next, self._group()
        if opening.kind == "[" and f.op != "list":
            return self.places.at(opening.position, "bracket", f)
        if opening.kind == "(" and self.accept("_"):
            return self.places.at(opening.position, "pochhammer", f, self._subscript())
        alone = self.peek(-3) is opening and f.op == "number"
        neighbours = {before.kind, self.next.kind}
        if alone and opening.kind == "(" and not neighbours & {"*", "/", "^", "!"}:
            if any(token.kind == "=" for token in self.tokens):
                problem = "this may be the number of an equation: remove it, or write '*'"
                raise located(self.places.text, opening.position, problem)
        return f

    def _coefficient(self) -> Formula:
        """Read ``[x^n] f``."""
        position, power, f = self.next.position, self._group(), self.expression()
        if f.op == "add" and not all(power.args[0].args[0] in x.symbols() for x in f.args[1:]):
            self.places.fail(f, "the coefficient may be that of a part of this sum: add brackets")
        return self.places.at(position, "call", "Coefficient", f, power)

    def _number(self, token: Token) -> Formula:
        digits, _, exponent = token.text.lower().partition("e")
        whole, _, decimals = digits.partition(".")
        if len(exponent) > 6 or abs(int(exponent or 0)) > MAX_EXPONENT:
            problem = f"the exponent is above the limit of {MAX_EXPONENT}"
            raise located(self.places.text, token.position, problem)
        value = ZZ(whole + decimals, 10) * QQ(10) ** (int(exponent or 0) - len(decimals))
        return self.places.at(token.position, "number", value)

    def _atom(self) -> Formula:
        token, make = self.next, self.places.at
        if token.kind in CLOSING:
            return self._bracketed()
        if token.kind in _FENCES:
            closing, name = _FENCES[self.take().kind]
            self._bars += 1
            inside = self.expression()
            self._bars -= 1
            self.expect(closing)
            return make(token.position, "call", name, inside)
        if token.kind == "number":
            self.take()
            ahead = "".join(t.text for t in self.tokens[self.at : self.at + 7])
            if re.match(r"frac(\{\d+\}\{\d+\}|\d\d)", ahead) and self.peek(-2).kind != "^":
                self.fail("this may be a mixed number: write '+' or '*' before the fraction")
            return self._number(token)
        word = is_word(token.text) and self.is_prose(token, self.peek(1))
        if token.kind != "name" or (
            word and (token.text.lower(), self.peek(1).kind) != ("if", "(")
        ):
            self.unexpected("a number, a name or '('")
        self._deeper()
        f = self._named(self.take())
        self._depth -= 1
        return f

    def _named(self, token: Token) -> Formula:
        word, position, make = token.text, token.position, self.places.at
        function, following = function_named(word), self.next.kind
        if word in self.variables and word != "frac":
            return make(position, "symbol", word)
        if word == "frac" and self.is_command(token):
            return make(position, "div", self._argument(), self._argument())
        if function == "binomial" and (following == "{" or self.is_command(token)):
            return make(position, "binomial", self._argument(), self._argument())
        if function in BINDERS and following in ("_", "{", "^") and not self._holds_summand():
            return self._big_operator(str(function), position)
        if function == "sqrt" and self.is_command(token):
            degree = [self._group()] if following == "[" else []
            return make(position, "call", "root" if degree else word, self._argument(), *degree)
        if function in _PREFIXES and following in ("number", "name", "{"):
            argument = self._atom()
            if self.next.kind == "^" or (self._starts_factor() and not self._starts_term()):
                self.fail(f"the argument of {word} can be read in two ways: add parentheses")
            return make(position, "call", word, argument)
        return self._applied(word, position)

    def _applied(self, word: str, position: int) -> Formula:
        """Read ``a_n``, ``a(n)``, ``A''(x)`` or a name that stands alone."""
        make, primes = self.places.at, 0
        if self.accept("_"):
            index = self._subscript()
            indices = list(index.args) if index.op == "list" else [index]
            alone = [self.peek(k).text for k in (0, 2)] == ["(", ")"]
            if alone and (self.peek(1).kind == "name" or not self.next.gap):
                return make(position, "call", word, *indices, *self.arguments())  # P_n(x)
            return make(position, "call", word, *indices)
        while primes < MAX_NESTING and self.accept("'"):
            primes += 1
        braced = self.next.kind == "{" and function_named(word) in BINDERS
        if (
            braced
            or self.next.kind in ("(", "[")
            and (not primes or self.peek(2).kind in (")", "]"))
        ):
            f = make(position, "call", word, *self.arguments())
            if len(f.args) == 1:
                self.places.fail(f, f"{word} needs an argument")
            if word == "DifferenceRoot" and self.next.kind == "[":
                if [x.op for x in self.arguments()] != ["symbol"]:
                    self.places.fail(f, "DifferenceRoot must be taken at the index itself")
        else:
            f = make(position, "symbol", word)
        for _ in range(primes):
            f = make(position, "derivative", f)
        return f

    def _big_operator(self, op: str, position: int) -> Formula:
        """Read ``Sum_{k=0..n} f``, ``Sum_{0<=k<=n} f`` or ``\\sum_{k=0}^n f``."""
        top = self._argument() if self.accept("^") else None
        self.accept("_")
        if [self.peek(k).kind for k in (0, 2)] == ["{", "|"] or self.peek(2).text in (
            "mid",
            "divides",
        ):
            self.fail("a sum over divisors is outside what can be derived: it is not P-finite")
        under = self._argument()
        top = self._argument() if self.accept("^") else top
        index, low, high = limits(under, top, self.places)
        summands = [self._product(index)]
        while self.next.kind in ("+", "-"):  # what has the index must stand under the sign
            before, sign = self.at, self.take()
            part = self._product(index)
            if index not in part.symbols():
                self.at = before
                break
            summands.append(self.places.at(part, "neg", part) if sign.kind == "-" else part)
        body = summands[0] if len(summands) == 1 else self.places.at(summands[0], "add", *summands)
        if op == "product" and body.op in ("mul", "div") and self.peek(-1).kind != "}":
            last = body.args[-1].symbols()
            if last and index not in last and not self._is_grouped(body):
                self.places.fail(
                    body.args[-1], "this factor may stand in the product or after it: add brackets"
                )
        return self.places.at(position, op, index, low, high, body)

    def _is_grouped(self, f: Formula) -> bool:
        """Say whether one pair of brackets encloses the formula that was just read."""
        depth = 0
        for token in reversed(self.tokens[: self.at]):
            depth += (token.kind in CLOSING.values()) - (token.kind in CLOSING)
            if depth == 0:
                return token.position < (self.places.of(f.args[0]) or 0)
        return False
