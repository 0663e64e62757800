"""Initial values: a list, a dictionary by index, or text."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from itertools import islice
from typing import Any

from ..runtime.deadline import tick
from ..runtime.messages import brief
from .formulas import is_equation, read_formula
from .listings import parse_equations, parse_values
from .numbers import read_integer, read_real
from .relation import add_value
from .trees import is_function, is_symbolic, tree

from sage.structure.element import Expression, Vector

MAX_STREAM = 100_000  # values taken from an iterator, which may be endless
Values = list[Any] | dict[int, Any]


def read_values(values: Any, name: str | None = None, parametric: bool = False) -> Values:
    """
    Return the exact initial values: a list, or a dict if they came with their indices.

    If they may be ``parametric``, one that holds a symbol is a ``Formula``.
    """
    read = _number_or_formula if parametric else read_real
    if values is None:
        return []
    if isinstance(values, str):
        return parse_values(values, name, read)
    if isinstance(values, Mapping):
        indexed: dict[int, Any] = {}
        for key, x in values.items():
            k = _read_index(key)
            add_value(indexed, k, read(x, f"the initial value at {k}"), name or "u")
        return indexed
    items = listed(values, "the initial values")
    if items and is_equation(items[0]):
        return parse_equations(items, name, parametric)
    found = []
    for x in items:
        tick()
        found.append(read(x, "an initial value"))
    return found


def _number_or_formula(x: Any, what: str) -> Any:
    if isinstance(x, str) or is_symbolic(x) or is_function(x):
        if (f := read_formula(x, what)).symbols():
            return f
    return read_real(x, what)


def _read_index(key: Any) -> int:
    if is_symbolic(key) and (f := tree(key, "an index")).op == "call" and len(f.args) == 2:  # u(0)
        key = f.args[1].args[0] if f.args[1].op == "number" else key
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
