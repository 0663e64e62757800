r"""
A formula `\sum_k F(n, k)` as a sum of hypergeometric terms, with the lines that matter to it.

Wherever the summand has a value, it is the sum of the ``products``. The signs of the forms in
``lines`` decide whether a point is in the range, whether the summand has a value there, which terms
are cut off by a binomial, and on which side of the poles each argument of `g` lies.
"""

from __future__ import annotations

from dataclasses import replace

from ..runtime.sagemath import QQ, Number, Poly
from .definitions import Definition
from .evaluating import Undefined, evaluate
from .fields import ring, sign
from .formulas import Formula, term_at
from .hypergeometric import (
    COLUMN,
    LINEAR,
    ORIGIN,
    PLANE,
    ROW,
    Factor,
    Form,
    Product,
    added,
    affine,
    collected,
    expanded,
    horner,
)
from .polynomials import signs_from
from .records import Rejected

MAX_SLOPE = 100  # a multiple of n or k in an argument
MAX_OFFSET = 1024  # a constant in an argument, and a root of a divisor
MAX_POWER = 2000  # the degree of a polynomial, and an exponent
MAX_TERMS = 64  # once products are multiplied out

HALF = QQ((1, 2))
Scope = dict[str, Form]


class NotHypergeometric(Rejected):
    """A sum is outside the class of this module, or beyond its limits."""


def _expect(condition: object, otherwise: str) -> None:
    if not condition:
        raise NotHypergeometric(otherwise)


def explicit_formula(definition: Definition) -> Formula:
    """Return the right side of a definition ``name(variable) = formula``."""
    equation, *others = definition.equations
    plain = equation.left == term_at(definition.name, definition.variable)
    _expect(definition.kind == "explicit" and plain and not others, "the formula is not explicit")
    return equation.right


def rational(p: Poly) -> Poly:
    """Return a polynomial as one over `\\QQ`."""
    _expect(all(c.is_rational() for c in p.list()), "a coefficient is irrational")
    return ring(QQ)([QQ(c) for c in p.list()])


def sign_changes(factor: Factor) -> set[Form]:
    """Return lines between which a factor has one sign at the integer points."""
    coefficients, form = factor
    if coefficients == LINEAR:
        return {form}
    q, reach = ring(QQ)(list(coefficients)), 1
    while any(len(signs_from(p, reach)) > 1 for p in (q, q(-q.parent().gen()))):
        reach *= 2
        _expect(reach <= MAX_OFFSET, f"a polynomial has a root beyond the limit of {MAX_OFFSET}")
    return {form.plus(-t - HALF) for t in range(-reach, reach) if sign(q(t)) != sign(q(t + 1))}


def _constant(x: Number | int) -> Product:
    return Product(ring(QQ)(x))


def _with_factor(t: Product) -> Product:
    """If the polynomial is one in a single form `a n + b k`, make it a factor."""
    p = PLANE(t.polynomial)
    degree, top = p.degree(), p.leading_coefficient()
    if degree > 0 and top.degree() == 0:
        slope = p[degree - 1][1] / (degree * top[0])
        form = affine(slope.numerator(), slope.denominator(), 0)
        q = [c[0] / form.b**j for j, c in enumerate(p.list())]
    else:
        form, q = ROW, top.list()
    if len(q) < 2 or PLANE(horner(q, form.polynomial())) != p:
        return t
    factor = (
        (LINEAR, form.plus(q[0] / q[1])) if len(q) == 2 else (tuple(c / q[-1] for c in q), form)
    )
    return replace(t, polynomial=ring(QQ)(q[-1]), factors=added(t.factors, {factor: 1}))


def _product(left: list[Product], right: list[Product]) -> list[Product]:
    terms = [_with_factor(t) for t in collected(s.times(t) for s in left for t in right)]
    _expect(len(terms) <= MAX_TERMS, f"the summand has more than the limit of {MAX_TERMS} terms")
    for t in terms:
        rows = PLANE(t.polynomial).list()
        sizes = [len(rows), *(p.degree() for p in rows), *t.factors.values(), *t.gammas.values()]
        _expect(max(map(abs, sizes)) <= MAX_POWER, f"a degree is over the limit of {MAX_POWER}")
    return terms


