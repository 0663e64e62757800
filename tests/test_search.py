"""The default strategy, on named problems and against plain unrolling."""

import logging
import random
import time
from concurrent.futures import ThreadPoolExecutor
from math import comb

import pytest
from randomness import unrolled
from specimens import binomial_tail, n, specimen, with_roots

from sage_posicert import (
    Counterexample,
    PFiniteSequence,
    PositivityCertificate,
    Undecided,
    VectorSequence,
    examples,
    prove_nonzero,
    prove_positivity,
)
from sage_posicert.api.wrappers import unwrap
from sage_posicert.runtime.sagemath import AA, QQ


@pytest.fixture(autouse=True)
def no_faulty_proofs(caplog, monkeypatch):
    monkeypatch.setattr("sage_posicert.search.deciding._LAST_LOOK", (2000, 2))
    yield
    assert not [r for r in caplog.get_records("call") if r.levelno >= logging.WARNING]


def random_recurrence(rng):
    order, degree = rng.randint(1, 4), rng.randint(0, 2)
    lower = [
        [rng.randint(-6, 4) for _ in range(rng.randint(degree, degree + 1))] for _ in range(order)
    ]
    lower[-1] = [-rng.randint(0, 9) for _ in range(degree + 1)]
    lead = [rng.randint(1, 3) for _ in range(degree + 1)]
    rhs = [rng.randint(-2, 3) for _ in range(rng.choice([0, 0, 0, 1, 2]))]
    return [*lower, lead], sorted(rng.randint(0, 9) for _ in range(order)), rng.randint(0, 2), rhs


@pytest.mark.parametrize("algorithm", [None, "ibrahim-salvy"])
def test_random_recurrences_against_unrolling(algorithm):
    rng, decided = random.Random(1), 0
    for _ in range(150):
        coefficients, values, start, rhs = random_recurrence(rng)
        strict, terms = rng.random() < 0.5, unrolled(coefficients, values, 120, start, rhs)
        wrong = [k for k, x in enumerate(terms, start) if x < 0 or (strict and not x)]
        result = prove_positivity(
            coefficients, values, start, rhs=rhs, strict=strict, algorithm=algorithm, timeout=2
        )
        if wrong:
            assert result.index == wrong[0] and str(result.value) == str(terms[wrong[0] - start])
        elif isinstance(result, Counterexample):
            assert result.index >= start + 120
        decided += not isinstance(result, Undecided)
    assert decided >= 140


def test_random_systems_against_unrolling():
    rng, proved = random.Random(2), 0
    for _ in range(40):
        d = rng.randint(1, 3)
        A = [
            [(rng.randint(-1, 4) * n + rng.randint(-1, 4)) / (n + 1) for _ in range(d)]
            for _ in range(d)
        ]
        U = state = [QQ(rng.randint(0, 3)) for _ in range(d)]
        wrong = []
        for k in range(60):
            wrong += [k] * (min(state) < 0)
            state = [sum(f(k) * x for f, x in zip(row, state)) for row in A]
        result = prove_positivity(VectorSequence(A, U), timeout=2)
        assert not wrong or result.index == wrong[0]
        proved += isinstance(result, PositivityCertificate)
    assert proved >= 15


