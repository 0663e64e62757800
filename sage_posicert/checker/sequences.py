"""Sequences, and the proof that one equals a polynomial in the terms of others."""

from __future__ import annotations

from collections import Counter
from itertools import product
from math import comb, prod
from typing import Any

from .checks import LIMIT, Json, require
from .matrices import dot, times
from .polynomials import ONE, ZERO, Poly, n, poly, sign, signs
from .reading import integer, listed, number, polynomial, square
from .registry import ORIGINS


class Sequence:
    """
    From n = regular on, lead(n) U(n+1) = A(n) U(n), plus rhs(n) in the last coordinate.

    The state U(n) of a scalar sequence of order d is u(n), ..., u(n+d-1).
    """

    def __init__(self, data: Json, scalar: bool = True) -> None:
        self.data = data
        self.growth: Poly | None = None  # a hypothesis of the claim: u(n) = O(growth^n)
        self.vector = {"scalar": False, "vector": True}[data["type"]]
        scalar = scalar or "origin" in data or "growth" in data  # these say nothing of a vector
        require(not (scalar and self.vector), "the sequence is scalar")
        self.start = self.regular = integer(data["start"])
        self.values = [number(x) for x in listed(data["values"])]
        if self.vector:
            self.d = self.watched = integer(len(self.values), 1)
            self.lead, self.rhs, self.L = polynomial(data["denominator"]), ZERO, []
            self.rows = self.A = square(data["matrix"], self.d)
            require(0 not in signs(self.lead, self.start), "the matrix has no pole")
        else:
            self.L = [polynomial(p) for p in listed(data["coefficients"])]
            self.d, self.watched, self.lead = len(self.L) - 1, 1, self.L[-1]
            self.rhs, self.rows = polynomial(data["rhs"]), [[-p for p in self.L[:-1]]]
            above = range(1, self.d)
            self.A = [[self.lead * int(j == i) for j in range(self.d)] for i in above] + self.rows
            first = self.regular = integer(data["valid_from"], self.start)
            given = self.start + len(self.values) - self.d
            require(first <= given and 0 not in signs(self.lead, given), "the values are enough")
            for k in range(first, given):
                window = self.values[k - self.start :]
                require(not dot((p(k) for p in self.L), window) - self.rhs(k), "the values fit")
                self.regular = self.regular if sign(self.lead(k)) else k + 1
        self.constant = not (self.vector or self.rhs or any(p.degree > 0 for p in self.L))
        self._first = self._last = (
            self.regular,
            self.values[self.regular - self.start :][: self.d],
            ONE,
        )

    def state(self, k: int) -> tuple[list[Poly], Poly]:
        """Return U(k) as a vector and a positive number by which to divide it."""
        integer(k, self.regular, 2 * LIMIT)
        i, U, scale = self._last if self._last[0] <= k else self._first
        for j in range(i, k if self.d else i):
            lead, extra = self.lead(j), self.rhs(j) * scale
            new = [(dot((p(j) for p in row), U) + extra) / lead for row in self.rows]
            U = U[len(new) :] + new
            if (den := prod({x.den for x in new})) > 1:
                U, scale = [x * den for x in U], scale * den
        self._last = k, U, scale
        return U, scale

    def term(self, k: int, coordinate: int = 0, exact: bool = True) -> Poly:
        """The term, or a positive multiple of it."""
        require(k >= self.start, "the terms exist")
        if not self.vector and k < self.start + len(self.values):
            return self.values[k - self.start]
        if not self.d:
            return self.rhs(k) / self.lead(k)
        U, scale = self.state(k)
        return U[coordinate] / scale if exact else U[coordinate]

    def sign(self, k: int) -> int:
        return min(sign(self.term(k, i, exact=False)) for i in range(self.watched))

    def generic(self, stride: int, base: int, last: int) -> tuple[dict[Any, list[Poly]], Poly]:
        """
        Write the terms up to stride n + base + last in U(stride n + base) and 1, over one
        polynomial.
        """
        d, size, den = self.d, self.watched, ONE
        forms = [[poly(int(i == j)) for j in range(d + 1)] for i in range(d)]
        for k in range(last if self.vector else last + 1 - d):
            index = n * stride + base + k
            lead, state = self.lead(index), forms[len(forms) - d :]
            new = times([[p(index) for p in row] for row in self.rows], state) if d else [[ZERO]]
            new[-1][-1] += self.rhs(index) * den
            forms, den = [[p and p * lead for p in form] for form in forms] + new, den * lead
        return {divmod(i, size): form for i, form in enumerate(forms)}, den


