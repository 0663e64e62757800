"""The options of the command ``posicert``."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from typing import Any, NoReturn

from .. import __version__
from ..reading.rows import CLAIMS
from ..runtime.escapes import escaped

_EXAMPLES = {
    "prove": """\
  posicert prove "a(n) = a(n-1) + a(n-2)" --init 0,1
  posicert prove "a(n) = Sum_{k=0..n} binomial(n,k)^3" --claim log-convex
  posicert prove --statement "b(n) < 2 for n >= 2" "b(n) = F(n+2)/F(n+1)" F="Fibonacci(n)"
  posicert prove --file problem.txt --json certificate.json --latex proof.tex --lean proof.lean
""",
    "verify": "  posicert verify certificate.json\n",
    "batch": "  posicert batch problems.jsonl --output results.jsonl --jobs 2\n",
    "checker": "  posicert checker > checker.py && python3 checker.py certificate.json\n",
}
_CODES = """\
exit codes: 0 proved or verified, 1 disproved or rejected, 2 bad input, 3 undecided, 4 a fault,
  5 settled only under the hypothesis of --growth"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(escaped(message))


def _seconds(text: str) -> float:
    if not float(text) >= 0:
        raise ValueError(text)
    return float(text)


def _count(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


_seconds.__name__, _count.__name__ = "time", "count"  # argparse puts these into its errors


def _described(text: str, examples: str) -> dict[str, Any]:
    layout, epilog = argparse.RawDescriptionHelpFormatter, f"examples:\n{examples}\n{_CODES}"
    return {"description": text, "epilog": epilog, "formatter_class": layout}


def _parser() -> argparse.ArgumentParser:
    purpose = "Prove inequalities for sequences given by linear recurrences, sums or series."
    parser = _Parser("posicert", **_described(purpose, "".join(_EXAMPLES.values())))
    parser.add_argument("--version", action="version", version=f"sage-posicert {__version__}")
    commands = parser.add_subparsers(required=True, dest="command")
    prove, verify, batch, _ = (
        commands.add_parser(name, help=text, **_described(text, _EXAMPLES[name]))
        for name, text in (
            ("prove", "decide one claim"),
            ("verify", "check a saved certificate"),
            ("batch", "decide a file of problems, and resume where an earlier run stopped"),
            ("checker", "print a checker for certificates that needs only Python"),
        )
    )
    add = prove.add_argument
    add("sequence", nargs="*", help="a recurrence or a formula; with --statement, any number")
    add("--file", help="read the sequence from this file, or a whole problem as a JSON object")
    add("--init", metavar="VALUES", help="such as 0,1; or the name of a b-file or a CSV file")
    add("--start", type=int, help="the index of the first value, or else of the claim")
    add("--valid-from", type=int, help="the first n at which the recurrence holds")
    add("--json", metavar="FILE", help="write the certificate")
    verify.add_argument("certificate", help="a file that --json or to_json() wrote")
    verify.add_argument("--timeout", type=_seconds, help="seconds (default: no limit)")
    for add in (prove.add_argument, verify.add_argument):
        add("--latex", metavar="FILE", help="write the proof, as a whole LaTeX document")
        add("--lean", metavar="FILE", help="write a proof that Lean 4 checks")
    add = batch.add_argument
    add("problems", help="one problem a line, as JSON or as text")
    add("--output", required=True, metavar="FILE", help="results are appended here")
    add("--jobs", type=_count, help="local processes (default: one for each core)")
    add("--scheduler", metavar="ADDRESS", help="use this Dask cluster")
    for add in (prove.add_argument, batch.add_argument):
        add("--claim", choices=CLAIMS, help="(default: positive)")
        add("--statement", metavar="TEXT", help="claim this inequality in the named sequences")
        add("--strict", action="store_true", help="claim > in place of >=")
        add("--eventually", action="store_true", help="find the index from which it holds")
        add("--growth", metavar="MU", help="assume that the terms are O(MU^n); or NAME=MU")
        add("--timeout", type=_seconds, default=60.0, help="seconds a problem (default: 60)")
        add("--algorithm", choices=["ibrahim-salvy"], help="use the method of the paper alone")
        add("--quiet", action="store_true", help="show no progress bar")
    return parser


def parse_arguments(words: Sequence[str]) -> argparse.Namespace:
    """Return the options. Values and formulas may begin with a minus sign, and stand anywhere."""
    joined: list[str] = []
    for word in words:
        if joined[-1:] in (["--init"], ["--statement"]):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    parser = _parser()
    args, rest = parser.parse_known_args(joined)
    options = [word for word in rest if word.startswith("--") or word.lstrip("-").isalpha()]
    if rest and (options or args.command != "prove"):
        parser.error(f"unrecognized arguments: {' '.join(options or rest)}")
    if getattr(args, "statement", None) is not None and (args.claim or args.strict):
        parser.error("--statement is the whole claim: leave out --claim and --strict")
    if "=" in (getattr(args, "growth", None) or ""):
        pairs = (pair.partition("=") for pair in args.growth.split(","))
        args.growth = {name.strip(): mu for name, _, mu in pairs}
    if rest:
        args.sequence += rest
    return args
