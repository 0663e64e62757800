"""The recurrence of a sum, from Zeilberger's certificate and the boundary terms."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from ...runtime.sagemath import QQ, Poly
from ..definitions import Definition
from ..evaluating import alike
from ..fields import ring
from ..formulas import Formula
from ..hypergeometric import COLUMN, ORIGIN, PLANE, ROW, Product, affine, collected
from ..operators import is_right_factor
from ..polynomials import past_roots, shifted
from ..records import MAX_DEGREE, MAX_ORDER, Many, require
from ..recurrences import Origin, Recurrence
from ..strips import Strips
from ..summation import MAX_TERMS, NotHypergeometric, Reader, Summation, explicit_formula, rational

Antidifference = tuple[Sequence[Poly], Formula]  # Y by powers of k, and a product Q
_OPERATOR = Many("polynomial", MAX_ORDER + 1, 1)


class Telescope:
    r"""
    A sum with an operator `L`, and for each term `F` of the summand a term `G = Y Q H`, where `H`
    is the core of `F`. It should be that `\sum_i L_i(n) F(n+i, k) = G(n, k+1) - G(n, k)`.
    """

    def __init__(
        self, summation: Summation, L: Sequence[Poly], certificate: Sequence[Antidifference]
    ) -> None:
        self.summation, self.L = summation, [rational(p) for p in L]
        reader = Reader()
        factors = [reader.terms(Q, summation.scope) for _, Q in certificate]
        if [len(Q) for Q in factors] != [1] * len(summation.products):
            raise NotHypergeometric("the certificate must have one product for each term")
        self.pairs = [
            (F, F.core().times(Q).scaled(PLANE([rational(p) for p in Y])))
            for F, (Q,), (Y, _) in zip(summation.products, factors, certificate)
        ]
        later = {line.after(ROW.plus(len(L) - 1), COLUMN) for line in summation.lines}
        self.strips = Strips(summation, summation.lines | later | reader.lines)

    def telescopes(self) -> bool:
        """Say whether the identities hold, by the rules for shifts."""
        return not any(
            collected(
                [F.after(ROW.plus(i), COLUMN).scaled(p) for i, p in enumerate(self.L)]
                + [G.after(ROW, COLUMN), G.after(ROW, COLUMN.plus(1)).scaled(-1)]
            )
            for F, G in self.pairs
        )

    def boundary(self, N: int) -> list[list[Product]]:
        """Return for each class `n = p m + r` the value of `L a` from ``N`` on, as terms in `m`."""
        p = self.strips.period
        return [collected(self._boundary(r, -((r - N) // p))) for r in range(p)]

    def _boundary(self, r: int, m: int) -> Iterator[Product]:
        """Yield what the strips and the wedges give. The point `m` shows which terms are there."""
        strips, p = self.strips, self.strips.period
        n, row = p * m + r, affine(p, 0, r)
        for i, coefficient in enumerate(self.L):
            columns = self.summation.columns(n + i)
            inside = collected(
                F.after(row.plus(i), affine(s * p, 0, k - s * p * m))
                for s in strips.slopes
                for k in range(*strips.edges(s, n))
                for F, _ in self.pairs
                if coefficient and k in columns and not F.is_cut(n + i, k)
            )
            yield from (t.scaled(coefficient(row.polynomial())) for t in inside)
        for s, t in pairwise(strips.slopes):
            first, last = strips.edges(s, n)[1], strips.edges(t, n)[0]
            for F, G in self.pairs:
                if not F.is_cut(n, first):
                    yield G.after(row, affine(t * p, 0, last - t * p * m))
                    yield G.after(row, affine(s * p, 0, first - s * p * m)).scaled(-1)


def boundary_at(boundary: list[list[Product]], r: int) -> list[Product]:
    """Return the boundary terms at `n = p m + r`, for any integer ``r``."""
    carry, r = divmod(r, len(boundary))
    return [t.after(ROW.plus(carry), ORIGIN) for t in boundary[r]]


def composed(A: Sequence[Poly], L: Sequence[Poly]) -> list[Poly]:
    """Return the operator `A L`."""
    product = [ring(QQ).zero()] * (len(A) + len(L) - 1)
    for i, a in enumerate(A):
        for j, p in enumerate(L):
            product[i + j] += a * shifted(p, i)
    return product


@dataclass(frozen=True, eq=False)
class Telescoping(Origin):
    """
    The ``telescoper`` `L` sends the sum `a` to its boundary terms, and the ``annihilator`` `A`
    sends those to zero, from ``N`` on. If `A L` annihilates `u` too, then the first terms decide.
    """

    definition: Definition
    telescoper: Sequence[Poly]
    certificate: Sequence[Antidifference]
    annihilator: Sequence[Poly]
    N: int

    tag = "telescoping"
    shape = {
        "definition": Definition,
        "telescoper": _OPERATOR,
        "certificate": Many(
            {"numerator": Many("polynomial", MAX_DEGREE + 1), "factor": "formula"}, MAX_TERMS
        ),
        "annihilator": _OPERATOR,
        "N": "index",
    }

    @cached_property
    def telescope(self) -> Telescope:
        """The sum and the certificate, as hypergeometric terms."""
        summation = Summation(explicit_formula(self.definition), self.definition.variable)
        return Telescope(summation, self.telescoper, self.certificate)

    def check(self, u: Recurrence) -> None:
        definition, telescope, N = self.definition, self.telescope, self.N
        A, p = [rational(a) for a in self.annihilator], telescope.strips.period
        M = composed(A, telescope.L)
        require(
            not definition.values and definition.equations[0].holds_from is None,
            "the sum defines every term",
        )
        require(telescope.strips.are_apart(N), "the strips of the sum are apart from N on")
        require(
            N >= u.regular_from and M[-1] and past_roots(M[-1], N) == N,
            "both recurrences of the sum are regular from N on",
        )
        require(
            not u.rhs and is_right_factor(u.coefficients, M),
            "the recurrence is a right factor of that of the sum",
        )
        # A whole period of rows also shows that the summand has a value in every later row.
        terms = enumerate(u[u.start : N + max(len(M) - 1, p)], u.start)
        pairs = (alike([x, telescope.summation.value(n)]) for n, x in terms)
        require(all(x == y for x, y in pairs), "the first terms are those of the sum")
        require(telescope.telescopes(), "the certificate telescopes")
        boundary = telescope.boundary(N)
        left = (
            collected(
                t.scaled(a(affine(p, 0, r).polynomial()))
                for i, a in enumerate(A)
                for t in boundary_at(boundary, r + i)
            )
            for r in range(p)
        )
        require(not any(left), "the annihilator removes the boundary terms")
