"""What a user of Sage expects of any object, and of every ``prove_`` function."""

import logging
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import islice

import pytest
from processes import run_script

import sage_posicert as p
from sage_posicert import VectorSequence, examples, prove_positivity
from sage_posicert.api.results import result_of
from sage_posicert.api.running import limited, read_and_decide
from sage_posicert.runtime.deadline import tick
from sage_posicert.runtime.progress import trying
from sage_posicert.runtime.sagemath import AA, QQ, vector

from sage.misc.sage_unittest import TestSuite as Suite

F = examples.fibonacci()
TEXT = "a(n) = a(n-1) + a(n-2)"
THINGS = {
    "vectors": lambda: VectorSequence([[2, "1/(n+1)"], [1, 1]], [1, AA(2).sqrt()]),
    "cone": lambda: prove_positivity(examples.straub()),
    "field": lambda: prove_positivity([-1, -1, 1], [AA(2).nth_root(3), 1]),
    "counterexample": lambda: p.prove_log_concave(examples.apery()),
    "vector counterexample": lambda: prove_positivity(VectorSequence([[-1]], [1])),
    "undecided": lambda: prove_positivity([1, -2, 1], [1, 2], algorithm="ibrahim-salvy"),
}


def test_objects_equal_their_copies_and_no_others():
    things = [make() for make in THINGS.values()]
    for thing in things:
        Suite(thing).run(catch=False)
        assert [pickle.loads(pickle.dumps(thing)) == x for x in things].count(True) == 1
        assert pickle.loads(pickle.dumps(thing)) in set(things) and thing != 1
    assert things[2] == things[2].from_json(things[2].to_json())
    assert prove_positivity(F) != prove_positivity(TEXT, [0, 2])
    assert VectorSequence([[2]], [1]) != VectorSequence([[3]], [1]) != VectorSequence([[3]], [1], 1)


def test_a_sequence_is_an_endless_container():
    assert list(islice(F, 4)) == [x for x, _ in zip(F, range(4))] == [F(k) for k in range(4)]
    assert F and F(QQ(10)) == 55
    assert F[300] in F and F[300] + 1 not in F and QQ(1) / 2 not in F
    U = VectorSequence([[2, 1], [1, 1]], [1, 0])
    assert vector([5, 3]) in U and U(2) == vector([5, 3])
    for endless in (partial(list, F), partial(tuple, U), partial(sorted, F)):
        with pytest.raises(ValueError, match="infinite"):
            endless()
    with pytest.raises(ValueError, match="not known"):
        assert (0, 0) in U
    with pytest.raises(ValueError, match="must be an integer"):
        F(QQ(1) / 2)


@pytest.mark.needs("sage.plot")
def test_plot_takes_a_range():
    from sage.plot.plot import plot

    for picture in (
        plot(F, (2, 10)),
        plot(F, 2, 10, color="red"),
        plot(F, ("n", 1.5, 10.5)),
        plot(F, xmin=2, xmax=10),
        F.plot(range(2, 11)),
    ):
        assert list(picture[0].xdata) == list(range(2, 11))
    assert list(F.plot(5)[0].xdata) == list(F.plot(terms=5)[0].xdata) == [1, 2, 3, 4]
    with pytest.raises(ValueError, match="no term"):
        plot(F, (-5, -1))


def test_start_is_where_the_claim_begins():
    assert (
        p.prove_inequality(F, 5, start=5).verify() and p.prove_inequality(F, 5, start=4).index == 4
    )
    assert prove_positivity(F, start=1, strict=True).start == 1
    assert p.prove_increasing(F, start=2, strict=True).start == 2
    assert p.prove_convex(F, start=1).index == 1 and p.prove_convex(F, start=2).verify()
    assert p.prove_log_convex(F, start=3).index == 3 and p.prove_nonzero(F, start=1).verify()
    assert p.prove_decreasing(F, start=7).index == 7
    assert prove_positivity(VectorSequence([[2, 1], [1, 1]], [-1, 3]), start=1).verify()
    assert p.prove_nonzero(f"{TEXT}, a(0) = 0, a(1) = 1", start=1).sequence.start == 0
    assert p.prove_that("F(n) >= 5", F=F, start=5).start == 5
    with pytest.raises(ValueError, match="keep one"):
        p.prove_that("F(n) >= 5 for n >= 4", F=F, start=5)
    with pytest.raises(ValueError, match="give start = 1 or later"):
        p.prove_log_concave(F, start=0)


