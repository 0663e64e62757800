"""Running Python in a subprocess, and watching what becomes of processes."""

import subprocess
import sys
import time
from textwrap import dedent

PATIENCE = 120  # seconds; only a failing test waits this long


def start_script(tmp_path, source, **options):
    script = tmp_path / "script.py"
    script.write_text(dedent(source))
    command = [sys.executable, "-u", str(script)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=tmp_path, **options)


def run_script(tmp_path, source):
    with start_script(tmp_path, source) as process:
        try:
            output, _ = process.communicate(timeout=PATIENCE)
        finally:
            process.kill()
    assert process.returncode == 0
    return output


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True)
    return state.stdout.strip()[:1] not in ("", "Z")


def wait_until(condition):
    end = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < end, "waited in vain"
        time.sleep(0.02)
