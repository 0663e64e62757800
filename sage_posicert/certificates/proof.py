"""
Proofs of the eventual signs of a sequence.

A proof is a tree of exact data. Its leaves are inductions, and its inner nodes reduce a sequence to
others. ``proof.check(u)`` establishes which signs `u_n` can take for ``n >= proof.N``. The terms
before that are the business of the certificate at the root.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeGuard

from .._sage import Number, RealBall
from ..sequences.expressions import Source
from ..sequences.fields import sign
from ..sequences.pfinite import PFiniteSequence

# The indices from N on fall into infinite classes. This holds the possible signs in each; for a
# sequence of vectors, each coordinate has its own classes.
Signs = list[frozenset[int]]


class Rejected(ValueError):
    """A check of the verifier has failed."""


def require(condition: Any, check: str) -> None:
    """Reject unless ``condition`` holds; ``check`` says what should have held."""
    if not condition:
        raise Rejected(f"check failed: {check}")


class Proof:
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


Part = tuple[PFiniteSequence, Proof]


def is_homogeneous(u: Source) -> TypeGuard[PFiniteSequence]:
    """Say whether ``u`` is a scalar sequence whose recurrence has no right-hand side."""
    return isinstance(u, PFiniteSequence) and not u._rhs


def require_induction(u: Source, N: int) -> None:
    """Require that `U_{n+1} = A(n) U_n` for all `n \\ge N`."""
    require(not (isinstance(u, PFiniteSequence) and u._rhs), "the recurrence is homogeneous")
    require(N >= u._regular_from, f"the recurrence determines every term from N = {N} on")


def signs_at(u: Source, n: int, forms: Callable[[list[Any]], Sequence[Number]]) -> list[int]:
    """Return the signs of homogeneous forms at `U_n`: from balls if they tell, else exactly."""
    state = u._orbit.direction(n)
    if isinstance(state[0], RealBall):
        values = forms(state)
        if not any(x.contains_zero() for x in values):
            return [int(x.mid().sign()) for x in values]
        state = u._orbit.direction(n, exact=True)
    return [sign(x) for x in forms(state)]
