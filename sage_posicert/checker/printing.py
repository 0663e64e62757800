"""The claim in words, for comparison with the theorem."""

from __future__ import annotations

import json
from collections.abc import Iterator

from .checks import Json
from .claims import KINDS
from .formulas import SIGNATURES, identifier
from .reading import integer, number, read_field
from .statements import RELATIONS


class FieldLetter:
    """The name of the generator of the field. No name in a file has an underscore."""

    name = "alpha"


def show_number(x: Json) -> str:
    number(x)
    return x if isinstance(x, str) else f"({in_powers(x, FieldLetter.name)})"


def in_powers(p: Json, name: str = "n") -> str:
    powers = (["", f"*{name}"] + [f"*{name}^{k}" for k in range(2, len(p))])[: len(p)]
    return " + ".join(show_number(c) + x for c, x in zip(p[::-1], powers[::-1]) if c != "0") or "0"


def show_term(name: str, k: int) -> str:
    return f"{name}(n{k:+})" if k else f"{name}(n)"


def show_formula(x: Json, least: int = 0) -> str:
    """Write a formula, in parentheses if its operation binds less tightly than least."""
    op, *args = x
    if op == "number":
        text = show_number(args[0])
        level = 3 if text.isdigit() or text[0] == "(" else 1
    elif op == "symbol":
        text, level = identifier(args[0]), 3
    elif op == "term" and args[0] in SIGNATURES:  # a sequence that is named like a function
        text, level = f"{args[0]}[{show_formula(args[1])}]", 3
    elif op == "neg":
        text, level = "-" + show_formula(args[0], 2), 1
    elif op in ("add", "mul", "div", "pow"):
        mark, level = {"add": (" + ", 0), "mul": ("*", 1), "div": ("/", 1), "pow": ("^", 2)}[op]
        levels = [level + (i > 0 or op == "pow") for i in range(len(args))]
        text = mark.join(map(show_formula, args, levels)).replace(" + -", " - ")
    else:
        words = [identifier(y) if isinstance(y, str) else show_formula(y) for y in args]
        text, level = f"{words.pop(0) if op == 'term' else identifier(op)}({', '.join(words)})", 3
    return text if level >= least else f"({text})"


def show_definition(definition: Json) -> Iterator[str]:
    name, variable = identifier(definition["name"]), identifier(definition["variable"])
    series = {"explicit": False, "recurrence": False, "ordinary": True, "exponential": True}
    if series[definition["kind"]]:
        yield f"Let {name}({variable}) be the {definition['kind']} generating function of {name}."
    for e in definition["equations"]:
        first = e["holds_from"]
        bound = "" if first is None else f" for {variable} >= {integer(first)}"
        yield f"Let {show_formula(e['left'])} = {show_formula(e['right'])}{bound}."
    for v in definition["values"]:
        yield f"Let {identifier(v['name'])}({integer(v['index'])}) = {show_formula(v['value'])}."


def show_sequence(name: str, u: Json) -> Iterator[str]:
    start, values = integer(u["start"]), ", ".join(map(show_number, u["values"]))
    if "origin" in u:
        definition = u["origin"]["definition"]
        yield f"Let {name}, from {name}({start}) on, be {identifier(definition['name'])} in:"
        for w in u["origin"].get("operands", ()):
            yield from ("    " + line for line in show_sequence(identifier(w["name"]), w))
        yield from ("    " + line for line in show_definition(definition))
        if u["origin"]["type"] == "coupled":  # its equations hold wherever their terms exist
            solution = (u["origin"]["whole"] or u) | {"name": definition["name"]}
            unknowns = (solution, *u["origin"]["others"])
            for x, first in ((identifier(w["name"]), integer(w["start"])) for w in unknowns):
                yield f"    Let {x} start at {x}({first})."
    elif u["type"] == "vector":
        rows = "; ".join(", ".join(map(in_powers, row)) for row in u["matrix"])
        lead = in_powers(u["denominator"])
        yield f"Let ({lead})*{name}(n+1) = [{rows}]*{name}(n) for n >= {start},"
        yield f"  with {name}({start}) = ({values}). The claim is on every coordinate."
    else:
        terms = (f"({in_powers(p)})*{show_term(name, i)}" for i, p in enumerate(u["coefficients"]))
        first = integer(u["valid_from"])
        yield f"Let {' + '.join(terms)} = {in_powers(u['rhs'])} for n >= {first},"
        yield f"  where {name} starts at {name}({start}), with the values [{values}]."
        if u["guessed"]:
            yield "  This recurrence was guessed: the claim is about its solution."
    if "growth" in u:
        bound = show_formula(["pow", ["number", u["growth"]], ["symbol", "n"]])
        yield f"Assume, WITHOUT PROOF, that {name}(n) = O({bound})."


def show_claim(claim: Json) -> Iterator[str]:
    """The sequences are called u and v, whatever the file says."""
    for name, u in zip("uv", claim["sequences"]):
        yield from show_sequence(name, u)
    left = " ".join(
        f"{c:+}*" + "*".join(show_term("uv"[i], k) for i, k in fs)
        for c, *fs in KINDS[claim["kind"]]
    )
    left = left.replace("+1*", "+ ").replace("-1*", "- ").replace("-2*", "- 2*").removeprefix("+ ")
    relation = "!=" if claim["kind"] == "nonzero" else ">" if claim["strict"] else ">="
    least = ", and from no earlier index" if claim["eventually"] else ""
    yield f"Claim: {left} {relation} 0 for all n >= {integer(claim['start'])}{least}."


def show_statement(statement: Json) -> Iterator[str]:
    for u in statement["sequences"]:
        yield from show_sequence(identifier(u["name"]), u)
    for definition in statement["definitions"]:
        yield from show_definition(definition)
    text, *sides = map(show_formula, statement["sides"])
    for relation, side in zip(statement["relations"], sides):
        text += f" {relation if RELATIONS[relation] else ''} {side}"
    text += f" for all {identifier(statement['variable'])} >= {integer(statement['start'])}"
    if statement["end"] is not None:
        text += f" up to {integer(statement['end'])}"
    if (x := statement["parameter"]) is not None:
        low, high = (x[key] and show_number(x[key]) for key in ("low", "high"))
        text += f" and all {identifier(x['name'])} in {'[' if x['low_closed'] else '('}"
        text += f"{low or '-oo'}, {high or 'oo'}{']' if x['high_closed'] else ')'}"
    if statement["earliest"] is not None:
        text += f", and from no earlier index that is at least {integer(statement['earliest'])}"
    yield f"Claim: {text}."


def describe(document: Json) -> Iterator[str]:
    """Yield the lines of the claim."""
    read_field(field := document["field"], document["version"])
    claim = document["statement" if "statement" in document else "claim"]
    FieldLetter.name = "alpha_0" if '"alpha"' in json.dumps(claim) else "alpha"
    if field:
        (low, high), f = map(show_number, field["interval"]), in_powers(field["polynomial"], "x")
        yield f"Let {FieldLetter.name} be the root of {f} between {low} and {high}."
    yield from (show_statement if "statement" in document else show_claim)(claim)