class Reader:
    """Turns formulas into sums of products, and notes the ``lines``."""

    def __init__(self) -> None:
        self.lines: set[Form] = set()

    def terms(self, f: Formula, scope: Scope) -> list[Product]:
        """Return products that add up to ``f`` wherever that has a value."""
        op, args = f.op, f.args
        _expect(not f.sequences(), "the summand has terms of a sequence")
        if not f.symbols():
            return collected([_constant(self._number(f))])
        if op == "symbol":
            _expect(args[0] in scope, f"the symbol {args[0]} has no value")
            return [_with_factor(Product(scope[args[0]].polynomial()))]
        if op == "add":
            return _product([t for x in args for t in self.terms(x, scope)], [_constant(1)])
        if op in ("mul", "neg"):
            total = [_constant(-1 if op == "neg" else 1)]
            for x in args:
                total = _product(total, self.terms(x, scope))
            return total
        if op == "div":
            return _product(self.terms(args[0], scope), self.inverse(self.terms(args[1], scope)))
        if op == "pow":
            return self._power(args[0], self._whole(args[1], scope, "an exponent"), scope)
        if op in ("factorial", "catalan"):
            m = self._whole(args[0], scope, f"the argument of {op}")
            if op == "factorial":
                return [self._gammas((m, 1))]
            return [self._gammas((m.minus(ORIGIN.minus(m)), 1), (m, -1), (m.plus(1), -1))]
        if op in ("binomial", "pochhammer"):
            x = self._whole(args[0], scope, f"the first argument of {op}", shifted=True)
            j = self._whole(args[1], scope, f"the second argument of {op}")
            if op == "binomial":
                return [self._binomial(x, j)]
            return [
                self._binomial(x.minus(ORIGIN.minus(j)).plus(-1), j).times(self._gammas((j, 1)))
            ]
        inner = {"sum": "it is a double sum", "product": "it has a product inside"}
        raise NotHypergeometric(inner.get(op, f"{op} in the summand is not hypergeometric"))

    def _number(self, f: Formula) -> Number:
        try:
            x = evaluate(f, {})
        except ValueError as error:
            raise NotHypergeometric(f"a constant has no value: {error}") from None
        _expect(x.parent() is QQ, "the numbers in a sum must be rational")
        return x

    def _linear(self, f: Formula, scope: Scope, what: str) -> Form:
        terms, problem = self.terms(f, scope), f"{what} is not linear in the indices"
        plain = (t.kind == _constant(1).kind and min([0, *t.factors.values()]) == 0 for t in terms)
        _expect(all(plain), problem)
        p = PLANE(sum(t.polynomial * expanded(t.factors) for t in terms))
        form = affine(p[0][1], p[1][0], p[0][0])
        _expect(PLANE(form.polynomial()) == p, problem)
        _expect(
            max(abs(form.a), abs(form.b)) <= MAX_SLOPE and abs(form.c) <= MAX_OFFSET,
            f"{what} is over the limits of {MAX_SLOPE} times an index plus {MAX_OFFSET}",
        )
        return form

    def _whole(self, f: Formula, scope: Scope, what: str, shifted: bool = False) -> Form:
        """Return a form with integer coefficients; if ``shifted``, any constant term will do."""
        form = self._linear(f, scope, what)
        whole = all(c.denominator() == 1 for c in form[: 2 if shifted else 3])
        _expect(whole, f"{what} has a coefficient that is not an integer")
        return form

    def _gammas(self, *powers: tuple[Form, int]) -> Product:
        """Return the product of the powers `g(m + 1)^e`."""
        gammas: dict[Form, int] = {}
        for m, e in powers:
            gammas = added(gammas, {m.plus(1): e})
            self.lines.add(m.plus(HALF if m.c.denominator() == 1 else 1))
        return replace(_constant(1), gammas=gammas)

    def _binomial(self, x: Form, j: Form) -> Product:
        return replace(self._gammas((x, 1), (j, -1), (x.minus(j), -1)), zeros=frozenset({(x, j)}))

    def _power(self, base: Formula, exponent: Form, scope: Scope) -> list[Product]:
        a, b, c = map(int, exponent)
        if a or b:
            _expect(not base.symbols(), "an index is in both the base and the exponent of a power")
            if x := self._number(base):
                return [replace(_constant(x**c), bases=(x**a, x**b))]
            return [self._binomial(ORIGIN, exponent).times(self._gammas((exponent, 1)))]
        terms, total = self.terms(base, scope), [_constant(1)]
        terms = self.inverse(terms) if c < 0 else terms
        for _ in range(abs(c)):
            total = _product(total, terms)
        return total

    def inverse(self, terms: list[Product]) -> list[Product]:
        """Return the reciprocal. Where it has a value, no binomial in it is zero."""
        _expect(terms, "the summand divides by zero")
        t, p = terms[0], PLANE(terms[0].polynomial)
        _expect(
            len(terms) == 1 and p.degree() == 0 == p[0].degree(),
            "a divisor is not written as a product of factorials, binomials, powers, and "
            "polynomials that each depend on one linear form in the indices",
        )
        self.lines.update(*map(sign_changes, t.factors))
        factors, gammas = added({}, t.factors, -1), added({}, t.gammas, -1)
        return [Product(ring(QQ)(~p[0][0]), factors, gammas, (~t.bases[0], ~t.bases[1]))]

    def bound(self, f: Formula, scope: Scope) -> tuple[Form, Form]:
        """Return forms that do for integers what ``f`` does as a lower, and as an upper bound."""
        floored = [x for x in f.parts if x.symbols() and any(y.op == "floor" for y in x.walk())]
        if f.op == "floor":
            x = self._linear(f.args[0], scope, "a bound")
            return x.plus(~QQ(x.a.denominator().lcm(x.c.denominator())) - 1), x
        if not floored:
            return (self._linear(f, scope, "a bound"),) * 2
        _expect(
            f.op in ("add", "neg") and len(floored) == 1,
            "a bound is not linear, nor a linear form plus or minus the floor of one",
        )
        low, high = self.bound(floored[0], scope)
        if f.op == "neg":
            return ORIGIN.minus(high), ORIGIN.minus(low)
        for part in f.parts:
            if part is not floored[0]:
                step = ORIGIN.minus(self._whole(part, scope, "a bound"))
                low, high = low.minus(step), high.minus(step)
        return low, high


