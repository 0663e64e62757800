"""Initial values: a list, a dictionary by index, or text."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from itertools import islice
from typing import Any

from ..runtime.messages import brief
from .listings import parse_values
from .numbers import read_integer, read_real
from .relation import add_value

from sage.structure.element import Expression, Vector

MAX_STREAM = 100_000  # values taken from an iterator, which may be endless


def read_values(values: Any, name: str | None = None) -> list[Any] | dict[int, Any]:
    """Return the exact initial values: a list, or a dict if they came with their indices."""
    if values is None:
        return []
    if isinstance(values, str):
        return parse_values(values, name)
    if isinstance(values, Mapping):
        indexed: dict[int, Any] = {}
        for key, x in values.items():
            k = _read_index(key)
            add_value(indexed, k, read_real(x, f"the initial value at {k}"), name or "u")
        return indexed
    return [read_real(x, "an initial value") for x in listed(values, "the initial values")]


def _read_index(key: Any) -> int:
    if isinstance(key, Expression) and hasattr(key.operator(), "name"):  # u(0)
        key = key.operands()[0] if len(key.operands()) == 1 else key
    return read_integer(key, "the index of an initial value")


def listed(items: Any, what: str) -> Any:
    if isinstance(items, (list, tuple, Vector)):
        return list(items)
    ordered = isinstance(items, Iterable) and not isinstance(items, (Set, bytes, str, Mapping))
    if not ordered or isinstance(items, Expression) or hasattr(items, "order"):
        raise TypeError(f"{what} must be a list, such as [1, 5], not {brief(items)}")
    found = list(islice(items, MAX_STREAM + 1))
    if len(found) > MAX_STREAM:
        raise ValueError(f"{what} seem to have no end: give a list of the first few")
    return found
