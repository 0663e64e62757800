"""One line of plain text that says what a result found."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import singledispatch
from typing import Any

from ..kernel.claims import Claim
from ..kernel.fields import sign
from ..kernel.results import Certificate, Open, Refutation
from ..kernel.systems import System
from .inequalities import Summand, sequence_names, sides
from .notation import TEXT
from .origins import described
from .states import index_text
from .story import method
from .values import number


@singledispatch
def describe(claim: Any, result: Any) -> str:
    """
    Return the ``repr`` of a result. Other kinds of claims register their own.

    EXAMPLES::

        sage: from sage_posicert import ConeCertificate, examples
        sage: ConeCertificate(examples.straub(), matrix([[-14, 1], [1, 0]]), oo, 1, 1)
        Certificate that u(n) >= 0 for all n >= 0, by induction from n = 1 on u(n+1) >= 14*u(n) >= 0
    """
    n = claim.variable
    if isinstance(result, Open):
        scope = f"all large {n}" if claim.eventually else f"all {n} >= {claim.start}"
        reason = " ".join(str(result.reason).split())
        return f"Undecided whether {statement(claim)} for {scope}: {reason}"
    if isinstance(result, Refutation):
        line = f"Counterexample: {_failure(result)}"
        if claim.eventually:
            line += f", and {statement(claim)} fails for infinitely many {n}"
    else:
        line = f"Certificate that {statement(claim)} for all {n} >= {claim.start}"
        if claim.eventually and claim.start > claim.expression.start:
            line += f" (but not for {n} = {claim.start - 1})"
        line += f", {_method(result)}"
    return line + assuming(claim.sequences, sequence_names(claim))


@describe.register(type(None))
def _describe_unread(claim: None, result: Open) -> str:
    return f"Undecided: {result.reason}"


@singledispatch
def problem(claim: Any) -> list[str]:
    """Return the lines that say what is claimed: the sequences, and the inequality."""
    named: Any = zip(claim.sequences, sequence_names(claim))
    lines = [described(replace(u, name=name)) for u, name in named]
    n, scope = claim.variable, assuming(claim.sequences, sequence_names(claim))
    return [*lines, f"Claim: {statement(claim)} for all {n} >= {claim.start}{scope}"]


def hypotheses(sequences: Sequence[Any], names: Sequence[str]) -> str:
    """Say which recurrences were guessed and which growth was assumed; nothing if none."""
    named = [replace(u, name=name) for u, name in zip(sequences, names)]
    parts = []
    if guessed := [u.name for u in named if u.guessed]:
        parts.append(
            f"the guessed recurrence{'s' * (len(guessed) > 1)} for {' and '.join(guessed)}"
        )
    parts += [f"that {bound}" for bound in map(TEXT.growth, named) if bound]
    return " and ".join(parts)


def assuming(sequences: Sequence[Any], names: Sequence[str]) -> str:
    """Return the :func:`hypotheses` as the end of a line."""
    words = hypotheses(sequences, names)
    return words and f" (assuming {words})"


def statement(claim: Claim) -> str:
    """Return the inequality of a claim."""
    relation = "!=" if claim.kind == "nonzero" else ">" if claim.strict else ">="
    greater, lesser = (_side(claim, side) for side in sides(claim.kind))
    return f"{greater} {relation} {lesser}"


def _side(claim: Claim, summands: Sequence[Summand], at: int | None = None) -> str:
    names, n = sequence_names(claim), claim.sequences[0].variable if at is None else at
    products = []
    for c, factors in summands:
        powers = [
            f"{names[k]}({index_text(n, offset)})" + (f"^{e}" if e > 1 else "")
            for (k, offset), e in Counter(factors).items()
        ]
        products.append("*".join(powers if c == 1 else [str(c), *powers]))
    return " + ".join(products) or "0"


def _failure(result: Refutation) -> str:
    claim, n = result.claim, int(result.index)
    greater, lesser = (_side(claim, side, n) for side in sides(claim.kind))
    left = greater if claim.is_direct else f"{greater} - {lesser}"
    if isinstance(claim.sequences[0], System):
        if len(result.value) <= 6:
            return f"{left} = ({', '.join(number(x) for x in result.value)})"
        i = next((i for i, x in enumerate(result.value) if sign(x) not in claim.allowed), 0)
        return f"{left}[{i}] = {number(result.value[i])}"
    return f"{left} = {number(result.value)}"


def _method(certificate: Certificate) -> str:
    claim = certificate.claim
    u = certificate.derived or claim.sequences[0]
    return method(certificate.proof, u, claim if claim.kind == "positive" else None)
