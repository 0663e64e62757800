"""Evaluating a formula to a linear form in the terms of one sequence."""

from __future__ import annotations

from dataclasses import dataclass
from functools import reduce
from math import prod
from typing import Any, NoReturn

from ...kernel.evaluating import evaluate, power
from ...kernel.fields import common_field, embed, embed_polynomial, field_for, ring, sign
from ...kernel.formulas import BINDERS, Formula, number
from ...kernel.records import MAX_INDEX, MAX_ORDER
from ...runtime.deadline import tick
from ...runtime.sagemath import QQ, ZZ, Number, Poly
from ..relation import Relation
from .places import Places
from .syntax import MAX_EXPONENT

MAX_DEGREE = 1000
MAX_BITS = 3 * 10**6  # of a number that a power or a product makes
MAX_FIELD_DEGREE = 32
_R = ring(QQ)
_ARITHMETIC = {"number", "symbol", "term", "add", "mul", "neg", "div"}


@dataclass
class Form:
    """The sum of ``parts[k] * u(n + k)`` and of ``parts[None]``, over ``denominator``."""

    parts: dict[int | None, Poly]
    denominator: Poly

    @classmethod
    def of(cls, x: Number) -> Form:
        """Return a number, which may lie in ``AA``."""
        R = ring(field_for([x]))
        return cls({None: R(embed(x, R.base_ring()))}, R.one())

    @property
    def has_terms(self) -> bool:
        """Whether the sequence occurs."""
        return any(k is not None for k in self.parts)

    @property
    def polynomials(self) -> list[Poly]:
        """All the numerators, and the denominator."""
        return [*self.parts.values(), self.denominator]

    def fraction(self) -> tuple[Poly, Poly]:
        """Return the part without terms."""
        return self.parts.get(None, 0 * self.denominator), self.denominator

    def beside(self, other: Form) -> tuple[Form, Form]:
        """Return both forms over one field."""
        field = common_field(form.denominator.base_ring() for form in (self, other))
        first, second = (
            Form(
                {k: embed_polynomial(p, field) for k, p in form.parts.items()},
                embed_polynomial(form.denominator, field),
            )
            for form in (self, other)
        )
        return first, second

    def times(self, top: Poly, bottom: Poly) -> Form:
        """Multiply by a fraction over the same field."""
        return Form({k: p * top for k, p in self.parts.items()}, self.denominator * bottom)

    def __add__(self, other: Form) -> Form:
        a, b = self.beside(other)
        if a.denominator != b.denominator:
            common = a.denominator.gcd(b.denominator)
            x, y = b.denominator // common, a.denominator // common
            a, b = a.times(x, x), b.times(y, y)
        return Form(a.parts | {k: a.parts.get(k, 0) + p for k, p in b.parts.items()}, a.denominator)

    def relation(self, name: str, variable: str) -> Relation:
        """Return the recurrence that says that the form is zero."""
        shifts, zero = [k for k in self.parts if k is not None], 0 * self.denominator
        if not any(self.parts[k] for k in shifts):
            raise ValueError(f"the terms of {name} cancel: this equation is no recurrence")
        if max(shifts) - min(shifts) > MAX_ORDER:
            raise ValueError(f"the order is above the limit of {MAX_ORDER}")
        coefficients = [self.parts.get(k, zero) for k in range(min(shifts), max(shifts) + 1)]
        rhs, denominator = self.fraction()
        return Relation(coefficients, -rhs, denominator, min(shifts), name=name, variable=variable)


def _bits(p: Poly) -> int:
    return max((int(c.height().nbits()) for x in p.list() for c in x.list()), default=0)


def is_constant(f: Formula) -> bool:
    """Say whether a formula has neither free symbols nor terms."""
    return not f.symbols() and not f.sequences()


def is_rational(f: Formula) -> bool:
    """Say whether a formula is a rational function of its symbols and its terms."""
    if f.op in _ARITHMETIC:
        return all(map(is_rational, f.parts))
    if is_constant(f):
        return True
    if f.op in ("pow", "binomial", "pochhammer") and is_constant(f.args[1]):
        return is_rational(f.args[0]) and Evaluator(Places()).number(f.args[1]) in ZZ
    return False


