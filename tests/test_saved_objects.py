"""Objects that a release stored with Sage's ``save`` load in this one."""

import json
import pickle
from pathlib import Path

import pytest
from processes import run_script

import sage_posicert
from sage_posicert import PositivityCertificate, prove_positivity

from sage.misc.persist import load

FOLDERS = sorted(Path(__file__).parent.glob("samples/saved-v*"))
SAVED = [
    pytest.param(folder / f"{name}.sobj", *expected, id=f"{folder.name}-{name}")
    for folder in FOLDERS
    for name, expected in json.loads((folder / "expected.json").read_text()).items()
]


@pytest.mark.parametrize("path, kind, text", SAVED)
def test_a_saved_object_is_whole(path, kind, text):
    thing = load(str(path))
    for x in (thing, pickle.loads(pickle.dumps(thing))):
        assert type(x) is getattr(sage_posicert, kind) and repr(x) == text
        if hasattr(x, "verify"):
            assert x.verify()
    if isinstance(thing, PositivityCertificate):
        assert PositivityCertificate.from_json(thing.to_json()).verify()
    elif kind.endswith("Sequence"):
        assert prove_positivity(thing)


def test_loading_needs_no_import(tmp_path):
    path = str(FOLDERS[0] / "decay.sobj")
    script = f"""
        import pickle, zlib
        print(pickle.loads(zlib.decompress(open({path!r}, "rb").read())).verify())
    """
    assert run_script(tmp_path, script) == "True\n"
