"""The Lean proof of a result, from its certificate or from another for the same claim."""

from __future__ import annotations

import threading
from functools import partial
from typing import Any, cast

from ..algebra.closure import TooSingular, sequence_of
from ..kernel.claims import Claim
from ..kernel.expressions import Expression
from ..kernel.lemmas.parametric_induction import ParametricInduction
from ..kernel.lemmas.zero_tail import ZeroTail
from ..kernel.proofs import Proof
from ..kernel.recurrences import Recurrence
from ..kernel.results import Certificate, Proved
from ..kernel.statements import Theorem
from ..render.lean.claims import Conclusion, conclusion_of
from ..render.lean.parameters import parametric_file
from ..render.lean.script import NoLeanProof
from ..render.lean.theorem import lean_file
from ..runtime import workers
from ..search import elementary
from ..search.deciding import Attempt
from ..search.tails import Obstacle, completed
from .running import limited, read_timeout

_Evidence = tuple[Recurrence, Proof, int]
_GRACE = 30  # seconds for a worker to start, and to report that its time is up


def lean_proof(record: Proved, timeout: Any = 60) -> str:
    """Return a Lean file that proves the claim, or raise an error that says why not."""
    seconds = read_timeout(timeout)
    if threading.current_thread() is threading.main_thread():
        return _export(record, seconds)
    # PARI runs only in a main thread.
    limit = None if timeout is None else seconds + _GRACE
    return str(workers.call(_export, (record, seconds), limit))


def _export(record: Proved, seconds: float) -> str:
    missing: list[NoLeanProof] = []
    try:
        return limited(partial(_file, record, missing), seconds, True, "to write a proof for Lean")
    except NoLeanProof as error:
        reason = str(error)
    except TimeoutError:
        if not missing:
            raise
        reason = f"{missing[0]}; no other proof was found in {seconds:g} s"
    raise NotImplementedError(reason)


def _file(record: Proved, missing: list[NoLeanProof]) -> str:
    """Export the certificate, or else note in ``missing`` why not, and look for another."""
    if isinstance(record, Theorem) and isinstance(record.argument, ParametricInduction):
        return parametric_file(record.statement, record.argument)
    conclusion = conclusion_of(record.claim)
    if isinstance(record, Certificate) and _is_about(record, conclusion):
        w = cast(Recurrence, record.derived or conclusion.sources[0])
        try:
            return lean_file(conclusion, lambda *_: (w, record.proof, conclusion.delay))
        except NoLeanProof as error:
            missing.append(error)
    try:
        return lean_file(conclusion, _found)
    except NoLeanProof:
        if not missing:
            raise
        raise NoLeanProof(missing[0].args[0], "no other proof was found") from None


def _is_about(certificate: Certificate, conclusion: Conclusion) -> bool:
    """Say whether the certificate is about the very sequences of the theorem."""
    return list(map(id, certificate.claim.sequences)) == list(map(id, conclusion.sources))


def _found(quantity: Recurrence | Expression, relation: str, start: int) -> _Evidence:
    """Search for a proof that Lean can check."""
    try:
        w = sequence_of(quantity) if isinstance(quantity, Expression) else quantity
        if relation == "=":
            return w, ZeroTail(w.regular_from), 0
        attempt = Attempt(
            Claim("nonzero" if relation == "≠" else "positive", [w], relation == "<", start)
        )
        attempt.goal.prove = elementary.search
        outcome = completed(attempt.steps())
    except (Obstacle, TooSingular) as error:
        raise NoLeanProof("this claim", str(error)) from None
    if isinstance(outcome, Certificate):
        outcome.check()
        return w, outcome.proof, 0
    if reason := getattr(outcome, "reason", None):
        raise NoLeanProof("the sign of the difference of the two sides", reason)
    raise NoLeanProof("a divisor that changes sign")
