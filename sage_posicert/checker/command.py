"""
Check a certificate of sage-posicert (format "posicert", versions 1 and 2).

    python3 checker.py certificate.json

It prints the claim, and exits with 0 if the certificate proves it, 1 if not, 2 if the file is
malformed, and 5 if the proof rests on a hypothesis on growth. It needs Python 3.9 and nothing else,
and computes with integers alone. Each function in the parts named lemmas/ tests the hypotheses of
one lemma, which its docstring states.

Copyright the sage-posicert developers. Licence: GPL-2.0-or-later.
"""

from __future__ import annotations

import json
import os
import sys

from .checks import Json, Rejected
from .claims import verify_claim
from .printing import describe
from .reading import integer, read_field
from .statements import verify_statement

MAX_BYTES = 2**28
FIRST_TYPES = (
    "scalar vector zero-tail same-signs polyhedral-cone quadratic-cone homogeneous shorter "
    "rescaled residues coordinates difference weighted-sum decay"
).split()


def check_first_version(data: Json) -> None:
    """Refuse the keys and the lemmas that came with version 2."""
    if isinstance(data, dict):
        if later := data.keys() & {"statement", "origin", "growth"}:
            raise ValueError(f'version 1 of the format has no key "{min(later)}"')
        if "type" in data and data["type"] not in FIRST_TYPES:
            raise ValueError("version 1 of the format has no such type")
        data = list(data.values())
    for part in data if isinstance(data, list) else ():
        check_first_version(part)


def verify(document: Json) -> None:
    """Raise Rejected unless the document proves its claim."""
    if document["format"] != "posicert" or integer(document["version"]) not in (1, 2):
        raise ValueError("this is not a certificate in version 1 or 2 of the format")
    if document["version"] == 1:
        check_first_version(document)
    read_field(document["field"], document["version"])
    (verify_statement if "statement" in document else verify_claim)(document)


class Entries(dict[str, Json]):
    """A JSON object. The key that was read last tells where a file is malformed."""

    last = ""

    def __init__(self, pairs: list[tuple[str, Json]]) -> None:
        for key, value in pairs:
            if key in self:
                raise ValueError(f"the key {json.dumps(key[:40])} is repeated")
            self[key] = value

    def __getitem__(self, key: str) -> Json:
        if key not in self:
            Entries.last = ""
            raise ValueError(f'an object lacks the key "{key}"')
        Entries.last = key
        return super().__getitem__(key)


def load_document(path: str) -> Json:
    Entries.last = ""
    with open(path, "rb") as file:
        if os.path.getsize(path) > MAX_BYTES or len(data := file.read(MAX_BYTES + 1)) > MAX_BYTES:
            raise ValueError(f"the file is larger than {MAX_BYTES >> 20} MiB")
    # An integer cut to 50 digits is still beyond every limit, and is quick to read.
    document = json.loads(data, object_pairs_hook=Entries, parse_int=lambda x: int(x[:50]))
    if not isinstance(document, dict) or document.get("format") != "posicert":
        raise ValueError('this is not a certificate, for it lacks "format": "posicert"')
    return document


def complaint(error: Exception) -> str:
    if isinstance(error, OSError):
        return str(error.strerror)
    if isinstance(error, (RecursionError, MemoryError)):
        return "it is nested too deeply, or too large"
    if isinstance(error, (json.JSONDecodeError, UnicodeError)):
        return f"it is not JSON, or is cut short ({error})"
    problem = (
        str(error) if type(error) is ValueError else "a value is unknown or has the wrong form"
    )
    return f'at or after the key "{Entries.last}": {problem}' if Entries.last else problem


def plain_text(text: str) -> str:
    return "".join(c if " " <= c <= "~" else ascii(c)[1:-1] for c in text[:300])


def main(arguments: list[str]) -> int:
    if len(arguments) != 1 or arguments[0] in ("-h", "--help"):
        print(__doc__)
        return 2
    getattr(sys, "set_int_max_str_digits", int)(0)
    try:
        document = load_document(arguments[0])
        if document["version"] in (1, 2):
            print("\n".join(describe(document)), flush=True)
        verify(document)
    except Rejected as error:
        print(f"REJECTED: the certificate does not show that {plain_text(str(error))}")
        return 1
    except Exception as error:  # Python's own exit code would read as "rejected"
        print(f"cannot read the certificate: {plain_text(complaint(error))}", file=sys.stderr)
        return 2
    if any("growth" in u for u in document.get("statement", document.get("claim"))["sequences"]):
        print("CONDITIONAL: the claim follows from the hypothesis on growth, which is not proved")
        return 5
    print("VERIFIED")
    return 0
