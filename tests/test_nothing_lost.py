"""No input is overwritten, no finished result is lost, and no failure of ours is recorded."""

import json
import os
import sys
import threading
from concurrent.futures import Executor, Future, ThreadPoolExecutor

import pytest

from sage_posicert import checker, examples, prove_many, prove_positivity
from sage_posicert.cli import main
from sage_posicert.cli.batch import run_batch
from sage_posicert.runtime.parallel import Stopped, run_all

FIBONACCI = "a(n) = a(n-1) + a(n-2)"
ROW = {"recurrence": FIBONACCI, "initial_values": [0, 1]}
OPTIONS = {"timeout": 60, "algorithm": None}


@pytest.fixture(autouse=True)
def at_home(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path))


class Here(Executor):
    """Makes each call at once, in this process, but for those whose turn is ``lost``."""

    def __init__(self, lost=(), last=10**9):
        self.lost, self.last, self.turn = lost, last, 0

    def submit(self, isolated, call, function, args, seconds):
        future, self.turn = Future(), self.turn + 1
        if self.turn > self.last:
            raise RuntimeError("cannot schedule new futures after shutdown")
        if self.turn in self.lost:
            future.cancel()
        else:
            future.set_result(function(*args))
        return future


def batch(tmp_path, text, executor=None, **options):
    (tmp_path / "p").write_text(text, encoding="utf-8")
    run_batch("~/p", "~/r", OPTIONS | options, executor or Here())
    return [json.loads(line) for line in (tmp_path / "r").read_text().splitlines()]


@pytest.mark.parametrize("name", ["in.txt", "./in.txt", "~/in.txt", "soft", "hard"])
@pytest.mark.parametrize(
    "command",
    [
        ["prove", FIBONACCI, "--init", "in.txt", "--json"],
        ["prove", "--file", "~/in.txt", "--latex"],
        ["prove", FIBONACCI, "--init", "0,1", "--json", "in.txt", "--lean"],
        ["verify", "in.txt", "--lean"],
        ["batch", "in.txt", "--output"],
    ],
)
def test_an_output_is_no_other_file(command, name, tmp_path, capsys):
    (tmp_path / "in.txt").write_text("0 0\n1 1")
    os.symlink("in.txt", "soft")
    os.link("in.txt", "hard")
    assert main([*command, name]) == 2 and "the same file" in capsys.readouterr().err
    assert (tmp_path / "in.txt").read_text() == "0 0\n1 1"


@pytest.mark.parametrize("name", ["no/where", ".", "", "new/", "x" * 300])
def test_an_unwritable_output_is_noticed_first(name, capsys):
    assert main(["prove", FIBONACCI, "--init", "0,1", "--json", "c.json", "--latex", name]) == 2
    assert not capsys.readouterr().out and not os.listdir()


@pytest.mark.parametrize(
    "text", ['{"key": "value"}', '{"key": "of a safe', '{"key": "a", "result": "proved"}\n', "x"]
)
def test_a_foreign_output_is_left_alone(text, tmp_path):
    (tmp_path / "r").write_text(text)
    with pytest.raises(ValueError, match="other than results"):
        batch(tmp_path, json.dumps(ROW))
    assert (tmp_path / "r").read_text() == text


@pytest.mark.parametrize("kept", [0, 1])
@pytest.mark.parametrize("length", [0, 4, 15, 90])
@pytest.mark.parametrize("ending", [b"", b"\n", b"\r\n\n", b"\0" * 9, b"\0\0\n"])
def test_a_torn_line_is_done_again(kept, length, ending, tmp_path):
    text = "a(n) = -1\na(n) = -2"
    batch(tmp_path, text)
    lines = (tmp_path / "r").read_bytes().splitlines(keepends=True)
    (tmp_path / "r").write_bytes(b"".join(lines[:kept]) + lines[kept][:length] + ending)
    executor = Here()
    assert [r["line"] for r in batch(tmp_path, text, executor)] == [1, 2]
    assert executor.turn == 2 - kept


def test_ids_stay_as_they_are(tmp_path):
    ids = ['"Gillis\\u2013Reznick"', "1.10", '"1.10"', "1e3", "9" * 5000, '["a", 2.50]']
    text = "\n".join(f'{{"ID": {x}, "formula": "-1"}}' for x in ids).replace("\\u2013", "–")
    (tmp_path / "p").write_text(text, encoding="utf-8")
    for _ in range(2):
        assert run_batch("p", "r", OPTIONS, Here()) == {"disproved": len(ids)}
    lines = (tmp_path / "r").read_text().splitlines()
    assert all(f'"id": {x}, ' in line for x, line in zip(ids, lines, strict=True))


