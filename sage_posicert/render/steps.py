"""A proof tree in words: each reduction, and then what it reduces to."""

from __future__ import annotations

from typing import Any

from .._sage import Poly
from ..certificates.decay import Decay
from ..certificates.orthant import SameSigns, ZeroTail
from ..certificates.polyhedral import PolyhedralCone
from ..certificates.proof import Proof
from ..certificates.quadratic import QuadraticCone
from ..certificates.reductions import (
    Coordinates,
    Difference,
    Homogeneous,
    Rescaled,
    Residues,
    Shorter,
    WeightedSum,
)
from ..sequences.expressions import Source
from ..sequences.fields import common_field, embed_polynomial, ring
from ..sequences.polynomials import shifted
from ..sequences.printing import LATEX
from ..sequences.vector import VectorSequence
from . import inductions
from .page import Page, relation, term

_MOST_STEPS = 24  # a larger tree is cut off, and left to the certificate file
_LEAVES: dict[type, Any] = {
    ZeroTail: inductions.zero_tail,
    SameSigns: inductions.same_signs,
    PolyhedralCone: inductions.polyhedral,
    QuadraticCone: inductions.quadratic,
}
BY_IDENTITY = (
    "This follows by expressing each term through the given recurrence, and comparing the first "
    "values."
)


def definition(page: Page, u: Source) -> str:
    """Return the display of the recurrence and the first terms."""
    bound, n = r" \quad ({} \ge {})".format, page.n
    what = f"the recurrence of ${LATEX.name(u._name)}$"
    if not isinstance(u, VectorSequence):
        lines = [LATEX.recurrence(u) + bound(n, u._valid_from)]
        values = r",\quad ".join(LATEX.initial_values(u))
        return page.show(lines + [values] * bool(values), what, u._field)
    now, then = ([f"{term(u, k)}^{{({i})}}" for i in range(u.order())] for k in (0, 1))
    lines = [
        f"{page.sum([u._denominator], [left])} = {page.sum(row, now)}"
        for left, row in zip(then, u._rows)
    ]
    lines[-1] += bound(n, u._start)
    lines.append(
        f"{LATEX.term(u._name, None, u._start)} = ({', '.join(map(LATEX.number, u._values))})"
    )
    return page.show(lines, what, u._field)


