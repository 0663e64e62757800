"""Forgeries of the lemma contraction."""

from dataclasses import replace

from forgeries import I, geometric, n, recurrence

from sage_posicert.kernel.lemmas.contraction import Contraction
from sage_posicert.runtime.sagemath import QQ

TINY, O = QQ(10) ** -200, 0 * I  # noqa: E741
DOUBLING = geometric(1, 2)
TRUE = Contraction(QQ(3), (-I, 1 - 2 * n), 2, 30, 64, O, I, O, O, QQ(1))
BY_LIMIT = replace(TRUE, mu=QQ(1), a=I, b=O, limit=I, y=QQ(2**40))
HALVING = replace(TRUE, mu=QQ("3/4"), P=(-I, 1 - n / 2))

FALSE_BOUNDS = [
    ("is homogeneous", recurrence([-1, 2], [1], rhs=TINY * n), HALVING),
    ("is a root of P", recurrence([8, -6, 1], [1 + TINY, 2 + 4 * TINY]), TRUE),
    ("stays near its limit", DOUBLING, BY_LIMIT),
    ("in a ball", DOUBLING, replace(TRUE, mu=QQ("199/100"))),
    ("in a ball", DOUBLING, replace(BY_LIMIT, slack=2 * n)),
    ("in a ball", DOUBLING, replace(TRUE, mu=QQ(1), b=O)),
]
