"""Operators and sequences from Sage, Maxima and the real ore_algebra."""

from math import comb

import pytest

from sage_posicert import PFiniteSequence, examples, prove_positivity
from sage_posicert.runtime.sagemath import AA, QQ, ZZ, NumberField, PolynomialRing

from sage.rings.polynomial.ore_polynomial_ring import OrePolynomialRing

R = PolynomialRing(QQ, "n")
n = R.gen()
APERY = examples.apery()[0:30]
ore = pytest.mark.needs("ore_algebra")
symbolic = pytest.mark.needs("sage.symbolic")


def test_sage_operators_go_in_and_out():
    S = OrePolynomialRing(R, R.hom([n + 1]), "S").gen()
    assert PFiniteSequence((n + 2) * S - (4 * n + 2), [1])[5] == 42
    F = R.fraction_field()
    S = OrePolynomialRing(F, F.hom([F(n + 1)]), "S").gen()
    assert PFiniteSequence(S - (4 * n + 2) / (n + 2), [1])[5] == 42
    u = examples.apery()
    assert (
        PFiniteSequence(u.operator(), [1, 5]) == u == PFiniteSequence(u.operator(S.parent()), APERY)
    )
    squares = PFiniteSequence([-1, 1], [0], rhs=2 * n + 1)
    assert PFiniteSequence(squares.operator(), [0, 1, 4]) == squares


@pytest.mark.parametrize("twist", [R.hom([2 * n]), R.hom([n - 1]), R.derivation()], ids=str)
def test_other_twists_are_refused(twist):
    algebra = OrePolynomialRing(R, twist, "S")
    with pytest.raises(ValueError, match="not the shift"):
        PFiniteSequence(algebra.gen() - n, [1])
    with pytest.raises(ValueError, match="not the shift"):
        examples.apery().operator(algebra)


@pytest.mark.needs("sage.rings.cfinite_sequence")
def test_c_finite_sequences():
    from sage.rings.cfinite_sequence import CFiniteSequences

    C = CFiniteSequences(QQ, names=["x"])
    x = C.gen()
    for f in (x / (1 - x - x**2), (1 + 5 * x**4) / (1 - 2 * x), 1 / (x**2 * (1 - 3 * x)), 3 + x):
        u = PFiniteSequence(C(f))
        assert u[u.start : 12] == [C(f)[k] for k in range(u.start, 12)]


@symbolic
def test_symbolic_equations():
    from sage.symbolic.function_factory import function
    from sage.symbolic.ring import SR

    a, k, c = function("a"), SR.var("k"), SR.var("c")
    u = PFiniteSequence(a(k + 1) == (4 * k + 2) / (k + 2) * a(k), {a(0): 1})
    assert u[5] == 42 and "a(k+1)" in repr(u)
    assert PFiniteSequence([SR(2).sqrt(), -1], [SR(8).sqrt()])[1] == 4
    assert (examples.fibonacci() * 2**k / k.factorial())[3] == QQ(8) / 3
    for equation, message in [
        (a(k + 1) == a(k) ** 2, "nonlinear"),
        (a(k + 1) == c * a(k), "c is a free parameter"),
        (a(k + 1) >= a(k), "inequality"),
        (a(k + 1) == a(k) * k.sin(), "not a rational function"),
    ]:
        with pytest.raises(ValueError, match=message):
            PFiniteSequence(equation, [1])
    with pytest.raises(TypeError, match="floating-point"):
        PFiniteSequence(a(k + 1) == 0.5 * a(k), [1])


@pytest.mark.needs("maxima")
def test_franel_numbers_from_zeilberger_in_maxima():
    from sage.interfaces.maxima_lib import maxima_lib

    maxima_lib.eval("load(zeilberger)")
    telescoper = maxima_lib("Zeilberger(binomial(n, k)^3, k, n)[1][2]").sage()
    result = prove_positivity(telescoper, [1, 2, 10, 56], strict=True)
    assert result.verify() and result.sequence == examples.franel()


