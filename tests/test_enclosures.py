"""Balls, series and cones enclose true values, and a verifier that cannot go on rejects."""

import ast
import inspect
import json
import random
from dataclasses import replace
from fractions import Fraction
from functools import cache
from operator import add, mul, sub, truediv
from pathlib import Path

import pytest
from forgeries import claim, geometric, n, recurrence
from handmade import closure, escaping, series, stated, theorem, with_roots
from lemmas import MODULES
from test_verifier import record_failures

from sage_posicert import checker, examples, kernel, prove_that
from sage_posicert.api.wrappers import unwrap
from sage_posicert.checker import balls, jets, polynomials
from sage_posicert.checker.reading import read_field
from sage_posicert.checker.sequences import Sequence
from sage_posicert.checker.unrolling import term_ball
from sage_posicert.kernel.files.saving import to_json
from sage_posicert.kernel.graphs import Graph
from sage_posicert.kernel.jets import Scale
from sage_posicert.kernel.lemmas.same_signs import SameSigns
from sage_posicert.kernel.points import columns
from sage_posicert.kernel.records import Rejected, Unclear
from sage_posicert.runtime.sagemath import AA, QQ, RealBallField

FINE = RealBallField(1500)
UNCLEAR = [pair for m in MODULES for pair in getattr(m, "UNCLEAR", ())]
UNREACHED = "the series in an exponent is bounded"  # it guards a method, and no claim gets there


def document(record):
    return json.loads(to_json(record))


def ends(x):
    return [QQ(k) * QQ(2) ** x.e for k in (x.lo, x.hi)]


def holds(x, value):
    """Say whether a ball of the checker may hold a number that is known far more precisely."""
    low, high = ends(x)
    return not (value < FINE(low) or value > FINE(high))


def is_accepted(record):
    """Return the verdicts of the kernel and of the checker."""
    verdicts = []
    for run in (record.check, lambda: checker.verify(document(record))):
        try:
            run()
            verdicts.append(True)
        except (Rejected, checker.Rejected):
            verdicts.append(False)
    return verdicts


def test_every_dead_end_rejects_a_false_claim(monkeypatch):
    places, original = set(), Unclear.__init__

    def noting(self, check):
        frame = inspect.currentframe().f_back
        places.add((frame.f_code.co_filename, frame.f_lineno))
        original(self, check)

    monkeypatch.setattr(Unclear, "__init__", noting)
    failures = record_failures(monkeypatch, kernel)
    for message, forgery in UNCLEAR:
        with pytest.raises(Unclear, match=message):
            forgery.check()
        assert not failures
    missed = [
        ast.unparse(node)
        for path in Path(kernel.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.Call) and getattr(node.func, "id", None) == "Unclear"
        if (str(path), node.lineno) not in places
    ]
    assert [text for text in missed if UNREACHED not in text] == []


@pytest.mark.parametrize("message, forgery", UNCLEAR, ids=[pair[0] for pair in UNCLEAR])
def test_the_checker_rejects_at_a_dead_end(message, forgery):
    with pytest.raises((checker.Rejected, ValueError)):
        checker.verify(document(forgery))


def random_ball(rng):
    lo = rng.choice([0, 1, -1, 1, -1]) * rng.getrandbits(rng.choice([1, 3, 20, 70]))
    width = rng.choice([0, 0, 1, rng.getrandbits(rng.choice([3, 20, 70]))])
    return balls.Ball(lo, lo + width, rng.choice([0, -1, -20, -70, -300, 5, 200]))


@pytest.mark.parametrize("bits", [8, 64, 200])
def test_operations_on_balls(bits):
    rng = random.Random(bits)
    with balls.precision(bits):
        for _ in range(300):
            x, y, z = (random_ball(rng) for _ in range(3))
            a, b, c = (FINE(rng.choice([*ends(w), sum(ends(w)) / 2])) for w in (x, y, z))
            for f in (add, sub, mul, truediv)[: 3 + abs(y.side())]:
                assert holds(f(x, y), f(a, b))
            assert holds(x.hull(y), a) and holds(x.hull(y), b)
            assert holds(balls.ball_dot([x, y, z], [z, x, y]), a * c + b * a + c * b)
            assert holds(x**3, a**3)
            if x.size() < 10:
                assert holds(x.exp(), a.exp())
            if x.side() > 0:
                p, q = rng.randint(-5, 5), rng.randint(1, 4)
                assert holds(x.log(), a.log())
                assert holds(x ** Fraction(p, q), a ** QQ((p, q)))


def test_functions_of_balls_keep_their_bits():
    with balls.precision(1000):
        x = balls.ball_of(Fraction(10**40, 7))
        values = [x.log(), x.log().exp(), x ** Fraction(-3, 2), x ** Fraction(5, 1001)]
    assert all(y.is_sharp(980) for y in values)


