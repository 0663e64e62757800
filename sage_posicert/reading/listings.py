"""
Reading initial values: a list, equations such as ``a(0) = 1``, or the lines of an OEIS b-file.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

from ..runtime.deadline import tick
from .formulas import clauses_of
from .grammar.clauses import Text
from .grammar.forms import is_constant
from .grammar.meanings import listed, plain
from .grammar.pasted import without_comments, without_headings
from .grammar.tokens import check_length
from .numbers import read_integer, read_real
from .relation import add_value
from .tables import lines_of, read_table

_PLAIN = r"[-+]?[0-9./]+"


def parse_equations(x: Any, name: str | None, parametric: bool) -> dict[int, Any]:
    """Return the values in equations such as ``a(0) = 1``, as text or symbolic."""
    text: Text = clauses_of(x, "the initial values")
    meanings, fail = text.meanings, text.meanings.places.fail
    known: dict[int, Any] = {}
    names = set()
    for f in (f for clause in text.clauses for f in listed(clause.formula)):
        if f.op != "relation" or set(f.args[0]) != {"="}:
            fail(f, "expected an initial value such as a(0) = 1")
        meanings.sequences.update(side.args[0] for side in f.args[1:-1] if side.op == "call")
        *terms, value = (plain(meanings(side), meanings.places) for side in f.args[1:])
        if not parametric or is_constant(value):
            value = meanings.evaluator.number(value, "an initial value")
        for term in terms:
            if term.op != "term" or not is_constant(term.args[1]):
                fail(term, "expected an initial value such as a(0) = 1")
            names.add(term.args[0])
            if len(names) > 1:
                fail(term, "these are values of two sequences: put them in the text of the system")
            k = meanings.evaluator.integer(term.args[1], "the index of an initial value")
            add_value(known, k, value, name or "u")
    return known


def parse_values(
    text: str, name: str | None, read: Callable[[Any, str], Any]
) -> list[Any] | dict[int, Any]:
    """Return the values in order, or by index if the text gives indices."""
    rows = read_table(lines_of(text), text.endswith("\n") or "#" in text)
    if rows and rows[0][0] is not None:
        known: dict[int, Any] = {}
        for k, x in rows:
            tick()
            add_value(known, read_integer(k), read(x, f"the value at {k}"), name or "u")
        return known
    if rows is None:
        check_length(text)
        bare = re.sub("[−–]", "-", without_headings(without_comments(text), text))
        if "=" in bare:
            return parse_equations(text, name, read is not read_real)
    items = _items(bare) if rows is None else [x for _, x in rows]
    return [read(item.strip(), f"initial value number {k}") for k, item in enumerate(items, 1)]


def _items(text: str) -> list[str]:
    joined = "\n".join(filter(None, map(str.strip, text.split("\n")))).rstrip(",;.… \n")
    ends = joined[:1] + joined[-1:]
    if (ends in ("[]", "{}") or (ends == "()" and "," in joined)) and joined.count(ends[0]) == 1:
        joined = joined[1:-1].strip().rstrip(",.… \n")
    if ";" in joined and re.search("[0-9],[0-9]", joined):
        raise ValueError("the values have commas and semicolons: use one, and write 3/2 or 1.5")
    items = re.split(r"[,;]\s*|\n", joined) if joined else []
    if all(re.fullmatch(_PLAIN, item) for item in joined.split()):
        return joined.split()
    if spaced := re.search(r"(?:^|[,;\n] *)(-?[0-9]+ +-[0-9]+)(?=[,;\n]|$)", joined):
        raise ValueError(f"{spaced[1][:40]} may be one value or two: put commas between values")
    return [item.strip().strip('"') for item in items]
