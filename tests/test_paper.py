"""The certificates and the algorithm of Ibrahim and Salvy."""

import pytest
from specimens import n, paper_order_3, with_roots

from sage_posicert import (
    ConeCertificate,
    Counterexample,
    PFiniteSequence,
    Undecided,
    VectorSequence,
    examples,
    prove_positivity,
)
from sage_posicert.api.wrappers import unwrap
from sage_posicert.runtime.sagemath import AA, QQ, Infinity, NumberField, matrix

STRAUB = matrix([[-14, 1], [1, 0]])
GRZ = matrix([[1, 0, 0, 0], [-1, 1, 0, 0], [0, -2, 1, 0], [-3000, -1000, -40, 1]])


def paper(u, *args, **options):
    return prove_positivity(u, *args, algorithm="ibrahim-salvy", **options)


def test_the_three_certificates_verify_as_printed():
    assert ConeCertificate(examples.straub(), STRAUB, Infinity, 1, 1).verify()
    assert ConeCertificate(examples.grz(4), GRZ, Infinity, 3, 1).verify()
    assert paper_order_3().verify()
    assert not paper_order_3(3039).verify()
    assert not ConeCertificate(examples.grz(4), GRZ, Infinity, 3, 1, strict=True).verify()


def test_they_fail_for_a_sequence_with_a_negative_term():
    third = paper_order_3()
    for u, values, T, r, N in [
        (examples.straub(), [-1, 12], STRAUB, Infinity, 1),
        (examples.grz(4), [1, -1, 216, 18816], GRZ, Infinity, 3),
        (examples.order_3(), ["-1/1000", "15/14", "8/7"], third.T, third.r, 3040),
    ]:
        assert not ConeCertificate(
            PFiniteSequence(unwrap(u).coefficients, values), T, r, N, 1
        ).verify()


@pytest.mark.parametrize(
    "u, bound",
    [
        (examples.straub(), 1),
        (examples.grz(4), 10),
        (examples.order_3(), 3040),
        (examples.apery(), 1),
        (examples.apery_numerators(), 1),
        (
            PFiniteSequence(
                unwrap(examples.bmps(26)).coefficients, examples.bmps(26)[2:6], start=2
            ),
            10,
        ),
        (examples.kauers_pillwein(), 1),
    ],
    ids=range(7),
)
def test_the_search_finds_a_small_quadruple(u, bound):
    result = paper(u)
    assert isinstance(result, ConeCertificate) and result.N <= bound


def test_a_found_quadruple_can_be_written_by_hand():
    u = PFiniteSequence([-5, 6, -4, 1], [1, 2, 5])
    found = paper(u, strict=True)
    assert found.m > 1
    assert ConeCertificate(u, found.T, found.r, found.N, found.m, strict=True).verify()
    assert not ConeCertificate(u, found.T, found.r, found.N, 1).verify()


def test_the_search_can_use_a_finite_r(monkeypatch):
    from sage_posicert.search.paper import _candidates

    def finite(*args):
        return (cone for cone in _candidates(*args) if cone.r is not None)

    monkeypatch.setattr("sage_posicert.search.paper._candidates", finite)
    u = PFiniteSequence([[-5, -5], [6, 6], [-4, -4], [1, 1]], [1, 3, 9])
    found = paper(u)
    assert found.r == 2 and ConeCertificate(u, found.T, found.r, found.N, found.m).verify()


def test_a_high_order():
    u = with_roots((n - 3) * (n**8 - n**5 + 3 * n**2 + 7), lambda k: 3**k + 1)
    assert isinstance(paper(u), ConeCertificate)


@pytest.mark.parametrize("algorithm", [None, "ibrahim-salvy"])
def test_initial_values_next_to_the_minimal_solution(algorithm):
    a, b = examples.apery()[200], examples.apery_numerators()[200]
    near = (b / a * 10**100).floor() / QQ(10**100)  # zeta(3), from below
    recurrence = unwrap(examples.apery()).coefficients
    above = near + QQ(10) ** -100
    assert prove_positivity(recurrence, [above, 5 * above - 6], algorithm=algorithm).N > 30
    assert prove_positivity(recurrence, [near, 5 * near - 6], algorithm=algorithm).index == 33


