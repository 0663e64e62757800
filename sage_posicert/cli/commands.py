"""The command ``posicert``. Sage is loaded only by the commands that need it."""

from __future__ import annotations

import logging
import os
import re
import sys
import traceback
from argparse import Namespace
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

from ..reading.rows import fields_of, key_of
from ..runtime.escapes import escaped, shortened
from ..runtime.files import check_outputs, read_bytes, read_text, write_atomically
from ..runtime.parallel import Stopped
from .arguments import parse_arguments
from .batch import run_batch
from .bundle import one_file
from .problems import is_json, read_rows

PROVED, DISPROVED, BAD_INPUT, UNDECIDED, CRASHED, CONDITIONAL = range(6)
# A batch ends with the first of these that some row earns.
_CODES = {
    "error": BAD_INPUT,
    "undecided": UNDECIDED,
    "conditional": CONDITIONAL,
    "disproved": DISPROVED,
    "proved": PROVED,
}
_CONDITIONAL = "CONDITIONAL: the claim follows from the hypothesis on growth, which is not proved"
_NUMBERS = re.compile(r"[-+]?[0-9][-+0-9/,. ]*")
_PATH = re.compile(r"(?:~|\.{0,2}/|[A-Za-z]:\\).*|[^=]*\.[A-Za-z]{2,5}|[^\W\d][\w./-]*")


def _say(*lines: str) -> None:
    print(escaped("\n".join(lines)), flush=True)


def _note(message: str) -> None:
    print(f"posicert: {escaped(message)}", file=sys.stderr)


def _value_file(values: str | None) -> str | None:
    """Return the file that --init names, if any. One that is called "1" is not what 1 means."""
    if values is None or _NUMBERS.fullmatch(values):
        return None
    return values if os.path.exists(os.path.expanduser(values)) or _PATH.fullmatch(values) else None


def _file_fields(name: str) -> dict[str, Any]:
    text = read_text(name)
    if not is_json(text):
        return {"recurrence": text}
    rows = list(read_rows(text, lambda k, title: _note(f"line {k} is taken for a title: {title}")))
    for row in rows:
        if row.error:
            raise ValueError(f"{name}, line {row.line}: {row.error}")
    if len(rows) != 1:
        raise ValueError(f"{name} holds {len(rows)} problems: give one, or use posicert batch")
    if not isinstance(row := rows[0].problem, dict):
        return {"recurrence": row}
    fields = fields_of(row)
    if ignored := [shortened(word) for word in row if not key_of(word)]:
        _note(f"these keys are not read: {', '.join(ignored)}")
    return fields


def _fields(args: Namespace) -> dict[str, Any]:
    """Return the problem as a row. An option comes before the same key in the file."""
    if args.statement is None and bool(args.sequence) == (args.file is not None):
        raise ValueError("give either a recurrence or --file")
    if args.statement is None and len(args.sequence) > 1:
        raise ValueError("put the recurrence in quotes; for several sequences, give a --statement")
    for text in args.sequence:
        if re.fullmatch(r"[^=]*\.[A-Za-z]{2,5}", text) and os.path.isfile(text):
            raise ValueError(f"{text} is a file: give it as --file {text}")
    texts = list(args.sequence)
    fields = {"recurrence": texts.pop(0)} if texts and args.file is None else {}
    fields |= {} if args.file is None else _file_fields(args.file)
    if texts and "sequences" in fields:
        raise ValueError(f"{args.file} has sequences of its own: put the others there too")
    if args.statement is not None:
        fields = {key: x for key, x in fields.items() if key not in ("claim", "strict")}
    values = args.init
    if _value_file(values):
        values = read_text(values) + "\n"  # with that, "1 2" may be a line of a b-file
    given = {"initial_values": values, "start": args.start, "valid_from": args.valid_from}
    given |= {"claim": args.claim, "strict": args.strict or None}
    given |= {"eventually": args.eventually or None, "growth": args.growth}
    given |= {"statement": args.statement, "sequences": texts or None}
    return fields | {key: x for key, x in given.items() if x is not None}


def _export(certificate: Any, args: Namespace, saved_as: str | None) -> None:
    if args.latex:
        file = Path(saved_as or "certificate.json").name
        write_atomically(args.latex, certificate.latex_proof(standalone=True, file=file))
    if args.lean:
        try:
            write_atomically(args.lean, certificate.lean_proof())
        except (NotImplementedError, TimeoutError) as error:
            raise ValueError(f"the claim holds, but {args.lean} was not written: {error}") from None


