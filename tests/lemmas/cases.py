"""Forgeries of the lemma cases, and of the counterexamples to statements."""

from dataclasses import replace

from forgeries import ALTERNATING, MINUS, ONE, PLAIN, I, R, geometric, settling
from handmade import closure, cone, series, stated, theorem
from sum_definitions import explicit

from sage_posicert.algebra.deriving import derive
from sage_posicert.kernel.definitions import Definition, Equation, Value
from sage_posicert.kernel.formulas import apply, number, symbol, term_at
from sage_posicert.kernel.lemmas.cases import Failure, Split
from sage_posicert.kernel.lemmas.same_signs import SameSigns
from sage_posicert.kernel.statements import Parameter, Statement
from sage_posicert.runtime.sagemath import QQ

n, one = symbol("n"), number(1)


def positive(f, *definitions, start=10):
    return Statement([f, number(0)], [">"], "n", start, (), definitions)


def defined(right, holds_from=None, left=None, kind="explicit", values=()):
    """Return the statement that b(n) > 0, with this definition."""
    equation = Equation(left or term_at("b", "n"), right, holds_from)
    given = [Value("b", i, number(x)) for i, x in values]
    return positive(term_at("b", "n"), Definition(kind, "b", "n", [equation], given))


def about(text, u, *cones, **options):
    return theorem(stated(text + " for n >= 10", a=u), series(10, *cones, **options))


def plain(text, way=series, **options):
    return theorem(text + " for n >= 10", way(10, **options))


def summed(operand):
    """Return the claim that the sums of -1 are positive, by the sums of the ``operand``."""
    statement = stated("Sum_{k=0..n} a(k) > 0 for n >= 10", a=MINUS)
    d = Definition("explicit", "s", "n", [Equation(term_at("s", "n"), statement.sides[0])])
    return statement, derive(d, 0, [replace(operand, name="a")])


def tested(statement, auxiliary):
    return theorem(replace(statement, end=20), N=21, auxiliaries=[auxiliary])


def doubling(count):
    """Return a statement that unfolds into 2^count terms."""
    definitions = [Definition("explicit", "b0", "n", [Equation(term_at("b0", "n"), n)])]
    for i in range(1, count + 1):
        halves = (apply("add", apply("mul", number(2), n), number(j)) for j in (0, 1))
        right = apply("add", *(apply("term", f"b{i - 1}", index) for index in halves))
        definitions.append(
            Definition("explicit", f"b{i}", "n", [Equation(term_at(f"b{i}", "n"), right)])
        )
    return positive(apply("neg", term_at(f"b{count}", "n")), *definitions)


LATE = defined(one, 12, values=[(10, 1), (11, -1)])
DIPPING = stated("a(n) > 0 for n >= 10", a=settling(*[1] * 12, -1, 1))
NEGATIVE = stated("a(n) > 0 for n >= 10", a=MINUS)
FACTORIAL = derive(explicit("factorial(n)"), 0)
SMALL, LARGE = stated("n < 5 for n >= 0"), stated("n > 5 for n >= 0", eventually=True)
TWO = geometric(1, 2)
DRIFTING = stated("b(n+1)^(1/(n+1))/b(n)^(1/n) > 1 - 9/n^2 for n >= 100", b=ONE)
STEEP = "a(n+2) - a(n+1) > 3*(a(n+1) - a(n))"
FOURFOLD = Split(0, I, I, geometric(1, 4), cone(4, 10, K=2))

FORGERIES = [
    (
        "has no parameter",
        theorem(replace(positive(symbol("x")), parameter=Parameter("x")), series(10)),
    ),
    *(
        ("a definition is one formula", theorem(statement, series(10)))
        for statement in [
            defined(one, 10, values=[(12, -1)]),
            defined(apply("add", n, number(-9)), left=term_at("b", "n", 5)),
            defined(one, kind="ordinary"),
        ]
    ),
    ("an auxiliary sequence has a formula", tested(summed(MINUS)[0], ONE)),
    ("one formula in the sequences of the statement", tested(*summed(ONE))),
    ("each relation has a way", theorem(SMALL, N=3)),
    ("each relation has a way", theorem("n != 5 for n >= 0", closure(10), N=3)),
    ("each relation has a way", theorem("0 < n < 20 for n >= 10", closure(10))),
    ("each relation has a way", theorem("n < 5 for 0 <= n <= 5", N=5)),
    ("there is a place for each sequence", theorem(NEGATIVE, series(10))),
    ("there is a place for each sequence", theorem(NEGATIVE, closure(10))),
    ("all terms exist from N on", theorem(LATE, series(10))),
    ("all terms exist from N on", theorem(LATE, closure(10))),
    ("the ratios are bounded", theorem(DIPPING, series(10, cone(1, 13)))),
    ("the ratios are bounded", theorem(DIPPING, series(10, None))),
    ("has a recurrence, with a proof", theorem(NEGATIVE, closure(10, 1))),
    ("has a recurrence, with a proof", theorem(NEGATIVE, closure(10, 1, [(ONE, PLAIN)]))),
    (
        "has a recurrence, with a proof",
        theorem(DIPPING, closure(10, 1, [(DIPPING.sequences[0], SameSigns(13))])),
    ),
    ("a sequence that is split has a cone", about(STEEP, TWO, None, splits=[FOURFOLD])),
    ("v(n) is b(n) u(n+1)", about(STEEP, TWO, cone(2, 10), splits=[FOURFOLD])),
    ("no divisor is zero", plain("(n - 20)^(-2) > 0", closure)),
    ("each divisor of odd degree has one sign", plain("1/(2*n - 41) < 0", closure)),
    ("the way gives the claimed sign", plain("n < 20", closure)),
    ("the way gives the claimed sign", about("a(n) > 0", ALTERNATING, cone(-1, 10))),
    ("holds before N", theorem("n != 9 for n >= 0", closure(10))),
    ("holds before N", theorem("n < 5 for 0 <= n <= 5", N=6)),
    ("holds before N", theorem("0/(n - 3) == 0 for n >= 0", closure(10))),
    ("holds before N", theorem("(1/(n - 3))^0 > 0 for n >= 0", closure(10))),
    ("holds before N", theorem("sqrt(n - 3) >= 0 for 2 <= n <= 5", N=6)),
    ("holds before N", theorem("n^(1/n) != (n + 2)^(1/(n + 2)) for 1 <= n <= 5", N=6)),
    ("the start is the least", theorem(replace(LARGE, start=7), closure(10))),
    ("the index is in the range", Failure(replace(SMALL, end=4), 5, 0, QQ(0))),
    ("fails at the index, and not before", Failure(SMALL, 4, 0, QQ(-1))),
    ("fails at the index, and not before", Failure(SMALL, 6, 0, QQ(1))),
    ("the value is the difference", Failure(SMALL, 5, 0, QQ(1))),
    ("fails infinitely often", Failure(LARGE, 0, 0, QQ(-5), (), closure(10))),
    ("about relations of the statement", Failure(LARGE, 0, 0, QQ(-5), (), closure(10, links=[-1]))),
    # This claim is true: the series of a root is derived only for terms of one sign.
    (
        "no sequence alternates",
        about("(a(n)^2)^(1/n) > 1", geometric(1, -2), cone(-2, 10, K=4, tau=R("1/10"))),
    ),
]

