"""Sequences that depend on a parameter: their hypotheses, and reduction by their recurrences."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from math import prod
from operator import add, mul

from ...kernel.expansions import Expander
from ...kernel.polynomials import shifted
from ...kernel.quotients import Quotient, Unknown
from ...runtime.sagemath import Poly
from . import notation
from .notation import PARAMETER, Node, number, power, product, total
from .operators import R, clearing
from .ranges import PLANE, lifted, written
from .script import NoLeanProof

NEVER = 10**9  # as the lowest offset of an expander, it keeps all terms unknown


def fraction(q: Quotient) -> tuple[Quotient, Poly]:
    """Return the numerator and the denominator, in which there must be no terms."""
    if any(m for d in q.divisors for m, _ in d):
        raise NoLeanProof("a division by terms of sequences, beside a parameter")
    powers = (dict(d)[()] ** k for d, k in q.divisors.items())
    return Quotient(q.terms), prod(powers, start=PLANE.one())


def _factors(p: Poly) -> tuple[bool, list[Node]]:
    """Return a sign and the factors of a polynomial with integer coefficients."""
    content = reduce(lambda a, b: a.gcd(b), p.list(), p.base_ring().zero()).monic()
    content *= clearing([content])
    rows = [c // content for c in p.list()]
    outer = notation.factored(content, PARAMETER)[1]
    if all(c.degree() < 1 for c in rows):
        negative, inner = notation.factored(R([c[0] for c in rows]))
        return negative, inner + outer
    negative = bool(rows[-1].leading_coefficient() < 0)
    monomials = [
        (
            (c < 0) != negative,
            [number(abs(c))] * (abs(c) > 1)
            + [power(y, k) for y, k in ((notation.INDEX, i), (PARAMETER, j)) if k],
        )
        for i, row in reversed(list(enumerate(rows)))
        for j, c in reversed(list(enumerate(row.list())))
        if c
    ]
    return negative, [total([(minus, product(m)) for minus, m in monomials]), *outer]


@dataclass(frozen=True)
class Family:
    """
    The sequence ``name`` of a statement, which is ``letter`` in Lean, with `L u = rhs` from
    ``valid_from`` on and the ``values`` before. ``part`` picks its hypotheses.
    """

    name: str
    letter: str
    part: str
    L: Sequence[Poly]
    rhs: Poly
    valid_from: int
    values: dict[int, Poly]

    def initial(self) -> str:
        """Return the hypothesis on the first terms."""
        equations = []
        for k, p in self.values.items():
            value = notation.expanded(p * p.denominator(), PARAMETER)
            if p.denominator() > 1:
                value = Node("div", (value, number(p.denominator())))
            equations.append(f"{self.letter} {k} = {notation.formula(value)}")
        return " ∧ ".join(equations)

    def recurrence(self, source: int) -> str:
        """Return the hypothesis on the later terms."""
        left, right = notation.recurrence(self.L, self.rhs, _factors)
        return f"∀ n : Nat, {self.valid_from} ≤ n → {notation.equation(left, '=', right, source)}"

    def instance(self, index: str) -> str:
        """Return the proof of the recurrence at an index."""
        return f"(recurrence{self.part} {index} (by omega))"

    def relation(self, i: int) -> Quotient:
        """Return the left side minus the right, at `k + i`."""
        terms = (Quotient.of(shifted(p, i), (self.name, 1, i + j)) for j, p in enumerate(self.L))
        return reduce(add, terms, -Quotient.of(shifted(self.rhs, i)))


def value_at(expander: Expander, name: str, k: int) -> Poly:
    """Return a term, as a polynomial in the parameter."""
    top, bottom = fraction(expander.term(name, 0, k))
    if bottom != 1:
        raise NoLeanProof("terms that are no polynomials in the parameter")
    return top.terms.get((), PLANE.zero())[0]


def family(expander: Expander, name: str, letter: str, part: str) -> Family:
    """Return a sequence that the expander knows."""
    rule = expander.rules[name]
    if not rule.order or min(rule.given) < 0:
        raise NoLeanProof("a negative index or a recurrence of order 0, beside a parameter")
    end = max(rule.first or 0, max(rule.given) + 1, min(rule.given) + rule.order)
    first = expander.lowest = end - rule.order
    rest, lead = fraction(expander.term(name, 1, end))
    expander.lowest = NEVER
    monomials = [((name, 1, i),) for i in range(first, end)]
    if not set(rest.terms) <= {(), *monomials}:
        raise NoLeanProof("a recurrence with other sequences in it, beside a parameter")
    *lower, rhs = (rest.terms.get(m, PLANE.zero()) for m in (*monomials, ()))
    polynomials = [shifted(p, -first) for p in (*(-p for p in lower), lead, rhs)]
    scale = clearing(c for p in polynomials for c in p.list())
    scale *= lead.leading_coefficient().leading_coefficient().sign()
    *L, rhs = (scale * p for p in polynomials)
    values = {k: value_at(expander, name, k) for k in range(min(rule.given), end)}
    return Family(name, letter, part, L, rhs, first, values)


def quotient_text(q: Quotient, families: Sequence[Family], index: str = "k") -> str:
    """Return a polynomial in the index, the parameter and terms, in Lean."""
    letters = {u.name: u.letter for u in families}
    if any(name not in letters or a != 1 for m in q.terms for name, a, _ in m):
        raise NoLeanProof("an induction on other sequences than those of the statement")
    summands = (
        " * ".join([written(p, index), *(f"{letters[name]} ({index} + {c})" for name, _, c in m)])
        for m, p in q.terms.items()
    )
    return f"({' + '.join(summands) or 0} : Rat)"


def highest(q: Quotient, u: Family, lowest: int) -> Unknown | None:
    """Return the last term in ``q`` that the recurrence gives from those at ``lowest`` on."""
    first = max(lowest, u.valid_from) + len(u.L) - 1
    return max((t for m in q.terms for t in m if t[0] == u.name and t[2] >= first), default=None)


def multiple_of(q: Quotient, term: Unknown) -> Quotient:
    """Return the part of ``q`` with the highest power of a term, divided by that term."""
    most = max(m.count(term) for m in q.terms)
    parts = ((m, m.index(term), p) for m, p in q.terms.items() if m.count(term) == most)
    return Quotient({m[:i] + m[i + 1 :]: p for m, i, p in parts})


def evaluated(x: Node, families: Sequence[Family], n: int) -> Quotient:
    """Return a formula with no quotient, at the index `k + n`."""
    if x.op == "term":
        return Quotient.of(PLANE.one(), (families[x.source].name, 1, n + x.k))
    if x.op == "n":
        return Quotient.of(PLANE.gen() + n)
    if not x.parts:
        return lifted(x.k if x.op == "num" else PLANE.base_ring().gen())
    parts = [evaluated(part, families, n) for part in x.parts]
    if x.op == "pow":
        return reduce(mul, parts * x.k, lifted(1))
    if x.op == "mul":
        return parts[0] * parts[1]
    return -parts[0] if x.op == "neg" else parts[0] + (parts[1] if x.op == "add" else -parts[1])