class Argument:
    """The paragraphs of one proof."""

    def __init__(self, page: Page) -> None:
        self.page, self._steps = page, 0
        self._signs: dict[int, frozenset[int]] = {}

    def signs(self, u: Source, proof: Proof) -> frozenset[int]:
        """Return the signs that a node establishes."""
        if id(proof) not in self._signs:
            found = [self.signs(*part) for part in proof.parts()]
            if isinstance(proof, Difference):
                found = [frozenset({u._signs(proof.N, proof.N + 1)[0] - 1})]
            elif isinstance(proof, Decay):
                found = found[:1]
            elif not found or isinstance(proof, WeightedSum):
                found = proof.check(u)
            self._signs[id(proof)] = frozenset().union(*found)
        return self._signs[id(proof)]

    def _result(self, u: Source, proof: Proof) -> str:
        return rf"${term(u)} {relation(self.signs(u, proof))}$ for ${self.page.n} \ge {proof.N}$"

    def explain(self, u: Any, proof: Any) -> str:
        """Return the argument for the signs of ``u``, which has been introduced."""
        page = self.page
        self._steps += 1
        if type(proof) in _LEAVES:
            return str(_LEAVES[type(proof)](page, u, proof, self.signs(u, proof)))
        if isinstance(proof, (Homogeneous, Shorter)):
            return self._same_sequence(u, proof)
        if self._steps + len(proof.parts()) > _MOST_STEPS:
            return (
                f"By further steps of these kinds, which are in {page.file}, it is known which "
                f"signs ${term(u)}$ takes from ${proof.N}$ on."
            )
        method = {
            Rescaled: self._rescaled,
            Residues: self._classes,
            Coordinates: self._classes,
            Difference: self._difference,
            WeightedSum: self._weighted_sum,
            Decay: self._decay,
        }[type(proof)]
        return method(u, proof, [page.named(w) for w, _ in proof.parts()])

    def _same_sequence(self, u: Any, proof: Any) -> str:
        w = self.page.named(proof.w, u._name)
        why = BY_IDENTITY
        if isinstance(proof, Shorter):
            why = (
                "Indeed, Euclidean division shows that this operator is a right factor of the one "
                "above. So its "
                f"solution solves that one too, and it agrees with ${LATEX.name(u._name)}$ on "
                f"{u.order()} consecutive terms."
            )
        return (
            "The sequence also "
            f"satisfies{definition(self.page, w)}{why}\n\n{self.explain(w, proof.proof)}"
        )

    def _introduce(self, w: Any, proof: Proof) -> str:
        return f"{definition(self.page, w)}{BY_IDENTITY} {self.explain(w, proof)}"

    def _rescaled(self, u: Any, proof: Any, parts: list[Any]) -> str:
        page, (w,) = self.page, parts
        h, n = page.letter("hgc"), page.variable
        step = [page.sum([p], [LATEX.term(h, n, k)]) for p, k in ((proof.b, 1), (proof.a, 0))]
        return (
            f"Let ${LATEX.term(h, None, w._start)} = 1$ and ${step[0]} = {step[1]}$, so that "
            f"${LATEX.term(h, n)} > 0$. "
            f"Then ${term(w)} = {term(u)} / {LATEX.term(h, n)}$ has the sign of ${term(u)}$, and "
            "satisfies" + self._introduce(w, proof.proof)
        )

    def _classes(self, u: Any, proof: Any, parts: list[Any]) -> str:
        if isinstance(proof, Coordinates):
            text = "We treat each coordinate by itself."
            meanings = [f"{term(u)}^{{({i})}}" for i in range(len(parts))]
        else:
            text = f"We treat each class of indices modulo ${len(parts)}$ by itself."
            meanings = [term(u, j, len(parts)) for j in range(len(parts))]
        for w, meaning, (_, inner) in zip(parts, meanings, proof.parts()):
            text += f"\n\nThe sequence ${term(w)} = {meaning}$ satisfies{self._introduce(w, inner)}"
        return text + f"\n\nTogether, {self._result(u, proof)}."

    def _weighted(self, w: Any, u: Any, now: Poly, then: Poly) -> str:
        field = common_field([now.base_ring(), then.base_ring()])
        weights = [embed_polynomial(p, field) for p in (then, now)]
        line = f"{term(w)} = {self.page.sum(weights, [term(u, 1), term(u)])}"
        return self.page.show([line], "a difference", field)

    def _difference(self, u: Any, proof: Any, parts: list[Any]) -> str:
        (w,), N = parts, proof.N
        return (
            f"Put{self._weighted(w, u, -proof.b, proof.a)}It "
            f"satisfies{self._introduce(w, proof.proof)}\n\n"
            rf"For ${self.page.n} \ge {N}$ this makes ${term(u, 1)}$ a combination of ${term(u)}$ "
            rf"and ${term(w)}$ with "
            f"positive weights. As ${LATEX.term(u._name, None, N)} {inductions.value(u[N])}$, "
            f"induction gives {self._result(u, proof)}."
        )

    def _weighted_sum(self, u: Any, proof: Any, parts: list[Any]) -> str:
        page = self.page
        field = common_field(g.base_ring() for g in proof.weights)
        total = page.sum([embed_polynomial(g, field) for g in proof.weights], map(term, parts))
        text = "With the sequences that are defined below," + page.show(
            [f"{term(u)} = {total}"], "a sum", field
        )
        text += (
            "Indeed, the difference of the two sides satisfies a recurrence with constant "
            "coefficients, and "
            "as many of its first terms as its order are zero."
        )
        for w, (_, inner) in zip(parts, proof.summands):
            text += (
                f"\n\nDefine ${LATEX.name(w._name)}$ "
                f"by{definition(page, w)}{self.explain(w, inner)}"
            )
        return text + (
            rf"{chr(10) * 2}For ${page.n} \ge {proof.N}$ no two summands have opposite signs. "
            f"So {self._result(u, proof)}."
        )

    def _decay(self, u: Any, proof: Any, parts: list[Any]) -> str:
        page, (w, v), N, n = self.page, parts, proof.N, self.page.n
        root, p, mu = proof._data()
        Y, z, P, R = (
            page.letter("YFG"),
            page.letter("xtq"),
            LATEX.name(page.letter("pqg")),
            ring(root.parent()),
        )
        equation = LATEX.join(
            LATEX.multiple(c, f"{Y}^{{{j}}}" if j > 1 else Y, z)
            if j
            else f"({LATEX.polynomial(c, z)})"
            for j, c in reversed(list(enumerate(proof.P)))
            if c
        )
        s, first = u._regular_from, LATEX.term(u._name, "k", u._regular_from)
        data = [
            rf"\lambda = {LATEX.number(root)},\quad \mu = {LATEX.number(mu)},\quad {P}({n}) = "
            rf"{LATEX.polynomial(p, page.variable)}"
        ]
        power = rf"\lambda^{{{n}{-s:+}}}" if s else rf"\lambda^{{{n}}}"
        limit = LATEX.polynomial(R(proof.limit_equation()), "c")
        text = (
            rf"The series ${Y} = \sum_{{k \ge 0}} {first} {z}^k$ satisfies"
            + page.show([f"{equation} = 0"], "an algebraic equation")
            + f"Indeed, by Hensel's lemma a root of this equation shares ${proof.K}$ terms with "
            "the series, and by "
            "differentiation that root satisfies the differential equation that the recurrence "
            "gives. Let"
            + page.show(data, "the weights", root.parent())
            + f"Put{self._weighted(w, u, root * shifted(p, 1), -p)}It satisfies"
            + self._introduce(w, proof.differences[0][1])
            + f"\n\nPut{self._weighted(v, w, R(mu), -R.one())}It satisfies"
            + self._introduce(v, proof.differences[1][1])
        )
        return text + (
            rf"{chr(10) * 2}So from ${n} = {N}$ on $|{term(w, 1)}| \le \mu |{term(w)}|$, and "
            rf"${term(u)} / ({P}({n}) {power})$ is monotone. "
            rf"Its limit differs from its value at ${n} = {N}$ by at most "
            rf"$|{term(w)}| / ({P}({n})^2 {power} (\lambda - \mu))$ there. "
            r"By Abel's theorem, the limit times "
            rf"${LATEX.number(p.leading_coefficient())} \cdot {p.degree()}!$ is the limit $c$ of "
            rf"$(1 - \lambda {z})^{{{p.degree() + 1}}} {Y}$ at ${z} = 1/\lambda$. The algebraic "
            r"equation then gives $c = 0$ or"
            + page.show([f"{limit} = 0"], "the equation for $c$", root.parent())
            + "The bound leaves no root of this whose sign is opposite to that of "
            f"${LATEX.name(w._name)}$. "
            f"Summing the differences backwards from the limit gives {self._result(u, proof)}."
        )
