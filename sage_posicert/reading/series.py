"""Clauses that define a generating function."""

from __future__ import annotations

from math import prod
from typing import Any

from ..kernel.definitions import Definition, Equation, Value
from ..kernel.formulas import BINDERS, Formula, apply, number, symbol
from ..runtime.sagemath import QQ, ZZ
from .grammar.clauses import Text
from .grammar.forms import Evaluator, is_constant
from .grammar.meanings import is_call, plain
from .grammar.places import Places
from .grammar.vocabulary import function_named
from .written import Written, renamed

from sage.rings.laurent_series_ring import LaurentSeriesRing

VARIABLES = ("x", "z", "t", "q", "s", "w", "y", "u")
_PRECISION = 64  # of the expansion that finds the first term


def _stripped(f: Formula) -> tuple[Formula, int]:
    """Return what stands under the primes, and their number."""
    order = 0
    while f.op == "derivative":
        f, order = f.args[0], order + 1
    return f, order


def _is_name(f: Formula) -> bool:
    """Say whether this is ``A`` or ``A(x)``."""
    applied = f.op == "call" and len(f.args) == 2 and f.args[1].op == "symbol"
    return f.op == "symbol" or (applied and not function_named(f.args[0]))


def _is_value(f: Formula) -> bool:
    left = _stripped(f.args[1])[0]
    return left.op == "call" and len(left.args) == 2 and left.args[1].op == "number"


def _mentions(f: Formula, name: str) -> bool:
    return any(x.op in ("call", "symbol") and x.args[0] == name for x in f.walk())


def read_series(text: Text) -> Written:
    """Return the definition in a text whose ``kind`` is that of a series."""
    meanings, places = text.meanings, text.meanings.places
    meanings.series = True
    bare: list[Formula] = []
    equations: list[Formula] = []
    values: list[Formula] = []
    for clause in text.clauses:
        f = clause.formula
        if clause.conditional or (f.op == "relation" and set(f.args[0]) != {"="}):
            places.fail(
                f, "a generating function takes no condition: use start for the first index"
            )
        (bare if f.op != "relation" else values if _is_value(f) else equations).append(f)
    name = text.name if not bare else None
    if len(bare) + len(equations) > 1 and bare and _is_name(bare[0]):
        if _mentions([*bare[1:], *equations][0], bare[0].args[0]) or len(bare) > 1:
            name = bare.pop(0).args[0]
    if len(bare) > 1 or not (bare or equations):
        places.fail([*bare, symbol("x")][len(bare) > 1], "expected one generating function")
    sides: list[Any] = [None, bare[0]] if bare else list(equations.pop(0).args[1:])
    if len(sides) > 2:
        places.fail(sides[2], "this is a second formula for the series: keep one")
    for f in equations:
        left, right = f.args[1], f.args[-1]
        if len(f.args) > 3 or not _is_name(left) or _mentions(right, left.args[0]):
            places.fail(f, "only one equation may be implicit: eliminate the other function")
        if left.args[0] == name or (sides[0] and _is_name(sides[0]) and sides[0] == left):
            places.fail(f, "this is a second formula for the series: keep one")
        meanings.macros[left.args[0]] = [x.args[0] for x in left.args[1:]], right
    if sides[0] is None or _is_name(sides[0]):
        sides, values = _reverted(sides, values)
    left, right = sides[0] and plain(meanings(sides[0]), places), plain(meanings(sides[1]), places)
    return _definition(text, name, left, right, values)


def _reverted(sides: list[Any], values: list[Formula]) -> tuple[list[Any], list[Formula]]:
    """Read the reversion of `f`, or that over `x`, as the equation `f(A) = x` or `f(xA) = x`."""
    f = sides[1]
    if len(names := f.symbols()) != 1:
        return sides, values
    x = symbol(min(names))
    over = f.op == "div" and f.args[1] == x
    times = f.op == "mul" and len(f.args) == 2 and f.args[0] == apply("div", number(1), x)
    f = f.args[0] if over else f.args[1] if times else f
    if not is_call(f, "serreverse", "inverseseries") or len(f.args) != 2:
        return sides, values
    name, inner = sides[0].args[0] if sides[0] else "A", f.args[1]
    inner = inner.args[1] if is_call(inner, "series") else inner
    unknown = apply("call", name, x)
    if over or times:
        return [inner.substituted({x.args[0]: apply("mul", x, unknown)}), x], values
    zero = apply("relation", ("=",), apply("call", name, number(0)), number(0))
    return [inner.substituted({x.args[0]: unknown}), x], [zero, *values]


