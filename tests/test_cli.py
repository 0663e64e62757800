"""The command line, batches, and many sequences on executors."""

import json
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pytest
from processes import wait_until

from sage_posicert import examples, prove_many
from sage_posicert.cli import main
from sage_posicert.cli.batch import read_rows
from sage_posicert.runtime.parallel import run_all

FIBONACCI = "a(n) = a(n-1) + a(n-2)"
COMMAND = [sys.executable, "-m", "sage_posicert"]


@pytest.fixture(autouse=True)
def in_an_empty_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_help_shows_examples_without_sage():
    code = "import sys, atexit; atexit.register(lambda: print('sage.rings' in sys.modules))\n"
    code += "from sage_posicert.cli import main; main(['--help'])"
    output = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "posicert prove" in output and output.endswith("False\n")


def test_without_sage_the_import_says_how_to_get_it():
    run = subprocess.run(
        [sys.executable, "-S", "-c", "import sage_posicert"], capture_output=True, text=True
    )
    assert "needs SageMath" in run.stderr and "passagemath" in run.stderr


@pytest.mark.parametrize(
    "arguments, code, text",
    [
        ([FIBONACCI, "--init", "0,1"], 0, "Certificate that a(n) >= 0 for all n >= 0"),
        ([FIBONACCI, "--init", "0,1", "--start", "3", "--strict"], 1, "a(3) = 0"),
        ([FIBONACCI, "--init", "-1,2", "--eventually"], 0, "n >= 1"),
        ([FIBONACCI, "--init", "0,1", "--claim", "log-convex"], 1, "Counterexample"),
        (
            ["a(n) = 2a(n-1) - a(n-2)", "--init", "1,2", "--algorithm", "ibrahim-salvy"],
            3,
            "not simple",
        ),
        ([FIBONACCI], 2, "too few initial values"),
        ([FIBONACCI + " +", "--init", "0,1"], 2, "column"),
        ([FIBONACCI, "--init", "missing.txt"], 2, "missing.txt: No such file"),
        ([FIBONACCI, "--init", "values.csv"], 2, "values.csv: No such file"),
        (["-a(n)=a(n-1)", "--init", "1"], 1, "Sequence with a(n+1) = -a(n) for n >= 0, a(0) = 1"),
        (["a(n) = Sum_{k=0..n} binomial(n,k)^2"], 0, "Certificate"),
        (["--statement", "2^n > n^2", "--start", "5"], 0, "2^n > n^2 for all n >= 5"),
        (["--statement", "c(n+1) < 2*c(n)", FIBONACCI, "--init", "1,2"], 1, "n = 0"),
        (["b(n) = F(n+1)/F(n)", "--statement", "b(n) <= 2 for n >= 1", "F=Fibonacci(n)"], 0, "b"),
        (["--statement", "a(n) > b(n)", "n!", "2^n"], 2, "which name"),
        ([FIBONACCI, "2^n"], 2, "--statement"),
        (["--file", "."], 2, "directory"),
        ([], 2, "either a recurrence or --file"),
        ([FIBONACCI, "--init", "0,1", "--json", "no/where.json"], 2, "no/where.json"),
    ],
)
def test_prove(arguments, code, text, capsys):
    assert main(["prove", *arguments]) == code
    output = "".join(capsys.readouterr())
    assert text in output and "Traceback" not in output


def test_prove_verify_and_check(tmp_path, capsys):
    assert main(["prove", FIBONACCI, "--init", "0,1", "--json", "c.json", "--latex", "p.tex"]) == 0
    assert (tmp_path / "p.tex").read_text().startswith(r"\documentclass")
    assert main(["verify", "c.json", "--lean", "p.lean"]) == 0
    assert "theorem claim" in (tmp_path / "p.lean").read_text(encoding="utf-8")
    assert "a(n+2) = a(n+1) + a(n)" in capsys.readouterr().out
    assert main(["checker"]) == 0
    (tmp_path / "checker.py").write_text(capsys.readouterr().out)
    assert subprocess.run([sys.executable, "-I", "-S", "checker.py", "c.json"]).returncode == 0
    text = (tmp_path / "c.json").read_text()
    (tmp_path / "c.json").write_text(text.replace('"strict": false', '"strict": true'))
    assert main(["verify", "c.json"]) == 1
    assert subprocess.run([sys.executable, "-I", "-S", "checker.py", "c.json"]).returncode == 1
    (tmp_path / "c.json").write_text(text[:100])
    assert main(["verify", "c.json"]) == 2


SAVED = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "blank lines": lambda text: f"\n{text}\n".replace("\n", "\n\n").encode(),
    "comment": lambda text: f"# from a(n) = 3\n{text}".encode(),
    "title": lambda text: f"A001519: Bisection of the Fibonacci sequence\n{text}".encode(),
    "minus": lambda text: text.replace("-", "−").encode(),
    "wrapped": lambda text: text.replace(" - ", "\n - ").replace(", ", ",\n").encode(),
}


