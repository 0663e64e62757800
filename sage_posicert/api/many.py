"""Many claims at once."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from functools import partial
from typing import Any

from ..kernel.claims import Claim
from ..kernel.results import Open
from ..runtime.parallel import run_all
from .pfinite import PFiniteSequence
from .prove import prove_claim
from .results import Result, result_of
from .running import check_algorithm, read_timeout
from .sequences import RecurrentSequence
from .subjects import one_sequence
from .wrappers import unwrap


def read_problem(problem: Any) -> Any:
    """Return the sequence of a text, a pair of a recurrence and values, or a row of a corpus."""
    if isinstance(problem, RecurrentSequence):
        return problem
    if not isinstance(problem, Mapping):
        return PFiniteSequence(*problem) if isinstance(problem, tuple) else PFiniteSequence(problem)
    if ("coefficients" in problem) == ("recurrence" in problem):
        raise ValueError('a row needs either "coefficients" or "recurrence"')
    keys = ("initial_values", "start", "valid_from", "rhs")
    recurrence = problem.get("coefficients", problem.get("recurrence"))
    return PFiniteSequence(
        recurrence, **{k: problem[k] for k in keys if problem.get(k) is not None}
    )


def prove_many(
    sequences: Iterable[Any],
    executor: Executor | None = None,
    *,
    claim: str = "positive",
    jobs: int | None = None,
    strict: bool = False,
    timeout: Any = 60,
    algorithm: str | None = None,
    eventually: bool = False,
    progress: bool = True,
) -> list[Result]:
    """
    Decide one claim about each sequence in parallel, and return the results in order.

    INPUT:

    - ``sequences`` -- sequences, texts, tuples of arguments for ``PFiniteSequence``, or
      dictionaries with ``"coefficients"`` or ``"recurrence"`` and the names of its other arguments
    - ``executor`` -- any :mod:`concurrent.futures` executor (default: ``jobs`` local processes)
    - ``claim`` -- ``"positive"``, ``"nonzero"``, ``"increasing"``, ``"decreasing"``, ``"convex"``,
      ``"log-convex"`` or ``"log-concave"``

    The other options are those of :func:`prove_positivity`, for each sequence. Bad input raises
    before any work begins. A process that hangs or dies gives an ``Undecided`` for its sequence.

    EXAMPLES::

        sage: from sage_posicert import examples, prove_many
        sage: results = prove_many([examples.apery(), "a(n) = -a(n-1), a(0) = 1"], jobs=1)
        sage: [bool(result) for result in results]
        [True, False]
    """
    seconds, claims, given = read_timeout(timeout), [], []
    check_algorithm(algorithm)
    if isinstance(sequences, (str, Mapping)) or hasattr(sequences, "order"):
        raise TypeError("prove_many takes a list of sequences: put brackets around a single one")
    for k, problem in enumerate(sequences):
        try:
            given.append(read_problem(problem))
            claims.append(Claim.everywhere(claim, [unwrap(given[-1])], strict, eventually))
        except (TypeError, ValueError) as error:
            kind = TypeError if isinstance(error, TypeError) else ValueError
            raise kind(f"in sequences[{k}]: {error}") from None
    options: dict[str, Any] = {"strict": strict, "algorithm": algorithm, "eventually": eventually}
    function = partial(prove_claim, claim, timeout=seconds, progress=False, **options)
    results: list[Any] = [None] * len(claims)
    arguments = [(partial(one_sequence, u), [u]) for u in given]
    for k, future in run_all(function, arguments, seconds, executor, jobs and int(jobs), progress):
        result = future.exception() or future.result()
        if isinstance(result, BaseException):
            result = result_of(Open(claims[k], f"{type(result).__name__}: {result}"), [given[k]])
        results[k] = result
    return results
