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
=============================  ===========================================================
"""

from __future__ import annotations

import re

from ...kernel.formulas import BINDERS, Formula
from ...runtime.deadline import tick
from ...runtime.sagemath import QQ, ZZ
from .cursor import Cursor
from .places import located
from .tokens import Token
from .vocabulary import OUTSIDE, function_named, is_word

MAX_NESTING = 100
MAX_EXPONENT = 10_000
SIGNS = ("=", "<", "<=", ">", ">=", "!=")
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_FENCES = {"⌊": ("⌋", "floor"), "⌈": ("⌉", "ceil"), "|": ("|", "abs")}
_SYMBOL = re.compile(r"alpha|beta|lambda|mu|nu|theta|[SN][nkm]|D[xzt]")
_PREFIXES = {"sqrt", "exp", "log", "sin", "cos", "sinh", "cosh"}  # may go without brackets


class Parser(Cursor):
    """Reads expressions. With ``spaces_multiply``, as in Mathematica, ``1/2 x`` is ``x/2``."""

    spaces_multiply = False
    _depth = 0
    _bars = 0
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
            signs.append(self.take().kind)
            sides.append(self.range())
        return self.places.at(position, "relation", tuple(signs), *sides) if signs else sides[0]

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
            part = self._product()
            parts.append(self.places.at(sign.position, "neg", part) if sign.kind == "-" else part)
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

    def _starts_term(self) -> bool:
        word = self.next.text
        applied = self.next.kind == "name" and self.peek(1).kind in ("(", "[", "_")
        named = function_named(word) or word in self.variables
        return applied and (not named or function_named(word) in BINDERS)

    def _starts_factor(self) -> bool:
        token, one, two = self.next, self.peek(1), self.peek(2)
        if token.kind == "name":
            bound = one.kind in (">", ">=") and token.gap and self._in_equation()
            value = token.gap and two.kind == "number" and self._is_value()
            return not (bound or value or self.is_prose(token, one))
        if token.kind == "(":
            return two.kind not in SIGNS and not self.is_prose(one, two)
        if token.kind == "number":
            after = self.peek(-1).kind
            return self.spaces_multiply or (after in (")", "}", "!") and one.kind == "^")
        return token.kind in ("{", "[", "⌊", "⌈") or (token.kind == "|" and not self._bars)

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
            return not (applied and function_named(word))
        known = function_named(word) or word.lower() in OUTSIDE or self.is_command(token)
        operand = after.kind in ("*", "/", "^", "=", "+") or len(word) == 1 or word == "pi"
        return not (applied or known or operand or _SYMBOL.fullmatch(word))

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
            return make(where, "part", f, *self.arguments())
        for _ in range(MAX_NESTING):
            if not self.accept("'"):
                break
            f = make(where, "derivative", f)
        return f

    def arguments(self) -> list[Formula]:
        """Read what stands between brackets."""
        if self.next.kind not in _CLOSING:
            self.unexpected("'('")
        closing, parts, bars = _CLOSING[self.take().kind], [], self._bars
        self._bars = 0
        while self.next.kind != closing:
            self._ahead = self.expression()  # read here, to keep Python's stack shallow
            parts.append(self._block(closing))
            if not self.accept(","):
                break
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
        if token.kind in _CLOSING or self.is_command(token):
            return self._group() if token.kind in _CLOSING else self._atom()
        if token.kind not in ("number", "name"):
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
        if token.kind in _CLOSING:
            return self._bracketed()
        if token.kind in _FENCES:
            closing, name = _FENCES[self.take().kind]
            self._bars += 1
            inside = self.expression()
            self._bars -= 1
            self.expect(closing)
            return make(token.position, "call", name, inside)
        if token.kind == "cases":
            return self._cases()
        if token.kind == "number":
            self.take()
            ahead = "".join(t.text for t in self.tokens[self.at : self.at + 7])
            if re.match(r"frac(\{\d+\}\{\d+\}|\d\d)", ahead) and self.peek(-2).kind != "^":
                self.fail("this may be a mixed number: write '+' or '*' before the fraction")
            return self._number(token)
        if token.kind != "name" or (is_word(token.text) and self.is_prose(token, self.peek(1))):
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
        if function in BINDERS and following in ("_", "{", "^"):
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
            if [self.peek(k).text for k in (0, 2)] == ["(", ")"] and self.peek(1).kind == "name":
                return make(position, "call", word, *indices, *self.arguments())  # P_n(x)
            return make(position, "call", word, *indices)
        while primes < MAX_NESTING and self.accept("'"):
            primes += 1
        if self.next.kind in ("(", "[") and (not primes or self.peek(2).kind in (")", "]")):
            f = make(position, "call", word, *self.arguments())
            if word == "DifferenceRoot" and self.next.kind == "[":
                if self.arguments()[0].op != "symbol":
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
        under = self._argument()
        top = self._argument() if self.accept("^") else top
        index, low, high = self._limits(under, top)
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
            depth += (token.kind in _CLOSING.values()) - (token.kind in _CLOSING)
            if depth == 0:
                return token.position < (self.places.of(f.args[0]) or 0)
        return False

    def _limits(self, under: Formula, top: Formula | None) -> tuple[str, Formula, Formula]:
        make = self.places.at
        if under.op == "list" and len(under.args) == 2 and top is None:  # {k=0, n}
            under, top = under.args
            if top.op in ("relation", "and"):
                self.places.fail(top, "a sum with a side condition is outside what can be derived")
        signs, *sides = under.args if under.op == "relation" else ((), under)
        if under.op == "symbol" and top is None:
            self.places.fail(under, "this sum has no bounds: give them, as in Sum_{k=0..n}")
        if signs == ("=",) and sides[0].op == "symbol":
            if top is not None or sides[1].op == "range":
                low, high = sides[1].args if top is None else (sides[1], top)
                return sides[0].args[0], low, high
        if signs == (">=",) and sides[0].op == "symbol" and top is None:
            return sides[0].args[0], sides[1], make(under, "symbol", "oo")
        if len(signs) == 2 and set(signs) <= {"<", "<="} and sides[1].op == "symbol" and not top:
            low, high = (
                make(f, "add", f, make(f, "number", QQ(step))) if sign == "<" else f
                for f, sign, step in zip(sides[::2], signs, (1, -1))
            )
            return sides[1].args[0], low, high
        self.places.fail(under, "a sum must run over one interval, as in Sum_{k=0..n}")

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
        f = self.phrase()
        options = [f]
        while f.op == "relation" and f.args[0] == ("=",) and self.next.kind == ",":
            if self.peek(1).kind != "number" or self.peek(2).kind not in (",", ";", ".", "end"):
                break
            self.take()
            options.append(self.places.at(f, "relation", ("=",), f.args[1], self.expression()))
        if self.next.text in ("is", "even", "odd"):
            self.fail("cases by parity are not read: write one formula with (-1)^n or (n mod 2)")
        return f if len(options) == 1 else self.places.at(f, "or", *options)
