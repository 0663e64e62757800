"""A statement and the answer to it: one line of text, a formula, and a theorem with its proof."""

from __future__ import annotations

from typing import Any

from ..kernel.formulas import BINDERS, Formula, number
from ..kernel.results import Disproved, Open
from ..kernel.statements import Statement, Theorem
from . import latex, text, values
from .formulas import Writer, latex_of, text_of
from .letters import one_text
from .notation import LATEX, TEXT
from .origins import bound_names, described, formulas_in, generators, where_lines
from .page import Page
from .parameters import range_of
from .story import Story, explain, method


def chain(statement: Statement, write: Writer = text_of) -> str:
    """Return the sides with their relations."""
    first, *others = map(write, statement.sides)
    pairs = zip(statement.relations, others)
    return first + "".join(f" {write.relation(r)} {side}" for r, side in pairs)


def _range(statement: Statement, write: Writer = text_of) -> str:
    n, at_most = write.notation.name(statement.variable), write.relation("<=")
    if statement.end is None:
        return f"{n} {write.relation('>=')} {statement.start}{_beside(statement, write)}"
    return f"{statement.start} {at_most} {n} {at_most} {statement.end}{_beside(statement, write)}"


def _and(write: Writer) -> str:
    return " and " if write is text_of else r" \text{ and } "


def _beside(statement: Statement, write: Writer) -> str:
    """Return the range of the parameter, to follow that of the index."""
    return _and(write) + range_of(statement.parameter, write) if statement.parameter else ""


def _place(result: Any, write: Writer) -> str:
    """Return the index of a failure, with the exact value of the parameter."""
    statement, notation = result.claim, write.notation
    place = f"{notation.name(statement.variable)} = {result.index}"
    if statement.parameter is None:
        return place
    with one_text():
        x, root = notation.number(result.point), notation.field(result.point.parent())
    place += f"{_and(write)}{notation.name(statement.parameter.name)} = {x}"
    return place + (f" ({root})" if root else "")


def _names(statement: Statement) -> list[str]:
    return [u.name for u in statement.sequences]


def _formulas(statement: Statement) -> list[Formula]:
    """Return all the formulas in the sides and in the definitions."""
    sides = [f for side in statement.sides for f in side.walk()]
    return sides + [f for d in statement.definitions for f in formulas_in(d)]


def _taken(statement: Statement) -> set[str]:
    """Return the names to which the statement gives a meaning."""
    taken = {f.args[0] for f in _formulas(statement) if f.op in (*BINDERS, "symbol", "term")}
    return taken | {statement.variable, *_names(statement), *bound_names(statement.sequences)}


def _where(statement: Statement) -> str:
    """Define the letters in which the numbers are written, as the end of a line."""
    return "".join(f", where {words}" for words in generators(_formulas(statement), TEXT))


def _is_least(statement: Statement) -> bool:
    return statement.earliest is not None and statement.earliest < statement.start


def _recurs(statement: Statement) -> bool:
    return statement.eventually and statement.end is None


def _failure(result: Any, write: Writer) -> tuple[str, str]:
    """Return the relation that fails, and the difference of its sides."""
    statement, i = result.claim, result.link
    left, right = statement.sides[i : i + 2]
    failing = f"{write(left)} {write.relation(statement.relations[i])} {write(right)}"
    return failing, write(
        left if right == number(0) else Formula("add", (left, Formula("neg", (right,))))
    )


@text.describe.register
def _describe(statement: Statement, result: Any) -> str:
    with one_text(_taken(statement)):
        return _verdict(statement, result) + _where(statement)


def _verdict(statement: Statement, result: Any) -> str:
    n, claimed = statement.variable, chain(statement)
    if isinstance(result, Open):
        scope = (
            f"large {n}{_beside(statement, text_of)}" if statement.eventually else _range(statement)
        )
        return f"Undecided whether {claimed} for all {scope}: {' '.join(result.reason.split())}"
    if isinstance(result, Disproved):
        failing, difference = _failure(result, text_of)
        line = f"Counterexample: {failing} fails at {_place(result, text_of)}, where "
        line += f"{difference} = {values.number(result.value)}"
        line += f", and for infinitely many {n}" * _recurs(statement)
    else:
        line = f"Certificate that {claimed} for all {_range(statement)}"
        line += f" (but not for {n} = {statement.start - 1})" * _is_least(statement)
        line += f", {method(result.argument, statement, None)}"
    return line + text.assuming(statement.sequences, _names(statement))


@text.problem.register
def _problem(statement: Statement) -> list[str]:
    with one_text(_taken(statement)):
        lines = [described(u) for u in statement.sequences]
        lines += [f"Definition: {', '.join(text_of.definition(d))}" for d in statement.definitions]
        claimed = f"{chain(statement)} for all {_range(statement)}{_where(statement)}"
        return [*lines, f"Claim: {claimed}{text.assuming(statement.sequences, _names(statement))}"]


@latex.summary.register
def _summary(statement: Statement, result: Any) -> str:
    with one_text(_taken(statement)):
        lines = _summary_lines(statement, result) + where_lines(_formulas(statement))
        return latex.stacked(lines + latex.assumptions(statement.sequences, _names(statement)))


def _summary_lines(statement: Statement, result: Any) -> list[str]:
    n, claimed = LATEX.name(statement.variable), chain(statement, latex_of)
    scope = rf"\text{{ for all }} {_range(statement, latex_of)}"
    if isinstance(result, Open):
        if statement.eventually:
            scope = rf"\text{{ for all large }} {n}{_beside(statement, latex_of)}"
        lines = [rf"\text{{Undecided whether }} {claimed} {scope}:", *latex.wrapped(result.reason)]
    elif isinstance(result, Disproved):
        failing, _ = _failure(result, latex_of)
        line = (
            rf"\text{{Counterexample: }} {failing} \text{{ fails at }} {_place(result, latex_of)}"
        )
        lines = [line + r"\text{, and infinitely often}" * _recurs(statement)]
    else:
        but = rf" \text{{ (but not for }} {n} = {statement.start - 1})" * _is_least(statement)
        lines = [rf"\text{{Proved: }} {claimed} {scope}{but}"]
    return lines


def _local_names(result: Theorem) -> set[str]:
    """Return the parameter, and the names that an induction for it brings along."""
    pieces, parameter = getattr(result.argument, "pieces", ()), result.statement.parameter
    named = [x for piece in pieces for x in (piece.interval, *piece.facts)]
    return {x.name for x in (parameter, *named) if x}


@latex.theorem_and_proof.register
def _theorem_and_proof(statement: Statement, result: Theorem, file: str) -> tuple[Page, str, str]:
    page = Page(statement.variable, _taken(statement) | _local_names(result), file)
    given = [page.named(u, u.name) for u in statement.sequences]
    theorem = "".join(latex.introduction(page, u) for u in given)
    for d in statement.definitions:
        theorem += "Let" + page.show(
            latex_of.definition(d), f"the definition of ${LATEX.name(d.name)}$"
        )
    theorem += f"{'Then for' if theorem else 'For'} all ${_range(statement, latex_of)}$"
    theorem += f", but not for ${page.n} = {statement.start - 1}$" * _is_least(statement)
    lines = [chain(statement, latex_of), *where_lines(_formulas(statement))]
    theorem += "," + page.show(lines, "the statement")
    story = Story(page)
    body = "".join(map(story.derivation, given)) + explain(result.argument, story, statement)
    return page, theorem.rstrip(), body
