"""The state of a sequence in words, and why polynomials keep their sign."""

from __future__ import annotations

from collections.abc import Sequence

from ..kernel.fields import sign
from ..kernel.polynomials import shifted
from ..kernel.sources import Source
from ..kernel.systems import System
from ..runtime.sagemath import Number, Poly
from .notation import LATEX
from .page import Page


def index_text(n: str | int, offset: int) -> str:
    if isinstance(n, str):
        return f"{n}{offset:+}" if offset else n
    return str(n + offset)


def state_names(u: Source, n: int | None = None) -> list[str]:
    """Return the coordinates of the state at the general index, or at ``n``."""
    variable, base = (u.variable, 0) if n is None else (None, n)
    if isinstance(u, System):
        return [f"{LATEX.term(u.name, variable, base)}^{{({i})}}" for i in range(u.order())]
    return [LATEX.term(u.name, variable, base + i) for i in range(u.order())]


def state_values(u: Source, n: int) -> list[Number]:
    return list(u[n] if isinstance(u, System) else u[n : n + u.order()])


def span_of(items: Sequence[str]) -> str:
    return ", ".join(items) if len(items) <= 3 else rf"{items[0]}, \dots, {items[-1]}"


def why_nonnegative(page: Page, polynomials: Sequence[Poly], N: int) -> str:
    n = page.n
    for k in [0] * (N >= 0) + [N]:
        if all(sign(c) >= 0 for p in polynomials for c in shifted(p, k).list()):
            if all(p.degree() < 1 for p in polynomials):
                return "No coefficient here is negative."
            variable = f"{n} {'-' if k > 0 else '+'} {abs(k)}" if k else n
            return (
                f"Expanded in powers of ${variable}$, these polynomials have no negative "
                "coefficient."
            )
    return (
        rf"Isolating their real roots shows that, at each integer ${n} \ge {N}$, no coefficient on "
        "the right has the sign opposite to that on the left."
    )
