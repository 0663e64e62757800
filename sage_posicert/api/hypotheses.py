"""The user's hypothesis on growth: it enters the claim, and leaves it if no proof has used it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from ..kernel.records import Rejected
from ..kernel.recurrences import Recurrence
from ..kernel.results import Open, Outcome
from ..kernel.statements import Theorem
from ..reading.numbers import read_number
from ..runtime.deadline import OutOfTime, hard_limit
from ..runtime.messages import brief
from ..runtime.sagemath import QQ, Number
from .running import Prover, Reader


def is_conditional(claim: Any) -> bool:
    """Say whether the claim has a hypothesis on growth."""
    return any(getattr(u, "growth", None) is not None for u in getattr(claim, "sequences", ()))


def assuming(growth: Any, read: Reader, prover: Prover) -> tuple[Reader, Prover]:
    """Return the reader and the prover for the claim under that hypothesis, if there is one."""
    if growth is None:
        return read, prover
    return partial(_read, growth, read), partial(_Attempt, prover)


def _rate(growth: Any) -> Number:
    mu = read_number(growth, "growth")
    if mu.parent() is not QQ or mu <= 0:
        raise ValueError(
            f"growth = {brief(growth)} is no positive rational number: give mu with u(n) = O(mu^n)"
        )
    return mu


def _read(growth: Any, read: Reader) -> Any:
    claim = read()
    if not claim.sequences or not all(isinstance(u, Recurrence) for u in claim.sequences):
        raise ValueError("growth is a hypothesis on a scalar sequence without a parameter")
    names = getattr(claim, "names", None) or [u.name for u in claim.sequences]
    if not isinstance(growth, Mapping):
        if len(names) > 1:
            raise ValueError(
                f"there are the sequences {', '.join(names)}: say whose growth is meant, as in "
                f'{{"{names[0]}": {brief(growth)}}}'
            )
        growth = {names[0]: growth}
    for name in growth.keys() - set(names):
        raise ValueError(f"growth names {brief(name)}: choose from {', '.join(names)}")
    sequences = [
        replace(u, growth=_rate(growth[name])) if name in growth else u
        for u, name in zip(claim.sequences, names)
    ]
    return replace(claim, sequences=sequences)


class _Attempt:
    def __init__(self, prover: Prover, claim: Any) -> None:
        self.attempt = prover(claim)

    @property
    def goal(self) -> Any:
        return self.attempt.goal

    def run(self, seconds: float) -> Outcome:
        outcome: Any = self.attempt.run(seconds)
        if isinstance(outcome, Open):
            return outcome
        sequences = [replace(u, growth=None) for u in outcome.claim.sequences]
        key = "statement" if isinstance(outcome, Theorem) else "claim"
        plain = replace(outcome, **{key: replace(outcome.claim, sequences=sequences)})
        try:
            with hard_limit(seconds):
                plain.check()
        except (Rejected, OutOfTime):
            return outcome
        return plain
