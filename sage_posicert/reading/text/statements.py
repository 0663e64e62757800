"""Reading a recurrence with its range and its initial values, a number, or a function."""

from __future__ import annotations

import re
from collections import Counter
from typing import Any

from ...kernel.fields import real_field
from ...runtime.messages import HYPOTHESIS
from ...runtime.sagemath import AA, Number, Poly
from ..relation import Relation, add_value
from .forms import MAX_FIELD_DEGREE, Evaluator
from .pasted import cleaned
from .syntax import WORDS, Node, Parser
from .tokens import Token, check_length, located, tokenize

_NOT_NAMES = WORDS | {"sqrt", "frac", "binomial", "factorial", "alpha"}


def _names(tokens: list[Token]) -> tuple[str | None, str | None]:
    """Return the likeliest name of the sequence, and that of its index."""
    votes: Counter[tuple[str, str | None]] = Counter()
    for i, (token, opening) in enumerate(zip(tokens, tokens[1:])):
        if token.kind != "name" or token.text in _NOT_NAMES or opening.kind not in ("(", "[", "_"):
            continue
        inside = tokens[i + 2 : i + 8] if opening.kind != "_" or tokens[i + 2].kind == "{" else []
        inside = inside or tokens[i + 2 : i + 3]
        ends = [k for k, t in enumerate(inside) if t.kind in (")", "]", "}")]
        index = next((t.text for t in inside[: min(ends, default=6)] if t.kind == "name"), None)
        if index != token.text:
            votes[token.text, index] += 1 + (opening.kind != "(")
    names = {name for name, _ in votes}
    indices = {index for _, index in votes}
    ranked = [
        (index is not None, count + votes[name, None], -len(name), name, index)
        for (name, index), count in votes.items()
        if name not in indices and not (index and name.removeprefix(index) in names - {name})
    ]
    return max(ranked, key=lambda row: row[:3])[3:] if ranked else (None, None)


class Statements:
    """
    The equations in a text, sorted into recurrences and values, and the condition on the index.
    """

    def __init__(self, text: str) -> None:
        check_length(text)
        tokens = tokenize(cleaned(text))
        while len(tokens) > 1 and tokens[-2].kind in (".", ","):
            del tokens[-2]
        if [t.kind for t in tokens[:1] + tokens[-2:-1]] in (["{", "}"], ["[", "]"]):
            depths = [0]
            for token in tokens[:-2]:
                depths.append(depths[-1] + (token.kind in "{[") - (token.kind in "}]"))
            if all(depths[1:]):  # the list of Maple or Mathematica
                tokens = tokens[1:-2] + tokens[-1:]
        self.name, self.variable = _names(tokens)
        self._parser = parser = Parser(text, tokens, self.name, self.variable)
        self._constants: dict[str, Number] = {}
        self._equations: list[list[Node]] = []
        self._bounds: list[tuple[Node, bool]] = []
        while parser.next.kind != "end":
            self._statement()
        self.evaluator = Evaluator(text, self.variable, self._constants)
        self.recurrences: list[list[Node]] = []
        self.values: dict[int, Any] = {}
        for sides in self._equations:
            self._sort(sides)

    def _statement(self) -> None:
        parser = self._parser
        if parser.accept(",", ".", ":", *WORDS):
            return
        ahead = [token.text for token in parser.tokens[parser.at : parser.at + 5]]
        if ahead[1:5] == ["is", "the", "root", "of"]:
            return self._root(ahead[0])
        bracket = ahead[0] == "(" and ahead[2:3] in ([">"], [">="]) and parser.accept("(")
        left = parser.expression()
        if parser.next.kind in (">", ">="):
            if (left.kind, left.parts) != ("symbol", self.variable):
                parser.fail("an inequality can only bound the index, as in 'for n >= 2'")
            strict = parser.next.kind == ">"
            parser.at += 1
            self._bounds.append((parser.expression(), strict))
            if bracket:
                parser.expect(")")
            return
        sides = [left]
        while parser.accept("="):
            sides.append(parser.expression())
        kinds = [token.kind for token in parser.tokens[parser.at : parser.at + 3]]
        if kinds[0] not in (",", ".", "end") and parser.next.text not in WORDS:
            if len(sides) == 1 or not {">", ">="} & set(kinds[1:]):
                parser.unexpected("an operator" + " or '='" * (len(sides) == 1))
        self._equations.append(sides)

    def _root(self, name: str) -> None:
        """Read ``alpha is the root of x^3 - 2 near 1.26``."""
        parser = self._parser
        parser.at += 5
        evaluator, node = Evaluator(parser.text, "x"), parser.expression()
        f, bottom = evaluator.form(node).fraction()
        parser.expect("near")
        near = evaluator.number(parser.expression())
        if bottom.degree() or f.base_ring().degree() > 1 or not 0 < f.degree() <= MAX_FIELD_DEGREE:
            evaluator.fail(node, f"give a rational polynomial of degree 1 to {MAX_FIELD_DEGREE}")
        roots = [(x, g) for g, _ in f.factor() for x in g.roots(AA, multiplicities=False)]
        if not roots:
            evaluator.fail(node, "this polynomial has no real root")
        root, g = min(roots, key=lambda pair: abs(pair[0] - AA(near)).n(2000))
        self._constants[name] = real_field(g, root).gen() if g.degree() > 1 else -g[0] / g[1]

    def _sort(self, sides: list[Node]) -> None:
        evaluator = self.evaluator
        *terms, value = sides
        if terms and all(t.kind == "term" and not symbols(t) & {self.variable} for t in terms):
            x = evaluator.number(value, "an initial value")
            for t in terms:
                k = evaluator.integer(t.parts[0], "the index of an initial value")
                add_value(self.values, k, x, self.name or "u")
        elif len(sides) > 2:
            evaluator.fail(sides[2], "a recurrence has one '='; put a comma between statements")
        else:
            self.recurrences.append(sides)

    def holds_from(self) -> int | None:
        """Return the bound on the index, if the text gives one."""
        if len(self._bounds) > 1:
            self.evaluator.fail(self._bounds[1][0], "this is a second bound on the index: keep one")
        bounds = [self.evaluator.integer(x, "the bound") + strict for x, strict in self._bounds]
        return bounds[0] if bounds else None


