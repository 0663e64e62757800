r"""
Recurrences of which the dominant `\lambda^n` is itself a solution.

Then `w_n = \lambda u_n - u_{n+1}` has a shorter recurrence. If `w` has the sign opposite to that of
`u`, induction goes forwards. If not, `u` may lack `\lambda^n` altogether, which an algebraic
equation for its generating function can prove.
"""

from __future__ import annotations

from collections.abc import Generator

from .._sage import QQ, Number, Poly, matrix
from ..certificates.decay import Decay, contraction_norms, series, solves_equation
from ..sequences.fields import ring
from ..sequences.modular import order_basis, primes
from ..sequences.pfinite import PFiniteSequence
from ..sequences.polynomials import without_common_factor
from .differences import difference, forwards
from .numerics import rounded
from .spectrum import Spectrum
from .tails import Goal, Obstacle, Search, Tail

_SIZES = ((2, 90), (4, 200), (8, 500))  # degrees in Y, and terms, of the equations that are sought


def is_geometric(u: PFiniteSequence, spectrum: Spectrum) -> bool:
    """Say whether the powers of the dominant root solve the recurrence."""
    f, degree = spectrum.top[0].factor, u._coefficients[-1].degree()
    return not any(f.parent()([p[k] for p in u._coefficients]) % f for k in range(degree))


def without_geometric(u: PFiniteSequence, spectrum: Spectrum, goal: Goal) -> Search:
    """Prove the sign of ``u`` from that of `w`."""
    field, root = spectrum.exact
    one = ring(field).one()
    equation = yield from _algebraic_equation(u)
    bound = equation and (yield from _bound(u, equation, spectrum))
    if not equation or not bound:
        return (yield from forwards(u, one, root * one, goal))
    goal.trying("to remove a geometric solution that the sequence lacks")
    w = difference(u, -one, -root * one, u._regular_from)
    tail = yield from goal.prove(w, goal)
    signs = frozenset().union(*tail.signs)
    if not goal.accepts([signs]):
        raise Obstacle("the sequence lacks the dominant solution, and what is left changes sign")
    return Tail(Decay(w, root, equation, *bound, tail.proof), [signs])


def _algebraic_equation(u: PFiniteSequence) -> Generator[int, None, list[Poly] | None]:
    if u._field is not QQ:
        return None
    R = ring(QQ)
    for effort, (degree, count) in enumerate(_SIZES):
        yield effort
        F, powers = series(u, count), [R.one()]
        for _ in range(degree):
            powers.append(powers[-1]._mul_trunc_(F, count))
        prime = next(prime for prime in primes(QQ) if F.denominator() % prime.p)
        table = [[prime(x) for x in f.padded_list(count)] for f in powers]
        if not (found := order_basis(table, None, prime.p, 12)):
            continue
        # The multiples of the least equation by powers of Y are found too.
        degree -= len(found) - 1
        if not (found := order_basis(table[: degree + 1], None, prime.p, 12)):
            continue
        size = found[0] + 1
        columns = [f.shift(i) for f in powers[: degree + 1] for i in range(size)]
        rows = min(count, len(columns) + 12)
        system = matrix(QQ, [f.truncate(rows).padded_list(rows) for f in columns]).transpose()
        for solution in system.right_kernel_matrix().rows()[:1]:
            P = [R(list(solution[j * size :][:size])) for j in range(degree + 1)]
            if solves_equation(u, P := without_common_factor(P)):
                return P
    return None


def _bound(
    u: PFiniteSequence, P: list[Poly], spectrum: Spectrum
) -> Generator[int, None, tuple[int, Number, Number] | None]:
    """Return `K`, `R` and `r` that prove convergence at the inverse of the dominant root."""
    R = ~spectrum.value(64)
    R = rounded(R + (R >> 9), 10)
    for effort in range(6):
        yield effort // 2
        K = max(32 << effort, u.order())
        norms = contraction_norms(u, P, K, R)
        if norms and norms[1] < 1:
            r = rounded(3 * norms[0] / (2 - 2 * norms[1]), 6) or QQ(2) ** -K
            if ring(QQ)(norms)(r) < r:
                return K, R, r
    return None
