"""A result that rests on a hypothesis on growth says so in every form."""

import json
from dataclasses import replace

import pytest

import sage_posicert as p
from sage_posicert import checker, examples
from sage_posicert.api.wrappers import unwrap, wrap
from sage_posicert.cli import main


@pytest.fixture(scope="module")
def slow():
    """A sum whose terms are at most 27^n, given only by a recurrence that allows 125^n."""
    u = p.PFiniteSequence("a(n) = Sum_{k=0..n} binomial(3*n,k)*4^k/(k+1)")
    return wrap(p.PFiniteSequence, replace(unwrap(u), origin=None))


def test_every_form_names_the_hypothesis(slow):
    result = p.prove_positivity(slow, growth=28)
    loaded = result.from_json(result.to_json())
    assert result.conditional and loaded.conditional and loaded.verify()
    assert "assuming that a(n) = O(28^n)" in repr(loaded)
    for text in (loaded._latex_(), loaded.latex_proof()):
        assert "hypothesis" in text and "O(28^" in text
    document = json.loads(result.to_json())
    assert document["claim"]["sequences"][0].pop("growth") == "28"
    assert not result.from_json(json.dumps(document)).verify()
    stated = p.prove_that("a(n+1) > a(n)", a={"recurrence": repr(slow), "growth": 28})
    assert stated.conditional and "O(28^n)" in repr(stated) and "O(28^" in stated.latex_proof()


def test_the_commands_do_not_call_it_proved(slow, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["prove", repr(slow), "--growth", "28", "--json", "c"]) == 5
    for run in (lambda files: main(["verify", *files]), checker.main):
        capsys.readouterr()
        assert run(["c"]) == 5
        output = capsys.readouterr().out
        assert "O(28^n)" in output and "CONDITIONAL" in output and "VERIFIED" not in output
    (tmp_path / "p").write_text(json.dumps({"recurrence": repr(slow), "growth": 28}))
    assert main(["batch", "p", "--output", "r", "--jobs", "1"]) == 5
    assert json.loads((tmp_path / "r").read_text())["result"] == "conditional"


def test_a_hypothesis_that_is_not_used_is_dropped():
    F = examples.fibonacci()
    for result in (
        p.prove_positivity(F, growth=2),
        p.prove_log_convex(F, growth="17/10"),
        p.prove_inequality(F, 5, growth={"u": 2}, start=5),
        p.prove_that("F(n+1) >= F(n)", F=F, growth=2),
        p.prove_that("F(n+1) > F(n)", F=F, growth=2),
    ):
        assert result.verify() and not result.conditional and "assuming" not in repr(result)


@pytest.mark.parametrize(
    "growth, message",
    [({"u": 0}, "positive rational"), (2, "whose growth"), ({"w": 2}, "choose from u, v")],
)
def test_a_hypothesis_must_be_clear(growth, message):
    with pytest.raises(ValueError, match=message):
        p.prove_inequality(examples.fibonacci(), 5, growth=growth)
