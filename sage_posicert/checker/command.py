"""
Check a certificate of sage-posicert (format "posicert", versions 1 and 2).

    python3 checker.py certificate.json

It prints the claim, and exits with 0 if the certificate proves it, 1 if not, and 2 if the file is
malformed. It needs Python 3.9 and nothing else, and computes with integers alone. Each function in
the parts named lemmas/ tests the hypotheses of one lemma, which its docstring states.

Copyright the sage-posicert developers. Licence: GPL-2.0-or-later.
"""

from __future__ import annotations

import json
import sys

from .checks import Json, Rejected
from .claims import verify_claim
from .printing import describe
from .reading import integer, read_field
from .statements import verify_statement


def verify(document: Json) -> None:
    """Raise Rejected unless the document proves its claim."""
    if document["format"] != "posicert" or integer(document["version"]) not in (1, 2):
        raise ValueError("this is not a certificate in version 1 or 2 of the format")
    read_field(document["field"])
    (verify_statement if "statement" in document else verify_claim)(document)


def unique(pairs: list[tuple[str, Json]]) -> Json:
    if len(dict(pairs)) < len(pairs):
        raise ValueError("a key is repeated")
    return dict(pairs)


def main(arguments: list[str]) -> int:
    if len(arguments) != 1 or arguments[0] in ("-h", "--help"):
        print(__doc__)
        return 2
    getattr(sys, "set_int_max_str_digits", int)(0)
    try:
        with open(arguments[0], "rb") as file:
            document = json.loads(file.read(2**28), object_pairs_hook=unique)
        if document["version"] in (1, 2):
            print("\n".join(describe(document)), flush=True)
        verify(document)
    except Rejected as error:
        print(f"REJECTED: the certificate does not show that {error}")
        return 1
    except (OSError, LookupError, TypeError, ValueError, ArithmeticError, RecursionError) as error:
        print(f"cannot read the certificate: {type(error).__name__}: {error}", file=sys.stderr)
        return 2
    print("VERIFIED")
    return 0
