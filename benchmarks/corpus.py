"""
Measure the prover on a corpus: python -m benchmarks.corpus FILE.jsonl

A row has the arguments of PFiniteSequence, an "id", and perhaps "family", "shape", "first_negative"
and "first_zero". Where rec_sequences can be imported, it runs on a seeded sample of the rows.
With --against DIRECTORY, the checkout in it runs on each row too, in turn with this one.
"""

from __future__ import annotations

import argparse
import json
import random
import re
from collections import defaultdict
from importlib.util import find_spec
from pathlib import Path
from statistics import geometric_mean, median
from time import process_time
from typing import Any

from sage_posicert import (
    Counterexample,
    PositivityCertificate,
    Undecided,
    examples,
    prove_positivity,
)
from sage_posicert.cli.problems import read_rows
from sage_posicert.runtime.files import decode

from . import peer
from .measure import measured, resident
from .other import Checkout, sequence_in

Record = dict[str, Any]


def run_row(
    row: Record, args: argparse.Namespace, baseline: float, other: Checkout | None = None
) -> Record:
    """Read, prove and verify; then verify once more, from a copy that has computed no terms."""
    options = {"timeout": args.timeout, "strict": args.strict, "algorithm": args.algorithm}
    theirs, cpu = other and other.run(row, options), process_time()
    result, seconds, megabytes = measured(
        lambda: prove_positivity(sequence_in(row), progress=False, **options)
    )
    cpu = process_time() - cpu
    known = [row.get(key) for key in ("first_negative", "first_zero")[: 1 + args.strict]]
    first = min((k for k in known if k is not None), default=None)
    record = {
        "id": row.get("id"),
        "family": row.get("family", "all"),
        "shape": row.get("shape", "all"),
    }
    record |= {"seconds": seconds, "megabytes": megabytes - baseline, "false": first is not None}
    record |= {"cpu": cpu, "other": theirs}
    if isinstance(result, Undecided):
        return record | {"reason": result.reason}
    if isinstance(result, Counterexample):
        unlisted_zero = "first_zero" not in row and not result.value
        wrong = first is not None and (
            result.index > first if unlisted_zero else result.index != first
        )
        return record | {"index": int(result.index), "false": True, "wrong": bool(wrong)}
    text = result.to_json(
        args.save and args.save / f"{re.sub('[^A-Za-z0-9-]', '_', str(record['id']))}.json"
    )
    verified, check, _ = measured(PositivityCertificate.from_json(text).verify)
    return record | {
        "N": int(result.N),
        "verify": check,
        "wrong": first is not None or not verified,
    }


def _quantile(values: list[float], share: float) -> float:
    return sorted(values)[int(share * (len(values) - 1) + 0.5)] if values else float("nan")


def report(records: list[Record]) -> None:
    """Print the table, the undecided rows and the ratios."""
    groups: dict[tuple[str, str], list[Record]] = defaultdict(list)
    for r in records:
        for shape in ["false claims"] if r["false"] else dict.fromkeys([r["shape"], "all"]):
            groups[r["family"], shape].append(r)
    print(
        "Times in ms, as median / 90%. Proving includes reading and verifying. MB: above the start."
    )
    print(
        f"{'':28}{'decided':>9} {'prove':>14} {'verify':>14} {'N':>11} {'max s':>6} {'max MB':>7}"
    )
    for (family, shape), rows in sorted(groups.items()):
        decided = [r for r in rows if "reason" not in r]
        cells = []
        for key, unit, digits in (("seconds", 1000, 1), ("verify", 1000, 1), ("N", 1, 0)):
            values = [r[key] * unit for r in decided if key in r]
            cells.append(
                " / ".join(f"{_quantile(values, q):.{digits}f}" for q in (0.5, 0.9))
                if values
                else "-"
            )
        slowest, largest = (
            max((r["seconds"] for r in decided), default=0),
            max(r["megabytes"] for r in rows),
        )
        print(
            f"{family:9}{shape:19}{f'{len(decided)}/{len(rows)}':>9} {cells[0]:>14} {cells[1]:>14} "
            f"{cells[2]:>11} {slowest:6.1f} {largest:7.0f}"
        )
    Ns = [r["N"] for r in records if "N" in r]
    print(f"N <= 500 in {sum(N <= 500 for N in Ns)} of {len(Ns)} certificates")
    print("wrong answers:", [r["id"] for r in records if r.get("wrong")] or "none")
    largest = max(records, key=lambda r: r["megabytes"])
    print(f"peak memory: {largest['megabytes']:.0f} MB above the start, at {largest['id']}")
    reasons = defaultdict(list)
    for r in (r for r in records if "reason" in r):
        core = re.sub(r"^((after|for) [^,]*, )*|[:;(].*", "", r["reason"])
        reasons[re.sub(r"[0-9][0-9.e+-]*", "#", core)].append(str(r["id"]))
    for reason, ids in reasons.items():
        print(f"undecided, {reason}: {' '.join(ids)}")
    for (family, shape), rows in sorted(groups.items()):
        tried = [r for r in rows if "peer" in r]
        both = [r for r in tried if r["peer"] is not None and "reason" not in r]
        if both:
            print(
                f"rec_sequences, {family} {shape}: decided "
                f"{sum(r['peer'] is not None for r in tried)} of "
                f"{len(tried)} (we: {sum('reason' not in r for r in tried)}), median "
                f"{1000 * median(r['peer_seconds'] for r in both):.0f} ms; we are "
                f"{geometric_mean(r['peer_seconds'] / r['seconds'] for r in both):.1f} times "
                "faster; "
                f"disagreements: {sum(r['peer'] != ('N' in r) for r in both)}"
            )


