"""
The certificate file: its limits, and the test that a document has the shape of its records.

A document is held against this before any arithmetic is done on it. The checker reads the same
format with code of its own, and ``doc/format.rst`` describes it.
"""

from __future__ import annotations

import json
import re
from functools import cache
from typing import Any, NamedTuple, NoReturn

from ...runtime.discovery import import_all
from .. import lemmas
from ..formulas import SIGNATURES
from ..records import (
    MAX_DEGREE,
    MAX_INDEX,
    MAX_ORDER,
    Added,
    Many,
    Nullable,
    Record,
    Square,
    kinds_of,
)
from ..results import Certificate
from ..statements import Theorem

FORMAT, VERSION = "posicert", 2

MAX_DEPTH = 32  # of records of one family inside each other, such as the nodes of a proof
MAX_NESTING = 120  # of a formula
MAX_FIELD_DEGREE = 128
MAX_DIGITS = 10**6
MAX_NAME = 200

_FIELD = {
    "polynomial": Many("rational", MAX_FIELD_DEGREE + 1, 3),
    "interval": Many("rational", 2, 2),
}
_HEADER = {"format": {FORMAT}, "version": range(1, VERSION + 1), "field": Nullable(_FIELD)}
_ARGUMENTS = {"x": "number", "s": "name", "f": "formula"}
_NAME = re.compile(r"[A-Za-z][A-Za-z0-9]*")
_RATIONAL = re.compile(r"-?[0-9]+(/[1-9][0-9]*)?")


@cache
def kinds(family: type[Record]) -> dict[str, type[Record]]:
    """Return by their tags the records of a family, with those of every lemma."""
    import_all(lemmas.__name__)
    return kinds_of(family)


def body_of(document: dict[str, Any]) -> type[Record]:
    """Return the class of what a document holds."""
    return Theorem if "statement" in document else Certificate


def argument_shapes(op: str, count: int) -> list[str]:
    """Return the shapes of the arguments of an operation, for about ``count`` of them."""
    fixed, more, _ = SIGNATURES[op].partition("*")
    return [_ARGUMENTS[letter] for letter in (fixed.ljust(count, "f") if more else fixed)]


class _Place(NamedTuple):
    """Where a value stands, and the limits in force there."""

    path: str = ""
    inside: tuple[Any, ...] = ()
    stride: int = 1
    field_degree: int = 1
    version: int = VERSION

    def at(self, key: str | int) -> _Place:
        step = f"[{key}]" if isinstance(key, int) else f".{key}" if self.path else key
        return _Place(self.path + step, *self[1:])

    def refuse(self, problem: str) -> NoReturn:
        raise ValueError(f"invalid certificate: {self.path or 'the file'} {problem}")

    def expect(self, condition: Any, wanted: str, value: Any) -> None:
        if not condition:
            kinds: dict[type, str] = {list: "a list", dict: "an object"}
            found = kinds.get(type(value)) or _brief(value)
            self.refuse(f"must be {wanted}, not {found}")


def _brief(value: Any) -> str:
    text = json.dumps(value)
    return text if len(text) <= 40 else text[:37] + "..."


def validate(document: Any) -> None:
    """Raise a ``ValueError`` that names the place, unless ``document`` has the right shape."""
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise ValueError(
            f'this is not a certificate, for it lacks "format": "{FORMAT}"; give a file that '
            "to_json() wrote"
        )
    version = document.get("version")
    if type(version) is int and VERSION < version < 1000:
        raise ValueError(
            f"the certificate is in version {version} of the format, and this release reads "
            f"version {VERSION}: upgrade sage_posicert"
        )
    field = document.get("field")
    _validate(field, Nullable(_FIELD), _Place("field"))
    _validate(version, _HEADER["version"], _Place("version"))
    body = body_of(document)
    place = _Place(field_degree=len(field["polynomial"]) - 1 if field else 1)
    _validate_record(document, body, place._replace(version=document["version"]), _HEADER)


