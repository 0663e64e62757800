"""Definitions of sums, and seeded ones that cross poles, zeros of binomials and their bounds."""

import ast
import random
import re

from series_definitions import converted

from sage_posicert.kernel.definitions import Definition, Equation
from sage_posicert.kernel.formulas import term_at


def explicit(text):
    """Read a formula in n that ends in ``Sum_{k=low..high} summand``, in Python's syntax."""
    text = re.sub(r"Sum_\{k=(.*?)\.\.(.*?)\} (.*)", r"sum(k, \1, \2, \3)", text)
    f = converted(ast.parse(text.replace("^", "**"), mode="eval").body)
    return Definition("explicit", "a", "n", (Equation(term_at("a", "n"), f),))


def random_sum(seed):
    rng = random.Random(seed)
    pick = rng.choice

    def linear(a=(0, 0, 1, 1, -1, 2), b=(0, 1, 1, -1, -1, 2, -2)):
        return f"({pick(a)}*n + {pick(b)}*k + {pick([0, 0, 0, 1, -1, 2, -3, 4])})".replace(
            "+ -", "- "
        )

    def factor():
        x, j = linear(), linear((0, 0, 0, 1, 1), (1, 1, 1, -1, 2, 0))
        return pick(
            [f"binomial({x}, {j})"] * 8
            + [
                f"binomial({x} + 1/2, {j})",
                f"binomial(-1/3, {j})",
                f"1/binomial({pick(['n', '2*n', 'n + k', '-k - 1', 'n + 3', '1/2'])}, k)",
                f"factorial({j})",
                f"1/factorial({j})",
                f"pochhammer({x}, k)",
                f"pochhammer({x} - 3/2, k)",
                f"catalan({j})",
                f"({pick(['-1', '2', '-3', '2/3'])})^{x}",
                f"0^{j}",
                f"{x}^{pick([1, 2])}",
                f"1/{x}",
                f"1/(2*{x} + 1)",
                f"1/({x}^2 + {pick(['1', '-2', '-1', '-30'])})",
                f"(n*k + {x})",
                f"({x} + binomial(n, {j}))",
                f"(binomial(n, k) - binomial(n, k - {pick([1, 2])}))",
            ]
        )

    low = pick(["0"] * 6 + ["1", "2", "-2", "-n", "floor(n/2)", "n - floor(n/3)", "n - 2", "n/3"])
    high = pick(
        ["n"] * 5
        + [
            "2*n",
            "n - 1",
            "n + 2",
            "floor(n/2)",
            "floor((n + 1)/3)",
            "floor(3*n/2) - 1",
            "3",
            "6 - n",
        ]
    )
    return f"Sum_{{k={low}..{high}}} " + "*".join(factor() for _ in range(pick([1, 2, 2, 3])))
