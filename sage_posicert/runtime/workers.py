"""
Calls in subprocesses, which can be stopped at any moment and from any thread.

A worker is a fresh interpreter, so the user's script is not imported again. It forks at once: the
child starts Sage and serves calls, and the parent only waits for our end of a pipe to close. Then
it kills the child. So no worker outlives this process, even one stuck in a C library.

This module does not load Sage in the calling process.
"""

from __future__ import annotations

import atexit
import os
import pickle
import signal
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib import import_module
from math import inf
from multiprocessing.connection import Connection, Pipe
from time import monotonic
from typing import Any
from weakref import WeakSet

_START_SECONDS = 300  # a worker that has not started Sage by then never will
_BOOT = f"import sys; sys.path[:] = sys.argv[2:]; from {__name__} import _guard; _guard()"


def _guard() -> None:
    """Fork the server, and kill it when standard input ends. Exit with its status."""
    descriptor = int(sys.argv[1])
    server = os.fork()
    if server == 0:
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.set_inheritable(descriptor, False)
        with suppress(EOFError, ConnectionError):
            _serve(Connection(descriptor))
        os._exit(0)
    os.close(descriptor)
    os.read(0, 1)
    os.kill(server, signal.SIGKILL)
    status = os.waitstatus_to_exitcode(os.waitpid(server, 0)[1])
    os._exit(status if status >= 0 else 128 - status)


def _serve(connection: Connection) -> None:
    import_module(".sagemath", __package__)
    connection.send_bytes(b"ready")
    while True:
        request = connection.recv_bytes()
        try:
            function, args = pickle.loads(request)
            reply = pickle.dumps((function(*args), None))
        except BaseException as error:
            reply = _failure(error)
        sys.stdout.flush()
        connection.send_bytes(reply)


def _failure(error: BaseException) -> bytes:
    trace = "".join(traceback.format_exception(error))
    try:
        reply = pickle.dumps((error, trace))
        pickle.loads(reply)
    except Exception:
        reply = pickle.dumps((RuntimeError(f"{type(error).__name__}: {error}"), trace))
    return reply


class CannotStart(ChildProcessError):
    """There is no worker. That says nothing about the call, which was never made."""


class _RemoteTraceback(Exception):
    """Shows, as the cause of an exception, where in the worker it was raised."""


class _Worker:
    def __init__(self) -> None:
        self.connection, theirs = Pipe()
        self.ready = False
        with theirs:
            self.guard = subprocess.Popen(
                [sys.executable, "-c", _BOOT, str(theirs.fileno()), *map(str, sys.path)],
                stdin=subprocess.PIPE,
                bufsize=0,
                pass_fds=[theirs.fileno()],
                env={"OMP_NUM_THREADS": "1", **os.environ},
                start_new_session=True,  # Ctrl-C is for the caller to handle
            )

    def receive(self, end: float) -> bytes:
        """Return the next message, or raise ``TimeoutError`` at the time ``end``."""
        while not self.connection.poll(min(max(end - monotonic(), 0), 3600)):
            if monotonic() >= end:
                raise TimeoutError("the time limit has passed")
        return self.connection.recv_bytes()

    def has_died(self) -> bool:
        """Say whether the worker ended while it had nothing to do."""
        return self.guard.poll() is not None or (self.ready and self.connection.poll())

    def kill(self) -> None:
        assert self.guard.stdin is not None
        with suppress(BrokenPipeError, ValueError):
            self.guard.stdin.write(b"!")
        if self.guard.wait() < 0:  # the guard itself was killed, and did not do its job
            with suppress(ProcessLookupError):
                os.killpg(self.guard.pid, signal.SIGKILL)

    def release(self) -> None:
        assert self.guard.stdin is not None
        self.guard.stdin.close()
        self.connection.close()


