r"""
A sequence is what recurrences give, which may be coupled and may have closed forms in them.

**Lemma.** Give each term `x(j)` of the `K` unknown sequences the time `Kj + d_x`. An equation
determines its latest term, if that occurs only once and with a coefficient that is not zero. If
every term is given or determined, then by induction on the time there is at most one solution.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ...runtime.sagemath import ZZ, Number, Poly
from ..definitions import Definition, Equation
from ..derivations import WITNESSES, Derivation, Piece, Witness, is_value, rejecting, vanishes
from ..expressions import term as general_term
from ..forms import Form, Forms, Scope, need
from ..formulas import Formula, apply
from ..polynomials import past_roots
from ..records import MAX_PARTS, Many, Nullable, require
from ..recurrences import Recurrence


def difference(e: Equation) -> Formula:
    """Return the left side minus the right."""
    return apply("add", e.left, apply("neg", e.right))


def shifts(scope: Scope, e: Equation, n: str, names: Collection[str]) -> list[tuple[str, int]]:
    """Return the pairs ``(x, c)`` for the terms ``x(n + c)`` of unknown sequences."""
    forms, found = Forms(scope, 0), []
    for f in difference(e).walk():
        if f.op == "term" and f.args[0] in names:
            why = f"an index of {f.args[0]} is not {n} plus an integer"
            need(f.args[1].symbols() == {n}, why)
            need(all(g.op in ("number", "symbol", "add", "neg") for g in f.args[1].walk()), why)
            c = forms.polynomial(f.args[1], n, forms.m, "an index") - forms.m
            need(c.degree() < 1 and c[0] in ZZ, why)
            found.append((f.args[0], int(ZZ(c[0]))))
    need(found, "an equation has no unknown sequence in it")
    return found


def holds_from(e: Equation, terms: Sequence[tuple[str, int]], starts: Mapping[str, int]) -> int:
    """Return the first index at which the equation is claimed."""
    return max(starts[x] - c for x, c in terms) if e.holds_from is None else e.holds_from


def equation_form(
    scope: Scope, e: Equation, n: str, unknowns: Mapping[str, Any], period: int, r: int, first: int
) -> tuple[Forms, Form]:
    """Return the equation on a residue class, from the index ``first`` on."""
    forms = Forms(scope, -((r - first) // period), unknowns)
    return forms, forms.form(difference(e), n, period * forms.m + r)


def coefficient(forms: Forms, F: Form, name: str, offset: int) -> Poly | None:
    """Return the coefficient of an unknown term, if it occurs in one summand and alone."""
    found = [
        (factors, c)
        for factors, c in F.terms.items()
        if any(forms.labels[f.source][0] == name and f.offset == offset for f in factors)
    ]
    return found[0][1] if len(found) == 1 == len(found[0][0]) else None


@dataclass(frozen=True, eq=False)
class Coupled(Derivation):
    """
    The unknowns are the sequence and the ``others``. Each has one of the ``delays``.

    If the sequence starts later than its definition, it is a tail of the unknown ``whole``.
    """

    definition: Definition
    operands: Sequence[Recurrence] = field()
    cited: Sequence[Recurrence]
    roots: Sequence[tuple[Number, int]]
    others: Sequence[Recurrence]
    delays: Sequence[int]
    pieces: Sequence[Piece]
    witnesses: Sequence[Sequence[Witness]]
    whole: Recurrence | None = None

    tag = "coupled"
    shape = {
        **Derivation.shared,
        "others": Many(Recurrence, 100),
        "delays": Many("index", 101, 1),
        "pieces": Many(Piece, MAX_PARTS),
        "witnesses": Many(WITNESSES, 101, 1),
        "whole": Nullable(Recurrence),
    }

    def check(self, u: Recurrence) -> None:
        try:
            self._check(self.whole or u)
        except ValueError as error:
            raise rejecting(error) from None
        if self.whole:
            require(general_term(self.whole).equals(u), "the sequence is a tail of the solution")

    def _check(self, u: Recurrence) -> None:
        d, n = self.definition, self.definition.variable
        names, period = [d.name, *(w.name for w in self.others)], len(self.witnesses[0])
        require(
            d.kind == "recurrence"
            and len(self.delays) == len(names)
            and [len(w) for w in self.witnesses] == [period or 1] * len(d.equations),
            "each equation has its witnesses",
        )
        scope = self.scope([u, *self.others, *(piece.w for piece in self.pieces)], names)
        unknowns, delays = dict(zip(names, [u, *self.others])), dict(zip(names, self.delays))
        starts = {x: w.start for x, w in unknowns.items()}
        require(
            all(
                v.name in starts
                and v.index >= starts[v.name]
                and is_value(unknowns[v.name][v.index], v.value, {}, scope.term)
                for v in d.values
            ),
            "the sequences have the initial values",
        )
        for piece in self.pieces:
            piece.check(scope)

        def term(name: str, i: int) -> Number:
            return unknowns[name][i] if name in unknowns else scope.term(name, i)

        settled, steps = {(v.name, v.index) for v in d.values}, []
        for e, witnesses in zip(d.equations, self.witnesses):
            terms = shifts(scope, e, n, names)
            first = holds_from(e, terms, starts)
            times = {t: len(names) * t[1] + delays[t[0]] for t in terms}
            (x, c), *ties = (t for t in times if times[t] == max(times.values()))
            for r, witness in enumerate(witnesses):
                forms, F = equation_form(scope, e, n, unknowns, period, r, first)
                rest, low = forms.expression(F), -((r - first) // period)
                early = ({n: period * m + r} for m in range(low, rest.start))
                require(
                    vanishes(rest, witness, u)
                    and all(is_value(ZZ(0), difference(e), at, term) for at in early),
                    "the sequences satisfy the equations",
                )
                if not ties and (lead := coefficient(forms, F, x, r + c)):
                    steps.append((x, r + c, lead, low))
        ends = [period * past_roots(lead, low) + offset for _, offset, lead, low in steps]
        end = max([*ends, *starts.values(), *(i + 1 for _, i in settled)]) + period
        for x, offset, lead, low in steps:
            settled |= {
                (x, period * m + offset)
                for m in range(low, (end - offset) // period + 1)
                if lead(m)
            }
        require(
            all((x, i) in settled for x in names for i in range(starts[x], end)),
            "the equations and the values determine every term",
        )
