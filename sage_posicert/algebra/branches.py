"""The power series that an algebraic or a linear differential equation defines."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import count
from math import comb, prod
from typing import TypeVar

from ..kernel.definitions import Definition, Value
from ..kernel.derivations import field_of
from ..kernel.evaluating import power
from ..kernel.fields import common_field, embed, field_for, generator
from ..kernel.formulas import number, term_at
from ..kernel.generating import Expansion, GeneratingFunction, MissingRoot, Ramified
from ..kernel.laurent import Imprecise, Laurent, NoSeries
from ..kernel.polynomials import integer_roots, past_roots
from ..kernel.records import MAX_DEGREE
from ..kernel.towers import Element
from ..runtime.deadline import tick
from ..runtime.messages import brief, span
from ..runtime.sagemath import AA, QQ, Number, Poly, matrix, vector
from .refusals import NotPFinite

MOST_CANCELLED = 256  # terms of a series that may cancel before it is taken for zero
_MOST_SHARED = 40  # terms that two solutions may share
_T = TypeVar("_T")


def precisely(attempt: Callable[[int], _T], size: int, most: int = MAX_DEGREE) -> _T:
    """Return ``attempt(size)``, for a larger size if too few terms are known."""
    while True:
        try:
            return attempt(min(size, most))
        except Imprecise:
            if size >= most:
                raise
            size += size // 2 + 4


class Branch:
    """A definition over a field that holds the first coefficients ``prefix`` of its series."""

    def __init__(self, definition: Definition, prefix: Sequence[Number] = ()) -> None:
        self.definition, self.roots = definition, list[Number]()
        self._prefix = list(prefix)
        self._build()

    def _build(self) -> None:
        extra = field_for([*self._prefix, *self.roots])
        self.field = common_field([field_of(self.definition), extra])
        self.F = GeneratingFunction(self.definition, self.field)
        self.x = self.F.tower.x
        self._prefix = [embed(c, self.field) for c in self._prefix]

    def redefine(self, definition: Definition) -> None:
        """Take another definition of the same series."""
        self.definition = definition
        self._build()

    def with_roots(self, attempt: Callable[[], _T]) -> _T:
        """Return ``attempt()``, after adjoining the roots of numbers that it needs."""
        while True:
            try:
                return attempt()
            except MissingRoot as missing:
                self.roots.append(power(missing.number, QQ((1, missing.degree))))
                if self.roots[-1].parent() is not QQ:
                    self._build()

    def _coefficients(self, parts: Sequence[Element], size: int) -> list[Laurent]:
        """Expand polynomials in the generators that do not depend on the unknown."""
        blank = {"kind": "exp", "data": None, "argument": Element()}
        known = [replace(y, **blank) if y.implicit else y for y in self.F.written]  # type: ignore[arg-type]
        return list(map(Expansion(known, self.x, size, 1, self.roots), parts))

    def head(self, size: int) -> Poly:
        """Return ``size`` terms of the solution of the relation that starts with the prefix."""
        method = self._newton if len(self.F.slopes) == 1 else self._linear
        return precisely(lambda more: method(size, more), size + 4, 2 * size + MOST_CANCELLED)

    def _newton(self, size: int, more: int) -> Poly:
        P = self._coefficients(self.F.relation.split(self.F.tower.unknowns[0]), more)
        head = self.x.parent()(self._prefix)
        while True:
            tick()
            Y, value, slope = Laurent(head, 0, more), P[-1], Laurent(self.x * 0, 0, more)
            for c in reversed(P[:-1]):
                value, slope = value * Y + c, slope * Y + value
            step = value * slope.inverse()
            if step.low >= size:
                return head.truncate(size)
            step.require_terms(size)
            head -= step.digits.truncate(step.low + 1).shift(step.low)

    def _system(self, more: int) -> tuple[int, Poly, Laurent, Callable[[int], Laurent]]:
        """Return the `v` and `I` of a linear equation, its value at 0, and its action on `x^n`."""
        rest, parts = self.F.relation, []
        for i in self.F.tower.unknowns:
            rest, linear = [*rest.split(i), Element(), Element()][:2]
            parts.append(linear)
        constant, *slopes = self._coefficients([rest, *parts], more)
        v = min(s.low - j for j, s in enumerate(slopes))
        falling = [prod((self.x - i for i in range(j)), start=self.x**0) for j in range(len(parts))]

        def image(n: int) -> Laurent:
            terms = [
                s * Laurent(self.x**0 * f(n), n - j, n - j + more)
                for j, (s, f) in enumerate(zip(slopes, falling))
            ]
            return sum(terms[1:], terms[0])

        return v, sum(s[v + j] * falling[j] for j, s in enumerate(slopes)), constant, image

    def _linear(self, size: int, more: int) -> Poly:
        v, indicial, error, image = self._system(more)
        terms = list(self._prefix)
        for n in range(size):
            tick()
            if n == len(terms):
                terms.append(-error[n + v] / indicial(n))
            error += image(n) * Laurent(self.x**0 * terms[n], 0, more)
        return self.x.parent()(terms)

    def linear_solution(self, more: int) -> list[Number]:
        """Return the first coefficients of the one solution of a linear differential equation."""
        v, indicial, constant, image = self._system(more)
        size = max([past_roots(indicial, 0), 1, *(n + 1 for n in self.F.given)])
        orders = range(min(v, constant.low), v + size)
        constant.require_terms(orders.stop)
        columns = [image(n) for n in range(size)]
        rows = [[c[m] for c in columns] for m in orders]
        rows += [[int(n == i) for n in range(size)] for i in self.F.given]
        M = matrix(self.field, rows)
        right = vector(self.field, [*(-constant[m] for m in orders), *self.F.given.values()])
        if M.augment(right).rank() > M.rank():
            raise _no_solution(self.definition)
        if M.rank() < size:
            free = M.right_kernel_matrix().echelon_form().pivots()
            wanted = ", ".join(span(self.definition.name, n, n) for n in free)
            raise ValueError(f"the differential equation has several solutions: give {wanted}")
        return list(M.solve_right(right))

    def continuations(self, more: int) -> list[tuple[list[Number], int]]:
        """Return the prefix with each possible next coefficient, and its multiplicity."""
        P = self._coefficients(self.F.relation.split(self.F.tower.unknowns[0]), more)
        k, head = len(self._prefix), self.x.parent()(self._prefix)
        moved = []
        for j in range(len(P)):
            terms = [
                c * Laurent(head ** (i - j) * comb(i, j), k * j, k * j + more)
                for i, c in enumerate(P)
                if i >= j
            ]
            moved.append(sum(terms[1:], terms[0]))
        v = min(c.low for c in moved)
        Q = self.x.parent()([c[v] for c in moved])
        if k in self.F.given:
            multiplicity = Q(self.x + self.F.given[k]).valuation()
            found = [(self.F.given[k], multiplicity)] if multiplicity else []
        else:
            found = [(c, m) for f, m in Q.factor() for c in _real_roots(f)]
        return [([*self._prefix, c], m) for c, m in found]

    def pinned(self) -> int | None:
        """Return how many first terms single out this solution; ``None`` if it is not one."""
        size = max([len(self._prefix), *self.F.given]) + 8
        while True:
            head, F = self.head(size), self.F
            if any(head[n] != c for n, c in F.given.items()):
                return None
            for k in range(F.known(), size):
                try:
                    v, indicial = F.indicial(k, head, 2 * size, self.roots)
                except Imprecise:
                    continue
                if not integer_roots(indicial, k):
                    # Another factor of the relation may share more terms with the equation.
                    return k if F.error(head, size, self.roots).digits.is_zero() else None
            if size > _MOST_SHARED + len(self._prefix):
                raise Imprecise("the equation is singular at its solution")
            size *= 2

    def is_attracting(self, k: int) -> bool:
        """Say whether the equation is `A = F(x, A)`, and `F` contracts near this solution."""
        d = self.definition
        A, (equation,) = term_at(d.name, d.variable), d.equations
        v, indicial = self.F.indicial(k, self.head(k + 1), 2 * k + MOST_CANCELLED // 8, self.roots)
        return not v and indicial == (1 if equation.left == A else -1 if equation.right == A else 0)

    def first_terms(self, size: int) -> list[Number]:
        """Return the first terms of the sequence."""
        head = self.head(size + 1)
        return [head[n] * self.F.weight(n) for n in range(size)]


def _real_roots(f: Poly) -> list[Number]:
    field = f.base_ring()
    if f.degree() == 1:
        return [-f[0] / f[1]]
    real = [AA(c) if field is QQ else c.polynomial()(generator(field)) for c in f.list()]
    return list(f.parent().change_ring(AA)(real).roots(multiplicities=False))


def _no_solution(definition: Definition) -> ValueError:
    values = " that has the given values" if definition.values else ""
    return ValueError(f"the equation is solved by no real power series{values}")


def _simple_branches(definition: Definition, prefix: Sequence[Number]) -> Iterator[Branch]:
    if len(prefix) > _MOST_SHARED + len(definition.values):
        raise ValueError(
            f"two solutions of the equation share {_MOST_SHARED} terms: if it has a repeated "
            "factor, give that factor once"
        )
    b = Branch(definition, prefix)
    found = b.with_roots(lambda: precisely(b.continuations, 2 * len(prefix) + 8, MOST_CANCELLED))
    for longer, multiplicity in found:
        if multiplicity > 1:
            yield from _simple_branches(definition, longer)
        else:
            yield Branch(definition, longer)


def _solutions(b: Branch) -> Iterator[tuple[Branch, int | None]]:
    """Yield each solution, and the number of terms that single it out, if any do."""
    if len(b.F.slopes) == 1:
        candidates = list(_simple_branches(b.definition, ()))
    else:
        prefix = b.with_roots(lambda: precisely(b.linear_solution, 16))
        candidates = [Branch(b.definition, prefix)]
    for candidate in candidates:
        try:
            if (k := candidate.with_roots(candidate.pinned)) is not None:
                yield candidate, k
        except (Imprecise, Ramified):
            # It makes a divisor zero, and is no solution; or a radicand, and may be one.
            if any(y.implicit and y.kind == "root" for y in candidate.F.written):
                yield candidate, None
        except NoSeries:
            if len(candidates) == 1:
                raise


def _check_shape(F: GeneratingFunction) -> None:
    tower, P = F.tower, F.relation
    unknowns = set(tower.unknowns)
    if any(tower.generators[i].implicit for i in P.generators() - unknowns):
        raise NotPFinite(
            "the equation has the series inside exp, log or a hypergeometric series, so it is "
            "neither algebraic nor linear; such a solution is in general not D-finite"
        )
    if len(unknowns) > 1 and any(sum(i in unknowns for i in a) > 1 for a in P.terms):
        raise NotPFinite(
            "the differential equation is not linear; its solution is in general not D-finite"
        )
    if min(F.given, default=0) < 0:
        raise ValueError("a series that an equation defines has no terms before the index 0")


def solution_of(b: Branch) -> Branch:
    """Return the solution that is meant, with as many values in its definition as single it out."""
    definition = b.definition
    _check_shape(b.F)
    found = list(_solutions(b))
    if not found:
        raise _no_solution(definition)
    attracting = [
        (c, k) for c, k in found if len(found) > 1 and k is not None and c.is_attracting(k)
    ]
    if len(found) > 1 and len(attracting) != 1:
        for size in count(3):
            lists = [", ".join(brief(_shown(x)) for x in c.first_terms(size)) for c, _ in found]
            if len(set(lists)) == len(lists) or size > _MOST_SHARED:
                break
        raise ValueError(
            f"the equation has {len(found)} power series solutions, whose terms from the index 0 "
            f"on are ({', ...) or ('.join(lists)}, ...): give the first values of the one meant"
        )
    ((b, k),) = attracting or found
    if k is None:
        raise ValueError(
            "at the solution of the equation, a radicand is zero or has a branch point"
        )
    added = [
        Value(definition.name, n, number(x))
        for n, x in enumerate(b.first_terms(k))
        if n not in b.F.given
    ]
    if added:
        values = sorted([*definition.values, *added], key=lambda v: v.index)
        b.redefine(replace(definition, values=tuple(values)))
    return b


def _shown(x: Number) -> Number:
    return QQ(x) if x.is_rational() else x.polynomial()(generator(x.parent()))
