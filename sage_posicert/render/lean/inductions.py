"""The leaves of a proof tree. Each proves that a solution is non-negative, or else positive."""

from __future__ import annotations

from collections.abc import Sequence

from ...kernel.lemmas.polyhedral_cone import PolyhedralCone
from ...kernel.lemmas.same_signs import SameSigns
from ...kernel.lemmas.zero_tail import ZeroTail
from ...runtime.sagemath import QQ, Poly, matrix
from .operators import Operator, R, integral, settled
from .script import CHECK, Fact, NoLeanProof, Script, Solution, data, rational


def has_sign(name: str, strict: bool) -> str:
    """Return the statement that a function is non-negative or positive, but for its index."""
    return f"From (Sign {str(strict).lower()}) {name}"


def first_index(f: Solution, N: int) -> int:
    return max(N - f.origin, f.fact.N)


def _weighted(N: int, strict: bool, positive: Sequence[Poly], rows: Sequence[Operator]) -> int:
    """Return an index from which the ``rows`` pass Lean's test ``weights``."""
    N = settled(N, positive, [p for row in rows for p in row])
    return N + (strict and not all(any(p(N) for p in row) for row in rows))


def zeros(script: Script, f: Solution, N: int) -> Fact:
    """Prove that ``f`` vanishes, as it does from ``N`` on."""
    N = settled(first_index(f, N), [f.L[-1]])
    return script.fact(f"From (· = 0) {f.name}", N, f"zero_tail {f.fact.name} _ {CHECK}")


def zero_tail(script: Script, f: Solution, proof: ZeroTail, strict: bool) -> Fact:
    """Export a tail of zeros."""
    fact = zeros(script, f, proof.N)
    return script.fact(has_sign(f.name, strict), fact.N, f"From.zero {fact.name}")


def same_signs(script: Script, f: Solution, proof: SameSigns, strict: bool) -> Fact:
    """Export a recurrence with non-negative coefficients."""
    N = _weighted(first_index(f, proof.N), strict, [f.L[-1]], [[-p for p in f.L[:-1]]])
    return script.fact(has_sign(f.name, strict), N, f"same_signs {f.fact.name} _ _ {CHECK}")


def linear_cone(script: Script, f: Solution, proof: PolyhedralCone, strict: bool) -> Fact:
    """Export an orthant: each of its faces at `n + 1` is a combination of those at `n`."""
    if proof.r is not None or proof.m > 1:
        raise NoLeanProof("a cone over a box" if proof.m == 1 else "a cone with several steps")
    T = [integral([R(rational(x)) for x in row]) for row in proof.T.rows()]
    inverse = ~matrix(QQ, [[p[0] for p in row] for row in T])
    *lower, lead = f.L

    def witness(c: Poly, q: Poly, form: Operator) -> list[Poly]:
        weights = [sum(p * x for p, x in zip(form, column)) for column in inverse.columns()]
        return integral([c, q, *weights])

    steps = [
        witness(lead, row[-1], [lead * x - row[-1] * p for x, p in zip([R.zero(), *row], lower)])
        for row in T
    ]
    last = witness(R.one(), R.zero(), [R.one()])
    N = _weighted(first_index(f, proof.N), strict, [lead], [row[2:] for row in (*steps, last)])
    faces = script.define("T", ": List Op", data(T))
    term = f"linear_cone {f.fact.name} _ _ {faces} {data(steps)} {data(last)} {CHECK}"
    return script.fact(has_sign(f.name, strict), N, term)
