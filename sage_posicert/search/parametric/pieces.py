"""Cutting the range of the parameter, and changing it so that characteristic roots are rational."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cmp_to_key

from ...kernel.fields import embed, field_for, generator, sign
from ...kernel.formulas import Formula, apply
from ...kernel.intervals import between
from ...kernel.statements import Parameter
from ...runtime.sagemath import AA, QQ, Number, Poly, PolynomialRing
from .rational import Rational
from .weights import Weights

Branch = tuple[Poly, Poly, Number | None, Number | None]  # top / bottom is monotone between these


def real(x: Number) -> Number:
    """Return a number as an element of ``AA``."""
    return AA(x) if x.parent() is AA or x in QQ else x.polynomial()(generator(x.parent()))


def exact(x: Number) -> Number:
    """Return an element of ``AA`` in the field that it generates."""
    return embed(x, field_for([x]))


def is_point(interval: Parameter) -> bool:
    """Say whether the two ends are one number."""
    low, high = interval.low, interval.high
    return low is not None and high is not None and real(low) == real(high)


def _inside(interval: Parameter, x: Number) -> bool:
    low, high = interval.low, interval.high
    return (low is None or real(low) < real(x)) and (high is None or real(x) < real(high))


def cut(interval: Parameter, points: list[Number]) -> list[Parameter]:
    """Return the parts into which those of the points that are inside cut the interval."""
    inside = {x for x in points if _inside(interval, x)}
    parts, rest = [], interval
    for x in sorted(inside, key=cmp_to_key(lambda a, b: sign(QQ(a) - QQ(b)))):
        parts.append(replace(rest, high=x, high_closed=True))
        rest = replace(rest, low=x, low_closed=True)
    return [*parts, rest]


def halves(interval: Parameter) -> list[Parameter]:
    """Return two parts of the interval."""
    ends = [x if x is None or x in QQ else QQ(real(x).n(30)) for x in (interval.low, interval.high)]
    return cut(interval, [QQ(between(*ends))])


def without_ends(interval: Parameter) -> list[Parameter]:
    """Return the closed ends as intervals of one point, and the open interval."""
    ends = (interval.low, interval.low_closed), (interval.high, interval.high_closed)
    points = [Parameter(interval.name, x, x, True, True) for x, ok in ends if ok and x is not None]
    return [*points, replace(interval, low_closed=False, high_closed=False)]


def rational_roots(f: Rational) -> list[Number]:
    """Return the rational zeros and poles of a function of the parameter."""
    p = f.top[0] * f.bottom[0]
    return p.roots(multiplicities=False) if p and p.base_ring() is QQ else []


def _branches(square: Poly) -> Iterator[Branch]:
    """Yield maps from a new variable that make a polynomial of degree at most 2 a square."""
    t, (c, b, a) = square.parent().gen(), (square[k] for k in range(3))
    if square.degree() == 1:
        yield (t * t - c) / b, t**0, QQ(0), None
    elif square.degree() == 2 and a.is_square():
        shift = b / a / 2
        e = shift * shift - c / a
        edge, scale = AA(abs(e)).sqrt(), QQ(1)
        if abs(e).is_square():
            edge, scale = QQ(1), abs(e).sqrt()
        for side in (1, -1):
            yield side * (scale * t * t + e / scale) - 2 * shift * t, 2 * t, edge, None
    elif square.degree() == 2 and a < 0 and len(roots := square.roots(multiplicities=False)) == 2:
        near, far = t * t, -a * (1 - t) ** 2
        yield roots[0] * near + roots[1] * far, near + far, QQ(0), QQ(1)


def _kernel(discriminant: Rational) -> Poly:
    """Return the discriminant without its square factors."""
    powers = (discriminant.top[0] * discriminant.bottom[0]).factor()
    unit = powers.unit()
    square = discriminant.top.base_ring()((unit.numerator() * unit.denominator()).squarefree_part())
    for f, k in powers:
        square *= f ** (k % 2)
    return square


def turning_points(discriminant: Rational) -> list[Number]:
    """Return where the branches of :func:`uniformised` meet, if there are no real roots."""
    if not discriminant or discriminant.top.base_ring().base_ring() is not QQ:
        return []
    square = _kernel(discriminant)
    return (
        [-square[1] / square[2] / 2] if square.degree() == 2 and square.discriminant() < 0 else []
    )


def uniformised(
    interval: Parameter, discriminant: Rational, name: str
) -> tuple[Parameter, Formula] | None:
    """Return a new variable with its range, in which the discriminant is a square, and the map."""
    if not discriminant or discriminant.top.base_ring().base_ring() is not QQ:
        return None
    for top, bottom, first, last in _branches(_kernel(discriminant)):
        ends = []
        sides = (interval.low, interval.low_closed, -1), (interval.high, interval.high_closed, 1)
        for x, closed, side in sides:
            if x is None and last is None and sign(top.leading_coefficient()) == side:
                ends.append((None, False))
            elif x is not None and x in QQ:
                roots = (top - QQ(x) * bottom).roots(AA, multiplicities=False)
                inside = [t for t in roots if first <= t and (last is None or t <= last)]
                ends += [(t, closed) for t in inside[:1]]
        if len(ends) == 2:
            if ends[0][0] is None or (ends[1][0] is not None and ends[1][0] < ends[0][0]):
                ends.reverse()
            low, high = (t if t is None else exact(t) for t, _ in ends)
            new = Parameter(name, low, high, ends[0][1], ends[1][1])
            weights, ring = Weights(new, 0, "n"), PolynomialRing(top.parent(), "n")
            above, below = (weights.factored(ring([p])) for p in (top, bottom))
            return new, above if bottom == 1 else apply("div", above, below)
    return None
