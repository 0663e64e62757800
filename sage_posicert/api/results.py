"""The three answers: a certificate, a counterexample, or an honest "undecided"."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, cast

from ..algebra.limits import dominant_vector
from ..kernel.claims import Claim
from ..kernel.files.loading import from_json
from ..kernel.files.saving import to_json
from ..kernel.lemmas.polyhedral_cone import PolyhedralCone
from ..kernel.records import Rejected
from ..kernel.results import Certificate, Disproved, Open, Outcome
from ..kernel.systems import System
from ..reading.quadruples import read_quadruple
from ..render import latex, margins, plots, statements, text  # noqa: F401  (two of them register)
from ..runtime.sagemath import Infinity, Integer
from .equality import same_data
from .hypotheses import is_conditional
from .lean import lean_proof
from .pfinite import PFiniteSequence
from .running import limited
from .sequences import RecurrentSequence
from .vector import VectorSequence
from .wrappers import Wrapper, unwrap, wrap


class _Result(Wrapper):
    _given: Sequence[RecurrentSequence] = ()  # the objects that the user passed

    @property
    def _claim(self) -> Any:
        if self._data.claim is None:
            raise AttributeError(f"the problem was not read to its end: {self._data.reason}")
        return self._data.claim

    @property
    def sequence(self) -> Any:
        """
        The sequence in the claim; for an inequality between two, the greater.

        EXAMPLES::

            sage: from sage_posicert import examples, prove_positivity
            sage: prove_positivity(examples.apery()).sequence[2]
            73
        """
        if self._given:
            return self._given[0]
        if not (sequences := self._claim.sequences):
            raise AttributeError("this statement has no P-finite sequence")
        kind = VectorSequence if isinstance(sequences[0], System) else PFiniteSequence
        return wrap(kind, sequences[0])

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
        return bool(self._claim.strict)

    @property
    def conditional(self) -> bool:
        """
        Whether the result rests on the hypothesis ``growth``. One that had no need of it does not.

        EXAMPLES::

            sage: from sage_posicert import examples, prove_positivity
            sage: prove_positivity(examples.straub(), growth=30).conditional
            False
        """
        return not isinstance(self._data, Open) and is_conditional(self._data.claim)

    def __eq__(self, other: object) -> bool:
        """
        Say whether two results make the same claim and hold the same evidence.

        EXAMPLES::

            sage: from sage_posicert import examples, prove_positivity
            sage: result = prove_positivity(examples.straub())
            sage: result == result.from_json(result.to_json())
            True
        """
        if not isinstance(other, _Result):
            return NotImplemented
        return same_data(self._data, unwrap(other))

    def __hash__(self) -> int:
        return hash((type(self._data).__name__, getattr(self._data.claim, "start", None)))

    def _repr_(self) -> str:
        return text.describe(self._data.claim, self._data)

    def _latex_(self) -> str:
        return latex.summary(self._data.claim, self._data)


class _Decided(_Result):
    def verify(self, raise_error: bool = False, timeout: Any = None) -> bool:
        """
        Check the result from its data alone, in exact or ball arithmetic.

        With ``raise_error=True``, a failure raises a ``ValueError`` that names the check.
        After ``timeout`` seconds, if that is given, a ``TimeoutError`` is raised.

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
            limited(self._data.check, timeout, True, "to verify the result")
        except Rejected as error:
            if raise_error:
                raise ValueError(str(error)) from None
            return False
        return True

    def plot(self, **options: Any) -> Any:
        """
        Return a picture: of a certificate, the orbit entering its cone; else the terms.

        EXAMPLES::

            sage: from sage_posicert import examples, prove_positivity
            sage: prove_positivity(examples.straub()).plot()  # needs sage.plot
            Graphics object consisting of ... graphics primitives
        """
        return plots.plot_result(self._data.claim, self._data, **options)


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
        return Integer(self._data.N)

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
        self.verify(raise_error=True)
        return latex.proof(self._data, standalone, file)

    def lean_proof(self, timeout: Any = 60) -> str:
        """
        Return a Lean 4 file that proves the claim, with core Lean alone.

        If a step of the certificate has no Lean proof yet, another certificate is sought for up to
        ``timeout`` seconds. If none is found, a ``NotImplementedError`` names the step.

        EXAMPLES::

            sage: from sage_posicert import examples, prove_positivity
            sage: "theorem claim" in prove_positivity(examples.straub()).lean_proof()
            True
        """
        self.verify(raise_error=True)
        return lean_proof(self._data, timeout)

    def to_json(self, path: Any = None) -> str:
        """
        Return the certificate as JSON, and write it atomically to ``path`` if that is given.

        EXAMPLES::

            sage: from sage_posicert import PositivityCertificate, examples, prove_positivity
            sage: text = prove_positivity(examples.straub()).to_json()
            sage: PositivityCertificate.from_json(text).verify()
            True
        """
        return to_json(self._data, path)

    @staticmethod
    def from_json(text: str | bytes) -> PositivityCertificate:
        """
        Read a certificate that :meth:`to_json` wrote. Call :meth:`verify` before trusting it.

        EXAMPLES::

            sage: from sage_posicert import PositivityCertificate, examples, prove_positivity
            sage: PositivityCertificate.from_json(prove_positivity(examples.straub()).to_json()).N
            1
        """
        return cast(PositivityCertificate, result_of(from_json(text)))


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

    def __init__(self, u: Any, T: Any, r: Any, N: Any, m: Any = 1, strict: bool = False) -> None:
        if not isinstance(u, RecurrentSequence):
            raise TypeError(
                f"u must be a PFiniteSequence or a VectorSequence, not {type(u).__name__}"
            )
        cone = read_quadruple(w := unwrap(u), T, r, N, m)
        if cone.r is not None:
            cone = replace(cone, v=dominant_vector(w, cone.T))
        self._data = Certificate(Claim.everywhere("positive", [w], bool(strict)), cone)
        self._given = [u]

    @property
    def _cone(self) -> PolyhedralCone:
        return cast(PolyhedralCone, _only_leaf(self._data))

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

    @property
    def index(self) -> Integer:
        """The first index at which the claim fails."""
        return Integer(self._data.index)

    @property
    def value(self) -> Any:
        """The term there, or the side that should be greater minus the other."""
        return self._data.value

    @property
    def point(self) -> Any:
        """The value of the parameter at which the claim fails, or ``None`` if there is none."""
        return getattr(self._data, "point", None)

    def __bool__(self) -> bool:
        return False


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

    @property
    def reason(self) -> str:
        """Why there is no answer, and how far the claim was checked."""
        return str(self._data.reason)

    def __bool__(self) -> bool:
        raise TypeError(f"an undecided result is neither true nor false: {self.reason}")


Result = PositivityCertificate | Counterexample | Undecided


def _only_leaf(certificate: Any) -> Any:
    node = certificate.proof if isinstance(certificate, Certificate) else None
    while node is not None and len(node.parts()) == 1:
        node = node.parts()[0][1]
    return node


def result_of(outcome: Outcome, given: Sequence[RecurrentSequence] = ()) -> Result:
    """Wrap an answer. A certificate whose one leaf is such a cone is a ``ConeCertificate``."""
    kind: Any = PositivityCertificate
    if isinstance(outcome, (Open, Disproved)):
        kind = Undecided if isinstance(outcome, Open) else Counterexample
    elif isinstance(_only_leaf(outcome), PolyhedralCone):
        kind = ConeCertificate
    result: Result = wrap(kind, outcome)
    result._given = given
    return result
