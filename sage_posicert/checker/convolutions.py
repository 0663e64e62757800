"""
Sums of u(k) v(n-k). With theta = z d/dz, the series f and g of u and v satisfy equations
sum q[j](z) theta^j f = P(z), which write each theta^k (f g) in finitely many functions.
"""

from __future__ import annotations

from math import comb
from typing import Any

from .evaluating import floor_of, plainest
from .forms import Forms, Scope, mentions, spelling, within_rules
from .formulas import Formula
from .matrices import dot
from .polynomials import ZERO, Poly, horner, n, poly, sign
from .rewriting import drift_of, numeral, put
from .sequences import Sequence


def is_plain_bound(f: Formula) -> bool:
    return f[0] in ("number", "symbol") or (
        f[0] in ("add", "neg") and all(map(is_plain_bound, f[1:]))
    )


def known_sequence(scope: Scope, f: Formula, x: str) -> Any:
    """The sequence that is known to be f, index by index."""
    plain = "#", spelling(("add", "#", ("neg", numeral(0))), x)
    if f[0] == "term" and spelling(f[2], x) in plain:
        return scope.named.get(f[1])
    found = scope.find(f, x, 1, 0)
    return found[0] if found and found[1:] == (1, 0) else None


def convolution_of(scope: Scope, f: Formula, variable: str) -> Any:
    """Return u, a, v, b if f is the sum of u(k) v(n-k) over a <= k <= n - b, and these exist."""
    if f[0] != "sum" or f[1] == variable or f[4][0] != "mul" or len(f[4]) != 3:
        return None
    k, (P, Q) = f[1], f[4][1:]
    if mentions(P, variable) or drift_of(Q, (variable, k)) != 0:
        return None
    u, v = known_sequence(scope, P, k), known_sequence(scope, put(Q, k, numeral(0)), variable)
    if not (u and v and is_plain_bound(f[2]) and is_plain_bound(f[3])):
        return None
    low, high = (Forms(scope, 0).polynomial(x, variable, n) for x in f[2:4])
    if max(low.degree, (high - n).degree) > 0:
        return None
    a, b = -floor_of(plainest(-low)), -floor_of(plainest(high - n))
    return (u, a, v, b) if a >= u.start and b >= v.start else None


def theta_operator(L: list[Poly], start: int) -> tuple[list[Poly], list[Poly]]:
    """Return p and q: sum q[j] theta^j f has the coefficients sum p[i](k-i) f[k-i]."""
    p = [c.shift(start + i + 1 - len(L)) for i, c in enumerate(L[::-1])]
    return p, [poly(horner([c[j] for c in p], n)) for j in range(max(c.degree for c in p) + 1)]


def theta_powers(u: Sequence, start: int, count: int) -> tuple[Poly, list[dict[int, Poly]]]:
    """Return lead, and each lead^(k+1) theta^k f in the first theta^j f and 1, whose key is -1."""
    L = u.L
    if u.rhs:
        pairs = zip([ZERO, *(p.shift(1) for p in L)], [*L, ZERO])
        L = [u.rhs * p - u.rhs.shift(1) * q for p, q in pairs]
    p, (*lower, lead) = theta_operator(L, start)
    within_rules(any(map(sign, lead.list())), "the equation of a series has a leading coefficient")
    f = [u.term(k) for k in range(start, max(start, u.regular) + len(L) - 1)]
    P = [dot((c(k - i) for i, c in enumerate(p)), f[k::-1]) for k in range(len(f))]
    top = {-1: poly(horner(P, n))} | {j: -q for j, q in enumerate(lower)}
    rows = [{0: lead} if lower else top]
    for k in range(1, count):
        row = {
            j: n * (c.derivative() * lead - lead.derivative() * c * k) for j, c in rows[-1].items()
        }
        for j, c in rows[-1].items():
            for i, q in ({} if j < 0 else top if j + 1 == len(lower) else {j + 1: lead}).items():
                row[i] = row.get(i, ZERO) + c * q
        rows.append(row)
    return lead, rows


def is_convolution(w: Sequence, u: Sequence, a: int, v: Sequence, b: int) -> bool:
    """
    The operator of w takes f g to a rational function A/D. So its residues satisfy a recurrence of
    order deg D past deg A, and they all vanish if enough of them do.
    """
    if w.rhs or w.start != a + b:
        return False
    q = theta_operator(w.L, w.start)[1]
    (x, f), (y, g) = theta_powers(u, a, len(q)), theta_powers(v, b, len(q))
    total: dict[Any, Poly] = {}
    for k, c in enumerate(q):
        row: dict[Any, Poly] = {}
        for m in range(k + 1):
            weight = x ** (k - m) * y**m * comb(k, m)
            for i, p in f[m].items():
                for j, r in g[k - m].items():
                    key = (j, i) if u is v and a == b and j < i else (i, j)
                    row[key] = row.get(key, ZERO) + weight * p * r
        total = {t: total.get(t, ZERO) * (x * y) + c * row.get(t, ZERO) for t in row | total}
    A = total.pop((-1, -1), ZERO)
    count = w.regular - w.start + w.d + max(0, A.degree) + len(q) * (x.degree + y.degree) + 1
    us, vs = ([s.term(first + k) for k in range(count)] for s, first in ((u, a), (v, b)))
    wrong = (w.term(w.start + k) - dot(us, vs[k::-1]) for k in range(count))
    return not any(total.values()) and not any(wrong)
