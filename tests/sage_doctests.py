"""
A pytest plugin that runs the ``sage:`` examples of docstrings and of .rst files.

Sage's own runner differs between versions (9.5 knows no ``# needs``), so this one joins Python's
doctest to Sage's preparser and display. An example starts with Sage's global names and those that
its module defines, in an empty directory. The tags are Sage's: ``# needs X``, ``# optional - X``,
``# random`` and ``# not tested``. A tag alone after the prompt holds up to the next blank line.
"""

import ast
import doctest
import re
import sys
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from tempfile import TemporaryDirectory

import pytest

from sage_posicert.runtime.features import is_present

NEEDS = re.compile(r"#\s*(?:needs|optional\s*-+)\s+([\w., ]+)")
DOTS = "<ELLIPSIS>"  # output that starts with "..." is not a continuation line


def pytest_collect_file(file_path, parent):
    if file_path.suffix == ".rst" or (
        file_path.suffix == ".py"
        and file_path.is_relative_to(parent.config.rootpath / "sage_posicert")
    ):
        return ExampleFile.from_parent(parent, path=file_path)
    return None


@cache
def sage_globals():
    """Return the names that the Sage prompt offers, in a full or a partial install."""
    import_module("sage_posicert.runtime.sagemath")
    parts = ["flint", "modules", "pari", "symbolics", "plot"]
    modules = ["sage.all"] if find_spec("sage.all") else [f"sage.all__sagemath_{p}" for p in parts]
    names = {"__name__": "__main__"}
    for module in filter(find_spec, modules):
        exec(f"from {module} import *", names)
    if is_present("sage.symbolic"):
        names["x"] = names["SR"].var("x")
    return names


def docstrings(node, name):
    """Yield the name, first line and text of each docstring under a node of a syntax tree."""
    text = ast.get_docstring(node, clean=False)
    if text:
        yield name, node.body[0].lineno - 1, text
    for child in node.body:
        if isinstance(child, ast.ClassDef | ast.FunctionDef):
            yield from docstrings(child, f"{name}.{child.name}")


def examples(text, missing):
    """Yield the examples that can run, preparsed; add the features of the others to ``missing``."""
    from sage.repl.preparse import preparse

    text = re.sub(r"(?m)^( *)\.\.\.(?!\.:)", rf"\1{DOTS}", text)
    text = re.sub(r"(?m)^( *)sage: #", r"\1sage: pass  ##", text)
    text = re.sub(r"(?m)^( *)sage:( |$)", r"\1>>> ", text)
    text = re.sub(r"(?m)^( *)\.\.\.\.:( |$)", r"\1... ", text)
    block_tags = ""
    for example in doctest.DocTestParser().parse(text):
        if isinstance(example, str):
            block_tags = "" if example else block_tags
            continue
        if example.source.startswith("pass  ##"):
            block_tags += example.source
        tags = block_tags + example.source
        needed = re.findall(r"[\w.]+", " ".join(NEEDS.findall(tags)))
        absent = {feature for feature in needed if not is_present(feature)}
        missing |= absent
        if absent or re.search(r"#\s*not tested", tags):
            continue
        example.source = preparse(example.source).rstrip("\n") + "\n"
        example.want = "...\n" if re.search(r"#\s*random", tags) else example.want
        example.want = example.want.replace(DOTS, "...")
        example.exc_msg = exception_message(example.want)
        yield example


def exception_message(want):
    match = re.match(r"Traceback \(most recent call last\):\n(?:\.\.\.\n)?(.*)", want, re.DOTALL)
    return match and match[1]


class ExampleFile(pytest.File):
    def collect(self):
        text, module = self.path.read_text(encoding="utf-8"), None
        found = [(self.path.stem, 0, text)]
        if self.path.suffix == ".py":
            parts = self.path.relative_to(self.config.rootpath).with_suffix("").parts
            module = ".".join(parts).removesuffix(".__init__")
            found = docstrings(ast.parse(text), self.path.stem)
        for name, line, text in found:
            if re.search(r"(?m)^ *sage: ", text):
                yield Examples.from_parent(self, name=name, line=line, text=text, home=module)


class Examples(pytest.Item):
    def __init__(self, *, line, text, home, **options):
        super().__init__(**options)
        self.line, self.text, self.home = line, text, home

    def runtest(self):
        names = dict(sage_globals())
        if self.home:
            for name, value in vars(import_module(self.home)).items():
                if callable(value) and getattr(value, "__module__", None) == self.home:
                    names[name] = value
        from sage.repl.rich_output import get_display_manager
        from sage.repl.rich_output.backend_doctest import BackendDoctest
        from sage.repl.user_globals import set_globals

        missing, report = set(), []
        runnable = list(examples(self.text, missing))
        test = doctest.DocTest(runnable, names, self.name, str(self.path), self.line, self.text)
        flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
        set_globals(test.globs)
        display = get_display_manager()
        previous = display.switch_backend(BackendDoctest())
        try:
            with TemporaryDirectory() as directory, pytest.MonkeyPatch.context() as patch:
                patch.chdir(directory)
                patch.setattr(sys, "__displayhook__", display.displayhook)  # the one doctest uses
                doctest.DocTestRunner(verbose=False, optionflags=flags).run(test, out=report.append)
        finally:
            display.switch_backend(previous)
        if report:
            pytest.fail("".join(report), pytrace=False)
        if missing:
            pytest.skip(f"some examples need {', '.join(sorted(missing))}; the others passed")

    def reportinfo(self):
        return self.path, self.line, self.name
