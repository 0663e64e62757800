"""Deciding a statement without a parameter: the search for ways, and the scan of first cases."""

from __future__ import annotations

from collections.abc import Generator, Sequence
from dataclasses import replace
from time import monotonic

from ..algebra.auxiliaries import graph_of
from ..kernel.graphs import Graph, reached
from ..kernel.lemmas.cases import Cases, Failure, Way
from ..kernel.points import Fault, Points
from ..kernel.records import Unclear
from ..kernel.results import Outcome
from ..kernel.statements import RELATIONS, Statement, Theorem
from . import strategy
from .attempts import BaseAttempt, Steps
from .routes import find
from .tails import Goal, Obstacle, effort_of
from .ways import Found, Ways

_FIRST_LOOK = 24
_SHORT_RANGE = 2000  # a range of fewer indices is checked one by one
_SCAN_SHARE = 0.2
_LAST_LOOK = 2**15, 2.0  # terms and seconds of scanning once the search has given up


class StatementAttempt(BaseAttempt):
    """The attempt at a statement. An index at which a side has no value is a ``ValueError``."""

    claim: Statement
    graph: Graph
    points: Points

    def __init__(self, statement: Statement, closure: bool = True) -> None:
        zero = [0 in RELATIONS[r] for r in statement.relations]
        super().__init__(statement, Goal(strategy.search, sharp=not all(zero)))
        self._closure = closure

    def steps(self) -> Steps:
        """Yield efforts, and return an unverified outcome."""
        statement = self.claim
        self.goal.trying("to find recurrences for the formulas in the statement")
        try:
            self.graph = graph_of(statement)
            self.points = Points(self.graph)
            return (yield from self._decided())
        except Unclear as error:
            return self.undecided(f"the method needs that {error.check}")

    def _decided(self) -> Steps:
        statement, end = self.claim, self.claim.end
        self.goal.trying("the first cases")
        if found := self._scan(statement.start + _FIRST_LOOK):
            return found
        if end is not None and end < statement.start + _SHORT_RANGE:
            return self._conclude([])
        search, credit = self._all_links(), 0.0
        try:
            while True:
                began = monotonic()
                effort, now = next(search), monotonic()
                if (credit := credit + _SCAN_SHARE * (now - began)) > 0.02:
                    if found := self._scan_for(credit):
                        return found
                    credit -= monotonic() - now
                yield effort
        except StopIteration as result:
            return self._conclude(result.value)
        except Obstacle as obstacle:
            self.obstacle = obstacle
        if end is not None:
            return self._conclude([])
        terms, seconds = _LAST_LOOK
        while seconds > 0 and self.checked < statement.start + terms and not statement.eventually:
            yield effort_of(self.checked - statement.start)
            self.goal.trying("to find a counterexample")
            seconds -= 0.1
            if found := self._scan_for(0.1):
                return found
        return self.undecided(str(self.obstacle))

    def _all_links(self) -> Generator[int, None, list[Found]]:
        ways, found = Ways(self.graph, self.goal), []
        links = list(range(len(self.claim.relations)))
        for link in links:
            found.append((yield from find(ways, link, self.claim.relations[link], self._closure)))
            if self._recurring(found):
                break
        return found

    def _recurring(self, found: Sequence[Found]) -> Way | None:
        """Return a way by which a relation fails infinitely often."""
        for way, signs in found:
            for link, classes in zip(way.links, signs):
                if any(not s & RELATIONS[self.claim.relations[link]] for s in classes):
                    return way
        return None

    def _failure(self, fault: Fault, recurring: Way | None = None) -> Failure:
        if fault.link is None:
            n = self.claim.variable
            raise ValueError(
                f"the statement has no value at {n} = {fault.n} ({fault.undefined}): start after "
                f"that, as in 'for {n} >= {fault.n + 1}', or give eventually=True"
            )
        value = self.points.value(fault.n, fault.link)
        return Failure(self.claim, fault.n, fault.link, value, self.graph.auxiliaries, recurring)

    def _scan(self, end: int) -> Failure | None:
        """Return the first counterexample before ``end``, if there is one."""
        end = end if self.claim.end is None else min(end, self.claim.end + 1)
        while self.checked < end and not self.claim.eventually:
            stop = min(end, self.checked + 1024)
            for fault in self.points.faults(self.checked, stop):
                return self._failure(fault)
            self.checked = stop
        return None

    def _scan_for(self, seconds: float) -> Failure | None:
        stop, checked = monotonic() + seconds, None
        while monotonic() < stop and checked != self.checked:
            checked = self.checked
            if found := self._scan(checked + 32 + (checked - self.claim.start) // 8):
                return found
        return None

    def _conclude(self, found: Sequence[Found]) -> Outcome:
        statement, start, end = self.claim, self.claim.start, self.claim.end
        recurring = self._recurring(found)
        proved = found and all(
            s <= RELATIONS[statement.relations[link]]
            for way, signs in found
            for link, classes in zip(way.links, signs)
            for s in classes
        )
        N = max([start, *(way.N for way, _ in found)])
        if end is not None and (not proved or end < N):
            found, N = [], max(end + 1, start)
        elif not proved:
            return self._refuted(recurring)
        self.goal.trying(f"to check the cases before n = {N}")
        if failure := self._scan(N):
            return failure
        if statement.eventually:
            last = max((fault.n for fault in self.points.faults(start, N)), default=start - 1)
            if last == end:
                raise ValueError(
                    "the statement fails at the end of its range: drop eventually=True"
                )
            statement = replace(statement, start=last + 1)
        numbers = (x.args[0] for x in reached(self.graph.sides) if x.op == "number")
        constants, ways = [x for x in numbers if not x.is_rational()], [way for way, _ in found]
        return Theorem(statement, Cases(N, self.graph.auxiliaries, ways, constants))

    def _refuted(self, recurring: Way | None) -> Outcome:
        statement, a = self.claim, self.checked
        if recurring is None and statement.eventually:
            return self.undecided("closure shows only a weak inequality between the two sides")
        self.goal.trying("to find the first failure, of which there are infinitely many")
        while True:
            for fault in self.points.faults(a, b := a + 32 + (a - statement.start) // 8):
                if not statement.eventually:
                    return self._failure(fault)
                if fault.link is not None:
                    return self._failure(fault, recurring)
            a = b
            self.checked = self.checked if statement.eventually else b
