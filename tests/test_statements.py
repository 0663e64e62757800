"""Statements as they stand in papers: verdicts, ranges, errors, and seeded random claims."""

import json
import random

import pytest

from sage_posicert import (
    Counterexample,
    PFiniteSequence,
    PositivityCertificate,
    Undecided,
    checker,
    examples,
    prove_increasing,
    prove_inequality,
    prove_log_concave,
    prove_log_convex,
    prove_that,
)
from sage_posicert.runtime.sagemath import QQ

APERY, MOTZKIN, FIBONACCI = examples.apery(), examples.motzkin(), examples.fibonacci()
HARMONIC, INVOLUTIONS = examples.harmonic(), examples.involutions()
L = "{}(n) = {a}(n)*{a}(n+2) - {a}(n+1)^2".format
RATIO = "r(n) = a(n+1)/a(n)"

TRUE = [
    ("b(n)^2 < b(n-1)*b(n+1) for n >= 1", {"a": APERY, "b": L("b", a="a")}),
    (
        "d(n)^2 < d(n-1)*d(n+1) for n >= 30",
        {"a": MOTZKIN, "b": L("b", a="a"), "c": L("c", a="b"), "d": L("d", a="c")},
    ),
    ("r(n)^2 > r(n-1)*r(n+1) for n >= 8", {"a": examples.derangements(), "r": RATIO}),
    ("a(n)^2 < a(n-1)*a(n+1) <= (n+1)/n*a(n)^2 for n >= 3", {"a": examples.franel()}),
    ("(a(n)/n!)^2 > a(n-1)/(n-1)! * a(n+1)/(n+1)! for n >= 2", {"a": APERY}),
    ("a(2*n) > a(n)^2 for n >= 1", {"a": MOTZKIN}),
    ("a(n) != 2^n for n >= 1", {"a": MOTZKIN}),
    ("a(n)/(a(n)+1) < a(n+1)/(a(n+1)+1) for n >= 1", {"a": MOTZKIN}),
    ("s(n)^2 < s(n-1)*s(n+1) for n >= 3", {"a": MOTZKIN, "s": "s(n) = Sum_{k=0..n} a(k)"}),
    ("a(n-1)*a(n+1) - a(n)^2 == (-1)^n for n >= 1", {"a": FIBONACCI}),
    ("a(2*n) == a(n)*(a(n+1) + a(n-1)) for n >= 1", {"a": FIBONACCI}),
    ("a(n) >= a(3)*(n-2) for n >= 3", {"a": MOTZKIN}),
    ("a(n+1)/a(n) < 3 + sqrt(a(2))/n for n >= 1", {"a": MOTZKIN}),
    ("1/(a(n) - 5) > 0 for n >= 4", {"a": "a(n) = Sum_{k=0..n} binomial(n,k)^5"}),
    # square roots
    ("sqrt(n) <= a(n)/a(n-1) <= 1/2 + sqrt(n + 1/4) for n >= 1", {"a": INVOLUTIONS}),
    ("4^n/(2*sqrt(n)) < binomial(2*n,n) < 4^n/sqrt(3*n+1) for n >= 2", {}),
    ("sqrt(a(n-1)) + sqrt(a(n+1)) > 2*sqrt(a(n)) for n >= 1", {"a": MOTZKIN}),
    ("sqrt(2*n+2) - sqrt(2*n) < 1/sqrt(2*n) for n >= 1", {}),
    ("r(n) < 17 + 12*sqrt(2) for n >= 0", {"a": APERY, "r": RATIO}),
    # roots of growing order
    ("a(n)^(1/n) < a(n+1)/a(n) < 3 for n >= 1", {"a": MOTZKIN}),
    ("(n!)^(1/n) < ((n+1)!)^(1/(n+1)) for n >= 1", {}),
    ("n^(1/n) > (n+1)^(1/(n+1)) for n >= 3", {}),
    ("a(n)^(2/n) > a(n-1)^(1/(n-1))*a(n+1)^(1/(n+1)) for n >= 2", {"a": INVOLUTIONS}),
    ("H(n)^(1/n) > H(n+1)^(1/(n+1)) for n >= 2", {"H": HARMONIC}),
    (
        "q(n)^2 < q(n-1)*q(n+1) for n >= 3",
        {"a": MOTZKIN, "b": "b(n) = a(n)^(1/n) for n >= 1", "q": "q(n) = b(n+1)/b(n)"},
    ),
    # a negative ratio, a double root, a sequence that is smaller than its recurrence allows
    ("a(n)^2 < a(n-1)*a(n+1) for n >= 2", {"a": "a(n) = (-1)^n*Sum_{k=0..n} binomial(n,k)^4"}),
    ("a(n)^2 < a(n-1)*a(n+1) for n >= 9", {"a": "G.f.: 1/(1-4*x) + 1/sqrt(1-4*x)"}),
    ("r(n) < r(n+1) for n >= 1", {"a": "a(n) = Sum_{k=0..n} binomial(3*n,k)", "r": RATIO}),
]

