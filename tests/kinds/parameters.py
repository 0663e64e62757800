"""Certificates for statements with a parameter."""

from sage_posicert import prove_that

LEGENDRE = "n*P(n) = (2*n-1)*x*P(n-1) - (n-1)*P(n-2), P(0) = 1, P(1) = x"

RECIPES = {
    "parameter-squares": lambda: prove_that(
        "P(n)^2 >= P(n-1)*P(n+1) for n >= 1, -1 <= x <= 1", P=LEGENDRE
    ),
    "parameter-split": lambda: prove_that(
        "x*P(n)^2 >= P(n-1)*P(n+1) for n >= 1, 0 <= x <= 1", P=LEGENDRE
    ),
    "parameter-substitution": lambda: prove_that(
        "P(n)^2 <= P(n-1)*P(n+1) for n >= 1, x >= 1", P=LEGENDRE
    ),
    "parameter-quotient": lambda: prove_that("1 <= P(n+1)/P(n) < 2*x for x >= 1", P=LEGENDRE),
    "parameter-pieces": lambda: prove_that("(1+x)^n >= 1 + n*x for n >= 0, x >= -2"),
    "parameter-finite": lambda: prove_that("P(n) > 0 for 0 <= n <= 5, x > 19/20", P=LEGENDRE),
}
