"""Timing ore_algebra's creative telescoping on a sum, in a process that can be stopped."""

from __future__ import annotations

import warnings
from time import perf_counter
from typing import Any

from sage_posicert import (
    PFiniteSequence,
)
from sage_posicert.api.wrappers import unwrap
from sage_posicert.kernel.hypergeometric import COLUMN, PLANE, ROW, added, expanded
from sage_posicert.kernel.summation import NotHypergeometric, Summation, explicit_formula
from sage_posicert.runtime import workers
from sage_posicert.runtime.sagemath import QQ, PolynomialRing

WARM_UP = "a(n) = Sum_{k=0..n} binomial(n,k)^3"


def _ct_seconds(formula: str, start: int) -> float | None:
    """Time ``ct`` on the summand, or return ``None`` if that is not one hypergeometric term."""
    warnings.simplefilter("ignore")
    from ore_algebra import OreAlgebra

    definition = unwrap(PFiniteSequence(formula, start=start, progress=False)).origin.definition
    try:
        (F,) = Summation(explicit_formula(definition), definition.variable, True).products
    except (NotHypergeometric, ValueError):
        return None
    n, k = (R := PolynomialRing(QQ, "n, k")).gens()
    algebra = OreAlgebra(R.fraction_field(), "Sn", "Sk")

    def rational(t: Any) -> Any:
        parts = t.polynomial * expanded(t.factors), expanded(added({}, t.factors, -1))
        top, bottom = (sum(R(p(n)) * k**j for j, p in enumerate(PLANE(x).list())) for x in parts)
        return top / bottom

    steps = F.after(ROW.plus(1), COLUMN), F.after(ROW, COLUMN.plus(1))
    ratios = (rational(t) / rational(F.after(ROW, COLUMN)) for t in steps)
    rules = [q.denominator() * S - q.numerator() for q, S in zip(ratios, algebra.gens())]
    began = perf_counter()
    algebra.ideal(rules).ct(algebra.gen(1) - 1)
    return perf_counter() - began


def time_ct(row: dict[str, Any], seconds: float) -> dict[str, Any]:
    """Run ``ct`` in a process that can be stopped. It finds no boundary terms, and proves none."""
    workers.call(_ct_seconds, (WARM_UP, 0))
    try:
        time = workers.call(_ct_seconds, (row["formula"], row["start"]), seconds + 1)
    except Exception:  # the time limit, or an error of its own
        return {"ct": None}
    return {} if time is None else {"ct": time if time <= seconds else None}
