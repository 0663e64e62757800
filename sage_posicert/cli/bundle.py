"""The checker's package as one file that runs alone."""

from __future__ import annotations

import ast
from pathlib import Path

_ROOT = Path(__file__).resolve().parents[1] / "checker"


def _sources(path: Path, found: dict[Path, str], imports: set[str]) -> None:
    """Add a module's text to ``found``, after that of the modules that it imports."""
    if path in found:
        return
    text = path.read_text(encoding="utf-8")
    lines = text.split("\n")
    for node in reversed(ast.parse(text).body):
        if isinstance(node, ast.ImportFrom) and node.level:
            home = path.parents[node.level - 1].joinpath(*str(node.module).split("."))
            _sources(home.with_suffix(".py"), found, imports)
        elif isinstance(node, (ast.Import, ast.ImportFrom)):
            prefix = f"from {node.module} " if isinstance(node, ast.ImportFrom) else ""
            imports.update(f"{prefix}import {ast.unparse(name)}" for name in node.names)
        else:
            continue
        del lines[node.lineno - 1 : node.end_lineno]
    found[path] = "\n".join(lines).strip()


def one_file() -> str:
    """Return the modules one after the other. No two of them define the same name."""
    found: dict[Path, str] = {}
    imports: set[str] = set()
    for path in (*sorted(_ROOT.glob("lemmas/[a-z]*.py")), _ROOT / "command.py"):
        _sources(path, found, imports)
    usage = ast.get_docstring(ast.parse(found[_ROOT / "command.py"]))
    future = "from __future__ import annotations"
    head = ["#!/usr/bin/env python3", f'"""\n{usage}\n"""', future, *sorted(imports - {future})]
    parts = [f"# {path.relative_to(_ROOT).as_posix()}\n\n{text}" for path, text in found.items()]
    ending = 'if __name__ == "__main__":\n    sys.exit(main(sys.argv[1:]))\n'
    return "\n\n\n".join(["\n".join(head), *parts, ending])
