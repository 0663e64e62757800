"""
Proofs of the eventual signs of a sequence.

A proof is a tree of exact data. Its leaves are inductions, and its inner nodes reduce a sequence to
others. ``proof.check(u)`` establishes which signs `u_n` can take for ``n >= proof.N``. The terms
before that are the business of the certificate at the root.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeGuard

from ..runtime.sagemath import Number, RealBall
from .fields import sign
from .records import MAX_PARTS, Many, Record, require
from .recurrences import Recurrence
from .sources import Source

# The indices from N on fall into infinite classes. This holds the possible signs in each; for a
# sequence of vectors, each coordinate has its own classes.
Signs = list[frozenset[int]]


class Proof(Record):
    """A node of a proof tree."""

    N: int

    def check(self, u: Any) -> Signs:
        """Return the signs of ``u`` from ``N`` on, or raise :class:`Rejected`."""
        raise NotImplementedError

    def parts(self) -> Sequence[Part]:
        """Return the sequences that this node reduces to, with their proofs."""
        return ()

    def walk(self, u: Source) -> Iterator[tuple[Source, Proof]]:
        """Yield every node of the tree with the sequence that it is about, the root first."""
        yield u, self
        for w, proof in self.parts():
            yield from proof.walk(w)


Part = tuple[Recurrence, Proof]  # a sequence to which a node reduces, and the proof of its signs

PART = {"w": Recurrence, "proof": Proof}
PARTS = Many(PART, MAX_PARTS)


class Reduction(Proof):
    """A node that starts where the proof about its one sequence ``w`` does."""

    w: Recurrence
    proof: Proof

    def __post_init__(self) -> None:
        object.__setattr__(self, "N", self.proof.N)

    def parts(self) -> Sequence[Part]:
        return [(self.w, self.proof)]


def is_homogeneous(u: Source) -> TypeGuard[Recurrence]:
    """Say whether ``u`` is a scalar sequence whose recurrence has no right-hand side."""
    return isinstance(u, Recurrence) and not u.rhs


def require_induction(u: Source, N: int) -> None:
    """Require that `U_{n+1} = A(n) U_n` for all `n \\ge N`."""
    require(not (isinstance(u, Recurrence) and u.rhs), "the recurrence is homogeneous")
    require(N >= u.regular_from, f"the recurrence determines every term from N = {N} on")


def signs_at(u: Source, n: int, forms: Callable[[list[Any]], Sequence[Number]]) -> list[int]:
    """Return the signs of homogeneous forms at `U_n`: from balls if they tell, else exactly."""
    state = u.orbit.direction(n)
    if isinstance(state[0], RealBall):
        values = forms(state)
        if not any(x.contains_zero() for x in values):
            return [int(x.mid().sign()) for x in values]
        state = u.orbit.direction(n, exact=True)
    return [sign(x) for x in forms(state)]