Term = tuple[Poly, list[tuple[Sequence, int, int]]]  # c(n) times factors (u, offset, coordinate)


def require_equal(w: Sequence, terms: list[Term], what: str, stride: int = 1) -> None:
    """
    Require that w(n) is the sum of the terms, whose factors are taken at stride n + offset.

    Both sides satisfy one recurrence, so the first values decide. It is that of w, by an identity
    in the states; or with constant coefficients, one whose order is at most the number of
    monomials.
    """
    factors = [f for _, fs in terms for f in fs]
    require(not w.rhs, what)
    end = max(w.regular, *(-((k - u.regular) // stride) for u, k, _ in factors)) + w.d
    counts = [Counter(u for u, _, _ in fs) for _, fs in terms]
    if w.constant and all(u.constant for u, _, _ in factors):
        for (c, _), count in zip(terms, counts):
            end += (c.degree + 1) * prod(comb(u.d + k - 1, k) for u, k in count.items())
    else:
        base, forms, dens = {}, {}, {}
        for u in {u for u, _, _ in factors}:
            offsets = [k for v, k, _ in factors if v is u]
            base[u] = min(offsets)
            forms[u], dens[u] = u.generic(stride, base[u], max(offsets) - base[u] + stride * w.d)
        total: dict[Any, Poly] = {}
        for (i, q), ((c, fs), count) in product(enumerate(w.L), zip(terms, counts)):
            c = (
                q
                * c.shift(i)
                * prod(dens[u] ** (max(m[u] for m in counts) - count[u]) for u in dens)
            )
            rows = [
                [((id(u), j) if j < u.d else (), p) for j, p in enumerate(form) if p]
                for u, k, coordinate in fs
                for form in [forms[u][stride * i + k - base[u], coordinate]]
            ]
            for choice in product(*rows):
                monomial = tuple(sorted(name for name, _ in choice if name))
                total[monomial] = total.get(monomial, ZERO) + prod((p for _, p in choice), start=c)
        require(not any(total.values()), what)
    indices = range(w.start, end)
    values = {f: [f[0].term(stride * k + f[1], f[2]) for k in indices] for f in set(factors)}
    for i, k in enumerate(indices):
        value = sum(prod((values[f][i] for f in fs), start=c(k)) for c, fs in terms)
        require(not w.term(k) - value, what)


def combination(u: Sequence, *coefficients: Poly) -> list[Term]:
    return [(c, [(u, k, 0)]) for k, c in enumerate(coefficients)]


def given(data: Json, scalar: bool = True) -> Sequence:
    """Return a sequence of the claim, after checking that it is what its origin defines."""
    u = Sequence(data, scalar)
    if "origin" in data:
        ORIGINS[data["origin"]["type"]](data["origin"], u)
    return u


def claimed(data: Json, scalar: bool = True) -> Sequence:
    """The same, with the hypothesis on its growth if it has one."""
    u = given(data, scalar)
    u.growth = number(data["growth"]) if "growth" in data else None
    return u


def require_no_hypothesis(data: Json) -> None:
    """Only the sequences of the claim may have one."""
    if isinstance(data, dict) and data.get("type") == "scalar":
        require("growth" not in data, "no sequence in the proof has a hypothesis of its own")
    elif isinstance(data, (dict, list)):
        for item in data.values() if isinstance(data, dict) else data:
            require_no_hypothesis(item)
