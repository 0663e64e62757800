"""Recurrences of sums, against terms that are added up and against both verifiers."""

import json
from dataclasses import replace
from fractions import Fraction
from math import comb, factorial

import pytest
from forgeries import PLAIN, claim
from sum_definitions import explicit, random_sum

from sage_posicert.algebra.closure import first_relation, normalized
from sage_posicert.algebra.interpolating import only_relation
from sage_posicert.algebra.refusals import NotPFinite
from sage_posicert.algebra.sums import derive_sum
from sage_posicert.algebra.writing import product_formula
from sage_posicert.api.results import result_of
from sage_posicert.checker.proofs import check
from sage_posicert.checker.sequences import given
from sage_posicert.kernel.evaluating import Undefined, evaluate
from sage_posicert.kernel.fields import ring, sign
from sage_posicert.kernel.files.saving import to_json
from sage_posicert.kernel.hypergeometric import ORIGIN, ROW, collected
from sage_posicert.kernel.records import Rejected
from sage_posicert.kernel.summation import Reader
from sage_posicert.runtime.sagemath import QQ
from sage_posicert.search.summands import by_summands

n = ring(QQ).gen()
PAPER = "Sum_{k=0..n} (-27)^(n-k)*2^(2*k-n)*factorial(3*k)/factorial(k)^3*binomial(k,n-k)"


def derived(text, start=0):
    """Derive, check with both verifiers, and compare far past the terms that these compare."""
    definition = explicit(text)
    u = derive_sum(definition, start)
    u.check_origin()
    w = given(json.loads(to_json(claim(u, PLAIN)))["claim"]["sequences"][0])
    rows = range(u.start, u.origin.N + 2 * u.order() + 16)
    assert u[: rows.stop] == [evaluate(definition.equations[0].right, {"n": m}) for m in rows]
    if tail := by_summands(u, None):
        N, signs = tail.proof.N, tail.signs
        assert all({sign(u[N + j])} == signs[j % len(signs)] for j in range(60))
        assert tail.proof.check(u) == signs
        assert check({"type": "summands", "N": N}, w, 1) == (N, tail.possible)
    return u


@pytest.mark.parametrize(
    "text, order",
    [
        (PAPER, 2),
        ("Sum_{k=0..n} binomial(n,k)^2*binomial(n+k,k)^2", 2),
        ("Sum_{k=0..n} binomial(n,k)^5", 3),
        ("Sum_{k=0..n} (-24)^k*factorial(4*n-3*k)/(factorial(n-k)^4*factorial(k))", 4),
        ("Sum_{k=0..n} binomial(n,k)^2*binomial(2*k,k)/(2*k-1)", 2),
        ("Sum_{k=0..n} binomial(n,k)*binomial(6*k,k)*2^(n-k)/(5*k+1)", 6),
        ("Sum_{k=0..n} 1/binomial(n,k)", 2),
        ("Sum_{k=0..n} catalan(k)*catalan(n-k)", 1),
        ("Sum_{k=0..n} (-1)^k*binomial(n,k)*binomial(3*k,n)", 1),
        ("Sum_{k=0..n} binomial(1/2,k)*binomial(-3/2,n-k)", 1),
        ("Sum_{k=0..n} pochhammer(-n,k)*pochhammer(1/3,k)/(pochhammer(5/2,k)*factorial(k))", 1),
        ("Sum_{k=0..floor(n/2)} (binomial(n,k) - binomial(n,k-1))^2", 1),
        ("Sum_{k=0..2*n} binomial(n-k,k)", 4),
        ("Sum_{k=floor(n/2)..n} binomial(k,n-k)", 2),
        ("Sum_{k=-floor(n/3)..floor((n+1)/3)} 1", 4),
        ("Sum_{k=n/2..3*n/2} 1/(k+1)", 4),
        ("Sum_{k=2..n} 1/(k^2-1)", 1),
        ("Sum_{k=0..n} binomial(n,k)/(k^2+1)", 3),
        ("Sum_{k=0..n} (n*k+1)*2^k + 3^k/(n+1)", 4),
        ("Sum_{k=0..n} 0^(n-k)*factorial(k)", 1),
        ("Sum_{k=n..7} factorial(k)", 0),
        ("Sum_{k=0..n} k - k", 0),
    ],
)
def test_known_sums(text, order):
    assert derived(text).order() <= order


