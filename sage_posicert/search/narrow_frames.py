r"""
Coordinates for a recurrence whose dominant root is repeated, or shares its circle with others.

Over the dominant root, the characteristic polynomial splits into blocks `g^m` on the unit circle,
the first being `(z - 1)^m`, and a rest inside it. A truncated right factor of the recurrence
singles out each block, and within one the coordinates are `n^{jk} S^i g(S)^j`. In these, a step is
a rotation plus `O(n^{-k})` on the circle, and a contraction on the rest.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from math import ceil
from typing import Any

import numpy as np

from ..kernel.fast_polynomials import fast, value_at
from ..kernel.fields import ball, ring
from ..kernel.recurrences import Recurrence
from ..runtime.sagemath import QQ, ZZ, ComplexBallField, Matrix, Poly, RealField, matrix
from .numerics import contracting_basis, contraction_for, reals_of, rounded
from .series import expansion, factor, indicial, narrowing, product_term
from .spectrum import Spectrum
from .tails import Obstacle

_THIN = 1e5  # the condition of a form from which it gets coordinates of its own


class Blocks:
    """The blocks on the circle, and the rate `k = a/q` at which the coordinates narrow."""

    def __init__(self, u: Recurrence, spectrum: Spectrum) -> None:
        self.u, self.spectrum = u, spectrum
        self.field, self.root = spectrum.exact
        z, circle = ring(self.field).gen(), spectrum.circle
        m = circle.valuation(z - 1)
        others = (circle // (z - 1) ** m).squarefree_decomposition() if circle.degree() > m else []
        self.blocks = [(z - 1, int(m)), *((g.monic(), int(k)) for g, k in others)]
        self.rest = spectrum.normalized // circle
        self.size = int(circle.degree())
        self.depth = max(k for _, k in self.blocks)
        L = expansion(u.coefficients, self.root, self.depth + 1)
        self._local = [factor(L, g**k)[0] for g, k in self.blocks]
        self.rate: Fraction = min(
            narrowing(A, *block) for A, block in zip(self._local, self.blocks)
        )

    def exponents(self) -> Poly:
        """Return the indicial polynomial at the dominant root."""
        return indicial(self._local[0], self.blocks[0][1])

    @cached_property
    def inner_basis(self) -> list[Poly]:
        """Polynomials in which the roots inside the circle contract; there must be some."""
        e, gap = int(self.rest.degree()), self.spectrum.gap
        precision = 128 + 8 * e
        radius = 1 - RealField(precision)(contraction_for(gap, e))
        basis = contracting_basis(reals_of(self.rest, precision), radius)
        if basis is None:
            raise Obstacle("the lesser characteristic roots are too ill-conditioned for a cone")
        bits = 12 + int(max(abs(c) / phi[-1] for phi in basis for c in phi).log2())
        bits += int((basis[-1][-1] / basis[0][0]).log2())
        return [ring(self.field)([rounded(c / basis[0][0], bits) for c in phi]) for phi in basis]


class NarrowFrame:
    """The coordinates, as ``parts[k] / n^k`` summed and then row `i` times `t^{grades[i]}`."""

    def __init__(self, blocks: Blocks, extra: int) -> None:
        self.blocks, d = blocks, blocks.u.order()
        z, a = ring(blocks.field).gen(), blocks.rate.numerator
        terms = ceil(blocks.depth * blocks.rate) + extra
        L = expansion(blocks.u.coefficients, blocks.root, terms)
        groups = [
            (g**m, [(z**i * g**j, a * j) for j in range(m) for i in range(g.degree())])
            for g, m in blocks.blocks
        ]
        if blocks.rest.degree():
            groups.append((blocks.rest, [(phi, 0) for phi in blocks.inner_basis]))
        rows: list[Any] = []
        self.grades, self.spans = [], []
        for part, basis in groups:
            _, right = factor(L, part)
            self.spans.append(slice(len(rows), len(rows) + len(basis)))
            for p, grade in basis:
                rows.append([product_term([p], right, k).padded_list(d) for k in range(terms)])
                self.grades.append(grade)
        self.parts = [matrix(blocks.field, [row[k] for row in rows]) for k in range(terms)]
        while self.parts[-1].is_zero():
            self.parts.pop()
        self._precision = 256 + 16 * d + 64 * blocks.depth
        self._parts = [self._balls(part.list()) for part in self.parts]
        self._shift = self._balls([ZZ(j == i + 1) for i in range(d) for j in range(d)])
        self._powers = [ball(blocks.root, self._precision) ** (i - d) for i in range(d)]
        self.lens: Matrix | None = None  # see focus
        self._coefficients = [fast(p, blocks.u.field) for p in blocks.u.coefficients]

    def _balls(self, entries: Sequence[Any]) -> Matrix:
        balls, d = ComplexBallField(self._precision), self.blocks.u.order()
        return matrix(balls, d, d, [balls(ball(x, self._precision)) if x else 0 for x in entries])

    def focus(self, G: Any) -> None:
        """Let :meth:`step` work in coordinates where a form that doubles barely hold is tame."""
        own = self.spans[0]
        scale = np.sqrt(abs(G[own, own].diagonal()))
        values, vectors = np.linalg.eigh(G[own, own] / np.outer(scale, scale))
        sizes = abs(values)
        if sizes.max() > _THIN * sizes.min():
            rows = (vectors * np.sqrt(np.maximum(sizes, 1e-14 * sizes.max()))).T * scale
            lens = matrix.identity(QQ, len(G))
            lens[own, own] = matrix(QQ, [[rounded(x, 30) for x in row] for row in rows.tolist()])
            self.lens = lens if self.lens is None else lens * self.lens
            self._lens = self._balls(self.lens.list())

    def inverse_parts(self) -> list[Matrix]:
        """Return the inverse of the series of ``parts``, to the same order."""
        result = [~self.parts[0]]
        for k in range(1, len(self.parts)):
            result.append(-result[0] * sum(self.parts[j] * result[k - j] for j in range(1, k + 1)))
        return result

    def step(self, n: Any) -> tuple[Any, Any]:
        """
        Return in doubles the step at ``n`` over the root, and the forms `u_n` and `u_{n+1}`.

        The identity is taken off the step first, so that the digits of a small drift survive.
        """
        blocks, d, precision = self.blocks, self.blocks.u.order(), self._precision
        balls, q = ComplexBallField(precision), blocks.rate.denominator
        values = [ball(value_at(p, n), precision) for p in self._coefficients]
        A = self._shift.__copy__()
        for i, power in enumerate(self._powers):
            A[d - 1, i] = -values[i] * power / values[-1]
        sides = []
        for k in (balls(n), balls(n + 1)):
            total, grading, t = self._parts[-1], self._shift.parent()(), (k.log() / q).exp()
            for part in self._parts[-2::-1]:
                total = total * ~k + part
            for i, grade in enumerate(self.grades):
                grading[i, i] = t**grade
            sides.append(grading * total if self.lens is None else self._lens * grading * total)
        back = ~sides[0]
        drift = (sides[1] * A - sides[0]) * back
        entries = [*drift.list(), *(back[i, j] for i in (0, 1) for j in range(d))]
        table = np.array([float(z.real().mid()) for z in entries]).reshape(d + 2, d)
        return table[:d], table[d:]
