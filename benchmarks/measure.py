"""The time and the memory of one call."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from time import perf_counter
from typing import Any, NamedTuple

from sage_posicert import checker


class Cost(NamedTuple):
    """``megabytes`` is the peak of the process, on Linux; elsewhere it is zero."""

    value: Any
    seconds: float
    megabytes: float


def resident(field: str = "VmRSS") -> float:
    """Return the megabytes that this process holds."""
    with suppress(OSError):
        return (
            int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0]) / 1024
        )
    return 0.0


def measured(call: Callable[[], Any]) -> Cost:
    """Run ``call``."""
    with suppress(OSError):
        Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    began = perf_counter()
    value = call()
    return Cost(value, perf_counter() - began, resident("VmHWM"))


def checked(certificate: Any) -> dict[str, Any]:
    """Return for a record the seconds that the stand-alone checker takes, or why it rejects."""
    document = json.loads(certificate.to_json())
    try:
        return {"check": measured(lambda: checker.verify(document)).seconds}
    except (checker.Rejected, ValueError) as error:
        return {"wrong": True, "rejected": str(error)}
