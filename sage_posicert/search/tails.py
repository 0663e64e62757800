"""
What a strategy is.

A strategy is a generator. Before each attempt it yields the effort that the attempt takes, on a
scale where one more means about four times the work. It returns a :class:`Tail`, or raises an
:class:`Obstacle`. :func:`race` always makes the cheapest attempt that is on offer, so no hopeless
route takes all the time, and the outcome does not depend on the speed of the machine.
"""

from __future__ import annotations

import logging
from collections.abc import Callable, Generator
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from ..kernel.proofs import Proof, Signs
from ..kernel.sources import Source

logger = logging.getLogger("sage_posicert")
FARTHEST = 2**21  # no induction is sought that starts more terms than this after the first
_Result = TypeVar("_Result")


class Tail(NamedTuple):
    """A proof, and the signs that it should establish."""

    proof: Proof
    signs: Signs

    @property
    def possible(self) -> frozenset[int]:
        """The signs that occur in any class."""
        return frozenset().union(*self.signs)

    def under(self, node: Callable[[Proof], Proof]) -> Tail:
        """Return the same signs, with ``node`` above the proof."""
        return Tail(node(self.proof), self.signs)


Search = Generator[int, None, Tail]


class Obstacle(Exception):
    """A strategy gives up. If ``oscillates``, a negative term is expected sooner or later."""

    def __init__(self, reason: str, oscillates: bool = False) -> None:
        super().__init__(reason)
        self.oscillates = oscillates


@dataclass
class Goal:
    """What all the strategies of one search share."""

    prove: Callable[[Source, Goal], Search]  # for the sequences to which a strategy reduces
    sharp: bool  # whether zeros matter
    status: str = "to shorten the recurrence"
    root: Source | None = None  # the sequence whose signs are claimed, before any reduction
    shortest: set[Source] = field(default_factory=set)  # those that a guess is unlikely to shorten
    replaced: dict[Source | None, Source] = field(default_factory=dict)  # by the shortest yet

    def accepts(self, signs: Signs) -> bool:
        """Say whether the signs settle the claim one way or the other."""
        return all(len(s) == 1 or (s == {0, 1} and not self.sharp) for s in signs)

    def trying(self, status: str) -> None:
        """Record what is being tried, for the log and for a reason if time runs out."""
        self.status = status
        logger.info("trying %s", status)


def race(*searches: Generator[int, None, Any]) -> Generator[int, None, Any]:
    """Return the first result. If all give up, raise the obstacle of the earliest in the list."""
    efforts = dict.fromkeys(range(len(searches)), -1)
    obstacles = {}
    while efforts:
        k = min(efforts, key=efforts.__getitem__)
        yield efforts[k]
        try:
            efforts[k] = next(searches[k])
        except StopIteration as result:
            return result.value
        except Obstacle as obstacle:
            logger.info("given up: %s", obstacle)
            obstacles[k] = obstacle
            del efforts[k]
    raise obstacles[0]


def completed(search: Generator[int, None, _Result]) -> _Result:
    """Make all the attempts of a search, and return its result."""
    try:
        while True:
            next(search)
    except StopIteration as end:
        result: _Result = end.value
        return result


def later(search: Generator[int, None, _Result], effort: int) -> Generator[int, None, _Result]:
    """Put a search off, and count all its attempts as that much dearer."""
    yield effort
    try:
        while True:
            yield max(next(search), 0) + effort
    except StopIteration as end:
        result: _Result = end.value
        return result


def after(search: Generator[int, None, _Result], effort: int) -> Generator[int, None, _Result]:
    """Put off only the start of a search."""
    yield effort
    return (yield from search)


def effort_of(terms: int) -> int:
    """Return the effort of an induction that starts after so many terms."""
    return max(0, (int(terms).bit_length() - 5) // 2)


def least(holds: Callable[[int], bool], low: int, high: int, rough: int = 4) -> int:
    """
    Return a small ``n >= low`` that ``holds``, as ``high`` does; within one part in ``rough``.
    """
    low -= 1
    first = low
    while high - low > 1 + (high - first) // rough:
        middle = (low + high) // 2
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high
