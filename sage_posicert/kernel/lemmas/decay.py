r"""
Sequences that lack a solution `p(n) \lambda^n` of their recurrence, for a polynomial `p`.

No inequality that survives a small change of the initial values can prove these positive. The exact
input is an algebraic equation `P(z, F) = 0` for the generating function.

**Lemma.** Let `w_n = \lambda p(n+1) u_n - p(n) u_{n+1}`. Suppose that from `N` on `p` is positive
and does not decrease, and `0 \le w_{n+1} \le \mu w_n` with `0 < \mu < \lambda`. Then `t_n = u_n /
(p(n) \lambda^n)` decreases to a limit

.. MATH:: c \ge t_N - \frac{w_N}{p(N)^2 \lambda^N (\lambda - \mu)}.

By Abel's theorem, `(1 - \lambda z)^{m+1} F(z)` tends at `1/\lambda` to `c\, m!` times the leading
coefficient of `p`, where `m = \deg p`. That is a root of the dominant part of `P` there. If the
bound excludes all negative roots, then `c \ge 0`, so `u_n \ge 0`; and `u_n > 0` if `w_n > 0`.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import factorial
from typing import Any

from ...runtime.sagemath import QQ, Number, Poly
from ..algebraic import has_root, solves_equation
from ..expressions import linear
from ..fields import common_field, embed, embed_polynomial, ring, sign
from ..polynomials import shifted, signs_from
from ..proofs import PARTS, Part, Proof, Signs, is_homogeneous
from ..records import Many, require
from ..recurrences import Recurrence


@dataclass(frozen=True, eq=False)
class Decay(Proof):
    """The two ``differences`` are `w_n` and `\\mu w_n - w_{n+1}`; ``root`` is `\\lambda`."""

    N: int
    root: Number
    p: Poly
    mu: Number
    P: Sequence[Poly]
    K: int
    differences: Sequence[Part]

    tag, since = "decay", 1
    shape = {
        "N": "index",
        "root": "number",
        "p": "polynomial",
        "mu": "number",
        "P": Many("polynomial", 33, 2),
        "K": range(1, 10**4 + 1),
        "differences": PARTS,
    }

    def parts(self) -> Sequence[Part]:
        return self.differences

    def data(self) -> tuple[Number, Poly, Number]:
        field = common_field([self.root.parent(), self.p.base_ring(), self.mu.parent()])
        return embed(self.root, field), embed_polynomial(self.p, field), embed(self.mu, field)

    def check(self, u: Any) -> Signs:
        require(
            is_homogeneous(u)
            and all(p.base_ring() is QQ for p in (u.rhs, *self.P))
            and len(self.differences) == 2,
            "the recurrence is homogeneous, it and P are rational, and there are two differences",
        )
        (root, p, mu), N = self.data(), self.N
        (w, first), (v, second) = self.differences
        require(
            self.K >= u.order() and has_root(u, self.P, self.K),
            "a root of P starts like the generating function",
        )
        require(solves_equation(u, self.P), "the roots of P satisfy the recurrence")
        require(sign(mu) == sign(root - mu) == 1, "0 < mu < lambda")
        require(
            signs_from(p, N) == {1} and -1 not in signs_from(shifted(p, 1) - p, N),
            "p is positive and does not decrease",
        )
        require(linear(u, [root * shifted(p, 1), -p]).equals(w), "w is the difference")
        require(linear(w, [mu * p**0, -(p**0)]).equals(v), "v is the difference of w")
        signs, rates = frozenset().union(*first.check(w)), frozenset().union(*second.check(v))
        require(N >= max(first.N, second.N), "the signs of the differences are known from N on")
        s = sum(signs)
        require(s and -s not in rates, "both differences have one sign")
        require(self.excludes_wrong_limits(u, N, s), "the limit does not have the opposite sign")
        return [signs]

    def limit_equation(self) -> list[Number]:
        """Return the dominant part of `P` at the pole, without its roots at 0."""
        root, p, _ = self.data()
        x, order = ring(root.parent()).gen(), p.degree() + 1
        local = [x.parent()(c((1 - x) / root)) for c in self.P]
        low = min(c.valuation() - j * order for j, c in enumerate(local) if c)
        C = x.parent()(
            [c[low + j * order] if low + j * order >= 0 else 0 for j, c in enumerate(local)]
        )
        return list(C.shift(-C.valuation()).list())

    def excludes_wrong_limits(self, u: Recurrence, N: int, s: int) -> bool:
        """Say whether the bound on ``s`` times the limit is nearer to 0 than all nonzero roots."""
        root, p, mu = self.data()
        now, then = u[N : N + 2]
        w = root * p(N + 1) * now - p(N) * then
        bound = s * (w / (p(N) * (root - mu)) - now) / (p(N) * root ** (N - u.regular_from))
        bound *= p.leading_coefficient() * factorial(p.degree()) * (sign(bound) > 0)
        constant, *others = (c * sign(c) for c in self.limit_equation())
        return sign(constant - sum(c * bound**j for j, c in enumerate(others, 1))) > 0
