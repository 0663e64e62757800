"""
Numbers, polynomials and recurrences as text and as LaTeX, with the user's names.

``TEXT`` and ``LATEX`` have the same methods. What ``TEXT`` writes, the parser reads back. Quadratic
numbers are written with a square root, and others in a Greek letter, which
:meth:`Notation.field` defines.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from ..kernel.fields import accurate_ball, ring, sign
from ..kernel.polynomials import content, primitive, shifted
from ..kernel.recurrences import Recurrence
from ..kernel.sources import Source
from ..kernel.systems import System
from ..runtime.messages import HYPOTHESIS
from ..runtime.sagemath import QQ, ZZ, Field, Number, Poly, PolynomialRing
from .letters import letters

GREEK = frozenset(
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega".split()
)
_FACTORED_BELOW = 30  # from this degree on Sage factors with PARI, which needs the main thread


class Notation:
    """Plain text. A *summand* is a string that starts with ``-`` if it is subtracted."""

    times, at_least = "*", ">="

    def name(self, name: str) -> str:
        """Return the name of a sequence or of its index."""
        return name

    def _power(self, base: str, exponent: int | str) -> str:
        return f"{base}^{exponent}"

    def _rational(self, x: Number) -> str:
        return str(x)

    def _root(self, square: int) -> str:
        return f"sqrt({square})"

    def _apply(self, name: str, index: str) -> str:
        return f"{name}({index})"

    def _words(self, words: str) -> str:
        return f" {words} "

    def join(self, summands: Iterable[str]) -> str:
        """Return the sum of ``summands``."""
        first, *rest = list(summands) or ["0"]
        return first + "".join(f" - {s[1:]}" if s[0] == "-" else f" + {s}" for s in rest)

    def _product(self, summands: Sequence[str], factor: str) -> str:
        """Return the sum of ``summands`` times ``factor``, as one summand."""
        if len(summands) > 1:
            if summands[0][0] != "-":
                return f"({self.join(summands)}){self.times}{factor}"
            return "-" + self._product(
                [s[1:] if s[0] == "-" else "-" + s for s in summands], factor
            )
        (c,) = summands
        return c[:-1] + factor if c in ("1", "-1") else f"{c}{self.times}{factor}"

    def _monomial(self, summands: list[str], symbol: str, k: int) -> list[str]:
        if not k or not summands:
            return summands
        return [self._product(summands, symbol if k == 1 else self._power(symbol, k))]

    def _number(self, x: Number) -> list[str]:
        field = x.parent()
        if field is QQ or field is ZZ:
            return [self._rational(x)] if x else []
        if field.degree() == 2:
            centre, scale, square = _as_radical(field)
            a, b = x.list()
            root = self._monomial(self._number(b * scale), self._root(square), 1)
            return self._number(a + b * centre) + root
        if x.is_rational():
            return self._number(x[0])
        return self.polynomial_summands(ring(QQ)(x.list()), letters().root(field))

    def number(self, x: Number) -> str:
        """Return an element of a real field."""
        return self.join(self._number(x))

    def polynomial_summands(self, p: Poly, variable: str = "n") -> list[str]:
        """Return the monomials of ``p``, the highest first."""
        symbol = self.name(variable)
        powers = range(p.degree(), -1, -1)
        return [s for k in powers for s in self._monomial(self._number(p[k]), symbol, k)]

    def _factored(self, p: Poly, variable: str) -> list[str]:
        """Return ``p`` as one summand if it factors and is then not much longer; else expanded."""
        expanded = self.polynomial_summands(p, variable)
        if p.base_ring() is not QQ or len(expanded) < 2:
            return expanded
        unit = content([p]) * sign(p.leading_coefficient())
        f = PolynomialRing(ZZ, "n")(p / unit)
        factors = list(f.factor()) if 1 < f.degree() < _FACTORED_BELOW else [(f, 1)]
        if unit.abs() == 1 and len(factors) == 1 and factors[0][1] == 1:
            return expanded
        parts = []
        for g, k in sorted(factors, key=lambda pair: (pair[0].degree(), pair[0].list()[::-1])):
            base = self.polynomial(g, variable)
            base = base if g.list() == [0, 1] else f"({base})"
            parts.append(base if k == 1 else self._power(base, k))
        product = self._product(self._number(unit), self.times.join(parts))
        return [product] if len(product) <= len(self.join(expanded)) + 8 else expanded

    def polynomial(self, p: Poly, variable: str = "n", factored: bool = False) -> str:
        """Return a polynomial in the index."""
        return self.join((self._factored if factored else self.polynomial_summands)(p, variable))

    def term(self, name: str, variable: str | None, offset: int = 0, stride: int = 1) -> str:
        """Return ``name(stride*variable + offset)``; with no variable, ``name(offset)``."""
        if variable is None:
            return self._apply(self.name(name), str(offset))
        index = self._product([str(stride)], self.name(variable))
        return self._apply(self.name(name), f"{index}{int(offset):+}" if offset else index)

    def multiple(self, p: Poly, factor: str, variable: str = "n") -> str:
        """Return the nonzero polynomial ``p`` times ``factor``, as one summand."""
        return self._product(self._factored(p, variable), factor)

    def summands(
        self, coefficients: Sequence[Poly], name: str, variable: str, offset: int = 0
    ) -> list[str]:
        """Return the nonzero ``coefficients[i] * name(variable + offset + i)``, the last first."""
        return [
            self.multiple(p, self.term(name, variable, offset + i), variable)
            for i, p in reversed(list(enumerate(coefficients)))
            if p
        ]

    def sides(self, u: Recurrence, offset: int = 0) -> tuple[str, list[str]]:
        """
        Return the leading term of the recurrence, and the summands that it equals.

        The coefficients are coprime integers. The lowest term is written ``u(n + offset)``.
        """
        rhs, *lower, lead = (shifted(p, offset) for p in primitive([u.rhs, *u.coefficients]))
        s = sign(lead.leading_coefficient())
        (left,) = self.summands([s * lead], u.name, u.variable, offset + len(lower))
        right = self.summands([-s * p for p in lower], u.name, u.variable, offset)
        return left, right + self.polynomial_summands(s * rhs, u.variable)

    def recurrence(self, u: Recurrence) -> str:
        """Return the equation, which holds from ``u.valid_from`` on."""
        left, right = self.sides(u)
        return f"{left} = {self.join(right)}"

    def initial_values(self, u: Recurrence) -> list[str]:
        """Return the equations that give the first terms."""
        return [
            f"{self.term(u.name, None, k)} = {self.number(x)}"
            for k, x in enumerate(u.values, u.start)
        ]

    def growth(self, u: Source) -> str:
        """Return the hypothesis on the growth of ``u``; nothing if there is none."""
        if (mu := getattr(u, "growth", None)) is None:
            return ""
        base = self.number(mu)
        power = self._power(base if base.isdigit() else f"({base})", self.name(u.variable))
        return f"{self.term(u.name, u.variable)} = O({power})"

    def field(self, field: Field) -> str:
        """Return the words that define the generator; nothing if it is not written."""
        if field.degree() <= 2:
            return ""
        f = primitive([ring(QQ)(field.polynomial().list())])[0]
        name, x = letters().root(field), letters().for_role("xzZ")
        root = self.name(name) + self._words("is the root of") + self.polynomial(f, x)
        return root + self._words("near") + _decimal(field)

    def _definition(self, u: Recurrence | System, equation: str, *rest: str) -> str:
        first = getattr(u, "valid_from", u.start)
        bound = f"{self.name(u.variable)} {self.at_least} {first}"
        text = self._list([equation + self._words("for") + bound, *rest])
        root = self.field(u.field)
        return f"{text},{self._words('where')}{root}" if root else text

    def _list(self, items: Iterable[str]) -> str:
        return ", ".join(items)

    def sequence(self, u: Recurrence) -> str:
        """Return the whole definition of ``u``."""
        return self._definition(u, self.recurrence(u), *self.initial_values(u))

    def _matrix(self, rows: Iterable[Iterable[str]]) -> str:
        return "[" + ", ".join(f"[{', '.join(row)}]" for row in rows) + "]"

    def _quotient(self, top: str, bottom: str) -> str:
        return f"{top}/({bottom})"

    def system_matrix(self, U: System) -> str:
        """Return `A(n)`, as a matrix of polynomials over one denominator."""
        bottom, *flat = primitive([U.denominator, *(p for row in U.matrix for p in row)])
        entries, d = [self.polynomial(p, U.variable) for p in flat], U.order()
        A = self._matrix(entries[i : i + d] for i in range(0, d * d, d))
        return A if bottom == 1 else self._quotient(A, self.polynomial(bottom, U.variable, True))

    def system(self, U: System) -> str:
        """Return the whole definition of a sequence of vectors."""
        now, then = (self.term(U.name, U.variable, k) for k in (0, 1))
        first = f"{self.term(U.name, None, U.start)} = ({', '.join(map(self.number, U.values))})"
        return self._definition(U, f"{then} = {self.system_matrix(U)}{self.times}{now}", first)


class _Latex(Notation):
    """LaTeX, for math mode with amsmath."""

    times, at_least = " ", r"\ge"

    def name(self, name: str) -> str:
        if name in GREEK:
            return "\\" + name
        plain = re.sub(r"[^A-Za-z0-9]", "", name)
        return plain if len(plain) == 1 else rf"\mathit{{{plain}}}"

    def _power(self, base: str, exponent: int | str) -> str:
        return f"{base}^{{{exponent}}}"

    def _rational(self, x: Number) -> str:
        if x.denominator() == 1:
            return str(x)
        return rf"{'-' if x < 0 else ''}\frac{{{abs(x.numerator())}}}{{{x.denominator()}}}"

    def _root(self, square: int) -> str:
        return rf"\sqrt{{{square}}}"

    def _apply(self, name: str, index: str) -> str:
        return f"{name}_{{{index}}}"

    def _words(self, words: str) -> str:
        return rf" \text{{ {words} }} "

    def _list(self, items: Iterable[str]) -> str:
        return r",\quad ".join(items)

    def _matrix(self, rows: Iterable[Iterable[str]]) -> str:
        body = r" \\ ".join(" & ".join(row) for row in rows)
        return rf"\begin{{pmatrix}} {body} \end{{pmatrix}}"

    def _quotient(self, top: str, bottom: str) -> str:
        return rf"\frac{{1}}{{{bottom}}} {top}"


TEXT, LATEX = Notation(), _Latex()


@lru_cache(maxsize=256)
def _as_radical(field: Field) -> tuple[Number, Number, int]:
    """Return ``(a, b, D)`` such that the generator of a quadratic field is `a + b \\sqrt D`."""
    c, b, _ = field.polynomial().monic().list()
    centre, radicand = -b / 2, b * b / 4 - c
    square, scale = radicand.numerator() * radicand.denominator(), ~radicand.denominator()
    for k in range(2, 1000):
        while not square % (k * k):
            square, scale = square // (k * k), scale * k
    return centre, scale * sign(field.gen() - centre), square


@lru_cache(maxsize=256)
def _decimal(field: Field) -> str:
    """Return a decimal that no other root is within ten units in the last place of."""
    slope = field.polynomial().derivative()
    digits = 6
    while True:
        root = accurate_ball(field.gen(), 4 * digits + 64)
        root = accurate_ball(field.gen(), 4 * digits + 64 + root.mid().round().nbits())
        if not slope(root.add_error(QQ(10) ** (1 - digits) * 2)).contains_zero():
            break
        digits *= 2
    scaled = (root.mid().exact_rational() * 10**digits).round()
    text = str(abs(scaled)).rjust(digits + 1, "0")
    return f"{'-' if scaled < 0 else ''}{text[:-digits]}.{text[-digits:]}"


def sequence_repr(u: Source) -> str:
    """Return the ``repr`` of ``u``. That of a recurrence can be read again."""
    if isinstance(u, System):
        return f"Sequence of vectors with {TEXT.system(u)}"
    assert isinstance(u, Recurrence)
    return f"Sequence with {TEXT.sequence(u)}" + (f" {HYPOTHESIS}" if u.guessed else "")
