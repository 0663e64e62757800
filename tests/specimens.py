"""One certificate of each kind, found by the search, for the tests of files, LaTeX and pictures."""

from functools import cache
from importlib import import_module
from math import comb
from pathlib import Path

from sage_posicert import (
    ConeCertificate,
    PFiniteSequence,
    PositivityCertificate,
    VectorSequence,
    examples,
    prove_inequality,
    prove_log_concave,
    prove_log_convex,
    prove_nonzero,
    prove_positivity,
)
from sage_posicert.api.wrappers import unwrap
from sage_posicert.runtime.sagemath import AA, QQ, PolynomialRing

n = PolynomialRing(QQ, "n").gen()
DECAY = Path(__file__).parent / "samples/v1/decay.json"  # the search has no need of this lemma


def with_roots(chi, terms):
    """Return the sequence with this characteristic polynomial and the terms ``terms(k)``."""
    return PFiniteSequence(chi.list(), [terms(k) for k in range(chi.degree())])


def binomial_tail():
    """Return the sums of C(3n, k) over k <= n, which lack the solution 8^n of their recurrence."""
    terms = [sum(comb(3 * m, k) for k in range(m + 1)) for m in range(40)]
    u = PFiniteSequence.guess(terms)
    return PFiniteSequence(unwrap(u).coefficients, terms, valid_from=unwrap(u).valid_from)


def paper_order_3(N=3040):
    T = [
        ["-36/7", "76/7", "-33/7"],
        ["162/7", "-405/7", "250/7"],
        ["303/14", "-4783/84", "3049/84"],
    ]
    return ConeCertificate(examples.order_3(), T, "5/3", N, 1)


RECIPES = {
    "chain": lambda: prove_positivity(examples.straub()),
    "box": paper_order_3,
    "steps": lambda: prove_positivity([-5, 6, -4, 1], [1, 2, 5], algorithm="ibrahim-salvy"),
    "same-signs": lambda: prove_positivity(examples.involutions(), strict=True),
    "zero-tail": lambda: prove_positivity("(n+1)*a(n+1) = (6-n)*a(n), a(0) = 1"),
    "quadratic": lambda: prove_positivity([-5, 6, -4, 1], [1, 0, 1], eventually=True),
    "moving": lambda: prove_positivity(examples.grz(7)),
    "ramified": lambda: prove_positivity(examples.fragmented_permutations()),
    "rotation": lambda: prove_positivity(
        with_roots((n - 5) * (n**2 - 6 * n + 25), lambda k: [5, 21, 61][k])
    ),
    "shorter": lambda: prove_positivity(examples.kauers_pillwein()),
    "homogeneous": lambda: prove_positivity("b(k) = 3*b(k-1) - k, b(0) = 1"),
    "rescaled": lambda: prove_positivity("a(n) = 2n*a(n-1) - n*a(n-2), a(0) = 1, a(1) = 2"),
    "residues": lambda: prove_positivity(
        with_roots((n**2 - 4) * (n - 1), lambda k: 2**k + (-2) ** k + 1)
    ),
    "weighted-sum": lambda: prove_positivity(
        with_roots((n - 1) ** 2 * (n + 1), lambda k: k + 1 - (-1) ** k)
    ),
    "difference": lambda: prove_log_concave(examples.harmonic()),
    "decay": lambda: PositivityCertificate.from_json(DECAY.read_text()),
    "system": lambda: prove_positivity(
        VectorSequence([[3, 1, -1], [1, 2, 1 / (n + 1)], [1, 1, 1]], [1, 1, 1])
    ),
    "coordinates": lambda: prove_positivity(VectorSequence([[2, -1], [1, 0]], [2, 1])),
    "cubic-field": lambda: prove_positivity(examples.legendre(AA(2).nth_root(3))),
    "log-convex": lambda: prove_log_convex(PFiniteSequence.guess(examples.motzkin()[0:20])),
    "inequality": lambda: prove_inequality("34^n", examples.apery()),
    "nonzero": lambda: prove_nonzero([-1, 1, 1], [2, -1]),
}


# The files of ``kinds`` add theirs, as a dictionary ``RECIPES``.
for _path in sorted(Path(__file__).with_name("kinds").glob("[a-z]*.py")):
    RECIPES |= import_module(f"kinds.{_path.stem}").RECIPES


@cache
def specimen(name):
    return RECIPES[name]()
