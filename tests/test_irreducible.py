"""The stand-alone checker's test of the field, against Sage's factorization."""

import json
import random

import pytest

from sage_posicert import checker, prove_positivity
from sage_posicert.checker import irreducible
from sage_posicert.checker.reading import read_field
from sage_posicert.runtime.sagemath import AA, ZZ, PolynomialRing

x = PolynomialRing(ZZ, "x").gen()


def verdict(f):
    return irreducible.is_irreducible(tuple(map(int, f.list())))


def of_square_roots(numbers):
    """Return the polynomial of the signed sums of the roots, which splits modulo every prime."""
    f = x
    for a in numbers:
        y = PolynomialRing(x.parent(), "y").gen()
        even, odd = (f(x + y) % (y**2 - a)).padded_list(2)
        f = even**2 - a * odd**2
    return f


def test_random_polynomials_and_their_products():
    rng = random.Random(0)

    def monic():
        d, size = rng.randint(1, 6), rng.choice([2, 9, 10**20])
        return x**d + sum(rng.randint(-size, size) * x**k for k in range(d))

    cases = [monic() * rng.choice([1, monic()]) for _ in range(200)]
    cases = [f for f in cases if f.degree() > 1 and f.is_squarefree()]
    assert [verdict(f) for f in cases] == [f.is_irreducible() for f in cases]
    assert {True, False} == set(map(verdict, cases))


@pytest.mark.parametrize("numbers", [(2, 3), (2, 3, 5, 7), (2, 3, 6), (2, 3, 5, 30)])
def test_polynomials_that_split_modulo_every_prime(numbers):
    f = of_square_roots(numbers)
    assert verdict(f) == f.is_irreducible() == (numbers[-1] in (3, 7))


@pytest.mark.parametrize("centre", [0, 1, 2**16, 65537])
def test_roots_that_are_symmetric_about_an_integer(centre):
    assert verdict(of_square_roots((2, 3))(x - centre))
    assert verdict((x**8 - x**4 + 1)(x - centre))


def test_roots_that_are_symmetric_about_the_point_that_is_tried_first():
    assert verdict((x**4 - 20 * x**2 + 16)(x - 905732))


def test_polynomials_that_are_reducible_modulo_a_high_power_of_a_prime():
    assert all(verdict(x**2 - x - 2**k) for k in range(2, 300))


def test_a_file_of_version_1_over_such_a_field():
    result = prove_positivity("a(n+1) = (n+2)*a(n)", [AA(14 * 3**128 + 1).sqrt()])
    document = json.loads(result.to_json())
    assert document["version"] == 1 and document["field"]
    checker.verify(document)


def test_a_repeated_factor_is_refused():
    with pytest.raises(ValueError, match="irreducible"):
        read_field({"polynomial": ["0", "0", "-2", "0", "1"], "interval": ["1", "2"]})


def test_only_version_1_may_have_a_field_that_is_too_costly(monkeypatch):
    monkeypatch.setattr(irreducible, "MOST_IDEMPOTENTS", 1)
    irreducible.is_irreducible.cache_clear()
    field = {"polynomial": ["1", "0", "-10", "0", "1"], "interval": ["3", "4"]}
    read_field(field, 1)
    with pytest.raises(ValueError, match="too large"):
        read_field(field, 2)
    irreducible.is_irreducible.cache_clear()
