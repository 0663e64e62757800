"""An induction on n for all values of a parameter, on pieces of its range."""

from __future__ import annotations

from functools import cmp_to_key, reduce
from math import lcm
from typing import Any

from ..checks import Json, require
from ..expansions import Expander, NoValue, Tree, subtrees, term_tree, tree_of
from ..formulas import identifier
from ..intervals import (
    EVERY_SIGN,
    Interval,
    interval_of,
    product_signs,
    signs_in,
    signs_onward,
    sum_signs,
)
from ..polynomials import ZERO, Poly, sign
from ..quotients import Quotient, rows_of
from ..reading import integer, listed
from ..registry import ARGUMENTS, lemma
from ..statements import RELATIONS

ARITHMETIC = {"number", "symbol", "add", "mul", "neg", "pow"}


def gaps_at(statement: Json, e: Expander, a: int, c: int) -> list[Quotient]:
    """Each side minus the next, at the index a n + c."""
    sides = [e.value(f, e.bind(e.outer, statement["variable"], a, c)) for f in e.sides]
    return [left - right for left, right in zip(sides, sides[1:])]


def stands_on(q: Quotient, relation: str, e: Expander) -> bool:
    top, bottom = (signs_in(p, e.interval) for p in q.fraction())
    return not e.doubtful(q) and product_signs(top, bottom) <= RELATIONS[relation]


def holds_on(statement: Json, e: Expander, k: int) -> bool:
    try:
        pairs = zip(gaps_at(statement, e, 0, k), statement["relations"])
    except NoValue:
        return False
    return all(stands_on(q, relation, e) for q, relation in pairs)


