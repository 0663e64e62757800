"""Bounds on the ratio of consecutive terms, by induction on a cone that narrows with n."""

from __future__ import annotations

from fractions import Fraction
from functools import reduce
from itertools import accumulate
from math import isqrt
from typing import NamedTuple

from ..balls import BALL_ONE, BALL_ZERO, Ball, ball_dot, ball_horner, ball_of, precision
from ..checks import Json, Unclear, require
from ..evaluating import plainest
from ..jets import Jet, Scale, bits_for
from ..matrices import congruent, is_positive, times
from ..polynomials import ONE, ZERO, Poly, Table, poly, sign
from ..proofs import Tail
from ..reading import integer, listed, number, polynomial, square
from ..registry import GROWTHS, NODES, lemma
from ..sequences import Sequence
from ..unrolling import term_ball
from .homogeneous import require_homogenized
from .shorter import require_shorter

BallTable = list[list[Ball]]


def followed(u: Sequence, steps: Json) -> Sequence:
    """The last of the steps, each of which is a tail of u with another recurrence."""
    for w in map(Sequence, listed(steps, 20)):
        (require_homogenized if u.rhs else require_shorter)(u, w)
        u = w
    return u


class RatioBounds:
    """From N on, u(n+1) / u(n) is x^-power rho(x), with a relative error below C x^K."""

    def __init__(self, node: Json) -> None:
        self.N, self.q = integer(node["N"]), integer(node["q"], 1, 12)
        self.power, self.rho = integer(node["power"], -1000, 1000), polynomial(node["rho"])
        self.C, self.K = number(node["C"]), integer(node["K"], 1, 200)

    def centre(self, scale: Scale, a: int, b: int) -> Jet:
        x = scale.at(a, b) if scale.q == self.q else scale.at(a, b) ** (scale.q // self.q)
        top, *others = map(scale.series, self.rho.list()[::-1] or [ZERO])
        total = reduce(lambda f, c: f * x + c, others, top)
        return total * x**-self.power if self.power else total

    def ratio(self, scale: Scale, a: int, b: int) -> Jet:
        error = scale.at(a, b) ** (self.K * scale.q // self.q)
        error *= scale.within(ball_of(self.C) * Ball(-1, 1))
        return self.centre(scale, a, b) * (scale.one + error)


@lemma(NODES)
def ratio_cone(node: Json, u: Sequence, depth: int) -> Tail:
    """
    Let t = C x^K u(n) and w_j = (u(n+j+1) - rho(n+j) u(n+j)) / (rho(n) ... rho(n+j)), for j < d.
    They are Z V for a vector V of size d. The state Y(n) = (t, T (w_0, ..., w_(d-2))) is P V, and
    Y(n+1) is rho(n) Q V. Suppose that H_N(Y(N)) > 0, and that from N on, with tau > 0,

        H_(n+1)(Q V) + G(Q V) >= tau H_n(P V),    t^2 - w_0^2 + G(Q V) >= H_n(P V).

    If G(Y(n)) <= 0 throughout, then |w_0| < |t|. That is so if G = 0; or if G(Q V) >= nu G(P V),
    by which a positive G(Y(n)) would outgrow a bound on u.
    """
    require(not u.vector, "the sequence is scalar")
    w, cone, escape = followed(u, node["steps"]), RatioBounds(node), node["escape"]
    d, N, s = w.d, cone.N, integer(node["s"], 1, 12)
    require(d and not w.rhs and N >= w.regular, "U(n+1) = A(n) U(n) from N on")
    T, nothing = square(node["T"], d - 1, number), [[ZERO] * d] * d
    escaping = (None, None) if escape is None else (listed(escape["G"]), escape["G1"])
    H, H1, G, G1 = forms = [
        nothing if F is None else square(F, d, number)
        for F in (listed(node["H"]), node["H1"], *escaping)
    ]
    symmetric = (not F[i][j] - F[j][i] for F in forms for i in range(d) for j in range(i))
    require(all(symmetric), "the forms are symmetric")
    outer, nu = 0, ZERO
    if escape is not None:
        outer, nu = integer(escape["outer"], 1, d - 1), number(escape["nu"])
        require_outgrown(escape, cone, nu, {False: u, True: w}[escape["last"]])
    tau, length = polynomial(node["tau"]), max(cone.K + s, cone.rho.degree + 1) + 1
    with precision(bits_for(length + d)):
        scale = Scale(N, cone.q, length)
        frame = ConeFrame(cone, w, scale, s, T, outer)
        error, h0, h = ball_of(cone.C) * scale.x0**cone.K, frame.h0, frame.h
        require(error.side() == (BALL_ONE - error).side() == 1, "the error lies between 0 and 1")
        tau0, tau1 = ball_of(tau[0]), ball_of(tau[1])
        require(tau.degree < 2 and tau0.side() == (tau0 + tau1 * h0).side() == 1, "tau > 0")
        B0, B1 = ball_table(H), ball_table(H1)
        first = term_ball(w, N)
        Y = [error, *frame.errors()] if first else []
        inside = ball_dot(Y, [ball_dot(row, Y) for row in ball_sum(B0, B1, h0)])
        require(inside.side() > 0, "the state at N lies in the cone")
        gap = [[poly((i == j == 0) - (i == j == 1)) for j in range(d + 1)] for i in range(d + 1)]
        moved = ball_sum([], ball_table(G1), (frame.growth**s).range())
        following = ball_sum(moved, B1, (frame.growth**s).range())
        weighted = ball_sum(ball_sum([], B0, tau1), B1, tau0 + tau1 * h)
        both = [[x + y for x, y in zip(*rows)] for rows in zip(H, G)]
        require(
            frame.holds(("Q", both, following), ("P", scaled_table(H, tau[0]), weighted)),
            "the step maps the cone into itself from N on",
        )
        require(
            frame.holds(("Z", gap, []), ("Q", G, moved), ("P", H, B1)),
            "the ratio lies within its bounds on the cone",
        )
        require(
            escape is None
            or frame.holds(
                ("Q", G, moved), ("P", scaled_table(G, nu), ball_table(scaled_table(G1, nu)))
            ),
            "the step multiplies G by nu at least",
        )
        return N, {first.side(), first.side() * frame.centres[0].sign()}


def require_outgrown(escape: Json, cone: RatioBounds, nu: Poly, u: Sequence) -> None:
    """The product of the nu rho(n)^2 is about n!^(2 power / q) (nu rho[0]^2)^n."""
    bound, lead = escape["growth"], cone.rho[0]
    mu, kappa = number(bound["mu"]), plainest(number(bound.get("kappa", "0")))
    require(
        sign(nu) > 0
        and sign(lead)
        and (kappa, 0) < (Fraction(cone.power, cone.q), sign(nu * lead * lead - mu * mu)),
        "a state with G > 0 outgrows the bound on the sequence",
    )
    GROWTHS[bound["type"]](bound, u)


def scaled_table(A: Table, c: Poly) -> Table:
    return [[x * c for x in row] for row in A]


def ball_table(A: Table) -> BallTable:
    return [[ball_of(x) for x in row] for row in A]


def ball_sum(A: BallTable, B: BallTable, c: Ball = BALL_ONE) -> BallTable:
    """A + c B. Here and in a product, the empty list is a zero matrix of any size."""
    if not A or not B:
        return A or [[y * c for y in row] for row in B]
    return [[x + y * c if y else x for x, y in zip(*rows)] for rows in zip(A, B)]


def ball_product(A: BallTable, B: BallTable) -> BallTable:
    columns = list(zip(*B))
    return [[ball_dot(row, column) for column in columns] for row in A if B]


def ball_inverse(A: BallTable) -> BallTable:
    d = len(A)
    rows = [row + [ball_of(int(i == j)) for j in range(d)] for i, row in enumerate(A)]
    for i in range(d):
        rows[i:] = sorted(rows[i:], key=lambda row: (not row[0].side(), -row[0].size()))
        if not rows[i][0].side():
            raise Unclear("the coordinates are independent")
        pivot = [x / rows[i][0] for x in rows[i][1:]]
        rows = [[x - row[0] * y if y else x for x, y in zip(row[1:], pivot)] for row in rows]
        rows[i] = pivot
    return rows


def is_definite_ball(S: BallTable) -> bool:
    """Test all the symmetric matrices in S, by 2 |x y| <= c x^2 + y^2 / c on the radii."""
    d, size = len(S), max((x.size() for row in S for x in row if x), default=0)
    unit = 2 * (size // 2 - Ball.bits) + 1
    ends = [[S[max(i, j)][min(i, j)].ends(unit) for j in range(d)] for i in range(d)]
    diagonal = [sum(row[i]) for i, row in enumerate(ends)]
    if min(diagonal) <= 0:
        return False
    powers = [1 << (x.bit_length() - 1) // 2 for x in diagonal]
    for weights in ([isqrt(x) for x in diagonal], powers, [1] * d):
        centres = [[lo + hi for lo, hi in row] for row in ends]
        for i, row in enumerate(ends):
            centres[i][i] += sum((lo - hi) * weights[i] // c for (lo, hi), c in zip(row, weights))
        if is_positive([[poly(x) for x in row] for row in centres], True):
            return True
    return False


class Near(NamedTuple):
    """The matrix X0 + h X1, where X0 does not depend on n."""

    X0: BallTable
    X1: BallTable

    def times(self, other: Near, h: Ball) -> Near:
        rest = ball_product(ball_sum(self.X0, self.X1, h), other.X1)
        return Near(
            ball_product(self.X0, other.X0), ball_sum(ball_product(self.X1, other.X0), rest)
        )

    def turned(self) -> Near:
        return Near(*([list(column) for column in zip(*X)] for X in self))


class ConeFrame:
    """
    The recurrence is R u(n) + sum m_j w_j = 0. V consists of t and the rows of T, applied to w_0,
    w_1, ...; the outer rows to w_1, w_2, .... The relation gives one more coordinate, the sum of
    the limits of the m_j times the w_j, as h = x^s times a form in V.
    """

    def __init__(
        self, cone: RatioBounds, u: Sequence, scale: Scale, s: int, T: Table, outer: int
    ) -> None:
        d, self.u, self.scale, self.T = u.d, u, scale, T
        self.h0, self.growth = scale.x0**s, scale.at(1, 1) * scale.series(1, -1)
        self.h = h = self.h0.hull(BALL_ZERO)
        self.centres = [cone.centre(scale, 1, j) for j in range(d)]
        m: list[Jet] = []
        for p, f in list(zip(u.L, [scale.one, *accumulate(self.centres, Jet.__mul__)]))[::-1]:
            m.insert(0, sum(m[:1], scale.polynomial(p) * f) if p else m[0])
        R = m.pop(0)
        v = min(f.v for f in m)
        self.limits = [f.exact[0] if f.v == v else ZERO for f in m]
        U = [[*row, ZERO] if i < d - 1 - outer else [ZERO, *row] for i, row in enumerate(T)]
        W = ball_inverse(ball_table([*U, self.limits]))
        rests = [(f - scale.series(c, v) if c else f).over(v + s) for f, c in zip(m, self.limits)]
        length = max(map(len, rests))
        padded = [rest + [BALL_ZERO] * (length - len(rest)) for rest in rests]
        columns = ball_product(Near(W, []).turned().X0, padded)
        *slopes, last = (Jet(scale, 0, 0, ZERO, p).range() for p in columns)
        divisor, C = -(BALL_ONE + h * last), ball_of(cone.C)
        row = [x / divisor for x in (R.range(v + s + cone.K) / C, *slopes)]
        Z0 = [[BALL_ONE] + [BALL_ZERO] * (d - 1), *([BALL_ZERO, *line[:-1]] for line in W)]
        Z = Near(Z0, [[BALL_ZERO] * d, *([line[-1] * x for x in row] for line in W)])
        self.A = [[ONE] + [ZERO] * d, *([ZERO, *row, ZERO] for row in T)]
        self.B = [[ONE] + [ZERO] * d, *([ZERO, ZERO, *row] for row in T)]
        B1 = [[BALL_ZERO] * (d + 1) for _ in range(d)]
        B1[0][0] = (self.growth**cone.K - scale.one).range(s)
        B1[0][1] = C * (scale.at(1, 1) ** cone.K).range(s)
        P, Q = Near(ball_table(self.A), []), Near(ball_table(self.B), B1)
        self.maps = {"Z": Z, "P": P.times(Z, h), "Q": Q.times(Z, h)}

    def errors(self) -> list[Ball]:
        """T (w_0, ..., w_(d-2)) / u(N)."""
        N, x0, w = self.scale.N, self.scale.x0, []
        divisor = term_ball(self.u, N)
        for k, f in enumerate(self.centres[:-1], N):
            rho = ball_horner(f.balls, x0) * x0**f.v
            divisor *= rho
            w.append((term_ball(self.u, k + 1) - rho * term_ball(self.u, k)) / divisor)
        return [ball_dot(row, w) for row in ball_table(self.T)]

    def holds(self, *forms: tuple[str, Table, BallTable]) -> bool:
        """
        Each form is F0 + h F1, after a map. Are the others together at least the last? As the
        difference is X0 + h X1, it is enough to test the two ends of the range of h.
        """
        signed = [
            (*f, 1 if f is not forms[-1] else -1) for f in forms if any(map(any, f[1] + f[2]))
        ]
        S = Near([], [])
        for name, F0, F1, side in signed:
            X = self.maps[name]
            image = X.turned().times(Near(ball_table(F0), F1), self.h).times(X, self.h)
            S = Near(*(ball_sum(a, b, ball_of(side)) for a, b in zip(S, image)))
        if not signed or not is_definite_ball(ball_sum(S.X0, S.X1, self.h0)):
            return False
        if is_definite_ball(S.X0):
            return True
        # At h = 0 the columns of Z span the (t, w) with sum limits_j w_j = 0, and so do these.
        d, row = self.u.d, [ZERO, *self.limits]
        p = max(j for j, c in enumerate(row) if sign(c))
        Z = [
            [-row[j] if i == p else row[p] * int(i == j) for j in range(d + 1) if j != p]
            for i in range(d + 1)
        ]
        maps, total = {"Z": Z, "P": times(self.A, Z), "Q": times(self.B, Z)}, [[ZERO] * d] * d
        for name, F0, _, side in signed:
            limit = congruent(F0, maps[name])
            total = [[x + y * side for x, y in zip(*rows)] for rows in zip(total, limit)]
        return is_positive(total, False)
