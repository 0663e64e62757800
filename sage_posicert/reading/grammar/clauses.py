"""A whole text as a list of clauses: equations, values, conditions and bare expressions."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import dataclass, field

from ...kernel.fields import real_field
from ...kernel.formulas import Formula
from ...runtime.deadline import tick
from ...runtime.messages import HYPOTHESIS
from ...runtime.sagemath import AA, QQ
from .expressions import is_mathematica
from .forms import MAX_FIELD_DEGREE, Evaluator
from .meanings import Meanings
from .pasted import series_label, without_comments, without_headings
from .places import Places, located
from .remarks import FILLERS, condition_in, opens_remark
from .routines import RoutineParser
from .syntax import SIGNS
from .tokens import Token, check_length, tokenize
from .vocabulary import function_named

_CONDITIONAL = ("for", "if", "when", "whenever", "forall", "provided")
_REST = ("thereafter", "otherwise", "else", "afterwards", "subsequently")
_OPEN = {*"+-*/^=([{,;:_<>", "<=", ">=", "->", "..", "cases"}  # a line that ends so goes on
_GAPS = {",": 1, ":": 1, ";": 2, ".": 3, "...": 3}
_DOMAIN = re.compile(
    r"(?:(?:all|every|each|any|an?) +)?(?P<before>real|integers?|(?:positive|non-?negative) integers?"
    r"|natural numbers?) +(?:numbers? +)?(?P<name>[a-z]\w*)\b(?! *[-+*/^(])"
    r"|(?P<named>[A-Za-z]\w*) +(?:is +)?(?:an? +)?(?P<after>real|integer|positive integer"
    r"|non-?negative integer)\b(?: number)?"
)
_FAMOUS = re.compile(
    r"(?P<name>[A-Za-z]\w*?)(?:\([a-z]\)|_[a-z])? +(?:is|are|denotes?|=) +(?:the +)?"
    r"(?:(?P<series>(?:o\.)?g\.f\.|generating function) +(?:of|for) +(?:the +)?)?(?:[a-z]-?th +|a +)?"
    r"(?P<which>Fibonacci|Lucas|Catalan|[Hh]armonic|A000045|A000032|A000108)(?![(\[\w])(?: numbers?)?"
    r"(?! *[-+*/^(])"
)


@dataclass
class Clause:
    """
    ``gap`` says what stands before it: 0 for words alone, then a comma, a semicolon, a full stop.

    It is ``conditional`` after "for" or "if", and holds for the ``rest`` after "otherwise".
    """

    formula: Formula
    gap: int = 3
    conditional: bool = False
    rest: bool = False


@dataclass
class Text:
    """An input, parsed. ``kind`` is that of a series; ``name`` and ``start`` come from a program."""

    meanings: Meanings
    clauses: list[Clause] = field(default_factory=list)
    kind: str | None = None
    name: str | None = None
    variable: str | None = None
    start: int | None = None
    guessed: bool = False
    labelled: bool = False  # the text says that it gives a generating function
    program: bool = False  # then a value overrides the general rule
    trimmed: bool = False  # the series starts at its first term that is not zero
    zeros: int | None = None  # unless just this many zeros are put before it
    lists_values: bool = False  # words announce a list of initial values


def parse_text(text: str, sequences: Collection[str] = (), labels: bool = True) -> Text:
    """Return the clauses of a text, in which the ``sequences`` may occur."""
    check_length(text)
    places, bare, kind = Places(text), without_comments(text), None
    if labels:
        bare, kind = series_label(bare, text)
        bare = without_headings(bare, text)
    result = Text(Meanings(places, sequences), kind=kind, labelled=bool(kind))
    result.guessed = HYPOTHESIS in text
    reader = _Reader(places, _separated(tokenize(bare)), sequences)
    if is_mathematica(bare):
        reader.spaces_multiply, result.meanings.system = True, "Mathematica"
    result.program = bool(re.search(r"\[\w+_\w*\s*[]?/]|\bproc\(|\bdef |:=.*->", bare))
    result.lists_values = bool(re.search(r"\b(?:initial|start|begin|seed)", bare, re.I))
    result.clauses = reader.clauses(bare)
    return result


def _separated(tokens: list[Token]) -> list[Token]:
    """Put a semicolon before each line that begins another equation."""
    result: list[Token] = []
    depth, equation = 0, False
    for i, token in enumerate(tokens):
        if token.gap == 2 and equation and depth <= 0 and result[-1].kind not in _OPEN:
            if token.kind != "=" and _begins_equation(tokens, i):
                result.append(Token(";", ";", token.position))
        depth += (token.kind in ("(", "[", "{", "cases")) - (token.kind in (")", "]", "}", "esac"))
        equation = equation or token.kind in SIGNS
        result.append(token)
    return result


def _begins_equation(tokens: list[Token], first: int) -> bool:
    depth = 0
    for i in range(first, len(tokens)):
        kind, word, _, gap = tokens[i]
        depth += (kind in ("(", "[", "{")) - (kind in (")", "]", "}"))
        if (gap == 2 and i > first) or (not depth and word in (",", ";", "with", "and", "where")):
            break
        if kind == "=" and not depth:
            return not any(t.text in _CONDITIONAL for t in tokens[first + 1 : i])
    return False


class _Reader(RoutineParser):
    def clauses(self, bare: str) -> list[Clause]:
        self._bare, self._open = bare, 0
        self._found: list[Clause] = []
        self._reset(3)
        while self.next.kind != "end":
            tick()
            if not (self._punctuation() or self._phrase_of_english() or self._words()):
                self._clause()
        if self._pending.conditional:
            self.unexpected("a condition such as n >= 2")
        self._attach_rest()
        return self._found

    def _reset(self, gap: int) -> None:
        self._pending = Clause(Formula("list", ()), gap)

    def _add(self, f: Formula) -> None:
        self._pending.formula = f
        self._found.append(self._pending)
        self._reset(0)

    def _attach_rest(self) -> None:
        """Let "otherwise" at the end of a clause belong to that clause."""
        if self._pending.rest and self._found:
            self._found[-1].rest, self._pending.rest = True, False

    def _punctuation(self) -> bool:
        token, pending = self.next, self._pending
        if token.kind in _GAPS and (token.kind != "..." or self.peek(1).kind in ("end", ".")):
            if pending.gap == 0:
                self._attach_rest()
            pending.gap = max(pending.gap, _GAPS[token.kind])
        elif token.kind in ("(", "[") and self._is_aside():
            self._open += 1
        elif token.kind in (")", "]") and self._open:
            self._open -= 1
        else:
            return False
        self.take()
        return True

    def _is_aside(self) -> bool:
        """Say whether the bracket holds a condition or values, to be read as clauses."""
        word = self.peek(1).text.lower()
        joining = word in (*_CONDITIONAL, *_REST, "with", "where", "valid")
        return joining or (self.peek(2).kind in SIGNS and self.next.kind == "(")

    def _skip_to(self, position: int) -> None:
        while self.next.kind != "end" and self.next.position < position:
            self.take()

    def _phrase_of_english(self) -> bool:
        """Read "x real", "F(n) is the n-th Fibonacci number" or "alpha is the root of ..."."""
        make, at = self.places.at, self.next.position
        if self.next.kind != "name":
            return False
        if [self.peek(k).text for k in range(1, 5)] == ["is", "the", "root", "of"]:
            self._root()
        elif match := _DOMAIN.match(self._bare, at):
            name, domain = match["name"] or match["named"], match["before"] or match["after"]
            if match["name"] and self._bare[match.end() :].lstrip()[:1] in tuple("<>≤≥\\=") + (
                "i",
            ):
                self._skip_to(match.start("name"))
                return True
            if domain.startswith("natural"):
                self.fail("the natural numbers may start at 0 or at 1: write n >= 0 or n >= 1")
            self._skip_to(match.end())
            x, low = make(at, "symbol", name), make(at, "number", QQ(int(domain[0] == "p")))
            if domain[0] in "pn":
                self._add(make(at, "relation", (">=",), x, low))
            elif domain == "real":
                self._add(make(at, "real", x))
            self._pending.conditional = False
        elif self._found and (match := _FAMOUS.match(self._bare, at)):
            if match["series"] and function_named(match["which"]) != "catalan":
                return False
            self._skip_to(match.end())
            x = make(at, "symbol", "x")
            right = make(at, "call", match["which"], x)
            if match["series"]:
                right = RoutineParser(Places(), tokenize("2/(1 + sqrt(1 - 4*x))")).expression()
            self._add(make(at, "relation", ("=",), make(at, "call", match["name"], x), right))
        else:
            return False
        return True

    def _root(self) -> None:
        """Read ``alpha is the root of x^3 - 2 near 1.26``."""
        name, meanings = self.next, Meanings(self.places)
        self.at += 5
        evaluator, f = Evaluator(self.places, "x"), meanings(self.expression())
        p, bottom = evaluator.form(f).fraction()
        self.expect("near")
        near = evaluator.number(meanings(self.expression()))
        if bottom.degree() or p.base_ring().degree() > 1 or not 0 < p.degree() <= MAX_FIELD_DEGREE:
            evaluator.fail(f, f"give a rational polynomial of degree 1 to {MAX_FIELD_DEGREE}")
        roots = [(x, g) for g, _ in p.factor() for x in g.roots(AA, multiplicities=False)]
        if not roots or near.parent() is not QQ:
            evaluator.fail(f, "give a polynomial with a real root, and a decimal near that")
        root, g = min(roots, key=lambda pair: abs(pair[0] - near).n(2000))
        x = real_field(g, root).gen() if g.degree() > 1 else -g[0] / g[1]
        sides = self.places.at(f, "symbol", name.text), self.places.at(f, "number", x)
        self._add(self.places.at(f, "relation", ("=",), *sides))

    def _is_text(self, steps: int = 0) -> bool:
        token, after = self.peek(steps), self.peek(steps + 1)
        if token.kind == "name" and len(token.text) == 1:  # "a remark", "D-finite", "R. Stanley"
            hyphen = after.kind == "-" and not after.gap and self.peek(steps + 2).kind == "name"
            hyphen = hyphen and len(self.peek(steps + 2).text) > 3 and self._is_text(steps + 2)
            initial = after.kind == "." and (token.text.isupper() or self.peek(steps + 2).gap == 0)
            article = token.text in "aAI" and after.kind == "name" and len(after.text) > 1
            return hyphen or (initial and self.peek(steps + 2).kind == "name") or article
        if token.kind == "name" and function_named(token.text) and not self.is_command(token):
            return after.kind in (".", ",", ":", ")", "]") or self.is_prose(
                after, self.peek(steps + 2)
            )
        foreign = token.kind.isalpha() and not token.kind.isascii()
        return foreign or token.kind in ("_", '"', "@") or self.is_prose(token, after)

    def _words(self) -> bool:
        """Skip or note one word, or a whole remark."""
        token, pending = self.next, self._pending
        word = token.text.lower()
        if token.kind in ("(", "[") and self._is_text(1) and self.peek(2).text != "in":
            return self._remark(self._closing() + 1)
        if word == "def" or self.starts_branch() or not self._is_text():
            return False
        if token.gap == 2:
            pending.gap = 3
        last = self._sentence_end()
        mathematical = any(t.kind in SIGNS or t.text == "in" for t in self.tokens[self.at : last])
        mathematical = mathematical and any(
            t.kind in (*SIGNS, "[", "(", "RR") or t.text == "RR"
            for t in self.tokens[self.at : last]
        )
        source = self._bare[token.position : self.tokens[last].position]
        values = re.search(r"\d *, *-?\d", source) and re.search(
            r"initial|start|begin|seed", source
        )
        if word in _REST or (word == "then" and self._found and not self._found[-1].conditional):
            pending.rest = True
        elif word in _CONDITIONAL and (mathematical or _DOMAIN.search(source) or pending.gap < 3):
            if re.match(
                r"for (?:all|every|each) [a-z]\b(?! *[<>=≥≤\\∈!]| in\b| real)", source, re.I
            ):
                self.at += 2
            else:
                pending.conditional = True
        elif self._found and not (
            mathematical or values or _DOMAIN.search(source) or _FAMOUS.search(source)
        ):
            if pending.gap < 3 and not opens_remark(source) and word not in FILLERS:
                self._refuse(token.position, token.text)
            if pending.gap == 3 or opens_remark(source):
                return self._remark(last)
        elif word not in FILLERS:
            if self._found and pending.gap < 3 and not opens_remark(source):
                self._refuse(token.position, token.text)
            return self._introduction()
        self.take()
        return True

    def _introduction(self) -> bool:
        """Skip a word such as "D-finite", with the number in "order 2"."""
        first = self.take()
        while self.next.kind in ("-", "'", ".") and not self.next.gap and not self.peek(1).gap:
            if self.peek(1).kind != "name" or self.peek(2).kind in ("(", "[", "_"):
                break
            self.at += 2
        if first.text.lower() in ("order", "degree") and self.next.kind == "number":
            self.at += self.peek(1).kind in (":", ",", ".") or self._is_text(1)
        if found := condition_in(self._bare[first.position : self.next.position]):
            self._refuse(first.position + found.start(), found[0])
        return True

    def _refuse(self, position: int, words: str) -> None:
        problem = (
            f"{ascii(words)} may change the meaning, so it is not skipped: say it in a formula"
        )
        raise located(self.places.text, position, f"{problem} such as 'for n >= 2', or remove it")

    def _remark(self, end: int) -> bool:
        begin = self.next.position
        if found := condition_in(self._bare[begin : self.tokens[end].position]):
            self._refuse(begin + found.start(), found[0])
        if self._pending.conditional:
            self.unexpected("a condition such as n >= 2")
        self.at = end
        return True

    def _closing(self) -> int:
        depth = 0
        for i in range(self.at, len(self.tokens) - 1):
            depth += (self.tokens[i].kind in ("(", "[")) - (self.tokens[i].kind in (")", "]"))
            if not depth:
                return i
        return len(self.tokens) - 2

    def _sentence_end(self) -> int:
        """Return the place of the token that ends the sentence. An abbreviation does not."""
        for i in range(self.at + 1, len(self.tokens)):
            token, before = self.tokens[i], self.tokens[i - 1]
            short = before.kind == "name" and len(before.text) < 5 and before.text != "n"
            after = self.tokens[min(i + 1, len(self.tokens) - 1)]
            if token.kind == "." and after.gap and not (short and self.tokens[i - 2].kind != "_"):
                return i
            if token.gap == 2 or token.kind in ("end", ";"):
                return i
        return self.at

    def _clause(self) -> None:
        token, make = self.next, self.places.at
        if token.text == "def":
            return self._add(self.definition())
        kinds = [self.peek(k).kind for k in range(5)]
        counts = kinds[2:] == ["number", ",", "number"] or kinds[2:4] == ["number", ".."]
        bound = kinds[:2] == ["name", "="] and (self._pending.conditional or counts)
        if bound or self.peek(1).text == "in":
            f, self._pending.conditional = self._membership(), True
        else:
            f = self.relation()
            if self.accept("->"):
                *sides, last = f.args[1:] if f.op == "relation" else [f]
                f = make(f, "arrow", last, self.body())
                f = make(f, "relation", ("=",) * len(sides), *sides, f) if sides else f
            elif f.op == "relation":
                f = make(f, "relation", *f.args[:-1], self.branched(token.position, f.args[-1]))
        before = self.places.text[: token.position].rstrip()
        if token.kind == "-" and f.op == "relation" and not before.endswith(":"):
            if self._bare[token.position + 1] in " \t-–—" and "=" in f.args[0]:
                problem = "this may be a bullet or a minus sign: remove it, or the space after it"
                raise located(self.places.text, token.position, problem)
        self._add(f)
        ends = self.next.kind in (*_GAPS, "end", "(", ")", "[", "]") or self._is_text()
        if not ends and (f.op != "relation" or self.next.kind != "name"):
            self.unexpected("an operator" + " or '='" * (f.op != "relation"))

    def _membership(self) -> Formula:
        """Read ``x in [0, 1)``, ``n in 2..9`` or ``n = 2, 3, ...`` as a relation."""
        make, at = self.places.at, self.next.position
        x, word = make(at, "symbol", self.take().text), self.take().text
        if word == "in" and self.accept("RR", "R", "Reals", "reals"):
            return make(at, "real", x)
        signs = ["<=", "<="]
        if word == "in" and self.next.kind in ("(", "[", "]"):
            signs[0] = "<=" if self.take().kind == "[" else "<"
            ends = [self.range()]
            ends = list(ends[0].args) if ends[0].op == "range" else ends
            if len(ends) == 1:
                self.expect(",")
                ends.append(self.expression())
            signs[1] = "<=" if self.next.kind == "]" else "<"
            if not self.accept(")"):
                self.expect("]")
            return make(at, "relation", tuple(signs), ends[0], x, ends[1])
        values = [self.range()]
        if values[0].op == "range":
            return make(at, "relation", tuple(signs), values[0].args[0], x, values[0].args[1])
        if word == "in":
            self.places.fail(values[0], "give an interval, such as [0, 1), or a bound: n >= 0")
        while self.next.text in (",", "or", "and") and self.peek(1).kind == "number":
            if self.peek(2).kind in ("*", "(", "^") or self.peek(2).text in self.variables:
                break
            self.take()
            values.append(self.expression())
        self.at += self.next.kind == "," and self.peek(1).kind in ("...", "..")
        if not self.accept("...", ".."):
            return make(at, "or", *(make(v, "relation", ("=",), x, v) for v in values))
        integers = [Evaluator(self.places).integer(v, "an index") for v in values]
        if any(b - a != 1 for a, b in zip(integers, integers[1:])):
            self.places.fail(values[0], "the indices must go up in steps of 1")
        if self.next.kind == "," and self.peek(1).kind == "number":
            self.take()
            return make(at, "relation", tuple(signs), values[0], x, self.expression())
        return make(at, "relation", (">=",), x, values[0])
