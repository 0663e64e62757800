"""A sum of sequences of one sign."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ...runtime.sagemath import Poly
from ..expressions import Expression, Factor
from ..polynomials import signs_from
from ..proofs import PARTS, Part, Proof, Signs, is_homogeneous
from ..records import MAX_PARTS, Many, require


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

    tag, since = "weighted-sum", 1
    shape = {"N": "index", "weights": Many("polynomial", MAX_PARTS), "summands": PARTS}

    def parts(self) -> Sequence[Part]:
        return self.summands

    def check(self, u: Any) -> Signs:
        require(0 < len(self.weights) == len(self.summands), "each summand has one weight")
        terms = [(g, [Factor(k, 0)]) for k, g in enumerate(self.weights)]
        total = Expression([w for w, _ in self.summands], terms)
        require(
            total.constant_order() is not None and is_homogeneous(u) and u.is_constant(),
            "all the recurrences have constant coefficients",
        )
        require(total.equals(u), "the sequence is the weighted sum")
        products = []
        for g, (w, proof) in zip(self.weights, self.summands):
            signs = frozenset().union(*proof.check(w))
            require(self.N >= max(proof.N, u.start), "the signs of the summands are known from N")
            products.append({a * b for a in signs_from(g, self.N) for b in signs})
        possible = set().union(*products)
        require(not possible >= {-1, 1}, "the summands have one sign")
        if any(0 not in signs for signs in products):
            possible.discard(0)
        return [frozenset(possible)]
