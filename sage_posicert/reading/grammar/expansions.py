"""The ways to say that a sequence is that of the coefficients of a series."""

from __future__ import annotations

from dataclasses import replace

from ...kernel.formulas import Formula, apply, number, symbol
from ...runtime.sagemath import QQ
from .clauses import Clause, Text
from .meanings import is_call, listed
from .vocabulary import INFINITY, function_named

EXPANSIONS = ("series", "taylor", "ser")
_COEFFICIENTS = ("seriescoefficient", "polcoeff", "polcoef", "coeff", "coefficient", "coeftayl")
SYSTEMS = {
    **dict.fromkeys(("seq", "rsolve", "rectoproc", "coeff", "coeftayl", "map"), "Maple"),
    **dict.fromkeys(("vector", "vec", "polcoeff", "polcoef", "for", "concat"), "PARI"),
}


class Expansions:
    """Adds clauses to a ``text``, in the place of the ``clause`` that is being read."""

    clause: Clause

    def __init__(self, text: Text) -> None:
        self.text = text
        self.make, self.fail = text.meanings.places.at, text.meanings.places.fail

    def _emit(self, f: Formula) -> None:
        self.text.clauses.append(replace(self.clause, formula=f))
        self.clause = replace(self.clause, gap=1)

    def _integer(self, f: Formula) -> int:
        meanings = self.text.meanings
        return meanings.evaluator.integer(meanings(f), "the first index")

    def _power_series(self, f: Formula) -> bool:
        """Read an equation one of whose sides is ``Sum_{n>=0} a(n)*x^n``, perhaps over ``n!``."""
        sides = list(f.args[1:])
        found = next(((x, kind) for x in sides if (kind := _kind_of_sum(x))), None)
        if found is None:
            return False
        sides.remove(found[0])
        self.text.kind, self.text.start = found[1], self._integer(found[0].args[1]) or None
        if len(sides) > 1:
            self._emit(self.make(f, "relation", f.args[0][1:], *sides))
        elif sides[0].op not in ("call", "symbol") or function_named(sides[0].args[0]):
            self._emit(sides[0])
        return True

    def _series(self, f: Formula, n: Formula | None) -> bool:
        """Read the coefficients of a series, all of them or the one at ``n``, if this is that."""
        text, kind = self.text, "ordinary"
        if n is not None and is_call(f, "if") and len(f.args) == 4 and f.args[2] == number(0):
            guard = Formula("relation", (("<",), n, number(0)))
            return f.args[1] == guard and self._series(f.args[3], n)
        if f.op == "mul" and len(f.args) == 2:
            for factor, other in (f.args, f.args[::-1]):
                if factor.op == "factorial" and (factor.args[0] == n or _is_range(factor.args[0])):
                    f, kind = other, "exponential"
        args = list(f.args[1:]) if f.op == "call" else []
        if n is None and is_call(f, "coefficientlist", "vec", "seriestolist", *EXPANSIONS) and args:
            text.trimmed = is_call(f, "vec")
            body = f if is_call(f, *EXPANSIONS) else args[0]
        elif n is not None and is_call(f, *_COEFFICIENTS) and len(args) >= 2:
            wanted = listed(args[-1])[-1] if not is_call(f, "polcoeff", "polcoef") else args[1]
            if n != wanted and not (wanted.op == "pow" and wanted.args[1] == n):
                self.fail(f, "the coefficient must be that at the index itself")
            self._at_zero(args[1] if is_call(f, "seriescoefficient", "coeftayl") else n)
            body = args[0]
        else:
            return False
        while is_call(body, "normal", "serlaplace", *EXPANSIONS) and len(body.args) > 1:
            if is_call(body, "serlaplace"):
                kind = "exponential" if kind == "ordinary" else self.fail(f, "n! stands here twice")
            elif len(body.args) > 2:
                self._at_zero(body.args[2], *body.args[3:-1])
            body = body.args[1]
        body = truncated(body)
        if n is not None and n.args[0] in body.symbols():
            self.fail(f, "a series that depends on the index is outside what can be derived")
        if f.args[0][0].islower():
            text.meanings.system = text.meanings.system or SYSTEMS.get(f.args[0])
        text.kind = kind
        self._emit(body)
        return True

    def _at_zero(self, f: Formula, *centre: Formula) -> None:
        """Refuse an expansion at another point than 0."""
        found = f.args[1:2] if f.op == "list" else f.args[2:] if f.op == "relation" else centre
        if any(x != number(0) for x in found):
            self.fail(f, "a generating function is expanded at 0")


def _kind_of_sum(f: Formula) -> str | None:
    if f.op != "sum" or f.args[2] not in map(symbol, INFINITY) or f.args[1].symbols():
        return None
    n, top = symbol(f.args[0]), [f.args[3]]
    bottom: list[Formula] = []
    while inner := next((x for x in top if x.op in ("mul", "div")), None):
        top.remove(inner)
        top += inner.args if inner.op == "mul" else inner.args[:1]
        bottom += inner.args[1:] if inner.op == "div" else ()
    if len(top) != 2 or bottom not in ([], [apply("factorial", n)]):
        return None
    term, power = sorted(top, key=lambda x: x.op)
    if term.op != "call" or term.args[1:] != (n,) or function_named(term.args[0]):
        return None
    if power.op != "pow" or power.args[0].op != "symbol" or power.args[1:] != (n,):
        return None
    return "exponential" if bottom else "ordinary"


def _is_range(f: Formula) -> bool:
    return is_call(f, "range") and len(f.args) == 3 and f.args[1] == number(QQ.zero())


def truncated(f: Formula) -> Formula:
    """Return a formula without its error terms ``O(x^n)``."""
    if f.op == "add":
        factors = [(x, x.args if x.op == "mul" else [x]) for x in f.args]
        kept = [
            x for x, parts in factors if not any(y.op == "call" and y.args[0] == "O" for y in parts)
        ]
        if 0 < len(kept) < len(f.args):
            f = Formula("add", tuple(kept)) if len(kept) > 1 else kept[0]
    if not any(x.op == "call" and x.args[0] == "O" for part in f.parts for x in part.walk()):
        return f
    return Formula(f.op, tuple(truncated(x) if isinstance(x, Formula) else x for x in f.args))
