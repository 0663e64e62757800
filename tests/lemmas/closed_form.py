"""Forgeries of the lemma closed-form, and of the steps that it shares."""

from dataclasses import replace

from forgeries import MINUS, ONE, PLAIN, I, claim, edited, n, recurrence, settling, system
from plain_formulas import definition, derived, formula

from sage_posicert.kernel.derivations import Piece
from sage_posicert.kernel.lemmas.closed_form import ClosedForm, Stage


def as_one(text, witness=(), pieces=(), cited=(), operands=(), u=ONE):
    """Claim that the formula is positive, as it is ``u``."""
    d = definition(text) if isinstance(text, str) else text
    origin = ClosedForm(d, operands, cited, (), (), [Stage(pieces, [witness])])
    return claim(replace(u, origin=origin), replace(PLAIN, N=u.regular_from))


def named(**sequences):
    return [replace(u, name=name) for name, u in sequences.items()]


def convolution(a, b, text="sum(k, 0, n, a(k)*b(n-k))"):
    pieces = [Piece(formula(text), "n", 1, 0, ONE, ())]
    return as_one(text, pieces=pieces, operands=named(a=a, b=b))


def cancelling(a):
    return as_one("a(n)/a(n)", [I], operands=named(a=a))


EXCEPTION = derived("w(n) = 2 - 3*0^n; w(0) = 1")

FORGERIES = [
    ("satisfies the rule of its formula", as_one("1 - n")),
    (
        "the first terms are those of the formula",
        as_one("catalan(n + 2)", [I], u=derived("catalan(n + 2)/2")),
    ),
    ("the general term of one sequence", as_one("w(n - 1) = 1")),
    ("has the given values", as_one("w(n) = 1; w(0) = -1")),
    ("every term is defined", as_one("w(n) = 1 for 1")),
    ("holds among the given values", as_one("w(n) = 1 for 0; w(0) = 2", u=settling(2, 1))),
    ("no name stands for two", as_one("a(n)", operands=named(a=MINUS) + named(a=ONE))),
    (
        "a cited sequence is defined by one formula",
        as_one("2 - 3*0^n", cited=[EXCEPTION], u=EXCEPTION),
    ),
    ("that of the convolution", convolution(ONE, settling(1, 0, 0, -2, 0))),
]

NEAR_MISSES = {
    "a pole that cancels": as_one("(n - 5)/(n - 5)"),
    "a divisor of order 2 with a zero": cancelling(recurrence([1, -2, 1], [5, 4])),
    "a hypergeometric divisor that ends": cancelling(recurrence([n - 5, 1], [1])),
    "a rational divisor with a zero": cancelling(recurrence([1], [], rhs=n - 5)),
    "a sum as a divisor": as_one(
        "(a(n) - 8)/(a(n) - 8)", [I], operands=named(a=recurrence([-2, 1], [1]))
    ),
    "a floor that is not exact": as_one("1 + 5*floor(n/5) - n"),
    "a floor of a fraction": as_one("floor(1/(n + 1))"),
    "a quadratic argument": as_one("factorial(n^2)"),
    "a quadratic exponent": as_one("2^(n^2)"),
    "a sign with a quadratic exponent": as_one("(-1)^(n^2)"),
    "a root": as_one("(n + 1)^(1/2)"),
    "the index in a base and its exponent": as_one("(n + 1)^n"),
    "a modulus that changes": as_one("7 % (n + 6)"),
    "a piece that is left out": as_one("1 - n*factorial(n)"),
    "an index that falls": as_one("a(5 - n)", operands=named(a=ONE)),
    "a factorial that ends": as_one("factorial(1 - n)", u=settling(1, 0)),
    "a binomial before it ends": as_one("binomial(-1, 2 - n)", u=settling(1, 0)),
    "a sum before it is empty": as_one("sum(k, n, 2, k - 1)", u=settling(0)),
    "a sum that starts late": as_one("sum(k, 3, n, -1)", u=settling(0)),
    "terms that change": as_one("sum(k, 0, 0, 1 - n)"),
    "a witness that does not hold": as_one("1 - n*(n - 1)", [-I, I]),
    "the zero witness": as_one("1 - n*(n - 1)", [0 * I]),
    "a witness that is singular": as_one("1 - binomial(n, 4)", [-n - 1, n - 3]),
    "a false cited sequence": as_one("-1 + 0*n", cited=[as_one("-1 + 0*n").claim.sequences[0]]),
    "a convolution that differs late": convolution(ONE, settling(1, *[0] * 20, -2, 0)),
    "a product that depends on n": as_one("product(k, 0, 0, 1 + k*n - n)"),
    "a product that is not linear": as_one("product(k, 1, 1, k + k*n - 2*n)"),
    "a half that is not in n - k": convolution(ONE, settling(1, 0), "sum(k, 0, n, a(k)*b(n-2*k))"),
    "a half that has n": convolution(settling(1, 0), ONE, "sum(k, 0, n, a(n)*b(n-k))"),
    "a half that is shifted": convolution(ONE, settling(1, 0), "sum(k, 0, n, a(k)*b(n-k+1))"),
    "a convolution from a later term": convolution(
        ONE, settling(1, 0), "sum(k, 1, n, a(k)*b(n-k))"
    ),
}


def leading_zero(document, u, proof):
    """With alpha = 0 as a root of x^2 - x, the leading coefficients have the product 0."""
    document["field"] = {"polynomial": ["0", "-1", "1"], "interval": ["-1/3", "1/2"]}
    a, b = u["origin"]["operands"]
    a["coefficients"][0], b["coefficients"][0] = ["-1", ["0", "1"]], ["0", ["1", "-1"]]


def documents():
    """Of this vector, one coordinate starts like 2 - n, and the other satisfies the witness."""
    false = edited(as_one("2 - n", [I, -2 * I, I]), lambda d, u, p: None)
    origin = false["claim"]["sequences"][0]["origin"]
    vector = claim(system([[I / 2, 0], [0, 1]], [2, 1]), PLAIN)
    yield edited(vector, lambda d, u, p: [u.update(origin=origin), d.update(version=2)])
    yield edited(convolution(settling(*[1] * 20, -1), recurrence([0, 1], [1])), leading_zero)
