"""Arithmetic with sequences is part of the claim, and both verifiers check it."""

import json
import pickle
import random
from dataclasses import replace

import pytest
from plain_formulas import verified

import sage_posicert as p
from sage_posicert import PFiniteSequence, examples
from sage_posicert.api.wrappers import unwrap
from sage_posicert.kernel.records import Rejected
from sage_posicert.runtime.sagemath import AA, QQ, PolynomialRing

from sage.misc.sage_unittest import TestSuite as Suite

n = PolynomialRing(QQ, "n").gen()
F, M, H = examples.fibonacci(), examples.motzkin(), examples.harmonic()
LATE = PFiniteSequence("b(k) = k*b(k-1) + 1, b(3) = 2")
C = PFiniteSequence([-4 * n - 2, n + 2], [1])


def formula_of(u):
    return repr(u).splitlines()[0].removeprefix("Sequence with ").rpartition(", from")[0]


@pytest.mark.parametrize(
    "make, text",
    [
        (lambda: 3 * F - M, "u(n) = 3*a(n) - b(n)"),
        (lambda: F.shift(1) ** 2 - F * F.shift(2), "u(n) = a(n+1)^2 - a(n)*a(n+2)"),
        (lambda: (n + 1) * M / "(n+1)*2^n", "u(n) = (n + 1)*a(n)/((n + 1)*2^n)"),
        (lambda: 1 - 2 / C, "u(n) = 1 - 2/a(n)"),
        (lambda: M.subsequence(3, -1), "u(n) = a(3*n-1)"),
        (lambda: F.subsequence(2000), "u(n) = a(2000*n)"),
        (lambda: LATE.partial_sums(), "u(k) = Sum_{k0=3..k} b(k0)"),
        (lambda: (F + 1).partial_sums(), "b(n) = a(n) + 1, u(n) = Sum_{k=0..n} b(k)"),
        (lambda: C.cauchy_product(LATE), "u(n) = Sum_{k=0..n-3} a(k)*b(n-k)"),
        (lambda: C.cauchy_product("2^n"), "u(n) = Sum_{k=0..n} a(k)*v(n-k)"),
        (lambda: (C + C.shift(1)).minimized(), "u(n) = a(n) + a(n+1)"),
        (lambda: F * "2^(n/3)" + AA(2).sqrt(), None),
        (lambda: F * "floor(n/2)" - "Sum_{k=0..n} binomial(n,k)^3", None),
        (lambda: (C * (n + 1) + C) ** -2 * H**0, None),
    ],
)
def test_arithmetic_is_recorded(make, text):
    u = make()
    verified(unwrap(u))
    assert text in (None, formula_of(u))


@pytest.mark.parametrize("seed", range(25))
def test_random_arithmetic(seed):
    rng = random.Random(seed)
    pool = [F, C, H, LATE, PFiniteSequence("n^2 - 3"), PFiniteSequence("(-2)^n")]
    plain = [2, n - 4, 1 / (2 * n + 1), "3^n", "n mod 2", "n!"]
    operations = [
        lambda u: u + rng.choice(pool),
        lambda u: u * rng.choice(pool),
        lambda u: rng.choice(plain) - u,
        lambda u: u * rng.choice(plain),
        lambda u: u / rng.choice([C, 3, "(n+1)*2^n"]),
        lambda u: u.shift(rng.choice([-1, 2])),
        lambda u: u.subsequence(2, 1),
        lambda u: u.partial_sums(),
        lambda u: -u.minimized(),
    ]
    u = rng.choice(pool)
    while u.order() < 4 and len(pool) < 10:
        pool.append(u := rng.choice(operations)(u))
    verified(unwrap(u))


def test_a_wrong_result_is_rejected():
    right, wrong = unwrap(3 * F - M), unwrap(3 * F + M)
    with pytest.raises(Rejected):
        replace(wrong, origin=right.origin).check_origin()


def test_the_record_grows_with_the_computation():
    a, b = F, F.shift(1)
    for _ in range(60):
        a, b = b, a + b
    result = p.prove_positivity(b)
    assert b == F.shift(61) and pickle.loads(pickle.dumps(b)) == b
    assert len(json.loads(result.to_json())["claim"]["sequences"][0]["origin"]["operands"]) == 1
    assert len(repr(b)) < 600 and len(result.latex_proof()) < 6000


def test_a_guess_stays_a_guess():
    u = PFiniteSequence.guess(M[0:20]) + 1
    assert "guessed" in repr(p.prove_positivity(u)) and "hypothesis" in repr(u)


@pytest.mark.parametrize(
    "operand, terms",
    [
        ("1/((n+1)*2^n)", [1, QQ(1) / 4, QQ(1) / 12]),
        ("a(n) = 2*a(n-1) + 1, a(0) = 1", [1, 3, 7]),
        ("G.f.: 1/sqrt(1-4*x)", [1, 2, 6]),
        ("Sum_{k=0..n} binomial(n,k)^3", [1, 2, 10]),
        ("a(n) = n!", [1, 1, 2]),
    ],
)
def test_whatever_defines_a_sequence_is_an_operand(operand, terms):
    assert (C * operand)[0:3] == [x * y for x, y in zip(C, terms)]
    assert p.prove_inequality(operand, 0).verify()


@pytest.mark.parametrize(
    "operand, message",
    [
        ("1/(1/(n-2))", "pole at n = 2"),
        ("2^n/(2^n/(n-2))", "pole at n = 2"),
        ("(n-1)!", "no value at n = 0"),
        ("pi", "transcendental"),
        ("t*n", "free parameter"),
        ("a(n) = a(n-1) + a(n-2)", "too few initial values"),
        (0.5, "float"),
        ([1, 2], "a list is no operand"),
    ],
)
def test_bad_operands(operand, message):
    with pytest.raises((TypeError, ValueError), match=message):
        F * operand


def test_poles_before_an_eventual_claim():
    assert p.prove_inequality("binomial(2*n,n)", "4^n/(2*n)", eventually=True).start == 1
    assert p.prove_inequality(F, "1/(n-5)", eventually=True).start == 6
    assert p.prove_positivity("2^n/(n-50)", eventually=True).start == 51
    assert p.prove_positivity("Sum_{k=0..n} binomial(n,k)/(n-20)", eventually=True).start == 21
    assert p.prove_decreasing("1/(n-5)", start=0, eventually=True).start == 6
    assert p.prove_positivity("n*Sum_{k=0..n} 2^k/(n-20)", eventually=True).start == 21
    assert PFiniteSequence("1/(n*(n-1))").start == 2
    for text in ("1/(n-5)", "2^n/(n-5)"):
        with pytest.raises(ValueError, match="pole at n = 5.*start = 6"):
            p.prove_positivity(text)


def test_equality_with_numbers():
    assert M - M == 0 and 0 == M - M and QQ(0) == M - M and M - M + n == n
    assert M != 0 and M != "text" and M != [1] and M not in (None, object(), 0.5)
    Suite(3 * F - M).run(catch=False)
