"""Formulas and definitions, as the user wrote them."""

from __future__ import annotations

import re
from typing import Any

from .checks import Json
from .reading import listed, number

Formula = tuple[Any, ...]  # an operation and its arguments; a number holds a Poly
SIGNATURES = {  # a number x, a name s, a formula f, or any more formulas *
    "number": "x",
    "symbol": "s",
    "term": "sf",
    "add": "f*",
    "mul": "f*",
    "list": "*",
    "sum": "sfff",
    "product": "sfff",
    "hypergeometric": "fff",
    **dict.fromkeys("div pow binomial pochhammer mod".split(), "ff"),
    **dict.fromkeys("neg factorial floor exp log derivative".split(), "f"),
    **dict.fromkeys("fibonacci lucas catalan harmonic".split(), "f"),
}


def identifier(x: Json) -> str:
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9]{0,199}", x):
        raise ValueError("expected a name of letters and digits")
    return str(x)


def formula(x: Json) -> Formula:
    op, *args = listed(x)
    fixed, more, _ = SIGNATURES[op].partition("*")
    letters = fixed.ljust(len(args), "f") if more else fixed
    if len(letters) != len(args):
        raise ValueError(f"{op} has the wrong number of arguments")
    readers: dict[str, Any] = {"x": number, "s": identifier, "f": formula}
    return (op, *(readers[letter](y) for letter, y in zip(letters, args)))