def symbols(node: Node) -> set[str]:
    """Return the names in a tree."""
    if node.kind in ("symbol", "number"):
        return {node.parts} if node.kind == "symbol" else set()
    return {name for part in node.parts for name in symbols(part)}


def parse_recurrence(text: str) -> Relation:
    """Read a recurrence, and any initial values and range that come with it."""
    statements = Statements(text)
    name, variable, evaluator = statements.name, statements.variable, statements.evaluator
    if not statements.recurrences or name is None or variable is None:
        raise ValueError("the text holds no recurrence: give one such as a(n) = a(n-1) + a(n-2)")
    if len(statements.recurrences) > 1:
        evaluator.fail(
            statements.recurrences[1][0],
            f"this is neither the recurrence nor an initial value such as {name}(0) = 1",
        )
    left, *right = statements.recurrences[0]
    difference = Node("sum", [left, *(Node("minus", [side]) for side in right)], left.position)
    relation = evaluator.form(difference).relation(name, variable)
    flat = re.search(rf"{name}_{variable}[-+−]\d", text)
    if flat and len(relation.coefficients) == 1:
        problem = f"all terms have one index: write shifts in braces, as in {name}_{{{variable}-1}}"
        raise located(text, flat.start(), problem)
    relation.values, relation.holds_from = statements.values, statements.holds_from()
    relation.guessed = HYPOTHESIS in text
    return relation


def parse_expression(text: str, what: str) -> Node:
    """Return the tree of one expression without terms."""
    try:
        parser = Parser(text, tokenize(text))
        node = parser.expression()
        if parser.next.kind != "end":
            parser.unexpected("an operator")
    except ValueError as error:
        raise ValueError(f"in {what}, {error}") from None
    return node


def symbols_in(text: str, what: str) -> set[str]:
    """Return the names in an expression."""
    return symbols(parse_expression(text, what))


def parse_function(text: str, what: str, variable: str) -> tuple[Poly, Poly]:
    """Read a rational function of the index."""
    node = parse_expression(text, what)
    try:
        return Evaluator(text, variable).form(node).fraction()
    except ValueError as error:
        raise ValueError(f"in {what}, {error}") from None


def parse_number(text: str, what: str) -> Number:
    """Read a real algebraic number."""
    node = parse_expression(text, what)
    try:
        return Evaluator(text, None).number(node)
    except ValueError as error:
        raise ValueError(f"in {what}, {error}") from None
