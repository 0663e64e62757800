"""The recurrence of a sum, from Zeilberger's certificate and the boundary terms."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from ..checks import Json, require
from ..evaluating import evaluate
from ..formulas import formula
from ..hypergeometric import ALONG_K, ALONG_N, NOWHERE, Hyper, Plane, affine_after, gathered
from ..matrices import dot
from ..polynomials import ZERO, n, signs
from ..reading import integer, listed, polynomial
from ..registry import ORIGINS, lemma
from ..sequences import Sequence
from ..summation import Layout, ReadSum, TermReader, in_class


@lemma(ORIGINS)
def telescoping(origin: Json, u: Sequence) -> None:
    """L sends the sum to boundary terms, which A sends to 0. A L sends u to 0 too."""
    s, N = ReadSum(origin["definition"]), integer(origin["N"])
    L, A = ([polynomial(p) for p in listed(origin[key])] for key in ("telescoper", "annihilator"))
    reader, pairs = TermReader(s.scope), []
    for F, data in zip(s.products, listed(origin["certificate"]), strict=True):
        (Q,) = reader.terms(formula(data["factor"]))
        Y = Plane(*map(polynomial, listed(data["numerator"])))
        pairs.append((F, Hyper(Y, {}, *F[2:]).times(Q)))
    in_class(L and A)
    later = {affine_after(z, (1, 0, len(L) - 1), ALONG_K) for z in s.lines}
    layout = Layout(s, s.lines | later | reader.lines)
    M, p = [ZERO] * (len(A) + len(L) - 1), layout.period
    for i, a in enumerate(A):
        M[i : i + len(L)] = [x + a * q.shift(i) for x, q in zip(M[i:], L)]
    require(not s.starts, "the sum defines every term")
    require(layout.apart(N, 1), "the strips of the sum are apart from N on")
    require(N >= u.regular and 0 not in signs(M[-1], N), "the recurrences of the sum are regular")
    forms, _ = u.generic(1, 0, len(M) - 1)
    rest = (dot(M, (forms[i, 0][j] for i in range(len(M)))) for j in range(u.d + 1))
    require(not any(rest), "the sequence satisfies the recurrence of the sum")
    rows = range(u.start, N + max(len(M) - 1, p))
    wrong = (u.term(row) - evaluate(s.formula, {s.variable: row}) for row in rows)
    require(not any(wrong), "the first terms are those of the sum")
    defects = (
        [F.after((1, 0, i), ALONG_K).scaled(q) for i, q in enumerate(L)]
        + [G.after(ALONG_N, ALONG_K), G.after(ALONG_N, (0, 1, 1)).scaled(-1)]
        for F, G in pairs
    )
    require(not any(map(gathered, defects)), "the certificate telescopes")
    ends = [gathered(boundary_terms(s, layout, L, pairs, r, -((r - N) // p))) for r in range(p)]
    images = (
        [
            t.after((1, 0, (r + i) // p), NOWHERE).scaled(a(n * p + r))
            for i, a in enumerate(A)
            for t in ends[(r + i) % p]
        ]
        for r in range(p)
    )
    require(not any(map(gathered, images)), "the annihilator removes the boundary terms")


def boundary_terms(
    s: ReadSum, layout: Layout, L: Any, pairs: Any, r: int, m: int
) -> Iterator[Hyper]:
    """What strips and wedges give in the class p m + r. This m shows which terms are there."""
    p = layout.period
    row = p * m + r

    def along(t: Hyper, i: int, slope: Any, k: int) -> Hyper:
        return t.after((p, 0, r + i), (int(slope * p), 0, k - int(slope * p) * m))

    for i, q in enumerate(L):
        inside = (
            along(F, i, slope, k)
            for slope in layout.slopes
            for k in range(*layout.edges(slope, row))
            for F, _ in pairs
            if q and k in s.columns(row + i) and not F.is_cut(row + i, k)
        )
        yield from (t.scaled(q(n * p + r)) for t in gathered(inside))
    for below, above in pairwise(layout.slopes):
        first, last = layout.edges(below, row)[1], layout.edges(above, row)[0]
        for G in (G for F, G in pairs if not F.is_cut(row, first)):
            yield from (along(G, 0, above, last), along(G, 0, below, first).scaled(-1))
