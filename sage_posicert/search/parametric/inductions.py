"""
The search for an induction on one piece.

To show `h(n) \\ge 0`, we try to write `h(n) - \\tau h(n-1)` as a plain sum, for some `\\tau`.
If it is none but its first values are not negative, it becomes the next thing to show.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from ...kernel.formulas import Formula, apply, number
from ...kernel.lemmas.parametric_induction import Identity, Piece, differences
from ...kernel.statements import RELATIONS, Statement
from ...runtime.sagemath import QQ
from .cones import Cones
from .forms import Form, earlier, minus, primitive, product, scaled, unknowns
from .ledger import Entry, Ledger, Scribe, Summand
from .rational import Rational, factors
from .squares import binary_part, mixed, multipliers, plain_sum
from .weights import Case, power, times


def _sequences(form: Form) -> set[tuple[str, int]]:
    return {y[:2] for y in unknowns(form)}


class Prover:
    """Seeks the proof of a statement on a piece, and remembers what it has tried."""

    def __init__(self, statement: Statement, piece: Piece) -> None:
        self.ledger = ledger = Ledger(statement, piece)
        self.weights, self.cones, e = ledger.weights, Cones(ledger), ledger.expander
        e.lowest = 10**6
        quotients = differences(statement, e, piece.modulus, piece.residue)
        parts = [dict(d) for q in quotients for d in q.divisors] + [q.terms for q in quotients]
        self.unknowns = sorted({y for terms in parts for m in terms for y in m})
        e.lowest = ledger.level = min((c // a for _, a, c in self.unknowns), default=0)
        self.quotients = differences(statement, e, piece.modulus, piece.residue)
        ends = [x for x in (piece.interval.low, piece.interval.high) if x is None or x in QQ]
        self.ends = list(dict.fromkeys([x if x is None else QQ(x) for x in ends] + [QQ(0)]))
        self._results: dict[tuple[frozenset, bool], Entry | tuple[int, int]] = {}
        self._steps: dict[tuple[frozenset, int], list[tuple[Rational, Form]]] = {}

    def _is_plausible(self, form: Form, strict: bool) -> bool:
        allowed, N = RELATIONS[">" if strict else ">="], self.ledger.N
        return all(self.ledger.signs_at(form, k) <= allowed for k in (N - 1, N, N + 5))

    def _residuals(self, form: Form, lag: int) -> list[tuple[Rational, Form]]:
        """Return each ``tau`` with what is left of the form, in the unknowns of ``n - lag``."""
        if (key := (frozenset(form.items()), lag)) not in self._steps:
            now, before = self.ledger.lowered(form, lag), earlier(form, lag)
            taus = [*multipliers(now, before, self.ends), self.ledger.one]
            if lag == 1 and all(len(m) == len({y[:2] for y in m}) for m in form):
                for y in {y[:2]: y for y in unknowns(form) if y[1] == 1}.values():
                    ratios = self.cones.family(y).ratios
                    taus += [r.shifted(y[2] - 1) for r in ratios.guesses(0) if ratios.order > 1]
            taus = [tau for tau in dict.fromkeys(taus) if tau and self.weights.nonnegative(tau)]
            self._steps[key] = [(tau, minus(now, before, tau)) for tau in taus]
        return self._steps[key]

    def _helped(self, form: Form, lag: int, effort: int, depth: int) -> Iterator[list[Summand]]:
        """Yield the form, in the unknowns of ``n - lag``, as a multiple of a new fact."""
        if not form:
            return
        factor, core = primitive(earlier(form, -lag))
        if s := self.weights.sign(weight := factor.shifted(-lag)):
            for strict in (False, True):
                if (entry := self.establish(scaled(core, s), strict, effort, depth)) is None:
                    return
                yield [Summand(weight * s, (entry.at(lag),))]

    def _separated(self, form: Form, lag: int, effort: int) -> Iterator[list[Summand]]:
        """Yield a sum of parts in different sequences, each of which is shown alone."""
        parts: dict[frozenset, Form] = {}
        for m, c in form.items():
            parts.setdefault(frozenset(y[:2] for y in m), {})[m] = c
        found: list[Summand] = []
        for part in parts.values() if len(parts) > 1 else ():
            if (more := next(self._helped(part, lag, effort, 0), None)) is None:
                return
            found += more
        if found:
            yield found

    def _squared(self, form: Form, effort: int, depth: int) -> Iterator[list[Summand]]:
        """With a constant `c > 0`, use `2 c (c + y) = (c + y)^2 + (c^2 - y^2)`."""
        if max(map(len, form)) == 1 and () in form and self.weights.sign(c := form[()]) > 0:
            other = minus({(): c * 2}, form)
            factor, root = primitive(form)
            for found in self._helped(scaled(product(form, other), ~c / 2), 0, effort, depth):
                yield [*found, Summand(factor * factor / c / 2, (), root)]

    def _energies(self, form: Form) -> Iterator[Form]:
        """
        Yield bounds `C - E(n)` on quadratic forms that the recurrence shrinks, as Sonin's.

        `E` is the form that one step multiplies by its determinant, taken near the index.
        """
        ledger = self.ledger
        if not (
            ys := [y for m in form if len(m) == 2 for y in m[:1] if len(ledger.window(y)) == 2]
        ):
            return
        y, z = ledger.window(ys[0])
        ratios, one = self.cones.family(y).ratios, ledger.one
        if y[1] != 1 or not ratios.c[0]:
            return
        near = [[c.shifted(y[2] + k) for c in ratios.c] for k in (0, -1)]
        for b, a in dict.fromkeys(map(tuple, [ratios.limits] * (ratios.slope == 0) + near)):
            if not b:
                continue
            for energy in (
                {(y, y): -b, (y, z): -a, (z, z): one},
                {(y, y): one, (y, z): a / b, (z, z): -~b},
            ):
                energy = {m: c for m, c in energy.items() if c}
                first = min(ledger.expander.rules[y[0]].given) - y[2]
                for k in (first, first + 1, first + 2):
                    top, bottom = ledger.value(energy, k)
                    if bottom:
                        ring = ledger.expander.ring
                        yield minus({(): Rational(ring([top]), ring([bottom]))}, energy)

    def _bounded(self, form: Form, effort: int) -> Iterator[list[Summand]]:
        """Yield a form with a constant term as a bound on an energy, plus squares."""
        for bound in self._energies(form) if () in form else ():
            if () in bound and self.weights.nonnegative(tau := form[()] / bound[()]):
                if (squares := plain_sum(minus(form, bound, tau), self.weights)) is not None:
                    for found in self._helped(scaled(bound, tau), 0, effort, 0):
                        yield found + squares

    def _paired(
        self, now: Form, first: Form, second: Form
    ) -> Iterator[tuple[Rational, Rational, list[Summand]]]:
        """
        Yield ``tau`` and ``sigma`` with ``now - tau * first - sigma * second`` as a plain sum.

        One term lies outside a binary quadratic form. To cancel it fixes ``sigma``, given ``tau``.
        """
        weights, monomials = self.weights, binary_part(now | first | second)
        others = [m for m in second if m not in (monomials or ())]
        if not monomials or len(others) != 1:
            return
        a, b = (f.get(others[0], self.ledger.one * 0) / second[others[0]] for f in (now, first))
        now, first = minus(now, second, a), minus(first, second, b)
        for tau in dict.fromkeys(multipliers(now, first, self.ends)) if now else ():
            if tau and weights.nonnegative(tau) and weights.nonnegative(sigma := a - tau * b):
                if (found := plain_sum(minus(now, first, tau), weights)) is not None:
                    yield tau, sigma, found

    def _ways(self, entry: Entry, effort: int, depth: int) -> Iterator[tuple[int, list[Summand]]]:
        """Yield a number of steps, with the fact as a sum that is plain after these."""
        form, weights = entry.form, self.weights
        if (found := plain_sum(form, weights)) is not None:
            yield 0, found
        residuals = [([Summand(tau, (entry.at(1),))], r) for tau, r in self._residuals(form, 1)]
        for head, residual in residuals:
            if (found := plain_sum(residual, weights)) is not None:
                yield 1, head + found
        for found in self.cones.sums(form, 0, min(effort, 1)):
            yield 0, found
        for found in self.cones.compared(form, min(effort, 1)):
            yield 0, found
        if max(map(len, form)) > 2:
            for found in self.cones.narrow_sums(form, range(1, 7)):
                yield 0, found
        lower = self.ledger.lowered(form, 1)
        residuals = [
            (head, r)
            for head, r in [*residuals, ([], lower)]
            if self.ledger.signs_at(primitive(r)[1] if r else r, self.ledger.N) - {0} != {-1, 1}
            and not self._is_negative(r)
        ]
        for head, residual in residuals:
            for found in self.cones.sums(residual, 1, min(effort, 1)):
                yield 1, head + found
            for found in self._separated(residual, 1, min(effort, 1)):
                yield 1, head + found
        if effort and self.ledger.signs_at(form, self.ledger.N - 2) <= RELATIONS[">="]:
            for tau, residual in self._residuals(form, 2):
                if (found := plain_sum(residual, weights)) is not None:
                    yield 2, [Summand(tau, (entry.at(2),)), *found]
        if self.ledger.signs_at(form, self.ledger.N - 2) <= RELATIONS[">="]:
            before = self.ledger.lowered(earlier(form, 1), 2)
            now, oldest = self.ledger.lowered(form, 2), earlier(form, 2)
            for tau, sigma, found in self._paired(now, before, oldest):
                steps = [Summand(tau, (entry.at(1),)), Summand(sigma, (entry.at(2),))]
                yield 2, [s for s in steps if s.weight] + found
        if depth:
            for found in self._bounded(form, 0):
                yield 0, found
            for bound in self._energies(form) if () in form else ():
                other = earlier(bound, 1)
                for tau, sigma, found in self._paired(lower, earlier(form, 1), other):
                    for more in self._helped(scaled(other, sigma), 1, 0, 0):
                        yield 1, [Summand(tau, (entry.at(1),)), *more, *found]
            for found in self._squared(form, 0, depth - 1):
                yield 0, found
            simplest = sorted(residuals[:-1], key=lambda r: (len(r[1]), len(_sequences(r[1]))))
            for head, residual in simplest[: 1 + effort]:
                fewer = len(residual) < len(form) or _sequences(form) - _sequences(residual)
                for found in self._helped(residual, 1, min(effort, 1), depth - 1 if fewer else 0):
                    yield 1, head + found

    def _is_negative(self, form: Form) -> bool:
        top, bottom = self.ledger.value(form, self.ledger.N)
        return any(float((top(x) * bottom(x)).sign()) < 0 for x in self.weights.points[:5])

    def _by_cases(self, entry: Entry) -> bool:
        """Split where a quadratic form becomes definite, with a step of its own on each side."""
        form, weights = entry.form, self.weights
        if not (monomials := binary_part(form)):
            return False
        if not (determinant := mixed(form, form, monomials, self.ledger.one * 0)):
            return False
        now, before = self.ledger.lowered(form, 1), earlier(form, 1)
        taus = list(dict.fromkeys([self.ledger.one * 0, *multipliers(now, before, self.ends)]))

        def step(case: Case) -> list[Summand] | None:
            for tau in taus:
                if weights.nonnegative(tau, case):
                    if (found := plain_sum(minus(now, before, tau), weights, case)) is not None:
                        return [Summand(tau, (entry.at(1),))] * bool(tau) + found
            return None

        for g, _ in factors(determinant.top)[1]:
            if g.degree() > 0 and len(weights.sampled(g)) > 1:
                if (above := step((g, 1))) is not None and (below := step((g, -1))) is not None:
                    entry.cases, entry.split, entry.lag = [above, below], g, 1
                    return True
        return False

    def establish(
        self, form: Form, strict: bool, effort: int, depth: int, formula: Formula | None = None
    ) -> Entry | None:
        """Return the fact that the form is positive, or not negative, if that can be shown."""
        key, ledger = (frozenset(form.items()), strict), self.ledger
        if isinstance(known := self._results.get(key, (-1, -1)), Entry):
            return known
        if known[0] >= effort and known[1] >= depth:
            return None
        if shown := ledger.known(form, strict):
            return shown
        self._results[key] = effort, depth
        if not self._is_plausible(form, strict):
            self._results[key] = 99, 99
            return None
        entry = ledger.enter(form, formula)
        entry.relation = ">" if strict else ">="
        if effort > 1:
            ways = ((0, found) for found in self.cones.narrow_sums(form, range(1, 4 * effort)))
        else:
            ways = self._ways(entry, effort, depth)  # type: ignore[assignment]
        for entry.lag, found in ways:
            if not strict or ledger.margin(found):
                entry.cases = [found]
                break
        else:
            if strict or effort > 1 or not self._by_cases(entry):
                return None
        self._results[key] = shown = ledger.known(form, strict) or ledger.accept(entry)
        return shown

    def vanishing(self, form: Form, formula: Formula | None) -> Entry | None:
        """Return the fact that the form is zero, by a recurrence that it satisfies."""
        ledger = self.ledger
        for order in range(9):
            if order and ledger.signs_at(form, ledger.N - order) != {0}:
                return None
            rows: list[Form] = []
            for k in reversed(range(order + 1)):
                row = ledger.lowered(earlier(form, k), order) | {(("~", k, 0),): ledger.one}
                for other in rows:
                    pivot = min(m for m in other if not m or m[0][0] != "~")
                    row = minus(row, other, row[pivot] / other[pivot]) if pivot in row else row
                if any(not m or m[0][0] != "~" for m in row):
                    rows.append(row)
                elif k == 0:
                    entry = ledger.enter(form, formula)
                    entry.relation, entry.lag = "==", order
                    entry.combination = {m[0][1]: -c for m, c in row.items() if m[0][1]}
                    return ledger.accept(entry)
        return None

    def _signed(
        self, form: Form, relation: str, effort: int, formula: Formula | None = None
    ) -> tuple[int, Entry] | None:
        """Return a sign and the fact that the form times it stands as the relation needs."""
        if relation == "==" or not form:
            entry = self.vanishing(form, formula) if 0 in RELATIONS[relation] else None
            return None if entry is None else (1, entry)
        for s in sorted(RELATIONS[relation] - {0}, reverse=True):
            own = formula
            if formula is not None and s < 0:
                own = apply("add", formula.args[1].args[0], apply("neg", formula.args[0]))
            strict = 0 not in RELATIONS[relation]
            if entry := self.establish(scaled(form, s), strict, effort, 2 + effort, own):
                return s, entry
        if 0 in RELATIONS[relation] and (entry := self.vanishing(form, formula)):
            return 1, entry
        return None

    def attempt(self, effort: int) -> Piece | None:
        """Return the piece with its proof, if one is found at this effort."""
        ledger = self.ledger
        statement, piece, e = ledger.statement, ledger.piece, ledger.expander
        divisors = {}
        for d in (d for q in self.quotients for d in e.doubtful(q)):
            form = {m: Rational(p) for m, p in d}
            if set(form) == {()} or not (found := self._signed(form, "!=", effort)):
                return None
            divisors[d] = found
        index = Scribe(ledger, []).index(piece.modulus, piece.residue)
        sides = [side.substituted({statement.variable: index}) for side in statement.sides]
        goals = []
        for i, (q, relation) in enumerate(zip(self.quotients, statement.relations)):
            below = [(divisors[d], k) for d, k in q.divisors.items() if d in divisors]
            form, formula = ledger.form(q), apply("add", sides[i], apply("neg", sides[i + 1]))
            turn = -1 if sum(k for (s, _), k in below if s < 0) % 2 else 1
            if not (
                found := self._signed(
                    scaled(form, turn), relation, effort, None if below else formula
                )
            ):
                return None
            goals.append((found, [(entry, k) for (_, entry), k in below if k]))
        roots = [entry for _, entry in divisors.values()] + [entry for (_, entry), _ in goals]
        scribe, conclusions = Scribe(ledger, roots), []
        for (s, entry), powers in goals:
            f = scribe.unknown(entry.at(0))
            if powers:
                parts = (power(scribe.unknown(divisor.at(0)), k) for divisor, k in powers)
                f = apply("div", f, times(QQ(1), *parts))
            conclusions.append(Identity(times(QQ(s), f), [number(0)], ledger.level))
        return replace(
            piece,
            lags=max(entry.lag for entry in scribe.entries),
            facts=list(map(scribe.fact, scribe.entries)),
            nonzero=[times(QQ(s), scribe.unknown(entry.at(0))) for s, entry in divisors.values()],
            conclusions=conclusions,
        )
