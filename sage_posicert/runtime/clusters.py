"""
A Dask cluster as an executor whose futures always end.

Dask's own leaves a future pending for ever if the cluster restarts while its result is fetched.
"""

from __future__ import annotations

import threading
from collections.abc import Callable
from concurrent.futures import CancelledError, Executor, Future, InvalidStateError
from contextlib import suppress
from typing import Any

_PAUSE = 0.05  # seconds between two looks at the tasks
_FETCHING = 30  # seconds for a finished result to arrive


class Cluster(Executor):
    """Submits to a Dask client. A task that the cluster loses gives a cancelled future."""

    def __init__(self, client: Any, options: dict[str, Any]) -> None:
        self._client, self._options = client, options | {"pure": False}
        self._tasks: dict[Future[Any], Any] = {}
        self._closed = threading.Event()
        threading.Thread(target=self._watch, daemon=True).start()

    def submit(self, function: Callable[..., Any], /, *args: Any, **named: Any) -> Future[Any]:
        future: Future[Any] = Future()
        if self._client.status != "running":
            raise RuntimeError("the Dask client has no connection to its scheduler")
        self._tasks[future] = self._client.submit(function, *args, **named, **self._options)
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._closed.set()
        self._tasks.clear()  # Dask drops a task that nobody holds

    def _watch(self) -> None:
        while not self._closed.wait(_PAUSE):
            for future in list(self._tasks):
                with suppress(KeyError, InvalidStateError):
                    self._look(future)

    def _look(self, future: Future[Any]) -> None:
        if future.cancelled() or self._client.status != "running":
            future.cancel()
            del self._tasks[future]
        elif self._tasks[future].done():
            try:
                value = self._tasks.pop(future).result(timeout=_FETCHING)
            except CancelledError:
                future.cancel()
            except BaseException as error:
                future.set_exception(error)
            else:
                future.set_result(value)


def cluster_of(executor: Any) -> Cluster | None:
    """Return the cluster behind a Dask client or its executor; ``None`` for anything else."""
    if not type(executor).__module__.startswith("distributed."):
        return None
    return Cluster(getattr(executor, "_client", executor), getattr(executor, "_kwargs", {}))
