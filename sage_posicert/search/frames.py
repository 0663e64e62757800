r"""
Coordinates in which a constant recurrence with a simple dominant root contracts.

Let `\chi = (z - \lambda) b`. The first coordinate is `b(S) u / b(\lambda)`, which grows by
`\lambda`. The others measure `(S - \lambda) u` in a norm that shrinks faster, and are scaled so
that `u_n` has the sign of the first wherever that exceeds their norm.
"""

from __future__ import annotations

from collections.abc import Sequence
from operator import mul
from typing import Any, NamedTuple

from ..runtime.sagemath import QQ, ZZ, Matrix, matrix
from .numerics import Reals, contracting_basis, coordinates, deflate

_MARGIN = QQ((13, 10))  # by which the round cone is narrower than it has to be


class Frame(NamedTuple):
    """The ``rows`` act on the state; `\\sigma u_n u_{n+1}` exceeds the Lorentz form in them."""

    rows: list[Reals]
    root: Any
    sigma: Any
    spread: int  # the bits that cancel when the rows are applied


def frame(chi: Sequence[Any], root: Any, radius: Any) -> Frame | None:
    """Return the frame in which the other roots, over ``root``, shrink by ``radius``."""
    d, one = len(chi) - 1, root.parent().one()
    powers = [root**-j for j in range(d + 1)]
    b, _ = deflate([c / power for c, power in zip(chi, powers)], one)
    basis = contracting_basis(b, one * radius)
    if basis is None:
        return None
    q, at_one = deflate(b, one)
    now = coordinates([-c / at_one for c in q], basis)
    then = coordinates([int(j == 0) - c / at_one for j, c in enumerate(q)], basis)
    scale = _MARGIN * sum(map(mul, now, now), 0 * one).sqrt()
    rows = [[c / at_one for c in b]]
    for phi in basis:
        row = [scale * (x - y) for x, y in zip([0, *phi], [*phi, 0])]
        rows.append(row + [0 * one] * (d - len(row)))
    spread = int(max(max(map(abs, row)) for row in rows).log2().ceil())
    sigma = 2 / (1 - sum(map(mul, now, then)) / scale**2) / root
    return Frame([list(map(mul, row, powers)) for row in rows], root, sigma, max(spread, 0))


def integer_matrices(
    tables: Sequence[Sequence[Reals]], root: Any, bits: int
) -> tuple[list[Matrix], int]:
    """
    Round matrices whose column `j` has the size ``root^-j``; return them times `2^e`, and `e`.
    """
    growth = float(abs(root).log2())
    places = [bits + round(j * growth) for j in range(len(tables[0][0]))]
    e = max(places)
    return [
        matrix(
            ZZ,
            [
                [(x << k if k >= 0 else x >> -k).round() << (e - k) for x, k in zip(row, places)]
                for row in table
            ],
        )
        for table in tables
    ], e


def lorentz(first: Matrix, second: Matrix) -> Matrix:
    """Return `T_1^T J T_2` for `J = \\operatorname{diag}(1, -1, ..., -1)`."""
    return 2 * first[:1].transpose() * second[:1] - first.transpose() * second
