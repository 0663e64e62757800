"""
The usual one-line programs of Mathematica, Maple, PARI, Magma and Sage.

Nothing is run. Each known command is replaced by the clauses that say what it lists.
"""

from __future__ import annotations

from dataclasses import replace

from ...kernel.formulas import Formula, number, symbol
from ...runtime.sagemath import QQ
from .clauses import Clause, Text
from .forms import Evaluator
from .meanings import is_call, listed, range_of

_SOLVERS = ("recurrencetable", "rsolve", "rsolvevalue", "rectoproc", "dsolve", "diffeqtorec")
_WRAPPERS = ("print", "print1", "list", "normal", "simplify", "expand", "flatten", "evaluate")
_EXPANSIONS = ("series", "taylor", "ser")
_COEFFICIENTS = ("seriescoefficient", "polcoeff", "polcoef", "coeff", "coefficient", "coeftayl")
_SYSTEMS = {
    **dict.fromkeys(("seq", "rsolve", "rectoproc", "coeff", "coeftayl", "map"), "Maple"),
    **dict.fromkeys(("vector", "vec", "polcoeff", "polcoef", "for", "concat"), "PARI"),
}


def unfold(text: Text, start: int | None) -> None:
    """Replace the commands in the text. A list with no indices begins at ``start``, or at 0."""
    program, clauses = _Program(text, start or 0), text.clauses
    text.clauses = []
    for program.clause in clauses:
        program.read(program.clause.formula)


def _is_equation(f: Formula) -> bool:
    return f.op == "relation" and set(f.args[0]) == {"="}


