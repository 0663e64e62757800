"""The three answers to a claim, as records: what ``verify()`` checks."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, cast

from .claims import Claim
from .fields import common_field, embed, sign
from .proofs import Proof
from .records import Nullable, Record, require
from .recurrences import Recurrence, require_no_hypothesis
from .sources import Source
from .systems import System


class Verdict(Record):
    """An answer that can be checked, to a ``claim`` of any kind."""

    claim: Any

    def check(self) -> None:
        """Raise :class:`~.records.Rejected` unless the answer is right."""
        raise NotImplementedError


class Proved(Verdict):
    """The claim holds. The terms before ``N`` are checked one by one."""

    @property
    def N(self) -> int:
        """The index from which the argument takes over."""
        raise NotImplementedError


class Disproved(Verdict):
    """The claim fails first at ``index``, where the quantity in it has the given ``value``."""

    index: int
    value: Any


@dataclass(frozen=True, eq=False)
class Open:
    """There is no answer, for a ``reason``."""

    claim: Any
    reason: str


Outcome = Proved | Disproved | Open


def subject(claim: Claim, w: Recurrence | None) -> Source:
    """Return the sequence whose signs are claimed, after checking that ``w`` is that."""
    first = claim.first
    require(claim.start >= first, "the claim is about terms that exist")
    if claim.is_direct:
        return claim.sequences[0]
    require(
        w is not None and w.start == first and claim.expression.equals(w),
        "the derived recurrence defines the claimed difference",
    )
    return cast(Recurrence, w)


@dataclass(frozen=True, eq=False)
class Certificate(Proved):
    """A proof tree. Unless the claim is direct, it is about its expression, ``derived``."""

    claim: Claim
    proof: Proof
    derived: Recurrence | None = None

    since = 1
    shape = {"claim": Claim, "derived": Nullable(Recurrence), "proof": Proof}

    @classmethod
    def load(cls, **fields: Any) -> Certificate:
        claim = fields["claim"]
        if claim.is_direct != (fields["derived"] is None):
            wanted = "null" if claim.is_direct else "a sequence"
            raise ValueError(f'derived must be {wanted} for the claim "{claim.kind}"')
        return cls(**fields)

    @property
    def N(self) -> int:
        return self.proof.N

    def check(self) -> None:
        for u in self.claim.sequences:
            u.check_origin()
        self.check_signs()

    def check_signs(self) -> None:
        """Check the claim about the recurrences, whatever they came from."""
        claim, w = self.claim, subject(self.claim, self.derived)
        require_no_hypothesis([self.derived, self.proof])
        tail = self.proof.check(w)
        require(
            all(signs <= claim.allowed for signs in tail), "the induction gives the claimed sign"
        )
        wrong = claim.offenders(w, claim.start, self.N)
        require(not wrong, f"the claim holds before N (it fails at {wrong[0] if wrong else None})")
        if claim.eventually and claim.start > w.start:
            require(claim.offenders(w, claim.start - 1, claim.start), "the start is the least")


@dataclass(frozen=True, eq=False)
class Refutation(Disproved):
    """Against a claim made for large `n`, ``recurring`` proves that it fails infinitely often."""

    claim: Claim
    index: int
    value: Any
    derived: Recurrence | None = None
    recurring: Proof | None = None

    @classmethod
    def at(
        cls,
        claim: Claim,
        index: int,
        derived: Recurrence | None = None,
        recurring: Proof | None = None,
    ) -> Refutation:
        """Return the refutation with the true value."""
        return cls(claim, index, _value(claim, index), derived, recurring)

    def check(self) -> None:
        claim, n = self.claim, self.index
        for u in claim.sequences:
            u.check_origin()
        require(n >= claim.start >= claim.expression.start, "the index is in the claim")
        value = _value(claim, n)
        if isinstance(claim.sequences[0], System):
            require(value == self.value, "the value is that of the term")
        else:
            field = common_field([value.parent(), self.value.parent()])
            require(
                embed(value, field) == embed(self.value, field), "the value is that of the term"
            )
        if self.derived is None and not claim.is_direct:
            values = claim.expression.values(claim.start, n + 1)
            wrong = [k for k, x in enumerate(values, claim.start) if sign(x) not in claim.allowed]
        else:
            wrong = claim.offenders(subject(claim, self.derived), claim.start, n + 1)
        require(n in wrong, "the claim fails at the index")
        require(wrong[0] == n, "the claim holds before the index")
        if claim.eventually:
            require_no_hypothesis([self.derived, self.recurring])
            tail = self.recurring.check(subject(claim, self.derived)) if self.recurring else []
            require(any(not s & claim.allowed for s in tail), "the claim fails infinitely often")


def _value(claim: Claim, n: int) -> Any:
    return claim.sequences[0][n] if claim.is_direct else claim.expression.values(n, n + 1)[0]
