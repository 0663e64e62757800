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

__version__ = "0.1.0"

_GET_SAGE = (
    "sage_posicert needs SageMath. Run it in Sage (sage -pip install . ; sage), or, where "
    "there is no Sage, install it with passagemath: pip install '.[passagemath]'"
)
if find_spec("sage") is None:
    raise ImportError(_GET_SAGE)

# Names load on first use, so that the command line can answer without starting Sage.
_HOMES = {
    "PFiniteSequence": "sequences.pfinite",
    "VectorSequence": "sequences.vector",
    "PositivityCertificate": "certificates.results",
    "ConeCertificate": "certificates.results",
    "Counterexample": "certificates.results",
    "Undecided": "certificates.results",
    "prove_positivity": "prove",
    "prove_inequality": "prove",
    "prove_increasing": "prove",
    "prove_decreasing": "prove",
    "prove_convex": "prove",
    "prove_log_convex": "prove",
    "prove_log_concave": "prove",
    "prove_nonzero": "prove",
    "prove_many": "many",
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
