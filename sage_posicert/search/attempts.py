"""What all attempts at a claim share: the time limit, verification, and the words for giving up."""

from __future__ import annotations

from collections.abc import Generator
from typing import Any

from ..algebra.closure import TooSingular
from ..kernel.records import Rejected
from ..kernel.results import Open, Outcome
from ..runtime.deadline import OutOfTime, hard_limit
from .tails import Goal, Obstacle, completed, logger

Steps = Generator[int, None, Outcome]


class BaseAttempt:
    """
    The state of one call, which outlasts the time limit and so can say how far it got.

    The claim has a ``start`` and a ``variable``. A subclass gives :meth:`steps`, and keeps
    ``checked`` and ``obstacle`` up to date.
    """

    def __init__(self, claim: Any, goal: Goal) -> None:
        self.claim, self.goal = claim, goal
        self.checked: int = claim.start  # the claim holds before this index
        self.obstacle: Obstacle | None = None  # why the search for a proof has ended

    def steps(self) -> Steps:
        """Yield efforts as a strategy does. Return an unverified outcome, or raise an obstacle."""
        raise NotImplementedError

    def run(self, seconds: float) -> Outcome:
        """Return a verified result, or else say why there is none."""
        try:
            with hard_limit(seconds):
                return self._verified(completed(self.steps()))
        except (Obstacle, TooSingular) as error:
            return self.undecided(str(error))
        except OutOfTime:
            late = f"the time limit of {seconds:g} s ran out while trying {self.goal.status}"
            return self.undecided(str(self.obstacle or late))

    def _verified(self, result: Outcome) -> Outcome:
        if not isinstance(result, Open):
            self.goal.trying("to verify the result")
            try:
                result.check()
            except Rejected as error:
                logger.warning("the search gave a wrong proof: %s", error)
                return self.undecided(f"the proof that was found is faulty ({error})")
        return result

    def undecided(self, reason: str) -> Open:
        """Return the reason, with the range in which the claim is known to hold."""
        claim = self.claim
        if self.checked > claim.start:
            reason += f"; the claim holds for {claim.start} <= {claim.variable} < {self.checked}"
        return Open(claim, reason)