class Induction:
    """The check of the statement at the indices modulus * n + residue, on one piece."""

    def __init__(self, statement: Json, piece: Json) -> None:
        self.statement, self.piece, self.n = statement, piece, statement["variable"]
        self.modulus, self.residue = (
            integer(piece["modulus"], 1, 12),
            integer(piece["residue"], 0, 11),
        )
        self.e = e = Expander(
            statement, piece["interval"], piece["substitution"], integer(piece["N"])
        )
        self.scope, self.lags = e.bind(e.inner, self.n, 1, 0), integer(piece["lags"], 0, 100)
        self.known: dict[Tree, set[int]] = {}
        for fact in listed(piece["facts"]):
            sides = term_tree(name := identifier(fact["name"]), self.n), tree_of(fact["formula"])
            e.define(name, self.n, sides, True, {}, scope=e.inner)
            for lag in range(1, self.lags + 1):
                self.known[term_tree(name, self.n, -lag)] = RELATIONS[fact["relation"]]

    def signs(self, f: Tree, known: dict[Tree, set[int]], generic: bool) -> set[int]:
        """The signs that f may have by its form; it is also shown to be defined."""
        op, e, found = f[0], self.e, EVERY_SIGN
        if f in known:
            return known[f]
        if op == "pow" and f[2][0] == "number" and str(f[2][1]).isdigit() and int(f[2][1]):
            return {s ** int(f[2][1]) for s in self.signs(f[1], known, generic)}
        if op not in ("mul", "neg", "div") and (
            op != "add" or {x[0] for x in subtrees(f)} <= ARITHMETIC
        ):
            q = e.value(f, self.scope)
            require(not e.doubtful(q), "the terms in an identity are defined")
            if not q.divisors and (rows := rows_of(q.terms)):
                found = signs_onward(rows, e.N, e.interval, generic)
            if op != "add" or found != EVERY_SIGN:
                return found
        parts = [self.signs(x, known, generic) for x in f[1:]]
        if op == "div":
            require(0 not in parts[1], "no divisor in an identity is zero")
        if op == "neg":
            return {-s for s in parts[0]}
        return reduce(sum_signs if op == "add" else product_signs, parts)

    def deduce(self, q: Quotient, identity: Json, relation: str) -> None:
        """
        q = margin + rest. The rest has its sign at all but finitely many points, and so by
        continuity has it or is zero everywhere.
        """
        e, cases, margin = self.e, [self.known], tree_of(identity["margin"])
        if identity["split"] is not None:
            self.signs(split := tree_of(identity["split"]), {}, False)
            cases = [self.known | {split: {0, s}} for s in (1, -1)]
        require(len(listed(identity["rests"])) == len(cases), "each case has its identity")
        sure, found = self.signs(margin, self.known, False), {0}
        q -= e.value(margin, self.scope)
        for rest, known in zip(map(tree_of, identity["rests"]), cases):
            found |= self.signs(rest, known, True)
            require(not (q - e.value(rest, self.scope)).terms, "the identity holds")
        require(sum_signs(sure, found) <= RELATIONS[relation], "the identity shows the sign")

    def check(self) -> None:
        statement, piece, e = self.statement, self.piece, self.e
        end, last = self.modulus * e.N + self.residue, statement["end"]
        finished = last is not None and end > integer(last)
        for k in range(integer(statement["start"]), last + 1 if finished else end):
            if k % self.modulus == self.residue:
                require(holds_on(statement, e, k), f"the statement holds at {k} on the range")
        if finished:
            return
        for fact in piece["facts"]:
            name, relation = fact["name"], fact["relation"]
            first = (e.term(name, 0, k) for k in range(e.N - self.lags, e.N))
            require(all(stands_on(q, relation, e) for q in first), "a fact holds at the start")
            e.lowest = integer(fact["identity"]["lowest"])
            require(not e.doubtful(q := e.term(name, 1, 0)), "a fact is defined")
            self.deduce(q, fact["identity"], relation)
            self.known[term_tree(name, self.n)] = RELATIONS[relation]
        identities, relations = listed(piece["conclusions"]), statement["relations"]
        require(len(identities) == len(relations), "each relation is concluded")
        nonzero = map(tree_of, listed(piece["nonzero"]))
        sure = [f for f in nonzero if 0 not in self.signs(f, self.known, False)]
        for i, (identity, relation) in enumerate(zip(identities, relations)):
            e.lowest = integer(identity["lowest"])
            q = gaps_at(statement, e, self.modulus, self.residue)[i]
            values = [e.value(f, self.scope) for f in sure]
            require(
                all(any(not (x - Quotient(d.terms)).terms for x in values) for d in e.doubtful(q)),
                "no divisor in the statement is zero",
            )
            self.deduce(q, identity, relation)

    def image(self) -> Interval:
        """An interval of values that the parameter takes, by the intermediate value theorem."""
        e, q = self.e, self.e.outer[self.e.parameter]
        top, bottom = q.fraction()
        ends: list[tuple[int, Any, bool]] = []  # -1 and 1 for infinite ends
        for t, closed, side in e.interval.ends():
            if t is not None and bottom(t):
                ends.append((0, top(t) / bottom(t), closed))
            elif t is None and (excess := top.degree - bottom.degree) > 0:
                ends.append(
                    (sign(top[top.degree] * bottom[bottom.degree]) * side**excess, ZERO, False)
                )
        require(
            len(ends) == 2
            and not e.doubtful(q)
            and (ends[0][0] != ends[1][0] or not ends[0][0])
            and e.interval.is_proper(),
            "a piece is an interval, on which the substitution is continuous",
        )
        if (ends[0][0] - ends[1][0] or sign(ends[0][1] - ends[1][1])) > 0:
            ends.reverse()
        (a, low, low_closed), (b, high, high_closed) = ends
        return Interval(None if a else low, None if b else high, low_closed, high_closed)


def compare_ends(x: Poly, y: Poly) -> int:
    return sign(x - y)


@lemma(ARGUMENTS)
def parametric_induction(argument: Json, statement: Json, sequences: Any) -> None:
    """
    On each piece some facts hold at the start, and each is then, by an identity, plainly of its
    sign if the earlier ones are; so is the statement. For each residue the pieces cover the range.
    """
    require(statement["parameter"] is not None, "the statement has a parameter")
    whole, images = interval_of(statement["parameter"]), []
    for piece in listed(argument["pieces"]):
        induction = Induction(statement, piece)
        images.append((induction.modulus, induction.residue, induction.image()))
        induction.check()
    ends = [x for i in (whole, *(i for _, _, i in images)) for x in i[:2] if x is not None]
    cuts = sorted(ends or [ZERO], key=cmp_to_key(compare_ends))
    points = [*cuts, cuts[0] - 1, cuts[-1] + 1, *((x + y) / 2 for x, y in zip(cuts, cuts[1:]))]
    require(
        all(
            any(k % p == r and image.holds(x) for p, r, image in images)
            for x in filter(whole.holds, points)
            for k in range(lcm(*(p for p, _, _ in images)))
        ),
        "the pieces cover the range",
    )
    start = integer(statement["start"])
    if statement["earliest"] is not None and integer(statement["earliest"]) < start:
        e, end = Expander(statement, statement["parameter"], None, 0), statement["end"]
        before = (end is not None and end < start - 1) or holds_on(statement, e, start - 1)
        require(not before, "the start is the least for the range")
