"""The exact value of a formula at a point, by direct computation."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from math import prod
from typing import Any

from ..runtime.deadline import tick
from ..runtime.messages import brief
from ..runtime.sagemath import AA, QQ, ZZ, Number, matrix
from .fields import accurate_ball, embed, field_for, generator, sign
from .formulas import BINDERS, Formula

MAX_ARGUMENT = 10**6  # of a factorial and its kin, and the number of terms in a sum or a product
MAX_BITS = 10**8  # of a power
MAX_ROOT = 128

Terms = Callable[[str, int], Number]


class Undefined(ValueError):
    """A formula has no value at a point. A value that is merely too large is a plain ValueError."""


def evaluate(f: Formula, point: Mapping[str, Number | int], terms: Terms | None = None) -> Number:
    """
    Return the value of ``f`` where its symbols are as in ``point``.

    ``terms(name, i)`` is the term of a named sequence; where there is none, it raises
    :class:`Undefined` or ``IndexError``. The value lies in `\\QQ` if it is rational, and else in
    some number field: compare values with :func:`alike`.
    """
    op, args = f.op, f.args
    if op == "number":
        return _exact(args[0])
    if op == "symbol":
        if args[0] not in point:
            raise ValueError(f"the symbol {args[0]} has no value")
        return _exact(point[args[0]])
    if op in BINDERS:
        k, low, high, body = args
        a, b = -floor(-evaluate(low, point, terms)), floor(evaluate(high, point, terms))
        total = QQ(int(op == "product"))
        for i in range(a, a + _moderate(max(0, b + 1 - a), f"the length of a {op}")):
            tick()
            x, y = alike([total, evaluate(body, {**point, k: i}, terms)])
            total = x + y if op == "sum" else x * y
        return _exact(total)
    if op == "term":
        i = _integer(evaluate(args[1], point, terms), f"the index of {args[0]}")
        if terms is None:
            raise ValueError(f"the sequence {args[0]} is not defined")
        try:
            return _exact(terms(args[0], int(i)))
        except IndexError:
            raise Undefined(f"there is no term {args[0]}({i})") from None
    if op not in _FUNCTIONS:
        raise ValueError(f"{op} has no exact value here: it may stand only in a series")
    return _exact(_FUNCTIONS[op](*alike([evaluate(x, point, terms) for x in args])))


def alike(numbers: Iterable[Number]) -> list[Number]:
    """Return the numbers as elements of one field."""
    numbers = list(numbers)
    if all(x.parent() is QQ for x in numbers):
        return numbers
    field = field_for(numbers)
    return [embed(x, field) for x in numbers]


def floor(x: Number) -> int:
    """Return the greatest integer that is at most ``x``."""
    if x.is_rational():
        return int(QQ(x).floor())
    bits = 32
    while True:
        near = accurate_ball(x, bits)
        low, high = (y.exact_rational().floor() for y in (near.lower(), near.upper()))
        if low == high:
            return int(low)
        bits *= 2


def power(x: Number, y: Number) -> Number:
    """Return `x^y`, for a rational ``y``."""
    if not y.is_rational():
        raise ValueError(f"the exponent {brief(y)} is irrational, so the power is not exact")
    y = QQ(y)
    if not x and y < 0:
        raise Undefined("division by zero")
    if y.denominator() > 1:
        if sign(x) < 0:
            raise Undefined(f"a root of the negative number {brief(x)}")
        x = _root(_exact(x), x.parent(), int(y.denominator()))
    if x not in (0, 1, -1):
        size = max(c.height().nbits() for c in x.list())
        if abs(y.numerator()) * size > MAX_BITS:
            raise ValueError(f"a power with the exponent {brief(y)} is too large")
    return x ** y.numerator()


@lru_cache(maxsize=256)
def _root(x: Number, field: object, q: int) -> Number:  # equal numbers of two fields may differ
    if x.parent() is QQ and x.is_nth_power(q):
        return x.nth_root(q)
    if q * x.parent().degree() > MAX_ROOT:
        raise ValueError(f"a root of order {q} needs a field of degree over {MAX_ROOT}")
    real = AA(x) if x.parent() is QQ else x.polynomial()(generator(x.parent()))
    return alike([x, AA(real).nth_root(q)])[1]


def _exact(x: Number | int) -> Number:
    if isinstance(x, int):
        return QQ(x)
    if x.parent() is QQ:
        return x
    x = alike([x])[0]
    return QQ(x) if x.is_rational() else x


def _integer(x: Number, what: str, natural: bool = False) -> Number:
    if not x.is_rational() or QQ(x).denominator() > 1:
        raise Undefined(f"{what} is {brief(x)}, which is not an integer")
    if natural and QQ(x) < 0:
        raise Undefined(f"{what} is {brief(x)}, which is negative")
    return QQ(x).numerator()


def _moderate(m: Number, what: str) -> Number:
    if abs(m) > MAX_ARGUMENT:
        raise ValueError(f"{what} is {brief(m)}, and the limit is {MAX_ARGUMENT}")
    return m


def _argument(x: Number, of: str, natural: bool = True) -> Number:
    what = f"the argument of {of}"
    return _moderate(_integer(x, what, natural), what)


def _divide(x: Number, y: Number) -> Number:
    if not y:
        raise Undefined("division by zero")
    return x / y


def _binomial(x: Number, k: Number) -> Number:
    k = _integer(k, "the lower argument of a binomial")
    if k < 0:
        return 0
    if x.is_rational() and QQ(x).denominator() == 1:
        m = QQ(x).numerator()
        _moderate(min(k, max(0, m - k)) if m >= 0 else k, "the lower argument of a binomial")
        return m.binomial(k)
    return _pochhammer(x - k + 1, k) / k.factorial()


def _pochhammer(x: Number, k: Number) -> Number:
    total = x.parent().one()
    for j in range(_argument(k, "a Pochhammer symbol")):
        tick()
        total *= x + j
    return total


def _fibonacci(m: Number) -> Number:
    return (matrix(QQ, [[1, 1], [1, 0]]) ** _argument(m, "a Fibonacci number", False))[0, 1]


def _catalan(m: Number) -> Number:
    m = _argument(m, "a Catalan number")
    return (2 * m).binomial(m) / (m + 1)


def _harmonic(a: int, b: int) -> Number:
    """Return the sum of `1/k` for `a < k \\le b`."""
    if b - a < 32:
        tick()
        return sum((~ZZ(k + 1) for k in range(a, b)), QQ.zero())
    return _harmonic(a, (a + b) // 2) + _harmonic((a + b) // 2, b)


_FUNCTIONS: dict[str, Any] = {
    "add": lambda *xs: sum(xs),
    "mul": lambda *xs: prod(xs),
    "neg": lambda x: -x,
    "div": _divide,
    "pow": power,
    "floor": floor,
    "mod": lambda x, m: x - m * floor(_divide(x, m)),
    "factorial": lambda m: _argument(m, "a factorial").factorial(),
    "binomial": _binomial,
    "pochhammer": _pochhammer,
    "fibonacci": _fibonacci,
    "lucas": lambda m: _fibonacci(m - 1) + _fibonacci(m + 1),
    "catalan": _catalan,
    "harmonic": lambda m: _harmonic(0, int(_argument(m, "a harmonic number"))),
}
