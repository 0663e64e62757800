"""Polynomials in terms of sequences, as dictionaries from monomials to coefficients."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import reduce
from typing import Any

from ...kernel.quotients import Monomial, Unknown
from .rational import Rational, exact_quotient, gcd, normal

Form = dict[Any, Any]  # by monomial, a rational function or its value at a point


def collected(pairs: Iterable[tuple[Monomial, Any]]) -> Form:
    """Return the sum of the terms."""
    total: Form = {}
    for m, c in pairs:
        total[m] = total[m] + c if m in total else c
    return {m: c for m, c in total.items() if c}


def scaled(form: Form, factor: Any) -> Form:
    """Return a multiple."""
    return {m: c * factor for m, c in form.items()} if factor else {}


def minus(first: Form, second: Form, factor: Any = 1) -> Form:
    """Return ``first - factor * second``."""
    return collected([*first.items(), *scaled(second, -factor).items()])


def product(first: Form, second: Form) -> Form:
    """Return the product."""
    return collected(
        (tuple(sorted(i + j)), a * b) for i, a in first.items() for j, b in second.items()
    )


def substituted(form: Form, images: Mapping[Unknown, Form]) -> Form:
    """Put forms in the place of unknowns."""
    powers: dict[Monomial, Form] = {}

    def power(m: Monomial) -> Form:
        if m not in powers:
            powers[m] = images[m[0]] if len(m) == 1 else product(power(m[:-1]), images[m[-1]])
        return powers[m]

    pairs: list[tuple[Monomial, Any]] = []
    for m, c in form.items():
        kept, changed = tuple(y for y in m if y not in images), tuple(y for y in m if y in images)
        pairs += product({kept: c}, power(changed)).items() if changed else [(m, c)]
    return collected(pairs)


def unknowns(form: Form) -> list[Unknown]:
    """Return the unknowns that occur."""
    return sorted({y for m in form for y in m})


def earlier(form: Form, lag: int) -> Form:
    """Return the form at the index ``n - lag``."""
    return {
        tuple((name, a, c - a * lag) for name, a, c in m): x.shifted(-lag) for m, x in form.items()
    }


def primitive(form: Form) -> tuple[Rational, Form]:
    """Write a form as a factor times one whose coefficients are coprime polynomials."""
    bottom = reduce(
        lambda a, b: a * exact_quotient(b, gcd(a, b)), (c.bottom for c in form.values())
    )
    tops = {m: c.top * exact_quotient(bottom, c.bottom) for m, c in sorted(form.items())}
    common = reduce(gcd, tops.values())
    tops = {m: exact_quotient(p, common) for m, p in tops.items()}
    ring = bottom.parent()
    unit, _ = normal(ring([c for p in tops.values() for c in p.list()]))
    return Rational(common * unit, bottom), {m: Rational(p * ~unit) for m, p in tops.items()}


def solved(
    forms: Sequence[Form], values: Sequence[Form], ys: Sequence[Unknown]
) -> dict[Unknown, Form]:
    """Express the unknowns ``ys`` through the ``values`` of as many linear forms in them."""
    rows = [minus(f, v) for f, v in zip(forms, values)]
    images: dict[Unknown, Form] = {}
    for y in ys:
        if (row := next((r for r in rows if (y,) in r), None)) is None:
            raise ZeroDivisionError
        image = scaled({m: c for m, c in row.items() if m != (y,)}, -~row[y,])
        rows = [substituted(r, {y: image}) for r in rows if r is not row]
        images = {z: substituted(f, {y: image}) for z, f in images.items()} | {y: image}
    return images
