r"""
The value of a formula with a parameter, at one index or for all `n \ge N` at once.

At one index it is a rational function of the parameter. For all `n`, each sequence is expressed by
its recurrence in a window of unknown terms. A sum or a product up to `a n + c` is a sequence of
order one, and so are powers and factorials, which are products.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import reduce
from operator import add, mul
from typing import Any

from ..runtime.sagemath import QQ, ZZ, Field, Number, Poly, PolynomialRing
from .definitions import Definition, Equation, Value
from .fields import embed
from .formulas import BINDERS, Formula, apply, number, symbol, term_at
from .intervals import signs_beyond
from .quotients import Divisor, Quotient
from .recurrences import Recurrence
from .statements import Parameter, Statement

Scope = Mapping[str, Quotient]
Index = tuple[int, int]  # a n + c
_ZERO, _ONE = number(0), number(1)


class NoValue(ValueError):
    """A formula has no value, for the reason given."""


class NoExpansion(ValueError):
    """A formula is not of a kind that is expanded here."""


def formula_of(p: Poly, variable: str) -> Formula:
    """Return a polynomial in one variable as a formula."""
    powers = (apply("pow", symbol(variable), number(k)) for k in range(p.degree() + 1))
    return apply("add", number(0), *(apply("mul", number(c), x) for c, x in zip(p.list(), powers)))


def definitions_in(statement: Statement) -> list[Definition]:
    """Return the definitions of all the sequences of a statement."""

    def written(u: Recurrence) -> Definition:
        n = u.variable + "'"  # it is not the parameter
        terms = (
            apply("mul", formula_of(p, n), term_at(u.name, n, i))
            for i, p in enumerate(u.coefficients)
        )
        equation = Equation(apply("add", *terms), formula_of(u.rhs, n), u.valid_from)
        values = [Value(u.name, k, number(x)) for k, x in enumerate(u.values, u.start)]
        return Definition("recurrence", u.name, n, [equation], values)

    return [*map(written, statement.sequences), *statement.definitions]


def numbers_in(record: Any) -> Iterator[Number]:
    """Yield the numbers in the formulas and ranges of a record, or of a list of records."""
    if isinstance(record, Formula):
        yield from (f.args[0] for f in record.walk() if f.op == "number")
    elif isinstance(record, Parameter):
        yield from (x for x in (record.low, record.high) if x is not None)
    elif isinstance(record, (list, tuple)):
        yield from (x for item in record for x in numbers_in(item))
    elif isinstance(record, Statement):
        yield from numbers_in([record.sides, record.parameter, definitions_in(record)])
    elif isinstance(getattr(record, "shape", None), dict):
        yield from numbers_in([getattr(record, key) for key in record.shape])


@dataclass
class _Rule:
    """From ``first`` on, a term follows from the ``order`` terms before it, unless it is given."""

    definition: Definition
    scope: Scope
    given: dict[int, Formula]
    first: int | None
    top: int  # the offset of the highest term in the equation
    order: int
    lead: Formula  # the equation says that the lead times that term, plus the rest, is zero
    rest: Formula

    def applies(self, k: int) -> bool:
        return self.first is None or k >= self.first

    def governs(self, k: int) -> bool:
        """Say whether it gives all the terms from ``k`` on."""
        return self.applies(k) and all(j < k for j in self.given)


class Expander:
    """
    Expands formulas for the values of a variable in an ``interval``.

    The parameter of the statement is that variable, or else the ``substitution`` in it. A term
    `u(a n + c)` stays unknown unless its recurrence keeps to offsets of at least ``a * lowest``.
    """

    def __init__(
        self,
        statement: Statement,
        field: Field,
        interval: Parameter,
        substitution: Formula | None = None,
        N: int = 0,
    ) -> None:
        assert statement.parameter is not None
        self.field, self.interval, self.N, self.lowest = field, interval, N, 0
        self.ring = PolynomialRing(PolynomialRing(field, "x"), "n")
        self.parameter = statement.parameter.name
        self.series: dict[tuple[str, int, Formula], str] = {}  # the names of sums and products
        self.rules: dict[str, _Rule] = {}
        self._terms: dict[tuple[str, int, int, int], Quotient] = {}
        self._endless: set[str] = set()
        self._nonzero: set[Divisor] = set()
        own = {interval.name: Quotient.of(self.ring([self.ring.base_ring().gen()]))}
        self.outer = {self.parameter: self.value(substitution or symbol(interval.name), own)}
        self.inner = own | self.outer
        for definition in definitions_in(statement):
            self.define(definition, self.outer)
        if unknown := apply("list", *statement.sides).sequences() - set(self.rules):
            raise NoValue(f"{min(unknown)} is not defined")

    def constant(self, x: Number | int) -> Quotient:
        """Return a number."""
        return Quotient.of(self.ring([x if isinstance(x, int) else embed(x, self.field)]))

    def bind(self, scope: Scope, name: str, a: int, c: int) -> Scope:
        """Return the scope in which ``name`` stands for `a n + c`."""
        if name == self.parameter:
            raise NoExpansion(f"{name} is both the parameter and an index")
        return {**scope, name: Quotient.of(self.ring([c, a]))}

    def define(self, definition: Definition, scope: Scope) -> None:
        """Enter a sequence, which may use those before it."""
        name, (equation, *others) = definition.name, definition.equations
        both = _minus(equation.left, equation.right)
        given = {v.index: v.value for v in definition.values}
        explicit = definition.kind == "explicit"
        used = (equation.right if explicit else both).sequences()
        if (
            others
            or name in self.rules
            or [v.name for v in definition.values] != [name] * len(given)
            or any(f.sequences() for f in given.values())
            or not used <= {*self.rules, *[name] * (not explicit)}
            or not (explicit or (definition.kind == "recurrence" and name in used))
        ):
            raise NoExpansion(f"{name} is not defined by one formula or one recurrence")
        inside = self.bind(scope, definition.variable, 1, 0)
        own = [f.args[1] for f in both.walk() if f.op == "term" and f.args[0] == name]
        indices = [(0, 0) if i.sequences() else self.index(i, inside) for i in own]
        slopes, offsets = zip(*(indices or [(0, 0)]))
        if set(slopes) != {1} or (explicit and (equation.left.op != "term" or offsets != (0,))):
            raise NoExpansion(f"the equation of {name} is not one in its consecutive terms")
        top, order = max(offsets), max(offsets) - min(offsets)
        if equation.holds_from is not None:
            first = equation.holds_from + top
        else:
            first = (max(given) + 1 if explicit else min(given) + order) if given else None
        if order and not given:
            raise NoValue(f"{name} has no initial values")
        highest = [apply("term", name, i) for i, k in zip(own, offsets) if k == top]
        lead, rest = _linear(both, name, highest)
        self.rules[name] = rule = _Rule(definition, scope, given, first, top, order, lead, rest)
        for k in filter(rule.applies, sorted(given)):
            a, b = self._coefficients(rule, 0, k)
            if (a * self.term(name, 0, k) + b).terms:
                raise NoValue(f"the value of {name}({k}) contradicts its equation")

    def _affine(self, f: Formula, scope: Scope) -> tuple[Number, Number]:
        q = self.value(f, scope)
        p = q.terms.get((), self.ring.zero())
        plain = not q.divisors and set(q.terms) <= {()} and p.degree() < 2
        if not plain or any(c.degree() > 0 or c[0] not in QQ for c in p.list()):
            raise NoExpansion("an index, a bound or an exponent is not linear in the index alone")
        return QQ(p[1][0]), QQ(p[0][0])

    def index(self, f: Formula, scope: Scope) -> Index:
        """Return the integers `a` and `c` for which the formula is `a n + c`."""
        a, c = self._affine(f, scope)
        if a not in ZZ or c not in ZZ:
            raise NoExpansion(
                "an index, a bound or an exponent is not an integer: state it without roots and "
                "absolute values"
            )
        return int(a), int(c)

    def value(self, f: Formula, scope: Scope, inverted: bool = False) -> Quotient:
        """Return the value of the formula, or its reciprocal."""
        op, args = f.op, f.args
        if op == "mul":
            return reduce(mul, (self.value(x, scope, inverted) for x in args))
        if op == "pow":
            return self._power(args[0], args[1], scope, inverted)
        if op in ("factorial", "pochhammer", "binomial", "catalan", "harmonic"):
            return self.value(self._spelled_out(f, scope), scope, inverted)
        if op == "product" and inverted:
            return self.value(apply(op, *args[:3], apply("div", _ONE, args[3])), scope)
        if inverted:
            return _inverse(self.value(f, scope))
        if op == "number":
            return self.constant(args[0])
        if op == "symbol" and args[0] in scope:
            return scope[args[0]]
        if op == "add":
            return reduce(add, (self.value(x, scope) for x in args))
        if op == "neg":
            return -self.value(args[0], scope)
        if op == "div":
            return self.value(args[0], scope) * self.value(args[1], scope, True)
        if op == "term" and args[0] in self.rules:
            return self.term(args[0], *self.index(args[1], scope))
        if op in BINDERS:
            return self._series(f, scope)
        if op in ("floor", "mod"):
            ratio = args[0] if op == "floor" else apply("div", *args)
            a, c = self._affine(ratio, scope)
            if a in ZZ:
                whole = Quotient.of(self.ring([c.floor(), a]))
                if op == "floor":
                    return whole
                return self.value(args[0], scope) - self.value(args[1], scope) * whole
        what = args[0] if op in ("term", "symbol") else op
        raise NoExpansion(f"{what} has no expansion here: define it by a recurrence")

    def _power(self, base: Formula, exponent: Formula, scope: Scope, inverted: bool) -> Quotient:
        a, c = self.index(exponent, scope)
        if base in (number(-1), apply("neg", _ONE)) and a % 2 == 0:
            return self.constant((-1) ** (c % 2))
        if (a or c) < 0:
            return self._power(apply("div", _ONE, base), apply("neg", exponent), scope, inverted)
        if a:
            self._natural(exponent, scope)
            return self.value(
                apply("product", _fresh(scope), _ONE, exponent, base), scope, inverted
            )
        x, result = self.value(base, scope, inverted and c > 0), self.constant(1)
        for bit in bin(c)[2:]:
            result = result * result * x if bit == "1" else result * result
        return result.defined_with(x)

    def _natural(self, f: Formula, scope: Scope) -> None:
        a, c = self.index(f, scope)
        if a < 0 or a * self.N + c < 0:
            raise NoValue("a factorial, or the number of factors in a product, is negative")

    def _spelled_out(self, f: Formula, scope: Scope) -> Formula:
        op, x, m, k = f.op, f.args[0], f.args[-1], symbol(_fresh(scope))
        a, c = self.index(m, scope)
        if not a and ((op == "binomial" and c <= 0) or (op == "pochhammer" and not c)):
            return apply("mul", apply("pow", x, number(0)), number(int(c == 0)))
        self._natural(m, scope)
        if op == "catalan":
            central = apply("binomial", apply("add", m, m), m)
            return apply("div", central, apply("add", m, _ONE))
        if op == "binomial" and a and not x.symbols() <= {self.parameter}:
            above, *below = (apply("factorial", y) for y in (x, m, _minus(x, m)))
            return apply("div", above, apply("mul", *below))
        body = {
            "factorial": k,
            "harmonic": apply("div", _ONE, k),
            "pochhammer": _minus(apply("add", x, k), _ONE),
            "binomial": apply("div", _minus(apply("add", x, _ONE), k), k),
        }[op]
        return apply("sum" if op == "harmonic" else "product", k.args[0], _ONE, m, body)

    def _series(self, f: Formula, scope: Scope) -> Quotient:
        k, (slope, low), body = f.args[0], self.index(f.args[1], scope), f.args[3]
        (a, c), combine = self.index(f.args[2], scope), add if f.op == "sum" else mul
        empty = int(f.op == "product")
        if a == slope:
            parts = (self.value(body, self.bind(scope, k, a, j)) for j in range(low, c + 1))
            return reduce(combine, parts, self.constant(empty))
        if slope or not body.symbols() <= {k, self.parameter} or k == self.parameter:
            raise NoExpansion(
                "the terms of a sum, a product or a power change with its length: give a "
                "recurrence for it"
            )
        body = body.substituted({k: symbol("_")})
        if (key := (f.op, low, body)) not in self.series:
            name = self.series[key] = f"#{len(self.series)}"
            step = apply("add" if f.op == "sum" else "mul", term_at(name, "_", -1), body)
            equation, value = (
                Equation(term_at(name, "_"), step),
                Value(name, low - 1, number(empty)),
            )
            self.define(Definition("recurrence", name, "_", [equation], [value]), self.outer)
        return self.term(self.series[key], a, c)

    def _coefficients(self, rule: _Rule, a: int, c: int) -> tuple[Quotient, Quotient]:
        """Return the lead and the rest of the equation whose highest term is at `a n + c`."""
        scope = self.bind(rule.scope, rule.definition.variable, a, c - rule.top)
        return self.value(rule.lead, scope), self.value(rule.rest, scope)

    def _solved(self, rule: _Rule, a: int, c: int) -> Quotient:
        lead, rest = self._coefficients(rule, a, c)
        if not lead.terms:
            term = f"{rule.definition.name}({a * self.N + c})"
            raise NoValue(f"the coefficient of {term} in its recurrence is zero: give that term")
        return -rest * lead.inverse()

    def term(self, name: str, a: int, c: int) -> Quotient:
        """Return the term of a sequence at `a n + c`."""
        if (key := (name, a, c, a and self.lowest)) in self._terms:
            return self._terms[key]
        rule, k = self.rules[name], a * self.N + c
        if a < 0:
            raise NoExpansion(f"an index of {name} falls as the index of the statement grows")
        if not a and k in rule.given:
            result = self.value(rule.given[k], rule.scope)
        elif not a and rule.applies(k):
            for j in range(max(rule.given) + 1, k) if rule.order else ():
                self.term(name, 0, j)  # in order, which keeps the recursion shallow
            result = self._solved(rule, 0, k)
        elif a and rule.governs(k) and (not rule.order or c - rule.order >= a * self.lowest):
            result = self._solved(rule, a, c)
        elif a and rule.order and k >= min(rule.given):
            self._prove_endless(rule)
            result = Quotient.of(self.ring.one(), (name, a, c))
        else:
            raise NoValue(f"{name}({k}) is not defined")
        self._terms[key] = result
        return result

    def _prove_endless(self, rule: _Rule) -> None:
        """Show that all the terms of a recurrence are defined."""
        name, start = rule.definition.name, min(rule.given)
        if name not in self._endless:
            self._endless.add(name)
            begin = start if rule.first is None else rule.first
            end = max(self.N, max(rule.given) + 1, begin, start + rule.order)
            first = [self.term(name, 0, k) for k in range(start, end)]
            if any(map(self.doubtful, [*first, self._solved(rule, 1, end - self.N)])):
                raise NoValue(f"a divisor in the recurrence of {name} may be zero")

    def doubtful(self, q: Quotient) -> list[Divisor]:
        """Return the divisors that the signs of their coefficients do not keep from zero."""
        for d in q.divisors.keys() - self._nonzero:
            if set(terms := dict(d)) == {()}:
                if 0 not in signs_beyond(terms[()], self.N, self.interval):
                    self._nonzero.add(d)
        return [d for d in q.divisors if d not in self._nonzero]


def _inverse(q: Quotient) -> Quotient:
    if not q.terms:
        raise NoValue("a denominator is zero")
    return q.inverse()


def _linear(f: Formula, name: str, highest: list[Formula]) -> tuple[Formula, Formula]:
    """Return `a` and `b` such that the formula is `a y + b`, for the ``highest`` term `y`."""
    if f in highest:
        return _ONE, _ZERO
    places = [i for i, x in enumerate(f.parts) if name in x.sequences()]
    if not places:
        return _ZERO, f
    if f.op == "add":
        leads, rests = zip(*(_linear(x, name, highest) for x in f.args))
        return apply("add", *leads) if set(leads) != {_ZERO} else _ZERO, apply("add", *rests)
    i = places[0]
    if len(places) > 1 or not (f.op in ("neg", "mul") or (f.op, i) == ("div", 0)):
        raise NoExpansion(f"the recurrence of {name} is not linear")
    a, b = _linear(f.args[i], name, highest)
    lead, rest = (apply(f.op, *f.args[:i], x, *f.args[i + 1 :]) for x in (a, b))
    return _ZERO if a == _ZERO else lead, rest


def _minus(x: Formula, y: Formula) -> Formula:
    return apply("add", x, apply("neg", y))


def _fresh(scope: Scope) -> str:
    return max(scope, key=len) + "_"
