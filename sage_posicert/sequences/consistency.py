"""Whether initial values fit a recurrence and determine one sequence, and if not, why."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from .._sage import Number, Poly
from .numbers import brief

if TYPE_CHECKING:
    from .pfinite import PFiniteSequence

_NEARBY = (1, -1, 2, -2, 3, -3, 4, 5, 6, 7, 8)  # the errors in start that are looked for


def span(name: str, a: int, b: int) -> str:
    """Return the text ``u(a), ..., u(b)``."""
    if b - a > 1:
        return f"{name}({a}), ..., {name}({b})"
    return ", ".join(f"{name}({k})" for k in range(a, b + 1))


def failures(
    coefficients: Sequence[Poly], rhs: Poly, values: Sequence[Number], start: int, first: int
) -> Iterator[int]:
    """Yield each ``n >= first`` at which the values, from index ``start``, break the recurrence."""
    for n in range(first, start + len(values) - len(coefficients) + 1):
        window = values[n - start : n - start + len(coefficients)]
        if sum(p(n) * x for p, x in zip(coefficients, window) if p) != rhs(n):
            yield n


def check_values(u: PFiniteSequence, values: Sequence[Number], offset: int) -> None:
    """Raise unless the values define ``u``. The user wrote its lowest term as ``u(n + offset)``."""
    d, name, start = u.order(), u._name, u._start
    if wrong := list(failures(u._coefficients, u._rhs, values, start, u._valid_from)):
        k = wrong[0] + d
        raise ValueError(
            f"the value {name}({k}) = {brief(values[k - start])} contradicts the recurrence at "
            f"{u._variable} = {wrong[0] - offset}: {_cure(u, values, wrong[-1], offset)}"
        )
    last = u._regular_from + d - 1
    if start + len(values) <= last:
        cause = f"too few initial values ({len(values)} given)"
        if u._regular_from > u._valid_from:
            cause = (
                f"the recurrence does not determine {name}({last}): its leading coefficient "
                f"vanishes at {u._variable} = {u._regular_from - 1 - offset}"
            )
        raise ValueError(f"{cause}; give {span(name, start, last)}")


def _cure(u: PFiniteSequence, values: Sequence[Number], last_wrong: int, offset: int) -> str:
    """Say which ``start`` or ``valid_from`` would make the values fit, if one does."""
    later = "set valid_from if the recurrence holds only later"
    if u._start + len(values) - u.order() > last_wrong + 1:
        return (
            "the later values fit, so check the first ones, or set valid_from = "
            f"{last_wrong + 1 - offset} if the recurrence holds only from there"
        )
    for shift in _NEARBY:
        start, first = u._start + shift, u._valid_from + shift
        if next(failures(u._coefficients, u._rhs, values, start, first), None) is None:
            return f"the values fit at another offset, so give start = {start}, or {later}"
    return f"check the recurrence, the values and their offset (start), or {later}"
