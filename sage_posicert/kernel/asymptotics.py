r"""
The sign of a node for all `n \ge N`, from bounds on the ratios of its sequences.

The node becomes a fraction of polynomials, with series as coefficients, in these quantities:

- ``("term", s, a)`` is `|u_{a n + b}|`, for the sequence `u` with the number `s` and the least `b`
  in use. The other terms are that times ratios. Or else `u` is *split*: `b(n) u_{n+1} = a(n) u_n +
  v_n`, with a further sequence `v`, which carries what a series cannot show.
- ``("root", i)`` is `y = F_n^{1/n}`, for the `i`-th family `F` of radicands.
- ``("drift", i)`` is `\zeta = n \log r_n - \log F_n - \kappa n`, where `r_n = F_{n+1} / F_n`. It
  grows by `(n+1) \log (r_{n+1} / r_n) - \kappa`, a series without its constant term `\kappa`. With
  `D = \kappa + \zeta / n` we have `y = r_n e^{-D}` and

  .. MATH::

      F_{n+j}^{1/(n+j)} = y \exp \frac{j D + \log (F_{n+j} / (F_n r_n^j))}{n + j}.

The quantities then go one by one: `y` and `\zeta` by their enclosures, and the terms by comparing
each monomial with one that dominates.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import reduce
from math import factorial
from typing import Any, NamedTuple

from ..runtime.sagemath import QQ, Number, Poly
from .graphs import Graph, Node, reached
from .jets import Jet, Scale, sign_of
from .monomials import Monomial, Terms, collected, joined, plus, product, raised, times
from .points import columns
from .polynomials import shifted
from .records import Unclear
from .recurrences import Recurrence

Ratio = Callable[[int, int, int], Jet]  # for s, a and b, the ratio of that sequence at a*n + b
Fraction = tuple[Terms, Terms | None]
_DRIFT_POWERS = 4  # of the series of exp, before its remainder


class Sources(NamedTuple):
    """
    The ``sequences`` of the graph and further ones, and what is known of them.

    The ``offsets`` are the least in use, for each sequence and stride, and the ``ratio`` is right
    from there on. The ``splits`` give for some sequences `a`, `b` and the number of `v`.
    """

    sequences: Sequence[Recurrence]
    offsets: dict[tuple[int, int], int]
    ratio: Ratio
    splits: dict[int, tuple[Poly, Poly, int]]


class _Family(NamedTuple):
    """What is known of one family of radicands."""

    ratio: Jet
    kappa: Jet
    step: Jet  # of the drift
    first: Jet  # the drift at N
    drift: Jet  # an enclosure


def shifts_of(graph: Graph, root: Node) -> list[Node]:
    """Return `F_n`, `F_{n+1}` and `F_{n+2}` for the family of a root."""
    formula, variable, a, b = root.args[3]
    return [graph.node(formula, variable, a, b + a * j) for j in range(3)]


def needed(graph: Graph, nodes: Sequence[Node]) -> list[Node]:
    """Return all the nodes that the series of these use."""
    roots = [node for node in reached(nodes) if node.op == "root"]
    return reached([*nodes, *(x for root in roots for x in shifts_of(graph, root))])


def least_offsets(nodes: Sequence[Node]) -> dict[tuple[int, int], int]:
    """Return the least offset at which each sequence is read with each stride."""
    offsets: dict[tuple[int, int], int] = {}
    for s, a, b in (node.args for node in nodes if node.op == "term"):
        offsets[s, a] = min(b, offsets.get((s, a), b))
    return offsets


class Expansion:
    """The series of nodes from `N` on, where the terms have the signs that they have at ``n``."""

    def __init__(self, graph: Graph, scale: Scale, sources: Sources, n: int) -> None:
        self.graph, self.scale, self.n, self._one = graph, scale, n, scale.series([1])
        self.sequences, self.offsets, self._ratio, self._splits = sources
        self._values: dict[Node, Fraction] = {}
        self._quotients: dict[tuple[int, int], list[Jet]] = {}
        self._numbers: dict[Node, int] = {}
        self._families: list[_Family] = []

    def _quotient(self, s: int, a: int, j: int) -> Jet:
        """Return the term that is ``j`` after the least, over that."""
        known = self._quotients.setdefault((s, a), [self._one])
        while len(known) <= j:
            known.append(known[-1] * self._ratio(s, a, self.offsets[s, a] + len(known) - 1))
        return known[j]

    def _term(self, s: int, a: int, b: int) -> Terms:
        least = self.offsets[s, a]
        if s in self._splits and a == 1 and b > least:
            *weights, v = self._splits[s]
            now, then = (self.scale.polynomial(shifted(p, b - 1)) for p in weights)
            total = plus(product(self._term(s, 1, b - 1), {(): now}), self._term(v, 1, b - 1))
            return product(total, {(): then.power(QQ(-1))})
        f, index = self._quotient(s, a, b - least), a * self.n + least
        return {((("term", s, a), 1),): f if self.sequences[s].signs(index, index + 1)[0] else -f}

    def value(self, node: Node) -> Fraction:
        """Return the fraction of a node, having shown that it has a value from `N` on."""
        if node not in self._values:
            self._values[node] = self._computed(node)
        return self._values[node]

    def _computed(self, node: Node) -> Fraction:
        op, args, scale = node.op, node.args, self.scale
        if op == "number":
            return {(): scale.series(args)}, None
        if op == "index":
            return {(): scale.series([args[0], *[0] * (scale.q - 1), args[1]], -scale.q)}, None
        if op == "term":
            return self._term(*args), None
        if op == "root":
            return self._root(node), None
        if op == "pow":
            return self._power(node.args[0], node.args[1])
        above, below = self.value(args[0])
        for top, bottom in map(self.value, args[1:]):
            if op == "add":
                above = plus(times(above, bottom) or above, times(top, below) or top)
            else:
                above = product(above, top)
            below = times(below, bottom)
        return above, below

    def _power(self, node: Node, e: Number) -> Fraction:
        (above, below), k = self.value(node), int(abs(e.numerator()))
        if not e:
            return {(): self._one}, None
        if e.denominator() == 1 and e > 0:
            return raised(above, k), below and raised(below, k)
        if e.denominator() == 1 and (below or len(above) > 1 or _drifts(above)):
            self.sign_of(above)
            return raised(below or {(): self._one}, k), raised(above, k)
        monomial, f = self._single(node)
        return {joined((), monomial, e): f.power(e)}, None

    def _single(self, node: Node) -> tuple[Monomial, Jet]:
        above, below = self.value(node)
        if below or len(above) > 1 or _drifts(above):
            raise Unclear("a radicand is homogeneous in the terms of each sequence")
        return next(iter(above.items()))

    def _log_quotient(self, node: Node, first: Node, ratio: Jet, j: int) -> Jet:
        """Return `\\log (F_{n+j} / (F_n r_n^j))`."""
        (monomial, f), (other, g) = self._single(node), self._single(first)
        if monomial != other or g.sign() < 0:
            raise Unclear("the radicands of a root are positive, and alike")
        return (f * g.power(QQ(-1)) * ratio.power(QQ(-j))).log()

    def _family(self, root: Node) -> tuple[int, Node]:
        scale, F = self.scale, shifts_of(self.graph, root)
        if F[0] not in self._numbers:
            if any(node.op == "root" for node in reached(F)):
                raise Unclear("no root of growing order stands inside another")
            ratio = self._single(F[1])[1] * self._single(F[0])[1].power(QQ(-1))
            self._log_quotient(F[1], F[0], ratio, 1)
            step = self._log_quotient(F[2], F[0], ratio, 2) * scale.at(1, 1).power(QQ(-scale.q))
            kappa = scale.series(step.exact[:1] if step.v == 0 else [0])
            step, first = step - kappa, scale.within(self.drift_at_start(F, kappa.range()))
            self._numbers[F[0]] = len(self._families)
            self._families.append(_Family(ratio, kappa, step, first, first + step.total()))
        return self._numbers[F[0]], F[0]

    def drift_at_start(self, F: Sequence[Node], kappa: Any) -> Any:
        """Return `\\zeta` at `N`."""
        N = self.scale.N
        (now,), (following,) = columns(self.graph, F[:2], N, N + 1, self.scale.bits)
        return N * ((following / now).log() - kappa) - now.log()

    def _root(self, node: Node) -> Terms:
        (i, first), scale = self._family(node), self.scale
        (radicand, c, j, _), family = node.args, self._families[i]
        logarithm = self._log_quotient(radicand, first, family.ratio, j)
        y = joined((), ((("root", i), 1),), c)
        if not j:
            return {y: self._one}
        weight = scale.series([c]) * scale.at(1, j).power(QQ(scale.q))
        f = (weight * (scale.series([j]) * family.kappa + logarithm)).exp()
        slope, terms = weight * scale.series([j], scale.q), {}
        for k in range(_DRIFT_POWERS + 1):
            terms[joined(y, ((("drift", i), 1),), k)] = f * scale.series([QQ((1, factorial(k)))])
            f *= slope
        top = joined(y, ((("drift", i), 1),), _DRIFT_POWERS)
        terms[top] *= scale.within((slope * family.drift).range().union(0).exp())
        return terms

    def sign(self, node: Node) -> int:
        """Return the sign that a node has from `N` on."""
        above, below = self.value(node)
        return self.sign_of(above) * (self.sign_of(below) if below else 1)

    def sign_of(self, terms: Terms) -> int:
        """Return the sign that a polynomial has from `N` on."""
        for i in range(len(self._families)):
            least = min(dict(monomial).get(("root", i), 0) for monomial in terms)
            terms = plus(*(self._without_root(i, least, *term) for term in terms.items()))
        return self._without_drifts(terms, len(self._families))

    def _without_root(self, i: int, least: Number, monomial: Monomial, f: Jet) -> Terms:
        """Divide by a power of `y`, and write the rest with `e^t = 1 + t e^{\\theta t}`."""
        rest, family, scale = dict(monomial), self._families[i], self.scale
        e = QQ(rest.pop(("root", i), 0) - least)
        monomial, slope = tuple(rest.items()), scale.series([-e], scale.q)
        if not e:
            return {monomial: f}
        f *= family.ratio.power(e) * (scale.series([-e]) * family.kappa).exp()
        between = scale.within((slope * family.drift).range().union(0).exp())
        return {monomial: f, joined(monomial, ((("drift", i), 1),)): f * slope * between}

    def _without_drifts(self, terms: Terms, count: int) -> int:
        """Write the polynomial as `A + \\zeta B`, with `A` free of `\\zeta`."""
        if not count:
            return self._dominant(terms)
        zeta, family = ("drift", count - 1), self._families[count - 1]
        A = {monomial: f for monomial, f in terms.items() if zeta not in dict(monomial)}
        B = {monomial: f for monomial, f in terms.items() if monomial not in A}
        if not B:
            return self._without_drifts(A, count - 1)
        B = _over_drift(B, zeta, family.drift)
        with suppress(Unclear):
            return self._without_drifts(plus(A, product(B, {(): family.drift})), count - 1)
        sign = self._without_drifts(plus(A, product(B, {(): family.first})), count - 1)
        if sign != family.step.sign() * self._without_drifts(B, count - 1):
            raise Unclear("the logarithm in the expansion of a root moves the right way")
        return sign

    def _dominant(self, terms: Terms) -> int:
        """Bound each term by one of them: its quotient falls, or moves by a summable series."""
        if len(terms) == 1:
            return next(iter(terms.values())).sign()
        for monomial, f in terms.items():
            with suppress(Unclear):
                others = (
                    g.range(g.v) * self._share(joined(other, monomial, -1), g.v - f.v)
                    for other, g in terms.items()
                    if other != monomial and not all(c.is_zero() for c in g.balls)
                )
                return sign_of(sum(others, f.range(f.v)))
        raise Unclear("one of the products of terms outweighs the others from N on")

    def _share(self, monomial: Monomial, v: int) -> Any:
        """Enclose the monomial times `x^v`."""
        scale, N = self.scale, self.scale.N
        value, factors = scale.x0**v, [(scale.at(1, 1) * scale.series([1], -1)).power(QQ(v))]
        for (_, s, a), e in monomial:
            index, f = a * N + self.offsets[s, a], self._quotient(s, a, a)
            value *= abs(self.sequences[s].balls(index, index + 1, scale.bits)[0]) ** e
            factors.append((f if f.sign() > 0 else -f).power(QQ(e)))
        ratio = reduce(Jet.__mul__, factors)
        if (change := ratio - self._one).v > scale.q:
            return value * ratio.log().total().range().exp()
        if change.sign() > 0:
            raise Unclear("a product of terms falls against the one that dominates")
        return value.union(0)


def _drifts(terms: Terms) -> bool:
    return any(quantity[0] == "drift" for monomial in terms for quantity, _ in monomial)


def _over_drift(terms: Terms, zeta: Any, enclosure: Jet) -> Terms:
    """Divide by a drift, and put its enclosure in the place of what is left of it."""

    def replaced(monomial: Monomial, f: Jet) -> tuple[Monomial, Jet]:
        rest = dict(monomial)
        powers = [enclosure] * int(rest.pop(zeta) - 1)
        return tuple(rest.items()), reduce(Jet.__mul__, powers, f)

    return collected(replaced(*term) for term in terms.items())
