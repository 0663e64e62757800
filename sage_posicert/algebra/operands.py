"""Whatever defines a sequence, as an operand. A bare formula starts where it is needed."""

from __future__ import annotations

from typing import Any

from ..kernel.definitions import Definition, Equation
from ..kernel.formulas import Formula, symbol, term_at
from ..kernel.polynomials import integer_roots
from ..kernel.recurrences import Recurrence
from ..reading.formulas import read_formula
from ..reading.functions import index_name, read_function
from ..reading.grammar.forms import is_rational
from ..reading.sequences import read_sequence
from .deriving import defined_from, derive
from .recording import INDEX, Step

_WHAT = "the operand"


def own_sequence(x: Any) -> Recurrence | None:
    """Return ``x`` as a sequence, unless it is a number or an expression in the index."""
    if isinstance(x, (list, tuple)) and not all(isinstance(y, str) and "=" in y for y in x):
        raise TypeError(
            "a list is no operand: make a PFiniteSequence of a recurrence and its initial values"
        )
    try:
        read_formula(x, _WHAT)
        return None
    except (TypeError, ValueError) as error:
        try:
            read = read_sequence(x, None, None, None, 0)
        except TypeError:  # it is no sequence either
            raise error from None
        except ValueError as other:
            raise other from None
    return read if isinstance(read, Recurrence) else derive(*read)


def expression(x: Any, start: int, variable: str | None, past_poles: bool = False) -> Step:
    """Return a number or an expression in the index, from ``start`` on or else past its poles."""
    own = index_name([x], _WHAT)
    n = variable or own
    name, f = "w" if n == "v" else "v", read_formula(x, _WHAT, own)
    if is_rational(f):
        top, bottom = read_function(x, _WHAT, own)
        if poles := integer_roots(bottom, start):
            if not past_poles:
                raise ValueError(
                    f"{_WHAT} has a pole at {n} = {poles[0]}: begin past it, by start or by a shift"
                )
            start = poles[-1] + 1
        u = Recurrence.of([bottom], [], start, rhs=top, name=name, variable=n)
    else:
        d = Definition("explicit", name, n, [Equation(term_at(name, n), _in(f, own, symbol(n)))])
        u = defined_from(d, start) if past_poles else derive(d, start)
    return Step(u, _in(f, own, INDEX))


def _in(f: Formula, old: str, new: Formula) -> Formula:
    return f.substituted({old: new})
