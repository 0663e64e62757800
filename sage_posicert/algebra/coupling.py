"""
Coupled recurrences with closed forms in them, uncoupled by elimination.

Each equation determines its latest term. Putting them into each other writes every term of an
unknown in finitely many first ones, and the first relation among its shifts is its recurrence.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import count, islice, product
from types import SimpleNamespace
from typing import Any, NamedTuple, cast

from ..kernel.definitions import Definition, Equation
from ..kernel.derivations import field_of
from ..kernel.evaluating import Undefined, alike, evaluate
from ..kernel.fields import embed_polynomial, ring
from ..kernel.forms import Form, Outside, Scope, need
from ..kernel.formulas import Formula
from ..kernel.lemmas.coupled import Coupled, difference, equation_form, holds_from, shifts
from ..kernel.polynomials import past_roots, shifted
from ..kernel.recurrences import Recurrence
from ..runtime.deadline import tick
from ..runtime.messages import brief
from ..runtime.sagemath import QQ, Number, Poly
from .closure import first_relation, normalized, sequence_of, solution
from .pieces import Derive, Relation, Workshop, by_classes, interlaced, roots_in, witness
from .refusals import NotPFinite, undefined

MAX_UNKNOWNS = 100
_MOST_ORDERS = 10**4  # ways to give each equation its unknown that are tried
Term = tuple[Any, int]


class _Step(NamedTuple):
    """An equation that gives its unknown at ``n + shift``, for ``n >= first``."""

    equation: Equation
    shift: int
    first: int


def derive_coupled(
    d: Definition, start: int | None, operands: Sequence[Recurrence], derive: Derive
) -> Recurrence:
    """Return the sequence ``d.name`` of a definition of the kind ``recurrence``."""
    try:
        system = _System(d, start, operands)
    except Outside as error:
        raise NotPFinite(str(error)) from None
    try:
        u = by_classes(partial(system.on_classes, derive), [difference(e) for e in d.equations])
    except Undefined:
        system.values(d.name, system.starts[d.name], system.starts[d.name] + 300)
        raise
    if start is None or start == u.start:
        return u
    origin = replace(cast(Coupled, u.origin), whole=replace(u, origin=None))
    return replace(solution(u.coefficients, u.terms, start, u.valid_from, [u]), origin=origin)


def _require_linear(f: Formula, names: Sequence[str]) -> None:
    parts = [x for x in f.parts if x.sequences() & set(names)]
    if f.op == "term" or not parts:
        return
    if not (f.op in ("add", "neg") or (len(parts) == 1 and f.op == "mul")):
        if not (f.op == "div" and parts == [f.args[0]]):
            name = min(parts[-1].sequences() & set(names))
            how = "has a sum over" if f.op == "sum" else "is not linear in"
            raise NotPFinite(f"the recurrence {how} the terms of {name}, so it is not P-finite")
    for x in parts:
        _require_linear(x, names)


def _delays(subjects: Sequence[Term], terms: Sequence[Sequence[Term]]) -> dict[str, int] | None:
    """Return delays that make each subject the latest term of its equation, if there are any."""
    K, delays = len(subjects), {x: 0 for x, _ in subjects}
    for _ in range(K + 1):
        before = dict(delays)
        for (x, s), others in zip(subjects, terms):
            needed = (delays[y] + K * (t - s) + 1 for y, t in others if (y, t) != (x, s))
            delays[x] = max([delays[x], *needed])
        if delays == before:
            return delays
    return None


class _System:
    def __init__(self, d: Definition, start: int | None, operands: Sequence[Recurrence]) -> None:
        self.d, self.operands, self.roots = d, tuple(operands), roots_in(d)
        self.scope = Scope(field_of(d, operands, [r for r, _ in self.roots]))
        self.scope.named.update((u.name, u) for u in operands)
        found = {x for e in d.equations for x in difference(e).sequences()} | {
            v.name for v in d.values
        }
        self.names = names = [d.name, *sorted(found - {d.name, *self.scope.named})]
        if len(names) != len(d.equations) or len(names) > MAX_UNKNOWNS:
            raise NotPFinite(
                f"the sequences {', '.join(names)} need one equation each, and there are "
                f"{len(d.equations)} (the limit is {MAX_UNKNOWNS})"
            )
        for e in d.equations:
            _require_linear(difference(e), names)
        terms = [shifts(self.scope, e, d.variable, names) for e in d.equations]
        subjects = self._subjects(terms)
        self.given: dict[Term, Number] = {}
        for v in d.values:
            x = evaluate(v.value, {}, self.scope.term)
            if len(set(alike([x, self.given.setdefault((v.name, v.index), x)]))) > 1:
                raise ValueError(f"there are two values for {v.name}({v.index})")
        self.starts = self._starts(start, subjects, terms)
        self.steps = {
            x: _Step(e, c, holds_from(e, ts, self.starts))
            for (x, c), e, ts in zip(subjects, d.equations, terms)
        }
        self._known = dict(self.given)
        self._time = min(self._time_of(x, i) for x, i in self.starts.items())
        self._early()

    def _subjects(self, terms: Sequence[Sequence[Term]]) -> Sequence[Term]:
        """Give each equation its unknown, preferring the one that stands first."""
        choices = [
            [(x, max(c for y, c in ts if y == x)) for x in dict.fromkeys(x for x, _ in ts)]
            for ts in terms
        ]
        for subjects in islice(product(*choices), _MOST_ORDERS):
            tick()
            if len(dict(subjects)) == len(subjects) and (delays := _delays(subjects, terms)):
                self.delays = delays
                return subjects
        raise NotPFinite(
            "the equations cannot be put in an order in which each gives one new term from earlier "
            "ones: solve them for the latest terms"
        )

    def _starts(
        self, start: int | None, subjects: Sequence[Term], terms: Sequence[Sequence[Term]]
    ) -> dict[str, int]:
        d = self.d
        starts = dict(sorted(self.given, reverse=True))
        if start is not None:
            starts[d.name] = min(start, starts.get(d.name, start))
        fixed, least = set(starts), min(starts.values(), default=0)
        starts = {x: starts.get(x, least) for x in self.names}
        for _ in self.names:
            for (x, c), e, ts in zip(subjects, d.equations, terms):
                if x not in fixed:
                    firsts = [starts[y] - t for y, t in ts if y != x]
                    firsts += [] if e.holds_from is None else [e.holds_from]
                    starts[x] = max([starts[x], *(n + c for n in firsts)])
        return starts

    def _time_of(self, x: str, i: int) -> int:
        return len(self.names) * i + self.delays[x]

    def _early(self) -> None:
        """Compute through all the given values, and where each equation is first claimed."""
        for x, (e, c, first) in self.steps.items():
            if first + c < self.starts[x]:
                self._residual(e, first, x, first + c, None)
        for x, i in self.given:
            self.values(x, i, i + 1)

    def _residual(self, e: Equation, n: int, x: str, i: int, value: Number | None) -> Number:
        def term(name: str, j: int) -> Number:
            if name not in self.starts:
                return self.scope.term(name, j)
            if j < self.starts[name]:
                raise IndexError
            return value if (name, j) == (x, i) else self._known.get((name, j), QQ.zero())

        try:
            return evaluate(difference(e), {self.d.variable: n}, term)
        except Undefined as error:
            raise undefined(error, "the recurrence", self.d.variable, n) from None

    def _settle(self, x: str, i: int) -> None:
        e, c, first = self.steps[x]
        at = f"at {self.d.variable} = {i - c}"
        if (x, i) in self.given:
            if i - c >= first and self._residual(e, i - c, x, i, self.given[x, i]):
                raise ValueError(
                    f"the value {x}({i}) = {brief(self.given[x, i])} contradicts the recurrence "
                    f"{at}: check it, or say from which index the recurrence holds"
                )
            return
        if i - c < first:
            raise ValueError(f"too few initial values: give {x}({i})")
        a, b = alike(self._residual(e, i - c, x, i, QQ(t)) for t in (0, 1))
        if a == b:
            raise ValueError(
                f"the recurrence does not determine {x}({i}): its leading coefficient vanishes "
                f"{at}; give {x}({i})"
            )
        self._known[x, i] = a / (a - b)

    def values(self, name: str, a: int, b: int) -> list[Number]:
        """Return terms of an unknown, by applying the equations in the order of time."""
        while self._time <= self._time_of(name, b - 1):
            tick()
            for x in self.names:
                i, rest = divmod(self._time - self.delays[x], len(self.names))
                if not rest and i >= self.starts[x]:
                    self._settle(x, i)
            self._time += 1
        return [self._known[name, i] for i in range(a, b)]

    def on_classes(self, derive: Derive, period: int) -> Recurrence:
        d, shop = self.d, Workshop(self.scope.field, self.operands, period, derive)
        elimination = _Elimination(self, shop)
        unknowns = {}
        for x in self.names:
            relations = [elimination.relation(x, r) for r in range(period)]
            u = interlaced(relations, partial(self.values, x), self.starts[x])
            unknowns[x] = replace(u, name=x, variable=d.variable)
        witnesses = []
        for e in d.equations:
            first = next(step.first for step in self.steps.values() if step.equation is e)
            classes = (
                equation_form(shop, e, d.variable, unknowns, period, r, first)
                for r in range(period)
            )
            witnesses.append([witness(forms.expression(F)) for forms, F in classes])
        u, *others = unknowns.values()
        delays = [self.delays[x] for x in self.names]
        shared = d, self.operands, tuple(shop.cited), self.roots
        return replace(u, origin=Coupled(*shared, others, delays, tuple(shop.pieces), witnesses))


class _Elimination:
    """Writes the terms at ``period*m + j`` in finitely many, over the rational functions in `m`."""

    def __init__(self, system: _System, shop: Workshop) -> None:
        self._steps, self._period, self._R = system.steps, shop.period, ring(shop.field)
        self._rows: dict[Term, dict[Term, Poly]] = {}  # the equation of an unknown, on a class
        self._free: dict[Term, Recurrence] = {}  # its summands without unknowns
        self._reduced: dict[Term, dict[Term, Any]] = {}
        n, period, bounds = system.d.variable, shop.period, []
        blanks = {x: SimpleNamespace(start=i) for x, i in system.starts.items()}
        for (x, (e, c, first)), r in product(system.steps.items(), range(period)):
            for f in _known_parts(difference(e), system.names):
                shop.prepare(f, n, period, r, -((r - first) // period))
            forms, F = equation_form(shop, e, n, blanks, period, r, first)
            row, rest = {}, {}
            for factors, p in F.terms.items():
                if any(forms.labels[f.source][0] in blanks for f in factors):
                    need(
                        len(factors) == 1,
                        f"a coefficient is not rational in {n}, so the recurrence is not P-finite",
                    )
                    row[forms.labels[factors[0].source][0], factors[0].offset] = p
                else:
                    rest[factors] = p
            need((x, r + c) in row, f"the latest term of {x} cancels in its equation")
            self._rows[x, r] = row
            self._free[x, r] = free = sequence_of(forms.expression(Form(rest, F.den)))
            bounds.append(past_roots(row[x, r + c], max(forms.first, free.regular_from)))
        self._valid = max(bounds)

    def _term(self, x: Any, j: int) -> dict[Term, Any]:
        """Return an unknown at ``period*m + j``, or the free part ``x`` of a class at `m + j`."""
        if (x, j) not in self._reduced:
            tick()
            if x in self._free:
                L = [embed_polynomial(p, self._R.base_ring()) for p in self._free[x].coefficients]
                t = j - len(L) + 1
                row = {(x, t + i): p for i, p in enumerate(L)}
            else:
                t, r = divmod(j - self._steps[x].shift, self._period)
                row = {(y, i + self._period * t): p for (y, i), p in self._rows[x, r].items()}
                row[(x, r), t] = self._R.one()
            total: dict[Term, Any] = {} if t >= 0 else {(x, j): self._R.one() / 1}
            lead = shifted(row.pop((x, j)), t)
            for other, p in row.items() if t >= 0 else ():
                c = -shifted(p, t) / lead
                for key, q in self._term(*other).items():
                    total[key] = total.get(key, 0) + c * q
            self._reduced[x, j] = total
        return self._reduced[x, j]

    def relation(self, x: str, r: int) -> Relation:
        """Return a recurrence for an unknown on a class."""
        fractions, denominators = self._R.fraction_field(), []

        def vectors() -> Iterator[dict[Term, Poly]]:
            for i in count():
                row = {k: fractions(q) for k, q in self._term(x, r + self._period * i).items()}
                common = self._R.one()
                for q in row.values():
                    common = common.lcm(q.denominator())
                denominators.append(common)
                yield {k: q.numerator() * (common // q.denominator()) for k, q in row.items()}

        relation = first_relation(vectors(), self._R.base_ring())
        L = normalized([c * p for c, p in zip(relation, denominators)])
        return Relation(L, None, self._valid, self._valid)


def _known_parts(f: Formula, names: Sequence[str]) -> Iterator[Formula]:
    """Yield the largest parts of a linear formula that have no unknown in them."""
    if not f.sequences() & set(names):
        yield f
    elif f.op != "term":
        for part in f.parts:
            yield from _known_parts(part, names)
