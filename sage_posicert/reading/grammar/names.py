"""
Telling variables from sequences before parsing: ``n(n+1)`` is a product, and ``x(n+1)`` a term.
"""

from __future__ import annotations

from collections.abc import Collection

from .tokens import Token
from .vocabulary import OUTSIDE, function_named, is_word

_OPENINGS = ("(", "[", "_", "'")
_QUIET = {"name", ",", ".", ":", ";", "end"}  # the neighbours of a word, such as the article "a"


def _sorted(tokens: list[Token]) -> tuple[set[str], set[str], set[str]]:
    """Return the names that stand alone, those applied to a single name, and those to a number."""
    bare: set[str] = set()
    applied: set[str] = set()
    valued: set[str] = set()
    for i, token in enumerate(tokens):
        if token.kind != "name" or is_word(token.text):
            continue
        after, *inside = tokens[i + 1 : i + 4]
        single = len(inside) == 2 and inside[1].kind in (")", "]") and inside[0].text != token.text
        if after.kind not in _OPENINGS or (tokens[i - 1].kind == "_" and after.kind == "("):
            if not {tokens[i - 1].kind, after.kind} <= _QUIET:
                bare.add(token.text)
        elif single or after.kind in ("_", "'"):
            (valued if inside[:1] and inside[0].kind == "number" else applied).add(token.text)
    return bare, applied, valued


def resolved(
    tokens: list[Token], sequences: Collection[str] = (), variables: Collection[str] = ()
) -> tuple[list[Token], set[str]]:
    """Return the tokens with ``na`` in ``na(n-1)`` cut in two, and the names of the variables."""
    bare, applied, valued = _sorted(tokens)
    indices = {
        b.text
        for a, b, c in zip(tokens, tokens[1:], tokens[2:])
        if a.kind in ("(", "[", "_", "{") and b.text in bare and c.kind != "'"
        if not (function_named(b.text) and c.kind in ("{", "number", "name"))
    }
    heads = (applied | valued) - (indices - applied) | set(sequences)
    plain = {name for name in bare - heads if len(name) < 3 or name in indices} - {"ln"}
    plain |= set(variables)
    plain |= {name for name in bare - heads if not function_named(name)}
    letters = {name for name in plain if len(name) == 1}
    names = {token.text for token in tokens if token.kind == "name"} | set(sequences)
    whole = valued | set(sequences) | set(variables) | set(OUTSIDE) | {"pi", "oo", "dx"}

    def parts(name: str) -> list[str]:
        if name in whole or is_word(name) or function_named(name) or len(name) > 20:
            return [name]
        for cut in range(1, len(name)):
            if name[cut - 1] not in letters:
                break
            if name[cut:] in names or function_named(name[cut:]):
                return [*name[:cut], name[cut:]]
        return [name]

    cuts = {name: parts(name) for name in names}
    result = []
    for token in tokens:
        pieces = cuts[token.text] if token.kind == "name" else [token.text]
        result += [
            Token(token.kind, piece, token.position + k, 0 if k else token.gap)
            for k, piece in enumerate(pieces)
        ]
    return result, plain
