"""Bounds on growth are found where they hold, and nowhere else."""

import json
from math import lgamma, log

import pytest
from forgeries import check_bound_alone
from series_definitions import series
from sum_definitions import explicit, random_sum

from sage_posicert import PFiniteSequence, checker, prove_log_convex, prove_positivity
from sage_posicert.algebra.deriving import derive
from sage_posicert.kernel.evaluating import Undefined, evaluate
from sage_posicert.kernel.lemmas.entropy import Entropy, sums_of
from sage_posicert.runtime.sagemath import QQ
from sage_posicert.search import series_growth, sum_growth


def assert_sharp(search, u, rate, kappa=0):
    found = search.bound(u, QQ(rate) * 101 / 100, QQ(kappa))
    found.check(u)
    check_bound_alone(u, found)
    assert search.bound(u, QQ(rate) * 99 / 100, QQ(kappa)) is None


@pytest.mark.parametrize(
    "text, rate, kappa",
    [
        ("Sum_{k=0..n} binomial(3*n, k)", "27/4", 0),
        ("Sum_{k=0..n} binomial(5*n + k, n - k)", "1221/100", 0),
        ("Sum_{k=0..n} binomial(n - k, k)*6^k", 3, 0),
        ("Sum_{k=0..floor(n/2)} binomial(n - 2*k, k)*100^k", 5, 0),
        ("Sum_{k=0..n} binomial(-n - 1/2, k)", 4, 0),
        ("Sum_{k=0..n} 1/binomial(n, k)", 1, 0),
        ("Sum_{k=0..n} factorial(k)*binomial(2*n, k)", 4, 1),
        ("Sum_{k=0..n} binomial(n, 2*k)*factorial(2*k)/(factorial(k)*2^k)", 1, "1/2"),
        ("Sum_{k=0..n} binomial(n, k)/factorial(n + k)", 1, -1),
        ("factorial(n)/2^n*Sum_{k=0..n} binomial(3*n, k)", "27/8", 1),
        ("2^n - Sum_{k=0..n} binomial(3*n, k)", "27/4", 0),
    ],
)
def test_the_bound_of_a_sum_is_sharp(text, rate, kappa):
    assert_sharp(sum_growth, derive(explicit(text), 0), rate, kappa)


@pytest.mark.parametrize(
    "text, rate",
    [
        ("5/(2 + 3*sqrt(1 - 20*x))", 20),
        ("(1 - sqrt(1 - 4*x))/(2*x)", 4),
        ("8*x/(sqrt(1 - 8*x)*(sqrt(1 - 8*x) + 12*x - 1))", 8),
        ("A = 1 + x*A^3", "27/4"),
        ("E: 5/(2 + 3*sqrt(1 - 20*x))", 20),
    ],
)
def test_the_bound_of_a_series_is_sharp(text, rate):
    assert_sharp(series_growth, derive(series(text), 0), rate, int("E" in text))


@pytest.mark.parametrize("kappa", [-1, 2])
def test_a_series_with_factorials(kappa):
    u = derive(explicit(f"factorial(n)^({kappa})*Sum_{{k=0..n}} binomial(3*n, k)"), 2)
    assert_sharp(series_growth, u, "27/4", kappa)


def test_no_random_sum_outgrows_its_bound():
    compared = 0
    for seed in range(50):
        definition, N = explicit(random_sum(seed)), 90
        try:
            sums = sums_of(definition)
            early, late = (evaluate(definition.equations[0].right, {"n": n}) for n in (N, 2 * N))
        except (Undefined, ValueError):
            continue
        if not (early and late):
            continue
        ratio = abs(late / early)
        size = log(int(ratio.numerator())) - log(int(ratio.denominator()))
        for kappa in (-1, 0, 1):
            rate = (size - kappa * (lgamma(2 * N + 1) - lgamma(N + 1))) / N
            if abs(rate) < 3:  # further out, the power of n! is another
                compared += 1
                mu = QQ(int(800 * 2.718**rate)) / 1000
                small = Entropy(mu, N, QQ(kappa)).is_bound_of(sums)
                assert not small or Entropy(mu / 10**9, N, QQ(kappa)).is_bound_of(sums), seed
    assert compared > 15


LESSER = "5/(2+3*sqrt(1-20*x))"  # it grows like 20^n, and its other branch like 36^n


@pytest.mark.parametrize(
    "series",
    [
        LESSER,
        "(3*sqrt(1-4*x)-1-2*x)/(2-10*x-x^2)",
        "1/(1+2*sqrt(1-20*x)-16*x)",
        f"{LESSER} + (1+20*x)^(7/2)/100",
        f"{LESSER} + (1+20*x)^(1/2)/10",
        f"{LESSER} + (1-20*x)^(-1/3)",
    ],
)
def test_signs_of_sequences_that_lack_the_largest_root(series):
    result = prove_positivity(f"G.f.: {series}", eventually=True)
    assert '"contraction"' in result.to_json()
    checker.verify(json.loads(result.to_json()))


@pytest.mark.parametrize(
    "text",
    [
        "Sum_{k=0..n} binomial(3*n, k)^2",
        "Sum_{k=0..n} k!*binomial(n, k)*binomial(2*n, k)",
        "Sum_{k=0..floor(n/2)} catalan(n - k)*n!/((n - 2*k)!*k!)",
    ],
)
def test_ratios_of_sums_that_lack_the_largest_root(text):
    result = prove_log_convex(f"a(n) = {text}", eventually=True)
    assert '"entropy"' in result.to_json()
    checker.verify(json.loads(result.to_json()))


def test_a_trace_of_the_largest_root_is_not_overlooked():
    u = PFiniteSequence(f"G.f.: {LESSER} - 1/(10^100*(1-36*x))")
    index = prove_positivity(u).index
    assert u[index] < 0 < min(u[0:index])
