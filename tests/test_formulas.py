"""From the text of a formula to a certificate, against terms that are computed directly."""

import plain_formulas
import pytest
import random_formulas as plain
from plain_formulas import verified

from sage_posicert import PFiniteSequence, prove_positivity
from sage_posicert.api.wrappers import unwrap


def derived(text, start):
    u = PFiniteSequence(text, start=start)
    verified(unwrap(u))
    return u, range(u.start, unwrap(u).regular_from + u.order() + 14)


def compare(text, start=0):
    u, indices = derived(f"a(n) = {text}", start)
    assert [str(u[n]) for n in indices] == [str(plain.value(text, n)) for n in indices]


@pytest.mark.parametrize(
    "text",
    [
        "(Sum_{k=0..n} binomial(n,k)^2*Fibonacci(2*k+1))",
        "(Sum_{k=1..n} binomial(n,k)*HarmonicNumber(k))",
        "(Sum_{k=0..n} Catalan(k)*Lucas(n-k)*n/(n+1))",
        "(Sum_{k=0..n} binomial(n+1,k+1)*binomial(k,floor(k/2)))",
        "(Sum_{k=1..n-1} (-1)^(k*(k+1)/2)/binomial(n,k))",
        "(Sum_{k=0..n} binomial(n,k)*(Sum_{j=0..k} binomial(k,j)^3))",
        "(Sum_{k=0..n} binomial(n,k)*(Product_{j=1..k} (3*j-2)))",
        "factorial(n)*(Sum_{k=0..floor(n/6)} (-1)^k/(factorial(k)*6^k))",
        "(Sum_{k=0..n} binomial(n,k)^2) + (Sum_{k=0..n} binomial(n,k)^3) - 2^n",
        "(Product_{k=0..n-3} (2*n+3*k+1))",
        "(Product_{k=n/2..n} (n-2*k-1))",
        "floor(n^2/4)*binomial(n,floor(n/2))",
        "1/((n+1)*2^n)",
    ],
)
def test_known_formulas(text):
    compare(text)


@pytest.mark.parametrize("seed", range(40))
def test_random_formulas(seed):
    compare(plain.closed_form(seed), seed % 3)


@pytest.mark.parametrize("seed", range(12, 25))
def test_random_systems(seed):
    system = plain.system(seed)
    text = ", ".join(f"{x}(n) = {right}, {x}(0) = {first}" for x, (right, first) in system.items())
    u, indices = derived(text, None) if len(system) > 1 else (PFiniteSequence(text), range(30))
    terms = {x: {0: plain.Fraction(first)} for x, (_, first) in system.items()}
    for n in indices[1:]:
        for x, (right, _) in system.items():
            terms[x][n] = plain.value(right, n, **{y: terms[y].get for y in terms})
    assert [str(u[n]) for n in indices] == [str(terms["p"][n]) for n in indices]


@pytest.mark.parametrize(
    "text, reason",
    [
        ("Sum_{k=0..n} Sum_{j=0..n} binomial(n,j)*binomial(j,k)^2", "double sum"),
        ("Sum_{k=0..n} binomial(n,k)*Fibonacci(n+k)", "fibonacci in the summand"),
        ("Sum_{k=0..n+1} binomial(n,k)*Fibonacci(k)", "keep the range"),
        ("Sum_{k=0..n} k^n", "both the base and the exponent"),
        ("Sum_{k=0..n} sqrt(n+k)", "a root"),
        ("Product_{k=1..n} (k^2+n)", "not linear in its index"),
        ("Product_{k=1..n} Fibonacci(k)", "not P-finite"),
        ("Fibonacci(n)/Lucas(n)", "cannot divide"),
        ("n^n", "in its base and in its exponent"),
        ("2^(n^2)", "grows too fast"),
        ("floor(n/127)", "the limit is 120"),
        ("Sum_{k=0..n} binomial(n,k)/(n-2*k)!", "no value at n = 1"),
        ("a(n) = a(n-1)*b(n-1), b(n) = b(n-1) + 1, a(0) = 1, b(0) = 1", "nonlinear"),
    ],
)
def test_what_lies_outside_is_named(text, reason):
    with pytest.raises(ValueError, match=reason):
        PFiniteSequence(text)


def test_a_convolution_may_have_a_named_sequence_in_it():
    text = "(Sum_{k=0..n} binomial(n,k)*a(k)*floor(k/2))"
    b = "sum(k, 0, n, binomial(n,k)*a(k)*floor(k/2))"
    u = verified(plain_formulas.derived(b, 0, a=unwrap(PFiniteSequence("Catalan(n)"))))
    assert str(u[20]) == str(plain.value(text, 20, a=plain.FUNCTIONS["Catalan"]))


def test_deriving_has_a_time_limit():
    text = "Sum_{k=0..floor(n/2)} binomial(n-k,k)^12"
    with pytest.raises(TimeoutError, match="larger timeout"):
        PFiniteSequence(text, timeout=0.2)


def test_a_sum_of_positive_terms_needs_no_induction():
    assert "signs of its summands" in repr(prove_positivity("Sum_{k=0..n} binomial(3*n,k)"))
