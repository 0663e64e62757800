r"""
Formulas as the user wrote them: the one syntax tree that readers make and claims hold.

============================  ================================================================
``op`` and ``args``           Meaning
============================  ================================================================
``number`` x                  an exact real number
``symbol`` name               the index, a summation index, the variable of a series, a parameter
``term`` name, i              the term `a(i)` of a sequence, or the value `A(x)` of a series
``add``, ``mul`` x, y, ...    a sum, a product
``neg`` x; ``div`` x, y       `-x`; `x/y`, undefined where `y = 0`
``pow`` x, y                  `x^y` with `0^0 = 1`; for `x < 0` only if `y` is an integer
``factorial`` m               `m!`, for an integer `m \ge 0`
``binomial`` x, k             `x (x-1) \cdots (x-k+1)/k!` for an integer `k \ge 0`; 0 for `k < 0`
``pochhammer`` x, k           `x (x+1) \cdots (x+k-1)`, for an integer `k \ge 0`
``floor`` x; ``mod`` x, m     `\lfloor x \rfloor`; `x - m \lfloor x/m \rfloor`
``fibonacci``, ``lucas`` m    at any integer
``catalan``, ``harmonic`` m   at an integer `m \ge 0`
``sum``, ``product`` k,a,b,f  over the integers `a \le k \le b`, if any; ``k`` is a name
``exp``, ``log`` x            in a series
``hypergeometric`` a, b, x    `{}_pF_q(a; b; x)`, where ``a`` and ``b`` have the ``op`` ``list``
``derivative`` f              in the variable of the series
============================  ================================================================
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from ..runtime.sagemath import QQ, Number

# The arguments of each operation: a number x, a name s, a formula f, or any more formulas *.
SIGNATURES = {
    "number": "x",
    "symbol": "s",
    "term": "sf",
    "add": "f*",
    "mul": "f*",
    "list": "*",
    "sum": "sfff",
    "product": "sfff",
    "hypergeometric": "fff",
    **dict.fromkeys("div pow binomial pochhammer mod".split(), "ff"),
    **dict.fromkeys("neg factorial floor exp log derivative".split(), "f"),
    **dict.fromkeys("fibonacci lucas catalan harmonic".split(), "f"),
}
BINDERS = ("sum", "product")


@dataclass(frozen=True)
class Formula:
    """An operation and its arguments. Formulas are equal if they are written alike."""

    op: str
    args: tuple[Any, ...]

    @property
    def parts(self) -> list[Formula]:
        """The arguments that are formulas."""
        return [x for x in self.args if isinstance(x, Formula)]

    def walk(self) -> Iterator[Formula]:
        """Yield the formula and all those inside it."""
        yield self
        for part in self.parts:
            yield from part.walk()

    def symbols(self) -> set[str]:
        """Return the names of the free symbols."""
        if self.op == "symbol":
            return {self.args[0]}
        if self.op in BINDERS:
            k, low, high, body = self.args
            return set(low.symbols() | high.symbols() | (body.symbols() - {k}))
        return {name for part in self.parts for name in part.symbols()}

    def sequences(self) -> set[str]:
        """Return the names of the sequences whose terms occur."""
        return {f.args[0] for f in self.walk() if f.op == "term"}

    def substituted(self, values: Mapping[str, Formula]) -> Formula:
        """Put formulas in the place of free symbols, renaming an index that would capture one."""
        if self.op == "symbol":
            return values.get(self.args[0], self)
        if self.op in BINDERS:
            k, low, high, body = self.args
            inner = {name: f for name, f in values.items() if name != k}
            incoming = {name for f in inner.values() for name in f.symbols()}
            fresh = k
            while fresh in incoming or (fresh != k and fresh in body.symbols()):
                fresh += "0"
            body = body.substituted({**inner, k: symbol(fresh)})
            return apply(self.op, fresh, low.substituted(values), high.substituted(values), body)
        args = (x.substituted(values) if isinstance(x, Formula) else x for x in self.args)
        return Formula(self.op, tuple(args))


def apply(op: str, *args: Any) -> Formula:
    """Return the formula with this operation and these arguments."""
    return Formula(op, args)


def number(x: Number | int) -> Formula:
    """Return a number; a rational one lies in `\\QQ`."""
    return apply("number", QQ(x) if isinstance(x, int) or x.is_rational() else x)


def symbol(name: str) -> Formula:
    """Return a symbol."""
    return apply("symbol", name)


def term_at(name: str, variable: str, offset: int = 0) -> Formula:
    """Return ``name(variable + offset)``."""
    index = apply("add", symbol(variable), number(offset)) if offset else symbol(variable)
    return apply("term", name, index)