def test_start_beside_a_list_of_values_is_their_index():
    assert p.prove_nonzero(TEXT, [0, 1], start=3).index == 3
    with pytest.raises(ValueError, match="start"):
        prove_positivity(f"{TEXT}, a(1) = 1, a(2) = 1", start=0)


@pytest.mark.parametrize("formula", ["n!", "a(n) = 1/(n+1)", "G.f.: 1/sqrt(1-4*x)"])
def test_start_beside_a_formula_is_where_the_claim_begins(formula):
    assert p.prove_log_convex(formula, start=3).start == 3
    assert p.prove_log_concave(formula, start=3).index == 3
    assert p.prove_log_convex(formula, start=0).start == 1


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: p.prove_increasing(F, strcit=True), "no option strcit"),
        (lambda: prove_positivity(F, strict="false"), "not text"),
        (lambda: prove_positivity(F, algorithm=[1]), "unknown algorithm"),
        (lambda: VectorSequence([[1] * 1001] * 1001, [1] * 1001), "order is above"),
        (lambda: VectorSequence([[QQ["n"].gen() ** 3000]], [1]), "degree is above"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()


def test_a_pole_before_the_claim_is_no_error():
    assert p.prove_inequality("binomial(2*n,n)", "4^n/(2*n)", start=1).verify()
    with pytest.raises(ValueError, match="n = 0"):
        p.prove_inequality("binomial(2*n,n)", "4^n/(2*n)")


def endless_derivation():
    with trying("to derive"):
        while True:
            tick()


def test_time_that_runs_out_before_the_claim_is_known(monkeypatch):
    monkeypatch.setattr("sage_posicert.api.running._LEAST_READING", 0)
    result = result_of(read_and_decide(endless_derivation, None, 0.01, False))
    assert repr(result) == "Undecided: the time limit of 0.01 s ran out while trying to derive"
    assert "Undecided" in result._latex_() and not hasattr(result, "start")
    with pytest.raises(TimeoutError, match="trying to derive: give a larger timeout"):
        limited(endless_derivation, 0.01, False)


def test_another_thread_reads_in_a_worker_or_else_itself():
    with ThreadPoolExecutor() as threads:
        assert threads.submit(prove_positivity, TEXT, ["sqrt(2)", 1]).result().verify()
        assert threads.submit(prove_positivity, TEXT, (k for k in (1, -1))).result().index == 1
        with pytest.raises(ValueError, match="too few"):
            threads.submit(prove_positivity, TEXT, [1]).result()


def test_verify_takes_a_time_limit():
    text = prove_positivity("a(n+1) = (n+2)*a(n)", [1]).to_json().replace('"N": 0', '"N": 9999999')
    with pytest.raises(TimeoutError, match="to verify"):
        p.PositivityCertificate.from_json(text).verify(timeout=0.01)


def test_the_bar_is_for_terminals_alone(capsys, monkeypatch, caplog):
    monkeypatch.setattr("sage_posicert.runtime.progress.DELAY", 0)
    with caplog.at_level(logging.INFO, "sage_posicert"):
        prove_positivity(examples.grz(4))
    assert not capsys.readouterr().err and "trying to verify" in caplog.text
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    prove_positivity(examples.grz(4), progress=False)
    assert not capsys.readouterr().err
    prove_positivity(examples.grz(4))
    assert "of 60 s" in capsys.readouterr().err


def test_a_talkative_root_logger_does_not_make_ours_speak(tmp_path):
    source = """
        import logging, sage_posicert
        logging.basicConfig(level=logging.INFO)
        print(logging.getLogger("sage_posicert").isEnabledFor(logging.INFO))
    """
    assert run_script(tmp_path, source) == "False\n"