def test_a_number_of_a_field_that_nearly_cancels():
    read_field({"polynomial": ["-2", "0", "0", "1"], "interval": ["0", "50"]})
    x = (polynomials.Poly([[], [1]]) - 1) ** 300
    with balls.precision(200):
        y = balls.ball_of(x)
    assert y.is_sharp(190) and holds(y, (FINE(2) ** QQ((1, 3)) - 1) ** 300)


@pytest.mark.parametrize(
    "u",
    [
        recurrence([1, -2, 1], [QQ("1/3"), QQ("2/7")]),
        recurrence([1, QQ("-10/3"), 1], [1, QQ("1/3")]),  # the small solution
        recurrence([1, -1, 1], [QQ("1/3"), QQ("1/3")]),  # every third term is zero
        recurrence([-n - 1, n + 3], [1], rhs=n - 5),
        recurrence([n + 1], [], rhs=n - 5),
        recurrence([-1, -AA(2).sqrt() * (n + 1), n + 2], [1, -1]),
    ],
)
def test_terms_in_balls(u):
    data = document(claim(u, SameSigns(0)))
    read_field(data["field"])
    w = Sequence(data["claim"]["sequences"][0])
    with balls.precision(100):
        for k, x in enumerate(u.balls(0, 400, 1000)):
            assert holds(term_ball(w, k), FINE(x)) and term_ball(w, k).is_sharp(99)


