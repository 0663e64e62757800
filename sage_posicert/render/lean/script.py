"""A Lean proof while it is written: numbered declarations, and exact data in Lean's notation."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from textwrap import fill
from typing import Any

from ...runtime.deadline import tick
from ...runtime.sagemath import QQ, ZZ, Number, Poly

CHECK = "(by decide +kernel)"
LATEST = 10_000  # Lean's kernel computes the terms before an induction, and keeps them all
LARGE = 8000  # products of coefficients, beyond which an identity is checked at one large point
_BYTES_FOR_WORK = 2000  # the memory that one such product takes
_MOST_WORK = 500_000  # products of coefficients: about a minute for Lean's kernel
_MANY_NUMBERS = 100  # beyond this it pays to spare Lean the search for each numeral's meaning
_UNBROKEN = re.compile(r"by decide \+kernel|by omega|(?:\* )?\b[uvw]\d* (?:\(n\+\d+\)|n\b|\d+ = )")


class NoLeanProof(NotImplementedError):
    """A step cannot be exported. The first argument names it; a second is a remark."""

    def __str__(self) -> str:
        return "there is no Lean proof yet for " + "; ".join(self.args)


@dataclass(frozen=True)
class Fact:
    """The Lean theorem ``name``, which holds from the index ``N`` on."""

    name: str
    N: int


@dataclass(frozen=True)
class Solution:
    """
    The Lean function ``name``, with the ``fact`` that it solves the operator ``L``.

    Lean's indices start at 0: its term at `k` is ``sign`` times that of the certificate's sequence
    at ``k + origin``. ``L`` is in `k`, has integer coefficients, and is ``operator`` in Lean.
    """

    name: str
    origin: int
    sign: int
    L: Sequence[Poly]
    operator: str
    fact: Fact


def rational(x: Number) -> Number:
    """Return ``x`` as a rational number."""
    if not x.is_rational():
        raise NoLeanProof("irrational numbers")
    return QQ(x)


def data(x: Any) -> str:
    """Return a polynomial with integer coefficients, or nested lists of them."""
    return _listed(x, _raw if _count(x) > _MANY_NUMBERS else str)


def _count(x: Any) -> int:
    return sum(map(_count, x)) if isinstance(x, list | tuple) else int(x.degree() + 1)


def _raw(c: Number) -> str:
    return f"Int.ofNat~(nat_lit~{c})" if c >= 0 else f"Int.negSucc~(nat_lit~{-c - 1})"


def _listed(x: Any, integer: Callable[[Number], str]) -> str:
    if isinstance(x, list | tuple):
        return f"[{', '.join(_listed(part, integer) for part in x)}]"
    return f"[{', '.join(integer(ZZ(c)) for c in x.list())}]"


def numbers(values: Sequence[Number]) -> str:
    """Return a list of rational numbers."""
    return f"[{', '.join(str(rational(x)) for x in values)}]"


def signed(k: int) -> str:
    """Return an integer that can stand as an argument."""
    return f"({k})" if k < 0 else str(k)


def wrapped(text: str, first: int = 0, later: int = 4) -> str:
    """Break a line at its spaces, with these indentations. A tilde is a space that holds."""
    options: dict[str, Any] = {"break_long_words": False, "break_on_hyphens": False}
    text = _UNBROKEN.sub(lambda match: match[0].replace(" ", "~"), text)
    text = fill(text, 100, initial_indent=" " * first, subsequent_indent=" " * later, **options)
    return text.replace("~", " ")


class Script:
    """The declarations between the lemmas and the theorem."""

    def __init__(self) -> None:
        self.blocks: list[str] = []
        self.work = 0
        self._counts: Counter[str] = Counter()

    def spend(self, work: int, step: str) -> None:
        """Count the products of coefficients that a check takes, and refuse too many."""
        self.work += work
        if self.work > _MOST_WORK:
            raise NoLeanProof(f"{step} that Lean's kernel would need minutes")

    def keep(self, memory: int, step: str) -> None:
        """Count the bytes of large numbers that a check holds."""
        self.spend(memory // _BYTES_FOR_WORK, step)

    def _fresh(self, stem: str) -> str:
        tick()
        self._counts[stem] += 1
        return f"{stem}{self._counts[stem]}"

    def define(self, stem: str, signature: str, value: str) -> str:
        """Add a definition, and return its name."""
        name = self._fresh(stem)
        self.blocks.append(wrapped(f"noncomputable def {name} {signature} := {value}"))
        return name

    def function(self, value: str) -> str:
        """Add a sequence."""
        return self.define("w", ": Nat → Rat", value)

    def operator(self, L: Sequence[Poly]) -> str:
        """Add an operator."""
        return self.define("L", ": Op", data(L))

    def theorem(self, statement: str, proof: str) -> str:
        """Add a theorem, and return its name."""
        name = self._fresh("step")
        self.blocks.append(wrapped(f"theorem {name} : {statement} :=") + "\n" + wrapped(proof, 2))
        return name

    def fact(self, statement: str, N: int, proof: str) -> Fact:
        """Add the theorem whose last argument is ``N``."""
        if N > LATEST:
            raise NoLeanProof(f"an induction that starts after more than {LATEST} terms")
        return Fact(self.theorem(f"{statement} {N}", proof), N)
