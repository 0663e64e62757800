"""Number fields: the right root, no ring of integers, and a limit on the degree."""

import pickle
import random

import pytest

from sage_posicert import PFiniteSequence, PositivityCertificate, prove_positivity
from sage_posicert.kernel.fields import (
    ball,
    embed,
    field_for,
    generator,
    nth_root,
    real_field,
    sign,
)
from sage_posicert.runtime.sagemath import AA, QQ, NumberField, RealBallField, RealField

x = QQ["x"].gen()
ROOT_2 = AA(2).sqrt()


@pytest.mark.parametrize("f", [x**2 - 2, x**3 - 3 * x + 1])
def test_a_root_that_sage_cannot_tell_from_another_is_refused(f):
    near = 10**16 + RealField(400)(max(f.roots(AA, multiplicities=False)))
    with pytest.raises(ValueError, match="too few digits"):
        generator(NumberField(f(x - 10**16), "b", embedding=near))


@pytest.mark.parametrize("M", [10**16, 10**400], ids=["1e16", "1e400"])
def test_such_a_root_is_refused_wherever_it_stands(M):
    b = NumberField((x - M) ** 2 - 2, "b", embedding=M + RealField(400)(2).sqrt()).gen()
    n = b.parent()["n"].gen()
    for arguments in (([-1, 1], [M - b]), ([b - M, 1], [1]), ([(b - M) * (n + 1), 1], [1])):
        with pytest.raises(ValueError, match="too few digits"):
            prove_positivity(*arguments)


@pytest.mark.parametrize("M", [0, 10**16, 10**400], ids=["0", "1e16", "1e400"])
@pytest.mark.parametrize("k", [0, 1])
def test_an_exact_root_is_kept_through_files_and_pickles(M, k):
    f = (x - M) ** 2 - 2
    b = NumberField(f, f"b{k}", embedding=f.roots(AA)[k][0]).gen()
    assert sign(b - M) == 2 * k - 1
    text = prove_positivity([-1, 1], [(2 * k - 1) * (b - M)]).to_json()
    first, second = (PositivityCertificate.from_json(text) for _ in range(2))
    assert second.verify() and pickle.loads(pickle.dumps(first)).verify()
    assert real_field(f, f.roots(AA)[k][0]) is first.sequence.base_ring()


def test_an_approximate_root_will_do_where_it_is_clear():
    b = NumberField(x**2 - 2, "b", embedding=RealField(20)(-1.4)).gen()
    assert prove_positivity([-1, 1], [b]).index == 0


@pytest.mark.parametrize(
    "other",
    [
        lambda: (x**3 - x / (10**40 + 1) - 2).roots(AA)[0][0],
        lambda: AA(3 + QQ(10) ** -40).nth_root(3),
    ],
)
def test_fields_with_hard_discriminants(other):
    u = PFiniteSequence([-1, -1, 1], [ROOT_2, other()])
    assert u.base_ring().degree() == 6 and u[0] ** 2 == 2
    assert PositivityCertificate.from_json(prove_positivity(u).to_json()).verify()


def test_the_degree_is_limited():
    with pytest.raises(ValueError, match="degree 128 or more, and the limit is 64"):
        field_for([AA(p).sqrt() for p in (2, 3, 5, 7, 11, 13, 17)])
    with pytest.raises(ValueError, match="degree 200 or more"):
        PFiniteSequence(
            [-1, 1], [NumberField(x**200 - 2, "b", embedding=AA(2) ** (1 / QQ(200))).gen()]
        )


def test_numbers_keep_their_values_in_a_common_field():
    rng, balls = random.Random(10), RealBallField(100)
    for _ in range(15):
        given = [(QQ(rng.randint(1, 12)) / rng.randint(1, 4), rng.randint(2, 4)) for _ in range(2)]
        roots = [nth_root(c, k) for c, k in given]
        field = field_for(roots)
        total = sum(embed(root, field) for root in roots)
        wanted = sum(balls(c) ** (1 / QQ(k)) for c, k in given)
        assert ball(total, 100).overlaps(wanted)
    assert ball(nth_root(1 + nth_root(QQ(2), 2), 2) ** 2, 100).overlaps(1 + balls(2).sqrt())
    assert nth_root(3 + 2 * nth_root(QQ(2), 2), 2) == 1 + nth_root(QQ(2), 2)
