"""Saving and loading, and the agreement of the two verifiers on what is saved."""

import copy
import json
import pickle
import random
import subprocess
import sys
from pathlib import Path

import pytest
from specimens import RECIPES, specimen

from sage_posicert import PositivityCertificate, checker
from sage_posicert.api.wrappers import unwrap
from sage_posicert.checker.command import FIRST_TYPES
from sage_posicert.cli.bundle import one_file
from sage_posicert.kernel.claims import KINDS
from sage_posicert.kernel.files import schema
from sage_posicert.kernel.graphs import Graph
from sage_posicert.kernel.growth import Growth
from sage_posicert.kernel.points import Points
from sage_posicert.kernel.proofs import Proof
from sage_posicert.kernel.recurrences import Origin
from sage_posicert.kernel.sources import Source
from sage_posicert.kernel.statements import Argument, Statement

TAGS = [tag for family in (Proof, Origin, Growth, Argument) for tag in schema.kinds(family)]
SAMPLES = sorted(Path(__file__).parent.glob("samples/v*/*.json"))


@pytest.mark.parametrize("name", RECIPES)
def test_round_trips(name):
    original = specimen(name)
    text = original.to_json()
    loaded = PositivityCertificate.from_json(text)
    assert loaded.verify() and loaded.to_json() == text and type(loaded) is type(original)
    assert repr(loaded) == repr(original)
    assert pickle.loads(pickle.dumps(original)).verify()
    checker.verify(json.loads(text))


def test_sage_save_and_load(tmp_path):
    from sage.misc.persist import load, save

    save(specimen("cubic-field"), str(tmp_path / "c"))
    assert load(str(tmp_path / "c.sobj")).verify()


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_files_of_every_released_version_still_verify(path):
    certificate = PositivityCertificate.from_json(path.read_bytes())
    assert certificate.verify() and certificate.conditional == (path.stem == "growth-assumed")
    assert checker.main([str(path)]) == (5 if certificate.conditional else 0)


def test_the_samples_hold_every_kind_of_node():
    text = "".join(path.read_text() for path in SAMPLES)
    assert all(f'"type": "{kind}"' in text for kind in TAGS)


def test_the_checker_runs_alone(tmp_path):
    specimen("log-convex").to_json(tmp_path / "c.json")
    (tmp_path / "checker.py").write_text(one_file())
    command = [sys.executable, "-I", "-S", tmp_path / "checker.py", tmp_path / "c.json"]
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert "Claim: u(n-1)*u(n+1) - u(n)*u(n) >= 0 for all n >= 1." in output
    assert "guessed" in output and output.endswith("VERIFIED\n")


def nested(text):
    document = json.loads(text)
    for _ in range(40):
        w = document["claim"]["sequences"][0]
        document["proof"] = {"type": "homogeneous", "w": w, "proof": document["proof"]}
    return json.dumps(document)


@pytest.mark.parametrize(
    "damage, message",
    [
        (lambda text: text[: len(text) // 2], "cut short"),
        (lambda text: "", "empty"),
        (lambda text: "[1, 2]", "not a certificate"),
        (lambda text: text.replace('"version": 1', '"version": 3'), "upgrade"),
        (lambda text: text.replace('"N": 1', f'"N": {10**18}'), "proof.N must be an integer from"),
        (lambda text: text.replace('"N": 1', '"N": 1, "N": 2'), "repeated"),
        (lambda text: text.replace('"-14"', "-14.0"), "exact number"),
        (lambda text: text.replace('"-14"', '"__import__(1)"'), "exact number"),
        (lambda text: text.replace('"m": 1,', ""), 'lacks the key "m"'),
        (lambda text: "[" * 10**5, "nested"),
        (nested, "nested"),
    ],
)
def test_bad_files_are_refused(damage, message, tmp_path):
    text = damage(specimen("chain").to_json())
    with pytest.raises(ValueError, match=message):
        PositivityCertificate.from_json(text)
    (tmp_path / "c.json").write_text(text)
    assert checker.main([str(tmp_path / "c.json")]) == 2


def test_the_checker_knows_the_lemmas_of_version_1():
    families = (schema.kinds(family) for family in (Source, Proof, Origin, Growth, Argument))
    first = {tag for kinds in families for tag, kind in kinds.items() if kind.since == 1}
    assert set(FIRST_TYPES) == first


@pytest.mark.parametrize("name", RECIPES)
def test_no_file_passes_for_an_earlier_version(name):
    document = json.loads(specimen(name).to_json())
    document["version"] -= 1
    with pytest.raises(ValueError, match="version"):
        checker.verify(document)
    with pytest.raises(ValueError):
        PositivityCertificate.from_json(json.dumps(document))


def places(data, path=()):
    if isinstance(data, (dict, list)):
        for key in data if isinstance(data, dict) else range(len(data)):
            yield (*path, key)
            yield from places(data[key], (*path, key))


def mutated(document, path, rng):
    document = parent = copy.deepcopy(document)
    for key in path[:-1]:
        parent = parent[key]
    old = parent[path[-1]]
    if isinstance(old, bool):
        new = not old
    elif isinstance(old, int):
        new = old + rng.choice([-2, -1, 1, 2])
    elif isinstance(old, list):
        new = rng.choice([old[:-1], old[::-1], old + old[-1:]])
    elif path[-1] in ("kind", "type"):
        new = rng.choice(sorted(KINDS if path[-1] == "kind" else schema.kinds(Proof)))
    elif isinstance(old, str) and path[-1] not in ("name", "variable"):
        new = rng.choice(["0", "1", "-1", old[1:] if old[0] == "-" else "-" + old, old + "1"])
    else:
        new = old if isinstance(old, str) else None
    parent[path[-1]] = new
    return document


def first_fault(theorem, indices):
    """Test a statement up to its end, or some way past the index where its ways take over."""
    statement = theorem.statement
    points = Points(Graph(statement, theorem.argument.auxiliaries))
    end = (
        max(indices.start, theorem.N) + len(indices) if statement.end is None else statement.end + 1
    )
    return next(points.faults(indices.start, end), None)


@pytest.mark.parametrize("name", [name for name in RECIPES if name not in ("box", "moving")])
def test_no_mutation_makes_a_false_claim_verify(name):
    rng, document = random.Random(name), json.loads(specimen(name).to_json())
    fields = {}
    for path in places(document):
        fields.setdefault(tuple(key for key in path if isinstance(key, str)), []).append(path)
    chosen = [rng.choice(paths) for paths in fields.values() for _ in range(3)]
    verdicts = []
    for path in chosen if document["version"] == 1 else rng.sample(chosen, min(30, len(chosen))):
        mutant = mutated(document, path, rng)
        try:
            checker.verify(mutant)
            theirs = True
        except (checker.Rejected, LookupError, TypeError, ValueError):
            theirs = False
        try:
            loaded = PositivityCertificate.from_json(json.dumps(mutant))
        except ValueError:
            assert not theirs, path
            continue
        assert loaded.verify() == theirs, path
        verdicts.append(theirs)
        if theirs:
            claim = unwrap(loaded).claim
            indices = range(claim.start, claim.start + 60)
            if isinstance(claim, Statement):
                assert claim.parameter or not first_fault(unwrap(loaded), indices), path
            elif claim.is_direct:
                assert not claim.offenders(claim.sequences[0], indices[0], indices[-1]), path
            else:
                values = claim.expression.values(indices[0], indices[-1])
                assert {x.sign() for x in values} <= claim.allowed, path
    assert False in verdicts
