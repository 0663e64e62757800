"""From a definition to a recurrence, with the origin that proves it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..kernel.definitions import Definition
from ..kernel.derivations import field_of, plain_formula
from ..kernel.evaluating import Undefined, alike, evaluate
from ..kernel.forms import Scope
from ..kernel.formulas import term_at
from ..kernel.lemmas.closed_form import ClosedForm, Stage, places
from ..kernel.recurrences import Recurrence
from ..runtime.deadline import tick
from ..runtime.messages import brief, span
from ..runtime.progress import trying
from ..runtime.sagemath import ZZ, Number
from .closure import MAX_KEPT
from .coupling import derive_coupled
from .pieces import Workshop, by_classes, interlaced, roots_in
from .refusals import NoRow, NotPFinite, undefined
from .series import derive_series
from .sums import derive_sum

__all__ = ["NotPFinite", "derive"]

_TRIED = 12  # first indices at which a formula is tried, to find where it starts
_SEARCHED = 300  # indices among which one is sought that has no value


def derive(
    definition: Definition, start: int | None = None, operands: Sequence[Recurrence] = ()
) -> Recurrence:
    """
    Return the sequence of a definition, which may name the ``operands``.

    Without ``start``, it starts with its first value or its range. A formula that has neither
    starts at the least index, from 0 on, after which it always has a value.
    """
    d = definition
    if d.kind in ("ordinary", "exponential"):
        return derive_series(d, start)
    names, formulas = (
        [u.name for u in operands],
        [f for e in d.equations for f in (e.left, e.right)],
    )
    if len({d.name, *names}) <= len(names):
        raise ValueError(f"the sequences {', '.join([d.name, *names])} need different names")
    free = {x for f in formulas for x in f.symbols()} - {d.variable}
    if free := free | {x for v in d.values for x in v.value.symbols()}:
        raise ValueError(f"the definition of {d.name} has the free parameter {min(free)}")
    for base, e in (g.args for f in formulas for g in f.walk() if g.op == "pow"):
        if base.symbols() and not (e.symbols() or e.sequences()) and evaluate(e, {}) not in ZZ:
            raise NotPFinite(
                f"a root or an absolute value of an expression in {min(base.symbols())} is not "
                "P-finite in general; in a statement of prove_that a root may stand"
            )
    with trying("to find a recurrence for the formula"):
        explicit = d.kind == "explicit"
        u = (
            _Explicit(d, start, operands).derived()
            if explicit
            else derive_coupled(d, start, operands, derive)
        )
    return replace(u, name=d.name, variable=d.variable, guessed=any(w.guessed for w in operands))


def defined_from(
    definition: Definition, first: int, operands: Sequence[Recurrence] = ()
) -> Recurrence:
    """Return the sequence of a formula, from the least index past its poles and ``first``."""
    u = _Explicit(definition, None, operands, first).derived()
    return replace(u, name=definition.name, variable=definition.variable)


def require_no_gap(u: Recurrence) -> None:
    """Raise if a formula has a value, and then none, before the start that was found for it."""
    f, origin = plain_formula(u), u.origin
    if not (f and origin) or origin.definition.equations[0].holds_from is not None:
        return
    seen = False
    for i in dict.fromkeys([*range(min(u.start, _SEARCHED)), *[u.start - 1] * (u.start > 0)]):
        tick()
        try:
            evaluate(f, {u.variable: i})
            seen = True
        except Undefined as error:
            if seen:
                cause = undefined(error, "the formula", u.variable, i)
                raise Undefined(f"{cause}; give start = {u.start} or later") from None


class _Explicit:
    """One equation ``name(variable) = formula``, after some values."""

    def __init__(
        self, d: Definition, start: int | None, operands: Sequence[Recurrence], least: int = 0
    ) -> None:
        e, *more = d.equations
        if more or e.left != term_at(d.name, d.variable) or any(v.name != d.name for v in d.values):
            raise ValueError(f"a formula must be one equation for {d.name}({d.variable})")
        if unknown := e.right.sequences() - {u.name for u in operands}:
            raise ValueError(f"the sequence {min(unknown)} in the formula is not defined")
        self.d, self.f, self.operands, self.roots = d, e.right, tuple(operands), roots_in(d)
        self.scope = Scope(field_of(d, operands, [r for r, _ in self.roots]))
        self.scope.named.update((u.name, u) for u in operands)
        self.given: dict[int, Number] = {}
        self._values: dict[int, Number] = {}
        for v in d.values:
            x = evaluate(v.value, {}, self.scope.term)
            self._agree(v.index, x, self.given.setdefault(v.index, x), "its other value")
            if e.holds_from is not None and v.index >= e.holds_from:
                self._agree(v.index, x, self._formula(v.index), "the formula")
        start = min(self.given, default=e.holds_from) if start is None else start
        self.free = start is None
        self.least = min([least, *(u.start for u in operands)]) if start is None else start
        if start is None:
            start = self._past_undefined(self.least, self.least + _TRIED)
        self.start = start
        if e.holds_from is not None:
            if not all(i in self.given for i in range(start, e.holds_from)):
                raise ValueError(
                    f"the formula holds only from {d.variable} = {e.holds_from} on: give "
                    f"{span(d.name, start, e.holds_from - 1)}, or a later start"
                )

    def _agree(self, i: int, x: Number, y: Number, other: str) -> None:
        x, y = alike([x, y])
        if x != y:
            raise ValueError(
                f"the value {self.d.name}({i}) = {brief(x)} contradicts {other}, {brief(y)}"
            )

    def _formula(self, i: int) -> Number:
        if i not in self._values:
            tick()
            try:
                self._values[i] = evaluate(self.f, {self.d.variable: i}, self.scope.term)
            except Undefined as error:
                raise undefined(error, "the formula", self.d.variable, i) from None
        return self._values[i]

    def values(self, a: int, b: int) -> list[Number]:
        return [self.given[i] if i in self.given else self._formula(i) for i in range(a, b)]

    def _past_undefined(self, a: int, b: int) -> int:
        """Return the least index from ``a`` on after which there are values up to ``b``."""
        for i in range(b - 1, max(a, b - MAX_KEPT) - 1, -1):
            try:
                self._formula(i)
            except Undefined:
                return i + 1
        return a

    def derived(self) -> Recurrence:
        """Return the sequence. If its start is free, that is past the last pole of a sum."""
        for _ in range(_TRIED):
            try:
                return self._from_start()
            except NoRow as error:
                if not self.free:
                    raise
                self.start = max(self.start, error.row) + 1
        self._name_undefined(_SEARCHED)
        return self._from_start()

    def _from_start(self) -> Recurrence:
        d, f = self.d, self.f
        bare = not (d.values or f.sequences()) and d.equations[0].holds_from is None
        if bare and f.op == "sum" and (d.variable in f.args[3].symbols() - {f.args[0]}):
            try:
                return derive_sum(d, self.start)
            except NotPFinite:
                pass  # it may be a convolution
        try:
            return by_classes(self._on_classes, [f])
        except NoRow:
            raise
        except (Undefined, NotPFinite) as error:
            # An index at which there is no value is the plainest thing to report.
            if not self.free or isinstance(error, Undefined):
                self._name_undefined(_SEARCHED if isinstance(error, Undefined) else _TRIED)
            raise

    def _name_undefined(self, count: int) -> None:
        """Raise for the first index without a value; if the start is free, after one that has."""
        errors: list[Undefined] = []
        for i in range(self.least, self.least + count):
            try:
                self.values(i, i + 1)
            except Undefined as error:
                if not self.free or len(errors) < i - self.least:
                    raise
                errors.append(error)
            except ValueError:
                return
        if len(errors) == count:
            raise errors[0]

    def _on_classes(self, period: int) -> Recurrence:
        d, f, n = self.d, self.f, self.d.variable
        shop, relations = Workshop(self.scope.field, self.operands, period, derive), []
        for a, b, _, _, first in places(d, d.name, self.start, period):
            shop.prepare(f, n, a, b, first)
            relations.append(shop.relation(f, n, a, b, first))
        start = self.start
        if self.free:
            start = self._past_undefined(start, period * max(r.first for r in relations))
        u = interlaced(relations, self.values, start)
        witnesses = [shop.witness(f, n, u, place) for place in places(d, d.name, start, period)]
        stage = Stage(tuple(shop.pieces), witnesses)
        origin = ClosedForm(d, self.operands, tuple(shop.cited), self.roots, (), [stage])
        return replace(u, origin=origin)
