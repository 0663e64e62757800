"""
Version 1 of the certificate file: its shape and its limits.

A document is held against this before any arithmetic is done on it. ``checker.py`` reads the same
format with code of its own, and ``doc/format.rst`` describes it.
"""

from __future__ import annotations

import json
import re
from typing import Any, NamedTuple, NoReturn

from .claims import KINDS
from .decay import Decay
from .orthant import SameSigns, ZeroTail
from .polyhedral import PolyhedralCone
from .quadratic import QuadraticCone
from .reductions import (
    Coordinates,
    Difference,
    Homogeneous,
    Rescaled,
    Residues,
    Shorter,
    WeightedSum,
)

FORMAT, VERSION = "posicert", 1

MAX_SIZE = 2**28  # of a file
MAX_INDEX = 10**7  # in absolute value; below a split into p classes, a p-th of that
MAX_DEPTH = 32  # of the proof tree
MAX_ORDER = 1000
MAX_DEGREE = 2000
MAX_FIELD_DEGREE = 128
MAX_PARTS = 10**4
MAX_DIGITS = 10**6
MAX_NAME = 200


class Many(NamedTuple):
    """A list whose length lies between two bounds."""

    item: Any
    most: int
    least: int = 0


class Square(NamedTuple):
    """A square matrix, as a list of rows."""

    item: Any


class Nullable(NamedTuple):
    """A value or ``null``."""

    item: Any


# Other shapes: a dictionary is an object with just those keys, a range an integer, a set one of
# those strings, and a string names a shape that has a rule of its own.
FRACTION = Many("polynomial", 2, 2)
PART = {"w": "scalar", "proof": "proof"}
PARTS = Many(PART, MAX_PARTS)
_LABELS = {"name": "name", "variable": "name", "guessed": "boolean"}
_VALUES = {"start": "index", "values": Many("number", MAX_INDEX)}

SEQUENCES: dict[str, dict[str, Any]] = {
    "scalar": {
        **_LABELS,
        "coefficients": Many("polynomial", MAX_ORDER + 1, 1),
        "rhs": "polynomial",
        "valid_from": "index",
        **_VALUES,
    },
    "vector": {**_LABELS, "matrix": Square("polynomial"), "denominator": "polynomial", **_VALUES},
}

# The keys of a node are the fields of its class.
NODES: dict[str, tuple[type, dict[str, Any]]] = {
    "zero-tail": (ZeroTail, {"N": "index"}),
    "same-signs": (SameSigns, {"N": "index"}),
    "polyhedral-cone": (
        PolyhedralCone,
        {
            "N": "index",
            "m": range(1, 1001),
            "T": Square("number"),
            "r": Nullable("number"),
            "v": Nullable(Many("number", MAX_ORDER)),
        },
    ),
    "quadratic-cone": (
        QuadraticCone,
        {
            "N": "index",
            "q": range(1, 13),
            "terms": range(1, 101),
            "Q": Many(Many("polynomial", MAX_ORDER), MAX_ORDER),
            "tau": FRACTION,
            "sigmas": Many(FRACTION, MAX_ORDER),
            "W": Nullable(Square("polynomial")),
        },
    ),
    "homogeneous": (Homogeneous, PART),
    "shorter": (Shorter, PART),
    "rescaled": (Rescaled, {"a": "polynomial", "b": "polynomial", **PART}),
    "residues": (Residues, {"classes": PARTS}),
    "coordinates": (Coordinates, {"coordinates": PARTS}),
    "difference": (Difference, {"N": "index", "a": "polynomial", "b": "polynomial", **PART}),
    "decay": (
        Decay,
        {
            "N": "index",
            "root": "number",
            "p": "polynomial",
            "mu": "number",
            "P": Many("polynomial", 33, 2),
            "K": range(1, 10**4 + 1),
            "differences": PARTS,
        },
    ),
    "weighted-sum": (
        WeightedSum,
        {"N": "index", "weights": Many("polynomial", MAX_PARTS), "summands": PARTS},
    ),
}

CLAIM = {
    "kind": set(KINDS),
    "strict": "boolean",
    "start": "index",
    "eventually": "boolean",
    "sequences": Many("sequence", 2, 1),
}
BODY = {"claim": CLAIM, "derived": Nullable("scalar"), "proof": "proof"}
_FIELD = {
    "polynomial": Many("rational", MAX_FIELD_DEGREE + 1, 3),
    "interval": Many("rational", 2, 2),
}
_DOCUMENT = {
    "format": {FORMAT},
    "version": range(1, VERSION + 1),
    "field": Nullable(_FIELD),
    **BODY,
}
_TYPES = {
    "scalar": {"scalar": SEQUENCES["scalar"]},
    "sequence": SEQUENCES,
    "proof": {name: shape for name, (_, shape) in NODES.items()},
}
_NAME = re.compile(r"[A-Za-z][A-Za-z0-9]*")
_RATIONAL = re.compile(r"-?[0-9]+(/[1-9][0-9]*)?")


class _Place(NamedTuple):
    """Where a value stands, and the limits in force there."""

    path: str = ""
    depth: int = 0
    stride: int = 1
    field_degree: int = 1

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
    if type(version) is int and version > VERSION:
        raise ValueError(
            f"the certificate is in version {version} of the format, and this release reads "
            f"version {VERSION}: upgrade sage_posicert"
        )
    field = document.get("field")
    _validate(field, Nullable(_FIELD), _Place("field"))
    _validate(
        document, _DOCUMENT, _Place(field_degree=len(field["polynomial"]) - 1 if field else 1)
    )


def _validate(value: Any, shape: Any, place: _Place) -> None:
    if isinstance(shape, str):
        _validate_named(value, shape, place)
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
        for key in sorted(value.keys() ^ shape.keys(), key=shape.__contains__):
            place.refuse(f"{'lacks the' if key in shape else 'has the unknown'} key {_brief(key)}")
        if isinstance(value.get("classes"), list):
            place = place._replace(stride=place.stride * len(value["classes"]))
        for key, inner in shape.items():
            _validate(value[key], inner, place.at(key))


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
        if shape == "proof":
            place = place._replace(depth=place.depth + 1)
            if place.depth > MAX_DEPTH:
                _Place("the proof").refuse(f"is nested more than {MAX_DEPTH} deep")
        types = _TYPES[shape]
        place.expect(isinstance(value, dict), "an object", value)
        _validate(value.get("type"), set(types), place.at("type"))
        _validate(value, {"type": set(types), **types[value["type"]]}, place)
