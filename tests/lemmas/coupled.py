"""Forgeries of the lemma coupled."""

from dataclasses import replace

from forgeries import MINUS, ONE, PLAIN, I, claim, settling
from plain_formulas import definition

from sage_posicert.kernel.lemmas.coupled import Coupled


def as_one(text, u=ONE, delays=(0,), witnesses=None, whole=None, **others):
    """Claim that the solution is positive, as it is ``u``."""
    d = replace(definition(text), kind="recurrence")
    others = [replace(w, name=name) for name, w in others.items()]
    witnesses = witnesses or [[[]]] * len(d.equations)
    origin = Coupled(d, (), (), (), others, delays, (), witnesses, whole)
    return claim(replace(u, origin=origin), replace(PLAIN, N=u.regular_from))


FORGERIES = [
    (
        "each equation has its witnesses",
        as_one("a(n) = a(n-1); a(n) = -1; a(0) = 1", witnesses=[[[]]]),
    ),
    ("have the initial values", as_one("a(n) = a(n-1); a(0) = -1")),
    ("satisfy the equations", as_one("a(n) = a(n-1) - n + 1; a(0) = 1")),
    ("determine every term", as_one("a(n) = a(n-1)")),
    ("a tail of the solution", as_one("a(n) = a(n-1); a(0) = -1", whole=MINUS)),
]

NEAR_MISSES = {
    "a free term at a singular index": as_one("(n-7)*a(n) = (n-7)*a(n-1); a(0) = 1"),
    "a term before the range": as_one("a(n) = a(n-1) for 2; a(0) = 1"),
    "a pole that cancels": as_one("a(n) = a(n-1)*(n-4)/(n-4); a(0) = 1"),
    "a square of the latest term": as_one("a(n)*a(n) = a(n-1); a(0) = 1"),
    "equations that lean on each other": as_one("a(n) = b(n); b(n) = a(n)", delays=(0, 0), b=ONE),
    "a term that defines itself": as_one("a(n) = a(1) for 1; a(0) = 1"),
    "a term hidden in a sum": as_one("a(n) = sum(n, 1, 1, a(n)) for 1; a(0) = 1"),
    "a term that cancels": as_one("a(n) = a(n) + a(n-1) - 1; a(0) = 1"),
    "an unknown that is free": as_one("a(n) = b(n); a(n) = b(n)", delays=(1, 0), b=ONE),
    "a late failure": as_one("a(n) = a(n-1); a(0) = 1", settling(1, 1, 1, 2), witnesses=[[[I]]]),
}
