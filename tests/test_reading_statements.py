"""What is read in a statement: its chain, its range, its sequences and its parameter."""

import pytest

from sage_posicert.kernel.evaluating import evaluate
from sage_posicert.kernel.recurrences import Recurrence
from sage_posicert.reading.statements import read_statement
from sage_posicert.runtime.sagemath import QQ, PolynomialRing

from sage.rings.polynomial.ore_polynomial_ring import OrePolynomialRing

DOUBLING = "a(n) = 2*a(n-1), a(0) = 1"
LEGENDRE = "n*P(n) = (2*n-1)*x*P(n-1) - (n-1)*P(n-2), P(0) = 1, P(1) = x"


def sides_at(stated, n):
    """Evaluate the sides, with k + 1 for every term at k."""
    return [evaluate(f, {stated.variable: QQ(n)}, lambda _, k: QQ(k + 1)) for f in stated.sides]


def polynomials_at(stated, name, x, count):
    """Unroll a recurrence with the parameter at x."""
    d = stated.given[name].definition
    (e,), point = d.equations, {stated.parameter.name: QQ(x)}
    terms = [evaluate(v.value, point) for v in d.values]
    indices = (f.args[1] for side in (e.left, e.right) for f in side.walk() if f.op == "term")
    top = max(evaluate(index, {d.variable: QQ(0)}) for index in indices)

    def residue(y):
        at = {**point, d.variable: QQ(len(terms) - top)}
        left, right = (evaluate(f, at, lambda _, k: [*terms, y][k]) for f in (e.left, e.right))
        return left - right

    while len(terms) < count:
        terms.append(residue(QQ(0)) / (residue(QQ(0)) - residue(QQ(1))))
    return terms


@pytest.mark.parametrize(
    "text, start, end",
    [
        ("a(n) > 0", None, None),
        ("a(n) > 0 for all n", None, None),
        ("a(n) > 0 for all integers n >= 1", 1, None),
        ("a(n) > 0 for every positive integer n", 1, None),
        ("Theorem 1.2. For n > 3, a(n) > 0.", 4, None),
        ("If n >= 3 then a(n) > 0", 3, None),
        ("a(n) > 0 (n >= 3)", 3, None),
        ("a(n) > 0, n = 1, 2, ...", 1, None),
        ("a(n) > 0 unless n < 2", 2, None),
        ("a(n) > 0 for 3 <= n < 10", 3, 9),
        ("a(n) > 0 for n in [3, oo)", 3, None),
        (r"$a_k > 0 \quad \forall k \geq 5$", 5, None),
    ],
)
def test_ranges(text, start, end):
    stated = read_statement(text, {"a": DOUBLING})
    assert (stated.start, stated.end, stated.relations) == (start, end, (">",))


@pytest.mark.parametrize(
    "text, relations, values",
    [
        ("2 < a(n+1) <= a(n)^2 != n!", ("<", "<=", "!="), [2, 5, 16, 6]),
        ("aₙ² ≤ aₙ₋₁aₙ₊₁", ("<=",), [16, 15]),
        (r"\sqrt[n-1]{a_n} = \frac{a_{n+1}}{2}", ("==",), [2, "5/2"]),
        ("a^2(n) >= c*n(n+1) for c = 1/2", (">=",), [16, 6]),
        ("|1 - a(n)| > 2.5", (">",), [3, "5/2"]),
    ],
)
def test_chains(text, relations, values):
    stated = read_statement(text, {"a": DOUBLING})
    assert (stated.relations, sides_at(stated, 3)) == (relations, [QQ(x) for x in values])


def test_definitions_are_ordered_and_keep_their_range():
    sequences = {"q": "r(n+1)/r(n)", "r": "r(n) = a(n)/a(n-1) for n >= 1", "a": DOUBLING}
    given = read_statement("q(n) > 0", sequences).given
    assert list(given) == ["a", "r", "q"] and isinstance(given["a"], Recurrence)
    assert given["r"].start == given["r"].definition.equations[0].holds_from == 1


