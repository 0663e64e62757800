"""Other names for the sequences in a formula."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..kernel.formulas import Formula


def with_names(f: Formula, names: Mapping[str, str]) -> Formula:
    """Return the formula with its sequences renamed."""
    args: list[Any] = [with_names(x, names) if isinstance(x, Formula) else x for x in f.args]
    if f.op == "term":
        args[0] = names.get(args[0], args[0])
    return Formula(f.op, tuple(args))
