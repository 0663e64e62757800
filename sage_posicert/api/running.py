"""Reading, deriving and deciding under one time limit, in this process or in a worker."""

from __future__ import annotations

import pickle
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from math import inf
from time import time
from typing import Any, TypeVar

from ..kernel.claims import Claim
from ..kernel.results import Open, Outcome
from ..runtime import workers
from ..runtime.deadline import OutOfTime, hard_limit, soft_limit
from ..runtime.progress import Task, current_task, working
from ..search.deciding import ALGORITHMS

_GRACE = 0.6  # seconds by which a worker may overrun before it is killed
_LEAST_READING = 1.0  # seconds that reading gets under any limit, so that bad input is an error
_READING = "to read the problem"

Reader = Callable[[], Any]  # returns a claim of any kind
# Makes from a claim an object with ``goal.status`` and ``run(seconds)``. It must pickle.
Prover = Callable[[Any], Any]
_T = TypeVar("_T")


_listener: ContextVar[Callable[[Any], None] | None] = ContextVar("listener", default=None)


@contextmanager
def announcing(listener: Callable[[Any], None]) -> Iterator[None]:
    """Give ``listener`` each claim that this process reads, before the search begins."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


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
    if not isinstance(algorithm, (str, type(None))) or algorithm not in ALGORITHMS:
        raise ValueError(f'unknown algorithm {algorithm!r}: choose None or "ibrahim-salvy"')


def limited(
    work: Callable[[], _T],
    timeout: Any,
    progress: bool,
    status: str = _READING,
    brief: bool = False,
) -> _T:
    """
    Return ``work()``, or raise a ``TimeoutError``.

    As a part of a larger task, the work has the limit and the progress bar of that task instead.
    If it is ``brief``, with no long call into a library, no alarm is set.
    """
    seconds = read_timeout(timeout)
    if current_task() is not None:
        return work()
    with working(seconds, progress, status) as task:
        try:
            with (soft_limit if brief else hard_limit)(seconds):
                return work()
        except OutOfTime:
            raise TimeoutError(f"{_late(seconds, task)}: give a larger timeout, or None") from None


def read_and_decide(read: Reader, prover: Prover, seconds: float, progress: bool) -> Outcome:
    """
    Return the verified answer to the claim ``read()``, or the reason why there is none.

    What ``read`` raises is raised. If time runs out before it returns, the answer has no claim.
    """
    end = time() + seconds
    if threading.current_thread() is threading.main_thread():
        return _run(read, prover, seconds, progress, end)
    claim = None
    try:
        pickle.dumps(read)
    except Exception:  # the input cannot travel, but its claim can
        try:
            claim = limited(read, max(seconds, _LEAST_READING), progress)
        except TimeoutError as error:
            return Open(None, str(error))
    if claim is None:
        return _in_worker(None, read, prover, seconds, progress, end)
    return _in_worker(claim, partial(_same, claim), prover, seconds, progress, end)


def decide(claim: Any, prover: Prover, seconds: float, progress: bool) -> Outcome:
    """Return the verified answer, or the reason why there is none."""
    arguments = partial(_same, claim), prover, seconds, progress, time() + seconds
    if threading.current_thread() is threading.main_thread():
        return _run(*arguments)
    return _in_worker(claim, *arguments)


def _same(claim: Any) -> Any:
    return claim


def _late(seconds: float, task: Task) -> str:
    return f"the time limit of {seconds:g} s ran out while trying {task.status()}"


def _in_worker(
    claim: Any, read: Reader, prover: Prover, seconds: float, progress: bool, end: float
) -> Outcome:
    """PARI runs only in a main thread, and only there can an alarm stop a library."""
    left = max(end - time(), _LEAST_READING if claim is None else 0) + _GRACE
    try:
        outcome: Outcome = workers.call(_run, (read, prover, seconds, progress, end), left)
    except ChildProcessError as error:
        return Open(claim, str(error))
    except TimeoutError:
        return Open(claim, f"the time limit of {seconds:g} s ran out in the worker process")
    return outcome


def _run(read: Reader, prover: Prover, seconds: float, progress: bool, end: float) -> Outcome:
    claim = None
    with working(seconds, progress, _READING) as task:
        try:
            at_hand = getattr(read, "func", None) is _same and isinstance(read(), Claim)
            with (soft_limit if at_hand else hard_limit)(max(end - time(), _LEAST_READING)):
                claim = read()
                attempt = prover(claim)
            if listener := _listener.get():
                listener(claim)
            task.status = lambda: attempt.goal.status
            with soft_limit(end - time()):
                outcome: Outcome = attempt.run(seconds)
        except OutOfTime:
            return Open(claim, _late(seconds, task))
    return outcome
