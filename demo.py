"""Prove the examples of Ibrahim and Salvy's paper, and write one proof out. Run by `make demo`."""

import sys
from pathlib import Path

from sage_posicert import examples, prove_positivity, prove_that

STRAUB = "s(n) = Sum_{k=0..n} (-27)^(n-k)*2^(2*k-n)*(3*k)!/k!^3*binomial(k,n-k)"


def main(environment: str) -> None:
    """Show the results, and then how to go on in the virtual environment of that name."""
    first = prove_positivity(STRAUB)
    apery = prove_that(
        "b(n)^2 < b(n-1)*b(n+1) for n >= 1",
        a="a(n) = Sum_{k=0..n} binomial(n,k)^2*binomial(n+k,k)^2",
        b="b(n) = a(n)*a(n+2) - a(n+1)^2",
    )
    for title, result in (
        (f"The sum of Straub and Zudilin, {STRAUB}", first),
        ("The sum of Gillis, Reznick and Zeilberger", prove_positivity(examples.grz(4))),
        ("A recurrence of order 3 with a narrow gap", prove_positivity(examples.order_3())),
        ("Apery's numbers are 2-log-convex", apery),
    ):
        print(f"{title}\n  {result}\n  verified: {result.verify()}\n")
    folder = Path("build")
    folder.mkdir(exist_ok=True)
    first.to_json(folder / "straub.json")
    proof = first.latex_proof(standalone=True, file="straub.json")
    (folder / "straub.tex").write_text(proof, encoding="utf-8")
    print("The first proof is written out in build/straub.tex, and saved in build/straub.json.\n")
    print("Now try a problem of your own:")
    print(f'  {environment}/bin/posicert prove "(n+2)*a(n+1) = (4*n+2)*a(n)" --init 1')


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else sys.prefix)
