"""Writing a form as a sum of products of facts and of squares, and the S-lemma's multipliers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations_with_replacement

from ...kernel.quotients import Monomial
from ...runtime.sagemath import Number
from .forms import Form, primitive
from .ledger import KNOWN, Summand
from .rational import Rational
from .weights import Case, Weights

Gram = dict[Monomial, Form]  # a symmetric matrix by rows, without its zeros


def _half(m: Monomial) -> Monomial | None:
    return m[::2] if m[::2] == m[1::2] else None


def gram(form: Form, basis: list[Monomial] | None = None) -> Gram | None:
    """Return a matrix of the form, in the monomials whose squares occur."""
    basis = basis or sorted((h for m in form if (h := _half(m)) is not None), reverse=True)
    pairs = sorted(combinations_with_replacement(basis, 2), key=lambda pair: pair[0] == pair[1])
    places = {tuple(sorted(i + j)): (i, j) for i, j in pairs}
    rows: Gram = {m: {} for m in basis}
    for m, c in form.items():
        if m not in places:
            return None
        i, j = places[m]
        rows[i][j] = rows[j][i] = c if i == j else c / 2
    return rows


def _completed(rows: Gram, weights: Weights, case: Case) -> list[Summand] | None:
    """Complete the squares, with the simplest pivot first."""
    rows = {i: row for i, row in rows.items() if row}
    if not rows:
        return []
    if any(i not in row or (case is None and weights.doubted(row[i])) for i, row in rows.items()):
        return None
    for i in sorted(rows, key=lambda i: rows[i][i].size())[:2]:
        row = rows[i]
        factor, root = primitive(row)
        if not weights.nonnegative(weight := factor * factor / row[i], case):
            continue
        rest: Gram = {j: {} for j in rows if j != i}
        for j, k in combinations_with_replacement(rest, 2):
            c = rows[j].get(k, 0) + (-row[j] * row[k] / row[i] if j in row and k in row else 0)
            if c:
                rest[j][k] = rest[k][j] = c
        if (others := _completed(rest, weights, case)) is not None:
            return [Summand(weight, (), None if set(root) == {()} else root), *others]
        break
    return None


def sum_of_squares(form: Form, weights: Weights, case: Case = None) -> list[Summand] | None:
    """Return the form as a sum of squares with weights."""
    rows = gram(form)
    return None if rows is None else _completed(rows, weights, case)


def plain_sum(form: Form, weights: Weights, case: Case = None) -> list[Summand] | None:
    """Return the form as a sum of products of facts, each times a sum of squares."""
    groups: dict[Monomial, Form] = {}
    for m, c in form.items():
        facts = tuple(y for y in m if y[0] == KNOWN)
        groups.setdefault(facts, {})[tuple(y for y in m if y[0] != KNOWN)] = c
    found = []
    for facts, part in groups.items():
        if (squares := sum_of_squares(part, weights, case)) is None:
            break
        found += [s._replace(facts=facts) for s in squares]
    else:
        return found
    # The products of facts that are not squares may be left out of the matrix.
    apart = {
        m: c
        for m, c in form.items()
        if _half(m) is None and all(y[0] == KNOWN for y in m) and weights.nonnegative(c, case)
    }
    if set(groups) == {()}:
        return None
    squares = sum_of_squares({m: c for m, c in form.items() if m not in apart}, weights, case)
    return None if squares is None else squares + [Summand(c, m) for m, c in apart.items()]


def binary_part(form: Form) -> tuple[Monomial, Monomial, Monomial] | None:
    """Return the monomials of a quadratic form in two terms of one sequence, if these occur."""
    ys = {y for m in form if len(m) == 2 and m[0][:2] == m[1][:2] for y in m}
    sequences = Counter(y[:2] for y in ys)
    pair = sorted(y for y in ys if sequences[y[:2]] == 2)
    return ((pair[0],) * 2, tuple(pair), (pair[1],) * 2) if len(pair) == 2 else None


def mixed(first: Form, second: Form, monomials: tuple[Monomial, ...], zero: Rational) -> Rational:
    """Return the polar form of the determinant of two binary quadratic forms."""
    (a, b, c), (d, e, f) = ([x.get(m, zero) for m in monomials] for x in (first, second))
    return (a * f + c * d) / 2 - b * e / 4


def multipliers(now: Form, before: Form, ends: list[Number | None]) -> Iterator[Rational]:
    """
    Yield functions ``tau`` for which ``now - tau * before`` may be simpler, or a sum of squares.

    For binary forms its determinant is a parabola in ``tau``, whose roots and vertex are tried,
    also as they are at the ``ends`` of the range.
    """
    ratios = [now[m] / c for m, c in before.items() if m in now]
    yield from sorted(ratios, key=Rational.size)
    special = []
    if monomials := binary_part(now | before):
        zero = next(iter(now.values())) * 0
        pairs = (before, before), (now, before), (now, now)
        a, b, c = (mixed(f, g, monomials, zero) for f, g in pairs)
        special = [x / y for x, y in ((b, a), (c, b)) if y]
        if a and (root := (b * b - a * c).square_root()) is not None:
            special = [(b + root) / a, (b - root) / a, *special]
        if a and (root := (c / a).square_root()) is not None:
            special = [root, -root, *special]
    for tau in special + ratios:
        for x in ends:
            with suppress(ZeroDivisionError):
                yield tau.at(x)
    yield from special
