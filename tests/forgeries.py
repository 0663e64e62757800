"""What the forgeries in ``lemmas`` are made of. All of these are records of the kernel."""

import json

from sage_posicert import PFiniteSequence, VectorSequence
from sage_posicert.api.wrappers import unwrap
from sage_posicert.checker.reading import read_field
from sage_posicert.checker.registry import GROWTHS
from sage_posicert.checker.sequences import Sequence
from sage_posicert.kernel.claims import Claim
from sage_posicert.kernel.fields import ring
from sage_posicert.kernel.files.saving import _plain, to_json
from sage_posicert.kernel.lemmas.same_signs import SameSigns
from sage_posicert.kernel.results import Certificate
from sage_posicert.runtime.sagemath import QQ

R = ring(QQ)
n, I = R.gen(), R.one()  # noqa: E741


def recurrence(*arguments, **options):
    return unwrap(PFiniteSequence(*arguments, **options))


def system(*arguments):
    return unwrap(VectorSequence(*arguments))


def geometric(first, ratio=1):
    return recurrence([-QQ(ratio), 1], [QQ(first)])


def settling(*values):
    """Return the sequence that repeats its last value."""
    return recurrence([-1, 1], values, valid_from=len(values) - 1)


ONE, MINUS, ZERO, ALTERNATING = geometric(1), geometric(-1), geometric(0), geometric(1, -1)
TURNING = recurrence([1, -1, 1], [1, 1])
CROSSING = recurrence([-1, -1, 1], [1, -1])  # its next term is 0
FALLING = recurrence([-1, 1], [1], rhs=-n)
FLIPPING = system([[1, 0], [0, -1]], [1, 1])
PLAIN = SameSigns(0)


def claim(u, proof, kind="positive", strict=False, start=None, eventually=False, derived=None):
    first = Claim.everywhere(kind, [u], strict).start if start is None else start
    return Certificate(Claim(kind, [u], strict, first, eventually), proof, derived)


def edited(original, change):
    """Return the document of a certificate, after ``change(document, sequence, proof)``."""
    document = json.loads(to_json(original))
    change(document, document["claim"]["sequences"][0], document["proof"])
    return document


def check_bound_alone(u, bound):
    """Give a bound on the growth of a rational sequence to the stand-alone checker."""
    u, bound = (json.loads(json.dumps(_plain(x, type(x), set()))) for x in (u, bound))
    read_field(None)
    GROWTHS[bound["type"]](bound, Sequence(u))