@pytest.mark.parametrize(
    "condition, expected",
    [
        ("-1 <= x <= 1", (-1, 1, True, True)),
        ("|x| < 1", (-1, 1, False, False)),
        ("x in (-oo, 0]", (None, 0, False, True)),
        ("x > 0 and x >= 2", (2, None, True, False)),
        ("all real x", (None, None, False, False)),
    ],
)
def test_the_range_of_the_parameter(condition, expected):
    p = read_statement(f"P(n) > 0 for n >= 1, {condition}", {"P": LEGENDRE}).parameter
    assert (p.name, p.low, p.high, p.low_closed, p.high_closed) == ("x", *expected)


def test_legendre_polynomials_in_every_form():
    x = PolynomialRing(QQ, "x").gen()
    R = PolynomialRing(x.parent(), "n")
    n = R.gen()
    coefficients = [n + 1, -(2 * n + 3) * x, n + 2]
    operator = OrePolynomialRing(R, R.hom([n + 1]), "S")(coefficients)
    indexed = "(n+1)P_{n+1}(x) = (2n+1)xP_n(x) - nP_{n-1}(x), P_0(x) = 1, P_1(x) = x"
    for P in (LEGENDRE, indexed, (coefficients, [1, x]), (operator, "1, x")):
        stated = read_statement("P_n(x) > 0 for x > 1", {"P": P})
        assert polynomials_at(stated, "P", 3, 5) == [1, 3, 13, 63, 321]


@pytest.mark.parametrize(
    "call, terms",
    [
        ("legendre_P(n, x)", [1, 2, "11/2", 17]),
        ("chebyshev_T(n, x)", [1, 2, 7, 26]),
        ("chebyshev_U(n, x)", [1, 4, 15, 56]),
        ("hermite(n, x)", [1, 4, 14, 40]),
        ("laguerre(n, x)", [1, -1, -1, "-1/3"]),
        ("gen_laguerre(n, 1, x)", [1, 0, -1, "-4/3"]),
        ("gegenbauer(n, 2, x)", [1, 8, 46, 232]),
        ("jacobi_P(n, 1, 0, x)", [1, "7/2", "23/2", "307/8"]),
    ],
)
def test_orthogonal_polynomials_by_name(call, terms):
    stated = read_statement(f"{call} > 0", {})
    (name,) = stated.given
    assert polynomials_at(stated, name, 2, 4) == [QQ(x) for x in terms]


@pytest.mark.needs("sage.symbolic")
def test_symbolic_relations():
    from sage.symbolic.function_factory import function
    from sage.symbolic.ring import SR

    a, b, n = function("a"), function("b"), SR.var("n")
    sequences = {"a": (a(n + 1) == 2 * a(n), [1]), "b": a(n + 1) / a(n)}
    stated = read_statement([b(n) ** 2 <= a(n - 1) * a(n + 1), n > 1], sequences)
    assert (stated.start, stated.relations, sides_at(stated, 3)) == (2, ("<=",), [16, 15])
    assert stated.given["a"][5] == 32


@pytest.mark.parametrize(
    "text, message",
    [
        ("a(n)", "expected a relation"),
        ("b(n) > 0", "b is not defined"),
        ("a > 0", "needs an index"),
        ("a(n) > 0 for all integers n", "first index"),
        ("a(n) > 0 for n in N", "0 or at 1"),
        ("a(n) > 0 for sufficiently large n", "eventually=True"),
        ("a(n) > 0 for some n >= 3", "change the meaning"),
        ("It is false that a(n) > 0", "change the meaning"),
        ("a(n) > 0 for even n", "parity"),
        ("a(n) > 0 for n >= 1, n != 3", "one interval"),
        ("a(n) > 0 and a(n) < 3^n", "second claim"),
        ("n!=a(n)", "factorial"),
        ("x^n >= y^n", "x and y: fix all but one"),
        ("a(n, y) > x", "x and y: fix all but one"),
        ("a(n, 2*x) > 0", "at the parameter itself"),
        ("x^n > 0 for all integers x > 0", "only the index is an integer"),
        ("x^n > 0 for 1 < x <= 1", "empty"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(ValueError, match=message):
        read_statement(text, {"a": DOUBLING})
