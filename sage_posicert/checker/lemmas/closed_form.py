"""A sequence is what an explicit formula gives."""

from __future__ import annotations

from ..checks import Json, require
from ..derivations import first_scope, learn_pieces, require_formula
from ..formulas import formula, identifier
from ..reading import integer, listed
from ..registry import ORIGINS, lemma
from ..sequences import Sequence


@lemma(ORIGINS)
def closed_form(origin: Json, u: Sequence) -> None:
    """The last equation defines u, and the earlier ones the others. Given values come first."""
    d, others, stages = origin["definition"], listed(origin["others"]), listed(origin["stages"])
    names, variable = [identifier(x["name"]) for x in (*others, d)], identifier(d["variable"])
    require(
        d["kind"] == "explicit"
        and [e["left"] for e in d["equations"]]
        == [["term", x, ["symbol", variable]] for x in names]
        and len(stages) == len(names)
        and all(listed(stage["witnesses"]) for stage in stages)
        and {v["name"] for v in listed(d["values"])} <= set(names),
        "each equation gives the general term of one sequence",
    )
    scope = first_scope(origin, names)
    for name, w, e, stage in zip(names, [*map(Sequence, others), u], d["equations"], stages):
        f, ranged = formula(e["right"]), e["holds_from"] is not None
        values = [v for v in d["values"] if v["name"] == name and integer(v["index"]) >= w.start]
        wrong = (w.term(v["index"]) - scope.value(formula(v["value"]), {}) for v in values)
        require(not any(wrong), "the sequence has the given values")
        stated, low = {v["index"] for v in values}, integer(e["holds_from"]) if ranged else w.start
        require(all(i in stated for i in range(w.start, low)), "every term is defined")
        first = max(stated, default=w.start - 1) + 1
        early = (i for i in range(max(low, w.start), first) if ranged or i not in stated)
        wrong = (w.term(i) - scope.value(f, {variable: i}) for i in early)
        require(not any(wrong), "the formula holds among the given values")
        learn_pieces(scope, stage["pieces"])
        p = len(stage["witnesses"])
        for r, witness in enumerate(stage["witnesses"]):
            require_formula(scope, f, variable, w, (p, r, p, r, -((r - first) // p)), witness)
        scope.named[name] = w
