"""What names mean: a parsed formula becomes one in the operations of the kernel alone."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from copy import copy
from typing import Any

from ...kernel.formulas import BINDERS, Formula, number
from ...runtime.deadline import tick
from ...runtime.sagemath import QQ, ZZ
from .bounds import DOTS
from .forms import Evaluator, is_constant
from .identities import natural_bounds, terminating_sum, without_gammas
from .parity import merged, parity_in
from .places import Places
from .syntax import Parser
from .tokens import tokenize
from .vocabulary import GOLDEN, INFINITY, OUTSIDE, TRANSCENDENTAL, function_named

MAX_NODES = 10**6  # after the user's own functions are expanded
FAMILIES = {  # the orthogonal polynomials, with the numbers of their parameters
    "legendre": (0,),
    "chebyshev_t": (0,),
    "chebyshev_u": (0,),
    "hermite": (0,),
    "laguerre": (0, 1),
    "gegenbauer": (1,),
    "jacobi": (2,),
}
_KERNEL = {
    **dict.fromkeys("factorial floor fibonacci lucas catalan harmonic exp log".split(), 1),
    **dict.fromkeys("binomial pochhammer mod pow".split(), 2),
}
# Other functions of x and y, in terms of those.
_RULES = {
    ("sqrt", 1): "x^(1/2)",
    ("cbrt", 1): "x^(1/3)",
    ("root", 2): "x^(1/y)",
    ("abs", 1): "(x^2)^(1/2)",
    ("same", 1): "x",
    ("gamma", 1): "(x - 1)!",
    ("ceiling", 1): "-floor(-x)",
    ("quotient", 2): "floor(x/y)",
    ("central_binomial", 1): "(2*x)!/x!^2",
    ("odd_factorial", 1): "(2*x)!/(2^x*x!)",
    ("falling", 2): "binomial(x, y)*y!",
    ("subfactorial", 1): "x!*Sum_{j=0..x} (-1)^j/j!",
    ("harmonic", 2): "Sum_{j=1..x} 1/j^y",
    ("sinh", 1): "(exp(x) - exp(-x))/2",
    ("cosh", 1): "(exp(x) + exp(-x))/2",
    ("atanh", 1): "log((1 + x)/(1 - x))/2",
    ("asinh", 1): "log(x + sqrt(1 + x^2))",
    ("sin", 1): "x*hypergeom([], [3/2], -x^2/4)",
    ("cos", 1): "hypergeom([], [1/2], -x^2/4)",
    ("atan", 1): "x*hypergeom([1/2, 1], [3/2], -x^2)",
    ("asin", 1): "x*hypergeom([1/2, 1/2], [3/2], x^2)",
    ("bessel_i", 2): "(y/2)^x/x!*hypergeom([], [x + 1], y^2/4)",
    ("bessel_j", 2): "(y/2)^x/x!*hypergeom([], [x + 1], -y^2/4)",
}
_ANALYTIC = set("exp log sinh cosh atanh asinh sin cos atan asin bessel_i bessel_j".split())
_LOGIC = ("relation", "and", "or", "if")


def listed(f: Formula) -> list[Formula]:
    """Return the entries of a list. Brackets around one entry may have been read as a group."""
    return list(f.args) if f.op in ("list", "bracket") else [f]


def is_call(f: Formula, *names: str) -> bool:
    """Say whether this is a call of one of the functions, whose names are in lower case."""
    return f.op == "call" and f.args[0].lower() in names


def range_of(f: Formula, places: Places) -> tuple[Formula, Formula]:
    """Return the two ends of ``a..b``, ``[a..b]``, ``range(a, b + 1)`` or ``Range[a, b]``."""
    f = f.args[0] if f.op == "bracket" else f
    if f.op == "range":
        return f.args[0], f.args[1]
    if not is_call(f, "range", "srange", "xrange") or len(f.args) not in (2, 3):
        places.fail(f, "give a range with steps of 1, such as 0..n")
    name, *ends = f.args
    low = ends[0] if len(ends) == 2 else places.at(f, "number", QQ(int(name == "Range")))
    less = places.at(f, "add", ends[-1], places.at(f, "number", QQ(-1)))
    return low, ends[-1] if name == "Range" else less


class Meanings:
    """
    Gives the formulas of one input their meaning. The ``sequences`` hide functions of their names.

    ``system`` is the one whose syntax was met, and ``signed_sums`` says that it gives a sum with
    reversed bounds another value than 0. Conditions and ``if`` stay, for ``conditions.py``.
    """

    def __init__(self, places: Places, sequences: Collection[str] = ()) -> None:
        self.places, self.sequences = places, set(sequences)
        self.evaluator = Evaluator(places)
        self.macros: dict[str, tuple[Sequence[str], Formula]] = {}  # constants have no arguments
        self.families: dict[tuple[str, tuple[Formula, ...]], str] = {}
        self.series = self.signed_sums = self.natural_index = False
        self.system: str | None = None
        self.index: str | None = None  # even if it is e
        self._bound: list[str] = []
        self._expanding: list[str] = []
        self._nodes = 0

    def copy(self) -> Meanings:
        """Return one that knows the same, and learns on its own."""
        other = copy(self)
        other.sequences, other.macros = set(self.sequences), dict(self.macros)
        return other

    def __call__(self, f: Formula) -> Formula:
        """Return the meaning of a formula, with its irrational constants as numbers."""
        self._nodes += 1
        if self._nodes % 256 == 0:
            tick()
        if self._nodes > MAX_NODES + len(self.places.text):
            self.places.fail(f, f"the formula has more than the limit of {MAX_NODES} parts")
        if f.op == "number":
            return f
        if f.op == "symbol":
            return self._symbol(f)
        if f.op == "call":
            return self._call(f, f.args[0], list(f.args[1:]))
        if f.op in BINDERS:
            return self._binder(f, f.op, *f.args)
        if f.op == "bracket":
            return self._bracket(f)
        if f.op == "part" and len(f.args) == 2 and f.args[0].op == "list":
            return self._entry(f, *f.args)
        if f.op == "dots":
            self.places.fail(f, DOTS)
        if f.op == "hypergeometric":
            return self._hypergeometric(f, list(f.args))
        if f.op in ("mul", "div") and (plainer := without_gammas(f, self)):
            return self(plainer)
        if f.op == "pow" and self.series and f.args[0].args in (("e",), ("E",)):
            return self.places.at(f, "exp", self(f.args[1]))
        if f.op in ("add", "neg", "mul") and self.system and any(map(self._delta, f.args)):
            return self(self.places.at(f, f.op, *(self._delta(x) or x for x in f.args)))
        if f.op in ("list", "range", "arrow", "each", "block", "part"):
            self.places.fail(
                f, "expected a formula here, and not a list, a matrix, a range or a program"
            )
        return self._folded(f, f.op, *(self(x) if isinstance(x, Formula) else x for x in f.args))

    def _folded(self, where: Formula, op: str, *args: Any) -> Formula:
        f = self.places.at(where, op, *args)
        values = [x.args[0] for x in f.parts if x.op == "number"]
        literal = len(values) == len(args) and op in ("neg", "div")
        root = op == "pow" and is_constant(f) and self.evaluator.number(args[1]) not in ZZ
        irrational = any(x.parent() is not QQ for x in values) and op not in _LOGIC
        if literal or root or (irrational and op != "exp" and is_constant(f)):
            return self.places.at(where, "number", self.evaluator.number(f))
        return f

    def _symbol(self, f: Formula) -> Formula:
        name = f.args[0]
        if name in self._bound or name == self.index:
            return f
        if name in self.macros and not self.macros[name][0]:
            return self._expanded(f, name, [])
        if name in GOLDEN:
            return self(Parser(Places(), tokenize("(1 + sqrt(5))/2")).expression())
        if name in TRANSCENDENTAL:
            self.places.fail(f, f"{name} is transcendental, and the numbers must be algebraic")
        if name == "I":
            self.places.fail(f, "I is imaginary, and the numbers must be real")
        if name in INFINITY:
            self.places.fail(
                f, "an infinite sum or product is outside what can be derived: give its bounds"
            )
        return f

    def _expanded(self, f: Formula, name: str, arguments: list[Formula]) -> Formula:
        names, body = self.macros[name]
        if name in self._expanding or len(self._expanding) > 8:
            self.places.fail(f, f"{name} is defined by itself, or by too many other functions")
        if len(names) != len(arguments):
            self.places.fail(f, f"{name} was defined with {len(names)} arguments")
        if body.op == "call" and function_named(body.args[0]) in FAMILIES:
            return self(body.substituted(dict(zip(names, arguments))))
        outer, self._bound = self._bound, list(names)
        self._expanding.append(name)
        body = self(body)
        self._expanding.pop()
        self._bound = outer
        return self._filled(f, body, dict(zip(names, map(self, arguments)))) if names else body

    def _filled(self, where: Formula, body: Formula, values: dict[str, Formula]) -> Formula:
        f = body.substituted(values)
        return self(self.places.at(where, f.op, *f.args))

    def _bracket(self, f: Formula) -> Formula:
        if delta := self._delta(f.args[0]):
            return delta
        inside = self(f.args[0])
        fractions = (
            x.op == "div" or x.op == "number" and x.args[0] not in ZZ for x in inside.walk()
        )
        if any(fractions) and not inside.sequences() and not self.series:
            self.places.fail(f, "[x] may mean the floor of x, or x itself: write floor(x) or (x)")
        if inside.op in _LOGIC:
            self.places.fail(
                f,
                "only an Iverson bracket such as [n = 0] is read: give the first values separately",
            )
        return inside

    def _entry(self, f: Formula, entries: Formula, index: Formula) -> Formula:
        """Read ``[0, 1][n + 1]`` as cases."""
        if re.search(r"\b(?:def|lambda|range)\b", self.places.text) or not entries.args:
            self.places.fail(f, "lists are counted from 0 or from 1: give the values as a(0) = 1")
        at = (
            self.places.at(f, "relation", ("=",), index, number(k + 1))
            for k in range(len(entries.args))
        )
        return self.places.at(f, "if", *(self(x) for pair in zip(at, entries.args) for x in pair))

    def _delta(self, f: Formula) -> Formula | None:
        """Return the formula that is 1 where ``n = 2`` holds, and 0 at other integers."""
        if f.op != "relation" or f.args[0] != ("=",) or self.series:
            return None
        n, k = f.args[1:]
        if n.op != "symbol" or k.op != "number" or k.args[0] not in ZZ:
            return None
        difference = self.places.at(f, "add", n, number(-k.args[0])) if k.args[0] else n
        return self.places.at(f, "binomial", number(0), self(difference))

    def _boole(self, f: Formula, args: list[Formula]) -> Formula:
        return self._bracket(
            self.places.at(
                f, "bracket", self.places.at(f, "and", *args) if len(args) != 1 else args[0]
            )
        )

    def _call(self, f: Formula, name: str, args: list[Formula]) -> Formula:
        fail, count = self.places.fail, len(args)
        if name in self.macros:
            return self._expanded(f, name, args)
        function = None if name in self.sequences else function_named(name)
        if name == "C" and count == 2 and name not in self.sequences:
            function = "binomial"
        if shape := re.fullmatch(r"(\d)F(\d)", name):
            return self._hypergeometric(f, self._split(f, args, int(shape[1]), int(shape[2])))
        if name == "D" and count == 2 and self.series:
            function = "derivative"
        if function is None:
            return self._unknown(f, name, args)
        if function in _ANALYTIC and not self.series:
            fail(
                f, f"{name} is not a rational function or a closed form, and needs a series (G.f.)"
            )
        if function in FAMILIES:
            return self._family(f, function, args)
        if function in BINDERS:
            return self._called_binder(f, function, args)
        if _KERNEL.get(function) == count:
            return self._folded(f, function, *map(self, args))
        if (function, count) in _RULES:
            body = Parser(Places(), tokenize(_RULES[function, count])).expression()
            inner = Meanings(Places())
            inner.series = True
            return self._filled(f, inner(body), dict(zip("xy", map(self, args))))
        if not hasattr(self, f"_{function}"):
            fail(f, f"{name} is not read with {count} argument{'s' * (count != 1)}")
        result: Formula = getattr(self, f"_{function}")(f, args)
        return result

    def _unknown(self, f: Formula, name: str, args: list[Formula]) -> Formula:
        if name not in self.sequences and name.lower() in OUTSIDE:
            self.places.fail(f, f"{name} is outside what can be derived: {OUTSIDE[name.lower()]}")
        if len(args) != 1:
            self.places.fail(
                f,
                f"{name} has {len(args)} arguments, but it is no known function, and a sequence "
                "has one index",
            )
        return self.places.at(f, "term", name, self(args[0]))

    def _binder(self, f: Formula, op: str, k: str, *parts: Formula) -> Formula:
        endless = op == "sum" and parts[1].op == "symbol" and parts[1].args[0] in INFINITY
        self._bound.append(k)
        body = self(parts[2])
        self._bound.pop()
        if endless and not self.series and (ends := natural_bounds(k, body, self.places)):
            whole = parts[0].op == "neg" and parts[0].symbols() <= INFINITY and parts[0].symbols()
            parts, self.natural_index = (ends[0] if whole else parts[0], ends[1]), True
        if parts[1].op == "bracket":  # with the floor or without, the integers are the same
            parts = parts[0], self.places.at(parts[1], "floor", *parts[1].args)
        low, high = map(self, parts[:2])
        return self.places.at(f, op, k, low, high, body)

    def _called_binder(self, f: Formula, op: str, args: list[Formula]) -> Formula:
        """Read a sum or a product in the syntax of a system."""
        first, last = (args[0], args[-1]) if args else (f, f)
        first = first.args[0] if first.op == "bracket" else first
        ends: Sequence[Formula] = ()
        if len(args) == 1 and first.op == "each":  # Python, Magma
            body, index = first.args[0], Formula("symbol", (first.args[1],))
            ends = range_of(first.args[2], self.places)
        elif len(args) == 2 and last.op == "relation" and last.args[0] == ("=",):
            body, index, ends = first, last.args[1], range_of(last.args[2], self.places)
            self.system = self.system or "Maple"
            self.signed_sums |= f.args[0].lower() in BINDERS
        elif len(args) == 2 and first.op == "relation" and first.args[0] == ("=",):
            body, index, ends = last, first.args[1], range_of(first.args[2], self.places)
        elif len(args) == 2 and last.op == "arrow":  # GAP
            (index, body), ends = last.args, range_of(first, self.places)
        elif len(args) == 3 and first.op == "relation" and first.args[0] == ("=",):
            body, index, ends = last, first.args[1], (first.args[2], args[1])
            self.system = self.system or "PARI"
        elif len(args) == 2 and last.op == "list" and len(last.args) in (2, 3):
            body, (index, *ends) = first, last.args
            ends = [Formula("number", (QQ.one(),)), *ends][-2:]
            self.signed_sums |= self.system != "Mathematica"  # SymPy
        elif len(args) == 4 and args[1].op == "symbol":  # Sage, Maxima
            body, index, *ends = args
            self.signed_sums = True
        elif len(args) > 2 and all(x.op == "list" for x in args[1:]):
            self.places.fail(f, f"a double {op} is outside what can be derived: it has two indices")
        if not ends or index.op != "symbol":
            self.places.fail(f, f"a {op} needs an index, two bounds and steps of 1")
        return self._binder(f, op, index.args[0], *ends, body)

    def _if(self, f: Formula, args: list[Formula]) -> Formula:
        if len(args) < 3 or len(args) % 2 == 0:
            self.places.fail(f, "an 'if' needs a condition and a value for either case")
        if f.args[0] == "if":
            self.system = self.system or "PARI or Maple"
        return self._piecewise(f, args)

    def _piecewise(self, f: Formula, args: list[Formula]) -> Formula:
        if args and args[0].op == "list":  # Mathematica's pairs, with the value first
            pairs = args[0].args if args[0].args[0].op == "list" else args[:1]
            rest = args[1:] or [Formula("number", (QQ.zero(),))]
            args = [x for pair in pairs for x in listed(pair)[::-1]] + rest
        cases = [
            x if i % 2 == 0 and i + 1 < len(args) and parity_in(x) else self(x)
            for i, x in enumerate(args)
        ]
        return (cases and merged(f, cases, self.places)) or self.places.at(f, "if", *cases)

    def _truncated(self, f: Formula, args: list[Formula]) -> Formula:
        """Read Maple's quotient, which rounds towards 0."""
        ops = {x.op for argument in args for x in argument.walk()}
        if len(args) != 2 or self._bound or ops - {"number", "symbol", "add", "mul", "pow"}:
            self.places.fail(f, "iquo differs from the floor below 0: write floor(x/y)")
        self.natural_index = True
        return self._call(f, "quotient", args)

    def _which(self, f: Formula, args: list[Formula]) -> Formula:
        if not args or len(args) % 2:
            self.places.fail(f, "Which takes pairs of a condition and a value")
        return self._piecewise(f, [*args[:-2], args[-1]] if args[-2].args == ("True",) else args)

    def _switch(self, f: Formula, args: list[Formula]) -> Formula:
        pairs = []
        for form, value in zip(args[1::2], args[2::2]):
            equation = self.places.at(form, "relation", ("=",), args[0], form)
            pairs += [Formula("symbol", ("True",)) if form.args == ("_",) else equation, value]
        return self._which(f, pairs)

    def _double_factorial(self, f: Formula, args: list[Formula]) -> Formula:
        if len(args) != 1:
            self.places.fail(f, "a double factorial has one argument")
        m, odd, even = self(args[0]), "(2*y)!/(2^y*y!)", "2^y*y!"
        rule = f"(x mod 2)*{odd} + (1 - (x mod 2))*{even}".replace("y", "floor((x + 1)/2)")
        line = Evaluator(self.places, min(m.symbols(), default=None)).affine(m)
        if line and line[0] / 2 in ZZ and line[1] in ZZ:
            rule = odd.replace("y", "((x + 1)/2)") if line[1] % 2 else even.replace("y", "(x/2)")
        body = Meanings(Places())(Parser(Places(), tokenize(rule)).expression())
        return self._filled(f, body, {"x": m})

    def _multinomial(self, f: Formula, args: list[Formula]) -> Formula:
        if self.system != "Mathematica" or not args:
            self.places.fail(f, "systems differ on multinomial: write it with factorials")
        make = self.places.at
        bottom = make(f, "mul", *(make(f, "factorial", x) for x in args))
        return self(make(f, "div", make(f, "factorial", make(f, "add", *args)), bottom))

    def _derivative(self, f: Formula, args: list[Formula]) -> Formula:
        """Read ``diff(f, x, x)``, ``diff(f, x, 2)``, ``diff(f, x$2)`` or ``D[f, {x, 2}]``."""
        if not self.series or not args:
            self.places.fail(f, "a derivative can stand only in an equation for a series")
        steps = [y for x in args[1:] for y in listed(x)]
        if len({x for x in steps if x.op == "symbol"}) > 1:
            self.places.fail(f, "a series has one variable")
        order = sum(
            1 if x.op == "symbol" else self.evaluator.integer(self(x), "the order", 50) - 1
            for x in steps
        )
        result = self(args[0])
        if (
            steps
            and not set(steps[0].args) <= result.symbols() | set(self._bound)
            and result.symbols()
        ):
            self.places.fail(f, "this derivative is not in the variable of the series")
        for _ in range(order if steps else 1):
            result = self.places.at(f, "derivative", result)
        return result

    def _split(self, f: Formula, args: list[Formula], p: int, q: int) -> list[Formula]:
        """Return the two lists and the argument of ``2F1(a, b; c; x)``."""
        flat = [z for x in args for y in (x.args if x.op == "block" else [x]) for z in listed(y)]
        if len(flat) != p + q + 1:
            self.places.fail(f, f"{p}F{q} has {p + q + 1} arguments")
        return [Formula("list", tuple(flat[:p])), Formula("list", tuple(flat[p:-1])), flat[-1]]

    def _hypergeometric(self, f: Formula, args: list[Formula]) -> Formula:
        make = self.places.at
        if len(args) != 3:
            self.places.fail(f, "write a hypergeometric series as hypergeom([a, b], [c], x)")
        upper, lower = ([self(x) for x in listed(part)] for part in args[:2])
        x = self(args[2])
        if self.series:
            return make(f, "hypergeometric", make(f, "list", *upper), make(f, "list", *lower), x)
        self.natural_index = True
        return terminating_sum(f, upper, lower, x, self.places)

    def _family(self, f: Formula, family: str, args: list[Formula]) -> Formula:
        if len(args) - 2 not in FAMILIES[family]:
            self.places.fail(f, f"{f.args[0]} takes {FAMILIES[family][-1] + 2} arguments")
        index, *rest = map(self, args)
        key = family, tuple(rest)
        if key not in self.families:
            stem = family.title().replace("_", "")
            others = sum(name == family for name, _ in self.families)
            self.families[key] = stem + (str(others + 1) if others else "")
        return self.places.at(f, "term", self.families[key], index)


def plain(f: Formula, places: Places) -> Formula:
    """Return the formula, unless a condition is left in it."""
    for part in f.walk():
        if part.op in _LOGIC:
            places.fail(
                part,
                "a condition inside a formula is not read: only the first terms may be cases, and "
                "parity is written (-1)^n or (n mod 2)",
            )
    return f
