"""The lemmas, which enter themselves here under the "type" that the file gives them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

NODES: dict[str, Any] = {}  # f(node, sequence, depth) returns N, and the signs from N on
ORIGINS: dict[str, Any] = {}  # f(origin, sequence) shows that a sequence is as it was defined
GROWTHS: dict[str, Any] = {}  # f(bound, sequence) shows that it is O(mu^n)
WAYS: dict[str, Any] = {}  # f(way, graph, pairs of sides) returns the signs of their differences
ARGUMENTS: dict[str, Any] = {}  # f(argument, statement, sequences by name) proves a statement


def lemma(table: dict[str, Any]) -> Callable[[Any], Any]:
    """Enter a function into a table, under its name with hyphens."""

    def enter(f: Any) -> Any:
        table[f.__name__.replace("_", "-")] = f
        return f

    return enter
