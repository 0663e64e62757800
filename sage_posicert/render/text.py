"""One line of plain text that says what a result found."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from copy import copy
from typing import Any

from .._sage import QQ, ZZ, Number
from ..certificates.claims import Claim
from ..certificates.decay import Decay
from ..certificates.orthant import SameSigns, ZeroTail
from ..certificates.polyhedral import Cone, PolyhedralCone
from ..certificates.proof import Proof
from ..certificates.quadratic import QuadraticCone
from ..certificates.reductions import (
    Coordinates,
    Difference,
    Homogeneous,
    Rescaled,
    Residues,
    Shorter,
    WeightedSum,
)
from ..certificates.results import Counterexample, Undecided
from ..sequences.expressions import Source
from ..sequences.fields import accurate_ball, sign
from ..sequences.vector import VectorSequence
from .inequalities import Summand, linear_forms, lower_bound, sequence_names, sides

_LONGEST_NUMBER = 40  # characters; a longer number is given to a few digits
_LONGEST_INEQUALITIES = 72  # characters; beyond that they are only counted


def describe(result: Any) -> str:
    """
    Return the ``repr`` of a result.

    EXAMPLES::

        sage: from sage_posicert import ConeCertificate, examples
        sage: ConeCertificate(examples.straub(), matrix([[-14, 1], [1, 0]]), oo, 1, 1)
        Certificate that u(n) >= 0 for all n >= 0, by induction from n = 1 on u(n+1) >= 14*u(n) >= 0
    """
    claim = result._claim
    n = claim.sequences[0]._variable
    if isinstance(result, Undecided):
        scope = f"all large {n}" if claim.eventually else f"all {n} >= {claim.start}"
        reason = " ".join(str(result.reason).split())
        return f"Undecided whether {statement(claim)} for {scope}: {reason}"
    if isinstance(result, Counterexample):
        line = f"Counterexample: {_failure(result)}"
        if claim.eventually:
            line += f", and {statement(claim)} fails for infinitely many {n}"
    else:
        line = f"Certificate that {statement(claim)} for all {n} >= {claim.start}"
        if claim.eventually and claim.start > claim.expression.start:
            line += f" (but not for {n} = {claim.start - 1})"
        line += f", {method(result)}"
    return line + (f" ({hypothesis(claim)})" if claim.guessed else "")


def definitions(claim: Claim) -> list[str]:
    """Return the sequences of a claim, under the names that :func:`statement` uses."""
    sequences = [copy(u) for u in claim.sequences]
    for u, name in zip(sequences, sequence_names(claim)):
        u._name = name
    return [repr(u) for u in sequences]


def hypothesis(claim: Claim) -> str:
    """Say which recurrences were guessed."""
    names = [name for name, u in zip(sequence_names(claim), claim.sequences) if u._guessed]
    plural = "s" if len(names) > 1 else ""
    return f"assuming the guessed recurrence{plural} for {' and '.join(names)}"


def statement(claim: Claim) -> str:
    """Return the inequality of a claim."""
    relation = "!=" if claim.kind == "nonzero" else ">" if claim.strict else ">="
    greater, lesser = (_side(claim, side) for side in sides(claim.kind))
    return f"{greater} {relation} {lesser}"


def _index(n: str | int, offset: int) -> str:
    if isinstance(n, str):
        return f"{n}{offset:+}" if offset else n
    return str(n + offset)


def _side(claim: Claim, summands: Sequence[Summand], at: int | None = None) -> str:
    names, n = sequence_names(claim), claim.sequences[0]._variable if at is None else at
    products = []
    for c, factors in summands:
        powers = [
            f"{names[k]}({_index(n, offset)})" + (f"^{e}" if e > 1 else "")
            for (k, offset), e in Counter(factors).items()
        ]
        products.append("*".join(powers if c == 1 else [str(c), *powers]))
    return " + ".join(products) or "0"


def _failure(result: Counterexample) -> str:
    claim, n = result._claim, int(result.index)
    greater, lesser = (_side(claim, side, n) for side in sides(claim.kind))
    left = greater if claim.is_direct else f"{greater} - {lesser}"
    if isinstance(result.sequence, VectorSequence):
        if len(result.value) <= 6:
            return f"{left} = ({', '.join(number(x) for x in result.value)})"
        i = next((i for i, x in enumerate(result.value) if sign(x) not in claim.allowed), 0)
        return f"{left}[{i}] = {number(result.value[i])}"
    return f"{left} = {number(result.value)}"


def leading_digits(x: Number, digits: int = 6) -> tuple[str, int]:
    """Return the first digits `d.ddd` of a nonzero number, with its sign, and its exponent."""
    size = abs(accurate_ball(x, 128).mid())
    exponent = int(size.log10().floor())
    while (head := (size * ZZ(10) ** (digits - 1 - exponent)).round()) >= 10**digits:
        exponent += 1
    text = str(head)
    return f"{'-' if sign(x) < 0 else ''}{text[0]}.{text[1:]}", exponent


def is_short(x: Number) -> bool:
    """Say whether ``x`` is a rational number that can be given in full within a line of text."""
    if not x.is_rational():
        return False
    q = QQ(x)
    return bool(q.numerator().ndigits() + q.denominator().ndigits() <= _LONGEST_NUMBER)


def number(x: Number) -> str:
    """Return a short rational in full. Any other number is rounded, and ends in a question mark."""
    if is_short(x):
        return str(QQ(x))
    digits, exponent = leading_digits(x)
    if -4 <= exponent < 5:
        return f"{float(f'{digits}e{exponent}'):.{5 - exponent}f}?"
    return f"{digits}?e{exponent}"


def method(certificate: Any) -> str:
    """Say how a certificate proves its claim."""
    claim, proof = certificate._claim, certificate._proof
    n = claim.sequences[0]._variable
    u = certificate.sequence if claim.is_direct else certificate._derived
    named = claim.kind == "positive"  # whether inequalities at the leaf are on the user's terms
    steps = []
    while isinstance(proof, (Homogeneous, Shorter, Rescaled)):
        if isinstance(proof, Rescaled):
            named = False
            steps.append("rescaling")
        elif isinstance(proof, Shorter):
            steps.append(f"reduction to order {proof.w.order()}")
        u, proof = proof.w, proof.proof
    how = _induction(proof, u, claim if named else None, n)
    return how + (f", after {' and '.join(steps)}" if steps else "")


def _induction(proof: Proof, u: Source, claim: Claim | None, n: str) -> str:
    start = f"from {n} = {proof.N}"
    if isinstance(proof, ZeroTail):
        return f"by vanishing {start} on"
    if isinstance(proof, SameSigns):
        return f"by induction {start} on a recurrence with non-negative coefficients"
    if isinstance(proof, PolyhedralCone):
        steps = f" in steps of {proof.m}" if proof.m > 1 else ""
        return f"by induction {start}{steps} on {_inequalities(proof, u, claim)}"
    if isinstance(proof, QuadraticCone):
        moves = any(p.degree() > 0 for row in proof.Q for p in row)
        return f"by induction {start} on a quadratic cone" + (f" that moves with {n}" * moves)
    if isinstance(proof, Residues):
        return f"by induction {start} on each class of {n} modulo {len(proof.classes)}"
    if isinstance(proof, Coordinates):
        return f"by induction {start} on each coordinate"
    if isinstance(proof, Difference):
        return f"by induction {start} on the sign of a weighted difference of consecutive terms"
    if isinstance(proof, Decay):
        return f"by backward summation {start} on, with an algebraic generating function"
    if isinstance(proof, WeightedSum) and len(proof.summands) == 1:
        return f"by factoring out a polynomial that keeps its sign {start} on"
    if isinstance(proof, WeightedSum):
        return f"by splitting into {len(proof.summands)} summands of one sign {start} on"
    return f"by induction {start}"


def _inequalities(proof: PolyhedralCone, u: Source, claim: Claim | None) -> str:
    """Give the inequalities of a cone if they are few, short and on the terms of the claim."""
    d = proof.T.nrows()
    count = d if proof.r is None or d == 1 else d * (d - 1)
    counted = f"{count} linear inequalit{'y' if count == 1 else 'ies'}"
    if claim is None or not 0 < count <= 4 or proof.T.dimensions() != (u.order(), u.order()):
        return counted
    if not proof.T.is_invertible() or (proof.r is not None and len(proof.v or ()) != d):
        return counted
    forms = linear_forms(Cone(proof, u))
    if not all(is_short(x) for form in forms for x in form):
        return counted
    name, n = sequence_names(claim)[0], claim.sequences[0]._variable
    vector = isinstance(u, VectorSequence)
    terms = [f"{name}({n})[{i}]" if vector else f"{name}({_index(n, i)})" for i in range(d)]

    def side(form: Sequence[Number]) -> str:
        pairs = reversed([(c, x) for c, x in zip(form, terms) if sign(c) > 0])
        return " + ".join(x if c == 1 else f"{c}*{x}" for c, x in pairs) or "0"

    relation = " > " if claim.strict else " >= "
    chains = [[side(form), side([-c for c in form])] for form in forms]
    if lower_bound(forms):
        chains = [[*next(chain for chain in chains if chain[1] != "0"), "0"]]
    text = ", ".join(relation.join(chain) for chain in chains)
    return text if len(text) <= _LONGEST_INEQUALITIES else counted
