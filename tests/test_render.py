"""Results as LaTeX and as pictures."""

import re
import subprocess
from dataclasses import replace

import pytest
from specimens import RECIPES, paper_order_3, specimen

from sage_posicert import (
    VectorSequence,
    examples,
    prove_inequality,
    prove_log_concave,
    prove_positivity,
)
from sage_posicert.api.results import result_of
from sage_posicert.api.wrappers import unwrap
from sage_posicert.kernel.results import Open
from sage_posicert.render.values import number, value
from sage_posicert.runtime.sagemath import QQ, RealBallField


def compile_latex(document, directory):
    (directory / "proof.tex").write_text(document)
    command = [
        "pdflatex",
        "-interaction=nonstopmode",
        "-halt-on-error",
        "-no-shell-escape",
        "proof",
    ]
    run = subprocess.run(command, cwd=directory, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout[-800:]
    assert "Overfull" not in run.stdout


@pytest.mark.needs("pdflatex")
@pytest.mark.parametrize("name", RECIPES)
def test_each_kind_compiles_and_stays_on_the_page(name, tmp_path):
    compile_latex(specimen(name).latex_proof(standalone=True), tmp_path)


@pytest.mark.needs("pdflatex")
def test_long_numbers_and_odd_names_stay_text(tmp_path):
    result = prove_positivity(
        "lambda(k) = 3*lambda(k-1) - lambda(k-2)", [QQ(7) ** 300 / 3**200, 10**400]
    )
    compile_latex(result.latex_proof(standalone=True), tmp_path)
    document = specimen("ramified").latex_proof(standalone=True, file=r"\input{x}_%$#&^~é.json")
    assert r"\input" not in document
    compile_latex(document, tmp_path)


@pytest.mark.needs("pdflatex")
def test_the_summaries_compile(tmp_path):
    results = [
        specimen("log-convex"),
        prove_log_concave(examples.apery()),
        prove_positivity(VectorSequence([[-1]], [1])),
        result_of(Open(unwrap(specimen("chain")).claim, r"n!^(1/2) for 0 <= n < 5 \evil{ $ <b>")),
        examples.fibonacci(),
    ]
    body = "\n\n".join(result._repr_latex_() for result in results)
    assert r"\evil" not in body and "<b>" not in body
    compile_latex(
        rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}\sloppy "
        rf"{body}\end{{document}}",
        tmp_path,
    )


def test_a_short_proof_can_be_checked_by_hand():
    text = prove_positivity(
        "2(n+2)^2 s_{n+2} = (81n^2+243n+186)s_{n+1} - 81(3n+2)(3n+4)s_n", [1, 12]
    ).latex_proof()
    for part in (
        r"Then $s_{n} \ge 0$",
        "f_{1}(n) = s_{n+1} - 14 s_{n}",
        "f_{1}(1) = 30",
        "(13 n^{2} + 376 n + 388) f_{0}(n) + (53 n^{2} + 131 n + 74) f_{1}(n)",
        "s_{0} = 1",
    ):
        assert part in text
    assert "documentclass" not in text


def test_each_field_has_its_own_letter():
    text = prove_inequality("3^(n/3)", "2^(n/3)").latex_proof()
    meanings = set(re.findall(r"\\(\w+) \\text\{ is the root of \} (.*?) \\text", text))
    assert len(meanings) == len(dict(meanings)) > 1


def renamed(name, sequence, variable):
    record = unwrap(specimen(name))
    given = [replace(record.claim.sequences[0], name=sequence, variable=variable)]
    return result_of(replace(record, claim=replace(record.claim, sequences=given))).latex_proof()


def test_a_proof_avoids_the_letters_of_the_user():
    text = renamed("decay", "k", "c")
    assert "k_{k" not in text and r"\sum_{j \ge 0} k_{j" in text and "limit $C$" in text
    assert r"\rho = " in renamed("decay", "lambda", "n")
    assert r"\rho = " in renamed("quadratic", "tau", "n")
    assert r"\beta \text{ is the root of } z^" in renamed("cubic-field", "alpha", "x")
    assert r"Hence $u_{n} = w_{n}$" in renamed("shorter", "u", "n")


def test_every_form_of_a_result_keeps_eventually():
    U = VectorSequence([[2, 1], [1, 1]], [-1, 3])
    result = prove_positivity(U, eventually=True)
    assert r"(but not for } n = 0)" in result._latex_()
    assert "It fails at $n = 0$, where $U_{0}^{(0)} = -1$" in result.latex_proof()
    assert "infinitely often" in prove_positivity([1, 1], [1], eventually=True)._latex_()
    assert "all large" in result_of(Open(unwrap(result).claim, "why"))._latex_()


def test_a_ball_is_shown_rounded():
    x = RealBallField(80)(-2) / 3
    assert (number(x), value(x)) == ("-0.666667?", r"\approx -6.66667 \cdot 10^{-1}")


def test_a_wrong_certificate_gives_no_proof():
    with pytest.raises(ValueError, match="check failed"):
        paper_order_3(3039).latex_proof()


@pytest.mark.needs("sage.plot")
@pytest.mark.parametrize("name", [name for name in RECIPES if name != "box"])
def test_each_kind_has_a_picture_with_its_n(name):
    labels = [part.options().get("legend_label") or "" for part in specimen(name).plot()]
    assert any(label.startswith(("N = ", "n = ")) for label in labels)


@pytest.mark.needs("sage.plot")
def test_pictures_can_be_saved(tmp_path):
    u = examples.legendre("1/2")
    for k, thing in enumerate(
        [u, prove_positivity(u), prove_log_concave(examples.apery()), specimen("steps")]
    ):
        thing.plot().save(str(tmp_path / f"{k}.png"))
        assert (tmp_path / f"{k}.png").stat().st_size > 5000


def test_the_orbit_is_drawn_inside_the_cone_from_n_on():
    from sage_posicert.render.sections import quadratic_section

    result = specimen("moving")
    N = int(result.N)
    orbit = quadratic_section(unwrap(result.sequence), unwrap(result).proof, [3, N, 2 * N]).orbit
    assert [x * x + y * y < 1 for x, y in orbit.values()][-2:] == [True, True]
