r"""
Positivity proofs for sequences given by linear recurrences.

EXAMPLES::

    sage: from sage_posicert import examples, prove_positivity
    sage: prove_positivity(examples.apery()).verify()
    True
"""

from __future__ import annotations

from importlib import import_module
from importlib.util import find_spec
from typing import Any

from .runtime import GET_SAGE, moved

__version__ = "0.1.0"

if find_spec("sage") is None:
    raise ImportError(GET_SAGE)

moved.redirect([f"{__name__}.sequences", f"{__name__}.certificates"], f"{__name__}.api.former")

# Names load on first use, so that the command line can answer without starting Sage.
_HOMES = {
    "PFiniteSequence": "api.pfinite",
    "VectorSequence": "api.vector",
    "PositivityCertificate": "api.results",
    "ConeCertificate": "api.results",
    "Counterexample": "api.results",
    "Undecided": "api.results",
    "prove_that": "api.statements",
    "prove_positivity": "api.prove",
    "prove_inequality": "api.prove",
    "prove_increasing": "api.prove",
    "prove_decreasing": "api.prove",
    "prove_convex": "api.prove",
    "prove_log_convex": "api.prove",
    "prove_log_concave": "api.prove",
    "prove_nonzero": "api.prove",
    "prove_many": "api.many",
}
__all__ = [*_HOMES, "examples"]


def __getattr__(name: str) -> Any:
    if name == "examples":
        return import_module(".examples", __name__)
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module("." + _HOMES[name], __name__), name)


def __dir__() -> list[str]:
    return __all__
