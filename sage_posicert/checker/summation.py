"""A sum as hypergeometric terms, and the strips and wedges into which lines cut its range."""

from __future__ import annotations

from fractions import Fraction
from itertools import product
from math import ceil, floor, lcm
from typing import Any

from .checks import Json
from .evaluating import evaluate, plainest
from .formulas import Formula, formula, identifier
from .hypergeometric import (
    ALONG_K,
    ALONG_N,
    ITSELF,
    NOWHERE,
    Affine,
    Hyper,
    Plane,
    affine_at,
    affine_sum,
    exponents,
    gathered,
    multiplied_out,
    nudged,
    plane_of,
)
from .polynomials import ONE, Poly, horner, n, poly, sign, signs
from .reading import integer, listed

UNIT_TERM = Hyper(Plane(ONE))


def in_class(condition: Any) -> None:
    if not condition:
        raise ValueError("a formula is not a sum of hypergeometric terms within the limits")


def fraction_of(x: Poly) -> Any:
    in_class(not isinstance(value := plainest(x), Poly))
    return value


def has_operation(f: Any, op: str) -> bool:
    return isinstance(f, tuple) and (f[0] == op or any(has_operation(x, op) for x in f[1:]))


def is_fixed(f: Any, bound: Any = ()) -> bool:
    """Whether a formula has no free symbol."""
    if not isinstance(f, tuple) or f[0] == "symbol":
        return not isinstance(f, tuple) or f[1] in bound
    if f[0] in ("sum", "product"):
        return is_fixed(f[2], bound) and is_fixed(f[3], bound) and is_fixed(f[4], (*bound, f[1]))
    return all(is_fixed(x, bound) for x in f[1:])


def turning_lines(q: Any, z: Affine) -> set[Affine]:
    """Lines between which q(z) has one sign at the integer points."""
    reach = 1
    while q is not ITSELF and any(len(signs(poly(horner(q, x)), reach)) > 1 for x in (n, -n)):
        reach = integer(2 * reach, 1, 1024)
    found = [sign(poly(horner(q, t))) for t in range(-reach, reach + 1)]
    turns = (t for t, s in enumerate(found[:-1]) if s != found[t + 1])
    return {z} if q is ITSELF else {nudged(z, reach - t - Fraction(1, 2)) for t in turns}


def factored(t: Hyper) -> Hyper:
    """Make a polynomial in one form a factor."""
    d, z = len(t.top.rows) - 1, ALONG_N
    q = [fraction_of(c) for c in t.top[d].list()]
    if d > 0 and len(q) == 1:
        slope = Fraction(fraction_of(t.top[d - 1][1]), d * q[0])
        z = slope.numerator, slope.denominator, 0
        q = [Fraction(fraction_of(p[0]), z[1] ** j) for j, p in enumerate(t.top.rows)]
    if len(q) < 2 or t.top.differs(plane_of(z, q)):
        return t
    monic = tuple(plainest(Fraction(c, q[-1])) for c in q)
    factor = (ITSELF, nudged(z, monic[0])) if len(q) == 2 else (monic, z)
    return Hyper(Plane(poly(q[-1])), exponents(t.factors, {factor: 1}), *t[2:])


def distributed(left: list[Hyper], right: list[Hyper]) -> list[Hyper]:
    terms = [factored(t) for t in gathered(s.times(t) for s, t in product(left, right))]
    in_class(len(terms) <= 64)
    for t in terms:
        sizes = [len(t.top.rows), *(p.degree for p in t.top.rows), *t.factors.values()]
        in_class(all(abs(e) <= 2000 for e in (*sizes, *t.gammas.values())))
    return terms


