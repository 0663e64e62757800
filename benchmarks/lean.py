"""
Measure the Lean proofs on a corpus: python -m benchmarks.lean FILE.jsonl --rows 150

The rows are a seeded sample of those with no known negative term. Each is proved, exported, and
checked by Lean, which must also report that only the usual axioms are used. The variable
POSICERT_LEAN names the program, if it is not on the PATH.
"""

from __future__ import annotations

import argparse
import os
import random
import re
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from shutil import which
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import Any

from sage_posicert import PositivityCertificate, prove_positivity
from sage_posicert.api.many import read_problem
from sage_posicert.cli.batch import read_rows
from sage_posicert.runtime.files import decode

LEAN = os.environ.get("POSICERT_LEAN") or "lean"
AXIOMS = {"propext", "Classical.choice", "Quot.sound"}


@dataclass
class Row:
    """What became of one problem. It has a ``path`` if it was exported."""

    name: str
    outcome: str = "accepted"
    path: Path | None = None
    export: float = 0.0
    kilobytes: float = 0.0
    seconds: float = 0.0
    cpu: float = 0.0
    megabytes: float = 0.0


def export(problem: dict[str, Any], path: Path, args: argparse.Namespace) -> Row:
    """Prove a problem and write its proof."""
    name = str(problem.get("id"))
    result = prove_positivity(read_problem(problem), timeout=args.timeout, progress=False)
    if not isinstance(result, PositivityCertificate):
        return Row(name, "no certificate")
    began = perf_counter()
    try:
        text = result.lean_proof()
    except (NotImplementedError, TimeoutError) as error:
        return Row(name, str(error))
    path.write_text(text + "\n#print axioms claim\n", encoding="utf-8")
    return Row(name, path=path, export=perf_counter() - began, kilobytes=len(text.encode()) / 1000)


def check(row: Row, limit: int) -> None:
    """Run Lean on the proof of a row, for at most ``limit`` seconds of CPU."""
    limited = ["sh", "-c", f'ulimit -t {limit + 1}; exec "$@"', "sh"]
    began, command = perf_counter(), [*limited, LEAN, "--threads=1", str(row.path)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as process:
        assert process.stdout is not None
        output = process.stdout.read().decode(errors="replace")
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    row.cpu, row.megabytes = usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024
    row.seconds = perf_counter() - began
    axioms = re.fullmatch(r"'claim' depends on axioms: \[(.*)\]\s*", output, re.DOTALL)
    if row.cpu >= limit:
        row.outcome = f"not checked within {limit} s of CPU"
    elif process.returncode or not axioms or not set(re.split(r",\s*", axioms[1])) <= AXIOMS:
        row.outcome = "rejected"
    print(f"{row.name}: {row.outcome}, {row.cpu:.1f} s of CPU", file=sys.stderr, flush=True)


def report(rows: list[Row]) -> None:
    """Print the figures, and the rows that Lean did not accept."""
    accepted = [row for row in rows if row.outcome == "accepted"]
    exported, rejected = sum(bool(r.path) for r in rows), sum(r.outcome == "rejected" for r in rows)
    print(subprocess.run([LEAN, "--version"], capture_output=True, text=True).stdout.strip())
    print(
        f"{len(rows)} rows: {exported} exported, {len(accepted)} accepted "
        f"({len(accepted) / len(rows):.1%}), {rejected} rejected"
    )
    if accepted:
        print(f"{'of those accepted':24}{'median':>9}{'90%':>9}{'max':>9}")
        for label, key in (
            ("Lean, seconds", "seconds"),
            ("Lean, seconds of CPU", "cpu"),
            ("Lean, peak MB", "megabytes"),
            ("export, seconds", "export"),
            ("file, kB", "kilobytes"),
        ):
            values = sorted(getattr(row, key) for row in accepted)
            figures = median(values), values[round(0.9 * (len(values) - 1))], values[-1]
            print(f"{label:24}" + "".join(f"{x:9.2f}" for x in figures))
        slowest = sorted(accepted, key=lambda row: -row.cpu)[:5]
        print("most CPU:", ", ".join(f"{row.name} ({row.cpu:.0f} s)" for row in slowest))
    missed = defaultdict(list)
    for row in rows:
        if row.outcome != "accepted":
            missed[row.outcome].append(row.name)
    for outcome, names in missed.items():
        print(f"{outcome}: {' '.join(names)}")


def main() -> int:
    """Run the benchmark. Fail if Lean rejects a proof."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--rows", type=int, default=150, help="size of the sample (default: 150)")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=1, help="Lean processes at a time (default: 1)")
    parser.add_argument("--timeout", type=float, default=10, help="seconds to find a certificate")
    parser.add_argument("--limit", type=int, default=60, help="seconds of CPU to check it")
    parser.add_argument("--save", type=Path, help="a directory in which to keep the proofs")
    args = parser.parse_args()
    if not which(LEAN):
        parser.error(f"{LEAN} was not found: conda-forge has it, as lean4")
    problems = []
    for line in read_rows(decode(args.corpus.read_bytes())):
        if not isinstance(line.problem, dict):
            parser.error(f"line {line.line} is no JSON object")
        if line.problem.get("first_negative") is None:
            problems.append(line.problem)
    if min(args.rows, args.jobs, len(problems)) < 1:
        parser.error("there must be at least one row and one job")
    sample = random.Random(args.seed).sample(problems, min(args.rows, len(problems)))
    with TemporaryDirectory() as scratch:
        folder = args.save or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        rows = []
        for k, problem in enumerate(sample):
            stem = re.sub("[^A-Za-z0-9-]", "_", str(problem.get("id")))
            rows.append(export(problem, folder / f"{k}-{stem}.lean", args))
        with ThreadPoolExecutor(args.jobs) as pool:
            list(pool.map(lambda row: check(row, args.limit), [r for r in rows if r.path]))
    report(rows)
    return int(any(row.outcome == "rejected" for row in rows))


if __name__ == "__main__":
    raise SystemExit(main())
