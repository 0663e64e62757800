"""
The signs of polynomials in an index `k \\ge 0` and a parameter `x`, for `x` in an interval.

Each is rewritten so that its sign is plain: by powers of `k`, into factors, and in the Bernstein
basis of the interval or of its halves. Lean's ``grobner`` later checks that nothing has changed.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import reduce
from math import comb
from operator import add, mul

from ...kernel.intervals import signs_on
from ...kernel.quotients import Quotient
from ...kernel.statements import Parameter
from ...runtime.deadline import tick
from ...runtime.sagemath import QQ, Number, Poly, PolynomialRing
from .script import CHECK, NoLeanProof

X = PolynomialRing(QQ, "x")
PLANE = PolynomialRing(X, "n")
_DEEPEST = 12  # halvings of an interval


@dataclass(frozen=True)
class Signed:
    """A ``proof`` that something equal to ``value`` is non-negative; or positive, if ``strict``."""

    value: Quotient
    proof: str
    strict: bool

    def __add__(self, other: Signed) -> Signed:
        proof = f"(Sign.add {self.proof} {other.proof})"
        return Signed(self.value + other.value, proof, self.strict or other.strict)

    def __mul__(self, other: Signed) -> Signed:
        if ONE in (self, other):
            return other if self is ONE else self
        proof = f"(Sign.mul {self.proof} {other.proof})"
        return Signed(self.value * other.value, proof, self.strict and other.strict)

    def __pow__(self, k: int) -> Signed:
        if k < 2:
            return self if k else ONE
        return Signed(reduce(mul, [self.value] * k), f"(Sign.pow {self.proof} {k})", self.strict)


def lifted(p: Poly | Number | int) -> Quotient:
    """Return a number or a polynomial in `x` as a value."""
    return Quotient.of(PLANE([p]))


def constant(c: Number) -> Signed:
    """Return the sign of a positive number."""
    return ONE if c == 1 else Signed(lifted(c), f"(Sign.number ({c}) {CHECK})", True)


ONE = Signed(lifted(1), f"(Sign.number 1 {CHECK})", True)
NULL = Signed(lifted(0), "Sign.null", False)
_INDEX = Signed(Quotient.of(PLANE.gen()), "(Sign.index k)", False)


def summed(parts: Iterable[Signed]) -> Signed:
    """Return a sum, which may be empty."""
    parts = list(parts)
    return reduce(add, parts) if parts else NULL


def _typed(c: Number) -> str:
    """Return a number. Lean is slow to find the types of many numerals."""
    below = f" / ({c.denominator()} : Rat)" * (c.denominator() > 1)
    return f"{'-' * bool(c < 0)}({abs(c.numerator())} : Rat){below}"


def _power(y: str, k: int) -> list[str]:
    return [y if k == 1 else f"{y}^({k} : Nat)"] * (k > 0)


def written(p: Poly, index: str = "k") -> str:
    """Return a polynomial in the index and the parameter, in Lean."""
    monomials = [
        " * ".join([_typed(c), *_power(f"({index} : Rat)", i), *_power("x", j)])
        for i, row in enumerate(p.list())
        for j, c in enumerate(row.list())
        if c
    ]
    return f"({' + '.join(monomials) or 0} : Rat)"


@dataclass(frozen=True)
class End:
    """An end of an interval, with the sign of its distance from `x`."""

    at: Number
    distance: Signed


def beside(at: Number, side: int, proof: str, strict: bool) -> End:
    """Return the lower end if ``side`` is -1, and the upper if it is 1."""
    return End(at, Signed(lifted(side * (at - X.gen())), proof, strict))


@dataclass(frozen=True)
class Range:
    """An interval with more than one point. An end that is ``None`` is infinite."""

    low: End | None
    high: End | None

    def sign(self, p: Poly) -> tuple[int, Signed] | None:
        """Return `s` and the sign of `s p`, if the coefficients of ``p`` in the index have one."""
        signs, parts = set(), []
        for i, c in enumerate(p.list()):
            if c:
                if (found := self._factored(c)) is None:
                    return None
                signs.add(found[0])
                parts.append(found[1] * _INDEX**i)
        return None if len(signs) > 1 else (sum(signs), summed(parts))

    def nonzero(self, p: Poly) -> tuple[int, Signed]:
        """Return the sign of a divisor."""
        found = self.sign(p)
        if found is None or not found[1].strict:
            raise NoLeanProof("a step that divides by zero at some values of the parameter")
        return found

    def _factored(self, p: Poly) -> tuple[int, Signed] | None:
        low, high = (end.at if end else None for end in (self.low, self.high))
        factors, result = p.factor(), ONE
        unit, closed = factors.unit(), Parameter("x", low, high, bool(self.low), bool(self.high))
        for f, k in factors:
            tick()
            if len(signs := signs_on(f, closed)) == 1:
                (s,) = signs
                unit, result = unit * s**k, result * self.positive(s * f) ** k
            elif end := next((e for e in (self.low, self.high) if e and not f(e.at)), None):
                unit *= (f[1] if end is self.low else -f[1]) ** k
                result *= end.distance**k
            elif k % 2:
                return None
            else:
                square = f"(Sign.square {written(PLANE([f]))})"
                result *= Signed(lifted(f * f), square, False) ** (k // 2)
        return int(QQ(unit).sign()), constant(abs(QQ(unit))) * result

    def _expanded(self, f: Poly) -> Signed | None:
        """Write ``f`` as a positive number plus products of the distances, if that works."""
        low, high, x, d = self.low, self.high, X.gen(), f.degree()
        if low and high:
            width = high.at - low.at
            moved = f(low.at + width * x)
            b: Poly = sum(c * x**i * (1 + x) ** (d - i) for i, c in enumerate(moved.list()))
            least = min(b[i] / comb(d, i) for i in range(d + 1))
            weights = [(b[i] - least * comb(d, i)) / width**d for i in range(d + 1)]
            basis = [low.distance**i * high.distance ** (d - i) for i in range(d + 1)]
        elif end := low or high:
            least, *weights = f(end.at + (x if low else -x)).list()
            basis = [end.distance**i for i in range(1, d + 1)]
        else:
            return None
        if least <= 0 or min(weights) < 0:
            return None
        return summed([constant(least), *(constant(c) * y for c, y in zip(weights, basis) if c)])

    def positive(self, f: Poly, depth: int = 0) -> Signed:
        """Prove that ``f`` is positive, as it is on the closed interval."""
        tick()
        if found := self._expanded(f):
            return found
        if depth > _DEEPEST:
            raise NoLeanProof("a polynomial in the parameter that comes so close to zero")
        low, high, name = self.low, self.high, f"g{depth}"
        if low and high:
            middle = (low.at + high.at) / 2
        elif end := low or high:
            middle = end.at + (1 + abs(end.at)) * (1 if low else -1)
        else:
            middle = QQ.zero()
        halves = (
            replace(self, high=beside(middle, 1, name, False)),
            replace(self, low=beside(middle, -1, name, True)),
        )
        cases = (deduced(True, ONE, half.positive(f, depth + 1)) for half in halves)
        proof = f"cut x ({middle}) " + " ".join(f"(fun {name} => {case})" for case in cases)
        return Signed(lifted(f), f"({proof} : Sign true {written(PLANE([f]))})", True)


def deduced(strict: bool, D: Signed, A: Signed, zero: str = "(Eq.refl 0)") -> str:
    """Return the proof of the sign of what is `A / D`, up to something that is ``zero``."""
    if strict and not A.strict:
        raise NoLeanProof("this strict inequality in a parameter")
    return f"(deduce {str(strict).lower()} {D.proof} {A.proof} {zero} rfl (by grobner))"
