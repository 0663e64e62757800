r"""
The growth of a sum of hypergeometric terms, from its largest term.

By Stirling's formula and the reflection formula, `\log |g(z)| = z \log |z| - z + O(\log (2 + |z|))`
on either side of the poles. So at `k = t n`, a term `x^n y^k \prod g(a n + b k + c)^e` times a
rational function is at most `n!^{D(t)} \exp(n \psi(t))` times a power of `n`. Here `l = a + b t`,

.. MATH:: D(t) = \sum e l, \qquad \psi(t) = \log |x| + t \log |y| + \sum e l \log |l|.

**Lemma.** If `(D(t), \psi(t)) < (\kappa, \log \mu)` in the lexicographic order wherever a term is
not cut off, then the sum is `O(n!^\kappa \mu^n)`.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from ...runtime.deadline import tick
from ...runtime.sagemath import QQ, Number, RealBallField
from ..definitions import Definition
from ..formulas import Formula, apply, number
from ..growth import Growth
from ..hypergeometric import Product
from ..records import require
from ..recurrences import Recurrence
from ..strips import Strips
from ..summation import Summation, explicit_formula

_HALVINGS = 16


def sums_of(definition: Definition) -> list[tuple[Summation, Strips]]:
    """Return sums that add up to the formula, but for signs. A closed form has one term."""

    def parts(f: Formula) -> Iterator[Formula]:
        if f.op in ("add", "neg"):
            yield from (part for x in f.args for part in parts(x))
        elif any(x.op == "sum" for x in f.walk()):
            yield f
        else:
            yield apply("sum", definition.variable + "0", number(0), number(0), f)

    sums = (Summation(f, definition.variable, True) for f in parts(explicit_formula(definition)))
    return [(s, Strips(s, s.lines)) for s in sums]


def support(F: Product, s: Summation, strips: Strips, N: int) -> Iterator[tuple[Number, Number]]:
    """Yield the ranges of `k/n` of the wedges and the strips in which ``F`` is not cut off."""
    for low, high in pairwise(strips.slopes):
        if not F.is_cut(N, strips.edges(low, N)[1]):
            yield low, high
    for t in strips.slopes:
        points = ((n, k) for n in range(N, N + strips.period) for k in range(*strips.edges(t, n)))
        if any(k in s.columns(n) and not F.is_cut(n, k) for n, k in points):
            yield t, t


def is_small(F: Product, low: Number, high: Number, kappa: Number, mu: Number) -> bool:
    """Test the hypothesis of the lemma on a range where no `l` changes its sign."""
    excess = {t: sum(e * (z.a + z.b * t) for z, e in F.gammas.items()) - kappa for t in (low, high)}
    level = [t for t, D in excess.items() if D == 0]
    return max(excess.values()) <= 0 and (
        not level or _is_below(F, level[0], level[-1], mu, _HALVINGS)
    )


def _is_below(F: Product, low: Number, high: Number, mu: Number, halvings: int) -> bool:
    r"""With tangents for its concave parts `\psi` is convex, and so is largest at an end."""
    tick()
    balls, middle = RealBallField(128), (low + high) / 2

    def is_below_at(t: Number) -> bool:
        total = balls(abs(F.bases[0]) / mu).log() + t * balls(abs(F.bases[1])).log()
        for z, e in F.gammas.items():
            value, centre = z.a + z.b * t, z.a + z.b * middle
            if touching := centre if e * centre < 0 else value:
                total += e * (value * balls(abs(touching)).log() + value - touching)
        return bool(total < 0)

    return (is_below_at(low) and is_below_at(high)) or (
        halvings > 0
        and _is_below(F, low, middle, mu, halvings - 1)
        and _is_below(F, middle, high, mu, halvings - 1)
    )


@dataclass(frozen=True, eq=False)
class Entropy(Growth):
    """The sequence is a sum by its origin. Row ``N`` shows where its terms are cut off."""

    mu: Number
    N: int
    kappa: Number

    tag = "entropy"
    shape = {"mu": "number", "N": "index", "kappa": "number"}

    def is_bound_of(self, sums: list[tuple[Summation, Strips]]) -> bool:
        """Test the hypothesis of the lemma."""
        return all(
            is_small(F, low, high, QQ(self.kappa), QQ(self.mu))
            for s, strips in sums
            for F in s.products
            for low, high in support(F, s, strips, self.N)
        )

    def check(self, u: Any) -> None:
        require(
            isinstance(u, Recurrence)
            and u.origin
            and self.kappa.is_rational()
            and self.mu.is_rational()
            and QQ(self.mu) > 0,
            "the sequence has a formula, and its bound is rational and positive",
        )
        u.check_origin()
        sums = sums_of(u.origin.definition)
        require(
            all(strips.are_apart(self.N) for _, strips in sums),
            "the summands are cut off in row N as in the later rows",
        )
        require(self.is_bound_of(sums), "every summand is within the bound")
