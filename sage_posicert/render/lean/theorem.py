"""The whole file: the lemmas that are needed, the steps of the proof, and the theorem."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

from ...kernel.expressions import Expression, Factor
from ...kernel.polynomials import shifted
from ...kernel.proofs import Proof
from ...kernel.recurrences import Recurrence
from ...runtime.sagemath import QQ, Number
from . import notation
from .claims import Comparison, Conclusion
from .inductions import zeros
from .library import declarations, needed_by
from .notation import Node, letter
from .operators import R, clearing, moved
from .products import Mixed, closure, expand, named, relations
from .quotients import cleared
from .reductions import nonzero, signs
from .script import (
    CHECK,
    LATEST,
    NoLeanProof,
    Script,
    Solution,
    data,
    rational,
    signed,
    wrapped,
)
from .sequences import Defined, define, homogeneous

# Given a quantity, a relation to zero and a first index, it returns the quantity as a sequence in
# the index of the theorem plus a delay, the proof of its eventual signs, and that delay.
Prover = Callable[[Recurrence | Expression, str, int], tuple[Recurrence, Proof, int]]

VERSION = "4.33"
_OPENING = f"""\
/-
Written by sage-posicert for Lean {VERSION}, which needs no library to check it.
Read the theorem `claim` at the end: all that comes before is its proof.
-/

namespace Posicert
noncomputable section
set_option Elab.async false
set_option linter.all false
set_option maxHeartbeats 0
set_option maxRecDepth 1000000"""
_MIDDLE = "/-! The certificate. -/"
_OPAQUE = "attribute [local irreducible] solution"  # only the kernel is to compute terms
_CLOSING = """\
end
end Posicert

