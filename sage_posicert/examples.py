r"""
A catalogue of named sequences. All of them start at index 0.

EXAMPLES::

    sage: from sage_posicert import examples
    sage: examples.apery()[0:5]
    [1, 5, 73, 1445, 33001]

Several are the examples of A. Ibrahim and B. Salvy, *Positivity certificates for linear
recurrences*.
"""

from __future__ import annotations

from math import prod
from operator import index
from typing import Any

from .algebra.closure import first_relation, normalized
from .api.pfinite import PFiniteSequence
from .api.wrappers import wrap
from .kernel.fields import embed, field_for, ring
from .kernel.recurrences import Recurrence
from .reading.numbers import read_number
from .runtime.sagemath import ZZ, Number, PolynomialRing

__all__ = [
    "apery",
    "apery_numerators",
    "bmps",
    "delannoy",
    "derangements",
    "domb",
    "fibonacci",
    "fragmented_permutations",
    "franel",
    "grz",
    "harmonic",
    "involutions",
    "kauers_pillwein",
    "legendre",
    "motzkin",
    "order_3",
    "straub",
    "yu_chen",
]

_APERY = [[1, 3, 3, 1], [-117, -231, -153, -34], [8, 12, 6, 1]]


def __dir__() -> list[str]:
    return __all__


def straub() -> PFiniteSequence:
    r"""
    Return `\sum_k (-27)^{n-k} 2^{2k-n} \frac{(3k)!}{k!^3} \binom{k}{n-k}`.

    Straub and Zudilin proved it positive. It is the opening example of Ibrahim and Salvy.

    EXAMPLES::

        sage: from sage_posicert import examples
        sage: examples.straub()[0:4]
        [1, 12, 198, 3720]
    """
    return PFiniteSequence([[648, 1458, 729], [-186, -243, -81], [8, 8, 2]], [1, 12])


def order_3() -> PFiniteSequence:
    """
    Return Ibrahim and Salvy's sequence of order 3, whose two largest roots are close.

    EXAMPLES::

        sage: from sage_posicert import examples
        sage: examples.order_3()[0:4]
        [1, 15/14, 8/7, 15/2]
    """
    return PFiniteSequence([[-60, -18], [-90, 65], [-60, -77], [30, 30]], [1, "15/14", "8/7"])


def apery() -> PFiniteSequence:
    r"""
    Return Apéry's numbers `\sum_k \binom{n}{k}^2 \binom{n+k}{k}^2`.

    EXAMPLES::

        sage: from sage_posicert import examples
        sage: examples.apery()[0:5]
        [1, 5, 73, 1445, 33001]
    """
    return PFiniteSequence(_APERY, [1, 5])


def apery_numerators() -> PFiniteSequence:
    r"""
    Return the solution of Apéry's recurrence whose quotient by :func:`apery` tends to `\zeta(3)`.

    EXAMPLES::

        sage: from sage_posicert import examples
        sage: examples.apery_numerators()[0:4]
        [0, 6, 351/4, 62531/36]
    """
    return PFiniteSequence(_APERY, [0, 6])


def grz(r: Any = 4) -> PFiniteSequence:
    r"""
    Return Gillis, Reznick and Zeilberger's sum `\sum_k (-r!)^k \frac{(rn-(r-1)k)!}{(n-k)!^r k!}`.

    They conjectured that it is non-negative for `r \ge 4`. The recurrence has order ``r``, and is
    derived, not guessed. For ``r = 4`` it is the one printed by Ibrahim and Salvy.

    EXAMPLES::

        sage: from sage_posicert import examples
        sage: examples.grz(4)[0:4]
        [1, 0, 216, 18816]
        sage: examples.grz(7).order()
        7
    """
    r = index(r)
    if r < 2:
        raise ValueError(f"r = {r} is too small: give an integer r >= 2")
    return _diagonal(int(r), ZZ(r).factorial())


def bmps(c: Any = 26) -> PFiniteSequence:
    """
    Return the diagonal of `1/(1 - x - y - z - w + cxyzw)`.

    Baryshnikov, Melczer, Pemantle and Straub showed that it is eventually positive for `c < 27`.
    For ``c = 26`` it is positive from index 2 on.

    EXAMPLES::

        sage: from sage_posicert import examples
        sage: examples.bmps(26)[0:5]
        [1, -2, 76, 5704, 489736]
    """
    return _diagonal(4, read_number(c))


