"""The text of the Lean proofs, and what is refused. ``test_lean_checks.py`` runs Lean on them."""

import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest
from lean_cases import CASES, FIBONACCI, MOTZKIN, exported, stated
from specimens import specimen

from sage_posicert import (
    ConeCertificate,
    PFiniteSequence,
    PositivityCertificate,
    examples,
    prove_inequality,
    prove_positivity,
    prove_that,
)
from sage_posicert.api.lean import lean_proof
from sage_posicert.api.wrappers import unwrap
from sage_posicert.render.lean import script
from sage_posicert.render.lean.library import declarations
from sage_posicert.render.lean.theorem import VERSION
from sage_posicert.runtime.sagemath import QQ, Infinity


def theorem(text):
    """Return the statement of the theorem, on one line."""
    assert text.count("theorem claim") == 1
    return " ".join(text[text.index("theorem claim") :].partition(" := by")[0].split())


def claim(text):
    return theorem(text).rpartition("∀ n : ")[2]


def test_the_theorem_is_in_the_users_recurrence():
    assert theorem(exported("linear cone")) == (
        "theorem claim (u : Nat → Rat) (initial : u 0 = 1 ∧ u 1 = 12) (recurrence : ∀ n : Nat, "
        "0 ≤ n → 2*(n+2)^2 * u (n+2) = (81*n^2+243*n+186) * u (n+1) - 81*(3*n+2)*(3*n+4) * u n) : "
        "∀ n : Nat, 0 ≤ n → 0 ≤ u n"
    )


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("same signs", "Nat, 0 ≤ n → 0 < u n"),
        ("nonzero", "Nat, 0 ≤ n → u n ≠ 0"),
        ("negative indices", "Int, 5 ≤ n → u n ≤ u (n+1)"),
        ("decreasing", "Nat, 0 ≤ n → u (n+1) ≤ u n"),
        ("convex", "Nat, 1 ≤ n → 2 * u (n+1) ≤ u n + u (n+2)"),
        ("log-convex", "Nat, 2 ≤ n → u (n+1)^2 < u n * u (n+2)"),
        ("two sequences", "Nat, 0 ≤ n → v n ≤ u n"),
        ("power", "Nat, 0 ≤ n → u n ≤ (34 : Rat)^n"),
        ("finite range", "Nat, 0 ≤ n → n ≤ 12 → u n ≤ n^2"),
    ],
)
def test_the_claim_is_the_users_with_forward_shifts(name, expected):
    assert claim(exported(name)) == expected


def test_two_minus_signs_open_no_comment():
    text = stated("F(n)*(n - (-2*n)) >= 0 for n >= 0", F=FIBONACCI)
    assert claim(text) == "Nat, 0 ≤ n → u n*(n - -2*n) ≥ 0"


def test_a_parameter_is_an_argument():
    assert theorem(exported("parameter")) == (
        "theorem claim (x : Rat) (range : -1 ≤ x ∧ x ≤ 1) (u : Nat → Rat) (initial : u 0 = 1 ∧ "
        "u 1 = x) (recurrence : ∀ n : Nat, 0 ≤ n → (n+2) * u (n+2) = (2*n+3)*x * u (n+1) - "
        "(n+1) * u n) : ∀ n : Nat, 0 ≤ n → u (n+1)^2 ≥ u n * u (n+2)"
    )


def test_a_backward_shift_moves_the_coefficients_and_the_range():
    text = stated("n*a(n-1) < (n+1)*a(n) for 2 <= n <= 9", a=MOTZKIN)
    assert claim(text) == "Nat, 1 ≤ n → n ≤ 8 → (n+1) * u n < (n+2) * u (n+1)"


def test_arithmetic_is_written_out():
    F, M = PFiniteSequence(FIBONACCI), PFiniteSequence(MOTZKIN)
    text = prove_positivity(3 * M - F).lean_proof()
    assert theorem(text).startswith("theorem claim (u v : Nat → Rat)")
    assert claim(text) == "Nat, 0 ≤ n → 0 ≤ 3 * u n - v n"


