"""Bounds on the growth of a sequence that come from its definition, not from its recurrence."""

from __future__ import annotations

from ..runtime.sagemath import Number
from .records import Record
from .recurrences import Recurrence


class Growth(Record):
    """The proof that `u_n = O(\\mu^n)`, for a rational `\\mu > 0`."""

    mu: Number

    def check(self, u: Recurrence) -> None:
        """Reject unless the bound holds. If it uses the origin of ``u``, it checks that too."""
        raise NotImplementedError