def _prove(args: Namespace) -> int:
    fields = _fields(args)
    outputs = {"--json": args.json, "--latex": args.latex, "--lean": args.lean}
    check_outputs(outputs, {"--file": args.file, "--init": _value_file(args.init)})
    from ..api.problems import solve
    from ..api.results import PositivityCertificate
    from ..api.running import announcing
    from .answers import as_read, check_start, status_of

    def show(claim: Any) -> None:
        _say(*as_read(claim))
        if args.json:
            check_start(claim)

    with announcing(show):
        options = {"timeout": args.timeout, "algorithm": args.algorithm}
        result = solve(fields, progress=not args.quiet, **options)
    _say(repr(result))
    if isinstance(result, PositivityCertificate):
        if args.json:
            result.to_json(args.json)
        _export(result, args, args.json)
    elif any(outputs.values()):
        _note("there is no certificate, so no file was written")
    return _CODES[status_of(result)]


def _verify(args: Namespace) -> int:
    data = read_bytes(args.certificate)
    check_outputs({"--latex": args.latex, "--lean": args.lean}, {"the input": args.certificate})
    from ..api.results import PositivityCertificate
    from ..api.running import limited
    from ..api.wrappers import unwrap
    from ..render.text import problem

    def checked() -> PositivityCertificate | None:
        certificate = PositivityCertificate.from_json(data)
        _say(*problem(unwrap(certificate).claim))
        try:
            certificate.verify(raise_error=True)
        except ValueError as error:
            _say(f"REJECTED: {error}")
            return None
        return certificate

    try:
        certificate = limited(checked, args.timeout, True, "to verify the certificate")
    except TimeoutError as error:
        _say(f"UNDECIDED: {str(error).removesuffix(', or None')}")
        return UNDECIDED
    if certificate is None:
        return DISPROVED
    _say(_CONDITIONAL if certificate.conditional else "VERIFIED")
    _export(certificate, args, args.certificate)
    return CONDITIONAL if certificate.conditional else PROVED


def _cluster(address: str, stack: ExitStack) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise ValueError("--scheduler needs Dask: pip install distributed") from None
    logging.disable(logging.ERROR)  # Dask logs tracebacks for what we report in one line
    stack.callback(logging.disable, logging.NOTSET)
    try:
        client = stack.enter_context(Client(address, timeout=10))
    except (OSError, ValueError) as error:
        raise ValueError(f"no Dask scheduler answers at {address}: {error}") from None
    return client


def _batch(args: Namespace) -> int:
    options = {key: getattr(args, key) for key in ("strict", "eventually", "timeout", "algorithm")}
    options["claim"] = args.claim or ("positive" if args.statement is None else None)
    options |= {"statement": args.statement, "growth": args.growth}
    with ExitStack() as stack:
        executor = _cluster(args.scheduler, stack) if args.scheduler else None
        counts = run_batch(
            args.problems, args.output, options, executor, args.jobs, not args.quiet, _note
        )
    kinds = [kind for kind in reversed(_CODES) if counts[kind] or kind != "conditional"]
    _say(", ".join(f"{counts[kind]} {kind}" for kind in kinds))
    return next(code for kind, code in _CODES.items() if counts[kind])


def _checker(args: Namespace) -> int:
    sys.stdout.write(one_file())
    return PROVED


_COMMANDS = {"prove": _prove, "verify": _verify, "batch": _batch, "checker": _checker}


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit code."""
    with suppress(AttributeError):  # a name that the terminal's encoding lacks is no error
        sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    args = parse_arguments(sys.argv[1:] if arguments is None else arguments)
    try:
        return _COMMANDS[args.command](args)
    except (ValueError, TypeError, OSError, ImportError) as error:
        message = str(error)
        if isinstance(error, OSError) and error.filename is not None:
            message = f"{error.filename}: {error.strerror}"
        _note(f"error: {message}")
        return CRASHED if isinstance(error, Stopped) else BAD_INPUT
    except KeyboardInterrupt:
        return 130
    except Exception:  # Python's own exit code would read as "disproved"
        print(escaped(traceback.format_exc()), file=sys.stderr)
        return CRASHED
