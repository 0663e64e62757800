import os
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from processes import is_running, run_script, start_script, wait_until

from sage_posicert.runtime import workers
from sage_posicert.runtime.sagemath import QQ


def test_a_worker_is_used_again_after_results_and_exceptions():
    pid = workers.call(os.getpid)
    assert pid != os.getpid()
    assert workers.call(pow, (QQ(2) / 3, 3), 60) == QQ(8) / 27
    with pytest.raises(ValueError, match="invalid literal"):
        workers.call(int, ("x",), 60)
    with pytest.raises(TypeError, match="pickle"):
        workers.call(threading.Lock)
    assert len(workers.call(bytes, (10**7,))) == 10**7
    assert workers.call(os.getpid) == pid


def test_a_hung_worker_is_killed_on_time_from_a_thread():
    pid = workers.call(os.getpid)
    began = time.monotonic()
    with ThreadPoolExecutor() as threads, pytest.raises(TimeoutError):
        threads.submit(workers.call, pow, (3, 10**10), 0.5).result()
    assert time.monotonic() - began < 1.5
    assert not is_running(pid)


def test_a_dead_worker_is_reported_if_busy_and_replaced_if_idle():
    with pytest.raises(ChildProcessError, match="died of signal 9"):
        workers.call(os.kill, (workers.call(os.getpid), signal.SIGKILL))
    pid = workers.call(os.getpid)
    os.kill(pid, signal.SIGKILL)
    wait_until(lambda: not is_running(pid))
    time.sleep(0.1)
    assert workers.call(abs, (-3,)) == 3


def test_calls_shorter_than_the_start_of_sage_succeed_in_the_end():
    pool = workers.Pool()

    def answers():
        try:
            return pool.call(abs, (-1,), 0.25) == 1
        except TimeoutError:
            return False

    wait_until(answers)
    pool.close()
    with pytest.raises(ChildProcessError, match="stopped"):
        pool.call(abs, (-1,))


def test_a_script_needs_no_main_guard_and_a_fork_gets_its_own_worker(tmp_path):
    source = """
        import os, sys
        from sage_posicert.runtime import workers
        print("started")
        first = workers.call(os.getpid)
        if os.fork() == 0:
            print(workers.call(os.getpid) != first)
            sys.exit()
        os.wait()
        print(workers.call(os.getpid) == first, "sage.rings" in sys.modules)
    """
    assert run_script(tmp_path, source).split() == ["started", "True", "True", "False"]


def test_a_busy_worker_does_not_outlive_a_killed_caller(tmp_path):
    source = """
        import os
        from sage_posicert.runtime import workers
        print(workers.call(os.getpid), workers.call(os.getppid))
        workers.call(pow, (3, 10**10))
    """
    with start_script(tmp_path, source) as caller:
        pids = caller.stdout.readline().split()
        time.sleep(0.3)
        assert len(pids) == 2 and all(map(is_running, pids))
        caller.kill()
    wait_until(lambda: not any(map(is_running, pids)))
