"""Statements and cones written by hand, for the forgeries of the lemmas about ratios."""

from dataclasses import replace

from forgeries import R, recurrence

from sage_posicert.api.statements import read_claim
from sage_posicert.kernel.lemmas.assumed import Assumed
from sage_posicert.kernel.lemmas.cases import ByClosure, BySeries, Cases
from sage_posicert.kernel.lemmas.ratio_cone import Escape, RatioCone
from sage_posicert.kernel.statements import Theorem
from sage_posicert.runtime.sagemath import QQ, matrix

HALF = QQ("1/2")


def form(*rows):
    return matrix(QQ, [[QQ(x) for x in row] for row in rows])


def with_roots(a, b, values, start=100, growth=None):
    """Return a sequence of order two."""
    u = recurrence([a * b, -a - b, 1], [QQ(x) for x in values], start=start)
    return replace(u, growth=growth and QQ(growth))


def cone(rho, N=100, T=None, K=1, **changes):
    """Return a cone of relative width `n^{-K}` around ``rho``; with ``T``, of order two."""
    H = form([HALF]) if T is None else form([HALF, 0], [0, -1])
    rows = [] if T is None else [[QQ(T)]]
    return replace(RatioCone(N, [], 1, 0, R(rho), QQ(1), K, 1, rows, H, None, R(HALF)), **changes)


def escaping(mu, nu=4, **changes):
    """Return a cone around the root 1 that rules out the root 3, by the hypothesis ``mu``."""
    escape = Escape(G=form(["-1/10", 0], [0, 1]), nu=QQ(nu), outer=1, growth=Assumed(QQ(mu)))
    return cone(1, T=1, H=form([HALF, 0], [0, 0]), escape=replace(escape, **changes))


def stated(text, eventually=False, **sequences):
    return read_claim(text, sequences, eventually)


def theorem(statement, *ways, N=None, auxiliaries=()):
    """Return a theorem whose ways take over where the first of them starts."""
    statement = stated(statement) if isinstance(statement, str) else statement
    return Theorem(statement, Cases(ways[0].N if N is None else N, auxiliaries, ways))


def series(N, *cones, q=1, depth=4, links=(0,), splits=()):
    return BySeries(N, links, cones, q, depth, splits=splits)


def closure(N, sequences=0, parts=(), links=(0,)):
    return ByClosure(N, links, [[]] * sequences, parts)
