#!/usr/bin/env python3
"""
Check a positivity certificate (format "posicert", version 1).

    python3 checker.py certificate.json

It prints the claim, and exits with 0 if the certificate proves it, 1 if not, and 2 if the file is
malformed. It needs Python 3.9 and nothing else, and computes with integers alone. Each function in
the last part tests the hypotheses of one lemma, which its docstring states.

Copyright the sage-posicert developers. Licence: GPL-2.0-or-later.
"""

from __future__ import annotations

import json
import re
import sys
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import product, zip_longest
from math import comb, factorial, gcd, prod
from typing import Any

Json = Any
Ints = list[int]  # a polynomial with integer coefficients, the constant first
LIMIT = 10**7  # on every index


class Rejected(Exception):
    """A hypothesis does not hold."""


def require(condition: Any, what: str) -> None:
    if not condition:
        raise Rejected(what)


# 1. Polynomials in n over Q(alpha). A number is a constant polynomial.


class Field:
    """alpha is the root of the monic polynomial f that lies between low and high."""

    f: Ints = [0, 1]
    low = high = Fraction(0)


def add(a: Ints, b: Ints, c: int = 1) -> Ints:
    total = [x + c * y for x, y in zip_longest(a, b, fillvalue=0)]
    while total and not total[-1]:
        total.pop()
    return total


def horner(a: Any, x: Any) -> Any:
    total = 0
    for c in reversed(a):
        total = total * x + c
    return total


def pack(a: Ints, bits: int) -> int:
    """The value of a at 2^bits."""
    half = len(a) // 2
    return pack(a[:half], bits) + (pack(a[half:], bits) << bits * half) if half else sum(a)


