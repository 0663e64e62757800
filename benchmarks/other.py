"""
Timing another checkout of the package, row by row, in a process of its own.

That process runs this file, which uses only what the first release offers.
"""

from __future__ import annotations

import json
import os
import subprocess
import sys
from pathlib import Path
from time import perf_counter, process_time
from typing import Any

import sage_posicert as package


class Checkout:
    """The package in ``directory``, under this Python."""

    def __init__(self, directory: Path) -> None:
        directory = directory.resolve()
        if not (directory / "sage_posicert" / "__init__.py").is_file():
            raise ValueError(f"{directory} holds no package sage_posicert")
        path = os.pathsep.join([str(directory), *filter(None, [os.environ.get("PYTHONPATH")])])
        self._process = subprocess.Popen(
            [sys.executable, __file__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            env={**os.environ, "PYTHONPATH": path},
        )
        if not Path(self._answer()).is_relative_to(directory):
            self.close()
            raise ValueError(f"another installation hides the package in {directory}")

    def _answer(self) -> Any:
        assert self._process.stdout is not None
        if not (line := self._process.stdout.readline()):
            raise ChildProcessError("the process of the other checkout has ended")
        return json.loads(line)

    def run(self, row: dict[str, Any], options: dict[str, Any]) -> dict[str, Any]:
        """Return whether it has ``decided`` the row, and its ``seconds`` and ``cpu`` seconds."""
        print(json.dumps([row, options]), file=self._process.stdin, flush=True)
        return dict(self._answer())

    def close(self) -> None:
        """Let the process end."""
        self._process.communicate()


def sequence_in(row: dict[str, Any]) -> Any:
    """Return the sequence of a row."""
    keys = ("initial_values", "start", "valid_from", "rhs")
    named = {key: row[key] for key in keys if row.get(key) is not None}
    return package.PFiniteSequence(row.get("coefficients", row.get("recurrence")), **named)


def _serve() -> None:
    package.prove_positivity(package.examples.grz(5))  # loads what Sage loads on first use
    print(json.dumps(str(Path(package.__file__).resolve())), flush=True)
    for line in sys.stdin:
        row, options = json.loads(line)
        began, cpu = perf_counter(), process_time()
        result = package.prove_positivity(sequence_in(row), progress=False, **options)
        times = {"seconds": perf_counter() - began, "cpu": process_time() - cpu}
        print(
            json.dumps({"decided": not isinstance(result, package.Undecided), **times}), flush=True
        )


if __name__ == "__main__":
    _serve()
