"""A problem as a dictionary, whose keys are those of :mod:`..reading.rows`, and its answer."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any

from ..reading.naming import named_sequences
from ..reading.rows import DEFINING, DEFINITIONS
from .prove import prove_claim
from .results import Result
from .statements import decide_statement
from .subjects import one_sequence

Fields = Mapping[str, Any]


def arguments_of(fields: Fields) -> tuple[Any, dict[str, Any]]:
    """Return what defines the sequence of a row, and the arguments that follow it."""
    given = [key for key in DEFINITIONS if key in fields]
    if len(given) != 1:
        raise ValueError(
            'a row needs either "coefficients" or "recurrence" or "formula"'
            + (f", not both {given[0]} and {given[1]}" if given else ', or else a "statement"')
        )
    if "sequences" in fields and "statement" not in fields:
        raise ValueError('a row with "sequences" needs a "statement" about them')
    return fields[given[0]], {key: fields[key] for key in DEFINING if key in fields}


def sequences_of(fields: Fields) -> tuple[dict[str, Any], Any]:
    """Return the sequences of a row with a statement, and the first index of that if given."""
    if "claim" in fields or fields.get("strict"):
        raise ValueError("a statement is the whole claim: give no claim or strict beside it")
    own = []
    if fields.keys() & set(DEFINITIONS):
        u, arguments = arguments_of(fields)
        own = [{"recurrence": u, **arguments} if arguments else u]
    elif stray := sorted(fields.keys() & set(DEFINING) - {"start"}):
        raise ValueError(f"{stray[0]} belongs to no sequence: give it beside a recurrence")
    sequences = named_sequences(fields["statement"], fields.get("sequences", {}), own)
    return sequences, None if own else fields.get("start")


def solve(fields: Fields, timeout: Any, algorithm: str | None, progress: bool) -> Result:
    """Decide the claim of a row."""
    growth, eventually = fields.get("growth"), fields.get("eventually", False)
    if "statement" in fields:
        if algorithm is not None:
            raise ValueError(f"the algorithm {algorithm} takes no statement: leave it out")
        text, (sequences, start) = fields["statement"], sequences_of(fields)
        return decide_statement(text, sequences, timeout, eventually, progress, start, growth)
    u, arguments = arguments_of(fields)
    return prove_claim(
        fields.get("claim", "positive"),
        partial(one_sequence, u, eventually=eventually, **arguments),
        [u],
        strict=fields.get("strict", False),
        timeout=timeout,
        algorithm=algorithm,
        eventually=eventually,
        growth=growth,
        progress=progress,
    )
