"""
Measure prove_that and log-convexity: python -m benchmarks.statements FILE.jsonl

A row with a "statement" has its "sequences", a "kind" and the "first_failure" or null. Any other
row is a recurrence. If that has polynomial coefficients and an order of 2 or more, and its terms
200 to 400 are log-convex or log-concave, the claim is that they stay so, from the least index.
"""

from __future__ import annotations

import argparse
import json
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from sage_posicert import (
    Counterexample,
    PFiniteSequence,
    Undecided,
    prove_log_concave,
    prove_log_convex,
    prove_that,
)

from .measure import checked, measured, resident

Record = dict[str, Any]
Task = tuple[str, Callable[..., Any], Callable[[Any], bool]]  # a kind, a call, and a test of it
TERMS = 400


def _sequence(row: Record) -> PFiniteSequence:
    keys = ("start", "valid_from", "rhs")
    given = {key: row[key] for key in keys if key in row}
    return PFiniteSequence(row["coefficients"], row["initial_values"], **given)


def task_of(row: Record) -> Task | None:
    """Return what the row asks, if anything."""
    if "statement" in row:

        def agrees(result: Any) -> bool:
            index = result.index if isinstance(result, Counterexample) else None
            return bool(index == row["first_failure"])

        return row["kind"], partial(prove_that, row["statement"], **row["sequences"]), agrees
    if len(row["coefficients"]) < 3 or all(len(p) < 2 for p in row["coefficients"]):
        return None
    u = _sequence(row)
    terms = u[u.start : u.start + TERMS]
    signs = [(a * c - b * b).sign() for a, b, c in zip(terms, terms[1:], terms[2:])]
    for wrong, prove in ((-1, prove_log_convex), (1, prove_log_concave)):
        if wrong not in signs[TERMS // 2 :]:
            least = u.start + 1 + max((i + 1 for i, s in enumerate(signs) if s == wrong), default=0)

            def call(prove: Any = prove, **options: Any) -> Any:
                return prove(_sequence(row), eventually=True, **options)

            def fits(result: Any, least: int = least) -> bool:
                late = u.start + TERMS - 1
                return bool(not result or result.start == least or result.start >= late)

            return "log-convex or -concave", call, fits
    return None


def run(row: Record, task: Task, args: argparse.Namespace) -> Record:
    """Decide one row."""
    kind, call, agrees = task
    seconds = args.timeout or (30 if "statement" in row else 10)
    result, *cost = measured(lambda: call(timeout=seconds, progress=False))
    record = {"id": row["id"], "kind": kind, "seconds": cost[0], "megabytes": cost[1]}
    if isinstance(result, Undecided):
        return record | {"reason": result.reason}
    record |= {"wrong": not agrees(result), "false": not result}
    if args.check and result:
        record |= checked(result)
    return record


def _times(values: list[float]) -> str:
    values = sorted(values) or [float("nan")]
    return " ".join(f"{values[round(q * (len(values) - 1))]:7.2f}" for q in (0.5, 0.9, 1))


def report(records: list[Record], baseline: float) -> None:
    """Print the table and the undecided rows."""
    groups: dict[str, list[Record]] = defaultdict(list)
    for r in records:
        groups[r["kind"]].append(r)
    print("Times in seconds, over the decided rows. Memory is the peak above that at the start.")
    print(f"{'':23}{'decided':>9} {'false':>6} {'median':>7} {'90%':>7} {'max':>7} {'MB':>5}")
    for kind, rows in groups.items():
        done = [r for r in rows if "reason" not in r]
        print(
            f"{kind:23}{f'{len(done)}/{len(rows)}':>9} {sum(r['false'] for r in done):6} "
            f"{_times([r['seconds'] for r in done])} "
            f"{max(r['megabytes'] for r in rows) - baseline:5.0f}"
        )
    if checks := [r["check"] for r in records if "check" in r]:
        print(f"{'stand-alone checker':23}{len(checks):9} {'':6} {_times(checks)}")
    wrong = [f"{r['id']} {r.get('rejected', '')}".strip() for r in records if r.get("wrong")]
    print("wrong answers:", ", ".join(wrong) or "none")
    for r in (r for r in records if "reason" in r):
        print(f"undecided, {r['id']}: {r['reason']}")


def main() -> int:
    """Run the benchmark. Fail if an answer is wrong."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--timeout", type=float, help="by default 30, and 10 for a recurrence")
    parser.add_argument("--check", action="store_true", help="run the stand-alone checker too")
    parser.add_argument("--records", type=Path, help="a JSON file for the measurements of each row")
    args = parser.parse_args()
    lines = args.corpus.read_text(encoding="utf-8-sig").splitlines()
    rows = [json.loads(line) for line in lines if line.strip()]
    prove_that("a(n)^(1/n) < 2 for n >= 1", a="a(n) = n + 1/2")  # loads what is loaded on first use
    baseline = resident()
    records = [run(row, task, args) for row in rows if (task := task_of(row))]
    report(records, baseline)
    if args.records:
        args.records.write_text(json.dumps(records))
    return int(any(r.get("wrong") for r in records))


if __name__ == "__main__":
    raise SystemExit(main())
