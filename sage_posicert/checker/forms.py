"""
A formula on a progression a n + b, as a polynomial in terms of known sequences, over a polynomial.

The rule of a formula f is an equation sum c[i] f(n+i) = g between such forms, which its outermost
operation gives. It holds from Forms.first on, and there its last coefficient has no zero.
"""

from __future__ import annotations

from fractions import Fraction
from math import factorial, prod
from typing import Any

from .checks import LIMIT, Rejected
from .evaluating import Undefined, evaluate, floor_of, plainest, power_of, quotient_of, whole
from .formulas import Formula
from .polynomials import ONE, ZERO, Poly, n, poly, signs
from .reading import integer
from .rewriting import rising_product, separated_sum


def within_rules(condition: Any, what: str) -> None:
    if not condition:
        raise Rejected(f"a rule applies: {what}")


def beyond_roots(p: Poly, first: int) -> int:
    """An index, at least first, from which the nonzero polynomial has no integer root."""
    within_rules(signs(p, 0) != {0}, "a divisor is not zero")
    low, step = first, 1
    while 0 in signs(p, integer(first)):
        first, step = low + step, 2 * step
    return first


class Form:
    """A sum of polynomials times products of factors (source, offset), over den."""

    def __init__(self, pairs: Any, den: Poly = ONE) -> None:
        terms: dict[Any, Poly] = {}
        for factors, c in pairs:
            terms[factors] = terms[factors] + c if factors in terms else c
        unit = ONE / den if den.degree == 0 and den - 1 else None
        self.terms = {fs: c * unit if unit else c for fs, c in terms.items() if c}
        self.den = ONE if unit else den
        self.top: Any = None if any(self.terms) else self.terms.get((), ZERO)

    def __add__(self, other: Form) -> Form:
        if not self.den - other.den:
            return Form([*self.terms.items(), *other.terms.items()], self.den)
        sides = (self, other.den), (other, self.den)
        return Form(
            [(k, c * x) for F, x in sides for k, c in F.terms.items()], self.den * other.den
        )

    def __neg__(self) -> Form:
        return Form([(factors, -c) for factors, c in self.terms.items()], self.den)

    def __mul__(self, other: Form) -> Form:
        pairs = [(a + b, p * q) for a, p in self.terms.items() for b, q in other.terms.items()]
        return Form([(tuple(sorted(fs)), c) for fs, c in pairs], self.den * other.den)


def lifted(p: Any) -> Form:
    return Form([((), poly(p))])


UNIT, ZERO_FORM = lifted(1), lifted(0)
Rule = tuple[list[Form], Form]


def spelling(f: Any, variable: str | None) -> Any:
    """A key that two formulas share if they are written alike, whatever their variable."""
    if not isinstance(f, tuple):
        return f if isinstance(f, str) else (str(f.parts), f.den)
    if f == ("symbol", variable):
        return "#"
    bound = f[0] in ("sum", "product") and f[1] == variable
    return tuple(spelling(x, None if bound and i == 4 else variable) for i, x in enumerate(f))


def mentions(f: Any, variable: str) -> bool:
    return bool(spelling(f, variable) != spelling(f, None))


class Scope:
    """The sequences with a name, and by their formulas those (w, a, b) with w(n) = f(a n + b)."""

    def __init__(self, roots: Any) -> None:
        self.roots = roots
        self.named: dict[str, Any] = {}
        self.known: dict[Any, list[Any]] = {}

    def value(self, f: Formula, point: dict[str, int], more: Any = None) -> Poly:
        def term(name: str, i: int) -> Poly:
            u = more[name] if more and name in more else self.named.get(name)
            if u is None or i < u.start:
                raise Undefined("a term does not exist")
            return poly(u.term(i))

        return evaluate(f, point, term, self.roots)

    def find(self, f: Formula, variable: str, a: int, b: int) -> Any:
        for w, stride, offset in reversed(self.known.get(spelling(f, variable), []) * (a > 0)):
            if not (a % stride or (b - offset) % stride):
                return w, a // stride, (b - offset) // stride
        return None


