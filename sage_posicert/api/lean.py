"""The Lean proof of a result, from its certificate or from another for the same claim."""

from __future__ import annotations

from ..kernel.results import Certificate, Proved
from ..render.lean.claims import conclusion_of
from ..render.lean.script import NoLeanProof
from ..render.lean.theorem import lean_file


def lean_proof(record: Proved) -> str:
    """Return a Lean file that proves the claim, or raise :class:`NoLeanProof`."""
    if not isinstance(record, Certificate):
        raise NoLeanProof("this kind of statement")
    return lean_file(conclusion_of(record))
