"""
The formulas of the theorem, each with the Lean term that reads it into lists of integers.

Only numbers and our own letters get here, so no text of the user's can reach the theorem.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce

from ...runtime.sagemath import QQ, ZZ, Number, Poly
from .operators import Operator

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_BINARY = {
    "add": (" + ", _SUM),
    "sub": (" - ", _SUM),
    "mul": ("*", _PRODUCT),
    "div": ("/", _PRODUCT),
}
_MANY_NUMBERS = 30  # beyond this Lean is slow to find their types


@dataclass(frozen=True)
class Node:
    """
    A formula: ``add``, ``sub``, ``mul``, ``div`` or ``neg`` of its ``parts``, their ``pow`` to the
    exponent ``k``, the natural number ``num`` ``k``, the index ``n``, the parameter ``x``, or the
    ``term`` at ``n + k`` of the sequence number ``source``. A term with a part is that part to the
    power ``n + k``.
    """

    op: str
    parts: tuple[Node, ...] = ()
    k: int = 0
    source: int = 0

    def leaves(self, op: str) -> list[Node]:
        """Return the nodes of one kind."""
        inner = () if self.op == "term" else self.parts
        return [self] * (self.op == op) + [x for part in inner for x in part.leaves(op)]


INDEX, PARAMETER = Node("n"), Node("x")


def letter(source: int) -> str:
    """Return the name of a sequence in the theorem."""
    return "uvw"[source] if source < 3 else f"u{source}"


def number(x: Number | int) -> Node:
    """Return a rational number."""
    x = QQ(x)
    top = total([(bool(x < 0), Node("num", k=abs(x.numerator())))])
    return top if x.denominator() == 1 else Node("div", (top, Node("num", k=x.denominator())))


def product(factors: Sequence[Node]) -> Node:
    """Return a product, which may be empty."""
    return reduce(lambda x, y: Node("mul", (x, y)), factors) if factors else Node("num", k=1)


def power(x: Node, k: int) -> Node:
    """Return `x^k`."""
    return x if k == 1 else Node("pow", (x,), int(k))


def _negative(x: Node) -> Node:
    """Return `-x`, with the sign on the first factor, as Lean reads `-2*n`."""
    return Node("mul", (_negative(x.parts[0]), x.parts[1])) if x.op == "mul" else Node("neg", (x,))


def total(summands: Sequence[tuple[bool, Node]]) -> Node:
    """Return the sum of formulas, of which some are marked as subtracted."""
    if not summands:
        return Node("num")
    (subtracted, result), *rest = summands
    result = _negative(result) if subtracted else result
    for subtracted, x in rest:
        result = Node("sub" if subtracted else "add", (result, x))
    return result


def expanded(p: Poly, y: Node = INDEX) -> Node:
    """Return a polynomial with integer coefficients."""
    return total(
        [
            (c < 0, product([Node("num", k=abs(c))] * (abs(c) > 1) + [power(y, k)] * (k > 0)))
            for k, c in reversed(list(enumerate(p.list())))
            if c
        ]
    )


def factored(p: Poly, y: Node = INDEX) -> tuple[bool, list[Node]]:
    """Return whether a polynomial is eventually negative, and its factors without that sign."""
    negative = bool(p.leading_coefficient() < 0)
    p = (-p if negative else p).change_ring(ZZ)
    factors = sorted((p // p.content()).factor(), key=lambda pair: (pair[0].degree(), pair[0][0]))
    if len(factors) == 1 and factors[0][0].degree() == p.degree() and p[0]:
        return negative, [expanded(p, y)]
    scale = [Node("num", k=p.content())] * (p.content() > 1)
    return negative, scale + [power(expanded(f, y), k) for f, k in factors]


def recurrence(
    L: Operator, rhs: Poly, split: Callable[[Poly], tuple[bool, list[Node]]] = factored
) -> tuple[Node, Node]:
    """Return the two sides of `L u = rhs`, with the highest term on the left."""

    def summand(p: Poly, terms: list[Node]) -> tuple[bool, Node]:
        negative, factors = split(p)
        return negative, product(factors + terms)

    right = [summand(-p, [Node("term", k=i)]) for i, p in enumerate(L[:-1]) if p][::-1]
    right += [summand(rhs, [])] if rhs else []
    if right and right[0][0] and right[0][1].op == "term":
        right[0] = True, Node("mul", (Node("num", k=1), right[0][1]))
    return summand(L[-1], [Node("term", k=len(L) - 1)])[1], total(right)


def base_of(x: Node) -> str:
    """Return the base of an `n`-th power."""
    (c,) = x.parts
    top, *bottom = (str(part.k) for part in c.leaves("num"))
    return f"({'-' * bool(c.leaves('neg'))}{'/'.join([top, *bottom])} : Rat)"


def formula(whole: Node, typed: bool = False, source: int | None = None) -> str:
    """Return a formula as the theorem states it; if ``typed``, with the type of each number."""

    def text(x: Node, level: int) -> str:
        if x.op in _BINARY:
            sign, own = _BINARY[x.op]
            if own == _PRODUCT and x.parts[1].leaves("term"):
                sign = f" {sign} "
            result = text(x.parts[0], own) + sign + text(x.parts[1], own + 1)
            if not x.leaves("term") and level > own and len(result) < 60:
                result = re.sub(r" ([+-]) (?!-)", r"\1", result)  # two dashes open a comment
        elif x.op == "neg":
            result, own = "-" + text(x.parts[0], _POWER), _PRODUCT
        elif x.op == "pow":
            base = text(x.parts[0], _ATOM)
            result, own = base + (f"^({x.k}:Nat)" if typed else f"^{x.k}"), _POWER
        elif x.op == "term" and x.parts:
            result, own = f"{base_of(x)}^" + (f"(n+{x.k})" if x.k else "n"), _POWER
        elif x.op == "term":
            name = letter(x.source if source is None else source)
            result, own = f"{name} (n+{x.k})" if x.k else f"{name} n", _ATOM
        else:
            result, own = str(x.k) if x.op == "num" else x.op, _ATOM
            result = f"({result}:Rat)" if typed else result
        return f"({result})" if own < level else result

    return text(whole, _SUM)


def equation(left: Node, relation: str, right: Node, source: int | None = None) -> str:
    """Return a comparison as the theorem states it; all terms are those of a given ``source``."""
    typed = sum(len(x.leaves(op)) for x in (left, right) for op in ("num", "pow")) > _MANY_NUMBERS
    first = formula(left, typed, source)
    if all(x.parts for side in (left, right) for x in side.leaves("term")):
        first = f"({first} : Rat)"
    return f"{first} {relation} {formula(right, typed, source)}"


def _polynomial(x: Node, index: str) -> str:
    if x.op == "n":
        return index
    parts = [_polynomial(part, index) for part in x.parts] + [str(x.k)] * (x.op in ("num", "pow"))
    return f"(Is.{x.op} {' '.join(parts)})"


def affine(x: Node, index: str) -> str:
    """Read a side of a recurrence in the terms ``v``; ``index`` reads `n`."""
    if not x.leaves("term"):
        return f"(Affine.free {_polynomial(x, index)})"
    if x.op == "term":
        return f"(Affine.term v {x.k})"
    if x.op == "mul":
        return f"(Affine.mul v {x.parts[1].k} {_polynomial(x.parts[0], index)})"
    return f"(Affine.{x.op} {' '.join(affine(part, index) for part in x.parts)})"


def mixed(x: Node, index: str, term: Callable[[Node], str]) -> str:
    """Read a formula with no quotient; ``term`` reads a term."""
    if not x.leaves("term"):
        return f"(Reads.free {_polynomial(x, index)})"
    if x.op == "term":
        return term(x)
    parts = [mixed(part, index, term) for part in x.parts] + [str(x.k)] * (x.op == "pow")
    return f"(Reads.{x.op} {' '.join(parts)})"
