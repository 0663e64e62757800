"""Expressions and sequences of Sage, SymPy, ore_algebra and rec_sequences."""

import pytest

from sage_posicert import PFiniteSequence, examples
from sage_posicert.runtime.sagemath import QQ, ZZ, PolynomialRing

symbolic = pytest.mark.needs("sage.symbolic")


def check(u, terms, start=0):
    assert (u.start, u[start : start + len(terms)]) == (start, [QQ(x) for x in terms])


@symbolic
def test_sage_expressions():
    from sage.functions.gamma import gamma
    from sage.functions.other import binomial, symbolic_sum
    from sage.symbolic.constants import pi
    from sage.symbolic.function_factory import function
    from sage.symbolic.ring import SR

    n, k, x = SR.var("n k x")
    a, b = function("a"), function("b")
    check(PFiniteSequence(symbolic_sum(binomial(n, k) ** 3, k, 0, n)), [1, 2, 10, 56])
    check(PFiniteSequence(gamma(n + QQ(1) / 2) / SR(pi).sqrt()), [1, "1/2", "3/4"])
    check(PFiniteSequence(a(n + 1) == 2 * a(n) + 2**n, [1]), [1, 3, 8, 20])
    system = [a(n + 1) == a(n) + 2 * b(n), b(n + 1) == a(n) + b(n)]
    check(PFiniteSequence(system, {a(0): 1, b(0): 1}), [1, 3, 7, 17])
    check(PFiniteSequence([a(x).diff(x) == 2 * a(x), a(0) == 1]), [1, 2, 2, "4/3"])
    with pytest.raises(ValueError, match="transcendental"):
        PFiniteSequence(pi * n)
    with pytest.raises(ValueError, match="generating function"):
        PFiniteSequence(1 / (1 - x))


def test_binary_recurrence_sequences():
    module = pytest.importorskip("sage.combinat.binary_recurrence_sequences")
    x = module.BinaryRecurrenceSequence(3, -1, 2, 3)
    check(PFiniteSequence(x), [x(k) for k in range(8)])
    check(examples.fibonacci() + x, [2, 4, 8, 20])


def test_sympy():
    sympy = pytest.importorskip("sympy")
    from sympy.series.sequences import RecursiveSeq

    m, j = sympy.symbols("m j", integer=True)
    w = sympy.Function("w")
    check(PFiniteSequence(sympy.Eq(w(m + 1), 2 * w(m) + m), [1]), [1, 2, 5, 12])
    check(PFiniteSequence(sympy.Sum(sympy.binomial(m, j) ** 2, (j, 0, m))), [1, 2, 6, 20])
    check(PFiniteSequence(sympy.Piecewise((1, m < 2), (2**m, True))), [1, 1, 4, 8])
    check(PFiniteSequence(sympy.Lambda(j, sympy.factorial2(2 * j + 1))), [1, 3, 15])
    check(PFiniteSequence(sympy.sequence(1 / m, (m, 1, sympy.oo))), [1, "1/2"], 1)
    check(PFiniteSequence(sympy.SeqPer((1, 2, 3), (m, 1, sympy.oo))), [1, 2, 3, 1], 1)
    x = RecursiveSeq(w(m - 1) + m * w(m - 2), w(m), m, [1, 4], start=2)
    check(PFiniteSequence(x), [1, 4, 8, 28, 76], 2)
    with pytest.raises(TypeError, match="floating-point"):
        PFiniteSequence(sympy.Float(0.5) * m)
    with pytest.raises(ValueError, match="limit"):
        PFiniteSequence(sympy.Eq(w(m + 1), m**5000 * w(m)), [1])


@pytest.mark.needs("ore_algebra")
def test_ore_algebra_functions_and_free_values():
    import ore_algebra as ore

    from sage.rings.semirings.non_negative_integer_semiring import NN

    D = ore.OreAlgebra(PolynomialRing(QQ, "x"), "Dx")
    L = (1 - 4 * D.base_ring().gen()) * D.gen() - 2
    f = ore.UnivariateDFiniteFunction(ore.DFiniteFunctionRing(D), L, [1])
    check(PFiniteSequence(f), [1, 2, 6, 20])
    S = ore.OreAlgebra(PolynomialRing(ZZ, "n"), "Sn")
    n, sequences = S.base_ring().gen(), ore.DFiniteFunctionRing(S, NN)
    x = ore.UnivariateDFiniteSequence(sequences, (n - 3) * S.gen() - 1, {0: 1, 4: 7})
    check(PFiniteSequence(x), x.expand(9))
    check(PFiniteSequence(sequences(1 / (n - 2))), [1, "1/2"], 3)


@pytest.mark.filterwarnings("ignore")
def test_rec_sequences():
    c_finite = pytest.importorskip("rec_sequences.CFiniteSequenceRing")
    d_finite = pytest.importorskip("rec_sequences.DFiniteSequenceRing")
    n = PolynomialRing(QQ, "n").gen()
    x = c_finite.CFiniteSequenceRing(QQ)([ZZ(1), ZZ(1), ZZ(-1)], [ZZ(0), ZZ(1)])
    assert PFiniteSequence(x) == examples.fibonacci() == 2 * examples.fibonacci() - x
    y = d_finite.DFiniteSequenceRing(n.parent())([4 - 2 * n, n - 2], [1, 2, 4, 7])
    check(PFiniteSequence(y), y[0:9])


def test_what_has_no_recurrence_to_read():
    with pytest.raises(TypeError, match="guess"):
        PFiniteSequence(lambda n: 2**n)
    with pytest.raises(TypeError, match="rhs"):
        PFiniteSequence([-1, 1], [1], rhs=examples.fibonacci())
