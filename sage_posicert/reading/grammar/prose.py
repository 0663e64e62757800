"""The English around formulas: what is understood, what is skipped, and what is refused."""

from __future__ import annotations

import re
from dataclasses import dataclass

from ...kernel.fields import real_field
from ...kernel.formulas import Formula
from ...runtime.sagemath import AA, QQ
from .forms import MAX_FIELD_DEGREE, Evaluator
from .lookahead import SIGNS
from .meanings import Meanings
from .parity import PARITY
from .places import Places, located
from .remarks import FILLERS, condition_in, opens_remark, operation_in
from .routines import RoutineParser
from .tokens import Token, tokenize
from .vocabulary import function_named, is_word

CONDITIONAL = ("for", "if", "when", "whenever", "forall", "provided", "unless")
REST = ("thereafter", "otherwise", "else", "afterwards", "subsequently")
_DOMAIN = re.compile(
    r"(?:(?:all|every|each|any|an?) +)?(?P<before>real|integers?|(?:positive"
    r"|non-?negative) integers?"
    r"|natural numbers?) +(?:numbers? +)?(?P<name>[a-z]\w*)\b(?! *[-+*/^(])"
    r"|(?P<named>[A-Za-z]\w*) +(?:is +)?(?:an? +)?(?P<after>real|integer|positive integer"
    r"|non-?negative integer)\b(?: number)?"
)
_CONSTANT = re.compile(
    r"(?P<name>\\?\w+) +(?:is|denotes|=) +(?:the +)?golden +(?:ratio|mean|section)"
)
_LEGENDRE = re.compile(
    r"(?P<name>[A-Z])(?:_[a-z](?:\([a-z]\))?|\([a-z], ?[a-z]\))? +(?:is|are|denotes?) +"
    r"(?:the +|a +)?"
    r"(?:[a-z]-?th +)?Legendre polynomials?"
)
_COUNTS = "two three four five six seven eight".split()  # of initial values
_PARITY = re.compile(r"\b(?:(?:even|odd) [a-z]|[a-z] (?:is )?(?:even|odd))\b")
_FAMOUS = re.compile(
    r"(?P<name>[A-Za-z]\w*?)(?:\([a-z]\)|_[a-z])? +(?:(?:is|are|denotes?|=|being) +"
    r"(?:the +)?|the +(?=g\.f))"
    r"(?:(?P<series>(?:o\.)?g\.f\.|generating function) +(?:of|for) +(?:the +)?)?"
    r"(?:[a-z]-?th +|a +)?"
    r"(?P<which>Fibonacci|Lucas|Catalan|[Hh]armonic|A000045|A000032|A000108)(?![(\[\w])"
    r"(?: numbers?| (?P<after>g\.f\b|generating function))?"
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
    negated: bool = False  # after "unless"


class ProseReader(RoutineParser):
    """Collects clauses. ``_bare`` is the text that was cut into tokens."""

    _bare: str
    _found: list[Clause]
    _skipped: Token | None = None  # an unknown word that leads up to the next clause

    def _reset(self, gap: int) -> None:
        self._pending = Clause(Formula("list", ()), gap)

    def _add(self, f: Formula) -> None:
        self._pending.formula = f
        self._found.append(self._pending)
        self._reset(0)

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
                if domain != "real":
                    self._add(make(at, "integer", make(at, "symbol", name)))
                    self._pending.conditional = True
                return True
            self._skip_to(match.end())
            x, low = make(at, "symbol", name), make(at, "number", QQ(int(domain[0] == "p")))
            if domain.startswith(("natural", "integer")):
                self._add(make(at, domain[:7], x))
            elif domain[0] in "pn":
                self._add(make(at, "integer", x))
                self._add(make(at, "relation", (">=",), x, low))
            elif domain == "real":
                self._add(make(at, "real", x))
            self._pending.conditional = False
        elif _PARITY.match(self._bare, at):
            if not self._found:
                raise located(self.places.text, at, PARITY)
            self._pending.conditional = True
            self._add(self.condition())
        elif match := _CONSTANT.match(self._bare, at):
            name = make(at, "symbol", self.next.text)
            self._skip_to(match.end())
            self._add(make(at, "relation", ("=",), name, make(at, "symbol", "GoldenRatio")))
        elif match := _LEGENDRE.match(self._bare, at):
            self._skip_to(match.end())
            arguments = [make(at, "symbol", name) for name in ("m", "x")]
            sides = (make(at, "call", name, *arguments) for name in (match["name"], "LegendreP"))
            self._add(make(at, "relation", ("=",), *sides))
        elif self._found and (match := _FAMOUS.match(self._bare, at)):
            series = match["series"] or match["after"]
            if series and function_named(match["which"]) != "catalan":
                return False
            self._skip_to(match.end())
            x = make(at, "symbol", "x")
            right = make(at, "call", match["which"], x)
            if series:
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
        if token.kind == "name" and after.kind == "'" and len(token.text) > 3:  # "Binet's"
            return self.peek(steps + 2).text == "s"
        if token.kind == "name" and len(token.text) == 1:  # "a remark", "D-finite", "R. Stanley"
            hyphen = after.kind == "-" and not after.gap and self.peek(steps + 2).kind == "name"
            hyphen = hyphen and len(self.peek(steps + 2).text) > 3 and self._is_text(steps + 2)
            initial = after.kind == "." and (token.text.isupper() or self.peek(steps + 2).gap == 0)
            article = token.text in "aAI" and after.kind == "name" and len(after.text) > 1
            return hyphen or (initial and self.peek(steps + 2).kind == "name") or article
        if token.text == "for" and after.kind == "(" and self.peek(steps + 3).kind == "=":
            return False  # a loop of PARI
        named = token.kind == "name" and function_named(token.text) and not is_word(token.text)
        if named and not self.is_command(token):
            return after.kind in (".", ",", ":", ")", "]") or self.is_prose(
                after, self.peek(steps + 2)
            )
        foreign = token.kind.isalpha() and not token.kind.isascii()
        return foreign or token.kind in ("_", '"', "@") or self.is_prose(token, after)

    def _words(self) -> bool:
        """Skip or note one word, or a whole remark."""
        token, pending = self.next, self._pending
        word = token.text.lower()
        bracket = token.kind in ("(", "[") and (
            self.peek(2).text != "in" or len(self.peek(1).text) > 2
        )
        if bracket and (
            self._is_text(1) or (self._found and token.kind == "[" and self.is_source())
        ):
            return self._remark(self._closing() + 1)
        if (
            word == "def"
            or (word, self.peek(2).kind) == ("lambda", ":")
            or self.starts_branch()
            or self.starts_loop()
            or not self._is_text()
        ):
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
            r"initial|start|begin|seed|first", source
        )
        named = any(x.search(source) for x in (_DOMAIN, _FAMOUS, _CONSTANT, _LEGENDRE, _PARITY))
        if word in REST or word == "then":
            pending.rest = word != "then" or bool(self._found and not self._found[-1].conditional)
        elif (word == "first" and values) or (word in _COUNTS and self.peek(-1).text == "first"):
            pass
        elif word in CONDITIONAL and (mathematical or _DOMAIN.search(source) or pending.gap < 3):
            if re.match(
                r"for (?:all|every|each) [a-z]\b(?! *[<>=≥≤\\∈!]| in\b| real)", source, re.I
            ):
                self.at += 2
            else:
                pending.conditional, pending.negated = True, word == "unless"
        elif self._found and not (mathematical or values or named):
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
        if (found := operation_in(self._bare[first.position :][:30])) and not found.start():
            self._refuse(first.position, found[0])
        self._skipped = self._skipped or first
        return True

    def _refuse(self, position: int, words: str) -> None:
        if re.match(
            r"(?:sufficiently )?large (?:enough|[a-z]\b)|eventually", self._bare[position:]
        ):
            problem = (
                "give a first index, as in 'for n >= 2'; a claim may have eventually=True instead"
            )
            raise located(self.places.text, position, problem)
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
