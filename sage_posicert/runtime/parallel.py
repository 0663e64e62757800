"""Many calls at once, on any executor. Each runs in a process that can die or hang by itself."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor, as_completed
from contextlib import ExitStack, closing
from typing import Any

from . import workers
from .progress import DELAY, new_bar

_GRACE = 5.0  # seconds beyond the time limit, for reading the input and writing the result


def _isolated(call: Callable[..., Any], function: Any, args: Any, seconds: float) -> Any:
    try:
        return call(function, args, seconds + _GRACE, count_start=False)
    except Exception as error:
        return error


def run_all(
    function: Callable[..., Any],
    arguments: Sequence[Sequence[Any]],
    seconds: float,
    executor: Executor | None,
    jobs: int | None,
    progress: bool,
) -> Iterator[tuple[int, Future[Any]]]:
    """Yield each position as its call ends. The future gives the value, or what the call raised."""
    with ExitStack() as stack:
        call = workers.call
        if executor is None:
            executor = stack.enter_context(ThreadPoolExecutor(jobs or os.cpu_count()))
            call = stack.enter_context(closing(workers.Pool())).call
        bar = stack.enter_context(new_bar(total=len(arguments), disable=not progress, delay=DELAY))
        futures: dict[Future[Any], int] = {}
        stack.callback(lambda: [future.cancel() for future in futures])
        for k, args in enumerate(arguments):
            futures[executor.submit(_isolated, call, function, args, seconds)] = k
        for future in as_completed(list(futures)):
            bar.update()
            yield futures.pop(future), future
