"""Seeded generating functions as text, with coefficients computed by no code of the package."""

import random
from fractions import Fraction
from math import factorial, prod

SIZE = 24


def padded(coefficients):
    return [Fraction(c) for c in coefficients[:SIZE]] + [Fraction(0)] * (SIZE - len(coefficients))


def plus(f, g):
    return [a + b for a, b in zip(f, g)]


def times(f, g):
    return [sum(f[i] * g[m - i] for i in range(m + 1)) for m in range(SIZE)]


def inside(coefficient, f):
    """Return the sum of ``coefficient(k) f^k``, for a series without constant term."""
    total = padded([])
    for k in reversed(range(SIZE)):
        total = plus(times(total, f), padded([coefficient(k)]))
    return total


def rising(a, k):
    return prod((a + i for i in range(k)), start=Fraction(1))


def polynomial(rng, constant=None):
    c = [rng.choice([-2, 1, 1, 3]) if constant is None else constant, rng.choice([-4, -1, 1, 2])]
    c += [rng.randint(-2, 2)] * rng.randint(0, 1)
    return "(" + " + ".join(f"({a})*x^{i}" for i, a in enumerate(c)) + ")", padded(c)


def small(rng, depth):
    """Return an algebraic series without constant term."""
    if not depth:
        return polynomial(rng, 0)
    text, f = algebraic(rng, depth - 1)
    return f"(x*{text})", padded([0, *f])


def algebraic(rng, depth):
    if rng.random() < 0.2:
        return polynomial(rng)
    (text, f), r = small(rng, depth), Fraction(rng.choice("-1 -1 -2 1/2 1/2 -1/2 -3/2 1/3".split()))
    return f"(1 - {text})^({r})", inside(lambda k: rising(-r, k) / factorial(k), f)


def transcendental(rng):
    text, f = small(rng, rng.choice([0, 0, 0, 1]))
    a, b, c = (Fraction(rng.choice(["1/2", "1", "2", "1/3", "3/2"])) for _ in range(3))
    name, coefficient = rng.choice(
        [
            (f"exp({text})", lambda k: Fraction(1, factorial(k))),
            (f"cosh({text})", lambda k: Fraction(1 - k % 2, factorial(k))),
            (f"log(1 - {text})", lambda k: k and Fraction(-1, k)),
            (
                f"hypergeom([{-a}, {b}], [{c}], {text})",
                lambda k: rising(-a, k) * rising(b, k) / rising(c, k) / factorial(k),
            ),
            (f"hypergeom([], [{c}], {text})", lambda k: 1 / rising(c, k) / factorial(k)),
        ]
    )
    return name, inside(coefficient, f)


def explicit_series(rng):
    s, f = algebraic(rng, rng.randint(0, 1))
    t, g = transcendental(rng) if rng.random() < 0.6 else algebraic(rng, 0)
    text, h = rng.choice([(f"{s} + {t}", plus(f, g)), (f"{s}*{t}", times(f, g))])
    return (f"({text} - ({h[0]}))/x", h[1:]) if rng.random() < 0.3 else (text, h)


def algebraic_equation(rng):
    powers = rng.sample(range(4), 2)
    (constant, f), parts = polynomial(rng), [polynomial(rng, 0) for _ in powers]
    A = f
    for _ in range(SIZE):
        new = f
        for (_, g), j in zip(parts, powers):
            for _ in range(j):
                g = times(g, A)
            new = plus(new, g)
        A = new
    terms = " + ".join(f"{text}*A(x)^{j}" for (text, _), j in zip(parts, powers))
    return f"A(x) = {constant} + {terms}", A


def differential_equation(rng):
    (p, f), (q, g), (r, h), (lead, e) = (polynomial(rng) for _ in range(4))
    A = padded([rng.randint(-2, 2), rng.randint(-2, 2)])
    for m in range(SIZE - 2):
        first = padded([k * c for k, c in enumerate(A)][1:])
        second = padded([k * c for k, c in enumerate(first)][1:])
        missing = times(f, first)[m] + times(g, A)[m] + h[m] - times(e, second)[m]
        A[m + 2] = missing / (e[0] * (m + 1) * (m + 2))
    return f"{lead}*A''(x) = {p}*A'(x) + {q}*A(x) + {r}, A(0) = {A[0]}, A'(0) = {A[1]}", A


def random_series(seed):
    """Return a labelled generating function, and the first terms of its sequence."""
    rng = random.Random(seed)
    text, f = rng.choice([explicit_series] * 4 + [algebraic_equation, differential_equation])(rng)
    if rng.random() < 0.3:
        return f"E.g.f.: {text}", [c * factorial(m) for m, c in enumerate(f)]
    return f"G.f.: {text}", f
