"""Forgeries of the lemma summands."""

from dataclasses import replace

from forgeries import MINUS, claim
from sum_definitions import explicit

from sage_posicert.algebra.sums import derive_sum
from sage_posicert.kernel.lemmas.shorter import Shorter
from sage_posicert.kernel.lemmas.summands import Summands


def read_off(text, N, **options):
    return claim(derive_sum(explicit(text), 0), Summands(N), start=N, **options)


POSITIVE = derive_sum(explicit("Sum_{k=0..0} 1"), 0).origin

FORGERIES = [
    ("defined by a formula", claim(MINUS, Summands(0))),
    ("the summands has settled", read_off("Sum_{k=0..n} 10 - k", 4)),
    ("each polynomial in the summand has one sign", read_off("Sum_{k=0..n} 100 - n*k", 4)),
    ("the summands of a row have one sign", read_off("Sum_{k=0..n} (-1)^k", 4, kind="nonzero")),
]

NEAR_MISSES = {
    "an origin that nothing else checks": claim(
        MINUS, Shorter(replace(MINUS, origin=POSITIVE), Summands(0))
    ),
    "a factor that turns late": read_off("Sum_{k=0..n} 900 - n^2", 4),
    "the sign of the odd rows": read_off("Sum_{k=0..n} (-1)^n", 4),
    "a negative upper argument": read_off("Sum_{k=0..n} binomial(-2, k)", 4),
    "a rational upper argument": read_off("Sum_{k=0..n} binomial(21/2, k)*3^k", 4),
    "a wedge of one point": read_off("Sum_{k=0..n} (-1)^(k+1)*k*(n-k)", 2),
    "zero in the odd rows": read_off("Sum_{k=0..n} binomial(0, n-2*k)", 8, strict=True),
}
