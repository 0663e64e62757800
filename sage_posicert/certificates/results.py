"""The three answers: a certificate, a counterexample, or an honest "undecided"."""

from __future__ import annotations

from importlib import import_module
from typing import Any, cast

from .._display import Typeset
from .._sage import Infinity, Integer
from ..sequences.expressions import Source
from ..sequences.fields import common_field, embed, sign
from ..sequences.pfinite import PFiniteSequence
from ..sequences.vector import VectorSequence
from .claims import Claim
from .polyhedral import PolyhedralCone
from .proof import Proof, Rejected, require


def _render(module: str) -> Any:
    """Load a module of ``render``, which reads results and so cannot be imported from here."""
    return import_module(f"..render.{module}", __package__)


class _Result(Typeset):
    _claim: Claim

    @property
    def sequence(self) -> Source:
        """
        The sequence in the claim; for an inequality between two, the greater.

        EXAMPLES::

            sage: from sage_posicert import examples, prove_positivity
            sage: prove_positivity(examples.apery()).sequence[2]
            73
        """
        return self._claim.sequences[0]

    @property
    def start(self) -> Integer:
        """
        The first index of the claim.

        EXAMPLES::

            sage: from sage_posicert import prove_positivity
            sage: prove_positivity([1, -2, 1], [-3, -2], eventually=True).start
            3
        """
        return Integer(self._claim.start)

    @property
    def strict(self) -> bool:
        """
        Whether the inequality in the claim is strict.

        EXAMPLES::

            sage: from sage_posicert import examples, prove_positivity
            sage: prove_positivity(examples.apery(), strict=True).strict
            True
        """
        return self._claim.strict

    def _repr_(self) -> str:
        return str(_render("text").describe(self))

    def _latex_(self) -> str:
        return str(_render("latex").summary(self))


class _Decided(_Result):
    _derived: PFiniteSequence | None  # the expression of the claim as a sequence, unless direct

    def verify(self, raise_error: bool = False) -> bool:
        """
        Check the result from its data alone, in exact or ball arithmetic.

        With ``raise_error=True``, a failure raises a ``ValueError`` that names the check.

        EXAMPLES::

            sage: from sage_posicert import ConeCertificate, examples
            sage: T = matrix([[-14, 1], [1, 0]])
            sage: ConeCertificate(examples.straub(), T, oo, 1, 1).verify()
            True
            sage: ConeCertificate(examples.straub(), T, oo, 0, 1).verify(raise_error=True)
            Traceback (most recent call last):
            ...
            ValueError: check failed: U(N), ..., U(N+m-1) lie in the cone
        """
        try:
            self._check()
        except Rejected as error:
            if raise_error:
                raise ValueError(str(error)) from None
            return False
        return True

    def _check(self) -> None:
        raise NotImplementedError

    def _subject(self) -> Source:
        """Return the sequence whose signs are claimed, after checking that it is that."""
        claim, w = self._claim, self._derived
        first = claim.expression.start
        require(claim.start >= first, "the claim is about terms that exist")
        if claim.is_direct:
            return self.sequence
        require(
            w is not None and w._start == first and claim.expression.equals(w),
            "the derived recurrence defines the claimed difference",
        )
        return cast(PFiniteSequence, w)

    def plot(self, **options: Any) -> Any:
        """
        Return a picture: of a certificate, the orbit entering its cone; else the terms.

        EXAMPLES::

            sage: from sage_posicert import examples, prove_positivity
            sage: prove_positivity(examples.straub()).plot()  # needs sage.plot
            Graphics object consisting of ... graphics primitives
        """
        return _render("plots").plot_result(self, **options)


