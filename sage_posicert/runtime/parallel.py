"""Many calls at once, on any executor. Each runs in a process that can die or hang by itself."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack, closing, suppress
from queue import SimpleQueue
from typing import Any

from . import workers
from .clusters import cluster_of
from .progress import DELAY, new_bar

_GRACE = 5.0  # seconds beyond the time limit, for reading the input and writing the result
_TRIES = 3  # of a call that the executor loses, as Dask does when it restarts
_FAULTS = 8  # in a row, after which no worker is expected to start


class Stopped(OSError):
    """Some calls were not made, through no fault of their own."""


def cores() -> int:
    """Return the number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _isolated(call: Callable[..., Any], function: Any, args: Any, seconds: float) -> Any:
    try:
        return call(function, args, seconds + _GRACE, count_start=False)
    except (workers.CannotStart, ImportError):
        raise
    except Exception as error:
        return error


def _why(future: Future[Any]) -> str:
    if future.cancelled():
        return "the executor cancelled the work"
    error = future.exception()
    return str(error) if isinstance(error, workers.CannotStart) else f"{error!r:.300}"


def _cancel(futures: dict[Future[Any], int]) -> None:
    for future in futures:
        with suppress(Exception):  # the executor may be gone
            future.cancel()


def run_all(
    function: Callable[..., Any],
    arguments: Sequence[Sequence[Any]],
    seconds: float,
    executor: Executor | None,
    jobs: int | None,
    progress: bool,
) -> Iterator[tuple[int, Future[Any]]]:
    """
    Yield each position as its call ends. The future gives the value, or what the call raised.

    A call that the executor loses is made again. If that does not help, the calls that have begun
    are yielded, and then :class:`Stopped` is raised.
    """
    with ExitStack() as stack:
        call = workers.call
        if executor is None:
            executor = stack.enter_context(ThreadPoolExecutor(jobs or cores()))
            call = stack.enter_context(closing(workers.Pool())).call
        elif cluster := cluster_of(executor):
            executor = stack.enter_context(cluster)
        bar = stack.enter_context(new_bar(total=len(arguments), disable=not progress, delay=DELAY))
        futures: dict[Future[Any], int] = {}
        stack.callback(_cancel, futures)
        # as_completed() would wait for ever for a future that shutdown() has cancelled.
        ended: SimpleQueue[Future[Any]] = SimpleQueue()
        tries, waiting, failure = Counter[int](), list(range(len(arguments)))[::-1], ""
        faults = 0
        while futures or (waiting and not failure):
            while waiting and not failure:
                k = waiting.pop()
                try:
                    future = executor.submit(_isolated, call, function, arguments[k], seconds)
                except Exception as error:
                    failure = f"the executor takes no more work ({error})"
                else:
                    futures[future] = k
                    future.add_done_callback(ended.put)
            if not futures:
                break
            k = futures.pop(future := ended.get())
            if not future.cancelled() and future.exception() is None:
                faults = 0
                bar.update()
                yield k, future
            elif not failure:
                tries[k] += 1
                faults += not future.cancelled()
                waiting.append(k)
                if tries[k] == _TRIES or faults == _FAULTS:
                    failure = _why(future)
                    _cancel(futures)
        if failure:
            raise Stopped(failure)
