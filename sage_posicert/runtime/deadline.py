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
from functools import cache
from math import inf
from time import monotonic
from types import FrameType
from typing import Any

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


@cache
def _sage_handler() -> Any:
    """Return the handler of cysignals, which alone can jump out of a C library."""
    from cysignals.pysignals import getossignal, setossignal, setsignal
    from cysignals.signals import init_cysignals

    # Only starting cysignals again reveals it for sure, and that overwrites all these.
    names = "SIGHUP SIGINT SIGALRM SIGQUIT SIGILL SIGABRT SIGFPE SIGBUS SIGSEGV".split()
    before = {number: getossignal(number) for number in (getattr(signal, name) for name in names)}
    on_interrupt = signal.getsignal(signal.SIGINT)
    init_cysignals()
    handler = getossignal(signal.SIGALRM)
    setsignal(signal.SIGINT, on_interrupt, before[signal.SIGINT])
    for number, action in before.items():
        setossignal(number, action)
    return handler


def _is_cleaning_up(frame: FrameType | None) -> bool:
    """Say whether an alarm here could leave the timer running or the handlers changed."""
    while frame is not None and frame.f_globals.get("__name__") in ("signal", "enum"):
        frame = frame.f_back
    return frame is not None and frame.f_globals.get("__name__") in (__name__, "contextlib")


@contextmanager
def _sage_signals() -> Iterator[None]:
    """
    Have cysignals handle the alarm, whatever handlers the program has set since Sage started.

    In Python code cysignals delivers an alarm through Python's handler for Ctrl-C. Jupyter's Python
    kernel replaces that before every cell, and the alarm would then look like Ctrl-C.
    """
    from cysignals.pysignals import getossignal, setossignal, setsignal
    from cysignals.signals import AlarmInterrupt, python_check_interrupt

    ours = _sage_handler()
    theirs, their_action = signal.getsignal(signal.SIGINT), getossignal(signal.SIGINT)

    def on_interrupt(number: int, frame: FrameType | None) -> None:
        try:
            python_check_interrupt(number, frame)
        except AlarmInterrupt:
            if _is_cleaning_up(frame):
                return  # it rings again if the work is not over
            raise
        if callable(theirs):
            theirs(number, frame)

    their_alarm = setossignal(signal.SIGALRM, ours)
    try:
        # Python's default handler means what ours does, but cannot stop a C library.
        action = ours if theirs is signal.default_int_handler else their_action
        setsignal(signal.SIGINT, on_interrupt, action)
        yield
    finally:
        setsignal(signal.SIGINT, theirs, their_action)
        setossignal(signal.SIGALRM, their_alarm)


@contextmanager
def hard_limit(seconds: float) -> Iterator[None]:
    """
    Like :func:`soft_limit`, and backed in the main thread by an alarm.

    An alarm that the caller has set still rings on time. If it is due first, none is set here.
    """
    from cysignals.signals import AlarmInterrupt

    seconds, began, outer = max(min(float(seconds), remaining()), 0), monotonic(), _clock.end
    due, interval = signal.getitimer(signal.ITIMER_REAL)
    usable = threading.current_thread() is threading.main_thread() and seconds < 1e8
    if not usable or 0 < due <= seconds + _GRACE:
        with soft_limit(seconds):
            yield
        return
    try:
        with _sage_signals():
            try:
                # It repeats, in case a library swallows the first interrupt.
                signal.setitimer(signal.ITIMER_REAL, seconds + _GRACE, _GRACE)
                _clock.end = min(outer, began + seconds)
                yield
            finally:
                signal.setitimer(signal.ITIMER_REAL, 0)
    except AlarmInterrupt:
        raise OutOfTime from None
    except SystemError:  # cypari2's, if the alarm makes Python free a PARI object
        if monotonic() < began + seconds:
            raise
        raise OutOfTime from None
    finally:
        left = max(due - (monotonic() - began), 1e-3) if due else 0
        signal.setitimer(signal.ITIMER_REAL, left, interval)
        _clock.end = outer