def test_the_first_example_of_the_paper():
    u = derived(PAPER)
    assert u.coefficients == (
        81 * (3 * n + 2) * (3 * n + 4),
        -3 * (27 * n**2 + 81 * n + 62),
        2 * (n + 2) ** 2,
    )
    assert (u.values, u.valid_from) == ((1, 12), 0)


def test_against_plain_python():
    u = derived("Sum_{k=1..floor((n+1)/2)} (-1)^k*binomial(n+1,2*k)*factorial(k)/(n-k+2)", 1)
    terms = (Fraction((-1) ** k * comb(61, 2 * k) * factorial(k), 62 - k) for k in range(1, 31))
    assert str(u[60]) == str(sum(terms))


@pytest.mark.parametrize("seed", range(200, 219))
def test_random_sums(seed):
    text, start = random_sum(seed), [0, 0, 1, 3, -2][seed % 5]
    try:
        derived(text, start)
    except ValueError as error:
        assert not isinstance(error, Rejected), error
        with pytest.raises(Undefined):
            for m in range(start, 100):
                evaluate(explicit(text).equations[0].right, {"n": m})


@pytest.mark.parametrize(
    "text, place",
    [
        ("Sum_{k=0..n} 1/k", "n = 0, k = 0"),
        ("Sum_{k=0..n} 1/(k-40)", "n = 40, k = 40"),
        ("Sum_{k=0..n} (k-40)/(k^2-1600)", "n = 40, k = 40"),
        ("Sum_{k=0..n} 1/(3*k-n-50)", "n = 25, k = 25"),
        ("Sum_{k=0..n} 1/factorial(n-2*k+30)", "n = 31, k = 31"),
        ("Sum_{k=0..n} 1/binomial(20,k)", "n = 21, k = 21"),
        ("Sum_{k=0..2} 1/(n-33)", "n = 33, k = 0"),
    ],
)
def test_an_undefined_term_is_named(text, place):
    with pytest.raises(ValueError, match=f"undefined at {place}:"):
        derive_sum(explicit(text), 0)


def test_the_default_start_is_where_the_sum_is_defined():
    assert derive_sum(explicit("Sum_{k=0..n} n/(n+k)"), None).start == 1


@pytest.mark.parametrize(
    "text, reason",
    [
        ("Sum_{k=0..n} sum(j, 0, k, j)", "double sum"),
        ("Sum_{k=0..n} k^n", "both the base and the exponent"),
        ("Sum_{k=0..n} 2^(k^2)", "an exponent is not linear"),
        ("Sum_{k=0..n} 1/(n^2+k^2+1)", "a divisor is not"),
        ("Sum_{k=0..n} 1/(2^k+1)", "a divisor is not"),
        ("Sum_{k=0..n} binomial(n/2,k)", "not an integer"),
        ("Sum_{k=0..n} sqrt(2)^k*binomial(n,k)", "must be rational"),
        ("Sum_{k=0..n} harmonic(k)*binomial(n,k)", "harmonic in the summand"),
        ("Sum_{k=0..n^2} binomial(n,k)", "a bound is not linear"),
        ("Sum_{k=0..n} x^k", "both the base"),
        ("Sum_{k=0..n} binomial(1000*n,k)", "over the limits"),
        ("Sum_{k=0..n} binomial(n,11*k)*binomial(n,13*k)", "period 143"),
    ],
)
def test_what_lies_outside_is_refused(text, reason):
    with pytest.raises(NotPFinite, match=reason):
        derive_sum(explicit(text), 0)


