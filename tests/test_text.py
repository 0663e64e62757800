"""Recurrences as people paste them."""

import random

import pytest
from randomness import random_sequence

from sage_posicert import PFiniteSequence, examples
from sage_posicert.runtime.sagemath import AA, QQ

APERY = "(n+2)^3*u(n+2) = (2*n+3)*(17*n^2+51*n+39)*u(n+1) - (n+1)^3*u(n)"
MOTZKIN = "(n+2)*a(n) +(-2*n-1)*a(n-1) +3*(1-n)*a(n-2)=0."
FIBONACCI = [0, 1, 1, 2, 3, 5]


@pytest.mark.parametrize(
    "text, values, terms",
    [
        (APERY, [1, 5], [1, 5, 73, 1445]),
        (f"D-finite with recurrence: {MOTZKIN}", [1, 1], [1, 1, 2, 4, 9]),
        (f"D-finite with recurrence {MOTZKIN} - _A. Name_, Nov 26 2012", "1, 1", [1, 1, 2, 4, 9]),
        (f"%F A001006 Conjecture: {MOTZKIN}", "a(0)=a(1)=1", [1, 1, 2, 4, 9]),
        ("a(n) = 2a(n-1) − a(n-3) + 1 for n > 4", [0, 0, 0, 7, 1], [0, 0, 0, 7, 1, 3, 0]),
        ("a(n) = ((6*n-3)*a(n-1) - (n-1)*a(n-2))/n", {0: 1, 1: 3}, [1, 3, 13, 63]),
        ("2(n+2)^2 s_{n+2} = (81n^2+243n+186)s_{n+1} - 81(3n+2)(3n+4)s_n", [1, 12], [1, 12, 198]),
        ("(1 + k) f[k] + (-3 - 2 k) f[1 + k] + (2 + k) f[2 + k] == 0", [0, 1], [0, 1, "3/2"]),
        ("a(n) = a(n-1) + a(n-2), a(0)=0, a(1)=1", None, FIBONACCI),
        ("a(0)=0; a(1)=1; for n >= 2, a(n) = a(n-1) + a(n-2).", None, FIBONACCI),
        ("a(n) = a(n-1) + a(n-2) (n ≥ 2) with a(0) = 0 and a(1) = 1", None, FIBONACCI),
        ("{F(n+2) - F(n+1) - F(n), F(0) = 0, F(1) = 1}", None, FIBONACCI),
        (
            "Fibonacci numbers\n# two terms\nb(n) = b(n-1)\n + b(n-2)\nb(0) = 0\nb(1) = 1\n",
            None,
            FIBONACCI,
        ),
        (
            r"$u_{n+1} = \frac{4n+2}{n+2}\,u_n \quad \text{for } n \geq 0$, $u_0 = 1$",
            None,
            [1, 1, 2, 5],
        ),
        ("P(n) = P(n-1) - P(n-2). - _A. B-C_, Jan 01 2000", [1, 1], [1, 1, 0, -1]),
        ("For n > 2: a(n) = 2a(n-1)", [5, 5, 1], [5, 5, 1, 2]),
        ("a(n) = 2*a(n-1)\n - a(n-2) for n >= 2, a(0)=1, a(1)=2", None, [1, 2, 3]),
        ("Fib(n)\n - Fib(n-1) - Fib(n-2) = 0", [0, 1], FIBONACCI),
        ("a_{n+1} = [2a_n+1]/(3)", [4], [4, 3]),
        ("a(n) = na(n-1)", [1], [1, 1, 2, 6]),
        ("a(n) = n(n+1)a(n-1)", [1], [1, 2, 12]),
        ("a(n) = n²·a(n-1) - -1", [1], [1, 2, 9]),
        ("a(n) = -n^2*a(n-1) + 2^3^2", [0], [0, 512, -1536]),
        ("a(n) = 0.1*a(n-1) + 1e-2", ["15/14"], ["15/14", "41/350"]),
        ("a(n) = 1/2 a(n-1) + binomial(n, 2)", [4], [4, 2, 2, 4]),
        ("a(n) = a(n-1) + a(n-2)", "# b-file\n0 0\n1 1\n2 1\n", FIBONACCI),
        ("a(n) = a(n-1) + a(n-2)", "0, 1, 1,\n2, ...", FIBONACCI),
        ("a(n) = a(n-1) + a(n-2)", {0: 0, 1: 1, 5: 5}, FIBONACCI),
    ],
)
def test_texts(text, values, terms):
    assert PFiniteSequence(text, values)[0 : len(terms)] == [QQ(x) for x in terms]


