"""
Install the package from a wheel and from a git URL, and use it outside the checkout.

Run by `make wheel`, with the Python of an environment that has Sage. The git URL serves the last
commit.
"""

import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parents[1]
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
STRAUB = "2(n+2)^2 s_{n+2} = (81n^2+243n+186)s_{n+1} - 81(3n+2)(3n+4)s_n"
USE = """
import sys, sage_posicert as p
assert p.__file__.startswith(sys.argv[1]), p.__file__
assert p.prove_positivity(p.examples.straub()).verify()
from importlib.metadata import requires
assert not [r for r in requires("sage-posicert") if "sage" in r and "extra ==" not in r]
"""

with TemporaryDirectory() as directory:
    os.chdir(directory)
    subprocess.run([*PIP, "wheel", "--no-deps", ROOT], check=True)
    for name, source in (("wheel", next(Path().glob("*.whl"))), ("git", f"git+{ROOT.as_uri()}")):
        target = Path(name).resolve()
        subprocess.run([*PIP, "install", "--no-deps", "--target", target, source], check=True)
        environment = os.environ | {"PYTHONPATH": str(target)}
        for command in (
            [sys.executable, "-c", USE, target],
            [target / "bin/posicert", "prove", STRAUB, "--init", "1,12", "--json", "c.json"],
            [target / "bin/posicert", "verify", "c.json"],
        ):
            subprocess.run(command, check=True, env=environment, stdout=subprocess.DEVNULL)
        print(f"installed from the {name} source, it proves the first example of the paper")