def _definition(
    text: Text, name: str | None, left: Formula | None, right: Formula, values: list[Formula]
) -> Written:
    places = text.meanings.places
    whole = apply("add", *filter(None, (left, right)))
    terms = [f for f in whole.walk() if f.op == "term"]
    symbols = whole.symbols() - {f.args[0] for f in terms} - {name}
    if left is not None:
        primed = [_stripped(f)[0] for f in whole.walk() if f.op == "derivative"]
        named = [f.args[0] for f in (*terms, *primed, left) if f.op in ("term", "symbol")]
        others = sorted(s for s in symbols if s[0].isupper() or s in "yfg")
        name = name or next(iter([*named, *others]), None)
        if name is None:
            places.fail(whole.args[0], "this equation has no unknown series such as A(x)")
    inside = {s for f in terms for s in f.args[1].symbols()}
    variable = next((v for v in (*VARIABLES, *inside) if v in (inside or symbols - {name})), "x")
    x = symbol(variable)
    for f in terms:
        if f.args[0] != name or left is None:
            places.fail(f, f"{f.args[0]} is no known function: say what it is, after 'where'")
        if f.args[1] != x:
            places.fail(
                f,
                f"{name} is taken at another point than {variable}: a functional equation is "
                "outside what can be derived, as its solution is seldom P-finite",
            )
    for f in whole.walk():
        if f.op == "symbol" and f.args[0] in symbols - {variable, name}:
            places.fail(f, f"{f.args[0]} is a free parameter: substitute a number for it")
        if f.op in BINDERS and variable in f.parts[0].symbols() | f.parts[1].symbols():
            places.fail(f, "the bounds of a sum cannot hold the variable of the series")
    own = "a" if name in (None, "A") else str(name)
    unknown = apply("term", own, x)
    left, right = (
        renamed(f.substituted({name: unknown}), name, own) if name else f
        for f in (left or unknown, right)
    )
    first = [v for f in values for v in _values(text, f, name or "A", own)]
    start = text.start
    if text.trimmed:
        start = _valuation(right, variable)
        start = 0 if text.zeros == start else start
        if text.zeros and start:
            raise ValueError(
                f"the series starts at {variable}^{start}: put as many zeros before it"
            )
    equation = Equation(left, right)
    return Written(
        Definition(str(text.kind), own, variable, (equation,), tuple(first)), places, start
    )


def _values(text: Text, f: Formula, name: str, own: str) -> list[Value]:
    """Read ``a(1) = 2`` or ``A'(0) = 2`` as terms."""
    meanings, found = text.meanings, []
    x = meanings.evaluator.number(meanings(f.args[-1]), "an initial value")
    for side in f.args[1:-1]:
        call, order = _stripped(side)
        if call.op != "call" or call.args[0] not in (name, name.lower(), own, "a"):
            meanings.places.fail(side, f"expected a first term such as {own}(0) = 1")
        index = meanings.evaluator.integer(meanings(call.args[-1]), "the index")
        if index and (order or (call.args[0] == name and (name != own or not text.labelled))):
            meanings.places.fail(side, f"{name} can be given only at 0, as {name}(0) or {name}'(0)")
        scale = ZZ(order).factorial() if text.kind == "ordinary" else 1
        found.append(Value(own, index + order, number(x / scale)))
    return found


def _valuation(f: Formula, variable: str) -> int:
    """Return the first exponent, at which PARI's ``Vec`` begins."""
    x = LaurentSeriesRing(QQ, "x", default_prec=_PRECISION).gen()

    def series(f: Formula) -> Any:
        if is_constant(f) and f.op != "list":
            return x.parent()(Evaluator(Places(), variable).number(f))
        if f.op == "symbol":
            return x
        first, *rest = map(series, f.args)
        if f.op == "pow":
            k: Any = QQ(rest[0][0]) if rest[0].is_monomial() or rest[0].degree() == 0 else None
            root = first if k in ZZ else first.power_series().nth_root(k.denominator(), _PRECISION)
            return x.parent()(root).add_bigoh(_PRECISION) ** k.numerator()
        if f.op in ("exp", "log"):
            return x.parent()(getattr(first.power_series(), f.op)(_PRECISION))
        operations = {"neg": lambda: -first, "div": lambda: first / rest[0]}
        operations |= {"add": lambda: sum(rest, first), "mul": lambda: prod(rest, start=first)}
        return operations[f.op]()

    try:
        return int(series(f).exponents()[0])
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
        raise ValueError(
            "Vec drops leading zeros, and the first term of this series was not found: write "
            "'G.f.: ...' instead"
        ) from None
