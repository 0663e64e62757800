"""
The usual one-line programs of Mathematica, Maple, PARI, Magma and Sage.

Nothing is run. Each known command is replaced by the clauses that say what it lists.
"""

from __future__ import annotations

from itertools import islice

from ...kernel.formulas import Formula, number, symbol
from .clauses import Clause, Text
from .expansions import EXPANSIONS, SYSTEMS, Expansions, truncated
from .forms import Evaluator
from .meanings import is_call, listed, range_of

_SOLVERS = ("recurrencetable", "rsolve", "rsolvevalue", "rectoproc", "dsolve", "diffeqtorec")
_WRAPPERS = "print print1 list normal simplify fullsimplify expand flatten evaluate".split()
_LOOPS = ("table", "seq", "vector", "array", "map", "for", "do", "makelist")
MAX_STORED = 10_000  # parts of a formula that a variable of a program holds
_OWN = ("procname", "thisproc")


def unfold(text: Text, start: int | None) -> None:
    """Replace the commands in the text. A list with no indices begins at ``start``, or at 0."""
    program, clauses = _Program(text, start or 0), text.clauses
    text.clauses = []
    for program.clause in clauses:
        program.read(program.clause.formula)
    if program.routine:
        program.fail(program.routine, "this routine has no value")


def _is_equation(f: Formula) -> bool:
    return f.op == "relation" and set(f.args[0]) == {"="}


def _is_guard(f: Formula) -> bool:
    """Say whether this is ``if(c, return(x))``."""
    return (
        is_call(f, "if")
        and len(f.args) == 3
        and is_call(f.args[2], "return")
        and len(f.args[2].args) == 2
    )


def _is_blank(f: Formula) -> bool:
    return is_call(f, "vector") and len(f.args) == 2


