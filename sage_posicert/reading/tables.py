"""
Values in a table: an OEIS b-file, or what a spreadsheet exports.

A table is never flattened into a list, and no row is taken for a title.
"""

from __future__ import annotations

import csv
import re
from typing import NamedTuple, NoReturn

from ..runtime.deadline import tick
from ..runtime.escapes import shortened

_NARROW = {c: c - 0xFEE0 for c in range(0xFF01, 0xFF5F)} | str.maketrans("−–\xa0\ufeff", "--  ")
_NUMBER = re.compile(r"[-+]?[0-9./]+(?:[eE][-+]?[0-9]+)?")
_INTEGER = re.compile(r"[-+]?[0-9]+(?:\.0*)?|[0-9]\.?[0-9]*[eE]\+?[0-9]{1,2}")
_MISSING = re.compile(r"#(?:N/A|[A-Z/0]+[!?])|-?(?:nan|inf|infinity|null|none|n/?a)\b", re.I)
_EMPTY = re.compile(r"[-=_*~+:|,;\"\s—─]*|sep=.|```\w*|(?:%|//).*")
_TABLE_OF = re.compile(r"(?:[^=]*\b)?Table of n, *\w+\(n\)", re.I)
_INDEX = re.compile(r"[nkmij]|index|idx", re.I)
_VALUE = re.compile(r"[A-Za-z]\w*(?:[(\[]\w[)\]]|_\{?\w\}?)|(?:value|term)s?", re.I)
_ASK_HEADING = "add the heading 'n, a(n)', or put the values on one line"


class Line(NamedTuple):
    """A line that is not blank."""

    number: int
    text: str

    def refuse(self, problem: str) -> NoReturn:
        """Raise an error that quotes the line."""
        raise ValueError(f"line {self.number} of the values, '{shortened(self.text)}', {problem}")

    def cells(self, separator: str | None = None) -> list[str]:
        """Return the entries, but for empty ones at the end."""
        separator = separator or _separator(self.text)
        text = self.text.strip("|") if separator == "|" else self.text
        if separator == " ":
            found = text.split()
        elif '"' in text and len(text) < csv.field_size_limit():
            found = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
        else:
            found = text.split(separator)
        found = [cell.strip().strip("'$") for cell in found]
        while found and not found[-1]:
            found.pop()
        return found


def _separator(text: str) -> str:
    return next((mark for mark in "\t;|," if mark in text), " ")


def lines_of(text: str) -> list[Line]:
    """Return the lines without comments and rules. A cell that a program left open is refused."""
    lines = []
    for number, raw in enumerate(text.translate(_NARROW).splitlines(), 1):
        tick()
        line = Line(number, raw.strip())
        if any(map(_MISSING.fullmatch, re.split(r"[\s,;|]+", line.text, maxsplit=2)[:2])):
            if not re.match(r"#\s|%|//", line.text):
                line.refuse("lacks a number: fill it in")
        line = Line(number, line.text.partition("#")[0].strip())
        if not _EMPTY.fullmatch(line.text):
            lines.append(line)
    return lines


def _columns(line: Line) -> tuple[int | None, int, int] | None:
    """If the line is a heading, return the places of the index and the value, and the width."""
    if _TABLE_OF.match(line.text):
        return 0, 1, 2
    cells = line.cells()
    if "=" in line.text or any(map(_NUMBER.fullmatch, cells)):
        return None
    if len(cells) == 1:
        return (None, 0, 1) if re.fullmatch(r"\w(?:\([a-z]\)|_[a-z])", cells[0]) else None
    indices = [i for i, cell in enumerate(cells) if _INDEX.fullmatch(cell)]
    values = [i for i, cell in enumerate(cells) if _VALUE.fullmatch(cell)]
    if len(cells) == 2 and (indices or (values == [1] and not cells[0])):
        index = (indices or [0])[0]
        return index, 1 - index, 2
    if not indices or (_separator(line.text) == " " and len(indices + values) < len(cells)):
        return None
    if len(indices) > 1 or len(values) != 1:
        line.refuse("has several columns: keep one for n and one for a(n)")
    return indices[0], values[0], len(cells)


