r"""
Constant coefficients, where the complex dominant roots weigh as much as the positive one.

The dominant terms then come arbitrarily close to cancelling, and no cone is invariant. But
`2|c| \lambda^n + c \alpha^n + \bar c \bar\alpha^n` is a power times the square of a sequence of
order 2, so the dominant part is a sum of squares.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from math import isqrt, prod

from ..algebra.closure import constant_recurrence
from ..algebra.shortening import characteristic
from ..kernel.fields import common_field, embed, embed_polynomial, field_for, nth_root, ring, sign
from ..kernel.lemmas.same_signs import SameSigns
from ..kernel.lemmas.times_square import TimesSquare
from ..kernel.matrices import table
from ..kernel.records import Rejected
from ..kernel.recurrences import Recurrence
from ..runtime.deadline import tick
from ..runtime.sagemath import AA, QQ, ZZ, Number, Poly
from .spectrum import Spectrum
from .sums import decomposition, from_regular, solution_of, summed
from .tails import Goal, Obstacle, Search, Tail

_HIGHEST_ORDER = 6  # of a square root, the signs of whose first terms are tried one by one
_HIGHEST_DEGREE = 16  # of a field for a sum of squares


def _core(x: Number) -> Number:
    """Return ``x`` over a square."""
    if x.parent() is not QQ:
        return x.parent().one() if x.is_square() else x
    return QQ(ZZ(x.numerator() * x.denominator()).squarefree_part(bound=1000))


def _roots(sizes: Sequence[Number], order: int) -> Iterator[list[Number]]:
    """Yield the terms with these absolute values that fit a recurrence of this order."""
    field, size = sizes[0].parent(), order + 1
    choices = [(x, -x) if x else (x,) for x in sizes[: 2 * order + 1]]
    k = next(k for k in range(len(sizes) - 1) if sizes[k] and sizes[k + 1])
    choices[k : k + 2] = [choice[:1] for choice in choices[k : k + 2]]  # by v -> (+-1)^n (+-v)
    for terms in product(*choices):
        tick()
        if not table(field, size, [x for i in range(size) for x in terms[i : i + size]]).det():
            yield list(terms)


def as_square(u: Recurrence) -> Tail | None:
    """Return the proof that ``u`` is a geometric sequence times a square, if one is found."""
    d, z = u.order(), ring(u.field).gen()
    terms = u[u.regular_from : u.regular_from + max(d, 2 * _HIGHEST_ORDER) + 2]
    k = next((k for k in range(len(terms) - 1) if terms[k] and terms[k + 1]), None)
    if k is None or sign(terms[k]) != sign(terms[k + 1]):
        return None
    ratio = _core(terms[k + 1] / terms[k])
    scale = _core(terms[k] / ratio**k)
    squares = [x / (scale * ratio**i) for i, x in enumerate(terms)]
    if not all(x.is_square() for x in squares):
        return None
    sizes, w = [x.sqrt() for x in squares], solution_of(u, z - ratio, [scale])
    # A square has between 2r - 1 and r(r + 1)/2 roots.
    for order in range(max(isqrt(2 * d) - 1, 2), min((d + 1) // 2, _HIGHEST_ORDER) + 1):
        for values in _roots(sizes, order) if order * (order + 1) >= 2 * d else ():
            chi = z.parent()([p[0] for p in constant_recurrence(values, u.field)])
            proof = TimesSquare(solution_of(u, chi, values), w, SameSigns(w.start))
            try:
                signs = proof.check(solution_of(u, characteristic(u), terms))
            except Rejected:
                continue
            return from_regular(u, Tail(proof, signs))
    return None


def _traces(g: Poly) -> Poly:
    """Return the polynomial of `z + 1/z`, for one whose roots are pairs on the unit circle."""
    z, half = g.parent().gen(), int(g.degree()) // 2
    result, previous, power = g[half] * z**0, 2 * z**0, z
    for c in g.list()[half + 1 :]:
        result, previous, power = result + c * power, power, z * power - previous
    return result


def _squares(u: Recurrence, spectrum: Spectrum) -> list[Recurrence]:
    """Return a square for each pair of complex dominant roots, and what is left of ``u``."""
    field, root = spectrum.exact
    g = _traces(spectrum.circle // (spectrum.circle.parent().gen() - 1))
    _require_small(field.degree() * g.degree())
    if g.degree() == 1:
        traces = [-g[0] / g[1]]
    else:
        traces = (g if field is QQ else g.change_ring(AA)).roots(AA, multiplicities=False)
    for t in traces:
        _require_small((field := field_for([field.one(), t])).degree())
    root, z = embed(root, field), ring(field).gen()
    traces, d, first = [embed(t, field) for t in traces], u.order(), u.regular_from
    pairs = [z**2 - t * root * z + root**2 for t in traces]
    chi, values = embed_polynomial(characteristic(u), field), u[first : first + d]
    lifted = solution_of(u, chi, [embed(x, field) for x in values])
    *waves, _ = decomposition(lifted, [(0, f) for f in (*pairs, chi // prod(pairs))])
    amplitudes = []
    for t, (x, y) in zip(traces, (w[first : first + 2] for w in waves)):
        x, y = embed(x, root.parent()), embed(y, root.parent()) / root
        amplitudes.append(nth_root((x * x - t * x * y + y * y) / (1 - t * t / 4), 2))
        _require_small((field := common_field([field, amplitudes[-1].parent()])).degree())
    s = sign(sum(embed(x, field) for x in decomposition(lifted, _main(z - root, chi))[0].values))
    rest, squares = [embed(x, field) for x in values], []
    for f, w, amplitude in zip(pairs, waves, amplitudes):
        terms = [
            embed(x, field) + s * embed(amplitude, field) * embed(root, field) ** k
            for k, x in enumerate(w[first : first + d])
        ]
        rest = [x - y for x, y in zip(rest, terms)]
        squares.append(solution_of(u, embed_polynomial(f * (z - root), field), terms))
    return [*squares, solution_of(u, embed_polynomial(chi // prod(pairs), field), rest)]


def _main(f: Poly, chi: Poly) -> list[tuple[int, Poly]]:
    return [(0, f), (0, chi // f)]


def _require_small(degree: int) -> None:
    if degree > _HIGHEST_DEGREE:
        raise Obstacle(f"a sum of squares needs a number field of degree {degree} or more")


def sum_of_squares(u: Recurrence, spectrum: Spectrum, goal: Goal) -> Search:
    """Prove the sign of ``u``, whose dominant roots are simple, from that of its lesser part."""
    goal.trying("a sum of squares")
    summands = [(ring(QQ).one(), w) for w in _squares(u, spectrum) if any(w.values)]
    if len(summands) == 1:
        raise Obstacle("no square was found")
    return (yield from summed(u, u.regular_from, summands, replace(goal, sharp=False)))