class PositivityCertificate(_Decided):
    """
    A proof of a claim on the terms of a sequence. It is true as a boolean.

    Certificates come from the ``prove_`` functions and from :meth:`from_json`.

    EXAMPLES::

        sage: from sage_posicert import examples, prove_positivity
        sage: certificate = prove_positivity(examples.straub())
        sage: bool(certificate), certificate.verify()
        (True, True)
    """

    def __init__(self, claim: Claim, proof: Proof, derived: PFiniteSequence | None = None) -> None:
        self._claim, self._proof, self._derived = claim, proof, derived

    def __bool__(self) -> bool:
        return True

    @property
    def N(self) -> Integer:
        """
        The index from which induction takes over; the terms before it are checked one by one.

        EXAMPLES::

            sage: from sage_posicert import examples, prove_positivity
            sage: prove_positivity(examples.straub()).N
            1
        """
        return Integer(self._proof.N)

    def _check(self) -> None:
        claim, w = self._claim, self._subject()
        tail = self._proof.check(w)
        require(
            all(signs <= claim.allowed for signs in tail), "the induction gives the claimed sign"
        )
        wrong = claim.offenders(w, claim.start, self._proof.N)
        require(not wrong, f"the claim holds before N (it fails at {wrong[0] if wrong else None})")
        if claim.eventually and claim.start > w._start:
            require(claim.offenders(w, claim.start - 1, claim.start), "the start is the least")

    def latex_proof(self, standalone: bool = False, file: str = "certificate.json") -> str:
        r"""
        Return a theorem and its proof in LaTeX; with ``standalone=True``, a whole document.

        Data that are too long to print are cited as being in ``file``, for :meth:`to_json` to
        write.

        EXAMPLES::

            sage: from sage_posicert import examples, prove_positivity
            sage: r"\begin{proof}" in prove_positivity(examples.straub()).latex_proof()
            True
        """
        return str(_render("latex").proof(self, standalone, file))

    def to_json(self, path: Any = None) -> str:
        """
        Return the certificate as JSON, and write it atomically to ``path`` if that is given.

        EXAMPLES::

            sage: from sage_posicert import PositivityCertificate, examples, prove_positivity
            sage: text = prove_positivity(examples.straub()).to_json()
            sage: PositivityCertificate.from_json(text).verify()
            True
        """
        from .saving import to_json

        return to_json(self, path)

    @staticmethod
    def from_json(text: str | bytes) -> PositivityCertificate:
        """
        Read a certificate that :meth:`to_json` wrote. Call :meth:`verify` before trusting it.

        EXAMPLES::

            sage: from sage_posicert import PositivityCertificate, examples, prove_positivity
            sage: PositivityCertificate.from_json(prove_positivity(examples.straub()).to_json()).N
            1
        """
        from .loading import from_json

        return from_json(text)


class ConeCertificate(PositivityCertificate):
    r"""
    The certificate `(T, r, N, m)` of Ibrahim and Salvy, for the positivity of ``u``.

    It says that `T U_n` lies in the cone `B_r(v)` from `n = N` on, by induction in steps of `m`.
    Here `v = T e` for the dominant eigenvector `e` of the limit matrix, and `B_\infty(v)` is the
    orthant. If the search first had to reduce the recurrence, the quadruple is about the reduced
    one.

    EXAMPLES::

        sage: from sage_posicert import ConeCertificate, examples
        sage: T = matrix([[1, 0, 0, 0], [-1, 1, 0, 0], [0, -2, 1, 0], [-3000, -1000, -40, 1]])
        sage: certificate = ConeCertificate(examples.grz(4), T, oo, 3, 1)
        sage: certificate.verify(), certificate.r, certificate.m, certificate.T == T
        (True, +Infinity, 1, True)
    """

    def __init__(self, u: Source, T: Any, r: Any, N: Any, m: Any = 1, strict: bool = False) -> None:
        from .quadruple import read_quadruple

        proof = read_quadruple(u, T, r, N, m)
        super().__init__(Claim.everywhere("positive", [u], bool(strict)), proof)

    @property
    def _cone(self) -> PolyhedralCone:
        proof = self._proof
        while not isinstance(proof, PolyhedralCone):
            proof = proof.parts()[0][1]
        return proof

    @property
    def T(self) -> Any:
        """The change of coordinates."""
        return self._cone.T

    @property
    def r(self) -> Any:
        """The width of the cone: a number greater than 1, or infinity."""
        return Infinity if self._cone.r is None else self._cone.r

    @property
    def m(self) -> Integer:
        """The number of steps of the recurrence in one step of the induction."""
        return Integer(self._cone.m)


