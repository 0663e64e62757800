"""Expressions of Sage and of SymPy, and polynomials, as the trees that the parser makes of text."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

from ..kernel.formulas import Formula, apply, number, symbol
from ..runtime.deadline import tick
from ..runtime.messages import brief
from ..runtime.sagemath import QQ
from .grammar.syntax import MAX_NESTING
from .numbers import read_number

from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.element import Expression

_SIGNS = {"eq": "=", "ne": "!=", "lt": "<", "le": "<=", "gt": ">", "ge": ">=", "==": "="}
_OPERATIONS = {"add_vararg": "add", "mul_vararg": "mul", "pow": "pow", "tuple": "list"}
_SYMPY = {"Add": "add", "Mul": "mul", "Pow": "pow", "And": "and", "Or": "or"}
_SYMPY |= {"Tuple": "list", "TupleArg": "list"}


@dataclass
class Indexed:
    """An expression together with the name of its index."""

    expression: Any
    variable: str


def is_sympy(x: Any) -> bool:
    """Say whether this is an object of SymPy, which is never imported here."""
    return any(str(kind.__module__).startswith("sympy.") for kind in type(x).__mro__)


def is_symbolic(x: Any) -> bool:
    """Say whether :func:`tree` gives more than a number or a rational function."""
    return isinstance(x, Expression) or is_sympy(x)


def is_function(x: Any) -> bool:
    """Say whether this is a polynomial or a rational function of Sage, and not a constant."""
    parts = [x.numerator(), x.denominator()] if isinstance(x, FractionFieldElement) else [x]
    return any(isinstance(p, (Polynomial, MPolynomial)) and not p.is_constant() for p in parts)


def unknown_functions(x: Any) -> set[str]:
    """Return the names that the user declared as functions."""
    if is_sympy(x):
        applied = [f for f in x.atoms(type(x).__mro__[-1]) if _is_undefined(f)]
        return {type(f).__name__ for f in applied}
    if not isinstance(x, Expression):
        return set()
    from sage.symbolic.function import SymbolicFunction

    own = {x.operator().name()} if isinstance(x.operator(), SymbolicFunction) else set()
    return own.union(*map(unknown_functions, x.operands()))


def _is_undefined(x: Any) -> bool:
    return "AppliedUndef" in {kind.__name__ for kind in type(x).__mro__}


def tree(x: Any, what: str, depth: int = 0) -> Formula:
    """Return the tree of an expression, a polynomial, a fraction or a number."""
    tick()
    if depth > MAX_NESTING:
        raise ValueError(f"{what} is nested more than {MAX_NESTING} deep")
    if isinstance(x, Formula):
        return x
    if is_sympy(x):
        return _sympy(x, what, depth + 1)
    if isinstance(x, Expression):
        return _sage(x, what, depth + 1)
    if isinstance(x, FractionFieldElement):
        top, bottom = (tree(p, what) for p in (x.numerator(), x.denominator()))
        return top if bottom == number(1) else apply("div", top, bottom)
    if isinstance(x, (Polynomial, MPolynomial)):
        names, summands = x.parent().variable_names(), []
        for powers, c in sorted(x.dict().items(), reverse=True):
            powers = [powers] if isinstance(x, Polynomial) else powers
            factors = [_power(symbol(name), int(k)) for name, k in zip(names, powers) if k]
            summands.append(_product([tree(c, what), *factors]))
        return apply("add", *summands) if len(summands) > 1 else [*summands, number(0)][0]
    return number(read_number(x, what))


def _power(base: Formula, k: Any) -> Formula:
    return base if k == 1 else apply("pow", base, number(k))


def _product(factors: list[Formula]) -> Formula:
    """Return a product, with negative powers as a denominator."""
    top, bottom = [], []
    for f in sorted(factors, key=lambda f: f.op != "number"):
        k = f.args[1].args[0] if f.op == "pow" and f.args[1].op == "number" else None
        if k is not None and k.parent() is QQ and k < 0:
            bottom.append(_power(f.args[0], -k))
        elif f != number(1):
            top.append(f)
    negative = len(top) > 1 and top[0] == number(-1)
    above, below = (
        apply("mul", *part) if len(part) > 1 else [*part, number(1)][0]
        for part in (top[negative:], bottom)
    )
    f = apply("div", above, below) if bottom else above
    return apply("neg", f) if negative else f


def _operation(op: str, parts: list[Formula]) -> Formula:
    if op in ("mul", "pow"):
        return _product(parts if op == "mul" else [apply(op, *parts)])
    return apply(op, *parts)


def _sage(x: Any, what: str, depth: int) -> Formula:
    head = x.operator()
    name = head.name() if hasattr(head, "name") else getattr(head, "__name__", "")
    if x.is_symbol():
        return symbol(str(x))
    if x.is_infinity():
        return symbol("oo") if x > 0 else apply("neg", symbol("oo"))
    special = x.is_relational() or name == "tuple" or x.variables() or unknown_functions(x)
    if head is None and str(x) == "pi":
        return symbol("pi")
    special = special or re.search(r"\b(?:pi|gamma)\b", str(x)) and name in ("gamma", *_OPERATIONS)
    if not special and not hasattr(head, "parameter_set"):
        return number(read_number(x, what))
    parts = [tree(part, what, depth) for part in x.operands()]
    if x.is_relational():
        return apply("relation", (_SIGNS[name],), *parts)
    if hasattr(head, "parameter_set"):
        f = apply("call", head.function().name(), *parts)
        for _ in head.parameter_set():
            f = apply("derivative", f)
        return f
    if name in _OPERATIONS:
        return _operation(_OPERATIONS[name], parts)
    if not name.isidentifier():
        raise ValueError(f"{what} has {brief(x)}, which is no known function")
    return apply("call", name, *parts)


def _sympy(x: Any, what: str, depth: int) -> Formula:
    name = type(x).__name__
    if name in ("Symbol", "Dummy", "Idx"):
        return symbol(str(x))
    if name in ("Infinity", "NegativeInfinity"):
        return symbol("oo") if x > 0 else apply("neg", symbol("oo"))
    if name in ("Pi", "Exp1", "GoldenRatio"):
        root = apply("add", number(1), apply("call", "sqrt", number(5)))
        return {"Pi": symbol("pi"), "Exp1": symbol("e")}.get(name, apply("div", root, number(2)))
    if getattr(x, "is_Rational", False) or getattr(x, "is_Float", False):
        return number(QQ((x.p, x.q)) if x.is_Rational else read_number(float(x), what))
    if name == "Poly":
        return tree(x.as_expr(), what, depth)
    if name == "Piecewise":
        flat = [y for pair in x.args for y in pair.args[::-1] if type(y).__name__ != "BooleanTrue"]
        return apply("call", "piecewise", *(tree(y, what, depth) for y in flat))
    if name == "Indexed":
        return apply("call", str(x.base), *(tree(y, what, depth) for y in x.indices))
    if not getattr(x, "args", None):
        raise ValueError(f"{what} has {brief(x)}, which is not a real algebraic number")
    parts = [tree(part, what, depth) for part in x.args]
    if getattr(x, "is_Relational", False):
        return apply("relation", (_SIGNS.get(x.rel_op, x.rel_op),), *parts)
    return _operation(_SYMPY[name], parts) if name in _SYMPY else apply("call", name, *parts)
