"""The entry points: each states a claim, and has it decided within a time limit."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import takewhile
from typing import Any

from ..reading.rows import DEFINING
from ..runtime.messages import brief
from ..search.claims import attempt_at
from .hypotheses import assuming
from .results import Result, result_of
from .running import Prover, check_algorithm, decide, read_and_decide, read_timeout
from .sequences import RecurrentSequence
from .subjects import Subjects, claim_about, one_sequence, two_sides, with_term_before

_OPTIONS = "start, strict, eventually, growth, timeout, algorithm and progress"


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
    growth: Any = None,
    progress: bool = True,
) -> Result:
    r"""
    Decide whether `u_n \ge 0` for all `n`.

    INPUT:

    - ``u`` -- a :class:`~sage_posicert.PFiniteSequence` or a
      :class:`~sage_posicert.VectorSequence`; or a recurrence, followed by the other arguments of
      ``PFiniteSequence``
    - ``start`` -- the index from which the claim is made. Beside a recurrence with a list of
      values, it is the index of the first value
    - ``strict`` -- claim `u_n > 0`
    - ``timeout`` -- seconds for reading, deriving and deciding, or ``None`` for no limit
    - ``algorithm`` -- ``None`` for all methods, or ``"ibrahim-salvy"`` for a
      :class:`~sage_posicert.ConeCertificate`
    - ``eventually`` -- claim it from the least index at which it holds for good, which becomes the
      ``start`` of the result
    - ``growth`` -- a rational `\mu`, for the hypothesis `u_n = O(\mu^n)`; with two sequences, a
      dictionary by name. It is not checked. A result that rests on it says so, and is
      ``conditional``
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
    return prove_claim(
        "positive",
        partial(one_sequence, u, initial_values, start, valid_from, rhs, bool(eventually)),
        [u],
        strict=strict,
        timeout=timeout,
        algorithm=algorithm,
        eventually=eventually,
        growth=growth,
        progress=progress,
    )


def prove_inequality(u: Any, v: Any, *, start: Any = None, **options: Any) -> Result:
    r"""
    Decide whether `u_n \ge v_n` wherever both exist, with the options of :func:`prove_positivity`.

    A side may be a number, a formula such as ``"34^n"``, or whatever else defines a sequence.

    EXAMPLES::

        sage: from sage_posicert import examples, prove_inequality
        sage: bool(prove_inequality("34^n", examples.apery()))
        True
        sage: prove_inequality(examples.fibonacci(), polygen(QQ, 'n'), eventually=True).start
        5
        sage: prove_inequality(examples.fibonacci(), 5, start=5)
        Certificate that u(n) >= v(n) for all n >= 5, ...
    """
    read = partial(two_sides, u, v, start, bool(options.get("eventually")))
    return prove_claim("inequality", read, [u, v], **options)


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


def _prove(kind: str, u: Any, definition: Sequence[Any], options: dict[str, Any]) -> Result:
    if len(definition) > len(DEFINING):
        raise TypeError("give the options by name, as in strict=True")
    named = dict(zip(DEFINING, definition))
    for key in DEFINING:
        if key in options:
            if key in named:
                raise TypeError(f"got multiple values for argument {key!r}")
            named[key] = options.pop(key)
    read = partial(one_sequence, u, eventually=bool(options.get("eventually")), **named)
    if kind in ("convex", "log-convex", "log-concave") and named.keys() == {"start"}:
        read = partial(with_term_before, read, u)
    return prove_claim(kind, read, [u], **options)


def prove_claim(
    kind: str,
    read: Callable[[], Subjects],
    given: Sequence[Any] = (),
    *,
    strict: bool = False,
    timeout: Any = 60,
    algorithm: str | None = None,
    eventually: bool = False,
    growth: Any = None,
    progress: bool = True,
    **unknown: Any,
) -> Result:
    """Decide a claim of a kind in :mod:`..kernel.claims`, on what ``read`` makes of ``given``."""
    if unknown:
        raise TypeError(f"there is no option {brief(min(unknown))}: choose from {_OPTIONS}")
    if isinstance(strict, str) or isinstance(eventually, str):
        raise TypeError("strict and eventually must be True or False, not text")
    seconds = read_timeout(timeout)
    check_algorithm(algorithm)
    state = partial(claim_about, kind, read, bool(strict), bool(eventually))
    prover: Prover = partial(attempt_at, algorithm=algorithm)
    stated, prover = assuming(growth, state, prover)
    if given and all(isinstance(u, RecurrentSequence) for u in given):
        return result_of(decide(stated(), prover, seconds, progress), given)
    outcome = read_and_decide(stated, prover, seconds, progress)
    return result_of(outcome, list(takewhile(lambda u: isinstance(u, RecurrentSequence), given)))
