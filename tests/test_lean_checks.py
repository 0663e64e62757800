"""Real Lean accepts a proof of each kind, and rejects it for a changed theorem."""

import os
import re
import subprocess
from shutil import which

import pytest
from lean_cases import CASES, exported

LEAN = os.environ.get("POSICERT_LEAN") or which("lean")
AXIOMS = {"propext", "Classical.choice", "Quot.sound"}

pytestmark = pytest.mark.skipif(not LEAN, reason="needs lean, on the PATH or in POSICERT_LEAN")


def run(text):
    return subprocess.run(
        [LEAN, "--threads=1", "--stdin"],
        input=text + "\n#print axioms claim\n",
        capture_output=True,
        encoding="utf-8",
        timeout=600,
    )


@pytest.mark.parametrize("name", CASES)
def test_lean_accepts_the_proof_with_the_usual_axioms(name):
    done = run(exported(name))
    assert done.returncode == 0, done.stdout + done.stderr
    used = re.fullmatch(r"'claim' depends on axioms: \[(.*)\]\s*", done.stdout, re.DOTALL)
    assert used and set(re.split(r",\s*", used[1])) <= AXIOMS, done.stdout


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("linear cone", {"u 1 = 12": "u 1 = 3"}),
        ("linear cone", {"u 1 = 12": "u 1 = 3", "[1, 12]": "[1, 3]"}),
        ("linear cone", {"+186) * u": "+185) * u"}),
        ("zero tail", {"→ 0 ≤ u n := by": "→ 0 < u n := by"}),
        ("decreasing", {"u (n+1) ≤ u n := by": "u n ≤ u (n+1) := by"}),
        ("real parameter", {"u 0 = 1/2": "u 0 = -1/2"}),
    ],
    ids=[
        "initial value",
        "initial value and data",
        "recurrence",
        "strictness",
        "direction",
        "parameter",
    ],
)
def test_lean_rejects_a_changed_theorem(name, changes):
    text = exported(name)
    for old, new in changes.items():
        assert old in text
        text = text.replace(old, new)
    done = run(text)
    assert done.returncode == 1 and "error" in done.stdout and "sorryAx" in done.stdout
