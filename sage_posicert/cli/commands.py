"""The command ``posicert``. Sage is loaded only by the commands that need it."""

from __future__ import annotations

import argparse
import os
import sys
import traceback
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from .. import __version__
from ..runtime.files import decode, write_atomically
from .bundle import one_file

PROVED, DISPROVED, BAD_INPUT, UNDECIDED, CRASHED = 0, 1, 2, 3, 4
_CLAIMS = "positive nonzero increasing decreasing convex log-convex log-concave".split()
_EXAMPLES = {
    "prove": """\
  posicert prove "a(n) = a(n-1) + a(n-2)" --init 0,1
  posicert prove "(n+2)*a(n) = (2*n+1)*a(n-1) + 3*(n-1)*a(n-2)" --init 1,1 --claim log-convex
  posicert prove --file problem.txt --json certificate.json --latex proof.tex
""",
    "verify": "  posicert verify certificate.json\n",
    "batch": "  posicert batch problems.jsonl --output results.jsonl --jobs 2\n",
    "checker": "  posicert checker > checker.py && python3 checker.py certificate.json\n",
}
_CODES = "exit codes: 0 proved or verified, 1 disproved or rejected, 2 bad input, 3 undecided"


def _seconds(text: str) -> float:
    if not float(text) >= 0:
        raise ValueError(text)
    return float(text)


