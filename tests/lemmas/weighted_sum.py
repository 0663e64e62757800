"""Forgeries of the lemma weighted-sum."""

from forgeries import (
    ALTERNATING,
    FLIPPING,
    MINUS,
    ONE,
    PLAIN,
    ZERO,
    I,
    claim,
    n,
    recurrence,
    settling,
)

from sage_posicert.kernel.lemmas.same_signs import SameSigns
from sage_posicert.kernel.lemmas.weighted_sum import WeightedSum

FORGERIES = [
    ("each summand has one weight", claim(MINUS, WeightedSum(0, [], [(ONE, PLAIN)]))),
    ("have constant coefficients", claim(FLIPPING, WeightedSum(0, [I], [(ONE, PLAIN)]))),
    ("is the weighted sum", claim(ALTERNATING, WeightedSum(0, [I], [(ONE, PLAIN)]))),
    (
        "the summands are known",
        claim(settling(-1, 1), WeightedSum(0, [I], [(settling(-1, 1), SameSigns(1))])),
    ),
    (
        "the summands have one sign",
        claim(ZERO, WeightedSum(0, [I, -I], [(ONE, PLAIN)] * 2), "nonzero"),
    ),
]

NEAR_MISSES = {
    "a weight that vanishes": claim(
        recurrence([-1, 3, -3, 1], [25, 16, 9]),
        WeightedSum(0, [(n - 5) ** 2], [(ONE, PLAIN)]),
        strict=True,
    ),
}
