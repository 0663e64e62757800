"""One claim for each kind of Lean proof, with lemmas that the proof must use."""

from functools import cache

from specimens import specimen

from sage_posicert import (
    PFiniteSequence,
    examples,
    prove_convex,
    prove_decreasing,
    prove_increasing,
    prove_inequality,
    prove_log_convex,
    prove_positivity,
    prove_that,
)
from sage_posicert.api.lean import lean_proof
from sage_posicert.api.statements import read_claim
from sage_posicert.kernel.statements import Argument, Theorem
from sage_posicert.render.lean import sequences

MOTZKIN = "(n+2)*a(n) = (2*n+1)*a(n-1) + 3*(n-1)*a(n-2), a(0) = 1, a(1) = 1"
LEGENDRE = "n*P(n) = (2*n-1)*x*P(n-1) - (n-1)*P(n-2), P(0) = 1, P(1) = x"
FIBONACCI = "F(n) = F(n-1) + F(n-2), F(0) = 0, F(1) = 1"


def stated(text, **given):
    """Return the file for a statement. The export seeks its own proof, so none is given."""
    return lean_proof(Theorem(read_claim(text, given, False), Argument()))


def _of(name):
    return lambda: specimen(name).lean_proof()


def _at_one_point():
    usual, sequences.LARGE = sequences.LARGE, 0
    try:
        return specimen("shorter").lean_proof()
    finally:
        sequences.LARGE = usual


def _negative_indices():
    u = PFiniteSequence([[-7, -1], [1], [9, 2]], ["1/3", "-2/7", 5], -3, -2, rhs=[40, 0, 9])
    return prove_increasing(u, eventually=True).lean_proof()


def _narrow():
    # 1 and 1/(n+1) are the solutions: the cone narrows like 1/n.
    u = PFiniteSequence("(n+3)^2*a(n+2) = (2*n^2+10*n+13)*a(n+1) - (n+1)*(n+3)*a(n)", [1, 3])
    return prove_positivity(u, strict=True).lean_proof()


CASES = {
    "linear cone": (_of("chain"), "linear_cone"),
    "same signs": (_of("same-signs"), "same_signs"),
    "zero tail": (_of("zero-tail"), "zero_tail"),
    "quadratic cone": (_of("rotation"), "quadratic_cone"),
    "narrow cone": (_narrow, "by_coordinates"),
    "shorter": (_of("shorter"), "other_recurrence"),
    "shorter, large": (_at_one_point, "large_image by_factors"),
    "right-hand side": (_of("homogeneous"), "homogeneous"),
    "rescaled": (_of("rescaled"), "quotient"),
    "classes": (_of("residues"), "subsequence"),
    "sum": (_of("weighted-sum"), "weighted"),
    "difference": (_of("difference"), "difference closure"),
    "nonzero": (_of("nonzero"), "From.below"),
    "another certificate": (_of("steps"), "first_terms"),
    "negative indices": (_negative_indices, "every_int closure"),
    "decreasing": (lambda: prove_decreasing(examples.kauers_pillwein()).lean_proof(), "closure"),
    "convex": (lambda: prove_convex(examples.fibonacci(), start=2).lean_proof(), "closure"),
    "log-convex": (lambda: prove_log_convex(MOTZKIN, strict=True, start=3).lean_proof(), "Sign.lt"),
    "two sequences": (
        lambda: prove_inequality(PFiniteSequence(MOTZKIN), PFiniteSequence(FIBONACCI)).lean_proof(),
        "closure",
    ),
    "power": (_of("inequality"), "geometric"),
    "no sequence": (lambda: prove_positivity("a(n) = (3/2)^(n+1) - n").lean_proof(), "geometric"),
    "quotients": (
        lambda: prove_that(
            "(6*n-1)/(2*n+3) < r(n) <= -3 + 12/(2 - 1/(1-n)^2) for n >= 3",
            a=MOTZKIN,
            r="r(n) = a(n)/a(n-1)",
        ).lean_proof(),
        "Ratio.div Ratio.lt Ratio.le",
    ),
    "identity": (
        lambda: stated("F(n-1)*F(n+1) - F(n)^2 == (-1)^n != n/(-3-n) for n >= 1", F=FIBONACCI),
        "alike_sides Ratio.vid Ratio.ne",
    ),
    "finite range": (lambda: stated("F(n) <= n^2 for 0 <= n <= 12", F=FIBONACCI), "each_spec"),
    "parameter": (
        lambda: prove_that(
            "P(n)^2 >= P(n-1)*P(n+1) for n >= 1, -1 <= x <= 1", P=LEGENDRE
        ).lean_proof(),
        "by_window Sign.square",
    ),
    "real parameter": (
        lambda: prove_that(
            "0 < b(n)/(n+1) for n >= 0", b="b(n) = (t^2 - t + 1)*b(n-1), b(0) = 1/2"
        ).lean_proof(),
        "cut Ratio.div",
    ),
}


@cache
def exported(name):
    return CASES[name][0]()
