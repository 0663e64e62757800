"""A bound on growth that the claim states as a hypothesis."""

from __future__ import annotations

from ..checks import Json, require
from ..reading import number
from ..registry import GROWTHS, lemma
from ..sequences import Sequence


@lemma(GROWTHS)
def assumed(bound: Json, u: Sequence) -> None:
    """The bound is the growth of the sequence, which only a sequence in a claim has."""
    mu = number(bound["mu"])
    require(
        u.growth is not None and "kappa" not in bound and len(mu.parts) < 2 and not mu - u.growth,
        "the bound is the hypothesis in the claim",
    )