NEAR_MISSES = {
    "an auxiliary sequence is not its formula": tested(
        stated("factorial(n) < 0 for n >= 10"), replace(FACTORIAL, values=(QQ(-1),))
    ),
    "a part only starts like the numerator": theorem(
        stated("a(n) > 0 for n >= 0", a=DIPPING.sequences[0]), closure(0, 1, [(ONE, PLAIN)])
    ),
    "the cone of a split is about another sequence": about(
        STEEP, TWO, cone(2, 10), splits=[replace(FOURFOLD, v=TWO)]
    ),
    "a shift is not its auxiliary": tested(
        stated("factorial(n + 1) == factorial(n) for n >= 10"), FACTORIAL
    ),
    "the start is least beyond the end": theorem(replace(SMALL, earliest=0, start=6, end=4), N=6),
    "a cone is about another sequence": about("a(n+1) > 3/2*a(n)", ONE, cone(2, 10)),
}

# False claims on which a computation of the verifier cannot go on.
UNCLEAR = [
    ("every formula in the statement is understood", plain("factorial(n) < 0")),
    *(
        ("every formula in the statement is understood", tested(stated(text + " for n >= 10"), u))
        for text, u in [
            ("factorial(2*n) == factorial(n)", FACTORIAL),
            ("factorial(n + 1/2) > 0", FACTORIAL),
            ("3^(n + 1) == 2^(n + 1)", derive(explicit("2^n"), 0)),
            (
                "binomial(2*n + 2, n) == binomial(2*n + 2, n + 1)",
                derive(explicit("binomial(2*n, n)"), 0),
            ),
        ]
    ),
    ("every name in the statement is defined", theorem(positive(term_at("z", "n")), series(10))),
    (
        "every name in the statement is defined",
        theorem(positive(apply("term", "z", one)), series(10)),
    ),
    ("a constant has a value", theorem(positive(apply("div", one, number(0))), series(10))),
    ("unfolds into at most", theorem(doubling(14), series(10))),
    ("the two sides can be compared", theorem("2^(1/n) < 2^(1/n) for 130 <= n <= 130", N=131)),
    ("the statement has no root", plain("sqrt(n) < 20", closure)),
    (
        "expands to at most",
        theorem(
            stated("((a(n) + a(n+1) + a(n+2) + a(n+3))^6)^2 < 0 for n >= 10", a=ONE), closure(10, 1)
        ),
    ),
    ("from n = 2 on", theorem("1/n > 0 for n >= 0", series(0))),
    ("the leading term outweighs the others", plain("1/(2*n - 41) > 0")),
    ("a root of a power of n", plain("sqrt(n) < 20")),
    ("under a root or a logarithm is positive", plain("sqrt(1 - n^2) > 0")),
    ("a function of a series is bounded", plain("1/(n^2 - 19*n + 200) < 0")),
    ("a series is as small as is claimed", plain("n^(1/n) < 1", q=2, depth=1)),
    ("the series under a logarithm starts with 1", plain("sqrt(2*n^2)^(1/n) < 1")),
    ("a radicand is homogeneous", about("sqrt(10000 - a(n)) > 0", TWO, cone(2, 10))),
    ("the radicands of a root are positive", plain("(-n)^(1/n) > 0")),
    ("no root of growing order stands inside another", plain("(n^(1/n))^(1/n) < 1")),
    (
        "moves the right way",
        theorem(
            replace(DRIFTING, sequences=(), definitions=defined(n).definitions),
            series(100, depth=6),
        ),
    ),
    ("one of the products of terms outweighs", about("a(n) < 1000000", TWO, cone(2, 10))),
]
