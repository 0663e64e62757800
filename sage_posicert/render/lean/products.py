"""Polynomials in the terms of sequences, and the proof that one satisfies a recurrence."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...kernel.polynomials import shifted
from ...kernel.recurrences import Recurrence
from ...runtime.deadline import tick
from ...runtime.sagemath import QQ, Poly, matrix
from .notation import Node
from .operators import Operator, R, clearing, is_constant, normal
from .script import CHECK, NoLeanProof, Script, Solution, data
from .sequences import Defined, adopt

Monomial = tuple[tuple[int, int], ...]  # sorted pairs of a sequence and an offset
Mixed = dict[Monomial, Poly]
Steps = dict[tuple[int, int], Mixed]  # the multiple of the recurrence of a sequence at an offset


def _add(e: Mixed, m: Monomial, p: Poly) -> None:
    m = tuple(sorted(m))
    if q := e.pop(m, 0) + p:
        e[m] = q


def _times(e: Mixed, f: Mixed) -> Mixed:
    result: Mixed = {}
    for m, p in e.items():
        tick()
        for other, q in f.items():
            _add(result, m + other, p * q)
    return result


def expand(x: Node, origin: int, starts: Sequence[int]) -> Mixed:
    """Multiply a formula out, at ``n = k + origin``. The sequences have these first indices."""
    if x.op == "term":
        return {((x.source, x.k + origin - starts[x.source]),): R.one()}
    if not x.parts:
        return {(): R.gen() + origin if x.op == "n" else R(x.k)}
    *first, last = (expand(part, origin, starts) for part in x.parts)
    if x.op == "mul":
        return _times(first[0], last)
    result: Mixed = first[0] if first else {(): R.one()} if x.op == "pow" else {}
    if x.op == "pow":
        for _ in range(x.k):
            result = _times(result, last)
        return result
    for m, p in last.items():
        _add(result, m, p if x.op == "add" else -p)
    return result


def _text(e: Mixed) -> str:
    return f"[{', '.join(f'({data(p)}, {list(m)})' for m, p in e.items())}]"


def named(script: Script, e: Mixed) -> str:
    """Add ``e`` to the script."""
    return script.define("e", ": Mixed", _text(e))


def _applied(L: Operator, e: Mixed) -> Mixed:
    result: Mixed = {}
    for i, q in enumerate(L):
        for m, p in e.items():
            _add(result, tuple((s, j + i) for s, j in m), q * shifted(p, i))
    return result


def _reduced(
    e: Mixed, sources: Sequence[Defined], base: dict[int, int]
) -> tuple[Any, Mixed, Steps]:
    """Return `c`, and what is left of `c e` after steps that remove all terms beyond the states."""
    e, c = dict(e), R.one()
    steps: Steps = {}
    for s, first in base.items():
        *lower, lead = sources[s].L
        top = max((j for m in e for t, j in m if t == s), default=0)
        for i in range(top - len(lower), first - 1, -1):
            atom, divisor = (s, i + len(lower)), shifted(lead, i)
            relation: Mixed = {((s, i + j),): shifted(p, i) for j, p in enumerate(lower) if p}
            _add(relation, (), -shifted(sources[s].rhs, i))
            step = steps[s, i] = {}
            while degree := max((m.count(atom) for m in e), default=0):
                highest = [m for m in e if m.count(atom) == degree]
                common = divisor
                for m in highest:
                    common = common.gcd(e[m])
                if (factor := (divisor // common).monic()) != 1:
                    c *= factor
                    for part in (e, *steps.values()):
                        part.update({m: p * factor for m, p in part.items()})
                for m in highest:
                    k = m.index(atom)
                    rest, q = m[:k] + m[k + 1 :], -(e.pop(m) // divisor)
                    _add(step, rest, q)
                    for other, p in _times({rest: q}, relation).items():
                        _add(e, other, p)
    return c, e, steps


def _constant_operator(e: Mixed, sources: Sequence[Defined], base: dict[int, int]) -> Operator:
    """Return a constant operator that the constant recurrences of the sources imply for ``e``."""
    rows: list[dict[Any, Any]] = []
    while True:
        e = _reduced(e, sources, base)[1]
        rows.append({(m, k): c for m, p in e.items() for k, c in enumerate(p.list())})
        keys = sorted({key for row in rows for key in row})
        table = matrix(QQ, len(rows), len(keys), [row.get(key, 0) for row in rows for key in keys])
        if table.rank() < len(rows):
            return normal([R(c) for c in table.left_kernel().basis()[0]])
        e = _applied([R.zero(), R.one()], e)


def relations(script: Script, sources: Sequence[Defined]) -> tuple[str, str, int]:
    """Return the family of the sources, the proof of their relations, and from where they hold."""
    names = ", ".join(u.name for u in sources)
    family = script.define("family", "(s : Nat) : Nat → Rat", f"[{names}].getD s fun _ => 0")
    N = max((u.obeys.N for u in sources), default=0)
    proof = f"Relations.nil {family} {N}"
    for s, u in reversed(list(enumerate(sources))):
        proof = f"Relations.cons (u := {family}) {s} {u.obeys.name} {CHECK} ({proof})"
    return family, proof, N


def closure(
    script: Script,
    sources: Sequence[Defined],
    known: tuple[str, str, int],
    e: Mixed,
    name: str,
    w: Recurrence,
    origin: int,
) -> Solution:
    """Return the sequence of ``e``, by its ``name``, with the recurrence of the equal ``w``."""
    base = dict(sorted({atom for m in e for atom in m}, reverse=True))
    L: Operator = normal(w.coefficients, origin)
    c, rest, steps = _reduced(_applied(L, e), sources, base)
    if rest:
        if not all(is_constant(sources[s].L) for s in base):
            raise NoLeanProof("a recurrence for the claim that depends on the initial values")
        L = _constant_operator(e, sources, base)
        c, rest, steps = _reduced(_applied(L, e), sources, base)
    multiples = [p for step in steps.values() for p in step.values()]
    relation = max((sum(p.degree() + 2 for p in sources[s].L) for s in base), default=0)
    work = sum(p.degree() + 1 + len(L) for p in multiples) * relation
    script.spend(work, "so long a recurrence for the two sides of the claim")
    scale = clearing([*multiples, *(c * p for p in L)])
    L = [scale * c * p for p in L]
    listed = (
        f"({s}, {i}, {_text({m: scale * p for m, p in step.items()})})"
        for (s, i), step in steps.items()
    )
    family, proof, N = known
    function, operator = script.function(f"valued {family} {name}"), script.operator(L)
    witness = script.define("steps", ": List (Nat × Nat × Mixed)", f"[{', '.join(listed)}]")
    term = f"closure ({proof}) {name} _ {witness} {CHECK}"
    fact = script.fact(f"Solves {operator} {function}", N, term)
    return adopt(script, Solution(function, origin, 1, L, operator, fact), w)
