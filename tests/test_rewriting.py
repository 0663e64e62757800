"""Wherever a rewritten sum or product has a value, the given one has the same."""

import pytest
from plain_formulas import formula

from sage_posicert.checker import rewriting as second
from sage_posicert.checker.forms import spelling
from sage_posicert.checker.reading import read_field
from sage_posicert.kernel.evaluating import Undefined, evaluate
from sage_posicert.kernel.formulas import Formula, apply
from sage_posicert.kernel.rewriting import rising, separated


def for_checker(f):
    if f.op == "number":
        return second.numeral(second.Fraction(str(f.args[0])))
    return (f.op, *(for_checker(x) if isinstance(x, Formula) else x for x in f.args))


def rewritten(f):
    """Return the new formula, on which both verifiers must agree."""
    read_field(None)
    if f.op == "sum":
        g, h = separated(f, "n"), second.separated_sum(for_checker(f), "n")
        g, h = g and apply("mul", *g), h and ("mul", *h)
    else:
        g, h = rising(f), second.rising_product(for_checker(f))
    assert bool(g) == bool(h) and (not g or spelling(for_checker(g), "n") == spelling(h, "n"))
    return g


@pytest.mark.parametrize(
    "text",
    [
        "sum(k, 0, n, -(binomial(n, k)*(n - 3))^3/(2*n - 2*k + 1))",
        "sum(k, 0, 6, binomial(n - 2, k + 1)*lucas(k))",
        "sum(k, 1, n, k/(-binomial(n, k))^3)",
        "sum(k, 0, n, k*sum(j, 0, n - k, j*(n - k))/(n - 5))",
        "product(k, n/2, n - 2, n^2 - 3*k)",
        "product(k, 3, n, 2*(k - n) + 7)",
    ],
)
def test_the_values_agree(text):
    f, values = formula(text), 0
    for n in range(-2, 14):
        try:
            x = evaluate(rewritten(f), {"n": n})
        except Undefined:
            continue
        assert evaluate(f, {"n": n}) == x
        values += 1
    assert values > 3


@pytest.mark.parametrize(
    "text",
    [
        "sum(k, 0, n, n + k)",
        "sum(k, 0, n, fibonacci(n - 2*k))",
        "sum(k, 0, n, fibonacci(n*k - k*k))",
        "sum(k, 0, n, 1/(k/(n - 3)))",
        "sum(k, 0, n, (k*n)^(1/2))",
        "sum(k, 0, n, (k/(n - 3))^0)",
        "sum(k, 0, n, sum(n, 0, n - k, n - k))",
        "product(k, 0, n, k*n + 1)",
        "product(k, 0, n, n + floor(k/2))",
        "product(k, n, 2*n, k + sum(n, 0, 1, n))",
    ],
)
def test_the_rest_is_left_alone(text):
    assert not rewritten(formula(text))