def compare(records: list[Record]) -> None:
    """Print for each family the times on the rows that the other checkout decides."""
    for family in sorted({r["family"] for r in records}):
        rows = [r for r in records if r["family"] == family and r["other"]["decided"]]
        if not rows:
            continue
        lost = [str(r["id"]) for r in rows if "reason" in r]
        print(f"the other checkout decides {len(rows)} {family} rows; lost: {' '.join(lost) or 0}")
        for key, name in (("seconds", "wall time"), ("cpu", "CPU time")):
            ours, theirs = sum(r[key] for r in rows), sum(r["other"][key] for r in rows)
            print(f"  {name}: {theirs:.1f} s there, {ours:.1f} s here, {ours / theirs:.0%}")
        gain = geometric_mean(r["other"]["seconds"] / r["seconds"] for r in rows)
        print(f"  geometric mean of its time over ours: {gain:.2f}")


def plot(records: list[Record], path: Path) -> None:
    """Draw the share of the peer's sample that each program decides within a time."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 3.6), layout="tight")
    axes = figure.subplots()
    for family, color in zip(sorted({r["family"] for r in records}), ("#1f63a8", "#d1352b")):
        rows = [r for r in records if r["family"] == family and "peer" in r]
        ours = [r["seconds"] for r in rows if "reason" not in r]
        theirs = [r["peer_seconds"] for r in rows if r["peer"] is not None]
        for name, times, style in (("sage-posicert", ours, "-"), ("rec_sequences", theirs, "--")):
            shares = [100 * k / len(rows) for k in range(1, len(times) + 1)]
            xs, ys = [*sorted(times), 10], [*shares, *(shares[-1:] or [0])]
            axes.step(xs, ys, style, where="post", color=color, label=f"{name}, {family}")
    axes.set(xscale="log", xlabel="seconds", ylabel="rows decided (%)", ylim=(0, 102))
    axes.legend(fontsize="small", loc="center right")
    figure.savefig(path)


def main() -> int:
    """Run the benchmark. Fail if an answer is wrong."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--timeout", type=float, default=10)
    parser.add_argument("--strict", action="store_true")
    parser.add_argument("--algorithm")
    parser.add_argument("--peer-rows", type=int, default=100, help="for each family (default: 100)")
    parser.add_argument("--against", type=Path, help="another checkout, to be timed on each row")
    parser.add_argument("--family", help="run only the rows of this family")
    parser.add_argument("--save", type=Path, help="a directory for the certificates")
    parser.add_argument("--records", type=Path, help="a JSON file for the measurements of each row")
    parser.add_argument("--plot", type=Path, help="a picture of the comparison with the peer")
    args = parser.parse_args()
    rows = list(read_rows(decode(args.corpus.read_bytes())))
    for row in rows:
        if not isinstance(row.problem, dict):
            parser.error(f"line {row.line} is no JSON object")
    problems = [row.problem for row in rows if args.family in (None, row.problem.get("family"))]
    if not problems:
        parser.error("there is no row to run")
    if args.save:
        args.save.mkdir(parents=True, exist_ok=True)
    prove_positivity(examples.grz(5))  # loads what Sage loads on first use
    baseline = resident()
    try:
        other = args.against and Checkout(args.against)
    except (ValueError, ChildProcessError) as error:
        parser.error(str(error))
    records = [run_row(problem, args, baseline, other) for problem in problems]
    if other:
        other.close()
    for family in (
        sorted({r["family"] for r in records})
        if find_spec("rec_sequences") and not args.strict
        else ()
    ):
        pairs = [
            (p, r) for p, r in zip(problems, records) if r["family"] == family and not r["false"]
        ]
        for problem, record in random.Random(0).sample(pairs, min(args.peer_rows, len(pairs))):
            record["peer"], record["peer_seconds"] = peer.run(sequence_in(problem), args.timeout)
    report(records)
    if other:
        compare(records)
    if args.records:
        args.records.write_text(json.dumps(records))
    if args.plot:
        plot(records, args.plot)
    return int(any(r.get("wrong") for r in records))


if __name__ == "__main__":
    raise SystemExit(main())
