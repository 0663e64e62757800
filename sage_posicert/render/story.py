"""
A proof in words: what the files of ``lemmas`` register, and what they share.

A lemma registers a phrase with :func:`method` and its paragraphs with :func:`explain`.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import singledispatch
from typing import Any

from ..kernel.claims import Claim
from ..kernel.fields import common_field, embed_polynomial
from ..kernel.proofs import Proof, Reduction
from ..kernel.recurrences import Recurrence
from ..kernel.sources import Source
from ..kernel.systems import System
from ..runtime.sagemath import Poly
from .notation import LATEX
from .page import Page, relation, term

_MOST_STEPS = 24  # a larger tree is cut off, and left to the certificate file
BY_IDENTITY = (
    "This follows by expressing each term through the given recurrence, and comparing the first "
    "values."
)


@singledispatch
def method(proof: Any, u: Any, claim: Claim | None) -> str:
    """
    Say in a phrase how a node treats ``u``, or an argument the statement ``u``.

    The ``claim`` is given if it is on the very terms of ``u``.
    """
    raise NotImplementedError(f"{type(proof).__name__} has no words")


@singledispatch
def explain(proof: Any, story: Story, u: Any) -> str:
    """Return in LaTeX a node or an origin of the sequence ``u``, or an argument for a statement."""
    raise NotImplementedError(f"{type(proof).__name__} has no words")


@singledispatch
def established(proof: Proof, story: Story, u: Source) -> frozenset[int]:
    """Return the signs that a node establishes. A lemma may know them without checking again."""
    if isinstance(proof, Reduction):
        return story.signs(proof.w, proof.proof)
    return frozenset().union(*proof.check(u))


def after(step: str, how: str) -> str:
    """Put a step in front of those that a phrase of :func:`method` lists."""
    first, _, steps = how.partition(", after ")
    return f"{first}, after {step}" + (f" and {steps}" if steps else "")


def definition(page: Page, u: Source, article: str = "the") -> str:
    """Return the display of the recurrence and the first terms."""
    bound, n = r" \quad ({} \ge {})".format, page.n
    what = f"{article} recurrence of ${LATEX.name(u.name)}$"
    if isinstance(u, Recurrence):
        lines = [LATEX.recurrence(u) + bound(n, u.valid_from)]
        values = r",\quad ".join(LATEX.initial_values(u))
        return page.show(lines + [values] * bool(values), what, u.field)
    assert isinstance(u, System)
    now, then = ([f"{term(u, k)}^{{({i})}}" for i in range(u.order())] for k in (0, 1))
    lines = [
        f"{page.sum([u.denominator], [left])} = {page.sum(row, now)}"
        for left, row in zip(then, u.matrix)
    ]
    lines[-1] += bound(n, u.start)
    lines.append(
        f"{LATEX.term(u.name, None, u.start)} = ({', '.join(map(LATEX.number, u.values))})"
    )
    return page.show(lines, what, u.field)


class Story:
    """The paragraphs of one proof."""

    def __init__(self, page: Page) -> None:
        self.page, self._steps = page, 0
        self._signs: dict[Proof, frozenset[int]] = {}

    def signs(self, u: Source, proof: Proof) -> frozenset[int]:
        """Return the signs that a node establishes."""
        if proof not in self._signs:
            self._signs[proof] = established(proof, self, u)
        return self._signs[proof]

    def result(self, u: Source, proof: Proof) -> str:
        """Return those signs as an inequality with its range."""
        return rf"${term(u)} {relation(self.signs(u, proof))}$ for ${self.page.n} \ge {proof.N}$"

    def explain(self, u: Source, proof: Proof) -> str:
        """Return the argument for the signs of ``u``, which has been introduced."""
        self._steps += 1
        if proof.parts() and self._steps + len(proof.parts()) > _MOST_STEPS:
            return (
                f"By further steps of these kinds, which are in {self.page.file}, it is known "
                f"which signs ${term(u)}$ takes from ${proof.N}$ on."
            )
        return explain(proof, self, u)

    def derivation(self, u: Source) -> str:
        """Return the paragraphs from the definition of ``u`` to its recurrence, if any."""
        origin = u.origin if isinstance(u, Recurrence) else None
        return "" if origin is None else explain(origin, self, u) + "\n\n"

    def named_parts(self, proof: Proof) -> list[Any]:
        """Return the sequences to which a node reduces, under new names."""
        return [self.page.named(w) for w, _ in proof.parts()]

    def introduce(self, w: Source, proof: Proof) -> str:
        """Return the recurrence of a derived sequence, and then the argument about it."""
        return f"{definition(self.page, w)}{BY_IDENTITY} {self.explain(w, proof)}"

    def weighted(self, w: Any, u: Any, now: Poly, then: Poly) -> str:
        """Display ``w(n) = then(n) u(n+1) + now(n) u(n)``."""
        field = common_field([now.base_ring(), then.base_ring()])
        weights = [embed_polynomial(p, field) for p in (then, now)]
        line = f"{term(w)} = {self.page.sum(weights, [term(u, 1), term(u)])}"
        return self.page.show([line], "a difference", field)


def restated(story: Story, u: Source, proof: Reduction, why: str) -> str:
    """Give ``u`` another recurrence, and go on with that."""
    w = story.page.named(proof.w, u.name)
    return (
        f"The sequence also satisfies{definition(story.page, w, 'another')}{why}\n\n"
        f"{story.explain(w, proof.proof)}"
    )


def classes(story: Story, u: Source, proof: Proof, meanings: Sequence[str]) -> str:
    """Treat the parts of ``u`` one after the other."""
    text = ""
    for w, meaning, (_, inner) in zip(story.named_parts(proof), meanings, proof.parts()):
        text += f"\n\nThe sequence ${term(w)} = {meaning}$ satisfies{story.introduce(w, inner)}"
    return text + f"\n\nTogether, {story.result(u, proof)}."
