"""How time and memory grow with the order, the degree and N: python -m benchmarks.scaling"""

from __future__ import annotations

import random
from functools import partial
from math import log, prod
from typing import Any

from sage_posicert import PFiniteSequence, examples, prove_nonzero, prove_positivity
from sage_posicert.runtime.sagemath import QQ, PolynomialRing

from .measure import measured, resident

n = PolynomialRing(QQ, "n").gen()


def random_sequence(order: int, degree: int) -> PFiniteSequence:
    """Return a sequence with the dominant root 3, and coefficients of both signs."""
    rng = random.Random(0)
    chi = (n - 3) * (n ** (order - 1) + n.parent()([rng.choice([-1, 1]) for _ in range(order - 1)]))
    coefficients = [
        c * prod(n + rng.randint(1, 3) for _ in range(degree)) + rng.randint(0, 1)
        for c in chi.list()
    ]
    return PFiniteSequence(coefficients, [3**k for k in range(order)])


def late(N: int) -> PFiniteSequence:
    """Return `(n - N) 2^n + 1`, whose proof has to start after ``N``."""
    return PFiniteSequence(((n - 2) ** 2 * (n - 1)).list(), [(k - N) * 2**k + 1 for k in range(3)])


def main() -> None:
    """Print the three series, with the exponent of the growth between neighbours."""
    prove_positivity(examples.grz(5))
    baseline = resident()
    series: dict[str, Any] = {
        "order": ((5, 12, 25, 50), lambda size: random_sequence(size, 2)),
        "degree": ((2, 5, 10, 20), lambda size: random_sequence(5, size)),
        "N": ((100, 1000, 10**4, 10**5), late),
    }
    for name, (sizes, make) in series.items():
        last = None
        for size in sizes:
            u = make(size)
            result, seconds, megabytes = measured(
                partial(prove_nonzero, u, eventually=True, progress=False)
            )
            growth = (
                f"like {name}^{log(seconds / last[1]) / log(size / last[0]):.1f}" if last else ""
            )
            print(
                f"{name:7}{size:7} {seconds:7.3f} s {megabytes - baseline:4.0f} MB  N = "
                f"{result.N:<7} {growth}"
            )
            last = size, seconds


if __name__ == "__main__":
    main()
