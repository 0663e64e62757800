"""Forgeries of the lemma quadratic-cone."""

from forgeries import ALTERNATING, FLIPPING, TURNING, I, R, claim, edited
from specimens import specimen

from sage_posicert.api.wrappers import unwrap
from sage_posicert.kernel.lemmas.quadratic_cone import QuadraticCone


def quadratic(Q, sigma=1, **options):
    return QuadraticCone(0, [[R(x) for x in row] for row in Q], (I, I), [(R(sigma), I)], **options)


FORGERIES = [
    ("Q and W have size", claim(TURNING, quadratic([[1], [0, 0]], W=[]))),
    ("one sigma for each coordinate", claim(FLIPPING, quadratic([[1], [0, 0]]))),
    ("the binomial series", claim(ALTERNATING, quadratic([[1]], q=0))),
    ("tau and sigma are positive", claim(ALTERNATING, quadratic([[1]], -1))),
    ("U(N) lies in the cone", claim(ALTERNATING, quadratic([[-1]]))),
    ("maps the cone into itself", claim(TURNING, quadratic([[0], [1, 0]], 2))),
    ("consecutive terms have one sign", claim(ALTERNATING, quadratic([[1]]))),
]

NEAR_MISSES = {
    "a singular W": claim(ALTERNATING, quadratic([[1]], W=[[0 * I]])),
    "the boundary of the cone": claim(ALTERNATING, quadratic([[0]], 0)),
}


def documents():
    yield edited(unwrap(specimen("ramified")), lambda d, u, p: p.update(N=p["N"] + 1))
    yield edited(unwrap(specimen("quadratic")), lambda d, u, p: p["Q"][0].append(["1"]))
