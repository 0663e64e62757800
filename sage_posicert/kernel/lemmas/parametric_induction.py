r"""
An induction on the index, for all values of a parameter at once.

The range is covered by pieces. On each, some *facts* `h_i(n) \ge 0` are shown together, and then
the statement. Each follows from an identity, which holds by the recurrences, whose right side is
plainly of the right sign: it is made of earlier facts, of squares, and of polynomials in `n` and
the parameter whose coefficients in `n - N` have one sign.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cmp_to_key, reduce
from itertools import product
from math import lcm
from operator import mul

from ...runtime.sagemath import ZZ, Field, Number, Poly
from ..definitions import Definition, Equation
from ..expansions import Expander, NoExpansion, NoValue, numbers_in
from ..fields import embed, field_for, sign
from ..formulas import Formula, term_at
from ..intervals import ANY, ZERO, Signs, between, contains, plus, signs_beyond, signs_on, times
from ..quotients import Quotient
from ..records import Many, Nullable, Record, require
from ..results import Disproved
from ..statements import RELATIONS, Argument, Parameter, Statement

_ARITHMETIC = {"number", "symbol", "add", "mul", "neg", "pow"}


@dataclass(frozen=True, eq=False)
class Identity(Record):
    """
    A quantity is ``margin + rest``, by the recurrences from the offset ``lowest`` on.

    The margin has its sign everywhere, and the rest for all but finitely many values of the
    parameter. With a ``split``, there is one rest where that is `\\ge 0` and one where it is not.
    """

    margin: Formula
    rests: Sequence[Formula]
    lowest: int
    split: Formula | None = None

    shape = {
        "margin": "formula",
        "rests": Many("formula", 2, 1),
        "split": Nullable("formula"),
        "lowest": "index",
    }


@dataclass(frozen=True, eq=False)
class Fact(Record):
    """The sequence ``name``, which is the ``formula``, stands in the ``relation`` to 0."""

    name: str
    formula: Formula
    relation: str
    identity: Identity

    shape = {"name": "name", "formula": "formula", "relation": set(RELATIONS), "identity": Identity}


@dataclass(frozen=True, eq=False)
class Piece(Record):
    """
    The statement at the indices ``modulus * n + residue``, on an ``interval``.

    That is one of the parameter, or of a new variable with the parameter as ``substitution``. The
    identities hold for ``n >= N`` and use the facts up to ``lags`` back. The ``conclusions`` are
    for each side minus the next, and ``nonzero`` has the divisors that hold terms of sequences.
    """

    interval: Parameter
    substitution: Formula | None
    modulus: int
    residue: int
    N: int
    lags: int
    facts: Sequence[Fact]
    nonzero: Sequence[Formula]
    conclusions: Sequence[Identity]

    shape = {
        "interval": Parameter,
        "substitution": Nullable("formula"),
        "modulus": range(1, 13),
        "residue": range(12),
        "N": "index",
        "lags": range(101),
        "facts": Many(Fact, 200),
        "nonzero": Many("formula", 200),
        "conclusions": Many(Identity, 19),
    }


def differences(statement: Statement, expander: Expander, a: int, c: int) -> list[Quotient]:
    """Return each side minus the next, at the index `a n + c`."""
    scope = expander.bind(expander.outer, statement.variable, a, c)
    sides = [expander.value(side, scope) for side in statement.sides]
    return [left - right for left, right in zip(sides, sides[1:])]


def fraction(q: Quotient, expander: Expander) -> tuple[Poly, Poly]:
    """Return the numerator and the denominator of a value at one index."""
    powers = (dict(d)[()][0] ** k for d, k in q.divisors.items())
    ring = expander.ring
    return q.terms.get((), ring.zero())[0], reduce(mul, powers, ring.base_ring().one())


def stands(q: Quotient, relation: str, expander: Expander) -> bool:
    """Say whether a value at one index is defined and in the relation to 0, on all the interval."""
    if expander.doubtful(q):
        return False
    top, bottom = (signs_on(p, expander.interval) for p in fraction(q, expander))
    return times(top, bottom) <= RELATIONS[relation]


def holds_at(statement: Statement, expander: Expander, k: int) -> bool:
    """Say whether the statement holds at the index ``k`` on all the interval."""
    try:
        pairs = zip(differences(statement, expander, 0, k), statement.relations)
    except NoValue:
        return False
    return all(stands(q, relation, expander) for q, relation in pairs)


class Induction:
    """The check of one piece."""

    def __init__(self, statement: Statement, piece: Piece, field: Field) -> None:
        self.statement, self.piece, n = statement, piece, statement.variable
        self.expander = e = Expander(statement, field, piece.interval, piece.substitution, piece.N)
        self.scope = e.bind(e.inner, n, 1, 0)
        self.known: dict[Formula, Signs] = {}
        for fact in piece.facts:
            equation = Equation(term_at(fact.name, n), fact.formula)
            e.define(Definition("explicit", fact.name, n, [equation]), e.inner)
            for lag in range(1, piece.lags + 1):
                self.known[term_at(fact.name, n, -lag)] = RELATIONS[fact.relation]

    def signs(self, f: Formula, known: Mapping[Formula, Signs], generic: bool) -> Signs:
        """Return the signs that ``f`` may have by its form, and show that it is defined."""
        op, e = f.op, self.expander
        if f in known:
            return known[f]
        exponent = f.args[1].args[0] if op == "pow" and f.args[1].op == "number" else None
        if exponent is not None and exponent in ZZ and exponent > 0:
            base = self.signs(f.args[0], known, generic)
            return frozenset(s ** int(exponent) for s in base)
        found = ANY
        if op not in ("mul", "neg", "div") and (op != "add" or _is_arithmetic(f)):
            q = e.value(f, self.scope)
            require(not e.doubtful(q), "the terms in an identity are defined")
            if not q.divisors and set(q.terms) <= {()}:
                found = signs_beyond(q.terms.get((), e.ring.zero()), e.N, e.interval, generic)
            if op != "add" or found != ANY:
                return found
        parts = [self.signs(x, known, generic) for x in f.args]
        if op == "div":
            require(0 not in parts[1], "no divisor in an identity is zero")
        if op == "neg":
            return frozenset(-s for s in parts[0])
        return reduce(plus if op == "add" else times, parts)

    def deduce(self, q: Quotient, identity: Identity, relation: str) -> None:
        """Reject unless ``q``, which is defined, stands in the relation to 0."""
        e, split, cases = self.expander, identity.split, [self.known]
        if split is not None:
            self.signs(split, {}, False)
            cases = [self.known | {split: frozenset({0, s})} for s in (1, -1)]
        require(len(identity.rests) == len(cases), "each case has its identity")
        margin = self.signs(identity.margin, self.known, False)
        q -= e.value(identity.margin, self.scope)
        found: Signs = ZERO
        for rest, known in zip(identity.rests, cases):
            found |= self.signs(rest, known, True)
            require(not (q - e.value(rest, self.scope)).terms, "the identity holds")
        require(plus(margin, found) <= RELATIONS[relation], "the identity shows the sign")

    def check(self) -> None:
        """Reject unless the statement holds on the piece."""
        statement, piece, e = self.statement, self.piece, self.expander
        modulus = piece.modulus
        end = modulus * piece.N + piece.residue
        finished = statement.end is not None and end > statement.end
        for k in range(statement.start, statement.end + 1 if finished else end):  # type: ignore[operator]
            if k % modulus == piece.residue:
                require(holds_at(statement, e, k), f"the statement holds at {k} on the range")
        if finished:
            return
        for fact in piece.facts:
            first = (e.term(fact.name, 0, k) for k in range(piece.N - piece.lags, piece.N))
            require(all(stands(q, fact.relation, e) for q in first), "a fact holds at the start")
            e.lowest = fact.identity.lowest
            require(not e.doubtful(q := e.term(fact.name, 1, 0)), "a fact is defined")
            self.deduce(q, fact.identity, fact.relation)
            self.known[term_at(fact.name, statement.variable)] = RELATIONS[fact.relation]
        require(len(piece.conclusions) == len(statement.relations), "each relation is concluded")
        nonzero = [f for f in piece.nonzero if 0 not in self.signs(f, self.known, False)]
        for i, (identity, relation) in enumerate(zip(piece.conclusions, statement.relations)):
            e.lowest = identity.lowest
            q = differences(statement, e, modulus, piece.residue)[i]
            values = [e.value(f, self.scope) for f in nonzero]
            require(
                all(any(not (x - Quotient(dict(d))).terms for x in values) for d in e.doubtful(q)),
                "no divisor in the statement is zero",
            )
            self.deduce(q, identity, relation)

    def image(self) -> Parameter:
        """Return an interval of values that the parameter takes on the piece."""
        e, interval = self.expander, self.piece.interval
        q = e.outer[e.parameter]
        top, bottom = fraction(q, e)
        ends: list[tuple[int, Number, bool]] = []  # -1 and 1 for infinite ends
        sides = (interval.low, interval.low_closed, -1), (interval.high, interval.high_closed, 1)
        for t, closed, side in sides:
            if t is not None and bottom(t := embed(t, e.field)):
                ends.append((0, top(t) / bottom(t), closed))
            elif t is None and (excess := top.degree() - bottom.degree()) > 0:
                ratio = top.leading_coefficient() / bottom.leading_coefficient()
                ends.append((sign(ratio) * side**excess, e.field.zero(), False))
        require(
            len(ends) == 2
            and not e.doubtful(q)
            and (ends[0][0] != ends[1][0] or not ends[0][0])
            and _is_proper(interval, e.field),
            "a piece is an interval, on which the substitution is continuous",
        )
        if (ends[0][0] - ends[1][0] or sign(ends[0][1] - ends[1][1])) > 0:
            ends.reverse()
        (a, low, low_closed), (b, high, high_closed) = ends
        return Parameter("x", None if a else low, None if b else high, low_closed, high_closed)


def _is_arithmetic(f: Formula) -> bool:
    return all(x.op in _ARITHMETIC for x in f.walk())


def _is_proper(interval: Parameter, field: Field) -> bool:
    low, high = interval.low, interval.high
    return low is None or high is None or sign(embed(high, field) - embed(low, field)) > 0


def _compare(x: Number, y: Number) -> int:
    return sign(x - y)


def _witnesses(intervals: Sequence[Parameter], field: Field) -> Iterator[Number]:
    """Yield a point of each part into which the ends of the intervals cut the line."""
    ends = {embed(x, field) for x in numbers_in(list(intervals))}
    cuts = [None, *sorted(ends, key=cmp_to_key(_compare)), None]
    yield from ends
    yield from (field(between(a, b)) for a, b in zip(cuts, cuts[1:]))


def whole_range(statement: Statement, *numbers: Number) -> Expander:
    """Return the expander for all the range, over a field that also holds the ``numbers``."""
    assert statement.parameter is not None
    return Expander(statement, field_for([*numbers_in(statement), *numbers]), statement.parameter)


@dataclass(frozen=True, eq=False)
class ParametricInduction(Argument):
    """For each residue of the index, the ``pieces`` cover the range of the parameter."""

    pieces: Sequence[Piece]

    tag = "parametric-induction"
    shape = {"pieces": Many(Piece, 1000, 1)}

    @property
    def N(self) -> int:  # type: ignore[override]
        return max(p.modulus * (p.N - 1) + p.residue + 1 for p in self.pieces)

    def check(self, statement: Statement) -> None:
        require(statement.parameter is not None, "the statement has a parameter")
        try:
            self._check(statement)
        except (NoValue, NoExpansion) as error:
            problem = str(error)
        else:
            problem = ""
        require(not problem, f"the formulas have values ({problem})")

    def _check(self, statement: Statement) -> None:
        assert statement.parameter is not None
        field = field_for(numbers_in([statement, self]))
        images = []
        for piece in self.pieces:
            induction = Induction(statement, piece, field)
            images.append((piece, induction.image()))
            induction.check()
        points = _witnesses([statement.parameter, *(image for _, image in images)], field)
        require(
            all(
                any(p.residue == r % p.modulus and contains(image, x) for p, image in images)
                for x, r in product(points, range(lcm(*(p.modulus for p in self.pieces))))
                if contains(statement.parameter, x)
            ),
            "the pieces cover the range",
        )
        if statement.earliest is not None and statement.earliest < statement.start:
            k, end = statement.start - 1, statement.end
            before = (end is not None and end < k) or holds_at(statement, whole_range(statement), k)
            require(not before, "the start is the least for the range")


def difference_at(statement: Statement, link: int, k: int, point: Number) -> Number | None:
    """Return a side minus the next, at one index and one value, or ``None`` at a pole."""
    e = whole_range(statement, point)
    x, q = embed(point, e.field), differences(statement, e, 0, k)[link]
    top, bottom = fraction(q, e)
    return top(x) / bottom(x) if all(dict(d)[()][0](x) for d in q.divisors) else None


@dataclass(frozen=True, eq=False)
class ParametricRefutation(Disproved):
    """The statement holds before ``index``, where the relation ``link`` fails at ``point``."""

    claim: Statement
    index: int
    point: Number
    value: Number
    link: int = 0

    def check(self) -> None:
        statement, k = self.claim, self.index
        for u in statement.sequences:
            u.check_origin()
        e = whole_range(statement, self.point, self.value)
        last = k if statement.end is None else statement.end
        require(
            statement.start <= k <= last
            and (not statement.eventually or k == statement.end)
            and contains(e.interval, embed(self.point, e.field)),
            "the index and the point are in the statement",
        )
        value = difference_at(statement, self.link, k, self.point)
        require(
            value is not None
            and embed(self.value, e.field) == embed(value, e.field)
            and sign(value) not in RELATIONS[statement.relations[self.link]],
            "the statement fails there with this value",
        )
        earlier = () if statement.eventually else range(statement.start, k)
        require(all(holds_at(statement, e, j) for j in earlier), "it holds on the range before")
