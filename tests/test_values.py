"""Sequences as values, bad input, and the inequalities between sequences."""

import pickle
import random
from fractions import Fraction
from itertools import accumulate

import pytest
from randomness import random_sequence
from specimens import n

from sage_posicert import (
    ConeCertificate,
    PFiniteSequence,
    VectorSequence,
    examples,
    prove_convex,
    prove_decreasing,
    prove_increasing,
    prove_inequality,
    prove_log_concave,
    prove_log_convex,
    prove_nonzero,
    prove_positivity,
)
from sage_posicert.api.wrappers import unwrap
from sage_posicert.runtime.sagemath import (
    AA,
    QQ,
    Infinity,
    NumberField,
    PolynomialRing,
    QQbar,
    RealField,
)


def agrees(w, start, term):
    assert w.start == start
    assert [AA(x) for x in w[start : start + 14]] == [AA(term(k)) for k in range(start, start + 14)]


@pytest.mark.parametrize("seed", range(40))
def test_closure_against_termwise_arithmetic(seed):
    rng = random.Random(seed)
    u, v = random_sequence(rng, seed % 8 == 0), random_sequence(rng)
    start, k, stride = max(u.start, v.start), rng.randint(-2, 3), rng.randint(1, 3)
    agrees(u + v, start, lambda i: u[i] + v[i])
    agrees(u - v, start, lambda i: u[i] - v[i])
    agrees(u * v, start, lambda i: u[i] * v[i])
    agrees(v**stride, v.start, lambda i: v[i] ** stride)
    agrees(3 - Fraction(1, 2) * u, u.start, lambda i: 3 - u[i] / 2)
    agrees((n - 5) * u / (n + 7) + n**2, u.start, lambda i: (i - 5) * u[i] / (i + 7) + i**2)
    agrees(w := u.shift(k), w.start, lambda i: u[i + k])
    agrees(w := u.subsequence(stride, k), w.start, lambda i: u[stride * i + k])
    sums = list(accumulate(u[: u.start + 14]))
    agrees(u.partial_sums(), u.start, lambda i: sums[i - u.start])
    agrees(
        u.cauchy_product(v),
        u.start + v.start,
        lambda i: sum(u[j] * v[i - j] for j in range(u.start, i - v.start + 1)),
    )
    assert u + v - v == u + 0 * v and u != u + 1
    assert pickle.loads(pickle.dumps(u)) == u


def test_closed_forms_as_operands():
    zero = PFiniteSequence([1], [], start=1)
    assert (zero + "binomial(2n, n)/(n+1) - n!/2^(n-1)")[1:5] == [0, 1, QQ(7) / 2, 11]
    with pytest.raises(ValueError, match="pole at n = 3"):
        zero + 1 / (n - 3)
    with pytest.raises(ValueError, match="singular at n = 10000000"):
        examples.apery() * (n - 10**7)
    with pytest.raises(ValueError, match="cannot divide"):
        1 / examples.apery()


def test_numbers_of_all_kinds_mix():
    a = NumberField(n**2 - 3, "a", embedding=AA(3).sqrt()).gen()
    u = PFiniteSequence([[a, Fraction(1, 2)], [-QQbar(2).sqrt()], 1], ["15/14", AA(6).sqrt()])
    assert AA(u[2]) == AA(12).sqrt() - 15 * AA(3).sqrt() / 14
    assert PFiniteSequence([[-(10**30)], [1]], [1])[2] == 10**60


def test_indices_are_the_true_ones():
    u = PFiniteSequence([-2, 1], [5, 1], start=3, valid_from=4)
    assert (u.start, u[3], u[6], u[4:7]) == (3, 5, 4, [1, 2, 4])
    with pytest.raises(IndexError, match="starts at 3"):
        u[2]


def test_signs_from_balls_agree_with_exact_terms():
    u = examples.legendre(QQ(9) / 10) * "1/n!^3"
    assert list(unwrap(u).signs(0, 1500)) == [x.sign() + 1 for x in u[0:1500]]


def test_guess():
    u = PFiniteSequence.guess(examples.apery()[3:30], start=3)
    assert u.order() == 2 and u[60] == examples.apery()[60]
    v = examples.legendre(AA(2).sqrt())
    assert PFiniteSequence.guess(v[0:20]) == v
    assert PFiniteSequence.guess([7, 0, 0] + [2**k for k in range(20)])[30] == 2**27
    with pytest.raises(ValueError, match="give more"):
        PFiniteSequence.guess([2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43])
    for result in (prove_positivity(u + 1), prove_increasing(u)):
        assert "guessed" in repr(result) and "hypothesis" in result.latex_proof()


