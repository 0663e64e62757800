"""Sequences of polynomials, and the recurrences of the classical ones, normalized as in Sage."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from ..kernel.definitions import Definition, Equation, Value
from ..kernel.formulas import Formula, number, symbol
from .grammar.clauses import Text
from .grammar.expressions import parse_expression
from .written import renamed

# The two sides of the recurrence, and P(1); always P(0) = 1. The key counts the parameters a and b.
_RECURRENCES = {
    ("legendre", 0): ("n*P(n)", "(2*n-1)*x*P(n-1) - (n-1)*P(n-2)", "x"),
    ("chebyshev_t", 0): ("P(n)", "2*x*P(n-1) - P(n-2)", "x"),
    ("chebyshev_u", 0): ("P(n)", "2*x*P(n-1) - P(n-2)", "2*x"),
    ("hermite", 0): ("P(n)", "2*x*P(n-1) - 2*(n-1)*P(n-2)", "2*x"),
    ("laguerre", 0): ("n*P(n)", "(2*n-1-x)*P(n-1) - (n-1)*P(n-2)", "1-x"),
    ("laguerre", 1): ("n*P(n)", "(2*n-1+a-x)*P(n-1) - (n-1+a)*P(n-2)", "1+a-x"),
    ("gegenbauer", 1): ("n*P(n)", "2*(n-1+a)*x*P(n-1) - (n-2+2*a)*P(n-2)", "2*a*x"),
    ("jacobi", 2): (
        "2*n*(n+a+b)*(2*n-2+a+b)*P(n)",
        "(2*n-1+a+b)*((2*n+a+b)*(2*n-2+a+b)*x + a^2 - b^2)*P(n-1)"
        " - 2*(n-1+a)*(n-1+b)*(2*n+a+b)*P(n-2)",
        "((a+b+2)*x + a - b)/2",
    ),
}


def family(kind: str, arguments: Sequence[Formula], name: str, variable: str) -> Definition:
    """Return the polynomials at the last of the ``arguments``; the others are their parameters."""
    if any(variable in x.symbols() or x.sequences() for x in arguments):
        raise ValueError(f"only the degree of {name} may depend on {variable}")
    values = {**dict(zip("ab", arguments[:-1])), "x": arguments[-1], "n": symbol(variable)}
    left, right, second = (
        renamed(parse_expression(text)[0], "P", name).substituted(values)
        for text in _RECURRENCES[kind, len(arguments) - 1]
    )
    first = Value(name, 0, number(1)), Value(name, 1, second)
    return Definition("recurrence", name, variable, (Equation(left, right, 2),), first)


def drop_parameter(text: Text, names: Collection[str]) -> set[str]:
    """Read ``P(n, x)`` and ``P_n(x)`` as ``P(n)`` for the sequences named. Return those ``x``."""
    places, found = text.meanings.places, set()

    def change(f: Formula) -> Formula | None:
        if f.op != "call" or f.args[0] not in names or len(f.args) != 3:
            return None
        name, index, x = f.args
        if x.op != "symbol" or x.args[0] in index.symbols():
            places.fail(f, f"{name} can be taken only at the parameter itself, as in {name}(n, x)")
        found.add(x.args[0])
        return places.at(f, "call", name, index)

    for clause in text.clauses:
        clause.formula = places.rewritten(clause.formula, change)
    return found
