"""Hypergeometric terms as formulas, in the form that one would write by hand."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import reduce

from ..kernel.fields import ring
from ..kernel.formulas import Formula, apply, number, symbol
from ..kernel.hypergeometric import ORIGIN, PLANE, Bivariate, Form, Product, added, horner
from ..kernel.polynomials import content
from ..runtime.sagemath import QQ, ZZ, Number, PolynomialRing

_FACTORED_BELOW = 30  # from this degree on Sage factors with PARI, which needs the main thread


def _monomials(p: Bivariate) -> list[tuple[int, int, Number]]:
    """Return the exponents of `n` and `k` with the coefficient, the leading monomial first."""
    rows = enumerate(PLANE(p).list())
    terms = [(i, j, c) for j, row in rows for i, c in enumerate(row.list()) if c]
    return sorted(terms, key=lambda term: (-term[0] - term[1], term[1]))


def _joined(op: str, parts: Sequence[Formula]) -> Formula:
    return apply(op, *parts) if len(parts) > 1 else [*parts, number(int(op == "mul"))][0]


def _raised(f: Formula, e: int) -> Formula:
    return f if e == 1 else apply("pow", f, number(e))


def polynomial_formula(p: Bivariate, n: str, k: str) -> Formula:
    """Return a polynomial in the two indices."""
    parts = []
    for i, j, c in _monomials(p):
        powers = [_raised(symbol(x), e) for x, e in ((n, i), (k, j)) if e]
        f = _joined("mul", [number(abs(c))] * (abs(c) != 1) + powers)
        parts.append(f if c > 0 else apply("neg", f))
    return _joined("add", parts)


def _primitive(powers: Iterable[tuple[Bivariate, int]]) -> tuple[Number, Counter[Bivariate]]:
    """Return a product as a number times powers of polynomials with coprime integers."""
    unit, found = QQ.one(), Counter[Bivariate]()
    for p, e in powers:
        scale = content(PLANE(p).list()) * _monomials(p)[0][2].sign()
        unit *= scale**e
        found[PLANE(p) * ~scale] += e
    return unit, found


def _quotient(unit: Number, powers: Iterable[tuple[Formula, int]]) -> Formula:
    above, below = ([number(x)] * (x != 1) for x in (abs(unit.numerator()), unit.denominator()))
    for f, e in powers:
        if e and f != number(1):
            (above if e > 0 else below).append(_raised(f, abs(e)))
    f = (
        apply("div", _joined("mul", above), _joined("mul", below))
        if below
        else _joined("mul", above)
    )
    return apply("neg", f) if unit < 0 else f


def _written(powers: Counter[Bivariate], n: str, k: str) -> list[tuple[Formula, int]]:
    order = sorted(powers, key=lambda p: (len(terms := _monomials(p)) > 3, terms[0], terms))
    return [(polynomial_formula(p, n, k), powers[p]) for p in order]


def rational_formula(
    powers: Iterable[tuple[Bivariate, int]], n: str, k: str
) -> tuple[Number, Formula]:
    """Return a product of powers of polynomials as a number times a formula."""
    unit, found = _primitive(powers)
    return unit, _quotient(QQ.one(), _written(found, n, k))


def _split(p: Bivariate, known: Iterable[Bivariate]) -> list[tuple[Bivariate, int]]:
    """Take out of a polynomial its factors in `n` alone, and the known ones."""
    p = PLANE(p)
    free = reduce(lambda x, y: x.gcd(y), p.list()).monic()
    p, found = PLANE([row // free for row in p.list()]), [(free, 1)]
    if 1 < free.degree() < _FACTORED_BELOW:
        pieces = PolynomialRing(ZZ, "n")(free * free.denominator()).factor()
        found = [(ring(QQ)(f).monic(), int(e)) for f, e in pieces]
    for q in (PLANE(q) for q in known):
        while 0 < q.degree() <= p.degree():
            lead = ~q.leading_coefficient()[0]
            quotient, rest = p.quo_rem(q * lead)
            if rest:
                break
            p, found = quotient * lead, [*found, (q, 1)]
    return [*found, (p, 1)]


def product_formula(t: Product, n: str, k: str, divisors: Sequence[Bivariate] = ()) -> Formula:
    """Return a term over the ``divisors``. One in `n` alone is written for large `n`."""
    if not t.polynomial:
        return number(0)
    rational = [(horner(q, z.polynomial()), e) for (q, z), e in t.factors.items()]
    rational += _split(t.polynomial, [p for p, _ in rational])
    rational += [(q, -e) for p in divisors for q, e in _split(p, ())]
    (x, y), special, gammas = t.bases, Counter[Formula](), t.gammas

    def call(op: str, *forms: Form) -> Formula:
        return apply(op, *(polynomial_formula(z.polynomial(), n, k) for z in forms))

    for top, j in sorted(t.zeros):
        special[call("binomial", top, j)] += 1
        for m, e in ((top, -1), (j, 1), (top.minus(j), 1)):
            gammas = added(gammas, {m.plus(1): e})
    for z, e in gammas.items():
        part = z.c - z.c.floor()
        if z.a < 0 and not z.b:  # g(z) g(1-z) is (-1)^floor(z) times a constant
            rational.append((ring(QQ)(-1), int(z.c.floor() * e)))
            x, z, e = x * (-1) ** int(z.a * e % 2), ORIGIN.minus(z).plus(1), -e
            part = part and 1 - part
        if part:  # the values g(part) cancel
            special[call("pochhammer", ORIGIN.plus(part), z.plus(-part))] += e * any(z.plus(-part))
        elif z.c or z.b:
            special[call("factorial", z.plus(-1))] += e
        else:
            special[call("factorial", z)] += e
            rational.append((z.polynomial(), -e))
    for base, index in ((x, n), (y, k)):
        for c, e in ((base.numerator(), 1), (base.denominator(), -1)):
            special[apply("pow", number(c), symbol(index))] += e * (c != 1)
    unit, found = _primitive(rational)
    return _quotient(unit, [*_written(found, n, k), *special.items()])