class Evaluator:
    """Evaluates formulas that are rational in the ``variable`` and linear in the terms."""

    def __init__(self, places: Places, variable: str | None = None) -> None:
        self.fail, self.variable = places.fail, variable
        self._field = QQ  # holds all the roots so far
        self._roots: dict[Any, Form] = {}

    def form(self, f: Formula) -> Form:
        """Return the value of a formula."""
        tick()
        result: Form = getattr(self, f"_{f.op}", self._other)(f)
        return result

    def number(self, f: Formula, what: str = "this") -> Number:
        """Return the value of a formula that must be a constant."""
        if f.op == "number":
            return f.args[0]
        form = self.form(f)
        top, bottom = form.fraction()
        if form.has_terms or top.degree() > 0 or bottom.degree() > 0:
            self.fail(f, f"{what} must be a number")
        x = top[0] / bottom[0]
        return QQ(x) if x.is_rational() else x

    def integer(self, f: Formula, what: str, limit: int = MAX_INDEX) -> int:
        """Return the value of a formula that must be an integer within the limit."""
        x = self.number(f, what)
        if x.parent() is not QQ or x.denominator() != 1:
            self.fail(f, f"{what} must be an integer")
        if abs(x) > limit:
            self.fail(f, f"{what} is above the limit of {limit}")
        return int(x)

    def affine(self, f: Formula) -> tuple[Number, Number] | None:
        """Return the rational `a` and `b` with `f = a n + b`, if there are any."""
        if f.sequences() or f.symbols() - {self.variable} or not is_rational(f):
            return None
        top, bottom = self.form(f).fraction()
        if top.degree() > 1 or bottom.degree() or not all(c.is_rational() for c in top / bottom[0]):
            return None
        return QQ(top[1] / bottom[0]), QQ(top[0] / bottom[0])

    def shift(self, term: Formula) -> int:
        """Return the `k` of the term ``a(n + k)``."""
        line = self.affine(term.args[1])
        if line is None or line[0] != 1 or line[1] not in ZZ:
            self.fail(
                term,
                f"the index of a term must be {self.variable} plus an integer: a recurrence "
                "that halves, doubles or nests its index is not P-finite in general",
            )
        if abs(line[1]) > MAX_ORDER:
            self.fail(term, f"the shift is above the limit of {MAX_ORDER} on the order")
        return int(line[1])

    def _checked(self, f: Formula, form: Form) -> Form:
        if max(p.degree() for p in form.polynomials) > MAX_DEGREE:
            self.fail(f, f"the degree is above the limit of {MAX_DEGREE}")
        return form

    def _number(self, f: Formula) -> Form:
        return Form.of(f.args[0])

    def _symbol(self, f: Formula) -> Form:
        if f.args[0] != self.variable:
            self.fail(f, f"{f.args[0]} is a free parameter: substitute a number for it")
        return Form({None: _R.gen()}, _R.one())

    def _term(self, f: Formula) -> Form:
        if self.variable is None:
            self.fail(f, f"a number cannot hold a term of {f.args[0]}")
        return Form({self.shift(f): _R.one()}, _R.one())

    def _add(self, f: Formula) -> Form:
        return reduce(lambda a, b: self._checked(f, a + b), map(self.form, f.args))

    def _neg(self, f: Formula) -> Form:
        form = self.form(f.args[0])
        return Form({k: -p for k, p in form.parts.items()}, form.denominator)

    def _nonlinear(self, f: Formula, what: str) -> NoReturn:
        self.fail(f, f"{what} is nonlinear: the recurrence must be linear in the terms")

    def _times(self, f: Formula, first: Form, second: Form) -> Form:
        a, b = first.beside(second)
        if a.has_terms and b.has_terms:
            self._nonlinear(f, "this product of terms")
        if sum(max(map(_bits, form.polynomials)) for form in (a, b)) > 2 * MAX_BITS:
            self.fail(f, f"the product has more than the limit of {MAX_BITS} bits")
        a, b = (b, a) if b.has_terms else (a, b)
        return self._checked(f, a.times(*b.fraction()))

    def _mul(self, f: Formula) -> Form:
        result = self.form(f.args[0])
        for part in f.args[1:]:
            result = self._times(part, result, self.form(part))
        return result

    def _div(self, f: Formula) -> Form:
        top, bottom = map(self.form, f.args)
        if bottom.has_terms:
            self._nonlinear(f, "division by a term")
        return self._times(f, top, self._inverted(f, *bottom.fraction()))

    def _inverted(self, f: Formula, top: Poly, bottom: Poly) -> Form:
        """Return ``bottom/top``, which stays undefined at the roots of ``bottom``."""
        if not top:
            self.fail(f, "division by zero")
        top, bottom = (top * bottom, bottom**2) if bottom.degree() else (top, bottom)
        return Form({None: bottom}, top) if top.degree() else Form({None: bottom / top[0]}, top**0)

    def _pow(self, f: Formula) -> Form:
        base = self.form(f.args[0])
        if f.args[1].sequences():
            self._nonlinear(f, "a term in an exponent")
        if any(p.degree() > 0 for p in self.form(f.args[1]).polynomials):
            self.fail(f, "the index is in an exponent: coefficients must be rational functions")
        k = self.number(f.args[1], "an exponent")
        if k.parent() is not QQ or k.height() > MAX_EXPONENT:
            self.fail(f, f"an exponent must be rational and within the limit of {MAX_EXPONENT}")
        if base.has_terms:
            return base if k == 1 else self._nonlinear(f, "this power of a term")
        if k.denominator() > 1:
            base = self._root(f, k.denominator())
        top, bottom = base.fraction()
        k = k.numerator()
        degree = abs(k) * max(top.degree(), bottom.degree())
        if degree > MAX_DEGREE:
            self.fail(f, f"the degree is above the limit of {MAX_DEGREE}")
        if abs(k) * max(_bits(top), _bits(bottom)) * (degree + 1) > MAX_BITS * (
            10 if degree else 1
        ):
            self.fail(f, f"the power has more than the limit of {MAX_BITS} bits")
        top, bottom = (top ** abs(k), bottom ** abs(k)) if k else (bottom, bottom)
        return Form({None: top}, bottom) if k >= 0 else self._inverted(f, top, bottom)

    def _root(self, f: Formula, degree: Any) -> Form:
        x = self.number(f.args[0], "what stands under a root")
        if sign(x) < 0:
            self.fail(f, "this root of a negative number is not real")
        key = x.parent(), x, degree
        if key not in self._roots:
            if degree * self._field.degree() > MAX_FIELD_DEGREE:
                self.fail(f, f"the roots need a field above the limit of degree {MAX_FIELD_DEGREE}")
            root = self._roots[key] = Form.of(power(x, ~QQ(degree)))
            self._field = common_field([self._field, root.denominator.base_ring()])
        return self._roots[key]

    def _binomial(self, f: Formula) -> Form:
        if is_constant(f):
            return self._other(f)
        top = self.form(f.args[0])
        k = self.integer(f.args[1], "in a coefficient, the second argument", MAX_DEGREE)
        if top.has_terms:
            self._nonlinear(f, "this function of a term")
        if k < 0 and f.op == "pochhammer":
            self.fail(f, "a Pochhammer symbol needs a length that is not negative")
        p, q = top.fraction()
        if k * max(p.degree(), q.degree()) > MAX_DEGREE or k * _bits(p * q) > MAX_BITS:
            self.fail(f, f"this product is above the limit of degree {MAX_DEGREE}")
        factors = ((p - i * q) / (i + 1) if f.op == "binomial" else p + i * q for i in range(k))
        return (
            Form({None: prod(factors, start=p**0)}, q**k)
            if k > 0
            else Form({None: q * (k == 0)}, q)
        )

    _pochhammer = _binomial

    def _other(self, f: Formula) -> Form:
        if f.sequences():
            self._nonlinear(f, "this function of a term")
        for part in f.walk():
            if part.op == "symbol" and part.args[0] in f.symbols():
                self._symbol(part)
                self.fail(f, "this is not a rational function of the index")
        if f.op not in BINDERS:
            arguments = [self.number(part) for part in f.parts]
            if f.op not in ("floor", "mod") and arguments and arguments[-1].is_rational():
                if abs(QQ(arguments[-1])) > MAX_EXPONENT:
                    self.fail(f, f"the argument is above the limit of {MAX_EXPONENT}")
            bare = Formula(f.op, tuple(map(number, arguments)))
        try:
            return Form.of(evaluate(f if f.op in BINDERS else bare, {}))
        except ValueError as error:
            self.fail(f, str(error))
