"""Waiting for the orbit to enter a cone, and saying why it does not."""

from __future__ import annotations

from collections.abc import Callable, Generator
from typing import Any

from ..kernel.lemmas.quadratic_cone import Form
from ..kernel.proofs import signs_at
from ..kernel.sources import Source
from ..kernel.systems import System
from ..runtime.sagemath import RealField
from .spectrum import short
from .tails import FARTHEST, Goal, Obstacle, Tail, effort_of, least

_DOUBT = 4  # the effort that is added once the sequence seems not to be generic


def wait(
    u: Source,
    entered: Callable[[int], bool],
    N: int,
    root: Any,
    goal: Goal,
    q: int = 1,
    patience: int = FARTHEST,
) -> Generator[int, None, int]:
    """Return a `q`-th power from ``N`` on at which the orbit has entered; ``N`` is one."""
    first, t, step = u.regular_from, N if q == 1 else round(N ** (1 / q)), 1
    low = t
    while not entered(t**q):
        low, t, step = t + 1, t + step, 2 * step
        terms = t**q - first
        if t**q - N > patience:
            raise Obstacle(f"the sequence has not entered its invariant cone after {terms} terms")
        lagging = terms > 256 and root is not None and _lags(u, (low - 1) ** q, root, goal)
        yield effort_of(terms) + _DOUBT * lagging
    return int(least(lambda t: entered(t**q), low, t, 16) ** q)


def _size(u: Source, n: int) -> Any:
    """Return the logarithm of the norm of `U_n`."""
    states = u.orbit.balls(n, n + (1 if isinstance(u, System) else u.order()), 53)
    return max(abs(RealField(53)(x.mid())) for U in states for x in U).log2()


def _lags(u: Source, n: int, root: Any, goal: Goal) -> bool:
    """
    Say whether the terms grow more slowly than the root.

    Give up once the dominant solution would have emerged from the last digit of the data.
    """
    half = (n + u.regular_from) // 2
    if n - half < 64:
        return False
    growth = (_size(u, n) - _size(u, half)) / (n - half)
    lag = (abs(root).log2() - growth) * (n - half)
    if lag < 64:
        return False
    reason = (
        f"the initial values seem not to be generic: the terms grow by a factor of about "
        f"{short(2**growth)} a step, the dominant root is {short(root)}, and no shorter recurrence "
        "was found"
    )
    goal.status = f"longer runs of terms, as {reason}"
    rows, lead = u.system()
    data = [*u.values, *(c for p in (*rows[-1], lead) for c in p.list())]
    height = max(c.height().nbits() for x in data for c in x.list())
    if lag > 1024 + 2 * height * u.order():
        raise Obstacle(reason)
    return True


def finish(form: Form, N: int, root: Any, goal: Goal) -> Generator[int, None, Tail]:
    """Complete the proof with a quadratic cone that is invariant from ``N`` on."""
    u = form.u
    N = yield from wait(u, form.is_entered, N, root, goal, form.proof.q)
    watched = len(form.proof.sigmas)
    signs = [frozenset({s}) for s in signs_at(u, N, lambda U: U[:watched])]
    return Tail(form.proof_from(N), signs)