def _validate(value: Any, shape: Any, place: _Place) -> None:
    if isinstance(shape, str):
        _validate_named(value, shape, place)
    elif isinstance(shape, type):
        _validate_record(value, shape, place, {})
    elif isinstance(shape, Added):
        _validate(value, shape.item, place)
    elif isinstance(shape, Nullable):
        if value is not None:
            _validate(value, shape.item, place)
    elif isinstance(shape, Square):
        size = len(value) if isinstance(value, list) else 0
        _validate(value, Many(Many(shape.item, size, size), MAX_ORDER, 1), place)
    elif isinstance(shape, Many):
        place.expect(isinstance(value, list), "a list", value)
        if not shape.least <= len(value) <= shape.most:
            wanted = shape.most if shape.least == shape.most else f"{shape.least} to {shape.most}"
            place.refuse(f"must have {wanted} entries, not {len(value)}")
        for i, item in enumerate(value):
            _validate(item, shape.item, place.at(i))
    elif isinstance(shape, range):
        wanted = f"an integer from {shape[0]} to {shape[-1]}"
        place.expect(type(value) is int and value in shape, wanted, value)
    elif isinstance(shape, set):
        wanted = " or ".join(f'"{name}"' for name in sorted(shape))
        place.expect(isinstance(value, str) and value in shape, wanted, value)
    else:
        place.expect(isinstance(value, dict), "an object", value)
        shape = {
            key: inner
            for key, inner in shape.items()
            if not isinstance(inner, Added) or (key in value and place.version > 1)
        }
        for key in sorted(value.keys() ^ shape.keys(), key=shape.__contains__):
            place.refuse(f"{'lacks the' if key in shape else 'has the unknown'} key {_brief(key)}")
        if isinstance(value.get("classes"), list):
            place = place._replace(stride=place.stride * len(value["classes"]))
        for key, inner in shape.items():
            _validate(value[key], inner, place.at(key))


def _validate_record(value: Any, family: Any, place: _Place, keys: dict[str, Any]) -> None:
    if place.inside.count(family) >= MAX_DEPTH:
        _Place(f"the {family.__name__.lower()}").refuse(f"is nested more than {MAX_DEPTH} deep")
    kind, place = family, place._replace(inside=(*place.inside, family))
    place.expect(isinstance(value, dict), "an object", value)
    if tags := kinds(family):
        _validate(value.get("type"), set(tags), place.at("type"))
        kind, keys = tags[value["type"]], {"type": set(tags)}
    if kind.since > place.version:
        place.refuse(f"needs version {kind.since} of the format")
    _validate(value, keys | kind.shape, place)


def _validate_formula(value: Any, place: _Place) -> None:
    if place.inside.count("formula") >= MAX_NESTING:
        _Place("a formula").refuse(f"is nested more than {MAX_NESTING} deep")
    place.expect(isinstance(value, list) and value, "an operation with its arguments", value)
    _validate(value[0], set(SIGNATURES), place.at(0))
    shapes = argument_shapes(value[0], len(value) - 1)
    if len(shapes) != len(value) - 1:
        place.refuse(f"must have {len(shapes) + 1} entries, not {len(value)}")
    place = place._replace(inside=(*place.inside, "formula"))
    for i, shape in enumerate(shapes, 1):
        _validate(value[i], shape, place.at(i))


def _validate_named(value: Any, shape: str, place: _Place) -> None:
    if shape == "number" and isinstance(value, list) and place.field_degree > 1:
        _validate(value, Many("rational", place.field_degree, place.field_degree), place)
    elif shape in ("number", "rational"):
        exact = isinstance(value, str) and _RATIONAL.fullmatch(value)
        place.expect(exact, 'an exact number in quotes, such as "-3/2"', value)
        place.expect(len(value) <= MAX_DIGITS, f"at most {MAX_DIGITS} characters long", value)
    elif shape == "polynomial":
        _validate(value, Many("number", MAX_DEGREE + 1), place)
    elif shape == "index":
        bound = MAX_INDEX // place.stride
        _validate(value, range(-bound, bound + 1), place)
    elif shape == "boolean":
        place.expect(isinstance(value, bool), "true or false", value)
    elif shape == "name":
        plain = isinstance(value, str) and _NAME.fullmatch(value) and len(value) <= MAX_NAME
        place.expect(plain, f"a name of at most {MAX_NAME} letters and digits", value)
    else:
        _validate_formula(value, place)
