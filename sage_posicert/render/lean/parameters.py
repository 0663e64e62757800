"""
A statement for all rational values of a parameter, from an induction on some facts.

The identities are small, so each is left to Lean's ``grobner`` as one equation of polynomials.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial, reduce
from math import prod
from typing import NamedTuple

from ...kernel.definitions import Definition, Equation
from ...kernel.expansions import Expander
from ...kernel.formulas import Formula, term_at
from ...kernel.lemmas.parametric_induction import Fact, Identity, ParametricInduction, Piece
from ...kernel.polynomials import shifted
from ...kernel.quotients import Quotient
from ...kernel.statements import Statement
from ...runtime.sagemath import QQ, Poly
from . import notation
from .claims import Comparison, Conclusion, conclusion_of
from .families import (
    NEVER,
    Family,
    evaluated,
    family,
    fraction,
    highest,
    multiple_of,
    quotient_text,
    value_at,
)
from .notation import Node, letter
from .quotients import cleared
from .ranges import NULL, ONE, PLANE, Range, Signed, beside, deduced, lifted, written
from .script import NoLeanProof, rational, wrapped
from .theorem import framed, together

_ORIENTATIONS = {">": 1, ">=": 1, "<": -1, "<=": -1}


class _Fraction(NamedTuple):
    """A quantity is ``sign * top / bottom``."""

    sign: int
    top: Signed
    bottom: Signed


def _sum(x: _Fraction, y: _Fraction) -> _Fraction:
    if not x.sign or not y.sign:
        return x if x.sign else y
    if x.sign != y.sign:
        raise NoLeanProof("an identity whose signs Lean cannot follow")
    return _Fraction(x.sign, x.top * y.bottom + y.top * x.bottom, x.bottom * y.bottom)


def _product(x: _Fraction, y: _Fraction) -> _Fraction:
    return _Fraction(x.sign * y.sign, x.top * y.top, x.bottom * y.bottom)


def _tuple(parts: Sequence[str]) -> str:
    return f"⟨{', '.join([*parts, 'trivial'])}⟩"


def _below(cases: Sequence[str]) -> str:
    proof = "Below.none"
    for i, case in enumerate(cases):
        proof = f"(Below.next {i} {proof} {case})"
    return proof


class _Induction:
    """The proof of the statement on one piece of the range."""

    def __init__(
        self, statement: Statement, conclusion: Conclusion, piece: Piece, on: Range
    ) -> None:
        relations = {*statement.relations, *(fact.relation for fact in piece.facts)}
        if piece.substitution or piece.modulus > 1 or not relations <= set(_ORIENTATIONS):
            raise NoLeanProof("a substitution, classes or an equation, beside a parameter")
        self.statement, self.conclusion, self.piece, self.range = statement, conclusion, piece, on
        self.expander = e = Expander(statement, QQ, piece.interval)
        self.families = _families(e, conclusion)
        for fact in piece.facts:
            equation = Equation(term_at(fact.name, statement.variable), fact.formula)
            e.define(Definition("explicit", fact.name, statement.variable, [equation]), e.inner)
        self.first = piece.N - piece.lags  # Lean's facts at k are those at k + first
        self.computed: dict[str, int] = {}  # the last term of each sequence that was needed

    def _fact(self, fact: Fact, n: int) -> tuple[Quotient, Signed]:
        """Return a positive multiple of a fact at `k + n`, made non-negative, and the factor."""
        top, bottom = fraction(self.expander.term(fact.name, 1, n))
        s, scale = self.range.nonzero(bottom)
        return top * lifted(s * _ORIENTATIONS[fact.relation]), scale

    def _known(self, n: int, proofs: Mapping[int, Sequence[str]]) -> dict[Formula, _Fraction]:
        """Return the facts around `k + n`, from their proofs at each lag."""
        known = {}
        for lag, row in proofs.items():
            for fact, proof in zip(self.piece.facts, row):
                value, scale = self._fact(fact, n - lag)
                known[term_at(fact.name, self.statement.variable, -lag)] = _Fraction(
                    _ORIENTATIONS[fact.relation],
                    Signed(value, proof, "=" not in fact.relation),
                    scale,
                )
        return known

    def _signed(self, f: Formula, n: int, known: Mapping[Formula, _Fraction]) -> _Fraction:
        """Follow the form of a part of an identity, at the index `k + n`."""
        if f in known:
            return known[f]
        e, inner = self.expander, partial(self._signed, n=n, known=known)
        value = partial(e.value, scope=e.bind(e.inner, self.statement.variable, 1, n))
        if not f.sequences():
            top, bottom = fraction(value(f))
            above, below = self.range.sign(top.terms.get((), PLANE.zero())), self.range.sign(bottom)
            if set(top.terms) <= {()} and above and below and below[1].strict:
                return _Fraction(above[0] * below[0], above[1], below[1])
        if f.op == "pow" and f.args[1].op == "number" and f.args[1].args[0] in range(1, 101):
            k = int(f.args[1].args[0])
            if k % 2 or f.args[0] in known:
                return reduce(_product, [inner(f.args[0])] * k)
            top, bottom = fraction(value(f.args[0]))
            square = Signed(top * top, f"(Sign.square {quotient_text(top, self.families)})", False)
            return _Fraction(1, square ** (k // 2), self.range.nonzero(bottom)[1] ** k)
        if f.op not in ("add", "mul", "neg", "div"):
            raise NoLeanProof("an identity whose signs Lean cannot follow")
        parts = [inner(x) for x in f.args]
        if f.op == "neg":
            return parts[0]._replace(sign=-parts[0].sign)
        if f.op == "div":
            divisor = parts[1]
            if not divisor.top.strict:
                raise NoLeanProof("a step that divides by zero at some values of the parameter")
            parts[1] = _Fraction(divisor.sign, divisor.bottom, divisor.top)
        return reduce(_sum if f.op == "add" else _product, parts)

    def _step(
        self,
        goal: Quotient,
        scale: Signed,
        strict: bool,
        identity: Identity,
        n: int,
        proofs: Mapping[int, Sequence[str]],
    ) -> str:
        """Prove the sign of ``goal``: up to sign, ``scale`` times an identity at `k + n`."""
        if identity.split is not None:
            raise NoLeanProof("a step with two cases, beside a parameter")
        known = self._known(n, proofs)
        parts = (self._signed(f, n, known) for f in (identity.margin, *identity.rests))
        sign, top, bottom = reduce(_sum, parts)
        A = scale * top if sign else NULL
        rest, D = goal * bottom.value - A.value, ONE
        used: list[tuple[Quotient, str]] = []
        for u in self.families:
            while term := highest(rest, u, n + identity.lowest):
                i = term[2] - len(u.L) + 1
                s, lead = self.range.nonzero(shifted(u.L[-1], i))
                m = multiple_of(rest, term) * lifted(s)
                rest, D = rest * lead.value - m * u.relation(i), D * lead
                used = [*((x * lead.value, h) for x, h in used), (m, u.instance(f"(k + {i})"))]
        if rest.terms:
            raise NoLeanProof("an identity that the recurrences do not reduce to zero")
        zero = "(Eq.refl 0)"
        for m, equation in used:
            zero = f"(combine {quotient_text(m, self.families)} {equation} {zero})"
        return deduced(strict, D * bottom, D * A, zero)

    def _at(self, q: Quotient, k: int) -> Poly:
        """Return a value at one index, where it is a polynomial in the parameter."""
        for name, _, c in (term for m in q.terms for term in m):
            self.computed[name] = max(self.computed.get(name, 0), k + c)
        terms = (
            p(k) * prod(value_at(self.expander, name, k + c) for name, _, c in m)
            for m, p in q.terms.items()
        )
        return PLANE([sum(terms)])

    def _plain(self, p: Poly, strict: bool) -> str:
        """Prove the sign of what is equal to a polynomial with no terms."""
        found = self.range.sign(p)
        if found is None or found[0] < 0:
            raise NoLeanProof("a divisor that changes sign")
        return deduced(strict, ONE, found[1])

    def _facts(self) -> list[str]:
        """Return the lines that prove the facts at all indices."""
        facts, lags, N = self.piece.facts, self.piece.lags, self.piece.N
        goals = [(self._fact(fact, self.first)[0], "=" not in fact.relation) for fact in facts]
        signs = (f"Sign {str(s).lower()} {quotient_text(q, self.families, 'j')}" for q, s in goals)
        base = [_tuple([self._plain(self._at(q, j), s) for q, s in goals]) for j in range(lags)]
        lines = [
            f"have facts := by_window (fun j : Nat => {' ∧ '.join([*signs, 'True'])}) {lags} "
            f"{_below(base)} fun k ih => by"
        ]
        proofs = {lag: self._parts(f"(ih {lags - lag} (by decide))") for lag in range(1, lags + 1)}
        proofs[0] = []
        for i, (fact, (_, strict)) in enumerate(zip(facts, goals)):
            goal, scale = self._fact(fact, N)
            step = self._step(goal, scale, strict, fact.identity, N, proofs)
            stated = quotient_text(goals[i][0], self.families, f"((k + {lags} : Nat))")
            lines.append(f"  have f{i} : Sign {str(strict).lower()} {stated} := {step}")
            proofs[0].append(f"f{i}")
        return [*lines, f"  exact ({_tuple(proofs[0])} : {' ∧ '.join('_' * len(facts))} ∧ True)"]

    def _parts(self, proof: str) -> list[str]:
        return [f"{proof}{'.2' * i}.1" for i in range(len(self.piece.facts))]

    def _claim(self, n: int, at: Callable[[Quotient], Poly], later: bool) -> str:
        """Prove the comparisons at `k + n`, or else at one index."""
        value = partial(evaluated, families=self.families, n=n)
        index, lags = n + self.conclusion.delay, range(self.piece.lags + 1)
        proofs = {lag: self._parts(f"(facts (k + {index - lag - self.first}))") for lag in lags}

        def prove(c: Comparison, scale: Node | None, identity: Identity) -> str:
            goal, strict = value(c.right) - value(c.left), c.relation == "<"
            if later and scale:
                factor = self.range.nonzero(at(value(scale)))[1]
                sign = self._step(goal, factor, strict, identity, index, proofs)
            else:
                sign = self._plain(at(goal), strict)
            return f"(Sign.{'lt' if strict else 'le'} {sign} rfl)"

        def is_negative(x: Node) -> bool:
            return self.range.nonzero(at(value(x)))[0] < 0

        parts = [
            cleared(c.ascending(), partial(prove, identity=identity), is_negative)
            for c, identity in zip(self.conclusion.comparisons, self.piece.conclusions)
        ]
        return f"⟨{', '.join(parts)}⟩" if parts[1:] else f"({parts[0]})"

    def lines(self, claims: str) -> list[str]:
        """Return the tactics."""
        start, lines = self.conclusion.start, self._facts() if self.piece.facts else []
        count = max(self.piece.N - self.statement.start, 0)
        first = [self._claim(start, partial(self._at, k=i), False) for i in range(count)]
        later = self._claim(start + count, _termless, True)
        lines.append(
            f"exact by_parts (fun n : Nat => {claims}) {start} {count} {_below(first)} "
            f"fun k => {later}"
        )
        values = []
        for u in self.families:
            for k in range(max(u.values) + 1, self.computed.get(u.name, 0) + 1):
                value = written(PLANE([value_at(self.expander, u.name, k)]))
                index = str(k - len(u.L) + 1)
                values += [f"have : {u.letter} {k} = {value} := by"]
                values += [f"  have := {u.instance(index)}", "  grobner"]
        return values + lines


def _termless(q: Quotient) -> Poly:
    if set(q.terms) - {()}:
        raise NoLeanProof("a division by terms of sequences, beside a parameter")
    return q.terms.get((), PLANE.zero())


def _families(expander: Expander, conclusion: Conclusion) -> list[Family]:
    if not all(isinstance(u, Definition) for u in conclusion.sources):
        raise NoLeanProof("an n-th power beside a parameter")
    count, expander.lowest = len(conclusion.sources), NEVER
    return [
        family(expander, u.name, letter(s), ".2" * s + ".1" * (s + 1 < count))
        for s, u in enumerate(conclusion.sources)
    ]


def parametric_file(statement: Statement, argument: ParametricInduction) -> str:
    """Return the text of the file."""
    conclusion, parameter = conclusion_of(statement), statement.parameter
    assert parameter is not None
    if conclusion.start < 0 or conclusion.end is not None:
        raise NoLeanProof("a negative index or a finite range, beside a parameter")
    if len(argument.pieces) > 1 or (parameter.low is not None and parameter.low == parameter.high):
        raise NoLeanProof("a range of the parameter that is in several pieces, or is a point")
    bounds, ends = [], []
    sides = (parameter.low, parameter.low_closed, -1), (parameter.high, parameter.high_closed, 1)
    both = parameter.low is not None and parameter.high is not None
    for at, closed, side in sides:
        if at is not None:
            at, relation = rational(at), "≤" if closed else "<"
            bounds.append(f"{at} {relation} x" if side < 0 else f"x {relation} {at}")
            proof = f"(Sign.of_{'le' if closed else 'lt'} range{f'.{len(bounds)}' * both})"
        ends.append(None if at is None else beside(at, side, proof, not closed))
    induction = _Induction(statement, conclusion, argument.pieces[0], Range(*ends))
    families = induction.families
    arguments = {"x": "Rat", **({"range": " ∧ ".join(bounds)} if bounds else {})}
    if families:
        arguments[" ".join(u.letter for u in families)] = "Nat → Rat"
        arguments["initial"] = together([u.initial() for u in families])
        arguments["recurrence"] = together([u.recurrence(s) for s, u in enumerate(families)])
    claims = " ∧ ".join(
        notation.equation(c.left, c.relation, c.right) for c in conclusion.comparisons
    )
    heading = "\n".join(wrapped(f"({name} : {kind})", 4, 6) for name, kind in arguments.items())
    heading += " :\n" + wrapped(f"∀ n : Nat, {conclusion.start} ≤ n → {claims} := by", 4, 6)
    tactics = (
        wrapped(line.strip(), 2 + 2 * line.startswith(" "), 6) for line in induction.lines(claims)
    )
    proof = "\n".join([f"theorem step1 {heading.lstrip()}", *tactics])
    theorem = f"theorem claim {heading.lstrip()}\n  exact Posicert.step1 {' '.join(arguments)}\n"
    return framed([proof], theorem)
