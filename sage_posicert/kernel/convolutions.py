r"""
Sums `\sum_k u(k) v(n-k)`, as products of generating functions.

With `\theta = z \, d/dz`, a recurrence is an equation `\sum_j q_j(z) \theta^j f = P(z)` for the
generating function, where the polynomial `P` comes from the first terms. So the `\theta^k (fg)` lie
in a space of finite dimension over the rational functions.

**Lemma.** If the operator of `w` takes `fg` to a rational function `A/D` in that space, then its
residues on the coefficients of `fg` satisfy a recurrence of order `\deg D` past `\deg A`. So they
all vanish from some index on if enough of them do.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import comb
from typing import Any

from ..runtime.deadline import tick
from ..runtime.sagemath import QQ, Field, Number, Poly
from .fields import common_field, embed, embed_polynomial, ring
from .forms import Forms, Scope
from .formulas import Formula, apply, number, symbol
from .polynomials import shifted
from .recurrences import Recurrence
from .rewriting import drift

ONE = -1  # among the keys `j` for `\theta^j f`, that of the constant function


def operator(
    coefficients: Sequence[Poly], start: int, field: Field
) -> tuple[list[Poly], list[Poly]]:
    r"""Return `p` and `q`: `\sum q_j \theta^j f` has the coefficients `\sum p_i(k-i) f_{k-i}`."""
    d = len(coefficients) - 1
    p = [
        shifted(embed_polynomial(c, field), start + i - d) for i, c in enumerate(coefficients[::-1])
    ]
    return p, [ring(field)([c[j] for c in p]) for j in range(max(c.degree() for c in p) + 1)]


class Series:
    r"""The series `f = \sum_k u_{start+k} z^k`, with its equation and its derivatives."""

    def __init__(self, u: Recurrence, start: int, field: Field) -> None:
        L = list(u.coefficients)
        if u.rhs:
            pairs = zip([0, *(shifted(p, 1) for p in L)], [*L, 0])
            L = [u.rhs * p - shifted(u.rhs, 1) * q for p, q in pairs]
        R, d = ring(field), len(L) - 1
        p, (*lower, self.lead) = operator(L, start, field)
        f = [embed(x, field) for x in u[start : max(start, u.valid_from) + d]]
        P = R([sum(p[i](k - i) * f[k - i] for i in range(min(k, d) + 1)) for k in range(len(f))])
        self._u, self._start, self._order = u, start, len(lower)
        self._top = {ONE: P} | {j: -q for j, q in enumerate(lower)}
        self._rows = [{0: self.lead} if lower else self._top]

    def truncated(self, count: int) -> Poly:
        """Return the first terms."""
        R = self.lead.parent()
        return R([embed(x, R.base_ring()) for x in self._u[self._start : self._start + count]])

    def derivative(self, k: int) -> Mapping[int, Poly]:
        r"""Return ``lead^(k+1)`` times `\theta^k f`, in terms of 1 and the first `\theta^j f`."""
        lead, z = self.lead, self.lead.parent().gen()
        while len(self._rows) <= k:
            tick()
            last, growth = self._rows[-1], len(self._rows) * z * lead.derivative()
            row = {j: z * c.derivative() * lead - growth * c for j, c in last.items()}
            for j, c in last.items():
                if j != ONE:
                    for i, q in (self._top if j + 1 == self._order else {j + 1: lead}).items():
                        row[i] = row.get(i, 0) + c * q
            self._rows.append(row)
        return self._rows[k]


class Convolution:
    """The sums of `u(k) v(n-k)` over `a \\le k \\le n - b`."""

    def __init__(self, u: Recurrence, a: int, v: Recurrence, b: int, field: Field) -> None:
        self.field, self.start = common_field([u.field, v.field, field]), a + b
        self._f = Series(u, a, self.field)
        self._g = self._f if u is v and a == b else Series(v, b, self.field)
        self.lead = self._f.lead * self._g.lead

    def values(self, a: int, b: int) -> list[Number]:
        """Return the sums for `a \\le n < b`."""
        count = max(0, b - self.start)
        product = self._f.truncated(count) * self._g.truncated(count)
        return [product[n - self.start] for n in range(a, b)]

    def derivative(self, k: int) -> dict[Any, Poly]:
        r"""Return ``lead^(k+1)`` times `\theta^k (fg)`, by Leibniz's rule."""
        f, g = self._f, self._g
        total = {(ONE, ONE): 0 * self.lead}
        for m in range(k + 1):
            weight = comb(k, m) * f.lead ** (k - m) * g.lead**m
            for i, p in f.derivative(m).items():
                tick()
                for j, q in g.derivative(k - m).items():
                    key = (j, i) if f is g and j < i else (i, j)
                    total[key] = total.get(key, 0) + weight * p * q
        return total

    def equals(self, w: Recurrence) -> bool:
        """Prove that ``w`` is the convolution at all its indices, or return ``False``."""
        if w.rhs or w.start != self.start:
            return False
        total: dict[Any, Poly] = {}
        q = operator(w.coefficients, self.start, self.field)[1]
        for k, c in enumerate(q):
            row = self.derivative(k)
            total = {
                key: total.get(key, 0) * self.lead + c * row.get(key, 0) for key in row | total
            }
        A = total.pop((ONE, ONE))
        end = w.regular_from + w.order() + max(0, A.degree()) + len(q) * self.lead.degree() + 1
        pairs = zip(self.values(w.start, end), w[w.start : end])
        return not any(total.values()) and all(x == embed(y, self.field) for x, y in pairs)


def halves(f: Formula, variable: str) -> list[tuple[Formula, str]] | None:
    """For a sum of `P(k) Q(n-k)`, return `P(k)` and `Q(n)`, each with its variable."""
    if f.op != "sum" or f.args[0] == variable or f.args[3].op != "mul" or len(f.args[3].args) != 2:
        return None
    k, (P, Q) = f.args[0], f.args[3].args
    if variable in P.symbols() or drift(Q, (variable, k)) != 0:
        return None
    return [(P, k), (Q.substituted({k: number(0)}), variable)]


def margins(scope: Scope, f: Formula, variable: str) -> tuple[int, int] | None:
    """Return `a` and `b` if the sum ``f`` runs over `a \\le k \\le n - b`."""
    bounds, forms = f.args[1:3], Forms(scope, 0)
    if any(g.op not in ("number", "symbol", "add", "neg") for x in bounds for g in x.walk()):
        return None
    a, top = (forms.polynomial(x, variable, forms.m, "a bound") for x in bounds)
    b = forms.m - top
    if any(p.degree() > 0 or not p[0].is_rational() for p in (a, b)):
        return None
    return int(QQ(a[0]).ceil()), int(QQ(b[0]).ceil())


def convolution(scope: Scope, f: Formula, variable: str) -> Convolution | None:
    """Return the convolution if ``f`` is ``Sum_{k=a..n-b} P(k)*Q(n-k)``, with known factors."""
    if not ((pair := halves(f, variable)) and (ends := margins(scope, f, variable))):
        return None
    u, v = (_sequence(scope, *half) for half in pair)
    a, b = ends
    return (
        Convolution(u, a, v, b, scope.field) if u and v and a >= u.start and b >= v.start else None
    )


def _sequence(scope: Scope, f: Formula, x: str) -> Recurrence | None:
    """Return the sequence that is known to be ``f``, index by index."""
    plain = symbol(x), apply("add", symbol(x), apply("neg", number(0)))
    if f.op == "term" and f.args[1] in plain:
        return scope.named.get(f.args[0])
    found = scope.find(f, x, 1, 0)
    return found[1] if found and found[2:] == (1, 0) else None