set_option maxHeartbeats 0
set_option maxRecDepth 1000000"""
# For each relation: what holds of the right side minus the left, and the lemma that concludes.
_SIGNS = {
    "≤": ("(Sign false)", "Sign.le"),
    "<": ("(Sign true)", "Sign.lt"),
    "≠": ("(· ≠ 0)", "apart"),
    "=": ("(· = 0)", "alike_sides"),
}
_ZERO, _TERM = Node("num"), Node("term")
_DIRECT = {
    Comparison(_ZERO, "≤", _TERM): ".1",
    Comparison(_ZERO, "<", _TERM): ".2 rfl",
    Comparison(_TERM, "≠", _ZERO): "",
}


def lean_file(conclusion: Conclusion, prover: Prover) -> str:
    """Return the text of the file."""
    writer = _Writer(conclusion, prover)
    theorem = writer.theorem()
    return framed(writer.script.blocks, theorem)


def together(parts: list[str]) -> str:
    """Return the hypotheses on several sequences as one."""
    return " ∧ ".join(f"({part})" for part in parts) if parts[1:] else parts[0]


def framed(steps: list[str], theorem: str) -> str:
    """Return the file with these steps and this theorem, and the lemmas that they need."""
    lemmas = needed_by("\n".join([*steps, theorem]))
    middle = [_MIDDLE] + [_OPAQUE] * (declarations()["solution"] in lemmas)
    return "\n\n".join([_OPENING, *lemmas, *middle, *steps, _CLOSING, theorem])


def _powers(c: Number) -> Recurrence:
    return Recurrence.of([R(-c.numerator()), R(c.denominator())], [QQ.one()], 0)


class _Writer:
    """
    Collects the hypotheses of the theorem and the lines of its proof.

    The index `k` of the proof is 0 at the ``origin``, the first `n` at which all terms exist.
    """

    def __init__(self, conclusion: Conclusion, prover: Prover) -> None:
        self.conclusion, self.prover, self.script = conclusion, prover, Script()
        self.given = [u for u in conclusion.sources if isinstance(u, Recurrence)]
        powers = [_powers(c) for c in conclusion.sources[len(self.given) :]]
        self.sequences = self.given + powers
        self.starts = [u.start for u in self.sequences]
        self.type = "Int" if min(conclusion.start, *self.starts, 0) < 0 else "Nat"
        if powers and self.type == "Int":
            raise NoLeanProof("an n-th power beside negative indices")
        sides = [side for c in conclusion.comparisons for side in (c.left, c.right)]
        least = [self.starts[x.source] - x.k for side in sides for x in side.leaves("term")]
        self.origin = max(least + [0] * (self.type == "Nat"), default=conclusion.start)
        self.first = conclusion.start - self.origin
        self.initial: list[str] = []
        self.recurrences: list[str] = []
        self.lines: list[str] = []
        self.sources = [self._sequence(s, u) for s, u in enumerate(self.given)]
        self.sources += [define(self.script, u.coefficients, u.rhs, u.values) for u in powers]
        self._proved: dict[Comparison, str] = {}

    def _index(self, n: str) -> str:
        return f"(Is.{self.type.lower()} {n})"

    def _sequence(self, s: int, u: Recurrence) -> Defined:
        """State what defines a sequence, and prove that it is the one that Lean computes."""
        *L, rhs = (moved(p, 0) for p in (*u.coefficients, u.rhs))
        scale = clearing([*L, rhs]) * L[-1].leading_coefficient().sign()
        L, rhs = [scale * p for p in L], scale * rhs
        name, start = letter(s), signed(u.start)
        values = [f"{name} {signed(n)} = {rational(x)}" for n, x in enumerate(u.values, u.start)]
        self.initial.append(" ∧ ".join(values) or "True")
        left, right = notation.recurrence(L, rhs)
        stated = notation.equation(left, "=", right, s)
        self.recurrences.append(f"∀ n : {self.type}, {u.valid_from} ≤ n → {stated}")
        w = define(self.script, [moved(p, u.start) for p in L], moved(rhs, u.start), u.values)
        sides = " ".join(notation.affine(x, self._index("n")) for x in (left, right))
        reading = f"equation (n := n) {sides} {start} {w.operator} {data(w.rhs)} {CHECK}"
        reads = self.script.define("reads", f"(v : Nat → Rat) (n : {self.type})", reading)
        if self.type == "Nat":
            terms = f"(fun i => {name} (k + {start} + i))"
            aligned = f"fun i => congrArg {name} (Nat.add_right_comm k i {start})"
        else:
            terms, aligned = f"(ahead {name} (k + {start}))", f"(ahead_eq {name} k {start})"
        part = ".2" * s + ".1" * (s + 1 < len(self.given))
        self.lines.append(
            f"have {name}_eq : ∀ k : Nat, {name} (k + {start}) = {w.name} k := "
            f"solution_unique {w.defines} initial{part} fun k _ => {reads} {terms} (k + {start}) "
            f"(recurrence{part} _ (by omega)) k _ rfl {aligned}"
        )
        return w

    def _holds(self, f: Solution, relation: str, proof: Proof, w: Recurrence) -> str:
        """Prove the sign of ``f``, which is ``w``, at the index `k`."""
        if relation == "=":
            tail = zeros(self.script, f, proof.N)
        elif relation == "≠":
            tail = nonzero(self.script, f, w, proof)
        else:
            tail = signs(self.script, f, proof, relation == "<")
        size = sum(p.degree() + 3 for u in self.sources for p in u.L)
        self.script.spend(tail.N * size, "an induction that starts so late")
        statement = f"From {_SIGNS[relation][0]} {f.name}"
        fact = self.script.fact(statement, self.first, f"first_terms {tail.name} _ {CHECK}")
        return f"({fact.name} k hk)"

    def _direct(self, comparison: Comparison) -> None:
        """Prove the sign of the one sequence."""
        u, relation = self.given[0], comparison.relation
        _, proof, _ = self.prover(u, relation, self.conclusion.start)
        holds = self._holds(homogeneous(self.script, self.sources[0], u.start), relation, proof, u)
        self.lines += ["rw [u_eq]", f"exact {holds}{_DIRECT[comparison]}"]

    @cached_property
    def _relations(self) -> tuple[str, str, int]:
        return relations(self.script, self.sources)

    def _term(self, x: Node) -> str:
        """Read a term at `k`."""
        i, n = x.k + self.origin - self.starts[x.source], f"k + {signed(self.origin)}"
        index, name = f"({n} + {x.k})" if x.k else f"({n})", letter(x.source)
        if x.parts:
            c = notation.base_of(x)
            term, name = f"{c} ^ {index}", f"(fun i : Nat => {c} ^ i)"
            equal = f"geometric {self.sources[x.source].defines} {c} {CHECK}"
        else:
            term, equal = f"{name} {index}", f"{name}_eq"
        equal = f"(congrArg {name} (by omega)).trans ({equal} (k + {i}))"
        return f"(Reads.term (x := {term}) {x.source} {i} ({equal}))"

    def _expression(self, e: Mixed) -> Expression:
        """Return ``e`` in the index of the theorem."""
        terms = [
            (shifted(p, -self.origin), [Factor(s, i + self.starts[s] - self.origin) for s, i in m])
            for m, p in e.items()
        ]
        return Expression(self.sequences, terms or [(R.zero(), [])], first=self.conclusion.start)

    def _is_negative(self, x: Node) -> bool:
        """Say whether a formula is negative at the first index of the claim."""
        e, n = self._expression(expand(x, self.origin, self.starts)), self.conclusion.start
        return bool(e.values(n, n + 1)[0] < 0)

    def _listed(self, function: str, relation: str, end: int) -> str:
        """Prove a sign on a finite range, by computing."""
        if end - self.origin > LATEST:
            raise NoLeanProof(f"a range that ends after more than {LATEST} terms")
        test = f"fun n => {_SIGNS[relation][0]} ({function} n)"
        count = max(end + 1 - self.conclusion.start, 0)
        name = self.script.theorem(
            f"each ({test}) {self.first} {count} = true", "by decide +kernel"
        )
        return f"(of_decide_eq_true (each_spec {name} k hk (by omega)))"

    def _polynomial(self, comparison: Comparison, _: Node | None) -> str:
        """Prove a comparison with no quotient, and with the lesser side first."""
        sides, relation = (comparison.left, comparison.right), comparison.relation
        if not any(side.leaves(op) for side in sides for op in ("term", "n")):
            return CHECK
        if comparison not in self._proved:
            script, origin, end = self.script, self.origin, self.conclusion.end
            e = expand(Node("sub", sides[::-1]), origin, self.starts)
            family, name = self._relations[0], named(script, e)
            if end is None:
                w, proof, delay = self.prover(self._expression(e), relation, self.conclusion.start)
                f = closure(script, self.sources, self._relations, e, name, w, origin + delay)
                holds = self._holds(f, relation, proof, w)
            else:
                holds = self._listed(f"valued {family} {name}", relation, end)
            n = f"k + {signed(origin)}"
            read = " ".join(notation.mixed(x, self._index(f"({n})"), self._term) for x in sides)
            label = self._proved[comparison] = f"h{len(self._proved) + 1}"
            self.lines.append(
                f"have {label} := {_SIGNS[relation][1]} {holds} (sides (u := {family}) (n := {n}) "
                f"(k := k) {read} {signed(origin)} {name} {CHECK} rfl)"
            )
        return self._proved[comparison]

    def _prove(self) -> None:
        comparisons = [c.ascending() for c in self.conclusion.comparisons]
        finite = self.conclusion.end is not None
        self.lines.append(
            f"refine every_{self.type.lower()} {self.first} {signed(self.origin)} "
            f"fun k hk{' last' * finite} => ?_"
        )
        if len(comparisons) == 1 and comparisons[0] in _DIRECT and not finite:
            self._direct(comparisons[0])
        else:
            proofs = [cleared(c, self._polynomial, self._is_negative) for c in comparisons]
            self.lines.append("exact " + (f"⟨{', '.join(proofs)}⟩" if proofs[1:] else proofs[0]))

    def theorem(self) -> str:
        """Finish the script, and return the theorem with the few lines that apply it."""
        self._prove()

        conclusion, names = self.conclusion, list(map(letter, range(len(self.given))))
        lines = [
            f"/- The recurrence of {name} was guessed from terms. -/"
            for name, u in zip(names, self.given)
            if u.guessed
        ]
        lines += ["open Posicert in", "theorem claim :"]
        if names:
            lines[-1] = f"theorem claim ({' '.join(names)} : {self.type} → Rat)"
            lines.append(wrapped(f"(initial : {together(self.initial)})", 4, 6))
            lines.append(wrapped(f"(recurrence : {together(self.recurrences)}) :", 4, 6))
        claims = (notation.equation(c.left, c.relation, c.right) for c in conclusion.comparisons)
        bounds = f"{conclusion.start} ≤ n → "
        bounds += "" if conclusion.end is None else f"n ≤ {conclusion.end} → "
        lines.append(wrapped(f"∀ n : {self.type}, {bounds}{' ∧ '.join(claims)} := by", 4, 6))
        return "\n".join([*lines, *(wrapped(line, 2) for line in self.lines)]) + "\n"
