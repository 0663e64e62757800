r"""
A recurrence for the coefficients of a generating function.

The derivatives of a D-finite series span a space of finite dimension in its tower, and the first
linear relation among them is a differential equation. Its recurrence is then shortened.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..kernel.definitions import Definition
from ..kernel.formulas import BINDERS, Formula, symbol
from ..kernel.generating import GeneratingFunction, Ramified
from ..kernel.laurent import Imprecise, Laurent, NoSeries
from ..kernel.lemmas.generating_function import MAX_RAMIFICATION, Series, recurrence_of
from ..kernel.polynomials import past_roots
from ..kernel.records import MAX_DEGREE, MAX_ORDER
from ..kernel.recurrences import Recurrence, failures
from ..kernel.towers import Element, Tower
from ..runtime.sagemath import QQ, Number, Poly, matrix
from .branches import MOST_CANCELLED, Branch, precisely, solution_of
from .closure import first_relation, normalized
from .refusals import NotPFinite
from .shortening import minimized

MOST_DERIVATIVES = 32
_DOUBTFUL_DERIVATIVES = 4  # that are tried on a formula which is not D-finite by its form
_POINT = 1_000_003  # at which polynomials are tested for linear independence
_FUNCTIONS = {
    "add",
    "mul",
    "neg",
    "div",
    "pow",
    "exp",
    "log",
    "derivative",
    "hypergeometric",
    "list",
}
_NOT_D_FINITE = {
    "inverse": "divides by a transcendental function, as 1/(2 - exp(x)) and 1/log(1 + x) do",
    "root": "takes a root of a transcendental function, as sqrt(2 - exp(x)) does",
    "exp": "takes the exponential of a transcendental function, as exp(exp(x) - 1) does",
    "log": "takes the logarithm of a transcendental function, as log(2 - exp(x)) does",
    "hypergeometric": "has a transcendental function inside another, as sin(sin(x)) does",
    "unknown": "solves an equation with transcendental coefficients",
}


def _check_formula(f: Formula, definition: Definition) -> None:
    """Refuse what has no place in a series."""
    name, x = definition.name, definition.variable
    if f.op == "term" and f.args[0] != name:
        raise ValueError(f"the generating function names {f.args[0]}, which is not defined")
    if f.op == "term" and f.args[1] != symbol(x):
        raise NotPFinite(
            f"the equation takes the series at an argument other than {x}; the solution of such a "
            "functional equation is in general not D-finite"
        )
    varying = f.parts[:2] if f.op in BINDERS else [] if f.op in _FUNCTIONS else f.parts
    if f.op != "term" and any(x in part.symbols() for part in varying):
        raise ValueError(f"{f.op} of {x} is not supported in a generating function")
    for part in f.parts:
        _check_formula(part, definition)


def _doubt(F: GeneratingFunction) -> str | None:
    """Return the kind of a generator for which the form of the series is not D-finite."""
    tower: Tower = F.tower
    algebraic, exponential, doubts = set[int](), set[int](), []
    if F.implicit:
        others = F.relation.generators() - set(tower.unknowns)
    for i, y in enumerate(tower.generators):
        if y.implicit:
            continue
        rest = {tuple(j for j in a if j not in algebraic) for a in y.argument.terms}
        if rest <= {()}:
            if y.kind in ("inverse", "root"):
                algebraic.add(i)
            elif y.kind == "exp":
                exponential.add(i)
        elif y.kind in ("inverse", "root") and len(rest) == 1 and set(*rest) <= exponential:
            exponential.add(i)
        elif y.kind == "exp" and tower.derivative(y.argument).generators() <= algebraic:
            exponential.add(i)
        else:
            doubts.append(y.kind)
    if F.implicit and others - algebraic:
        unknowns = set(tower.unknowns)
        if any(
            set(a) & unknowns
            and (set(a) - unknowns - algebraic or sum(i in unknowns for i in a) > 1)
            for a in F.relation.terms
        ):
            doubts.insert(0, "unknown")
    return doubts[-1] if doubts else None


def _relation(tower: Tower, elements: Sequence[Element]) -> list[Poly] | None:
    """Return polynomials that combine the elements to zero, if there are any."""
    # They are reduced together, so that all get the same factor: negative numbers tell them apart.
    tagged = Element(((-1 - k, *a), p) for k, f in enumerate(elements) for a, p in f.terms.items())
    vectors: list[dict[tuple[int, ...], Poly]] = [{} for _ in elements]
    for (tag, *monomial), p in tower.reduced(tagged).terms.items():
        vectors[-1 - tag][tuple(monomial)] = p
    keys = list({key for v in vectors for key in v})
    if len(keys) >= len(vectors):
        values = [[v[key](_POINT) if key in v else 0 for key in keys] for v in vectors]
        if matrix(tower.field, values).rank() == len(vectors):
            return None
    try:
        return first_relation(vectors, tower.field)
    except ValueError:
        return None


def differential_equation(F: GeneratingFunction) -> tuple[list[Poly], Poly]:
    r"""Return `c_j` and a polynomial that equals `\sum_j c_j \theta^j A`, of the least order."""
    doubt, elements = _doubt(F), [F.tower.one, F.A]
    for _ in range(1 + (_DOUBTFUL_DERIVATIVES if doubt else MOST_DERIVATIVES)):
        if relation := _relation(F.tower, elements):
            if len(relation) == 1:
                raise NoSeries("the formula divides by zero")
            constant, *operator = normalized(relation)
            return operator, -constant
        elements.append(F.theta(elements[-1]))
    if doubt:
        raise NotPFinite(
            f"the generating function {_NOT_D_FINITE[doubt]}; such a series is in general not "
            "D-finite, so its coefficients are not P-finite"
        )
    raise ValueError(
        f"the generating function is too large: its differential equation has an order beyond the "
        f"limit of {MOST_DERIVATIVES}"
    )


class _Coefficients:
    """The expansion of a series, with the data from which a verifier computes it again."""

    def __init__(self, branch: Branch) -> None:
        self.branch, self.q = branch, 1
        self.size, self.head = 0, branch.x * 0
        self.A = Laurent(self.head, 0, 0)

    def _expand(self, size: int, end: int | None) -> None:
        b, unknown = self.branch, None
        head = b.x * 0
        if b.F.implicit:
            head, k = b.head(size), b.F.known()
            v, _ = b.F.indicial(k, head, size, b.roots)
            unknown = Laurent(head, 0, b.F.error(head, size, b.roots).low - v)
            unknown.require_terms(k)
        A = b.F.series(size, self.q, b.roots, unknown)
        if end is not None:
            A.require_terms(self.q * end + 1)
        self.size, self.head, self.A = size, head, A

    def begin(self) -> None:
        """Find the ramification and the roots that the expansion needs."""
        while True:
            try:
                self.branch.with_roots(
                    lambda: precisely(lambda size: self._expand(size, None), 4, MOST_CANCELLED)
                )
                return
            except Ramified as error:
                self.q *= error.factor
                if self.q > MAX_RAMIFICATION or self.branch.F.implicit:
                    raise

    def reach(self, end: int) -> None:
        """Expand as far as `x^{end}`."""
        if (missing := self.q * end + 1 - self.A.precision) > 0:
            try:
                if self.size + missing > MAX_DEGREE:
                    raise Imprecise
                precisely(lambda size: self._expand(size, end), self.size + missing)
            except Imprecise:
                raise ValueError(
                    f"the generating function is too large: its recurrence needs the terms up to "
                    f"the index {end}, and the limit is {MAX_DEGREE // self.q}"
                ) from None

    def terms(self, a: int, b: int) -> list[Number]:
        """Return the terms of the sequence for `a \\le n < b`."""
        self.reach(b)
        return [self.A[self.q * n] * self.branch.F.weight(n) for n in range(a, b)]


def _check_expansion(c: _Coefficients, lead: Poly, d: int, start: int) -> None:
    """Refuse a branch point, a pole that ``start`` does not allow, and wrong values."""
    F, q, x = c.branch.F, c.q, c.branch.definition.variable
    c.reach(max([0, *F.given]))
    if q > 1:
        # Fractional powers can begin only at the roots of the indicial polynomial.
        c.reach(past_roots(lead(lead.parent().gen() / q - d), 0) // q + 1)
        if k := next((k for k in range(c.A.low, c.A.precision) if k % q and c.A[k]), None):
            raise ValueError(
                f"the generating function has a branch point at 0: its expansion has the power "
                f"{x}^({QQ((k, q))}), so it is not a power series"
            )
    if c.A.low < q * min(start, 0):
        low, ordinary = c.A.low // q, F.definition.kind == "ordinary"
        raise ValueError(
            f"the generating function has a pole at 0: its expansion starts with {x}^({low}), so "
            "it is not a power series" + f"; give start = {low} to keep those terms" * ordinary
        )
    for n, value in F.given.items():
        if c.A[q * n] != value:
            name, weight = F.definition.name, F.weight(n)
            raise ValueError(
                f"the value {name}({n}) = {value * weight} contradicts the generating function, "
                f"which gives {c.A[q * n] * weight}"
            )


def _derive(definition: Definition, start: int) -> Recurrence:
    branch = Branch(definition)
    c = _Coefficients(solution_of(branch) if branch.F.implicit else branch)
    branch = c.branch
    if _doubt(branch.F):
        differential_equation(branch.F)  # That it is not D-finite is the first thing to say.
    c.begin()
    operator, rhs = differential_equation(branch.F)
    L, first_valid = recurrence_of(operator, rhs, definition.kind == "exponential")
    d = len(L) - 1
    if d > MAX_ORDER:
        raise ValueError(
            f"the generating function is too large: its recurrence has the order {d}, and the "
            f"limit is {MAX_ORDER}"
        )
    _check_expansion(c, L[-1], d, start)
    values = c.terms(start, past_roots(L[-1], max(start, first_valid)) + d)
    if all(x.is_rational() for x in (*values, *(y for p in L for y in p.list()))):
        L, values = [p.change_ring(QQ) for p in L], [QQ(x) for x in values]
    first = max(failures(L, L[0] * 0, values, start, start), default=start - 1) + 1
    u = minimized(Recurrence.of(L, values, start, first, name=definition.name))
    c.reach(past_roots(L[-1], max(u.regular_from, first_valid)) + d)
    roots = tuple(branch.roots)
    origin = Series(branch.definition, tuple(operator), rhs, c.size, c.q, roots, c.head)
    return replace(u, origin=origin)


def derive_series(definition: Definition, start: int | None = None) -> Recurrence:
    """
    Return the coefficients of an ordinary or exponential generating function, from ``start`` on.

    Where an equation has other solutions, even complex or singular ones, the definition in the
    origin gets the first values that exclude them.
    """
    for equation in definition.equations:
        for side in (equation.left, equation.right):
            _check_formula(side, definition)
            if unknown := sorted(side.symbols() - {definition.variable}):
                raise ValueError(
                    f"the generating function in {definition.variable} has the further symbol "
                    f"{unknown[0]}: give it a value"
                )
    try:
        return _derive(definition, 0 if start is None else int(start))
    except NoSeries as error:
        raise ValueError(f"the generating function has no power series at 0: {error}") from None
