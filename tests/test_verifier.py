"""Every check of both verifiers is the only one to stop some false claim."""

import ast
import inspect
import json
from pathlib import Path

import pytest
from forgeries import CERTIFICATES, COUNTEREXAMPLES, NEAR_MISSES, claim
from specimens import specimen

from sage_posicert import VectorSequence, certificates, checker
from sage_posicert.certificates import (
    decay,
    orthant,
    polyhedral,
    proof,
    quadratic,
    reductions,
    results,
)

TRUSTED = [decay, orthant, polyhedral, proof, quadratic, reductions, results]


def record_failures(monkeypatch, modules):
    """Make checks note their failure and go on. Return the list of their places and messages."""
    failures = []

    def require(condition, message):
        if not condition:
            caller = inspect.currentframe().f_back
            failures.append((Path(caller.f_code.co_filename).name, caller.f_lineno, message))

    for module in modules:
        monkeypatch.setattr(module, "require", require)
    return failures


def failed_checks(run, failures):
    """Return the checks that fail. One that guards the shape of the data is followed by a crash."""
    failures.clear()
    try:
        run()
    except Exception:
        del failures[1:]
    return {(name, line): message for name, line, message in failures}


def checks_in(path):
    calls = (node for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, ast.Call))
    return {(path.name, c.lineno): c for c in calls if getattr(c.func, "id", None) == "require"}


@pytest.mark.parametrize(
    "message, forgery",
    CERTIFICATES + COUNTEREXAMPLES,
    ids=lambda x: x if isinstance(x, str) else "",
)
def test_one_check_alone_rejects(message, forgery, monkeypatch):
    assert forgery.verify() is False
    with pytest.raises(ValueError) as error:
        forgery.verify(raise_error=True)
    assert message in str(error.value)
    assert len(failed_checks(forgery.verify, record_failures(monkeypatch, TRUSTED))) == 1


def test_every_check_has_its_forgery(monkeypatch):
    failures = record_failures(monkeypatch, TRUSTED)
    covered = {
        k for _, f in CERTIFICATES + COUNTEREXAMPLES for k in failed_checks(f.verify, failures)
    }
    assert covered == {
        k for path in Path(certificates.__file__).parent.glob("*.py") for k in checks_in(path)
    }


@pytest.mark.parametrize("name", NEAR_MISSES)
def test_near_misses(name):
    assert NEAR_MISSES[name].verify() is False
    with pytest.raises(checker.Rejected):
        checker.verify(json.loads(NEAR_MISSES[name].to_json()))


def edited(original, change):
    document = json.loads(original.to_json())
    change(document, document["claim"]["sequences"][0], document["proof"])
    return document


def forged_documents():
    """Yield the forgeries that the format can hold, and those that only a file can be."""
    named = dict(CERTIFICATES)
    for forgery in (*(f for _, f in CERTIFICATES), *NEAR_MISSES.values()):
        try:
            yield json.loads(forgery.to_json())
        except ValueError:
            continue
    constant = named["the start is the least"]
    for change in (
        lambda d, u, p: u.update(values=["1", "-1"]),
        lambda d, u, p: u.update(coefficients=[["5", "-1"], ["-5", "1"]]),
    ):
        document = edited(constant, change)
        document["claim"].update(start=0, eventually=False)
        yield document
    steady = claim(VectorSequence([[1]], [1]), orthant.SameSigns(0))
    yield edited(steady, lambda d, u, p: u.update(matrix=[[["-5", "1"]]], denominator=["-5", "1"]))
    hidden_zero = claim(VectorSequence([[1, 1], [0, 1]], [0, -1]), orthant.SameSigns(1))
    yield edited(hidden_zero, lambda d, u, p: d["claim"].update(kind="nonzero"))
    yield edited(specimen("ramified"), lambda d, u, p: p.update(N=p["N"] + 1))
    yield edited(specimen("quadratic"), lambda d, u, p: p["Q"][0].append(["1"]))


def test_the_checker_rejects_every_forgery():
    for document in forged_documents():
        with pytest.raises((checker.Rejected, ValueError, TypeError)):
            checker.verify(document)


def test_every_check_of_the_checker_has_its_forgery(monkeypatch):
    documents = list(forged_documents())
    failures = record_failures(monkeypatch, [checker])
    found = [failed_checks(lambda d=d: checker.verify(d), failures) for d in documents]
    covered = {k for checks in found if len(checks) == 1 for k in checks}
    left = {
        ast.unparse(c.args[1])
        for k, c in checks_in(Path(checker.__file__)).items()
        if k not in covered
    }
    assert left == set()


def test_the_checker_refuses_a_zero_in_disguise():
    def change(document, u, proof):
        document["field"] = {"polynomial": ["6", "0", "-5", "0", "1"], "interval": ["1", "3/2"]}
        u["values"] = [["-2", "0", "1", "0"]]

    with pytest.raises(ValueError, match="irreducible"):
        checker.verify(
            edited(claim(VectorSequence([[1]], [1]), orthant.SameSigns(0), strict=True), change)
        )
