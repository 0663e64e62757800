"""The leaves of a proof tree. Each proves that a solution is non-negative, or else positive."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from ...kernel.lemmas.polyhedral_cone import PolyhedralCone
from ...kernel.lemmas.quadratic_cone import QuadraticCone
from ...kernel.lemmas.same_signs import SameSigns
from ...kernel.lemmas.zero_tail import ZeroTail
from ...kernel.matrices import congruent, is_positive
from ...kernel.polynomials import shifted
from ...runtime.deadline import tick
from ...runtime.sagemath import QQ, Poly, matrix
from .operators import Operator, R, clearing, integral, moved, settled
from .script import CHECK, Fact, NoLeanProof, Script, Solution, data, rational

Form = list[list[Poly]]  # a symmetric matrix


def has_sign(name: str, strict: bool) -> str:
    """Return the statement that a function is non-negative or positive, but for its index."""
    return f"From (Sign {str(strict).lower()}) {name}"


def _first(f: Solution, N: int) -> int:
    return max(N - f.origin, f.fact.N)


def _weighted(N: int, strict: bool, positive: Sequence[Poly], rows: Sequence[Operator]) -> int:
    """Return an index from which the ``rows`` pass Lean's test ``weights``."""
    N = settled(N, positive, [p for row in rows for p in row])
    return N + (strict and not all(any(p(N) for p in row) for row in rows))


def zeros(script: Script, f: Solution, N: int) -> Fact:
    """Prove that ``f`` vanishes, as it does from ``N`` on."""
    N = settled(_first(f, N), [f.L[-1]])
    return script.fact(f"From (· = 0) {f.name}", N, f"zero_tail {f.fact.name} _ {CHECK}")


def zero_tail(script: Script, f: Solution, proof: ZeroTail, strict: bool) -> Fact:
    """Export a tail of zeros."""
    fact = zeros(script, f, proof.N)
    return script.fact(has_sign(f.name, strict), fact.N, f"From.zero {fact.name}")


def same_signs(script: Script, f: Solution, proof: SameSigns, strict: bool) -> Fact:
    """Export a recurrence with non-negative coefficients."""
    N = _weighted(_first(f, proof.N), strict, [f.L[-1]], [[-p for p in f.L[:-1]]])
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
    N = _weighted(_first(f, proof.N), strict, [lead], [row[2:] for row in (*steps, last)])
    faces = script.define("T", ": List Op", data(T))
    term = f"linear_cone {f.fact.name} _ _ {faces} {data(steps)} {data(last)} {CHECK}"
    return script.fact(has_sign(f.name, strict), N, term)


def quadratic_cone(script: Script, f: Solution, proof: QuadraticCone, strict: bool) -> Fact:
    """Export a quadratic cone."""
    if proof.q > 1:
        raise NoLeanProof("a cone with fractional powers of n")
    d, zero = len(proof.Q), R.zero()
    Q = [[moved(proof.Q[max(i, j)][min(i, j)], f.origin) for j in range(d)] for i in range(d)]
    c = clearing(p for row in Q for p in row)
    Q = [[c * p for p in row] for row in Q]
    following = [[zero] * (d + 1)] + [[zero, *(shifted(p, 1) for p in row)] for row in Q]
    product = [[R(int(i + j == 1)) / 2 for j in range(d + 1)] for i in range(d + 1)]
    tau, sigma = ([moved(p, f.origin) for p in pair] for pair in (proof.tau, proof.sigmas[0]))
    excesses = [
        _excess(f.L, Q, following, tau[1], tau[0]),
        _excess(f.L, Q, product, c * sigma[0], sigma[1]),
    ]
    N = settled(_first(f, proof.N), [p for witness, _ in excesses for p in witness[:2]])
    rows = [[row[i], *(2 * p for p in row[i + 1 :])] for i, row in enumerate(Q)]
    form = script.define("Q", ": Form", data(rows))
    tables = [S for _, S in excesses]
    if proof.W is None or all(_passes(S, N) for S in tables):
        tests = [_by_coefficients(script, S) for S in tables]
    else:
        W = [[moved(p, f.origin) for p in row] for row in proof.W]
        W, inverse = _coordinates(script, W, N)
        N = inverse.N
        tests = [
            f"(by_coordinates {inverse.name} {_by_coefficients(script, _in(S, W))} {CHECK})"
            for S in tables
        ]
    witnesses = " ".join(script.operator(witness) for witness, _ in excesses)
    term = f"quadratic_cone {f.fact.name} _ _ {form} {witnesses} {' '.join(tests)} {CHECK}"
    return script.fact(has_sign(f.name, strict), N, term)


def _excess(L: Operator, Q: Form, F: Form, a: Poly, b: Poly) -> tuple[list[Poly], Form]:
    """
    Return the witness `(a, b, M)` for which `S = a F - b Q + M L` is free of `u(n+d)`, and `S`.

    The matrix `S` has integer coefficients, which makes the divisions in Lean's test exact.
    """
    d, lead, M = len(Q), L[-1], [R.zero()] * len(L)
    if any(F[d]):
        M = [a * (F[d][d] * p - 2 * lead * x) for p, x in zip(L, F[d])]
        a, b = a * lead * lead, b * lead * lead
    a, b, *M = (2 * p for p in integral([a, b, *M]))
    S = [
        [a * F[i][j] - b * Q[i][j] + (M[i] * L[j] + M[j] * L[i]) / 2 for j in range(i + 1)]
        for i in range(d)
    ]
    return [a, b, *(M if any(M) else ())], S


def _degree(S: Form) -> int:
    return int(max(p.degree() for row in S for p in row))


def _passes(S: Form, N: int) -> bool:
    """Say whether the coefficients of `S(N + n)` are semidefinite."""
    at = [[shifted(p, N) for p in row] for row in S]
    for k in range(_degree(S) + 1):
        tick()
        if not is_positive([[p[k] for p in row] for row in at]):
            return False
    return True


def _by_coefficients(script: Script, S: Form) -> str:
    d, count = len(S), _degree(S) + 1
    script.spend(d * d * count * (count + d) // 2, "a cone of so high an order and degree")
    return f"(by_coefficients {count} {CHECK})"


def _in(S: Form, W: Form) -> Form:
    """Return the lower triangle of `W^T S W`, from that of `S`."""
    full = [[S[max(i, j)][min(i, j)] for j in range(len(S))] for i in range(len(S))]
    return [row[: i + 1] for i, row in enumerate(congruent(full, W))]


def _coordinates(script: Script, W: Form, N: int) -> tuple[Form, Fact]:
    """
    Return `W` with integer coefficients, and the proof that it is invertible from about ``N`` on.

    Lean's forms have one more variable, `u(n+d)`, which stays as it is.
    """
    scale, d = clearing(p for row in W for p in row), len(W)
    W = [[scale * p for p in row] for row in W]
    M = matrix(R, W)
    determinant, *entries = [M.det(), *M.adjugate().list()]
    common = reduce(lambda p, q: p.gcd(q), entries, determinant)
    common *= determinant.leading_coefficient()
    c, *entries = integral([p // common for p in (determinant, *entries)])
    V, padding = [entries[i : i + d] for i in range(0, d * d, d)], [R.zero()] * d
    script.spend(
        d**3 * (_degree(W) + 1) * (c.degree() + 1), "a cone of so high an order and degree"
    )
    there = script.define("W", ": List Op", data([*W, [*padding, R.one()]]))
    back = script.define("V", ": List Op", data([*V, [*padding, c]]))
    statement = f"Inverts {there} {back} {data(c)}"
    return W, script.fact(statement, settled(N, [c]), "by decide +kernel")
