"""
Reading initial values: a list, equations such as ``a(0) = 1``, or the lines of an OEIS b-file.
"""

from __future__ import annotations

import re
from typing import Any

from .numbers import read_integer, read_real
from .relation import add_value
from .text.pasted import cleaned
from .text.statements import Statements

_PLAIN = r"[-+]?[0-9./]+"
_PAIR = re.compile(rf"(-?[0-9]+)\s+({_PLAIN})")


def parse_values(text: str, name: str | None = None) -> list[Any] | dict[int, Any]:
    """Return the values in order, or by index if the text gives indices."""
    bare = re.sub("[−–]", "-", cleaned(text))
    if "=" in bare:
        statements = Statements(text)
        for sides in statements.recurrences:
            statements.evaluator.fail(sides[0], "expected an initial value such as a(0) = 1")
        return statements.values
    lines = [line.strip() for line in bare.split("\n") if line.strip()]
    pairs = [pair for line in lines if (pair := _PAIR.fullmatch(line))]
    if len(lines) > 1 and pairs:
        if len(pairs) < len(lines):
            odd = next(line for line in lines if not _PAIR.fullmatch(line))
            raise ValueError(
                f"the line {odd[:40]!r} is not 'index value' like others: correct it, or put "
                "commas between values"
            )
        known: dict[int, Any] = {}
        for k, x in (pair.groups() for pair in pairs):
            add_value(known, read_integer(k), read_real(x, f"the value at {k}"), name or "u")
        return known
    joined = "\n".join(lines).rstrip(",.… \n")
    if joined[:1] + joined[-1:] in ("[]", "{}") or (
        joined[:1] + joined[-1:] == "()" and "," in joined
    ):
        joined = joined[1:-1] if joined.count(joined[0]) == 1 else joined
    if not joined.strip():
        return []
    items = re.split(r"[,;]\s*|\n", joined)
    if len(items) == 1 and all(re.fullmatch(_PLAIN, item) for item in joined.split()):
        items = joined.split()
    return [read_real(item.strip(), f"initial value number {k}") for k, item in enumerate(items, 1)]
