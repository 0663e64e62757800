"""
One file for each lemma, with the name that it has in the kernel. A file may define:

- ``FORGERIES``: pairs of the message of a check, and a record that only that check rejects;
- ``NEAR_MISSES``: by name, false certificates that meet all of one check but a detail;
- ``FALSE_BOUNDS``: the message of a check, a sequence, and a ``Growth`` that only it rejects;
- ``UNCLEAR``: pairs of a message, and a false claim on which a computation stops with it;
- ``documents()``: forged files that no record can be, for the checks of the checker alone.
"""

from importlib import import_module
from pkgutil import iter_modules

MODULES = [import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__)]