class TermReader:
    """Turns formulas into sums of terms, and notes the lines at which something changes."""

    def __init__(self, scope: dict[str, Affine]) -> None:
        self.scope, self.lines = scope, set[Affine]()

    def terms(self, f: Formula) -> list[Hyper]:
        op, *args = f
        in_class(not has_operation(f, "term"))
        if is_fixed(f):
            return gathered([UNIT_TERM.scaled(fraction_of(evaluate(f, {})))])
        if op == "symbol":
            return [factored(Hyper(plane_of(self.scope[args[0]])))]
        if op == "add":
            return distributed([t for x in args for t in self.terms(x)], [UNIT_TERM])
        if op in ("mul", "neg", "div"):
            total = [UNIT_TERM.scaled(-1 if op == "neg" else 1)]
            for i, x in enumerate(args):
                total = distributed(total, self.raised(x, -1 if i and op == "div" else 1))
            return total
        in_class(op in ("pow", "factorial", "catalan", "binomial", "pochhammer"))
        z = self.affine(args[-1], 3)
        if op == "pow" and not any(z[:2]):
            return self.raised(args[0], z[2])
        if op == "pow":
            in_class(is_fixed(args[0]))
            if x := Fraction(fraction_of(evaluate(args[0], {}))):
                return [Hyper(Plane(poly(x ** z[2])), {}, {}, x ** z[0], x ** z[1])]
            return [self.binomial(NOWHERE, z).times(self.factorials((z, 1)))]
        if op == "factorial":
            return [self.factorials((z, 1))]
        if op == "catalan":
            return [self.factorials((affine_sum(z, z), 1), (z, -1), (nudged(z, 1), -1))]
        w = self.affine(args[0], 2)
        if op == "binomial":
            return [self.binomial(w, z)]
        return [self.binomial(affine_sum(w, z, plus=-1), z).times(self.factorials((z, 1)))]

    def raised(self, f: Formula, e: int) -> list[Hyper]:
        terms, total = self.terms(f), [UNIT_TERM]
        if e < 0:
            in_class(len(terms) == 1 and len(terms[0].top.rows) == 1)
            top, factors, gammas, x, y, _ = terms[0]
            self.lines.update(*(turning_lines(*factor) for factor in factors))
            factors, gammas = exponents({}, factors, -1), exponents({}, gammas, -1)
            terms = [Hyper(Plane(ONE / fraction_of(top[0])), factors, gammas, 1 / x, 1 / y)]
        for _ in range(abs(e)):
            total = distributed(total, terms)
        return total

    def affine(self, f: Formula, integers: int) -> Affine:
        """A linear form, of whose coefficients the first so many are integers."""
        terms = self.terms(f)
        in_class(all(t.kind() == UNIT_TERM.kind() for t in terms))
        in_class(all(e > 0 for t in terms for e in t.factors.values()))
        p = sum((t.top * multiplied_out(t.factors) for t in terms), Plane())
        z = fraction_of(p[0][1]), fraction_of(p[1][0]), fraction_of(p[0][0])
        in_class(not p.differs(plane_of(z)) and all(c % 1 == 0 for c in z[:integers]))
        in_class(all(abs(c) <= most for c, most in zip(z, (100, 100, 1024))))
        return z

    def factorials(self, *powers: tuple[Affine, int]) -> Hyper:
        gammas: dict[Affine, int] = {}
        for z, e in powers:
            gammas = exponents(gammas, {nudged(z, 1): e})
            self.lines.add(nudged(z, 1 if z[2] % 1 else Fraction(1, 2)))
        return Hyper(Plane(ONE), {}, gammas)

    def binomial(self, x: Affine, j: Affine) -> Hyper:
        t = self.factorials((x, 1), (j, -1), (affine_sum(x, j, -1), -1))
        return Hyper(*t[:5], frozenset({(x, j)}))

    def bound(self, f: Formula) -> tuple[Affine, Affine]:
        """Forms that do for integers what f does as a lower bound, and as an upper one."""
        op, *args = f
        floored = [x for x in args if has_operation(x, "floor") and not is_fixed(x)]
        if op == "floor":
            z = self.affine(args[0], 0)
            return nudged(z, Fraction(1, lcm(z[0].denominator, z[2].denominator)) - 1), z
        if not floored:
            return self.affine(f, 0), self.affine(f, 0)
        in_class(op in ("add", "neg") and len(floored) == 1)
        low, high = self.bound(floored[0])
        for z in (self.affine(x, 3) for x in args if x is not floored[0]):
            low, high = affine_sum(low, z), affine_sum(high, z)
        return (
            (low, high)
            if op == "add"
            else (affine_sum(NOWHERE, high, -1), affine_sum(NOWHERE, low, -1))
        )


class ReadSum(TermReader):
    """The formula of an explicit definition. If scaled, factors outside the sum are taken in."""

    def __init__(self, definition: Json, scaled: bool = False) -> None:
        self.variable, (equation,) = (
            identifier(definition["variable"]),
            listed(definition["equations"]),
        )
        left = ["term", definition["name"], ["symbol", self.variable]]
        in_class(definition["kind"] == "explicit" and equation["left"] == left)
        super().__init__({self.variable: ALONG_N})
        self.starts = [integer(value["index"]) + 1 for value in listed(definition["values"])]
        self.starts += [] if equation["holds_from"] is None else [integer(equation["holds_from"])]
        f, outside = formula(equation["right"]), [UNIT_TERM]
        while scaled and f[0] in ("mul", "div", "neg"):
            op, *args = f
            f = args.pop(0 if op == "div" else [has_operation(x, "sum") for x in args].index(True))
            outside = [t.scaled(-1 if op == "neg" else 1) for t in outside]
            for x in args:
                outside = distributed(outside, self.raised(x, -1 if op == "div" else 1))
        in_class(f[0] == "sum")
        self.formula, self.low, self.high = f, self.bound(f[2])[0], self.bound(f[3])[1]
        self.scope = self.scope | {f[1]: ALONG_K}
        self.products = distributed(outside, self.terms(f[4]))
        self.lines |= {affine_sum(ALONG_K, z, -1) for z in (self.low, self.high)}

    def columns(self, row: int) -> range:
        return range(ceil(affine_at(self.low, row, 0)), floor(affine_at(self.high, row, 0)) + 1)


class Layout:
    """The lines of one slope lie in a strip. Between two strips lies a wedge."""

    def __init__(self, s: ReadSum, lines: set[Affine]) -> None:
        self.walls = [Fraction(-c, a) for a, b, c in lines if a and not b]
        self.heights: dict[Fraction, list[Fraction]] = {}
        for a, b, c in (z for z in lines if z[1]):
            self.heights.setdefault(Fraction(-a, b), []).append(Fraction(-c, b))
        self.slopes = sorted(x for x in self.heights if s.low[0] <= x <= s.high[0])
        self.near = {s.low[0], s.high[0], *self.slopes}
        self.period = integer(lcm(*(x.denominator for x in self.near)), 1, 120)

    def edges(self, slope: Fraction, row: int) -> tuple[int, int]:
        """The last k below the lines of a strip, and the first above them."""
        heights = self.heights[slope]
        return ceil(slope * row + min(heights)) - 1, floor(slope * row + max(heights)) + 1

    def apart(self, N: int, room: int) -> bool:
        """Whether no line is crossed from N on, and each wedge has so many points."""
        return all(wall < N for wall in self.walls) and all(
            self.edges(max(pair), row)[0] - self.edges(min(pair), row)[1] + 1 >= room
            for row, *pair in product(range(N, N + self.period), self.near, self.heights)
            if pair[0] != pair[1]
        )
