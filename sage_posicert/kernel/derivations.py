r"""
The steps from a formula to a recurrence, which the origins of formulas share.

**Lemma.** Let the formula `f` have a rule of order `t` from `m = M` on. A sequence that satisfies
the rule from `M` on, and equals `f` before `M + t`, is `f`.

That it satisfies the rule means that an expression `e` in known sequences vanishes. A *witness* is
a recurrence that `e` satisfies identically in their states, so that its first values decide.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, cast

from ..runtime.deadline import tick
from ..runtime.sagemath import Field, Number, Poly
from .convolutions import convolution
from .definitions import Definition
from .evaluating import Undefined, alike, evaluate
from .expressions import Expression
from .fields import field_for
from .forms import Forms, Scope, residual
from .formulas import Formula, term_at
from .polynomials import past_roots
from .records import MAX_INDEX, MAX_ORDER, MAX_PARTS, Many, Record, Rejected, require
from .recurrences import Origin, Recurrence

MAX_PERIOD = 120
Witness = Sequence[Poly]
WITNESS = Many("polynomial", MAX_ORDER + 1)
WITNESSES = Many(WITNESS, MAX_PERIOD, 1)  # one for each residue of the index


@dataclass(frozen=True, eq=False)
class Piece(Record):
    """``w(m)`` is the formula at ``variable = stride*m + offset``, for all ``m >= w.start``."""

    formula: Formula
    variable: str
    stride: int
    offset: int
    w: Recurrence
    witness: Witness

    shape = {
        "formula": "formula",
        "variable": "name",
        "stride": range(1, MAX_INDEX),
        "offset": "index",
        "w": Recurrence,
        "witness": WITNESS,
    }

    def check(self, scope: Scope) -> None:
        """Reject unless that is so, and tell the scope."""
        f, n, w = self.formula, self.variable, self.w
        place = Place(self.stride, self.offset, 1, 0, w.start)
        product = convolution(scope, f, n) if place[:2] == (1, 0) else None
        if product is not None and not scope.find(f, n, 1, 0):
            require(product.equals(w), "the recurrence is that of the convolution")
        else:
            require_formula(scope, f, n, w, place, self.witness)
        scope.learn(f, n, w, self.stride, self.offset)


class Place(NamedTuple):
    """The formula at `am + b` is compared with the sequence at `cm + d`, for ``m >= first``."""

    a: int
    b: int
    c: int
    d: int
    first: int


class Derivation(Origin):
    """An origin whose formulas may use ``cited`` sequences, which have origins of their own."""

    cited: Sequence[Recurrence]
    roots: Sequence[tuple[Number, int]]  # pairs (r, q): r is the root of order q of a constant

    shared: Any = {
        "definition": Definition,
        "operands": Many(Recurrence, MAX_PARTS),
        "cited": Many(Recurrence, MAX_PARTS),
        "roots": Many({"root": "number", "order": range(2, 129)}, 100),
    }

    def scope(self, sequences: Iterable[Recurrence], names: Sequence[str]) -> Scope:
        """Return what is known at first. The proof has these sequences, and defines the names."""
        everything = [*self.operands, *self.cited, *sequences]
        scope = Scope(field_of(self.definition, everything, [r for r, _ in self.roots]))
        names = [*names, *(u.name for u in self.operands)]
        require(len(set(names)) == len(names), "no name stands for two sequences")
        scope.named.update((u.name, u) for u in self.operands)
        for w in self.cited:
            require(plain_formula(w) is not None, "a cited sequence is defined by one formula")
            w.check_origin()
            d = cast(Origin, w.origin).definition
            scope.learn(d.equations[0].right, d.variable, w, 1, 0)
        return scope


def plain_formula(w: Recurrence) -> Formula | None:
    """Return the formula in the index alone that the origin of ``w`` says all its terms are."""
    if w.origin is None or w.origin.operands:
        return None
    d = w.origin.definition
    e, *more = d.equations
    plain = (
        d.kind == "explicit" and not (more or d.values) and e.left == term_at(d.name, d.variable)
    )
    return e.right if plain else None


def field_of(
    d: Definition, sequences: Iterable[Recurrence] = (), more: Iterable[Number] = ()
) -> Field:
    """Return a field for the numbers of a definition, the sequences, and more numbers."""
    numbers = [g.args[0] for f in d.formulas for g in f.walk() if g.op == "number"]
    return field_for([*(u.field.zero() for u in sequences), *numbers, *more])


def obligation(
    scope: Scope, f: Formula, variable: str, w: Recurrence, place: Place
) -> tuple[Expression, int]:
    """Return what vanishes if ``w`` satisfies the rule of ``f``, and the order of the rule."""
    forms = Forms(scope, place.first)
    rule = forms.rule(f, variable, place.a * forms.m + place.b)
    terms = [forms.factor(None, w, place.c, place.d + place.c * i) for i in range(len(rule[0]))]
    return residual(forms, rule, terms), len(terms) - 1


def vanishes(e: Expression, witness: Witness, own: Recurrence) -> bool:
    """
    Prove that ``e`` is zero from its start on.

    An empty witness stands for the recurrence of ``own``. Constant coefficients need none.
    """
    order = None if witness else e.constant_order()
    if order is not None:
        end = e.regular_from + order
    else:
        L = witness or own.coefficients
        if not (L[-1] and e.satisfies(L)):
            return False
        end = past_roots(L[-1], e.regular_from) + len(L) - 1
    return not any(e.values(e.start, end))


def is_value(x: Number, f: Formula, point: dict[str, int], terms: Any) -> bool:
    """Say whether the formula has the value ``x``."""
    tick()
    try:
        x, y = alike([x, evaluate(f, point, terms)])
    except Undefined:
        return False
    return bool(x == y)


def require_formula(
    scope: Scope, f: Formula, variable: str, w: Recurrence, place: Place, witness: Witness
) -> None:
    """Reject unless ``w`` is ``f`` at the place."""
    e, order = obligation(scope, f, variable, w, place)
    a, b, c, d, first = place
    require(vanishes(e, witness, w), "the sequence satisfies the rule of its formula")
    indices = range(first, e.start + order)
    require(
        all(is_value(w[c * m + d], f, {variable: a * m + b}, scope.term) for m in indices),
        "the first terms are those of the formula",
    )


def rejecting(error: ValueError) -> Rejected:
    """Return the rejection for a formula that has no rule or no value."""
    text = str(error)
    return Rejected(text if text.startswith("check") else f"check failed: a rule applies ({text})")
