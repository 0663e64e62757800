"""The growth that a recurrence allows: its Newton polygon, and the roots of largest modulus."""

from __future__ import annotations

import cmath
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import Any, NamedTuple

import numpy as np

from ..kernel.fields import (
    accurate_ball,
    common_field,
    embed,
    embed_polynomial,
    field_of,
    real_field,
)
from ..runtime.deadline import tick
from ..runtime.sagemath import (
    AA,
    QQ,
    ComplexBallField,
    Field,
    Number,
    Poly,
    RealField,
    RealIntervalField,
)
from .numerics import real, scaled

_LONGEST_PERIOD = 10**4


def newton_polygon(coefficients: Sequence[Poly]) -> tuple[Fraction, Poly]:
    r"""Return the largest `\kappa` of a solution like `n!^\kappa \lambda^n`, and the `\lambda`."""
    d, top = len(coefficients) - 1, int(coefficients[-1].degree())
    slopes = (Fraction(int(p.degree()) - top, d - i) for i, p in enumerate(coefficients[:-1]) if p)
    slope = max(slopes, default=Fraction(0))
    edge = [
        p.leading_coefficient() if int(p.degree()) - top == slope * (d - i) else 0
        for i, p in enumerate(coefficients)
    ]
    return slope, coefficients[-1].parent()(edge)


def float_roots(coefficients: Sequence[Any], scale: Any) -> Any:
    """Return the roots, divided by ``scale``, of a polynomial with multiprecision coefficients."""
    power, floats = coefficients[-1], []
    for c in reversed(coefficients):
        floats.append(float(c / power))
        power *= scale
    if len(floats) == 2:
        return np.array([complex(-floats[1])])
    return np.roots(floats) if np.isfinite(floats).all() else np.array([complex("inf")] * 2)


class Root(NamedTuple):
    """A root of an irreducible ``factor``, whose argument is ``turns`` times a full turn."""

    value: Any
    factor: Poly
    multiplicity: int
    turns: float

    @property
    def period(self) -> int | None:
        """The order of the root of unity that the direction seems to be."""
        near = Fraction(self.turns).limit_denominator(_LONGEST_PERIOD)
        return near.denominator if abs(near - self.turns) < 1e-14 else None


def period_of(roots: Sequence[Root]) -> int:
    """Return the least common order of those directions that are roots of unity."""
    return lcm(*(root.period or 1 for root in roots))


