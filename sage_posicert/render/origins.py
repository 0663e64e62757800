"""A sequence as the user defined it, where that was not by its recurrence."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, count
from typing import Any
from weakref import WeakKeyDictionary

from ..algebra.naming import with_names
from ..kernel.definitions import Definition, Equation
from ..kernel.formulas import BINDERS, Formula, symbol
from ..kernel.lemmas.coupled import Coupled
from ..kernel.recurrences import Recurrence
from ..kernel.sources import Source
from ..runtime.messages import HYPOTHESIS
from .formulas import latex_of, text_of
from .letters import one_text
from .notation import LATEX, TEXT, Notation, sequence_repr
from .page import Page, term
from .story import definition as recurrence

MOST_SHOWN = 12  # operands or equations; more are left to the file
_SERIES = ("ordinary", "exponential")
_GUESS = (
    "(This recurrence was guessed from finitely many terms. That it holds for the sequence from "
    "which they came is a hypothesis.) "
)
_NAMES: WeakKeyDictionary[Page, dict[Any, dict[str, str]]] = WeakKeyDictionary()


def rewritten(f: Formula, names: Mapping[str, str], old: str, new: str) -> Formula:
    """Return the formula with other names for its sequences, and ``new`` for its variable."""
    f = with_names(f, names)
    return f if old == new else f.substituted({old: symbol(new)})


def _restated(u: Recurrence, names: Mapping[str, str]) -> Definition:
    """Return the definition of ``u`` with these names, and in the index of ``u``."""
    assert u.origin is not None
    d = u.origin.definition
    values = [replace(v, name=names[v.name], value=with_names(v.value, names)) for v in d.values]
    if d.kind in _SERIES:
        return replace(d, values=values)
    write = partial(rewritten, names=names, old=d.variable, new=u.variable)
    equations = [Equation(write(e.left), write(e.right), e.holds_from) for e in d.equations]
    return Definition(d.kind, u.name, u.variable, equations, values)


def formulas_in(d: Definition) -> list[Formula]:
    """Return all the formulas in a definition, with those inside them."""
    return [g for f in d.formulas for g in f.walk()]


def bound_names(sequences: Sequence[Any]) -> set[str]:
    """Return the indices of sums and the variables of series in the user's definitions."""
    names: set[str] = set()
    for origin in filter(None, (getattr(u, "origin", None) for u in sequences)):
        names |= {f.args[0] for f in formulas_in(origin.definition) if f.op in BINDERS}
        names |= {origin.definition.variable, *bound_names(origin.operands)}
    return names


def generators(formulas: Sequence[Formula], notation: Notation) -> list[str]:
    """Return the words that define the letters in which the numbers among these are written."""
    numbers = (f.args[0] for f in formulas if f.op == "number")
    fields = dict.fromkeys(x.parent() for x in numbers if not x.is_rational())
    return list(filter(None, map(notation.field, fields)))


def where_lines(formulas: Sequence[Formula]) -> list[str]:
    """Return the :func:`generators` as further lines of a display."""
    return [rf"\text{{where }} {x}" for x in generators(formulas, LATEX)]


def _first_terms(u: Recurrence, names: Mapping[str, str]) -> list[tuple[str, int]]:
    """
    Return the unknowns of a system with their first indices, where no given value shows those.

    They matter, as an equation without a range holds wherever its terms exist.
    """
    if not isinstance(origin := u.origin, Coupled):
        return []
    d = origin.definition
    firsts = [(d.name, origin.whole.start)] if origin.whole else []
    firsts += [(w.name, w.start) for w in origin.others]
    given = {(v.name, v.index) for v in d.values}
    return [(names[x], i) for x, i in firsts if (x, i) not in given]


def _names(u: Recurrence, fresh: Callable[[Recurrence], str]) -> dict[str, str]:
    assert u.origin is not None
    others = [*u.origin.operands, *getattr(u.origin, "others", ())]
    return {w.name: fresh(w) for w in others} | {u.origin.definition.name: u.name}