def unpack(x: int, bits: int, count: int) -> Ints:
    """The digits of x in base 2^bits, each of the least absolute value."""
    if count == 1:
        return [x]
    size = bits * (count // 2)
    high = (x + (1 << size - 1)) >> size
    return unpack(x - (high << size), bits, count // 2) + unpack(high, bits, count - count // 2)


def height(a: Ints) -> int:
    return max(map(int.bit_length, a), default=0) + len(a).bit_length() + 2


def multiply(a: Ints, b: Ints) -> Ints:
    if min(len(a), len(b)) > 6:
        bits = height(a) + height(b)
        return unpack(pack(a, bits) * pack(b, bits), bits, len(a) + len(b) - 1)
    total = [0] * (len(a) + len(b) - 1) if a and b else []
    for (i, x), (j, y) in product(enumerate(a), enumerate(b)):
        total[i + j] += x * y
    return total


class Poly:
    """The sum of parts[j](n) alpha^j, over the positive integer den."""

    def __init__(self, parts: list[Ints], den: int = 1) -> None:
        self.parts = parts = [add(a, []) if a and not a[-1] else a for a in parts]
        while len(parts) >= len(Field.f) or (parts and not parts[-1]):
            top = parts.pop()
            for j, c in enumerate(Field.f[:-1] if top else (), len(parts) + 1 - len(Field.f)):
                parts[j] = add(parts[j], top, -c)
        common = gcd(den, *(x for a in parts for x in a)) if den > 1 else 1
        if common > 1:
            self.parts = [[x // common for x in a] for a in parts]
        self.den, self.degree = den // common, max(map(len, parts), default=0) - 1

    def __bool__(self) -> bool:
        return bool(self.parts)

    def __add__(self, other: Any, c: int = 1) -> Poly:
        other = poly(other)
        common = gcd(self.den, other.den)
        x, y = other.den // common, self.den // common
        mine = self.parts if x == 1 else [[x * k for k in a] for a in self.parts]
        pairs: Any = zip_longest(mine, other.parts, fillvalue=[])
        return Poly([add(a, b, c * y) for a, b in pairs], self.den * x)

    def __sub__(self, other: Any) -> Poly:
        return self.__add__(other, -1)

    def __mul__(self, other: Any) -> Poly:
        other = poly(other)
        parts: list[Ints] = [[] for _ in (*self.parts, *other.parts[1:])]
        for (i, a), (j, b) in product(enumerate(self.parts), enumerate(other.parts)):
            parts[i + j] = add(parts[i + j], multiply(a, b)) if parts[i + j] else multiply(a, b)
        return Poly(parts, self.den * other.den)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Poly:
        return self * -1

    def __pow__(self, k: int) -> Poly:
        return (self * self) ** (k // 2) * (self if k % 2 else 1) if k > 1 else [ONE, self][k]

    def __truediv__(self, x: Any) -> Poly:
        """Divide by a number."""
        x, e = poly(x), len(Field.f) - 1
        require(x, "no divisor is zero")
        if len(x.parts) == 1:
            return self * Fraction(x.den, x.parts[0][0])
        rows = [x * Poly([[]] * j + [[1]]) for j in range(e)]
        first = inverse([[Poly(y.parts[j : j + 1], y.den) for j in range(e)] for y in rows])[0]
        return self * sum(c * Poly([[]] * j + [[1]]) for j, c in enumerate(first))

    def __getitem__(self, k: int) -> Poly:
        return Poly([a[k : k + 1] for a in self.parts] if k >= 0 else [], self.den)

    def __call__(self, x: Any) -> Poly:
        if isinstance(x, int):
            return Poly([[horner(a, x)] for a in self.parts], self.den)
        return poly(horner(self.list(), x))

    def list(self) -> Any:
        return [self[k] for k in range(self.degree + 1)]

    def shift(self, k: int) -> Poly:
        """p(n + k)."""
        parts = [a[:] for a in self.parts]
        for a in parts if k else ():
            for i in range(len(a)):
                for j in reversed(range(i, len(a) - 1)):
                    a[j] += k * a[j + 1]
        return Poly(parts, self.den)

    def derivative(self) -> Poly:
        return Poly([[k * c for k, c in enumerate(a)][1:] for a in self.parts], self.den)

    def valuation(self) -> int:
        return next(k for k, c in enumerate(self.list()) if sign(c))


def poly(x: Any) -> Poly:
    return x if isinstance(x, Poly) else Poly([[x.numerator]], x.denominator)


ZERO, ONE, n = Poly([]), Poly([[1]]), Poly([[0, 1]])
Table = list[list[Poly]]


def enclose(x: Poly, bits: int) -> tuple[Fraction, Fraction]:
    """
    A centre and a radius, of at most 2^-bits times the centre, between which the number x lies.
    """
    c = [a[0] if a else 0 for a in x.parts]
    while True:
        slope = [k * abs(y) for k, y in enumerate(c)][1:]
        error = horner(slope, max(abs(Field.low), abs(Field.high))) * (Field.high - Field.low)
        centre = Fraction(horner(c, Field.low) if slope else sum(c))
        if error * 2**bits <= abs(centre):
            return centre / x.den, error / x.den
        # By Liouville's bound, a number that is still not told from 0 is 0 in disguise.
        known, e = int(1 / (Field.high - Field.low)).bit_length(), len(Field.f)
        if known > bits + e * (height(c) + e * height(Field.f)):
            raise ValueError("the polynomial of the field must be irreducible")
        below = horner(Field.f, Field.low) < 0
        for _ in range(known // 2 + 16):
            middle = (Field.low + Field.high) / 2
            if (horner(Field.f, middle) < 0) == below:
                Field.low = middle
            else:
                Field.high = middle


def sign(x: Poly) -> int:
    value = enclose(x, 1)[0] if len(x.parts) > 1 else x.parts[0][0] if x else 0
    return (value > 0) - (value < 0)


def signs(p: Poly, N: int, end: int | None = None) -> set[int]:
    """
    The signs of p at the integers from N on, and before end; by Descartes' rule and bisection.
    """
    moved = test = p.shift(N)
    if end == N + 1 or p.degree < 1:
        return {sign(moved[0])}
    if end is not None:
        scaled = [c * (end - N) ** k for k, c in enumerate(moved.list())]
        test = poly(horner(scaled[::-1], n)).shift(1)
    if sign(moved[0]) and not {sign(c) for c in test.list()} >= {-1, 1}:
        return {sign(moved[0])}
    middle = N + abs(N) + 1 if end is None else (N + end) // 2
    return signs(p, N, middle) | signs(p, middle, end)


def times(A: Table, B: Table) -> Table:
    return [[dot(row, column) for column in zip(*B)] for row in A]


def dot(a: Any, b: Any) -> Poly:
    return sum((x * y for x, y in zip(a, b) if x and y), ZERO)


def congruent(S: Table, W: Table) -> Table:
    return times([list(column) for column in zip(*W)], times(S, W))


def inverse(A: Table) -> Table:
    d = len(A)
    rows = [row + [poly(int(i == j)) for j in range(d)] for i, row in enumerate(A)]
    for i in range(d):
        rows[i:] = sorted(rows[i:], key=lambda row: not row[i])
        unit = ONE / rows[i][i]
        pivot = [x * unit for x in rows[i]]
        rows = [[x - row[i] * y for x, y in zip(row, pivot)] if row[i] else row for row in rows]
        rows[i] = pivot
    return [row[d:] for row in rows]


def is_positive(S: Table, definite: bool) -> bool:
    """Whether a symmetric matrix of numbers is positive semidefinite, or definite."""
    kept = [i for i, row in enumerate(S) if definite or any(row)]
    S = [[S[i][j] for j in kept] for i in kept]
    for bits in (64, 256, 1024) if all(sign(row[i]) > 0 for i, row in enumerate(S)) else ():
        # Scale the diagonal to about 2^bits, round, and subtract more than the rounding can add.
        sizes = [enclose(row[i], 1)[0] for i, row in enumerate(S)]
        logs = [(x.numerator.bit_length() - x.denominator.bit_length()) // 2 for x in sizes]
        M: list[Any] = []
        error = 0
        for i, row in enumerate(S):
            scales = [Fraction(2) ** (bits - logs[i] - log) for log in logs[: i + 1]]
            balls = [[y * s for y in enclose(x, bits + 4)] for x, s in zip(row, scales)]
            M.append([round(centre) for centre, _ in balls])
            error = max(error, *(int(radius) + 2 for _, radius in balls))
        for line in M:
            line[-1] -= error * len(M)
        previous = 1
        while M and M[-1][-1] > 0:  # Bareiss: the pivots are the principal minors
            *last, pivot = M.pop()
            M = [
                [(x * pivot - a * b) // previous for x, b in zip(r, last)] for r, a in zip(M, last)
            ]
            previous = pivot
        if not M:
            return True
    while S:
        *column, corner = S.pop()
        if sign(corner) < 0 or (not sign(corner) and (definite or any(column))):
            return False
        ratios = [x / corner for x in column] if corner else column
        S = [[x - a * b for x, b in zip(row, column)] for row, a in zip(S, ratios)]
    return True


# 2. Reading.


def integer(x: Json, low: int = -LIMIT, high: int = LIMIT) -> int:
    if type(x) is not int or not low <= x <= high:
        raise ValueError(f"expected an integer from {low} to {high}")
    return x


def listed(x: Json) -> Any:
    if type(x) is not list:
        raise ValueError("expected a list")
    return x


def rational(x: Json) -> Fraction:
    if not re.fullmatch(r"-?[0-9]+(/[1-9][0-9]*)?", x):
        raise ValueError("expected a rational number")
    return Fraction(x)


def number(x: Json) -> Poly:
    if isinstance(x, str):
        return poly(rational(x))
    if len(listed(x)) != len(Field.f) - 1:
        raise ValueError("a number has the wrong number of coordinates")
    return poly(horner([poly(rational(c)) for c in x], Poly([[], [1]])))


def polynomial(x: Json) -> Poly:
    return poly(horner([number(c) for c in listed(x)], n))


def square(x: Json, d: int, read: Any = polynomial) -> Table:
    require([len(listed(row)) for row in listed(x)] == [d] * d, f"the matrix has size {d}")
    return [[read(entry) for entry in row] for row in x]


def read_field(data: Json) -> None:
    Field.f, Field.low, Field.high = [0, 1], Fraction(0), Fraction(0)
    if data is None:
        return
    f = [rational(c) for c in listed(data["polynomial"])]
    low, high = (rational(c) for c in listed(data["interval"]))
    if f[-1] != 1 or len(f) < 3 or any(c.denominator > 1 for c in f):
        raise ValueError("the polynomial of the field must be monic, integral and not linear")
    chain = [f, [k * c for k, c in enumerate(f)][1:]]  # Sturm's
    while rest := chain[-2] if len(chain[-1]) > 1 else []:
        while len(rest) >= len(last := chain[-1]):
            moved: Any = [0] * (len(rest) - len(last)) + last
            rest = add(rest, moved, -rest[-1] / last[-1])  # type: ignore[arg-type, assignment]
        chain.append([-c for c in rest])
    values = [[y > 0 for p in chain if (y := horner(p, x))] for x in (low, high)]
    changes = [sum(a != b for a, b in zip(row, row[1:])) for row in values]
    if changes[0] - changes[1] != 1 or horner(f, low) * horner(f, high) >= 0:
        raise ValueError("the interval must hold one root of the polynomial")
    Field.f, Field.low, Field.high = [int(c) for c in f], low, high


# 3. Sequences.


class Sequence:
    """
    From n = regular on, lead(n) U(n+1) = A(n) U(n), plus rhs(n) in the last coordinate.

    The state U(n) of a scalar sequence of order d is u(n), ..., u(n+d-1).
    """

    def __init__(self, data: Json, scalar: bool = True) -> None:
        self.vector = {"scalar": False, "vector": True}[data["type"]]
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


# 4. The lemmas. Each returns N, and the signs that the terms can have from N on.

Tail = tuple[int, set[int]]


def check(node: Json, u: Sequence, depth: int) -> Tail:
    integer(depth, 0, 32)
    leaves = {"zero-tail": zero_tail, "same-signs": same_signs}
    leaves |= {"polyhedral-cone": polyhedral_cone, "quadratic-cone": quadratic_cone}
    if node["type"] in leaves:
        N = integer(node["N"])
        require(not u.rhs and N >= u.regular, "U(n+1) = A(n) U(n) from N on")
        return N, leaves[node["type"]](node, u, N)
    require(u.vector == (node["type"] == "coordinates"), "the step suits the kind of sequence")

    def part(data: Json) -> tuple[Sequence, int, set[int]]:
        w = Sequence(data["w"])
        return w, *check(data["proof"], w, depth + 1)

    nodes = [homogeneous, shorter, rescaled, residues, coordinates, difference, weighted_sum, decay]
    return {f.__name__.replace("_", "-"): f for f in nodes}[node["type"]](node, u, part)


def zero_tail(node: Json, u: Sequence, N: int) -> set[int]:
    """A state of zeros stays so."""
    require(not any(u.state(N)[0]), "U(N) is zero")
    return {0}


def same_signs(node: Json, u: Sequence, N: int) -> set[int]:
    """A non-negative matrix keeps a state of one sign so; strictly, if no row vanishes."""
    require(all(-1 not in signs(p * u.lead, N) for row in u.rows for p in row), "A(n) >= 0")
    found = {sign(x) for x in u.state(N)[0]}
    require(not found >= {-1, 1}, "U(N) has one sign")
    return found | {0 for row in u.rows if 0 in signs(sum(row, ZERO), N)}


def polyhedral_cone(node: Json, u: Sequence, N: int) -> set[int]:
    """
    K is the orthant, or the cone over the box v <= x <= r v. If m states from N on lie in T^-1 K,
    which m steps map into itself and on which the terms are non-negative, then they all are. They
    are positive if the orbit starts in the interior, and no face holds the image of v.
    """
    d, m = integer(u.d, 1), integer(node["m"], 1, 1000)
    T, v, r = square(node["T"], d, number), [ONE] * d, None
    back, faces = inverse(T), T
    if node["r"] is not None:
        r, v = number(node["r"]), [number(x) for x in listed(node["v"])]
        require(len(v) == d and {sign(x) for x in (r - 1, *v)} == {1}, "r > 1 and v > 0")
        pairs = [(i, j) for i, j in product(range(d), repeat=2) if i != j]
        faces = [[r * v[i] * y - v[j] * x for x, y in zip(T[i], T[j])] for i, j in pairs] or T

    def on_cone(form: list[Poly]) -> bool:
        if r is None:
            return all(-1 not in signs(p, N) for p in form)
        ends = [
            [p * x * c for c, s in ((ONE, 1), (r, -1)) if s in signs(p, N)] or [ZERO]
            for p, x in zip(form, v)
        ]
        return all(-1 not in signs(sum(corner, ZERO), N) for corner in product(*ends))

    require(all(map(on_cone, back[: u.watched])), "the terms are non-negative on the cone")
    found = {sign(dot(face, u.state(k)[0])) for k in range(N, N + m) for face in faces}
    require(not found >= {-1, 1}, "the orbit enters the cone")
    images, den = faces, ONE
    for k in reversed(range(m)):
        images, den = (
            times(images, [[p.shift(k) for p in row] for row in u.A]),
            den * u.lead.shift(k),
        )
    images = [[p * den for p in form] for form in times(images, back)]
    require(all(map(on_cone, images)), "the step maps the cone into itself")
    return found | {0 for form in images if 0 in signs(dot(form, v), N)}


def quadratic_cone(node: Json, u: Sequence, N: int) -> set[int]:
    """
    Let f_n(U) = U^T Q(t) U with t^q = n. If f_N(U(N)) > 0, f_{n+1}(A(n) U) >= tau f_n(U), and
    sigma U_i (A(n) U)_i >= f_n(U) with tau, sigma > 0, then coordinate i keeps its strict sign.
    """
    d, q, k = integer(u.d, 1), integer(node["q"], 1, 12), integer(node["terms"], 1, 100)
    require([len(row) for row in node["Q"]] == list(range(1, d + 1)), "Q is a lower triangle")
    lower = [[polynomial(p) for p in listed(row)] for row in node["Q"]]
    Q = [[lower[max(i, j)][min(i, j)] for j in range(d)] for i in range(d)]
    W = None if node["W"] is None else square(node["W"], d)
    origin, t = N if q == 1 else round(max(N, 1) ** (1 / q)), n
    require(origin**q == N, "N is a q-th power")

    def holds(S: Table, definite: bool) -> bool:
        """S(t) is semidefinite from the origin on, as all its Taylor coefficients there are."""
        S = [[p.shift(origin) for p in row] for row in S]
        powers = range(max(0, *(p.degree for row in S for p in row)) + 1)
        return all(is_positive([[p[j] for p in r] for r in S], definite and not j) for j in powers)

    def exceeds(a: Poly, S: Table, b: Poly) -> bool:
        S = [[a * x - b * y for x, y in zip(*rows)] for rows in zip(S, Q)]
        return holds(S, False) if W is None else holds(congruent(S, W), True)

    tau, *sigmas = ([polynomial(p) for p in listed(f)] for f in (node["tau"], *node["sigmas"]))
    require(len(sigmas) == u.watched, "there is a sigma for each coordinate")
    require(all(holds([[p]], True) for f in (tau, *sigmas) for p in f), "tau, sigma > 0")
    U = u.state(N)[0]
    require(
        sign(dot(U, [dot((p(origin) for p in row), U) for row in Q])) > 0, "U(N) is in the cone"
    )
    A, lead = [[p(t**q) for p in row] for row in u.A], u.lead(t**q)
    # t^(qk) (n+1)^(j/q) lies between two truncations of an alternating binomial series.
    scale, bounds = t ** (q * k * (q > 1)), []
    for j in range(1, q):
        series = [
            t ** (j + q * (k - i)) * prod((Fraction(j, q) - h) / (h + 1) for h in range(i))
            for i in range(k + 1)
        ]
        bounds.append([sum(series[:-1]), sum(series)])
    pieces = [[[horner(p.list()[j::q], t**q + 1) for j in range(q)] for p in row] for row in Q]
    top, bottom = tau
    for corner in product([scale], *bounds):
        following = congruent([[dot(corner, piece) for piece in row] for row in pieces], A)
        require(exceeds(bottom, following, top * lead * lead * scale), "the cone is invariant")
    for i, (top, bottom) in enumerate(sigmas):
        image, den = [p * lead for p in A[i]], lead * lead
        if d > 1 and not u.vector:
            image, den = [poly(int(j == 1)) for j in range(d)], ONE
        twice = [[image[b] * (a == i) + image[a] * (b == i) for b in range(d)] for a in range(d)]
        require(exceeds(top, twice, 2 * den * bottom), "consecutive terms have one sign")
    return {sign(x) for x in U[: u.watched]}


def homogeneous(node: Json, u: Sequence, part: Any) -> Tail:
    """u = w."""
    w, N, found = part(node)
    require_equal(w, combination(u, ONE), "w is the same sequence")
    return N, found


def shorter(node: Json, u: Sequence, part: Any) -> Tail:
    """u = w, as the recurrence of w is a right factor of that of u, and the first terms agree."""
    w, N, found = part(node)
    require(not (u.rhs or w.rhs) and w.start >= u.regular, "the recurrences are homogeneous")
    rest = u.L[:]
    while len(rest) > w.d:
        top, k = rest.pop(), len(rest) - w.d
        moved = [ZERO] * k + [g.shift(k) for g in w.L]
        known = prod((w.lead.shift(k + j) for j in range(3)), start=ONE)
        rest = smaller([p * moved[-1] - top * g for p, g in zip(rest, moved)], known)
    require(not any(rest), "the shorter recurrence is a right factor")
    indices = range(w.start, w.regular + u.d)
    require(not any(u.term(k) - w.term(k) for k in indices), "the first terms agree")
    return N, found


def smaller(ps: list[Poly], known: Poly) -> list[Poly]:
    """Cancel a divisor of known, if the gcd of the values at a large integer reveals one."""
    den = prod({p.den for p in ps})
    lists = [a for p in ps for a in (p * den).parts]
    bits = height(known.parts[0]) + 64
    common = pack(known.parts[0], bits)
    for a in lists[-3:]:
        common = gcd(common, pack(a, bits))
    g = add(unpack(common, bits, known.degree + 1), []) or [1]
    g = [c // gcd(*g) for c in g]
    quotients = []
    for a in map(list, lists):
        for k in reversed(range(len(a) - len(g) + 1)):  # the quotient takes the place of the top
            top = a[k + len(g) - 1] // g[-1]
            a[k : k + len(g)] = [x - top * c for x, c in zip(a[k:], g)]
            if a[k + len(g) - 1]:
                return ps
            a[k + len(g) - 1] = top
        if any(a[: len(g) - 1]):
            return ps
        quotients.append(a[len(g) - 1 :])
    content = gcd(*(c for a in quotients for c in a)) or 1
    return [Poly([quotients.pop(0) for _ in p.parts], content) for p in ps]


def rescaled(node: Json, u: Sequence, part: Any) -> Tail:
    """u = h w, where h starts at 1 and h(n+1) / h(n) = a(n) / b(n) > 0."""
    (w, N, found), a, b = part(node), polynomial(node["a"]), polynomial(node["b"])
    require(not (u.rhs or w.rhs) and w.start >= u.regular, "the recurrences are homogeneous")
    require(signs(a, w.start) == signs(b, w.start) == {1}, "the scale is positive")
    L = [p * prod((a if j < i else b).shift(j) for j in range(u.d)) for i, p in enumerate(u.L)]
    require(u.d == w.d and not any(p * w.lead - q * L[-1] for p, q in zip(L, w.L)), "w solves it")
    h = ONE
    for k in range(w.start, w.regular + w.d):
        require(not u.term(k) - h * w.term(k), "the first terms agree")
        h = h * a(k) / b(k)
    return N, found


def residues(node: Json, u: Sequence, part: Any) -> Tail:
    """Class j of p is u(p n + j)."""
    parts = [part(data) for data in listed(node["classes"])]
    for j, (w, _, _) in enumerate(parts):
        require_equal(w, [(ONE, [(u, j, 0)])], "the class is the subsequence", len(parts))
    N = max(len(parts) * N + j for j, (_, N, _) in enumerate(parts))
    return N, {s for _, _, found in parts for s in found}


def coordinates(node: Json, u: Sequence, part: Any) -> Tail:
    """Part i is coordinate i."""
    parts = [part(data) for data in listed(node["coordinates"])]
    require(len(parts) == u.d, "there is a part for each coordinate")
    for i, (w, _, _) in enumerate(parts):
        require_equal(w, [(ONE, [(u, 0, i)])], "the part is the coordinate")
    return max(N for _, N, _ in parts), {s for _, _, found in parts for s in found}


def difference(node: Json, u: Sequence, part: Any) -> Tail:
    """
    u keeps its sign if w(n) = a(n) u(n+1) - b(n) u(n) never has the opposite one, and a, b > 0.
    """
    (w, first, found), N = part(node), integer(node["N"])
    a, b = polynomial(node["a"]), polynomial(node["b"])
    require_equal(w, combination(u, -b, a), "w is the difference")
    require(N >= first and signs(a, N) == signs(b, N) == {1}, "a, b > 0, and w is known from N on")
    require(u.sign(N) and -u.sign(N) not in found, "u(N) has the sign of the difference")
    return N, {u.sign(N)}


def weighted_sum(node: Json, u: Sequence, part: Any) -> Tail:
    """u is a sum of polynomials times sequences, and all the products have one sign."""
    N, parts = integer(node["N"]), [part(data) for data in listed(node["summands"])]
    weights = [polynomial(g) for g in listed(node["weights"])]
    require(0 < len(weights) == len(parts), "each summand has a weight")
    if not all(w.constant for w in (u, *(w for w, _, _ in parts))):
        raise ValueError("a weighted sum needs constant coefficients")
    require_equal(u, [(g, [(w, 0, 0)]) for g, (w, _, _) in zip(weights, parts)], "u is the sum")
    require(
        N >= max(u.start, *(first for _, first, _ in parts)), "the summands are known from N on"
    )
    each = [{a * b for a in signs(g, N) for b in found} for g, (_, _, found) in zip(weights, parts)]
    found = set().union(*each)
    require(not found >= {-1, 1}, "the summands have one sign")
    return N, found if all(0 in s for s in each) else found - {0}


def decay(node: Json, u: Sequence, part: Any) -> Tail:
    """
    Let w(n) = root p(n+1) u(n) - p(n) u(n+1), with p > 0 not decreasing, 0 <= w(n+1) <= mu w(n) and
    0 < mu < root. Then u(n) / (p(n) root^n) decreases to a limit, which the term at N bounds below.
    By Abel's theorem the limit gives a root of the dominant part of P at z = 1/root, for an
    equation P(z, F) = 0 of the generating function. If no negative root is within the bound, then u
    >= 0.
    """
    N, root, mu, p = (
        integer(node["N"]),
        number(node["root"]),
        number(node["mu"]),
        polynomial(node["p"]),
    )
    (w, first, found), (v, second, rates) = (part(data) for data in listed(node["differences"]))
    P = [polynomial(c) for c in listed(node["P"])]
    require_algebraic(u, P, integer(node["K"], u.d, 10**4))
    require(sign(mu) == sign(root - mu) == 1, "0 < mu < root")
    require(signs(p, N) == {1} and -1 not in signs(p.shift(1) - p, N), "p > 0 does not decrease")
    require_equal(w, combination(u, root * p.shift(1), -p), "w is the difference")
    require_equal(v, combination(w, mu, -ONE), "v is the difference of w")
    s, order = sum(found), p.degree + 1
    require(N >= max(first, second) and s and -s not in rates, "the differences have one sign")
    bound = (w.term(N) / (p(N) * (root - mu)) - u.term(N)) * s / p(N)
    bound *= (ONE / root if N >= u.regular else root) ** abs(N - u.regular)
    bound *= p[p.degree] * factorial(p.degree) * (sign(bound) > 0)
    local = [c((ONE - n) / root) for c in P]
    low = min(c.valuation() - j * order for j, c in enumerate(local) if c)
    sizes = [x * sign(x) for j, c in enumerate(local) for x in [c[low + j * order]]]
    while not sizes[0]:
        del sizes[0]
    require(sign(2 * sizes[0] - horner(sizes, bound)) > 0, "the limit has no wrong sign")
    return N, found


def require_algebraic(u: Sequence, P: list[Poly], K: int) -> None:
    """
    Require P(z, F) = 0 for F = u(s) + u(s+1) z + ..., where s = u.regular; P[j] goes with Y^j.

    By Hensel's lemma a simple root of P starts with K terms of F. It is F if it solves the equation
    sum z^(d-i) p_i(theta + s - i) Y = E that the recurrence gives, with theta = z d/dz.
    """

    def mul(a: list[Poly], b: list[Poly]) -> list[Poly]:
        return [
            dot(a, ([ZERO] * len(a) + b + [ZERO] * len(a))[k + len(a) :: -1])
            for k in range(len(a + b) - 1)
        ]

    def minus(a: list[Poly], b: list[Poly], c: Any = 1) -> list[Poly]:
        return [x - y * c for x, y in zip_longest(a, b, fillvalue=ZERO)]

    def in_y(a: list[Poly]) -> list[Poly]:
        return [c * j for j, c in enumerate(a)][1:]

    def theta(a: list[Poly]) -> list[Poly]:  # times the slope
        in_z, of_P = ([n * c.derivative() for c in f] for f in (a, P))
        return minus(mul(in_z, slope), mul(in_y(a), of_P))

    s, d, slope = u.regular, u.d, in_y(P)
    terms = [u.term(s + k) for k in range(K)]
    value, derivative = (poly(horner(f, poly(horner(terms, n)))) for f in (P, slope))
    require(not u.rhs and derivative and derivative.valuation() < K, "the root of P is simple")
    require(not value or value.valuation() >= K + derivative.valuation(), "P has a root like F")
    p = [c.shift(s - i) for i, c in enumerate(u.L)]
    E = sum((c(k) * terms[k] * n ** (d - i + k) for i, c in enumerate(p) for k in range(i)), ZERO)
    total, power = [-E], [ZERO, ONE]  # numerators over slope^(2j)
    for j in range(max(c.degree for c in p) + 1):
        if j:
            total = mul(mul(total, slope), slope)
            power = minus(mul(theta(power), slope), mul(power, theta(slope)), 2 * j - 2)
        total = minus(total, power, -poly(horner([c[j] for c in reversed(p)], n)))
    while not sign(P[-1][P[-1].degree]):
        P = P[:-1]
    while len(total) >= len(P):
        top = total.pop()
        total = minus([c * P[-1] for c in total], [ZERO] * (len(total) + 1 - len(P)) + P[:-1], top)
    require(not any(total), "the roots of P satisfy the recurrence")


# 5. The claim. Each kind compares with 0 a sum of integers times terms (sequence, offset).

KINDS: dict[str, Any] = {
    "positive": [(1, (0, 0))],
    "nonzero": [(1, (0, 0))],
    "inequality": [(1, (0, 0)), (-1, (1, 0))],
    "increasing": [(1, (0, 1)), (-1, (0, 0))],
    "decreasing": [(1, (0, 0)), (-1, (0, 1))],
    "convex": [(1, (0, -1)), (-2, (0, 0)), (1, (0, 1))],
    "log-convex": [(1, (0, -1), (0, 1)), (-1, (0, 0), (0, 0))],
    "log-concave": [(1, (0, 0), (0, 0)), (-1, (0, -1), (0, 1))],
}


def verify(document: Json) -> None:
    """Raise Rejected unless the document proves its claim."""
    if document["format"] != "posicert" or integer(document["version"]) != 1:
        raise ValueError("this is not a certificate in version 1 of the format")
    read_field(document["field"])
    claim = document["claim"]
    kind, start = claim["kind"], integer(claim["start"])
    us = [Sequence(data, kind != "positive") for data in listed(claim["sequences"])]
    if len(us) != 1 + (kind == "inequality") or {
        type(claim[k]) for k in ("strict", "eventually")
    } != {bool}:
        raise ValueError("the claim is malformed")
    terms = [(poly(c), [(us[i], k, 0) for i, k in fs]) for c, *fs in KINDS[kind]]
    first = max(u.start - k for _, fs in terms for u, k, _ in fs)
    w = us[0] if kind in ("positive", "nonzero") else Sequence(document["derived"])
    if not start >= first == w.start:
        raise ValueError("the claim starts before its terms do")
    if w is not us[0]:
        require_equal(w, terms, "the derived sequence is the difference of the two sides")
    allowed = {-1, 1} if kind == "nonzero" else {1} if claim["strict"] else {0, 1}
    N, found = check(document["proof"], w, 1)
    require(found <= allowed, "the induction gives the claimed sign")
    if claim["eventually"] and start > first:
        require(w.sign(start - 1) not in allowed, "the start is the least")
    for k in range(start, N):
        require(w.sign(k) in allowed, f"the claim holds at n = {k}")


def describe(document: Json) -> Iterator[str]:
    """Yield the lines of the claim. The sequences are called u and v, whatever the file says."""

    def show(x: Json) -> str:
        number(x)
        return x if isinstance(x, str) else f"({in_powers(x, 'alpha')})"

    def in_powers(p: Json, name: str = "n") -> str:
        powers = (["", f"*{name}"] + [f"*{name}^{k}" for k in range(2, len(p))])[: len(p)]
        return " + ".join(show(c) + x for c, x in zip(p[::-1], powers[::-1]) if c != "0") or "0"

    def term(name: str, k: int) -> str:
        return f"{name}(n{k:+})" if k else f"{name}(n)"

    read_field(field := document["field"])
    if field:
        low, high = map(show, field["interval"])
        yield (
            f"Let alpha be the root of {in_powers(field['polynomial'], 'x')} between {low} and "
            f"{high}."
        )
    claim = document["claim"]
    for name, u in zip("uv", claim["sequences"]):
        start, values = integer(u["start"]), ", ".join(map(show, u["values"]))
        if u["type"] == "vector":
            rows = "; ".join(", ".join(map(in_powers, row)) for row in u["matrix"])
            yield (
                f"Let ({in_powers(u['denominator'])})*{name}(n+1) = [{rows}]*{name}(n) for n >= "
                f"{start},"
            )
            yield f"  with {name}({start}) = ({values}). The claim is on every coordinate."
            continue
        left = " + ".join(
            f"({in_powers(p)})*{term(name, i)}" for i, p in enumerate(u["coefficients"])
        )
        yield f"Let {left} = {in_powers(u['rhs'])} for n >= {integer(u['valid_from'])},"
        yield f"  where {name} starts at {name}({start}), with the values [{values}]."
        if u["guessed"]:
            yield "  This recurrence was guessed: the claim is about its solution."
    left = " ".join(
        f"{c:+}*" + "*".join(term("uv"[i], k) for i, k in fs) for c, *fs in KINDS[claim["kind"]]
    )
    left = left.replace("+1*", "+ ").replace("-1*", "- ").replace("-2*", "- 2*").removeprefix("+ ")
    relation = "!=" if claim["kind"] == "nonzero" else ">" if claim["strict"] else ">="
    least = ", and from no earlier index" if claim["eventually"] else ""
    yield f"Claim: {left} {relation} 0 for all n >= {integer(claim['start'])}{least}."


def unique(pairs: list[tuple[str, Json]]) -> Json:
    if len(dict(pairs)) < len(pairs):
        raise ValueError("a key is repeated")
    return dict(pairs)


def main(arguments: list[str]) -> int:
    if len(arguments) != 1 or arguments[0] in ("-h", "--help"):
        print(__doc__)
        return 2
    getattr(sys, "set_int_max_str_digits", int)(0)
    try:
        with open(arguments[0], "rb") as file:
            document = json.loads(file.read(2**28), object_pairs_hook=unique)
        if document["version"] == 1:
            print("\n".join(describe(document)), flush=True)
        verify(document)
    except Rejected as error:
        print(f"REJECTED: the certificate does not show that {error}")
        return 1
    except (OSError, LookupError, TypeError, ValueError, ArithmeticError, RecursionError) as error:
        print(f"cannot read the certificate: {type(error).__name__}: {error}", file=sys.stderr)
        return 2
    print("VERIFIED")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
