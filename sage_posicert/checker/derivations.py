"""A sequence that satisfies the rule of a formula, and starts like it, is that formula."""

from __future__ import annotations

from collections import Counter
from itertools import product
from math import comb, prod
from typing import Any

from .checks import Json, require
from .convolutions import convolution_of, is_convolution
from .forms import Form, Forms, Scope, beyond_roots, spelling
from .formulas import Formula, formula, identifier
from .polynomials import ONE, ZERO, Poly, n
from .reading import integer, listed, number, polynomial
from .sequences import Sequence, given


def first_scope(origin: Json, names: list[str]) -> Scope:
    """What is known before the given names are defined."""
    roots = [(number(x["root"]), integer(x["order"], 2, 128)) for x in listed(origin["roots"])]
    scope, operands = Scope(roots), listed(origin["operands"])
    names = [*names, *(identifier(data["name"]) for data in operands)]
    require(len(set(names)) == len(names), "no name stands for two sequences")
    scope.named = {data["name"]: given(data) for data in operands}
    for data in listed(origin["cited"]):
        d = data["origin"]["definition"]
        (e,), variable = d["equations"], identifier(d["variable"])
        plain = d["kind"] == "explicit" and not (d["values"] or data["origin"].get("operands"))
        require(plain and e["left"] == ["term", d["name"], ["symbol", variable]], "a cited formula")
        key = spelling(formula(e["right"]), variable)
        scope.known.setdefault(key, []).append((given(data), 1, 0))
    return scope


def learn_pieces(scope: Scope, pieces: Json) -> None:
    """Check that w(n) is the formula at stride n + offset, for each piece, and note it."""
    for piece in listed(pieces):
        f, variable, w = (
            formula(piece["formula"]),
            identifier(piece["variable"]),
            Sequence(piece["w"]),
        )
        a, b = integer(piece["stride"], 1), integer(piece["offset"])
        new = (a, b) == (1, 0) and not scope.find(f, variable, 1, 0)
        if factors := new and convolution_of(scope, f, variable):
            require(is_convolution(w, *factors), "the recurrence is that of the convolution")
        else:
            require_formula(scope, f, variable, w, (a, b, 1, 0, w.start), piece["witness"])
        scope.known.setdefault(spelling(f, variable), []).append((w, a, b))


def require_formula(
    scope: Scope, f: Formula, variable: str, w: Sequence, place: Any, witness: Json
) -> None:
    """Require that w(c n + d) is f at a n + b, for n >= first."""
    a, b, c, d, first = place
    forms = Forms(scope, first)
    coefficients, rhs = forms.rule(f, variable, n * a + b)
    F = sum((p * forms.factor(w, c, d + c * i) for i, p in enumerate(coefficients)), -rhs)
    require(form_vanishes(forms, F, witness, w), "the sequence satisfies the rule of its formula")
    indices = range(first, forms.first + len(coefficients) - 1)
    wrong = (w.term(c * k + d) - scope.value(f, {variable: a * k + b}) for k in indices)
    require(not any(wrong), "the first terms are those of the formula")


def form_vanishes(forms: Forms, F: Form, witness: Json, own: Sequence) -> bool:
    """
    Whether the numerator of F is 0 from forms.first on: it satisfies a recurrence, and starts so.

    That is the witness; if it is empty, one with constant coefficients, or else that of own.
    """
    factors = {f for fs in F.terms for f in fs}
    used = {i: forms.sources[i] for i, _ in factors}
    end = max([forms.first, *(-((k - used[i][0].regular) // used[i][1]) for i, k in factors)])
    if not listed(witness) and all(u.constant for u, _ in used.values()):
        degrees: dict[Any, int] = {}
        for fs, c in F.terms.items():
            kind = tuple(i for i, _ in fs)
            degrees[kind] = max(degrees.get(kind, 0), c.degree)
        for kind, degree in degrees.items():
            end += (degree + 1) * prod(
                comb(used[i][0].d + k - 1, k) for i, k in Counter(kind).items()
            )
    else:
        L = [polynomial(p) for p in witness] or own.L
        if not form_satisfies(F, used, L):
            return False
        end = beyond_roots(L[-1], end) + len(L) - 1
    indices = range(forms.first, integer(end))
    values = {(i, k): [used[i][0].term(used[i][1] * j + k) for j in indices] for i, k in factors}
    return not any(
        sum(prod((values[f][i] for f in fs), start=c(j)) for fs, c in F.terms.items())
        for i, j in enumerate(indices)
    )


def form_satisfies(F: Form, used: dict[int, Any], L: list[Poly]) -> bool:
    """Whether the numerator of F satisfies the recurrence L identically in the states."""
    rows, dens = {}, {}
    for i, (u, stride) in used.items():
        offsets = [k for fs in F.terms for j, k in fs if j == i]
        base = min(offsets)
        table, dens[i] = u.generic(stride, base, max(offsets) - base + stride * (len(L) - 1))
        for (k, _), row in table.items():
            rows[i, base + k] = [(((i, j),) * (j < u.d), p) for j, p in enumerate(row) if p]
    counts = {fs: Counter(i for i, _ in fs) for fs in F.terms}
    most = {i: max(count[i] for count in counts.values()) for i in used}
    totals: dict[Any, dict[Any, Poly]] = {}  # by the power of each denominator that is missing
    for (t, q), (fs, c) in product(enumerate(L), F.terms.items()):
        partial: dict[Any, Poly] = {(): c.shift(t)} if q else {}
        for i, k in fs:
            pairs, partial = product(partial.items(), rows[i, k + used[i][1] * t]), {}
            for (a, x), (b, y) in pairs:
                key = tuple(sorted(a + b))
                partial[key] = partial.get(key, ZERO) + x * y
        total = totals.setdefault(tuple(most[i] - counts[fs][i] for i in used), {})
        for key, x in partial.items():
            total[key] = total.get(key, ZERO) + x * q
    result: dict[Any, Poly] = {}
    for powers, total in totals.items():
        kept = {key: x for key, x in total.items() if x}
        scale = prod((dens[i] ** k for i, k in zip(used, powers) if kept), start=ONE)
        for key, x in kept.items():
            result[key] = result.get(key, ZERO) + x * scale
    return not any(result.values())
