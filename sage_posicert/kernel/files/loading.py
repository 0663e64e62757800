"""Reading a certificate from JSON. Nothing read here is believed until ``verify()`` has run."""

from __future__ import annotations

import json
from typing import Any, cast

from ...runtime.files import MAX_SIZE, decode
from ...runtime.sagemath import QQ, ZZ, Field, Number, PolynomialRing, matrix
from ..fields import field_between, ring
from ..formulas import Formula
from ..records import Added, Many, Nullable, Square
from ..results import Proved
from . import schema


def from_json(text: str | bytes) -> Proved:
    """Return the certificate that the text holds, or raise a ``ValueError`` that says why not."""
    document = _parse(text)
    schema.validate(document)
    try:
        return cast(Proved, _build(document, schema.body_of(document), _field(document["field"])))
    except (TypeError, ValueError) as error:
        raise ValueError(f"invalid certificate: {error}") from None


def _parse(text: str | bytes) -> Any:
    if not isinstance(text, (str, bytes, bytearray)):
        raise TypeError(
            f"expected the text of a certificate, not {type(text).__name__}: for a file, pass "
            "Path(name).read_bytes()"
        )
    if len(text) > MAX_SIZE:
        raise ValueError(f"invalid certificate: the file is longer than {MAX_SIZE} bytes")
    text = (
        (text if isinstance(text, str) else decode(bytes(text))).lstrip("\ufeff").rstrip(" \t\r\n")
    )
    try:
        return json.loads(text, object_pairs_hook=_object, parse_int=_integer)
    except RecursionError:
        raise ValueError("invalid certificate: the file is nested too deeply") from None
    except json.JSONDecodeError as error:
        if not text.lstrip().startswith("{"):
            raise ValueError(
                f"this is not a certificate, for it {'is not JSON' if text else 'is empty'}: give "
                "the content of a file that to_json() wrote"
            ) from None
        if error.pos >= len(text) or not text.endswith("}") and error.msg != "Extra data":
            raise ValueError("the certificate is cut short: copy or write the file again") from None
        raise ValueError(
            f"invalid certificate: the JSON is broken at line {error.lineno}, column {error.colno} "
            f"({error.msg.lower()})"
        ) from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Refuse a repeated key, of which a person might read one value and a program the other."""
    result: dict[str, Any] = {}
    for key, value in pairs:
        if key in result:
            raise ValueError(f"invalid certificate: the key {json.dumps(key[:40])} is repeated")
        result[key] = value
    return result


def _integer(digits: str) -> int:
    """Cut a long integer to one that is still beyond every range, for an error with its key."""
    return int(digits[:50])


def _rational(text: str) -> Number:
    # Sage reads digits with GMP, to which Python's limit on their number does not apply.
    numerator, _, denominator = text.partition("/")
    return ZZ(numerator, 10) / ZZ(denominator or "1", 10)


def _field(data: dict[str, list[str]] | None) -> Field:
    if data is None:
        return QQ
    f = PolynomialRing(QQ, "x")([_rational(c) for c in data["polynomial"]])
    low, high = map(_rational, data["interval"])
    if f[len(data["polynomial"]) - 1] != 1 or f.denominator() != 1:
        raise ValueError("field.polynomial must be monic, with integer coefficients")
    if not f.is_irreducible():
        raise ValueError("field.polynomial must be irreducible")
    return field_between(f, low, high)


def _least_field(numbers: list[Number], field: Field) -> Field:
    """Keep rational data over `\\QQ`, where arithmetic is much faster."""
    return QQ if all(x.parent() is QQ for x in numbers) else field


def _build(value: Any, shape: Any, field: Field) -> Any:
    """Return the object that ``value`` stands for, which is known to have the ``shape``."""
    if isinstance(shape, (Nullable, Added)):
        return None if value is None else _build(value, shape.item, field)
    if isinstance(shape, Square):
        rows = [[_build(x, shape.item, field) for x in row] for row in value]
        if shape.item != "number":
            return rows
        return matrix(_least_field([x for row in rows for x in row], field), rows)
    if isinstance(shape, Many):
        return [_build(x, shape.item, field) for x in value]
    if isinstance(shape, dict):
        return tuple(_build(value[key], inner, field) for key, inner in shape.items())
    if isinstance(shape, type):
        kind: Any = tags[value["type"]] if (tags := schema.kinds(shape)) else shape
        return kind.load(**{k: _build(value.get(k), x, field) for k, x in kind.shape.items()})
    if shape == "number":
        return _rational(value) if isinstance(value, str) else field([_rational(c) for c in value])
    if shape == "polynomial":
        coefficients = [_build(c, "number", field) for c in value]
        return ring(_least_field(coefficients, field))(coefficients)
    if shape == "formula":
        op, *args = value
        pairs = zip(args, schema.argument_shapes(op, len(args)))
        return Formula(op, tuple(_build(x, inner, field) for x, inner in pairs))
    return value