@pytest.mark.parametrize("how", SAVED)
def test_files_as_people_save_them(how, tmp_path, capsys):
    problem, b_file = "a(n) = 3*a(n-1) - a(n-2), a(1) = -1, a(2) = 2\n", "1 -1\n2 2\n3 7\n"
    (tmp_path / "p.txt").write_bytes(SAVED[how](problem))
    (tmp_path / "b.txt").write_bytes(SAVED[how](b_file))
    outputs = []
    for arguments in ([problem], ["--file", "p.txt"], [problem[:24], "--init", "b.txt"]):
        assert main(["prove", *arguments, "--eventually"]) == 0
        outputs.append(capsys.readouterr().out)
    assert len(set(outputs)) == 1


@pytest.mark.parametrize("how", SAVED)
def test_batches_as_people_save_them(how):
    from sage_posicert.runtime.files import decode

    text = '{"coefficients": [[-2], [1]], "initial_values": [1]}\na(n) = 3*a(n-1) - 1, a(0) = 1\n'
    first, second = read_rows(decode(SAVED[how](text)))
    assert first.problem == {"coefficients": [[-2], [1]], "initial_values": [1]}
    assert second.problem.replace("−", "-") == "a(n) = 3*a(n-1) - 1, a(0) = 1"


def records(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


def test_a_bad_row_costs_that_row_alone(tmp_path, capsys):
    rows = [
        '{"id": "A", "coefficients": [[-2], [1]], "initial_values": [0.5], "valid_from": null}',
        '{"coefficients": [[-2], [1]',
        "a(n) = -a(n-1), a(0) = 1",
        "a(n) = a(n-1)^2, a(0) = 1",
        f'{{"recurrence": "{FIBONACCI}", "initial_values": [2, 1], "claim": "increasing"}}',
    ]
    (tmp_path / "p.jsonl").write_text("\n".join(rows))
    assert main(["batch", "p.jsonl", "--output", "r.jsonl", "--jobs", "1"]) == 2
    results = sorted(records(tmp_path / "r.jsonl"), key=lambda record: record["line"])
    assert [r["result"] for r in results] == ["proved", "error", "disproved", "error", "disproved"]
    (tmp_path / "c.json").write_text(json.dumps(results[0]["certificate"]))
    assert results[0]["id"] == "A" and main(["verify", "c.json"]) == 0
    assert main(["batch", "p.jsonl", "--output", "p.jsonl"]) == 2
    assert (tmp_path / "p.jsonl").read_text() == "\n".join(rows)


def test_a_batch_resumes_after_a_kill(tmp_path):
    lines = [f"a(n) = {k % 150 + 3}*a(n-1) - a(n-2), a(0) = 1, a(1) = 2" for k in range(200)]
    (tmp_path / "p.txt").write_text("\n".join(lines))
    output, arguments = (
        tmp_path / "r.jsonl",
        ["batch", "p.txt", "--output", "r.jsonl", "--jobs", "1"],
    )
    with subprocess.Popen([*COMMAND, *arguments]) as process:
        wait_until(lambda: output.exists() and output.read_bytes().count(b"\n") >= 3)
        process.kill()
    kept = output.read_bytes().rpartition(b"\n")[0] + b"\n"
    assert kept.count(b"\n") < 200
    output.write_bytes(kept + b'{"key": "torn')
    assert main(arguments) == 0
    assert output.read_bytes().startswith(kept)
    assert sorted(record["line"] for record in records(output)) == list(range(1, 201))


def test_a_hung_or_dead_worker_costs_one_call(monkeypatch):
    monkeypatch.setattr("sage_posicert.runtime.parallel._GRACE", 0)
    calls = [("hang",), ("die",), ("answer",)]
    outcomes = {k: future.result() for k, future in run_all(behave, calls, 4, None, 2, False)}
    assert [type(outcomes[k]) for k in range(3)] == [TimeoutError, ChildProcessError, str]


def behave(how):
    if how == "hang":
        time.sleep(1000)
    if how == "die":
        os.kill(os.getpid(), signal.SIGKILL)
    return how


@pytest.mark.parametrize(
    "executor",
    [lambda: ThreadPoolExecutor(1), lambda: ProcessPoolExecutor(1, get_context("spawn"))],
    ids=["threads", "processes"],
)
def test_prove_many(executor):
    with executor() as pool:
        results = prove_many([examples.apery(), (FIBONACCI, [0, 1])], pool, strict=True)
    assert results[0].verify() and results[1].index == 0
    with pytest.raises(ValueError, match=r"sequences\[1\]: too few"):
        prove_many([examples.apery(), FIBONACCI])


@pytest.mark.needs("dask")
def test_a_local_dask_cluster(tmp_path):
    from distributed import Client, LocalCluster

    (tmp_path / "p.txt").write_text(f"{FIBONACCI}, a(0) = 0, a(1) = 1\na(n) = -a(n-1), a(0) = 1\n")
    options = {
        "n_workers": 1,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": None,
    }
    with LocalCluster(**options) as cluster:
        assert (
            main(
                ["batch", "p.txt", "--output", "r.jsonl", "--scheduler", cluster.scheduler_address]
            )
            == 1
        )
        with Client(cluster) as client:
            calls = [("answer",)] * 20
            ends = run_all(str.upper, calls, 60, client.get_executor(), None, False)
            first = next(ends)
            client.restart()
            assert [future.result() for _, future in (first, *ends)] == ["ANSWER"] * 20
            assert prove_many([examples.apery()], client.get_executor())[0].verify()
    assert sorted(record["result"] for record in records(tmp_path / "r.jsonl")) == [
        "disproved",
        "proved",
    ]
