"""Many claims at once."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from functools import partial
from typing import Any

from ..kernel.results import Open
from ..kernel.systems import System
from ..reading.numbers import read_integer
from ..reading.rows import DEFINING, DEFINITIONS, read_kind, with_options
from ..runtime.parallel import Stopped, run_all
from .pfinite import PFiniteSequence
from .problems import Fields, arguments_of, sequences_of, solve
from .results import Result, result_of
from .running import check_algorithm, limited, read_timeout
from .sequences import RecurrentSequence
from .statements import read_claim
from .subjects import claim_about, one_sequence
from .vector import VectorSequence
from .wrappers import unwrap, wrap

_READING = 1.0  # seconds for a problem here; one that needs more is read by its worker


def read_problem(problem: Any) -> Any:
    """Return the sequence of a text, a pair of a recurrence and values, or a row of a corpus."""
    u, arguments = arguments_of(with_options(problem, {}))
    return u if isinstance(u, RecurrentSequence) else PFiniteSequence(u, **arguments)


def _read_ahead(fields: Fields) -> tuple[Fields, Any]:
    """Return the problem in a form that can travel, and its claim if that is quick to read."""
    if "statement" in fields:
        sequences, start = sequences_of(fields)
        stated = fields["statement"], sequences, fields.get("eventually", False), start
        try:
            return fields, limited(partial(read_claim, *stated), _READING, False)
        except TimeoutError:
            return fields, None
    given, arguments = arguments_of(fields)
    kind, strict, eventually = (fields.get(key, False) for key in ("claim", "strict", "eventually"))
    read = partial(one_sequence, given, eventually=eventually, **arguments)
    try:
        subjects = limited(read, _READING, False)
    except TimeoutError:
        return fields, None
    claim = claim_about(kind or "positive", lambda: subjects, strict, eventually)
    if not isinstance(given, RecurrentSequence):
        (u,) = subjects.sequences
        given = wrap(VectorSequence if isinstance(u, System) else PFiniteSequence, u)
    rest = {key: x for key, x in fields.items() if key not in (*DEFINITIONS, *DEFINING)}
    return rest | {"recurrence": given, "start": subjects.start}, claim


def prove_many(
    sequences: Iterable[Any],
    executor: Executor | None = None,
    *,
    claim: str = "positive",
    start: Any = None,
    jobs: int | None = None,
    strict: bool = False,
    timeout: Any = 60,
    algorithm: str | None = None,
    eventually: bool = False,
    growth: Any = None,
    progress: bool = True,
) -> list[Result]:
    """
    Decide one claim about each sequence in parallel, and return the results in order.

    INPUT:

    - ``sequences`` -- sequences, texts, tuples of arguments for ``PFiniteSequence``, or
      dictionaries with the keys of a row of ``posicert batch``, which come before the options here
    - ``executor`` -- any :mod:`concurrent.futures` executor (default: ``jobs`` local processes)
    - ``claim`` -- ``"positive"``, ``"nonzero"``, ``"increasing"``, ``"decreasing"``, ``"convex"``,
      ``"log-convex"`` or ``"log-concave"``

    The other options are those of :func:`prove_positivity`, for each sequence. Bad input raises
    before any work begins, unless it takes over a second to read. A process that hangs or dies
    gives an ``Undecided`` for its sequence. If the executor stops, there is a warning: the finished
    results are returned, and the others are ``Undecided``.

    EXAMPLES::

        sage: from sage_posicert import examples, prove_many
        sage: results = prove_many([examples.apery(), "a(n) = -a(n-1), a(0) = 1"], jobs=1)
        sage: [bool(result) for result in results]
        [True, False]
    """
    seconds = read_timeout(timeout)
    check_algorithm(algorithm)
    if isinstance(sequences, (str, Mapping)) or hasattr(sequences, "order"):
        raise TypeError("prove_many takes a list of sequences: put brackets around a single one")
    if jobs is not None and (jobs := read_integer(jobs, "jobs")) < 1:
        raise ValueError(f"jobs = {jobs} would do no work: give 1 or more")
    options: dict[str, Any] = {
        "claim": read_kind(claim),
        "strict": bool(strict),
        "eventually": bool(eventually),
    }
    options |= {"start": start, "growth": growth}
    problems = []
    for k, problem in enumerate(sequences):
        try:
            problems.append(_read_ahead(with_options(problem, options)))
        except (TypeError, ValueError) as error:
            kind = TypeError if isinstance(error, TypeError) else ValueError
            raise kind(f"in sequences[{k}]: {error}") from None
    function = partial(solve, timeout=seconds, algorithm=algorithm, progress=False)
    arguments = [(fields,) for fields, _ in problems]
    found: dict[int, Any] = {}
    unfinished = ""
    try:
        for k, future in run_all(function, arguments, seconds, executor, jobs, progress):
            x = future.result()
            found[k] = f"{type(x).__name__}: {x}" if isinstance(x, BaseException) else unwrap(x)
    except Stopped as error:
        unfinished = f"it was not tried, as {error}"
        count = len(problems) - len(found)
        warnings.warn(f"{count} of {len(problems)} problems were not tried: {error}", stacklevel=2)
    results = []
    for k, (fields, stated) in enumerate(problems):
        outcome, u = found.get(k, unfinished), fields.get("recurrence")
        given = [u] if isinstance(u, RecurrentSequence) and "statement" not in fields else []
        results.append(result_of(Open(stated, outcome) if type(outcome) is str else outcome, given))
    return results
