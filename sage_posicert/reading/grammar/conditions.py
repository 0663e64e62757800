"""Conditions on the index, as sets of integers, and formulas by cases."""

from __future__ import annotations

from functools import reduce
from math import inf
from typing import Any

from ...kernel.formulas import Formula, number
from ...kernel.records import MAX_INDEX
from .forms import Evaluator

Spans = list[tuple[Any, Any]]  # disjoint closed intervals in order, whose ends may be infinite
EVERYWHERE: Spans = [(-inf, inf)]
FLIPPED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "=": "=", "!=": "!="}


def meet(first: Spans, second: Spans) -> Spans:
    """Return the intersection."""
    pairs = ((max(a, c), min(b, d)) for a, b in first for c, d in second)
    return sorted((low, high) for low, high in pairs if low <= high)


def complement(spans: Spans) -> Spans:
    """Return the other integers."""
    ends = [-inf, *(x for low, high in spans for x in (low - 1, high + 1)), inf]
    return [(a, b) for a, b in zip(ends[::2], ends[1::2]) if a <= b and a < inf and b > -inf]


def spans_of(f: Formula, evaluator: Evaluator) -> Spans:
    """Return the values of the index at which a condition holds."""
    if f.op == "and":
        return reduce(meet, (spans_of(part, evaluator) for part in f.args))
    if f.op == "or":
        return complement(reduce(meet, (complement(spans_of(x, evaluator)) for x in f.args)))
    signs, *sides = f.args if f.op == "relation" else (("!=",), f, number(0))  # PARI's if(n, ...)
    links = zip(signs, sides, sides[1:])
    return reduce(meet, (_solved(f, *link, evaluator) for link in links))


def _solved(f: Formula, sign: str, left: Formula, right: Formula, evaluator: Evaluator) -> Spans:
    line = evaluator.affine(Formula("add", (left, Formula("neg", (right,)))))
    if line is None or not line[0]:
        n = evaluator.variable
        evaluator.fail(
            f,
            f"a condition can only bound the index, as in 'for {n} >= 2'; parity is written into "
            f"the formula, with (-1)^{n} or ({n} mod 2)",
        )
    x, sign = -line[1] / line[0], sign if line[0] > 0 else FLIPPED[sign]
    if abs(x) > MAX_INDEX:
        evaluator.fail(f, f"the bound is above the limit of {MAX_INDEX}")
    low, high = int(x.ceil()), int(x.floor())
    rays: dict[str, Spans] = {
        ">": [(high + 1, inf)],
        ">=": [(low, inf)],
        "<": [(-inf, low - 1)],
        "<=": [(-inf, high)],
    }
    spans = rays.get(sign, [(low, high)] * (low == high))
    return complement(spans) if sign == "!=" else spans


def cases(f: Formula, domain: Spans, evaluator: Evaluator) -> list[tuple[Spans, Formula]]:
    """Return the branches of a formula, each with the part of the domain where it is taken."""
    if f.op != "if":
        return [(domain, f)] if domain else []
    found = []
    for condition, value in zip(f.args[::2], f.args[1::2]):
        spans = spans_of(condition, evaluator)
        found += cases(value, meet(domain, spans), evaluator)
        domain = meet(domain, complement(spans))
    return found + (cases(f.args[-1], domain, evaluator) if len(f.args) % 2 else [])
