"""Forgeries of the lemma parametric-induction, and of a counterexample with a parameter."""

from dataclasses import replace

from sage_posicert.kernel.definitions import Definition, Equation, Value
from sage_posicert.kernel.formulas import apply, number, symbol, term_at
from sage_posicert.kernel.lemmas.parametric_induction import (
    Fact,
    Identity,
    ParametricInduction,
    ParametricRefutation,
    Piece,
)
from sage_posicert.kernel.statements import Parameter, Statement, Theorem
from sage_posicert.runtime.sagemath import QQ

n, x, t, O, I = symbol("n"), symbol("x"), symbol("t"), number(0), number(1)  # noqa: E741
h, h1, u, u1 = (term_at(name, "n", k) for name in "hu" for k in (0, -1))


def closed(low, high, name="x"):
    low, high = (None if c is None else QQ(c) for c in (low, high))
    return Parameter(name, low, high, low is not None, high is not None)


UNIT = closed(0, 1)


def minus(a, b):
    return apply("add", a, apply("neg", b))


def times(*factors):
    return apply("mul", *factors)


def over(a, b):
    return apply("div", a, b)


def equal_to(*rests, margin=O, split=None, lowest=-1):
    return Identity(margin, rests, lowest, split)


def recurrence(left, right, *values):
    given = [Value("u", k, v) for k, v in enumerate(values)]
    return Definition("recurrence", "u", "n", [Equation(left, right)], given)


def forged(f, conclusion, relation=">=", facts=(), on=UNIT, given=(), claim=None, **changes):
    """Return the theorem that ``f`` stands in the relation to 0, by one piece."""
    statement = Statement([f, O], [relation], "n", 0, (), given, parameter=on)
    piece = Piece(on, None, 1, 0, 1, 1, facts, (), [conclusion] if conclusion else [])
    return Theorem(
        replace(statement, **claim or {}), ParametricInduction([replace(piece, **changes)])
    )


def refuted(index, point, value, **changes):
    """Return a counterexample to x >= n - 1 on [0, 1], which fails first at 2."""
    statement = Statement([x, minus(n, I)], [">="], "n", 0, parameter=UNIT)
    return ParametricRefutation(replace(statement, **changes), index, QQ(point), QQ(value))


FALLS = minus(x, n)  # it is not negative at n = 0 alone
HALF = minus(x, number(QQ((1, 2))))
LATE = apply("pow", minus(minus(n, x), number(3)), number(2))  # it is zero at n = 3, x = 0
ZEROED = recurrence(u, times(LATE, u1), I)
STAYS = Fact("h", u, ">=", equal_to(times(LATE, h1)))
MINUS = apply("neg", I)

FORGERIES = [
    ("has a parameter", forged(MINUS, None, claim={"parameter": None})),
    ("holds at 0 on the range", forged(minus(n, x), equal_to(minus(n, x)))),
    ("the identity holds", forged(FALLS, equal_to(x))),
    ("the identity shows the sign", forged(FALLS, equal_to(FALLS))),
    ("each case has its identity", forged(FALLS, equal_to(FALLS, split=FALLS))),
    ("each relation is concluded", forged(FALLS, None)),
    (
        "a fact holds at the start",
        forged(
            minus(I, n),
            equal_to(times(minus(n, I), h)),
            facts=[Fact("h", MINUS, ">=", equal_to(h1))],
        ),
    ),
    (
        "no divisor in an identity is zero",
        forged(
            LATE,
            equal_to(O, margin=over(times(LATE, LATE, h), times(LATE, h))),
            ">=",
            facts=[Fact("h", I, ">", equal_to(O, margin=I))],
        ),
    ),
    (
        "no divisor in the statement is zero",
        forged(over(u, u), equal_to(I), given=[ZEROED]),
    ),
    (
        "a fact is defined",
        forged(x, equal_to(x), facts=[Fact("h", over(LATE, LATE), ">", equal_to(O, margin=I))]),
    ),
    (
        "the terms in an identity are defined",
        forged(x, equal_to(apply("add", x, times(O, apply("pow", over(I, LATE), O))))),
    ),
    (
        "the substitution is continuous",
        forged(
            I,
            None,
            on=closed(-1, 1),
            interval=closed(-1, 1, "t"),
            substitution=over(I, t),
            claim={"end": 0},
        ),
    ),
    ("the pieces cover the range", forged(HALF, equal_to(HALF), interval=closed("1/2", 1))),
    ("the start is the least", forged(x, equal_to(x), claim={"earliest": -1})),
    ("the formulas have values", forged(u, equal_to(O), given=[recurrence(u, u1, I, O)])),
    ("the index and the point are in", refuted(2, -1, -2)),
    ("fails there with this value", refuted(2, 0, -2)),
    ("holds on the range before", refuted(3, 0, -2)),
]