class _Program:
    clause: Clause

    def __init__(self, text: Text, first: int) -> None:
        self.text, self.first = text, first
        self.make, self.fail = text.meanings.places.at, text.meanings.places.fail

    def _emit(self, f: Formula) -> None:
        self.text.clauses.append(replace(self.clause, formula=f))
        self.clause = replace(self.clause, gap=1)

    def _equate(self, left: Formula, right: Formula) -> None:
        self._emit(self.make(right, "relation", ("=",), left, right))

    def _integer(self, f: Formula) -> int:
        meanings = self.text.meanings
        return meanings.evaluator.integer(meanings(f), "the first index")

    def read(self, f: Formula) -> None:
        """Turn one statement into clauses."""
        inner = f.args[0] if f.op == "bracket" else f
        if inner.op == "each":
            low = range_of(inner.args[2], self.text.meanings.places)[0]
            self._listing(inner.args[0], symbol(inner.args[1]), low)
        elif f.op in ("list", "block") or (f.op == "bracket" and inner.op in ("call", "relation")):
            for part in f.args:
                self.read(part)
        elif f.op == "and" and any(map(_is_equation, f.args)) and not self.clause.conditional:
            for part in f.args:
                self.read(part)
        elif _is_equation(f) and not self.clause.conditional:
            self._equation(f)
        elif not self._command(f) and not self._series(f, None):
            self._emit(f)

    def _equation(self, f: Formula) -> None:
        *lefts, right = f.args[1:]
        left = lefts[0]
        if len(lefts) == 2 and left == lefts[1]:  # Mathematica's a[n_] := a[n] = ...
            lefts = [left]
        if len(lefts) == 1 and left.op == "symbol":
            if right.op == "arrow":
                left, right = (
                    self.make(left, "call", *left.args, *listed(right.args[0])),
                    right.args[1],
                )
                lefts, self.text.program = [left], True
            elif right.op == "call" and self._command(right):  # p := rectoproc(...)
                self.text.meanings.macros[left.args[0]] = ("n",), self._main_term(right)
                return
            elif _truncated(right) == left:  # x = 'x + O('x^30)
                return
        while right.op == "block" and all(map(self._is_setting, right.args[:-1])):
            right = right.args[-1]
        if left.op == "call" and len(left.args) == 2 and left.args[1].op == "symbol":
            if self._series(right, left.args[1]):
                self.text.name = left.args[0]
                return
        self._emit(self.make(f, "relation", ("=",) * len(lefts), *lefts, right))

    def _is_setting(self, f: Formula) -> bool:
        settings = f.args[1:] if is_call(f, "my", "local") else [f]
        return all(_is_equation(x) and _truncated(x.args[-1]) == x.args[1] for x in settings)

    def _main_term(self, f: Formula) -> Formula:
        return self.make(f, "call", self.text.name or "a", symbol("n"))

    def _command(self, f: Formula) -> bool:
        """Read a call that lists or solves, if this is one."""
        if f.op != "call" or f.args[0] in self.text.meanings.sequences:
            return False
        name, args, meanings = f.args[0].lower(), list(f.args[1:]), self.text.meanings
        if name in _SOLVERS and len(args) >= 2:
            self._solver(f, args)
        elif name == "differenceroot" and args and is_call(args[0], "function"):
            names, equations = args[0].args[1], args[0].args[-1]
            self._solver(f, [equations, listed(names)[0]])
        elif name == "linearrecurrence" and len(args) >= 2:
            self._linear(f, listed(args[0]), listed(args[1]), args[2:])
        elif name in ("table", "seq", "vector", "array", "map", "for", "makelist"):
            self._loop(f, name, args)
        elif name in ("join", "concat") and len(args) == 2:
            self._joined(f, listed(args[0]), args[1])
        elif name in ("my", "local", "with", "module", "block") and f.args[0] != "with":
            for part in args:
                self.read(part)
        elif name in _WRAPPERS and args and args[0].op in ("call", "each", "bracket"):
            self.read(args[0])
        else:
            return False
        if f.args[0][0].islower():
            meanings.system = meanings.system or _SYSTEMS.get(name)
        return True

    def _solver(self, f: Formula, args: list[Formula]) -> None:
        self.read(args[0])
        unknown = listed(args[1])[0]
        if unknown.op not in ("symbol", "call"):
            self.fail(unknown, "name the sequence here, as in a(n)")
        self.text.name = unknown.args[0]
        if is_call(f, "dsolve", "diffeqtorec"):
            self.text.kind = self.text.kind or "ordinary"
        if is_call(f, "recurrencetable") and args[-1].op == "list" and len(args[-1].args) > 2:
            self.text.start = self._integer(self._iterator(args[-1])[1])

    def _linear(
        self, f: Formula, kernel: list[Formula], values: list[Formula], rest: list[Formula]
    ) -> None:
        make, n = self.make, symbol("n")
        if len(values) != len(kernel):
            self.fail(f, "LinearRecurrence needs as many initial values as coefficients")
        earlier = (
            make(f, "call", "a", make(f, "add", n, number(-k))) for k in range(1, 1 + len(kernel))
        )
        right = make(f, "add", *(make(c, "mul", c, term) for c, term in zip(kernel, earlier)))
        self._equate(make(f, "call", "a", n), right)
        bound = make(f, "relation", (">=",), n, number(self.first + len(kernel)))
        self.text.clauses.append(Clause(bound, 0, True))
        self._values(values, "a", self.first)
        self.text.name, self.text.start = "a", self.first
        if rest and rest[0].op == "list":  # the terms from this one on, counted from 1
            self.text.start += self._integer(rest[0].args[0]) - 1

    def _values(self, values: list[Formula], name: str, first: int) -> None:
        for k, x in enumerate(values, first):
            self._equate(self.make(x, "call", name, number(k)), x)

    def _joined(self, f: Formula, values: list[Formula], rest: Formula) -> None:
        first, text = self.first, self.text
        self.first += len(values)
        self.read(rest)
        if text.kind and text.trimmed and all(x == number(0) for x in values):
            text.zeros = len(values)
        elif (
            text.kind or text.start is None or text.name is None or text.start - len(values) < first
        ):
            self.fail(f, "the indices of the joined lists are unclear: give the values as a(0) = 1")
        else:
            bound = self.make(
                f, "relation", (">=",), symbol(text.variable or "n"), number(text.start)
            )
            if not is_call(rest, "linearrecurrence"):
                text.clauses.append(Clause(bound, 0, True))
            text.start -= len(values)
            self._values(values, text.name, text.start)

    def _iterator(self, f: Formula) -> tuple[Formula, Formula]:
        """Return the index and its first value, from ``{n, 0, 9}``, ``{n, 9}`` or ``n = 0..9``."""
        if _is_equation(f):
            return f.args[1], range_of(f.args[2], self.text.meanings.places)[0]
        parts = listed(f)
        if len(parts) not in (2, 3) and parts[3:] != [number(1)] or parts[1].op in ("list", "call"):
            self.fail(f, "the index must go up in steps of 1")
        return parts[0], parts[1] if len(parts) > 2 else number(1)

    def _loop(self, f: Formula, name: str, args: list[Formula]) -> None:
        n, count = symbol("n"), len(args)
        if name in ("table", "seq") and count == 2:
            self._listing(args[0], *self._iterator(args[1]))
        elif name == "vector" and count == 3:
            self._listing(args[2], args[1], number(1))
        elif name == "makelist" and count == 4:
            self._listing(*args[:3])
        elif (
            name == "for"
            and count == 3
            and _is_equation(args[0])
            and is_call(args[2], "print1", "print")
        ):
            self._listing(args[2].args[1], *args[0].args[1:3])
        elif name in ("array", "map") and count in (2, 3) and args[0].op == "symbol":
            places = self.text.meanings.places
            low = range_of(args[1], places)[0] if name == "map" else [*args, number(1)][2]
            self._listing(self.make(f, "call", args[0].args[0], n), n, low)
        else:
            self.fail(f, f"this form of {f.args[0]} is not read: it must list terms by one index")

    def _listing(self, f: Formula, n: Formula, low: Formula) -> None:
        """Read the list of the values of ``f`` from ``n = low`` on."""
        text, first = self.text, self._integer(low)
        if n.op != "symbol":
            self.fail(n, "expected the name of the index")
        defined = {
            c.formula.args[1].args[0]
            for c in text.clauses
            if _is_equation(c.formula) and c.formula.args[1].op == "call"
        } | {text.name}
        text.start, aliases = first, text.meanings.macros
        if f.op == "call" and len(f.args) == 2 and f.args[0] in {*defined, *aliases}:
            line = Evaluator(text.meanings.places, n.args[0]).affine(text.meanings(f.args[1]))
            if line and line[0] == 1 and line[1].denominator() == 1:
                text.name = text.name if f.args[0] in aliases else f.args[0]
                text.start += int(line[1])
                return
        if not self._series(f, n):
            text.name = next(name for name in ("a", "u", "v", "u0") if name not in defined)
            text.variable = n.args[0]
            self._equate(self.make(f, "call", text.name, n), f)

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
        if (
            n is None
            and is_call(f, "coefficientlist", "vec", "seriestolist", *_EXPANSIONS)
            and args
        ):
            text.trimmed = is_call(f, "vec")
            body = f if is_call(f, *_EXPANSIONS) else args[0]
        elif n is not None and is_call(f, *_COEFFICIENTS) and len(args) >= 2:
            wanted = listed(args[-1])[-1] if not is_call(f, "polcoeff", "polcoef") else args[1]
            if n != wanted and not (wanted.op == "pow" and wanted.args[1] == n):
                self.fail(f, "the coefficient must be that at the index itself")
            self._at_zero(args[1] if is_call(f, "seriescoefficient", "coeftayl") else n)
            body = args[0]
        else:
            return False
        while is_call(body, "normal", "serlaplace", *_EXPANSIONS) and len(body.args) > 1:
            if is_call(body, "serlaplace"):
                kind = "exponential" if kind == "ordinary" else self.fail(f, "n! stands here twice")
            elif len(body.args) > 2:
                self._at_zero(body.args[2], *body.args[3:-1])
            body = body.args[1]
        body = _truncated(body)
        if n is not None and n.args[0] in body.symbols():
            self.fail(f, "a series that depends on the index is outside what can be derived")
        if f.args[0][0].islower():
            text.meanings.system = text.meanings.system or _SYSTEMS.get(f.args[0])
        text.kind = kind
        self._emit(body)
        return True

    def _at_zero(self, f: Formula, *centre: Formula) -> None:
        """Refuse an expansion at another point than 0."""
        found = f.args[1:2] if f.op == "list" else f.args[2:] if f.op == "relation" else centre
        if any(x != number(0) for x in found):
            self.fail(f, "a generating function is expanded at 0")


def _is_range(f: Formula) -> bool:
    return is_call(f, "range") and len(f.args) == 3 and f.args[1] == number(QQ.zero())


def _truncated(f: Formula) -> Formula:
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
    return Formula(f.op, tuple(_truncated(x) if isinstance(x, Formula) else x for x in f.args))
