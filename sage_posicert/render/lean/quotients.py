"""From a comparison with quotients to one of polynomials, and to the signs of the divisors."""

from __future__ import annotations

from collections.abc import Callable

from .claims import Comparison
from .notation import Node

_LEMMAS = {"≤": "le", "<": "lt", "≠": "ne", "=": "eq"}


def _times(x: Node, y: Node) -> Node:
    return Node("mul", (x, y))


def cleared(
    comparison: Comparison,
    prove: Callable[[Comparison, Node | None], str],
    is_negative: Callable[[Node], bool],
) -> str:
    """
    Return the proof of a comparison whose lesser side is first.

    ``prove`` gets the sign of each divisor, and then the comparison with its positive multiplier.
    """

    def ratio(x: Node) -> tuple[Node, Node, str]:
        """Return a numerator, a positive denominator, and the proof of that."""
        if not x.leaves("div"):
            return x, Node("num", k=1), "(Ratio.whole _)"
        (a, b, first), *others = map(ratio, x.parts)
        if x.op == "neg":
            return Node("neg", (a,)), b, f"(Ratio.neg {first})"
        if x.op == "pow":
            return Node("pow", (a,), x.k), Node("pow", (b,), x.k), f"(Ratio.pow {first} {x.k})"
        ((c, d, second),) = others
        if x.op == "div":
            lemma = "div"
            if is_negative(c):
                lemma, a, c = "vid", Node("neg", (a,)), Node("neg", (c,))
            sign = prove(Comparison(Node("num"), "<", c), None)
            return _times(a, d), _times(b, c), f"(Ratio.{lemma} {first} {second} {sign})"
        top = _times(a, c) if x.op == "mul" else Node(x.op, (_times(a, d), _times(c, b)))
        return top, _times(b, d), f"(Ratio.{x.op} {first} {second})"

    left, relation, right = comparison.left, comparison.relation, comparison.right
    if not (left.leaves("div") or right.leaves("div")):
        return prove(comparison, Node("num", k=1))
    (a, b, first), (c, d, second) = ratio(left), ratio(right)
    crossed = prove(Comparison(_times(a, d), relation, _times(c, b)), _times(b, d))
    return f"Ratio.{_LEMMAS[relation]} {first} {second} {crossed}"
