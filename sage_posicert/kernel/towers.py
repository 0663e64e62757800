r"""
A formula in `x` as a polynomial in generators, in a ring that is closed under `d/dx`.

Every reciprocal, root, exponential, logarithm and hypergeometric series is a generator `y`, a
function of a polynomial `f` in earlier generators. Then `dy = slope \cdot df`, where the slope is a
polynomial too. Reciprocals and roots also satisfy a relation, `f y = 1` or `y^q = f`, and a
polynomial whose pseudo-remainder by the relations vanishes is zero as a series.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from math import prod
from typing import Any

from ..runtime.deadline import tick
from ..runtime.sagemath import QQ, ZZ, Field, Number, Poly
from .definitions import Definition
from .evaluating import evaluate, floor
from .fields import embed, ring
from .formulas import BINDERS, Formula, number, symbol
from .laurent import NoSeries
from .records import MAX_DEGREE

Monomial = tuple[int, ...]  # the numbers of its generators in order, each as often as it occurs
MAX_GENERATORS = 200


class Element:
    """A polynomial in the generators, whose coefficients are polynomials in `x`."""

    def __init__(self, terms: Iterable[tuple[Monomial, Poly]] = ()) -> None:
        total: dict[Monomial, Poly] = {}
        for monomial, p in terms:
            total[monomial] = total[monomial] + p if monomial in total else p
        self.terms = {monomial: p for monomial, p in total.items() if p}

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __add__(self, other: Element) -> Element:
        return Element([*self.terms.items(), *other.terms.items()])

    def __sub__(self, other: Element) -> Element:
        return self + other * -1

    def __mul__(self, other: Any) -> Element:
        if not isinstance(other, Element):
            return Element((a, p * other) for a, p in self.terms.items())

        def products() -> Iterable[tuple[Monomial, Poly]]:
            for a, p in self.terms.items():
                tick()
                yield from ((tuple(sorted(a + b)), p * q) for b, q in other.terms.items())

        return Element(products())

    def generators(self) -> set[int]:
        """Return the numbers of the generators that occur."""
        return {i for monomial in self.terms for i in monomial}

    def split(self, i: int) -> list[Element]:
        """Return the coefficients of the powers of a generator."""
        parts: list[list[tuple[Monomial, Poly]]] = []
        for monomial, p in self.terms.items():
            k = monomial.count(i)
            parts += [[] for _ in range(len(parts), k + 1)]
            parts[k].append((tuple(j for j in monomial if j != i), p))
        return [Element(part) for part in parts]

    def remainder(self, divisor: Element, i: int) -> Element:
        """Return the pseudo-remainder by a polynomial in the generator ``i``."""
        rest, (*lower, lead) = self.split(i), divisor.split(i)
        monic = lead.terms == {(): 1}
        while len(rest) > len(lower):
            if top := rest.pop():
                rest = rest if monic else [c * lead for c in rest]
                for k, c in enumerate(lower, len(rest) - len(lower)):
                    rest[k] -= top * c
        return Element(
            (tuple(sorted(monomial + (i,) * k)), p)
            for k, c in enumerate(rest)
            for monomial, p in c.terms.items()
        )


@dataclass
class Generator:
    """
    A function of ``argument``, or a derivative of the series that an equation defines.

    The ``kind`` is ``inverse``, ``root`` (with its degree as ``data``), ``exp``, ``log``,
    ``hypergeometric`` (`\\theta^j F` for the data `a, b, j`) or ``unknown`` (with the order).
    """

    kind: str
    data: Any
    argument: Element
    slope: Element
    implicit: bool  # it depends on the unknown series


class Tower:
    """The generators of a definition, and the relations that they satisfy."""

    def __init__(self, definition: Definition, field: Field) -> None:
        self.definition, self.field = definition, field
        self.x = ring(field).gen()
        self.one = self.constant(1)
        self.generators: list[Generator] = []
        self.relations: list[tuple[int, Element]] = []
        self.unknowns: list[int] = []
        self._numbers: dict[Any, int] = {}

    def constant(self, p: Any) -> Element:
        """Return a number or a polynomial in `x`."""
        return Element([((), self.x.parent()(p))])

    def gen(self, i: int) -> Element:
        """Return a generator."""
        return Element([((i,), self.x**0)])

    def _adjoin(self, kind: str, data: Any, f: Element) -> tuple[int, bool]:
        key = kind, data, frozenset(f.terms.items())
        if new := key not in self._numbers:
            if len(self.generators) >= MAX_GENERATORS:
                raise NoSeries(f"the formula needs more than {MAX_GENERATORS} functions")
            self._numbers[key] = len(self.generators)
            implicit = kind == "unknown" or any(self.generators[i].implicit for i in f.generators())
            self.generators.append(Generator(kind, data, f, Element(), implicit))
        return self._numbers[key], new

    def unknown(self, order: int) -> Element:
        """Return a derivative of the series that the equation defines."""
        for j in range(len(self.unknowns), order + 1):
            self.unknowns.append(self._adjoin("unknown", j, Element())[0])
        return self.gen(self.unknowns[order])

    def inverse(self, f: Element) -> Element:
        """Return `1/f`."""
        if c := self.as_number(f):
            return self.constant(~c)
        i, new = self._adjoin("inverse", None, f)
        y = self.gen(i)
        if new:
            self.generators[i].slope = y * y * -1
            self.relations.append((i, f * y - self.one))
        return y

    def as_number(self, f: Element) -> Number | None:
        """Return the number that ``f`` is written as, if it is one."""
        p = f.terms.get((), self.x * 0)
        return None if f.generators() or p.degree() > 0 else p[0]

    def _power(self, f: Element, exponent: Element) -> Element:
        r = self.as_number(exponent)
        if r is None or not r.is_rational():
            return self._exp(exponent * self._log(f))
        p, q = int(QQ(r).numerator()), int(QQ(r).denominator())
        if max(abs(p), q) > MAX_DEGREE:
            raise NoSeries(f"an exponent has a numerator or denominator beyond {MAX_DEGREE}")
        factors = [f if p > 0 else self.inverse(f)] * abs(p // q) if p // q else []
        if q > 1:
            reciprocal = self.inverse(f)
            i, new = self._adjoin("root", q, f)
            if new:
                self.generators[i].slope = self.gen(i) * reciprocal * QQ((1, q))
                self.relations.append((i, Element([((i,) * q, self.x**0)]) - f))
            factors += [self.gen(i)] * (p % q)
        return prod(factors, start=self.one)

    def _exp(self, f: Element) -> Element:
        i, _ = self._adjoin("exp", None, f)
        self.generators[i].slope = self.gen(i)
        return self.gen(i)

    def _log(self, f: Element) -> Element:
        slope = self.inverse(f)
        i, _ = self._adjoin("log", None, f)
        self.generators[i].slope = slope
        return self.gen(i)

    def _hypergeometric(self, upper: Formula, lower: Formula, f: Element) -> Element:
        r"""Use that `\theta \prod (\theta + b - 1) F = z \prod (\theta + a) F`."""
        a, b = (tuple(self.as_number(self.value(c)) for c in cs.parts) for cs in (upper, lower))
        if {upper.op, lower.op} != {"list"} or any(c is None for c in a + b):
            raise NoSeries("the parameters of a hypergeometric series must be lists of numbers")
        if any(c in ZZ and ZZ(c) <= 0 for c in b):
            raise NoSeries(
                "a lower parameter of a hypergeometric series is 0 or a negative integer"
            )
        theta, order = self.x, max(len(a), len(b) + 1)
        left = prod((theta + c - 1 for c in b), start=theta)
        right = prod((theta + c for c in a), start=theta**0)
        *weights, lead = (self.constant(left[j]) - f * right[j] for j in range(order + 1))
        reciprocal, unit = self.inverse(f), self.inverse(lead) * -1
        numbers = [self._adjoin("hypergeometric", (a, b, j), f)[0] for j in range(order)]
        F = [self.gen(i) for i in numbers]
        F.append(sum((c * y for c, y in zip(weights, F)), Element()) * unit)
        for i, following in zip(numbers, F[1:]):
            self.generators[i].slope = following * reciprocal
        return F[0]

    def value(self, f: Formula) -> Element:
        """Return a formula as a polynomial, and adjoin the generators that it needs."""
        op, args, name = f.op, f.args, self.definition.name
        variable = symbol(self.definition.variable)
        if f == variable:
            return self.constant(self.x)
        if op == "term" and args == (name, variable):
            return self.unknown(0)
        if op == "hypergeometric":
            return self._hypergeometric(args[0], args[1], self.value(args[2]))
        if op in BINDERS:
            k, low, high, body = args
            a, b = -floor(-evaluate(low, {})), floor(evaluate(high, {}))
            if b - a > MAX_DEGREE:
                raise NoSeries(f"a {op} in a series has more than {MAX_DEGREE} terms")
            op = "add" if op == "sum" else "mul"
            args = tuple(body.substituted({k: number(i)}) for i in range(a, b + 1))
        operations: dict[str, Any] = {
            "add": lambda *parts: sum(parts, Element()),
            "mul": lambda *parts: prod(parts, start=self.one),
            "neg": lambda g: g * -1,
            "div": lambda g, h: g * self.inverse(h),
            "pow": self._power,
            "exp": self._exp,
            "log": self._log,
            "derivative": self.derivative,
        }
        if op not in operations:
            return self.constant(embed(evaluate(f, {}), self.field))
        return operations[op](*map(self.value, args))

    def derivative(self, f: Element, images: Mapping[int, Element] | None = None) -> Element:
        """Return `df/dx`; ``images`` are the derivatives of some generators."""
        return self._derived(f, dict(images or {}), True)

    def partial(self, f: Element, order: int) -> Element:
        """Return the partial derivative in a derivative of the unknown series."""
        return self._derived(f, {self.unknowns[order]: self.one}, False)

    def _derived(self, f: Element, images: dict[int, Element], in_x: bool) -> Element:
        total = Element((a, p.derivative()) for a, p in f.terms.items() if in_x)
        for i in sorted(f.generators()):
            if i not in images:
                y = self.generators[i]
                if y.kind != "unknown":
                    images[i] = y.slope * self._derived(y.argument, images, in_x)
                else:
                    images[i] = self.unknown(y.data + 1) if in_x else Element()
            total += images[i] * Element(
                (a[: a.index(i)] + a[a.index(i) + 1 :], p * a.count(i))
                for a, p in f.terms.items()
                if i in a
            )
        return total

    def eliminated(self, equation: Element) -> Element:
        """Return a consequence of ``equation = 0`` without roots or reciprocals of the unknown."""
        for i, relation in reversed(self.relations):
            while self.generators[i].implicit and i in equation.generators():
                relation, equation = equation, relation.remainder(equation, i)
        return equation

    def reduced(self, f: Element) -> Element:
        """Return ``f`` times a series that is not zero, reduced by the relations."""
        for i, relation in reversed(self.relations):
            f = f.remainder(relation, i)
        return f

    def is_zero(self, f: Element) -> bool:
        """Say whether the relations show that ``f`` vanishes."""
        f = self.reduced(f)
        # A divisor such as sqrt((1-x)^2) + 1 - x is not zero, yet it may annihilate what is left.
        divisors = (y.argument for y in self.generators if y.kind == "inverse")
        return not self.reduced(prod(divisors, start=f))
