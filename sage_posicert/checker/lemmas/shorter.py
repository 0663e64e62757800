"""The same sequence, with a shorter recurrence."""

from __future__ import annotations

from math import gcd, prod
from typing import Any

from ..checks import Json, require
from ..polynomials import ONE, ZERO, Poly, add, height, pack, unpack
from ..proofs import Tail, reduction
from ..sequences import Sequence


@reduction
def shorter(node: Json, u: Sequence, part: Any) -> Tail:
    """u = w, as the recurrence of w is a right factor of that of u, and the first terms agree."""
    w, N, found = part(node)
    require_shorter(u, w)
    return N, found


def require_shorter(u: Sequence, w: Sequence) -> None:
    require(not (u.rhs or w.rhs) and w.start >= u.regular, "the recurrences are homogeneous")
    rest = u.L[:]
    while len(rest) > w.d:
        top, k = rest.pop(), len(rest) - w.d
        moved = [ZERO] * k + [g.shift(k) for g in w.L]
        known = prod((w.lead.shift(k + j) for j in range(3)), start=ONE)
        rest = smaller([p * moved[-1] - top * g for p, g in zip(rest, moved)], known)
    require(not any(rest), "the shorter recurrence is a right factor")
    indices = range(w.start, w.regular + u.d)
    require(not any(u.term(k) - w.term(k) for k in indices), "the first terms agree")


def smaller(ps: list[Poly], known: Poly) -> list[Poly]:
    """Cancel a divisor of known, if the gcd of the values at a large integer reveals one."""
    den = prod({p.den for p in ps})
    lists = [a for p in ps for a in (p * den).parts]
    bits = height(known.parts[0]) + 64
    common = pack(known.parts[0], bits)
    for a in lists[-3:]:
        common = gcd(common, pack(a, bits))
    g = add(unpack(common, bits, known.degree + 1), []) or [1]
    g = [c // gcd(*g) for c in g]
    quotients = []
    for a in map(list, lists):
        for k in reversed(range(len(a) - len(g) + 1)):  # the quotient takes the place of the top
            top = a[k + len(g) - 1] // g[-1]
            a[k : k + len(g)] = [x - top * c for x, c in zip(a[k:], g)]
            if a[k + len(g) - 1]:
                return ps
            a[k + len(g) - 1] = top
        if any(a[: len(g) - 1]):
            return ps
        quotients.append(a[len(g) - 1 :])
    content = gcd(*(c for a in quotients for c in a)) or 1
    return [Poly([quotients.pop(0) for _ in p.parts], content) for p in ps]