def _checked(line: Line, value: str, separator: str) -> str:
    """Refuse a number in which a spreadsheet's habits may have changed the meaning."""
    grouped = separator == ";" and re.fullmatch(r"-?[1-9][0-9]{0,2}(?:\.[0-9]{3})+", value)
    if grouped or re.search(r"[0-9][, '’][0-9]", value) and "(" not in value:
        line.refuse("has a mark that may group digits: write 1500, 3/2 or 1.5000")
    if re.fullmatch(r"-?[0-9]\.[0-9]+E\+(?:1[1-9]|[2-9][0-9]|[0-9]{3})", value):
        line.refuse("has a number that a spreadsheet has rounded: give all its digits")
    if re.fullmatch(r"\([0-9.]+\)", value):
        line.refuse("has brackets that may stand for a minus sign: write the number plainly")
    return value


def _entries(
    rows: list[Line], index: int | None, value: int, width: int
) -> list[tuple[str | None, str]]:
    entries, separator = [], _separator(rows[0].text) if rows and width > 1 else "\t"
    for row in rows:
        tick()
        cells = row.cells(separator if separator != "\t" or width == 1 else None)
        k, x = (cells[i] if i is not None and i < len(cells) else "" for i in (index, value))
        if len(cells) > width or not x or not (index is None or _INTEGER.fullmatch(k)):
            shape = "one value" if index is None else "'index value'"
            row.refuse(f"is not {shape} like the others: correct it, or put commas between values")
        entries.append((k or None, _checked(row, x, separator)))
    return entries


def _is_row(line: Line) -> bool:
    cells = line.cells()
    numbers = list(map(bool, map(_NUMBER.fullmatch, cells)))
    if _separator(line.text) == " ":
        return numbers[0] and (len(cells) <= 2 or all(numbers))
    return any(numbers[:1]) or (len(cells) == 2 and numbers[1] and ", " not in line.text)


def read_table(lines: list[Line], saved: bool) -> list[tuple[str | None, str]] | None:
    """
    Return the index and the value in each row, or ``None`` if the lines are no table.

    In text that was ``saved`` as a file, the single line ``1 2`` may be a row.
    """
    first = next((i for i, line in enumerate(lines) if _is_row(line)), len(lines))
    for i in reversed(range(first)):
        if columns := _columns(lines[i]):
            if columns[0] is None and any(len(line.cells()) > 1 for line in lines[first:]):
                columns = 0, 1, 2
            return _entries(lines[i + 1 :], *columns)
    rows = lines[first:]
    if not rows or any(set(line.text) & set("=[{") for line in lines):
        return None
    if first and not re.search(r"[^\W\d_]{2}|A\d{6}", re.sub(r"\w+\(", "", lines[first - 1].text)):
        return None  # values such as sqrt(2), not a title
    separator = _separator(rows[0].text)
    cells = [row.cells(separator if separator != "\t" else None) for row in rows]
    widths = set(map(len, cells))
    if separator in " \t" and len(rows) == 1 and widths == {2} and saved:
        k, x = cells[0]
        if _INTEGER.fullmatch(k) and _NUMBER.fullmatch(x):
            rows[0].refuse(
                f"may be a row of a b-file, or two values: write 'a({k[:20]}) = {x[:20]}', or put "
                "a comma between them"
            )
    if len(rows) == 1:
        return None
    if separator in " \t":
        pairs = any(len(row) == 2 and all(map(_NUMBER.fullmatch, row)) for row in cells)
        return _entries(rows, 0, 1, 2) if pairs else None
    wrapped = [row.text.endswith(separator) for row in rows]
    indices = [int(row[0]) for row in cells if re.fullmatch(r"-?[0-9]{1,9}", row[0])]
    counted = len(indices) == len(rows) and all(b == a + 1 for a, b in zip(indices, indices[1:]))
    if counted and 2 in widths and all(row.text.count(separator) == 1 for row in rows):
        return _entries(rows, 0, 1, 2)
    if len(widths) > 1 or widths == {1} or (wrapped[0] and not wrapped[-1]):
        return None
    if counted or (widths == {2} and not wrapped[0]):
        rows[0].refuse(f"begins columns that may be indices and values, or values: {_ASK_HEADING}")
    return None
