"""
How many inputs are read rightly.

``python -m benchmarks.reading --inputs inputs.jsonl --lines lines.jsonl``

A row of ``--inputs`` has Python code in ``setup`` and ``input``, which is run: use only a file that
you trust. A row of ``--lines`` has a ``line`` of the OEIS, which is read beside the terms of its
entry. Both have the ``start`` and the ``terms`` that must come out, and may have a ``kind``.
A line with no terms is *unchecked* if it is read, or lacks only initial values. It is
*contradicted* if the terms do not fit it, as when a recurrence holds only from a later index.
"""

from __future__ import annotations

import argparse
import json
import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any

from sage_posicert import PFiniteSequence
from sage_posicert.runtime.sagemath import QQ

Row = dict[str, Any]
OUTCOMES = ("right", "unchecked", "contradicted", "refused", "wrong")
_NEEDS_VALUES = re.compile(r"too few initial|not determine \w+\(|has a pole at|there is no term")
_SAGE = {
    "sage.calculus.var": ["var"],
    "sage.misc.functional": ["sqrt", "symbolic_sum", "symbolic_prod"],
    "sage.functions.other": ["binomial", "factorial", "floor"],
    "sage.symbolic.function_factory": ["function"],
}


def from_code(row: Row) -> PFiniteSequence:
    """Run a row, with the names of a Sage session."""
    names: dict[str, Any] = {"PFiniteSequence": PFiniteSequence, "QQ": QQ}
    with suppress(ImportError):
        names["sympy"] = import_module("sympy")
    for module, wanted in _SAGE.items():
        with suppress(ImportError):
            names |= {name: getattr(import_module(module), name) for name in wanted}
    names |= {"sum": names.get("symbolic_sum"), "product": names.get("symbolic_prod")}
    exec(row.get("setup", ""), names)
    u: PFiniteSequence = eval(row["input"], names)
    return u


def from_line(row: Row) -> PFiniteSequence:
    """Read a line beside the terms of its entry. Those that it does not need are checked."""
    return PFiniteSequence(row["line"], row.get("terms"), row.get("start"))


def outcome(read: Callable[[Row], PFiniteSequence], row: Row) -> tuple[str, str]:
    """Return one of the ``OUTCOMES``, and the reason."""
    try:
        u = read(row)
    except (TypeError, ValueError) as error:
        if "terms" not in row and _NEEDS_VALUES.search(str(error)):
            return "unchecked", ""
        return "contradicted" if "contradicts" in str(error) else "refused", str(error)
    if "terms" not in row:
        return "unchecked", ""
    start, terms = row["start"], [QQ(x) for x in row["terms"]]
    right = u.start == start and u[start : start + len(terms)] == terms
    return ("right", "") if right else ("wrong", repr(u))


def report(path: Path, read: Callable[[Row], PFiniteSequence], verbose: bool) -> int:
    """Print a table by kind, and return the number of rows that were misread."""
    counts: dict[str, Counter[str]] = {}
    total: Counter[str] = Counter()
    for row in map(json.loads, filter(str.strip, path.read_text("utf-8").splitlines())):
        result, reason = outcome(read, row)
        counts.setdefault(row.get("kind", "line"), Counter())[result] += 1
        total[result] += 1
        if result == "wrong" or (verbose and reason):
            print(f"{result} {row.get('id', '')}: {reason.splitlines()[0]}")
    print(f"{path.name:20}" + "".join(f"{word:>14}" for word in OUTCOMES))
    for kind, count in [*sorted(counts.items()), ("all", total)]:
        print(f"{kind:20}" + "".join(f"{count[word]:14}" for word in OUTCOMES))
    return total["wrong"]


def main() -> int:
    """Measure the files that the command line names."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--inputs", type=Path, help="rows of code")
    parser.add_argument("--lines", type=Path, help="rows with a line of the OEIS")
    parser.add_argument("--verbose", action="store_true", help="say why each row is not read")
    args = parser.parse_args()
    if not (args.inputs or args.lines):
        parser.error("give --inputs or --lines")
    files = ((args.inputs, from_code), (args.lines, from_line))
    return int(sum(report(path, read, args.verbose) for path, read in files if path) > 0)


if __name__ == "__main__":
    raise SystemExit(main())
