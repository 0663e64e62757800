"""Deciding a claim of any kind within a time limit, in this process or in a worker."""

from __future__ import annotations

import threading
from collections.abc import Callable
from contextlib import nullcontext
from math import inf
from time import time
from typing import Any

from ..kernel.results import Open, Outcome
from ..runtime import workers
from ..runtime.progress import showing_progress
from ..search.deciding import ALGORITHMS

_GRACE = 0.6  # seconds by which a worker may overrun before it is killed

# Makes from a claim an object with ``goal.status`` and ``run(seconds)``. It must pickle.
Prover = Callable[[Any], Any]


def read_timeout(timeout: Any) -> float:
    """Return the seconds that the user means."""
    try:
        seconds = inf if timeout is None else float(timeout)
    except (TypeError, ValueError):
        raise TypeError(f"timeout must be a number of seconds or None, not {timeout!r}") from None
    if not seconds >= 0:
        raise ValueError(f"timeout = {timeout} is no time: give seconds, or None for no limit")
    return seconds


def check_algorithm(algorithm: Any) -> None:
    """Raise unless the algorithm exists."""
    if algorithm not in ALGORITHMS:
        raise ValueError(f'unknown algorithm {algorithm!r}: choose None or "ibrahim-salvy"')


def decide(claim: Any, prover: Prover, seconds: float, progress: bool) -> Outcome:
    """Return the verified answer, or the reason why there is none."""
    if threading.current_thread() is threading.main_thread():
        return _decide(claim, prover, seconds, progress)
    # PARI runs only in a main thread, and only there can an alarm stop a library.
    try:
        outcome: Outcome = workers.call(
            _decide_until, (claim, prover, time() + seconds, progress), seconds + _GRACE
        )
    except ChildProcessError as error:
        return Open(claim, str(error))
    except TimeoutError:
        return Open(claim, f"the time limit of {seconds:g} s ran out in the worker process")
    return outcome


def _decide_until(claim: Any, prover: Prover, end: float, progress: bool) -> Outcome:
    return _decide(claim, prover, round(max(end - time(), 0), 1) if end < inf else inf, progress)


def _decide(claim: Any, prover: Prover, seconds: float, progress: bool) -> Outcome:
    attempt = prover(claim)
    with showing_progress(seconds, lambda: attempt.goal.status) if progress else nullcontext():
        outcome: Outcome = attempt.run(seconds)
    return outcome
