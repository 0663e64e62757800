"""A sequence that ends in zeros."""

from __future__ import annotations

from ..checks import Json, require
from ..proofs import induction
from ..sequences import Sequence


@induction
def zero_tail(node: Json, u: Sequence, N: int) -> set[int]:
    """A state of zeros stays so."""
    require(not any(u.state(N)[0]), "U(N) is zero")
    return {0}