SWINGS = times(apply("pow", MINUS, n), x)
NEAR_MISSES = {
    "an open end is left out": forged(
        x, equal_to(O, margin=x), ">", interval=replace(UNIT, low_closed=False)
    ),
    "a residue is left out": forged(SWINGS, equal_to(x), modulus=2),
    "a rest is not strict": forged(x, equal_to(x), ">", claim={"start": 1}),
    "a margin has a zero": forged(x, equal_to(O, margin=x), ">", claim={"start": 1}),
    "a square may be zero": forged(LATE, equal_to(O, margin=LATE), ">"),
    "a weak fact is no margin": forged(u, equal_to(O, margin=h), ">", [STAYS], given=[ZEROED]),
    "a fact uses itself": forged(FALLS, equal_to(h), facts=[Fact("h", FALLS, ">=", equal_to(h))]),
    "a fact looks too far back": forged(
        SWINGS,
        equal_to(h),
        facts=[Fact("h", SWINGS, ">=", equal_to(term_at("h", "n", -2), lowest=-2))],
        N=3,
        claim={"start": 2},
    ),
    "a leading coefficient vanishes later": forged(
        times(u, u),
        equal_to(apply("pow", u, number(2)), lowest=0),
        given=[recurrence(times(LATE, u), u1, I)],
    ),
    "a recurrence is used before it holds": forged(
        u,
        equal_to(h),
        facts=[Fact("h", u, ">=", equal_to(h1))],
        given=[replace(recurrence(u, u1, I, I, MINUS), equations=[Equation(u, u1, 3)])],
    ),
    "terms are missing before a recurrence holds from 0": forged(
        times(O, u),
        equal_to(O, lowest=0),
        given=[Definition("recurrence", "u", "n", [Equation(u, u1, 0)], [Value("u", -5, I)])],
        N=-4,
        claim={"start": -5},
    ),
    "a fact defines a sequence of the statement": forged(
        h, equal_to(h), facts=[Fact("h", I, ">=", equal_to(I))]
    ),
    "a pole hides a part of the range": forged(
        minus(times(x, x), I),
        equal_to(over(times(minus(I, t), apply("add", I, t)), times(t, t))),
        on=closed(-1, 1),
        interval=closed(-1, 1, "t"),
        substitution=over(I, t),
        N=0,
    ),
    "a sum changes with its length": forged(apply("sum", "k", O, n, minus(I, n)), equal_to(O), N=2),
    "a symbol with no factors has a pole": forged(
        apply("pochhammer", over(I, x), O), equal_to(O, margin=I), ">"
    ),
    "the start is least for an empty range": forged(
        n, equal_to(n), on=closed(1, 0), interval=UNIT, claim={"earliest": -1}
    ),
    "the start is least beyond the end": forged(
        minus(I, n), None, claim={"earliest": 0, "start": 3, "end": 1}, N=2
    ),
    "a double root inside": forged(
        apply("pow", minus(times(x, x), number(QQ((1, 2)))), number(2)), None, ">", claim={"end": 0}
    ),
}
