"""A sum whose terms have one sign."""

from __future__ import annotations

from math import ceil, prod

from ..checks import Json, require
from ..hypergeometric import Hyper, Plane, affine_at
from ..polynomials import ONE, horner, n, poly, sign, signs
from ..proofs import Tail
from ..reading import integer
from ..registry import NODES, lemma
from ..sequences import Sequence, given
from ..summation import Layout, ReadSum, turning_lines


@lemma(NODES)
def summands(node: Json, u: Sequence, depth: int) -> Tail:
    """From N on, the signs of the terms in a row depend only on its class modulo two periods."""
    require("origin" in u.data, "the sequence is defined by a formula")
    s, N = ReadSum(u.data["origin"]["definition"], scaled=True), integer(node["N"])
    given(u.data)
    layout = Layout(s, s.lines.union(*(turning_lines(*f) for F in s.products for f in F.factors)))
    require(N >= max([u.start, *s.starts]) and layout.apart(N, 2), "the summands have settled at N")
    k = Plane(*(n * z[0] + z[2] for z in (s.low, s.high)))
    for F in s.products:
        bernstein, weight = Plane(), Plane(ONE)
        for p in reversed(F.top.rows):
            bernstein, weight = bernstein * k + weight * p, weight * Plane(ONE, ONE)
        found = {x for c in bernstein.rows if c for x in signs(c, N)}
        require(found in ({1}, {-1}, set()), "a polynomial in the summand has one sign")
    rows = [
        {summand_sign(F, row, column) for column in s.columns(row) for F in s.products} - {0} or {0}
        for row in range(N, N + 2 * layout.period)
    ]
    require(all(len(row) == 1 for row in rows), "the summands of a row have one sign")
    return N, set().union(*rows)


def summand_sign(F: Hyper, row: int, k: int) -> int:
    flips = sum(e * max(0, ceil(-affine_at(z, row, k))) for z, e in F.gammas.items())
    flips += row * (F.x < 0) + k * (F.y < 0)
    values = [(horner(q, affine_at(z, row, k)), abs(e)) for (q, z), e in F.factors.items()]
    values += [(horner([p(row) for p in F.top.rows], k), 1), (-1, flips % 2)]
    return 0 if F.is_cut(row, k) else prod(sign(poly(x)) ** e for x, e in values)
