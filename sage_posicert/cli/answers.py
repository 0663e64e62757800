"""A result as the command line reports it. Importing this module loads Sage."""

from __future__ import annotations

import json
from time import monotonic
from typing import Any

from ..api.problems import solve
from ..api.results import Counterexample, Result, Undecided
from ..api.running import announcing
from ..kernel.records import MAX_INDEX
from ..render.text import problem
from ..runtime.messages import brief


def status_of(result: Result) -> str:
    """Return one of the ``RESULTS`` of a journal."""
    if isinstance(result, Undecided):
        return "undecided"
    if result.conditional:
        return "conditional"
    return "disproved" if isinstance(result, Counterexample) else "proved"


def as_read(claim: Any) -> list[str]:
    """Return the lines that say what is about to be decided."""
    later = ["  or else from the least later index that will do"]
    return problem(claim) + later * claim.eventually


def check_start(claim: Any) -> None:
    """Raise if no certificate file could hold the claim."""
    if abs(claim.start) > MAX_INDEX:
        raise ValueError(
            f"start = {brief(claim.start)} is beyond {MAX_INDEX}, the limit of a certificate file: "
            "shift the index"
        )


def record_of(fields: dict[str, Any], options: dict[str, Any]) -> dict[str, Any]:
    """Decide a row, and return the fields of its result."""
    began, lines = monotonic(), []

    def note(claim: Any) -> None:
        check_start(claim)
        lines.extend(as_read(claim))

    try:
        with announcing(note):
            result = solve(fields, progress=False, **options)
    except (TypeError, ValueError) as error:
        return {"result": "error", "message": str(error)}
    record: dict[str, Any] = {"result": status_of(result), "message": repr(result)}
    record |= {"problem": lines, "seconds": round(monotonic() - began, 4)}
    if isinstance(result, Undecided):
        return record
    if isinstance(result, Counterexample):
        point = {} if result.point is None else {"point": str(result.point)}
        return record | {"index": int(result.index), **point}
    record |= {"start": int(result.start), "N": int(result.N)}
    try:
        return record | {"certificate": json.loads(result.to_json())}
    except ValueError as error:
        return record | {"message": f"{result!r}; {error}", "certificate": None}
