"""The growth that a recurrence allows: its Newton polygon, and the roots of largest modulus."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property, lru_cache
from math import lcm
from typing import Any, NamedTuple

from ..kernel.fast_polynomials import from_list
from ..kernel.fields import (
    common_field,
    embed,
    embed_polynomial,
    field_of,
    nth_root,
    real_field,
)
from ..runtime.sagemath import (
    AA,
    QQ,
    Field,
    Number,
    Poly,
    RealField,
    RealIntervalField,
)
from .numerics import real, reals_of, scaled
from .roots import factored, float_roots, isolated_roots, rough_roots

__all__ = ["Root", "Spectrum", "float_roots", "newton_polygon", "period_of", "refine", "short"]

_LONGEST_PERIOD = 10**4
_DOUBLES = RealField(53)  # which, unlike Python's, do not underflow


def newton_polygon(coefficients: Sequence[Poly]) -> tuple[Fraction, Poly]:
    r"""Return the largest `\kappa` of a solution like `n!^\kappa \lambda^n`, and the `\lambda`."""
    *degrees, top = (int(p.degree()) for p in coefficients)
    d, rise, run = len(degrees), 0, 0
    for i, degree in enumerate(degrees):
        if degree >= 0 and (not run or (degree - top) * run > rise * (d - i)):
            rise, run = degree - top, d - i
    run, R = run or 1, coefficients[-1].parent()
    edge = [
        p[degree]
        if degree >= 0 and (degree - top) * run == rise * (d - i)
        else R.base_ring().zero()
        for i, (p, degree) in enumerate(zip(coefficients, [*degrees, top]))
    ]
    return Fraction(rise, run), from_list(R, edge)


class Root(NamedTuple):
    """A root of an irreducible ``factor``, whose argument is ``turns`` times a full turn."""

    value: Any
    factor: Poly
    multiplicity: int
    turns: float

    @property
    def period(self) -> int | None:
        """The order of the root of unity that the direction seems to be."""
        return _period(self.turns)


@lru_cache(maxsize=1024)
def _period(turns: float) -> int | None:
    near = Fraction(turns).limit_denominator(_LONGEST_PERIOD)
    return near.denominator if abs(near - turns) < 1e-14 else None


def _height(chi: Poly) -> int:
    coefficients = chi.monic().list()
    if chi.base_ring() is not QQ:
        coefficients = [c for x in coefficients for c in x.list()]
    return int(max(c.height() for c in coefficients).nbits())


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
        height = _height(chi)
        self.chi, self.precision = chi, max(precision, 128, 64 * int(height // 32))
        self.factors = factored(chi)
        scale, rough = rough_roots([f for f, _ in self.factors], height)
        tops = [max(roots, key=abs) for roots in rough]
        sizes = sorted((abs(z) for roots in rough for z in roots), reverse=True) + [0]
        if not precision and sizes[1] < 0.999 * sizes[0] and chi.degree() < 100:
            (f, m), z = next(pair for pair in zip(self.factors, tops) if abs(pair[1]) == sizes[0])
            self.radius = scaled(scale, sizes[0])
            self.gap = _DOUBLES(float(1 - sizes[1] / sizes[0]))
            value = self.radius if z.real > 0 else -self.radius
            self.top = [Root(value, f, m, 0.5 * (z.real < 0))]
            return
        close = [bool(precision) or abs(z) > 0.9 * sizes[0] for z in tops]
        gaps = [_DOUBLES(float(1 - abs(z) / sizes[0])) for z, near in zip(tops, close) if not near]
        roots = [
            (root, f, m)
            for (f, m), near in zip(self.factors, close)
            if near
            for root in isolated_roots(f.base_ring(), f, self.precision)
        ]
        largest = max((root for root, _, _ in roots), key=lambda root: root.low)
        self.radius, self.top = largest.size, []
        for root, f, m in roots:
            if root.high < largest.low:
                gaps.append(_DOUBLES(1 - root.size / self.radius))
            else:
                self.top.append(Root(root.value, f, m, root.turns))
        self.gap = min([_DOUBLES.one(), *gaps])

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
        f = self.dominant.factor
        if f.degree() == 1:
            return real(-f[0] / f[1], precision)
        return refine(reals_of(f, precision), RealField(precision)(self.dominant.value.real()))

    @cached_property
    def exact(self) -> tuple[Field, Number]:
        """A field that holds the coefficients and the real top root, and that root."""
        assert self.dominant is not None
        f, field = self.dominant.factor, self.chi.base_ring()
        if f.degree() == 1:
            return field, -f[0] / f[1]
        if field is QQ and f.degree() == 2:
            middle = -f[1] / (2 * f[2])
            half = nth_root(middle**2 - f[0] / f[2], 2)
            larger = self.value(2 * self.precision) > real(middle, 2 * self.precision)
            return half.parent(), middle + half if larger else middle - half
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
