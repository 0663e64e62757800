"""
Time limits.

Long loops call :func:`tick`, which raises once the innermost limit has passed. The outermost
limit also sets an alarm, which interrupts a single long call into a C library.
"""

from __future__ import annotations

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import inf
from time import monotonic

_GRACE = 0.2  # seconds by which the alarm follows the cooperative limit


class OutOfTime(BaseException):
    """The time limit has passed. Not an ``Exception``, so that no library swallows it."""


class _Clock(threading.local):
    end = inf
    listener: Callable[[], None] | None = None


_clock = _Clock()


def tick() -> None:
    """Raise :class:`OutOfTime` if the current limit has passed."""
    if monotonic() > _clock.end:
        raise OutOfTime
    if _clock.listener is not None:
        _clock.listener()


def remaining() -> float:
    """Return the seconds left under the current limit."""
    return _clock.end - monotonic()


@contextmanager
def listening(listener: Callable[[], None] | None) -> Iterator[None]:
    """Call ``listener`` at every :func:`tick`."""
    outer, _clock.listener = _clock.listener, listener
    try:
        yield
    finally:
        _clock.listener = outer


@contextmanager
def soft_limit(seconds: float) -> Iterator[None]:
    """Make :func:`tick` raise after ``seconds``, or earlier if an outer limit says so."""
    outer = _clock.end
    _clock.end = min(outer, monotonic() + seconds)
    try:
        yield
    finally:
        _clock.end = outer


@contextmanager
def hard_limit(seconds: float) -> Iterator[None]:
    """Like :func:`soft_limit`, backed in the main thread by an alarm; the caller's alarm is kept."""
    from cysignals.alarm import AlarmInterrupt
    from cysignals.pysignals import getossignal, setossignal, setsignal
    from cysignals.signals import python_check_interrupt

    pending = signal.getitimer(signal.ITIMER_REAL)
    usable = threading.current_thread() is threading.main_thread() and seconds < 1e8
    if not usable or 0 < pending[0] <= seconds + _GRACE:
        with soft_limit(seconds):
            yield
        return
    began = monotonic()
    handler, os_handler = signal.getsignal(signal.SIGALRM), getossignal(signal.SIGALRM)
    # Sage's handler for SIGHUP is its handler for SIGALRM, which a program may have replaced.
    replaced = callable(handler) and handler is not python_check_interrupt
    if replaced:
        setossignal(signal.SIGALRM, getossignal(signal.SIGHUP))
    try:
        try:
            # It repeats, in case a library swallows the first interrupt.
            signal.setitimer(signal.ITIMER_REAL, seconds + _GRACE, _GRACE)
            with soft_limit(seconds):
                yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
    except AlarmInterrupt:
        raise OutOfTime from None
    finally:
        if replaced:
            setsignal(signal.SIGALRM, handler, os_handler)
        if pending[0]:
            left = max(pending[0] - (monotonic() - began), 1e-3)
            signal.setitimer(signal.ITIMER_REAL, left, pending[1])
