"""Start Sage's Jupyter kernel. It needs ``sage.all``, which a partial install is given here."""

import runpy
import sys
from importlib.util import find_spec
from types import ModuleType

if find_spec("sage.all") is None:
    import sage

    sage.all = ModuleType("sage.all")
    for part in ("repl", "flint", "modules", "pari", "symbolics", "plot"):
        exec(f"from sage.all__sagemath_{part} import *", vars(sage.all))
    sys.modules["sage.all"] = sage.all
    sage.all.__spec__ = find_spec("sage.all__sagemath_repl")

runpy.run_module("sage.repl.ipython_kernel", run_name="__main__")
