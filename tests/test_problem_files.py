"""Files of problems and of values, as people and programs save them."""

import json

import pytest

from sage_posicert.cli.problems import read_rows
from sage_posicert.reading.rows import fields_of
from sage_posicert.reading.values import read_values

A, B = {"id": "A", "recurrence": "a(n) = n"}, {"coefficients": [[-2], [1]], "initial_values": [1]}
a, b = json.dumps(A), json.dumps(B)
S, T = "a(n) = -2*a(n-1), a(0) = 1", "a(n) = a(n-1) + a(n-2), a(0) = 0, a(1) = 1"


def problems(text):
    return [row.error or row.problem for row in read_rows(text)]


@pytest.mark.parametrize(
    "text",
    [
        json.dumps([A, B]),
        json.dumps([A, B], indent=0),
        json.dumps([A, B], indent=2),
        json.dumps({"problems": [A, B]}, indent=1),
        f"{a}{b}",
        f"[\n{a},\n{b},\n]",
        f"{a},\n-----\n{b},\n=====\n",
        f"{a}\n\ufeff{b}",
        f"{a}\ufeffSecond file\n{b}\x1a",
        f"Задачи\n{a}\n\n问题\n====\n{b}",
        f"```json\n{a} // the first\n{b}\n```",
        f"{a[:-1]},}}\n{b.replace('[1]]', '[1,],]').replace('-', '−')}",
    ],
)
def test_json_rows(text):
    assert problems(text) == [A, B]


@pytest.mark.parametrize(
    "text",
    [
        json.dumps([S, T]),
        f"{S},\n{T},",
        f"Example 1\n---------\n{S}\n\nExample 2\n---------\n{T}",
        f"Problems (C-finite)\n===\n{S}\n***\n{T}",
        f"- {S}\n- {T}",
        f"{S}\n\ufeff{T}",
        f"{S}\n{T}".replace(", ", ",\n"),
        f"{S}\n{T}".replace(" + ", "\n + "),
    ],
)
def test_text_rows(text):
    assert problems(text) == [S, T]


@pytest.mark.parametrize(
    "line", ["a(n+2) - a(n+1) + a(n)", "G.f.: 1/(1-x)", "Catalan(n) - 3", "2^n", "n!", "1, 2, 3"]
)
def test_a_formula_is_never_a_title(line):
    skipped = []
    rows = list(read_rows(f"My list\n{line}\n{S}", lambda *title: skipped.append(title)))
    assert [(row.line, row.problem) for row in rows] == [(2, line), (3, S)]
    assert skipped == [(1, "My list")]


def test_what_belongs_to_a_row_stays_with_it():
    system = "a(n) = b(n-1) + a(n-1), a(0) = 1,\nb(n) = a(n-1), b(0) = 1"
    assert problems(system) == [system.replace("\n", " ")]
    assert problems(f"{S}\nfor n >= 5\nno idea") == [f"{S} for n >= 5", "no idea"]
    assert len(problems("a(0) = 1, a(n) = a(n-1)\n------\n  n + 1")) == 1


@pytest.mark.parametrize(
    "bad, message",
    [
        ('{"coefficients": [[-2], [1]', "not closed"),
        ('{"id": "torn', "not valid JSON"),
        ('{"strict": true, "strict": false}', '"strict" is repeated'),
        ('{"a": ' + "[" * 10**5, "nested"),
        ("{'recurrence': 'a(n) = 1'}", "double quotes"),
        ('{\n "initial_values": [1/2],\n "recurrence": "a(n) = 1"\n}', "fractions"),
        ('{"id": 1 2}', "not valid JSON"),
    ],
    ids=range(7),
)
def test_a_broken_row_leaves_its_neighbours(bad, message):
    first, error, last = problems(f"{a}\n{bad}\n{b}")
    assert (first, last) == (A, B) and message in error


def test_keys_in_any_spelling():
    row = {"Claim": "Log–Convex", " STRICT ": "True", "Initial values": [1], "rhs": None, "x": 1}
    assert fields_of(row) == {"claim": "log-convex", "strict": True, "initial_values": [1]}
    labels = "kind source family shape terms first_negative first_failure note name status".split()
    assert fields_of(dict.fromkeys(labels, 1)) == {}


@pytest.mark.parametrize(
    "row, message",
    [
        ({"claim": "convex", "Claim": "convex"}, "repeated"),
        ({"claim": [1]}, "unknown claim"),
        ({"strict": 2}, "true or false"),
        ({"eventualy": True}, 'call it "eventually"'),
        ({"offset": 1}, 'call it "start"'),
    ],
)
def test_keys_that_would_change_the_question(row, message):
    with pytest.raises(ValueError, match=message):
        fields_of(row)


@pytest.mark.parametrize(
    "text",
    [
        "1 -5\n2 7\n",
        "Table of n, a(n) for n = 1..2\n1 -5\n2 7",
        "# A000000\nn a(n)\n1\t−5 # first\n2 7\n",
        "Числа\n=====\n1 -5\n\ufeff2 7",
        "1,-5\n2,7",
        '"1";"-5"\n"2";"7"',
        "sep=;\nReport;\n;\nn;a(n);\n1;-5;\n2;7;\n;\n",
        "value,n\n-5,1\n7,2",
        ",n,a(n),Remarks\n0,1.0,-5.0,checked\n1,2.0,7.0,",
        "| n | a(n) |\n|---|---:|\n| 1 | -5 |\n| 2 | 7 |",
        "a(n)\n1 -5\n2 7",
    ],
)
def test_tables_of_values(text):
    assert read_values(text) == {1: -5, 2: 7}


@pytest.mark.parametrize(
    "text", ["1 2 3 4", "1\n2\n3\n4\n", "a(n)\n1\n2\n3\n4", "1, 2,\n3, 4", '["1", "2", "3", "4",]']
)
def test_lists_of_values(text):
    assert read_values(text) == [1, 2, 3, 4]


@pytest.mark.parametrize(
    "text, message",
    [
        ("1 2\n", "b-file, or two values"),
        ("1,5\n3,7", "indices and values"),
        ("0,1,5\n1,1,7", "indices and values"),
        ("n,a(n),b(n)\n0,1,5", "several columns"),
        ("n,a(n)\nabout 0,1\n1,1", "line 2"),
        ("0,1\n1,\n2,5", "line 2"),
        ("0 1\n1\n2 5", "line 2"),
        ("NaN\n1\n2", "lacks a number"),
        ("n,a(n)\n#DIV/0!,1\n1,1", "lacks a number"),
        ("0;1,5\n1;2", "group digits"),
        ("n;a(n)\n0;1.500", "group digits"),
        ("0,1\n1,1.23457E+15", "rounded"),
        ("0,5; 1,5", "commas and semicolons"),
        ("1 -1, 2", "one value or two"),
    ],
)
def test_values_with_two_readings(text, message):
    with pytest.raises(ValueError, match=message):
        read_values(text)