class _Program(Expansions):
    def __init__(self, text: Text, first: int) -> None:
        super().__init__(text)
        self.first, self.places = first, text.meanings.places
        self.routine: Formula | None = None  # the a(n) of PARI's "a(n) = my(m = 2*n); ..."
        self.guards: list[Formula] = []  # its conditions and values for early returns
        self.stored: dict[str, Formula] = {}  # lists, sets of equations and expansions

    def _equate(self, left: Formula, right: Formula) -> None:
        self._emit(self.make(right, "relation", ("=",), left, right))

    def read(self, f: Formula) -> None:
        """Turn one statement into clauses."""
        if self.routine and f.op != "block":
            return self._statement(self.routine, f)
        if self.stored and not _is_equation(f):
            if f.op == "symbol" and f.args[0] == self.text.name:
                return  # the list that a loop has filled
            f = self.places.rewritten(f, self._recalled)
        inner = f.args[0] if f.op == "bracket" else f
        if inner.op == "each":
            low = range_of(inner.args[2], self.text.meanings.places)[0]
            self._listing(inner.args[0], symbol(inner.args[1]), low)
        elif f.op in ("list", "block") or (f.op == "bracket" and inner.op in ("call", "relation")):
            for part in f.args:
                self.read(part)
        elif f.op == "arrow" or (is_call(f, "function") and len(f.args) == 3):
            self._equation(
                self.make(f, "relation", ("=",), symbol("a"), self.make(f, "arrow", *f.args[-2:]))
            )
        elif f.op == "and" and any(map(_is_equation, f.args)) and not self.clause.conditional:
            for part in f.args:
                self.read(part)
        elif _is_equation(f) and not self.clause.conditional:
            self._equation(f)
        elif not (self._command(f) or self._series(f, None) or self._threaded(f)):
            self._emit(f)

    def _statement(self, left: Formula, f: Formula) -> None:
        """Read a statement of a routine: it sets local variables, or it is the value."""
        settings = f.args[1:] if is_call(f, "my", "local") else [f] if _is_equation(f) else None
        if _is_guard(f):
            guard = f.args[1], f.args[2].args[1]
            self.guards += [self.places.rewritten(x, self._recalled) for x in guard]
        elif settings is None:
            f = f.args[1] if is_call(f, "return") and len(f.args) == 2 else f
            if any(
                _is_equation(x) and x.args[1] in left.args[1:]
                for x in f.walk()
                if x is not f and self._binds(f, x)
            ):
                self.fail(f, "this routine uses its argument as a local variable: rename one")
            f = self.make(f, "call", "if", *self.guards, f) if self.guards else f
            self.routine, self.guards = None, []
            self._equation(self.make(f, "relation", ("=",), left, f))
            self.stored.clear()
        for x in (x for x in settings or () if not self._is_setting(x)):
            name, value = x.args[1:3] if _is_equation(x) else (x, number(0))
            if name.op != "symbol" or name in left.args[1:] or len(x.args) > 3:
                self.fail(x, "a routine may only set local variables, and then give its value")
            self._store(name.args[0], self.places.rewritten(value, self._recalled))

    @staticmethod
    def _binds(f: Formula, equation: Formula) -> bool:
        return any(is_call(x, "sum", "prod") and equation in x.args[1:2] for x in f.walk())

    def _store(self, name: str, f: Formula) -> None:
        if len(list(islice(f.walk(), MAX_STORED + 1))) > MAX_STORED:
            self.fail(f, f"the value of {name} has more than the limit of {MAX_STORED} parts")
        self.stored[name] = f

    def _recalled(self, f: Formula) -> Formula | None:
        return self.stored.get(f.args[0]) if f.op == "symbol" else None

    def _threaded(self, f: Formula) -> bool:
        """Read ``Fibonacci[Range[0, 20]]``."""
        ranges = {x for x in f.walk() if x.op == "call" and x.args[0] == "Range"}
        if len(ranges) != 1 or "n" in f.symbols() or any(x.op == "list" for x in f.walk()):
            return False
        n, low = symbol("n"), range_of(next(iter(ranges)), self.places)[0]
        self._listing(self.places.rewritten(f, lambda x: n if x in ranges else None), n, low)
        return True

    def _equation(self, f: Formula) -> None:
        if self._power_series(f):
            return
        *lefts, right = f.args[1:]
        left = lefts[0]
        if len(lefts) == 1 and left.op == right.op == "list" and len(left.args) == len(right.args):
            for pair in zip(left.args, right.args):  # (a(0), b(0)) = (1, 1)
                self._equate(*pair)
            return
        right = self.places.rewritten(right, self._recalled) if self.stored else right
        if len(lefts) == 2 and left == lefts[1]:  # Mathematica's a[n_] := a[n] = ...
            lefts = [left]
        if len(lefts) == 1 and left.op == "symbol":
            if right.op == "arrow":
                left, right = (
                    self.make(left, "call", *left.args, *listed(right.args[0])),
                    right.args[1],
                )
                lefts, self.text.program = [left], True
                right = self._recursive(right, _OWN, left.args[0], 0)
            elif right.op in ("list", "bracket") or is_call(right, *EXPANSIONS) or _is_blank(right):
                return self._store(left.args[0], right)
            elif right.op == "call" and self._command(right):  # p := rectoproc(...)
                self.text.meanings.macros[left.args[0]] = ("n",), self._main_term(right)
                return
            elif truncated(right) == left:  # x = 'x + O('x^30)
                return
        opening = right.args[0] if right.op == "block" else right
        if (
            left.op == "call"
            and len(lefts) == 1
            and (is_call(opening, "my", "local") or _is_guard(opening))
        ):
            self.routine, self.text.meanings.system = left, "PARI"
            return self.read(right)
        while right.op == "block" and all(map(self._is_setting, right.args[:-1])):
            right = right.args[-1]
        if left.op == "call" and len(left.args) == 2 and left.args[1].op == "symbol":
            if self._series(right, left.args[1]):
                self.text.name = left.args[0]
                return
        self._emit(self.make(f, "relation", ("=",) * len(lefts), *lefts, right))

    def _recursive(self, f: Formula, words: tuple[str, ...], name: str, shift: int) -> Formula:
        """Put the name of the sequence for the words by which a program calls itself."""

        def change(x: Formula) -> Formula | None:
            if not is_call(x, *words) or len(x.args) != 2:
                return None
            index = self.make(x, "add", x.args[1], number(shift)) if shift else x.args[1]
            return self.make(x, "call", name, self._recursive(index, words, name, shift))

        return self.places.rewritten(f, change)

    def _is_setting(self, f: Formula) -> bool:
        settings = f.args[1:] if is_call(f, "my", "local") else [f]
        return all(_is_equation(x) and truncated(x.args[-1]) == x.args[1] for x in settings)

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
        elif name in _LOOPS or (name == "list" and len(args) == 2):
            self._loop(f, name, args)
        elif name == "clear" and f.args[0] == "Clear":
            pass
        elif (name, len(args)) in (("rest", 1), ("drop", 2)):
            self._dropped(f, args[0], self._integer(args[1]) if args[1:] else 1)
        elif name in ("join", "concat") and len(args) == 2:
            self._joined(f, listed(args[0]), args[1])
        elif name in ("my", "local", "with", "module", "block") and f.args[0] != "with":
            for part in args:
                self.read(part)
        elif (
            name in _WRAPPERS
            and args
            and args[0].op in ("call", "each", "bracket")
            and (len(args) == 1 or name != "flatten")
        ):
            self.read(args[0])
        else:
            return False
        if f.args[0][0].islower():
            meanings.system = meanings.system or SYSTEMS.get(name)
        return True

    def _dropped(self, f: Formula, whole: Formula, count: int) -> None:
        """Read a list without its first terms. The others keep their indices."""
        self.read(whole)
        if not self.text.kind or self.text.trimmed or count < 0:
            self.fail(f, f"{f.args[0]} is read only around coefficients: remove it, and give start")
        self.text.start = (self.text.start or 0) + count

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
        elif name == "for" and count == 3 and _is_equation(args[0]) and _is_equation(args[2]):
            self._filling(args[2], *args[0].args[1:3])
        elif name == "do" and count == 2 and _is_equation(args[0]):
            self._filling(args[0], *self._iterator(args[1]))
        elif name in ("array", "map", "list") and count in (2, 2 + (name == "array")):
            g, indices = args[::-1] if name == "list" else args[:2]
            low = [*args, number(1)][2] if name == "array" else range_of(indices, self.places)[0]
            if g.op not in ("symbol", "arrow"):
                self.fail(g, "expected a function of the index")
            n, body = g.args if g.op == "arrow" else (n, self.make(f, "call", g.args[0], n))
            self._listing(body, n, low)
        else:
            self.fail(f, f"this form of {f.args[0]} is not read: it must list terms by one index")

    def _filling(self, f: Formula, n: Formula, low: Formula) -> None:
        """Read a loop that assigns to the entries of a list."""
        left = f.args[1]
        if left.op != "call" or len(left.args) != 2 or len(f.args) != 3:
            self.fail(f, "this loop is not read: it must assign one term, as in a[n] = 2*a[n-1]")
        self.text.name = name = left.args[0]
        later = [x for x in f.args[2].walk() if x.op == "call" and x.args[0] == name]
        if any(self._shift(x, n) >= self._shift(left, n) for x in later):
            self.fail(f, "this loop changes a list, and is not read: give a recurrence")
        if name in self.stored and not _is_blank(self.stored[name]):
            self._values(listed(self.stored[name]), name, 1)
        self.stored.setdefault(name, symbol(name))
        self._emit(f)
        self.text.clauses.append(Clause(self.make(f, "relation", (">=",), n, low), 0, True))

    def _shift(self, term: Formula, n: Formula) -> int:
        index = self.text.meanings(term.args[1])
        return Evaluator(self.places, n.args[0]).shift(self.make(term, "term", term.args[0], index))

    def _listing(self, f: Formula, n: Formula, low: Formula) -> None:
        """Read the list of the values of ``f`` from ``n = low`` on."""
        text, first = self.text, self._integer(low)
        if f.op == "block" and f.args[:-1] == (Formula("call", ("decrement", n)),):
            f, first = f.args[-1], first - 1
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
        if is_call(f, "differenceroot"):
            self._command(f)
        elif not self._series(f, n):
            text.name = next(name for name in ("a", "u", "v", "u0") if name not in defined)
            text.variable = n.args[0]
            f = self._recursive(f, ("self",), text.name, first - 1)  # Magma counts from 1
            if is_call(f, "piecewise") and len(f.args) == 4 and f.args[2].args[1:] == (n,):
                values = listed(self.stored.get(f.args[2].args[0], f))  # n le 2 select I[n]
                if (
                    first == 1
                    and f.args[1].args == (("<=",), n, number(len(values)))
                    and values != [f]
                ):
                    self._values(values, text.name, 1)
                    f, text.program = f.args[3], True
            self._equate(self.make(f, "call", text.name, n), f)
