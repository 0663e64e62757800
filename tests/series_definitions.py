"""Definitions of series from Python's syntax, for tests that must not depend on the reader."""

import ast

from sage_posicert.kernel.definitions import Definition, Equation, Value
from sage_posicert.kernel.formulas import apply, number, symbol, term_at
from sage_posicert.runtime.sagemath import QQ

OPERATIONS = {ast.Add: "add", ast.Mult: "mul", ast.Div: "div", ast.Pow: "pow"}
NAMES = {"D": "derivative", "F": "hypergeometric"}


def converted(e):
    if isinstance(e, ast.Constant):
        return number(e.value)
    if isinstance(e, ast.Name):
        return term_at("a", "x") if e.id == "A" else symbol(e.id)
    if isinstance(e, ast.UnaryOp):
        return apply("neg", converted(e.operand))
    if isinstance(e, ast.List):
        return apply("list", *map(converted, e.elts))
    if isinstance(e, ast.BinOp):
        left, right = converted(e.left), converted(e.right)
        if isinstance(e.op, ast.Sub):
            return apply("add", left, apply("neg", right))
        return apply(OPERATIONS[type(e.op)], left, right)
    name, arguments = e.func.id, [converted(x) for x in e.args]
    if name == "sqrt":
        return apply("pow", *arguments, number(QQ((1, 2))))
    if name == "A":
        return apply("term", "a", *arguments)
    if name in ("sum", "product"):
        return apply(name, e.args[0].id, *arguments[1:])
    return apply(NAMES.get(name, name), *arguments)


def series(text, *values):
    """Read ``formula`` or ``left = right`` in x and A, with D for d/dx; ``E:`` is exponential."""
    label, _, text = text.rpartition(":")
    sides = text.replace("^", "**").split("=")
    left, right = (converted(ast.parse(x.strip(), mode="eval").body) for x in ["A", *sides][-2:])
    values = tuple(Value("a", n, number(QQ(x))) for n, x in enumerate(values) if x is not None)
    kind = "exponential" if label else "ordinary"
    return Definition(kind, "a", "x", (Equation(left, right),), values)
