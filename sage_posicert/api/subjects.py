"""From the arguments of a ``prove_`` function to the claim that they state."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from ..algebra.operands import expression
from ..kernel.claims import Claim
from ..kernel.recurrences import Recurrence
from ..kernel.sources import Source
from ..reading.numbers import read_integer
from .arithmetic import Arithmetic, sequence_in
from .pfinite import recurrence_of
from .sequences import RecurrentSequence
from .wrappers import unwrap


class Subjects(NamedTuple):
    """The sequences of a claim, and its first index if the user named one."""

    sequences: Sequence[Source]
    start: int | None = None


def _index(start: Any) -> int | None:
    return None if start is None else int(read_integer(start, "start"))


def one_sequence(
    u: Any,
    initial_values: Any = None,
    start: Any = None,
    valid_from: Any = None,
    rhs: Any = 0,
    eventually: bool = False,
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
        whole = recurrence_of(u, initial_values, start, valid_from, rhs, past_poles=eventually)
        return Subjects([whole])
    except ValueError as error:
        first = _index(start)
        if first is None or not (initial_values is None or isinstance(initial_values, Mapping)):
            raise
        try:
            whole = recurrence_of(u, initial_values, None, valid_from, rhs, past_poles=True)
        except ValueError:
            raise error from None
        if first < whole.start and not eventually:
            raise
        return Subjects([whole], first)


def with_term_before(read: Callable[[], Subjects], u: Any) -> Subjects:
    """A claim at ``start`` may use the term before. Give that to a formula, if it has one."""
    subjects = read()
    (w,) = subjects.sequences
    if subjects.start is None and isinstance(w, Recurrence) and w.start > 0:
        if w.origin is not None or not w.values:
            with suppress(ValueError):
                return Subjects([recurrence_of(u, None, w.start - 1, None, 0)], w.start)
    return subjects


def two_sides(u: Any, v: Any, start: Any, eventually: bool) -> Subjects:
    """Read the sides of an inequality. A formula need be defined only where the claim is made."""
    own = [unwrap(w) if isinstance(w, Arithmetic) else _own(w) for w in (u, v)]
    model = next((w for w in own if w is not None), None)
    first, variable = (0, None) if model is None else (model.start, model.variable)
    if (start := _index(start)) is not None:
        first = start
    sides: Any = [
        w or expression(x, first, variable, eventually).value for w, x in zip(own, (u, v))
    ]
    if own[0] is None and sides[0].name == sides[1].name and sides[0].variable != "u":
        sides[0] = replace(sides[0], name="u")  # formulas have no names of their own
    return Subjects(sides, start)


def _own(x: Any) -> Source | None:
    step = sequence_in(x)
    return step.value if step else None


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
