"""The kernel's arithmetic against the plainest way to do the same."""

import random

import pytest

from sage_posicert.kernel.fields import ball, field_of, ring, sign
from sage_posicert.kernel.matrices import is_positive
from sage_posicert.kernel.polynomials import positive_from, settled_from, signs_from
from sage_posicert.kernel.recurrences import Recurrence
from sage_posicert.runtime.sagemath import AA, QQ, matrix

ROOT = field_of(AA(2).sqrt()).gen()
n = ring(QQ).gen()


def plain_terms(u, count):
    terms, (*lower, lead) = list(u.values), u.coefficients
    while len(terms) < count:
        k = len(terms) - len(lower)
        terms.append((u.rhs(k) - sum(p(k) * x for p, x in zip(lower, terms[k:]))) / lead(k))
    return terms


def sequence(coefficients, values, rhs=0):
    R = ring(values[0].parent())
    return Recurrence.of([R(p) for p in coefficients], values, 0, rhs=R(rhs))


BIG = 10**9
ORBITS = {
    "oscillating": ([BIG * (n + 2), -BIG * n + 7, 3 * n + BIG + 1], [QQ(1), QQ(2)], 0),
    "inhomogeneous": ([BIG * n - 1, 5 - n, -BIG * n - 3], [QQ(1) / 3, QQ(-2)], n**2 - 700),
    "every other term zero": ([BIG + n, 0, BIG * n + 1], [QQ(0), QQ(1)], 0),
    "one exact zero": ([BIG**2, -2 * BIG, 1], [QQ(-900), QQ(-899 * BIG)], 0),
    "lesser solution": ([3 * BIG**2, -4 * BIG, 1], [QQ(1) / 7, QQ(BIG) / 7], 0),
    "irrational": ([n + 3, 2 * n - 1, 5 * n + 5], [ROOT, 1 - ROOT], 1),
}


@pytest.mark.parametrize("name", ORBITS)
def test_signs_balls_and_leaps_agree_with_plain_unrolling(name):
    count = 500 if name == "irrational" else 1100
    terms = plain_terms(sequence(*ORBITS[name]), count)
    assert list(sequence(*ORBITS[name]).signs(0, count)) == [sign(x) + 1 for x in terms]
    for (enclosure,), x in zip(sequence(*ORBITS[name]).orbit.balls(0, count, 200), terms):
        assert enclosure.accuracy() >= 200 and enclosure.overlaps(ball(x, 4000))
    step, (first, second) = sequence(*ORBITS[name]), terms[-2:]
    x, y = step.orbit.direction(count - 2, exact=True)
    assert x * second == y * first and (sign(x), sign(y)) == (sign(first), sign(second))


def test_a_far_term_comes_by_binary_splitting():
    u = sequence([-3 * n - 3, -2 * n - 5, n + 4], [QQ(1), QQ(1)])
    assert u[6000] == plain_terms(u, 6001)[-1]


@pytest.mark.parametrize("unit", [QQ(1), ROOT - 1], ids=["rational", "irrational"])
def test_signs_of_polynomials_against_their_values(unit):
    rng, x = random.Random(3), ring(unit.parent()).gen()
    for _ in range(60):
        p = rng.choice([1, 1, -1]) * unit * x**0
        for _ in range(rng.randint(0, 4)):
            root = rng.randint(-10, 60) / QQ(2) * rng.choice([1, unit])
            p *= rng.choice([x - root, (x - root) ** 2, (x - root) ** 2 + unit / 9])
        N = rng.randint(-8, 25)
        signs = [sign(p(k)) for k in range(N, 35)]
        assert signs_from(p, N) == set(signs)
        assert positive_from(p, N) == (min(signs) > 0)
        assert positive_from(p, N, strict=False) == (min(signs) >= 0)
        wrong = [k + 1 for k, s in enumerate(signs, N) if s != signs[-1]]
        assert settled_from(p, N) == max(wrong, default=N)


@pytest.mark.parametrize("unit", [QQ(1), ROOT - 1], ids=["rational", "irrational"])
def test_definiteness_at_the_edge(unit):
    rng = random.Random(4)
    for _ in range(60):
        d, last = rng.randint(1, 7), rng.choice([-1, 0, 1]) * unit ** rng.choice([1, 99, 999])
        last /= 10 ** rng.choice([0, 30, 200, 1500])
        T = matrix(QQ, d, d, lambda i, j: rng.randint(-9, 9) * QQ(10) ** (9 * j - 20))
        if T.is_invertible():
            S = T.transpose() * matrix.diagonal([unit] * (d - 1) + [last]) * T
            lower = [[S[i, j] for j in range(i + 1)] for i in range(d)]
            assert is_positive(lower) == (sign(last) >= 0)
            assert is_positive(lower, definite=True) == (sign(last) > 0)
