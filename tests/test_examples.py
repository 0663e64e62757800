"""Each sequence of the catalogue against a definition that does not use its recurrence."""

from math import comb, factorial

import pytest

from sage_posicert import examples
from sage_posicert.api.wrappers import unwrap
from sage_posicert.runtime.sagemath import AA, QQ, PolynomialRing

n = PolynomialRing(QQ, "n").gen()


def diagonal(r, c):
    return lambda n: sum(
        (-c) ** k * (factorial(r * n - (r - 1) * k) // (factorial(n - k) ** r * factorial(k)))
        for k in range(n + 1)
    )


def apery_weight(n, k):
    return sum(QQ(1) / m**3 for m in range(1, n + 1)) + sum(
        QQ((-1) ** (m - 1)) / (2 * m**3 * comb(n, m) * comb(n + m, m)) for m in range(1, k + 1)
    )


SUMMANDS = {
    "straub": lambda n, k: (
        (-27) ** (n - k) * QQ(2) ** (2 * k - n) * comb(3 * k, k) * comb(2 * k, k) * comb(k, n - k)
    ),
    "apery": lambda n, k: (comb(n, k) * comb(n + k, k)) ** 2,
    "apery_numerators": lambda n, k: (comb(n, k) * comb(n + k, k)) ** 2 * apery_weight(n, k),
    "kauers_pillwein": lambda n, k: QQ(comb(n, k)) / (4**n * (n + 1)),
    "fragmented_permutations": lambda n, k: (
        QQ(comb(n - 1, k - 1)) / factorial(k) if k else int(n == 0)
    ),
    "motzkin": lambda n, k: comb(n, 2 * k) * comb(2 * k, k) // (k + 1),
    "franel": lambda n, k: comb(n, k) ** 3,
    "domb": lambda n, k: comb(n, k) ** 2 * comb(2 * k, k) * comb(2 * n - 2 * k, n - k),
    "delannoy": lambda n, k: comb(n, k) * comb(n + k, k),
    "derangements": lambda n, k: (-1) ** k * (factorial(n) // factorial(k)),
    "involutions": lambda n, k: comb(n, 2 * k) * factorial(2 * k) // (2**k * factorial(k)),
    "harmonic": lambda n, k: QQ(1) / k if k else 0,
    "fibonacci": lambda n, k: comb(n - k - 1, k) if k < n else 0,
}


@pytest.mark.parametrize("name", SUMMANDS)
def test_sums(name):
    expected = [sum(SUMMANDS[name](i, k) for k in range(i + 1)) for i in range(25)]
    assert getattr(examples, name)()[0:25] == expected


@pytest.mark.parametrize("r", range(2, 11))
def test_grz(r):
    u = examples.grz(r)
    assert u[0:30] == [diagonal(r, factorial(r))(i) for i in range(30)]
    assert u.order() <= r
    assert not unwrap(u).guessed


def test_grz_4_has_the_published_recurrence():
    assert unwrap(examples.grz(4)).coefficients == (
        331776 * (4 * n + 15) * (4 * n + 11) * (2 * n + 7) * (n + 1) ** 3,
        13824 * (4 * n + 15) * n.parent()([1085, 2801, 2855, 1424, 344, 32]),
        576 * n.parent()([52815, 129613, 130513, 68918, 20108, 3072, 192]),
        -8 * (4 * n + 7) * (4 * n + 13) * (n + 3) * n.parent()([1240, 1193, 380, 40]),
        (2 * n + 5) * (4 * n + 11) * (4 * n + 7) * (n + 4) ** 3,
    )


@pytest.mark.parametrize("c", [26, 27, 28, 0, -1, -81, QQ(53) / 2, AA(2).sqrt()], ids=str)
def test_bmps(c):
    assert [AA(x) for x in examples.bmps(c)[0:12]] == [diagonal(4, c)(i) for i in range(12)]


@pytest.mark.parametrize("x", [0, 1, QQ(1) / 2, QQ(9) / 10, -3, AA(2).sqrt()], ids=str)
def test_legendre_by_rodrigues_formula(x):
    P = [((n**2 - 1) ** i).derivative(i) / (2**i * factorial(i)) for i in range(12)]
    assert [AA(y) for y in examples.legendre(x)[0:12]] == [p(x) for p in P]


def test_order_3_in_its_published_form():
    u = [QQ(1), QQ(15) / 14, QQ(8) / 7]
    for i in map(QQ, range(20)):
        total = (77 * i / 30 + 2) * u[-1] - (13 * i / 6 - 3) * u[-2] + (3 * i / 5 + 2) * u[-3]
        u.append(total / (i + 1))
    assert examples.order_3()[0:23] == u


def test_yu_chen_solves_the_differential_equation_of_melczer_and_mezzarobba():
    R, z = n.parent(), n
    f, q = R(examples.yu_chen()[0:60]), z**2 - 6 * z + 1
    third = z**2 * R([3, -164, 370, -164, 3]) * (z + 1) ** 2 * q**2 * (z - 1) ** 3
    second = R([-15, 971, -17577, 47123, -30383, -16759, 18981, -3943, 66])
    first = [6, -649, 24144, -267421, 794998, -694834, -446064, 930590, -248334, -178437]
    first += [101088, -13761, 210]
    zeroth = [2701126946, -170758199108, 3825886272626, -19173572139496, 39394376229112]
    zeroth += [-30570113263064, -8496738740956, 26272536406048, -10724094731502]
    zeroth += [-2400915979716, 2435594423178, -427012938072, 6341776308]
    rest = R(zeroth) * f + 8388593 * (
        third * f.derivative(3)
        + second * z * (z + 1) * q * (z - 1) ** 2 * f.derivative(2)
        + 2 * (z - 1) * R(first) * f.derivative()
    )
    assert rest.valuation() >= 57


@pytest.mark.parametrize(
    "call",
    [
        lambda: examples.grz(1),
        lambda: examples.grz(QQ(9) / 2),
        lambda: examples.bmps(26.5),
        lambda: examples.legendre(0.5),
    ],
)
def test_bad_parameters(call):
    with pytest.raises((TypeError, ValueError)):
        call()
