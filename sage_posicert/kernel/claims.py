"""What a result is about: an inequality on the terms of the user's sequences."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..runtime.sagemath import QQ
from .expressions import Expression, Factor
from .fields import ring
from .records import Many, Record
from .recurrences import Recurrence
from .sources import Source

# Each kind compares a sum with zero. A summand is a coefficient and factors (sequence, offset).
KINDS: dict[str, list[tuple[int, list[tuple[int, int]]]]] = {
    "positive": [(1, [(0, 0)])],
    "nonzero": [(1, [(0, 0)])],
    "inequality": [(1, [(0, 0)]), (-1, [(1, 0)])],
    "increasing": [(1, [(0, 1)]), (-1, [(0, 0)])],
    "decreasing": [(1, [(0, 0)]), (-1, [(0, 1)])],
    "convex": [(1, [(0, -1)]), (1, [(0, 1)]), (-2, [(0, 0)])],
    "log-convex": [(1, [(0, -1), (0, 1)]), (-1, [(0, 0), (0, 0)])],
    "log-concave": [(1, [(0, 0), (0, 0)]), (-1, [(0, -1), (0, 1)])],
}


@dataclass(frozen=True, eq=False)
class Claim(Record):
    """
    The inequality of a ``kind`` holds for all ``n >= start``.

    If ``eventually``, the claim is also that ``start`` is the least such index.
    """

    kind: str
    sequences: Sequence[Source]
    strict: bool
    start: int
    eventually: bool = False

    since = 1
    shape = {
        "kind": set(KINDS),
        "strict": "boolean",
        "start": "index",
        "eventually": "boolean",
        "sequences": Many(Source, 2, 1),
    }

    @classmethod
    def everywhere(
        cls, kind: str, sequences: Sequence[Source], strict: bool, eventually: bool = False
    ) -> Claim:
        """Return the claim from the first index at which it makes sense."""
        start = cls(kind, sequences, strict, 0).first
        return cls(kind, sequences, strict, start, eventually)

    def __post_init__(self) -> None:
        if self.kind not in KINDS:
            raise ValueError(f"unknown claim {self.kind!r}: choose from {', '.join(KINDS)}")
        if len(self.sequences) != 1 + (self.kind == "inequality"):
            raise ValueError(f"wrong number of sequences for the claim {self.kind!r}")
        scalar = all(isinstance(u, Recurrence) for u in self.sequences)
        if self.kind != "positive" and not scalar:
            raise TypeError("only positivity can be claimed of a VectorSequence")

    @property
    def variable(self) -> str:
        """The name of the index."""
        return self.sequences[0].variable

    @property
    def names(self) -> list[str]:
        """The user's names for the sequences, told apart if they are the same."""
        names = [u.name for u in self.sequences]
        if len(set(names)) < len(names):
            names[1] = next(name for name in "vuw" if name not in (names[0], self.variable))
        return names

    @property
    def is_direct(self) -> bool:
        """Whether the claim is on the signs of the sequence itself."""
        return self.kind in ("positive", "nonzero")

    @property
    def first(self) -> int:
        """The first index at which the claim makes sense."""
        return self.sequences[0].start if self.is_direct else self.expression.start

    @property
    def expression(self) -> Expression:
        """The quantity whose sign is claimed."""
        terms = [(ring(QQ)(c), [Factor(*f) for f in factors]) for c, factors in KINDS[self.kind]]
        return Expression(self.sequences, terms)

    @property
    def allowed(self) -> frozenset[int]:
        """The signs that the claim allows."""
        return frozenset({-1, 1} if self.kind == "nonzero" else {1} if self.strict else {0, 1})

    @property
    def guessed(self) -> bool:
        """Whether a recurrence in the claim is a hypothesis that came from guessing."""
        return any(u.guessed for u in self.sequences)

    def offenders(self, w: Source, a: int, b: int) -> list[int]:
        """Return the first and last `a \\le n < b` at which ``w`` has a wrong sign, if any."""
        if a >= b:
            return []
        signs = w.signs(a, b)
        wrong = [s + 1 for s in {-1, 0, 1} - self.allowed if s + 1 in signs]
        if not wrong:
            return []
        return [a + min(map(signs.find, wrong)), a + max(map(signs.rfind, wrong))]
