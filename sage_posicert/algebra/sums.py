"""The recurrence of a sum of hypergeometric terms, with the proof that it is one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import count
from typing import Any

from ..kernel.definitions import Definition
from ..kernel.fields import ring
from ..kernel.hypergeometric import Product, added, common_factors, expanded
from ..kernel.lemmas.telescoping import Telescope, Telescoping, boundary_at, composed
from ..kernel.polynomials import past_roots
from ..kernel.recurrences import Recurrence, failures
from ..kernel.strips import Strips
from ..kernel.summation import NotHypergeometric, Summation, UndefinedTerm, explicit_formula
from ..runtime.deadline import tick
from ..runtime.sagemath import QQ, Number, Poly
from .closure import first_relation, normalized
from .refusals import NoRow, NotPFinite
from .shortening import minimized
from .zeilberger import zeilberger

MAX_DIRECT = 3000  # terms that are computed by adding up
_FIRST_LOOK = 12  # terms that are computed before anything else, to find an undefined one early


def derive_sum(definition: Definition, start: int | None) -> Recurrence:
    """Return the sequence of an explicit definition whose formula is one sum."""
    try:
        summation = Summation(explicit_formula(definition), definition.variable)
        return _derived(
            definition, summation, _first_defined(summation) if start is None else start
        )
    except NotHypergeometric as error:
        raise NotPFinite(f"no recurrence can be derived for this sum: {error}") from None
    except UndefinedTerm as error:
        raise NoRow(str(error), error.row) from None


def _first_defined(summation: Summation) -> int:
    for start in range(_FIRST_LOOK):
        try:
            summation.value(start)
        except UndefinedTerm:
            continue
        return start
    return 0


def apart_from(strips: Strips, first: int, room: int = 1) -> int:
    """Return the least index from ``first`` on from which the strips are apart."""
    for N in range(first, first + MAX_DIRECT):
        tick()
        if strips.are_apart(N, room):
            return N
    raise NotHypergeometric(f"its pattern settles only after the limit of {MAX_DIRECT} terms")


def _derived(definition: Definition, summation: Summation, start: int) -> Recurrence:
    value = cache(summation.value)

    def values(a: int, b: int) -> list[Number]:
        if b - start > MAX_DIRECT:
            raise NotHypergeometric(f"it needs more than the limit of {MAX_DIRECT} initial values")
        return [value(n) for n in range(a, b)]

    strips = Strips(summation, summation.lines)
    values(start, apart_from(strips, start) + strips.period)  # these show any undefined term
    L, certificate = zeilberger(summation)
    telescope = Telescope(summation, L, certificate)
    N = apart_from(telescope.strips, start)
    A = _annihilator(telescope.boundary(N))
    M = composed(A, L)
    N = past_roots(M[-1], N)
    M = normalized(M)
    first = max(
        failures(M, M[0] * 0, values(start, N + len(M) - 1), start, start), default=start - 1
    )
    labels: dict[str, Any] = {"name": definition.name, "variable": definition.variable}
    u = minimized(Recurrence.of(M, values, start, first + 1, **labels))
    origin = Telescoping(definition, tuple(L), tuple(certificate), tuple(A), max(N, u.regular_from))
    return replace(u, origin=origin)


def _annihilator(boundary: list[list[Product]]) -> Sequence[Poly]:
    """Return an operator that sends the boundary terms to zero, in every class."""
    p, n = len(boundary), ring(QQ).gen()
    if not any(boundary):
        return [n**0]
    for order in count(1):
        rows: list[dict[Any, Poly]] = [{} for _ in range(order + 1)]
        for r in range(p):
            kinds: dict[Any, dict[int, Product]] = {}
            for i in range(order + 1):
                for t in boundary_at(boundary, r + i):
                    kinds.setdefault(t.kind, {})[i] = t
            for j, terms in enumerate(kinds.values()):
                common = common_factors(list(terms.values()))
                for i, t in terms.items():
                    entry = t.polynomial * expanded(added(t.factors, common, -1))
                    rows[i][r, j] = entry((n - r) / p)
        try:
            return normalized(first_relation(rows, QQ))
        except ValueError:
            continue
    raise AssertionError
