"""
The value of a formula with a parameter, at one index or for all n >= N at once.

For all n, each sequence is expressed by its recurrence in a window of unknown terms. A sum or a
product up to a n + c is a sequence of order one, and so are powers and factorials.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import reduce
from math import floor
from typing import Any, NamedTuple

from .checks import Json, Rejected
from .formulas import formula, identifier
from .intervals import interval_of, signs_onward
from .polynomials import ONE, n, poly
from .quotients import CONSTANT, Divisor, Quotient, rows_of
from .reading import integer, listed, number

Tree = tuple[Any, ...]  # a formula as the file has it, with tuples for lists
Bindings = dict[str, Quotient]
UNITY: Tree = ("number", "1")
NOUGHT: Tree = ("number", "0")


class NoValue(Rejected):
    """A formula has no value."""


class NoExpansion(Rejected):
    """A formula is not of a kind that is expanded here."""


def frozen(x: Json) -> Any:
    return tuple(map(frozen, x)) if isinstance(x, list) else x


def tree_of(x: Json) -> Tree:
    formula(x)
    return tuple(frozen(x))


def subtrees(f: Tree) -> Iterator[Tree]:
    yield f
    for x in f[1:] if f[0] != "number" else ():
        yield from subtrees(x) if isinstance(x, tuple) else ()


def sequences_in(f: Tree) -> set[str]:
    return {x[1] for x in subtrees(f) if x[0] == "term"}


def free_symbols(f: Tree) -> set[str]:
    if f[0] in ("sum", "product"):
        return free_symbols(f[2]) | free_symbols(f[3]) | (free_symbols(f[4]) - {f[1]})
    if f[0] in ("number", "symbol"):
        return {f[1]} if f[0] == "symbol" else set()
    return {name for x in f[1:] if isinstance(x, tuple) for name in free_symbols(x)}


def renamed(f: Tree, old: str) -> Tree:
    """Put the symbol _ for the free symbol old."""
    if f[0] in ("number", "symbol"):
        return ("symbol", "_") if f == ("symbol", old) else f
    end = 4 if f[0] in ("sum", "product") and f[1] == old else len(f)
    return (*(renamed(x, old) if isinstance(x, tuple) else x for x in f[:end]), *f[end:])


def less(x: Tree, y: Tree) -> Tree:
    return "add", x, ("neg", y)


def term_tree(name: str, variable: str, k: int = 0) -> Tree:
    return (
        "term",
        name,
        ("add", ("symbol", variable), ("number", str(k))) if k else ("symbol", variable),
    )


def lead_and_rest(f: Tree, name: str, highest: list[Tree]) -> tuple[Tree, Tree]:
    """a and b such that f = a y + b, where y is the highest term of the sequence name."""
    if f in highest:
        return UNITY, NOUGHT
    if name not in sequences_in(f) or f[:2] == ("term", name):
        return NOUGHT, f
    if f[0] == "add":
        leads, rests = zip(*(lead_and_rest(x, name, highest) for x in f[1:]))
        return ("add", *leads) if set(leads) != {NOUGHT} else NOUGHT, ("add", *rests)
    i, *more = (i for i, x in enumerate(f) if isinstance(x, tuple) and name in sequences_in(x))
    if more or not (f[0] in ("neg", "mul") or (f[0], i) == ("div", 1)):
        raise NoExpansion(f"the recurrence of {name} is linear")
    a, b = lead_and_rest(f[i], name, highest)
    return NOUGHT if a == NOUGHT else (*f[:i], a, *f[i + 1 :]), (*f[:i], b, *f[i + 1 :])


def linear(a: Any, c: Any) -> Quotient:
    return Quotient({(1, ()): poly(a), CONSTANT: poly(c)})


class Stepping(NamedTuple):
    """From first on, a term that is not given follows from the order terms before it."""

    name: str
    variable: str
    scope: Bindings
    given: dict[int, Tree]
    first: int | None
    top: int  # the offset of the highest term in the equation
    order: int
    lead: Tree  # the equation says that the lead times that term, plus the rest, is zero
    rest: Tree

    def applies(self, k: int) -> bool:
        return self.first is None or k >= self.first


class Expander:
    """
    The parameter is the variable of the interval, or else the substitution in that. A term
    u(a n + c) stays unknown unless its recurrence keeps to offsets of at least a * lowest.
    """

    def __init__(self, statement: Json, interval: Json, substitution: Json, N: int) -> None:
        self.interval, self.N, self.lowest = interval_of(interval), N, 0
        self.parameter, t = statement["parameter"]["name"], identifier(interval["name"])
        self.rules: dict[str, Stepping] = {}
        self.series: dict[Any, str] = {}
        self.terms: dict[Any, Quotient] = {}
        self.endless: set[str] = set()
        self.nonzero: set[Divisor] = set()
        own = {t: Quotient({CONSTANT: n})}
        x = ("symbol", t) if substitution is None else tree_of(substitution)
        self.outer = {self.parameter: self.value(x, own)}
        self.inner = own | self.outer
        for u in statement["sequences"]:
            self.define_recurrence(u)
        for d in statement["definitions"]:
            (e,), name = listed(d["equations"]), identifier(d["name"])
            values = [(integer(v["index"]), tree_of(v["value"])) for v in listed(d["values"])]
            if [v["name"] for v in d["values"]] != [name] * len(dict(values)):
                raise NoExpansion(f"each value of {name} is given once")
            first = None if e["holds_from"] is None else integer(e["holds_from"])
            sides = tree_of(e["left"]), tree_of(e["right"])
            explicit = {"explicit": True, "recurrence": False}[d["kind"]]
            self.define(name, identifier(d["variable"]), sides, explicit, dict(values), first)
        self.sides = [tree_of(side) for side in statement["sides"]]
        if not sequences_in(("list", *self.sides)) <= set(self.rules):
            raise NoValue("each sequence is defined")

    def define_recurrence(self, u: Json) -> None:
        def written(p: Json) -> Tree:
            powers = (("pow", ("symbol", "_"), ("number", str(k))) for k in range(len(p)))
            parts = (("mul", ("number", frozen(c)), x) for c, x in zip(p, powers))
            return ("add", ("number", "0"), *parts)

        name, rows = u["name"], enumerate(u["coefficients"])
        left = ("add", *(("mul", written(p), term_tree(name, "_", i)) for i, p in rows))
        given = {k: ("number", frozen(x)) for k, x in enumerate(u["values"], u["start"])}
        self.define(name, "_", (left, written(u["rhs"])), False, given, u["valid_from"])

    def bind(self, scope: Bindings, name: str, a: int, c: int) -> Bindings:
        if name == self.parameter:
            raise NoExpansion("the parameter is not an index")
        return scope | {name: linear(a, c)}

    def define(
        self,
        name: str,
        variable: str,
        sides: tuple[Tree, Tree],
        explicit: bool,
        given: dict[int, Any],
        first: int | None = None,
        scope: Bindings | None = None,
    ) -> None:
        """Enter a sequence, which may use those before it."""
        both, scope = less(*sides), scope or self.outer
        inside = self.bind(scope, variable, 1, 0)
        own = [f for f in subtrees(both) if f[:2] == ("term", name)]
        indices = [(0, 0) if sequences_in(f[2]) else self.index(f[2], inside) for f in own]
        if (
            name in self.rules
            or not sequences_in(both) <= {*self.rules, name}
            or any(map(sequences_in, given.values()))
            or {a for a, _ in indices} != {1}
            or (explicit and (own != [sides[0]] or indices != [(1, 0)]))
        ):
            raise NoExpansion(f"{name} is defined by one formula or one recurrence")
        top = max(indices)[1]
        order = top - min(indices)[1]
        if first is not None:
            first += top
        elif given:
            first = max(given) + 1 if explicit else min(given) + order
        if order and not given:
            raise NoValue(f"{name} has initial values")
        lead, rest = lead_and_rest(both, name, [f for f, i in zip(own, indices) if i[1] == top])
        rule = Stepping(name, variable, scope, given, first, top, order, lead, rest)
        self.rules[name] = rule
        for k in filter(rule.applies, sorted(given)):
            a, b = self.coefficients(rule, 0, k)
            if (a * self.term(name, 0, k) + b).terms:
                raise NoValue(f"the value of {name}({k}) fits its equation")

    def affine(self, f: Tree, scope: Bindings) -> list[Fraction]:
        q = self.value(f, scope)
        rows = rows_of(q.terms)
        if (
            q.divisors
            or rows is None
            or len(rows) > 2
            or any(p.degree > 0 or p.parts[1:] for p in rows)
        ):
            raise NoExpansion("an index is linear in n")
        return [Fraction(p.parts[0][0] if p else 0, p.den) for p in (*rows, poly(0))][1::-1]

    def index(self, f: Tree, scope: Bindings) -> tuple[int, int]:
        a, c = self.affine(f, scope)
        if a % 1 or c % 1:
            raise NoExpansion("an index is an integer")
        return int(a), int(c)

    def value(self, f: Tree, scope: Bindings, inverted: bool = False) -> Quotient:
        """The value of the formula, or its reciprocal."""
        op, *args = f
        if op == "mul":
            return reduce(Quotient.__mul__, (self.value(x, scope, inverted) for x in args))
        if op == "pow":
            return self.power(args[0], args[1], scope, inverted)
        if op in ("factorial", "pochhammer", "binomial", "catalan", "harmonic"):
            return self.value(self.spelled_out(f, scope), scope, inverted)
        if op == "product" and inverted:
            return self.value((*f[:4], ("div", UNITY, f[4])), scope)
        if inverted:
            if not (q := self.value(f, scope)).terms:
                raise NoValue("no denominator is zero")
            return q.reciprocal()
        if op == "number":
            return linear(0, number(args[0] if isinstance(args[0], str) else list(args[0])))
        if op == "symbol" and args[0] in scope:
            return scope[args[0]]
        if op == "add":
            return reduce(Quotient.__add__, (self.value(x, scope) for x in args))
        if op == "neg":
            return -self.value(args[0], scope)
        if op == "div":
            return self.value(args[0], scope) * self.value(args[1], scope, True)
        if op == "term" and args[0] in self.rules:
            return self.term(args[0], *self.index(args[1], scope))
        if op in ("sum", "product"):
            return self.accumulated(f, scope)
        if op in ("floor", "mod"):
            a, c = self.affine(args[0] if op == "floor" else ("div", *args), scope)
            if not a % 1 and op == "floor":
                return linear(a, floor(c))
            if not a % 1:
                return self.value(f[1], scope) - self.value(f[2], scope) * linear(a, floor(c))
        raise NoExpansion("each formula can be expanded beside a parameter")

    def power(self, base: Tree, exponent: Tree, scope: Bindings, inverted: bool) -> Quotient:
        a, c = self.index(exponent, scope)
        if base in (("number", "-1"), ("neg", UNITY)) and a % 2 == 0:
            return linear(0, (-1) ** (c % 2))
        if (a or c) < 0:
            return self.power(("div", UNITY, base), ("neg", exponent), scope, inverted)
        if a:
            self.natural(exponent, scope)
            k = max(scope, key=len) + "_"
            return self.value(("product", k, UNITY, exponent, base), scope, inverted)
        x, result = self.value(base, scope, inverted and c > 0), linear(0, 1)
        for bit in bin(c)[2:]:
            result = result * result * x if bit == "1" else result * result
        return result.defined_with(x)

    def natural(self, f: Tree, scope: Bindings) -> None:
        a, c = self.index(f, scope)
        if a < 0 or a * self.N + c < 0:
            raise NoValue("no factorial, and no number of factors, is negative")

    def spelled_out(self, f: Tree, scope: Bindings) -> Tree:
        op, x, m, k = f[0], f[1], f[-1], ("symbol", max(scope, key=len) + "_")
        a, c = self.index(m, scope)
        if not a and ((op == "binomial" and c <= 0) or (op == "pochhammer" and not c)):
            return "mul", ("pow", x, ("number", "0")), ("number", str(int(c == 0)))
        self.natural(m, scope)
        if op == "catalan":
            return "div", ("binomial", ("add", m, m), m), ("add", m, UNITY)
        if op == "binomial" and a and not free_symbols(x) <= {self.parameter}:
            return "div", ("factorial", x), ("mul", ("factorial", m), ("factorial", less(x, m)))
        body = {
            "factorial": k,
            "harmonic": ("div", UNITY, k),
            "pochhammer": less(("add", x, k), UNITY),
            "binomial": ("div", less(("add", x, UNITY), k), k),
        }[op]
        return "sum" if op == "harmonic" else "product", k[1], UNITY, m, body

    def accumulated(self, f: Tree, scope: Bindings) -> Quotient:
        op, k, _, _, body = f
        (slope, low), (a, c), empty = self.index(f[2], scope), self.index(f[3], scope), op != "sum"
        if a == slope:
            parts = (self.value(body, self.bind(scope, k, a, j)) for j in range(low, c + 1))
            return reduce(Quotient.__mul__ if empty else Quotient.__add__, parts, linear(0, +empty))
        if slope or not free_symbols(body) <= {k, self.parameter} or k == self.parameter:
            raise NoExpansion("the terms of a sum or a product do not change with its length")
        if (key := (op, low, body := renamed(body, k))) not in self.series:
            name = self.series[key] = f"#{len(self.series)}"
            sides = (
                term_tree(name, "_"),
                ("mul" if empty else "add", term_tree(name, "_", -1), body),
            )
            self.define(name, "_", sides, False, {low - 1: ("number", str(+empty))})
        return self.term(self.series[key], a, c)

    def coefficients(self, rule: Stepping, a: int, c: int) -> tuple[Quotient, Quotient]:
        """The lead and the rest of the equation whose highest term is at a n + c."""
        scope = self.bind(rule.scope, rule.variable, a, c - rule.top)
        return self.value(rule.lead, scope), self.value(rule.rest, scope)

    def solved(self, rule: Stepping, a: int, c: int) -> Quotient:
        lead, rest = self.coefficients(rule, a, c)
        if not lead.terms:
            raise NoValue(f"the recurrence of {rule.name} has a leading coefficient")
        return -rest * lead.reciprocal()

    def term(self, name: str, a: int, c: int) -> Quotient:
        """The term of a sequence at a n + c."""
        if (key := (name, a, c, a and self.lowest)) in self.terms:
            return self.terms[key]
        rule, k = self.rules[name], a * self.N + c
        governed = rule.applies(k) and all(j < k for j in rule.given)
        if a < 0:
            raise NoExpansion("no index falls as n grows")
        if not a and k in rule.given:
            result = self.value(rule.given[k], rule.scope)
        elif not a and rule.applies(k):
            for j in range(max(rule.given) + 1, k) if rule.order else ():
                self.term(name, 0, j)  # in order, which keeps the recursion shallow
            result = self.solved(rule, 0, k)
        elif a and governed and (not rule.order or c - rule.order >= a * self.lowest):
            result = self.solved(rule, a, c)
        elif a and rule.order and k >= min(rule.given):
            self.prove_endless(rule)
            result = Quotient({(0, ((name, a, c),)): ONE})
        else:
            raise NoValue(f"{name}({k}) is defined")
        self.terms[key] = result
        return result

    def prove_endless(self, rule: Stepping) -> None:
        """Show that all the terms of a recurrence are defined."""
        if rule.name not in self.endless:
            self.endless.add(rule.name)
            start = min(rule.given)
            begin = start if rule.first is None else rule.first
            end = max(self.N, max(rule.given) + 1, begin, start + rule.order)
            first = [self.term(rule.name, 0, k) for k in range(start, end)]
            if any(map(self.doubtful, [*first, self.solved(rule, 1, end - self.N)])):
                raise NoValue(f"no divisor in the recurrence of {rule.name} is zero")

    def doubtful(self, q: Quotient) -> list[Divisor]:
        """The divisors that the signs of their coefficients do not keep from zero."""
        for d in q.divisors.keys() - self.nonzero:
            if (rows := rows_of(d.terms)) and 0 not in signs_onward(
                rows, self.N, self.interval, False
            ):
                self.nonzero.add(d)
        return [d for d in q.divisors if d not in self.nonzero]