def _count(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


_seconds.__name__, _count.__name__ = "time", "count"  # argparse puts these into its errors


def _parser() -> argparse.ArgumentParser:
    def described(text: str, examples: str) -> dict[str, Any]:
        layout = argparse.RawDescriptionHelpFormatter
        return {
            "description": text,
            "epilog": f"examples:\n{examples}\n{_CODES}",
            "formatter_class": layout,
        }

    purpose = "Prove that a sequence given by a linear recurrence is positive."
    parser = argparse.ArgumentParser("posicert", **described(purpose, "".join(_EXAMPLES.values())))
    parser.add_argument("--version", action="version", version=f"sage-posicert {__version__}")
    commands = parser.add_subparsers(required=True, dest="command")
    prove, verify, batch, _ = (
        commands.add_parser(name, help=text, **described(text, _EXAMPLES[name]))
        for name, text in (
            ("prove", "decide a claim about one sequence"),
            ("verify", "check a saved certificate"),
            ("batch", "decide a file of problems, and resume where an earlier run stopped"),
            ("checker", "print a checker for certificates that needs only Python"),
        )
    )
    prove.add_argument("recurrence", nargs="?", help="as text; it may hold the initial values")
    prove.add_argument("--file", help="read the recurrence from this file")
    prove.add_argument(
        "--init", metavar="VALUES", help="such as 0,1; or the name of an OEIS b-file"
    )
    prove.add_argument("--start", type=int, help="the index of the first value (default: 0)")
    prove.add_argument("--valid-from", type=int, help="the first n at which the recurrence holds")
    prove.add_argument("--json", metavar="FILE", help="write the certificate")
    prove.add_argument("--latex", metavar="FILE", help="write the proof, as a whole document")
    verify.add_argument("certificate", help="a file that --json or to_json() wrote")
    batch.add_argument("problems", help="one problem a line, as JSON or as text")
    batch.add_argument("--output", required=True, metavar="FILE", help="results are appended here")
    batch.add_argument("--jobs", type=_count, help="local processes (default: one for each core)")
    batch.add_argument("--scheduler", metavar="ADDRESS", help="use this Dask cluster")
    for command in (prove, batch):
        command.add_argument("--claim", choices=_CLAIMS, default="positive")
        command.add_argument("--strict", action="store_true", help="claim > in place of >=")
        command.add_argument(
            "--eventually", action="store_true", help="find the index from which it holds"
        )
        command.add_argument(
            "--timeout", type=_seconds, default=60.0, help="seconds a problem (default: 60)"
        )
        command.add_argument(
            "--algorithm", choices=["ibrahim-salvy"], help="use the method of the paper alone"
        )
        command.add_argument("--quiet", action="store_true", help="show no progress bar")
    return parser


def _options(args: argparse.Namespace) -> dict[str, Any]:
    return {key: getattr(args, key) for key in ("strict", "eventually", "timeout", "algorithm")}


def _read(name: str) -> str:
    return decode(Path(name).expanduser().read_bytes())


def _problem(args: argparse.Namespace) -> dict[str, Any]:
    from .batch import DECODER

    if (args.recurrence is None) == (args.file is None):
        raise ValueError("give either a recurrence or --file")
    text = args.recurrence if args.file is None else _read(args.file)
    is_json = text.lstrip().startswith("{") and text.lstrip("{ \t\n").startswith('"')
    problem = DECODER.decode(text) if is_json else {"recurrence": text}
    values = args.init
    if values is not None and (os.path.isfile(values) or values.endswith(".txt")):
        # A file that happens to be called "1" is not what --init 1 means.
        values = values if values.lstrip("-").isdigit() else _read(values)
    given = {"initial_values": values, "start": args.start, "valid_from": args.valid_from}
    return {**problem, **{key: x for key, x in given.items() if x is not None}}


def _prove(args: argparse.Namespace) -> int:
    problem = _problem(args)
    names = [name for name in (args.file, args.json, args.latex) if name]
    if len({os.path.realpath(name) for name in names}) < len(names):
        raise ValueError("--file, --json and --latex must name different files")
    from ..api.many import read_problem
    from ..api.prove import prove_claim
    from ..api.results import Counterexample, Undecided
    from ..api.subjects import one_sequence

    result = prove_claim(
        args.claim,
        lambda: one_sequence(read_problem(problem)),
        progress=not args.quiet,
        **_options(args),
    )
    print(repr(result), flush=True)
    if isinstance(result, (Counterexample, Undecided)):
        if args.json or args.latex:
            print("posicert: there is no certificate, so no file was written", file=sys.stderr)
        return UNDECIDED if isinstance(result, Undecided) else DISPROVED
    if args.json:
        result.to_json(args.json)
    if args.latex:
        file = Path(args.json or "certificate.json").name
        write_atomically(args.latex, result.latex_proof(standalone=True, file=file))
    return PROVED


def _verify(args: argparse.Namespace) -> int:
    data = Path(args.certificate).expanduser().read_bytes()
    from ..api.results import PositivityCertificate
    from ..api.wrappers import unwrap
    from ..render.text import problem

    certificate = PositivityCertificate.from_json(data)
    print(*problem(unwrap(certificate).claim), sep="\n", flush=True)
    try:
        certificate.verify(raise_error=True)
    except ValueError as error:
        print(f"REJECTED: {error}")
        return DISPROVED
    print("VERIFIED")
    return PROVED


def _batch(args: argparse.Namespace) -> int:
    from .batch import run_batch

    with ExitStack() as stack:
        executor = None
        if args.scheduler:
            try:
                from distributed import Client
            except ImportError:
                raise ValueError("--scheduler needs Dask: pip install distributed") from None
            client = stack.enter_context(Client(args.scheduler, timeout=10))
            executor = client.get_executor(pure=False)
        options = {"claim": args.claim, **_options(args)}
        counts = run_batch(args.problems, args.output, options, executor, args.jobs, not args.quiet)
    codes = {"error": BAD_INPUT, "undecided": UNDECIDED, "disproved": DISPROVED, "proved": PROVED}
    print(", ".join(f"{counts[kind]} {kind}" for kind in reversed(codes)))
    return next(code for kind, code in codes.items() if counts[kind])


def _checker(args: argparse.Namespace) -> int:
    sys.stdout.write(one_file())
    return PROVED


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit code."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    if "--init" in words[:-1]:  # argparse would take -1,2 for an option
        k = words.index("--init")
        words[k : k + 2] = [f"--init={words[k + 1]}"]
    args = _parser().parse_args(words)
    try:
        return {"prove": _prove, "verify": _verify, "batch": _batch, "checker": _checker}[
            args.command
        ](args)
    except (ValueError, TypeError, OSError, ImportError) as error:
        named = isinstance(error, OSError) and error.filename
        message = (
            f"{error.filename}: {error.strerror}" if isinstance(error, OSError) and named else error
        )
        print(f"posicert: error: {message}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return 130
    except Exception:
        traceback.print_exc()  # Python's own exit code would read as "disproved"
        return CRASHED
