"""Seeded formulas as text, and their values by plain Python, which shares no code with us."""

import random
import re
from fractions import Fraction
from math import ceil, floor, prod


def _natural(x):
    if x < 0 or x % 1:
        raise ZeroDivisionError
    return int(x)


def _fibonacci(m):
    a, b = 0, 1
    for _ in range(abs(int(m))):
        a, b = b, a + b
    return Fraction(a if m >= 0 or m % 2 else -a)


def _pochhammer(x, k):
    return prod((x + j for j in range(_natural(k))), start=Fraction(1))


def _binomial(x, k):
    return Fraction(0) if k < 0 else _pochhammer(x - k + 1, k) / _pochhammer(1, k)


def _each(f, low, high):
    return (f(Fraction(k)) for k in range(ceil(low), floor(high) + 1))


FUNCTIONS = {
    "Q": Fraction,
    "floor": lambda x: Fraction(floor(x)),
    "factorial": lambda m: _pochhammer(1, m),
    "binomial": _binomial,
    "pochhammer": _pochhammer,
    "Fibonacci": _fibonacci,
    "Lucas": lambda m: _fibonacci(m - 1) + _fibonacci(m + 1),
    "Catalan": lambda m: _binomial(2 * m, _natural(m)) / (m + 1),
    "HarmonicNumber": lambda m: sum((1 / k for k in _each(abs, 1, _natural(m))), Fraction(0)),
    "Sum": lambda *x: sum(_each(*x), Fraction(0)),
    "Product": lambda *x: prod(_each(*x), start=Fraction(1)),
}


def value(text, n, **sequences):
    """Return the value of a formula, or ``None``. A sum stands in parentheses."""
    code = re.sub(r"\((Sum|Product)_\{(\w)=(.*?)\.\.(.*?)\} ", r"big(\1, \3, \4, lambda \2: ", text)
    code = re.sub(r"\d+", r"Q(\g<0>)", code).replace("^", "**").replace(" mod ", " % ")
    names = FUNCTIONS | sequences | {"n": Fraction(n), "big": lambda op, a, b, f: op(f, a, b)}
    try:
        return eval(code, names)
    except ZeroDivisionError:
        return None


def _hypergeometric(pick, x):
    return pick(
        [
            f"({pick([2, -1, -3, '2/3'])})^{x}",
            f"factorial({pick([x, f'2*{x}+1'])})",
            f"binomial({pick([2, 3])}*{x}+{pick([0, 1])}, {x})",
            f"binomial({pick(['-1/2', '1/3', '-2'])}, {x})",
            f"pochhammer({pick(['1/2', '3', '-5/3'])}, {x})",
            f"Catalan({x})",
            f"({x}+{pick([1, 2])})",
            f"({x}^2+1)",
        ]
    )


def _atom(pick, x):
    return pick(
        [
            *(_hypergeometric(pick, x) for _ in range(4)),
            f"Fibonacci({pick([x, f'2*{x}-3', f'1-{x}'])})",
            f"Lucas({x})",
            f"HarmonicNumber({pick([x, f'2*{x}'])})",
            f"floor({pick([x, f'{x}^2', f'({x}-3)'])}/{pick([2, 3])})",
            f"({x} mod {pick([2, 3])})",
            f"binomial({x}, floor({x}/2))",
            f"binomial({pick(['5', x, f'{x}-3'])}, {pick([x, '2'])})",
            f"({x}-{pick([0, 3])})",
            f"0^{x}",
        ]
    )


def _part(pick):
    low, high = pick("0012"), pick(["n", "n", "n-1", "2*n", "floor(n/2)"])
    kernel = pick(["binomial(n,k)", "binomial(n,k)^2", "1/binomial(n,k)", "n", "(-1)^(n-k)"])
    return pick(
        [
            *(_atom(pick, "n") for _ in range(2)),
            f"{_atom(pick, 'n')}*{_atom(pick, 'n')}",
            f"{_atom(pick, 'n')}/{_hypergeometric(pick, 'n')}",
            f"(Sum_{{k={low}..{high}}} {_atom(pick, 'k')}/{_hypergeometric(pick, 'k')})",
            f"(Sum_{{k={low}..{pick(['n', 'n-1'])}}} {kernel}*{_atom(pick, 'k')})",
            f"(Sum_{{k={low}..n}} {_atom(pick, 'k')}*{_atom(pick, '(n-k)')})",
            f"(Product_{{k={low}..{high}}} ({pick(['2*k-1', 'k^2+1', 'n+k', '3-k', '2*n-3*k'])}))",
        ]
    )


def closed_form(seed):
    pick = random.Random(seed).choice
    return _part(pick) + pick(["", f" - {_atom(pick, 'n')}", f"*{_hypergeometric(pick, 'n')}"])


def system(seed):
    """Return for each of up to three sequences its next term, and its first."""
    pick = random.Random(seed).choice
    names = "pqr"[: pick([1, 1, 2, 2, 3])]

    def right(i):
        terms = [f"{x}(n-1)" for x in names] + [f"{x}(n)" for x in names[:i]]
        weights = ["1", "2", "(-1)", "n", "(-1)^n", "1/(n+1)"][: 6 if len(names) < 3 else 4]
        parts = [f"{pick(weights)}*{x}" for x in dict.fromkeys([terms[i], pick(terms)])]
        return " + ".join([*parts, *[_atom(pick, "n")] * (i == len(names) - 1)])

    return {x: (right(i), pick([0, 1, -2])) for i, x in enumerate(names)}
