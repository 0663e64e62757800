"""Certificates about sums, closed forms, systems and arithmetic."""

from sage_posicert import examples, prove_positivity

F = examples.fibonacci()

RECIPES = {
    "telescoping": lambda: prove_positivity(
        "a(n) = Sum_{k=0..n} (-27)^(n-k)*2^(2*k-n)*(3*k)!/k!^3*binomial(k,n-k)"
    ),
    "summands": lambda: prove_positivity("a(n) = Sum_{k=0..floor(n/2)} k*binomial(n,k)"),
    "closed-form": lambda: prove_positivity("a(n) = 2^floor(n/2) - (n mod 2)"),
    "convolution": lambda: prove_positivity("a(n) = Sum_{k=0..n} (n-k)*Fibonacci(k)"),
    "coupled": lambda: prove_positivity(
        "p(n) = 3*p(n-1) - q(n-1), q(n) = p(n-1) + 2^n, p(0) = 4, q(0) = 1"
    ),
    "arithmetic": lambda: prove_positivity(3 * F.shift(1) - (F + 1).partial_sums() / 2),
}
