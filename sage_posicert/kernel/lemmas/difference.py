"""The sign of a weighted difference of consecutive terms."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ...runtime.sagemath import Poly
from ..expressions import linear
from ..polynomials import signs_from
from ..proofs import PART, Part, Proof, Signs
from ..records import require
from ..recurrences import Recurrence
from ..sources import Source


@dataclass(frozen=True, eq=False)
class Difference(Proof):
    """
    `w_n = a(n) u_{n+1} - b(n) u_n` with `a, b > 0` from `N` on.

    If `u_N \\ne 0` and no `w_n` has the opposite sign, then `u` keeps the sign of `u_N`.
    """

    N: int
    w: Recurrence
    a: Poly
    b: Poly
    proof: Proof

    tag, since = "difference", 1
    shape = {"N": "index", "a": "polynomial", "b": "polynomial", **PART}

    def parts(self) -> Sequence[Part]:
        return [(self.w, self.proof)]

    def check(self, u: Source) -> Signs:
        N = self.N
        require(isinstance(u, Recurrence), "the sequence is scalar")
        require(linear(u, [-self.b, self.a]).equals(self.w), "w is the difference")
        require(signs_from(self.a, N) == signs_from(self.b, N) == {1}, "a and b are positive")
        signs = frozenset().union(*self.proof.check(self.w))
        require(N >= self.proof.N, "the sign of the difference is known from N on")
        s = u.signs(N, N + 1)[0] - 1
        require(s and -s not in signs, "u(N) has the sign of the difference")
        return [frozenset({s})]
