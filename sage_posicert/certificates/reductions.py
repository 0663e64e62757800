"""The inner nodes of a proof tree: each reduces the signs of a sequence to those of others."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from .._sage import Poly
from ..sequences.expressions import Expression, Factor, Source, linear, term
from ..sequences.fields import common_field, embed, embed_polynomial
from ..sequences.operators import is_right_factor, same_terms
from ..sequences.pfinite import PFiniteSequence
from ..sequences.polynomials import shifted, signs_from
from ..sequences.vector import VectorSequence
from .proof import Part, Proof, Signs, is_homogeneous, require


class _OnePart(Proof):
    """A node that starts where the proof about its one sequence ``w`` does."""

    w: PFiniteSequence
    proof: Proof

    def __post_init__(self) -> None:
        object.__setattr__(self, "N", self.proof.N)

    def parts(self) -> Sequence[Part]:
        return [(self.w, self.proof)]


@dataclass(frozen=True, eq=False)
class Homogeneous(_OnePart):
    """`u_n = w_n`, where the recurrence of `w` has no right-hand side."""

    w: PFiniteSequence
    proof: Proof

    def check(self, u: Source) -> Signs:
        require(isinstance(u, PFiniteSequence), "the sequence is scalar")
        require(term(u).equals(self.w), "the homogeneous recurrence defines the same sequence")
        return self.proof.check(self.w)


@dataclass(frozen=True, eq=False)
class Shorter(_OnePart):
    """
    `u_n = w_n`, where the operator `G` of `w` is a right factor of that of `u`: `L = Q G`.

    The poles of `Q` are shifts of roots of the leading coefficient of `G`. So `w` solves `L` where
    it is regular, and it is enough to compare ``order(u)`` terms.
    """

    w: PFiniteSequence
    proof: Proof

    def check(self, u: Any) -> Signs:
        w = self.w
        require(is_homogeneous(u) and is_homogeneous(w), "both recurrences are homogeneous")
        require(w._start >= u._regular_from, "the long recurrence is regular where w starts")
        require(is_right_factor(w._coefficients, u._coefficients), "G is a right factor of L")
        require(
            same_terms(u, w, w._start, w._regular_from + u.order()),
            "the shorter recurrence gives the same first terms",
        )
        return self.proof.check(w)


@dataclass(frozen=True, eq=False)
class Rescaled(_OnePart):
    """`u_n = h_n w_n`, where `h = 1` at the start of `w` and `h_{n+1} / h_n = a(n) / b(n) > 0`."""

    w: PFiniteSequence
    a: Poly
    b: Poly
    proof: Proof

    def check(self, u: Any) -> Signs:
        w, start = self.w, self.w._start
        require(is_homogeneous(u) and is_homogeneous(w), "both recurrences are homogeneous")
        require(start >= u._regular_from, "the first recurrence is regular where w starts")
        require(
            signs_from(self.a, start) == signs_from(self.b, start) == {1}, "the scale is positive"
        )
        field = common_field([u._field, w._field, self.a.base_ring(), self.b.base_ring()])
        a, b = embed_polynomial(self.a, field), embed_polynomial(self.b, field)
        mine = rescaled_recurrence([embed_polynomial(p, field) for p in u._coefficients], a, b)
        given = [embed_polynomial(p, field) for p in w._coefficients]
        require(
            len(mine) == len(given)
            and all(p * given[-1] == q * mine[-1] for p, q in zip(mine, given)),
            "w satisfies the rescaled recurrence",
        )
        h, end = field.one(), w._regular_from + w.order()
        for n, x, y in zip(range(start, end), u[start:end], w[start:end]):
            require(embed(x, field) == h * embed(y, field), "w starts with the rescaled terms")
            h *= a(n) / b(n)
        return self.proof.check(w)


def rescaled_recurrence(coefficients: Sequence[Poly], a: Poly, b: Poly) -> list[Poly]:
    """Return the recurrence of `u_n / h_n`, where `h_{n+1} / h_n = a(n) / b(n)`."""
    result, rising = [], a.parent().one()
    for i, p in enumerate(coefficients):
        result.append(p * rising)
        rising *= shifted(a, i)
    falling = b.parent().one()
    for i in reversed(range(len(result) - 1)):
        falling *= shifted(b, i)
        result[i] *= falling
    return result


@dataclass(frozen=True, eq=False)
class Residues(Proof):
    """The `j`-th of the `p` classes is the subsequence `u_{pn+j}`."""

    classes: Sequence[Part]

    def __post_init__(self) -> None:
        p = len(self.classes)
        firsts = (p * proof.N + j for j, (_, proof) in enumerate(self.classes))
        object.__setattr__(self, "N", max(firsts, default=0))

    def parts(self) -> Sequence[Part]:
        return self.classes

    def check(self, u: Source) -> Signs:
        require(isinstance(u, PFiniteSequence) and self.classes, "there are classes of a scalar")
        for j, (w, _) in enumerate(self.classes):
            require(term(u, j, len(self.classes)).equals(w), f"class {j} is the subsequence")
        return [signs for w, proof in self.classes for signs in proof.check(w)]


@dataclass(frozen=True, eq=False)
class Coordinates(Proof):
    """The `i`-th part is the `i`-th coordinate of a sequence of vectors."""

    coordinates: Sequence[Part]

    def __post_init__(self) -> None:
        object.__setattr__(self, "N", max((proof.N for _, proof in self.coordinates), default=0))

    def parts(self) -> Sequence[Part]:
        return self.coordinates

    def check(self, u: Source) -> Signs:
        require(
            isinstance(u, VectorSequence) and len(self.coordinates) == u.order(),
            "there is one part for each coordinate",
        )
        for i, (w, _) in enumerate(self.coordinates):
            require(term(u, coordinate=i).equals(w), f"part {i} is the coordinate")
        return [signs for w, proof in self.coordinates for signs in proof.check(w)]


@dataclass(frozen=True, eq=False)
class Difference(Proof):
    """
    `w_n = a(n) u_{n+1} - b(n) u_n` with `a, b > 0` from `N` on.

    If `u_N \\ne 0` and no `w_n` has the opposite sign, then `u` keeps the sign of `u_N`.
    """

    N: int
    w: PFiniteSequence
    a: Poly
    b: Poly
    proof: Proof

    def parts(self) -> Sequence[Part]:
        return [(self.w, self.proof)]

    def check(self, u: Source) -> Signs:
        N = self.N
        require(isinstance(u, PFiniteSequence), "the sequence is scalar")
        require(linear(u, [-self.b, self.a]).equals(self.w), "w is the difference")
        require(signs_from(self.a, N) == signs_from(self.b, N) == {1}, "a and b are positive")
        signs = frozenset().union(*self.proof.check(self.w))
        require(N >= self.proof.N, "the sign of the difference is known from N on")
        s = u._signs(N, N + 1)[0] - 1
        require(s and -s not in signs, "u(N) has the sign of the difference")
        return [frozenset({s})]


@dataclass(frozen=True, eq=False)
class WeightedSum(Proof):
    """
    `u_n = \\sum_k g_k(n) w^{(k)}_n`, where all sequences have constant coefficients and all the
    summands have one sign from `N` on.

    The difference of the two sides satisfies a monic recurrence of known order, so it is enough to
    compare that many terms.
    """

    N: int
    weights: Sequence[Poly]
    summands: Sequence[Part]

    def parts(self) -> Sequence[Part]:
        return self.summands

    def check(self, u: Any) -> Signs:
        require(0 < len(self.weights) == len(self.summands), "each summand has one weight")
        terms = [(g, [Factor(k, 0)]) for k, g in enumerate(self.weights)]
        total = Expression([w for w, _ in self.summands], terms)
        require(
            total.constant_order() is not None and is_homogeneous(u) and u._is_constant(),
            "all the recurrences have constant coefficients",
        )
        require(total.equals(u), "the sequence is the weighted sum")
        products = []
        for g, (w, proof) in zip(self.weights, self.summands):
            signs = frozenset().union(*proof.check(w))
            require(self.N >= max(proof.N, u._start), "the signs of the summands are known from N")
            products.append({a * b for a in signs_from(g, self.N) for b in signs})
        possible = set().union(*products)
        require(not possible >= {-1, 1}, "the summands have one sign")
        if any(0 not in signs for signs in products):
            possible.discard(0)
        return [frozenset(possible)]
