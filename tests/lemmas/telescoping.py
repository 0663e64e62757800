"""Forgeries of the lemma telescoping."""

from dataclasses import replace

from forgeries import ONE, PLAIN, ZERO, I, claim, n, recurrence, settling
from sum_definitions import explicit

from sage_posicert.algebra.sums import derive_sum
from sage_posicert.kernel.definitions import Value
from sage_posicert.kernel.formulas import number
from sage_posicert.kernel.lemmas.same_signs import SameSigns
from sage_posicert.kernel.lemmas.telescoping import Telescoping
from sage_posicert.kernel.lemmas.zero_tail import ZeroTail
from sage_posicert.kernel.recurrences import Recurrence

NOTHING, STEP = Recurrence.of([I], [], 0), [-I, I]


def forged(text, u, L, Y=(), N=0, proof=PLAIN, A=(I,), terms=1, **options):
    origin = Telescoping(explicit(text), L, [(Y, number(1))] * terms, A, N)
    return claim(replace(u, origin=origin), proof, **options)


def vanishing(text, L=(I,), **options):
    return forged(text, NOTHING, L, proof=ZeroTail(0), **options)


def misnamed(text, u=ONE, **changes):
    """Pass ``u`` off as the sum, with the true certificate."""
    origin = derive_sum(explicit(text), 0).origin
    return claim(replace(u, origin=replace(origin, **changes)), PLAIN)


def with_exception(text):
    definition = explicit(text)
    equations = [replace(definition.equations[0], holds_from=1)]
    return replace(definition, equations=equations, values=[Value("a", 0, number(-1))])


FORGERIES = [
    (
        "the sum defines every term",
        misnamed("Sum_{k=0..0} 1", definition=with_exception("Sum_{k=0..0} 1")),
    ),
    ("the strips of the sum are apart", forged("Sum_{k=10..n} -1", ZERO, STEP)),
    (
        "both recurrences of the sum are regular",
        forged(
            "Sum_{k=0..0} 2 - n",
            recurrence([1 - n, n - 2], [2, 1, 0, 0]),
            [1 - n, n - 2],
            proof=SameSigns(3),
        ),
    ),
    ("right factor of that of the sum", forged("Sum_{k=0..0} (-1)^n", ONE, [I, I])),
    ("the first terms are those of the sum", misnamed("Sum_{k=0..0} -1")),
    (
        "the certificate telescopes",
        vanishing("Sum_{k=0..n} -k*(k-1)*(n-k)*(n-k-1)*(n-k-2)", N=2),
    ),
    ("removes the boundary terms", vanishing("Sum_{k=0..0} n - n^2", Y=[0 * I, n - n**2])),
]

NEAR_MISSES = {
    "a singular telescoper": vanishing("Sum_{k=0..0} -n*(n-1)*(n-2)", [-n - 1, n - 2]),
    "a recurrence that holds only later": forged(
        "Sum_{k=0..0} 0", settling(0, 0, 1), STEP, terms=0, proof=SameSigns(2), strict=True, start=2
    ),
    "the zero telescoper": forged("Sum_{k=0..0} (-1)^n", ONE, [0 * I]),
    "the zero annihilator": forged("Sum_{k=0..0} (-1)^n", ONE, [I, I], A=[0 * I]),
    "a right-hand side": forged(
        "Sum_{k=0..0} 0", recurrence(STEP, [0], rhs=1), STEP, terms=0, strict=True, start=1
    ),
    "a pole in every second row": vanishing("Sum_{k=0..n} 0/(n-2*k-1)", N=6, terms=0),
    "a pole that comes late": vanishing("Sum_{k=0..n} 0/(k^2-400)", N=6, terms=0),
    "a line that is crossed late": vanishing("Sum_{k=0..0} -binomial(n, 9)", [-n - 1, n - 8]),
    "a range that opens late": forged("Sum_{k=20-n..0} -1", ZERO, STEP, N=2),
}
