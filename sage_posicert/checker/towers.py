"""A formula in x as a polynomial in generators y, each with dy = slope df for its argument f."""

from __future__ import annotations

from itertools import product
from math import prod
from typing import Any

from .checks import Rejected
from .evaluating import evaluate, floor_of, plainest
from .formulas import Formula
from .polynomials import ONE, ZERO, Poly, n, poly, signs
from .reading import integer


class TowerElement:
    """Polynomials in x times monomials, which are sorted tuples of the numbers of generators."""

    def __init__(self, terms: Any = ()) -> None:
        total: dict[tuple[int, ...], Poly] = {}
        for monomial, p in terms:
            total[monomial] = total[monomial] + p if monomial in total else p
        self.terms = [(monomial, p) for monomial, p in total.items() if p]

    def __add__(self, other: TowerElement) -> TowerElement:
        return TowerElement(self.terms + other.terms)

    def __sub__(self, other: TowerElement) -> TowerElement:
        return self + other * -1

    def __mul__(self, other: Any) -> TowerElement:
        factors = other.terms if isinstance(other, TowerElement) else [((), other)]
        return TowerElement(
            (tuple(sorted(a + b)), p * q) for (a, p), (b, q) in product(self.terms, factors)
        )

    def generators(self) -> set[int]:
        return {i for monomial, _ in self.terms for i in monomial}

    def number(self) -> Poly | None:
        p = dict(self.terms).get((), ZERO)
        return None if self.generators() or p.degree > 0 else p

    def split(self, i: int) -> list[TowerElement]:
        """The coefficients of the powers of a generator."""
        powers: list[Any] = [[] for _ in range(1 + max([0, *(a.count(i) for a, _ in self.terms)]))]
        for a, p in self.terms:
            powers[a.count(i)].append((tuple(j for j in a if j != i), p))
        return [TowerElement(terms) for terms in powers]

    def remainder(self, divisor: TowerElement, i: int) -> TowerElement:
        """The pseudo-remainder by a polynomial in a generator."""
        rest, (*lower, lead) = self.split(i), divisor.split(i)
        monic = not (lead - TOWER_ONE).terms
        while len(rest) > len(lower):
            if (top := rest.pop()).terms:
                rest = rest if monic else [c * lead for c in rest]
                for k, c in enumerate(lower, len(rest) - len(lower)):
                    rest[k] -= top * c
        moved = (c * TowerElement([((i,) * k, ONE)]) for k, c in enumerate(rest))
        return TowerElement(term for c in moved for term in c.terms)


TOWER_ONE = TowerElement([((), ONE)])


