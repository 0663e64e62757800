"""Problems from the literature: python -m benchmarks.named"""

from __future__ import annotations

from functools import partial
from importlib.util import find_spec
from typing import Any

from sage_posicert import (
    PFiniteSequence,
    examples,
    prove_log_concave,
    prove_log_convex,
    prove_positivity,
)
from sage_posicert.runtime.sagemath import QQ, PolynomialRing

from .measure import measured


def _from_a_guess(r: int) -> Any:
    return prove_positivity(PFiniteSequence.guess(examples.grz(r)[0:600]), progress=False)


def _membrane() -> Any:
    """Return a call of ore_algebra's bound on the sequence of Yu and Chen, as in its manual."""
    from ore_algebra import OreAlgebra
    from ore_algebra.analytic.singularity_analysis import bound_coefficients

    R = PolynomialRing(QQ, "z")
    z, D = R.gen(), OreAlgebra(R, "Dz").gen()
    q = z**2 - 6 * z + 1
    # fmt: off
    first = [6, -649, 24144, -267421, 794998, -694834, -446064, 930590, -248334, -178437, 101088,
             -13761, 210]
    zeroth = [2701126946, -170758199108, 3825886272626, -19173572139496, 39394376229112,
              -30570113263064, -8496738740956, 26272536406048, -10724094731502, -2400915979716,
              2435594423178, -427012938072, 6341776308]
    # fmt: on
    second = R([-15, 971, -17577, 47123, -30383, -16759, 18981, -3943, 66])
    equation = R(zeroth) + 8388593 * (
        z**2 * R([3, -164, 370, -164, 3]) * (z + 1) ** 2 * q**2 * (z - 1) ** 3 * D**3
        + second * z * (z + 1) * q * (z - 1) ** 2 * D**2
        + 2 * (z - 1) * R(first) * D
    )
    return partial(bound_coefficients, equation, examples.yu_chen()[0:7], order=5, prec=200)


def main() -> None:
    """Print the time and N of each problem."""
    prove_positivity(examples.grz(5))
    paper = partial(prove_positivity, algorithm="ibrahim-salvy")
    problems = {
        "straub, by the paper's method": partial(paper, examples.straub()),
        "grz(4), by the paper's method": partial(paper, examples.grz(4)),
        "order_3, by the paper's method": partial(paper, examples.order_3()),
        "order_3": partial(prove_positivity, examples.order_3()),
        **{f"grz({r}), with guessing": partial(_from_a_guess, r) for r in (8, 9, 10)},
        **{
            f"{name} is log-convex": partial(prove_log_convex, getattr(examples, name)())
            for name in ("apery", "motzkin", "franel", "domb", "delannoy")
        },
        **{
            f"Turan at {x}": partial(prove_log_concave, examples.legendre(x))
            for x in ("1/2", "9/10")
        },
        "harmonic is log-concave": partial(prove_log_concave, examples.harmonic()),
        "yu_chen": partial(prove_positivity, examples.yu_chen()),
    }
    for name, problem in problems.items():
        result, seconds, _ = measured(problem)
        print(f"{name:34}{seconds:7.3f} s   N = {result.N}")
    if find_spec("ore_algebra"):
        theirs = measured(_membrane()).seconds
        print(
            f"{'yu_chen, by bound_coefficients':34}{theirs:7.3f} s   {theirs / seconds:.1f} times "
            "ours"
        )


if __name__ == "__main__":
    main()
