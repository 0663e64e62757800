"""The terms of a scalar sequence in balls."""

from __future__ import annotations

from functools import cache, lru_cache

from .balls import BALL_ONE, Ball, ball_dot, ball_horner, ball_of, precision
from .checks import LIMIT, Json
from .polynomials import Poly, height, horner
from .reading import integer, polynomial
from .sequences import Sequence, combination, require_equal


class Unrolled:
    """
    Each step loses some of the bits at work. If too few are left, it starts again with more; or,
    once they would hold the exact terms, takes the exact term.
    """

    def __init__(self, u: Sequence) -> None:
        den = 1
        for p in (*u.L, u.rhs):
            den *= (p * den).den
        self.u, self.row = u, [p * den for p in (*(-p for p in u.L[:-1]), u.rhs, u.lead)]
        self.step_bits = max(height(a) + 24 * len(a) for p in self.row for a in p.parts)
        self.bits = self.work = 0
        self.terms: list[Ball] = []

    def restart(self, work: int) -> None:
        u, self.work, self.n = self.u, work, self.u.regular
        with precision(work):
            self.columns = [[ball_of(c) for c in p.list()] for p in self.row]
            first = [ball_of(u.term(k)) for k in range(u.start, u.regular + u.d)]
        self.state, self.terms = first[u.regular - u.start :], first

    def coefficient(self, p: Poly, balls: list[Ball]) -> Ball:
        if len(p.parts) > 1:
            return ball_horner(balls, ball_of(self.n))
        x = horner(p.parts[0], self.n) if p else 0
        return Ball(x, x)

    def term(self, k: int) -> Ball:
        """The term, which is exactly 0 or has as many correct bits as are in use."""
        u, i = self.u, integer(k, self.u.start, 2 * LIMIT) - self.u.start
        if self.bits < Ball.bits:
            self.bits = Ball.bits
            self.restart(self.work + 2 * self.bits)
        while len(self.terms) <= i:
            with precision(self.work):
                *row, lead = map(self.coefficient, self.row, self.columns)
                x = ball_dot(row, [*self.state, BALL_ONE]) / lead if lead.side() else Ball(-1, 1)
                if not x.is_sharp(self.bits):
                    if self.work < self.bits + self.step_bits * (self.n - u.regular):
                        self.restart(self.enough(k))
                        continue
                    x = ball_of(u.term(self.n + u.d))
            self.state, self.n = [*self.state, x][1:], self.n + 1
            with precision(self.bits + 8):
                self.terms.append(Ball(x.lo, x.hi, x.e))
        return self.terms[i]

    def enough(self, k: int) -> int:
        """Guess the bits that reach the index k, from those that were lost so far."""
        first = self.u.regular
        return self.work * max(3, min(16, 1 + (k - first) // (self.n + 1 - first)))


unrolled = lru_cache(maxsize=64)(Unrolled)


class Split(Sequence):
    """v(n) = b(n) u(n+1) - a(n) u(n). Its terms come more quickly from u than by its recurrence."""

    def __init__(self, data: Json, u: Sequence) -> None:
        super().__init__(data["v"])
        self.a, self.b = polynomial(data["a"]), polynomial(data["b"])
        require_equal(self, combination(u, -self.a, self.b), "v is b(n) u(n+1) - a(n) u(n)")
        self.difference = cache(lambda k: -self.a(k) * u.term(k) + self.b(k) * u.term(k + 1))


def term_ball(u: Sequence, k: int) -> Ball:
    return ball_of(u.difference(k)) if isinstance(u, Split) else unrolled(u).term(k)
