"""The rules of the layout that ``lint-imports`` does not see."""

import ast
import re
from collections import Counter
from pathlib import Path

import sage_posicert
from sage_posicert.cli.bundle import one_file

ROOT = Path(sage_posicert.__file__).parent
TREES = {path.relative_to(ROOT): ast.parse(path.read_text()) for path in ROOT.rglob("*.py")}


def test_files_are_short():
    assert [str(p) for p in TREES if len((ROOT / p).read_text().splitlines()) > 450] == []


def test_our_imports_stand_at_the_top():
    late = [
        f"{path}:{node.lineno}"
        for path, tree in TREES.items()
        for node in ast.walk(tree)
        if isinstance(node, ast.ImportFrom) and node.level and node not in tree.body
        if path.parts[0] != "cli"
    ]
    assert len(late) <= 5, late


def test_private_attributes_stay_private():
    reaches = [
        f"{path}:{node.lineno}"
        for path, tree in TREES.items()
        for node in ast.walk(tree)
        if isinstance(node, ast.Attribute) and node.attr[0] == "_" and node.attr[:2] != "__"
        if getattr(node.value, "id", None) not in ("self", "cls")
    ]
    assert len(reaches) <= 60, reaches


def test_a_lemma_has_one_name_everywhere():
    def names(folder):
        return {path.stem for path in folder.glob("[a-z]*.py")}

    lemmas = names(ROOT / "kernel/lemmas")
    assert lemmas == names(ROOT / "checker/lemmas") == names(ROOT / "render/lemmas")
    assert lemmas <= names(Path(__file__).with_name("lemmas"))


def test_no_two_modules_of_the_checker_define_one_name():
    names = Counter()
    for node in ast.parse(one_file()).body:
        if isinstance(node, (ast.Import, ast.ImportFrom)):
            names.update(alias.asname or alias.name for alias in node.names)
        elif isinstance(node, (ast.Assign, ast.AnnAssign)):
            stored = (x for x in ast.walk(node) if isinstance(getattr(x, "ctx", None), ast.Store))
            names.update(x.id for x in stored if isinstance(x, ast.Name))
        elif hasattr(node, "name"):
            names[node.name] += 1
    assert [name for name, count in names.items() if count > 1] == []


def test_the_manual_names_every_trusted_file_with_its_size():
    manual = (Path(__file__).parents[1] / "doc/mathematics.rst").read_text()
    named = set()
    for names, size in re.findall(r"^     - (``[^-]*)- ([\d,]+)$", manual, re.MULTILINE):
        patterns = re.findall("``(.*?)``", names)
        paths = [path for name in patterns for path in (ROOT / "kernel").glob(f"{name}.py")]
        lines = sum(len(path.read_text().splitlines()) for path in paths)
        assert abs(int(size.replace(",", "")) - lines) <= max(lines / 10, 50), (names, lines)
        named.update(paths)
    assert [p for p in (ROOT / "kernel").rglob("[a-z]*.py") if p not in named] == []
