"""Statements as they stand in a paper."""

from __future__ import annotations

from .checks import Json
from .formulas import identifier
from .reading import listed
from .registry import ARGUMENTS
from .sequences import claimed, require_no_hypothesis

# The signs of the left side minus the right that each relation allows.
RELATIONS = {"<": {-1}, "<=": {-1, 0}, ">": {1}, ">=": {0, 1}, "==": {0}, "!=": {-1, 1}}


def verify_statement(document: Json) -> None:
    """Raise Rejected unless the document proves its statement."""
    statement, argument = document["statement"], document["argument"]
    named = listed(statement["sequences"]) + listed(statement["definitions"])
    named += [statement["parameter"]] if statement["parameter"] is not None else []
    names = [identifier(x["name"]) for x in named] + [identifier(statement["variable"])]
    if len(set(names)) < len(names):
        raise ValueError("a name stands for two things")
    if len(listed(statement["sides"])) != len(listed(statement["relations"])) + 1:
        raise ValueError("a statement has one relation between each two sides")
    sequences = {u["name"]: claimed(u) for u in statement["sequences"]}
    require_no_hypothesis(argument)
    ARGUMENTS[argument["type"]](argument, statement, sequences)
