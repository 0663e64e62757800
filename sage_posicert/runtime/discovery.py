"""Loading a folder in which each file registers itself."""

from __future__ import annotations

from importlib import import_module
from pkgutil import iter_modules


def import_all(package: str) -> None:
    """Import every module of a package, so that a new file needs no entry in a list."""
    for module in iter_modules(import_module(package).__path__):
        import_module(f"{package}.{module.name}")