FALSE = [
    ("r(n)^2 > r(n-1)*r(n+1) for n >= 3", {"a": MOTZKIN, "r": RATIO}, 4),
    ("a(n)/a(n-1) < sqrt(n) + 49/100 for n >= 5", {"a": INVOLUTIONS}, 180),
    ("a(n)^(1/n) < 2 for n >= 1", {"a": MOTZKIN}, 8),
    ("1 < a(n+1)/a(n) < 2999/1000 for n >= 1", {"a": MOTZKIN}, 4498),
    ("(2^n)^(1/n) < 2 for n >= 1", {}, 1),
    ("n^(1/n) != 2^(1/2) for n >= 3", {}, 4),
    ("a(n) < 100 for 0 <= n <= 7", {"a": MOTZKIN}, 7),
]


@pytest.mark.parametrize(("statement", "sequences"), TRUE, ids=[s for s, _ in TRUE])
def test_true_statements_are_proved_for_both_verifiers(statement, sequences):
    result = prove_that(statement, **sequences)
    assert isinstance(result, PositivityCertificate), result
    text = result.to_json()
    assert PositivityCertificate.from_json(text).verify(raise_error=True)
    checker.verify(json.loads(text))
    assert r"\end{proof}" in result.latex_proof()


@pytest.mark.parametrize(("statement", "sequences", "index"), FALSE, ids=[s[0] for s in FALSE])
def test_false_statements_get_their_least_index(statement, sequences, index):
    result = prove_that(statement, **sequences)
    assert isinstance(result, Counterexample), result
    assert result.index == index and result.verify()
    assert f"fails at n = {index}" in repr(result)


def test_eventually_gives_the_least_start():
    result = prove_that("a(n+1)/a(n) > 14/5", a=MOTZKIN, eventually=True)
    assert result.start == 20 and "but not for n = 19" in repr(result)
    assert prove_that("1/(a(n) - 4) != 0", a=MOTZKIN, eventually=True).start == 4
    assert prove_that("a(n) > 0 for n >= 5", a=MOTZKIN, eventually=True).start == 5


def test_eventually_is_refuted_only_by_infinitely_many_failures():
    result = prove_that("a(n)^2 > a(n-1)*a(n+1)", a=APERY, eventually=True)
    assert isinstance(result, Counterexample) and "infinitely many" in repr(result)
    assert result.verify()


def test_without_a_range_the_claim_starts_where_its_terms_exist():
    assert prove_that("a(n-2) <= a(n)", a=MOTZKIN).start == 2
    assert prove_that("n^2 + 1 > n").start == 0


@pytest.mark.parametrize(
    "statement, sequences",
    [
        ("catalan(n+1) > catalan(n)", {}),
        ("2^(n+5) > 2^n + 100", {}),
        ("2^(1/(n-3)) > 1", {}),
        ("Product_{k=n..2*n} 1/(k-5) > 0", {}),
        ("b(n) > 0", {"a": MOTZKIN, "b": "b(0) = -1, b(n) = a(n)/a(n-1) for n >= 1"}),
    ],
)
def test_without_a_range_no_early_index_is_passed_over(statement, sequences):
    assert prove_that(statement, **sequences).index == 0


