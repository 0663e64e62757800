"""Statements with a real parameter."""

import json
import random
from fractions import Fraction

import pytest
from kinds.parameters import LEGENDRE

from sage_posicert import Counterexample, PositivityCertificate, checker, examples, prove_that
from sage_posicert.checker.intervals import Interval, signs_in
from sage_posicert.checker.polynomials import Poly, poly
from sage_posicert.kernel.intervals import signs_on
from sage_posicert.kernel.statements import Parameter
from sage_posicert.runtime.sagemath import AA, QQ, PolynomialRing

TURAN, INSIDE = "P(n)^2 - P(n-1)*P(n+1)", "for n >= 1, -1 <= x <= 1"
FIBONACCI = "P(n) = x*P(n-1) + P(n-2), P(0) = 0, P(1) = 1"
x = PolynomialRing(QQ, "x").gen()
n = PolynomialRing(x.parent(), "n").gen()

TRUE = {
    "an open range": (f"{TURAN} > 0 for n >= 1, -1 < x < 1", {"P": LEGENDRE}),
    "an upper bound": (f"{TURAN} <= (1-x^2)/2 {INSIDE}", {"P": LEGENDRE}),
    "an energy": (f"-1 <= P(n) <= 1 {INSIDE}", {"P": LEGENDRE}),
    "an energy and a hypothesis": (f"chebyshev_U(n,x) <= n+1 {INSIDE}", {}),
    "two hypotheses": ("P(n)^2 <= (x^2+1)^2*(x^2+2)^(n-3) for n >= 3", {"P": FIBONACCI}),
    "an identity": (f"{TURAN} == (-1)^(n-1) for n >= 1", {"P": FIBONACCI}),
    "a narrow cone": ("P(n+1)^3*P(n-1) >= P(n)^3*P(n+2) for n >= 1, x >= 1", {"P": LEGENDRE}),
    "alternating signs": ("P(n) != 0 for n >= 0, x <= -1", {"P": LEGENDRE}),
    "single points": ("P(n) > 0 for n >= 2, x >= 0", {"P": "P(n) = n*P(n-1) + (x-1)^n, P(0) = 1"}),
    "a sum": (f"sum((2*k+1)*P(k)^2, k, 0, n) <= (n+1)^2 {INSIDE}", {"P": LEGENDRE}),
    "an irrational end": (
        "P(n) > 0 for n >= 0, x >= sqrt(2)",
        {"P": "P(n) = 2*x*P(n-1) - 2*P(n-2), P(0) = 1, P(1) = x"},
    ),
    "order three": (
        "P(n+1) >= x^2*P(n) for n >= 0, x >= 0",
        {"P": "P(n) = x^2*P(n-1) + x*P(n-2) + P(n-3), P(0) = 0, P(1) = 1, P(2) = x^2"},
    ),
    "a chain of differences": (
        "P(n) > 0 for n >= 0, x >= 0",
        {
            "P": "n*(2*n-3)*(2*n+1)*P(n) = (x*(16*n^3-40*n^2+28*n-6) + 12*n^3-28*n^2+15*n-2)*P(n-1)"
            " - (x*(16*n^3-56*n^2+60*n-18) + 12*n^3-44*n^2+47*n-12)*P(n-2)"
            " + (n-2)*(2*n-1)*(2*n-5)*P(n-3), P(0) = 1, P(1) = 2*x/3+1, P(2) = 6*x^2/5+2*x+1"
        },
    ),
    "two families": ("legendre_P(n,x) <= chebyshev_T(n,x) for n >= 0, x >= 1", {}),
    "the parameter in the lead": (
        f"{TURAN} >= 0 for n >= 1, s > 0",
        {"P": "(n-1+2*s)*P(n) = (n-1+s)*P(n-1) - (n-1)*P(n-2), P(0) = 1, P(1) = 1/2"},
    ),
    "a list of coefficients": (
        "P(n) > 0 for n >= 0, x >= 1",
        {"P": ([n + 1, -(2 * n + 3) * x, n + 2], [1, x])},
    ),
    "a sum without the parameter": (
        "x*a(n) >= 1 for n >= 0, x >= 1",
        {"a": "a(n) = sum(binomial(n,k)^3, k, 0, n)"},
    ),
    "names that the search likes": (
        "h(t) > 0 for t >= 0, n >= 1",
        {"h": "h(t) = 2*n*h(t-1) - h(t-2), h(0) = 1, h(1) = n"},
    ),
}


@pytest.mark.parametrize("name", TRUE)
def test_both_verifiers_accept(name):
    statement, sequences = TRUE[name]
    text = prove_that(statement, timeout=None, **sequences).to_json()
    checker.verify(json.loads(text))
    assert PositivityCertificate.from_json(text).verify()


@pytest.mark.parametrize(
    "statement, index, point",
    [
        (f"{TURAN} > 0 {INSIDE}", 1, -1),
        (f"13*(1-x^2)/(20*(n+1)) <= {TURAN} {INSIDE}", 24, 0),
        ("(1+x)^n >= 1 + n*x for n >= 0, x >= -5/2", 7, QQ("-5/2")),
        ("0 <= P(n) <= 5 for n >= 0, 1 <= x <= 2", 2, 2),
    ],
)
def test_a_counterexample_has_the_least_index(statement, index, point):
    result = prove_that(statement, **{"P": LEGENDRE} if "P" in statement else {})
    assert (result.index, result.point) == (index, point)
    assert f"n = {index} and x = {point}," in repr(result)
    assert rf"n = {index} \text{{ and }} x = " in result._latex_()


def test_a_point_of_too_high_a_degree_is_no_error():
    result = prove_that("(x^67 - 2)^2 + n > 0 for n >= 0, 0 <= x <= 2")
    assert "seems to fail at x = 1.0103" in result.reason