class Summation(Reader):
    """
    The sum of the ``products`` over the integers with ``low <= k <= high``.

    If ``scaled``, the formula may have factors and divisors outside the sum, which are taken in.
    """

    def __init__(self, f: Formula, variable: str, scaled: bool = False) -> None:
        super().__init__()
        scope, outside = {variable: ROW}, [_constant(1)]
        while scaled and f.op in ("mul", "div", "neg"):
            parts = f.parts
            sums = (i for i, x in enumerate(parts) if any(y.op == "sum" for y in x.walk()))
            inner = parts.pop(0 if f.op == "div" else next(sums, 0))
            for terms in [self.terms(x, scope) for x in parts] + [[_constant(-1)]] * (
                f.op == "neg"
            ):
                outside = _product(outside, self.inverse(terms) if f.op == "div" else terms)
            f = inner
        _expect(f.op == "sum", "the formula is not a sum")
        self.formula, self.variable = f, variable
        self.index, low, high, body = f.args
        self.scope = scope | {self.index: COLUMN}
        self.low, self.high = self.bound(low, scope)[0], self.bound(high, scope)[1]
        self.products = _product(outside, self.terms(body, self.scope))
        self.lines |= {COLUMN.minus(self.low), COLUMN.minus(self.high)}

    def columns(self, n: int) -> range:
        """Return the values of `k`."""
        return range(self.low.at(n).ceil(), self.high.at(n).floor() + 1)

    def value(self, n: int) -> Number:
        """Return the sum itself, by adding up; or reject, naming a point where it is undefined."""
        try:
            return evaluate(self.formula, {self.variable: n})
        except Undefined as error:
            place, cause = f"{self.variable} = {n}", error
        for k in self.columns(n):
            try:
                evaluate(self.formula.args[3], {self.variable: n, self.index: k})
            except Undefined:
                place += f", {self.index} = {k}"
                break
        raise UndefinedTerm(f"the summand is undefined at {place}: {cause}", n)


class UndefinedTerm(Rejected):
    """A summand has no value at a point in its range, in this ``row``."""

    def __init__(self, message: str, row: int = 0) -> None:
        super().__init__(message)
        self.row = row
