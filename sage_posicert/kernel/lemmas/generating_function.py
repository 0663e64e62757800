r"""
The coefficients of a series, which a formula or an equation defines, satisfy a recurrence.

**Lemma.** Let `\sum_j c_j(x) \theta^j A` be a polynomial, with `\theta = x \, d/dx`, and write the
operator as `\sum_{i \le d} x^{d-i} p_i(\theta - i)`. Then the coefficients of `A` satisfy `\sum_i
p_i(n) a_{n+i} = 0` as soon as `n + d` exceeds the degree of that polynomial. A sequence whose
recurrence is a right factor of this one is `a`, if they agree until past all singular indices.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import prod

from ...runtime.sagemath import Number, Poly
from ..definitions import Definition
from ..derivations import field_of
from ..fields import common_field, embed, embed_polynomial, field_for
from ..generating import GeneratingFunction
from ..laurent import Laurent, NoSeries
from ..operators import is_right_factor
from ..polynomials import integer_roots, past_roots, shifted
from ..records import MAX_DEGREE, Many, Rejected, require
from ..recurrences import Origin, Recurrence

MAX_DERIVATIVES = 64
MAX_RAMIFICATION = 64


def recurrence_of(operator: Sequence[Poly], rhs: Poly, exponential: bool) -> tuple[list[Poly], int]:
    """Return the recurrence of a differential equation, and an index from which it holds."""
    R, top = rhs.parent(), max(c.degree() for c in operator)
    d, n = top - min(c.valuation() for c in operator if c), R.gen()
    L = [shifted(R([c[top - i] for c in operator]), i) for i in range(d + 1)]
    if exponential:
        L = [prod((n + k + 1 for k in range(i, d)), start=p) for i, p in enumerate(L)]
    return L, int(rhs.degree() + 1 - top)


@dataclass(frozen=True, eq=False)
class Series(Origin):
    r"""
    The series `A` satisfies `\sum_j operator_j(x) \theta^j A = rhs(x)`.

    Its first terms are computed with series of ``precision`` terms in `x^{1/ramification}`, where
    radicals start with the ``roots``. If an equation defines `A`, then it starts like ``head``.
    """

    definition: Definition
    operator: Sequence[Poly]
    rhs: Poly
    precision: int
    ramification: int
    roots: Sequence[Number]
    head: Poly

    tag = "generating-function"
    shape = {
        "definition": Definition,
        "operator": Many("polynomial", MAX_DERIVATIVES + 1, 1),
        "rhs": "polynomial",
        "precision": range(1, MAX_DEGREE + 1),
        "ramification": range(1, MAX_RAMIFICATION + 1),
        "roots": Many("number", 200),
        "head": "polynomial",
    }

    def check(self, u: Recurrence) -> None:
        try:
            self._check(u)
        except Rejected:
            raise
        except ValueError as error:  # from a constant that has no value
            raise NoSeries(f"check failed: the formula is a series ({error})") from None

    def _check(self, u: Recurrence) -> None:
        fields = [p.base_ring() for p in (*self.operator, self.rhs, self.head)]
        fields += [field_for(self.roots), u.field, field_of(self.definition)]
        field = common_field(fields)
        *operator, rhs, head = (
            embed_polynomial(p, field) for p in (*self.operator, self.rhs, self.head)
        )
        F = GeneratingFunction(self.definition, field)
        q = 1 if F.implicit else self.ramification
        A = F.series(self.precision, q, self.roots, self._solution(F, head) if F.implicit else None)
        require(all(A[q * n] == c for n, c in F.given.items()), "the series has the given values")
        total, power = F.tower.constant(-rhs), F.A
        for j, c in enumerate(operator):
            power = F.theta(power) if j else power
            total += power * c
        require(
            any(operator) and F.tower.is_zero(total),
            "the series satisfies the differential equation",
        )
        L, first = recurrence_of(operator, rhs, self.definition.kind == "exponential")
        require(
            not u.rhs and is_right_factor(u.coefficients, L),
            "the recurrence divides that of the differential equation",
        )
        end = past_roots(L[-1], max(u.regular_from, first)) + len(L) - 1
        require(
            all(
                embed(x, field) == A[q * n] * F.weight(n)
                for n, x in enumerate(u[u.start : end + 1], u.start)
            ),
            "the first terms are the coefficients of the series",
        )

    def _solution(self, F: GeneratingFunction, head: Poly) -> Laurent:
        """Return the only solution of the equation that shares the given terms with ``head``."""
        k = F.known()
        v, indicial = F.indicial(k, head, self.precision, self.roots)
        require(not integer_roots(indicial, k), "the first values leave at most one solution")
        m = F.error(head, self.precision, self.roots).low - v
        require(m >= k, "the equation has a solution that starts so")
        return Laurent(head, 0, m)
