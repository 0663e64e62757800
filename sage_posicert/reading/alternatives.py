"""
A text that gives several formulas for one sequence, as ``a(n) = x = y`` does.

The first that can be read is the definition, but one that needs no derivation is preferred. The
others are compared with its first terms, as far as they can be read and evaluated, and a text that
contradicts itself is refused.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from ..kernel.evaluating import alike, evaluate
from ..kernel.formulas import Formula
from ..kernel.recurrences import Recurrence
from ..runtime.sagemath import Number
from .definitions import INDEX_NAMES, is_condition, read_definition
from .families import drop_parameter
from .formulas import clauses_of
from .grammar.clauses import Clause, Text, parse_text
from .grammar.parity import PARITY, parity_in
from .grammar.pasted import passages, without_comments
from .grammar.programs import unfold
from .grammar.tokens import check_length
from .grammar.vocabulary import function_named
from .written import Context, Pending, Written

MAX_FORMULAS = 8  # that are tried
_COMPARED = 6  # indices at which two formulas must agree
Finish = Callable[[Written], Recurrence | Pending]


def read_text(
    x: Any, start: int | None, has_values: bool, context: Context | None, finish: Finish
) -> Recurrence | Pending:
    """Return the sequence in a text or an expression. ``finish`` adds what stands beside it."""
    errors: list[ValueError] = []
    read: list[tuple[Written, bool]] = []
    for parse in _parsers(x, context):
        try:
            whole = _unfolded(parse(), start, context)
        except ValueError as error:
            errors.append(error)
            continue
        for clauses, loose in _choices(whole):
            meanings = whole.meanings.copy()
            text = replace(whole, meanings=meanings, clauses=[replace(c) for c in clauses])
            try:
                read.append((read_definition(text, start, has_values, context), loose))
            except ValueError as error:
                if not loose:
                    raise
                errors.append(error)
    late: list[ValueError] = []
    sequences = []
    for written, _ in read:
        try:
            sequences.append((finish(written), written))
        except ValueError as error:
            late.append(error)
    if not sequences:
        raise [*late, *errors][0]
    u, written = min(sequences, key=lambda pair: isinstance(pair[0], Pending))
    for other, loose in read:
        if other is not written:
            _compare(u, written.definition.name, other, loose)
    return u


def _parsers(x: Any, context: Context | None) -> Iterator[Callable[[], Text]]:
    names = context.others if context else ()
    if not isinstance(x, str):
        yield partial(clauses_of, x, "the recurrence", names)
        return
    check_length(x)
    for passage in passages(without_comments(x))[:MAX_FORMULAS]:
        yield partial(parse_text, x, names, passage=passage)


def _unfolded(text: Text, start: int | None, context: Context | None) -> Text:
    if context:
        text.meanings.families = context.families
        text.meanings.macros.update({name: ((), f) for name, f in context.constants.items()})
        context.passed |= drop_parameter(text, {context.name, *context.others})
    unfold(text, start)
    for clause, following in zip(text.clauses, text.clauses[1:]):
        if clause.formula.op == "integer" and not following.gap:
            following.gap = clause.gap
    text.clauses = [clause for clause in text.clauses if clause.formula.op != "integer"]
    first, later = text.clauses[:1], [c.formula for c in text.clauses[1:2] if not is_condition(c)]
    if (
        later
        and not text.kind
        and _is_general(f := first[0].formula)
        and _names(f) <= _names(later[0])
    ):
        if f.args[1].op == "symbol" and later[0].op == "relation" and not text.clauses[1].gap:
            del text.clauses[0]  # "a(n) satisfies"
    _join_parities(text)
    indices = {
        name
        for clause in text.clauses
        for f in clause.formula.walk()
        if f.op == "call" and len(f.args) == 2 and not function_named(f.args[0])
        for name in f.symbols()
    }
    _join_values(text)
    free = {name for clause in text.clauses for name in clause.formula.symbols()}
    indices = {"n", *(indices or [name for name in INDEX_NAMES if name in free][:1])}
    text.clauses = [c for clause in text.clauses for c in _constants(clause, indices, text)]
    return text


def _join_values(text: Text) -> None:
    """Read ``a(0)..a(2) = 1, 2, 3`` as ``a(0..2)``, and ``a(i) = 1 for i = 0..2`` with ``n``."""
    make, clauses = text.meanings.places.at, text.clauses
    free = {name for clause in clauses for name in clause.formula.symbols()}
    for clause, following in zip(clauses, [*clauses[1:], None]):
        f = clause.formula
        left = f.args[1] if f.op == "relation" else f
        if (
            left.op == "range"
            and f is not left
            and all(x.op == "call" and len(x.args) == 2 for x in left.args)
        ):
            (name, low), (other, high) = (x.args for x in left.args)
            if name == other:
                clause.formula = make(
                    f,
                    f.op,
                    f.args[0],
                    make(left, "call", name, make(left, "range", low, high)),
                    *f.args[2:],
                )
        elif f.op == "relation" and set(f.args[0]) == {"="} and not f.symbols():  # a(0) = 1 = a(1)
            sides = sorted(
                f.args[1:], key=lambda x: x.op != "call" or bool(function_named(x.args[0]))
            )
            clause.formula = make(f, f.op, f.args[0], *sides) if len(sides) > 2 else f
        elif following and following.conditional and _is_general(left) and "n" in free:
            own = f.symbols()
            if len(own) == 1 and following.formula.symbols() == own != {"n"}:
                n = {min(own): make(f, "symbol", "n")}
                clause.formula, following.formula = (
                    x.substituted(n) for x in (f, following.formula)
                )


def _join_parities(text: Text) -> None:
    """Read ``a(n) = x if n is even, y if n is odd`` as one equation."""
    places, clauses = text.meanings.places, text.clauses
    i = next((i for i, c in enumerate(clauses) if c.conditional and parity_in(c.formula)), None)
    if i is None:
        return
    first, second = clauses[i - 1].formula, [*clauses, clauses[i]][i + 1]
    rest = [] if second.rest else [c.formula for c in clauses[i + 2 : i + 3] if c.conditional]
    if not i or first.op != "relation" or second.conditional or not (second.rest or rest):
        places.fail(first, PARITY)
    *head, other = second.formula.args[1:] if second.formula.op == "relation" else [second.formula]
    if len(first.args) != 3 or head not in ([], [first.args[1]]):
        places.fail(first, PARITY)
    cases = places.at(first, "call", "piecewise", clauses[i].formula, first.args[2], *rest, other)
    joined = places.at(first, "relation", *first.args[:2], cases)
    clauses[i - 1 : i + 2 + len(rest)] = [replace(clauses[i - 1], formula=joined)]


def _constants(clause: Clause, indices: set[str], text: Text) -> list[Clause]:
    """Return ``for k = 3`` and ``p = q = 1`` as equations with two sides."""
    f = clause.formula
    f = f.args[0] if f.op == "or" and len(f.args) == 1 else f
    if f.op != "relation" or set(f.args[0]) != {"="} or f.args[-1].symbols():
        return [clause]
    if not all(x.op == "symbol" and x.args[0] not in indices for x in f.args[1:-1]):
        return [clause]
    make = text.meanings.places.at
    return [Clause(make(f, "relation", ("=",), x, f.args[-1]), clause.gap) for x in f.args[1:-1]]


def _is_general(f: Formula) -> bool:
    """Say whether this is ``a(n)`` or ``A(x)``, at a symbol with or without a shift."""
    return f.op == "call" and len(f.args) == 2 and bool(f.args[1].symbols())


def _names(f: Formula) -> set[str]:
    """Return the sequences that a parsed formula mentions, but for those of the OEIS."""
    calls = {x.args[0] for x in f.walk() if x.op == "call" and not function_named(x.args[0])}
    return {name for name in calls if not re.fullmatch(r"A\d{6}", name)}


def _choices(text: Text) -> list[tuple[list[Clause], bool]]:
    """
    Return the clauses with one formula at a time.

    A formula is *loose* if it may be passed over: it is a link of a chain, or a whole sentence.
    """
    clauses, make = text.clauses, text.meanings.places.at
    equations = [
        (i, c.formula)
        for i, c in enumerate(clauses)
        if c.formula.op == "relation" and not is_condition(c) and c.formula.args[1].symbols()
    ]
    if not equations or text.program:
        return [(clauses, True)]
    first, head = equations[0][0], equations[0][1].args[1]
    if text.kind and any(c.formula.op != "relation" for c in clauses[:first]):
        return [(clauses, True)]
    named = _is_general(head) or (text.kind and head.op == "symbol")
    own = _names(equations[0][1])
    rivals = [
        (i, f)
        for i, f in equations
        if i == first
        or (named and f.args[1] == head)
        or (len(own) == 1 and _names(f) == _names(f.args[1]) == own and not text.kind)
    ]
    bounds = {i: clauses[i + 1 : i + 2] for i, _ in rivals}
    bounds = {i: [c for c in cs if is_condition(c) and c.gap < 2] for i, cs in bounds.items()}
    attached = [c for cs in bounds.values() for c in cs]
    others = [c for c in clauses if is_condition(c) and not any(c is x for x in attached)]
    if len(rivals) > 1 and (
        others
        or any(c.rest for c in clauses)
        or not all(_is_lower_bound(c.formula) for c in attached)
        or any(f.args[-1].op == "number" and _is_general(f.args[1]) for _, f in rivals)
    ):
        rivals = rivals[:1]  # these are cases
    found = []
    for i, f in rivals:
        dropped = [c for j, _ in rivals if j != i for c in (clauses[j], *bounds[j])]
        later = [clauses[j] for j, _ in rivals[1:]]
        alone = len(rivals) == 1 or (not attached and (text.kind or all(c.gap == 3 for c in later)))
        for left, right in _links(f, bool(text.kind), bool(named)):
            g = right if left is None else make(f, "relation", ("=",), left, right)
            kept = [replace(c, formula=g) if c is clauses[i] else c for c in clauses]
            found.append(([c for c in kept if not any(c is x for x in dropped)], bool(alone)))
    return found[:MAX_FORMULAS]


def _links(f: Formula, series: bool, named: bool) -> list[tuple[Formula | None, Formula]]:
    head, *rest = f.args[1:]
    if series and not named and rest[-1].op == "add" and rest[-1].args[-1].op == "dots":
        return [(None, x) for x in f.args[1:]]  # G.f. = 1/(1 - x) = 1 + x + ...
    if len(rest) > 1 and rest[-1].op == "number":
        raise ValueError("a recurrence has one '='; put a comma between statements")
    return [(head, x) for x in rest]


def _is_lower_bound(f: Formula) -> bool:
    return f.op == "relation" and f.args[0] in ((">",), (">=",)) and f.args[1].op == "symbol"


def _terms(u: Recurrence | Pending) -> tuple[int, Callable[[int], Number]] | None:
    """Return an index past the first values, and the terms, if they need no derivation."""
    if isinstance(u, Recurrence):
        return u.start + len(u.values), u.__getitem__
    d = u.definition
    if d.kind != "explicit":
        return None
    first = max(d.equations[0].holds_from or 0, u.start or 0)
    return first, lambda n: evaluate(d.equations[0].right, {d.variable: n})


def _compare(u: Recurrence | Pending, name: str, other: Written, loose: bool) -> None:
    """Raise if the other formula fails on the terms, or if that is unknown and matters."""
    d, known = other.definition, _terms(u)
    e, checked = d.equations[0], False
    if known and d.kind in ("explicit", "recurrence") and len(d.equations) == 1:
        first, term = max(known[0], e.holds_from or 0), known[1]
        shifts = [
            abs(x.args[0])
            for f in (e.left, e.right)
            for t in f.walk()
            if t.op == "term"
            for x in t.walk()
            if x.op == "number"
        ]
        first += 0 if e.holds_from is not None else int(max(shifts, default=0))
        for n in range(first, first + _COMPARED):
            try:
                x, y = (
                    evaluate(f, {d.variable: n}, lambda _, k: term(k)) for f in (e.left, e.right)
                )
            except (ValueError, IndexError):
                continue
            checked = True
            if len(set(alike([x, y]))) > 1:
                other.places.fail(
                    e.right,
                    f"at {d.variable} = {n} this formula contradicts another for {name}: keep one",
                )
    if not (checked or loose):
        other.places.fail(e.right, f"this is a second formula for {name}: keep one")
