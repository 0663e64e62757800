"""
Measure sums and series: python -m benchmarks.formulas FILE.jsonl

A row has an "id", a "family", a "formula" and its "start". Its labels are its first "terms",
and the "first_negative" and "last_not_log_convex" among 200 terms. Where ore_algebra can be
imported, its creative telescoping is timed on the sums.
"""

from __future__ import annotations

import argparse
import json
from collections import defaultdict
from importlib.util import find_spec
from pathlib import Path
from statistics import geometric_mean, median
from time import perf_counter
from typing import Any

from sage_posicert import (
    Counterexample,
    PFiniteSequence,
    Undecided,
    prove_log_convex,
    prove_positivity,
)
from sage_posicert.cli.batch import read_rows
from sage_posicert.runtime.files import decode
from sage_posicert.runtime.sagemath import QQ

from .ct import WARM_UP, time_ct
from .measure import checked, measured

Record = dict[str, Any]
LABELLED = 200  # terms
TASKS = ("derivation", "positivity", "eventual log-convexity")


def contradicts(task: str, result: Any, row: Record) -> bool:
    """Say whether the labels refute a result. They are silent about what happens after them."""
    end = row["start"] + LABELLED - 1
    if task == "derivation":
        terms = [QQ(x) for x in row["terms"]]
        return bool(result[row["start"] : row["start"] + len(terms)] != terms)
    if task == "positivity":
        index = result.index if isinstance(result, Counterexample) else None
        return bool((None if index is None or index > end else index) != row["first_negative"])
    if isinstance(result, Counterexample):
        return result.index < end and result.index > (row["last_not_log_convex"] or row["start"])
    least = (row["last_not_log_convex"] or row["start"]) + 1
    return bool(result.start < least or least < result.start <= end)


def run(task: str, row: Record, args: argparse.Namespace) -> Record:
    """Do one task, starting from the text."""

    def call() -> Any:
        end = perf_counter() + args.timeout
        u = PFiniteSequence(
            row["formula"], start=row["start"], timeout=args.timeout, progress=False
        )
        options = {"timeout": max(end - perf_counter(), 1e-3), "progress": False}
        if task == "positivity":
            return prove_positivity(u, **options)
        return u if task == "derivation" else prove_log_convex(u, eventually=True, **options)

    record = {"id": row["id"], "family": row["family"], "task": task}
    try:
        result, record["seconds"], _ = measured(call)
    except (ValueError, TimeoutError) as error:
        return record | {"reason": f"refused: {error}"}
    if isinstance(result, Undecided):
        return record | {"reason": result.reason}
    record |= {"wrong": contradicts(task, result, row), "false": isinstance(result, Counterexample)}
    if args.check and task != "derivation" and result:
        record |= checked(result)
    return record


def _times(values: list[float]) -> str:
    values = sorted(values) or [float("nan")]
    return " ".join(f"{1000 * values[round(q * (len(values) - 1))]:7.0f}" for q in (0.5, 0.9, 1))


def report(records: list[Record]) -> None:
    """Print the table, the undecided rows and the comparison."""
    groups: dict[tuple[str, str], list[Record]] = defaultdict(list)
    for r in records:
        groups[r["family"], r["task"]].append(r)
    print("Times in ms. Proving includes reading, deriving and verifying.")
    print(f"{'':31}{'decided':>9} {'false':>6} {'median':>7} {'90%':>7} {'max':>7}")
    for (family, task), rows in sorted(groups.items(), key=lambda item: item[0][0]):
        done = [r for r in rows if "reason" not in r]
        print(
            f"{family:8}{task:23}{f'{len(done)}/{len(rows)}':>9} "
            f"{sum(r['false'] for r in done):6} {_times([r['seconds'] for r in done])}"
        )
    if checks := [r["check"] for r in records if "check" in r]:
        print(f"{'stand-alone checker':31}{len(checks):9} {'':6} {_times(checks)}")
    wrong = [f"{r['id']} ({r.get('rejected', r['task'])})" for r in records if r.get("wrong")]
    print("wrong answers:", ", ".join(wrong) or "none")
    for r in (r for r in records if "reason" in r):
        print(f"undecided, {r['task']} of {r['id']}: {r['reason']}")
    tried = [r for r in records if "ct" in r]
    if both := [r for r in tried if r["ct"] is not None and "reason" not in r]:
        print(
            f"ore_algebra's ct: {sum(r['ct'] is not None for r in tried)} of {len(tried)} sums "
            f"(we: {sum('reason' not in r for r in tried)}), median "
            f"{1000 * median(r['ct'] for r in both):.0f} ms (we: "
            f"{1000 * median(r['seconds'] for r in both):.0f} ms); we are "
            f"{geometric_mean(r['ct'] / r['seconds'] for r in both):.1f} times faster"
        )


def _slice(text: str) -> slice:
    return slice(*(int(x) if x else None for x in text.split(":", 2)))


def main() -> int:
    """Run the benchmark. Fail if an answer is wrong."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--timeout", type=float, default=10)
    parser.add_argument("--slice", type=_slice, default=slice(None), help="of the rows, as in ::4")
    parser.add_argument("--family", help="only the rows of this family, such as sum or series")
    parser.add_argument("--check", action="store_true", help="run the stand-alone checker too")
    parser.add_argument("--records", type=Path, help="a JSON file for the measurements of each row")
    args = parser.parse_args()
    rows = []
    keys = {"id", "family", "formula", "start", "terms", "first_negative", "last_not_log_convex"}
    for row in read_rows(decode(args.corpus.read_bytes())):
        if not isinstance(row.problem, dict) or keys - set(row.problem):
            parser.error(f"line {row.line} is no JSON object with {', '.join(sorted(keys))}")
        rows += [row.problem] * (args.family in (None, row.problem["family"]))
    prove_log_convex(WARM_UP, eventually=True, progress=False)  # loads what is loaded on first use
    rows = rows[args.slice]
    results = [[run(task, row, args) for task in TASKS] for row in rows]
    for row, (derivation, *_) in zip(rows, results) if find_spec("ore_algebra") else ():
        if row["family"] == "sum":
            derivation |= time_ct(row, args.timeout)
    records = [r for found in results for r in found]
    report(records)
    if args.records:
        args.records.write_text(json.dumps(records))
    return int(any(r.get("wrong") for r in records))


if __name__ == "__main__":
    raise SystemExit(main())
