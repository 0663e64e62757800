"""The exact value of a formula at a point, by direct computation."""

from __future__ import annotations

from fractions import Fraction
from math import comb, factorial, prod
from typing import Any

from .checks import Rejected
from .formulas import Formula
from .polynomials import Poly, enclose, height, poly, sign
from .reading import integer

Exact = Any  # an int, a Fraction, or a Poly that is an irrational number
MOST_FACTORS = 10**6


class Undefined(Rejected):
    """A formula has no value at a point. A value that is merely too large is a ValueError."""

    def __init__(self, cause: str) -> None:
        super().__init__(f"a formula has a value: {cause}")


def evaluate(f: Formula, point: dict[str, Any], terms: Any = None, roots: Any = ()) -> Poly:
    """
    The value of f where its symbols are as in point. terms(name, i) is a term, or raises Undefined.

    An irrational root must be a power of r, for a pair (r, q) of roots whose r^q is the radicand.
    """

    def value(f: Formula, point: dict[str, Any]) -> Exact:
        op, *args = f
        if op in ("number", "symbol"):
            return plainest(args[0] if op == "number" else point[args[0]])
        if op in ("sum", "product"):
            k, low, high, body = args
            a, b = -floor_of(-value(low, point)), floor_of(value(high, point))
            count = integer(max(0, b + 1 - a), 0, MOST_FACTORS)
            parts = (value(body, {**point, k: i}) for i in range(a, a + count))
            return plainest(sum(parts) if op == "sum" else prod(parts))
        if op == "term":
            return plainest(terms(args[0], whole(value(args[1], point))))
        xs = [value(x, point) for x in args]
        return plainest(power_of(xs[0], xs[1], roots) if op == "pow" else FUNCTIONS[op](*xs))

    return poly(value(f, point))


def plainest(x: Exact) -> Exact:
    if isinstance(x, Poly) and len(x.parts) < 2 and x.degree < 1:
        x = Fraction(x.parts[0][0], x.den) if x else 0
    return x.numerator if isinstance(x, Fraction) and x.denominator == 1 else x


def whole(x: Exact, natural: bool = False) -> int:
    if not isinstance(x, int) or (natural and x < 0):
        raise Undefined(f"an argument is not {'a natural number' if natural else 'an integer'}")
    return x


def counted(x: Exact, natural: bool = True) -> int:
    return integer(whole(x, natural), -MOST_FACTORS, MOST_FACTORS)


def floor_of(x: Exact) -> int:
    bits = 8
    while isinstance(x, Poly):
        centre, radius = enclose(x, bits := 2 * bits)
        x = centre if (centre - radius) // 1 == (centre + radius) // 1 else x
    return int(x // 1)


def quotient_of(x: Exact, y: Exact) -> Exact:
    if not sign(poly(y)):
        raise Undefined("division by zero")
    return plainest(poly(x) / y) if Poly in (type(x), type(y)) else Fraction(x, y)


def power_of(x: Exact, y: Exact, roots: Any = ()) -> Exact:
    if isinstance(y, Poly):
        raise ValueError("an exponent is irrational")
    p, q = y.numerator, y.denominator
    x, p = (quotient_of(1, x), -p) if p < 0 and (q == 1 or not x) else (x, p)
    if q > 1:
        if sign(poly(x)) < 0:
            raise Undefined("a root of a negative number")
        near = [] if isinstance(x, Poly) else [(rational_root(x, q), q)]
        for r, k in (*near, *roots):
            if k > 0 and k % q == 0 and sign(poly(r)) >= 0 and not poly(r) ** k - x:
                return power_of(plainest(r), p * k // q)
        raise ValueError("a root is not among the numbers of the certificate")
    if x in (0, 1, -1):
        return x ** (p and 2 - p % 2)
    integer(p * max(height([*a, poly(x).den]) for a in poly(x).parts), 0, 10**9)
    return x**p


def rational_root(x: Exact, q: int) -> Fraction:
    """The root of order q, if it is rational."""
    found = [0, 0]
    for i, m in enumerate((x.numerator, x.denominator)):
        for bit in reversed(range(m.bit_length() // integer(q) + 1)):
            found[i] += 1 << bit if (found[i] + (1 << bit)) ** q <= m else 0
    return Fraction(*found)


def rising(x: Exact, k: Exact) -> Exact:
    return prod(x + j for j in range(counted(k)))


def choose(x: Exact, k: Exact) -> Exact:
    if whole(k) < 0:
        return 0
    if isinstance(x, int) and x >= 0:
        return comb(x, counted(min(k, x - k))) if k <= x else 0
    return quotient_of(rising(x + (1 - k), k), factorial(k))


def fibonacci_number(m: Exact) -> int:
    a, b = 0, 1
    for _ in range(abs(counted(m, False))):
        a, b = (b, a + b) if m > 0 else (b - a, a)
    return a


FUNCTIONS: dict[str, Any] = {
    "add": lambda *xs: sum(xs),
    "mul": lambda *xs: prod(xs),
    "neg": lambda x: -x,
    "div": quotient_of,
    "floor": floor_of,
    "mod": lambda x, m: x + m * -floor_of(quotient_of(x, m)),
    "factorial": lambda m: factorial(counted(m)),
    "binomial": choose,
    "pochhammer": rising,
    "fibonacci": fibonacci_number,
    "lucas": lambda m: fibonacci_number(m + -1) + fibonacci_number(m + 1),
    "catalan": lambda m: comb(2 * counted(m), m) // (m + 1),
    "harmonic": lambda m: sum(Fraction(1, k + 1) for k in range(counted(m))),
}