def test_a_row_asks_its_own_question(tmp_path, capsys):
    rows = [ROW | x for x in ({"Strict": True}, {"Claim": "log-convex"}, {"start": 10**8}, {})]
    results = batch(tmp_path, json.dumps(rows), claim="increasing")
    assert [r.get("index") for r in results] == [1, 1, None, None]
    assert "limit of a certificate file" in results[2]["message"]
    assert results[3]["problem"][-1] == "Claim: a(n+1) >= a(n) for all n >= 0"
    row = ROW | {"claim": "increasing", "strict": True, "eventually": True}
    (tmp_path / "p").write_text(json.dumps(row, indent=1))
    assert main(["prove", "--file", "p"]) == 0
    assert "Certificate that a(n+1) > a(n) for all n >= 2" in capsys.readouterr().out
    assert prove_many([row], Here())[0].start == 2
    assert prove_many([examples.fibonacci()], Here(), strict=True, start=1)[0].start == 1


def test_rows_with_statements_and_formulas(tmp_path):
    rows = [
        {"statement": "F(n+1) < 2*F(n) for n >= 1", "sequences": {"F": ROW}, "kind": "polynomial"},
        {"formula": "G.f.: 1/(1-3*x)", "start": 1, "terms": ["3", "9"]},
        {"formula": "n!", "claim": "decreasing"},
        {"statement": "n! > 0", "strict": True},
        {"sequences": {"a": "n!"}, "recurrence": "n!", "claim": "positive"},
    ]
    results = batch(tmp_path, json.dumps(rows), statement="a(n+1) >= 3*a(n)")
    assert [r["result"] for r in results] == "disproved proved disproved error error".split()
    assert [r.get("index", r.get("start")) for r in results[:3]] == [2, 1, 1]
    assert prove_many(rows[:1], Here())[0].index == 2


def test_rows_wait_for_a_worker_that_can_start(tmp_path, monkeypatch, capsys):
    (tmp_path / "p").write_text("a(n) = 1\n" * 30)
    for python in ("/bin/false", str(tmp_path / "missing")):
        monkeypatch.setattr(sys, "executable", python)
        assert main(["batch", "p", "--output", "r"]) == 4
        assert "30 of 30 problems were not tried: a worker process could" in capsys.readouterr().err
    assert (tmp_path / "r").read_text() == ""


def test_lost_work_is_done_again_and_finished_work_is_kept(tmp_path):
    sequences = ["a(n) = 1", "a(n) = -1", "a(n) = 2"]
    assert list(map(bool, prove_many(sequences, Here(lost=(2, 3, 4))))) == [True, False, True]
    with pytest.warns(UserWarning, match="1 of 3 problems were not tried"):
        first, second, third = prove_many(sequences, Here(last=2))
    assert first and not second and "after shutdown" in third.reason
    with pytest.raises(Stopped, match="2 of 3 problems were not tried"):
        batch(tmp_path, "\n".join(sequences), Here(lost=range(2, 99)))
    assert [r["line"] for r in batch(tmp_path, "\n".join(sequences))] == [1, 2, 3]


def test_an_executor_that_is_shut_down_is_not_waited_for():
    executor, released = ThreadPoolExecutor(1), threading.Event()
    executor.submit(released.wait)
    threading.Timer(0.1, lambda: executor.shutdown(wait=False, cancel_futures=True)).start()
    with pytest.raises(Stopped, match="no more work"):
        list(run_all(abs, [(1,), (2,)], 60, executor, None, False))
    released.set()


def test_a_huge_file_is_not_read(tmp_path, capsys):
    prove_positivity(examples.fibonacci()).to_json("c")
    os.truncate("c", 5 * 10**9)
    for command in (["verify"], ["prove", "--file"], ["batch", "--output", "r"]):
        assert main([*command, "c"]) == 2
    assert checker.main(["c"]) == 2 and capsys.readouterr().err.count("256 MiB") == 4


@pytest.mark.parametrize(
    "key, value",
    [("N", "9" * 3_000_000), ("claim", "[1]"), ("start", "100000000"), ("type", '"\\u001b[2J"')],
    ids=lambda x: x[:9],
)
def test_both_verifiers_name_the_key(key, value, tmp_path, capsys):
    document = json.loads(prove_positivity(examples.fibonacci()).to_json())
    next(x for x in (document, document["claim"], document["proof"]) if key in x)[key] = "?"
    (tmp_path / "c").write_text(json.dumps(document).replace('"?"', value))
    for run in (checker.main, lambda files: main(["verify", *files])):
        assert run(["c"]) == 2
        error = capsys.readouterr().err
        assert key in error and "Error" not in error and error[:-1].isprintable()


@pytest.mark.parametrize(
    "arguments",
    [["a(n) = \x1b[2J"], ["--file", "\x1b[2J"], [FIBONACCI, "--init", "\x1b]0;1\x07"]],
)
def test_errors_hold_no_control_characters(arguments, capsys):
    assert main(["prove", *arguments]) == 2
    assert "".join(capsys.readouterr()).replace("\n", "").isprintable()
