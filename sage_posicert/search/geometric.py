r"""
Recurrences whose dominant solution is `p(n) \lambda^n`, for a polynomial `p`.

Then `w_n = \lambda p(n+1) u_n - p(n) u_{n+1}` has a shorter recurrence. If `w` has the sign
opposite to that of `u`, induction goes forwards.
"""

from __future__ import annotations

from ..kernel.fields import embed_polynomial, ring
from ..kernel.polynomials import primitive, shifted
from ..kernel.recurrences import Recurrence
from ..runtime.sagemath import ZZ, Poly, matrix
from .differences import forwards
from .spectrum import Spectrum
from .tails import Goal, Obstacle, Search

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
    return (yield from forwards(u, p, root * shifted(p, 1), goal))
