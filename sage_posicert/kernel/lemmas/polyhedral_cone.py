r"""
The certificate `(T, r, N, m)` of Ibrahim and Salvy.

**Lemma.** Let `K` be the closed orthant if `r = \infty`, and else the cone over the box
`v \le x \le r v`. Suppose that the terms are non-negative on `T^{-1} K`, that `T U_n \in K` for
`N \le n < N + m`, and that `M(n) = T A(n+m-1) \cdots A(n) T^{-1}` maps `K` into `K` for all
integers `n \ge N`. Then the terms are non-negative from `N` on.

They are positive if moreover the orbit starts in the interior of `K` and `M(n)` keeps it there.
A linear form that is non-negative on `K` is positive in its interior unless it is zero, that is,
unless it vanishes at the interior point `v`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

from ...runtime.deadline import tick
from ...runtime.sagemath import Field, Matrix, Number, Poly, matrix
from ..fields import common_field, embed, embed_polynomial, ring, sign
from ..matrices import evaluate_form, times
from ..polynomials import shifted, signs_from
from ..proofs import Proof, Signs, require_induction, signs_at
from ..records import MAX_ORDER, Many, Nullable, Square, require
from ..sources import Rows, Source
from ..systems import System


@dataclass(frozen=True, eq=False)
class PolyhedralCone(Proof):
    """Induction on `T U_n \\in K`. For `r = \\infty`, both ``r`` and ``v`` are ``None``."""

    T: Matrix
    r: Number | None
    N: int
    m: int
    v: Sequence[Number] | None = None

    tag, since = "polyhedral-cone", 1
    shape = {
        "N": "index",
        "m": range(1, 1001),
        "T": Square("number"),
        "r": Nullable("number"),
        "v": Nullable(Many("number", MAX_ORDER)),
    }

    @classmethod
    def load(cls, **fields: Any) -> PolyhedralCone:
        if (fields["r"] is None) != (fields["v"] is None):
            raise ValueError("r and v must both be null, or neither")
        return cls(**fields)

    def check(self, u: Source) -> Signs:
        N, d = self.N, u.order()
        require_induction(u, N)
        require(self.m >= 1, "m is positive")
        require(d and self.T.dimensions() == (d, d), f"T is a square matrix of size {d}")
        require(self.T.is_invertible(), "T is invertible")
        if self.r is not None:
            require(self.v is not None and len(self.v) == d, "there is a dominant eigenvector")
            require(sign(self.r - 1) > 0, "r > 1")
            require(all(sign(x) > 0 for x in self.v or ()), "v is positive")
        cone = Cone(self, u)
        require(cone.terms_are_nonnegative(), "the terms are non-negative on the cone")
        entry = {s for n in range(N, N + self.m) for s in cone.signs_of_faces(n)}
        require(not entry >= {-1, 1}, "U(N), ..., U(N+m-1) lie in the cone")
        images = cone.images_of_faces()
        require(
            all(-1 not in signs_from(p, N) for form in images for p in cone.least_values(form, N)),
            "the step maps the cone into itself from N on",
        )
        if any(0 in signs_from(cone.at_centre(form), N) for form in images):
            entry.add(0)
        return [frozenset(entry)]


def _rows(M: Matrix) -> list[list[Number]]:
    entries, d = M.list(), M.ncols()
    return [entries[i : i + d] for i in range(0, len(entries), d)]


class Cone:
    """The cone of a proof, with the system of a sequence, over one field."""

    def __init__(self, proof: PolyhedralCone, u: Source) -> None:
        numbers = [] if proof.r is None else [proof.r, *(proof.v or ())]
        self.field: Field = common_field(
            [u.field, proof.T.base_ring(), *(x.parent() for x in numbers)]
        )
        self.u, self.m, d = u, proof.m, u.order()
        self.T = proof.T
        if self.T.base_ring() is not self.field:
            self.T = matrix(self.field, d, d, [embed(x, self.field) for x in proof.T.list()])
        self.rows, self.inverse = (_rows(M) for M in (self.T, ~self.T))
        self.r = None
        self.v = [self.field.one()] * d
        if numbers:
            self.r, *self.v = (embed(x, self.field) for x in numbers)

    def faces(self, rows: Sequence[Sequence[Any]]) -> list[list[Any]]:
        """Apply the inequalities that define `K` to a vector whose entries are the given rows."""
        if self.r is None or len(rows) == 1:
            return [list(row) for row in rows]
        r, v = self.r, self.v
        return [
            [r * v[i] * y - v[j] * x for x, y in zip(rows[i], rows[j])]
            for i, j in product(range(len(v)), repeat=2)
            if i != j
        ]

    def at_centre(self, form: Sequence[Poly]) -> Poly:
        """Evaluate a linear form at the interior point `v`."""
        return sum(p * x for p, x in zip(form, self.v))

    def least_values(self, form: Sequence[Poly], N: int) -> Iterator[Poly]:
        """Yield the form at enough generators of `K` to tell its sign for all `n \\ge N`."""
        if self.r is None:
            yield from form
            return
        # On the box, the least value is at the corner that the signs of the coefficients pick.
        choices = []
        for p, x in zip(form, self.v):
            signs = signs_from(p, N)
            low, high = [p * x], [p * (self.r * x)]
            choices.append(low if -1 not in signs else high if 1 not in signs else low + high)
        for corner in product(*choices):
            tick()
            yield sum(corner)

    def terms_are_nonnegative(self) -> bool:
        """Say whether the coordinates that the claim is about are non-negative on the cone."""
        R = ring(self.field)
        watched = self.inverse if isinstance(self.u, System) else self.inverse[:1]
        return all(
            sign(p[0]) >= 0 for row in watched for p in self.least_values(list(map(R, row)), 0)
        )

    def signs_of_faces(self, n: int) -> list[int]:
        """Return the signs of the inequalities of the cone at `U_n`."""
        faces = self.faces(self.rows)
        return signs_at(self.u, n, lambda U: [evaluate_form(f, U, self.field) for f in faces])

    def step(self) -> tuple[Rows, Poly]:
        """Return the numerator and the denominator of `M(n)`."""
        R = ring(self.field)
        rows, lead = self.u.system()
        rows = [[embed_polynomial(p, self.field) for p in row] for row in rows]
        lead = embed_polynomial(lead, self.field)
        M, denominator = [list(map(R, row)) for row in self.rows], R.one()
        for k in reversed(range(self.m)):
            M = times(M, [[shifted(p, k) for p in row] for row in rows])
            denominator *= shifted(lead, k)
        return times(M, [list(map(R, row)) for row in self.inverse]), denominator

    def images_of_faces(self) -> Rows:
        """
        Return the inequalities on `M(n) x` as forms in `x`, times the square of a denominator.
        """
        M, denominator = self.step()
        return [[p * denominator for p in form] for form in self.faces(M)]
