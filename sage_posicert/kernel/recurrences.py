"""Scalar sequences: a linear recurrence with polynomial coefficients, and its first terms."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..runtime.messages import brief, span
from ..runtime.sagemath import Field, Number, Poly
from .definitions import Definition
from .fields import accurate_ball, embed, embed_polynomial, field_for, sign
from .orbits import Orbit, Step
from .polynomials import past_roots, shifted
from .records import MAX_ORDER, Added, Many, Record, require
from .sources import LABELS, VALUES, Rows, Source

_NEARBY = (1, -1, 2, -2, 3, -3, 4, 5, 6, 7, 8)  # the errors in start that are looked for


class Origin(Record):
    """
    The proof that a sequence is what a ``definition`` gives, at every index from its start on.

    The ``operands`` are the other sequences that the definition names.
    """

    definition: Definition
    operands: Sequence[Recurrence] = ()

    def check(self, u: Recurrence) -> None:
        """Reject unless ``u`` is that sequence, given that the operands are what they claim."""
        raise NotImplementedError


@dataclass(frozen=True, eq=False)
class Recurrence(Source):
    r"""
    The sequence with `\sum_i p_i(n) u_{n+i} = \mathrm{rhs}(n)` for ``n >= valid_from``.

    Make one with :meth:`of`. If it has an ``origin``, a claim about it is about that definition.
    If it has a ``growth`` `\mu`, a claim about it rests on the hypothesis `u_n = O(\mu^n)`.
    """

    coefficients: Sequence[Poly]
    values: Sequence[Number]
    start: int
    valid_from: int
    rhs: Poly
    name: str = "u"
    variable: str = "n"
    guessed: bool = False
    origin: Origin | None = None
    growth: Number | None = None

    tag, since = "scalar", 1
    shape = {
        **LABELS,
        "coefficients": Many("polynomial", MAX_ORDER + 1, 1),
        "rhs": "polynomial",
        "valid_from": "index",
        **VALUES,
        "origin": Added(Origin),
        "growth": Added("number"),
    }

    @classmethod
    def of(
        cls,
        coefficients: Sequence[Poly],
        values: Sequence[Number] | Callable[[int, int], Sequence[Number]],
        start: int,
        valid_from: int | None = None,
        rhs: Poly | None = None,
        offset: int = 0,
        tail: bool = False,
        **labels: Any,
    ) -> Recurrence:
        """
        Check that the data define one sequence, and keep the values that are needed.

        A function ``values(a, b)`` is asked for just those; with ``tail``, the sequence then starts
        where it is regular. ``offset`` is for messages: the user wrote the lowest term as
        ``u(n + offset)``.
        """
        coefficients = list(coefficients)
        while coefficients and not coefficients[-1]:
            coefficients.pop()
        if not coefficients:
            raise ValueError("the recurrence is zero: give at least one nonzero coefficient")
        start, first = int(start), int(start if valid_from is None else valid_from)
        if first < start:
            raise ValueError(
                f"valid_from = {first} is before start = {start}: the recurrence would use "
                "terms that do not exist"
            )
        regular = past_roots(coefficients[-1], first)
        end = regular + len(coefficients) - 1
        if tail:
            start = first = regular
        given = values(start, end) if callable(values) else values
        polynomials = [*coefficients, coefficients[0].parent().zero() if rhs is None else rhs]
        field = field_for([*(p[0] for p in polynomials), *given])
        *coefficients, rhs = (embed_polynomial(p, field) for p in polynomials)
        given = [embed(x, field) for x in given]
        u = cls(tuple(coefficients), tuple(given[: end - start]), start, first, rhs, **labels)
        vars(u)["regular_from"] = regular
        _check_values(u, given, offset)
        return u

    @classmethod
    def load(cls, **fields: Any) -> Recurrence:
        if not fields["coefficients"][-1]:
            raise ValueError("the last coefficient of a recurrence must not be zero")
        return cls.of(**fields)

    @property
    def field(self) -> Field:
        return self.rhs.base_ring()

    @cached_property
    def regular_from(self) -> int:
        return past_roots(self.coefficients[-1], self.valid_from)

    def order(self) -> int:
        return len(self.coefficients) - 1

    def check_origin(self) -> None:
        if self.origin is not None:
            for operand in self.origin.operands:
                operand.check_origin()
            self.origin.check(self)

    def is_constant(self) -> bool:
        """Say whether the recurrence is homogeneous with constant coefficients."""
        return not self.rhs and all(p.degree() < 1 for p in self.coefficients)

    def system(self) -> tuple[Rows, Poly]:
        """Return the companion matrix. It describes the sequence only if ``rhs`` is zero."""
        *lower, lead = self.coefficients
        zero, d = lead.parent().zero(), len(lower)
        rows = [[lead if j == i else zero for j in range(d)] for i in range(1, d)]
        return [*rows, [-p for p in lower]][:d], lead

    @cached_property
    def orbit(self) -> Orbit:
        *lower, lead = self.coefficients
        n, rhs = self.regular_from, self.rhs
        if lower:
            step = Step([[*(-p for p in lower), rhs]], lead)
            return Orbit(step, n, self.values[n - self.start :], 1)
        step = Step([[lead.parent().zero(), shifted(rhs, 1)]], shifted(lead, 1))
        return Orbit(step, n, [rhs(n) / lead(n)], 1)

    def terms(self, a: int, b: int) -> list[Number]:
        given = list(self.values[a - self.start : b - self.start])
        return given + [x for (x,) in self.orbit.values(a + len(given), b)]

    def balls(self, a: int, b: int, bits: int) -> list[Any]:
        """Return the terms for `a \\le n < b` as balls with at least so many correct bits."""
        given = [accurate_ball(x, bits) for x in self.values[a - self.start : b - self.start]]
        return given + [x for (x,) in self.orbit.balls(a + len(given), b, bits)]

    def signs(self, a: int, b: int) -> bytes:
        given = self.values[a - self.start : max(a, b) - self.start]
        head, a = bytes(sign(x) + 1 for x in given), a + len(given)
        return head + self.orbit.signs(a, b) if a < b else head


def require_no_hypothesis(data: Any) -> None:
    """Reject if a sequence inside a record or a list has a hypothesis: only a claim may."""
    if isinstance(data, Recurrence):
        require(data.growth is None, "no sequence in the proof has a hypothesis of its own")
    elif isinstance(data, (list, tuple)):
        for item in data:
            require_no_hypothesis(item)
    elif isinstance(data, Record):
        require_no_hypothesis([getattr(data, key) for key in data.shape])


def failures(
    coefficients: Sequence[Poly], rhs: Poly, values: Sequence[Number], start: int, first: int
) -> Iterator[int]:
    """Yield each ``n >= first`` at which the values, from index ``start``, break the recurrence."""
    for n in range(first, start + len(values) - len(coefficients) + 1):
        window = values[n - start : n - start + len(coefficients)]
        if sum(p(n) * x for p, x in zip(coefficients, window) if p) != rhs(n):
            yield n


def _check_values(u: Recurrence, values: Sequence[Number], offset: int) -> None:
    """Raise unless the values define ``u``. The user wrote its lowest term as ``u(n + offset)``."""
    d, name, start = u.order(), u.name, u.start
    if wrong := list(failures(u.coefficients, u.rhs, values, start, u.valid_from)):
        k = wrong[0] + d
        raise ValueError(
            f"the value {name}({k}) = {brief(values[k - start])} contradicts the recurrence at "
            f"{u.variable} = {wrong[0] - offset}: {_cure(u, values, wrong[-1], offset)}"
        )
    last = u.regular_from + d - 1
    if start + len(values) <= last:
        cause = f"too few initial values ({len(values)} given)"
        if u.regular_from > u.valid_from:
            cause = (
                f"the recurrence does not determine {name}({last}): its leading coefficient "
                f"vanishes at {u.variable} = {u.regular_from - 1 - offset}"
            )
        raise ValueError(f"{cause}; give {span(name, start, last)}")


def _cure(u: Recurrence, values: Sequence[Number], last_wrong: int, offset: int) -> str:
    """Say which ``start`` or ``valid_from`` would make the values fit, if one does."""
    later = "set valid_from if the recurrence holds only later"
    if u.start + len(values) - u.order() > last_wrong + 1:
        return (
            "the later values fit, so check the first ones, or set valid_from = "
            f"{last_wrong + 1 - offset} if the recurrence holds only from there"
        )
    for shift in _NEARBY:
        start, first = u.start + shift, u.valid_from + shift
        if next(failures(u.coefficients, u.rhs, values, start, first), None) is None:
            return f"the values fit at another offset, so give start = {start}, or {later}"
    return f"check the recurrence, the values and their offset (start), or {later}"
