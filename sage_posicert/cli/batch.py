"""A file of problems to a file of results, which can be taken up again after any interruption."""

from __future__ import annotations

import fcntl
import hashlib
import json
import os
import re
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import Executor
from pathlib import Path
from time import monotonic
from typing import IO, Any, NamedTuple

from ..runtime.files import decode
from ..runtime.parallel import run_all

# Decimals are exact, and Python refuses to read very long integers.
DECODER = json.JSONDecoder(parse_float=str, parse_int=lambda s: int(s) if len(s) < 4000 else s)
_OPENING = re.compile(r'\{\s*("|$)')
_RECORD = b'{"key": "'


class Row(NamedTuple):
    """A ``problem`` is a dictionary or a text, unless there is an ``error``."""

    line: int
    problem: Any
    error: str | None = None


def read_rows(text: str) -> Iterator[Row]:
    """Yield the problems: JSON objects and lines of text, both of which may be wrapped."""
    lines = [line.strip() for line in text.split("\n")]
    i, begun = 0, False
    while i < len(lines):
        first, line, i = i, lines[i], i + 1
        if (
            not line.strip("[]")
            or line.startswith(("#", "//", "```"))
            or not (begun or set(line) & set("={"))
        ):
            continue  # a blank line, a bracket around all rows, a comment or a title
        begun = True
        if not _OPENING.match(line):
            while i < len(lines) and _continues(line, lines[i]):
                line, i = f"{line} {lines[i]}", i + 1
            yield Row(first + 1, line)
            continue
        end = i
        while end < len(lines) and _is_open(lines[first:end]) and not lines[end].startswith("{"):
            end += 1
        try:
            problem = DECODER.decode(re.sub("[−–]", "-", " ".join(lines[first:end])).rstrip(","))
        except (ValueError, RecursionError) as error:  # the lines after it are rows of their own
            yield Row(first + 1, line, f"the line is not valid JSON: {error}")
        else:
            yield Row(first + 1, problem)
            i = end


def _is_open(lines: list[str]) -> bool:
    return len(lines) < 5000 and sum(line.count("{") - line.count("}") for line in lines) > 0


def _continues(line: str, following: str) -> bool:
    if not following or following.startswith("#") or _OPENING.match(following):
        return False
    starts = following[0] in "+-−*/=," and ("=" not in following or "=" not in line)
    return (
        starts
        or line[-1] in "+-−*/=,("
        or (line.count("(") > line.count(")") and "=" not in following)
    )


def solve(problem: Any, options: dict[str, Any]) -> dict[str, Any]:
    """Return the fields of the result of one row. A row's own options come first."""
    from ..api.many import read_problem
    from ..api.prove import prove_claim
    from ..api.results import Counterexample, Undecided
    from ..api.subjects import one_sequence

    began = monotonic()
    own = problem if isinstance(problem, dict) else {}
    options = options | {k: own[k] for k in ("claim", "strict", "eventually") if k in own}
    try:
        if {type(options[k]) for k in ("strict", "eventually")} != {bool}:
            raise ValueError('"strict" and "eventually" must be true or false')
        sequence = read_problem(problem)
        result = prove_claim(
            options.pop("claim"), lambda: one_sequence(sequence), progress=False, **options
        )
    except (TypeError, ValueError) as error:
        return {"result": "error", "message": str(error)}
    record: dict[str, Any] = {"message": repr(result), "seconds": round(monotonic() - began, 4)}
    if isinstance(result, Undecided):
        return {"result": "undecided", **record}
    if isinstance(result, Counterexample):
        return {"result": "disproved", "index": int(result.index), **record}
    return {
        "result": "proved",
        "N": int(result.N),
        **record,
        "certificate": json.loads(result.to_json()),
    }


def _finished(file: IO[bytes], name: str) -> dict[str, str]:
    """Return the results so far by key, after cutting off a line that a kill has torn."""
    done, end = {}, 0
    file.seek(0)
    for line in file:
        try:
            if line.strip():
                record = json.loads(line)
                done[record["key"]] = record["result"]
        except (ValueError, LookupError, TypeError):
            if line.endswith(b"\n") or not _RECORD.startswith(line[: len(_RECORD)]):
                raise ValueError(
                    f"{name} holds something other than results: choose another --output"
                ) from None
            file.truncate(end)
            break
        if not line.endswith(b"\n"):
            file.write(b"\n")
        end += len(line)
    return done


def run_batch(
    source: str,
    target: str,
    options: dict[str, Any],
    executor: Executor | None = None,
    jobs: int | None = None,
    progress: bool = True,
) -> Counter[str]:
    """Append to ``target`` the results that it lacks; return how many there are of each kind."""
    rows = list(read_rows(decode(Path(source).read_bytes())))
    if not rows:
        raise ValueError(f"{source} holds no problem: give one a line, as JSON or as text")
    # A key names the problem and the claim, so that rows may be added or moved between runs.
    claim, seen, keys = {k: v for k, v in options.items() if k != "timeout"}, Counter[str](), []
    for row in rows:
        digest = hashlib.sha256(
            json.dumps([row.problem, claim], sort_keys=True).encode()
        ).hexdigest()
        seen[digest] += 1
        keys.append(f"{digest[:20]}-{seen[digest]}")
    with open(target, "a+b") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise ValueError(f"another run is writing to {target}: wait for it") from None
        done = _finished(file, target)

        def write(key: str, row: Row, fields: dict[str, Any]) -> None:
            name = row.problem.get("id") if isinstance(row.problem, dict) else None
            file.write(
                json.dumps({"key": key, "line": row.line, "id": name, **fields}).encode() + b"\n"
            )
            file.flush()
            os.fsync(file.fileno())
            done[key] = fields["result"]

        for key, row in zip(keys, rows):
            if row.error and key not in done:
                write(key, row, {"result": "error", "message": row.error})
        waiting = [(key, row) for key, row in zip(keys, rows) if key not in done]
        arguments = [(row.problem, options) for _, row in waiting]
        for k, future in run_all(solve, arguments, options["timeout"], executor, jobs, progress):
            fields = future.exception() or future.result()
            if isinstance(fields, BaseException):
                fields = {"result": "undecided", "message": f"{type(fields).__name__}: {fields}"}
            write(*waiting[k], fields)
    return Counter(done[key] for key in keys)