def test_an_irrational_point_is_exact():
    result = prove_that("(x^3-2)^2 + n > 0 for n >= 0")
    assert result.point**3 == 2 and "root of z^3 - 2" in repr(result)


def test_the_start_is_found():
    assert prove_that(f"{TURAN} >= 0 for -1 <= x <= 1", P=LEGENDRE).start == 1
    assert prove_that("x^n > 0 for x > 0").start == 0
    result = prove_that("P(n) >= 2 for x >= 11/10", P=LEGENDRE, eventually=True)
    assert result.start == 4 and "but not for n = 3" in repr(result)


@pytest.mark.parametrize(
    "statement, u, message",
    [
        ("u(n) > 0 for x >= 0", "x*u(n) = u(n-1), u(0) = 1", "at n = 1 and x = 0"),
        ("u(n)^2 > 0 for x >= 30", "(n-x)*u(n) = u(n-1), u(0) = 1", "at n = 30 and x = 30"),
        ("u(n) > 0 for x > 0", "u(n) = u(n-1), u(0) = 1/(x-2)^2", "at n = 0 and x = 2"),
        ("u(n) > 0 for x > 0", "(n-3)*u(n) = (n-3)*x*u(n-1), u(0) = 1", r"of u\(3\) .* is zero"),
        ("1/u(n) > 0 for n >= 0, x >= 0", "u(n) = x*u(n-1), u(0) = 1", "at n = 1 and x = 0"),
        ("u(n) > 0 for x > 0", "u(n) = a*x*u(n-1), u(0) = 1", "one parameter.*fix"),
    ],
)
def test_what_has_no_value_is_named(statement, u, message):
    with pytest.raises(ValueError, match=message):
        prove_that(statement, u=u)


def test_what_is_not_rational_is_undecided():
    assert "absolute values" in prove_that("abs(P(n)) <= 1 for abs(x) <= 1", P=LEGENDRE).reason


def test_a_sequence_object_stands_beside_the_parameter():
    result = prove_that("M(n+1) >= x*M(n) for n >= 0, 0 <= x <= 2", M=examples.motzkin())
    assert (result.index, result.point) == (0, 2)


def test_the_proof_shows_the_step():
    text = prove_that(f"{TURAN} >= 0 {INSIDE}", P=LEGENDRE).latex_proof()
    assert r"-1 \le x \le 1" in text and r"h_{n} = \frac{n - 1}{n + 1} h_{n-1} + " in text


@pytest.mark.needs("sage.plot")
def test_the_picture_has_a_curve_for_each_index():
    def curves(picture):
        return {c.options()["legend_label"]: c for c in picture if c.options().get("legend_label")}

    result = prove_that("P(n) > 0 for n >= 1, x >= 1", P=LEGENDRE)
    found = curves(result.plot(terms=2, xmax=3))
    assert list(found) == ["n = 1", "n = 2"]
    assert (found["n = 2"][0], found["n = 2"][-1]) == (pytest.approx((1, 1 / 13)), (3, 1))
    found = curves(prove_that("P(n) > 0 for n >= 0, x >= 9/10", P=LEGENDRE).plot())
    assert min(found["n = 5"].ydata) < 0 < min(found["n = 4"].ydata)


def test_the_two_sign_tests_agree_with_the_roots():
    rng = random.Random(14)
    for _ in range(150):
        factors = [x - rng.randint(-2, 2), 2 * x - 1, x**2 - 2, x**2 + 1, x**3 - 3 * x + 1]
        p = x.parent().prod(f ** rng.choice([0, 0, 1, 2, 2]) for f in factors)
        a, b = sorted(rng.sample(range(-3, 4), 2))
        low, high = rng.choice([a, a, None]), rng.choice([b, b, None])
        closed = [end is not None and rng.random() < 0.5 for end in (low, high)]
        a, b = -9 if low is None else a, 9 if high is None else b
        cuts = [AA(a), *(r for r in p.roots(AA, False) if a < r < b), AA(b)]
        expected = {p(QQ(((u + v) / 2).n())).sign() for u, v in zip(cuts, cuts[1:])}
        expected |= {p(end).sign() for end, ok in zip((a, b), closed) if ok}
        expected |= {0} if len(cuts) > 2 else set()
        ends = [end if end is None else QQ(end) for end in (low, high)]
        assert signs_on(p, Parameter("x", *ends, *closed)) == expected
        ends = [end if end is None else poly(end) for end in (low, high)]
        assert signs_in(Poly([[int(c) for c in p]], 1), Interval(*ends, *closed)) == expected


@pytest.mark.parametrize("seed", range(12))
def test_answers_agree_with_plain_unrolling(seed):
    rng = random.Random(seed)
    a, b, c, d = rng.randint(1, 3), rng.randint(0, 2), rng.randint(-2, 2), rng.randint(0, 2)
    u = f"(n+1)*u(n) = ({a}*n+{b})*x*u(n-1) + ({c}*n-1)*u(n-2), u(0) = 1, u(1) = x+{d}"
    low = rng.choice([1, 2, 4])
    result = prove_that(f"u(n) > 0 for n >= 0, x >= {low}", u=u, timeout=None)

    def first_failure(y):
        terms = [Fraction(1), y + d]
        for k in range(2, 50):
            terms.append(((a * k + b) * y * terms[-1] + (c * k - 1) * terms[-2]) / (k + 1))
        return next((k for k, term in enumerate(terms) if term <= 0), 50)

    first = min(first_failure(low + Fraction(j, 8)) for j in range(30))
    if isinstance(result, Counterexample):
        assert result.index == first_failure(Fraction(str(result.point))) <= first
    else:
        assert result and first == 50
