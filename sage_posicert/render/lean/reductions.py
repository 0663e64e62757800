"""The inner nodes of a proof tree, and the walk through it."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from functools import reduce
from typing import Any

from ...kernel.lemmas.difference import Difference
from ...kernel.lemmas.homogeneous import Homogeneous
from ...kernel.lemmas.polyhedral_cone import PolyhedralCone
from ...kernel.lemmas.quadratic_cone import QuadraticCone
from ...kernel.lemmas.rescaled import Rescaled
from ...kernel.lemmas.residues import Residues
from ...kernel.lemmas.same_signs import SameSigns
from ...kernel.lemmas.shorter import Shorter
from ...kernel.lemmas.weighted_sum import WeightedSum
from ...kernel.lemmas.zero_tail import ZeroTail
from ...kernel.polynomials import shifted
from ...kernel.proofs import Proof
from ...kernel.recurrences import Recurrence
from ...runtime.sagemath import QQ, Poly, matrix
from . import inductions
from .forms import quadratic_cone
from .inductions import has_sign
from .operators import (
    R,
    clearing,
    integral,
    is_constant,
    moved,
    normal,
    of_symbol,
    settled,
    symbol,
)
from .script import CHECK, Fact, NoLeanProof, Script, Solution, data
from .sequences import adopt, define, homogeneous, image, negated, switch


def signs(script: Script, f: Solution, proof: Proof, strict: bool) -> Fact:
    """Prove that ``f`` is eventually non-negative, or positive, as ``proof`` shows."""
    if type(proof) not in _STEPS:
        words = re.sub("(?<=[a-z])(?=[A-Z])", " ", type(proof).__name__).lower()
        raise NoLeanProof(f'the lemma "{words}"')
    return _STEPS[type(proof)](script, f, proof, strict)


def nonzero(script: Script, f: Solution, u: Recurrence, proof: Proof) -> Fact:
    """Prove that ``f``, which is ``u``, is eventually not zero. Classes may differ in sign."""
    if isinstance(proof, Shorter | Homogeneous):
        return nonzero(script, adopt(script, f, proof.w), proof.w, proof.proof)
    if isinstance(proof, Residues):
        return _by_classes(script, f, proof, "(· ≠ 0)", nonzero)
    if isinstance(proof, Rescaled):
        g, scale = _quotient(script, f, proof)
        fact = nonzero(script, g, proof.w, proof.proof)
        return script.fact(f"From (· ≠ 0) {f.name}", fact.N, f"From.numerator {fact.name}")
    if proof.check(u)[0] == {f.sign}:
        lemma, fact = "From.above", signs(script, f, proof, True)
    else:
        lemma, fact = "From.below", signs(script, negated(script, f), proof, True)
    return script.fact(f"From (· ≠ 0) {f.name}", fact.N, f"{lemma} {fact.name}")


def _same_terms(script: Script, f: Solution, proof: Shorter | Homogeneous, strict: bool) -> Fact:
    return signs(script, adopt(script, f, proof.w), proof.proof, strict)


def _quotient(script: Script, f: Solution, proof: Rescaled) -> tuple[Solution, Fact]:
    """Return `f/h`, and the proof that `h` is positive."""
    a, b = integral([moved(proof.a, f.origin), moved(proof.b, f.origin)])
    first = proof.w.start - f.origin
    h = homogeneous(script, define(script, [-a, b], R.zero(), [QQ.one()] * (first + 1)), f.origin)
    scale = inductions.same_signs(script, h, SameSigns(proof.w.start), True)
    G: list[Poly] = []
    factor = R.one()
    for i, p in reversed(list(enumerate(f.L))):
        factor *= shifted(b, i)
        G = [p * factor, *(shifted(a, i) * q for q in G)]
    name, operator = script.function(f"fun n => {f.name} n / {h.name} n"), script.operator(G)
    term = f"quotient {data(a)} {data(b)} {f.fact.name} {h.fact.name} {scale.name} _ _ {CHECK}"
    fact = script.fact(f"Solves {operator} {name}", max(f.fact.N, scale.N), term)
    return adopt(script, replace(f, name=name, L=G, operator=operator, fact=fact), proof.w), scale


def _rescaled(script: Script, f: Solution, proof: Rescaled, strict: bool) -> Fact:
    g, scale = _quotient(script, f, proof)
    fact = signs(script, g, proof.proof, strict)
    term = f"From.times {fact.name} {scale.name} {CHECK}"
    return script.fact(has_sign(f.name, strict), fact.N, term)


def _class(script: Script, f: Solution, p: int, j: int, w: Recurrence, origin: int) -> Solution:
    """Return `f(p k + j)`, which is ``w`` at ``k + origin``."""
    n = R.gen()
    if is_constant(f.L):
        chi = symbol(f.L)
        d = chi.degree()
        step = matrix(QQ, d, d, [(n ** (p + i) % chi).padded_list(d) for i in range(d)])
        H = G = normal(of_symbol(R(step.charpoly().list())))
    else:
        H = normal([q((n - j) / p) for q in normal(w.coefficients, origin)])
        G = [R(q(p * n + j)) for q in H]
    spread = [x for q in H for x in (*[R.zero()] * (p - 1), q)][p - 1 :]
    g = switch(script, f, spread, 0)
    name, operator = script.function(f"fun n => {f.name} ({p} * n + {j})"), script.operator(G)
    term = f"subsequence {g.fact.name} {p} {j} {data(H)} _ _ {CHECK}"
    fact = script.fact(f"Solves {operator} {name}", -((j - g.fact.N) // p), term)
    return adopt(script, Solution(name, origin, f.sign, G, operator, fact), w)


def _by_classes(
    script: Script,
    f: Solution,
    proof: Residues,
    claim: str,
    prove: Callable[[Script, Solution, Recurrence, Proof], Fact],
) -> Fact:
    p, facts = len(proof.classes), []
    for j in range(p):
        origin, i = divmod(j + f.origin, p)
        w, part = proof.classes[i]
        facts.append(prove(script, _class(script, f, p, j, w, origin), w, part))
    N = max(fact.N for fact in facts)
    term = f"Classes.none {claim} {f.name} {p} {N}"
    for fact in facts:
        term = f"Classes.next ({term}) {fact.name} {CHECK}"
    return script.fact(f"From {claim} {f.name}", p * N, f"Classes.all ({term}) {CHECK}")


def _residues(script: Script, f: Solution, proof: Residues, strict: bool) -> Fact:
    claim = f"(Sign {str(strict).lower()})"
    return _by_classes(script, f, proof, claim, lambda s, g, _, part: signs(s, g, part, strict))


def _difference(script: Script, f: Solution, proof: Difference, strict: bool) -> Fact:
    G = integral([-moved(proof.b, f.origin), moved(proof.a, f.origin)])
    g = adopt(script, image(script, f, G, normal(proof.w.coefficients, f.origin)), proof.w)
    fact = signs(script, g, proof.proof, False)
    N = settled(max(proof.N - f.origin, fact.N), [-G[0], G[1]])
    term = f"difference {data(G[1])} {data(G[0])} {fact.name} _ _ {CHECK}"
    return script.fact(has_sign(f.name, strict), N, term)


def _weighted_sum(script: Script, f: Solution, proof: WeightedSum, strict: bool) -> Fact:
    """The summands and ``f`` solve one recurrence, so their difference is a tail of zeros."""
    parts = [(moved(g, f.origin), *part) for g, part in zip(proof.weights, proof.summands) if g]
    if not parts:
        return inductions.zero_tail(script, f, ZeroTail(proof.N), strict)
    if strict:
        parts.sort(key=lambda part: any(0 in s for s in part[2].check(part[1])))
    powers = (symbol(normal(w.coefficients)) ** (g.degree() + 1) for g, w, _ in parts)
    M = normal(of_symbol(reduce(lambda x, y: x.lcm(y), powers, symbol(f.L))))
    summands = []
    for k, (g, w, part) in enumerate(parts):
        c = clearing([g]) * g.leading_coefficient().sign()
        end = max(w.regular_from, f.origin) + w.order()
        values = [f.sign * w[n] / c if n >= w.start else QQ.zero() for n in range(f.origin, end)]
        defined = define(script, normal(w.coefficients), R.zero(), values)
        v = homogeneous(script, defined, f.origin, f.sign * int(c.sign()))
        sharp = strict and not k
        known, summand = signs(script, v, part, sharp), image(script, v, [c * g], M)
        N = settled(known.N, [c * g] * sharp, [c * g])
        term = f"weighted {known.name} {data(c * g)} _ {CHECK}"
        fact = script.fact(has_sign(summand.name, sharp), N, term)
        summands.append((summand, fact))
    f = switch(script, f, M, 0)
    summand, fact = reduce(lambda x, y: _added(script, x, y, strict), summands)
    N = max(f.fact.N, summand.fact.N, fact.N, proof.N - f.origin)
    term = f"equal {f.fact.name} {summand.fact.name} {fact.name} _ {CHECK}"
    return script.fact(has_sign(f.name, strict), N, term)


def _added(
    script: Script, x: tuple[Solution, Fact], y: tuple[Solution, Fact], strict: bool
) -> tuple[Solution, Fact]:
    (f, first), (g, second) = x, y
    name = script.function(f"fun n => {f.name} n + {g.name} n")
    term = f"Solves.add {f.fact.name} {g.fact.name}"
    solves = script.fact(f"Solves {f.operator} {name}", max(f.fact.N, g.fact.N), term)
    term = f"From.add {first.name} {second.name}"
    fact = script.fact(has_sign(name, strict), max(first.N, second.N), term)
    return replace(f, name=name, fact=solves), fact


_STEPS: dict[type, Callable[[Script, Solution, Any, bool], Fact]] = {
    ZeroTail: inductions.zero_tail,
    SameSigns: inductions.same_signs,
    PolyhedralCone: inductions.linear_cone,
    QuadraticCone: quadratic_cone,
    Homogeneous: _same_terms,
    Shorter: _same_terms,
    Rescaled: _rescaled,
    Residues: _residues,
    Difference: _difference,
    WeightedSum: _weighted_sum,
}
