"""Seeded random sequences, and an unrolling that shares no code with the package."""

from fractions import Fraction

from sage_posicert import PFiniteSequence
from sage_posicert.runtime.sagemath import AA


def unrolled(coefficients, values, count, start=0, rhs=()):
    def at(p, n):
        return sum(c * n**k for k, c in enumerate(p))

    *lower, lead = coefficients
    terms = [Fraction(x) for x in values]
    while len(terms) < count:
        k = len(terms) - len(lower)
        known = sum(at(p, start + k) * x for p, x in zip(lower, terms[k:]))
        terms.append((at(rhs, start + k) - known) / Fraction(at(lead, start + k)))
    return terms[:count]


def random_sequence(rng, irrational=False):
    """Return a small sequence that may have a right-hand side, a late range or a singular index."""
    order, start = rng.randint(0, 2), rng.choice([0, 0, 1, 3, -2])
    unit = AA(2).sqrt() if irrational else 1

    def polynomial():
        return [rng.randint(-3, 3) for _ in range(rng.randint(1, 2))]

    lower = [polynomial() for _ in range(order)]
    rhs = [unit * c for c in polynomial()] if not order or rng.random() < 0.3 else 0
    late = rng.choice([0, 0, 2])
    lead = rng.choice([[1], [-2], [3, 1], [1, 2], [1 - late - start, 1]])
    values = [rng.randint(-4, 4) * unit for _ in range(order + late)]
    return PFiniteSequence([*lower, lead], values, start, start + late, rhs)
