r"""
Bounds on the ratio of consecutive terms, by induction on a cone that narrows with `n`.

Let `\rho(n)` and `\epsilon(n) = C x^K` be series in `x = n^{-1/q}`. For a recurrence of order `d`,

.. MATH::

    t = \epsilon(n) u_n, \qquad
    w_j = \frac{u_{n+j+1} - \rho(n+j) u_{n+j}}{\rho(n) \cdots \rho(n+j)} \quad (0 \le j < d).

The recurrence is one linear relation among these `d + 1` numbers, so they are `Z V` for a vector
`V` of size `d`. The state `Y_n = (t, T (w_0, \ldots, w_{d-2}))` is then `P V`, and `Y_{n+1}` is
`\rho(n) Q V`, where the matrices `Z`, `P` and `Q` depend on `n`.

**Lemma.** Suppose that `H_N(Y_N) > 0`, and that for all `n \ge N` and all `V`, with `\tau(n) > 0`,

.. MATH::

    H_{n+1}(Q V) + G(Q V) \ge \tau(n) H_n(P V), \qquad t^2 - w_0^2 + G(Q V) \ge H_n(P V).

If `G(Y_n) \le 0` for all `n > N`, then `|u_{n+1} / (\rho(n) u_n) - 1| < \epsilon(n)` from `N` on.

The form `G` is zero, unless the sequence grows more slowly than its recurrence allows. Then
`G(Q V) \ge \nu G(P V)`, so that a positive `G(Y_n)` would outgrow a known bound on `u_n`.

Each matrix is `X_0 + h X_1`, where `h = x^s`, `X_0` is constant and `X_1` lies in a matrix of
balls. It is positive semidefinite for `0 \le h \le h_0` if it is so at both ends.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from operator import add
from typing import Any

from ...runtime.sagemath import QQ, Matrix, Number, Poly, matrix
from ..fields import common_field, embed, sign
from ..growth import Growth
from ..jets import Jet, Scale
from ..matrices import is_positive
from ..proofs import Proof, Signs, require_induction
from ..records import MAX_ORDER, Many, Nullable, Record, Square, Unclear, require
from ..recurrences import Recurrence
from ..sources import Source
from .homogeneous import require_homogenized
from .shorter import require_shorter

STEPS = Many(Recurrence, 20)


def followed(u: Recurrence, steps: Sequence[Recurrence]) -> Recurrence:
    """Return the last of ``steps``, each of which is a tail of ``u`` with another recurrence."""
    for w in steps:
        (require_homogenized if u.rhs else require_shorter)(u, w)
        u = w
    return u


@dataclass(frozen=True, eq=False)
class Escape(Record):
    """
    The form `G` with its rate `\\nu`, and a bound on the sequence, or on its ``last`` recurrence.

    The last ``outer`` rows of `T` measure the solutions that are too large. If another solution is
    nearly as large as the sequence, then `G` depends on `n`, as ``G + h*G1``.
    """

    G: Matrix
    nu: Number
    outer: int
    growth: Growth
    last: bool = False
    G1: Matrix | None = None

    shape = {
        "G": Square("number"),
        "nu": "number",
        "outer": range(1, MAX_ORDER),
        "growth": Growth,
        "last": "boolean",
        "G1": Nullable(Square("number")),
    }


@dataclass(frozen=True, eq=False)
class RatioCone(Proof):
    r"""
    Here `\rho(n)` is ``x^-power * rho(x)``, `H_n` is ``H + h*H1``, and `\tau(n)` is ``tau(h)``.

    The cone is about the recurrence to which the ``steps`` lead.
    """

    N: int
    steps: Sequence[Recurrence]
    q: int
    power: int
    rho: Poly
    C: Number
    K: int
    s: int
    T: Sequence[Sequence[Number]]
    H: Matrix
    H1: Matrix | None
    tau: Poly
    escape: Escape | None = None

    tag = "ratio-cone"
    shape = {
        "N": "index",
        "steps": STEPS,
        "q": range(1, 13),
        "power": range(-1000, 1001),
        "rho": "polynomial",
        "C": "number",
        "K": range(1, 201),
        "s": range(1, 13),
        "T": Many(Many("number", MAX_ORDER), MAX_ORDER),
        "H": Square("number"),
        "H1": Nullable(Square("number")),
        "tau": "polynomial",
        "escape": Nullable(Escape),
    }

    def center(self, scale: Scale, a: int, b: int) -> Jet:
        """Return `\\rho(a n + b)`."""
        x = scale.at(a, b) if scale.q == self.q else scale.at(a, b).power(QQ((scale.q, self.q)))
        total = scale.series([0])
        for k, c in enumerate(reversed(self.rho.list())):
            total = total * x + scale.series([c]) if k else scale.series([c])
        return total * x.power(QQ(-self.power)) if self.power else total

    def ratio(self, scale: Scale, a: int, b: int) -> Jet:
        """Enclose the ratio at `a n + b`, which must not be before `N`."""
        error = scale.at(a, b).power(QQ((self.K * scale.q, self.q)))
        error *= scale.within(scale.ball(self.C).real() * scale.reals(-1).union(1))
        return self.center(scale, a, b) * (scale.series([1]) + error)

    def check(self, u: Source) -> Signs:
        require(isinstance(u, Recurrence), "the sequence is scalar")
        assert isinstance(u, Recurrence)
        w, N, escape = followed(u, self.steps), self.N, self.escape
        require_induction(w, N)
        d, forms = w.order(), [self.H, self.H1, *([escape.G, escape.G1] if escape else [])]
        require(
            d
            and [len(row) for row in self.T] == [d - 1] * (d - 1)
            and all(F is None or (F.dimensions() == (d, d) and F.is_symmetric()) for F in forms)
            and (escape is None or escape.outer < d),
            f"T has size {d - 1}, and the forms are symmetric of size {d}",
        )
        frame = Frame(self, w)
        reals, h0 = frame.scale.reals, frame.h0.real()
        require(
            sign(self.C) > 0 and frame.scale.ball(self.C).real() * frame.scale.x0**self.K < 1,
            "the relative error lies between 0 and 1",
        )
        tau = [frame.scale.ball(self.tau[k]).real() for k in (0, 1)]
        require(
            self.tau.degree() < 2 and tau[0] > 0 and tau[0] + tau[1] * h0 > reals(0),
            "tau is positive from N on",
        )
        if escape is not None:
            growth, slope = escape.growth, QQ((self.power, self.q))
            field = common_field([x.parent() for x in (escape.nu, self.rho[0], growth.mu)])
            nu, lead, mu = (embed(x, field) for x in (escape.nu, self.rho[0], growth.mu))
            require(
                sign(nu) > 0
                and lead
                and (growth.kappa, 0) < (slope, sign(nu * lead * lead - mu * mu)),
                "a state with G > 0 outgrows the bound on the sequence",
            )
            growth.check(w if escape.last else u)
            require(frame.holds(self, escaping), "the step multiplies G by nu at least")
        first = w.signs(N, N + 1)[0] - 1
        require(first and frame.is_entered(self), "the state at N lies in the cone")
        require(frame.holds(self, stepping), "the step maps the cone into itself from N on")
        require(frame.holds(self, bounding), "the ratio lies within its bounds on the cone")
        return [frozenset({first * s}) for s in {1, frame.direction}]


class Near:
    """The matrix `X_0 + h X_1` for some `h` in the ball ``h``. Both are matrices of balls."""

    def __init__(self, X0: Matrix, X1: Matrix, h: Any) -> None:
        self.X0, self.X1, self.h = X0, X1, h

    def __add__(self, other: Near) -> Near:
        return Near(self.X0 + other.X0, self.X1 + other.X1, self.h)

    def __sub__(self, other: Near) -> Near:
        return Near(self.X0 - other.X0, self.X1 - other.X1, self.h)

    def __mul__(self, other: Near) -> Near:
        X1 = self.X1 * other.X0 + (self.X0 + self.X1 * self.h) * other.X1
        return Near(self.X0 * other.X0, X1, self.h)

    def transpose(self) -> Near:
        return Near(self.X0.transpose(), self.X1.transpose(), self.h)


Matrices = dict[str, Any]  # by their letters; either all near, or all exact at h = 0
Inequality = Callable[[Matrices], Any]


def _form(m: Matrices, F: str, X: str) -> Any:
    return m[X].transpose() * m[F] * m[X]


def stepping(m: Matrices) -> Any:
    """Return the matrix of the first inequality of the lemma."""
    return _form(m, "next H + G", "Q") - _form(m, "tau H", "P")


def bounding(m: Matrices) -> Any:
    """Return the matrix of the second."""
    return _form(m, "error", "Z") + _form(m, "G", "Q") - _form(m, "H", "P")


def escaping(m: Matrices) -> Any:
    """Return the matrix of `G(Q V) - \\nu G(P V)`."""
    return _form(m, "G", "Q") - _form(m, "nu G", "P")


class Frame:
    r"""
    The recurrence as a relation `R u + \sum_j m_j w_j = 0`, in the coordinates of a cone.

    `V` consists of `t` and the rows of `T`, applied to `w_0, w_1, \ldots`; the outer rows to `w_1,
    w_2, \ldots`. One more coordinate, `\sum_j m_j(\infty) w_j`, is `h` times a form in `V`, by the
    relation. The methods take a cone that may differ from the first in `C` and in its forms.
    """

    def __init__(self, cone: RatioCone, u: Recurrence) -> None:
        d, s = u.order(), cone.s
        tables = [cone.T, cone.H, cone.H1 or (), cone.escape.G if cone.escape else ()]
        numbers = [cone.C, cone.tau[0], cone.rho[0], *([cone.escape.nu] if cone.escape else [])]
        fields = {x.parent() for table in [*tables, [numbers]] for row in table for x in row}
        self.u, self.field = u, common_field([u.field, *fields])
        depth = max(cone.K + s, int(cone.rho.degree()) + 1) + 1
        self.scale = scale = Scale(cone.N, cone.q, depth, self.field)
        self.h0 = scale.balls(scale.x0**s)
        self.h = scale.balls(self.h0.real().union(0))
        self.centers = [cone.center(scale, 1, j) for j in range(d)]
        self.direction = self.centers[0].sign()
        products = accumulate(self.centers, Jet.__mul__, initial=scale.series([1]))
        terms = [scale.polynomial(p) * f if p else None for p, f in zip(u.coefficients, products)]
        sums: Any = accumulate(reversed(terms), lambda f, g: f if g is None else add(f, g))
        R, *m = reversed(list(sums))
        v = min(f.v for f in m)
        limits = [f.exact[0] if f.v == v and f.exact else self.field.zero() for f in m]
        zero, inner = [self.field.zero()], d - 1 - (cone.escape.outer if cone.escape else 0)
        self.T = [[embed(x, self.field) for x in row] for row in cone.T]
        self.U = [row + zero if i < inner else zero + row for i, row in enumerate(self.T)]
        self.U.append(limits)
        try:
            self.W = ~self._balls(self.U)
        except ZeroDivisionError:
            self.W = None
        require(self.W is not None, "the coordinates are independent")
        rests = [f - scale.series([c], v) if c else f for f, c in zip(m, limits)]
        require(
            min(f.v for f in rests) >= v + s and R.v >= v + s + cone.K and s <= min(cone.K, cone.q),
            "the recurrence is within O(h) of its limit, and rho solves it up to O(h x^K)",
        )
        rows = [f.balls << f.v - v - s for f in rests]
        columns = (sum(p * c for p, c in zip(rows, column)) for column in self.W.columns())
        *slopes, last = (scale.balls(Jet(scale, 0, [], p).range()) for p in columns)
        divisor = 1 + self.h * last
        if not divisor.real() > 0:
            raise Unclear("the relation determines the last coordinate")
        self.forcing = -scale.balls(R.range(v + s + cone.K)) / divisor
        self.slopes = [-x / divisor for x in slopes]

    def _balls(self, rows: Any) -> Matrix:
        return matrix(self.scale.balls, [[self.scale.ball(x) for x in row] for row in rows])

    @cached_property
    def _inverse(self) -> Matrix:
        return ~matrix(self.field, self.U)

    def _limits(self, cone: RatioCone, exact: bool) -> Matrices:
        """Return the matrices at `h = 0`."""
        d, R = self.u.order(), self.field if exact else self.scale.balls

        def of(rows: Any) -> Matrix:
            rows = [[embed(x, self.field) for x in row] for row in rows]
            return matrix(R, rows) if exact else self._balls(rows)

        A, B, error = (matrix(R, k, d + 1) for k in (d, d, d + 1))
        Z, T, W = matrix(R, d + 1, d), of(self.T), self._inverse if exact else self.W
        A[0, 0] = B[0, 0] = Z[0, 0] = error[0, 0] = 1
        error[1, 1] = -1
        if d > 1:
            A[1:, 1:d], B[1:, 2:], Z[1:, 1:] = T, T, W[:, : d - 1]
        G = of(cone.escape.G) if cone.escape else matrix(R, d, d)
        nu, tau = (of([[x]])[0, 0] for x in (cone.escape.nu if cone.escape else QQ(0), cone.tau[0]))
        H = of(cone.H)
        forms = {"H": H, "G": G, "next H + G": H + G, "tau H": H * tau, "nu G": G * nu}
        return forms | {"A": A, "B": B, "Z": Z, "P": A * Z, "Q": B * Z, "error": error}

    def matrices(self, cone: RatioCone) -> Matrices:
        """Return the matrices for all `n \\ge N`."""
        scale, d, s, h = self.scale, self.u.order(), cone.s, self.h
        m = {key: Near(X, X.parent()(0), h) for key, X in self._limits(cone, False).items()}
        C, following = scale.ball(cone.C), scale.at(1, 1)
        growth = following * scale.series([1], -1)
        Z1, B1 = matrix(scale.balls, d + 1, d), matrix(scale.balls, d, d + 1)
        Z1[1:, :] = self.W[:, d - 1] * matrix(scale.balls, [[self.forcing / C, *self.slopes]])
        B1[0, 0] = (growth.power(QQ(cone.K)) - scale.series([1])).range(s)
        B1[0, 1] = C * following.power(QQ(cone.K)).range(s)
        m["Z"].X1, m["B"].X1 = Z1, B1
        m["P"], m["Q"] = m["A"] * m["Z"], m["B"] * m["Z"]
        tau0, tau1 = (scale.ball(cone.tau[k]) for k in (0, 1))
        m["tau H"].X1 = m["H"].X0 * tau1
        if cone.H1 is not None:
            m["H"].X1 = H1 = self._balls(cone.H1)
            m["next H + G"].X1 = H1 * scale.balls(growth.power(QQ(s)).range())
            m["tau H"].X1 += H1 * (tau0 + tau1 * h)
        if cone.escape is not None and cone.escape.G1 is not None:
            G1 = self._balls(cone.escape.G1)
            m["G"].X1 = G1 * scale.balls(growth.power(QQ(s)).range())
            m["next H + G"].X1 += m["G"].X1
            m["nu G"].X1 = G1 * scale.ball(cone.escape.nu)
        return m

    def holds(self, cone: RatioCone, inequality: Inequality) -> bool:
        """Test that a matrix is positive semidefinite for all `n \\ge N`."""
        S = inequality(self.matrices(cone))
        if not _is_definite(S.X0 + S.X1 * self.h0):
            return False
        if _is_definite(S.X0):
            return True
        rows = inequality(self._limits(cone, True)).rows()
        return is_positive([list(row)[: i + 1] for i, row in enumerate(rows)])

    def errors(self) -> list[Any]:
        """Return `T (w_0, \\ldots, w_{d-2}) / u_N`, in balls."""
        scale, d = self.scale, self.u.order()
        x0, w, product = scale.balls(scale.x0), [], scale.balls(1)
        terms = [scale.balls(x) for x in self.u.balls(scale.N, scale.N + d, scale.bits)]
        for f, a, b in zip(self.centers, terms, terms[1:]):
            rho = f.balls(x0) * x0**f.v
            product *= rho
            w.append((b - rho * a) / (product * terms[0]))
        return [sum(scale.ball(c) * x for c, x in zip(row, w)) for row in self.T]

    def is_entered(self, cone: RatioCone) -> bool:
        """Test `H_N(Y_N) > 0`."""
        scale, H = self.scale, self._balls(cone.H)
        if cone.H1 is not None:
            H += self._balls(cone.H1) * self.h0
        Y = matrix(scale.balls, [[scale.ball(cone.C) * scale.x0**cone.K, *self.errors()]])
        return bool((Y * H * Y.transpose())[0, 0].real() > 0)


def _is_definite(S: Matrix) -> bool:
    r"""Test all the symmetric matrices in balls, by `2 |x y| \le c x^2 + y^2 / c` on the radii."""
    d = S.nrows()
    entries = [[S[max(i, j), min(i, j)].real() for j in range(d)] for i in range(d)]
    if not all(abs(x) < 2**1000 for row in entries for x in row):
        return False
    lower = [[x.mid().exact_rational() for x in row[: i + 1]] for i, row in enumerate(entries)]
    if not all(row[-1] > 0 for row in lower):
        return False
    sizes = [
        QQ(2) ** ((row[-1].numerator().nbits() - row[-1].denominator().nbits()) // 2)
        for row in lower
    ]
    for row, balls, size in zip(lower, entries, sizes):
        row[-1] -= size * sum(x.rad().exact_rational() / c for x, c in zip(balls, sizes))
    return is_positive(lower, True)
