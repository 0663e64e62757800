"""Both verifiers give formulas their values, and agree on where there are none."""

import random
from fractions import Fraction

import pytest

from sage_posicert.checker import evaluating as second
from sage_posicert.checker.formulas import formula
from sage_posicert.checker.reading import read_field
from sage_posicert.kernel.evaluating import Undefined, evaluate
from sage_posicert.kernel.formulas import SIGNATURES, apply, number, symbol
from sage_posicert.runtime.sagemath import AA, QQ


def tree(x):
    """Return the formula for nested tuples, in which a string is a symbol or a rational."""
    if isinstance(x, tuple):
        named = SIGNATURES[x[0]][0] == "s"
        return apply(x[0], *x[1 : 1 + named], *map(tree, x[1 + named :]))
    return symbol(x) if str(x).isalpha() else number(QQ(x))


def plain(f):
    return [f.op, *(plain(x) if hasattr(x, "op") else str(x) for x in f.args)]


def both(x, n):
    """Return the value, or None, on which the verifiers agree."""
    read_field(None)
    try:
        value = evaluate(tree(x), {"n": n})
    except Undefined:
        with pytest.raises(second.Undefined):
            second.evaluate(formula(plain(tree(x))), {"n": n})
        return None
    assert not second.evaluate(formula(plain(tree(x))), {"n": n}) - Fraction(str(value))
    return value


@pytest.mark.parametrize(
    "x, values",
    [
        (("factorial", "n"), "None None 1 1 2 6"),
        (("binomial", "n", 2), "3 1 0 0 1 3"),
        (("binomial", -1, "n"), "0 0 1 -1 1 -1"),
        (("binomial", "n", "n"), "0 0 1 1 1 1"),
        (("binomial", "1/2", "n"), "0 0 1 1/2 -1/8 1/16"),
        (("pochhammer", -1, "n"), "None None 1 -1 0 0"),
        (("pow", 0, "n"), "None None 1 0 0 0"),
        (("pow", "4/9", ("div", "n", 2)), "9/4 3/2 1 2/3 4/9 8/27"),
        (("pow", -1, ("div", "n", 2)), "-1 None 1 None -1 None"),
        (("floor", ("div", "n", 2)), "-1 -1 0 0 1 1"),
        (("mod", "n", -3), "-2 -1 0 -2 -1 0"),
        (("fibonacci", "n"), "-1 1 0 1 1 2"),
        (("lucas", "n"), "3 -1 2 1 3 4"),
        (("catalan", "n"), "None None 1 1 2 5"),
        (("harmonic", "n"), "None None 0 1 3/2 11/6"),
        (("sum", "k", "-1/2", ("div", "n", 2), ("add", "k", 1)), "0 0 1 1 3 3"),
        (("product", "n", 1, "n", ("div", 1, ("add", "n", -3))), "1 1 1 -1/2 1/2 None"),
    ],
)
def test_values(x, values):
    assert " ".join(str(both(x, n)) for n in range(-2, 4)) == values


def test_random_formulas():
    rng = random.Random(1)

    def some(depth):
        if not depth:
            return rng.choice(["n", "n", 0, 1, 2, -3, "1/2"])
        op = rng.choice("add mul div mod binomial pochhammer neg floor lucas harmonic".split())
        return (op, *(some(rng.randrange(depth)) for _ in SIGNATURES[op]))

    values = [both(some(3), rng.randrange(-3, 5)) for _ in range(400)]
    assert 20 < values.count(None) < 200


def test_irrational_values():
    x = evaluate(tree(("add", ("pow", 2, "1/2"), ("pow", 3, ("div", "n", 2)))), {"n": 1})
    assert AA(x) == AA(2).sqrt() + AA(3).sqrt()
    assert evaluate(apply("floor", number(x * 10**30)), {}) == 3146264369941972342329135065715
    assert evaluate(tree(("mul", ("pow", 2, "1/2"), ("pow", 8, "1/2"))), {}).parent() is QQ


def test_too_large_is_not_undefined():
    for x in [("factorial", 10**9), ("pow", 3, 10**12), ("sum", "k", 0, 10**9, 1)]:
        with pytest.raises(ValueError, match="limit|too large") as error:
            evaluate(tree(x), {})
        assert not isinstance(error.value, Undefined)
