"""Backward summation, for a sequence that lacks its dominant solution."""

from __future__ import annotations

from math import factorial
from typing import Any

from ..algebraic import require_algebraic
from ..checks import Json, require
from ..polynomials import ONE, horner, n, sign, signs
from ..proofs import Tail, reduction
from ..reading import integer, listed, number, polynomial
from ..sequences import Sequence, combination, require_equal


@reduction
def decay(node: Json, u: Sequence, part: Any) -> Tail:
    """
    Let w(n) = root p(n+1) u(n) - p(n) u(n+1), with p > 0 not decreasing, 0 <= w(n+1) <= mu w(n) and
    0 < mu < root. Then u(n) / (p(n) root^n) decreases to a limit, which the term at N bounds below.
    By Abel's theorem the limit gives a root of the dominant part of P at z = 1/root, for an
    equation P(z, F) = 0 of the generating function. If no negative root is within the bound, then u
    >= 0.
    """
    N, root, mu, p = (
        integer(node["N"]),
        number(node["root"]),
        number(node["mu"]),
        polynomial(node["p"]),
    )
    (w, first, found), (v, second, rates) = (part(data) for data in listed(node["differences"]))
    P = [polynomial(c) for c in listed(node["P"])]
    require_algebraic(u, P, integer(node["K"], u.d, 10**4))
    require(sign(mu) == sign(root - mu) == 1, "0 < mu < root")
    require(signs(p, N) == {1} and -1 not in signs(p.shift(1) - p, N), "p > 0 does not decrease")
    require_equal(w, combination(u, root * p.shift(1), -p), "w is the difference")
    require_equal(v, combination(w, mu, -ONE), "v is the difference of w")
    s, order = sum(found), p.degree + 1
    require(N >= max(first, second) and s and -s not in rates, "the differences have one sign")
    bound = (w.term(N) / (p(N) * (root - mu)) - u.term(N)) * s / p(N)
    bound *= (ONE / root if N >= u.regular else root) ** abs(N - u.regular)
    bound *= p[p.degree] * factorial(p.degree) * (sign(bound) > 0)
    local = [c((ONE - n) / root) for c in P]
    low = min(c.valuation() - j * order for j, c in enumerate(local) if c)
    sizes = [x * sign(x) for j, c in enumerate(local) for x in [c[low + j * order]]]
    while not sizes[0]:
        del sizes[0]
    require(sign(2 * sizes[0] - horner(sizes, bound)) > 0, "the limit has no wrong sign")
    return N, found
