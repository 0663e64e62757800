"""Formulas and definitions as text, which can be read again, and as LaTeX."""

from __future__ import annotations

import re

from ..kernel.definitions import Definition
from ..kernel.formulas import BINDERS, Formula
from ..runtime.sagemath import QQ
from .notation import LATEX, TEXT

_SUM, _PRODUCT, _POWER, _ATOM = range(4)  # how tightly the written form binds
_WIDEST = 48  # characters above or below the bar of a fraction
_NAMES = {"fibonacci": "Fibonacci", "lucas": "Lucas", "catalan": "Catalan", "harmonic": "Harmonic"}
_SERIES = {"ordinary": "G.f.", "exponential": "E.g.f."}
Written = tuple[str, int]


class Writer:
    """Writes formulas as plain text."""

    notation, times = TEXT, "*"

    def __call__(self, f: Formula, least: int = _SUM) -> str:
        """Return the formula, in parentheses if it binds less tightly than ``least``."""
        text, level = self._written(f)
        return text if level >= least else self._grouped(text)

    def _grouped(self, text: str) -> str:
        return f"({text})"

    def _written(self, f: Formula) -> Written:
        if f.op == "number":
            x = f.args[0]
            text = self.notation.number(x)
            several = " + " in text or " - " in text
            return text, _ATOM if text.isdigit() else _SUM if several else _PRODUCT
        if f.op == "symbol":
            return self.notation.name(f.args[0]), _ATOM
        if f.op == "add":
            first, *rest = f.args
            head = self(first, _PRODUCT if rest and _ends_in_binder(first) else _SUM)
            return self.notation.join([head, *(self(x, _PRODUCT) for x in rest)]), _SUM
        if f.op == "neg":
            return "-" + self._factor(f.args[0]), _PRODUCT
        if f.op == "mul":
            first, *rest = f.args
            return self._product([self(first, _PRODUCT), *map(self._factor, rest)]), _PRODUCT
        return self._function(f)

    def _factor(self, f: Formula) -> str:
        text = self(f, _PRODUCT)
        return self._grouped(text) if text.startswith("-") else text

    def _product(self, factors: list[str]) -> str:
        return self.times.join(factors)

    def index(self, f: Formula) -> str:
        """Return an index, which has no spaces."""
        return self(f).replace(" + ", "+").replace(" - ", "-")

    def _function(self, f: Formula) -> Written:
        op, args = f.op, f.args
        if op == "term":
            return f"{args[0]}({self.index(args[1])})", _ATOM
        if op == "div":
            return f"{self(args[0], _PRODUCT)}/{self(args[1], _POWER)}", _PRODUCT
        if is_square_root(f):
            return f"sqrt({self(args[0])})", _ATOM
        if op == "pow":
            return f"{self(args[0], _ATOM)}^{self(args[1], _ATOM)}", _POWER
        if op == "factorial":
            return f"{self(args[0], _ATOM)}!", _POWER
        if op in ("sum", "product"):
            k, low, high, body = args
            return (
                f"{op.title()}_{{{k}={self.index(low)}..{self.index(high)}}} {self._factor(body)}",
                _SUM,
            )
        inside = ", ".join(map(self, args))
        return f"[{inside}]" if op == "list" else f"{_NAMES.get(op, op)}({inside})", _ATOM

    def relation(self, sign: str) -> str:
        """Return the sign of a relation."""
        return sign

    def _range(self, variable: str, first: int) -> str:
        return f" for {variable} >= {first}"

    def _series(self, definition: Definition) -> tuple[Writer, str]:
        return self, f"{_SERIES[definition.kind]} "

    def definition(self, definition: Definition) -> list[str]:
        """Return the equations of a definition, and then its values."""
        write, label = self._series(definition) if definition.kind in _SERIES else (self, "")
        equations = [
            f"{label}{write(e.left)} = {write(e.right)}"
            + ("" if e.holds_from is None else self._range(definition.variable, e.holds_from))
            for e in definition.equations
        ]
        term = self.notation.term
        return equations + [
            f"{term(v.name, None, v.index)} = {self(v.value)}" for v in definition.values
        ]


