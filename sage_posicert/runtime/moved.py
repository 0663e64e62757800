"""Answering for modules that are gone, since pickles name the module of each class."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any


class _Redirection(MetaPathFinder, Loader):
    def __init__(self, packages: Sequence[str], target: str) -> None:
        self.prefixes, self.target = tuple(f"{name}." for name in packages), target

    def find_spec(self, name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        moved = f"{name}.".startswith(self.prefixes)
        return ModuleSpec(name, self, is_package=True) if moved else None

    def exec_module(self, module: ModuleType) -> None:
        vars(module).update(import_module(self.target).CLASSES)


def redirect(packages: Sequence[str], target: str) -> None:
    """Let these packages and their modules hold the dictionary ``CLASSES`` of ``target``."""
    sys.meta_path.insert(0, _Redirection(packages, target))
