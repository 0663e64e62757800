"""Proof trees. Each node returns N, and the signs that the terms can have from N on."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import Any

from .checks import Json, require
from .reading import integer
from .registry import NODES, lemma
from .sequences import Sequence

Tail = tuple[int, set[int]]


def check(node: Json, u: Sequence, depth: int) -> Tail:
    tail: Tail = NODES[node["type"]](node, u, integer(depth, 0, 32))
    return tail


def induction(f: Callable[[Json, Sequence, int], set[int]]) -> Any:
    """Enter a leaf, which is given N."""

    @wraps(f)
    def checked(node: Json, u: Sequence, depth: int) -> Tail:
        N = integer(node["N"])
        require(not u.rhs and N >= u.regular, "U(n+1) = A(n) U(n) from N on")
        return N, f(node, u, N)

    return lemma(NODES)(checked)


def reduction(f: Callable[[Json, Sequence, Any], Tail]) -> Any:
    """Enter an inner node, which is given a function that checks a part."""

    @wraps(f)
    def checked(node: Json, u: Sequence, depth: int) -> Tail:
        def part(data: Json) -> tuple[Sequence, int, set[int]]:
            w = Sequence(data["w"])
            return w, *check(data["proof"], w, depth + 1)

        require(u.vector == (node["type"] == "coordinates"), "the step suits the kind of sequence")
        return f(node, u, part)

    return lemma(NODES)(checked)
