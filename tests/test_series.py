"""Generating functions as users write them, against terms that are computed directly."""

import json
from math import comb, factorial

import pytest
from forgeries import PLAIN, claim
from random_series import random_series

from sage_posicert import PFiniteSequence
from sage_posicert.api.wrappers import unwrap
from sage_posicert.checker.sequences import given
from sage_posicert.kernel.files.saving import to_json
from sage_posicert.runtime.sagemath import QQ


def derived(*arguments, **options):
    """Derive, and check the origin with both verifiers."""
    u = unwrap(PFiniteSequence(*arguments, **options))
    u.check_origin()
    given(json.loads(to_json(claim(u, PLAIN)))["claim"]["sequences"][0])
    return u


def catalan(n):
    return comb(2 * n, n) // (n + 1)


def involutions(n):
    return sum(comb(n, 2 * k) * factorial(2 * k) // (2**k * factorial(k)) for k in range(n + 1))


@pytest.mark.parametrize(
    "text, values, term",
    [
        ("G.f.: (1-sqrt(1-4*x))/(2*x)", None, catalan),
        ("G.f.: sqrt((1-sqrt(1-16*x))/(8*x))", None, lambda n: catalan(2 * n)),
        ("G.f.: 1/Product_{k=1..2} (1-x^k)", None, lambda n: n // 2 + 1),
        ("G.f.: c(x)^2, where c(x) = (1-sqrt(1-4*x))/(2*x)", None, lambda n: catalan(n + 1)),
        ("G.f.: (1/(1-sqrt(x)) + 1/(1+sqrt(x)))/2", None, lambda n: 1),
        ("G.f.: A(x) = 1 + x*A(x)^3", None, lambda n: comb(3 * n, n) // (2 * n + 1)),
        ("G.f.: A(x)^2 - A(x) + x = 0", [0], lambda n: n and catalan(n - 1)),
        ("G.f.: A(x)^2 - A(x) + x = 0", [1], lambda n: -catalan(n - 1) if n else 1),
        ("G.f.: hypergeom([1/2,1/2],[1],16*x)", None, lambda n: comb(2 * n, n) ** 2),
        (
            "G.f.: hypergeom([1/3,2/3],[1],27*x^2/(1-2*x)^3)/(1-2*x)",
            None,
            lambda n: sum(comb(n, k) ** 3 for k in range(n + 1)),
        ),
        ("E.g.f.: exp(x+x^2/2)", None, involutions),
        (
            "E.g.f.: -log(1-x)/(1-x)",
            None,
            lambda n: sum(factorial(n) // k for k in range(1, n + 1)),
        ),
        ("E.g.f.: A'(x) = (1+x)*A(x)", [1], involutions),
        ("G.f.: x*A''(x) + A'(x) = A(x), A(0) = 1", None, lambda n: QQ((1, factorial(n) ** 2))),
        ("G.f.: A(x) = 1 + x*A(x) + x^2*A'(x)", None, factorial),
        ("(1-4*x)*Dx - 2", [1], lambda n: comb(2 * n, n)),
    ],
)
def test_known_series(text, values, term):
    assert derived(text, values)[0:40] == [term(n) for n in range(40)]


@pytest.mark.parametrize("seed", range(15, 45))
def test_random_series(seed):
    text, terms = random_series(seed)
    assert derived(text, start=0)[0 : len(terms)] == [QQ(x) for x in terms]


def test_the_coefficients_run_from_start():
    assert derived("G.f.: 1/(1-2*x)", start=3)[3:6] == [8, 16, 32]
    assert derived("G.f.: 5/x + 1/(1-x)", start=-1)[-1:2] == [5, 1, 1]


@pytest.mark.parametrize(
    "text, values, message",
    [
        ("E.g.f.: exp(exp(x)-1)", None, "exponential of a transcendental function"),
        ("E.g.f.: 1/(2-exp(x))", None, "divides by a transcendental function"),
        ("G.f.: A(x) = 1 + x*A(x^2)", None, "functional equation"),
        ("G.f.: A(x) = x*exp(A(x))", None, "neither algebraic nor linear"),
        ("G.f.: A'(x) = 1 + A(x)^2", [0], "not linear"),
        ("G.f.: A(x)^2 - A(x) + x = 0", None, "2 power series solutions"),
        ("G.f.: A(x)^2 + 1 + x = 0", None, "no real power series"),
        ("G.f.: A''(x) = A(x)", [1], "several solutions"),
        ("G.f.: 1/x + 1/(1-x)", None, "pole at 0.*start = -1"),
        ("G.f.: sqrt(x)/(1-x)", None, "branch point"),
        ("G.f.: sqrt(x-1)", None, "negative near 0"),
        ("G.f.: log(2-x)", None, "not 1 at 0"),
        ("G.f.: 1/(1-x)", [1, 2], "contradicts"),
    ],
)
def test_refusals(text, values, message):
    with pytest.raises(ValueError, match=message):
        PFiniteSequence(text, values)
