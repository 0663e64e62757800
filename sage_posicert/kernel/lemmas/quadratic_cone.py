r"""
Induction on a quadratic cone, which may move with `n`.

**Lemma.** Let `q_n(U) = U^T Q(n) U`. Suppose that `q_N(U_N) > 0`, and that for all `n \ge N` and
all vectors `U`, with some `\tau(n) > 0` and `\sigma(n) > 0`,

.. MATH::

    q_{n+1}(A(n) U) \ge \tau(n) q_n(U), \qquad \sigma(n) U_0 (A(n) U)_0 \ge q_n(U).

Then `q_n(U_n) > 0`, hence `u_n u_{n+1} > 0`, for all `n \ge N`: the sequence keeps the sign of
`u_N`. A sequence of vectors has one `\sigma` for each coordinate.

The data are polynomials in `t = n^{1/q}`. Each inequality says that a matrix `S(t)` is positive
semidefinite for `t \ge t_0`, which holds if all the coefficients of `S(t_0 + s)` are. Where the
cone narrows with `n`, that test needs other coordinates: it is applied to `W^T S W`, whose constant
coefficient must then be definite, so that `W` is invertible.

For `q > 1`, `Q(n+1)` involves the numbers `(1 + 1/n)^{j/q}`, `0 < j < q`. Each lies between two
consecutive truncations of its alternating binomial series. As `S` is affine in these numbers, it
is enough to test every combination of those bounds.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Any

from ...runtime.deadline import tick
from ...runtime.sagemath import QQ, ZZ, Number, Poly, RealBall
from ..fast_polynomials import fast, value_at
from ..fields import common_field, embed, ring
from ..matrices import Table, evaluate_form, is_positive, lower_congruent
from ..proofs import Proof, Signs, require_induction, signs_at
from ..records import FRACTION, MAX_ORDER, Many, Nullable, Square, require
from ..sources import Rows, Source
from ..systems import System

Fraction = Sequence[Poly]  # a numerator and a denominator


@dataclass(frozen=True, eq=False)
class QuadraticCone(Proof):
    """
    Induction on `U_n^T Q(n) U_n > 0`.

    ``Q`` is the lower triangle of the matrix. ``terms`` is the number of terms in the shorter
    truncation of the binomial series, and matters only if ``q > 1``.
    """

    N: int
    Q: Rows
    tau: Fraction
    sigmas: Sequence[Fraction]
    W: Rows | None = None
    q: int = 1
    terms: int = 1

    tag, since = "quadratic-cone", 1
    shape = {
        "N": "index",
        "q": range(1, 13),
        "terms": range(1, 101),
        "Q": Many(Many("polynomial", MAX_ORDER), MAX_ORDER),
        "tau": FRACTION,
        "sigmas": Many(FRACTION, MAX_ORDER),
        "W": Nullable(Square("polynomial")),
    }

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "_form"}

    def check(self, u: Source) -> Signs:
        N, d = self.N, u.order()
        require_induction(u, N)
        require(
            d
            and [len(row) for row in self.Q] == list(range(1, d + 1))
            and (self.W is None or [len(row) for row in self.W] == [d] * d),
            f"Q and W have size {d}",
        )
        watched = d if isinstance(u, System) else 1
        require(len(self.sigmas) == watched, "there is one sigma for each coordinate in the claim")
        require(
            self.q == 1 or (self.q > 1 and N >= 1 and self.terms >= 1),
            "the binomial series bound (1 + 1/n)^(j/q) from N on",
        )
        # The first check takes over the form that made this proof, with the tests it has passed.
        form = vars(self).pop("_form", None)
        if form is None or form.u is not u:
            form = Form(self, u)
        require(form.has_positive_multipliers(N), "tau and sigma are positive from N on")
        require(form.is_entered(N), "U(N) lies in the cone")
        require(form.step_holds(N), "the step maps the cone into itself from N on")
        require(form.signs_hold(N), "consecutive terms have one sign on the cone")
        return [frozenset({s}) for s in signs_at(u, N, lambda U: U[:watched])]


class Form:
    """The inequalities of a proof about a sequence, to be tested from any `N`."""

    def __init__(self, proof: QuadraticCone, u: Source) -> None:
        self.proof, self.u = proof, u
        self.multipliers = [p for fraction in (proof.tau, *proof.sigmas) for p in fraction]
        data = [p for row in (*proof.Q, *(proof.W or ())) for p in row] + self.multipliers
        self.field = common_field([u.field, *(p.base_ring() for p in data)])
        self.t = ring(QQ).gen()
        self._passed: dict[str, int] = {}  # a test that passes from one N passes from later ones

    def proof_from(self, N: int) -> QuadraticCone:
        """Return the proof with another start."""
        proof = replace(self.proof, N=N)
        vars(proof)["_form"] = self
        return proof

    def _fast(self, rows: Rows) -> Table:
        return [[fast(p, self.field) for p in row] for row in rows]

    @cached_property
    def _Q(self) -> Table:
        return _symmetric(self._fast(self.proof.Q))

    @cached_property
    def _system(self) -> tuple[Table, Any]:
        rows, denominator = self.u.system()
        *A, (lead,) = self._fast([*rows, [denominator]])
        if self.proof.q == 1:
            return A, lead
        n = self.t**self.proof.q
        return [[p(n) if p else p for p in row] for row in A], lead(n)

    def _next_forms(self) -> Iterator[tuple[Table, Any]]:
        """Yield fractions of matrices whose convex hull holds `Q(n+1)`."""
        q, k, t, field = self.proof.q, self.proof.terms, self.t, self.field
        if q == 1:
            yield (
                _symmetric(_composed([row[:i] for i, row in enumerate(self._Q, 1)], t + 1)),
                fast(t**0, field),
            )
            return
        n = t**q
        pieces = [
            [[fast(p.parent()(p.list()[j::q]), field)(n + 1) for j in range(q)] for p in row]
            for row in self.proof.Q
        ]
        bounds = [[n**k]]  # for (n+1)^(j/q), times n^k
        for j in range(1, q):
            c, series = QQ.one(), []
            for i in range(k + 1):
                series.append(c * t**j * n ** (k - i))
                c *= (QQ((j, q)) - i) / (i + 1)
            bounds.append([sum(series[:-1]), sum(series)])
        for corner in product(*bounds):
            factors = [fast(p, field) for p in corner]
            lower = [[_dot(piece, factors) for piece in row] for row in pieces]
            yield _symmetric(lower), factors[0]

    @cached_property
    def step_matrices(self) -> list[Table]:
        """Positive multiples of `A^T Q(n+1) A - \\tau Q(n)`, in the coordinates `W`."""
        A, lead = self._system
        numerator, denominator = (fast(p, self.field) for p in self.proof.tau)
        return [
            self._difference(
                denominator, lower_congruent(following, A), numerator * lead * lead * scale
            )
            for following, scale in self._next_forms()
        ]

    @cached_property
    def sign_matrices(self) -> list[Table]:
        """Positive multiples of the matrices of `\\sigma U_i (A U)_i - q_n(U)`, likewise."""
        A, lead = self._system
        one, d = fast(self.t**0, self.field), len(A)
        zero, result = one - one, []
        for i, sigma in enumerate(self.proof.sigmas):
            if isinstance(self.u, System) or d == 1:
                image, scale = [p * lead for p in A[i]], lead * lead
            else:
                image, scale = [one if j == 1 else zero for j in range(d)], one
            twice = [[zero] * d for _ in range(d)]
            for j, p in enumerate(image):
                twice[i][j] += p
                twice[j][i] += p
            numerator, denominator = (fast(p, self.field) for p in sigma)
            result.append(self._difference(numerator, twice, (scale + scale) * denominator))
        return result

    def _difference(self, a: Any, S: Table, b: Any) -> Table:
        """Return the lower triangle of `W^T (a S - b Q) W`."""
        result = []
        for i, (row, form) in enumerate(zip(S, self._Q)):
            tick()
            result.append([a * x - b * y for x, y in zip(row[: i + 1], form)])
        if self.proof.W is None:
            return result
        return lower_congruent(_symmetric(result), self._fast(self.proof.W))

    def origin(self, N: int) -> Number:
        """Return `t_0`, the largest multiple of 1/16 with `t_0^q \\le N`."""
        q = self.proof.q
        return QQ(N) if q == 1 else ZZ(N * 16**q).nth_root(q, truncate_mode=True)[0] / 16

    def has_positive_multipliers(self, N: int) -> bool:
        """Test the numerators and denominators of `\\tau` and `\\sigma`."""
        return self._hold("multipliers", ([[fast(p, self.field)]] for p in self.multipliers), N)

    def step_holds(self, N: int) -> bool:
        """Test the first inequality of the lemma."""
        return self._hold("step", self.step_matrices, N, self.proof.W is not None)

    def signs_hold(self, N: int) -> bool:
        """Test the second inequality of the lemma."""
        return self._hold("signs", self.sign_matrices, N, self.proof.W is not None)

    def is_invariant(self, N: int) -> bool:
        """Make all three tests."""
        return self.has_positive_multipliers(N) and self.signs_hold(N) and self.step_holds(N)

    def _hold(self, test: str, matrices: Iterable[Table], N: int, definite: bool = True) -> bool:
        if self._passed.get(test, N + 1) <= N:
            return True
        argument, zero = self.t + self.origin(N), self.field.zero()
        for S in matrices:
            moved = [[p.list() for p in row] for row in _composed(S, argument)]
            for k in range(max(1, *(len(p) for row in moved for p in row))):
                tick()
                coefficient = [[p[k] if k < len(p) else zero for p in row] for row in moved]
                if not is_positive(coefficient, definite and not k):
                    return False
        self._passed[test] = N
        return True

    def is_entered(self, N: int) -> bool:
        """Test `q_N(U_N) > 0`, where `N` must be a `q`-th power."""
        t = self.origin(N)
        if t**self.proof.q != N:
            return False
        Q = _symmetric([[value_at(p, t) for p in row[:i]] for i, row in enumerate(self._Q, 1)])

        def value(U: Sequence[Any]) -> list[Any]:
            images = [evaluate_form(row, U, self.field) for row in Q]
            exact = not isinstance(U[0], RealBall)
            return [sum(y * (embed(x, self.field) if exact else x) for x, y in zip(U, images))]

        return signs_at(self.u, N, value) == [1]


def _composed(S: Table, argument: Poly) -> Table:
    return [[p(argument) if p.degree() > 0 else p for p in row] for row in S]


def _symmetric(lower: Table) -> Table:
    return [[*row, *(below[i] for below in lower[i + 1 :])] for i, row in enumerate(lower)]


def _dot(first: Sequence[Any], second: Sequence[Any]) -> Any:
    products = [x * y for x, y in zip(first, second)]
    return sum(products[1:], products[0])
