"""The coordinates of a vector, each by itself."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..expressions import term
from ..proofs import PARTS, Part, Proof, Signs
from ..records import require
from ..sources import Source
from ..systems import System


@dataclass(frozen=True, eq=False)
class Coordinates(Proof):
    """The `i`-th part is the `i`-th coordinate of a sequence of vectors."""

    coordinates: Sequence[Part]

    tag, since = "coordinates", 1
    shape = {"coordinates": PARTS}

    def __post_init__(self) -> None:
        object.__setattr__(self, "N", max((proof.N for _, proof in self.coordinates), default=0))

    def parts(self) -> Sequence[Part]:
        return self.coordinates

    def check(self, u: Source) -> Signs:
        require(
            isinstance(u, System) and len(self.coordinates) == u.order(),
            "there is one part for each coordinate",
        )
        for i, (w, _) in enumerate(self.coordinates):
            require(term(u, coordinate=i).equals(w), f"part {i} is the coordinate")
        return [signs for w, proof in self.coordinates for signs in proof.check(w)]
