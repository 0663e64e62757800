"""
Exact real numbers: `\\QQ`, and number fields with a real embedding.

Signs come from ball arithmetic on the embedding, never from Sage's comparison of field elements.
Nor is arithmetic in ``AA`` made exact: that computes rings of integers, which can take for ever.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import lru_cache, partial
from itertools import count, pairwise
from math import lcm
from operator import add
from typing import Any
from weakref import WeakValueDictionary

from ..runtime.deadline import tick
from ..runtime.sagemath import (
    AA,
    QQ,
    ZZ,
    ComplexBallField,
    Field,
    Number,
    NumberField,
    Poly,
    PolynomialRing,
    QQbar,
    RealBall,
    RealBallField,
    RealIntervalField,
)

from sage.libs.pari import pari
from sage.rings.complex_mpfr import ComplexField

MAX_BUILT_DEGREE = 64  # of a field that is made for some numbers; a given one may have twice that
_TOLD_APART = QQ(2) ** -44  # relative distance of roots that Sage's 53 bits distinguish with ease

Enclosure = Callable[[int], Any]  # gives, for a precision, a ball around one real number
_fields: WeakValueDictionary[tuple[Any, int], Field] = WeakValueDictionary()


@lru_cache(maxsize=256)
def ring(field: Field) -> Any:
    """Return the polynomials in the index over ``field``."""
    return PolynomialRing(field, "n")


def _exact_embedding(field: Field) -> Any:
    """Return the image of the generator, if it was given in ``AA`` or ``QQbar``."""
    embedding = field.coerce_embedding()
    exact = embedding is not None and embedding.codomain() in (AA, QQbar)
    return embedding.gen_image() if exact else None


def _crowding(x: Any, others: Iterable[Any]) -> int:
    """Return how many of the other balls are hard to tell from ``x`` in double precision."""
    return sum(not abs(x - y) > _TOLD_APART * abs(x) for y in others)


@lru_cache(maxsize=256)
def check_embedding(field: Field) -> None:
    """Refuse a number field for which Sage may have taken another root than the user meant."""
    if field.coerce_embedding() is None or _exact_embedding(field) is not None:
        return
    # Sage rounds an approximate root to 53 bits, and takes the root that then seems nearest.
    balls, image = ComplexBallField(64), field.coerce_embedding().gen_image()
    chosen = balls(ComplexField(64)(image))
    roots = field.absolute_polynomial().roots(QQbar, multiplicities=False)
    if _crowding(chosen, map(balls, roots)) > 1:
        raise ValueError(
            f"the number field of {field.gen()} is embedded by an approximate root, of which Sage "
            "keeps too few digits to tell it from another: give the root exactly, as in "
            "NumberField(f, 'a', embedding=f.roots(AA)[0][0])"
        )


@lru_cache(maxsize=256)
def generator(field: Field) -> Any:
    """Return the generator of a number field as an element of ``AA``."""
    check_embedding(field)
    root = _exact_embedding(field)
    return AA(field.gen() if root is None else root)


def _around(x: Any, precision: int) -> Any:
    return RealBallField(precision)(x.interval(RealIntervalField(precision + 10)))


@lru_cache(maxsize=1024)
def _basis_balls(field: Field, precision: int) -> list[Any]:
    root = _around(generator(field), precision)
    return [root**j for j in range(field.degree())]


def ball(x: Number, precision: int) -> Any:
    """Return a real ball that contains ``x``."""
    field = x.parent()
    balls = RealBallField(precision)
    if field is ZZ or field is QQ or isinstance(x, RealBall):
        return balls(x)
    if field is AA:
        return _around(x, precision)
    return sum(b * balls(c) for b, c in zip(_basis_balls(field, precision), x.list()))


def accurate_ball(x: Number, bits: int) -> Any:
    """Return a ball around the exact number ``x`` with at least ``bits`` correct bits."""
    precision = 64
    while precision <= bits + 8:
        precision *= 2
    while x and (enclosure := ball(x, precision)).accuracy() < bits:
        precision *= 2
    return enclosure if x else RealBallField(precision).zero()


def sign(x: Number) -> int:
    """Return the sign of the exact number ``x``."""
    field = x.parent()
    if field is ZZ or field is QQ:
        return int(x.sign())
    return int(accurate_ball(x, 4).mid().sign())


def _only(candidates: list[Any], fits: Callable[[Any, int], bool]) -> Any:
    """Return the one candidate that fits at every precision."""
    precision = 64
    while len(candidates) > 1:
        tick()
        candidates, precision = [c for c in candidates if fits(c, precision)], 2 * precision
    return candidates[0]


@lru_cache(maxsize=256)
def _real_roots(f: Poly) -> list[Any]:
    """Return the real roots in ascending order. To compare them, Sage would make them exact."""
    roots, precision = f.roots(AA, multiplicities=False), 64
    while True:
        roots.sort(key=lambda x: _around(x, precision).mid())
        if all(_around(x, precision) < _around(y, precision) for x, y in pairwise(roots)):
            return list(roots)
        precision *= 2


def _numbered_field(f: Poly, k: int) -> Field:
    """Return the field of the ``k``-th real root of ``f``. Sage is never asked for it twice."""
    if (field := _fields.get((f, k))) is None:
        *lower, root = _real_roots(f)[: k + 1]
        # Sage would compare roots that have one hash, unless the names in LaTeX differ.
        name = "a" + " " * _crowding(_around(root, 64), [_around(x, 64) for x in lower])
        field = _fields[f, k] = NumberField(f, "a", embedding=root, latex_name=name)
        field.__reduce_ex__ = lambda protocol: (_numbered_field, (f, k))
    return field


def _field_around(polynomial: Poly, root: Enclosure) -> Field:
    f = PolynomialRing(QQ, "x")(polynomial.list()).monic()
    roots = _real_roots(f)
    k = _only(list(range(len(roots))), lambda k, bits: _around(roots[k], bits).overlaps(root(bits)))
    return _numbered_field(f, k)


def real_field(polynomial: Poly, root: Any) -> Field:
    """Return the field generated by ``root``, a root in ``AA`` of an irreducible polynomial."""
    return QQ if polynomial.degree() == 1 else _field_around(polynomial, partial(_around, root))


def field_between(f: Poly, low: Number, high: Number) -> Field:
    """Return the field of the one root of ``f``, irreducible and not linear, in an interval."""
    inside = []
    for root in _real_roots(f):
        precision = 64
        while any(_around(root, precision).overlaps(ball(end, precision)) for end in (low, high)):
            precision *= 2
        inside += [root] * (low < _around(root, precision).mid().exact_rational() < high)
    if len(inside) != 1:
        raise ValueError(f"field.interval must hold one root of the polynomial, not {len(inside)}")
    return real_field(f, inside[0])


def _check_degree(degree: int, most: int = MAX_BUILT_DEGREE) -> None:
    if degree > most:
        raise ValueError(
            f"the algebraic numbers need a field of degree {degree} or more, and the limit is "
            f"{most}: use fewer or simpler radicals"
        )


def _generated(f: Poly, root: Enclosure) -> Field:
    """Return the field of a real root of the irreducible ``f``, generated by an integer."""
    _check_degree(f.degree())
    f = f.monic() * f.monic().denominator()
    if f.degree() == 1:
        return QQ
    if f.degree() == 2:
        square = ZZ(f.discriminant()).squarefree_part(bound=10**4)
        return _numbered_field(PolynomialRing(QQ, "x")([-square, 0, 1]), 1)
    lead = f.leading_coefficient()
    return _field_around(f(f.parent().gen() / lead), lambda bits: lead * root(bits))


def _minimal(f: Poly, root: Enclosure) -> Poly:
    """Return the irreducible factor of ``f`` that has this root."""
    return _only([g for g, _ in f.factor()], lambda g, bits: g(root(bits)).contains_zero())


def _minimal_polynomial(x: Any) -> Poly:
    try:
        return x.minpoly()
    except RuntimeError as error:  # of PARI
        raise ValueError(
            f"Sage cannot find the minimal polynomial of {x} ({str(error).splitlines()[0]}): give "
            "the number as text, or as a root of its polynomial"
        ) from None


def field_of(x: Any) -> Field:
    """Return the field that ``x``, an element of ``AA``, generates."""
    return _generated(_minimal_polynomial(x), partial(_around, x))


def _primitive_sum(field: Field, g: Poly, root: Enclosure) -> tuple[int, Poly, Enclosure]:
    """For a ``root`` of ``g``, return `k` and the generator plus `k` times it, which gives both."""
    f, g = (PolynomialRing(QQ, "x")(p.list()) for p in (field.polynomial(), g))
    sums = ((k, f.composed_op(g(g.parent().gen() / k), add, "BFSS")) for k in count(1))
    k, h = next((k, h) for k, h in sums if h.is_squarefree())

    def total(precision: int) -> Any:
        return _around(generator(field), precision) + k * root(precision)

    return k, _minimal(h, total), total


def _candidates(field: Field, f: Poly, root: Enclosure) -> list[Number]:
    """Return roots of ``f`` in the field, with the given one if it lies there."""
    g = field.polynomial().monic()
    scale, d = g.denominator(), g.degree()
    g = pari(g(g.parent().gen() / scale).monic().list()).Polrev("y")
    try:
        found = [x.lift() for x in g.nfroots(pari(f.list()).Polrev("x"))]
    except RuntimeError:  # PARI's floating point fails on roots that crowd; Trager's way is exact
        k, h, _ = _primitive_sum(field, f, root)
        common = ring(field)(f.list()).gcd(h(ring(field)([field.gen(), k])))
        return [-common[0] / common[1]] if common.degree() == 1 else []
    return [field([QQ(x.polcoef(j, "y")) * scale**j for j in range(d)]) for x in found]


def _root_in(field: Field, f: Poly, root: Enclosure) -> Number | None:
    """Return the element of ``field`` that is this root of the irreducible ``f``, if any."""
    if f.degree() == 1:
        return field(-f[0] / f[1])
    if field is QQ or field.degree() % f.degree():
        return None
    precision = 64
    while True:
        # Where f' has no zero f is injective, so a root of f there is the one.
        near = root(precision)
        near = near.add_error(abs(near.mid()) >> precision // 2)
        if not f.derivative()(near).contains_zero():
            break
        precision *= 2
    for x in _candidates(field, f, root):
        enclosure = accurate_ball(x, precision)
        if near.lower() <= enclosure.lower() and enclosure.upper() <= near.upper():
            return x
    return None


def _locate(x: Any, field: Field) -> Number | None:
    """Return the element of ``field`` that equals ``x`` in ``AA``, if there is one."""
    return _root_in(field, _minimal_polynomial(x), partial(_around, x))


def nth_root(x: Number, k: int) -> Number:
    """Return the real ``k``-th root of ``x``, in the field that it generates; ``x >= 0``."""
    if not x:
        return QQ.zero()
    f = PolynomialRing(QQ, "x")(x.minpoly().list())
    _check_degree(f.degree() * k, MAX_BUILT_DEGREE**2)

    def root(precision: int) -> Any:
        return accurate_ball(x, precision) ** (1 / QQ(k))

    f = _minimal(f(f.parent().gen() ** k), root)
    return _root_in(_generated(f, root), f, root)


@lru_cache(maxsize=256)
def _image(source: Field, target: Field) -> Number | None:
    return _root_in(target, source.polynomial(), partial(_around, generator(source)))


def embed(x: Number, field: Field) -> Number:
    """Return the real number ``x`` as an element of ``field``, which must contain it."""
    source = x.parent()
    if source is field:
        return x
    if source is ZZ or source is QQ:
        return field(x)
    if source is AA:
        image = _locate(x, field)
    elif x.is_rational():
        image = x[0]
    else:
        image = _image(source, field)
        image = None if image is None else x.polynomial()(image)
    if image is None:
        raise ValueError(f"{x} is not in {field}")
    return field(image)


def embed_polynomial(p: Poly, field: Field) -> Poly:
    """Return ``p`` as an element of ``ring(field)``."""
    if p.parent() is ring(field):
        return p
    return ring(field)([embed(c, field) for c in p.list()])


@lru_cache(maxsize=256)
def _compositum(first: Field, second: Field) -> Field:
    if _image(second, first) is not None:
        return first
    if _image(first, second) is not None:
        return second
    degrees = first.degree(), second.degree()
    _check_degree(max(lcm(*degrees), 2 * max(degrees)))
    _, f, root = _primitive_sum(first, second.polynomial(), partial(_around, generator(second)))
    return _generated(f, root)


def common_field(fields: Iterable[Field]) -> Field:
    """Return a field that contains all of ``fields``, one of them if possible."""
    result = QQ
    for field in fields:
        if field is not result and field is not QQ and field is not ZZ:
            result = field if result is QQ else _compositum(result, field)
            _check_degree(result.degree(), 2 * MAX_BUILT_DEGREE)
    return result


def field_for(numbers: Iterable[Number]) -> Field:
    """Return a field that contains all of ``numbers``, which may also lie in ``AA``."""
    irrational = [x for x in numbers if x.parent() is not QQ and x.parent() is not ZZ]
    field = common_field(x.parent() for x in irrational if x.parent() is not AA)
    for x in irrational:
        if x.parent() is AA and _locate(x, field) is None:
            field = common_field([field, field_of(x)])
    return field
