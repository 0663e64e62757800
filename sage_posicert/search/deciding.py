"""Deciding one claim: the search for a proof and the scan for a counterexample take turns."""

from __future__ import annotations

from dataclasses import replace
from math import inf
from time import monotonic

from ..algebra.closure import TooSingular, sequence_of
from ..kernel.claims import Claim
from ..kernel.fields import sign
from ..kernel.recurrences import Recurrence
from ..kernel.results import Certificate, Outcome, Refutation
from ..kernel.sources import Source
from . import paper, strategy
from .attempts import BaseAttempt, Steps
from .tails import Goal, Obstacle, Search, Tail, effort_of, logger

ALGORITHMS = {None: strategy.search, "ibrahim-salvy": paper.search}
_FIRST_LOOK = 16  # terms that are looked at before any but the cheapest search
_SCAN_SHARE = 0.03, 0.3  # of the time of the search, for the scan: in two seconds, and later
_LAST_LOOK = 2**15, 2.0  # terms and seconds of scanning once the search has given up


def _advance(search: Search) -> int:
    """Make one more attempt. If its floating point breaks down, the scan can still go on."""
    try:
        return next(search)
    except TooSingular as error:
        raise Obstacle(str(error)) from None
    except (ArithmeticError, ValueError) as error:
        logger.warning("the search broke down", exc_info=True)
        raise Obstacle(f"the recurrence is too ill-conditioned for the search ({error})") from None


class Attempt(BaseAttempt):
    """The attempt at a claim of one of the kinds in :mod:`..kernel.claims`."""

    claim: Claim

    def __init__(self, claim: Claim, algorithm: str | None = None) -> None:
        super().__init__(claim, Goal(ALGORITHMS[algorithm], sharp=0 not in claim.allowed))
        self._derived: Recurrence | None = None

    @property
    def _subject(self) -> Source:
        return self.claim.sequences[0] if self._derived is None else self._derived

    def steps(self) -> Steps:
        """Yield efforts, and return an unverified outcome; an :class:`Open` one on giving up."""
        claim = self.claim
        if not claim.is_direct:
            self.goal.trying("to find a recurrence for the difference of the two sides")
            first = claim.expression.values(claim.start, claim.start + _FIRST_LOOK)
            for n, x in enumerate(() if claim.eventually else first, claim.start):
                if sign(x) not in claim.allowed:
                    return Refutation.at(claim, n)
            try:
                self._derived = sequence_of(claim.expression)
            except TooSingular as error:
                return self.undecided(str(error))
        self.goal.root = self._subject
        if found := self._scan(claim.start + self._subject.order()):
            return found
        search, spent, credit = self.goal.prove(self._subject, self.goal), 0.0, 0.0
        first_look = claim.start + _FIRST_LOOK + self._subject.order()
        try:
            while True:
                began = monotonic()
                effort, now = _advance(search), monotonic()
                spent += now - began
                credit += _SCAN_SHARE[spent > 2] * (now - began)
                if effort > 1 and (found := self._scan(first_look)):
                    return found
                if credit > 0.001:
                    if found := self._scan_for(credit, 2**62):
                        return found
                    credit -= monotonic() - now
                yield effort
        except StopIteration as result:
            tail = result.value
        except Obstacle as obstacle:
            return (yield from self._last_look(obstacle))
        return self._conclude(tail)

    def _last_look(self, obstacle: Obstacle) -> Steps:
        """Scan on, now that there is no proof."""
        logger.info("given up: %s", obstacle)
        claim, self.obstacle = self.claim, obstacle
        endless = obstacle.oscillates and -1 not in claim.allowed
        terms, seconds = (2**62, inf) if endless else _LAST_LOOK
        while seconds > 0 and self.checked < claim.start + terms and not claim.eventually:
            yield effort_of(self.checked - claim.start)
            self.goal.trying("to find a counterexample")
            began = monotonic()
            if found := self._scan_for(min(seconds, 0.1), claim.start + terms):
                return found
            seconds -= monotonic() - began
        return self.undecided(str(obstacle))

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
            elif claim.eventually and claim.start > w.start:
                claim = replace(claim, eventually=False)  # it may hold from an earlier index too
            return Certificate(claim, tail.proof, self._derived)
        end = max(N, claim.start) + 1
        while not (wrong := claim.offenders(w, claim.start, end)):
            end += 1 + (end - N)
        return Refutation.at(
            claim, wrong[0], self._derived, tail.proof if claim.eventually else None
        )
