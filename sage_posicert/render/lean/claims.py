"""What a theorem says: comparisons of formulas in the terms of some sequences."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ...kernel.claims import KINDS
from ...kernel.proofs import Proof
from ...kernel.recurrences import Recurrence
from ...kernel.results import Certificate
from .notation import Node, power, product, total
from .script import NoLeanProof


@dataclass(frozen=True)
class Comparison:
    """
    ``left`` and ``right`` stand in a ``relation``, by a ``proof`` about the sequence ``w``.

    That is the greater side minus the lesser, or else the right minus the left; at ``n + delay``.
    It is ``None`` if the comparison is that of `u(n)` with zero.
    """

    left: Node
    relation: str
    right: Node
    proof: Proof
    w: Recurrence | None = None
    delay: int = 0


@dataclass(frozen=True)
class Conclusion:
    """The ``comparisons`` hold for all ``n >= start``."""

    sequences: Sequence[Recurrence]
    comparisons: Sequence[Comparison]
    start: int


def conclusion_of(certificate: Certificate) -> Conclusion:
    """Return the claim of a certificate, with forward shifts."""
    claim = certificate.claim
    sequences = [u for u in claim.sequences if isinstance(u, Recurrence)]
    if len(sequences) < len(claim.sequences):
        raise NoLeanProof("a sequence of vectors")
    summands = KINDS[claim.kind]
    delay = -min(offset for _, factors in summands for _, offset in factors)
    lesser: list[tuple[bool, Node]] = []
    greater: list[tuple[bool, Node]] = []
    for c, factors in summands:
        nodes = [Node("num", k=abs(c))] * (abs(c) > 1) + [
            power(Node("term", k=i + delay, source=s), factors.count((s, i)))
            for s, i in dict.fromkeys(factors)
        ]
        (greater if c > 0 else lesser).append((False, product(nodes)))
    left, relation, right = total(lesser), "<" if claim.strict else "≤", total(greater)
    if claim.kind == "nonzero":
        left, relation, right = right, "≠", left
    comparison = Comparison(left, relation, right, certificate.proof, certificate.derived, delay)
    return Conclusion(sequences, [comparison], claim.start - delay)
