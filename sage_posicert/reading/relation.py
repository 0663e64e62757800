"""A recurrence as its author wrote it: what every reader returns."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..kernel.fields import embed, embed_polynomial, field_for
from ..kernel.formulas import Formula
from ..runtime.deadline import tick
from ..runtime.messages import brief
from ..runtime.sagemath import Number, Poly


@dataclass
class Relation:
    """
    The equation ``sum(coefficients[i](n) * u(n + offset + i)) == rhs(n)``, over ``denominator``.

    It says nothing at the roots of the denominator. ``holds_from`` is a bound on that same `n`.
    """

    coefficients: list[Poly]
    rhs: Poly
    denominator: Poly
    offset: int = 0
    holds_from: int | None = None
    values: dict[int, Number] = field(default_factory=dict)
    name: str = "u"
    variable: str = "n"
    guessed: bool = False


def unroll(
    coefficients: Sequence[Poly], rhs: Poly, known: Mapping[int, Any], a: int, b: int, first: int
) -> list[Number]:
    """
    Return the terms for `a \\le k < b`: those ``known``, and between them those of the recurrence.

    The recurrence is used for ``n >= first``, and ``first >= a``. The list ends early at a term
    that is not determined.
    """
    field = field_for([rhs[0], *(p[0] for p in coefficients), *known.values()])
    rhs, *lower, lead = (embed_polynomial(p, field) for p in (rhs, *coefficients))
    terms: list[Number] = []
    for k in range(a, b):
        tick()
        n = k - len(lower)
        if k in known:
            terms.append(embed(known[k], field))
        elif n >= first and lead(n):
            terms.append((rhs(n) - sum(p(n) * x for p, x in zip(lower, terms[n - a :]))) / lead(n))
        else:
            break
    return terms


def add_value(known: dict[int, Any], k: int, x: Any, name: str) -> None:
    """Record that the term at ``k`` is ``x``, unless it is known to be something else."""
    if k in known and isinstance(x, Formula) + isinstance(known[k], Formula):
        raise ValueError(f"{name}({k}) is given twice: keep one")
    if k in known:
        field = field_for([x, known[k]])
        if embed(x, field) != embed(known[k], field):
            raise ValueError(
                f"{name}({k}) is given twice, as {brief(known[k])} and as {brief(x)}: keep one"
            )
    known[k] = x
