"""The induction on a quadratic cone."""

from __future__ import annotations

from fractions import Fraction
from itertools import product
from math import prod

from ..checks import Json, require
from ..matrices import congruent, dot, is_positive
from ..polynomials import ONE, Poly, Table, horner, n, poly, sign
from ..proofs import induction
from ..reading import integer, listed, polynomial, square
from ..sequences import Sequence


@induction
def quadratic_cone(node: Json, u: Sequence, N: int) -> set[int]:
    """
    Let f_n(U) = U^T Q(t) U with t^q = n. If f_N(U(N)) > 0, f_{n+1}(A(n) U) >= tau f_n(U), and
    sigma U_i (A(n) U)_i >= f_n(U) with tau, sigma > 0, then coordinate i keeps its strict sign.
    """
    d, q, k = integer(u.d, 1), integer(node["q"], 1, 12), integer(node["terms"], 1, 100)
    require([len(row) for row in node["Q"]] == list(range(1, d + 1)), "Q is a lower triangle")
    lower = [[polynomial(p) for p in listed(row)] for row in node["Q"]]
    Q = [[lower[max(i, j)][min(i, j)] for j in range(d)] for i in range(d)]
    W = None if node["W"] is None else square(node["W"], d)
    origin, t = N if q == 1 else round(max(N, 1) ** (1 / q)), n
    require(origin**q == N, "N is a q-th power")

    def holds(S: Table, definite: bool) -> bool:
        """S(t) is semidefinite from the origin on, as all its Taylor coefficients there are."""
        S = [[p.shift(origin) for p in row] for row in S]
        powers = range(max(0, *(p.degree for row in S for p in row)) + 1)
        return all(is_positive([[p[j] for p in r] for r in S], definite and not j) for j in powers)

    def exceeds(a: Poly, S: Table, b: Poly) -> bool:
        S = [[a * x - b * y for x, y in zip(*rows)] for rows in zip(S, Q)]
        return holds(S, False) if W is None else holds(congruent(S, W), True)

    tau, *sigmas = ([polynomial(p) for p in listed(f)] for f in (node["tau"], *node["sigmas"]))
    require(len(sigmas) == u.watched, "there is a sigma for each coordinate")
    require(all(holds([[p]], True) for f in (tau, *sigmas) for p in f), "tau, sigma > 0")
    U = u.state(N)[0]
    require(
        sign(dot(U, [dot((p(origin) for p in row), U) for row in Q])) > 0, "U(N) is in the cone"
    )
    A, lead = [[p(t**q) for p in row] for row in u.A], u.lead(t**q)
    # t^(qk) (n+1)^(j/q) lies between two truncations of an alternating binomial series.
    scale, bounds = t ** (q * k * (q > 1)), []
    for j in range(1, q):
        series = [
            t ** (j + q * (k - i)) * prod((Fraction(j, q) - h) / (h + 1) for h in range(i))
            for i in range(k + 1)
        ]
        bounds.append([sum(series[:-1]), sum(series)])
    pieces = [[[horner(p.list()[j::q], t**q + 1) for j in range(q)] for p in row] for row in Q]
    top, bottom = tau
    for corner in product([scale], *bounds):
        following = congruent([[dot(corner, piece) for piece in row] for row in pieces], A)
        require(exceeds(bottom, following, top * lead * lead * scale), "the cone is invariant")
    for i, (top, bottom) in enumerate(sigmas):
        image, den = [p * lead for p in A[i]], lead * lead
        if d > 1 and not u.vector:
            image, den = [poly(int(j == 1)) for j in range(d)], ONE
        twice = [[image[b] * (a == i) + image[a] * (b == i) for b in range(d)] for a in range(d)]
        require(exceeds(top, twice, 2 * den * bottom), "consecutive terms have one sign")
    return {sign(x) for x in U[: u.watched]}
