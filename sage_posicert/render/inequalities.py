"""Claims and polyhedral cones as inequalities on the terms, before they are put into words."""

from __future__ import annotations

from collections.abc import Sequence

from ..kernel.claims import KINDS, Claim
from ..kernel.fields import ring, sign
from ..kernel.lemmas.polyhedral_cone import Cone
from ..kernel.polynomials import content
from ..runtime.sagemath import Number

Summand = tuple[int, list[tuple[int, int]]]  # as in KINDS


def sequence_names(claim: Claim) -> list[str]:
    """Return the user's names for the sequences of a claim, told apart if they are the same."""
    return claim.names


def sides(kind: str) -> tuple[list[Summand], list[Summand]]:
    """Return the side of a claim that should be greater, and the other."""
    terms = KINDS[kind]
    return [(c, f) for c, f in terms if c > 0], [(-c, f) for c, f in terms if c < 0]


def scale_of(numbers: Sequence[Number]) -> Number:
    """Return the positive rational by which to multiply to get coprime integer coordinates."""
    return ~content([ring(numbers[0].parent())(list(numbers))])


def linear_forms(cone: Cone) -> list[list[Number]]:
    """Return the forms in `U_n` that are non-negative on a cone, with integer coefficients."""
    return [[x * scale_of(form) for x in form] for form in cone.faces(cone.T.rows())]


def lower_bound(forms: Sequence[Sequence[Number]]) -> Sequence[Number] | None:
    """Return `(a, b)` if the forms say just that `a u_{n+1} \\ge b u_n \\ge 0`, with `a, b > 0`."""
    patterns = {tuple(sign(x) for x in form): form for form in forms}
    if len(forms) != 2 or set(patterns) != {(1, 0), (-1, 1)}:
        return None
    return patterns[-1, 1][1], -patterns[-1, 1][0]