def random_function(rng, size):
    """Return a tree of operations on `x` at the indices `n + b`."""
    if not size:
        return rng.choice([("at", rng.randint(0, 3)), ("number", rng.randint(1, 5))])
    op = rng.choice(["add", "add", "sub", "mul", "pow", "log", "exp", "total"])
    f = random_function(rng, min(size - 1, 1) if op == "exp" else size - 1)
    if op == "pow":
        return op, f, Fraction(rng.choice([-3, -1, 1, 2]), rng.choice([1, 1, 2, 3]))
    return (op, f) if op in ("log", "exp", "total") else (op, f, random_function(rng, size // 2))


def computed(f, leaf, power, total):
    op, x, *more = f
    if op in ("at", "number"):
        return leaf(op, x)
    if op == "total":
        return total(x)
    x = computed(x, leaf, power, total)
    if op in ("add", "sub", "mul"):
        return {"add": add, "sub": sub, "mul": mul}[op](x, computed(more[0], leaf, power, total))
    if op == "pow":
        return power(x, more[0])
    return x.exp() if op == "exp" else (x + leaf("number", 1)).log()


def rational(e):
    return QQ((e.numerator, e.denominator))


@cache
def true_value(f, N, q, k):
    return computed(
        f,
        lambda op, b: FINE(k + b) ** QQ((-1, q)) if op == "at" else FINE(b),
        lambda x, e: x ** (e.numerator if e.denominator == 1 else rational(e)),
        lambda g: sum((true_value(g, N, q, m) for m in range(N, k)), FINE(0)),
    )


def jet_of(f, scale):
    own = isinstance(scale, Scale)
    return computed(
        f,
        lambda op, b: scale.at(1, b) if op == "at" else scale.series([b] if own else b),
        lambda x, e: x.power(rational(e)) if own else x**e,
        lambda g: jet_of(g, scale).total(),
    )


@pytest.mark.parametrize("verifier", ["kernel", "checker"])
def test_jets_enclose_their_functions(verifier):
    rng, count = random.Random(12), 0
    read_field(None)
    for _ in range(120):
        f, N = random_function(rng, rng.randint(1, 4)), rng.choice([2, 5, 9, 30])
        q, depth = rng.randint(1, 2), rng.randint(1, 4)
        try:
            jet = jet_of(
                f, Scale(N, q, depth, QQ) if verifier == "kernel" else jets.Scale(N, q, depth)
            )
        except (Unclear, checker.Rejected):
            continue
        if verifier == "kernel":
            coefficients, exact, whole = (
                [FINE(c.real()) for c in jet.balls],
                jet.exact,
                jet.range(jet.v),
            )
        else:
            *coefficients, whole = (
                FINE(a).union(FINE(b)) for a, b in map(ends, [*jet.balls, jet.range(jet.v)])
            )
            exact = [
                QQ((sum(map(sum, jet.exact[k].parts)), jet.exact[k].den)) for k in range(jet.known)
            ]
        assert all(FINE(c).overlaps(x) for c, x in zip(exact, coefficients + [FINE(0)] * depth))
        for k in (N, N + 1, 2 * N + 3):
            x = FINE(k) ** QQ((-1, q))
            value = true_value(f, N, q, k) / x**jet.v
            assert value.is_finite() and value.overlaps(FINE(whole)), f
            assert value.overlaps(sum((c * x**i for i, c in enumerate(coefficients)), FINE(0))), f
        count += 1
    assert count > 60


@cache
def found_cone(name):
    """Return a sequence with the cone that the search finds for it."""
    u = getattr(examples, name)()
    result = prove_that("a(n)^(1/n) < a(n+1)^(1/(n+1)) for n >= 5", a=u)
    return unwrap(u), unwrap(result).argument.ways[0].cones[0]


@pytest.mark.parametrize("name", ["motzkin", "apery", "involutions"])
def test_cones_that_pass_hold_the_true_ratios(name):
    (u, found), rng, seen = found_cone(name), random.Random(3), set()
    for _ in range(12):
        N, C = rng.randint(2, 2 * found.N), found.C * QQ(2) ** rng.randint(-4, 2)
        cone = replace(found, N=N, C=C, tau=found.tau * rng.choice([1, 1, QQ("9/8"), QQ("3/4")]))
        by_kernel, by_checker = is_accepted(claim(u, cone))
        assert by_checker >= by_kernel
        seen.add(by_checker)
        for k in range(N, N + 40) if by_checker else ():
            x = FINE(k) ** QQ((-1, cone.q))
            rho = sum(FINE(AA(c)) * x ** (i - cone.power) for i, c in enumerate(cone.rho.list()))
            assert abs(FINE(u[k + 1] / u[k]) / rho - 1) < FINE(C) * x**cone.K
    assert seen == {True, False}


SHAPES = [
    "a(n+1)/a(n) - 3 + {c}/(n + {k})",
    "a(n-1)*a(n+1)/a(n)^2 - 1 - {c}/(n + {k})^2",
    "a(n)^(1/n) - {c}/2",
    "a(n+1)^(1/(n+1))/a(n)^(1/n) - 1 - {c}/n^2",
    "a(n+{j})^(2/(n+{j})) - a(n)^(2/n) - {c}/n",
    "sqrt(a(n-1)*a(n+1))/a(n) - 1 - {c}/(8*n^2 - {k})",
    "a(2*n) - {c}*n^{j}*a(n)^2",
    "a(n)/(a(n) - {k}^(6*{j})) - 1/2",
    "a(n) - {k}^(6*{j})",
    "(n^2 - {c}*{k}*n + {k}^2)/(2*n - 2*{k} - 1)",
]


@pytest.mark.parametrize("shape", SHAPES)
def test_signs_from_series_are_true(shape):
    (u, cone), rng, count = found_cone("motzkin"), random.Random(shape), 0
    for _ in range(4):
        side = shape.format(c=rng.randint(1, 8), k=rng.randint(1, 90), j=rng.randint(1, 2))
        N = cone.N + rng.choice([1, 10, 100])
        statement = stated(f"{side} != 0 for n >= {N}", a=u)
        way, graph = series(N, cone, depth=rng.randint(3, 7)), Graph(statement)
        values = [
            columns(graph, [graph.margin(0)], k, k + 1, 200)[0][0]
            for k in (N, N + 1, 2 * N, 4 * N, 1000)
        ]
        for relation, true in (
            (">", all(x > 0 for x in values)),
            ("<", all(x < 0 for x in values)),
        ):
            by_kernel, by_checker = is_accepted(
                theorem(replace(statement, relations=[relation]), way)
            )
            assert true >= by_checker >= by_kernel, side
            count += by_kernel
    assert count


@pytest.mark.parametrize(
    "text",
    [
        "sqrt(n) + sqrt(4*n) == sqrt(9*n) for 0 <= n <= 12",
        "sqrt(n + 1 + 2*sqrt(n)) == 1 + sqrt(n) for 0 <= n <= 6",
        "n^(1/n) >= (n + 2)^(1/(n + 2)) for 2 <= n <= 9",
        "sqrt(n^2 + 1/10^200) > n for 1 <= n <= 3",
    ],
)
def test_ties_between_roots(text):
    assert is_accepted(theorem(text, N=20)) == [True, True]
    reverse = replace(stated(text), relations=["!=" if "=" in text.split(" for ")[0] else "=="])
    assert is_accepted(theorem(reverse, N=20)) == [False, False]


def test_the_checker_names_a_hypothesis(tmp_path, capsys):
    path = tmp_path / "conditional.json"
    path.write_text(to_json(claim(with_roots(1, 3, [1, 1], growth=1), escaping(1))))
    assert checker.main([str(path)]) == 5
    output = capsys.readouterr().out
    assert "WITHOUT PROOF, that u(n) = O(1^n)" in output and "VERIFIED" not in output


def test_the_checker_identifies_a_constant_with_a_root():
    statement = stated("2*n > 3*sqrt(a(0)) for n >= 3", a=geometric(2))
    data = document(theorem(statement, closure(3, 1)))
    data["field"] = {"polynomial": ["-2", "0", "1"], "interval": ["1", "2"]}
    data["argument"]["constants"] = [["0", "-3"], ["0", "3"]]
    checker.verify(data)
    data["argument"]["constants"] = [["0", "-3"], "4"]
    with pytest.raises(checker.Rejected):
        checker.verify(data)
