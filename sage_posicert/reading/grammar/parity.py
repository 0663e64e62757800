"""Two cases by the parity of the index, as one formula with ``n mod 2``."""

from __future__ import annotations

from ...kernel.formulas import Formula, apply, number
from .places import Places
from .vocabulary import function_named

PARITY = (
    "cases by parity are read only as one closed form for even and one for odd indices: write one "
    "formula with (-1)^n or (n mod 2)"
)


def has_parity(n: Formula, residue: int) -> Formula:
    """Return the condition that a symbol is even (0) or odd (1)."""
    return apply("relation", ("=",), apply("mod", n, number(2)), number(int(residue)))


def parity_in(f: Formula) -> tuple[Formula, int] | None:
    """Return the symbol and its residue, if this is ``EvenQ[n]``, ``n % 2`` or the like."""
    if f.op == "relation":
        inner = parity_in(f.args[1]) if f.args[0] in (("=",), ("!=",)) else None
        if inner and f.args[1].args[-1] == number(2) and f.args[2] in (number(0), number(1)):
            return inner[0], int((f.args[2] == number(1)) == (f.args[0] == ("=",)))
        return None
    name, *args = f.args if f.op == "call" else (f.op, *f.args)
    if not args or not isinstance(args[0], Formula) or args[0].op != "symbol":
        return None
    if name in ("EvenQ", "OddQ") and len(args) == 1:
        return args[0], int(name == "OddQ")
    return (args[0], 1) if function_named(name) == "mod" and args[1:] == [number(2)] else None


def merged(f: Formula, cases: list[Formula], places: Places) -> Formula | None:
    """Return one formula for the conditions and values of an ``if``, if they go by parity."""
    if not (first := parity_in(cases[0])):
        return None
    n, residue = first
    other = len(cases) == 3 or (len(cases) == 4 and parity_in(cases[2]) == (n, 1 - residue))
    if not other or any(x.sequences() for x in cases):
        places.fail(f, PARITY)
    odd, parts = apply("mod", n, number(2)), []
    for r, value in ((residue, cases[1]), (1 - residue, cases[-1])):
        if any(x.op not in ("number", "symbol", "add", "mul", "neg") for x in value.walk()):
            # Where it does not apply, the case is taken at n + 1, so that it has a value.
            half = apply("floor", apply("div", n if r else apply("add", n, number(1)), number(2)))
            even = apply("mul", number(2), half)
            value = value.substituted({n.args[0]: apply("add", even, number(1)) if r else even})
        parts.append(apply("mul", odd if r else apply("add", number(1), apply("neg", odd)), value))
    return places.at(f, "add", *parts)
