"""Forgeries of the lemma generating-function."""

from dataclasses import replace

from forgeries import ONE, PLAIN, I, claim, edited, n
from series_definitions import series

from sage_posicert.algebra.series import derive_series
from sage_posicert.kernel.definitions import Value
from sage_posicert.runtime.sagemath import QQ


def forged(false, true, u=None, **changes):
    """Pass off the sequence of the definition ``true``, or else ``u``, as that of ``false``."""
    w = derive_series(true)
    origin = replace(w.origin, **{"definition": false, "precision": 12, **changes})
    return claim(replace(u or w, origin=origin), PLAIN)


def misnamed(text, u=ONE):
    return forged(series(text), series(text), u)


GEOMETRIC, SQUARED = series("1/(1-x)"), "(1-x)^2*A^2 = 1"

FORGERIES = [
    ("the series has the given values", forged(series(SQUARED, -1), series(SQUARED, 1))),
    ("satisfies the differential equation", forged(series("1/(1-x) - 2*x^5"), GEOMETRIC)),
    ("the recurrence divides", misnamed("sqrt(1+2*x)")),
    ("the first terms are the coefficients", misnamed("-1/(1-x)")),
    ("at most one solution", forged(series("x*D(A) = 3*A"), series("x*D(A) = 3*A", 0, 0, 0, 0))),
    (
        "has a solution that starts so",
        forged(series("(1-x)*A = -1", 1), series("(1-x)*A = -1"), ONE, head=I),
    ),
]

NEAR_MISSES = {
    "the zero operator": forged(series("-1/(1-x)"), GEOMETRIC, operator=[0 * I], rhs=0 * I),
    "a term that the right-hand side hides": misnamed("1/(1-x) - 2*x^5"),
    "a term at a singular index": forged(
        series("-x^5"), series("0"), operator=[-5 * I, I], rhs=0 * I
    ),
    "too few terms": forged(series("-x^5"), series("0"), rhs=-(n**5), precision=1),
    "the negative square root": forged(
        series("-sqrt(4/(1-x))"), series("sqrt(4/(1-x))"), roots=[QQ(-2)]
    ),
    "a wrong square root": forged(
        series("sqrt(4/(1-x)) - 3/sqrt(1-x)"), series("1/sqrt(1-x)"), roots=[QQ(4)]
    ),
    "a branch point": forged(
        series("sqrt(x)/(1-x)"), GEOMETRIC, operator=[-1 - n, 2 - 2 * n], rhs=0 * I
    ),
    "a division by zero that cancels": forged(series("1/(1-x) + 0/(x-x)"), GEOMETRIC),
    "a constant in the exponential": forged(series("E: exp(1+x)"), series("E: exp(x)")),
    "a constant in the logarithm": forged(series("-log(2-2*x)"), series("-log(1-x)")),
    "an undefined hypergeometric series": forged(series("1/(1-x) + 0*F([], [-2], x)"), GEOMETRIC),
    "the other kind of series": forged(series("E: 1/(1-x)"), GEOMETRIC),
    "a range for the variable": forged(
        replace(GEOMETRIC, equations=[replace(GEOMETRIC.equations[0], holds_from=5)]), GEOMETRIC
    ),
    "the series in a first value": forged(
        replace(GEOMETRIC, values=[Value("a", 0, series("1 + A - A").equations[0].right)]),
        GEOMETRIC,
    ),
    "a constant without a value": forged(series("1/(1-x) + 0*factorial(-1)"), GEOMETRIC),
    "either square root": forged(series(SQUARED), series(SQUARED, 1)),
}


def documents():
    """The lower parameter alpha is the root -50 of a reducible polynomial."""

    def change(document, u, proof):
        document["field"] = {"polynomial": ["-2500", "0", "1"], "interval": ["-51", "-48"]}
        F = u["origin"]["definition"]["equations"][0]["right"][2][2]
        F[2] = ["list", ["number", ["0", "1"]]]

    yield edited(forged(series("1/(1-x) + 0*F([], [2], x)"), GEOMETRIC), change)
