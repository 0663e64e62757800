"""Forgeries of the lemma difference-chain."""

from forgeries import ALTERNATING, FLIPPING, I, claim, n, recurrence

from sage_posicert.kernel.lemmas.difference_chain import DifferenceChain

PLAIN_DIFFERENCE = DifferenceChain(0, [(I, I)])

FORGERIES = [
    ("the chain is of a scalar sequence", claim(FLIPPING, PLAIN_DIFFERENCE)),
    ("the weights of the chain are positive", claim(ALTERNATING, DifferenceChain(0, [(I, -I)]))),
    ("the last difference is a combination", claim(ALTERNATING, PLAIN_DIFFERENCE)),
    ("the differences start with", claim(recurrence([1, -2, 1], [1, 0]), PLAIN_DIFFERENCE)),
]

NEAR_MISSES = {
    "a chain from a zero": claim(recurrence([1, -2, 1], [0, 1]), PLAIN_DIFFERENCE, strict=True),
    "a chain with a wrong remainder": claim(recurrence([2, -2, 1], [1, 1]), PLAIN_DIFFERENCE),
    "a chain with a wrong quotient": claim(recurrence([-3, 2, 1], [1, 2]), PLAIN_DIFFERENCE),
    "a chain whose last value is wrong": claim(
        recurrence([1, -1, -1, 1], [1, 2, 0]), PLAIN_DIFFERENCE
    ),
    "a chain whose weight turns late": claim(
        recurrence([2 * n - 101, 1], [1]), DifferenceChain(0, [(I, 101 - 2 * n)])
    ),
}