@pytest.mark.parametrize("algorithm", [None, "ibrahim-salvy"])
def test_both_embeddings_of_a_quadratic_field(algorithm):
    results = []
    for root in (AA(2).sqrt(), -AA(2).sqrt()):
        a = NumberField(n**2 - 2, "a", embedding=root).gen()
        results.append(
            prove_positivity([[1, 1], [-3 * a, -2 * a], [2, 1]], [1, a], algorithm=algorithm)
        )
    assert results[0].verify() and results[1].index == 1 and AA(results[1].value) == -AA(2).sqrt()


@pytest.mark.parametrize("algorithm", [None, "ibrahim-salvy"])
def test_a_cubic_field(algorithm):
    a = NumberField(n**3 - n - 1, "a", embedding=(n**3 - n - 1).roots(AA)[0][0]).gen()
    assert prove_positivity(
        [[-5, -5], [6 * a, 6], [-4 * a, -4 * a], [2, 1]], [1, a, 5 * a], algorithm=algorithm
    )


@pytest.mark.parametrize("algorithm", [None, "ibrahim-salvy"])
@pytest.mark.parametrize("unit", [1, AA(2).sqrt()], ids=["rational", "quadratic"])
def test_a_matrix_system(algorithm, unit):
    A = [[3 * unit, 1, -1], [1, 2, 1 / (n + 1)], [1, (n + 3) / (n + 2), 1]]
    assert prove_positivity(VectorSequence(A, [1, 1, 1]), algorithm=algorithm, strict=True)
    assert prove_positivity(VectorSequence(A, [1, 0, 9]), algorithm=algorithm).index == 1


@pytest.mark.parametrize(
    "text, node",
    [
        ("(n-3)*a(n+1) = (n-3)*(n+1)*a(n), a(0)=1, a(4)=2", None),
        ("(n+9)*a(n+2) = 3*(n+1)*a(n+1) - (n-4)*a(n), a(0)=1, a(1)=1", None),
        ("a(n) = 2n*a(n-1) - n*a(n-2), a(0) = 1, a(1) = 2", "Rescaled"),
        ("(n+1)^2*a(n+2) = 3*(n+1)*a(n+1) - a(n), a(0)=1, a(1)=1", "Rescaled"),
        ("a(n) = 3*a(n-1) - n, a(0) = 1", "Homogeneous"),
        ("(n+1)*a(n) = (n-3)^2", "Homogeneous"),
        ("(n+1)*a(n+1) = (6-n)*a(n), a(0) = 1", "ZeroTail"),
        ("a(n) = 0 for n > 1, a(0) = 3, a(1) = 1", "ZeroTail"),
    ],
)
def test_the_reductions(text, node):
    result = paper(text)
    assert result.verify() and node in (None, type(unwrap(result).proof).__name__)


def test_a_negative_dominant_root():
    def terms(k):
        return 2**k + QQ(-3) ** k / 10**30

    assert paper(with_roots((n - 2) * (n + 3), terms)).index == 171
    assert paper(with_roots((n - 2) * (n + 3), lambda k: 2**k))


@pytest.mark.parametrize(
    "u, reason",
    [
        (PFiniteSequence([1, -2, 1], [1, 2]), "is not simple"),
        (PFiniteSequence([-4, 0, 1], [1, 3]), "no unique dominant root"),
        (examples.involutions(), "n!^(1/2)"),
        (VectorSequence([[0, n + 1], [1, 0]], [1, 1]), "nilpotent"),
    ],
    ids=range(4),
)
def test_the_hypothesis_that_fails_is_named(u, reason, monkeypatch):
    monkeypatch.setattr("sage_posicert.search.deciding._LAST_LOOK", (200, 2))
    result = paper(u)
    assert isinstance(result, Undecided) and reason in result.reason
    with pytest.raises(TypeError, match="neither true nor false"):
        bool(result)


def test_outside_the_hypotheses_a_negative_term_is_still_found():
    result = paper([1, -2, 1], [500, 499])
    assert isinstance(result, Counterexample) and (result.index, result.value) == (501, -1)


def test_roots_closer_than_doubles_can_tell():
    close = 1 - QQ(10) ** -60
    assert paper(with_roots((n - 1) * (n + close), lambda k: 3 + (-close) ** k))