@pytest.mark.parametrize(
    "text, signs",
    [
        ("Sum_{k=0..n} binomial(3*n+1,2*n+k+1)", {1}),
        ("Sum_{k=0..n} binomial(2*k-1,k)*binomial(n,k)", {1}),
        ("Sum_{k=0..n} (-1)^k*binomial(-n,k)", {1}),
        ("Sum_{k=1..n} (2*k*(n-k+1)-1)/factorial(k)", {1}),
        ("Sum_{k=0..n} (k^2-k+1)*binomial(n,k)", {1}),
        ("Sum_{k=1..n} (-1)^k*binomial(1/2,k)", {-1}),
        ("Sum_{k=0..n} binomial(0,n-2*k)", {0, 1}),
        ("Sum_{k=0..n} (-1)^n*binomial(n,k)", {-1, 1}),
        ("Sum_{k=0..n} binomial(n,k)*(n-3*k)", None),
        ("Sum_{k=0..n} binomial(n-k-1,k)", None),
        (PAPER, None),
    ],
)
def test_signs_are_read_off(text, signs):
    tail = by_summands(derived(text), None)
    assert (tail and tail.possible) == signs


def test_factors_outside_the_sum_count():
    u = derive_sum(explicit("Sum_{k=0..n} 1/factorial(k)"), 0)
    for outside, signs in [("factorial(n)/3*", {1}), ("(7-n)*", {-1}), ("-1/(-2)^n*", {-1, 1})]:
        definition = explicit(outside + "Sum_{k=0..n} 1/factorial(k)")
        w = replace(u, origin=replace(u.origin, definition=definition))
        assert by_summands(w, None).possible == signs


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_changed_certificate_is_rejected(seed):
    u = derived(["Sum_{k=0..floor(n/2)} k*binomial(n,k)", PAPER, "Sum_{k=0..n} 2^k + k"][seed - 1])
    (Y, Q), *others = u.origin.certificate
    changed = replace(u.origin, certificate=[([*Y, n], Q), *others])
    with pytest.raises(Rejected, match="telescopes"):
        changed.check(u)


@pytest.mark.parametrize(
    "text",
    [
        "binomial(-n,n+2)*(-2/3)^n/(n^2+1)",
        "binomial(1/3,2*n+1)*(n+1)^2",
        "binomial(-2*n-1/2,n)/catalan(n)",
        "pochhammer(5/2-n,2*n)/pochhammer(-3*n,n)",
    ],
)
def test_boundary_terms_are_written_rightly(text):
    f = explicit(text).equations[0].right
    (t,) = collected(t.after(ROW, ORIGIN) for t in Reader().terms(f, {"n": ROW}))
    written = product_formula(t, "n", "k")
    assert all(evaluate(written, {"n": m}) == evaluate(f, {"n": m}) for m in range(5, 12))


def test_the_proof_shows_the_certificate():
    u = derive_sum(explicit("Sum_{k=0..n} binomial(n,k)^2*binomial(n+k,k)^2"), 0)
    text = result_of(claim(u, by_summands(u, None).proof)).latex_proof()
    assert r"(4 n^{2} - 2 k^{2} + 12 n + 3 k + 8)}{(n - k + 1)^{2} (n - k + 2)^{2}}" in text
    assert "All the boundary terms cancel" in text


def test_interpolation_keeps_a_pole_that_a_plain_combination_cancels():
    relation = [n + 1, -3, 3, -1, n]
    vectors = [{j: n * (i == j) for j in range(4)} for i in range(4)]
    vectors.append({j: -relation[j] * n**0 for j in range(4)})
    assert normalized(only_relation(vectors)) == relation


def test_interpolation_agrees_with_elimination():
    vectors = [{j: (n + i) ** (j + 1) + i * j * n**5 + 7**i for j in range(3)} for i in range(4)]
    assert normalized(only_relation(vectors)) == normalized(first_relation(vectors, QQ))
    assert only_relation(vectors[:3]) is None
