"""Setting formulas so that none runs off the page: in place, in an appendix, or left to a file."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, TypeVar, cast

from ..kernel.sources import Source
from ..runtime.sagemath import Field, Poly
from .letters import letters
from .notation import LATEX

_IN_PLACE, _IN_APPENDIX = 700, 4000  # characters
_ESCAPES = {
    "\\": r"\textbackslash{}",
    "^": r"\^{}",
    "~": r"\~{}",
    **{c: "\\" + c for c in "#$%&_{}"},
}
_CONTINUED = r"\discretionary{\hbox{\textbackslash}}{}{}"  # a number that goes on in the next line
_S = TypeVar("_S", bound=Source)


def escaped(text: str) -> str:
    """Return LaTeX that prints the text, with a question mark for what is not ASCII."""
    return "".join(_ESCAPES.get(c, c if " " <= c <= "~" else "?") for c in text)


def _breakable(formula: str) -> str:
    """Let TeX break a line inside long numbers and between factors."""
    formula = re.sub(
        r"\\frac\{(\d+)\}\{(\d+)\}",
        lambda m: m[0] if len(m[0]) < 60 else f"({m[1]}/{m[2]})",
        formula,
    )
    formula = re.sub(r"\d{50,}", lambda m: _CONTINUED.join(re.findall(r"\d{1,20}", m[0])), formula)
    return formula.replace(") (", r")\allowbreak (")


class Page:
    """The names in use, and the data that wait for the appendix."""

    def __init__(self, variable: str, taken: Iterable[str], file: str) -> None:
        self.variable, self.n = variable, LATEX.name(variable)
        self._letters = letters()
        self._letters.owned |= {variable, *taken}
        self._file, self._needs_file = rf"\texttt{{{escaped(file)}}}", False
        self._appendix: list[str] = []

    @property
    def file(self) -> str:
        """The name of the certificate file, to which the proof then refers."""
        self._needs_file = True
        return self._file

    def letter(self, choices: Sequence[str]) -> str:
        """Return a name for local use that stands for nothing else."""
        return self._letters.for_role(choices)

    def symbols(self, *roles: str) -> list[str]:
        """Return in LaTeX a :meth:`letter` for each string of choices, such as ``"mu nu"``."""
        return [LATEX.name(self.letter(choices.split())) for choices in roles]

    def named(self, u: _S, name: str | None = None) -> _S:
        """Return ``u`` under the given name, or under a new one."""
        self._letters.owned.add(name := name or self._letters.fresh("wvyze"))
        return cast(_S, replace(cast(Any, u), name=name, variable=self.variable))

    def sum(self, coefficients: Iterable[Poly], factors: Iterable[str]) -> str:
        """Return the sum of polynomials in the index times factors."""
        pairs = zip(coefficients, factors)
        return LATEX.join(LATEX.multiple(p, x, self.variable) for p, x in pairs if p)

    def show(self, formulas: Iterable[str], what: str, field: Field | None = None) -> str:
        """Return the formulas as a display, or a display that says where they are."""
        lines = list(formulas)
        if field is not None and (root := LATEX.field(field)):
            lines.append(rf"\text{{where }} {root}")
        size = sum(map(len, lines))
        body = ",$\\\\[3pt]\n$".join(map(_breakable, lines))
        if size > _IN_APPENDIX:
            return self.elsewhere(what)
        self._letters.defined.add(field)
        block = f"\\begin{{center}}\n${body}.$\n\\end{{center}}\n"
        if size <= _IN_PLACE:
            return "\n" + block
        label = f"A{len(self._appendix) + 1}"
        block = block.replace("{center}", "{flushleft}")
        self._appendix.append(
            f"\\noindent ({label}) {what[0].upper()}{what[1:]}:\n{{\\small{block}}}"
        )
        return f"\n\\begin{{center}}({what}: see ({label}) in the appendix).\\end{{center}}\n"

    def elsewhere(self, what: str) -> str:
        """Return a display that refers to the certificate file."""
        return f"\n\\begin{{center}}({what}: see {self.file}).\\end{{center}}\n"

    def appendix(self) -> str:
        """Return what follows the proof."""
        parts = list(self._appendix)
        for field in [f for f in self._letters.roots if f not in self._letters.defined]:
            root = LATEX.field(field)
            if len(root) <= _IN_APPENDIX:
                parts.append(f"\\noindent\\sloppy Throughout, ${_breakable(root)}$.")
        if self._needs_file:
            parts.append(
                f"\\noindent\\sloppy The file {self._file} is the certificate of this proof, as "
                "\\texttt{sage-posicert} writes it. It holds all the data exactly, and the program "
                "that \\texttt{posicert checker} prints verifies it."
            )
        return (
            "\n\\subsection*{Appendix}\n" + "{" + "\n\n".join(parts) + "\\par}\n" if parts else ""
        )


def relation(signs: frozenset[int]) -> str:
    """Return the comparison with zero that these signs make."""
    table = {(1,): ">", (0,): "=", (-1,): "<", (0, 1): r"\ge", (-1, 0): r"\le", (-1, 1): r"\ne"}
    return table.get(tuple(sorted(signs)), r"\gtreqless") + " 0"


def term(u: Source, offset: int = 0, stride: int = 1) -> str:
    """Return the general term of ``u``."""
    return LATEX.term(u.name, u.variable, offset, stride)
