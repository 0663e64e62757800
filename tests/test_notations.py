"""Formulas as people paste them: each is read rightly, or refused with its cause."""

import random
import re
from fractions import Fraction
from math import comb, factorial
from pathlib import Path

import pytest

from sage_posicert import PFiniteSequence
from sage_posicert.kernel.evaluating import evaluate
from sage_posicert.reading.formulas import read_formula
from sage_posicert.reading.sequences import read_sequence
from sage_posicert.runtime.sagemath import QQ


def _rows():
    for line in Path(__file__).with_name("notations.txt").read_text("utf-8").splitlines():
        if line.startswith("=="):
            start, terms = line[2:].split(":")
        elif line and not line.startswith("#"):
            text, _, values = line.replace("⏎", "\n").partition(" ||| ")
            yield text, values or None, int(start), [QQ(x) for x in terms.split()]


ROWS = list(_rows())


@pytest.mark.parametrize("text, values, start, terms", ROWS, ids=map(str, range(len(ROWS))))
def test_notations(text, values, start, terms):
    u = PFiniteSequence(text, values)
    assert (u.start, u[start : start + len(terms)]) == (start, terms)


@pytest.mark.parametrize(
    "text, start, terms",
    [
        ("a(n+1) = 2^n", 1, [1, 2, 4]),
        ("Rest[CoefficientList[Series[1/(1-2x), {x, 0, 9}], x]]", 1, [2, 4, 8]),
        ("Vec(x^2/(1-2*x) + O(x^9))", 2, [1, 2, 4]),
        ("[n le 0 select 1 else 2*Self(n): n in [0..9]]", 0, [1, 2, 4]),
        ("a(n) = Sum_{k=0..n} binomial(n,k) + n", 0, [1, 3, 6]),
        ("a(n) = Sum_{k=0..n} n - k", 0, [0, 1, 3]),
        ("a(n) = Sum_{k=0..n} binomial(n-1, k-1)", 0, [0, 1, 2]),
        ("a(n) = binomial(-2, n)", 0, [1, -2, 3]),
        ("a(n) = (n/2)! if n is even, otherwise a(n) = 0", 0, [1, 0, 1, 0, 2]),
        ("a(n) = Gamma(n - 1/2)/Gamma(1/2)", 0, [-2, 1, "1/2"]),
        ("a(n) = if(n < 0, 0, 2^n - (n == 1))", 0, [1, 1, 4]),
        ("G.f.: Series_Reversion(x - x^2)", 0, [0, 1, 1, 2, 5]),
        ("E.g.f.: cos(x) + sin(x)", 0, [1, 1, -1, -1]),
        ("G.f.: 1/(1-2*x). a(n) = 2*a(n-1).", 0, [1, 2, 4]),
    ],
)
def test_indices_and_scopes(text, start, terms):
    u = PFiniteSequence(text)
    assert (u.start, u[start : start + len(terms)]) == (start, [QQ(x) for x in terms])


@pytest.mark.parametrize("text", [r"n\k", r"n \ k", r"n\(k)", r"n\binomial(k, 1)", r"n^2\k\n"])
def test_a_backslash_divides_in_pari(text):
    assert evaluate(read_formula(text, "it"), {"n": QQ(7), "k": QQ(2)}) == 3


