"""Evaluating a syntax tree to a linear form in the terms of one sequence."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce
from math import prod
from typing import Any, NoReturn

from ...kernel.fields import common_field, embed, embed_polynomial, field_for, ring, sign
from ...runtime.sagemath import AA, QQ, ZZ, Number, Poly
from ..relation import Relation
from .syntax import Node
from .tokens import located

MAX_ORDER = 1000
MAX_DEGREE = 1000
MAX_EXPONENT = 10_000
MAX_BITS = 3 * 10**6  # of a number that a power or a product makes
MAX_FIELD_DEGREE = 32
MAX_INDEX = 10**7
_R = ring(QQ)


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


class Evaluator:
    """Evaluates the trees of one ``text``, in which ``constants`` may be named."""

    def __init__(
        self, text: str, variable: str | None, constants: Mapping[str, Number] | None = None
    ) -> None:
        self.text, self.variable, self.constants = text, variable, constants or {}
        self._roots: dict[Any, Form] = {}
        self._field = QQ  # holds all the roots so far

    def fail(self, node: Node, problem: str) -> NoReturn:
        """Raise an error that points at the node."""
        raise located(self.text, node.position, problem)

    def form(self, node: Node) -> Form:
        """Return the value of a tree."""
        result: Form = getattr(self, f"_{node.kind}")(node)
        return result

    def number(self, node: Node, what: str = "this") -> Number:
        """Return the value of a tree that must be a constant."""
        form = self.form(node)
        top, bottom = form.fraction()
        if form.has_terms or top.degree() > 0 or bottom.degree() > 0:
            self.fail(node, f"{what} must be a number")
        x = top[0] / bottom[0]
        return QQ(x) if x.is_rational() else x

    def integer(self, node: Node, what: str, limit: int = MAX_INDEX) -> int:
        """Return the value of a tree that must be an integer within the limit."""
        x = self.number(node, what)
        if x.parent() is not QQ or x.denominator() != 1:
            self.fail(node, f"{what} must be an integer")
        if abs(x) > limit:
            self.fail(node, f"{what} is above the limit of {limit}")
        return int(x)

    def _checked(self, node: Node, form: Form) -> Form:
        if max(p.degree() for p in form.polynomials) > MAX_DEGREE:
            self.fail(node, f"the degree is above the limit of {MAX_DEGREE}")
        return form

    def _number(self, node: Node) -> Form:
        if not isinstance(node.parts, str):
            return Form.of(node.parts)
        digits, _, exponent = node.parts.lower().partition("e")
        whole, _, decimals = digits.partition(".")
        if len(exponent) > 6 or abs(int(exponent or 0)) > MAX_EXPONENT:
            self.fail(node, f"the exponent is above the limit of {MAX_EXPONENT}")
        return Form.of(ZZ(whole + decimals, 10) * QQ(10) ** (int(exponent or 0) - len(decimals)))

    def _symbol(self, node: Node) -> Form:
        if node.parts == self.variable:
            return Form({None: _R.gen()}, _R.one())
        if node.parts not in self.constants:
            self.fail(node, f"{node.parts} is a free parameter: substitute a number for it")
        return Form.of(self.constants[node.parts])

    def _term(self, node: Node) -> Form:
        index = self.form(node.parts[0])
        top, bottom = index.fraction()
        k = top - bottom * top.parent().gen()
        if index.has_terms or bottom.degree() or k.degree() > 0 or k[0] / bottom[0] not in ZZ:
            self.fail(node, f"the index of a term must be {self.variable} plus an integer")
        if abs(shift := ZZ(k[0] / bottom[0])) > MAX_ORDER:
            self.fail(node, f"the shift is above the limit of {MAX_ORDER} on the order")
        return Form({int(shift): _R.one()}, _R.one())

    def _sum(self, node: Node) -> Form:
        return reduce(lambda a, b: self._checked(node, a + b), map(self.form, node.parts))

    def _minus(self, node: Node) -> Form:
        form = self.form(node.parts[0])
        return Form({k: -p for k, p in form.parts.items()}, form.denominator)

    def _nonlinear(self, node: Node, what: str) -> NoReturn:
        self.fail(node, f"{what} is nonlinear: the recurrence must be linear in the terms")

    def _product(self, node: Node) -> Form:
        result = self.form(node.parts[0])
        for part in node.parts[1:]:
            a, b = result.beside(self.form(part))
            if a.has_terms and b.has_terms:
                self._nonlinear(part, "this product of terms")
            if sum(max(map(_bits, f.polynomials)) for f in (a, b)) > 2 * MAX_BITS:
                self.fail(part, f"the product has more than the limit of {MAX_BITS} bits")
            a, b = (b, a) if b.has_terms else (a, b)
            result = self._checked(part, a.times(*b.fraction()))
        return result

    def _inverse(self, node: Node) -> Form:
        form = self.form(node.parts[0])
        if form.has_terms:
            self._nonlinear(node, "division by a term")
        return self._inverted(node, *form.fraction())

    def _inverted(self, node: Node, top: Poly, bottom: Poly) -> Form:
        if not top:
            self.fail(node, "division by zero")
        return Form({None: bottom}, top) if top.degree() else Form({None: bottom / top[0]}, top**0)

    def _power(self, node: Node) -> Form:
        base = self.form(node.parts[0])
        if any(p.degree() > 0 for p in self.form(node.parts[1]).polynomials):
            self.fail(node, "the index is in an exponent: coefficients must be rational functions")
        k = self.number(node.parts[1], "an exponent")
        if k.parent() is not QQ or k.height() > MAX_EXPONENT:
            self.fail(node, f"an exponent must be rational and within the limit of {MAX_EXPONENT}")
        if base.has_terms:
            return base if k == 1 else self._nonlinear(node, "this power of a term")
        if k.denominator() > 1:
            base = self._root(node, k.denominator())
        top, bottom = base.fraction()
        k = k.numerator()
        degree = abs(k) * max(top.degree(), bottom.degree())
        if degree > MAX_DEGREE:
            self.fail(node, f"the degree is above the limit of {MAX_DEGREE}")
        if abs(k) * max(_bits(top), _bits(bottom)) * (degree + 1) > MAX_BITS * (
            1 + (degree > 0) * 9
        ):
            self.fail(node, f"the power has more than the limit of {MAX_BITS} bits")
        top, bottom = top ** abs(k), bottom ** abs(k)
        return Form({None: top}, bottom) if k >= 0 else self._inverted(node, top, bottom)

    def _root(self, node: Node, degree: Any) -> Form:
        if self.form(node.parts[0]).has_terms:
            self._nonlinear(node, "this root of a term")
        x = self.number(node.parts[0], "what stands under a root")
        if sign(x) < 0:
            self.fail(node, "this root of a negative number is not real")
        if (x, degree) not in self._roots:
            if degree * self._field.degree() > MAX_FIELD_DEGREE:
                self.fail(
                    node, f"the roots need a field above the limit of degree {MAX_FIELD_DEGREE}"
                )
            root = self._roots[x, degree] = Form.of(AA(x).nth_root(degree))
            self._field = common_field([self._field, root.denominator.base_ring()])
        return self._roots[x, degree]

    def _sqrt(self, node: Node) -> Form:
        return self._root(node, 2)

    def _factorial(self, node: Node) -> Form:
        k = self.integer(node.parts[0], "in a recurrence, the argument of '!'", MAX_EXPONENT)
        if k < 0:
            self.fail(node, "a negative integer has no factorial")
        return Form.of(ZZ(k).factorial())

    def _binomial(self, node: Node) -> Form:
        top = self.form(node.parts[0])
        k = self.integer(node.parts[1], "in a recurrence, the lower argument", MAX_DEGREE)
        if top.has_terms:
            self._nonlinear(node, "this binomial coefficient of a term")
        p, q = top.fraction()
        if k * max(p.degree(), q.degree()) > MAX_DEGREE or k * _bits(p * q) > MAX_BITS:
            self.fail(node, f"the binomial coefficient is above the limit of degree {MAX_DEGREE}")
        falling = prod(((p - i * q) / (i + 1) for i in range(k)), start=p**0 * (k >= 0))
        return Form({None: falling}, q ** max(k, 0))