def certificate(
    claim: Claim, proof: Proof, derived: PFiniteSequence | None = None
) -> PositivityCertificate:
    """Return the certificate: a :class:`ConeCertificate` if its one leaf is such a cone."""
    leaf = proof
    while len(leaf.parts()) == 1:
        leaf = leaf.parts()[0][1]
    kind = ConeCertificate if isinstance(leaf, PolyhedralCone) else PositivityCertificate
    result = kind.__new__(kind)
    PositivityCertificate.__init__(result, claim, proof, derived)
    return result


class Counterexample(_Decided):
    """
    The first index at which a claim fails. It is false as a boolean.

    Its ``index`` is that index. Its ``value`` is the term there; for an inequality, the side that
    should be greater minus the other. Against a claim made with ``eventually=True`` it also holds a
    proof that the claim fails infinitely often.

    EXAMPLES::

        sage: from sage_posicert import prove_positivity
        sage: result = prove_positivity([1, -1, 1], [1, 1]); result
        Counterexample: u(3) = -1
        sage: result.index, result.value, result.verify()
        (3, -1, True)
    """

    def __init__(
        self,
        claim: Claim,
        index: int,
        derived: PFiniteSequence | None = None,
        recurring: Proof | None = None,
    ) -> None:
        self._claim, self._derived, self._recurring = claim, derived, recurring
        self.index = Integer(index)
        self.value = self._value()

    def __bool__(self) -> bool:
        return False

    def _value(self) -> Any:
        if self._claim.is_direct:
            return self.sequence[self.index]
        return self._claim.expression.values(int(self.index), int(self.index) + 1)[0]

    def _check(self) -> None:
        claim, n = self._claim, int(self.index)
        require(n >= claim.start >= claim.expression.start, "the index is in the claim")
        value = self._value()
        if isinstance(self.sequence, VectorSequence):
            require(value == self.value, "the value is that of the term")
        else:
            field = common_field([value.parent(), self.value.parent()])
            require(
                embed(value, field) == embed(self.value, field), "the value is that of the term"
            )
        if self._derived is None and not claim.is_direct:
            values = claim.expression.values(claim.start, n + 1)
            wrong = [k for k, x in enumerate(values, claim.start) if sign(x) not in claim.allowed]
        else:
            wrong = claim.offenders(self._subject(), claim.start, n + 1)
        require(n in wrong, "the claim fails at the index")
        require(wrong[0] == n, "the claim holds before the index")
        if claim.eventually:
            tail = self._recurring.check(self._subject()) if self._recurring else []
            require(any(not s & claim.allowed for s in tail), "the claim fails infinitely often")


class Undecided(_Result):
    """
    No proof and no counterexample; ``reason`` says why. Taking it as a boolean is an error.

    EXAMPLES::

        sage: from sage_posicert import prove_positivity
        sage: result = prove_positivity([1, -2, 1], [1, 2], algorithm="ibrahim-salvy")
        sage: result.reason
        'the dominant root 1 is not simple...'
        sage: bool(result)
        Traceback (most recent call last):
        ...
        TypeError: an undecided result is neither true nor false: ...
    """

    def __init__(self, claim: Claim, reason: str) -> None:
        self._claim, self.reason = claim, reason

    def __bool__(self) -> bool:
        raise TypeError(f"an undecided result is neither true nor false: {self.reason}")


Result = PositivityCertificate | Counterexample | Undecided