class Tower:
    """The generators (kind, data, argument) of a formula in the series name(variable)."""

    def __init__(self, name: str, variable: str) -> None:
        self.name, self.variable = name, variable
        self.generators: list[tuple[str, Any, TowerElement]] = []
        self.slopes: dict[int, TowerElement] = {}
        self.relations: dict[int, TowerElement] = {}
        self.unknowns: list[int] = []
        self.implicit: set[int] = set()  # the generators that depend on the unknown series
        self._numbers: dict[Any, int] = {}

    def adjoin(self, kind: str, data: Any, f: TowerElement) -> tuple[int, TowerElement]:
        label = data
        if kind == "hypergeometric":
            label = str([[(c.parts, c.den) for c in cs] for cs in data[:2]]), data[2]
        key = kind, label, str(sorted((a, p.parts, p.den) for a, p in f.terms))
        i = self._numbers.setdefault(key, integer(len(self.generators), 0, 200))
        if i == len(self.generators):
            self.generators.append((kind, data, f))
            if kind == "unknown" or f.generators() & self.implicit:
                self.implicit.add(i)
        return i, TowerElement([((i,), ONE)])

    def unknown(self, order: int) -> TowerElement:
        i, y = self.adjoin("unknown", order, TowerElement())
        self.unknowns += [i] * (order == len(self.unknowns))
        return y

    def inverse(self, f: TowerElement) -> TowerElement:
        if c := f.number():
            return TOWER_ONE * (ONE / c)
        i, y = self.adjoin("inverse", None, f)
        self.slopes[i], self.relations[i] = y * y * -1, f * y - TOWER_ONE
        return y

    def power(self, f: TowerElement, exponent: TowerElement) -> TowerElement:
        r: Any = exponent.number()
        if r is None or isinstance(r := plainest(r), Poly):
            return self.exp(exponent * self.log(f))
        p, q = integer(r.numerator, -2000, 2000), integer(r.denominator, 1, 2000)
        factors = [f if p > 0 else self.inverse(f)] * abs(p // q) if p // q else []
        if q > 1:
            reciprocal = self.inverse(f)
            i, y = self.adjoin("root", q, f)
            self.slopes[i] = y * reciprocal * (ONE / q)
            self.relations[i] = TowerElement([((i,) * q, ONE)]) - f
            factors += [y] * (p % q)
        return prod(factors, start=TOWER_ONE)

    def exp(self, f: TowerElement) -> TowerElement:
        i, y = self.adjoin("exp", None, f)
        self.slopes[i] = y
        return y

    def log(self, f: TowerElement) -> TowerElement:
        slope = self.inverse(f)
        i, y = self.adjoin("log", None, f)
        self.slopes[i] = slope
        return y

    def hypergeometric(self, a: Any, b: Any, f: TowerElement) -> TowerElement:
        """Adjoin the theta^j F, from theta prod (theta + b - 1) F = z prod (theta + a) F."""
        if None in a + b or any(0 in signs(n + c, 0) for c in b):
            raise Rejected("a hypergeometric series is defined")
        left, right = prod((n + c - 1 for c in b), start=n), prod((n + c for c in a), start=ONE)
        order = max(len(a), len(b) + 1)
        *weights, lead = (TOWER_ONE * left[j] - f * right[j] for j in range(order + 1))
        reciprocal, unit = self.inverse(f), self.inverse(lead) * -1
        numbers, F = zip(*(self.adjoin("hypergeometric", (a, b, j), f) for j in range(order)))
        last = sum((c * y for c, y in zip(weights, F)), TowerElement()) * unit
        self.slopes |= {i: y * reciprocal for i, y in zip(numbers, [*F[1:], last])}
        return F[0]

    def value(self, f: Formula, point: dict[str, int]) -> TowerElement:
        op, *args = f
        x = None if self.variable in point else ("symbol", self.variable)
        if f == x:
            return TOWER_ONE * n
        if f == ("term", self.name, x):
            return self.unknown(0)
        if op == "hypergeometric" and args[0][0] == args[1][0] == "list":
            z = self.value(args[2], point)
            a, b = ([self.value(c, point).number() for c in cs[1:]] for cs in args[:2])
            return self.hypergeometric(a, b, z)
        inner = [(g, point) for g in args]
        if op in ("sum", "product"):
            low, high = (plainest(evaluate(g, point)) for g in args[1:3])
            first, op = -floor_of(-low), "add" if op == "sum" else "mul"
            steps = range(1 + integer(max(floor_of(high) - first, -1), -1, 2000))
            inner = [(args[3], {**point, args[0]: first + k}) for k in steps]
        operations: dict[str, Any] = {
            "add": lambda *parts: sum(parts, TowerElement()),
            "mul": lambda *parts: prod(parts, start=TOWER_ONE),
            "neg": lambda g: g * -1,
            "div": lambda g, h: g * self.inverse(h),
            "pow": self.power,
            "exp": self.exp,
            "log": self.log,
            "derivative": lambda g: self.derivative(g, {}),
        }
        if op not in operations:
            return TOWER_ONE * poly(evaluate(f, point))
        return operations[op](*(self.value(*pair) for pair in inner))

    def derivative(
        self, f: TowerElement, images: dict[int, Any], in_x: bool = True
    ) -> TowerElement:
        """Differentiate, given some images; unless in_x, x and the other unknowns are fixed."""
        terms = [(a, p.derivative()) for a, p in f.terms if in_x]
        for i in sorted(f.generators()):
            kind, data, argument = self.generators[i]
            if i not in images and kind == "unknown":
                images[i] = self.unknown(data + 1) if in_x else TowerElement()
            elif i not in images:
                images[i] = self.slopes[i] * self.derivative(argument, images, in_x)
            lowered = (
                (a[: a.index(i)] + a[a.index(i) + 1 :], p * a.count(i))
                for a, p in f.terms
                if i in a
            )
            terms += (images[i] * TowerElement(lowered)).terms
        return TowerElement(terms)
