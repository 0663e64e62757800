"""Forgeries of the lemma entropy."""

from dataclasses import replace

from forgeries import geometric
from sum_definitions import explicit

from sage_posicert.algebra.deriving import derive
from sage_posicert.kernel.lemmas.entropy import Entropy
from sage_posicert.runtime.sagemath import QQ


def bounded(text, mu, kappa=0, N=20):
    return derive(explicit(text), 0), Entropy(QQ(mu), N, QQ(kappa))


ROWS, TRUE = bounded("Sum_{k=0..n} binomial(n, k)", 3)

FALSE_BOUNDS = [
    ("the sequence has a formula", geometric(1, 4), TRUE),
    ("rational and positive", *bounded("Sum_{k=0..n} binomial(n, k)", 0, 1)),
    ("cut off in row N", *bounded("Sum_{k=0..n} binomial(n, 10)*2^k", 1, N=5)),
    ("the first terms are those of the sum", replace(ROWS, values=(QQ(2),)), TRUE),
    *(
        ("every summand is within the bound", *bounded(*arguments))
        for arguments in [
            ("Sum_{k=0..n} binomial(n, k)", "1999999/1000000"),
            ("Sum_{k=0..n} k*binomial(n, k)", 2),
            ("Sum_{k=0..n} binomial(n, k)/1000^k", "10009/10000"),
            ("Sum_{k=0..n} binomial(-n, k)*(-1)^k", "39/10"),
            ("Sum_{k=0..n} 2^k/binomial(n, k)", "19/10"),
            ("Sum_{k=n..n} binomial(n, k)*(-2)^k", "19/10"),
            ("Sum_{k=0..n} binomial(0, n - 2*k + 1)*4^k", "19/10"),
            ("Sum_{k=0..n} binomial(n, k)*factorial(k)", 1000, "9/10"),
            ("Sum_{k=0..n} 2^n*factorial(n - k)", "19/10", 1),
            ("3^n*Sum_{k=0..n} binomial(n, k)", 5),
            ("1 - 3^n + Sum_{k=0..n} binomial(n, k)", "5/2"),
            ("Sum_{k=0..n} binomial(n, k) + 3^k", "5/2"),
        ]
    ),
]