@pytest.mark.parametrize(
    "coefficients, u",
    [
        ([(n + 1) ** 3, -(2 * n + 3) * (17 * n**2 + 51 * n + 39), (n + 2) ** 3], examples.apery()),
        (
            [-8 * (n + 1) ** 2 / (n + 2) ** 2, -(7 * n**2 + 21 * n + 16) / (n + 2) ** 2, 1],
            examples.franel(),
        ),
        (
            [81 * (3 * n + 2) * (3 * n + 4) / 2, -(81 * n**2 + 243 * n + 186) / 2, (n + 2) ** 2],
            examples.straub(),
        ),
    ],
)
def test_what_ore_algebra_finds_as_coefficient_lists(coefficients, u):
    assert prove_positivity(coefficients, u[0:20]).sequence == u


@ore
def test_apery_numbers_from_guess():
    from ore_algebra import OreAlgebra, guess

    algebra = OreAlgebra(PolynomialRing(ZZ, "n"), "Sn")
    L = guess([ZZ(x) for x in APERY], algebra)
    result = prove_positivity(L, APERY)
    assert result.verify() and result.sequence.operator(algebra) in (L, -L)
    with pytest.raises(ValueError, match="order 0"):
        PFiniteSequence(algebra(1), APERY)
    with pytest.raises(ValueError, match=r"u\(7\) = 5 contradicts"):
        PFiniteSequence(L, [*APERY[:7], 5])
    with pytest.raises(ValueError, match="start = 1"):
        PFiniteSequence(L, APERY[1:])


@ore
@pytest.mark.parametrize("name", ["franel", "straub"])
def test_sums_from_creative_telescoping(name):
    from ore_algebra import OreAlgebra

    P = PolynomialRing(QQ, "n, k")
    n, k = P.gens()
    algebra = OreAlgebra(P.fraction_field(), "Sn", "Sk")
    Sn, Sk = algebra.gens()
    if name == "franel":
        ideal = [(n + 1 - k) ** 3 * Sn - (n + 1) ** 3, (k + 1) ** 3 * Sk - (n - k) ** 3]
    else:
        top = -4 * (3 * k + 1) * (3 * k + 2) * (n - k)
        bottom = 9 * (k + 1) * (2 * k - n + 1) * (2 * k - n + 2)
        ideal = [2 * (n + 1 - k) * Sn + 27 * (2 * k - n), bottom * Sk - top]
    telescopers, _ = algebra.ideal(ideal).ct(Sk - 1)
    u = getattr(examples, name)()
    for recurrence in (telescopers, telescopers[0]):
        result = prove_positivity(recurrence, u[0:6])
        assert result.verify() and result.sequence == u


@ore
def test_other_algebras():
    from ore_algebra import DFiniteFunctionRing, OreAlgebra, UnivariateDFiniteSequence

    from sage.rings.semirings.non_negative_integer_semiring import NN

    M = PolynomialRing(QQ, "m")
    differences = OreAlgebra(M, "Fm")
    u = PFiniteSequence(differences.gen() - M.gen(), [1])
    assert u[0:5] == [1, 1, 2, 6, 24] and "u(m+1)" in repr(u)
    assert PFiniteSequence(examples.apery().operator(differences), APERY) == examples.apery()

    K = NumberField(M.gen() ** 2 - 2, "a", embedding=AA(2).sqrt())
    assert PFiniteSequence(OreAlgebra(PolynomialRing(K, "n"), "Sn").gen() - K.gen(), [1])[4] == 4

    Z = PolynomialRing(QQ, "z")
    z, D, T = Z.gen(), OreAlgebra(Z, "Dz").gen(), OreAlgebra(Z, "Tz").gen()
    central = [comb(2 * k, k) for k in range(8)]
    assert PFiniteSequence((1 - 4 * z) * D - 2, [1])[0:8] == central
    assert PFiniteSequence((1 - 4 * z) * T - 2 * z, [1, 2])[0:8] == central
    assert PFiniteSequence(D - 1 - z, [1])[4] * 24 == 10
    with pytest.raises(ValueError, match="contradicts"):
        PFiniteSequence(D - 1 - z, [1, 2])
    with pytest.raises(ValueError, match="not the shift"):
        PFiniteSequence(OreAlgebra(Z, "Qz", q=2).gen() - 1, [1])

    shifts = OreAlgebra(PolynomialRing(ZZ, "n"), "Sn")
    ring, m = DFiniteFunctionRing(shifts, NN), shifts.base_ring().gen()
    x = UnivariateDFiniteSequence(ring, (m - 3) * shifts.gen() - m * (m - 3), {0: 1, 4: 7})
    assert PFiniteSequence(x)[0:8] == x.expand(7)
