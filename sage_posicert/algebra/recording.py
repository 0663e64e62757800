"""
Arithmetic with sequences, kept as a graph and written out as one definition with its proof.

A part that is used twice gets a name and an equation of its own. So the definition is as long as
the computation was, and its operands are the sequences with which that began.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain, count

from ..kernel.definitions import Definition, Equation
from ..kernel.derivations import Place, field_of
from ..kernel.formulas import Formula, apply, symbol, term_at
from ..kernel.lemmas.closed_form import ClosedForm, Stage
from ..kernel.recurrences import Recurrence
from ..runtime.deadline import tick
from .naming import with_names
from .pieces import Workshop, roots_in

INDEX = symbol("#")
FIRST, SECOND = (apply("term", name, INDEX) for name in "01")
_LONGEST = 40  # operations in a part that is written into another formula


@dataclass(frozen=True, eq=False)
class Step:
    """
    A sequence, and the ``formula`` that gives it from the ``inputs``, if it came from one.

    The formula is in ``INDEX``, and names the inputs by their positions.
    """

    value: Recurrence
    formula: Formula | None = None
    inputs: Sequence[Step] = ()

    @property
    def is_termwise(self) -> bool:
        """Whether the inputs are read at the index itself."""
        parts = self.formula.walk() if self.formula else ()
        return all(f.args[1] == INDEX for f in parts if f.op == "term")


def _in_order(root: Step) -> list[Step]:
    """Return the steps that lead to ``root``, each after its inputs."""
    done: dict[Step, None] = {}
    stack = [root]
    while stack:
        waiting = [x for x in stack[-1].inputs if x not in done]
        if waiting:
            stack.append(waiting[0])
        else:
            done[stack.pop()] = None
    return list(done)


def _filled(f: Formula, parts: Mapping[Formula, Formula]) -> Formula:
    if f in parts:
        return parts[f]
    return Formula(f.op, tuple(_filled(x, parts) if isinstance(x, Formula) else x for x in f.args))


def _unused(taken: set[str]) -> Iterator[str]:
    return (x for x in chain("abcdefgh", (f"a{i}" for i in count(1))) if x not in taken)


class _Sheet:
    """The formula of each step, and the names of those that have one."""

    def __init__(self, root: Step) -> None:
        self.steps, n = _in_order(root), root.value.variable
        uses = Counter(x for step in self.steps for x in step.inputs)
        moved = {x for step in self.steps if not step.is_termwise for x in step.inputs}
        self.formulas: dict[Step, Formula] = {}
        self.names = {root: root.value.name}
        self.operands = [x for x in self.steps if not (x.inputs or (x.formula and x not in moved))]
        taken = {n, root.value.name}
        for x in self.operands:
            if x.value.name not in taken:
                self.names[x] = x.value.name
                taken.add(x.value.name)
        fresh, operands = _unused(taken), set(self.operands)
        for step in self.steps:
            tick()
            if step.formula and step not in operands:
                f = self.formulas[step] = self._written(step.formula, step.inputs, n)
                short = sum(1 for _ in f.walk()) <= _LONGEST and (uses[step] < 2 or f.op == "term")
                if not step.inputs or (short and step not in moved):
                    continue
            if step not in self.names:
                self.names[step] = next(fresh)

    def _written(self, f: Formula, inputs: Sequence[Step], n: str) -> Formula:
        f = with_names(f, {str(i): self.names[x] for i, x in enumerate(inputs) if x in self.names})
        inner = {
            t: self.formulas[x] for t, x in zip((FIRST, SECOND), inputs) if x not in self.names
        }
        return _filled(f, inner).substituted({INDEX.args[0]: symbol(n)})


def recorded(root: Step) -> Recurrence:
    """Return the sequence of a step, with the origin that proves the arithmetic behind it."""
    if not root.inputs:
        return root.value
    sheet, n = _Sheet(root), root.value.variable
    names, formulas = sheet.names, sheet.formulas
    equations = [Equation(term_at(names[x], n), f) for x, f in formulas.items() if x in names]
    d = Definition("explicit", root.value.name, n, equations)
    operands, roots = [replace(x.value, name=names[x]) for x in sheet.operands], roots_in(d)
    field = field_of(d, (x.value for x in sheet.steps), [r for r, _ in roots])
    shop, others, stages, used = Workshop(field, operands), [], [], 0
    for step, f in formulas.items():
        if not step.inputs and step.value.origin:
            shop.cite(f, n, step.value)
    for step, f in formulas.items():
        w = step.value
        if step.inputs:
            shop.prepare(f, n, 1, 0, w.start)
        if step in names:
            witness = shop.witness(f, n, w, Place(1, 0, 1, 0, w.start))
            stages.append(Stage(tuple(shop.pieces[used:]), [witness]))
            others.append(replace(w, name=names[step], variable=n))
            shop.named[names[step]], used = others[-1], len(shop.pieces)
        elif step.inputs and not shop.find(f, n, 1, 0):
            if f.op != "term" or w.order() < step.inputs[0].value.order():
                shop.add(f, n, 1, 0, w)
    origin = ClosedForm(d, tuple(operands), tuple(shop.cited), roots, others[:-1], stages)
    return replace(root.value, origin=origin)
