"""The sides of a statement at one index, exactly, even with roots outside the field."""

from __future__ import annotations

from fractions import Fraction
from functools import reduce
from math import prod
from typing import Any, NamedTuple

from .balls import BALL_ZERO, Ball, ball_of, precision
from .checks import Json, Unclear, require
from .evaluating import FUNCTIONS, Undefined, evaluate, plainest, power_of, rational_root, whole
from .expansions import Tree, sequences_in, term_tree, tree_of
from .formulas import formula
from .polynomials import Field, Poly, height, poly, sign
from .reading import integer, listed, number
from .sequences import Sequence

FIELD_OPERATIONS = ("add", "mul", "neg", "div")


def exact_key(p: Poly) -> Any:
    return p.den, tuple(map(tuple, p.parts))


def thawed(f: Any) -> Json:
    return list(map(thawed, f)) if isinstance(f, tuple) else f


class TooRough(Unclear):
    """The balls need more bits."""


class Surd(NamedTuple):
    """
    A number U/L in a ball, for algebraic integers whose conjugates are at most 2^top and 2^bottom.

    They lie in the field with some roots (radicand, order) adjoined. If that has the degree D and
    U is not 0, then its norm is at least 1, so that |U/L| >= 2^-((D - 1) top + bottom).
    """

    ball: Ball
    top: int
    bottom: int
    roots: frozenset[Any]

    def sign(self) -> int:
        D = (len(Field.f) - 1) * prod(q for _, q in self.roots)
        if self.ball and not self.ball.side():
            if self.ball.size() > -(D - 1) * self.top - self.bottom:
                raise TooRough("the two sides can be compared")
        return self.ball.side()

    def plus(self, y: Surd) -> Surd:
        top = max(self.top + y.bottom, y.top + self.bottom) + 1
        return Surd(self.ball + y.ball, top, self.bottom + y.bottom, self.roots | y.roots)

    def times(self, y: Surd) -> Surd:
        roots = self.roots | y.roots
        return Surd(self.ball * y.ball, self.top + y.top, self.bottom + y.bottom, roots)

    def power(self, e: Fraction | int, key: Any) -> Surd:
        """The root of order q is (U L^(q-1))^(1/q) / L. Radicands with one key are equal."""
        p, q, (x, top, bottom, roots) = e.numerator, e.denominator, self
        if p < 0 or q > 1:
            if (side := self.sign()) < 0 and q > 1:
                raise Undefined("a root of a negative number")
            if not side and p < 0:
                raise Undefined("division by zero")
            x = x if side else BALL_ZERO
        if q > 1:
            top, roots = -(-(top + (q - 1) * bottom) // q), roots | {(key, q)}
        top, bottom = (top, bottom) if p >= 0 else (bottom, top)
        return Surd(x**e, top * abs(p), bottom * abs(p), roots)


def surd_of(x: Any) -> Surd:
    if isinstance(x, Surd):
        return x
    top = height([a[0] for a in x.parts if a]) + max(0, len(x.parts) - 1) * height(Field.f)
    return Surd(ball_of(x), top, x.den.bit_length(), frozenset())


def operated(op: str, xs: list[Any]) -> Any:
    """Apply an operation of a field, or a power, to numbers and surds."""
    if op == "pow":
        x, e = xs[0], plainest(xs[1])
        if not isinstance(e, (int, Fraction)):
            raise ValueError("an exponent is irrational")
        if isinstance(x, Surd):
            return x.power(e, object())
        y, q = plainest(x), e.denominator
        if q == 1 or (not isinstance(y, Poly) and (y <= 0 or rational_root(y, q) ** q == y)):
            return poly(power_of(y, e))
        return surd_of(x).power(e, exact_key(x))
    if not any(isinstance(x, Surd) for x in xs):
        return poly(FUNCTIONS[op](*map(plainest, xs)))
    x, *others = map(surd_of, xs)
    if op == "neg":
        return Surd(-x.ball, *x[1:])
    others = [others[0].power(-1, None)] if op == "div" else others
    return reduce(Surd.plus if op == "add" else Surd.times, others, x)


class ExactTerms:
    """The terms of the sequences and of the definitions of a statement."""

    def __init__(self, statement: Json, named: dict[str, Sequence]) -> None:
        require(statement["parameter"] is None, "the statement has no parameter")
        self.named, self.variable = named, statement["variable"]
        self.sides = [tree_of(f) for f in statement["sides"]]
        self.definitions: dict[str, Any] = {}
        self.known: dict[tuple[str, int], Any] = {}
        self.last = {name: u.start for name, u in named.items()}
        for d in statement["definitions"]:
            (e, *others), name = listed(d["equations"]), d["name"]
            first = e["holds_from"] if e["holds_from"] is None else integer(e["holds_from"])
            f, values = tree_of(e["right"]), listed(d["values"])
            early = {integer(v["index"]): tree_of(v["value"]) for v in values}
            require(
                (d["kind"], tree_of(e["left"])) == ("explicit", term_tree(name, d["variable"]))
                and all(
                    sequences_in(g) <= {*named, *self.definitions} for g in (f, *early.values())
                )
                and not others
                and len(early) == len(values)
                and all(
                    v["name"] == name and first is not None and v["index"] < first for v in values
                ),
                "a definition is one formula in earlier names, with values before its range",
            )
            self.definitions[name] = f, d["variable"], first, early

    def definition(self, name: str) -> Any:
        if name not in self.definitions:
            raise Unclear("every name in the statement is defined")
        return self.definitions[name]

    def term(self, name: str, i: int) -> Any:
        if (name, i) in self.known:
            return self.known[name, i]
        if u := self.named.get(name):
            if i < u.start:
                raise Undefined("a term does not exist")
            # The recurrence runs forwards only, so the terms just before are kept too.
            begin = self.last[name] if self.last[name] <= i else u.start
            self.known |= {(name, k): u.term(k) for k in range(max(begin, i - 8), i + 1)}
            self.last[name] = i
            return self.known[name, i]
        f, variable, first, early = self.definition(name)
        if first is not None and i < first and i not in early:
            raise Undefined("a term does not exist")
        self.known[name, i] = (
            self.value(early[i], {}) if i in early else self.value(f, {variable: i})
        )
        return self.known[name, i]

    def value(self, f: Tree, point: dict[str, int]) -> Any:
        """A number, or a surd; or else Undefined is raised."""

        def number_at(name: str, i: int) -> Poly:
            if not isinstance(x := self.term(name, i), Poly):
                raise ValueError("a root stands where only a number of the field can")
            return x

        if f[0] == "number":
            return number(thawed(f[1]))
        if f[0] in (*FIELD_OPERATIONS, "pow"):
            return operated(f[0], [self.value(x, point) for x in f[1:]])
        if f[0] == "term":
            return self.term(
                f[1], whole(plainest(evaluate(formula(thawed(f[2])), point, number_at)))
            )
        return evaluate(formula(thawed(f)), point, number_at)

    def sharply(self, compute: Any) -> Any:
        """Compute with more and more bits, until every sign is clear."""
        for bits in (2**8, 2**10, 2**12, 2**14):
            try:
                with precision(bits):
                    return compute()
            except TooRough:
                self.known = {k: x for k, x in self.known.items() if isinstance(x, Poly)}
        with precision(2**16):
            return compute()

    def constant(self, f: Tree, hints: list[Poly]) -> Any:
        """The value of f. If a surd is one of the hints, it is that number."""

        def compute() -> Any:
            x = self.value(f, {})
            equal = (c for c in hints if isinstance(x, Surd) and not x.plus(surd_of(-c)).sign())
            return next(equal, x)

        return self.sharply(compute)

    def signs(self, k: int) -> list[int]:
        """The sign of each side minus the next."""

        def compute() -> list[int]:
            sides = [self.value(f, {self.variable: k}) for f in self.sides]
            gaps = (operated("add", [x, operated("neg", [y])]) for x, y in zip(sides, sides[1:]))
            return [x.sign() if isinstance(x, Surd) else sign(x) for x in gaps]

        return list(self.sharply(compute))