def _diagonal(r: int, c: Number) -> PFiniteSequence:
    r"""
    Return the diagonal of `1/(1 - x_1 - ... - x_r + c x_1 \cdots x_r)`, by creative telescoping.

    It is the sum over `m` of `T(n, m) = (-c)^{n-m} (n + (r-1)m)! / (m!^r (n-m)!)`. Let `H(m)` be
    `T(n, m)` with `(n-m+r)!` in place of `(n-m)!`. Then `T(n, m), ..., T(n+r, m)` and the
    difference of `-c m^r H(m)` are `H(m)` times `r + 2` polynomials of degree `r` in `m`. Their
    linear relation, summed over `0 \le m \le n + r`, is a recurrence for all `n \ge 0`.
    """
    field = field_for([c])
    c, n = embed(c, field), ring(field).gen()
    if not c:
        ratio = prod(r * n + j for j in range(1, r + 1))
        return wrap(
            PFiniteSequence, Recurrence.of(normalized([-ratio, (n + 1) ** r]), [field.one()], 0)
        )
    m = PolynomialRing(ring(field), "m").gen()
    rising = [n + (r - 1) * m + j for j in range(1, r + 1)]
    falling = [n - m + j for j in range(1, r + 1)]
    difference = prod(rising[:-1]) * falling[-1] + c * m**r
    summands = [(-c) ** i * prod(rising[:i] + falling[i:]) for i in range(r + 1)]
    relation = first_relation((dict(enumerate(p.list())) for p in [difference, *summands]), field)
    values = [
        sum(
            (-c) ** (i - k)
            * ZZ(i + (r - 1) * k).factorial()
            / (ZZ(k).factorial() ** r * ZZ(i - k).factorial())
            for k in range(i + 1)
        )
        for i in range(r + 1)
    ]
    return wrap(PFiniteSequence, Recurrence.of(normalized(relation[1:]), values, 0))


def kauers_pillwein() -> PFiniteSequence:
    """
    Return `2^{-n}/(n+1)`, as Kauers and Pillwein's non-generic solution of a recurrence of order 2.

    EXAMPLES::

        sage: from sage_posicert import examples
        sage: examples.kauers_pillwein()[0:4]
        [1, 1/4, 1/12, 1/32]
    """
    return PFiniteSequence([[4, 5, 1], [-22, -17, -3], [18, 12, 2]], [1, "1/4"])


def fragmented_permutations() -> PFiniteSequence:
    r"""
    Return the number of fragmented permutations of size `n`, divided by `n!`.

    The dominant root is double, and the growth is `e^{2 \sqrt n} n^{-3/4}` (Flajolet and
    Sedgewick).

    EXAMPLES::

        sage: from sage_posicert import examples
        sage: examples.fragmented_permutations()[0:5]
        [1, 1, 3/2, 13/6, 73/24]
    """
    return PFiniteSequence([[0, 1], [-3, -2], [2, 1]], [1, 1])


def yu_chen() -> PFiniteSequence:
    r"""
    Return the sequence from Yu and Chen's work on the shape of biomembranes.

    Melczer and Mezzarobba proved it positive. It grows like `n^3 \log(n) (3 + 2 \sqrt 2)^n`.

    EXAMPLES::

        sage: from sage_posicert import examples
        sage: examples.yu_chen()[0:4]
        [72, 1932, 31248, 790101/2]
    """
    # fmt: off
    recurrence = [
        [1206775584, 1346873508, 657639936, 183541869,
         32034971, 3581688, 250580, 10032, 176],
        [-8407339056, -10592300070, -5731455244, -1747663569,
         -329557263, -39452160, -2933700, -124080, -2288],
        [8597436048, 16423717122, 11393595838, 4131026343,
         888430251, 118186464, 9596532, 437712, 8624],
        [55023047820, 49060562100, 17707020102, 3137852757,
         222255865, -12720840, -3601796, -256080, -6512],
        [-127663359804, -132692942568, -59809083668, -15239671325,
         -2394191815, -236464712, -14243812, -473264, -6512],
        [86575928724, 93489901266, 44073216672, 11842101569,
         1982292251, 211497968, 14029268, 528176, 8624],
        [-16142395140, -18032495934, -8811898218, -2460074231,
         -429047423, -47848592, -3330404, -132176, -2288],
        [928497024, 1065341472, 535803494, 154305851,
         27833851, 3220184, 233332, 9680, 176],
    ]
    # fmt: on
    values = [72, 1932, 31248, "790101/2", "17208645/4", "338898609/8", "1551478257/4"]
    return PFiniteSequence(recurrence, values)


