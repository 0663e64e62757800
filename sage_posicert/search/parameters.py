"""Deciding a statement with a real parameter: the first cases, and an induction on each piece."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from dataclasses import replace
from functools import cached_property
from time import monotonic

from ..kernel.expansions import NoExpansion, NoValue, numbers_in
from ..kernel.fields import field_for
from ..kernel.formulas import Formula, number
from ..kernel.intervals import isolate, signs_on
from ..kernel.lemmas.parametric_induction import (
    Induction,
    ParametricInduction,
    ParametricRefutation,
    Piece,
    difference_at,
    differences,
    fraction,
    holds_at,
    whole_range,
)
from ..kernel.records import Rejected
from ..kernel.results import Outcome
from ..kernel.statements import RELATIONS, Parameter, Statement, Theorem
from ..runtime.sagemath import AA, QQ, Number, Poly, PolynomialRing
from .attempts import BaseAttempt
from .parametric import pieces
from .parametric.inductions import Prover
from .parametric.ledger import fresh_names
from .parametric.rational import Rational
from .parametric.ratios import Ratios
from .strategy import search
from .tails import Goal, Obstacle, logger

_STARTS = (10, 40)  # how far after the first index an induction is sought
_SHORT = 600  # numbers in a proof that is worth starting earlier
_SCAN_SHARE = 0.3  # of the time of the search, for the scan
_LAST_LOOK = 400, 5.0  # terms and seconds of scanning once the search has given up
Steps = Generator[int, None, list[Piece] | None]


def _places(p: Poly, interval: Parameter, wanted: set[int]) -> Iterator[Number]:
    """Yield points of the interval at which ``p`` has a wanted sign, the simplest first."""
    places = [(a, b) for a, b, s in isolate(p, interval) if s in wanted]
    points = [a for a, b in places if a == b]
    yield from sorted(points, key=lambda x: QQ(x).height() if x in QQ else 2**999)
    for a, b in (pair for pair in places if pair[0] != pair[1]):
        roots = PolynomialRing(AA, "x")([pieces.real(c) for c in p.list()]).roots(AA, False)
        for x in (x for x in roots if pieces.real(a) < x < pieces.real(b)):
            try:
                yield pieces.exact(x)
            except ValueError:
                raise Obstacle(
                    f"the statement seems to fail at {interval.name} = {x}, but the degree of that "
                    "number is too high for an exact counterexample"
                ) from None


class _Region:
    """A part of the range, with the provers that have tried it and the parts it is cut into."""

    def __init__(self, statement: Statement, interval: Parameter, ahead: int) -> None:
        self.statement, self.interval, self.ahead = statement, interval, ahead
        self.proof: list[Piece] | None = None
        self.problem = ""
        self._name = next(fresh_names(statement, "tsz"))
        self._provers: dict[tuple[Formula | None, int, int], Prover | None] = {}
        self._found: dict[Prover, Piece] = {}
        self._tried: set[tuple[Prover, int]] = set()

    def _prover(
        self, chart: tuple[Parameter, Formula | None], modulus: int, r: int
    ) -> Prover | None:
        if (key := (chart[1], modulus, r)) not in self._provers:
            N = (self.statement.start + self.ahead) // modulus + 1
            try:
                self._provers[key] = Prover(
                    self.statement, Piece(*chart, modulus, r, N, 0, (), (), ())
                )
            except (NoValue, NoExpansion) as error:
                self._provers[key], self.problem = None, self.problem or str(error)
        return self._provers[key]

    @cached_property
    def chart(self) -> tuple[Parameter, Formula | None]:
        if pieces.is_point(self.interval):
            return Parameter(self._name, QQ(0), QQ(1), True, True), number(self.interval.low)
        return self.interval, None

    @cached_property
    def _modulus(self) -> int:
        """The least modulus for which the statement can be expanded."""
        return next((p for p in (1, 2, 3, 4, 6, 12) if self._prover(self.chart, p, 0)), 0)

    @cached_property
    def _ratios(self) -> list[Ratios]:
        prover = self._prover(self.chart, self._modulus, 0)
        assert prover is not None
        return [prover.cones.family(y).ratios for y in {y[0]: y for y in prover.unknowns}.values()]

    @cached_property
    def _squares(self) -> list[Rational]:
        """The discriminants of the recurrences of order two."""
        return [d for r in self._ratios if (d := r.discriminant()) is not None]

    @cached_property
    def _charts(self) -> list[tuple[Parameter, Formula | None]]:
        squares = self._squares if self.chart[1] is None else []
        found = (pieces.uniformised(self.interval, d, self._name) for d in squares)
        return [self.chart, *{f: (t, f) for t, f in filter(None, found)}.values()]

    def _regions(self, intervals: list[Parameter]) -> list[_Region]:
        return [_Region(self.statement, x, self.ahead) for x in intervals if len(intervals) > 1]

    @cached_property
    def _natural(self) -> list[_Region]:
        """The parts between the values at which the recurrences change their nature."""
        if self.chart[1] is not None:
            return []
        turning = [x for r in self._ratios for x in r.meetings()]
        for d in self._squares:
            turning += pieces.rational_roots(d) + pieces.turning_points(d)
        zeros = [x for r in self._ratios for c in r.limits for x in pieces.rational_roots(c)]
        strict = any(0 not in RELATIONS[r] for r in self.statement.relations)
        return (
            self._regions(pieces.cut(self.interval, turning))
            or self._regions(pieces.cut(self.interval, zeros))
            or self._regions(pieces.cut(self.interval, [QQ(-1), QQ(0), QQ(1)]))
            or self._regions(pieces.without_ends(self.interval) if strict else [])
        )

    @cached_property
    def _halves(self) -> list[_Region]:
        return self._regions([] if self.chart[1] else pieces.halves(self.interval))

    def _attempt(self, prover: Prover | None, effort: int) -> Piece | None:
        if prover is not None and prover not in self._found and (prover, effort) not in self._tried:
            self._tried.add((prover, effort))
            try:
                if piece := prover.attempt(effort):
                    self._found[prover] = piece
            except (NoValue, NoExpansion) as error:
                self.problem = self.problem or str(error)
        return self._found.get(prover)  # type: ignore[arg-type]

    def _whole(self, effort: int) -> Steps:
        plans = [(chart, self._modulus, effort) for chart in self._charts]
        if effort > 1 and len(plans) > 1:
            del plans[0]
        if effort in (1, 2) and self._modulus % 2:
            plans += [(chart, 2 * self._modulus, effort - 1) for chart in self._charts]
        for chart, modulus, own in plans:
            found = []
            for r in range(modulus):
                yield effort
                if (piece := self._attempt(self._prover(chart, modulus, r), own)) is None:
                    break
                found.append(piece)
            else:
                return found
        return None

    def solve(self, effort: int, cuts: int) -> Steps:
        """Return proofs that cover the region, with up to ``cuts`` arbitrary cuts in a row."""
        if self.proof is None and self._modulus:
            self.proof = yield from self._whole(effort)
        if self.proof is None and self._modulus:
            parts = self._natural or (self._halves if cuts else [])
            found: list[Piece] = []
            for part in parts:
                if not (more := (yield from part.solve(effort, cuts - (not self._natural)))):
                    return None
                found += more
            self.proof = found or None
        return self.proof

    def unsolved(self) -> Parameter:
        """Return a part of the range on which no proof has been found."""
        parts = [x for x in (self._natural if self._modulus else []) if x.proof is None]
        return parts[0].unsolved() if 0 < len(parts) < len(self._natural) else self.interval


class ParameterAttempt(BaseAttempt):
    """The state of one call on a statement with a parameter."""

    def __init__(self, statement: Statement) -> None:
        super().__init__(statement, Goal(search, False, "to check the first cases"))
        assert statement.parameter is not None
        self.statement, self.parameter = statement, statement.parameter

    def _undefined(self, k: int) -> None:
        """Raise an error that names the cause, if the statement has no value somewhere at ``k``."""
        statement, e = self.statement, self._expander
        where = f"at {statement.variable} = {k}"
        try:
            divisors = [d for q in differences(statement, e, 0, k) for d in e.doubtful(q)]
        except NoValue as error:
            raise ValueError(f"the statement is undefined {where}: {error}") from None
        for d in divisors:
            x = next(_places(dict(d)[()][0], self.parameter, {0}))
            raise ValueError(
                f"the statement is undefined {where} and {self.parameter.name} = "
                f"{x if x in QQ else pieces.real(x)}: a denominator, or the leading coefficient "
                "of a recurrence, vanishes there; leave that value out of the range"
            )

    def _refutation(self, k: int) -> ParametricRefutation:
        statement, e = self.statement, self._expander
        self._undefined(k)
        for i, q in enumerate(differences(statement, e, 0, k)):
            top, bottom = fraction(q, e)
            wrong = {-1, 0, 1} - RELATIONS[statement.relations[i]]
            p = top * min(signs_on(bottom, e.interval))
            for wanted in filter(None, (wrong - {0}, wrong & {0})):
                for x in _places(p, self.parameter, wanted):
                    value = difference_at(statement, i, k, x)
                    point, value = (QQ(y) if y in QQ else y for y in (x, value))
                    return ParametricRefutation(statement, k, point, value, i)
        raise AssertionError("a failing index has a failing point")

    def _scan(self, end: int, seconds: float = float("inf")) -> ParametricRefutation | None:
        """Return the first counterexample before ``end``, if one is found in time."""
        statement, stop = self.statement, monotonic() + seconds
        end = end if statement.end is None else min(end, statement.end + 1)
        while self.checked < end and not statement.eventually and monotonic() < stop:
            if not holds_at(statement, self._expander, self.checked):
                return self._refutation(self.checked)
            self.checked += 1
        return None

    def _earlier(self, statement: Statement, piece: Piece) -> Piece:
        """Return the piece with an early start of its induction."""
        if sum(1 for _ in numbers_in(piece)) > _SHORT:
            return piece
        first = statement.start // piece.modulus
        field = field_for(numbers_in([statement, piece]))
        for N in (first + k for k in (0, 1, 2, 3, 4, 6, 9, 14, 22) if first + k < piece.N):
            try:
                bare = replace(statement, start=piece.modulus * (N + 1), end=None)
                Induction(bare, replace(piece, N=N), field).check()
            except (Rejected, NoValue, NoExpansion):
                continue
            return replace(piece, N=N)
        return piece

    def _conclude(self, found: list[Piece]) -> Outcome:
        statement, e = self.statement, self._expander
        self.goal.trying("to check the first cases")
        argument = ParametricInduction(
            [self._earlier(statement, p) if p.facts else p for p in found]
        )
        if refutation := self._scan(argument.N):
            return refutation
        if statement.eventually:
            end = argument.N if statement.end is None else min(argument.N, statement.end + 1)
            indices = reversed(range(statement.start, end))
            k = next((k for k in indices if not holds_at(statement, e, k)), statement.start - 1)
            if k == statement.end:
                return self._refutation(k)
            statement = replace(statement, start=k + 1)
        return Theorem(statement, argument)

    def _finite(self) -> Outcome:
        """Check a finite range of indices one by one."""
        assert self.statement.end is not None
        chart = _Region(self.statement, self.parameter, 0).chart
        return self._conclude([Piece(*chart, 1, 0, self.statement.end + 1, 0, (), (), ())])

    def steps(self) -> Generator[int, None, Outcome]:
        statement = self.statement
        try:
            self._expander = whole_range(statement)
            return (yield from self._steps())
        except NoValue as error:
            raise ValueError(str(error)) from None
        except NoExpansion as error:
            raise Obstacle(f"with the parameter {self.parameter.name}, {error}") from None

    def _steps(self) -> Generator[int, None, Outcome]:
        statement = self.statement
        if found := self._scan(statement.start + _STARTS[0] + 4):
            return found
        if statement.end is not None and statement.end < statement.start + _STARTS[1]:
            return self._finite()
        near, far = (_Region(statement, self.parameter, ahead) for ahead in _STARTS)
        plan = [(near, 0, 0), (near, 1, 0), (far, 0, 0), (near, 2, 0), (near, 1, 2), (far, 1, 1)]
        began, scanning = monotonic(), 0.0
        for region, effort, cuts in [*plan, (far, 2, 0)]:
            steps = region.solve(effort, cuts)
            try:
                while True:
                    self.goal.trying(f"to find an induction for all {self.parameter.name}")
                    yield next(steps)
                    now = monotonic()
                    credit = _SCAN_SHARE * (now - began - scanning) - scanning
                    if found := self._scan(2**62, credit):
                        return found
                    scanning += monotonic() - now
            except StopIteration as result:
                if result.value:
                    return self._conclude(result.value)
        if statement.end is not None:
            return self._finite()
        part = near.unsolved()
        low, high = (side if x is None else x for x, side in ((part.low, "-oo"), (part.high, "oo")))
        self.obstacle = obstacle = Obstacle(
            f"with the parameter {self.parameter.name}, {near.problem}"
            if near.problem
            else f"no induction was found for {self.parameter.name} between {low} and {high}"
        )
        logger.info("given up: %s", obstacle)
        self.goal.trying("to find a counterexample")
        if found := self._scan(statement.start + _LAST_LOOK[0], _LAST_LOOK[1]):
            return found
        raise obstacle
