"""A sequence is what an explicit formula gives."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from ...runtime.sagemath import Number
from ..definitions import Definition
from ..derivations import (
    WITNESSES,
    Derivation,
    Piece,
    Place,
    Witness,
    is_value,
    rejecting,
    require_formula,
)
from ..formulas import term_at
from ..records import MAX_PARTS, Many, Record, require
from ..recurrences import Recurrence


@dataclass(frozen=True, eq=False)
class Stage(Record):
    """The proof of one equation: some pieces, and then a witness for each residue of the index."""

    pieces: Sequence[Piece]
    witnesses: Sequence[Witness]

    shape = {"pieces": Many(Piece, MAX_PARTS), "witnesses": WITNESSES}


def places(d: Definition, name: str, start: int, period: int) -> list[Place]:
    """Return the residue classes of the indices that come after all the given values."""
    first = max([start, *(v.index + 1 for v in d.values if v.name == name)])
    return [Place(period, r, period, r, -((r - first) // period)) for r in range(period)]


@dataclass(frozen=True, eq=False)
class ClosedForm(Derivation):
    """
    Each equation has a stage. The last defines the sequence, and the earlier ones the ``others``.

    A term is its given value, if any. It is the formula if there is none, or if a range says so.
    """

    definition: Definition
    operands: Sequence[Recurrence] = field()
    cited: Sequence[Recurrence]
    roots: Sequence[tuple[Number, int]]
    others: Sequence[Recurrence]
    stages: Sequence[Stage]

    tag = "closed-form"
    shape = {
        **Derivation.shared,
        "others": Many(Recurrence, MAX_PARTS),
        "stages": Many(Stage, MAX_PARTS, 1),
    }

    def check(self, u: Recurrence) -> None:
        try:
            self._check(u)
        except ValueError as error:
            raise rejecting(error) from None

    def _check(self, u: Recurrence) -> None:
        d, n = self.definition, self.definition.variable
        names, sequences = [*(w.name for w in self.others), d.name], [*self.others, u]
        require(
            d.kind == "explicit"
            and [e.left for e in d.equations] == [term_at(name, n) for name in names]
            and len(self.stages) == len(names)
            and all(stage.witnesses for stage in self.stages)
            and {v.name for v in d.values} <= set(names),
            "each equation gives the general term of one sequence",
        )
        scope = self.scope(sequences + [x.w for s in self.stages for x in s.pieces], names)
        for name, w, e, stage in zip(names, sequences, d.equations, self.stages):
            values = [v for v in d.values if v.name == name and v.index >= w.start]
            require(
                all(is_value(w[v.index], v.value, {}, scope.term) for v in values),
                "the sequence has the given values",
            )
            given, low = (
                {v.index for v in values},
                w.start if e.holds_from is None else e.holds_from,
            )
            require(all(i in given for i in range(w.start, low)), "every term is defined")
            early = range(max(low, w.start), max(given, default=w.start - 1) + 1)
            require(
                all(
                    is_value(w[i], e.right, {n: i}, scope.term)
                    for i in early
                    if i not in given or e.holds_from is not None
                ),
                "the formula holds among the given values",
            )
            for piece in stage.pieces:
                piece.check(scope)
            for place, witness in zip(
                places(d, name, w.start, len(stage.witnesses)), stage.witnesses
            ):
                require_formula(scope, e.right, n, w, place, witness)
            scope.named[name] = w
