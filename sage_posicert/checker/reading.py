"""Integers, numbers, polynomials and the field, from JSON."""

from __future__ import annotations

import re
from fractions import Fraction
from typing import Any

from .checks import LIMIT, Json, require
from .irreducible import is_irreducible
from .polynomials import Field, Poly, Table, add, horner, n, poly


def integer(x: Json, low: int = -LIMIT, high: int = LIMIT) -> int:
    if type(x) is not int or not low <= x <= high:
        raise ValueError(f"expected an integer from {low} to {high}")
    return x


def listed(x: Json, most: int = LIMIT) -> Any:
    if type(x) is not list or len(x) > most:
        raise ValueError(f"expected a list of at most {most} entries")
    return x


def rational(x: Json) -> Fraction:
    if type(x) is not str or len(x) > 10**6 or not re.fullmatch(r"-?[0-9]+(/[1-9][0-9]*)?", x):
        raise ValueError("expected a rational number in quotes, of at most 1000000 characters")
    return Fraction(x)


def number(x: Json) -> Poly:
    if isinstance(x, str):
        return poly(rational(x))
    if len(listed(x)) != len(Field.f) - 1:
        raise ValueError("a number has the wrong number of coordinates")
    return poly(horner([poly(rational(c)) for c in x], Poly([[], [1]])))


def polynomial(x: Json) -> Poly:
    return poly(horner([number(c) for c in listed(x, 2001)], n))


def square(x: Json, d: int, read: Any = polynomial) -> Table:
    require([len(listed(row)) for row in listed(x, 1000)] == [d] * d, f"the matrix has size {d}")
    return [[read(entry) for entry in row] for row in x]


def read_field(data: Json, version: int = 2) -> None:
    """The lemmas of version 1 ask only for real signs, so they are sound for any polynomial."""
    Field.f, Field.low, Field.high = [0, 1], Fraction(0), Fraction(0)
    if data is None:
        return
    f = [rational(c) for c in listed(data["polynomial"], 129)]
    if len(f) < 3 or f[-1] != 1 or any(c.denominator > 1 for c in f):
        raise ValueError("the polynomial of the field must be monic, integral and not linear")
    low, high = (rational(c) for c in listed(data["interval"], 2))
    chain = [f, [k * c for k, c in enumerate(f)][1:]]  # Sturm's
    while rest := chain[-2] if len(chain[-1]) > 1 else []:
        while len(rest) >= len(last := chain[-1]):
            moved: Any = [0] * (len(rest) - len(last)) + last
            rest = add(rest, moved, -rest[-1] / last[-1])  # type: ignore[arg-type, assignment]
        chain.append([-c for c in rest])
    values = [[y > 0 for p in chain if (y := horner(p, x))] for x in (low, high)]
    changes = [sum(a != b for a, b in zip(row, row[1:])) for row in values]
    if changes[0] - changes[1] != 1 or horner(f, low) * horner(f, high) >= 0:
        raise ValueError("the interval must hold one root of the polynomial")
    irreducible = bool(chain[-1]) and is_irreducible(tuple(map(int, f)))
    if irreducible is None and version > 1:
        raise ValueError("the field is too large for the test that its polynomial is irreducible")
    if irreducible is False:
        raise ValueError("the polynomial of the field must be irreducible")
    Field.f, Field.low, Field.high = [int(c) for c in f], low, high