@pytest.mark.parametrize(
    "arguments, message",
    [
        (([1.5, 1], [1]), "floating-point.*fraction"),
        (([1, 1], [RealField(53)(1)]), "floating-point"),
        (([NumberField(n**2 - 2, "a").gen(), 1], [1]), "no real embedding.*embedding="),
        (([1, 1], [QQbar(-1).sqrt()]), "not real"),
        (([PolynomialRing(QQ, "n, c").gen(1), 1], [1]), "free parameter c"),
        (([1, 1, 1], [1]), r"too few.*give u\(0\), u\(1\)"),
        (([-1, n - 3], [0]), r"does not determine u\(4\).*u\(0\), ..., u\(4\)"),
        (([-2, 1], [1, 2, 5]), r"u\(2\) = 5 contradicts.*valid_from"),
        (([1 / (n - 2), 1], [1]), "pole at n = 2"),
        (([0, 0], [1]), "recurrence is zero"),
        (([], [1]), "empty"),
        ((None, [1]), "give text, an operator"),
        (([1, 1], 1), "must be a list"),
        (([1, 1], [1], QQ(1) / 2), "start must be an integer"),
        (([1, 1], [1], 2, 1), "valid_from"),
    ],
)
def test_bad_sequences(arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        PFiniteSequence(*arguments)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda u: VectorSequence([[1, 2]], [1]), "square"),
        (lambda u: VectorSequence([[1 / (n - 2)]], [1]), "pole at n = 2"),
        (lambda u: VectorSequence([[1]], [1, 2]), "2 coordinates"),
        (lambda u: prove_increasing(VectorSequence([[1]], [1])), "only positivity"),
        (lambda u: prove_positivity(u, [1, 5]), "a sequence already"),
        (lambda u: prove_positivity(u, algorithm="best"), "unknown algorithm"),
        (lambda u: prove_positivity(u, timeout=-1), "timeout"),
        (lambda u: ConeCertificate(u, [[1.0, 0], [0, 1]], Infinity, 1, 1), "floating-point"),
        (lambda u: ConeCertificate(u, [[1, 0]], Infinity, 1, 1), "square"),
    ],
)
def test_bad_calls(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call(examples.apery())


@pytest.mark.parametrize("name", ["apery", "motzkin", "franel", "domb", "delannoy"])
def test_log_convexity(name):
    result = prove_log_convex(getattr(examples, name)())
    assert result.verify() and result.start == 1


def test_derangements_become_log_convex():
    d = examples.derangements()
    start = prove_log_convex(d, eventually=True).start
    assert start == 1 + max(k for k in range(1, 50) if d[k - 1] * d[k + 1] < d[k] ** 2)


def test_apery_numbers():
    u = examples.apery()
    result = prove_log_concave(u)
    assert (result.index, result.value) == (1, 25 - 73) and result.verify()
    assert prove_inequality(PFiniteSequence([-34, 1], [1]), u)
    assert not prove_inequality("33^n", u)
    assert prove_inequality("34^n", u, strict=True, eventually=True).start == 1
    assert prove_increasing(u) and prove_convex(u) and not prove_decreasing(u)


@pytest.mark.parametrize("x", ["1/2", "9/10"])
def test_turan(x):
    assert prove_log_concave(examples.legendre(x), strict=True)


def test_harmonic_numbers_are_log_concave():
    assert prove_log_concave(examples.harmonic(), strict=True)


def test_skolem():
    assert prove_nonzero("a(n) = a(n-1) + a(n-2)", [-8, 5]).index == 6
    assert prove_nonzero("a(n) = a(n-1) + a(n-2)", [-8, 5], eventually=True).start == 7
    assert prove_nonzero("a(n) = a(n-1) + a(n-2)", initial_values=[-7, 4])


@pytest.mark.parametrize("seed", range(25))
def test_inequalities_against_unrolling(seed):
    rng = random.Random(seed)
    u = random_sequence(rng)
    prove, first, margin = rng.choice(
        [
            (prove_increasing, 0, lambda k: u[k + 1] - u[k]),
            (prove_decreasing, 0, lambda k: u[k] - u[k + 1]),
            (prove_convex, 1, lambda k: u[k - 1] + u[k + 1] - 2 * u[k]),
            (prove_log_convex, 1, lambda k: u[k - 1] * u[k + 1] - u[k] ** 2),
        ]
    )
    wrong = [k for k in range(u.start + first, 80) if margin(k) < 0]
    if wrong:
        assert prove(u).index == wrong[0]
    result = prove(u, eventually=True, timeout=1)
    if hasattr(result, "N"):
        assert result.start == max(wrong, default=u.start + first - 1) + 1
    assert result.sequence is u
