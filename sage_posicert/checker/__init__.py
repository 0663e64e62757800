"""
The second verifier. It uses the standard library alone, and shares no code with the kernel.

``posicert checker`` prints these modules as one file, so no two of them may define the same name.
"""

from importlib import import_module
from pkgutil import iter_modules

from .checks import Rejected
from .command import main, verify

for _module in iter_modules(import_module(".lemmas", __name__).__path__):
    import_module(f".lemmas.{_module.name}", __name__)

__all__ = ["Rejected", "main", "verify"]
