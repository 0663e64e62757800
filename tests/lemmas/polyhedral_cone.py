"""Forgeries of the lemma polyhedral-cone."""

from forgeries import ALTERNATING, CROSSING, MINUS, TURNING, claim, geometric, n, recurrence

from sage_posicert.kernel.lemmas.polyhedral_cone import PolyhedralCone
from sage_posicert.runtime.sagemath import QQ, matrix


def polyhedral(T, r=None, v=None, m=1):
    return PolyhedralCone(matrix(QQ, T), r and QQ(r), 0, m, v and [QQ(x) for x in v])


FORGERIES = [
    ("m is positive", claim(ALTERNATING, polyhedral([[1]], m=0))),
    ("T is a square matrix", claim(TURNING, polyhedral([[1]]))),
    ("T is invertible", claim(MINUS, polyhedral([[0]]))),
    ("there is a dominant eigenvector", claim(TURNING, polyhedral([[1, 0], [0, 1]], 2))),
    (
        "r > 1",
        claim(recurrence([0, -1, 1], [-1, -1]), polyhedral([[1, 0], [0, 1]], 1, [1, 1])),
    ),
    ("v is positive", claim(geometric(-1, -1), polyhedral([[-1]], 2, [-1]))),
    ("the terms are non-negative on the cone", claim(MINUS, polyhedral([[-1]]))),
    ("lie in the cone", claim(CROSSING, polyhedral([[1, 0], [0, 1]]), "nonzero")),
    ("maps the cone into itself", claim(ALTERNATING, polyhedral([[1]]))),
]

NEAR_MISSES = {
    "a face holds the image": claim(
        recurrence([-((n - 5) ** 2), 1], [1]), polyhedral([[1]]), strict=True
    ),
    "a start on a face": claim(
        recurrence([-1, 0, 1], [1, 0]), polyhedral([[1, 0], [0, 1]]), strict=True
    ),
    "a negative denominator": claim(recurrence([-1, 2 * n - 7], [1]), polyhedral([[1]])),
    "only the first of m states": claim(ALTERNATING, polyhedral([[1]], m=2)),
}
