"""Division by a positive hypergeometric term."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ...runtime.sagemath import Poly
from ..fields import common_field, embed, embed_polynomial
from ..polynomials import shifted, signs_from
from ..proofs import PART, Proof, Reduction, Signs, is_homogeneous
from ..records import require
from ..recurrences import Recurrence


@dataclass(frozen=True, eq=False)
class Rescaled(Reduction):
    """`u_n = h_n w_n`, where `h = 1` at the start of `w` and `h_{n+1} / h_n = a(n) / b(n) > 0`."""

    w: Recurrence
    a: Poly
    b: Poly
    proof: Proof

    tag, since = "rescaled", 1
    shape = {"a": "polynomial", "b": "polynomial", **PART}

    def check(self, u: Any) -> Signs:
        w, start = self.w, self.w.start
        require(is_homogeneous(u) and is_homogeneous(w), "both recurrences are homogeneous")
        require(start >= u.regular_from, "the first recurrence is regular where w starts")
        require(
            signs_from(self.a, start) == signs_from(self.b, start) == {1}, "the scale is positive"
        )
        field = common_field([u.field, w.field, self.a.base_ring(), self.b.base_ring()])
        a, b = embed_polynomial(self.a, field), embed_polynomial(self.b, field)
        mine = rescaled_recurrence([embed_polynomial(p, field) for p in u.coefficients], a, b)
        given = [embed_polynomial(p, field) for p in w.coefficients]
        require(
            len(mine) == len(given)
            and all(p * given[-1] == q * mine[-1] for p, q in zip(mine, given)),
            "w satisfies the rescaled recurrence",
        )
        h, end = field.one(), w.regular_from + w.order()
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
