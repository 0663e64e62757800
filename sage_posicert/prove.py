"""The entry points: each states a claim, and has it decided within a time limit."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import replace
from math import inf
from time import time
from typing import Any

from . import workers
from ._progress import showing_progress
from .certificates.claims import Claim
from .certificates.results import Result, Undecided
from .deciding import ALGORITHMS, Attempt
from .sequences.base import RecurrentSequence
from .sequences.operands import as_sequence
from .sequences.pfinite import PFiniteSequence

_GRACE = 0.6  # seconds by which a worker may overrun before it is killed


def prove_positivity(
    u: Any,
    initial_values: Any = None,
    start: Any = None,
    valid_from: Any = None,
    rhs: Any = 0,
    *,
    strict: bool = False,
    timeout: Any = 60,
    algorithm: str | None = None,
    eventually: bool = False,
    progress: bool = True,
) -> Result:
    r"""
    Decide whether `u_n \ge 0` for all `n`.

    INPUT:

    - ``u`` -- a :class:`~sage_posicert.PFiniteSequence` or a
      :class:`~sage_posicert.VectorSequence`; or a recurrence, followed by the other arguments of
      ``PFiniteSequence``
    - ``strict`` -- claim `u_n > 0`
    - ``timeout`` -- seconds, or ``None`` for no limit
    - ``algorithm`` -- ``None`` for all methods, or ``"ibrahim-salvy"`` for a
      :class:`~sage_posicert.ConeCertificate`
    - ``eventually`` -- claim it from the least index at which it holds for good, which becomes the
      ``start`` of the result
    - ``progress`` -- show a progress bar after two seconds

    OUTPUT: a :class:`~sage_posicert.PositivityCertificate` or a
    :class:`~sage_posicert.Counterexample`, already verified; or :class:`~sage_posicert.Undecided`.

    EXAMPLES::

        sage: from sage_posicert import examples, prove_positivity
        sage: prove_positivity(examples.straub())
        Certificate that u(n) >= 0 for all n >= 0, by induction from n = 1 on u(n+1) >= 14*u(n) >= 0
        sage: prove_positivity("u(n+2) = u(n+1) - u(n)", [1, 1])
        Counterexample: u(3) = -1
        sage: prove_positivity(examples.bmps(26), eventually=True).start
        2
    """
    sequence = _sequence(u, initial_values, start, valid_from, rhs)
    return prove_claim(
        "positive",
        [sequence],
        strict=strict,
        timeout=timeout,
        algorithm=algorithm,
        eventually=eventually,
        progress=progress,
    )


def prove_inequality(u: Any, v: Any, **options: Any) -> Result:
    r"""
    Decide whether `u_n \ge v_n` wherever both exist, with the options of :func:`prove_positivity`.

    One side may be a number, a rational function of the index, or a term such as ``"34^n"``.

    EXAMPLES::

        sage: from sage_posicert import examples, prove_inequality
        sage: bool(prove_inequality("34^n", examples.apery()))
        True
        sage: prove_inequality(examples.fibonacci(), polygen(QQ, 'n'), eventually=True).start
        5
    """
    model = next((w for w in (u, v) if isinstance(w, RecurrentSequence)), None)
    start, variable = (0, None) if model is None else (model._start, model._variable)
    return prove_claim("inequality", [as_sequence(w, start, variable) for w in (u, v)], **options)


def prove_increasing(u: Any, *definition: Any, **options: Any) -> Result:
    r"""
    Decide whether `u_{n+1} \ge u_n`, with the arguments of :func:`prove_positivity`.

    EXAMPLES::

        sage: from sage_posicert import examples, prove_increasing
        sage: prove_increasing(examples.fibonacci(), strict=True)
        Counterexample: u(2) - u(1) = 0
    """
    return _prove("increasing", u, definition, options)


def prove_decreasing(u: Any, *definition: Any, **options: Any) -> Result:
    r"""
    Decide whether `u_n \ge u_{n+1}`, with the arguments of :func:`prove_positivity`.

    EXAMPLES::

        sage: from sage_posicert import examples, prove_decreasing
        sage: bool(prove_decreasing(examples.kauers_pillwein()))
        True
    """
    return _prove("decreasing", u, definition, options)


def prove_convex(u: Any, *definition: Any, **options: Any) -> Result:
    r"""
    Decide whether `u_{n-1} + u_{n+1} \ge 2 u_n`, with the arguments of :func:`prove_positivity`.

    EXAMPLES::

        sage: from sage_posicert import examples, prove_convex
        sage: prove_convex(examples.fibonacci(), eventually=True).start
        2
    """
    return _prove("convex", u, definition, options)


def prove_log_convex(u: Any, *definition: Any, **options: Any) -> Result:
    r"""
    Decide whether `u_{n-1} u_{n+1} \ge u_n^2`, with the arguments of :func:`prove_positivity`.

    EXAMPLES::

        sage: from sage_posicert import examples, prove_log_convex
        sage: prove_log_convex(examples.motzkin())
        Certificate that u(n-1)*u(n+1) >= u(n)^2 for all n >= 1, ...
    """
    return _prove("log-convex", u, definition, options)


def prove_log_concave(u: Any, *definition: Any, **options: Any) -> Result:
    r"""
    Decide whether `u_n^2 \ge u_{n-1} u_{n+1}`, with the arguments of :func:`prove_positivity`.

    EXAMPLES::

        sage: from sage_posicert import examples, prove_log_concave
        sage: prove_log_concave(examples.apery())
        Counterexample: u(1)^2 - u(0)*u(2) = -48
    """
    return _prove("log-concave", u, definition, options)


def prove_nonzero(u: Any, *definition: Any, **options: Any) -> Result:
    r"""
    Decide whether `u_n \ne 0` (Skolem's problem), with the arguments of :func:`prove_positivity`.

    EXAMPLES::

        sage: from sage_posicert import prove_nonzero
        sage: bool(prove_nonzero("a(n) = -a(n-1) + a(n-2)", [2, -1]))
        True
    """
    return _prove("nonzero", u, definition, options)


def _sequence(
    u: Any, initial_values: Any = None, start: Any = None, valid_from: Any = None, rhs: Any = 0
) -> Any:
    if not isinstance(u, RecurrentSequence):
        return PFiniteSequence(u, initial_values, start, valid_from, rhs)
    if any(x is not None for x in (initial_values, start, valid_from)) or rhs != 0:
        raise TypeError(
            "this is a sequence already: give no initial_values, start, valid_from or rhs with it, "
            "and give the options by name, as in strict=True"
        )
    return u


def _prove(kind: str, u: Any, definition: Sequence[Any], options: dict[str, Any]) -> Result:
    keys = ("initial_values", "start", "valid_from", "rhs")
    named = {key: options.pop(key) for key in keys if key in options}
    return prove_claim(kind, [_sequence(u, *definition, **named)], **options)


def read_timeout(timeout: Any) -> float:
    """Return the seconds that the user means."""
    try:
        seconds = inf if timeout is None else float(timeout)
    except (TypeError, ValueError):
        raise TypeError(f"timeout must be a number of seconds or None, not {timeout!r}") from None
    if not seconds >= 0:
        raise ValueError(f"timeout = {timeout} is no time: give seconds, or None for no limit")
    return seconds


def check_algorithm(algorithm: Any) -> None:
    """Raise unless the algorithm exists."""
    if algorithm not in ALGORITHMS:
        raise ValueError(f'unknown algorithm {algorithm!r}: choose None or "ibrahim-salvy"')


def prove_claim(
    kind: str,
    sequences: Sequence[Any],
    *,
    strict: bool = False,
    timeout: Any = 60,
    algorithm: str | None = None,
    eventually: bool = False,
    progress: bool = True,
) -> Result:
    """Decide a claim of one of the kinds in :mod:`.certificates.claims`."""
    seconds = read_timeout(timeout)
    check_algorithm(algorithm)
    claim = Claim.everywhere(kind, sequences, bool(strict), bool(eventually))
    if threading.current_thread() is threading.main_thread():
        return _decide(claim, algorithm, seconds, progress)
    # PARI runs only in a main thread, and only there can an alarm stop a library.
    try:
        result: Result = workers.call(
            _decide_until, (claim, algorithm, time() + seconds, progress), seconds + _GRACE
        )
    except ChildProcessError as error:
        return Undecided(claim, str(error))
    except TimeoutError:
        return Undecided(claim, f"the time limit of {seconds:g} s ran out in the worker process")
    result._claim = replace(result._claim, sequences=sequences)
    return result


def _decide_until(claim: Claim, algorithm: str | None, end: float, progress: bool) -> Result:
    return _decide(claim, algorithm, round(max(end - time(), 0), 1) if end < inf else inf, progress)


def _decide(claim: Claim, algorithm: str | None, seconds: float, progress: bool) -> Result:
    attempt = Attempt(claim, algorithm)
    with showing_progress(seconds, lambda: attempt.goal.status) if progress else nullcontext():
        return attempt.run(seconds)