@pytest.mark.parametrize("name", CASES)
def test_a_file_uses_its_lemmas_and_nothing_untrusted(name):
    text = exported(name)
    steps = text.partition("/-! The certificate")[2]
    assert all(lemma in steps for lemma in CASES[name][1].split())
    assert not re.search(r"\b(sorry|native_decide|axiom|import|unsafe|macro|notation)\b", text)
    assert not set(re.findall(r"[A-Za-z]\w*", theorem(text))) & set(declarations())
    assert text.index("end Posicert") < text.index("theorem claim")


def test_names_do_not_reach_the_file():
    def proof(name, index):
        text = f"{name}({index}+1) = 3*{name}({index}) - {index}, {name}(0) = 1"
        return prove_positivity(text).lean_proof()

    assert proof("sorry", "k") == proof("u", "n") == proof("Rat", "u")


def test_a_certificate_from_a_file_gives_the_same_proof():
    loaded = PositivityCertificate.from_json(specimen("residues").to_json())
    assert loaded.lean_proof() == exported("classes")


def test_a_thread_gives_the_same_proof():
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(specimen("chain").lean_proof).result() == exported("linear cone")


def test_a_wrong_certificate_is_not_exported():
    wrong = ConeCertificate(examples.straub(), [[-14, 1], [1, 0]], Infinity, 0, 1)
    with pytest.raises(ValueError, match="check failed"):
        wrong.lean_proof()


def test_another_certificate_replaces_one_of_the_paper():
    assert claim(specimen("box").lean_proof()) == "Nat, 0 ≤ n → 0 ≤ u n"


@pytest.mark.parametrize(
    ("result", "step"),
    [
        (lambda: specimen("decay"), 'the lemma "decay"; no other proof was found'),
        (lambda: specimen("system"), "a sequence of vectors"),
        (lambda: specimen("cubic-field"), "irrational numbers"),
        (lambda: prove_positivity("G.f.: 1/sqrt(1-4*x)"), "a generating function"),
        (lambda: prove_positivity("a(n) = Sum_{k=0..n} binomial(n,k)^2"), r"sum\(\)"),
        (lambda: prove_inequality("n!", examples.fibonacci()), r"factorial\(\)"),
        (lambda: prove_positivity(examples.fibonacci().subsequence(2)), "not n plus an integer"),
        (lambda: prove_positivity("a(n) = a(n-1) + 2^n, a(0) = 1"), "a closed form in it"),
        (lambda: prove_that("(1+x)^n >= 1 + n*x for n >= 0, x >= -1"), "an n-th power"),
    ],
)
def test_an_error_names_the_step(result, step):
    with pytest.raises(NotImplementedError, match=f"there is no Lean proof yet for .*{step}"):
        result().lean_proof()


@pytest.mark.parametrize(
    ("text", "step"),
    [
        ("F(n)^(1/n) < 2 for n >= 1", "a root"),
        ("F(n) < n^n for n >= 2", "an n-th power"),
        ("F(n) < sqrt(3)*2^n for n >= 1", "irrational numbers"),
        ("F(n)/(-2)^n < 1 for n >= 1", "a divisor that changes sign"),
        ("F(n) >= 0 for 0 <= n <= 100000", "a range that ends after"),
    ],
)
def test_an_error_names_the_part_of_a_statement(text, step):
    with pytest.raises(NotImplementedError, match=step):
        stated(text, F=FIBONACCI)


def test_a_hypothesis_is_not_dropped():
    certificate = unwrap(specimen("chain"))
    assumed = replace(certificate.claim.sequences[0], growth=QQ(27))
    with pytest.raises(NotImplementedError, match="rests on a hypothesis"):
        lean_proof(replace(certificate, claim=replace(certificate.claim, sequences=[assumed])))


def test_a_proof_that_lean_could_not_finish_is_refused(monkeypatch):
    monkeypatch.setattr(script, "_MOST_WORK", 1)
    with pytest.raises(NotImplementedError, match="so high an order"):
        specimen("rotation").lean_proof()


def test_a_bad_timeout_is_an_error():
    with pytest.raises(TypeError, match="timeout"):
        specimen("chain").lean_proof(timeout="soon")


def test_the_manual_names_the_version():
    assert f"Lean {VERSION}" in (Path(__file__).parents[1] / "doc" / "lean.rst").read_text("utf-8")
