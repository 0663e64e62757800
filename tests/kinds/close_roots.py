"""Certificates for dominant roots that tie, or lie close together."""

from sage_posicert import prove_positivity

RECIPES = {
    "times-square": lambda: prove_positivity("a(n) = -2*a(n-1) + 6*a(n-2) + 27*a(n-3)", [1, 1, 4]),
    # The characteristic roots are 1 and 1 + 10^-6.
    "difference-chain": lambda: prove_positivity(
        "(n+3)*a(n+2) = (2 + 1/10^6)*(n+2)*a(n+1) - (1 + 1/10^6)*(n+1)*a(n)", [1, 2]
    ),
}
