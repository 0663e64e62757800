"""Writing a certificate as JSON, in the format of :mod:`.schema`."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

from ...runtime.files import MAX_SIZE, write_atomically
from ...runtime.sagemath import QQ, ZZ, Field, Number, RealBallField
from ..fields import ball, common_field, embed
from ..records import Added, Many, Nullable, Square
from ..results import Proved
from . import schema

_WIDTH = 100


def to_json(certificate: Proved, path: Any = None) -> str:
    """Return the text of the file, and write it to ``path`` if that is given."""
    if path is not None and not isinstance(path, str) and not hasattr(path, "__fspath__"):
        raise TypeError(f"the path must be a file name, not {type(path).__name__}")
    versions: set[int] = set()
    body = _plain(certificate, type(certificate), versions)
    field = common_field(dict.fromkeys(x.parent() for x in _irrationals(body)))
    # The generator in the file is an algebraic integer: this multiple of the field's own.
    scale = ZZ.one() if field is QQ else field.polynomial().monic().denominator()

    def coordinates(x: Number) -> list[str]:
        return [str(c / scale**j) for j, c in enumerate(embed(x, field).list())]

    # The least version that holds it, which the most checkers read.
    header = {"format": schema.FORMAT, "version": max(versions), "field": _field(field, scale)}
    document = json.loads(json.dumps(header | body, default=coordinates))
    text = _layout(document, "") + "\n"
    try:
        schema.validate(document)
        if len(text) > MAX_SIZE:
            raise ValueError(f"it is longer than {MAX_SIZE} bytes")
    except ValueError as error:
        raise ValueError(f"the format cannot hold this ({error}); use Sage's save()") from None
    if path is not None:
        write_atomically(path, text)
    return text


def _plain(value: Any, shape: Any, versions: set[int]) -> Any:
    """Return ``value`` as JSON data, but for irrational numbers, which wait for their field."""
    if isinstance(shape, (Nullable, Added)):
        return None if value is None else _plain(value, shape.item, versions)
    if isinstance(shape, Square):
        return [[_plain(x, shape.item, versions) for x in row] for row in value]
    if isinstance(shape, Many):
        return [_plain(x, shape.item, versions) for x in value]
    if isinstance(shape, dict):
        return {key: _plain(x, shape[key], versions) for key, x in zip(shape, value)}
    if isinstance(shape, type):
        versions.add(value.since)
        data = {"type": value.tag} if value.tag else {}
        for key, inner in value.shape.items():
            if (x := getattr(value, key)) is not None or not isinstance(inner, Added):
                data[key] = _plain(x, inner, versions)
                versions.add(2 if isinstance(inner, Added) else 1)
        return data
    if shape == "number":
        return str(QQ(value)) if isinstance(value, int) or value.is_rational() else value
    if shape == "polynomial":
        return [_plain(c, "number", versions) for c in value.list()]
    if shape == "formula":
        pairs = zip(value.args, schema.argument_shapes(value.op, len(value.args)))
        return [value.op, *(_plain(x, inner, versions) for x, inner in pairs)]
    if shape == "index" or isinstance(shape, range):
        return int(value)
    return bool(value) if shape == "boolean" else str(value)


def _irrationals(data: Any) -> Iterator[Number]:
    if isinstance(data, (dict, list)):
        for item in data.values() if isinstance(data, dict) else data:
            yield from _irrationals(item)
    elif data is not None and not isinstance(data, (str, int)):
        yield data


def _field(field: Field, scale: Any) -> dict[str, list[str]] | None:
    """Return the minimal polynomial of ``scale`` times the generator, and an interval around it."""
    if field is QQ:
        return None
    f = field.polynomial().monic()
    f = f(f.parent().gen() / scale).monic()
    bits = 4
    while True:
        root = ball(scale * field.gen(), 64 + 2 * bits)
        low = (root.lower().exact_rational() * 2**bits).floor() / 2**bits
        high = (root.upper().exact_rational() * 2**bits).ceil() / 2**bits
        balls = RealBallField(64 + 2 * bits)
        # Where f' has no zero, f has only one.
        if not f.derivative()(balls(low).union(balls(high))).contains_zero():
            return {"polynomial": [str(c) for c in f.list()], "interval": [str(low), str(high)]}
        bits *= 2


def _layout(data: Any, indent: str) -> str:
    """Return JSON with one key on a line, and with lists broken only where they are long."""
    inner = indent + " "
    if isinstance(data, dict):
        lines = [f'{inner}"{key}": {_layout(value, inner)}' for key, value in data.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if not isinstance(data, list) or all(isinstance(item, str) for item in data):
        return json.dumps(data)
    items = [_layout(item, inner) for item in data]
    if sum(map(len, items)) + 2 * len(items) <= _WIDTH and not isinstance(data[0], dict):
        return f"[{', '.join(items)}]"
    return "[\n" + ",\n".join(inner + item for item in items) + f"\n{indent}]"
