"""Recurrences for the pieces of a formula, each from its rule, with their witnesses."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from math import lcm
from typing import NamedTuple, TypeVar, cast

from ..kernel.convolutions import Convolution, convolution, halves, margins
from ..kernel.definitions import Definition, Equation
from ..kernel.derivations import MAX_PERIOD, Piece, Place, Witness, obligation
from ..kernel.evaluating import MAX_ROOT, Undefined, evaluate, floor, power
from ..kernel.expressions import Expression
from ..kernel.fields import embed_polynomial, ring
from ..kernel.forms import Forms, Outside, Scope, need
from ..kernel.formulas import BINDERS, Formula, term_at
from ..kernel.polynomials import past_roots, shifted, without_common_factor
from ..kernel.records import MAX_ORDER
from ..kernel.recurrences import Recurrence, failures
from ..kernel.rewriting import separated
from ..runtime.deadline import tick
from ..runtime.sagemath import QQ, Field, Number, Poly
from .cauchy import convolved
from .closure import MAX_KEPT, TooSingular, annihilator, common_multiple, normalized, solution
from .operations import hypergeometric, is_hypergeometric, reciprocal
from .refusals import NotPFinite
from .shortening import minimized
from .sums import derive_sum

Values = Callable[[int, int], Sequence[Number]]
Derive = Callable[[Definition, int], Recurrence]
_T = TypeVar("_T")
_GROWING = {"factorial", "pochhammer", "catalan", "harmonic", "sum", "product"}
_OTHER_SUMS = (
    "; a summand that is not hypergeometric must be a product of factors in {1}, in {0} - {1} and "
    "in {0}, over a range such as {1}=0..{0}"
)


class Relation(NamedTuple):
    """A recurrence that holds from ``valid`` on, for a formula with a rule from ``first`` on."""

    coefficients: Sequence[Poly]
    rhs: Poly | None
    valid: int
    first: int


class Workshop(Scope):
    """
    A scope that makes the pieces that are missing. With a ``period``, each is for one class.

    ``derive(definition, start)`` gives the sequences that it cites.
    """

    def __init__(
        self,
        field: Field,
        operands: Iterable[Recurrence],
        period: int = 1,
        derive: Derive = derive_sum,
    ) -> None:
        super().__init__(field)
        self._derive = derive
        self.named.update((u.name, u) for u in operands)
        self.period = period
        self.pieces: list[Piece] = []
        self.cited: list[Recurrence] = []

    def missing(self, f: Formula, variable: str, a: int, b: int, first: int) -> None:
        need(a > 0, "the index of a sum or a product falls, and its terms are not rational in it")
        if self.period == 1:
            a, b, first = 1, 0, a * first + b
        self.add(f, variable, a, b, self.solved(f, variable, a, b, first))

    def add(self, f: Formula, variable: str, a: int, b: int, w: Recurrence) -> None:
        """Make it a piece that ``w(m)`` is the formula at `am + b`."""
        direct = not self.find(f, variable, 1, 0) and convolution(self, f, variable)
        proof = [] if direct else self.witness(f, variable, w, Place(a, b, 1, 0, w.start))
        self.pieces.append(Piece(f, variable, a, b, replace(w, origin=None), proof))
        self.learn(f, variable, w, a, b)

    def cite(self, f: Formula, variable: str, w: Recurrence) -> None:
        """Take ``w`` for the formula, on the word of its origin."""
        self.cited.append(w)
        self.learn(f, variable, w, 1, 0)

    def witness(self, f: Formula, variable: str, w: Recurrence, place: Place) -> Witness:
        """Return the witness that ``w`` satisfies the rule of the formula."""
        e, order = obligation(self, f, variable, w, place)
        return witness(e, w if place.c == 1 and not order else None)

    def prepare(self, f: Formula, variable: str, a: int, b: int, first: int) -> None:
        """Make the pieces that no rule leads to: sums whose terms change, and shorter divisors."""
        if variable not in f.symbols() or self.find(f, variable, a, b):
            return
        if f.op in BINDERS:
            k, low, _, body = f.args
            if variable not in body.symbols() - {k}:
                if f.op == "sum" and not f.sequences() and _has_steps(f):
                    with suppress(NotPFinite):  # that spares a split into residue classes
                        return self._cite(derive_sum, f, variable, a * first + b)
                least = floor(evaluate(low, {variable: a * first + b}, self.term))
                self._apart(body, k, least)
                self.prepare(body, k, a, b, -((b - least) // a))
            elif f.op == "sum":
                self._sum(f, variable, a * first + b)
            return
        for part in f.parts:
            if f.op == "add" and len(f.args) > 1:
                self._apart(part, variable, a * first + b)
            self.prepare(part, variable, a, b, first)
        if f.op == "div":
            self._divisor(f.args[1], variable, a, b, first)
        elif f.op == "pow" and not f.args[1].symbols() and floor(evaluate(f.args[1], {})) < 0:
            self._divisor(f.args[0], variable, a, b, first)

    def _cite(self, derive: Derive, f: Formula, variable: str, start: int) -> None:
        used = {variable, *(g.args[0] for g in f.walk() if g.op in BINDERS)}
        name = next(x for x in ("s", "t", "S0", "S1") if x not in used)
        d = Definition("explicit", name, variable, [Equation(term_at(name, variable), f)])
        self.cite(f, variable, derive(d, start))

    def _apart(self, f: Formula, variable: str, start: int) -> None:
        """Cite a part that needs residue classes, so that the whole may need fewer."""
        ops = {g.op for g in f.walk() if g.symbols()}
        if ops & {"floor", "mod"} and ops & _GROWING and not f.sequences():
            if not self.find(f, variable, 1, 0):
                with suppress(NotPFinite, Undefined):
                    self._cite(self._derive, f, variable, start)

    def _sum(self, f: Formula, variable: str, start: int) -> None:
        """Treat a sum whose terms depend on the variable: by telescoping, or as a convolution."""
        if product := convolution(self, f, variable):
            return self.add(f, variable, 1, 0, convolved(product, []))
        k, parts, ends = f.args[0], separated(f, variable), margins(self, f, variable)
        if not f.sequences():
            try:
                return self._cite(derive_sum, f, variable, start)
            except NotPFinite as error:
                if not (parts and ends):
                    raise NotPFinite(f"{error}{_OTHER_SUMS.format(variable, k)}") from None
        if not (parts and ends):
            raise NotPFinite(
                f"the terms of a sum have both {variable} and the sequence {min(f.sequences())} in "
                f"them{_OTHER_SUMS.format(variable, k)}"
            )
        outside, inner = parts
        if not self.find(inner, variable, 1, 0):
            for (g, x), first in zip(halves(inner, variable) or (), ends):
                self._half(g, x, first)
            product = convolution(self, inner, variable)
            need(product, "a factor of the summand has no value at an end of the range")
            self.add(inner, variable, 1, 0, convolved(cast(Convolution, product), []))
        self.prepare(outside, variable, 1, 0, start)

    def _half(self, f: Formula, variable: str, first: int) -> None:
        """Make a factor of a convolution known, from ``first`` on."""
        try:
            if not f.sequences():
                return self._cite(self._derive, f, variable, first)
            for g in f.parts[0].parts:  # the factors
                if not g.sequences() and any(x.op in ("floor", "mod") for x in g.walk()):
                    self._cite(self._derive, g, variable, first)
            period, self.period = self.period, 1
            self.prepare(f, variable, 1, 0, first)
            L, rhs, valid, _ = self.relation(f, variable, 1, 0, first)
            w = solution(L, self._values(f, variable, 1, 0), first, valid, [], rhs)
            self.add(f, variable, 1, 0, w)
            self.period = period
        except Undefined as error:
            raise NotPFinite(
                "the sum is not hypergeometric, and as a convolution it has a factor without a "
                f"value ({error}): keep the range to where each binomial is not zero"
            ) from None

    def _divisor(self, f: Formula, variable: str, a: int, b: int, first: int) -> None:
        if f.op == "mul" and not self.find(f, variable, a, b):
            for factor in f.args:
                self._divisor(factor, variable, a, b, first)
            return
        forms = Forms(self, first)
        F = forms.form(f, variable, a * forms.m + b)
        sources = forms.expression(F).sources
        if len(F.terms) > 1 or not all(map(is_hypergeometric, sources)):
            if w := hypergeometric(self.solved(f, variable, a, b, first)):
                self.add(f, variable, a, b, w)

    def relation(self, f: Formula, variable: str, a: int, b: int, first: int) -> Relation:
        """Return a recurrence in `m` for the formula at `am + b`."""
        forms = Forms(self, first)
        coefficients, rhs = forms.rule(f, variable, a * forms.m + b)
        if len(coefficients) == 1 and coefficients[0].numerator is None:
            ((factors, c),) = coefficients[0].terms.items()
            for x in factors:
                u, stride = forms.sources[x.source], forms.labels[x.source][1]
                inverse = reciprocal(u, stride * forms.first + x.offset)
                rhs *= forms.factor(id(inverse), inverse, stride, x.offset)
            coefficients = [replace(coefficients[0], terms={(): c})]
        need(
            all(c.numerator is not None for c in coefficients),
            "the factors of a product are not rational in its index, so it is not P-finite",
        )
        common = forms.m**0
        for c in coefficients:
            common = common.lcm(c.den)
        L = [c.numerator * (common // c.den) * rhs.den for c in coefficients]
        constant = all(p.degree() < 1 for p in L)
        if rhs.numerator is not None and not (constant and len(L) > 1):
            *L, top = without_common_factor([*L, rhs.numerator * common])
            return Relation(L, top, forms.first, forms.first)
        e = forms.expression(rhs * forms.lifted(common))
        if (order := e.constant_order()) is not None and order > 20 * MAX_ORDER:
            raise NotPFinite(f"the recurrence could have order {order}, which is too large")
        product = [0 * common] * (len(A := annihilator(e)) + len(L) - 1)
        for i, p in enumerate(A):
            for j, q in enumerate(L):
                product[i + j] += embed_polynomial(p, self.field) * shifted(q, i)
        short = [embed_polynomial(p, self.field) for p in normalized(product)]
        valid = past_roots(product[-1] // short[-1], e.regular_from)
        return Relation(short, None, valid, forms.first)

    def solved(self, f: Formula, variable: str, a: int, b: int, first: int) -> Recurrence:
        """Return the formula at `am + b`, from where it has a rule."""
        L, rhs, valid, first = self.relation(f, variable, a, b, first)
        return solution(L, self._values(f, variable, a, b), first, valid, [], rhs)

    def _values(self, f: Formula, variable: str, a: int, b: int) -> Values:
        return lambda i, j: [evaluate(f, {variable: a * m + b}, self.term) for m in range(i, j)]


def _has_steps(f: Formula) -> bool:
    """Say whether a bound of a sum may move in steps."""
    return any(g.op in ("floor", "div") for x in f.args[1:3] for g in x.walk())


def witness(e: Expression, own: Recurrence | None = None) -> Witness:
    """Return a witness that ``e`` vanishes; it is empty if the recurrence of ``own`` will do."""
    if e.constant_order() is not None or (own and e.satisfies(own.coefficients)):
        return []
    return annihilator(e)


def by_classes(work: Callable[[int], _T], formulas: Iterable[Formula]) -> _T:
    """Return ``work(period)`` for the least period that it turns out to need."""
    signs = any(g.op == "pow" and not g.args[0].symbols() for f in formulas for g in f.walk())
    period = 1
    while True:
        try:
            return work(period)
        except Outside as error:
            # A sign (-1)^n may be all that spoils a divisor or a coefficient.
            finer = error.finer if error.finer > 1 else 2 if signs and period % 2 else 1
            if finer == 1:
                raise NotPFinite(str(error)) from None
            if (period := period * finer) > MAX_PERIOD:
                raise NotPFinite(
                    f"the formula splits into {period} residue classes; the limit is {MAX_PERIOD}"
                ) from None


def interlaced(relations: Sequence[Relation], values: Values, start: int) -> Recurrence:
    """Return the sequence whose residue classes satisfy the relations."""
    (L, rhs, valid, _), period = relations[0], len(relations)
    if period > 1:
        R = ring(L[-1].base_ring())
        valid, moved = start, []
        for r, (L, rhs, first, _) in enumerate(relations):
            L = _without_rhs(L, rhs) if rhs else L
            valid = max(valid, period * past_roots(L[-1], first) + r)
            moved.append([p(R.gen() - QQ((r, period))) + R.zero() for p in L])
        wide = [p(p.parent().gen() / period) + 0 * p for p in common_multiple(moved)]
        L, rhs = (
            normalized([x for p in wide for x in [p, *[0 * p] * (period - 1)]][: 1 - period]),
            None,
        )
    if len(L) > 20 * MAX_ORDER:
        raise NotPFinite(f"the recurrence has order {len(L) - 1}, which is too large")
    if valid - start > MAX_KEPT:
        values(valid - period - 1, valid)
        raise TooSingular(
            f"the derived recurrence holds only from {valid} on, so it needs more than the limit "
            f"of {MAX_KEPT} initial values: start the sequence after that index"
        )
    u = solution(L, values, start, valid, [], rhs)
    wrong = failures(u.coefficients, u.rhs, u.values, start, start)
    u = solution(u.coefficients, u.terms, start, max(wrong, default=start - 1) + 1, [], u.rhs)
    return minimized(u) if period > 1 or u.is_constant() else u


def _without_rhs(L: Sequence[Poly], rhs: Poly) -> list[Poly]:
    constant = all(p.degree() < 1 for p in L)
    a, b = (1, 1) if constant else (rhs, shifted(rhs, 1))
    for _ in range(rhs.degree() + 1 if constant else 1):
        L = [a * p - b * q for p, q in zip([0, *(shifted(p, 1) for p in L)], [*L, 0])]
    return list(L)


def roots_in(definition: Definition) -> list[tuple[Number, int]]:
    """Return the irrational roots of constants that powers such as ``2^(n/3)`` lead to."""
    roots = []
    powers = (g.args for f in definition.formulas for g in f.walk() if g.op == "pow")
    for base, exponent in dict.fromkeys(powers):
        if base.symbols() or exponent.op == "symbol":
            continue
        with suppress(ValueError):
            q, names = 1, sorted(exponent.symbols())
            for i in range(12 if names else 1):
                tick()
                point = {x: (i + 7) ** (j + 1) for j, x in enumerate(names)}
                q = lcm(q, int(evaluate(exponent, point).denominator()))
            if 1 < q <= MAX_ROOT and not (r := power(evaluate(base, {}), ~QQ(q))).is_rational():
                roots.append((r, q))
    return roots
