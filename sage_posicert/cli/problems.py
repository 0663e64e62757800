"""A file of problems, cut into rows. No line is dropped in silence, unless it says nothing."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from ..reading.rows import key_of
from ..runtime.escapes import shortened

_MAX_DEPTH = 20  # of brackets
_TOKEN = re.compile(
    r"(?P<blank>[\s\ufeff]+|(?://|#).*|/\*[\s\S]*?\*/)"
    r'|(?P<string>"[^"\\]*(?:\\.[^"\\]*)*")'
    r"|(?P<number>[-−–]?[0-9][0-9.]*(?:[eE][-+]?[0-9]+)?)"
    r"|[][{}:,]|true|false|null|NaN"
)
_OPENING = re.compile(r"\{\s*(?:[\"'“”}]|//|/\*|#|[A-Za-z_]+\s*:(?!=))|\"")
_OPENING_LINE = re.compile(r"\{\s*(?:[\"'“”]|$)|\[\s*(?:\{|$)")
# Between rows: white space, commas, and the brackets of an array.
_BETWEEN = re.compile(r"(?:[\s\ufeff\x1a\x1e,;\]]|\[(?=[\s\[]{0,200}(?:[{\"\]#/]|\Z)))*")
_INSIDE = re.compile(
    r"\n(?=[ \t]*(?:[\]}\"'“”:,]|\[\s*[-0-9\[\]\"]|[-0-9.]+,?[ \t]*$))[^\n]*", re.M
)
_RULE = re.compile(r"[-=_*~+.–—─━═] ?[-=_*~+.–—─━═][-=_*~+.–—─━═ ]*")
_COMMENT = ("#", "//", "%", "```")
_PROSE = re.compile(r"[A-Za-z]{3,}(?![A-Za-z0-9]*[(\[_])|[^\W\d_\x00-\x7f\u0370-\u03ff]|A\d{6}\b")
_FORMULA = re.compile(r"[=<>≤≥{}^\\]|[\w)] ?\* ?[\w(]|\w!(?!$)|[-+−/] ?\w*[(\[_]|[)\]] ?[-+−/] ?\w")
_GENERAL = re.compile(
    r"(?<![A-Za-z])([A-Za-z])(?:[(\[]|_\{?)\s*[a-z]\s*(?:[-+−]\s*\d+\s*)?(?![\w,*])"
)
_VALUE = re.compile(r"(?<![A-Za-z])([A-Za-z])(?:[(\[]|_\{?)\s*[-−]?\d+\s*[)\]}]?\s*:?=")
_QUALIFIER = re.compile(r"(?:for|with|where|and|if|when|otherwise)\b")
_BULLET = re.compile(r"[-–—] +(?=\S)")


class Number(str):
    """A decimal, or an integer too long for Python to read. Its digits stay as they were."""


class Row(NamedTuple):
    """A ``problem`` is a dictionary or a text, unless there is an ``error``."""

    line: int
    problem: Any
    error: str | None = None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise ValueError(f'the key "{shortened(key)}" is repeated: keep one')
        found[key] = value
    return found


_DECODER = json.JSONDecoder(
    parse_float=Number,
    parse_int=lambda digits: int(digits) if len(digits) < 4000 else Number(digits),
    parse_constant=lambda _: None,  # NaN is how tables export an empty cell
    object_pairs_hook=_object,
    strict=False,
)


def _extent(text: str, at: int) -> tuple[str, int]:
    """Return the JSON value at a position, without comments and last commas, and its end."""
    tokens: list[str] = []
    depth = 0
    while depth or not tokens:
        match = _TOKEN.match(text, at)
        if not match or (match[0] == "{" and tokens and tokens[-1] not in ":[,"):
            if match or at == len(text):
                raise ValueError("the row is not valid JSON: a bracket is not closed")
            found = shortened(text[at : at + 20].partition("\n")[0])
            raise ValueError(
                f"the row is not valid JSON at {found}: keys, text and fractions stand in straight "
                "double quotes"
            )
        token, at = match[0], match.end()
        if match["string"]:
            tokens.append(" ".join(map(str.strip, token.split("\n"))))
        elif match["number"]:
            tokens.append(" " + token.replace("−", "-").replace("–", "-"))
        elif not match["blank"]:
            depth += (token in "[{") - (token in "]}")
            if depth > _MAX_DEPTH:
                raise ValueError(f"the row is nested more than {_MAX_DEPTH} deep")
            if token in "]}" and tokens[-1] == "," and tokens[-2] not in "[{,":
                tokens.pop()
            tokens.append(token)
    return "".join(tokens), at


def _json_rows(text: str, at: int, line: int) -> tuple[list[Row], int]:
    """Return the rows in the JSON value at a position, and where it ends."""
    try:
        source, end = _extent(text, at)
    except ValueError as error:
        end = _line_end(text, at)
        while inside := _INSIDE.match(text, end):
            end = inside.end()
        return [Row(line, text[at:end].strip(), str(error))], end
    try:
        value = _DECODER.decode(source)
    except json.JSONDecodeError as error:
        near = shortened(source[max(error.pos - 15, 0) : error.pos + 15])
        message = f"the row is not valid JSON: {error.msg.lower()} near {near}"
        return [Row(line, text[at:end], message)], end
    except ValueError as error:
        return [Row(line, text[at:end], str(error))], end
    if isinstance(value, dict) and len(value) == 1 and not key_of(*value):
        (inner,) = value.values()  # as in {"problems": [...]}
        if isinstance(inner, list) and inner and all(isinstance(x, dict) for x in inner):
            return [Row(line, x) for x in inner], end
    return [Row(line, value)], end


def _line_end(text: str, at: int) -> int:
    end = text.find("\n", at)
    return len(text) if end < 0 else end


def _line_after(text: str, end: int) -> tuple[str, int]:
    following = _line_end(text, min(end + 1, len(text)))
    return text[end:following].strip(), following


def _is_title(line: str) -> bool:
    return (
        len(line) < 300 and bool(_PROSE.search(line)) and not _FORMULA.search(line.strip("=*-_ "))
    )


def _is_whole(line: str) -> bool:
    """Say whether each sequence in the line has a value, or else the line is one formula."""
    names = _GENERAL.findall(line)
    return bool(names) and (len(names) == 1 or set(names) <= set(_VALUE.findall(line)))


def _continues(line: str, following: str) -> bool:
    """Say whether a row of text goes on in the following line."""
    if not following or following.startswith((*_COMMENT, "\ufeff")) or following in ("]", ","):
        return False
    if _OPENING_LINE.match(following) or _RULE.fullmatch(following):
        return False
    general = _GENERAL.search(following)
    if line[-1] == ",":
        return not (general and _is_whole(line))
    if line[-1] in "+-−–*/=(^" or following[0] in "/=,^":
        return True
    if following[0] in "+-−–*":
        ends_in_value = _VALUE.search(re.split("[,;]", line[-500:])[-1])
        return "=" not in re.split("[,;]", following)[0] and not (ends_in_value and general)
    if _QUALIFIER.match(following):
        return not general
    return line.count("(") > line.count(")") and "=" not in following


def _text_row(text: str, at: int) -> tuple[str, int]:
    """Return the text at a position with the lines that it is wrapped over, and where it ends."""
    end = _line_end(text, at)
    line = text[at:end].strip()
    for _ in range(10_000):
        following, after = _line_after(text, end)
        below, last = _line_after(text, after)
        if _RULE.fullmatch(following) and re.fullmatch(r"[\w ()+*^!-]*\w[\w ()+*^!-]*", below):
            if not _is_title(below):  # a fraction bar, perhaps: the reader will say so
                return f"{line}\n{following}\n{below}", last
        if not _continues(line, following):
            break
        line, end = f"{line} {following}", after
    return line.removesuffix(",").rstrip(), end


def _rows(text: str, skipped: Callable[[int, str], None]) -> Iterator[Row]:
    at, counted, number, at_top = 0, 0, 1, True
    while True:
        between = _BETWEEN.match(text, at)
        assert between is not None
        if (at := between.end()) == len(text):
            return
        at_top |= "\ufeff" in between[0]  # a second file begins here
        number, counted = number + text.count("\n", counted, at), at
        if _OPENING.match(text, at):
            rows, at = _json_rows(text, at, number)
            at_top = False
            yield from rows
            continue
        line = text[at : (end := _line_end(text, at))].strip()
        if line.startswith(_COMMENT) or _RULE.fullmatch(line):
            at = end
        elif _is_title(line) and (
            at_top or _RULE.fullmatch(_line_after(text, end)[0]) or _RULE.match(line)
        ):
            skipped(number, line)
            at = end
        else:
            line, at = _text_row(text, at)
            at_top = False
            yield Row(number, line)


def read_rows(text: str, skipped: Callable[[int, str], None] = lambda *_: None) -> Iterator[Row]:
    """
    Yield the problems: JSON objects and lines of text, both of which may be wrapped.

    ``skipped`` is given the number and the text of each line that is taken for a title.
    """
    rows = list(_rows(text, skipped))
    listed = len(rows) > 1 and all(
        isinstance(row.problem, str) and _BULLET.match(row.problem) for row in rows
    )
    for row in rows:
        yield row._replace(problem=row.problem[1:].lstrip()) if listed else row


def is_json(text: str) -> bool:
    """Say whether a file that should hold one problem holds JSON, and not text."""
    lines = (line.strip("\ufeff \t") for line in text.split("\n"))
    return '"' in text and any(map(_OPENING_LINE.match, lines))