class Spectrum:
    """
    The roots of ``chi`` that have the largest modulus, ``radius``.

    They are listed in ``top``. The next modulus is ``1 - gap`` times the radius. Doubles decide a
    clear case, and balls a close one; see :meth:`rigorous`.
    """

    def __init__(self, chi: Poly, precision: int = 0) -> None:
        # Roots can be about as close as the coefficients are long.
        height = max(c.height().nbits() for x in chi.monic().list() for c in x.list())
        self.chi, self.precision = chi, max(precision, 128, 64 * int(height // 32))
        self.factors = [(f, int(m)) for f, m in chi.factor()]
        reals = [real(c, 53) for c in chi.list()]
        d = len(reals) - 1
        scale = (
            max(abs(c / reals[-1]).nth_root(d - i) for i, c in enumerate(reals[:-1]))
            or reals[-1] ** 0
        )
        rough = [float_roots([real(c, 53) for c in f.list()], scale) for f, _ in self.factors]
        if d > 8 and (size := max(abs(roots).max() for roots in rough)):
            scale = scaled(scale, size)  # the first bound can be too large by a factor d
            rough = [float_roots([real(c, 53) for c in f.list()], scale) for f, _ in self.factors]
        sizes = sorted((abs(z) for roots in rough for z in roots), reverse=True) + [0]
        if not precision and sizes[1] < 0.999 * sizes[0] and d < 100:
            f, m, z = next(
                (f, m, z)
                for (f, m), roots in zip(self.factors, rough)
                for z in roots
                if abs(z) == sizes[0]
            )
            self.radius, self.gap = scaled(scale, sizes[0]), float(1 - sizes[1] / sizes[0])
            self.top = [Root(self.radius * (1 if z.real > 0 else -1), f, m, 0.5 * (z.real < 0))]
            return
        close = [bool(precision) or abs(roots).max() > 0.9 * sizes[0] for roots in rough]
        others = [abs(roots).max() / sizes[0] for roots, near in zip(rough, close) if not near]
        roots = [
            (z, f, m) for (f, m), near in zip(self.factors, close) if near for z in self._balls(f)
        ]
        largest = max((abs(z) for z, _, _ in roots), key=lambda size: size.lower())
        self.radius = largest.mid()
        gaps = [float(1 - abs(z).mid() / self.radius) for z, _, _ in roots if abs(z) < largest]
        self.gap = min([1.0, *gaps, *(float(1 - size) for size in others)])
        self.top = [Root(z.mid(), f, m, _turns(z)) for z, f, m in roots if not abs(z) < largest]

    def _balls(self, f: Poly) -> list[Any]:
        precision = self.precision
        while True:
            tick()
            balls = ComplexBallField(precision)
            if f.degree() == 1:
                return [balls(accurate_ball(-f[0] / f[1], precision))]
            enclosure = balls["z"]([accurate_ball(c, 2 * precision) for c in f.list()])
            try:
                roots = (f if f.base_ring() is QQ else enclosure).roots(balls, multiplicities=False)
                if all(z.accuracy() > self.precision // 2 for z in roots):
                    return list(roots)
            except ValueError:
                pass
            precision *= 2

    @classmethod
    def rigorous(cls, chi: Poly) -> Spectrum:
        """Return the spectrum from balls alone, with every tie for the top confirmed exactly."""
        precision = 128
        while True:
            spectrum = cls(chi, precision)
            count = sum(root.multiplicity for root in spectrum.top)
            if len(spectrum.top) == 1 or not spectrum.dominant or count == spectrum.circle.degree():
                return spectrum
            precision = 4 * spectrum.precision

    @cached_property
    def dominant(self) -> Root | None:
        """A real root among the top ones, the positive one if there is a choice."""
        reals = [root for root in self.top if root.turns in (0, 0.5)]
        return min(reals, key=lambda root: root.turns, default=None)

    @property
    def is_positive(self) -> bool:
        """Whether one of the top roots is positive."""
        return self.dominant is not None and not self.dominant.turns

    @property
    def is_simple(self) -> bool:
        """Whether there is one top root, and it is simple."""
        return len(self.top) == 1 and self.top[0].multiplicity == 1

    def value(self, precision: int) -> Any:
        """Return the real top root to the given precision."""
        assert self.dominant is not None
        f = [real(c, precision) for c in self.dominant.factor.list()]
        return refine(f, RealField(precision)(self.dominant.value.real()))

    @cached_property
    def exact(self) -> tuple[Field, Number]:
        """A field that holds the coefficients and the real top root, and that root."""
        assert self.dominant is not None
        f, field = self.dominant.factor, self.chi.base_ring()
        if f.degree() == 1:
            return field, -f[0] / f[1]
        near = RealIntervalField(2 * self.precision)(self.value(2 * self.precision))
        near *= 1 + near.parent()(-1, 1) / 2 ** (self.precision // 2)
        root = AA.polynomial_root(f if field is QQ else f.change_ring(AA), near)
        if field is QQ and f.degree() > 2:
            field = real_field(f, root)
            return field, field.gen()
        field = common_field([field, field_of(root)])
        return field, embed(root, field)

    @cached_property
    def normalized(self) -> Poly:
        """The monic polynomial whose roots are those of ``chi`` over the real top root."""
        field, root = self.exact
        chi = embed_polynomial(self.chi, field)
        return chi(root * chi.parent().gen()).monic()

    @cached_property
    def circle(self) -> Poly:
        """The factor of :attr:`normalized` that holds the roots of modulus one."""
        return self.normalized.gcd(self.normalized.reverse()).monic()

    def describe(self) -> str:
        """Return the top roots as text."""
        names = []
        for root in self.top[:6]:
            z = root.value
            if root.turns in (0, 0.5):
                names.append(short(z.real()))
            else:
                names.append(f"{short(z.real())} {'+-'[z.imag() < 0]} {short(abs(z.imag()))}*I")
        return ", ".join(names) + (", ..." if len(self.top) > 6 else "")


def short(x: Any) -> str:
    """Return a multiprecision number to six digits."""
    if abs(x) < 1e300:
        return f"{float(x) if abs(x) > 1e-25 else 0:.6g}"
    return str(RealField(24)(x))


def _turns(z: Any) -> float:
    if z.imag().contains_zero():
        return 0.5 * (z.real() < 0)
    return cmath.phase(complex((z / abs(z)).mid())) / (2 * cmath.pi)


def refine(coefficients: Sequence[Any], x: Any) -> Any:
    """Improve a simple real root by Newton's iteration, to the precision of ``x``."""
    for _ in range(60):
        value = slope = x.parent().zero()
        for c in reversed(coefficients):
            value, slope = value * x + c, slope * x + value
        if not slope:
            break
        x -= value / slope
        if abs(value / slope) <= abs(x) >> x.precision() * 2 // 3:
            break
    return x
