"""
Measure statements with a parameter: python -m benchmarks.parameters [research.jsonl]

The rows are those of the kind ``parameter`` in the file, or with no file those of
``parameter_problems.py``. Every proof also goes through the stand-alone checker.
"""

from __future__ import annotations

import argparse
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from sage_posicert import Counterexample, Undecided, prove_that
from sage_posicert.cli.batch import read_rows
from sage_posicert.runtime.files import decode

from .measure import checked, measured
from .parameter_problems import PROBLEMS

_KEYS = ("id", "statement", "sequences", "first_failure")


class Row(NamedTuple):
    """What became of one problem."""

    name: str
    outcome: str
    seconds: float
    checking: float = 0.0
    note: str = ""


def decide(problem: tuple[Any, ...], timeout: float) -> Row:
    """Decide a problem, and compare the answer with its label."""
    name, statement, sequences, failure = problem
    result, seconds, _ = measured(
        lambda: prove_that(statement, timeout=timeout, progress=False, **sequences)
    )
    if isinstance(result, Undecided):
        return Row(name, "undecided", seconds, note=result.reason)
    if isinstance(result, Counterexample):
        outcome = "refuted" if result.index == failure else "WRONG"
        return Row(name, outcome, seconds, note=f"at {result.index} and {result.point}")
    check = checked(result)
    if "rejected" in check:
        return Row(name, "REJECTED", seconds, note=check["rejected"])
    outcome = "proved" if failure is None else "WRONG"
    return Row(name, outcome, seconds, check["check"], f"{len(result.to_json()) / 1000:.0f} kB")


def main() -> int:
    """Run the benchmark. Fail if an answer contradicts its label, or a proof is rejected."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, nargs="?")
    parser.add_argument("--timeout", type=float, default=30, help="seconds a row (default: 30)")
    parser.add_argument("--only", default="", help="a part of the names of the rows to take")
    args = parser.parse_args()
    problems: list[tuple[Any, ...]] = list(PROBLEMS)
    if args.corpus:
        try:
            lines = [line.problem for line in read_rows(decode(args.corpus.read_bytes()))]
            problems = [tuple(x[key] for key in _KEYS) for x in lines if x["kind"] == "parameter"]
        except (OSError, ValueError, TypeError, KeyError) as error:
            parser.error(f"each line must be an object with kind, {', '.join(_KEYS)} ({error})")
    if not (problems := [problem for problem in problems if args.only in str(problem[0])]):
        parser.error("there is no such row")
    rows = []
    for problem in problems:
        rows.append(row := decide(problem, args.timeout))
        print(f"{row.name:40}{row.outcome:10}{row.seconds:7.2f} s  {row.note}", flush=True)
    decided = sum(row.outcome in ("proved", "refuted") for row in rows)
    faulty = sum(row.outcome.isupper() for row in rows)
    print(
        f"{decided} of {len(rows)} decided ({decided / len(rows):.0%}), {faulty} wrong or "
        f"rejected; median of all rows {median(row.seconds for row in rows):.2f} s; "
        f"the checker took at most {max(row.checking for row in rows):.2f} s"
    )
    return int(faulty > 0)


if __name__ == "__main__":
    raise SystemExit(main())
