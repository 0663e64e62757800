"""Clauses become a definition: its equations with their ranges, and its values."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from math import inf

from ..kernel.definitions import Definition, Equation, Value
from ..kernel.formulas import Formula, apply, number, symbol, term_at
from .conventions import check_conventions
from .families import family
from .grammar.clauses import DOMAINS, Clause, Text
from .grammar.conditions import EVERYWHERE, Spans, cases, complement, meet, spans_of
from .grammar.forms import Evaluator, is_constant, is_rational
from .grammar.meanings import listed, plain
from .grammar.places import located
from .grammar.remarks import NATURAL
from .grammar.vocabulary import OUTSIDE, function_named
from .linear import applied, check_linear, operator_in, spelt_out, without_ratio
from .series import read_series
from .written import Context, Written

INDEX_NAMES = ("n", "k", "m", "j", "i")  # a symbol with another name is more likely a parameter
MAX_CASES = 10_000  # values that a bounded range gives
_SERIES_VARIABLES = ("x", "z", "t")


@dataclass
class _Rule:
    """An equation in the index. Without a ``left`` side it was a bare expression."""

    left: Formula | None
    right: Formula
    place: int
    rest: bool = False
    conditions: list[Formula] = field(default_factory=list)

    def terms(self) -> list[Formula]:
        return [
            f for side in (self.left, self.right) if side for f in side.walk() if f.op == "term"
        ]


def is_condition(clause: Clause) -> bool:
    """Say whether the clause restricts a symbol."""
    f = clause.formula
    unequal = f.op == "relation" and set(f.args[0]) != {"="}
    return clause.conditional or unequal or f.op in ("or", "and", *DOMAINS)


def read_definition(
    text: Text, start: int | None, has_values: bool, context: Context | None
) -> Written:
    """Return what a text defines. With ``has_values``, initial values are given beside it."""
    formulas = [clause.formula for clause in text.clauses]
    if not formulas:
        raise ValueError("the text holds no recurrence: give one such as a(n) = a(n-1) + a(n-2)")
    _apply_operator(text, context)
    if text.kind is None and any(_is_derivative(x) for c in text.clauses for x in c.formula.walk()):
        text.kind = "ordinary"
    return read_series(text) if text.kind else _Reader(text, start, has_values, context).written()


def _is_derivative(f: Formula) -> bool:
    called = f.op == "call" and function_named(f.args[0]) == "derivative" and len(f.args) > 2
    return (
        f.op == "derivative" or called or (f.op == "call" and f.args[0] == "D" and len(f.args) == 3)
    )


def _apply_operator(text: Text, context: Context | None) -> None:
    """Read ``(n + 2)*Sn - 4*n - 2`` and ``(1 - 4*x)*Dx - 2`` as equations."""
    clause = text.clauses[0]
    f = clause.formula
    if text.kind or f.op == "relation" or any(x.op == "call" for x in f.walk()):
        return
    operator = operator_in(f)
    if operator and (len(operator) == 2 or not context):
        usual = "x" if operator[0] == "D" else "n"
        variable = operator[1:] or min(f.symbols() - {operator}, default=usual)
        left = applied(text.meanings(f), operator, variable, text.meanings)
        clause.formula = apply("relation", ("=",), left, number(0))


class _Reader:
    def __init__(
        self, text: Text, start: int | None, has_values: bool, context: Context | None
    ) -> None:
        self.text, self.meanings, self.context = text, text.meanings, context
        self.fail, self.has_values = text.meanings.places.fail, has_values
        self.start = text.start if start is None else start
        self.values: list[Value] = []
        self.listed: list[Formula] = []
        self.rules: list[_Rule] = []
        self._named: dict[str, Formula] = {}  # where a name first has a value

    def written(self) -> Written:
        self._sort(self._without_macros())
        for clause in self.text.clauses[: not self.rules and not self.values]:
            if is_condition(clause):
                self.fail(
                    clause.formula, "this is an inequality: a sequence is defined by an equation"
                )
        if not self.rules:
            raise ValueError(
                "the text holds no recurrence: give one such as a(n) = a(n-1) + a(n-2)"
            )
        self.variable = self.text.variable or self._variable()
        self.evaluator = Evaluator(self.meanings.places, self.variable)
        self._attach()
        self.name = self._name()
        self._check_reading()
        equations = self._equations()
        unknowns = self._unknowns(equations)
        equations = [self._checked(equation, unknowns) for equation in equations]
        first = equations[0]
        explicit = len(equations) == 1 and first.left == term_at(self.name, self.variable)
        kind = "explicit" if explicit and self.name not in first.right.sequences() else "recurrence"
        definition = Definition(
            kind, self.name, self.variable, tuple(equations), tuple(self.values)
        )
        shown = self.start if self.text.start is not None or self._scaffold else None
        return Written(definition, self.meanings.places, shown, self.text.guessed, self.listed)

    def _without_macros(self) -> list[tuple[int, Clause]]:
        """Set aside the constants, and the functions that are explicit and not the sequence."""
        text, meanings = self.text, self.meanings
        clauses = [(i, c) for i, c in enumerate(text.clauses) if not is_condition(c)]
        equations = [(i, c.formula) for i, c in clauses if c.formula.op == "relation"]
        heads = [f.args[1].args[0] for _, f in equations if f.args[1].op == "call"]
        meanings.sequences.update(heads)
        calls = {x.args[0] for _, c in clauses for x in c.formula.walk() if x.op == "call"}
        if equations and len(calls) == 1:  # as in (n+2)*Catalan(n+1) = (4*n+2)*Catalan(n)
            meanings.sequences.update(calls - set(OUTSIDE))
        indices = {s for _, f in equations if f.args[1].op != "symbol" for s in f.args[1].symbols()}
        meanings.index = "e" if indices == {"e"} else None
        main = text.name or (
            self.context.name if self.context and self.context.name in heads else None
        )
        general = (
            i
            for i, c in clauses
            if c.formula.op != "relation"
            or _arguments(c.formula.args[1]) is None
            and c.formula.args[1].symbols()
            or len(_arguments(c.formula.args[1]) or ()) == 1
        )
        first = None if main else next(general, None)
        ranged = any(map(is_condition, text.clauses[(first or 0) + 1 :]))
        for i, f in equations:
            left, right, names = f.args[1], f.args[-1], _arguments(f.args[1])
            if names is None or len(f.args) > 3 or i == first or left.args[0] in (main, *indices):
                continue
            used = {x.args[0] for x in right.walk() if x.op == "call"}
            following = text.clauses[i + 1 : i + 2]
            conditional = ranged and any(is_condition(c) and c.gap == 0 for c in following)
            cased = any(function_named(name) in ("if", "piecewise") for name in used)
            recursive = left.args[0] in used or heads.count(left.args[0]) > 1
            if len(names) > 1 and (recursive or len(clauses) == 1):
                self.fail(left, f"{left.args[0]} has two indices, and a sequence has one")
            dependent = used & set(heads) - set(meanings.macros) and len(names) == 1
            if not (conditional or cased or recursive or dependent):
                meanings.macros[left.args[0]] = names, right
                clauses = [pair for pair in clauses if pair[0] != i]
        return clauses

    def _sort(self, clauses: list[tuple[int, Clause]]) -> None:
        waiting: list[tuple[str, int]] = []  # the rest of a(0..2) = 1, 2, 3
        for place, clause in clauses:
            f = clause.formula
            if f.op == "relation" and f.args[1].op == "call" and f.args[1].args[-1].op == "range":
                ends = (self.meanings(x) for x in f.args[1].args[-1].args)
                low, high = (
                    self.meanings.evaluator.integer(x, "an index", MAX_CASES) for x in ends
                )
                waiting, numbers = (
                    [(f.args[1].args[0], k) for k in range(low, high + 1)],
                    listed(f.args[2]),
                )
            else:
                numbers = [f] if f.op != "relation" and (waiting or self.rules) else []
            if numbers and (waiting or self.text.lists_values):
                for x in map(self.meanings, numbers):
                    if waiting:
                        self.values.append(Value(*waiting.pop(0), x))
                    else:
                        self.listed.append(x)
                continue
            sides = [self.meanings(x) for x in (f.args[1:] if f.op == "relation" else [f])]
            *lefts, right = sides
            if lefts and all(x.op == "term" and is_constant(x.args[1]) for x in lefts):
                for x in lefts:
                    k = self.meanings.evaluator.integer(x.args[1], "the index of an initial value")
                    self.values.append(Value(x.args[0], k, plain(right, self.meanings.places)))
                    self._named.setdefault(x.args[0], x)
            elif len(sides) > 2:
                self.fail(sides[2], "a recurrence has one '='; put a comma between statements")
            else:
                self.rules.append(_Rule(lefts[0] if lefts else None, right, place, clause.rest))
        if waiting:
            raise ValueError(f"the value {waiting[0][0]}({waiting[0][1]}) is announced but missing")

    def _variable(self) -> str:
        terms = [f for rule in self.rules for f in rule.terms()]
        free = {s for rule in self.rules for f in (rule.left, rule.right) if f for s in f.symbols()}
        inside = [s for f in terms for s in sorted(f.args[1].symbols() & free)]
        likely = [s for s in (*INDEX_NAMES, *_SERIES_VARIABLES) if s in (inside or free)]
        if self.context and not inside and not set(likely) & set(INDEX_NAMES):
            return "n"
        first = terms[0].args[1].symbols() & free if terms else set()
        return min(first) if len(first) == 1 else [*likely, *inside, "n"][0]

    def _attach(self) -> None:
        """Give each condition to its equation."""
        clauses, rules = self.text.clauses, {rule.place: rule for rule in self.rules}
        last, last_place = self.rules[0], None
        for i, clause in enumerate(clauses):
            if clause.formula.op == "natural" and not (self.values or self.has_values):
                self.fail(clause.formula, NATURAL)
            if not is_condition(clause) or clause.formula.op == "natural":
                continue
            before = [rule for rule in self.rules if rule.place < i][-1:]
            after = [rule for rule in self.rules if rule.place > i][:1]
            if after and max(c.gap for c in clauses[i + 1 : after[0].place + 1]) > 1:
                after = after * (not before)
            if last_place == i - 1 and clause.gap == 0:
                pass  # the second half of "n > 1 and n < 5"
            elif i - 1 in rules and clause.gap == 0:
                last = rules[i - 1]
            elif i - 1 in rules and clause.gap == 1 and after and not last.conditions:
                own = clauses[after[0].place + 1 : after[0].place + 2]
                if not after[0].rest and not any(map(is_condition, own)):
                    self.fail(clause.formula, "this may belong to either equation: use ';'")
                last = rules[i - 1]
            else:
                last = rules[i - 1] if i - 1 in rules and clause.gap == 1 else (after or before)[0]
            last.conditions.append(self.meanings(clause.formula))
            last_place = i

    def _name(self) -> str:
        first, context = self.rules[0], self.context
        names = [
            f.args[0] for f in first.terms() if f.args[0] not in self.meanings.families.values()
        ]
        others = set(context.others if context else ())
        given = self.has_values or bool(self.values)
        if first.left is None and (not names or (set(names) <= others and not given)):
            name = context.name if context else "u" if self.variable != "u" else "a"
            name = self.values[0].name if self.values else name
            first.left = term_at(name, self.variable)
            for rule in (rule for rule in self.rules if rule.left is None):
                self.fail(rule.right, "this is a second expression: give one formula")
            self._bare = True
            return name
        for rule in self.rules:
            if rule.left is None:
                rule.left, rule.right = rule.right, number(0)
        if not names:
            self.fail(first.right, "this equation has no term of a sequence, such as a(n)")
        everywhere = {f.args[0] for rule in self.rules for f in rule.terms()}
        if context and context.name in everywhere:
            return context.name
        defined = {rule.left.args[0] for rule in self.rules if rule.left and rule.left.op == "term"}
        if self.text.name is None and "a" in defined - set(names) and len(set(names)) == 1:
            self.fail(
                first.right, f"the sequence may be {names[0]} or a: define the one meant first"
            )
        valued = [name for name in names if name in self._named]
        return str(self.text.name or (valued if len(self.rules) == 1 and valued else names)[0])

    _bare = _scaffold = False

    def _check_reading(self) -> None:
        """Refuse what may be a generating function, and subscripts that lost their braces."""
        x, text, name = self.variable, self.meanings.places.text, self.name
        terms = [f for rule in self.rules for f in rule.terms()]
        if any(f.args[1] != symbol(x) for f in terms if x in f.args[1].symbols()):
            if x not in _SERIES_VARIABLES or all(self.evaluator.affine(f.args[1]) for f in terms):
                return
        f, indexed = self.rules[0].right, self.text.program or self.text.start is not None
        named = (
            len(terms) == 1 and self.rules[0].left == terms[0] and name.islower() and not self._bare
        )
        if x in _SERIES_VARIABLES and not indexed:
            if named and is_rational(f) and not self.evaluator.form(f).denominator.degree():
                return  # a polynomial, as a(x) = x^2
            raise ValueError(
                f"{x} may be the index, or the variable of a generating function: write n for the "
                "index, or give text that begins with 'G.f.:' or 'E.g.f.:'"
            )
        flat = re.search(rf"{name}_{x}[-+−]\d", text)
        if flat and len([f for f in terms if f.args[0] == name]) > 1:
            problem = f"all terms have one index: write shifts in braces, as in {name}_{{{x}-1}}"
            raise located(text, flat.start(), problem)

    def _domain(self, rule: _Rule) -> Spans:
        spans = [spans_of(f, self.evaluator) for f in rule.conditions]
        if len([s for s in spans if len(s) == 1 and s[0][1] == inf]) > 1:
            self.fail(rule.conditions[1], "this is a second bound on the index: keep one")
        domain = EVERYWHERE
        for part in spans:
            domain = meet(domain, part)
        if not domain:
            self.fail(rule.conditions[0], "no index satisfies this condition")
        return domain

    def _equations(self) -> list[Equation]:
        """Return the equations that hold from some index on. The other cases become values."""
        general = []
        taken: list[tuple[Formula, Spans]] = []
        early: list[tuple[str, Spans, Formula]] = []
        for rule in sorted(self.rules, key=lambda rule: rule.rest or not rule.conditions):
            assert rule.left is not None
            left, domain = rule.left, self._domain(rule)
            if (rule.rest or self.text.program) and not rule.conditions:
                for spans in (spans for other, spans in taken if other == left):
                    domain = meet(domain, complement(spans))
            taken.append((left, domain))
            for spans, right in cases(rule.right, domain, self.evaluator):
                bounded = [span for span in spans if span[1] < inf]
                if len(bounded) < len(spans):
                    general.append((rule, right, spans[-1][0]))
                    bounded = meet(bounded, [(self.start or 0, inf)])
                if bounded and (
                    left.op != "term" or right.sequences() or self.evaluator.shift(left)
                ):
                    where = (rule.conditions or [rule.right])[0]
                    self.fail(where, "a recurrence must hold for all large indices, as in n >= 2")
                early += [(left.args[0], bounded, right)] * bool(bounded)
        if not general:
            self.fail(self.rules[0].right, "no case holds for all large indices")
        general.sort(key=lambda row: row[0].place)
        lowest = self._lowest(general)
        for name, spans, right in early:
            self._add_cases(name, spans, right, lowest)
        equations = [self._equation(*row) for row in general]
        bounds = [e.holds_from for e in equations]
        if bounds[-1] is not None and bounds.count(None) == len(bounds) - 1 and not early:
            equations = [Equation(e.left, e.right, bounds[-1]) for e in equations]  # a system's
        return equations

    def _shifts(self, *sides: Formula | None) -> list[int]:
        terms = (f for side in sides if side for f in side.walk() if f.op == "term")
        lines = (self.evaluator.affine(f.args[1]) for f in terms)
        return [int(line[1].floor()) for line in lines if line] or [0]

    def _lowest(self, general: list[tuple[_Rule, Formula, float]]) -> int:
        """Return the first index that is listed, or that the recurrence uses."""
        used = [low + min(self._shifts(r.left, f)) for r, f, low in general if low > -inf]
        first = self.start or 0
        return int(min(first, *used)) if used and min(used) > -MAX_CASES else first

    def _add_cases(self, name: str, spans: Spans, f: Formula, lowest: int) -> None:
        given = {v.index for v in self.values if v.name == name} if self.text.program else ()
        for low, high in spans:
            if low == -inf:
                low, first = lowest, self.start or 0
                if lowest < first:
                    self.start, self._scaffold = first, True
            if high - low > MAX_CASES:
                self.fail(f, f"this case gives more than the limit of {MAX_CASES} values")
            for k in (k for k in range(low, high + 1) if k not in given):
                if f.op in ("relation", "and", "or"):  # PARI's n == 0
                    x = number(int(bool(meet(spans_of(f, self.evaluator), [(k, k)]))))
                else:
                    x = plain(f, self.meanings.places).substituted({self.variable: number(k)})
                    x = number(self.evaluator.number(x)) if is_constant(x) else x
                self.values.append(Value(name, k, x))

    def _equation(self, rule: _Rule, right: Formula, low: float) -> Equation:
        assert rule.left is not None
        terms = rule.terms()
        given = [v.index for v in self.values if terms and v.name == terms[0].args[0]]
        if given and (self.text.program or (rule.rest and low == -inf)):
            low = max(low, max(given) + 1 - max(self._shifts(rule.left)))
        places = self.meanings.places
        return Equation(
            plain(rule.left, places), plain(right, places), None if low == -inf else int(low)
        )

    def _unknowns(self, equations: list[Equation]) -> set[str]:
        """Return the sequences that the text defines, having checked that it does."""
        context, meanings = self.context, self.meanings
        if not context:
            for (kind, arguments), name in meanings.families.items():
                polynomials = family(kind, arguments, name, self.variable)
                equations += polynomials.equations
                self.values += polynomials.values
        terms = [
            f
            for e in equations
            for side in (e.left, e.right)
            for f in side.walk()
            if f.op == "term"
        ]
        known = {*context.others, *context.families.values()} if context else set()
        heads = {e.left.args[0] for e in equations if e.left.op == "term"}
        unknowns = {f.args[0] for f in terms} - known | {self.name, *heads}
        unknowns |= {v.name for v in self.values} & {f.args[0] for f in terms}
        for name, f in self._named.items():
            if name not in unknowns:
                case = " (names differ by case)" * (name.lower() == self.name.lower())
                self.fail(f, f"this is a value of {name}, but the sequence is {self.name}{case}")
        if len(equations) > len(unknowns):
            self.fail(
                equations[len(unknowns)].left,
                f"this is neither the recurrence nor an initial value such as {self.name}(0) = 1",
            )
        if len(equations) < len(unknowns):
            undefined = unknowns - heads - {self.name} or unknowns - {self.name}
            f = next(f for f in reversed(terms) if f.args[0] in undefined)
            self.fail(f, _undefined(f.args[0], self.name))
        return unknowns

    def _checked(self, equation: Equation, unknowns: set[str]) -> Equation:
        sides = without_ratio(equation.left, equation.right)
        left, right = (spelt_out(f, unknowns, self.evaluator) for f in sides)
        for f in (left, right, *(v.value for v in self.values)):
            extra = set() if self.context else f.symbols() - {self.variable}
            for x in (x for x in f.walk() if x.op == "symbol" and x.args[0] in extra):
                self.fail(x, f"{x.args[0]} is a free parameter: substitute a number for it")
        for value in (v.value for v in self.values):
            if value.sequences() or self.variable in value.symbols():
                self.fail(value, "an initial value must be a number")
        for f in (left, right):
            check_linear(f, unknowns, self.evaluator)
        first = min([v.index for v in self.values] or [0]) if self.start is None else self.start
        first = first if equation.holds_from is None else max(first, equation.holds_from)
        check_conventions([left, right], self.variable, first, self.meanings)
        return Equation(left, right, equation.holds_from)


def _arguments(f: Formula) -> list[str] | None:
    """Return the arguments of a left side such as ``T(n, k)`` or ``c``."""
    if f.op in ("call", "symbol") and all(x.op == "symbol" for x in f.args[1:]):
        return [x.args[0] for x in f.args[1:]]
    return None


def _undefined(name: str, main: str) -> str:
    usual = {"F": "Fibonacci", "L": "Lucas", "C": "Catalan", "H": "Harmonic"}
    if name.lower() == main.lower():
        return f"{name} is not defined: names differ by case, and the sequence is {main}"
    hint = f", or write {usual[name]}(n) if that is meant" if name in usual else ""
    return f"{name} is a second sequence or an unknown function: give its recurrence too{hint}"
