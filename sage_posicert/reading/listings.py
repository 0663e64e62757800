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

_PLAIN = r"[-+]?[0-9./]+"
_PAIR = re.compile(rf"(-?[0-9]+)\s+({_PLAIN})")
_ROW = re.compile(rf"\"?(-?[0-9]+)\"? *[,;] *\"?({_PLAIN})\"?")
_HEADER = re.compile(
    r"^[ \t]*(?:Table of n, *\w\(n\)(?: for n *= *-?\d+ *\.\.+ *\d+)?(?:\.| \(.*)?"
    r"|\"?(?:[nkmi]|index)\"?[ \t,;|]+\"?(?:[A-Za-z]\w*[(\[][nkmi][)\]]|[A-Za-z]_[nkmi]|value|term)\"?)[ \t]*$",
    re.M | re.I,
)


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


def _rows(lines: list[str], headed: bool, file: bool) -> list[tuple[str, ...]] | None:
    """Return the indices and values of a b-file or of a table with two columns."""
    pairs = [pair.groups() for line in lines if (pair := _PAIR.fullmatch(line))]
    if pairs and (len(lines) > 1 or headed):
        if len(pairs) < len(lines):
            odd = next(line for line in lines if not _PAIR.fullmatch(line))
            raise ValueError(
                f"the line {odd[:40]!r} is not 'index value' like others: correct it, or put "
                "commas between values"
            )
        return pairs
    if pairs and file:
        k, x = pairs[0]
        raise ValueError(
            f"the one line {lines[0][:40]!r} may be a row of a b-file, or two values: write "
            f"'a({k[:20]}) = {x[:20]}', or put a comma between them"
        )
    rows = [row.groups() for line in lines if (row := _ROW.fullmatch(line))]
    if len(rows) < len(lines) or len(rows) < 2 - headed:
        return None
    indices = [read_integer(k) for k, _ in rows]
    if not headed and any(b - a != 1 for a, b in zip(indices, indices[1:])):
        raise ValueError(
            "two columns may be indices and values, or values alone: add the heading 'n, a(n)', "
            "or put the values on one line"
        )
    return rows


def parse_values(
    text: str, name: str | None, read: Callable[[Any, str], Any], file: bool = False
) -> list[Any] | dict[int, Any]:
    """Return the values in order, or by index if the text gives indices."""
    check_length(text)
    bare, headed = _HEADER.subn("", without_comments(text))
    bare = re.sub("[−–]", "-", without_headings(bare, text))
    if "=" in bare:
        return parse_equations(text, name, read is not read_real)
    lines = [line.strip() for line in bare.split("\n") if line.strip()]
    if rows := _rows(lines, bool(headed), file or text.endswith("\n") or "#" in text):
        known: dict[int, Any] = {}
        for k, x in rows:
            tick()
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
    return [read(item.strip(), f"initial value number {k}") for k, item in enumerate(items, 1)]
