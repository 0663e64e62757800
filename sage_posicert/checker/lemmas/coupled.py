"""A sequence is what recurrences give, which may be coupled and may have closed forms in them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ..checks import Json, require
from ..convolutions import is_plain_bound
from ..derivations import first_scope, form_vanishes, learn_pieces
from ..evaluating import plainest, whole
from ..forms import Forms, Scope, beyond_roots, within_rules
from ..formulas import formula, identifier
from ..polynomials import ONE, n, sign
from ..reading import integer, listed
from ..registry import ORIGINS, lemma
from ..sequences import Sequence, combination, require_equal


def unknown_terms(scope: Scope, f: Any, variable: str, names: Any) -> Iterator[tuple[str, int]]:
    """Yield x and c for each term x(n + c) of an unknown sequence."""
    if f[0] == "term" and f[1] in names:
        within_rules(is_plain_bound(f[2]), "an index is a shift")
        yield f[1], whole(plainest(Forms(scope, 0).polynomial(f[2], variable, n) - n))
    for part in f[1:]:
        yield from unknown_terms(scope, part, variable, names) if isinstance(part, tuple) else ()


@lemma(ORIGINS)
def coupled(origin: Json, u: Sequence) -> None:
    """
    The sequences solve the equations, and nothing else does: with K unknowns x(j) has the time
    K j + delay, and each term is given, or is the latest in an equation, with a factor not 0.
    """
    d, others, witnesses = (
        origin["definition"],
        listed(origin["others"]),
        listed(origin["witnesses"]),
    )
    names, variable = [identifier(x["name"]) for x in (d, *others)], identifier(d["variable"])
    p, K = len(listed(witnesses[0])), len(names)
    require(
        d["kind"] == "recurrence"
        and len(listed(origin["delays"])) == K
        and [len(listed(w)) for w in witnesses] == [p or 1] * len(listed(d["equations"])),
        "each equation has its witnesses",
    )
    if origin["whole"] is not None:
        tail, u = u, Sequence(origin["whole"])
        require_equal(tail, combination(u, ONE), "the sequence is a tail of the solution")
    scope, unknowns = first_scope(origin, names), dict(zip(names, [u, *map(Sequence, others)]))
    delays = dict(zip(names, map(integer, origin["delays"])))
    values = [(v["name"], integer(v["index"]), formula(v["value"])) for v in listed(d["values"])]
    wrong = (
        i < unknowns[x].start or unknowns[x].term(i) - scope.value(f, {}) for x, i, f in values
    )
    require(not any(wrong), "the sequences have the initial values")
    learn_pieces(scope, origin["pieces"])
    settled, steps = {(x, i) for x, i, _ in values}, []
    for e, classes in zip(d["equations"], witnesses):
        f = ("add", formula(e["left"]), ("neg", formula(e["right"])))
        times = {t: K * t[1] + delays[t[0]] for t in unknown_terms(scope, f, variable, names)}
        (x, c), *ties = (t for t in times if times[t] == max(times.values()))
        first = e["holds_from"]
        first = max(unknowns[y].start - t for y, t in times) if first is None else integer(first)
        for r, witness in enumerate(classes):
            forms = Forms(scope, low := -((r - first) // p), unknowns)
            F = forms.form(f, variable, n * p + r)
            early = (
                scope.value(f, {variable: p * m + r}, unknowns) for m in range(low, forms.first)
            )
            holds = form_vanishes(forms, F, witness, u) and not any(early)
            require(holds, "the sequences satisfy the equations")
            latest = (unknowns[x], p), r + c
            found = [fs for fs in F.terms if latest in [(forms.sources[i], k) for i, k in fs]]
            if not ties and len(found) == 1 == len(found[0]):
                steps.append((x, r + c, F.terms[found[0]], low))
    ends = [p * beyond_roots(lead, low) + offset for _, offset, lead, low in steps]
    end = integer(
        max([*ends, *(w.start for w in unknowns.values()), *(i + 1 for _, i in settled)]) + p
    )
    for x, offset, lead, low in steps:
        settled |= {
            (x, p * m + offset) for m in range(low, (end - offset) // p + 1) if sign(lead(m))
        }
    determined = all((x, i) in settled for x in names for i in range(unknowns[x].start, end))
    require(determined, "the equations and the values determine every term")
