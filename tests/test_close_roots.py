"""Dominant roots that tie, that lie close together or are repeated, and failures that come late."""

import json
from math import comb

import pytest
from specimens import n, specimen, with_roots

from sage_posicert import PFiniteSequence, checker, examples, prove_positivity
from sage_posicert.algebra.closure import constant_recurrence
from sage_posicert.api.wrappers import unwrap
from sage_posicert.runtime.sagemath import QQ


@pytest.fixture(autouse=True)
def short_last_look(monkeypatch):
    monkeypatch.setattr("sage_posicert.search.deciding._LAST_LOOK", (500, 2))


def cos(k, a=3, b=4, c=5):
    """Return the real part of ((a + bi)/c)^k."""
    terms = ((-b * b) ** j * a ** (k - 2 * j) * comb(k, 2 * j) for j in range(k // 2 + 1))
    return QQ(sum(terms)) / c**k


def sin(k):
    return (3 * cos(k) - 5 * cos(k + 1)) / 4


def fitted(term):
    values = [QQ(term(k)) for k in range(30)]
    coefficients = constant_recurrence(values, QQ)
    return PFiniteSequence(coefficients, values)


def tags(result):
    proved = unwrap(result)
    checker.verify(json.loads(result.to_json()))
    return {proof.tag for _, proof in proved.proof.walk(proved.claim.sequences[0])}


BACKWARD_TRIBONACCI = PFiniteSequence([-1, 1, 1, 1], [0, 1, 0])
SQUARES = {
    "one pair": lambda k: 7 * 3**k * (1 + sin(k)),
    "a positive rest": lambda k: 1 + cos(k) + QQ(2) ** -k,
    "two pairs": lambda k: 2 + cos(k) + cos(k, 5, 12, 13),
    "a lesser root in the square": lambda k: BACKWARD_TRIBONACCI[k] ** 2,
    "related arguments": lambda k: (1 + cos(k)) ** 2,
    "a repeated pair": lambda k: (k * cos(k) + sin(k)) ** 2,
    "a lower power that is positive at the dips": lambda k: k * (1 + cos(k)) + 2 + sin(k),
}


@pytest.mark.parametrize("name", SQUARES)
def test_ties_are_sums_of_squares(name):
    assert "times-square" in tags(prove_positivity(fitted(SQUARES[name])))


@pytest.mark.parametrize("name", ["times-square", "difference-chain"])
def test_the_specimens_use_their_lemmas(name):
    assert name in tags(specimen(name))


def test_a_square_is_strict_only_beside_a_positive_rest():
    assert prove_positivity(fitted(SQUARES["a positive rest"]), strict=True)
    reason = prove_positivity(fitted(lambda k: 1 + cos(k)), strict=True).reason
    assert "without strict" in reason and "open" not in reason


def test_a_tie_that_is_just_missed_is_refuted():
    def term(k):
        return 1 + cos(k) - QQ(1) / 10**4

    assert prove_positivity(fitted(term)).index == next(k for k in range(999) if term(k) < 0)
    negative = prove_positivity(fitted(lambda k: -1 - cos(k)), eventually=True)
    assert "no term is positive" in negative.reason


def test_only_an_open_problem_is_called_that():
    decidable = prove_positivity(fitted(lambda k: 1 + cos(k) - QQ(9) ** (-k - 4))).reason
    assert "linear forms in logarithms" in decidable and "open" not in decidable
    hard = prove_positivity(fitted(lambda k: k * (1 - cos(k)) + sin(k) / 1000)).reason
    assert "open problem" in hard


def test_roots_whose_quotient_is_a_root_of_unity():
    assert prove_positivity(fitted(lambda k: 2 + 3 * (cos(k) if k % 2 else sin(k)) / 2))


TINY = QQ(10) ** -400


@pytest.mark.parametrize(
    "chi",
    [
        (n - 1) * (n - 1 - TINY),
        (n - 1) ** 2 * (n - 1 - TINY) * (5 * n**2 + n + 1),
        ((n - 1) ** 2 - 2 * TINY**2) * (3 * n + 1),
        (5 * n**2 - 6 * n + 5) * (n - 1 - TINY),
    ],
    ids=["real", "repeated", "irrational", "complex"],
)
def test_roots_closer_than_doubles_can_hold(chi):
    assert prove_positivity(with_roots(chi, lambda k: 9 + k * (chi(1) == 0)))


def test_a_root_next_to_a_double_root():
    # The pole of this series is within 2 parts in a million of its branch point.
    z = QQ[["z"]].gen().add_bigoh(200)
    guess = unwrap(PFiniteSequence.guess((~(1 - z**2 / (1 - 9 * z).nth_root(3))).padded_list(200)))
    u = PFiniteSequence(guess.coefficients, guess.values, valid_from=guess.valid_from)
    assert "difference-chain" in tags(prove_positivity(u))


def test_a_root_of_multiplicity_six():
    L = [n**0]
    for e in (2, 3, 3, 4, 4, 4):
        moved = [0, *(p(n + 1) for p in L)]
        L = [(n + e + 1) * p - (n + 1) * q for p, q in zip(moved, [*L, 0])]
    assert prove_positivity(PFiniteSequence(L, [QQ(1) / (k + 1) for k in range(6)]))


def test_a_late_failure_of_a_logarithm():
    # The harmonic numbers pass 11 at 33617.
    assert prove_positivity(11 - examples.harmonic()).index == 33617