def motzkin() -> PFiniteSequence:
    r"""
    Return the Motzkin numbers `\sum_k \binom{n}{2k} \binom{2k}{k} / (k+1)`.

    EXAMPLES::

        sage: from sage_posicert import examples
        sage: examples.motzkin()[0:6]
        [1, 1, 2, 4, 9, 21]
    """
    return PFiniteSequence([[-3, -3], [-5, -2], [4, 1]], [1, 1])


def franel() -> PFiniteSequence:
    r"""
    Return the Franel numbers `\sum_k \binom{n}{k}^3`.

    EXAMPLES::

        sage: from sage_posicert import examples
        sage: examples.franel()[0:5]
        [1, 2, 10, 56, 346]
    """
    return PFiniteSequence([[-8, -16, -8], [-16, -21, -7], [4, 4, 1]], [1, 2])


def domb() -> PFiniteSequence:
    r"""
    Return the Domb numbers `\sum_k \binom{n}{k}^2 \binom{2k}{k} \binom{2n-2k}{n-k}`.

    EXAMPLES::

        sage: from sage_posicert import examples
        sage: examples.domb()[0:5]
        [1, 4, 28, 256, 2716]
    """
    return PFiniteSequence([[64, 192, 192, 64], [-72, -138, -90, -20], [8, 12, 6, 1]], [1, 4])


def delannoy() -> PFiniteSequence:
    r"""
    Return the central Delannoy numbers `\sum_k \binom{n}{k} \binom{n+k}{k}`.

    EXAMPLES::

        sage: from sage_posicert import examples
        sage: examples.delannoy()[0:5]
        [1, 3, 13, 63, 321]
    """
    return PFiniteSequence([[1, 1], [-9, -6], [2, 1]], [1, 3])


def derangements() -> PFiniteSequence:
    """
    Return the number of permutations of `n` things with no fixed point.

    EXAMPLES::

        sage: from sage_posicert import examples
        sage: examples.derangements()[0:6]
        [1, 0, 1, 2, 9, 44]
    """
    return PFiniteSequence([[-1, -1], [-1, -1], [1]], [1, 0])


def involutions() -> PFiniteSequence:
    """
    Return the number of permutations of `n` things that are their own inverse.

    EXAMPLES::

        sage: from sage_posicert import examples
        sage: examples.involutions()[0:6]
        [1, 1, 2, 4, 10, 26]
    """
    return PFiniteSequence([[-1, -1], [-1], [1]], [1, 1])


def harmonic() -> PFiniteSequence:
    """
    Return the harmonic numbers `1 + 1/2 + ... + 1/n`.

    EXAMPLES::

        sage: from sage_posicert import examples
        sage: examples.harmonic()[0:5]
        [0, 1, 3/2, 11/6, 25/12]
    """
    return PFiniteSequence([[1, 1], [-3, -2], [2, 1]], [0, 1])


def fibonacci() -> PFiniteSequence:
    """
    Return the Fibonacci numbers.

    EXAMPLES::

        sage: from sage_posicert import examples
        sage: examples.fibonacci()[0:7]
        [0, 1, 1, 2, 3, 5, 8]
    """
    return PFiniteSequence([[-1], [-1], [1]], [0, 1])


def legendre(x: Any) -> PFiniteSequence:
    """
    Return the values `P_n(x)` of the Legendre polynomials at a real algebraic number.

    EXAMPLES::

        sage: from sage_posicert import examples
        sage: examples.legendre(1/2)[0:4]
        [1, 1/2, -1/8, -7/16]
    """
    x = read_number(x)
    return PFiniteSequence([[1, 1], [-3 * x, -2 * x], [2, 1]], [1, x])
