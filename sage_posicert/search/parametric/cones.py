"""
Cones that hold the state of a sequence: as many linear facts as it has unknowns.

In the coordinates of a cone, a form with no negative coefficient is plainly not negative.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from ...kernel.fields import sign
from ...kernel.quotients import Unknown
from ...runtime.deadline import tick
from ...runtime.sagemath import Number
from .chains import Chains
from .forms import Form, earlier, minus, primitive, scaled, solved, substituted, unknowns
from .ledger import KNOWN, Entry, Ledger, Summand
from .rational import Rational
from .ratios import Ratios
from .squares import plain_sum

_LONGEST = 6  # order at which a chain is sought level by level
Cone = tuple[int, ...]  # places in the list of the linear forms of a sequence


class Cones:
    """The cones of all the sequences on a piece, which are found when they are asked for."""

    def __init__(self, ledger: Ledger) -> None:
        self.ledger = ledger
        self._families: dict[tuple[str, int], _Family] = {}

    def family(self, y: Unknown) -> _Family:
        """Return the cones of the sequence of ``y``."""
        if y[:2] not in self._families:
            self._families[y[:2]] = _Family(self, self.ledger.window(y))
        return self._families[y[:2]]

    def signed(self, form: Form, lag: int, but: Unknown | None = None) -> Form:
        """Put the coordinates of its first cone for the unknowns of each sequence but one."""
        images: dict[Unknown, Form] = {}
        for y in unknowns(form):
            if y[0] != KNOWN and y not in images and (but is None or y[:2] != but[:2]):
                images |= self.family(y).first(lag)
        return substituted(form, images)

    def sums(self, form: Form, lag: int, effort: int) -> Iterator[list[Summand]]:
        """Yield ways to write a form, in the unknowns of ``n - lag``, as a plain sum."""
        ledger = self.ledger
        long = {y[:2]: y for y in unknowns(form) if len(ledger.window(y)) > 1}
        if not long and (found := plain_sum(self.signed(form, lag), ledger.weights)) is not None:
            yield found
        for y in long.values():
            rest = self.signed(form, lag, y)
            if rest != form and (found := plain_sum(rest, ledger.weights)) is not None:
                yield found
            yield from self.family(y).sums(rest, lag, effort)

    def compared(self, form: Form, effort: int) -> Iterator[list[Summand]]:
        """Yield a linear form in several sequences as a fact of a cone, which one of them gives."""
        long = {y[:2]: y for y in unknowns(form) if len(self.ledger.window(y)) > 1}
        for key, y in long.items() if len({y[:2] for y in unknowns(form)}) > 1 else ():
            if y[1] == 1 and all(len(m) == 1 for m in form if key in (z[:2] for z in m)):
                yield from self.family(y).compared(form, effort)

    def narrow_sums(self, form: Form, degrees: Iterable[int]) -> Iterator[list[Summand]]:
        """Do the same in narrow cones, for a homogeneous form in one sequence of order two."""
        ys = unknowns(form)
        if ys and len({y[:2] for y in ys}) == len(set(map(len, form))) == 1:
            if len(self.ledger.window(ys[0])) == 2:
                yield from self.family(ys[0]).narrow_sums(form, degrees)


class _Family:
    """The linear forms in one ``window`` that start out not negative, and the cones of them."""

    def __init__(self, cones: Cones, window: list[Unknown]) -> None:
        self.cones, self.ledger, self.window = cones, cones.ledger, window
        self.ratios = Ratios(self.ledger, window[0][0])
        self._forms: list[Form] = []
        self._places: dict[frozenset, int | None] = {}
        self._levels: list[list[Cone]] = []
        self._slopes: list[int] = []  # the forms y1 - rho y0, at order two
        self._shown: dict[Cone, list[Entry] | None] = {}
        self._likely: dict[Cone, bool] = {}
        self._moved: dict[tuple[int, int], Form] = {}
        self._samples = list(self.ledger.weights.samples)
        self._comparing: set[Cone] = set()  # the cones that hold other sequences too
        self._rows: dict[tuple, list[Number]] = {}

    def _place(self, form: Form) -> int | None:
        """Enter the form with the sign that it has at the start, if it has one."""
        form = primitive(form)[1]
        if (key := frozenset(form.items())) not in self._places:
            signs = self.ledger.signs_at(form, self.ledger.N - 1) - {0}
            self._places[key] = len(self._forms) if len(signs) < 2 else None
            self._forms.append(scaled(form, min(signs, default=1)))
        return self._places[key]

    def _chains(self, rhos: Sequence) -> Iterator[list[Form]]:
        """Yield the forms that make a cone from a bound on the ratio, at any order."""
        one, (_, a, c) = self.ledger.one, self.window[0]
        ys = [{(y,): one} for y in self.window]
        for rho in rhos:
            steps = [rho.shifted(c + i, a) for i in range(len(ys))]
            yield ys[:1] + [minus(ys[i + 1], ys[i], steps[i]) for i in range(len(ys) - 1)]
            if len(ys) > 2:
                rows, chain = ys, ys[:1]
                while len(rows) > 1:
                    rows = [minus(rows[i + 1], rows[i], steps[i]) for i in range(len(rows) - 1)]
                    chain = chain + rows[:1]
                yield chain

    def _differences(self, wanted: Sequence[Rational] = ()) -> list[list[Form]]:
        """Return chains with a ratio of their own at each level, from order three on."""
        if not 2 < len(self.window) <= _LONGEST or self.window[0][1] != 1:
            return []
        return Chains(self.ledger, self.ratios, self.window).found(wanted)

    def _made(self, rhos: Sequence, extra: Sequence[list[Form]] = ()) -> list[Cone]:
        """Return the cones that these bounds give, at order two also in pairs with earlier ones."""
        found: list[Cone] = []
        for chain in [*self._chains(rhos), *extra]:
            places: tuple[Any, ...] = tuple(map(self._place, chain))
            if None not in places and len(set(places)) == len(places):
                found.append(places)
            if len(chain) == 2 and places[1] is not None and places[1] not in self._slopes:
                found += [(other, places[1]) for other in self._slopes]
                self._slopes.append(places[1])
        return list(dict.fromkeys(found))

    def candidates(self, effort: int) -> Iterator[Cone]:
        """Yield the cones up to an effort, whether they are invariant or not."""
        for k in range(effort + 1 if len(self.window) > 1 else 1):
            if k == len(self._levels):
                rhos = [self.ledger.one * 0] * (k == 0)
                rhos += self.ratios.guesses(k) if len(self.window) > 1 else []
                self._levels.append(self._made(rhos, self._differences() if k == 1 else ()))
            yield from self._levels[k]

    def _at(self, place: int, lag: int) -> Form:
        """Return a form at the index ``n - lag``; for -1, at ``n`` in the unknowns of ``n - 1``."""
        if (place, lag) not in self._moved:
            form = self._forms[place]
            moved = self.ledger.lowered(form, 1) if lag < 0 else earlier(form, lag)
            self._moved[place, lag] = moved
        return self._moved[place, lag]

    def _passes(self, cone: Cone, targets: Sequence[Form], lag: int) -> bool:
        """Say whether at the samples the targets have no negative coefficient in the cone."""
        window = self.ledger.window(self.window[0], lag)
        for i, (n, x) in enumerate(self._samples):
            with suppress(ZeroDivisionError):
                forms = [*targets, *(self._at(place, lag) for place in cone)]
                values = [{m: v for m, c in f.items() if (v := c(n, x))} for f in forms]
                one = self.ledger.one(n, x)
                marks = [{((KNOWN, -1 - j, 0),): one} for j in range(len(cone))]
                images = solved(values[len(targets) :], marks, window)
                for target in values[: len(targets)]:
                    for m, c in substituted(target, images).items():
                        if all(y[0] == KNOWN for y in m) and sign(c) < 0:
                            self._samples.insert(0, self._samples.pop(i))
                            return False
        return True

    def _images(self, cone: Cone, entries: Sequence[Entry], lag: int) -> dict[Unknown, Form]:
        marks = [{(entry.at(lag),): self.ledger.one} for entry in entries]
        window = self.ledger.window(self.window[0], lag)
        return solved([self._at(place, lag) for place in cone], marks, window)

    def _row(self, place: int, lag: int, sample: tuple) -> list[Number]:
        """Return at a sample the coefficients of a form, in the unknowns of ``n - 1``."""
        if (key := (place, lag, sample)) not in self._rows:
            form, zero = self._at(place, lag), self.ledger.one * 0
            ys = self.ledger.window(self.window[0], 1)
            self._rows[key] = [form.get((y,), zero)(*sample) for y in ys]
        return self._rows[key]

    def _keeps_edges(self, cone: Cone) -> bool:
        """Say whether at the samples a step takes both edges of a plane cone into it."""
        for i, sample in enumerate(self._samples):
            with suppress(ZeroDivisionError):
                (a, b), (c, d) = (self._row(place, 1, sample) for place in cone)
                turn = -sign(a * d - b * c)
                for p, q in (self._row(place, -1, sample) for place in cone):
                    if turn and turn in (sign(p * d - q * c), sign(q * a - p * b)):
                        self._samples.insert(0, self._samples.pop(i))
                        return False
        return True

    def _is_likely(self, cone: Cone) -> bool:
        if cone not in self._likely:
            tick()
            if len(cone) == 2:
                self._likely[cone] = self._keeps_edges(cone)
            else:
                self._likely[cone] = self._passes(cone, [self._at(k, -1) for k in cone], 1)
        return self._likely[cone]

    def _entries(self, cone: Cone) -> list[Entry] | None:
        """Return the facts of a cone, if it is shown to be invariant."""
        ledger = self.ledger
        if cone in self._shown or not self._is_likely(cone):
            return self._shown.get(cone)
        self._shown[cone] = None
        entries = [ledger.enter(self._forms[place]) for place in cone]
        images = self._images(cone, entries, 1)
        for entry, place in zip(entries, cone):
            step = substituted(self._at(place, -1), images)
            found = plain_sum(self.cones.signed(step, 1, self.window[0]), ledger.weights)
            if found is None and cone in self._comparing:
                found = self._forced(step)
            if found is None:
                return None
            entry.cases = [found]
            entry.relation = ">=" if 0 in ledger.signs_at(entry.form, ledger.N - 1) else ">"
        for entry in entries * len(entries):
            if entry.relation == ">" and ledger.margin(entry.cases[0]) is None:
                entry.relation = ">="
        self._shown[cone] = list(map(ledger.accept, entries))
        return entries

    def _forced(self, step: Form) -> list[Summand] | None:
        """Return a step as a plain sum, with any cones for the sequences that force it."""
        own = {m: c for m, c in step.items() if m and m[0][0] == KNOWN}
        if (found := plain_sum(own, self.ledger.weights)) is None:
            return None
        others = next(self.cones.sums(minus(step, own), 1, 0), None)
        return None if others is None else found + others

    def compared(self, form: Form, effort: int) -> Iterator[list[Summand]]:
        """Yield the form as the first fact of a chain, whose further facts are its differences."""
        ledger, offset = self.ledger, max(y[2] for y in unknowns(form) if y in self.window)
        for rho in (rho for k in range(effort + 1) for rho in self.ratios.guesses(k)):
            chain = [form]
            for i in range(len(self.window) - 1):
                later = ledger.lowered(earlier(chain[-1], -1), 0)
                chain.append(minus(later, chain[-1], rho.shifted(offset + i)))
            cone: Any = tuple(map(self._place, chain)) if all(chain) else (None,)
            if None not in cone and self._is_likely(cone):
                self._comparing.add(cone)
                with suppress(ZeroDivisionError):
                    if entries := self._entries(cone):
                        inside = substituted(form, self._images(cone, entries, 0))
                        if (found := plain_sum(inside, ledger.weights)) is not None:
                            yield found

    def first(self, lag: int) -> dict[Unknown, Form]:
        """Return the unknowns in the coordinates of the simplest cone, if there is one."""
        for cone in self.candidates(0):
            if entries := self._entries(cone):
                return self._images(cone, entries, lag)
        return {}

    def _own(self, form: Form, lag: int) -> list[Cone]:
        """Return the cones whose ratio the form itself suggests, if it is linear."""
        window = self.ledger.window(self.window[0], lag)
        pairs = [(y, z) for y, z in zip(window, window[1:]) if {(y,), (z,)} == set(form)]
        if pairs and len(window) == 2:
            cones = self._made([], [[{(self.window[0],): self.ledger.one}, earlier(form, -lag)]])
        else:
            rhos = [(-form[y,] / form[z,]).shifted(-y[2]) for y, z in pairs if y[1] == 1]
            cones = self._made(rhos, self._differences(rhos) if rhos and self._levels[1:] else ())
        self._levels[0] += [cone for cone in cones if cone not in self._levels[0]]
        return cones

    def _within(
        self, cones: Iterable[Cone], form: Form, lag: int, patience: int
    ) -> Iterator[list[Summand]]:
        """Yield the form as a plain sum, in the coordinates of one cone after another."""
        for cone in cones:
            if self._is_likely(cone) and self._passes(cone, [form], lag):
                if entries := self._entries(cone):
                    with suppress(ZeroDivisionError):
                        inside = substituted(form, self._images(cone, entries, lag))
                        if (found := plain_sum(inside, self.ledger.weights)) is not None:
                            yield found
                if not (patience := patience - 1):
                    return

    def sums(self, form: Form, lag: int, effort: int) -> Iterator[list[Summand]]:
        """Yield the form as a plain sum in the simple cones."""
        cones = dict.fromkeys([*self.candidates(effort), *self._own(form, lag)])
        return self._within(cones, form, lag, 5 + 2 * effort)

    def _allows(self, form: Form, rho: Rational) -> bool:
        """Say whether at the samples the form is not negative where the ratio is ``rho``."""
        (_, a, c), second = self.window
        for i, (n, x) in enumerate(self._samples):
            with suppress(ZeroDivisionError):
                r = rho(a * n + c, x)
                if sign(sum(w(n, x) * r ** m.count(second) for m, w in form.items())) < 0:
                    self._samples.insert(0, self._samples.pop(i))
                    return False
        return True

    def narrow_sums(self, form: Form, degrees: Iterable[int]) -> Iterator[list[Summand]]:
        """Yield it between two interpolants of the ratio, on each of which it holds."""
        y, z = self.window
        edges: list[int] = []
        odd = len(next(iter(form))) % 2
        signs = self.ledger.signs_at({(y,): self.ledger.one}, self.ledger.N) - {0}
        if len(signs) != 1 or not self.ratios.series(1):
            return
        upright = scaled(form, min(signs) ** odd)
        for degree in degrees:
            cones: list[Cone] = []
            for rho in self.ratios.interpolants(degree):
                if self._allows(upright, rho):
                    slope = {(z,): self.ledger.one, (y,): -rho.shifted(y[2], y[1])}
                    if (place := self._place(slope)) is not None and place not in edges:
                        cones += [(other, place) for other in edges]
                        edges.append(place)
            yield from self._within(cones, form, 0, 4)
