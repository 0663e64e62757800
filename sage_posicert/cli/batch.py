"""A file of problems to a file of results, which can be taken up again after any interruption."""

from __future__ import annotations

import hashlib
import json
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from contextlib import closing
from typing import Any

from ..reading.rows import key_of, with_options
from ..runtime.files import check_outputs, read_text
from ..runtime.parallel import Stopped, run_all
from .journal import Journal
from .problems import Row, read_rows

_RUNNING = ("timeout", "algorithm")  # the options that no row can set


def _solve(fields: dict[str, Any], options: dict[str, Any]) -> dict[str, Any]:
    """Run in a worker. The process that hands out the rows never loads Sage."""
    from .answers import record_of

    return record_of(fields, options)


def _keys(rows: Sequence[Row], options: dict[str, Any]) -> list[str]:
    """A key names the problem and the claim, so that rows may be added or moved between runs."""
    claim = {k: x for k, x in options.items() if k != "timeout" and x is not None}
    claim.setdefault("algorithm", None)
    seen, keys = Counter[str](), []
    for row in rows:
        text = json.dumps([row.problem, claim], sort_keys=True)
        seen[digest := hashlib.sha256(text.encode()).hexdigest()[:20]] += 1
        keys.append(f"{digest}-{seen[digest]}")
    return keys


def _id(row: Row) -> Any:
    entries = row.problem.items() if isinstance(row.problem, dict) else ()
    return next((x for word, x in entries if key_of(word) == "id"), None)


def run_batch(
    source: str,
    target: str,
    options: dict[str, Any],
    executor: Executor | None = None,
    jobs: int | None = None,
    progress: bool = True,
    note: Callable[[str], None] = lambda _: None,
) -> Counter[str]:
    """Append to ``target`` the results that it lacks; return how many there are of each kind."""
    text = read_text(source)
    check_outputs({"--output": target}, {"the file of problems": source}, in_place=True)
    rows = list(read_rows(text, lambda k, title: note(f"line {k} is taken for a title: {title}")))
    if not rows:
        raise ValueError(f"{source} holds no problem: give one a line, as JSON or as text")
    keys = _keys(rows, options)
    running = {key: options[key] for key in _RUNNING}
    claim = {key: x for key, x in options.items() if key not in _RUNNING}
    with closing(Journal(target, keys)) as journal:

        def write(key: str, row: Row, fields: dict[str, Any]) -> None:
            journal.append(key, row.line, _id(row), fields)
            if fields["result"] == "error":
                note(f"line {row.line}: {fields['message']}")

        waiting, arguments = [], []
        for key, row in zip(keys, rows):
            if key in journal.done:
                continue
            try:
                if row.error:
                    raise ValueError(row.error)
                arguments.append((with_options(row.problem, claim), running))
                waiting.append((key, row))
            except ValueError as error:
                write(key, row, {"result": "error", "message": str(error)})
        try:
            for k, future in run_all(
                _solve, arguments, running["timeout"], executor, jobs, progress
            ):
                if isinstance(x := future.result(), BaseException):
                    x = {"result": "undecided", "message": f"{type(x).__name__}: {x}"}
                write(*waiting[k], x)
        except Stopped as error:
            left = sum(key not in journal.done for key in keys)
            raise Stopped(
                f"{left} of {len(keys)} problems were not tried: {error}. The finished results are "
                f"in {target}; run the same command again to go on"
            ) from None
    return Counter(journal.done[key] for key in keys)
