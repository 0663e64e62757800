r"""
Recurrences whose dominant solution is `p(n) \lambda^n`, for a polynomial `p`.

Then `w_n = \lambda p(n+1) u_n - p(n) u_{n+1}` has a shorter recurrence. If `w` has the sign
opposite to that of `u`, induction goes forwards. If not, `u` may lack that solution altogether,
which an algebraic equation for its generating function can prove.
"""

from __future__ import annotations

from collections.abc import Generator
from dataclasses import replace

from ..algebra.modular import order_basis, primes
from ..kernel.algebraic import has_root, series, solves_equation
from ..kernel.fields import embed_polynomial, ring
from ..kernel.lemmas.decay import Decay
from ..kernel.polynomials import primitive, settled_from, shifted, without_common_factor
from ..kernel.recurrences import Recurrence
from ..runtime.sagemath import QQ, ZZ, Poly, RealIntervalField, matrix
from .differences import difference, forwards
from .entry import wait
from .numerics import bits_of, scaled
from .reducing import split
from .spectrum import Spectrum
from .tails import Goal, Obstacle, Search, Tail

_SIZES = ((2, 90), (4, 200), (8, 500))  # degrees in Y, and terms, of the equations that are sought
_HIGHEST_POWER = 16


def _polynomial_factor(u: Recurrence, spectrum: Spectrum) -> Poly | None:
    """Return the polynomial `p`, if there is one."""
    f, degree = spectrum.top[0].factor, u.coefficients[-1].degree()
    chi, correction = spectrum.chi, f.parent()([p[degree - 1] for p in u.coefficients])
    power = -correction * (f.parent().gen() * chi.derivative()).inverse_mod(f) % f
    if power.degree() > 0 or power[0] not in ZZ or not 0 <= ZZ(power[0]) <= _HIGHEST_POWER:
        return None
    field, root = spectrum.exact
    n, m = ring(field).gen(), int(ZZ(power[0]))
    L = [embed_polynomial(p, field) * root**i for i, p in enumerate(u.coefficients)]
    images: list[Poly] = [sum(p * (n + i) ** j for i, p in enumerate(L)) for j in range(m + 1)]
    kernel = matrix(field, [p.padded_list(degree + m + 1) for p in images]).left_kernel().basis()
    return primitive([ring(field)(list(kernel[0])).monic()])[0] if kernel else None


def without_geometric(u: Recurrence, spectrum: Spectrum, goal: Goal) -> Search:
    """Prove the sign of ``u`` from that of `w`."""
    if (p := _polynomial_factor(u, spectrum)) is None:
        raise Obstacle("the dominant solution is no polynomial times a power")
    _, root = spectrum.exact
    P = yield from _algebraic_equation(u)
    if P is None:
        return (yield from forwards(u, p, root * shifted(p, 1), goal))
    K = next((K for K in (u.order() << k for k in range(9)) if has_root(u, P, K)), None)
    if K is None:
        raise Obstacle("the algebraic equation is too singular at the origin")
    goal.trying("to remove a geometric solution that the sequence lacks")
    w = difference(u, -p, -root * shifted(p, 1), u.regular_from)
    first = yield from goal.prove(w, goal)
    signs = first.possible
    if signs >= {-1, 1} and len(first.signs) == 2:
        return (yield from split(u, 2, goal))
    top = spectrum.value(53 + 2 * bits_of(spectrum.gap))
    between = (top - top * top.parent()(scaled(spectrum.gap, x)) for x in (0.5, 0.25))
    mu = RealIntervalField(top.prec())(*between).simplest_rational()
    v = difference(w, -(p**0), -mu * p**0, w.regular_from)
    second = yield from goal.prove(v, goal)
    s = sum(signs)
    if not s or -s in second.possible:
        raise Obstacle("without the dominant solution, what is left changes sign")
    N = max(first.proof.N, second.proof.N)
    N = settled_from(shifted(p, 1) - p, settled_from(p, N), strict=False)
    proof = Decay(N, root, p, mu, P, K, [(w, first.proof), (v, second.proof)])
    N = yield from wait(u, lambda n: proof.excludes_wrong_limits(u, n, s), N, None, goal)
    return Tail(replace(proof, N=N), [signs])


def _algebraic_equation(u: Recurrence) -> Generator[int, None, list[Poly] | None]:
    if u.field is not QQ:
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
