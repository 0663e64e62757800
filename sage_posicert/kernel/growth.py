"""Bounds on the growth of a sequence that come from its definition, not from its recurrence."""

from __future__ import annotations

from ..runtime.sagemath import QQ, Number
from .records import Record
from .recurrences import Recurrence


class Growth(Record):
    r"""The proof that `u_n = O(n!^\kappa \mu^n)`, for rationals `\kappa` and `\mu > 0`."""

    mu: Number
    kappa: Number = QQ(0)

    def check(self, u: Recurrence) -> None:
        """Reject unless the bound holds. If it uses the origin of ``u``, it checks that too."""
        raise NotImplementedError