@pytest.mark.parametrize(
    "values", ["a(1): 1", "Offset 1: 1, 2", "offset 1\n1, 2", "%O A000001 1,2"]
)
def test_an_index_in_a_label_is_not_dropped(values):
    with pytest.raises(ValueError, match="column"):
        PFiniteSequence("a(n) = 2a(n-1)", values)


def test_radicals_are_exact():
    u = PFiniteSequence(r"a(n) = sqrt(2)*a(n-1), a(0) = \sqrt[3]{2} + \frac12")
    assert AA(u[2]) == 2 * AA(2).nth_root(3) + 1


def test_the_start_and_the_names_come_from_the_text():
    u = PFiniteSequence("f[k] == 2 f[k-1], f[3] == 1")
    assert (u.start, u[5]) == (3, 4)
    assert repr(u) == "Sequence with f(k+1) = 2*f(k) for k >= 3, f(3) = 1"


@pytest.mark.parametrize(
    "text, message",
    [
        ("a(n) = a(n-1) + * 2", "column 17"),
        ("a(n) = (a(n-1) + 2", "column 19: expected '\\)'"),
        ("a(n) = a(n-1) @ 2", "column 15"),
        ("a(n) = a(n-1)*a(n-2)", "column 15: .* nonlinear"),
        ("a(n) = a(n-1)^2", "nonlinear"),
        ("a(n) = 1/a(n-1)", "nonlinear"),
        ("a(n) = x*a(n-1)", "x is a free parameter"),
        ("a(n) = a(n-1) + b(n-1)", "b is a second sequence"),
        ("a(2n) = a(n)", "n plus an integer"),
        ("a(n) = a(n-1)/2n", "two ways"),
        ("a(n) = a(n-1)/(n-n)", "division by zero"),
        ("a(n) = sqrt(-2)*a(n-1)", "not real"),
        ("a(n) = a(n)", "cancel"),
        ("a(n) = a(n-1) - A000041(n). - _A. Name_, Jan 01 2000", "A000041 is a second"),
        ("a_{n+1} = -a_n  (2)", "number of an equation"),
        ("(2.1)  -a(n) = a(n-1)", "number of an equation"),
        ("a(n) = a(n-1) + [n/2]", "floor"),
        ("For even n: a(n) = a(n-1)", "column"),
        ("for odd n\na(n) = a(n-1)", "column"),
        ("a_n = 2a_n-1", "braces"),
        (r"a_{n+1} = 2\frac{1}{2} a_n", "mixed number"),
        ("a(n) = a(n-1), a(n) = 2a(n-1)", "contradicts another"),
        ("a(n) = a(n-1) for n < 5", "column"),
        ("a(n) = a(n-1) for n > 1 and n > 3", "second bound"),
        ("a(n) = a(n-1), a(0) = 2", "given twice"),
        ("__import__('os').system('true')", "column 1"),
        ("", "no recurrence"),
    ],
)
def test_errors_name_the_cause(text, message):
    with pytest.raises(ValueError, match=message):
        PFiniteSequence(text, [1])


@pytest.mark.parametrize(
    "factor",
    [
        "n^(10^9)",
        "(n^1000)^1000",
        "((10^10000)^10000)^10000",
        "1e999999999",
        "(10^9)!",
        "2^(1/9999)",
        "binomial(n^1000, 1000)",
        "a(n-10^9) + 1",
        "(" * 5000 + "1" + ")" * 5000,
        "-" * 5000 + "1",
        "1+" * 1_100_000 + "1",
    ],
    ids=lambda text: text[:24],
)
def test_limits(factor):
    with pytest.raises(ValueError, match="limit|nested|longer than"):
        PFiniteSequence(f"a(n) = {factor}*a(n-1)", [1])


@pytest.mark.parametrize("seed", range(40))
def test_printing_then_parsing_gives_the_same_sequence(seed):
    u = random_sequence(random.Random(seed), irrational=seed % 4 == 0)
    v = PFiniteSequence(repr(u))
    assert v.start == u.start
    assert [AA(x) for x in v[: v.start + 15]] == [AA(x) for x in u[: u.start + 15]]


def test_a_cubic_field_and_a_guess_survive_printing():
    u = examples.legendre(AA(2).nth_root(3))
    assert PFiniteSequence(repr(u)) == u
    guessed = PFiniteSequence.guess(examples.motzkin()[0:20])
    assert repr(PFiniteSequence(repr(guessed))) == repr(guessed)
