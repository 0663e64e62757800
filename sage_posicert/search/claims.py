"""Which attempt suits a claim. Log-convexity and its kin can go by closure or by series."""

from __future__ import annotations

from dataclasses import replace

from ..kernel.claims import KINDS, Claim
from ..kernel.formulas import Formula, apply, number, term_at
from ..kernel.lemmas.cases import Failure
from ..kernel.recurrences import Recurrence
from ..kernel.results import Open, Outcome, Refutation
from ..kernel.statements import Statement
from .attempts import BaseAttempt, Steps
from .deciding import Attempt
from .parameters import ParameterAttempt
from .statements import StatementAttempt
from .tails import Obstacle, later, race


def as_statement(claim: Claim) -> Statement:
    """Return the statement that says the same."""
    names, n = claim.names, claim.variable

    def side(s: int) -> Formula:
        summands = []
        for c, factors in KINDS[claim.kind]:
            if s * c > 0:
                parts = [number(s * c)] * (s * c > 1)
                for f in dict.fromkeys(factors):
                    term = term_at(names[f[0]], n, f[1])
                    parts.append(apply("pow", term, number(2)) if factors.count(f) > 1 else term)
                summands.append(apply("mul", *parts) if len(parts) > 1 else parts[0])
        return apply("add", *summands) if len(summands) > 1 else summands[0]

    pairs = zip(_scalars(claim), names)
    sequences = [u if u.name == name else replace(u, name=name) for u, name in pairs]
    statement = Statement((side(1), side(-1)), (">" if claim.strict else ">=",), n, claim.start)
    return replace(
        statement, sequences=sequences, earliest=claim.start if claim.eventually else None
    )


def _scalars(claim: Claim) -> list[Recurrence]:
    return [u for u in claim.sequences if isinstance(u, Recurrence)]


class InequalityAttempt(BaseAttempt):
    """Closure, whose certificates are the plainest, in a race with bounds on the ratio."""

    claim: Claim

    def __init__(self, claim: Claim) -> None:
        self._closure = Attempt(claim)
        super().__init__(claim, self._closure.goal)

    def _route(self, attempt: BaseAttempt) -> Steps:
        steps = attempt.steps()
        try:
            while True:
                self.goal = attempt.goal
                effort = next(steps)
                self.checked = max(self.checked, attempt.checked)
                yield effort
        except StopIteration as end:
            outcome: Outcome = end.value
        self.checked = max(self.checked, attempt.checked)
        if isinstance(outcome, Open):
            raise Obstacle(str(attempt.obstacle or outcome.reason.partition("; the claim")[0]))
        return outcome

    def steps(self) -> Steps:
        """Yield efforts, and return an unverified outcome."""
        claim, orders = self.claim, [u.order() + bool(u.rhs) for u in _scalars(self.claim)]
        squared = claim.kind.startswith("log")
        cheap = orders[0] <= 2 if squared else sum(orders) <= 8
        series = self._route(StatementAttempt(as_statement(claim), closure=not cheap))
        routes = [self._route(self._closure), later(series, 2)] if cheap else [series]
        outcome: Outcome = yield from race(*routes)
        if isinstance(outcome, Failure) and not claim.eventually:
            if outcome.index < claim.start + 300:
                return Refutation.at(claim, outcome.index)
        return outcome


def attempt_at(claim: Claim | Statement, algorithm: str | None = None) -> BaseAttempt:
    """Return the attempt at a claim of any kind."""
    if isinstance(claim, Statement):
        return StatementAttempt(claim) if claim.parameter is None else ParameterAttempt(claim)
    if claim.is_direct or algorithm is not None or claim.variable in claim.names:
        return Attempt(claim, algorithm)
    if all(p.degree() < 1 for u in _scalars(claim) for p in u.coefficients):
        return Attempt(claim, algorithm)
    return InequalityAttempt(claim)
