r"""
A formula on a progression `n = am + b`, as a polynomial in terms of known sequences.

A *form* is such a polynomial, with coefficients that are polynomials in `m`, over one polynomial.
The *rule* of a formula `f` is an equation `\sum_{i \le t} c_i(m) f(m+i) = g(m)` between forms. Its
outermost operation gives it: `f(m+1) = (m+1) f(m)` for `m!`. Both hold from ``Forms.first`` on,
which grows with each condition that they need. If `f` has a value at `t` consecutive indices from
there on, it has one at all later ones, and `c_t` never vanishes, so the rule determines them.

The checker computes the very same forms, so no common factor is ever cancelled here.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import mul
from typing import Any

from ..runtime.deadline import tick
from ..runtime.sagemath import QQ, ZZ, Field, Number, Poly
from .evaluating import Undefined, evaluate, floor, power
from .expressions import Expression, Factor
from .fields import embed, ring
from .formulas import Formula, apply, number, symbol
from .polynomials import past_roots
from .records import MAX_DEGREE, MAX_INDEX, Rejected
from .recurrences import Recurrence
from .rewriting import rising, separated

MAX_SLOPE = 1000  # of an argument or a bound, on a progression
MAX_POWER = 10**4  # of a constant exponent, and of the number of factors in binomial(x, 5)

Rule = tuple[list["Form"], "Form"]
_J = symbol("j")


class Outside(Rejected):
    """There is no rule for a formula. There may be one on progressions ``finer`` times as wide."""

    def __init__(self, why: str, finer: int = 1) -> None:
        super().__init__(why)
        self.finer = int(finer)


def need(condition: Any, why: str) -> None:
    """Raise :class:`Outside` unless the condition holds."""
    if not condition:
        raise Outside(why)


@dataclass(frozen=True, eq=False)
class Form:
    """The sum of the ``terms``, each a polynomial times a product of factors, over ``den``."""

    terms: Mapping[tuple[Factor, ...], Poly]
    den: Poly

    @classmethod
    def of(cls, pairs: Iterable[tuple[tuple[Factor, ...], Poly]], den: Poly) -> Form:
        """Collect like terms. A constant denominator becomes 1."""
        terms: dict[tuple[Factor, ...], Poly] = {}
        unit = ~den[0] if den.degree() == 0 else 1
        for factors, c in pairs:
            tick()
            need(c.degree() <= 2 * MAX_DEGREE, f"a polynomial has degree over {2 * MAX_DEGREE}")
            terms[factors] = terms.get(factors, 0) + c * unit
        return cls({factors: c for factors, c in terms.items() if c}, den * unit)

    def __add__(self, other: Form) -> Form:
        a, b = (1, 1) if self.den == other.den else (other.den, self.den)
        pairs = [(fs, c * x) for F, x in ((self, a), (other, b)) for fs, c in F.terms.items()]
        return Form.of(pairs, self.den * a)

    def __neg__(self) -> Form:
        return Form({factors: -c for factors, c in self.terms.items()}, self.den)

    def __mul__(self, other: Form) -> Form:
        pairs = (
            (tuple(sorted(a + b)), p * q)
            for a, p in self.terms.items()
            for b, q in other.terms.items()
        )
        return Form.of(pairs, self.den * other.den)

    @property
    def numerator(self) -> Poly | None:
        """The numerator, if the form is a rational function."""
        return None if any(self.terms) else self.terms.get((), 0 * self.den)


class Scope:
    """The sequences that have a name, and those that are known to equal a formula."""

    def __init__(self, field: Field) -> None:
        self.field = field
        self.named: dict[str, Recurrence] = {}
        self._known: dict[Formula, list[tuple[Recurrence, int, int]]] = {}

    def term(self, name: str, i: int) -> Number:
        """Return a term of a named sequence."""
        need(name in self.named, f"the sequence {name} is not defined")
        return self.named[name][i]

    def learn(self, f: Formula, variable: str, w: Recurrence, stride: int, offset: int) -> None:
        """Note that ``w(m)`` is ``f`` at ``stride*m + offset``, for all ``m >= w.start``."""
        self._known.setdefault(_key(f, variable), []).append((w, stride, offset))

    def find(self, f: Formula, variable: str, a: int, b: int) -> tuple[Any, Any, int, int] | None:
        """Return a label, a sequence, a stride and an offset for ``f`` at `am + b`."""
        if self._known and a > 0:
            for entry in reversed(self._known.get(_key(f, variable), ())):
                w, stride, offset = entry
                if not (a % stride or (b - offset) % stride):
                    return id(entry), w, a // stride, (b - offset) // stride
        return None

    def missing(self, f: Formula, variable: str, a: int, b: int, first: int) -> None:
        """Be told that ``f`` is needed at `am + b` for large `m`, and is not known."""


def _key(f: Formula, variable: str) -> Formula:
    return f.substituted({variable: symbol("#")})


class Forms:
    """Makes forms in `m` that hold for ``m >= first``. Terms of ``unknowns`` may occur too."""

    def __init__(self, scope: Scope, first: int, unknowns: Mapping[str, Any] | None = None) -> None:
        self.scope, self.first, self._unknowns = scope, first, unknowns or {}
        self.m = ring(scope.field).gen()
        self.one = self.lifted(1)
        self.labels: list[tuple[Any, int]] = []  # with the stride, one for each source
        self.sources: list[Any] = []

    def lifted(self, p: Poly | Number) -> Form:
        """Return a polynomial as a form."""
        return Form.of([((), self.m.parent()(p))], self.m**0)

    def factor(self, label: Any, u: Recurrence, stride: int, offset: int) -> Form:
        """Return ``u(stride*m + offset)``."""
        if (label, stride) not in self.labels:
            self.labels.append((label, stride))
            self.sources.append(u)
        self._reach(stride, offset - u.start)
        return Form({(Factor(self.labels.index((label, stride)), offset),): self.m**0}, self.m**0)

    def expression(self, F: Form) -> Expression:
        """Return the numerator of a form."""
        used = sorted({f.source for factors in F.terms for f in factors})
        terms = [
            (c, [Factor(used.index(f.source), f.offset) for f in factors])
            for factors, c in F.terms.items()
        ]
        sources, strides = [self.sources[i] for i in used], [self.labels[i][1] for i in used]
        return Expression(sources, terms, 1, strides, self.first)

    def form(self, f: Formula, variable: str, index: Poly) -> Form:
        """Return ``f`` where the variable is ``index``, a linear polynomial over the integers."""
        coefficients, rhs = self.rule(f, variable, index)
        if coefficients != [self.one]:
            self.scope.missing(f, variable, int(QQ(index[1])), int(QQ(index[0])), self.first)
            coefficients, rhs = self.rule(f, variable, index)
        need(coefficients == [self.one], f"no recurrence is given for a part ({f.op})")
        return rhs

    def polynomial(self, f: Formula, variable: str, index: Poly, what: str) -> Poly:
        """Return ``f`` as a polynomial in `m`. That is its value wherever it has one."""
        F = self.form(f, variable, index)
        need(F.numerator is not None and F.den == 1, f"{what} is not a polynomial in {variable}")
        return F.numerator

    def rule(self, f: Formula, variable: str, index: Poly) -> Rule:
        """Return the `c_i` and `g`. If the formula is a form, the one coefficient is ``one``."""
        if variable not in f.symbols():
            return [self.one], self._constant(evaluate(f, {}, self.scope.term))
        if found := self.scope.find(f, variable, int(QQ(index[1])), int(QQ(index[0]))):
            return [self.one], self.factor(*found)
        op, args = f.op, f.args
        if op == "symbol":
            return [self.one], self.lifted(index)
        if op in ("add", "mul", "neg"):
            first, *rest = (self.form(x, variable, index) for x in args)
            F = (
                -first
                if op == "neg"
                else sum(rest, first)
                if op == "add"
                else reduce(mul, rest, first)
            )
            return [self.one], F
        if op == "div":
            return self._quotient(*(self.form(x, variable, index) for x in args))
        if op == "pow":
            exponent = self.polynomial(args[1], variable, index, "an exponent")
            return self._power(self.form(args[0], variable, index), exponent, variable)
        if op in ("sum", "product"):
            k, low, high, body = args
            if variable in body.symbols() - {k}:
                return self.rule(_rewritten(f, variable, self.scope), variable, index)
            low, high = (self.polynomial(x, variable, index, "a bound") for x in (low, high))
            return self._range(op, body, k, -self._floor(-low), self._floor(high) + 1)
        what = f"the {'index' if op == 'term' else 'argument'} of {args[0] if op == 'term' else op}"
        need(op not in ("exp", "log", "hypergeometric", "derivative", "list"), _SERIES.format(op))
        last = self.polynomial(args[-1], variable, index, what)
        if op in ("binomial", "pochhammer") and last.degree() < 1:
            return [self.one], self._factors(op, self.form(args[0], variable, index), last[0])
        if op == "term":
            return [self.one], self._term(args[0], last, what)
        if op == "floor":
            return [self.one], self.lifted(self._floor(last))
        if len(args) == 1:
            return self._counting(op, last, last, what)
        x = self.polynomial(args[0], variable, index, what)
        if op != "mod":
            return self._counting(op, x, last, what)
        need(last.degree() == 0, "a modulus is not a nonzero constant")
        return [self.one], self.lifted(x - last * self._floor(x * ~last[0]))

    def _constant(self, x: Number) -> Form:
        try:
            return self.lifted(embed(x, self.scope.field))
        except ValueError:
            raise Outside("a root lies outside the field of the other numbers") from None

    def _reach(self, a: int, b: Number) -> None:
        """Go on to where `am + b \\ge 0`, for `a > 0`."""
        self.first = max(self.first, -floor(self.scope.field(b) / a))

    def _slope(self, p: Poly, what: str, most: int = MAX_SLOPE) -> int:
        need(p.degree() < 2, f"{what} is not linear")
        self._floor(p)
        need(abs(QQ(p[1])) <= most, f"{what} grows by more than {most} in a step")
        return int(QQ(p[1]))

    def _floor(self, p: Poly) -> Poly:
        """The floor of a polynomial whose coefficients are integers, but for the constant one."""
        for c in p.list()[1:]:
            need(c.is_rational(), "an irrational multiple of the index must be whole or rounded")
            if (finer := QQ(c).denominator()) > 1:
                raise Outside("the index has a fractional coefficient", finer)
        return p - p[0] + floor(p[0])

    def _term(self, name: str, index: Poly, what: str) -> Form:
        a, b = self._slope(index, what, MAX_INDEX), _whole(index[0], what)
        if not a:
            return self._constant(evaluate(apply("term", name, number(b)), {}, self.scope.term))
        need(a > 0, f"{what} falls below every bound")
        need(name in self._unknowns or name in self.scope.named, f"{name} is not defined")
        return self.factor(name, self._unknowns.get(name) or self.scope.named[name], a, b)

    def nonzero(self, F: Form) -> None:
        """Go on to where the form, a product of sequences of order 0 or 1, has no more zeros."""
        if not F.terms:
            raise Undefined("division by zero")
        need(len(F.terms) == 1, NO_DIVISOR)
        ((factors, c),) = F.terms.items()
        self.first = past_roots(c, self.first)
        for f in factors:
            u = self.sources[f.source]
            need(u.order() + bool(u.rhs) <= 1, NO_DIVISOR)
            lowest = u.coefficients[0] if u.order() else u.rhs
            if not lowest or not u[j := past_roots(lowest, u.regular_from)]:
                raise Undefined("division by zero")
            self._reach(self.labels[f.source][1], f.offset - j)

    def _quotient(self, top: Form, bottom: Form) -> Rule:
        self.nonzero(bottom)
        if bottom.numerator is None:
            return [bottom], top
        return [self.one], top * Form.of([((), bottom.den)], bottom.numerator)

    def _power(self, base: Form, e: Poly, variable: str) -> Rule:
        c = base.numerator
        if c is None or c.degree() > 0 or base.den != 1:
            need(e.degree() < 1, f"a power has {variable} in its base and in its exponent")
            need(e[0] in ZZ, f"a root of an expression in {variable} is not P-finite in general")
            need(abs(k := int(QQ(e[0]))) <= MAX_POWER, f"an exponent is over {MAX_POWER}")
            product = reduce(mul, [base] * abs(k), self.one)
            return self._quotient(self.one, product) if k < 0 else ([self.one], product)
        if c == -1:
            e = e[0] + e.parent()([ZZ(QQ(x)) % 2 for x in (self._floor(e) - self._floor(e)[0])])
            if e.degree() > 1:
                raise Outside("a sign alternates", 2)
        need(
            e.degree() < 2, f"an exponent is not linear in {variable}, so the power grows too fast"
        )
        need(e[0].is_rational() and e[1].is_rational(), "an exponent is irrational")
        if e.degree() < 1:
            return [self.one], self._constant(power(c[0], e[0]))
        if not c and QQ(e[1]) > 0:
            self._reach(e[1], e[0])
        return [-self._constant(power(c[0], e[1])), self.one], self.lifted(0)

    def _factors(self, op: str, x: Form, count: Number) -> Form:
        k = _whole(count, f"the second argument of {op}")
        need(k <= MAX_POWER, f"the second argument of {op} is over {MAX_POWER}")
        if k < 0 and op == "pochhammer":
            raise Undefined("the second argument of pochhammer is negative")
        step = 1 if op == "pochhammer" else -1
        product = reduce(mul, (x + self.lifted(step * j) for j in range(k)), self.lifted(k >= 0))
        return product if step > 0 or k < 0 else product * self.lifted(~ZZ(k).factorial())

    def _counting(self, op: str, x: Poly, k: Poly, what: str) -> Rule:
        """The functions whose last argument ``k`` is an integer."""
        a, zero, one = self._slope(k, what), self.lifted(0), k**0
        if op in ("fibonacci", "lucas"):
            trace = self._constant(evaluate(apply("lucas", number(a)), {}))
            return [self.lifted((-1) ** (a % 2)), -trace, self.one], zero
        if a < 0 and op != "binomial":
            raise Undefined(f"{what} is negative")
        if a < 0:
            self._reach(-a, -k[0] - 1)
            return [zero, self.one], zero
        if a:
            self._reach(a, k[0])
        if op == "harmonic":
            return self._range("sum", apply("div", number(1), _J), "j", one, k + 1)
        # The product of the j with low <= j < end, over another such product.
        above, below = {
            "factorial": ((one, k + 1), (one, one)),
            "pochhammer": ((x, x + k), (one, one)),
            "binomial": ((x - k + 1, x + 1), (one, k + 1)),
            "catalan": ((k + 1, 2 * k + 1), (one, k + 2)),
        }[op]
        (gained, lost), (more, fewer) = self._moves(*above, what), self._moves(*below, what)
        top, bottom = (self.lifted(reduce(mul, ps, one)) for ps in (gained + fewer, lost + more))
        self.nonzero(bottom)
        return [-top, bottom], zero

    def _moves(self, low: Poly, end: Poly, what: str) -> tuple[list[Poly], list[Poly]]:
        """The `j` that enter the range `low \\le j < end` as `m` grows by 1, and that leave it."""
        a, b = self._slope(low, what), self._slope(end, what)
        entering = [end + j for j in range(b)] + [low + j for j in range(a, 0)]
        return entering, [low + j for j in range(a)] + [end + j for j in range(b, 0)]

    def _range(self, op: str, body: Formula, k: str, low: Poly, end: Poly) -> Rule:
        moves, length = self._moves(low, end, "a bound"), end - low
        a, b, zero = int(QQ(length[1])), int(QQ(length[0])), self.lifted(0)
        if a:
            self._reach(abs(a), b if a > 0 else -b)
        if (a, b) <= (0, 0):
            return [-self.one, self.one], zero
        entering, leaving = ([self.form(body, k, j) for j in js] for js in moves)
        if op == "sum":
            return [-self.one, self.one], sum([*entering, *(-F for F in leaving)], zero)
        top, bottom = (reduce(mul, Fs, self.one) for Fs in (entering, leaving))
        need(bottom.terms, "the factors of a product vanish")
        self.nonzero(bottom)
        return [-top, bottom], zero


NO_DIVISOR = (
    "cannot divide by a sequence that is neither rational nor hypergeometric, as the quotient is "
    "not P-finite in general; multiply the other side by it instead"
)
_SERIES = "{} of the index is not P-finite, or not exact: it may stand only in a series"


def _rewritten(f: Formula, variable: str, scope: Scope) -> Formula:
    """Return a formula with a rule, for a sum or a product whose terms depend on the variable."""
    if f.op == "product":
        if g := rising(f):
            return g
        raise Outside(
            f"the factors of a product depend on {variable} and are not linear in its index, so it "
            "is not P-finite in general"
        )
    parts = separated(f, variable)
    if not (parts and scope.find(parts[1], variable, 1, 0)):
        raise Outside(f"the terms of a sum depend on {variable}")
    return apply("mul", *parts)


def _whole(x: Number, what: str) -> int:
    if not x.is_rational() or QQ(x).denominator() > 1:
        raise Undefined(f"{what} is not an integer")
    return int(QQ(x))


def residual(forms: Forms, rule: Rule, terms: Sequence[Form]) -> Expression:
    """Return the numerator of the left side of a rule minus the right, at the given terms."""
    return forms.expression(sum((c * x for c, x in zip(rule[0], terms)), -rule[1]))
