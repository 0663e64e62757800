"""The optional parts: what shows that each is installed, and how to get it."""

from __future__ import annotations

from functools import cache
from importlib import import_module
from shutil import which

_PLOT = "pip install passagemath-plot passagemath-symbolics"

# A feature's name, which is also its doctest tag: a module that only it provides, and the cure.
_MODULES = {
    "sage.plot": ("sage.plot.plot", _PLOT),
    "sage.symbolic": ("sage.symbolic.ring", "pip install passagemath-symbolics"),
    "maxima": ("sage.interfaces.maxima_lib", "pip install passagemath-maxima"),
    "ore_algebra": ("ore_algebra", "see https://github.com/mkauers/ore_algebra"),
    "dask": ("distributed", "pip install distributed"),
}
_PROGRAMS = {"lean", "pdflatex", "pdftoppm"}


@cache
def is_present(feature: str) -> bool:
    """Say whether an optional part, or else the module of that name, can be used."""
    if feature in _PROGRAMS:
        return which(feature) is not None
    import_module(".sagemath", __package__)
    try:
        import_module(_MODULES[feature][0] if feature in _MODULES else feature)
    except ImportError:
        return False
    return True


def require(feature: str, purpose: str) -> None:
    """Raise an ``ImportError`` that names the cure, unless the optional part is installed."""
    if not is_present(feature):
        raise ImportError(f"{purpose} needs {feature}, which is missing: {_MODULES[feature][1]}")
