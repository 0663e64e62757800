"""The whole file: the lemmas that are needed, the steps of the proof, and the theorem."""

from __future__ import annotations

from ...kernel.recurrences import Recurrence
from . import notation
from .claims import Comparison, Conclusion
from .library import needed_by
from .notation import Node, letter
from .operators import clearing, moved
from .products import closure, expand, relations
from .reductions import nonzero, signs
from .script import CHECK, Fact, Script, Solution, data, rational, signed, wrapped
from .sequences import Defined, define, homogeneous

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
_MIDDLE = """\
/-! The certificate. -/

attribute [local irreducible] solution"""
_CLOSING = """\
end
end Posicert

set_option maxHeartbeats 0
set_option maxRecDepth 1000000"""
_LEMMAS = {"≤": "Sign.le", "<": "Sign.lt", "≥": "Sign.le", ">": "Sign.lt", "≠": "apart"}


def lean_file(conclusion: Conclusion) -> str:
    """Return the text of the file."""
    writer = _Writer(conclusion)
    theorem = writer.theorem()
    steps = writer.script.blocks
    lemmas = needed_by("\n".join([*steps, theorem]))
    return "\n\n".join([_OPENING, *lemmas, _MIDDLE, *steps, _CLOSING, theorem])


class _Writer:
    """Collects the hypotheses of the theorem and the lines of its proof."""

    def __init__(self, conclusion: Conclusion) -> None:
        self.conclusion, self.script = conclusion, Script()
        self.starts = [u.start for u in conclusion.sequences]
        self.type = "Int" if min(conclusion.start, *self.starts, 0) < 0 else "Nat"
        self.initial: list[str] = []
        self.recurrences: list[str] = []
        self.lines: list[str] = []
        self.sources = [self._sequence(s, u) for s, u in enumerate(conclusion.sequences)]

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
        part = ".2" * s + ".1" * (s + 1 < len(self.starts))
        self.lines.append(
            f"have {name}_eq : ∀ k : Nat, {name} (k + {start}) = {w.name} k := "
            f"solution_unique {w.defines} initial{part} fun k _ => {reads} {terms} (k + {start}) "
            f"(recurrence{part} _ (by omega)) k _ rfl {aligned}"
        )
        return w

    def _holds(self, f: Solution, w: Recurrence, comparison: Comparison) -> Fact:
        """Prove the sign of ``f`` at all the indices of the claim."""
        if comparison.relation == "≠":
            claim, tail = "(· ≠ 0)", nonzero(self.script, f, w, comparison.proof)
        else:
            strict = comparison.relation in "<>"
            claim = f"(Sign {str(strict).lower()})"
            tail = signs(self.script, f, comparison.proof, strict)
        first = self.conclusion.start + comparison.delay - f.origin
        return self.script.fact(
            f"From {claim} {f.name}", first, f"first_terms {tail.name} _ {CHECK}"
        )

    def _direct(self, comparison: Comparison) -> None:
        u = self.conclusion.sequences[0]
        fact = self._holds(homogeneous(self.script, self.sources[0], u.start), u, comparison)
        part = {"≤": ".1", "<": ".2 rfl", "≠": ""}[comparison.relation]
        self.lines += [
            f"refine every_{self.type.lower()} {fact.N} {signed(u.start)} fun k hk => ?_",
            "rw [u_eq]",
            f"exact ({fact.name} k hk){part}",
        ]

    def _derived(self, comparisons: list[Comparison]) -> None:
        """Lean's index `k` of the differences starts at the first `n` for which they all exist."""
        terms = [x for c in comparisons for side in (c.left, c.right) for x in side.leaves("term")]
        least = [self.starts[x.source] - x.k for x in terms] + [0] * (self.type == "Nat")
        origin = max(least, default=self.conclusion.start)
        first, n = self.conclusion.start - origin, f"(k + {signed(origin)})"
        self.lines.append(
            f"refine every_{self.type.lower()} {first} {signed(origin)} fun k hk => ?_"
        )
        known, proofs = relations(self.script, self.sources), []

        def term(x: Node) -> str:
            name, i = letter(x.source), x.k + origin - self.starts[x.source]
            index = f"({n[1:-1]} + {x.k})" if x.k else n
            equal = f"(congrArg {name} (by omega)).trans ({name}_eq (k + {i}))"
            return f"(Reads.term (x := {name} {index}) {x.source} {i} ({equal}))"

        for comparison in comparisons:
            w, sides = comparison.w, [comparison.left, comparison.right]
            assert w is not None
            if comparison.relation in "≥>":
                sides.reverse()
            e = expand(Node("sub", (sides[1], sides[0])), origin, self.starts)
            name, f = closure(self.script, self.sources, known, e, w, origin + comparison.delay)
            fact = self._holds(f, w, comparison)
            read = " ".join(notation.mixed(x, self._index(n), term) for x in sides)
            proofs.append(
                f"{_LEMMAS[comparison.relation]} ({fact.name} k hk) (sides (u := {known[0]}) "
                f"(n := k + {signed(origin)}) (k := k) {read} {signed(origin)} {name} {CHECK} rfl)"
            )
        self.lines.append("exact " + (f"⟨{', '.join(proofs)}⟩" if proofs[1:] else proofs[0]))

    def _remarks(self) -> list[str]:
        remarks = []
        for s, u in enumerate(self.conclusion.sequences):
            if u.origin is not None:
                remarks.append(
                    f"The theorem is about the recurrence of {letter(s)}. That the sum, series or "
                    f"formula which was given for {letter(s)} satisfies it is not proved in Lean."
                )
            if u.guessed:
                remarks.append(f"The recurrence of {letter(s)} was guessed from terms.")
        return [wrapped(f"/- {remark} -/", later=3) for remark in remarks]

    def theorem(self) -> str:
        """Finish the script, and return the theorem with the few lines that apply it."""
        comparisons = list(self.conclusion.comparisons)
        if comparisons[0].w is None:
            self._direct(comparisons[0])
        else:
            self._derived(comparisons)

        def together(parts: list[str]) -> str:
            return " ∧ ".join(f"({part})" for part in parts) if parts[1:] else parts[0]

        names = " ".join(map(letter, range(len(self.starts))))
        claims = " ∧ ".join(notation.equation(c.left, c.relation, c.right) for c in comparisons)
        lines = [
            *self._remarks(),
            "open Posicert in",
            f"theorem claim ({names} : {self.type} → Rat)",
            wrapped(f"(initial : {together(self.initial)})", 4, 6),
            wrapped(f"(recurrence : {together(self.recurrences)}) :", 4, 6),
            wrapped(f"∀ n : {self.type}, {self.conclusion.start} ≤ n → {claims} := by", 4, 6),
            *(wrapped(line, 2) for line in self.lines),
        ]
        return "\n".join(lines) + "\n"
