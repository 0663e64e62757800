"""A problem as a dictionary, whose keys are those of :mod:`..reading.rows`, and its answer."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any

from ..reading.rows import DEFINING, DEFINITIONS
from .prove import prove_claim
from .results import Result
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
    return fields[given[0]], {key: fields[key] for key in DEFINING if key in fields}


def solve(fields: Fields, **options: Any) -> Result:
    """Decide the claim of a row. The options are ``timeout``, ``algorithm`` and ``progress``."""
    options["eventually"] = fields.get("eventually", False)
    u, arguments = arguments_of(fields)
    kind, strict = fields.get("claim", "positive"), fields.get("strict", False)
    return prove_claim(kind, partial(one_sequence, u, **arguments), [u], strict=strict, **options)
