"""From the arguments of a ``prove_`` function to the claim that they state."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ..kernel.claims import Claim
from ..kernel.sources import Source
from ..reading.numbers import read_integer
from .arithmetic import operand
from .pfinite import PFiniteSequence
from .sequences import RecurrentSequence
from .wrappers import unwrap


class Subjects(NamedTuple):
    """The sequences of a claim, and its first index if the user named one."""

    sequences: Sequence[Source]
    start: int | None = None


def _index(start: Any) -> int | None:
    return None if start is None else int(read_integer(start, "start"))


def one_sequence(
    u: Any, initial_values: Any = None, start: Any = None, valid_from: Any = None, rhs: Any = 0
) -> Subjects:
    """Read one sequence. Where it has its indices already, ``start`` is about the claim."""
    if isinstance(u, RecurrentSequence):
        if initial_values is not None or valid_from is not None or rhs != 0:
            raise TypeError(
                "this is a sequence already: give no initial_values, valid_from or rhs with it, "
                "and give the options by name, as in strict=True"
            )
        return Subjects([unwrap(u)], _index(start))
    try:
        return Subjects([unwrap(PFiniteSequence(u, initial_values, start, valid_from, rhs))])
    except ValueError as error:
        first = _index(start)
        if first is None or not (initial_values is None or isinstance(initial_values, Mapping)):
            raise
        try:
            whole = PFiniteSequence(u, initial_values, None, valid_from, rhs)
        except ValueError:
            raise error from None
        if first < whole.start:
            raise
        return Subjects([unwrap(whole)], first)


def two_sides(u: Any, v: Any, start: Any, eventually: bool) -> Subjects:
    """Read the sides of an inequality. A formula need be defined only where the claim is made."""
    model = next((unwrap(w) for w in (u, v) if isinstance(w, RecurrentSequence)), None)
    first, variable = (0, None) if model is None else (model.start, model.variable)
    if (start := _index(start)) is not None:
        first = start
    return Subjects([operand(w, first, variable) for w in (u, v)], start)


def claim_about(kind: str, read: Callable[[], Subjects], strict: bool, eventually: bool) -> Claim:
    """Return the claim of that kind about the subjects."""
    sequences, start = read()
    claim = Claim.everywhere(kind, sequences, strict, eventually)
    if start is None or (eventually and start < claim.start):
        return claim
    if start < claim.start:
        raise ValueError(
            f"at {claim.variable} = {start} the claim is about a term that does not exist: give "
            f"start = {claim.start} or later"
        )
    return replace(claim, start=start)
