"""The claim that is printed is the claim that is verified."""

import json
import re

from forgeries import ONE, PLAIN, claim
from lemmas.closed_form import as_one, named
from plain_formulas import derived

from sage_posicert import PFiniteSequence, prove_positivity, prove_that
from sage_posicert.api.wrappers import unwrap
from sage_posicert.checker.printing import describe
from sage_posicert.kernel.files.saving import to_json
from sage_posicert.render.origins import described
from sage_posicert.render.text import problem
from sage_posicert.runtime.sagemath import AA


def by_checker(record):
    return "\n".join(describe(json.loads(to_json(record))))


def theorem(result):
    return result.latex_proof().partition(r"\end{theorem}")[0]


def defines_both_roots(text):
    text = re.sub(r"\\text|[\\{}* ]", "", text)
    return "alphaistherootofx^3-2" in text and "betaistherootofx^3-3" in text


def test_two_numbers_in_a_definition_have_two_letters():
    u = AA(2).nth_root(3) * PFiniteSequence("a(n) = n + 1") + AA(3).nth_root(3)
    assert "alpha*a(n) + beta" in repr(u)
    assert defines_both_roots(repr(u)) and defines_both_roots(theorem(prove_positivity(u)))


def test_two_numbers_in_a_statement_have_two_letters():
    result = prove_that("2^(1/3)*n + 3^(1/3) > 0 for n >= 0")
    assert "alpha*n + beta > 0" in repr(result)
    claimed = " ".join(problem(unwrap(result).claim))
    assert all(map(defines_both_roots, (repr(result), result._latex_(), theorem(result), claimed)))


def test_a_summand_after_a_sum_is_outside_it():
    assert "(Sum_{k=0..n} 2^k) + n" in described(derived("sum(k, 0, n, 2^k) + n"))


def test_a_system_says_where_its_unknowns_start():
    u = PFiniteSequence("a(n) = a(n-1) + b(n), b(n) = a(n-1) + 2^n, a(0) = 1")
    result = prove_positivity(u)
    assert "b starts at b(1)" in repr(u) and "$b$ starts at $b_{1}$" in theorem(result)
    assert "Let b start at b(1)." in by_checker(unwrap(result))


def test_the_checker_tells_a_sequence_from_a_function():
    d = as_one("f(n)").claim.sequences[0].origin.definition
    text = to_json(as_one(d, operands=named(f=ONE))).replace('"f"', '"factorial"')
    assert "Let w(n) = factorial[n]." in "\n".join(describe(json.loads(text)))


def test_the_checker_tells_a_name_from_the_generator():
    record = claim(derived("sum(alpha, 0, n, sqrt(2)*alpha)"), PLAIN)
    assert "Let alpha_0 be the root" in by_checker(record)
    assert "alpha_0" in by_checker(record).partition("sum(alpha, ")[2]