def rotation(k):
    """Return the real part of ((3 + 4i)/5)^k."""
    return QQ(sum((-16) ** j * 3 ** (k - 2 * j) * comb(k, 2 * j) for j in range(k // 2 + 1))) / 5**k


def guessed(terms):
    u = PFiniteSequence.guess([terms(k) for k in range(70)])
    return PFiniteSequence(
        unwrap(u).coefficients, unwrap(u).values, valid_from=unwrap(u).valid_from
    )


# Each is a sequence of one sign, of the kind that its name says.
SHAPES = {
    "simple root": lambda: with_roots((n - 3) * (n**2 + 2 * n + 5), lambda k: 3**k + 1),
    "repeated root": lambda: with_roots((n - 2) ** 2, lambda k: (k + 1) * 2**k),
    "roots of unity": lambda: with_roots(
        (n - 1) * (n**2 + n + 1) * (2 * n - 1), lambda k: (k % 3 > 0) + QQ(2) ** -k
    ),
    "rotation": lambda: with_roots((n - 1) * (5 * n**2 - 6 * n + 5), lambda k: 2 + rotation(k)),
    "power growth": lambda: guessed(lambda k: 1 + QQ(comb(2 * k, k)) / 4**k),
    "logarithm": lambda: examples.harmonic() + 1,
    "exponential of a root": examples.fragmented_permutations,
    "several roots": lambda: guessed(lambda k: 2 + (-1) ** k * QQ(comb(2 * k, k)) / 4**k),
    "fractional growth": examples.involutions,
    "not generic": binomial_tail,
}


@pytest.mark.parametrize("shape", SHAPES)
def test_planted_zeros_and_negative_terms_are_never_certified(shape):
    rng, u = random.Random(shape), SHAPES[shape]()
    assert prove_positivity(u, strict=True)
    for _ in range(2):
        k = rng.randint(100, 400)
        touching, dipping = u * (n - k) ** 2, u * ((n - k) ** 2 - QQ(1) / 2)
        assert prove_positivity(dipping, timeout=20).index == k
        assert prove_positivity(touching, strict=True, timeout=20).index == k
        assert prove_nonzero(touching, timeout=20).index == k


@pytest.mark.parametrize(
    "u, index",
    [
        (with_roots((n - 1) * (n - QQ(1001) / 1000), lambda k: 100 - (QQ(1001) / 1000) ** k), 4608),
        (with_roots((n**2 - 1) * (n - 1), lambda k: 1000 - k + (-1) ** k), 1001),
        (7 - examples.harmonic(), 616),
        (binomial_tail() - PFiniteSequence([-8, 1], [QQ(10) ** -30]), 389),
    ],
    ids=["narrow gap", "repeated root", "logarithm", "almost not generic"],
)
def test_a_lesser_solution_that_hides_the_dominant_one(u, index):
    assert prove_positivity(u).index == index and u[index] < 0 <= u[index - 1]


@pytest.mark.parametrize("r", [5, 6, 8, 10])
def test_the_sums_of_gillis_reznick_and_zeilberger(r):
    assert prove_positivity(examples.grz(r)).N <= 1000


def test_yu_and_chen():
    assert prove_positivity(examples.yu_chen(), strict=True)


def test_a_repeated_root_alone_on_its_circle():
    u = PFiniteSequence("(n - 500)*1000^n + 999^n - 2*998^n")
    assert prove_positivity(u, eventually=True).start == 501
    assert prove_positivity("(200000 - n)*1000^n + 999^n - 2*998^n").index == 200001


def test_a_long_period_needs_no_split():
    chi = (n**7 - 1) * (n**9 - 1) * (n**11 - 1) * (n**13 - 1)
    u = PFiniteSequence(chi.list(), chi.reverse().inverse_series_trunc(40).padded_list(40))
    assert len(list(unwrap(prove_positivity(u)).proof.walk(unwrap(u)))) < 10
    assert prove_positivity(u, strict=True, eventually=True).start == 20


def test_coprime_periods_need_no_split():
    periods = (7, 9, 11, 13)
    chi = (n**7 - 1) * (n**9 - 1) * (n**11 - 1) * (n**13 - 1) // (n - 1) ** 3
    u = with_roots(chi, lambda k: sum(k % p > 0 for p in periods))
    assert len(list(unwrap(prove_positivity(u)).proof.walk(unwrap(u)))) < 10
    assert prove_positivity(u + QQ(1) / 9, strict=True)
    assert prove_positivity(u.shift(1) - QQ(1) / 9).index == 7 * 9 * 11 * 13 - 1


def test_a_high_order_with_clustered_roots():
    chi = (n - 2) * (10 * n - 17) ** 24 * (n**2 + 3) ** 3
    assert prove_positivity(with_roots(chi, lambda k: 2**k + QQ(k == 30) / 10**60)).verify()


def test_a_quadratic_cone_over_a_number_field():
    root = AA(2).sqrt()
    result = prove_positivity(
        [[-5, -5], [6, 6], [1], [-3 * root, -root], [-9, -4 * root], [2, 1]], [1, 2, 5, 20, 90]
    )
    assert "quadratic cone" in repr(result)


def test_a_claim_that_fails_for_ever():
    result = prove_positivity([-1, 1, 1], [2, -1], eventually=True)
    assert result.index == 1 and "infinitely many" in repr(result)


def test_a_sequence_that_is_not_generic_is_called_that():
    # Nothing in the recurrence of this sum bounds it, and its series is not algebraic.
    terms = [sum(comb(3 * m, k) ** 2 for k in range(m + 1)) for m in range(120)]
    reason = prove_positivity(PFiniteSequence.guess(terms)).reason
    assert "grows more slowly than its recurrence allows" in reason


def test_minimized():
    u = examples.apery() + examples.motzkin()
    longer = PFiniteSequence(
        unwrap(u).coefficients, examples.apery()[0:12], valid_from=unwrap(u).valid_from
    )
    assert longer.order() == 4 and longer.minimized().order() == 2
    assert longer.minimized() == examples.apery()
    assert examples.apery().minimized().order() == 2
    v = examples.legendre(AA(2).sqrt())
    mixed = v + examples.fibonacci()
    assert PFiniteSequence(unwrap(mixed).coefficients, v[0:12]).minimized().order() == 2


def test_the_time_limit_holds_in_the_main_thread_and_in_another():
    def overrun():
        began = time.monotonic()
        result = prove_positivity([-((n - 10**9) ** 2), n**2 + 1], [1], timeout=1, strict=True)
        assert "time limit" in result.reason
        return time.monotonic() - began - 1

    assert overrun() < 1.5
    with ThreadPoolExecutor() as threads:
        assert threads.submit(overrun).result() < 1.5
        u = examples.apery()
        result = threads.submit(prove_positivity, u).result()
        assert result.sequence is u and threads.submit(result.verify).result()


def test_the_search_logs_what_it_tries(caplog):
    with caplog.at_level(logging.INFO, "sage_posicert"):
        prove_positivity(examples.grz(6))
    assert "trying a quadratic cone" in caplog.text


def test_a_faulty_search_gives_no_answer(monkeypatch, caplog):
    from sage_posicert.search.tails import Tail

    wrong = Tail(unwrap(specimen("chain")).proof, [frozenset({1})])
    monkeypatch.setattr("sage_posicert.search.strategy.zero_tail", lambda u: wrong)
    assert "faulty" in prove_positivity([1, -2, 1], [500, 499]).reason
    caplog.clear()
