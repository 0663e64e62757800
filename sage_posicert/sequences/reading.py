"""The door: users' input becomes exact data, or an error that names the cause."""

from __future__ import annotations

from typing import Any

from .._sage import QQ
from .fields import ring


def read_definition(
    recurrence: Any, initial_values: Any, start: Any, valid_from: Any, rhs: Any
) -> dict[str, Any]:
    """Return the arguments of ``PFiniteSequence._define``."""
    return {
        "coefficients": [ring(QQ)(p) for p in recurrence],
        "values": [QQ(x) for x in initial_values],
        "start": start,
        "valid_from": valid_from,
        "rhs": ring(QQ)(rhs),
    }
