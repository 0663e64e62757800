"""Start Sage's Jupyter kernel, and supply the global names that a partial install lacks."""

import runpy
import sys
from importlib.util import find_spec
from types import ModuleType

if find_spec("sage.all_cmdline") is None:
    names = sys.modules["sage.all_cmdline"] = ModuleType("sage.all_cmdline")
    for part in ("repl", "flint", "modules", "pari", "symbolics", "plot"):
        exec(f"from sage.all__sagemath_{part} import *", vars(names))

runpy.run_module("sage.repl.ipython_kernel", run_name="__main__")
