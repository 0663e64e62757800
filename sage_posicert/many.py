"""Many claims at once, on any executor. Each runs in a process that can die or hang by itself."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor, as_completed
from contextlib import ExitStack, closing
from functools import partial
from typing import TYPE_CHECKING, Any

from . import workers
from ._progress import DELAY, new_bar

if TYPE_CHECKING:
    from .certificates.results import Result

_GRACE = 5.0  # seconds beyond the time limit, for reading the input and writing the result


def _isolated(call: Callable[..., Any], function: Any, args: Any, seconds: float) -> Any:
    try:
        return call(function, args, seconds + _GRACE, count_start=False)
    except Exception as error:
        return error


def run_all(
    function: Callable[..., Any],
    arguments: Sequence[Sequence[Any]],
    seconds: float,
    executor: Executor | None,
    jobs: int | None,
    progress: bool,
) -> Iterator[tuple[int, Future[Any]]]:
    """Yield each position as its call ends. The future gives the value, or what the call raised."""
    with ExitStack() as stack:
        call = workers.call
        if executor is None:
            executor = stack.enter_context(ThreadPoolExecutor(jobs or os.cpu_count()))
            call = stack.enter_context(closing(workers.Pool())).call
        bar = stack.enter_context(new_bar(total=len(arguments), disable=not progress, delay=DELAY))
        futures: dict[Future[Any], int] = {}
        stack.callback(lambda: [future.cancel() for future in futures])
        for k, args in enumerate(arguments):
            futures[executor.submit(_isolated, call, function, args, seconds)] = k
        for future in as_completed(list(futures)):
            bar.update()
            yield futures.pop(future), future


def read_problem(problem: Any) -> Any:
    """Return the sequence of a text, a pair of a recurrence and values, or a row of a corpus."""
    from .sequences.base import RecurrentSequence
    from .sequences.pfinite import PFiniteSequence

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
    from .certificates.claims import Claim
    from .certificates.results import Undecided
    from .prove import check_algorithm, prove_claim, read_timeout

    seconds, claims = read_timeout(timeout), []
    check_algorithm(algorithm)
    if isinstance(sequences, (str, Mapping)) or hasattr(sequences, "order"):
        raise TypeError("prove_many takes a list of sequences: put brackets around a single one")
    for k, problem in enumerate(sequences):
        try:
            claims.append(Claim.everywhere(claim, [read_problem(problem)], strict, eventually))
        except (TypeError, ValueError) as error:
            kind = TypeError if isinstance(error, TypeError) else ValueError
            raise kind(f"in sequences[{k}]: {error}") from None
    options: dict[str, Any] = {"strict": strict, "algorithm": algorithm, "eventually": eventually}
    function = partial(prove_claim, claim, timeout=seconds, progress=False, **options)
    results: list[Any] = [None] * len(claims)
    arguments = [(c.sequences,) for c in claims]
    for k, future in run_all(function, arguments, seconds, executor, jobs and int(jobs), progress):
        result = future.exception() or future.result()
        failed = isinstance(result, BaseException)
        results[k] = (
            Undecided(claims[k], f"{type(result).__name__}: {result}") if failed else result
        )
    return results
