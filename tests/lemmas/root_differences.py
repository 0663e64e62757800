"""Forgeries of the lemma root-differences."""

from handmade import closure, theorem

from sage_posicert.kernel.lemmas.root_differences import RootDifferences


def reduced(text, N=2, late=None, links=(0,), inner=((0,), (2,))):
    """Return the claim from N on, with two ways by closure, of which the first may start late."""
    ways = [closure(start, links=own) for start, own in zip((late or N, N), inner)]
    return theorem(f"{text} for n >= {N}", RootDifferences(N, links, ways))


RISING = "n^(1/n) < (n+1)^(1/(n+1))"  # only at 1 and 2

FORGERIES = [
    ("one relation is reduced to two", reduced("((2*n - 41)^2)^(1/n) > 1", late=21)),
    ("one relation is reduced to two", reduced("n^(1/n) > 1 > 2", links=(0, 1))),
    ("one relation is reduced to two", reduced("(100/n)^(1/n) > 1", inner=((2,), (2,)))),
    ("the radicands are positive", reduced("(1/2 - n/100)^(1/n) < 1")),
    ("keeps the sign at N", reduced(RISING)),
    ("keeps the sign at N", reduced("(100/n)^(1/n) > 1")),
    ("keeps the sign at N", reduced("1 < (100/n)^(1/n)")),
]

UNCLEAR = [
    ("both sides are products of roots", reduced("n^(1/n) > 6/5")),
    ("both sides are products of roots", reduced("n^(1/n) > n/3")),
    ("the exponents are those of a difference", reduced("n^(2/n) < (n+1)^(1/(n+1))")),
    ("the radicands are terms of one sequence", reduced("n^(1/n) > (n^2/100)^(1/(n+1))", 3)),
]