class Forms:
    """Makes forms that hold from first on. A source is a sequence with a stride."""

    def __init__(self, scope: Scope, first: int, unknowns: Any = None) -> None:
        self.scope, self.first, self.unknowns = scope, first, unknowns or {}
        self.sources: list[tuple[Any, int]] = []

    def factor(self, u: Any, stride: int, offset: int) -> Form:
        self.sources += [] if (u, stride) in self.sources else [(u, stride)]
        self.reach(stride, offset - u.start)
        return Form([(((self.sources.index((u, stride)), offset),), ONE)])

    def reach(self, a: Any, b: Any) -> None:
        """Go on to where a n + b >= 0, for a > 0."""
        self.first = max(self.first, -floor_of(quotient_of(plainest(b), a)))

    def form(self, f: Formula, variable: str, index: Poly) -> Form:
        coefficients, rhs = self.rule(f, variable, index)
        within_rules(coefficients == [UNIT], "each piece has its recurrence")
        return rhs

    def polynomial(self, f: Formula, variable: str, index: Poly) -> Poly:
        F = self.form(f, variable, index)
        within_rules(F.top is not None and F.den.degree == 0, "an argument is a polynomial")
        return poly(F.top)

    def rule(self, f: Formula, variable: str, index: Poly) -> Rule:
        op, *args = f
        if not mentions(f, variable):
            return [UNIT], lifted(self.scope.value(f, {}))
        if found := self.scope.find(f, variable, plainest(index[1]), plainest(index[0])):
            return [UNIT], self.factor(*found)
        if op == "symbol":
            return [UNIT], lifted(index)
        if op in ("add", "mul", "neg", "div"):
            F, *rest = (self.form(x, variable, index) for x in args)
            for G in rest * (op != "div"):
                F = F + G if op == "add" else F * G
            return self.quotient(F, rest[0]) if op == "div" else ([UNIT], -F if op == "neg" else F)
        if op in ("sum", "product"):
            k, low, high, body = args
            if k != variable and mentions(body, variable):
                g = separated_sum(f, variable) if op == "sum" else rising_product(f)
                known = g and (op != "sum" or self.scope.find(g[1], variable, 1, 0))
                within_rules(known, "the terms do not change")
                return self.rule(("mul", *g) if op == "sum" else g, variable, index)
            low, high = (self.polynomial(x, variable, index) for x in (low, high))
            return self.span(op, body, k, -floored(-low), floored(high) + 1)
        last = self.polynomial(args[-1], variable, index)
        if op == "pow":
            return self.power(self.form(args[0], variable, index), last)
        if op in ("binomial", "pochhammer") and last.degree < 1:
            X, k = self.form(args[0], variable, index), whole(plainest(last), op == "pochhammer")
            step = 1 if op == "pochhammer" else -1
            F = lifted(Fraction(k >= 0, factorial(integer(max(k, 0), 0, 10**4)) if step < 0 else 1))
            for j in range(k):
                F *= X + lifted(step * j)
            return [UNIT], F
        if op == "term":
            a, b = slope_of(last, LIMIT), whole(plainest(last[0]))
            if not a:
                return [UNIT], lifted(self.scope.value((op, args[0], ("number", last)), {}))
            within_rules(a > 0, "an index rises")
            return [UNIT], self.factor(
                self.unknowns.get(args[0]) or self.scope.named[args[0]], a, b
            )
        if op == "floor":
            return [UNIT], lifted(floored(last))
        x = self.polynomial(args[0], variable, index)
        if op == "mod":
            within_rules(last.degree == 0, "a modulus is a constant")
            return [UNIT], lifted(x - last * floored(x / last))
        return self.counting(op, x, last)

    def nonzero(self, F: Form) -> None:
        """Go on to where a product of sequences of order 0 or 1 has no more zeros."""
        within_rules(len(F.terms) == 1, "a divisor is one product")
        ((factors, c),) = F.terms.items()
        self.first = beyond_roots(c, self.first)
        for source, offset in factors:
            u, stride = self.sources[source]
            j = beyond_roots(u.L[0] if u.d else u.rhs, u.regular)
            within_rules(u.d + bool(u.rhs) <= 1 and u.sign(j), "a divisor is hypergeometric")
            self.reach(stride, offset - j)

    def quotient(self, top: Form, bottom: Form) -> Rule:
        self.nonzero(bottom)
        if bottom.top is None:
            return [bottom], top
        return [UNIT], top * Form([((), bottom.den)], bottom.top)

    def power(self, base: Form, e: Poly) -> Rule:
        c = base.top
        if c is None or c.degree > 0 or base.den.degree > 0:
            F, k = UNIT, integer(whole(plainest(e)), -(10**4), 10**4)
            for _ in range(abs(k)):
                F *= base
            return self.quotient(UNIT, F) if k < 0 else ([UNIT], F)
        if not c + 1:
            e = sum((n**i * (plainest(x) % 2) for i, x in enumerate(floored(e).list()) if i), e[0])
        within_rules(e.degree < 2 and len(e.parts) < 2, "an exponent is linear and rational")
        ratio = lifted(power_of(plainest(c), plainest(e[max(e.degree, 0)]), self.scope.roots))
        if e.degree == 1 and not c:
            self.reach(plainest(e[1]), e[0])
        return ([-ratio, UNIT], ZERO_FORM) if e.degree == 1 else ([UNIT], ratio)

    def counting(self, op: str, x: Poly, k: Poly) -> Rule:
        """The functions whose last argument k is an integer."""
        a = slope_of(k)
        if op in ("fibonacci", "lucas"):
            trace = evaluate(("lucas", ("number", poly(a))), {})
            return [lifted((-1) ** (a % 2)), lifted(-trace), UNIT], ZERO_FORM
        if a < 0:
            within_rules(op == "binomial", "an argument is not negative")
            self.reach(-a, -k[0] - 1)
            return [ZERO_FORM, UNIT], ZERO_FORM
        if a:
            self.reach(a, k[0])
        if op == "harmonic":
            return self.span("sum", ("div", ("number", ONE), ("symbol", "j")), "j", ONE, k + 1)
        above, below = {  # the product of the j with low <= j < end, over another
            "factorial": ((ONE, k + 1), (ONE, ONE)),
            "pochhammer": ((x, x + k), (ONE, ONE)),
            "binomial": ((x - k + 1, x + 1), (ONE, k + 1)),
            "catalan": ((k + 1, k * 2 + 1), (ONE, k + 2)),
        }[op]
        (gained, lost), (more, fewer) = movements(*above), movements(*below)
        self.nonzero(bottom := lifted(prod(lost + more)))
        return [-lifted(prod(gained + fewer)), bottom], ZERO_FORM

    def span(self, op: str, body: Formula, k: str, low: Poly, end: Poly) -> Rule:
        moves, a, b = movements(low, end), plainest((end - low)[1]), plainest((end - low)[0])
        if a:
            self.reach(abs(a), b if a > 0 else -b)
        if (a, b) <= (0, 0):
            return [-UNIT, UNIT], ZERO_FORM
        entering, leaving = ([self.form(body, k, j) for j in js] for js in moves)
        if op == "sum":
            return [-UNIT, UNIT], sum([*entering, *(-F for F in leaving)], ZERO_FORM)
        self.nonzero(bottom := prod(leaving, start=lifted(1)))
        return [-prod(entering, start=UNIT), bottom], ZERO_FORM


def floored(p: Poly) -> Poly:
    rest = p - p[0]
    within_rules(rest.den == 1 and len(rest.parts) < 2, "the index has whole coefficients")
    return rest + floor_of(plainest(p[0]))


def slope_of(p: Poly, most: int = 1000) -> int:
    within_rules(floored(p).degree < 2, "an argument is linear")
    return integer(plainest(p[1]), -most, most)


def movements(low: Poly, end: Poly) -> tuple[list[Poly], list[Poly]]:
    """The j that enter the range low <= j < end as n grows by 1, and those that leave it."""
    a, b = slope_of(low), slope_of(end)
    entering = [end + j for j in range(b)] + [low + j for j in range(a, 0)]
    return entering, [low + j for j in range(a)] + [end + j for j in range(b, 0)]
