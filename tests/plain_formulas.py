"""Formulas and definitions from Python's syntax, so that tests of them do not rest on a reader."""

import ast
import json
from dataclasses import replace

from forgeries import PLAIN, claim

from sage_posicert.algebra.deriving import derive
from sage_posicert.checker.reading import read_field
from sage_posicert.checker.sequences import given
from sage_posicert.kernel.definitions import Definition, Equation, Value
from sage_posicert.kernel.evaluating import evaluate
from sage_posicert.kernel.files.saving import to_json
from sage_posicert.kernel.formulas import BINDERS, SIGNATURES, apply, number, symbol, term_at
from sage_posicert.runtime.sagemath import QQ

OPERATORS = {"Add": "add", "Mult": "mul", "Div": "div", "Pow": "pow", "Mod": "mod"}


def _tree(x):
    if isinstance(x, ast.Constant):
        return number(x.value)
    if isinstance(x, ast.Name):
        return symbol(x.id)
    if isinstance(x, ast.UnaryOp):
        return apply("neg", _tree(x.operand))
    if isinstance(x, ast.BinOp):
        a, b, op = _tree(x.left), _tree(x.right), type(x.op).__name__
        return apply("add", a, apply("neg", b)) if op == "Sub" else apply(OPERATORS[op], a, b)
    f = x.func.id
    if f == "sqrt":
        return number(evaluate(apply("pow", _tree(x.args[0]), number(QQ((1, 2)))), {}))
    if f in BINDERS:
        return apply(f, x.args[0].id, *map(_tree, x.args[1:]))
    return apply(*([f] if f in SIGNATURES else ["term", f]), *map(_tree, x.args))


def formula(text):
    """Read a formula, in which a sum is ``sum(k, low, high, term)``."""
    return _tree(ast.parse(text.strip().replace("^", "**"), mode="eval").body)


def definition(text):
    """Read a formula for ``w(n)``, or equations such as ``a(n) = 1/n for 1; a(0) = 7``."""
    if "=" not in text:
        return Definition("explicit", "w", "n", [Equation(term_at("w", "n"), formula(text))])
    equations, values = [], []
    for part in text.split(";"):
        part, _, first = part.partition(" for ")
        left, right = map(formula, part.split("="))
        if left.op == "term" and not left.symbols():
            values.append(Value(left.args[0], int(evaluate(left.args[1], {})), right))
        else:
            equations.append(Equation(left, right, int(first) if first else None))
    name = next(f for f in equations[0].left.walk() if f.op == "term").args[0]
    explicit = len(equations) == 1 and not equations[0].right.sequences()
    return Definition("explicit" if explicit else "recurrence", name, "n", equations, values)


def derived(text, start=None, **operands):
    named = [replace(u, name=name) for name, u in operands.items()]
    return derive(definition(text), start, named)


def forged(false, true, start=None, operands=None, **changes):
    """Claim that the sequence of the definition ``true`` is not negative, as that of ``false``."""
    u = derived(true, start, **operands or {})
    origin = replace(u.origin, **{"definition": definition(false), **changes})
    return claim(replace(u, origin=origin), replace(PLAIN, N=u.regular_from))


def verified(u):
    """Return ``u`` after both verifiers have checked its origin."""
    u.check_origin()
    document = json.loads(to_json(claim(u, PLAIN)))
    read_field(document["field"])
    given(document["claim"]["sequences"][0])
    return u
