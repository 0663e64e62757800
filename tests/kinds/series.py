"""Certificates that start from a generating function."""

from sage_posicert import prove_positivity

RECIPES = {
    "series-radical": lambda: prove_positivity("G.f.: (1-x-sqrt(1-2*x-3*x^2))/(2*x^2)"),
    "series-exponential": lambda: prove_positivity("E.g.f.: exp(-x)*(1-log(1-x))/(1-x)"),
    "series-algebraic": lambda: prove_positivity("G.f.: A(x) = 1 + x*A(x)^3"),
    "series-differential": lambda: prove_positivity("E.g.f.: A''(x) = x*A(x)", [1, 1]),
    "series-hypergeometric": lambda: prove_positivity("G.f.: hypergeom([1/2,1/2],[1],16*x)/(1-x)"),
}
