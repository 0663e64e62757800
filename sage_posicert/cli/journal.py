"""The file of a batch's results. It only grows, but for a last line that a crash has torn."""

from __future__ import annotations

import fcntl
import json
import os
import re
from collections.abc import Collection
from contextlib import suppress
from typing import Any

from .problems import Number

RESULTS = ("proved", "disproved", "conditional", "undecided", "error")
_OPENING = b'{"key": "'
_RECORD = re.compile(rb'\{"key": "[0-9a-f]{20}-[0-9]+", "line": ')
_PADDING = b"\0 \t\r\n"  # after a power cut, a file can end in zero bytes


def _dumps(x: Any) -> str:
    """Write JSON in which a number that we read keeps its digits."""
    if isinstance(x, dict):
        return "{" + ", ".join(f"{json.dumps(key)}: {_dumps(y)}" for key, y in x.items()) + "}"
    if isinstance(x, list):
        return "[" + ", ".join(map(_dumps, x)) + "]"
    return x if isinstance(x, Number) else json.dumps(x)


class Journal:
    """The results so far, by key, in ``done``. No other run can use the file until it is closed."""

    def __init__(self, name: str, keys: Collection[str]) -> None:
        path = os.path.expanduser(name)
        self.name, self._regular = name, os.path.isfile(path) or not os.path.exists(path)
        self.done: dict[str, str] = {}
        self._file = open(path, "a+b" if self._regular else "ab")
        try:
            if self._regular:
                self._lock()
                self._resume(keys)
        except BaseException:
            self._file.close()
            raise

    def _lock(self) -> None:
        try:
            fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise ValueError(f"another run is writing to {self.name}: wait for it") from None

    def _resume(self, keys: Collection[str]) -> None:
        """Read the results. Nothing is changed until the whole file is known to be ours."""
        self._file.seek(0)
        position, end, closed = 0, 0, True
        for number, line in enumerate(self._file, 1):
            text = line.strip(_PADDING).removeprefix(b"\xef\xbb\xbf")
            if text and self._enter(text):
                whole = line.rstrip(b"\0")
                end, closed = position + len(whole), whole.endswith(b"\n")
            elif text and not self._is_torn(text, keys):
                raise ValueError(
                    f"{self.name} holds something other than results, in line {number}: choose "
                    "another --output"
                )
            position += len(line)
        if end < position:
            self._file.truncate(end)
        if not closed:
            self._file.write(b"\n")

    def _enter(self, text: bytes) -> bool:
        try:
            record = json.loads(text.decode(), parse_int=str)
            known = record["result"] in RESULTS and "line" in record
            self.done.update({record["key"]: record["result"]} if known else {})
        except (ValueError, LookupError, TypeError, RecursionError):
            return False
        return known

    def _is_torn(self, text: bytes, keys: Collection[str]) -> bool:
        """Say whether this is the beginning of a line that we wrote."""
        text = text.partition(b"\0")[0]
        with suppress(ValueError, RecursionError):
            json.loads(text, parse_int=str)
            return False
        if _RECORD.match(text) or (self.done and _OPENING.startswith(text[: len(_OPENING)])):
            return True
        return any(f'{{"key": "{key}", "line": '.encode().startswith(text) for key in keys)

    def append(self, key: str, line: int, name: Any, fields: dict[str, Any]) -> None:
        """Write a result, and see that it reaches the disk."""
        head = _dumps({"key": key, "line": line, "id": name})
        try:
            self._file.write(f"{head[:-1]}, {json.dumps(fields)[1:]}\n".encode())
            self._file.flush()
            if self._regular:
                os.fsync(self._file.fileno())
        except OSError as error:
            raise OSError(error.errno, error.strerror, self.name) from None
        self.done[key] = fields["result"]

    def close(self) -> None:
        """Release the file."""
        self._file.close()