def names_on(page: Page, u: Recurrence) -> dict[str, str]:
    """Return the names that the sequences in the origin of ``u`` have on the page."""

    def fresh(w: Recurrence) -> str:
        choices: Any = [w.name, *"abcdefgh"]
        return page.named(w, page.letter(choices)).name

    known = _NAMES.setdefault(page, {})
    if (u.origin, u.name) not in known:
        known[u.origin, u.name] = _names(u, fresh)
    return known[u.origin, u.name]


def keep_names(page: Page, u: Recurrence) -> None:
    """Record that the operands of ``u`` stand on the page under their own names."""
    assert u.origin is not None
    own = {w.name: w.name for w in u.origin.operands}
    _NAMES.setdefault(page, {})[u.origin, u.name] = own | {u.origin.definition.name: u.name}


def renamed_on(page: Page, u: Recurrence, w: Recurrence) -> Recurrence:
    """Return ``w``, a sequence in the origin of ``u``, under its name on the page."""
    return page.named(w, names_on(page, u)[w.name])


def defined(page: Page, u: Recurrence, opening: str) -> str:
    """Finish the sentence of a theorem that begins with ``opening``."""
    assert u.origin is not None
    d = _restated(u, names_on(page, u))
    if d.kind in _SERIES:
        series = f"{LATEX.name(d.name)}({LATEX.name(d.variable)})"
        opening += f" the {d.kind} generating function ${series}$, where"
    lines = latex_of.definition(d) + where_lines(formulas_in(d))
    text = opening + page.show(lines, "the definition")
    for x, i in _first_terms(u, names_on(page, u)):
        text += f"In these equations ${LATEX.name(x)}$ starts at ${LATEX.term(x, None, i)}$. "
    if len(u.origin.operands) > MOST_SHOWN:
        return f"{text}The sequences in it are defined in {page.file}. {_GUESS * u.guessed}"
    for w in (renamed_on(page, u, w) for w in u.origin.operands):
        here = rf"Here $({term(w)})_{{{page.n} \ge {w.start}}}$ is the sequence with"
        text += (
            defined(page, w, here) if w.origin else here + recurrence(page, w) + _GUESS * w.guessed
        )
    return text


def _lines(u: Recurrence, taken: set[str]) -> list[str]:
    """Return the definition as text, and then those of the sequences in it."""
    if u.origin is None:
        return [TEXT.sequence(u)]

    def fresh(w: Recurrence) -> str:
        choices = chain([w.name], "vwabcdefgh", (f"{w.name}{k}" for k in count(1)))
        taken.add(name := next(name for name in choices if name not in taken))
        return name

    d = _restated(u, names := _names(u, fresh))
    parts = text_of.definition(d)
    parts = parts if len(parts) <= MOST_SHOWN else [*parts[:3], "...", *parts[-3:]]
    given = d.kind == "recurrence" and (u.name, u.start) in {(v.name, v.index) for v in d.values}
    parts += [f"{x} starts at {x}({i})" for x, i in _first_terms(u, names)]
    if not (given or d.equations[-1].holds_from == u.start):
        parts.append(f"from {u.name}({u.start}) on")
    lines = [", ".join(parts), *generators(formulas_in(d), TEXT)]
    for w in u.origin.operands[:MOST_SHOWN]:
        lines += _lines(replace(w, name=names[w.name], variable=u.variable), taken)
    return lines + ["..."] * (len(u.origin.operands) > MOST_SHOWN)


def described(u: Source) -> str:
    """Return the ``repr`` of a sequence: its definition, and the recurrence that came from it."""
    if not isinstance(u, Recurrence) or u.origin is None:
        return sequence_repr(u)
    with one_text([u.name, u.variable, *bound_names([u])]):
        first, *more = _lines(u, {u.name, u.variable})
        lines = [f"Sequence with {first}", *(f"  where {line}" for line in more)]
        lines.append(f"  It satisfies {TEXT.sequence(u)}")
    return "\n".join(lines) + f" {HYPOTHESIS}" * u.guessed
