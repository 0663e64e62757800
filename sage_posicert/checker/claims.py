"""Claims of a fixed kind. Each compares with 0 a sum of integers times terms (sequence, offset)."""

from __future__ import annotations

from typing import Any

from .checks import Json, require
from .polynomials import poly
from .proofs import check
from .reading import integer, listed
from .sequences import Sequence, claimed, require_equal, require_no_hypothesis

KINDS: dict[str, Any] = {
    "positive": [(1, (0, 0))],
    "nonzero": [(1, (0, 0))],
    "inequality": [(1, (0, 0)), (-1, (1, 0))],
    "increasing": [(1, (0, 1)), (-1, (0, 0))],
    "decreasing": [(1, (0, 0)), (-1, (0, 1))],
    "convex": [(1, (0, -1)), (-2, (0, 0)), (1, (0, 1))],
    "log-convex": [(1, (0, -1), (0, 1)), (-1, (0, 0), (0, 0))],
    "log-concave": [(1, (0, 0), (0, 0)), (-1, (0, -1), (0, 1))],
}


def verify_claim(document: Json) -> None:
    """Raise Rejected unless the document proves its claim."""
    claim = document["claim"]
    kind, start = claim["kind"], integer(claim["start"])
    us = [claimed(data, kind != "positive") for data in listed(claim["sequences"])]
    if len(us) != 1 + (kind == "inequality") or {
        type(claim[k]) for k in ("strict", "eventually")
    } != {bool}:
        raise ValueError("the claim is malformed")
    terms = [(poly(c), [(us[i], k, 0) for i, k in fs]) for c, *fs in KINDS[kind]]
    first = max(u.start - k for _, fs in terms for u, k, _ in fs)
    w = us[0] if kind in ("positive", "nonzero") else Sequence(document["derived"])
    if not start >= first == w.start:
        raise ValueError("the claim starts before its terms do")
    if w is not us[0]:
        require_equal(w, terms, "the derived sequence is the difference of the two sides")
    require_no_hypothesis([document["derived"], document["proof"]])
    allowed = {-1, 1} if kind == "nonzero" else {1} if claim["strict"] else {0, 1}
    N, found = check(document["proof"], w, 1)
    require(found <= allowed, "the induction gives the claimed sign")
    if claim["eventually"] and start > first:
        require(w.sign(start - 1) not in allowed, "the start is the least")
    for k in range(start, N):
        require(w.sign(k) in allowed, f"the claim holds at n = {k}")