class LatexWriter(Writer):
    """Writes formulas for math mode. A term is ``functional`` if it is the value of a series."""

    notation = LATEX

    def __init__(self, functional: bool = False) -> None:
        self.functional = functional

    def _grouped(self, text: str) -> str:
        tall = any(command in text for command in (r"\frac", r"\sum", r"\prod", r"\binom"))
        return rf"\bigl({text}\bigr)" if tall else f"({text})"

    def _product(self, factors: list[str]) -> str:
        first, *rest = factors
        numeric = (*"0123456789", r"\frac")
        return first + "".join((r" \cdot " if x.startswith(numeric) else " ") + x for x in rest)

    def _function(self, f: Formula) -> Written:
        op, args = f.op, f.args
        if op == "term":
            name, index = LATEX.name(args[0]), self.index(args[1])
            return f"{name}({index})" if self.functional else f"{name}_{{{index}}}", _ATOM
        if op == "div":
            top, bottom = map(self, args)
            if max(_width(top), _width(bottom)) > _WIDEST:  # no line can end inside a \frac
                return rf"\bigl[{top}\bigr] \mathbin{{/}} \bigl[{bottom}\bigr]", _SUM
            return rf"\frac{{{top}}}{{{bottom}}}", _POWER
        if is_square_root(f):
            return rf"\sqrt{{{self(args[0])}}}", _POWER
        if op == "pow":
            flat = args[1].op == "div"
            exponent = "/".join(self(x, _ATOM) for x in args[1].args) if flat else self(args[1])
            return f"{self(args[0], _ATOM)}^{{{exponent}}}", _POWER
        if op in ("sum", "product"):
            k, low, high, body = args
            sign = r"\sum" if op == "sum" else r"\prod"
            limits = f"_{{{LATEX.name(k)}={self(low)}}}^{{{self(high)}}}"
            return f"{sign}{limits} {self._factor(body)}", _SUM
        if op == "hypergeometric":
            a, b, x = args
            size = f"{{}}_{{{len(a.args)}}}F_{{{len(b.args)}}}"
            return f"{size}({self(a)}; {self(b)}; {self(x)})", _ATOM
        if op == "factorial":
            return super()._function(f)
        if op == "mod":
            return rf"({self(args[0], _PRODUCT)} \bmod {self(args[1], _ATOM)})", _ATOM
        if op == "derivative":
            return f"{self(args[0], _ATOM)}'", _POWER
        parts = [self(x) for x in args]
        if op == "binomial":
            return rf"\binom{{{parts[0]}}}{{{parts[1]}}}", _ATOM
        if op == "floor":
            return rf"\lfloor {parts[0]} \rfloor", _ATOM
        if op == "pochhammer":
            return f"({parts[0]})_{{{parts[1]}}}", _ATOM
        inside = ", ".join(parts)
        return (
            inside if op == "list" else rf"\operatorname{{{_NAMES.get(op, op)}}}({inside})",
            _ATOM,
        )

    def relation(self, sign: str) -> str:
        return {"<=": r"\le", ">=": r"\ge", "==": "=", "!=": r"\ne"}.get(sign, sign)

    def _range(self, variable: str, first: int) -> str:
        return rf" \quad ({LATEX.name(variable)} \ge {first})"

    def _series(self, definition: Definition) -> tuple[Writer, str]:
        return LatexWriter(functional=True), ""


def _width(latex: str) -> int:
    """Return roughly how many characters a formula prints."""
    return len(re.sub(r"\\[a-z]+|[{}^_ ]", "", latex))


def _ends_in_binder(f: Formula) -> bool:
    """Say whether a summand after ``f`` would seem to belong to a sum or a product in it."""
    return f.op in BINDERS or (f.op == "add" and len(f.args) == 1 and _ends_in_binder(f.args[0]))


def is_square_root(f: Formula) -> bool:
    """Say whether the formula is a power with the exponent one half."""
    return f.op == "pow" and f.args[1] == Formula("number", (QQ((1, 2)),))


text_of, latex_of = Writer(), LatexWriter()
