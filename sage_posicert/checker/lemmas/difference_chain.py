"""Induction on a chain of weighted differences."""

from __future__ import annotations

from ..checks import Json, require
from ..polynomials import Poly, sign, signs
from ..proofs import induction
from ..reading import listed, polynomial
from ..sequences import Sequence


@induction
def difference_chain(node: Json, u: Sequence, N: int) -> set[int]:
    """
    Each of u = y0, y1, ... grows by itself and the next, as y(j+1) = a S y(j) - b y(j), a, b > 0.

    The recurrence, divided by these operators in turn, makes the last grow by all of them.
    """
    weights = [[polynomial(p) for p in listed(pair)] for pair in listed(node["weights"])]
    require(not u.vector and 0 < len(weights) <= u.d, "the chain fits in the recurrence")
    L, y = u.L[:], u.state(N)[0]
    remainders: list[Poly] = []
    firsts: list[Poly] = []
    for a, b in weights:
        require(signs(a, N) == signs(b, N) == {1}, "the weights are positive")
        quotient: list[Poly] = []
        for k in reversed(range(len(L) - 1)):
            top, lead = L.pop(), a.shift(k)
            L, quotient = [p * lead for p in L], [top, *(q * lead for q in quotient)]
            L[k] += top * b.shift(k)
        remainders, firsts = remainders + L, [*firsts, y[0]]
        L, y = quotient, [a(N + k) * y[k + 1] - b(N + k) * y[k] for k in range(len(y) - 1)]
    last = signs(L.pop(), N)
    require(
        last in ({1}, {-1}) and not any(last & signs(p, N) for p in remainders + L),
        "the last difference grows by the others",
    )
    s, *others = map(sign, firsts + y)
    require(s and -s not in others, "the differences start with the sign of u(N)")
    return {s}
