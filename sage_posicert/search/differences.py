"""Handing the question on to a weighted difference `a(n) u_{n+1} - b(n) u_n`."""

from __future__ import annotations

from collections.abc import Sequence

from ..algebra.closure import normalized, solution
from ..kernel.expressions import linear
from ..kernel.fields import embed_polynomial
from ..kernel.lemmas.difference import Difference
from ..kernel.operators import divided
from ..kernel.polynomials import settled_from, shifted
from ..kernel.recurrences import Recurrence
from ..runtime.sagemath import Poly
from .entry import wait
from .tails import Goal, Obstacle, Search, Tail


def _recurrence(L: Sequence[Poly], a: Poly, b: Poly) -> list[Poly]:
    """
    Return a recurrence for `w = (a S - b) u`. From `c L = Q (a S - b) + r` comes `r u = -Q w`.
    """
    Q, r = divided(L, a, b)
    if not r:
        return normalized(Q)
    later = shifted(r, 1)
    result = [a * r * shifted(p, 1) - b * later * q for p, q in zip([0 * r, *Q], [*Q, 0 * r])]
    result[0] += r * later
    return normalized(result)


def difference(u: Recurrence, a: Poly, b: Poly, first: int) -> Recurrence:
    """Return the difference from ``first`` on, or from past the poles of its recurrence."""
    L = _recurrence([embed_polynomial(p, b.base_ring()) for p in u.coefficients], a, b)
    return solution(L, linear(u, [-b, a]).values, first, first, [u], name="w", tail=True)


def forwards(u: Recurrence, a: Poly, b: Poly, goal: Goal, patience: int = 2**14) -> Search:
    """Prove that ``u`` takes the sign of the difference, for eventually positive weights."""
    goal.trying("a weighted difference of consecutive terms")
    w = difference(u, a, b, settled_from(a * b, settled_from(a, u.regular_from)))
    tail = yield from goal.prove(w, goal)
    signs = tail.possible
    if signs >= {-1, 1}:
        raise Obstacle("the weighted difference of consecutive terms changes sign for ever")

    def sign_at(n: int) -> int:
        return u.signs(n, n + 1)[0] - 1

    def agrees(n: int) -> bool:
        return bool(sign_at(n)) and -sign_at(n) not in signs

    N = yield from wait(u, agrees, tail.proof.N, None, goal, patience=patience)
    return Tail(Difference(N, w, a, b, tail.proof), [frozenset({sign_at(N)})])
