"""Forgeries of claims and counterexamples."""

from dataclasses import replace

from forgeries import FLIPPING, MINUS, ONE, PLAIN, claim, edited, geometric, settling, system

from sage_posicert.kernel.claims import Claim
from sage_posicert.kernel.lemmas.same_signs import SameSigns
from sage_posicert.kernel.results import Refutation
from sage_posicert.runtime.sagemath import QQ


def counterexample(u, index, value=None, start=0, eventually=False):
    result = Refutation.at(Claim("positive", [u], False, start, eventually), index)
    return result if value is None else replace(result, value=value)


FORGERIES = [
    ("terms that exist", claim(ONE, PLAIN, start=-1)),
    ("the derived recurrence", claim(geometric(1, "1/2"), PLAIN, "increasing", derived=ONE)),
    ("gives the claimed sign", claim(MINUS, PLAIN)),
    ("the claim holds before N", claim(settling(-1, 1), SameSigns(1))),
    ("the start is the least", claim(ONE, PLAIN, start=3, eventually=True)),
    ("the index is in the claim", counterexample(settling(-1, 1), 0, start=-1)),
    ("the value is that of the term", counterexample(MINUS, 0, QQ(-2))),
    ("the value is that of the term", counterexample(FLIPPING, 1, 2 * FLIPPING[1])),
    ("the claim fails at the index", counterexample(ONE, 2)),
    ("the claim holds before the index", counterexample(MINUS, 2)),
    ("fails infinitely often", counterexample(settling(-1, 1), 0, eventually=True)),
]


def documents():
    for change in (
        lambda d, u, p: u.update(values=["1", "-1"]),
        lambda d, u, p: u.update(coefficients=[["5", "-1"], ["-5", "1"]]),
    ):
        yield edited(claim(ONE, PLAIN), change)
    steady = claim(system([[1]], [1]), PLAIN)
    yield edited(steady, lambda d, u, p: u.update(matrix=[[["-5", "1"]]], denominator=["-5", "1"]))
    hidden_zero = claim(system([[1, 1], [0, 1]], [0, -1]), SameSigns(1))
    yield edited(hidden_zero, lambda d, u, p: d["claim"].update(kind="nonzero"))
