"""The classes of the index, each by itself."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..expressions import term
from ..proofs import PARTS, Part, Proof, Signs
from ..records import require
from ..recurrences import Recurrence
from ..sources import Source


@dataclass(frozen=True, eq=False)
class Residues(Proof):
    """The `j`-th of the `p` classes is the subsequence `u_{pn+j}`."""

    classes: Sequence[Part]

    tag, since = "residues", 1
    shape = {"classes": PARTS}

    def __post_init__(self) -> None:
        p = len(self.classes)
        firsts = (p * proof.N + j for j, (_, proof) in enumerate(self.classes))
        object.__setattr__(self, "N", max(firsts, default=0))

    def parts(self) -> Sequence[Part]:
        return self.classes

    def check(self, u: Source) -> Signs:
        require(isinstance(u, Recurrence) and self.classes, "there are classes of a scalar")
        for j, (w, _) in enumerate(self.classes):
            require(term(u, j, len(self.classes)).equals(w), f"class {j} is the subsequence")
        return [signs for w, proof in self.classes for signs in proof.check(w)]
