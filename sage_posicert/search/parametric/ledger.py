"""The facts that have been shown on one piece, and the record that they become."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, count
from typing import NamedTuple

from ...kernel.expansions import Expander, definitions_in, numbers_in
from ...kernel.fields import field_for
from ...kernel.formulas import Formula, apply, number, symbol
from ...kernel.intervals import signs_on
from ...kernel.intervals import times as signs_of_product
from ...kernel.lemmas.parametric_induction import Fact, Identity, Piece, fraction
from ...kernel.quotients import Monomial, Quotient, Unknown
from ...kernel.statements import Parameter, Statement
from ...runtime.sagemath import QQ, Poly
from .forms import Form, substituted, unknowns
from .rational import Rational
from .weights import Case, Weights, power, times, total

KNOWN = "@"  # the unknown (KNOWN, i, lag) stands for the i-th fact at the index n - lag


class Summand(NamedTuple):
    """A weight that is not negative, times facts, times a square."""

    weight: Rational
    facts: Monomial = ()
    root: Form | None = None


@dataclass(eq=False)
class Entry:
    """A fact ``form >= 0``. It is the sum in each case of the ``split``, by ``lag`` steps."""

    place: int
    form: Form
    formula: Formula | None = None
    relation: str = ">="
    cases: Sequence[Sequence[Summand]] = ()
    split: Poly | None = None
    lag: int = 1
    combination: dict[int, Rational] = field(default_factory=dict)  # for a fact that is zero

    def at(self, lag: int) -> Unknown:
        """Return the unknown that stands for the fact at the index ``n - lag``."""
        return KNOWN, self.place, lag


def fresh_names(statement: Statement, letters: str, *taken: str) -> Iterator[str]:
    """Yield those of the letters, and then of their numbered forms, that the statement lacks."""
    assert statement.parameter is not None
    used = {statement.variable, statement.parameter.name, *taken}
    used |= {d.name for d in definitions_in(statement)}
    names = chain(letters, (f"{letters[0]}{k}" for k in count(1)))
    return (name for name in names if name not in used)


class Ledger:
    """The state of the search on a piece, which is given without its proof."""

    def __init__(self, statement: Statement, piece: Piece) -> None:
        self.statement, self.piece, self.N = statement, piece, piece.N
        assert statement.parameter is not None
        bare = replace(statement, parameter=Parameter(statement.parameter.name))
        numbers = field_for(numbers_in([bare, piece.substitution]))
        self.expander = Expander(statement, numbers, piece.interval, piece.substitution, piece.N)
        self.weights = Weights(piece.interval, piece.N, statement.variable)
        self.one = Rational(self.expander.ring.one())
        self.level = 0  # the facts are in the unknowns from this offset on
        self.entries: list[Entry] = []
        self._shown: list[Entry] = []
        self._terms: dict[tuple[Unknown, int], Form] = {}

    def form(self, q: Quotient) -> Form:
        """Return a quotient as a form, leaving out the divisors that hold unknowns."""
        bottom = self.expander.ring.one()
        for d, k in q.divisors.items():
            bottom *= dict(d)[()] ** k if set(dict(d)) == {()} else 1
        return {m: Rational(p, bottom) for m, p in q.terms.items()}

    def term(self, y: Unknown, lowest: int) -> Form:
        """Return a term of a sequence, in the unknowns from the offset ``lowest`` on."""
        if (y, lowest) not in self._terms:
            self.expander.lowest = lowest
            self._terms[y, lowest] = self.form(self.expander.term(*y))
        return self._terms[y, lowest]

    def lowered(self, form: Form, lag: int) -> Form:
        """Return a form in the unknowns of the index ``n - lag``."""
        return substituted(form, {y: self.term(y, self.level - lag) for y in unknowns(form)})

    def window(self, y: Unknown, lag: int = 0) -> list[Unknown]:
        """Return the unknowns of the sequence of ``y``."""
        name, a, _ = y
        first = a * (self.level - lag)
        return [(name, a, first + i) for i in range(self.expander.rules[name].order)]

    def value(self, form: Form, k: int) -> tuple[Poly, Poly]:
        """Return the numerator and denominator of a form at the index ``k``."""
        e = self.expander
        total = Quotient({})
        for m, c in form.items():
            if not (bottom := c.bottom(k)):
                return e.ring.base_ring().gen(), bottom
            part = Quotient.of(e.ring([c.top(k)])) * Quotient.of(e.ring([bottom])).inverse()
            for name, a, offset in m:
                part *= e.term(name, 0, a * k + offset)
            total += part
        return fraction(total, e)

    def signs_at(self, form: Form, k: int) -> frozenset[int]:
        """Return the signs of a form at the index ``k``. There are all three if it has a pole."""
        top, bottom = self.value(form, k)
        if 0 in (below := signs_on(bottom, self.piece.interval)):
            return frozenset({-1, 0, 1})
        return signs_of_product(signs_on(top, self.piece.interval), below)

    def enter(self, form: Form, formula: Formula | None = None) -> Entry:
        """Return a new entry, which may refer to itself until it is shown."""
        self.entries.append(entry := Entry(len(self.entries), form, formula))
        return entry

    def known(self, form: Form, strict: bool) -> Entry | None:
        """Return an entry that has shown this very form to be positive, or not negative."""
        enough = (">",) if strict else (">", ">=")
        return next((e for e in self._shown if e.relation in enough and e.form == form), None)

    def accept(self, entry: Entry) -> Entry:
        """Note that the entry is shown."""
        self._shown.append(entry)
        return entry

    def margin(self, summands: Sequence[Summand]) -> Summand | None:
        """Return a summand that is positive everywhere."""
        for s in summands:
            if s.root is None and all(self.entries[i].relation == ">" for _, i, _ in s.facts):
                if self.weights.positive(s.weight):
                    return s
        return None

    def needed(self, roots: Sequence[Entry]) -> list[Entry]:
        """Return in order the entries on which these rest."""
        found = list(roots)
        for entry in found:
            for s in (s for case in entry.cases for s in case):
                for name, i, _ in [*s.facts, *unknowns(s.root or {})]:
                    if name == KNOWN and self.entries[i] not in found:
                        found.append(self.entries[i])
        return [entry for entry in self._shown if entry in found]


class Scribe:
    """Writes the entries of a ledger as formulas."""

    def __init__(self, ledger: Ledger, roots: Sequence[Entry]) -> None:
        self.ledger, self.entries = ledger, ledger.needed(roots)
        taken = ledger.piece.interval.name
        names = fresh_names(ledger.statement, "hgfwvqpe", taken)
        self.names = {entry.place: name for entry, name in zip(self.entries[::-1], names)}
        self._bound = next(fresh_names(ledger.statement, "kjl", taken))

    def index(self, a: int, c: int) -> Formula:
        """Return `a n + c`."""
        n = times(QQ(a), symbol(self.ledger.statement.variable))
        return apply("add", n, number(c)) if c else n

    def unknown(self, y: Unknown) -> Formula:
        """Return a term of a sequence, of a sum or a product, or of a fact."""
        name, a, c = y
        if name == KNOWN:
            return apply("term", self.names[a], self.index(1, -c))
        top = self.index(a, c)
        for (op, low, body), label in self.ledger.expander.series.items():
            if label == name:
                if op == "product" and low == 1 and "_" not in body.symbols():
                    return apply("pow", body, top)
                if op == "product" and low == 1 and body == symbol("_"):
                    return apply("factorial", top)
                body = body.substituted({"_": symbol(self._bound)})
                return apply(op, self._bound, number(low), top, body)
        return apply("term", name, top)

    def _monomial(self, m: Monomial) -> list[Formula]:
        return [power(self.unknown(y), k) for y, k in Counter(m).items()]

    def multiple(self, c: Rational, *parts: Formula) -> Formula:
        """Return a rational function of any sign, times formulas."""
        weights = self.ledger.weights
        top = weights.factored(c.top, *parts)
        return top if c.bottom.is_one() else apply("div", top, weights.factored(c.bottom))

    def form(self, form: Form) -> Formula:
        """Return a form, with the latest terms first."""
        terms = sorted(form.items(), reverse=True, key=lambda pair: pair[0])
        return total([self.multiple(c, *self._monomial(m)) for m, c in terms])

    def summand(self, s: Summand, case: Case = None) -> Formula:
        """Return a summand in a form that shows its sign."""
        square = [power(self.form(s.root), 2)] if s.root else []
        weight = self.ledger.weights.formula(s.weight, case)
        return times(QQ(1), weight, *self._monomial(s.facts), *square)

    def fact(self, entry: Entry) -> Fact:
        """Return the record of an entry."""
        ledger, g = self.ledger, entry.split
        margin = ledger.margin(entry.cases[0]) if entry.relation == ">" else None
        rests = [
            total([self.summand(s, case) for s in summands if s is not margin])
            for summands, case in zip(entry.cases, [None] if g is None else [(g, 1), (g, -1)])
        ]
        if entry.relation == "==":
            parts = entry.combination.items()
            rests = [total([self.multiple(c, self.unknown(entry.at(k))) for k, c in parts])]
        identity = Identity(
            number(0) if margin is None else self.summand(margin),
            rests,
            ledger.level - entry.lag,
            None if g is None else ledger.weights.written(g),
        )
        formula = entry.formula or self.form(entry.form)
        return Fact(self.names[entry.place], formula, entry.relation, identity)
