"""Deciding one claim: the search for a proof and the scan for a counterexample take turns."""

from __future__ import annotations

from dataclasses import replace
from time import monotonic

from ..algebra.closure import TooSingular, sequence_of
from ..kernel.claims import Claim
from ..kernel.fields import sign
from ..kernel.records import Rejected
from ..kernel.recurrences import Recurrence
from ..kernel.results import Certificate, Open, Outcome, Refutation
from ..kernel.sources import Source
from ..runtime.deadline import OutOfTime, hard_limit, remaining
from . import paper, strategy
from .tails import Goal, Obstacle, Search, Tail, logger

ALGORITHMS = {None: strategy.search, "ibrahim-salvy": paper.search}
_FIRST_LOOK = 16  # terms that are looked at before any search
_SCAN_SHARE = 0.25  # of the time of the search, for the scan
_LAST_LOOK = 2**15, 2.0  # terms and seconds of scanning once the search has given up


def _advance(search: Search) -> None:
    """Make one more attempt. If its floating point breaks down, the scan can still go on."""
    try:
        next(search)
    except TooSingular as error:
        raise Obstacle(str(error)) from None
    except (ArithmeticError, ValueError) as error:
        logger.warning("the search broke down", exc_info=True)
        raise Obstacle(f"the recurrence is too ill-conditioned for the search ({error})") from None


class Attempt:
    """The state of one call, which outlasts the time limit and so can say how far it got."""

    def __init__(self, claim: Claim, algorithm: str | None) -> None:
        self.claim = claim
        self.goal = Goal(ALGORITHMS[algorithm], sharp=0 not in claim.allowed)
        self.checked = claim.start  # the claim holds before this index
        self._derived: Recurrence | None = None
        self._obstacle: Obstacle | None = None

    def run(self, seconds: float) -> Outcome:
        """Return a verified result, or else say why there is none."""
        try:
            with hard_limit(seconds):
                result = self._decide()
                if not isinstance(result, Open):
                    self.goal.trying("to verify the result")
                    try:
                        result.check()
                    except Rejected as error:
                        logger.warning("the search gave a wrong proof: %s", error)
                        return self._undecided(f"the proof that was found is faulty ({error})")
                return result
        except TooSingular as error:
            return self._undecided(str(error))
        except OutOfTime:
            late = f"the time limit of {seconds:g} s ran out while trying {self.goal.status}"
            return self._undecided(str(self._obstacle or late))

    def _undecided(self, reason: str) -> Open:
        if self.checked > self.claim.start:
            n = self.claim.sequences[0].variable
            reason += f"; the claim holds for {self.claim.start} <= {n} < {self.checked}"
        return Open(self.claim, reason)

    @property
    def _subject(self) -> Source:
        return self.claim.sequences[0] if self._derived is None else self._derived

    def _decide(self) -> Outcome:
        claim = self.claim
        if not claim.is_direct:
            self.goal.trying("to find a recurrence for the difference of the two sides")
            first = claim.expression.values(claim.start, claim.start + _FIRST_LOOK)
            for n, x in enumerate(() if claim.eventually else first, claim.start):
                if sign(x) not in claim.allowed:
                    return Refutation.at(claim, n)
            self._derived = sequence_of(claim.expression)
        if found := self._scan(claim.start + _FIRST_LOOK + self._subject.order()):
            return found
        search, began, scanning = self.goal.prove(self._subject, self.goal), monotonic(), 0.0
        try:
            while True:
                _advance(search)
                now = monotonic()
                if (credit := _SCAN_SHARE * (now - began - scanning) - scanning) > 0.005:
                    if found := self._scan_for(credit, 2**62):
                        return found
                    scanning += monotonic() - now
        except StopIteration as result:
            return self._conclude(result.value)
        except Obstacle as obstacle:
            logger.info("given up: %s", obstacle)
            self._obstacle = obstacle
            self.goal.trying("to find a counterexample")
            terms, seconds = (
                (2**62, remaining())
                if obstacle.oscillates and -1 not in claim.allowed
                else _LAST_LOOK
            )
            found = self._scan_for(seconds, claim.start + terms)
            return found or self._undecided(str(obstacle))

    def _scan(self, end: int) -> Refutation | None:
        """Return the first counterexample before ``end``, if there is one."""
        while self.checked < end and not self.claim.eventually:
            stop = min(end, self.checked + 64 + (self.checked - self.claim.start) // 8)
            if wrong := self.claim.offenders(self._subject, self.checked, stop):
                return Refutation.at(self.claim, wrong[0], self._derived)
            self.checked = stop
        return None

    def _scan_for(self, seconds: float, end: int) -> Refutation | None:
        stop = monotonic() + seconds
        while monotonic() < stop and self.checked < end and not self.claim.eventually:
            if found := self._scan(self.checked + 64):
                return found
        return None

    def _conclude(self, tail: Tail) -> Outcome:
        claim, w, N = self.claim, self._subject, tail.proof.N
        self.goal.trying(f"to check the terms before the induction starts at n = {N}")
        if found := self._scan(N):
            return found
        if all(signs <= claim.allowed for signs in tail.signs):
            if claim.eventually and (wrong := claim.offenders(w, claim.start, N)):
                claim = replace(claim, start=wrong[-1] + 1)
            return Certificate(claim, tail.proof, self._derived)
        end = max(N, claim.start) + 1
        while not (wrong := claim.offenders(w, claim.start, end)):
            end += 1 + (end - N)
        return Refutation.at(
            claim, wrong[0], self._derived, tail.proof if claim.eventually else None
        )