def test_without_a_range_a_later_pole_of_a_formula_is_an_error():
    with pytest.raises(ValueError, match="pole at n = 10"):
        prove_that("a(n) > 0", a="a(n) = 2^n/(n-10)")
    assert prove_that("a(n) > 0 for n >= 11", a="a(n) = 2^n/(n-10)")


def test_a_finite_range_needs_no_induction():
    result = prove_that("a(n) < 100 for 0 <= n <= 6", a=MOTZKIN)
    assert "for all 0 <= n <= 6" in repr(result)
    assert prove_that("a(n) < 3^n for 1 <= n <= 1000000", a=MOTZKIN).N < 1000


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("1/(a(n) - 4) != 0 for n >= 0", r"n = 3 \(division by zero\)"),
        ("a(n)/(n - 700)^2 > 0 for n >= 0", r"n = 700 \(division by zero\)"),
        ("sqrt(9 - a(n)) >= 0 for n >= 0", r"n = 5 \(a root of the negative number -12\)"),
        ("a(n-1) > 0 for n >= 0", r"n = 0 \(there is no term a\(-1\)\)"),
        ("a(n)^(1/n) > 0 for n >= 0", "n = 0"),
        ("0/(a(n) - 4) == 0 for n >= 0", "n = 3"),
    ],
)
def test_an_index_without_a_value_is_an_error_that_names_it(statement, message):
    with pytest.raises(ValueError, match=message):
        prove_that(statement, a=MOTZKIN)


def test_a_definition_keeps_its_own_range():
    b = "b(n) = a(n) - 3 for n >= 3"
    assert prove_that("b(n) > 0", a=MOTZKIN, b=b).start == 3
    with pytest.raises(ValueError, match=r"no term b\(2\)"):
        prove_that("b(n) > -9 for n >= 2", a=MOTZKIN, b=b)


def test_what_is_out_of_reach_is_undecided_with_the_reason():
    result = prove_that("a(n+1)^n > a(n)^(n+1) for n >= 1", a=MOTZKIN)
    assert isinstance(result, Undecided) and "exponent" in result.reason
    assert "time limit" in prove_that(TRUE[1][0], timeout=0, **TRUE[1][1]).reason


def test_the_named_inequalities_use_ratio_bounds_too():
    fifth = PFiniteSequence("a(n) = Sum_{k=0..n} binomial(n,k)^5")
    result = prove_log_convex(fifth, strict=True, eventually=True)
    assert "ratio" in repr(result) and (result.start, result.strict) == (3, True)
    assert result.sequence is fifth
    refuted = prove_log_concave(fifth)
    assert (refuted.index, refuted.value) == (1, 2 * 2 - 34)
    assert prove_increasing(fifth) and prove_inequality("32^n", fifth)


@pytest.mark.parametrize("seed", range(24))
def test_random_statements_agree_with_their_terms(seed):
    rng = random.Random(seed)
    order = rng.choice([1, 2, 2, 3])
    coefficients = [[-rng.randint(0, 9), -rng.randint(1, 4)] for _ in range(order)]
    u = PFiniteSequence([*coefficients, [rng.randint(1, 6), 1]], [1 + k for k in range(order)])
    t = u[0:260]
    c = (t[41] / t[40] * 100).round() / QQ(100)
    statement, holds = rng.choice(
        [
            ("a(n)^2 < a(n-1)*a(n+1)", lambda n: t[n] ** 2 < t[n - 1] * t[n + 1]),
            (f"a(n+1)/a(n) > {c}", lambda n: t[n + 1] / t[n] > c),
            (
                "a(n+1)^3*a(n-1) > a(n)^3*a(n+2)",
                lambda n: t[n + 1] ** 3 * t[n - 1] > t[n] ** 3 * t[n + 2],
            ),
            ("a(n)^(1/n) < a(n+1)^(1/(n+1))", lambda n: t[n] ** (n + 1) < t[n + 1] ** n),
        ]
    )
    wrong = [n for n in range(1, 100) if not holds(n)]
    result = prove_that(f"{statement} for n >= 1", a=u, eventually=True)
    if result:
        assert min(result.start, 100) == max(wrong, default=0) + 1 or result.start > 100
        checker.verify(json.loads(result.to_json()))
    else:
        assert result.index == wrong[0] if wrong else result.index >= 100
