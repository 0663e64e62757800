"""The growth of a sum of hypergeometric terms, from its largest term."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Context
from fractions import Fraction
from itertools import pairwise

from ..checks import Json, require
from ..formulas import formula
from ..hypergeometric import Hyper
from ..reading import integer, listed, number
from ..registry import GROWTHS, lemma
from ..sequences import Sequence, given
from ..summation import Layout, ReadSum, fraction_of, has_operation


@lemma(GROWTHS)
def entropy(bound: Json, u: Sequence) -> None:
    """
    At k = t n, a term x^n y^k prod g(a n + b k + c)^e is about n!^D exp(n psi), by Stirling's
    formula. Here l = a + b t, D = sum e l, and psi = log |x| + t log |y| + sum e l log |l|.
    """
    mu, kappa = (fraction_of(number(bound[key])) for key in ("mu", "kappa"))
    require("origin" in u.data and mu > 0, "the sequence has a formula, and mu is positive")
    definition, N = u.data["origin"]["definition"], integer(bound["N"])
    given(u.data)
    (equation,) = listed(definition["equations"])
    for part in separate_sums(equation["right"], definition["variable"] + "0"):
        s = ReadSum(definition | {"equations": [equation | {"right": part}]}, scaled=True)
        layout = Layout(s, s.lines)
        require(layout.apart(N, 1), "the summands are cut off in row N as in the later rows")
        small = (
            is_small_term(F, ends, kappa, mu)
            for F in s.products
            for ends in uncut_ranges(F, s, layout, N)
        )
        require(all(small), "every summand is within the bound")


def separate_sums(f: Json, index: str) -> Iterator[Json]:
    """Sums that add up to the formula, but for signs. A closed form has one term."""
    if f[0] in ("add", "neg"):
        yield from (part for x in f[1:] for part in separate_sums(x, index))
    else:
        zero = ["number", "0"]
        yield f if has_operation(formula(f), "sum") else ["sum", index, zero, zero, f]


def uncut_ranges(F: Hyper, s: ReadSum, layout: Layout, N: int) -> Iterator[tuple[Fraction, ...]]:
    """The ends in t of the wedges and the strips where the term is not cut off."""
    wedges = pairwise(layout.slopes)
    yield from (ends for ends in wedges if not F.is_cut(N, layout.edges(ends[0], N)[1]))
    for t in layout.slopes:
        points = ((m, k) for m in range(N, N + layout.period) for k in range(*layout.edges(t, m)))
        if any(k in s.columns(m) and not F.is_cut(m, k) for m, k in points):
            yield (t,)


def is_small_term(F: Hyper, ends: tuple[Fraction, ...], kappa: Fraction, mu: Fraction) -> bool:
    """Whether D <= kappa between the ends, and psi < log mu where D = kappa."""
    D = [sum(e * (a + b * t) for (a, b, _), e in F.gammas.items()) for t in ends]
    level = [t for t, x in zip(ends, D) if x == kappa]
    return max(D) <= kappa and (not level or is_low_between(F, level[0], level[-1], mu, 16))


def is_low_between(F: Hyper, low: Fraction, high: Fraction, mu: Fraction, halvings: int) -> bool:
    """With tangents for its concave parts psi is convex, and so is largest at an end."""
    middle = (low + high) / 2

    def above_psi(t: Fraction) -> Fraction:
        total = above_log(1, F.x / mu) + above_log(t, F.y)
        for (a, b, _), e in F.gammas.items():
            value, centre = a + b * t, a + b * middle
            if touching := centre if e * centre < 0 else value:
                total += above_log(e * value, touching) + e * (value - touching)
        return total

    halves = (is_low_between(F, *x, mu, halvings - 1) for x in ((low, middle), (middle, high)))
    return max(above_psi(low), above_psi(high)) < 0 or (halvings > 0 and all(halves))


def above_log(c: Fraction | int, x: Fraction) -> Fraction:
    """An upper bound on c log |x|. The logarithms of the module decimal are correctly rounded."""
    top, bottom = (Fraction(Context(40).ln(abs(m))) for m in (x.numerator, x.denominator))
    return c * (top - bottom) + abs(Fraction(c)) * (top + bottom) / 10**38
