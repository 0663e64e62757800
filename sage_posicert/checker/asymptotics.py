"""
The sign of a node for all n >= N, from bounds on the ratios of its sequences.

It becomes a fraction of polynomials, with jets as coefficients, in these quantities:

    term s, a   |u(a n + b)|, for the sequence with the number s and the least offset b in use
    root i      y = F(n)^(1/n), for the family F of radicands with the number i
    drift i     zeta = n log r(n) - log F(n) - kappa n, where r(n) = F(n+1) / F(n)

The drift grows by (n+1) log(r(n+1) / r(n)) - kappa. With D = kappa + zeta/n, y = r(n) exp(-D) and

    F(n+j)^(1/(n+j)) = y exp((j D + log(F(n+j) / (F(n) r(n)^j))) / (n + j)).
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from functools import reduce
from math import factorial
from typing import Any, NamedTuple

from .balls import BALL_ZERO, Ball, ball_of
from .checks import Unclear
from .graphs import Graph, Node, reached
from .jets import Jet, Scale, side_of
from .points import in_balls
from .polynomials import n
from .unrolling import term_ball

Monomials = dict[Any, Jet]  # by sorted pairs of a quantity and a nonzero exponent; never empty


def joined(first: Any, second: Any, e: Any = 1) -> Any:
    """A monomial times a power of another."""
    powers = dict(first)
    for quantity, k in second:
        powers[quantity] = powers.get(quantity, 0) + e * k
    return tuple(sorted(pair for pair in powers.items() if pair[1]))


def jet_sum(terms: Any) -> Monomials:
    total: Monomials = {}
    for monomial, f in terms:
        total[monomial] = total[monomial] + f if monomial in total else f
    return total


def jet_product(first: Any, second: Any) -> Any:
    """The product of two polynomials, where None stands for 1."""
    if first is None or second is None:
        return first or second
    return jet_sum((joined(a, b), f * g) for a, f in first.items() for b, g in second.items())


def jet_power(base: Any, k: int) -> Any:
    if k < 2:
        return base
    half = jet_power(base, k // 2)
    return jet_product(jet_product(half, half), base if k % 2 else None)


def without(monomial: Any, quantity: Any) -> tuple[Any, Any]:
    """The rest of a monomial, and its exponent for a quantity."""
    return tuple(x for x in monomial if x[0] != quantity), dict(monomial).get(quantity, 0)


def is_single(above: Monomials, below: Any) -> bool:
    return not below and len(above) == 1 and all(x[0] != "drift" for x, _ in next(iter(above)))


def radicands(graph: Graph, root: Node) -> list[Node]:
    """F(n), F(n+1) and F(n+2) for the family of a root."""
    f, variable, a, b = root.args[3]
    return [graph.node(f, variable, a, b + a * j) for j in range(3)]


class Sources(NamedTuple):
    """The sequences of the graph, and after them those that come from splits."""

    sequences: list[Any]
    offsets: dict[tuple[int, int], int]  # the least in use, for each sequence and stride
    quotient: Callable[[int, int, int], Jet]  # at s, a, j: the term j after the least, over that
    splits: dict[int, int]  # for u, the number of v with b(n) u(n+1) = a(n) u(n) + v(n)


class Family(NamedTuple):
    number: int
    ratio: Jet
    kappa: Jet
    step: Jet  # of the drift
    first: Jet  # the drift at N
    drift: Jet  # an enclosure


class Asymptotics:
    """The series at the n >= N where the terms have the signs that they have at the index k."""

    def __init__(self, graph: Graph, scale: Scale, sources: Sources, k: int) -> None:
        self.graph, self.scale, self.k, self.unit = graph, scale, k, {(): scale.one}
        self.sequences, self.offsets, self.quotient, self.splits = sources
        self.values: dict[Node, Any] = {}
        self.families: dict[Node, Family] = {}

    def least(self, s: int, a: int, k: int) -> Ball:
        return term_ball(self.sequences[s], a * k + self.offsets[s, a])

    def term(self, s: int, a: int, b: int) -> Monomials:
        if s in self.splits and a == 1 and b > self.offsets[s, a]:
            v = self.sequences[self.splits[s]]
            now, then = (self.scale.polynomial(p.shift(b - 1)) for p in (v.a, v.b))
            first = jet_product(self.term(s, 1, b - 1), {(): now})
            total = jet_sum([*first.items(), *self.term(self.splits[s], 1, b - 1).items()])
            return dict(jet_product(total, {(): then**-1}))
        f = self.quotient(s, a, b - self.offsets[s, a])
        return {((("term", s, a), 1),): f if side_of(self.least(s, a, self.k)) > 0 else -f}

    def value(self, node: Node) -> Any:
        """The numerator and the denominator of a node, which is shown to have a value."""
        if node not in self.values:
            self.values[node] = self.computed(node)
        return self.values[node]

    def computed(self, node: Node) -> Any:
        op, args, scale = node.op, node.args, self.scale
        if op in ("number", "index"):
            return {(): scale.polynomial(n * args[0] + args[1] if args[1:] else args[0])}, None
        if op == "term":
            return self.term(*args), None
        if op == "root":
            return self.root(node), None
        if op == "pow":
            return self.power(*args)
        above, below = self.value(args[0])
        for top, bottom in map(self.value, args[1:]):
            if op == "add":
                above = jet_sum(
                    [*jet_product(above, bottom).items(), *jet_product(top, below).items()]
                )
            else:
                above = jet_product(above, top)
            below = jet_product(below, bottom)
        return above, below

    def power(self, node: Node, e: Fraction | int) -> Any:
        (above, below), k = self.value(node), abs(e.numerator)
        if e.denominator == 1 and e >= 0:
            return (jet_power(above, k), jet_power(below, k)) if e else (self.unit, None)
        if e.denominator == 1 and not is_single(above, below):
            self.sign_of(above)
            return jet_power(below or self.unit, k), jet_power(above, k)
        monomial, f = self.single(node)
        return {joined((), monomial, e): f**e}, None

    def single(self, node: Node) -> tuple[Any, Jet]:
        above, below = self.value(node)
        if not is_single(above, below):
            raise Unclear("a radicand is homogeneous in the terms of each sequence")
        return next(iter(above.items()))

    def over_first(self, node: Node, first: Node) -> Jet:
        """F(n+j) / F(n)."""
        (monomial, f), (other, g) = self.single(node), self.single(first)
        if monomial != other or g.sign() < 0:
            raise Unclear("the radicands of a root are positive, and alike")
        return f * g**-1

    def family(self, F: list[Node]) -> Family:
        scale, N = self.scale, self.scale.N
        if F[0] not in self.families:
            if any(node.op == "root" for node in reached(F)):
                raise Unclear("no root of growing order stands inside another")
            ratio = self.over_first(F[1], F[0])
            step = (self.over_first(F[2], F[0]) * ratio**-2).log() * scale.polynomial(n + 1)
            kappa = scale.series(0 if step.v else step.exact[0])
            now, following = in_balls(self.graph, F[:2])(N)
            first = scale.within(ball_of(N) * ((following / now).log() - kappa.range()) - now.log())
            step -= kappa
            number = len(self.families)
            self.families[F[0]] = Family(number, ratio, kappa, step, first, first + step.total())
        return self.families[F[0]]

    def root(self, node: Node) -> Monomials:
        """y^c exp(c (j kappa + logarithm) / (n + j)) exp(slope zeta), the last by Taylor."""
        F, scale, (radicand, c, j, _) = radicands(self.graph, node), self.scale, node.args
        family = self.family(F)
        y, zeta = joined((), [(("root", family.number), c)]), [(("drift", family.number), 1)]
        if not j:
            return {y: scale.one}
        logarithm = (self.over_first(radicand, F[0]) * family.ratio**-j).log()
        weight = scale.series(c) * scale.polynomial(n + j) ** -1
        f = (weight * (scale.series(j) * family.kappa + logarithm)).exp()
        slope, terms = weight * scale.series(j, scale.q), {}
        for k in range(5):
            terms[joined(y, zeta, k)] = f * scale.series(Fraction(1, factorial(k)))
            f *= slope
        rest = (slope * family.drift).range().hull(BALL_ZERO).exp()
        terms[joined(y, zeta, 4)] *= scale.within(rest)
        return terms

    def sign(self, node: Node) -> int:
        above, below = self.value(node)
        return self.sign_of(above) * (self.sign_of(below) if below else 1)

    def sign_of(self, terms: Monomials) -> int:
        """Divide by the least power of each y; the others go by exp t = 1 + t exp(theta t)."""
        scale = self.scale
        for family in self.families.values():
            rests = [(*without(m, ("root", family.number)), f) for m, f in terms.items()]
            least, pairs = min(e for _, e, _ in rests), []
            for rest, power, f in rests:
                if e := power - least:
                    f *= family.ratio**e * (scale.series(-e) * family.kappa).exp()
                    slope = scale.series(-e, scale.q)
                    between = scale.within((slope * family.drift).range().hull(BALL_ZERO).exp())
                    pairs.append(
                        (joined(rest, [(("drift", family.number), 1)]), f * slope * between)
                    )
                pairs.append((rest, f))
            terms = jet_sum(pairs)
        return self.without_drifts(terms, list(self.families.values()))

    def without_drifts(self, terms: Monomials, families: list[Family]) -> int:
        """A + zeta B has a sign for all zeta; or it has at the first, and zeta B moves that way."""
        if not families:
            return self.dominant(terms)
        *others, family = families
        zeta = "drift", family.number
        rests = [(*without(monomial, zeta), f) for monomial, f in terms.items()]
        A = {rest: f for rest, k, f in rests if not k}
        B = jet_sum(
            (m, reduce(Jet.__mul__, [family.drift] * int(k - 1), f)) for m, k, f in rests if k
        )

        def sign_at(value: Jet) -> int:
            pairs = [*A.items(), *((monomial, f * value) for monomial, f in B.items())]
            return self.without_drifts(jet_sum(pairs), others)

        if not B:
            return self.without_drifts(A, others)
        with suppress(Unclear):
            return sign_at(family.drift)
        if (side := sign_at(family.first)) != family.step.sign() * self.without_drifts(B, others):
            raise Unclear("the logarithm in the expansion of a root moves the right way")
        return side

    def dominant(self, terms: Monomials) -> int:
        """Divide by one of the terms, and bound the others."""
        for monomial, f in terms.items():
            with suppress(Unclear):
                others = (
                    g.range(g.v) * self.share(joined(other, monomial, -1), g.v - f.v)
                    for other, g in terms.items()
                    if other != monomial and any(g.balls)
                )
                return side_of(sum(others, f.range(f.v)))
        raise Unclear("one of the products of terms outweighs the others from N on")

    def share(self, monomial: Any, v: int) -> Ball:
        """Enclose the monomial times x^v: it falls, or its logarithm moves by a summable series."""
        scale = self.scale
        value, ratio = scale.x0**v, (scale.at(1, 1) * scale.series(1, -1)) ** v
        for (_, s, a), e in monomial:
            x, f = self.least(s, a, scale.N), self.quotient(s, a, a)
            value *= (x if x.side() > 0 else -x) ** e
            ratio *= (f if f.sign() > 0 else -f) ** e
        if (change := ratio - scale.one).v > scale.q:
            return value * ratio.log().total().range().exp()
        if change.sign() > 0:
            raise Unclear("a product of terms falls against the one that dominates")
        return value.hull(BALL_ZERO)