class Pool:
    """Workers that start on demand, one for each call in progress, and are used again."""

    def __init__(self) -> None:
        self._idle: list[_Worker] = []
        self._workers: set[_Worker] = set()
        self._lock = threading.Lock()
        self._closed = False
        _pools.add(self)

    def call(
        self,
        function: Callable[..., Any],
        args: Sequence[Any] = (),
        seconds: float | None = None,
        count_start: bool = True,
    ) -> Any:
        """
        Return ``function(*args)``, computed in a worker, or raise its exception.

        After ``seconds`` the worker is killed and ``TimeoutError`` is raised. The seconds include
        the start of a new worker, unless ``count_start`` is false. If the worker dies,
        ``ChildProcessError`` is raised; if it never got ready, that is a :class:`CannotStart`.
        """
        began, limit = monotonic(), inf if seconds is None else float(seconds)
        if getattr(function, "__module__", None) == "__main__":
            raise TypeError("a worker cannot import a function of __main__: move it to a module")
        request = pickle.dumps((function, tuple(args)))
        worker, reusable = self._take(), True
        try:
            if not worker.ready:
                # Running out of time here spares the worker, or short calls would never get one.
                worker.receive(began + (limit if count_start else _START_SECONDS))
                worker.ready = True
            end = (began if count_start else monotonic()) + limit
            reusable = False
            worker.connection.send_bytes(request)
            reply = worker.receive(end)
            reusable = True
        except (EOFError, ConnectionError):
            reusable = False
            worker.kill()
            status = worker.guard.returncode
            how = f"of signal {status - 128}" if status > 128 else f"with status {status}"
            if not worker.ready:
                raise CannotStart(f"a worker process could not start: it ended {how}") from None
            raise ChildProcessError(f"the worker process died {how}") from None
        except TimeoutError:
            if worker.ready or count_start:
                raise
            reusable = False
            raise CannotStart(f"a worker process did not start in {_START_SECONDS} s") from None
        finally:
            self._give_back(worker, reusable)
        value, trace = pickle.loads(reply)
        if trace is not None:
            raise value from _RemoteTraceback("\n" + trace)
        return value

    def _take(self) -> _Worker:
        while True:
            with self._lock:
                if self._closed:
                    raise CannotStart("the worker processes have been stopped")
                if not self._idle:
                    try:
                        worker = _Worker()
                    except OSError as error:
                        raise CannotStart(f"a worker process could not start: {error}") from None
                    self._workers.add(worker)
                    return worker
                worker = self._idle.pop()
            if not worker.has_died():
                return worker
            self._give_back(worker, False)

    def _give_back(self, worker: _Worker, reusable: bool) -> None:
        with self._lock:
            if reusable and not self._closed:
                self._idle.append(worker)
                return
            self._workers.discard(worker)
        worker.kill()
        worker.release()

    def close(self) -> None:
        """Kill the workers. Calls in progress raise ``ChildProcessError``."""
        with self._lock:
            self._closed = True
            workers, idle, self._idle = list(self._workers), self._idle, []
        for worker in workers:
            worker.kill()
        for worker in idle:
            self._give_back(worker, False)

    def _disown(self) -> None:
        """In a fork of this process, let go of the workers, which belong to the original."""
        for worker in self._workers:
            worker.release()
            worker.guard.poll()  # learns that it is not our child
        self._idle, self._workers, self._lock = [], set(), threading.Lock()


_pools: WeakSet[Pool] = WeakSet()
_shared = Pool()
atexit.register(_shared.close)


def _after_fork() -> None:
    for pool in _pools:
        pool._disown()


os.register_at_fork(after_in_child=_after_fork)


def call(
    function: Callable[..., Any],
    args: Sequence[Any] = (),
    seconds: float | None = None,
    count_start: bool = True,
) -> Any:
    """
    Do :meth:`Pool.call` in the pool that the whole process shares.

    EXAMPLES::

        sage: call(divmod, (17, 5), 60)
        (3, 2)
    """
    return _shared.call(function, args, seconds, count_start)
