"""A whole text as a list of clauses: equations, values, conditions and bare expressions."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import dataclass, field

from ...kernel.formulas import Formula
from ...runtime.deadline import tick
from ...runtime.messages import HYPOTHESIS
from .bounds import DOTS
from .expressions import is_mathematica
from .forms import Evaluator
from .lookahead import SIGNS
from .meanings import Meanings
from .pasted import series_label, without_comments, without_headings
from .places import Places, located
from .prose import CONDITIONAL, REST, Clause, ProseReader
from .tokens import Token, check_length, tokenize
from .vocabulary import function_named

__all__ = ["Clause", "Text", "parse_text"]

_SETS = {
    **dict.fromkeys(("RR", "R", "Reals", "reals"), "real"),
    **dict.fromkeys(("ZZ", "Z", "Integers"), "integer"),
    **dict.fromkeys(("NN", "N"), "natural"),
}
DOMAINS = frozenset(_SETS.values())  # the operations of clauses such as "x in R"
_MAGMA = {"le": "<=", "lt": "<", "ge": ">=", "gt": ">", "eq": "=", "ne": "!="}
_OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "=": "!=", "!=": "="}
_OPEN = {*"+-*/^=([{,;:_<>", "<=", ">=", "->", "..", "cases"}  # a line that ends so goes on
_NAMED = re.compile(  # as in "Let (a_n)_{n >= 0} be"
    r"(?:\(|\\?\{)\\?[A-Za-z]+_[a-z](?:\)|\\?\})"
    r"(?:_\{ *[a-z] *(?:\\geq?|>=|≥) *(?P<first>\d{1,6}) *\})?(?=\$? +(?:be|is|satisf"
    r"|defined|given|with))"
)
_THEOREM = re.compile(r"\A *(?:Theorem|Lemma|Proposition|Corollary|Conjecture|Claim)[ \d.]*[.:] ")
_GAPS = {",": 1, ":": 1, ";": 2, ".": 3, "..": 3, "...": 3}


@dataclass
class Text:
    """An input, parsed. ``kind`` is that of a series; ``name`` and ``start`` come from a "
    "program."""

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


def parse_text(
    text: str, sequences: Collection[str] = (), labels: bool = True, passage: str | None = None
) -> Text:
    """Return the clauses of a text or of a ``passage`` of it. The ``sequences`` may occur."""
    check_length(text)
    places, bare, kind = Places(text), passage or without_comments(text), None
    if labels:
        bare, kind = series_label(bare, text)
        bare = without_headings(bare, text)
    else:
        bare = _THEOREM.sub(lambda match: " " * len(match[0]), bare)
    result = Text(Meanings(places, sequences), kind=kind, labelled=bool(kind))
    result.guessed = HYPOTHESIS in text
    tokens = tokenize(bare)
    if any(token.text == "select" for token in tokens):
        tokens = [t._replace(kind=x, text=x) if (x := _MAGMA.get(t.text)) else t for t in tokens]
    reader = _Reader(places, _separated(tokens), sequences)
    if is_mathematica(bare):
        reader.spaces_multiply, result.meanings.system = True, "Mathematica"
    result.program = bool(re.search(r"\[\w+_\w*\s*[]?/]|\bproc\(|\bdef |:=.*->", bare))
    result.lists_values = bool(re.search(r"\b(?:initial|start|begin|seed|first)", bare, re.I))
    result.clauses = reader.clauses(bare)
    result.start = reader.first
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
            return not any(t.text in CONDITIONAL for t in tokens[first + 1 : i])
    return False


class _Reader(ProseReader):
    first: int | None = None  # from the name of the sequence

    def clauses(self, bare: str) -> list[Clause]:
        self._bare, self._open = bare, 0
        self._found = []
        self._reset(3)
        while self.next.kind != "end":
            tick()
            if not (self._punctuation() or self._phrase_of_english() or self._words()):
                self._clause()
        if self._pending.conditional:
            self.unexpected("a condition such as n >= 2")
        self._attach_rest()
        return self._found

    def _attach_rest(self) -> None:
        """Let "otherwise" at the end of a clause belong to that clause."""
        if self._pending.rest and self._found:
            self._found[-1].rest, self._pending.rest = True, False

    def _punctuation(self) -> bool:
        token, pending = self.next, self._pending
        if token.kind in _GAPS and (len(token.kind) == 1 or self.peek(1).kind in ("end", ".")):
            if pending.gap == 0:
                self._attach_rest()
            pending.gap, self._skipped = max(pending.gap, _GAPS[token.kind]), None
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
        joining = word in (*CONDITIONAL, *REST, "with", "where", "valid")
        return joining or (self.peek(2).kind in SIGNS and self.next.kind == "(")

    def _clause(self) -> None:
        token, make = self.next, self.places.at
        if token.text == "def":
            return self._add(self.definition())
        if self.starts_loop():
            return self._add(self.loop())
        if not self._found and (name := _NAMED.match(self._bare, token.position)):
            self._skip_to(name.end())
            if name["first"]:
                self.first = int(name["first"])
            return None
        kinds = [self.peek(k).kind for k in range(5)]
        counts = kinds[2:] == ["number", ",", "number"] or kinds[2:4] == ["number", ".."]
        bound = kinds[:2] == ["name", "="] and (self._pending.conditional or counts)
        if bound or self.peek(1).text == "in":
            f, self._pending.conditional = self._membership(), True
        else:
            f = self.relation()
            if self.next.kind in ("/@", "//", "&"):
                assigned = f.op == "relation"
                last = self.continued(f.args[-1] if assigned else f)
                f = make(f, "relation", *f.args[:-1], last) if assigned else last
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
        if self._skipped and f.op != "relation" and not self._is_recurrence(f):
            self._refuse(self._skipped.position, self._skipped.text)
        if self._pending.negated:
            if f.op != "relation" or len(f.args) != 3:
                self.places.fail(f, "after 'unless' give one bound, such as n < 2")
            f = make(f, "relation", (_OPPOSITE[f.args[0][0]],), *f.args[1:])
        self._skipped = None
        self._add(f)
        if self.next.kind in ("..", "...") and self.peek(1).kind not in ("end", "."):
            self.fail(DOTS)
        ends = self.next.kind in (*_GAPS, "end", "(", ")", "[", "]") or self._is_text()
        if not ends and (f.op != "relation" or self.next.kind != "name"):
            self.unexpected("an operator" + " or '='" * (f.op != "relation"))

    @staticmethod
    def _is_recurrence(f: Formula) -> bool:
        """Say whether a bare expression has terms, so that words before it only announce it."""
        calls = [x for x in f.walk() if x.op == "call" and not function_named(x.args[0])]
        return len(calls) > 1 or any(x.op == "relation" for x in f.walk())

    def _membership(self) -> Formula:
        """Read ``x in [0, 1)``, ``n in 2..9`` or ``n = 2, 3, ...`` as a relation."""
        make, at = self.places.at, self.next.position
        x, word = make(at, "symbol", self.take().text), self.take().text
        if word == "in" and self.accept(*_SETS):
            return make(at, _SETS[self.peek(-1).text], x)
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
