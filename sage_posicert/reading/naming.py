"""Which name of a statement each sequence has, where they come as a list."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from .grammar.vocabulary import function_named, is_word

_WORD = re.compile(r"(?<![A-Za-z\\])([A-Za-z][A-Za-z0-9]*)(\s*[(\[]|_)?")
_NAMED = re.compile(r"([A-Za-z][A-Za-z0-9]*)=(?!=)(.*)", re.S)


def _text(x: Any) -> str:
    x = x.get("recurrence", x.get("formula")) if isinstance(x, Mapping) else x
    return x if isinstance(x, str) else ""


def _called(x: Any) -> list[str]:
    """Return the names that have an index wherever they occur, and are no known function."""
    words = _WORD.findall(_text(x))
    bare = {word for word, bracket in words if not bracket}
    names = dict.fromkeys(word for word, _ in words if word not in bare)
    return [name for name in names if not function_named(name) and not is_word(name)]


def named_sequences(statement: Any, sequences: Any, more: list[Any]) -> dict[str, Any]:
    """
    Return by name the ``sequences``, a dictionary or a list, and some ``more``.

    One in a list has the name before its ``=``, or the first in its text if that is used elsewhere,
    or else the one name that is left.

    EXAMPLES::

        sage: named_sequences("b(n) < c(n)", ["b(n) = a(n)^2", "a=n!"], ["G.f.: 1/(1-x)"])
        {'a': 'n!', 'b': 'b(n) = a(n)^2', 'c': 'G.f.: 1/(1-x)'}
    """
    if not isinstance(sequences, (Mapping, list)):
        raise ValueError('"sequences" must give each by its name, as in {"a": "a(n) = n!"}')
    named = dict(sequences) if isinstance(sequences, Mapping) else {}
    listed = []
    for x in more + (sequences if isinstance(sequences, list) else []):
        if match := _NAMED.fullmatch(_text(x)):
            if match[1] in named:
                raise ValueError(f"{match[1]} is defined twice: keep one definition")
            named[match[1]] = {**x, "recurrence": match[2]} if isinstance(x, Mapping) else match[2]
        else:
            listed.append(x)
    called, left = [_called(x) for x in (*listed, statement, *named.values())], []
    for k, x in enumerate(listed):
        used = {name for i, names in enumerate(called) if i != k for name in names}
        if called[k] and called[k][0] in used - named.keys() and "=" in _text(x):
            named[called[k][0]] = x
        else:
            left.append(x)
    if left:
        free = {name for x in (statement, *named.values()) for name in _called(x)} - named.keys()
        if len(left) > 1 or len(free) != 1:
            raise ValueError(
                "it is not clear which name of the statement a sequence has: write the name "
                'before it, as in a="n!", or give "sequences" by name'
            )
        named[free.pop()] = left[0]
    return named
