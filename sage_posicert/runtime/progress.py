"""A progress bar that appears only once a call has run for a while."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import inf
from time import monotonic
from typing import Any

from .deadline import listening

DELAY = 2.0  # seconds before the bar appears


def new_bar(**options: Any) -> Any:
    """Return a tqdm bar for the terminal or the notebook."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # without ipywidgets a text bar will do
        from tqdm import auto, std

    # Debian's Sage comes with ipywidgets 6, whose bars tqdm can no longer draw.
    widgets = getattr(sys.modules.get("ipywidgets"), "__version__", "0")
    return (auto if int(widgets.split(".")[0]) >= 7 else std).tqdm(**options)


@contextmanager
def showing_progress(seconds: float, status: Callable[[], str]) -> Iterator[None]:
    """Show how much of the time limit has passed, and what ``status`` says."""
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
        bar.set_description_str(status())

    try:
        with listening(update):
            yield
    finally:
        if bar is not None:
            bar.close()
