r"""
Hypergeometric terms in `n` and `k`, and the test that a sum of them vanishes.

Let `g(z) = \Gamma(z)`, but at a pole let it be the residue: `g(-j) = (-1)^j/j!`. Then `g` has no
zero and no pole, `g(0) = g(1) = 1`, and `g(z+1) = z g(z)` for `z \ne 0`. So the usual rules for
shifts hold as long as no argument passes from `z \le 0` to `z > 0`.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ..runtime.deadline import tick
from ..runtime.sagemath import QQ, Number, PolynomialRing
from .fields import ring

PLANE = PolynomialRing(ring(QQ), "k")
Bivariate = Any  # an element of PLANE, or of its base ring


class Form(NamedTuple):
    """The function `a n + b k + c`, with coefficients in `\\QQ`."""

    a: Number
    b: Number
    c: Number

    def at(self, n: Any, k: Any = 0) -> Any:
        """Return the value."""
        return self.a * n + self.b * k + self.c

    def plus(self, c: Any) -> Form:
        """Add a number."""
        return Form(self.a, self.b, self.c + c)

    def minus(self, other: Form) -> Form:
        """Subtract a form."""
        return Form(self.a - other.a, self.b - other.b, self.c - other.c)

    def after(self, n: Form, k: Form) -> Form:
        """Put forms in the place of the variables."""
        return Form(self.a * n.a + self.b * k.a, self.a * n.b + self.b * k.b, self.at(n.c, k.c))

    def polynomial(self) -> Bivariate:
        """Return the form as a polynomial; without `k`, as one in `n` alone."""
        free = ring(QQ)([self.c, self.a])
        return PLANE([free, self.b]) if self.b else free


def affine(a: Any, b: Any, c: Any) -> Form:
    """Return `a n + b k + c`."""
    return Form(QQ(a), QQ(b), QQ(c))


ROW, COLUMN, ORIGIN = affine(1, 0, 0), affine(0, 1, 0), affine(0, 0, 0)
LINEAR = (QQ(0), QQ(1))
Factor = tuple[tuple[Number, ...], Form]  # a polynomial by its coefficients, taken at a form


def horner(coefficients: Iterable[Any], x: Any) -> Any:
    """Return the value at ``x`` of the polynomial with these coefficients."""
    total = ring(QQ).zero() if x.parent() is not QQ else QQ.zero()
    for c in reversed(list(coefficients)):
        total = total * x + c
    return total


def added(first: Mapping[Any, int], second: Mapping[Any, int], times: int = 1) -> dict[Any, int]:
    """Return the exponents of a product, ``times`` being that of the second factor."""
    total = {x: first.get(x, 0) + times * second.get(x, 0) for x in {**first, **second}}
    return {x: e for x, e in total.items() if e}


def expanded(factors: Mapping[Factor, int]) -> Bivariate:
    """Return the product of the factors that have a positive exponent."""
    total = ring(QQ).one()
    for (q, form), e in factors.items():
        if e > 0:
            tick()
            total *= (form.polynomial() if q == LINEAR else horner(q, form.polynomial())) ** e
    return total


@dataclass(frozen=True)
class Product:
    """
    A ``polynomial`` times `x^n y^k` for the ``bases``, times powers of ``factors`` and of values
    of `g`. It is zero where a binomial in ``zeros`` is.
    """

    polynomial: Bivariate
    factors: Mapping[Factor, int] = field(default_factory=dict)
    gammas: Mapping[Form, int] = field(default_factory=dict)
    bases: tuple[Number, Number] = (QQ(1), QQ(1))
    zeros: frozenset[tuple[Form, Form]] = frozenset()

    @property
    def kind(self) -> Any:
        """What is the same for products whose quotient is plainly a rational function."""
        return self.bases, frozenset(self.gammas.items()), self.zeros

    def times(self, other: Product) -> Product:
        """Return the product."""
        (x, y), (v, w) = self.bases, other.bases
        return Product(
            self.polynomial * other.polynomial,
            added(self.factors, other.factors),
            added(self.gammas, other.gammas),
            (x * v, y * w),
            self.zeros | other.zeros,
        )

    def scaled(self, p: Bivariate) -> Product:
        """Multiply by a polynomial."""
        return replace(self, polynomial=self.polynomial * p)

    def core(self) -> Product:
        """Return the product without its rational part."""
        return replace(self, polynomial=ring(QQ).one(), factors={})

    def is_cut(self, n: int, k: int) -> bool:
        """Say whether one of the binomials is zero at this point."""
        values = ((x.at(n, k), j.at(n, k)) for x, j in self.zeros)
        return any(j < 0 or (x.denominator() == 1 and 0 <= x < j) for x, j in values)

    def after(self, n: Form, k: Form) -> Product:
        """
        Put forms with integer coefficients in the place of the variables, and forget the zeros.

        The arguments of `g` are shifted until their constant terms lie in `[0, 1)`.
        """
        tick()
        x, y = self.bases
        unit = x ** int(n.c) * y ** int(k.c)
        pending = [(q, form.after(n, k), e) for (q, form), e in self.factors.items()]
        gammas: Counter[Form] = Counter()
        for form, e in self.gammas.items():
            z = form.after(n, k)
            whole = z.c.floor()
            gammas[z := z.plus(-whole)] += e
            steps = (z.plus(t) for t in range(min(0, whole), max(0, whole)))
            pending += [(LINEAR, step, e if whole > 0 else -e) for step in steps if any(step)]
        factors: Counter[Factor] = Counter()
        for q, form, e in pending:
            if not (lead := form.b or form.a):
                unit *= horner(q, form.c) ** e
            elif q == LINEAR:
                unit *= lead**e
                factors[q, Form(form.a / lead, form.b / lead, form.c / lead)] += e
            else:
                factors[q, form] += e
        rows = [p if n == ROW else p(n.polynomial()) for p in PLANE(self.polynomial).list()]
        return Product(
            horner(rows, k.polynomial()) * unit,
            added(factors, {}),
            {z: e for z, e in gammas.items() if e and any(z)},
            (x ** int(n.a) * y ** int(k.a), x ** int(n.b) * y ** int(k.b)),
        )


def common_factors(products: list[Product]) -> dict[Factor, int]:
    """Return each factor with the least exponent that it has in the products."""
    factors = dict.fromkeys(factor for t in products for factor in t.factors)
    return added({f: min(t.factors.get(f, 0) for t in products) for f in factors}, {})


def collected(products: Iterable[Product]) -> list[Product]:
    """Add up the products of each kind, and return the sums that are not zero."""
    kinds: dict[Any, list[Product]] = {}
    for t in products:
        if t.polynomial:
            kinds.setdefault(t.kind, []).append(t)
    sums = []
    for similar in kinds.values():
        common = common_factors(similar)
        total = sum(t.polynomial * expanded(added(t.factors, common, -1)) for t in similar)
        if total:
            sums.append(replace(similar[0], polynomial=total, factors=common))
    return sums
