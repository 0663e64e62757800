"""
The classes that Sage's ``save`` named in the first release, with the state that they had there.

Each turns itself into today's object as it is loaded.
"""

from __future__ import annotations

from typing import Any

from ..kernel.claims import Claim
from ..kernel.files.schema import kinds
from ..kernel.proofs import Proof
from ..kernel.recurrences import Recurrence
from ..kernel.results import Certificate, Open, Refutation
from ..kernel.systems import System
from .pfinite import PFiniteSequence
from .results import ConeCertificate, Counterexample, PositivityCertificate, Undecided
from .vector import VectorSequence
from .wrappers import Wrapper, unwrap


def _unwrapped(x: Any) -> Any:
    if isinstance(x, (list, tuple)):
        return type(x)(map(_unwrapped, x))
    return unwrap(x) if isinstance(x, Wrapper) else x


def _record(kind: type, state: dict[str, Any]) -> Any:
    """Return the record for the state of a user's object."""
    fields = {key.lstrip("_"): x for key, x in state.items()}
    if kind in (PFiniteSequence, VectorSequence):
        record: Any = Recurrence if kind is PFiniteSequence else System
        fields["matrix"] = fields.get("rows")
        return record.of(**{key: fields[key] for key in record.shape if key in fields})
    if kind is Counterexample:
        return Refutation(index=int(fields.pop("index")), **fields)
    return Open(**fields) if kind is Undecided else Certificate(**fields)


def _former(kind: type) -> type:
    def __setstate__(self: Any, state: dict[str, Any]) -> None:
        state = {key: _unwrapped(x) for key, x in state.items()}
        vars(self).update({"_data": _record(kind, state)} if isinstance(self, Wrapper) else state)
        object.__setattr__(self, "__class__", kind)

    return type(kind.__name__, (kind,), {"__setstate__": __setstate__})


_RESULTS = (PositivityCertificate, ConeCertificate, Counterexample, Undecided)
_NODES = [kind for kind in kinds(Proof).values() if kind.since == 1]
CLASSES = {
    kind.__name__: _former(kind)
    for kind in (PFiniteSequence, VectorSequence, Claim, *_RESULTS, *_NODES)
}
