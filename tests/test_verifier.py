"""Every check of both verifiers is the only one to stop some false claim."""

import ast
import inspect
import json
import sys
from functools import partial
from pathlib import Path

import pytest
from forgeries import PLAIN, check_bound_alone, claim, edited, system
from lemmas import MODULES

from sage_posicert import checker, kernel
from sage_posicert.api.results import result_of
from sage_posicert.kernel.files.saving import to_json
from sage_posicert.kernel.results import Proved


def short(module):
    return module.__name__.rpartition(".")[2]


FORGERIES = [
    pytest.param(*pair, id=f"{short(m)}: {pair[0]}")
    for m in MODULES
    for pair in getattr(m, "FORGERIES", ())
]
NEAR_MISSES = [
    pytest.param(forgery, id=f"{short(m)}: {name}")
    for m in MODULES
    for name, forgery in getattr(m, "NEAR_MISSES", {}).items()
]
FALSE_BOUNDS = [
    pytest.param(*triple, id=f"{short(m)}: {triple[0]}")
    for m in MODULES
    for triple in getattr(m, "FALSE_BOUNDS", ())
]


def record_failures(monkeypatch, package):
    """Make checks note their failure and go on. Return the list of their places and messages."""
    failures = []

    def require(condition, message):
        if not condition:
            caller = inspect.currentframe().f_back
            failures.append((caller.f_code.co_filename, caller.f_lineno, message))

    for name, module in list(sys.modules.items()):
        if name.startswith(package.__name__) and hasattr(module, "require"):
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


def checks_in(package):
    """Return by place the messages of all the checks."""
    return {
        (str(path), node.lineno): f"{path.name}: {ast.unparse(node.args[1])}"
        for path in Path(package.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.Call) and getattr(node.func, "id", None) == "require"
    }


@pytest.mark.parametrize("message, forgery", FORGERIES)
def test_one_check_alone_rejects(message, forgery, monkeypatch):
    assert result_of(forgery).verify() is False
    with pytest.raises(ValueError) as error:
        result_of(forgery).verify(raise_error=True)
    assert message in str(error.value)
    assert len(failed_checks(forgery.check, record_failures(monkeypatch, kernel))) == 1


@pytest.mark.parametrize("message, u, bound", FALSE_BOUNDS)
def test_one_check_alone_rejects_a_bound(message, u, bound, monkeypatch):
    with pytest.raises(ValueError, match=message):
        bound.check(u)
    with pytest.raises((checker.Rejected, ValueError)):
        check_bound_alone(u, bound)
    assert len(failed_checks(partial(bound.check, u), record_failures(monkeypatch, kernel))) == 1


def test_every_check_has_its_forgery(monkeypatch):
    failures = record_failures(monkeypatch, kernel)
    runs = [f.values[1].check for f in FORGERIES]
    runs += [partial(f.values[2].check, f.values[1]) for f in FALSE_BOUNDS]
    covered = {k for run in runs for k in failed_checks(run, failures)}
    assert [text for k, text in checks_in(kernel).items() if k not in covered] == []


@pytest.mark.parametrize("forgery", NEAR_MISSES)
def test_near_misses(forgery):
    assert result_of(forgery).verify() is False
    with pytest.raises(checker.Rejected):
        checker.verify(json.loads(to_json(forgery)))


def forged_documents():
    """Yield the forgeries that the format can hold, and those that only a file can be."""
    for forgery in (f.values[-1] for f in FORGERIES + NEAR_MISSES):
        try:
            if isinstance(forgery, Proved):
                yield json.loads(to_json(forgery))
        except ValueError:
            continue
    for module in MODULES:
        yield from getattr(module, "documents", list)()


def test_the_checker_rejects_every_forgery():
    for document in forged_documents():
        with pytest.raises((checker.Rejected, ValueError, TypeError)):
            checker.verify(document)


def test_every_check_of_the_checker_has_its_forgery(monkeypatch):
    documents = list(forged_documents())
    failures = record_failures(monkeypatch, checker)
    found = [failed_checks(lambda d=d: checker.verify(d), failures) for d in documents]
    found += [
        failed_checks(partial(check_bound_alone, *f.values[1:]), failures) for f in FALSE_BOUNDS
    ]
    covered = {k for checks in found if len(checks) == 1 for k in checks}
    assert [text for k, text in checks_in(checker).items() if k not in covered] == []


def test_the_checker_refuses_a_zero_in_disguise():
    def change(document, u, proof):
        document["field"] = {"polynomial": ["6", "0", "-5", "0", "1"], "interval": ["1", "3/2"]}
        u["values"] = [["-2", "0", "1", "0"]]

    with pytest.raises(ValueError, match="irreducible"):
        checker.verify(edited(claim(system([[1]], [1]), PLAIN, strict=True), change))
