"""Running Philipp Nuspl's rec_sequences on a sequence, in a process that can be stopped."""

from __future__ import annotations

import ctypes
import os
import signal
import subprocess
import warnings
from contextlib import suppress
from time import perf_counter
from typing import Any

from sage_posicert.api.wrappers import unwrap
from sage_posicert.runtime import workers


def _decide(
    coefficients: list[Any], values: list[Any], seconds: float
) -> tuple[bool | None, float]:
    from rec_sequences.CFiniteSequenceRing import CFiniteSequenceRing
    from rec_sequences.DFiniteSequenceRing import DFiniteSequenceRing

    warnings.simplefilter("ignore")
    constant = all(p.degree() < 1 for p in coefficients)
    R = coefficients[0].parent()
    ring = CFiniteSequenceRing(R.base_ring()) if constant else DFiniteSequenceRing(R)
    began = perf_counter()
    try:
        sequence = ring([p[0] for p in coefficients] if constant else coefficients, values)
        answer = bool(sequence.is_positive(bound=200, strict=False, time=int(seconds)))
    except Exception:  # that is how it gives up
        answer = None
    return answer, perf_counter() - began


def _end_strays() -> None:
    """Kill the QEPCAD processes that descend from this one: they outlive the time limit."""
    command = ["ps", "-e", "-o", "pid=,ppid=,comm="]
    listing = subprocess.run(command, capture_output=True, text=True).stdout
    rows = [line.split(maxsplit=2) for line in listing.splitlines()]
    parents = {int(pid): int(parent) for pid, parent, _ in rows}
    for pid in (int(pid) for pid, _, name in rows if name.startswith(("qepcad", "Singular"))):
        ancestor = pid
        while ancestor in parents and ancestor != os.getpid():
            ancestor = parents[ancestor]
        if ancestor == os.getpid():
            with suppress(ProcessLookupError, ChildProcessError):
                os.kill(pid, signal.SIGKILL)
                os.waitpid(pid, 0)


def run(u: Any, seconds: float) -> tuple[bool | None, float]:
    """
    Return the answer of the peer and its time, without that of starting and warming up.

    It takes homogeneous recurrences that start at 0, so it is given such a tail of ``u``.
    """
    from sage_posicert.algebra.shortening import homogeneous
    from sage_posicert.kernel.polynomials import shifted

    with suppress(AttributeError):
        ctypes.CDLL(None).prctl(36, 1)  # PR_SET_CHILD_SUBREAPER: its orphans become our children
    w = homogeneous(unwrap(u)) if unwrap(u).rhs else unwrap(u)
    first, n = w.regular_from, w.rhs.parent().gen()
    coefficients = [shifted(p, first) for p in w.coefficients]
    try:
        workers.call(_decide, ([-(n**0), -(n**0), n**0], [n[1], n[1]], seconds))
        arguments = (coefficients, w[first : first + w.order()], seconds)
        answer, time = workers.call(_decide, arguments, seconds + 1)
    except (TimeoutError, ChildProcessError):
        answer, time = None, seconds
    finally:
        _end_strays()
    return (answer if time <= seconds else None), time
