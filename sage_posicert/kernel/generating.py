r"""
The generating function that a definition gives: as a polynomial in generators, and expanded at 0.

Expansions are in `t = x^{1/q}`, for `x \to 0^+`, and roots are positive there.

**Lemma.** Let `E(x, A, A', \ldots) = 0` be the equation, and suppose that for all power series `A`
that start with `k` given terms, `\partial E / \partial A^{(j)} = s_j x^{v+j} + \cdots`. If `I(n) =
\sum s_j n (n-1) \cdots (n-j+1)` has no integer root `n \ge k`, and `E(F) = O(x^{m+v})` with `m \ge
k` for one such series `F`, then just one of them solves the equation, and it is `F + O(x^m)`.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from math import factorial, prod

from ..runtime.deadline import tick
from ..runtime.sagemath import QQ, Field, Number, Poly
from .definitions import Definition
from .fields import embed, sign
from .formulas import term_at
from .laurent import Laurent, NoSeries
from .towers import Element, Generator, Tower


class Ramified(NoSeries):
    """A root has a branch point at 0, unless the ramification is multiplied by ``factor``."""

    def __init__(self, factor: int) -> None:
        super().__init__("a root has a branch point at 0")
        self.factor = factor


class MissingRoot(NoSeries):
    """The positive root of this ``degree`` of a ``number`` is needed, and was not given."""

    def __init__(self, number: Number, degree: int) -> None:
        super().__init__("the first coefficient of a root is not given")
        self.number, self.degree = number, degree


class Expansion:
    """
    The series of the first generators of a tower, to about ``size`` terms in `x^{1/q}`.

    The ``roots`` are their first coefficients, and ``unknown`` is the series in the equation.
    """

    def __init__(
        self,
        generators: Sequence[Generator],
        x: Poly,
        size: int,
        q: int,
        roots: Sequence[Number],
        unknown: Laurent | None = None,
    ) -> None:
        self._t, self._size, self._q = x, size, q
        self._roots = [embed(c, x.base_ring()) for c in (QQ.one(), *roots)]
        self._series: list[Laurent] = []
        for y in generators:
            if y.kind != "unknown":
                self._series.append(self._function(y, self(y.argument)))
                continue
            assert unknown is not None
            self._series.append(unknown)
            unknown = unknown.derivative()

    def __call__(self, f: Element) -> Laurent:
        powers: dict[tuple[int, ...], Laurent] = {(): Laurent(self._t**0, 0, self._size)}
        terms = []
        for monomial, p in f.terms.items():
            tick()
            for k, i in enumerate(monomial):
                if monomial[: k + 1] not in powers:
                    powers[monomial[: k + 1]] = powers[monomial[:k]] * self._series[i]
            p = p(self._t**self._q) if self._q > 1 else p
            terms.append(Laurent(p, 0, int(p.valuation()) + self._size) * powers[monomial])
        return sum(terms[1:], terms[0]) if terms else Laurent(self._t * 0, 0, self._size)

    def _function(self, y: Generator, f: Laurent) -> Laurent:
        if y.kind == "inverse":
            return f.inverse()
        if y.kind == "root":
            return self._root(f, y.data)
        if y.kind == "log":
            f += Laurent(-(self._t**0), 0, self._size)
        if f.low < 1 and f[f.low]:
            name = "a hypergeometric series" if y.kind == "hypergeometric" else y.kind
            raise NoSeries(
                f"the argument of {name} is not {int(y.kind == 'log')} at 0, so it is singular "
                "there, or its coefficients are in general transcendental"
            )
        indices = range(f.terms_needed())
        if y.kind == "log":
            return f.inside([QQ((-((-1) ** k), k)) if k else 0 for k in indices])
        a, b, j = y.data or ((), (), 0)
        return f.inside([c * k**j for k, c in enumerate(_coefficients(a, b, len(indices)))])

    def _root(self, f: Laurent, q: int) -> Laurent:
        lead, known = f[f.low], f.precision - f.low
        if sign(lead) < 0:
            raise NoSeries("a root is taken of something that is negative near 0")
        if f.low % q:
            raise Ramified(int(QQ((f.low, q)).denominator()))
        root = next((c for c in self._roots if c**q == lead and sign(c) > 0), None)
        if root is None:
            raise MissingRoot(lead, q)
        g = Laurent(1 - f.digits * ~lead, 0, known)
        unit = g.inside(_coefficients([QQ((-1, q))], [], g.terms_needed()))
        return Laurent(unit.digits * root, f.low // q, f.low // q + known)


def _coefficients(a: Sequence[Number], b: Sequence[Number], size: int) -> list[Number]:
    """Return the first coefficients of the hypergeometric series with these parameters."""
    c = [QQ.one()]
    for k in range(size - 1):
        c.append(c[-1] * prod(x + k for x in a) / prod((x + k for x in b), start=k + 1))
    return c


class GeneratingFunction:
    """
    A definition in its tower. The series is ``A``, and ``images`` helps to differentiate it.

    If the definition is ``implicit``, then ``equation`` and ``relation`` vanish at ``A``.
    """

    def __init__(self, definition: Definition, field: Field) -> None:
        self.definition = definition
        self.tower = tower = Tower(definition, field)
        if definition.kind not in ("ordinary", "exponential") or len(definition.equations) != 1:
            raise NoSeries("a generating function is defined by one equation")
        if definition.equations[0].holds_from is not None:
            raise NoSeries("the equation of a generating function has no range")
        if any(v.value.sequences() for v in definition.values):
            raise NoSeries("a first value must be a number")
        left, right = definition.equations[0].left, definition.equations[0].right
        self.A = tower.value(right)
        self.implicit = bool(tower.unknowns) or left != term_at(
            definition.name, definition.variable
        )
        self.images: dict[int, Element] = {}
        self.given = {
            v.index: self._coefficient(v.name, v.index, tower.value(v.value))
            for v in definition.values
        }
        if len(self.given) < len(definition.values):
            raise NoSeries("a first value is given twice")
        if self.implicit:
            self.equation, self.A = tower.value(left) - self.A, tower.unknown(0)
            self.slopes = [tower.partial(self.equation, j) for j in range(len(tower.unknowns))]
            self.written = list(tower.generators)
            self.relation = P = tower.eliminated(self.equation)
            top, order = tower.unknowns[-1], len(self.slopes) - 1
            if top not in P.generators():
                raise NoSeries(
                    "the equation is not algebraic in the highest derivative of the series"
                )
            tower.inverse(P.split(top)[-1])  # Its expansion shows that it is not zero.
            tower.relations.append((top, P))
            rest = tower.derivative(P, {top: Element()})
            self.images[top] = rest * tower.inverse(tower.partial(P, order)) * -1

    def _coefficient(self, name: str, index: int, value: Element) -> Number:
        c = self.tower.as_number(value)
        if name != self.definition.name or c is None:
            raise NoSeries("a first value must be a term of the sequence, and a number")
        return c / self.weight(index)

    def weight(self, n: int) -> int:
        """Return the term at ``n`` over the coefficient of `x^n`."""
        if self.definition.kind == "ordinary":
            return 1
        if n < 0:
            raise NoSeries("an exponential generating function has no terms before the index 0")
        return factorial(n)

    def theta(self, f: Element) -> Element:
        """Return `x \\, df/dx`."""
        return self.tower.derivative(f, self.images) * self.tower.x

    def known(self) -> int:
        """Return the number of first values that are given without a gap."""
        return next(k for k in count() if k not in self.given)

    def indicial(self, k: int, head: Poly, size: int, roots: Sequence[Number]) -> tuple[int, Poly]:
        """Return the `v` and `I` of the lemma, for series that share ``k`` terms of ``head``."""
        n = self.tower.x
        near = Expansion(self.written, n, size, 1, roots, Laurent(head, 0, k))
        slopes = [near(s) for s in self.slopes]
        v = min(s.low - j for j, s in enumerate(slopes))
        falling = [prod((n - i for i in range(j)), start=n**0) for j in range(len(slopes))]
        return v, sum(s[v + j] * falling[j] for j, s in enumerate(slopes))

    def error(self, head: Poly, size: int, roots: Sequence[Number]) -> Laurent:
        """Return the two sides of the equation at the polynomial ``head``, less each other."""
        at = Expansion(self.written, self.tower.x, size, 1, roots, Laurent(head, 0, size))
        return at(self.equation)

    def series(
        self, size: int, q: int, roots: Sequence[Number], unknown: Laurent | None
    ) -> Laurent:
        """Return the expansion of ``A``, after seeing that every generator has one."""
        return Expansion(self.tower.generators, self.tower.x, size, q, roots, unknown)(self.A)
