"""Certificates for statements, and for sequences that are smaller than their recurrences."""

from sage_posicert import examples, prove_log_convex, prove_that

TURAN = "b(n)^2 < b(n-1)*b(n+1) for n >= 1"

RECIPES = {
    "ratio-bounds": lambda: prove_that(
        TURAN, a=examples.apery(), b="b(n) = a(n)*a(n+2) - a(n+1)^2"
    ),
    "ratio-circle": lambda: prove_that(
        "b(n)^2 > b(n-1)*b(n+1)", a=examples.involutions(), b="b(n) = a(n)/n!", eventually=True
    ),
    "ratio-roots": lambda: prove_that(
        "a(n)^(1/n) < a(n+1)^(1/(n+1)) for n >= 1", a=examples.motzkin()
    ),
    "ratio-claim": lambda: prove_log_convex("a(n) = Sum_{k=0..n} binomial(n,k)^5", eventually=True),
    "ratio-escape": lambda: prove_that(
        "a(n)^2 < a(n-1)*a(n+1) for n >= 1", a="a(n) = Sum_{k=0..n} binomial(3*n,k)"
    ),
    "statement-closure": lambda: prove_that(
        "6*n/(2*n+3) <= a(n)/a(n-1) <= 6*(n+1)/(2*n+5) for n >= 3", a=examples.motzkin()
    ),
    "statement-range": lambda: prove_that("a(n)^(1/n) < 2 for 1 <= n <= 7", a=examples.motzkin()),
}
RECIPES["ratio-split"] = lambda: prove_that(
    "a(n)^2 < a(n-1)*a(n+1)", a="G.f.: 1/(1-4*x) + 1/sqrt(1-4*x)", eventually=True
)
RECIPES["root-differences"] = lambda: prove_that(
    "H(n)^(2/n) < H(n-1)^(1/(n-1))*H(n+1)^(1/(n+1)) for n >= 4", H=examples.harmonic()
)
