"""Sequences in Lean, and the proofs that they satisfy recurrences."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import prod

from ...kernel.polynomials import shifted
from ...kernel.recurrences import Recurrence
from ...runtime.sagemath import Number, Poly
from .operators import (
    Operator,
    cofactors,
    compose,
    divide,
    integral,
    is_constant,
    normal,
    settled,
)
from .script import CHECK, LARGE, Fact, NoLeanProof, Script, Solution, data, numbers


@dataclass(frozen=True)
class Defined:
    """The Lean function ``name`` that ``defines`` gives; it ``obeys`` `L w = rhs`."""

    name: str
    L: Operator
    rhs: Poly
    operator: str
    defines: str
    obeys: Fact


def define(script: Script, L: Operator, rhs: Poly, values: Sequence[Number]) -> Defined:
    """Define the solution of `L w = rhs` that goes on from the ``values``."""
    first, operator = len(values) - len(L) + 1, script.operator(L)
    given = script.define("values", ": List Rat", numbers(values))
    name = script.function(f"solution {operator} {data(rhs)} {given}")
    regular = f"Defines {operator} {given} {first}"
    defines = script.fact(regular, settled(first, [L[-1]]), "by decide +kernel").name
    proof = f"solution_obeys _ _ _ _ _ {defines}"
    obeys = script.fact(f"Obeys {operator} {data(rhs)} {name}", first, proof)
    return Defined(name, L, rhs, operator, defines, obeys)


def homogeneous(script: Script, w: Defined, origin: int, sign: int = 1) -> Solution:
    """Return the sequence with a recurrence that has no right-hand side."""
    if not w.rhs:
        return Solution(w.name, origin, sign, w.L, w.operator, w.obeys)
    L = compose([-shifted(w.rhs, 1), w.rhs], w.L)
    operator = script.operator(L)
    proof = f"homogeneous {w.obeys.name} _ {CHECK}"
    fact = script.fact(f"Solves {operator} {w.name}", w.obeys.N, proof)
    return switch(script, Solution(w.name, origin, sign, L, operator, fact), normal(L), 0)


def negated(script: Script, f: Solution) -> Solution:
    """Return `-f`."""
    name = script.function(f"fun n => -{f.name} n")
    fact = script.fact(f"Solves {f.operator} {name}", f.fact.N, f"Solves.neg {f.fact.name}")
    return replace(f, name=name, sign=-f.sign, fact=fact)


def _products(P: Operator, G: Operator) -> int:
    """Return the number of products of coefficients in `P G`."""
    return int(sum(p.degree() + 1 for p in P) * sum(g.degree() + 1 for g in G))


def _factors(p: Poly) -> list[Poly]:
    """Return eventually positive factors with integer coefficients, whose product is ``p``."""
    factors = [integral([f])[0] for f, k in p.factor() for _ in range(k)]
    return [p // prod(factors), *factors]


def _large_image(
    script: Script, f: Solution, G: Operator, P: Operator, Q: Operator, name: str
) -> str:
    """Return the proof that `G f` solves ``P``, which has the given ``name``."""
    bits = max(c.numerator().nbits() for p in (*P, *Q) for c in p.list())
    # Lean keeps each step of Horner's rule.
    memory = sum((p.degree() + 1) ** 2 for p in (*P, *Q)) * bits // 8
    script.keep(memory, "so long a passage to another recurrence")
    return f"large_image {f.fact.name} {data(G)} {name} {script.operator(Q)} {CHECK}"


def switch(script: Script, f: Solution, G: Operator, N: int) -> Solution:
    """Prove that ``f`` solves ``G``, as it does from ``N`` on."""
    if list(G) == list(f.L):
        return f
    P, Q = cofactors(G, f.L)
    N, operator = max(N, f.fact.N), script.operator(G)
    if _products(P, G) + _products(Q, f.L) < LARGE:
        N = settled(N, [P[-1]])
        proof = f"other_recurrence {f.fact.name} _ {data(P)} {data(Q)} _ {CHECK}"
    else:
        factors = _factors(P[-1])
        N, images = settled(N, factors), _large_image(script, f, G, P, Q, script.operator(P))
        proof = f"stays_zero ({images}) _ (by_factors {data(factors)} {CHECK}) {CHECK}"
    fact = script.fact(f"Solves {operator} {f.name}", N, proof)
    return replace(f, L=G, operator=operator, fact=fact)


def adopt(script: Script, f: Solution, w: Recurrence) -> Solution:
    """Give ``f`` the recurrence of ``w``, which has the same terms."""
    return switch(script, f, normal(w.coefficients, f.origin), w.regular_from - f.origin)


def image(script: Script, f: Solution, G: Operator, M: Operator) -> Solution:
    """Return `G f`, with a multiple of the operator ``M`` if the recurrence of ``f`` implies it."""
    if found := divide(compose(M, G), f.L):
        P, Q = [found[0] * p for p in M], found[1]
    elif is_constant(f.L) and is_constant(G):
        P, Q = list(f.L), list(G)
    else:
        raise NoLeanProof("a difference whose recurrence depends on the initial values")
    name, operator = script.function(f"act {data(G)} {f.name}"), script.operator(P)
    if _products(P, G) + _products(Q, f.L) < LARGE:
        proof = f"image {f.fact.name} {data(G)} _ {data(Q)} {CHECK}"
    else:
        proof = _large_image(script, f, G, P, Q, operator)
    fact = script.fact(f"Solves {operator} {name}", f.fact.N, proof)
    return Solution(name, f.origin, f.sign, P, operator, fact)
