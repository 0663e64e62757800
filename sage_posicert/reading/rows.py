"""The keys of a problem that comes as a dictionary or a JSON object. This does not load Sage."""

from __future__ import annotations

import re
from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any

from ..runtime.escapes import shortened

CLAIMS = "positive nonzero increasing decreasing convex log-convex log-concave".split()
DEFINITIONS = ("recurrence", "coefficients", "formula")
DEFINING = ("initial_values", "start", "valid_from", "rhs")  # the arguments after a recurrence
OPTIONS = ("claim", "strict", "eventually", "growth")
KEYS = ("id", *DEFINITIONS, *DEFINING, *OPTIONS, "statement", "sequences")

# Ignoring one of these, or a misspelt key, would give the answer to another question.
_MISTAKEN = {
    **dict.fromkeys(("offset", "from", "first_index", "start_index"), "start"),
    **dict.fromkeys(("init", "initial", "inits", "ics", "initial_conditions"), "initial_values"),
    **dict.fromkeys(("right_hand_side", "inhomogeneity"), "rhs"),
    "strictly": "strict",
    "property": "claim",
    "inequality": "statement",
}


def _letters(word: Any) -> str:
    """Return a word without its case, its spaces and its hyphens."""
    return re.sub(r"[\W_]", "", str(word)).lower()


_SPELLINGS = {_letters(key): key for key in KEYS}
_CLAIMS = {_letters(claim): claim for claim in CLAIMS}
_MEANT = {_letters(word): key for word, key in _MISTAKEN.items()}
_GUARDED = [_letters(key) for key in (*DEFINING, *OPTIONS, "statement")]


def key_of(word: Any) -> str | None:
    """Return the key that a word spells, as ``"Initial values"`` does ``initial_values``."""
    return _SPELLINGS.get(_letters(word))


def read_kind(claim: Any) -> str:
    """Return the name of a kind of claim."""
    if not isinstance(claim, str) or _letters(claim) not in _CLAIMS:
        raise ValueError(
            f"unknown claim {shortened(repr(claim))}: choose from {', '.join(CLAIMS)}, or give an "
            "inequality as the statement"
        )
    return _CLAIMS[_letters(claim)]


def _read_boolean(x: Any, key: str) -> bool:
    if _letters(x) not in ("true", "false") or isinstance(x, (list, Mapping)):
        raise ValueError(f'"{key}" must be true or false, not {shortened(repr(x))}')
    return _letters(x) == "true"


def fields_of(row: Mapping[Any, Any]) -> dict[str, Any]:
    """
    Return the entries of a row under the ``KEYS``, without those that are null.

    Other keys are left out, unless they look like one that is missing.

    EXAMPLES::

        sage: fields_of({"Claim": "Log convex", "note": "easy"})
        {'claim': 'log-convex'}
        sage: fields_of({"formula": "n!", "stirct": True})
        Traceback (most recent call last):
        ...
        ValueError: the key "stirct" is not read: call it "strict", or remove it
    """
    fields: dict[str, Any] = {}
    for word, x in row.items():
        if (key := key_of(word)) in fields:
            raise ValueError(f'the key "{key}" is repeated: keep one')
        if key:
            fields[key] = x
    for word in (word for word, x in row.items() if x is not None and not key_of(word)):
        close = get_close_matches(_letters(word)[:40], _GUARDED, 1, 0.8)
        meant = _MEANT.get(_letters(word)) or (close and _SPELLINGS[close[0]])
        if meant and meant not in fields:
            raise ValueError(
                f'the key "{shortened(str(word))}" is not read: call it "{meant}", or remove it'
            )
    fields = {key: x for key, x in fields.items() if x is not None}
    for key in fields.keys() & {"strict", "eventually"}:
        fields[key] = _read_boolean(fields[key], key)
    if "claim" in fields:
        fields["claim"] = read_kind(fields["claim"])
    return fields


def with_options(problem: Any, options: Mapping[str, Any]) -> dict[str, Any]:
    """Return the fields of a problem in any form. Its own claim and options come first."""
    if isinstance(problem, Mapping):
        own = fields_of(problem)
    elif isinstance(problem, tuple):
        if not 0 < len(problem) <= 1 + len(DEFINING):
            raise TypeError(f"a tuple holds a recurrence, and then {', '.join(DEFINING)}")
        own = fields_of(dict(zip(("recurrence", *DEFINING), problem)))
    else:
        own = {"recurrence": problem}
    replaced = (
        {"claim", "strict"} if "statement" in own else {"statement"} if "claim" in own else ()
    )
    return {k: x for k, x in options.items() if x is not None and k not in replaced} | own
