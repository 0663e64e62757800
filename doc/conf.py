"""Sphinx settings. The notebooks are run while the manual is built."""

import json
import os
import shutil
import sys
from pathlib import Path

import sage_posicert

project = "sage-posicert"
author = "the sage-posicert developers"
copyright = author
release = sage_posicert.__version__

extensions = ["sphinx.ext.autodoc", "myst_nb"]
exclude_patterns = ["_build"]
default_role = "math"
highlight_language = "none"
autodoc_typehints = "none"
autodoc_member_order = "bysource"
myst_enable_extensions = ["dollarmath"]
html_theme = "furo"
html_title = project
nb_execution_mode = "force"
nb_execution_timeout = 300
nb_execution_raise_on_error = True
nb_execution_in_temp = True
nb_merge_streams = True
nb_output_stderr = "remove"

# Sphinx reads only below doc/, and the kernel must be that of the Sage that runs Sphinx.
HERE = Path(__file__).resolve().parent
shutil.copytree(HERE.parent / "notebooks", HERE / "notebooks", dirs_exist_ok=True)
kernel = HERE / "_build/jupyter/kernels/sagemath"
kernel.mkdir(parents=True, exist_ok=True)
command = [sys.executable, str(HERE / "kernel.py"), "-f", "{connection_file}"]
specification = {"argv": command, "display_name": "SageMath", "language": "sage"}
(kernel / "kernel.json").write_text(json.dumps(specification))
os.environ["JUPYTER_PATH"] = str(kernel.parents[1])


def setup(app):
    """Load MathJax on every page: Sphinx overlooks the formulas in the outputs of cells."""
    app.set_html_assets_policy("always")
