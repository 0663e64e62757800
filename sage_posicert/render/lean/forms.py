"""The export of a quadratic cone: each of its two inequalities is a semidefinite matrix."""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from typing import NamedTuple

from ...kernel.lemmas.quadratic_cone import QuadraticCone
from ...kernel.matrices import congruent
from ...kernel.polynomials import shifted
from ...runtime.sagemath import Number, Poly, matrix
from .inductions import first_index, has_sign
from .operators import Operator, R, clearing, integral, moved, settled
from .script import CHECK, LARGE, Fact, NoLeanProof, Script, Solution, data

Form = list[list[Poly]]  # a symmetric matrix
_STEP = "a cone of so high an order and degree"
_READING = 10  # the work of reading one number


class _Excess(NamedTuple):
    """`S = a F - b Q + M L`, for the ``witness`` `(a, b, M)`. No part is larger than ``bound``."""

    witness: list[Poly]
    S: Form
    bound: Number


def _size(polynomials: Iterable[Poly], x: int = 1) -> Number:
    return sum(R([abs(c) for c in p.list()])(x) for p in polynomials)


def _entries(S: Form) -> list[Poly]:
    return [p for row in S for p in row]


def _rows(S: Form) -> Form:
    """Return a form as Lean has it, with one coefficient for each product of two terms."""
    return [[row[i], *(2 * p for p in row[i + 1 :])] for i, row in enumerate(S)]


def _bits(bound: Number) -> int:
    return int(bound.ceil().nbits())


def _excess(L: Operator, Q: Form, F: Form, a: Poly, b: Poly) -> _Excess:
    """
    Find the witness for which `S` is free of `u(n+d)`.

    The matrix `S` has integer coefficients, which makes the divisions in Lean's test exact.
    """
    d, lead, M = len(Q), L[-1], [R.zero()] * len(L)
    if any(F[d]):
        M = [a * (F[d][d] * p - 2 * lead * x) for p, x in zip(L, F[d])]
        a, b = a * lead * lead, b * lead * lead
    a, b, *M = (2 * p for p in integral([a, b, *M]))
    S = [
        [a * F[i][j] - b * Q[i][j] + (M[i] * L[j] + M[j] * L[i]) / 2 for j in range(d)]
        for i in range(d)
    ]
    bound = _size([a]) * _size(_entries(F)) + _size([b]) * _size(_entries(Q)) + _size(M) * _size(L)
    return _Excess([a, b, *(M if any(M) else ())], S, bound)


def _coordinates(script: Script, W: Form, N: int) -> tuple[Form, Fact]:
    """
    Return `W` with integer coefficients, and the proof that it is invertible from about ``N`` on.

    Lean's forms have one more variable, `u(n+d)`, which stays as it is.
    """
    scale, d = clearing(_entries(W)), len(W)
    W = [[scale * p for p in row] for row in W]
    M = matrix(R, W)
    parts: list[Poly] = [M.det(), *M.adjugate().list()]
    common = reduce(lambda p, q: p.gcd(q), parts) * parts[0].leading_coefficient()
    c, *entries = integral([p // common for p in parts])
    V, padding = [entries[i : i + d] for i in range(0, d * d, d)], [R.zero()] * d
    script.spend(_READING * d * d * (c.degree() + 1), _STEP)
    there = script.define("W", ": List Op", data([*W, [*padding, R.one()]]))
    back = script.define("V", ": List Op", data([*V, [*padding, c]]))
    bits = _bits(_size(_entries(W)) * _size(entries) + 2 * _size([c]))
    proof = f"invertible {bits} {back} {data(c)} {CHECK}"
    return W, script.fact(f"Invertible {there}", settled(N, [c]), proof)


def _semidefinite(script: Script, excess: _Excess, N: int, W: Form | None) -> str:
    """Prove that the excess is semidefinite from ``N`` on, in the coordinates ``W``."""
    S = excess.S if W is None else congruent(excess.S, W)
    d, count = len(S), 1 + int(max(p.degree() for p in _entries(S)))
    script.spend(2 * count * d**3, _STEP)
    if W is None and 3 * (d * count) ** 2 < LARGE:
        return f"(by_coefficients {count} {CHECK})"
    rows = _rows([[shifted(p, N) for p in row] for row in S])
    script.spend(_READING * count * d * d // 2, _STEP)
    growth = 1 if W is None else (_size(_entries(W)) + 1) ** 2
    bits = _bits(excess.bound * growth + _size(_entries(rows), N + 1))
    script.keep((d * count) ** 2 * bits // 16, _STEP)
    sampled = "has_excess" if W is None else "(has_substitute has_excess)"
    name = script.define("R", ": Form", data(rows))
    return f"(by_sample {bits} {sampled} {name} {count} {CHECK} {CHECK})"


def quadratic_cone(script: Script, f: Solution, proof: QuadraticCone, strict: bool) -> Fact:
    """Export a quadratic cone."""
    if proof.q > 1:
        raise NoLeanProof("a cone with fractional powers of n")
    d, zero = len(proof.Q), R.zero()
    Q = [[moved(proof.Q[max(i, j)][min(i, j)], f.origin) for j in range(d)] for i in range(d)]
    c = clearing(_entries(Q))
    Q = [[c * p for p in row] for row in Q]
    following = [[zero] * (d + 1)] + [[zero, *(shifted(p, 1) for p in row)] for row in Q]
    product = [[R(int(i + j == 1)) / 2 for j in range(d + 1)] for i in range(d + 1)]
    tau, sigma = ([moved(p, f.origin) for p in pair] for pair in (proof.tau, proof.sigmas[0]))
    excesses = [
        _excess(f.L, Q, following, tau[1], tau[0]),
        _excess(f.L, Q, product, c * sigma[0], sigma[1]),
    ]
    multipliers = [p for excess in excesses for p in excess.witness[:2]]
    N = settled(first_index(f, proof.N), multipliers)
    script.spend(sum(p.degree() ** 2 for p in multipliers), _STEP)
    form = script.define("Q", ": Form", data(_rows(Q)))
    if proof.W is None:
        tests = [_semidefinite(script, excess, N, None) for excess in excesses]
    else:
        W, inverse = _coordinates(script, [[moved(p, f.origin) for p in row] for row in proof.W], N)
        N = inverse.N
        tests = [
            f"(by_coordinates {inverse.name} {_semidefinite(script, excess, N, W)} {CHECK})"
            for excess in excesses
        ]
    witnesses = " ".join(script.operator(excess.witness) for excess in excesses)
    term = f"quadratic_cone {f.fact.name} _ _ {form} {witnesses} {' '.join(tests)} {CHECK}"
    return script.fact(has_sign(f.name, strict), N, term)
