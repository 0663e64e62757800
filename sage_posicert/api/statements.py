"""The entry point for an inequality as it stands in a paper."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any

from ..algebra.stating import statement_of
from ..kernel.statements import Statement
from ..reading.numbers import read_integer
from ..reading.rows import fields_of
from ..reading.statements import read_statement
from ..search.claims import attempt_at
from .hypotheses import assuming
from .results import Result, result_of
from .running import read_and_decide, read_timeout
from .sequences import RecurrentSequence
from .vector import VectorSequence
from .wrappers import unwrap


def prove_that(
    statement: Any,
    /,
    *,
    start: Any = None,
    timeout: Any = 60,
    eventually: bool = False,
    growth: Any = None,
    progress: bool = True,
    **sequences: Any,
) -> Result:
    r"""
    Decide a statement about the named ``sequences``.

    INPUT:

    - ``statement`` -- text or a symbolic relation: a chain of ``<``, ``<=``, ``>``, ``>=``, ``==``
      or ``!=``, with a range such as ``for n >= 1``, and perhaps one for a real parameter. With no
      range, it is claimed wherever its terms exist
    - ``sequences`` -- each is what :class:`~sage_posicert.PFiniteSequence` takes, a tuple of its
      arguments, or a definition from the others, such as ``"r(n) = a(n+1)/a(n)"``
    - ``start`` -- the first index, for a statement that does not give it
    - ``timeout``, ``eventually``, ``growth``, ``progress`` -- as for
      :func:`~sage_posicert.prove_positivity`

    OUTPUT: a :class:`~sage_posicert.PositivityCertificate` or a
    :class:`~sage_posicert.Counterexample`, already verified; or :class:`~sage_posicert.Undecided`.
    An index in the range at which a side has no value is a ``ValueError``.

    EXAMPLES:

    The Apéry numbers are 2-log-convex::

        sage: from sage_posicert import examples, prove_that
        sage: prove_that("b(n)^2 < b(n-1)*b(n+1) for n >= 1",
        ....:            a=examples.apery(), b="b(n) = a(n)*a(n+2) - a(n+1)^2")
        Certificate that b(n)^2 < b(n-1)*b(n+1) for all n >= 1, ...

    Roots, and the least index from which a statement holds::

        sage: M = examples.motzkin()
        sage: bool(prove_that("M(n)^(1/n) < M(n+1)^(1/(n+1)) for n >= 1", M=M))
        True
        sage: prove_that("M(n+1)/M(n) > 14/5", M=M, eventually=True).start
        20
        sage: prove_that("M(n+1)/M(n) < 14/5", M=M).index
        20
    """
    for option in sorted(sequences.keys() & {"strict", "algorithm"}):
        raise TypeError(f"prove_that has no option {option}: the statement is the whole claim")
    return decide_statement(statement, sequences, timeout, eventually, progress, start, growth)


def decide_statement(
    statement: Any,
    sequences: Mapping[str, Any],
    timeout: Any,
    eventually: bool,
    progress: bool,
    start: Any = None,
    growth: Any = None,
) -> Result:
    """Do as :func:`prove_that`, for sequences with any names."""
    rows = _rows(sequences)
    if own := {name: row["growth"] for name, row in rows.items() if "growth" in row}:
        if growth is not None:
            raise ValueError("growth is given with a sequence and beside it: give it in one place")
        growth = own
    stated = partial(read_claim, statement, dict(sequences), bool(eventually), start)
    read, prover = assuming(growth, stated, attempt_at)
    return result_of(read_and_decide(read, prover, read_timeout(timeout), progress))


def _rows(sequences: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    return {name: fields_of(u) for name, u in sequences.items() if isinstance(u, Mapping)}


def read_claim(
    statement: Any, sequences: Mapping[str, Any], eventually: bool, start: Any = None
) -> Statement:
    """Read a statement, and derive the recurrences of its sequences."""
    for name in (name for name, u in sequences.items() if isinstance(u, VectorSequence)):
        raise TypeError(f"{name} is a VectorSequence: give its coordinates as coupled recurrences")
    given = {
        name: unwrap(u) if isinstance(u, RecurrentSequence) else u for name, u in sequences.items()
    }
    stated = read_statement(statement, given | _rows(sequences))
    if start is not None:
        if stated.start not in (None, start := read_integer(start, "start")):
            raise ValueError(
                f"start = {start}, but the statement is for {stated.variable} >= {stated.start}: "
                "keep one"
            )
        stated = stated._replace(start=start)
    return statement_of(stated, eventually)