@pytest.mark.parametrize(
    "text, message",
    [
        # Outside the class
        ("a(n) = a(n/2) + 1, a(1) = 0", "halves"),
        ("a(n) = a(n-1)^2 + 1, a(0) = 1", "nonlinear"),
        ("a(n) = Sum_{k=0..n-1} a(k), a(0) = 1", "no fixed order"),
        ("a(n) = Sum_{i=0..n} Sum_{j=0..n} binomial(i+j,i)", "double sum"),
        ("a(n) = Sum_{d|n} d", "divisors"),
        ("a(n) = Sum_{k>=0} binomial(n-k,k)", "infinite sum"),
        ("a(n) = prime(n)", "not P-finite"),
        ("a(n) = pi*n", "transcendental"),
        ("a(n) = I^n", "imaginary"),
        ("a(n) ~ 2^n", "asymptotic"),
        ("T(n,k) = T(n-1,k) + T(n-1,k-1)", "two indices"),
        ("G.f.: tan(x)", "infinitely many poles"),
        ("G.f.: A(x) = 1 + x*A(x^2)", "functional equation"),
        ("G.f.: 1/(1-x-y)", "y is a free parameter"),
        ("L.g.f.: -log(1-x)", "only ordinary and exponential"),
        ("a(n) = [x^n] (1+x+x^2)^n", "depends on the index"),
        ("2*LinearRecurrence[{2}, {1}, 10]", "makes a list"),
        ("Table[2^n, {n, 0, 10}] // Reverse", "makes a list"),
        ("Table[2^n, {n, 0, 10, 2}]", "steps of 1"),
        ("a(n) = a(n-1) + 1 if n is even, 2*a(n-1) otherwise, a(0) = 1", "parity"),
        ("a(n) = 2^n for n even", "parity"),
        ("a(n) = n = 2*n; n^2", "neither|second"),
        ("a(n) = my(m = n); sum(n=0, 3, m)", "local variable"),
        ("a := [1, 1];; for n in [2..9] do a[n] := a[n] + a[n-1]; od;", "changes a list"),
        # Words that change the meaning
        ("Partial sums of 2^n", "change the meaning"),
        ("Number of partitions of n", "change the meaning"),
        ("Numerator of Sum_{k=1..n} 1/k.", "second expression|change the meaning"),
        ("Binomial transform of a(n) = n^2", "change the meaning"),
        ("G.f.: derivative of 1/(1-x)", "change the meaning"),
        ("G.f. for the even terms: 1/(1-x)", "another sequence"),
        ("G.f. (with offset 1): 1/(1-2*x)", "another sequence"),
        ("Expansion of 1/(1-2*x^2) in powers of x^2.", "change the meaning"),
        ("a(n) = 2^n (in binary).", "change the meaning"),
        ("a(n) = 2^n, except a(3) = 0.", "change the meaning"),
        ("a(n) = 2^n. See the table for n < 4.", "change the meaning"),
        ("a(n) = 2^n (mod 5)", "change the meaning"),
        ("a(n) = 2^n for large n", "first index"),
        # Two readings
        ("- a(n) = 2*a(n-1), a(0) = 1", "bullet"),
        ("a(n) = 2*a(n-1), A(0) = 0", "differ by case"),
        ("A(x) = 1/(1-x)", "may be the index"),
        ("a(n) = [x^n] 1/(1-x) + 1", "add brackets"),
        ("a(n) = a(n-1) + a(n-3) + ... + a(n-7)", "dots"),
        ("a(n) = 2*a(n-1) + ... + a(n-4)", "dots"),
        (r"a(n) = n\sqrt(4)", "LaTeX or PARI"),
        ("def a(n): return [1, 2][n] if n < 2 else a(n-1)", "from 0 or from 1"),
        ("Table[Binomial[-1, -n], {n, 0, 10}]", "two negative arguments, where Mathematica"),
        ("a(n)=sum(k=0,n,binomial(n-1,k-1))", "two negative arguments, where PARI"),
        # Texts that contradict themselves
        ("a(n) = 2^n = 3^n", "contradicts another"),
        ("a(n) = 2*a(n-1), a(0) = 1. a(n+1) = 3*a(n).", "contradicts another"),
        ("a(n) = 2^n. a(n) = prime(n) for n > 10.", "prime"),
        ("a(n) = 2^n, a(0) = 0", "contradicts the formula"),
        ("a(n) = a(n-1) + 1/(1/(n-2)), a(0) = 0", "pole at n = 2"),
    ],
)
def test_refusals_say_why(text, message):
    with pytest.raises(ValueError, match=message):
        PFiniteSequence(text)


def test_an_early_range_needs_values_whose_indices_are_sure():
    text = "a(n) = a(n-1) + n*a(n-2) for n >= 1"
    with pytest.raises(ValueError, match=r"uses a\(-1\)"):
        PFiniteSequence(text, [0, 1])
    assert PFiniteSequence(text, [0, 1], start=-1)[2] == 3
    assert PFiniteSequence(text, [0, 1], start=0)[2] == 1


# Binomial, factorial, power, product, quotient and sum, in each notation.
_NOTATIONS = [
    ("C({},{})", "({})!", "{}^({})", "*", "({})/({})", "a(n) = Sum_{{k=0..n}} {}."),
    (
        r"\binom{{{}}}{{{}}}",
        "({})!",
        "{}^{{{}}}",
        r"\,",
        r"\frac{{{}}}{{{}}}",
        r"\sum_{{k=0}}^n {}",
    ),
    (
        "Binomial[{}, {}]",
        "({})!",
        "{}^({})",
        " ",
        "({})/({})",
        "Table[Sum[{}, {{k, 0, n}}], {{n, 0, 9}}]",
    ),
    ("binomial({},{})", "factorial({})", "{}^({})", "*", "({})/({})", "a := n -> add({}, k=0..n):"),
    ("binomial({},{})", "({})!", "{}^({})", "*", "({})/({})", "a(n)=sum(k=0,n,{})"),
    ("comb({},{})", "factorial({})", "{}**({})", "*", "({})/({})", "sum({} for k in range(n+1))"),
]


@pytest.mark.parametrize("seed", range(20))
def test_a_random_sum_is_the_same_in_every_notation(seed):
    a, b, c, d, e = (random.Random(5 * seed + i).randint(1, 4) for i in range(5))
    expected = [
        sum(
            Fraction(comb(a * n + b, k) * (c + 1) ** (n - k), factorial(d * k + e))
            for k in range(n + 1)
        )
        for n in range(5)
    ]
    for choose, bang, power, times, over, whole in _NOTATIONS:
        top = times.join([choose.format(f"{a}*n+{b}", "k"), power.format(c + 1, "n-k")])
        text = whole.format(over.format(top, bang.format(f"{d}*k+{e}")))
        f = read_sequence(text, None, None, None, 0).definition.equations[0].right
        assert [evaluate(f, {"n": QQ(n)}) for n in range(5)] == list(map(QQ, expected)), text


def test_damaged_texts_are_read_or_get_a_plain_error():
    rng, refused = random.Random(0), 0
    pieces = [re.findall(r"\w+|\s+|.", row[0]) for row in ROWS]
    for _ in range(1500):
        parts, other = list(rng.choice(pieces)), rng.choice(pieces)
        i, j = rng.randrange(len(parts)), rng.randrange(len(other))
        parts[i : i + rng.randrange(3)] = other[j : j + rng.randrange(4)]
        try:
            read_sequence("".join(parts), None, None, None, 0)
        except ValueError as error:
            assert str(error).replace("\n", " ").isprintable()
            refused += 1
    assert 500 < refused < 1500
