"""What a long call is doing, and a progress bar that appears once it has run for a while."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from dataclasses import dataclass
from math import inf
from time import monotonic
from typing import Any

from .deadline import listening

DELAY = 2.0  # seconds before the bar appears


@dataclass
class Task:
    """A call of the user's. Its ``status`` completes the words "while trying"."""

    status: Callable[[], str]


_task: ContextVar[Task | None] = ContextVar("task", default=None)


def current_task() -> Task | None:
    """Return the call of the user's that this thread is serving."""
    return _task.get()


@contextmanager
def trying(status: str) -> Iterator[None]:
    """Name a step, such as "to find a recurrence for the sum", for the bar and for a time-out."""
    task = _task.get() or Task(str)
    outer, task.status = task.status, lambda: status
    try:
        yield
    except Exception:  # when time runs out, the status stays
        task.status = outer
        raise
    task.status = outer


@contextmanager
def working(seconds: float, progress: bool, status: str) -> Iterator[Task]:
    """Begin a task with that time limit, and with a bar if it is wanted and can be seen."""
    task = Task(lambda: status)
    token = _task.set(task)
    try:
        with _showing(seconds, task) if progress and _is_watched() else nullcontext():
            yield task
    finally:
        _task.reset(token)


def _is_watched() -> bool:
    """Say whether standard error is a terminal or a notebook, and not a file or a pipe."""
    stream = sys.stderr
    if type(stream).__module__.startswith("ipykernel."):
        return True
    return stream is not None and hasattr(stream, "isatty") and stream.isatty()


def new_bar(disable: bool = False, **options: Any) -> Any:
    """Return a tqdm bar for the terminal or the notebook."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # without ipywidgets a text bar will do
        from tqdm import auto, std

    # Debian's Sage comes with ipywidgets 6, whose bars tqdm can no longer draw.
    widgets = getattr(sys.modules.get("ipywidgets"), "__version__", "0")
    kind = (auto if int(widgets.split(".")[0]) >= 7 else std).tqdm
    return kind(disable=disable or not _is_watched(), **options)


@contextmanager
def _showing(seconds: float, task: Task) -> Iterator[None]:
    """Show how much of the time limit has passed, and the status."""
    began, bar = monotonic(), None
    due = began + DELAY

    def update() -> None:
        nonlocal bar, due
        if (now := monotonic()) < due:
            return
        due = now + 0.25
        if bar is None:
            share = "" if seconds == inf else " of {total:.0f} s |{bar}|"
            total = None if seconds == inf else seconds
            bar = new_bar(total=total, leave=False, bar_format="{n:.0f} s" + share + " {desc}")
        bar.n = min(now - began, seconds)
        bar.set_description_str(f"trying {task.status()}")

    try:
        with listening(update):
            yield
    finally:
        if bar is not None:
            bar.close()
