r"""
Zeilberger's algorithm, as linear algebra over `\QQ(n)`.

The shifts of a term in `n` are polynomials `P_i(k)` times one term `T`, whose quotient
`T(k+1)/T(k) = A(k)/B(k)` is in Gosper's form. Then `P T` is the difference of `B(k-1) Y(k) T(k)`
just if `P` is the *image* `A(k) Y(k+1) - B(k-1) Y(k)` of `Y`. The `P_i` are reduced modulo the
images, and the first relation among the remainders is the telescoper.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from ..kernel.fields import ring
from ..kernel.hypergeometric import (
    COLUMN,
    PLANE,
    ROW,
    Bivariate,
    Factor,
    Product,
    added,
    common_factors,
    expanded,
    horner,
)
from ..kernel.lemmas.telescoping import Antidifference
from ..kernel.polynomials import shifted, without_common_factor
from ..kernel.summation import MAX_OFFSET, Summation
from ..runtime.deadline import tick
from ..runtime.sagemath import QQ, Number, Poly
from .closure import first_relation
from .interpolating import only_relation
from .refusals import NotPFinite
from .writing import rational_formula

MAX_TELESCOPER = 64  # its order
_INTERPOLATED = 5  # the order from which that is faster than elimination
_GENERIC = QQ(1_000_003)  # the value of n at which the order is found

Atom = tuple[Number | None, Poly]  # q(k + s n) for a monic irreducible q; q(n) if s is None
Atoms = Mapping[Atom, int]


def _atoms(factors: Mapping[Factor, int]) -> tuple[Number, dict[Atom, int]]:
    """Return a product as a number times irreducible factors."""
    unit, atoms, x = QQ.one(), Counter[Atom](), ring(QQ).gen()
    for (coefficients, (a, b, c)), e in factors.items():
        q = horner(coefficients, (b or a) * x + c)
        unit *= q.leading_coefficient() ** e
        for f, multiplicity in q.factor() if q.degree() > 1 else [(q, 1)]:
            atoms[a / b if b else None, f.monic()] += e * multiplicity
    return unit, added(atoms, {})


def _moved(atoms: Atoms, h: int) -> dict[Atom, int]:
    """Put `k + h` for `k`."""
    return {(s, q if s is None else shifted(q, h)): e for (s, q), e in atoms.items()}


def _multiplied(atoms: Atoms, n: Poly) -> Bivariate:
    total = PLANE.one()
    for (s, q), e in atoms.items():
        tick()
        total *= horner(q.list(), n if s is None else PLANE([s * n, 1])) ** e
    return total


class _Reduction:
    """The shifts of ``F`` up to ``order``, where ``n`` is the variable or a constant polynomial."""

    def __init__(self, F: Product, order: int, n: Poly) -> None:
        H = replace(F.core(), factors={f: e for f, e in F.factors.items() if e < 0})
        top = Product(F.polynomial * expanded(F.factors))
        shifts = [H.after(ROW.plus(i), COLUMN) for i in range(order + 1)]
        now, then = shifts[0], H.after(ROW, COLUMN.plus(1))
        common = common_factors(shifts)
        unit, below = _atoms(added(common, now.factors, -1))  # the common term over H
        scale, ratio = _atoms(added(then.factors, now.factors, -1))
        scale *= then.polynomial[0][0] / now.polynomial[0][0]
        ratio = added(added(ratio, _moved(below, 1)), below, -1)
        ratio, hidden = self._gosper(ratio)
        B = _moved({atom: -e for atom, e in ratio.items() if e < 0}, -1)
        self.scale, own = _atoms(H.factors)
        self.factor = added(added(below, hidden, -1), added(B, own))  # G = Y scale factor core
        self._A = _multiplied({atom: e for atom, e in ratio.items() if e > 0}, n) * scale
        self._B = _multiplied(B, n)
        self._n, self._hidden = n, _multiplied(hidden, n)
        self._unit = unit / now.polynomial[0][0]
        self._shifts = [(t, added(t.factors, common, -1)) for t in shifts]
        self._top, self._images = top, [self._A - self._B]
        self._up = self._A
        # The image of k^j has the degree j + delta, but for at most one j.
        A, B, d = self._A, self._B, max(self._A.degree(), self._B.degree())
        self._delta, self._odd = d - (A[d] == B[d]), -1
        if A[d] == B[d]:
            j = (B[d - 1] - A[d - 1] if d else A[0] * 0) * ~A[d][0]
            if j.degree() < 1 and j[0].denominator() == 1 and 0 <= j[0] <= MAX_OFFSET:
                self._odd = int(j[0])

    @staticmethod
    def _gosper(ratio: dict[Atom, int]) -> tuple[dict[Atom, int], dict[Atom, int]]:
        """Take a polynomial out of a term, so that no factor above is a shift of one below."""
        hidden: dict[Atom, int] = {}
        for (s, f), (t, g) in product(list(ratio), repeat=2):
            e = min(ratio.get((s, f), 0), -ratio.get((t, g), 0))
            if e > 0 and s == t and (d := f.degree()) == g.degree():
                h = (f[d - 1] - g[d - 1]) / d
                if h > 0 and h.denominator() == 1 and shifted(g, h) == f:
                    ratio = added(ratio, {(s, f): -e, (s, g): e})
                    hidden = added(hidden, {(s, shifted(g, j)): e for j in range(int(h))})
        return ratio, hidden

    def shift(self, i: int) -> Bivariate:
        """Return `P_i`."""
        t, factors = self._shifts[i]
        unit, atoms = _atoms(factors)
        top = PLANE(self._top.after(ROW.plus(i), COLUMN).polynomial)
        top = PLANE([p(self._n) for p in top.list()])
        return (
            top
            * self._hidden
            * _multiplied(atoms, self._n)
            * (unit * t.polynomial[0][0] * self._unit)
        )

    def _image(self, j: int) -> Bivariate:
        while len(self._images) <= j:
            self._up *= PLANE([1, 1])
            self._images.append(self._up - self._B.shift(len(self._images)))
        return self._images[j]

    def reduced(self, P: Bivariate) -> tuple[Poly, Bivariate, Bivariate]:
        """Return `c, Y, R` with `c P = A(k) Y(k+1) - B(k-1) Y(k) + R`, where `R` is reduced."""
        c, rest = ring(QQ).one(), P.list()
        Y = [c * 0] * max(0, len(rest) - self._delta)
        for j in reversed(range(len(Y))):
            if j != self._odd and j + self._delta >= 0 and (top := rest[j + self._delta]):
                tick()
                image = self._image(j).list()
                if (lead := image[j + self._delta]).degree() > 0:
                    lead, top = without_common_factor([lead, top])
                    c, rest, Y = c * lead, [p * lead for p in rest], [p * lead for p in Y]
                else:
                    top = top * ~lead[0]
                Y[j] = top
                rest[: len(image)] = [p - top * q for p, q in zip(rest, image)]
        return c, PLANE(Y), PLANE(rest)

    def exception(self) -> Iterator[tuple[Bivariate, Bivariate]]:
        """Yield `Y, R` for the one remainder `R` that is the image of some `-Y`, if any."""
        if self._odd >= 0:
            c, Y, R = self.reduced(self._image(self._odd))
            if R:
                yield Y - PLANE(c).shift(self._odd), R


def _solve(
    products: Sequence[Product], order: int, n: Poly
) -> tuple[list[Poly], list[Bivariate], list[_Reduction]] | None:
    """Return the least telescoper of at most this order, and each `Y`."""
    reductions = [_Reduction(F, order, n) for F in products]
    zero = PLANE.zero()
    rows: list[tuple[Poly, list[Bivariate]]] = []

    def remainders() -> Iterator[dict[Any, Poly]]:
        for t, reduction in enumerate(reductions):
            for Y, R in reduction.exception():
                rows.append((n * 0, [Y if s == t else zero for s in range(len(products))]))
                yield {(t, j): p for j, p in enumerate(R.list())}
        for i in range(order + 1):
            parts = [reduction.reduced(reduction.shift(i)) for reduction in reductions]
            c = ring(QQ).one()
            for scale, _, _ in parts:
                c = c.lcm(scale)
            rows.append((c, [Y * (c // scale) for scale, Y, _ in parts]))
            yield {
                (t, j): p * (c // scale)
                for t, (scale, _, R) in enumerate(parts)
                for j, p in enumerate(R.list())
            }

    large = n.degree() > 0 and order >= _INTERPOLATED
    vectors = list(remainders()) if large else []
    try:
        relation = (large and only_relation(vectors)) or first_relation(vectors or remainders(), QQ)
    except ValueError:
        return None
    L = [x * c for x, (c, _) in zip(relation, rows) if c]
    Ys = [sum((Y[t] * x for x, (_, Y) in zip(relation, rows)), zero) for t in range(len(products))]
    return L, Ys, reductions


def zeilberger(summation: Summation) -> tuple[list[Poly], list[Antidifference]]:
    """Return a telescoper of the least order for all terms of a summand, and their certificates."""
    products, order = summation.products, 1
    while not (found := _solve(products, order, ring(QQ)(_GENERIC))):
        if order >= MAX_TELESCOPER:
            raise NotPFinite(f"the sum has no telescoper up to the limit of order {MAX_TELESCOPER}")
        order = min(order + 1 + order // 2, MAX_TELESCOPER)
    order = len(found[0]) - 1
    while not (found := _solve(products, order, ring(QQ).gen())):
        order += 1
    L, Ys, reductions = found
    certificate = []
    for Y, reduction in zip(Ys, reductions):
        atoms = reduction.factor.items() if Y else ()
        powers = [(_multiplied({atom: 1}, ring(QQ).gen()), e) for atom, e in atoms]
        unit, Q = rational_formula(powers, summation.variable, summation.index)
        certificate.append((Y * (unit * reduction.scale), Q))
    flat = [*L, *(p for Y, _ in certificate for p in Y.list())]
    divisor = L[-1] // without_common_factor(flat)[len(L) - 1]
    divisor *= (L[-1].leading_coefficient() / divisor.leading_coefficient()).sign()
    return [p // divisor for p in L], [
        (tuple(p // divisor for p in Y.list()), Q) for Y, Q in certificate
    ]
