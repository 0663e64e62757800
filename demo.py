"""Prove the sequences of Ibrahim and Salvy's paper, and write one proof out. Run by `make demo`."""

import sys
from pathlib import Path

from sage_posicert import examples, prove_log_convex, prove_positivity


def main(environment: str) -> None:
    """Show the results, and then how to go on in the virtual environment of that name."""
    for title, prove, u in (
        ("The sum of Straub and Zudilin", prove_positivity, examples.straub()),
        ("The sum of Gillis, Reznick and Zeilberger", prove_positivity, examples.grz(4)),
        ("A recurrence of order 3 with a narrow gap", prove_positivity, examples.order_3()),
        ("Apery's numbers", prove_log_convex, examples.apery()),
    ):
        result = prove(u)
        print(f"{title}\n  {result}\n  verified: {result.verify()}\n")
    result, folder = prove_positivity(examples.straub()), Path("build")
    folder.mkdir(exist_ok=True)
    result.to_json(folder / "straub.json")
    (folder / "straub.tex").write_text(result.latex_proof(standalone=True), encoding="utf-8")
    print("The first proof is written out in build/straub.tex, and saved in build/straub.json.\n")
    print("Now try a recurrence of your own:")
    command = f'{environment}/bin/posicert prove "(n+2)*a(n+1) = (4*n+2)*a(n)" --init 1'
    print(f"  sage -sh -c '{command}'" if environment.endswith("-sage") else f"  {command}")


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else sys.prefix)
