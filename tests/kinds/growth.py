"""Certificates for sequences that are smaller than their recurrence allows."""

from sage_posicert import prove_log_convex, prove_positivity

RECIPES = {
    "growth-crossing": lambda: prove_positivity("G.f.: 8*x/(sqrt(1-8*x)*(sqrt(1-8*x)+12*x-1))"),
    "growth-exponential": lambda: prove_positivity("E.g.f.: 5/(2+3*sqrt(1-20*x))"),
    "growth-factorial": lambda: prove_log_convex("a(n) = Sum_{k=0..n} k!*binomial(2*n,k)"),
    "growth-circle": lambda: prove_positivity("G.f.: 5/(2+3*sqrt(1-20*x)) + (1+20*x)^(7/2)/100"),
}
RECIPES["growth-assumed"] = lambda: prove_positivity(
    "(n+2)*(2*n+5)*a(n+2) = 2*(2*n+3)*(14*n+25)*a(n+1) - 96*(2*n+1)*(2*n+3)*a(n)",
    [1, "10/3"],
    growth=13,
)
