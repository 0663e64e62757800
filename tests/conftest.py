"""Start Sage before the tests import from it, and skip those marked ``needs("sage.plot")``."""

import os
from pathlib import Path

import pytest

import sage_posicert.runtime.sagemath  # noqa: F401
from sage_posicert.runtime.features import is_present

# Subprocesses import the checkout too, whatever their working directory.
os.environ["PYTHONPATH"] = os.pathsep.join(
    filter(None, [str(Path(__file__).parents[1]), os.environ.get("PYTHONPATH")])
)


def pytest_configure(config):
    config.addinivalue_line("markers", "needs(*features): skip unless these are installed")


def pytest_runtest_setup(item):
    for marker in item.iter_markers("needs"):
        for feature in marker.args:
            if not is_present(feature):
                pytest.skip(f"needs {feature}")
