"""The time limit holds to within a second, and leaves the program's signals as they were."""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from functools import partial
from itertools import repeat

import pytest
from processes import PATIENCE, start_script

from sage_posicert.runtime.deadline import OutOfTime, hard_limit, remaining, soft_limit, tick
from sage_posicert.runtime.sagemath import Integer


def in_c_library():
    Integer((2**521 - 1) * (2**607 - 1)).factor()


def in_python():
    while True:
        pass


def ticking():
    while True:
        tick()


def swallowing_an_interrupt():
    try:
        in_python()
    except KeyboardInterrupt:
        in_python()


WORK = [in_c_library, in_python, ticking, swallowing_an_interrupt]


def overrun(work, seconds=0.1):
    began = time.monotonic()
    with pytest.raises(OutOfTime), hard_limit(seconds):
        work()
    return time.monotonic() - began - seconds


@contextmanager
def handling(number, handler):
    from cysignals.pysignals import changesignal

    with changesignal(number, handler):
        yield


@pytest.mark.parametrize("work", WORK)
def test_the_limit_holds_and_leaves_nothing_behind(work):
    assert 0 <= overrun(work) < 1
    assert signal.getitimer(signal.ITIMER_REAL) == (0, 0)
    assert remaining() == float("inf")
    assert len(Integer(2**64 + 1).factor()) == 2


def test_a_second_alarm_while_the_first_unwinds_does_not_escape():
    class Slow:
        # This runs in C while the work unwinds, for longer than the alarm takes to ring again.
        __del__ = partial(sum, repeat(1, 2 * 10**8))

    with pytest.raises(OutOfTime), hard_limit(0):
        print(Slow(), in_python())
    assert signal.getitimer(signal.ITIMER_REAL) == (0, 0)


def test_limits_nest():
    with hard_limit(60):
        assert overrun(in_python) < 1
        assert 50 < signal.getitimer(signal.ITIMER_REAL)[0] < 61
        with soft_limit(100):
            assert remaining() < 60

    def with_a_longer_limit():
        with hard_limit(60):
            in_c_library()

    assert overrun(with_a_longer_limit) < 1


@pytest.mark.parametrize("due, work", [(1.5, in_c_library), (1.5, in_python), (0.05, ticking)])
def test_the_alarm_of_the_caller_rings_on_time(due, work):
    rings = []
    with handling(signal.SIGALRM, lambda *_: rings.append(time.monotonic() - began)):
        began = time.monotonic()
        signal.setitimer(signal.ITIMER_REAL, due)
        assert overrun(work) < 1
        time.sleep(max(due + 0.2 - (time.monotonic() - began), 0))
    assert len(rings) == 1 and due - 0.01 < rings[0] < due + 1


def test_the_sage_alarm_of_the_caller_is_not_taken_for_the_limit():
    from cysignals.alarm import AlarmInterrupt, alarm

    alarm(0.2)
    with pytest.raises(AlarmInterrupt), hard_limit(60):
        in_c_library()


@pytest.mark.parametrize("work", [in_c_library, in_python])
@pytest.mark.parametrize("handler", [signal.default_int_handler, signal.SIG_IGN])
def test_the_limit_holds_whoever_handles_ctrl_c(handler, work):
    with handling(signal.SIGINT, handler):
        assert overrun(work) < 1
        assert signal.getsignal(signal.SIGINT) is handler


def test_the_handler_of_the_caller_gets_ctrl_c():
    calls = []
    with handling(signal.SIGINT, lambda *_: calls.append(1)):
        assert overrun(lambda: (os.kill(os.getpid(), signal.SIGINT), in_python())) < 1
    assert calls == [1]


def test_a_script_keeps_the_limit_and_obeys_ctrl_c(tmp_path):
    source = f"""
        import sys
        sys.path.insert(0, {os.path.dirname(__file__)!r})
        from test_deadline import *
        print(max(map(overrun, WORK)))
        for work in WORK[:3]:
            try:
                with hard_limit(60):
                    print("working")
                    work()
            except KeyboardInterrupt as interrupt:
                print(type(interrupt).__name__)
    """
    with start_script(tmp_path, source) as script:
        assert float(script.stdout.readline()) < 1
        for _ in range(3):
            assert script.stdout.readline() == "working\n"
            time.sleep(0.2)
            script.send_signal(signal.SIGINT)
            assert script.stdout.readline() == "KeyboardInterrupt\n"


@contextmanager
def jupyter(module, tmp_path):
    """Start a real kernel; yield its manager and a client."""
    from jupyter_client import KernelManager
    from jupyter_client.kernelspec import KernelSpec

    manager = KernelManager(connection_file=str(tmp_path / "kernel.json"))
    manager._kernel_spec = KernelSpec(
        argv=[sys.executable, "-m", module, "-f", "{connection_file}"]
    )
    manager.start_kernel(cwd=os.path.dirname(__file__), stderr=subprocess.DEVNULL)
    client = manager.blocking_client()
    try:
        client.start_channels()
        client.wait_for_ready(PATIENCE)
        yield manager, client
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


@pytest.mark.needs("jupyter_client", "ipykernel")
@pytest.mark.parametrize(
    "module",
    ["ipykernel", pytest.param("sage.repl.ipython_kernel", marks=pytest.mark.needs("sage.all"))],
)
def test_jupyter_keeps_the_limit_obeys_its_stop_button_and_typesets(module, tmp_path):
    with jupyter(module, tmp_path) as (manager, client):

        def run(code, interrupt=False):
            def on_output(message):
                if interrupt and message["msg_type"] == "stream":
                    time.sleep(0.2)
                    manager.interrupt_kernel()

            reply = client.execute_interactive(
                code, timeout=PATIENCE, output_hook=on_output, stop_on_error=False
            )
            return reply["content"].get("ename", reply["content"]["status"])

        assert run("from test_deadline import *") == "ok"
        assert run("assert max(map(overrun, WORK)) < 1") == "ok"
        for work in ("in_c_library", "in_python"):
            say = "print('working', flush=True); time.sleep(float(0.1))"  # lets the message out
            code = f"with hard_limit(60): {say}; {work}()"
            assert run(code, interrupt=True) == "KeyboardInterrupt"
        assert run("assert len(Integer(2**64 + 1).factor()) == 2") == "ok"

        shown = []
        code = "import sage_posicert as p, sage_posicert.runtime.progress as bar; bar.DELAY = 0\n"
        code += "p.prove_positivity(p.examples.straub())"
        client.execute_interactive(code, timeout=PATIENCE, output_hook=shown.append)
        (result,) = (m["content"]["data"] for m in shown if m["msg_type"] == "execute_result")
        assert result["text/latex"].startswith(r"$\text{Proved: }")
        assert any("of 60 s" in str(m["content"]) for m in shown)
